//! Uploading, copying to and reading back textures.

use crate::scene::*;
use pixel_layout::gl::*;

#[test]
fn a_base_format_decides_what_is_stored_and_returned() {
    for (internal, own_format, own, sampled, returned) in [
        (ALPHA, ALPHA, &[40][..], [0, 0, 0, 40], [0, 0, 0, 40]),
        (
            LUMINANCE8,
            LUMINANCE,
            &[10],
            [10, 10, 10, 255],
            [10, 0, 0, 255],
        ),
        (
            2,
            LUMINANCE_ALPHA,
            &[10, 40],
            [10, 10, 10, 40],
            [10, 0, 0, 40],
        ),
        (INTENSITY, RED, &[10], [10; 4], [10, 0, 0, 255]),
        (
            INTENSITY,
            LUMINANCE_ALPHA,
            &[10, 10],
            [10; 4],
            [10, 0, 0, 255],
        ),
        (R8, RED, &[10], [10, 0, 0, 255], [10, 0, 0, 255]),
        (RG8, RG, &[10, 20], [10, 20, 0, 255], [10, 20, 0, 255]),
        (
            RGB5,
            BGR,
            &[30, 20, 10],
            [10, 20, 30, 255],
            [10, 20, 30, 255],
        ),
        (
            SRGB8_ALPHA8,
            ABGR_EXT,
            &[40, 30, 20, 10],
            [10, 20, 30, 40],
            [10, 20, 30, 40],
        ),
    ] {
        let wide = |values: &[u8]| {
            bytes(
                &values
                    .iter()
                    .map(|&value| u16::from(value) * 257)
                    .collect::<Vec<_>>(),
            )
        };
        for (format, ty, stored) in [
            (own_format, UB, own.to_vec()),
            (RGBA, UB, sampled.to_vec()),
            (RGBA, UNSIGNED_SHORT, wide(&sampled)),
        ] {
            let (mut state, mut texels, mut back) =
                (state(&[]), Pixels::blank(format, ty, 1), [EE; 4]);
            state
                .tex_image_1d(
                    &mut texels.texture(internal),
                    1,
                    RGBA,
                    UB,
                    &[10, 20, 30, 40],
                )
                .unwrap();
            state
                .get_tex_image(&texels.texture(internal), RGBA, UB, &mut back)
                .unwrap();
            assert_eq!(
                (&texels.bytes, back),
                (&stored, returned),
                "{internal:#X} in {format:#X}"
            );

            let mut copied = Pixels::blank(format, ty, 1);
            state
                .copy_tex_sub_image_1d(
                    &Pixels::new(RGBA, UB, 1, &[10_u8, 20, 30, 40]).frame(),
                    &mut copied.texture(internal),
                    0,
                    0,
                    0,
                    1,
                )
                .unwrap();
            assert_eq!(copied, texels);
        }
    }
}

#[test]
fn returning_a_texture_takes_red_as_luminance_and_passes_no_stage() {
    let mut back = [EE; 2];
    let mut texels = Pixels::new(RGB, UB, (1, 2), &[10_u8, 20, 30, 40, 50, 60]);
    state(&[(RED_SCALE, 2.0), (PACK_INVERT_MESA, 1.0)])
        .get_tex_image(&texels.texture(RGB), LUMINANCE, UB, &mut back)
        .unwrap();
    assert_eq!(back, [40, 10]);
}

#[test]
fn each_dimension_adds_its_own_storage_modes() {
    let modes = [
        (UNPACK_ROW_LENGTH, 3.0),
        (UNPACK_IMAGE_HEIGHT, 4.0),
        (UNPACK_IMAGE_DEPTH_SGIS, 5.0),
        (UNPACK_SKIP_PIXELS, 1.0),
        (UNPACK_SKIP_ROWS, 1.0),
        (UNPACK_SKIP_IMAGES, 1.0),
        (UNPACK_SKIP_VOLUMES_SGIS, 1.0),
    ];
    let (mut state, data) = (state(&modes), Vec::from_iter(0..=255));
    let mut texels = Pixels::blank(RED, UB, 2);
    state
        .tex_image_1d(&mut texels.texture(RED), 2, RED, UB, &data)
        .unwrap();
    assert_eq!(texels.bytes, [4, 5]);
    let mut texels = Pixels::blank(RED, UB, (1, 2));
    state
        .tex_image_2d(&mut texels.texture(RED), 1, 2, RED, UB, &data)
        .unwrap();
    assert_eq!(texels.bytes, [4, 7]);
    let mut texels = Pixels::blank(RED, UB, (1, 1, 2));
    state
        .tex_image_3d(&mut texels.texture(RED), 1, 1, 2, RED, UB, &data)
        .unwrap();
    assert_eq!(texels.bytes, [16, 28]);
    let mut texels = Pixels::blank(RED, UB, (1, 1, 2, 2));
    state
        .tex_image_4d(&mut texels.texture(RED), 1, 1, 2, 2, RED, UB, &data)
        .unwrap();
    assert_eq!(texels.bytes, [76, 88, 136, 148]);
}

#[test]
fn sub_images_write_only_their_box() {
    let (mut state, mut texels) = (
        state(&[(RED_SCALE, 2.0)]),
        Pixels::blank(RED, UB, (2, 2, 2, 2)),
    );
    let mut frame = Pixels::new(RED, UB, 2, &[5_u8, 6]);
    let texture = &mut texels.texture(RED);
    state
        .tex_sub_image_1d(texture, 1, 1, RED, UB, &[1])
        .unwrap();
    state
        .tex_sub_image_2d(texture, 0, 1, 1, 1, RED, UB, &[2])
        .unwrap();
    state
        .tex_sub_image_3d(texture, 0, 0, 1, 1, 1, 1, RED, UB, &[3])
        .unwrap();
    state
        .tex_sub_image_4d(texture, 1, 1, 0, 1, 1, 1, 2, 1, RED, UB, &[4, 9])
        .unwrap();
    state
        .copy_tex_sub_image_3d(&frame.frame(), texture, 0, 1, 1, -1, 0, 2, 1)
        .unwrap();
    state
        .copy_tex_sub_image_1d(&frame.frame(), texture, 0, 1, 0, 1)
        .unwrap();
    assert_eq!(
        texels.bytes,
        [12, 2, 4, EE, 6, EE, EE, 10, EE, EE, EE, 8, EE, EE, EE, 18]
    );
}

#[test]
fn a_clipped_copy_leaves_every_channel_of_the_other_texels() {
    let (mut frame, mut texels) = (
        Pixels::new(RED, UB, 1, &[5_u8]),
        Pixels::blank(RGBA, UB, (2, 1)),
    );
    state(&[])
        .copy_tex_image_2d(&frame.frame(), &mut texels.texture(LUMINANCE), -1, 0, 2, 1)
        .unwrap();
    assert_eq!(texels.bytes, [EE, EE, EE, EE, 5, 5, 5, 255]);
}

#[test]
fn colour_in_float_textures_is_not_clamped_but_depth_is() {
    for (format, expected) in [(RED, [-2.0, 4.0]), (DEPTH_COMPONENT, [0.0, 1.0])] {
        let mut texels = Pixels::blank(format, FLOAT, 2);
        state(&[(RED_SCALE, 2.0)])
            .tex_image_1d(
                &mut texels.texture(format),
                2,
                format,
                FLOAT,
                &bytes(&[-1.0_f32, 2.0]),
            )
            .unwrap();
        assert_eq!(texels.values::<f32>(), expected);
    }
}

#[test]
fn a_depth_stencil_texture_takes_two_buffers_and_returns_either_half() {
    let (mut depth, mut stencil) = (
        Pixels::new(DEPTH_COMPONENT, UB, 1, &[0x12_u8]),
        Pixels::new(STENCIL_INDEX, UB, 1, &[7_u8]),
    );
    let (mut state, mut texels) = (
        state(&[(INDEX_OFFSET, 1.0)]),
        Pixels::blank(DEPTH_STENCIL, UNSIGNED_INT_24_8, 1),
    );
    let texture = &mut texels.texture(DEPTH24_STENCIL8);
    state
        .copy_tex_image_1d(
            &depth.frame().with_stencil(stencil.view()),
            texture,
            0,
            0,
            1,
        )
        .unwrap();
    for (format, expected) in [(DEPTH_COMPONENT, 0x1212), (STENCIL_INDEX, 8)] {
        let mut back = [EE; 2];
        state
            .get_tex_image(texture, format, UNSIGNED_SHORT, &mut back)
            .unwrap();
        assert_eq!(u16::from_ne_bytes(back), expected);
    }
}

#[test]
fn signed_depth_follows_the_modern_rule() {
    let mut texels = Pixels::blank(DEPTH_COMPONENT, FLOAT, 2);
    state(&[])
        .tex_image_1d(
            &mut texels.texture(DEPTH_COMPONENT32F),
            2,
            DEPTH_COMPONENT,
            BYTE,
            &bytes(&[64_i8, -5]),
        )
        .unwrap();
    assert_eq!(texels.values::<f32>(), [64.0 / 127.0, 0.0]);
}
