//! Where WebGL differs from OpenGL ES. `tests/chromium` compares it with a browser.

use crate::scene::*;
use pixel_layout::Profile::{self, *};
use pixel_layout::gl::*;
use pixel_layout::{Error, PixelStore};

pub const FLIP: (u32, i32) = (UNPACK_FLIP_Y_WEBGL, 1);
pub const PREMULTIPLY: (u32, i32) = (UNPACK_PREMULTIPLY_ALPHA_WEBGL, 1);

pub fn with_modes(profile: Profile, modes: &[(u32, i32)]) -> PixelState {
    let mut state = PixelState::new().with_profile(profile);
    for &(pname, param) in modes {
        state.pixel_store_i(pname, param).unwrap();
    }
    state
}

/// The texels of an upload into a view of its own pair. `upload_bytes` must give the same.
#[track_caller]
fn upload(
    state: &mut PixelState,
    [internal, format, ty]: [u32; 3],
    [width, height]: [i32; 2],
    data: &[u8],
) -> Result<Vec<u8>, Error> {
    let blank = Pixels::blank(format, ty, (width as u32, height as u32));
    let mut texels = blank.clone();
    let result = state.tex_image_2d(
        &mut texels.texture(internal),
        width,
        height,
        format,
        ty,
        data,
    );
    assert!(result.is_ok() || texels == blank);
    let result = result.map(|()| texels.bytes);
    if matches!(state.profile(), WebGl1 | WebGl2) {
        let for_driver = state.upload_bytes([width, height], format, ty, data);
        assert_eq!(for_driver.map(Vec::from), result);
    }
    result
}

#[test]
fn only_webgl_has_its_three_modes() {
    let initial = [
        (UNPACK_FLIP_Y_WEBGL, 0x9240, 0.0),
        (UNPACK_PREMULTIPLY_ALPHA_WEBGL, 0x9241, 0.0),
        (UNPACK_COLORSPACE_CONVERSION_WEBGL, 0x9243, 0x9244.into()),
    ];
    for (pname, number, value) in initial {
        assert_eq!(pname, number);
        for profile in [WebGl1, WebGl2] {
            assert_eq!(get(&with_modes(profile, &[]), pname), value);
        }
        for profile in [Es2, Es3, Core, Compatibility] {
            assert_eq!(
                code(with_modes(profile, &[]).pixel_store_i(pname, 0)),
                INVALID_ENUM
            );
        }
    }
    let count = |profile| {
        (0..0x1_0000)
            .filter(|&pname| {
                with_modes(profile, &[])
                    .get_integer_v(pname, &mut [0])
                    .is_ok()
            })
            .count()
    };
    assert_eq!(
        [count(WebGl1) - count(Es2), count(WebGl2) - count(Es3)],
        [3, 3]
    );
}

#[test]
fn any_value_but_zero_switches_a_mode_on() {
    for (pname, _) in [FLIP, PREMULTIPLY] {
        assert_eq!(get(&with_modes(WebGl2, &[(pname, -7)]), pname), 1.0);
    }
}

#[test]
fn colour_space_conversion_has_two_values_and_leaves_bytes() {
    let pname = UNPACK_COLORSPACE_CONVERSION_WEBGL;
    let mut state = with_modes(WebGl1, &[(pname, 0)]);
    assert_eq!(code(state.pixel_store_i(pname, 1)), INVALID_VALUE);
    assert_eq!(get(&state, pname), 0.0);
    assert_eq!(
        upload(&mut state, [RGB, RGB, UB], [1, 1], &[1, 2, 3]),
        Ok(vec![1, 2, 3])
    );
}

#[test]
fn flipping_keeps_the_alignment() {
    for profile in [WebGl1, WebGl2] {
        let texels = upload(
            &mut with_modes(profile, &[FLIP]),
            [RGB, RGB, UB],
            [1, 2],
            &[1, 2, 3, EE, 4, 5, 6],
        );
        assert_eq!(texels, Ok(vec![4, 5, 6, 1, 2, 3]));
    }
}

#[test]
fn flipping_comes_after_skipping() {
    let modes = [
        (UNPACK_ALIGNMENT, 1),
        (UNPACK_ROW_LENGTH, 2),
        (UNPACK_SKIP_PIXELS, 1),
        (UNPACK_SKIP_ROWS, 1),
        FLIP,
    ];
    let from = |data| {
        upload(
            &mut with_modes(WebGl2, &modes),
            [ALPHA, ALPHA, UB],
            [1, 2],
            data,
        )
    };
    assert_eq!(from(&[1, 2, 3, 4, 5, 6]), Ok(vec![6, 4]));
    assert_eq!(code(from(&[1, 2, 3, 4, 5])), INVALID_OPERATION);
}

#[test]
fn rows_must_not_overlap() {
    let (mut frame, data) = (Pixels::blank(RGBA, UB, (2, 2)), [0; 40]);
    for (length, skip, expected) in [
        (2, 1, INVALID_OPERATION),
        (0, 1, INVALID_OPERATION),
        (1, 0, INVALID_OPERATION),
        (3, 1, NO_ERROR),
    ] {
        let modes = [
            (UNPACK_ROW_LENGTH, length),
            (UNPACK_SKIP_PIXELS, skip),
            (PACK_ROW_LENGTH, length),
            (PACK_SKIP_PIXELS, skip),
        ];
        for (profile, expected) in [(WebGl2, expected), (Es3, NO_ERROR)] {
            let mut state = with_modes(profile, &modes);
            let read = code(state.read_pixels(&frame.frame(), 0, 0, 2, 2, RGBA, UB, &mut { data }));
            let uploaded = code(upload(&mut state, [RGBA, RGBA, UB], [2, 2], &data));
            assert_eq!(
                [read, uploaded],
                [expected; 2],
                "{profile}, {length}, {skip}"
            );
        }
    }
    let mut state = with_modes(WebGl2, &[]);
    state.set_unpack_store(PixelStore::new().with_row_stride(7));
    assert_eq!(
        upload(&mut state, [RGBA, RGBA, UB], [2, 2], &data)
            .unwrap_err()
            .to_string(),
        "in WebGL, 0 skipped pixels and a width of 2 must fit the row length, which is 1"
    );
}

/// The error of an upload of 1 × 2 × 2 pixels.
fn upload_3d(mut state: PixelState) -> u32 {
    let mut texels = Pixels::blank(RGBA, UB, (1, 2, 2));
    code(state.tex_image_3d(&mut texels.texture(RGBA8), 1, 2, 2, RGBA, UB, &[0; 40]))
}

#[test]
fn images_must_not_overlap() {
    for (height, skip, expected) in [
        (2, 1, INVALID_OPERATION),
        (0, 1, INVALID_OPERATION),
        (1, 0, INVALID_OPERATION),
        (3, 1, NO_ERROR),
    ] {
        let modes = [(UNPACK_IMAGE_HEIGHT, height), (UNPACK_SKIP_ROWS, skip)];
        assert_eq!(
            [WebGl2, Es3].map(|profile| upload_3d(with_modes(profile, &modes))),
            [expected, NO_ERROR]
        );
        assert!(
            upload(
                &mut with_modes(WebGl2, &modes),
                [RGBA, RGBA, UB],
                [1, 2],
                &[0; 12]
            )
            .is_ok()
        );
    }
}

#[test]
fn nothing_is_flipped_or_premultiplied_in_3d_or_from_a_buffer() {
    for mode in [FLIP, PREMULTIPLY] {
        let mut state = with_modes(WebGl2, &[mode]);
        assert_eq!(upload_3d(state.clone()), INVALID_OPERATION);
        state.bind_buffer(PIXEL_UNPACK_BUFFER, 1).unwrap();
        assert_eq!(
            code(upload(&mut state, [R8, RED, UB], [1, 1], &[0])),
            INVALID_OPERATION
        );
    }
}

#[test]
fn premultiplying_serves_every_type_with_alpha() {
    let max = u32::MAX;
    #[rustfmt::skip]
    let cases = [
        ([RGBA, RGBA, UB], vec![255, 100, 1, 128], vec![128, 50, 1, 128]),
        ([LUMINANCE_ALPHA, LUMINANCE_ALPHA, UB], vec![200, 51], vec![40, 51]),
        ([ALPHA, ALPHA, UB], vec![51], vec![51]),
        ([RGB, RGB, UB], vec![1, 2, 3], vec![1, 2, 3]),
        ([RGBA, RGBA, UNSIGNED_SHORT_4_4_4_4], bytes(&[0xF935_u16]), bytes(&[0x5315_u16])),
        ([RGBA, RGBA, UNSIGNED_SHORT_5_5_5_1], bytes(&[0xFFFE_u16]), bytes(&[0_u16])),
        // An alpha of 1 in 2 bits is a third.
        ([RGB10_A2, RGBA, UNSIGNED_INT_2_10_10_10_REV], bytes(&[0x4000_03FF_u32]), bytes(&[0x4000_0155_u32])),
        ([RGBA8_SNORM, RGBA, BYTE], bytes(&[127_i8, -127, 0, 64]), bytes(&[64_i8, -64, 0, 64])),
        ([RGBA16F, RGBA, HALF_FLOAT], bytes(&[0x4400_u16, 0xBC00, 0, 0x3800]), bytes(&[0x4000_u16, 0xB800, 0, 0x3800])),
        ([RGBA32F, RGBA, FLOAT], bytes(&[3_f32, -1.0, 0.25, 2.0]), bytes(&[6_f32, -2.0, 0.5, 2.0])),
        ([RGBA8UI, RGBA_INTEGER, UB], vec![255, 100, 1, 128], vec![128, 50, 1, 128]),
        ([RGB10_A2UI, RGBA_INTEGER, UNSIGNED_INT_2_10_10_10_REV], bytes(&[0x4000_03FF_u32]), bytes(&[0x4000_0155_u32])),
        ([RGBA8I, RGBA_INTEGER, BYTE], bytes(&[127_i8, -127, -1, 64]), bytes(&[64_i8, -64, -1, 64])),
        ([RGBA32UI, RGBA_INTEGER, UNSIGNED_INT], bytes(&[max, max - 1, 1, max]), bytes(&[max, max - 1, 1, max])),
        ([RGBA32I, RGBA_INTEGER, INT], bytes(&[i32::MIN, i32::MAX, 1, i32::MIN]), bytes(&[i32::MAX, i32::MIN, -1, i32::MIN])),
    ];
    for (triple, pixel, expected) in cases {
        let mut state = with_modes(WebGl2, &[(UNPACK_ALIGNMENT, 1), PREMULTIPLY, FLIP]);
        let zeros = vec![0; pixel.len()];
        let texels = upload(&mut state, triple, [1, 2], &[&pixel[..], &zeros].concat());
        assert_eq!(texels, Ok([zeros, expected].concat()), "{triple:X?}");
    }
}

#[test]
fn reads_and_copies_are_neither_flipped_nor_premultiplied() {
    let mut state = with_modes(WebGl2, &[FLIP, PREMULTIPLY]);
    let mut frame = Pixels::new(RGBA, UB, (1, 2), &[1_u8, 2, 3, 4, 5, 6, 7, 8]);
    assert_eq!(frame.read::<u8>(&mut state, RGBA, UB), frame.bytes);
    let mut texels = Pixels::blank(RGBA, UB, (1, 2));
    state
        .copy_tex_image_2d(&frame.frame(), &mut texels.texture(RGBA), 0, 0, 1, 2)
        .unwrap();
    assert_eq!(texels, frame);
}

#[test]
fn captured_pixels_keep_the_modes_of_their_moment() {
    let pixels = with_modes(WebGl1, &[FLIP, PREMULTIPLY])
        .capture([1, 2], RGBA, UB, &[9, 9, 9, 0, 1, 2, 3, 255])
        .unwrap();
    let texels = with_modes(WebGl1, &[]).replay(&pixels, |state, data| {
        upload(state, [RGBA, RGBA, UB], [1, 2], data)
    });
    assert_eq!(texels, Ok(vec![1, 2, 3, 255, 0, 0, 0, 0]));
}

#[test]
fn texture_without_data_is_zeros_under_any_modes() {
    let state = with_modes(WebGl2, &[FLIP, (UNPACK_SKIP_PIXELS, 5)]);
    for (internal, sampled) in [
        (RGBA, [0; 4]),
        (RGB, [0, 0, 0, 255]),
        (LUMINANCE, [0, 0, 0, 255]),
    ] {
        let mut texels = Pixels::blank(RGBA, UB, (3, 2, 2));
        state
            .tex_image_without_data(&mut texels.texture(internal), [3, 2, 2], internal, UB)
            .unwrap();
        assert_eq!(texels.bytes, sampled.repeat(12));
    }
    let mut texels = Pixels::new(DEPTH_STENCIL, UNSIGNED_INT_24_8, 1, &[u32::MAX]);
    let texture = &mut texels.texture(DEPTH_COMPONENT24);
    state
        .tex_image_without_data(texture, [1, 1], DEPTH_COMPONENT, UNSIGNED_INT)
        .unwrap();
    assert_eq!(
        texels.values::<u32>(),
        [0xFF],
        "the view's stencil is not the texture's"
    );
}

#[test]
fn texture_without_data_is_checked_like_any_other() {
    let (mut state, mut texels) = (with_modes(WebGl2, &[]), Pixels::blank(RGBA, UB, 1));
    let mut define = |state: &PixelState, size, ty| {
        code(state.tex_image_without_data(&mut texels.texture(RGBA8), size, RGBA, ty))
    };
    assert_eq!(define(&state, [1, -1], UB), INVALID_VALUE);
    assert_eq!(define(&state, [i32::MAX; 2], UB), INVALID_OPERATION);
    assert_eq!(define(&state, [1, 1], FLOAT), INVALID_OPERATION);
    state.bind_buffer(PIXEL_UNPACK_BUFFER, 1).unwrap();
    assert_eq!(define(&state, [1, 1], UB), INVALID_OPERATION);
    assert_eq!(texels.bytes, [EE; 4]);
}

#[test]
fn pixels_outside_the_frame_are_zeros_only_in_a_new_texture() {
    let mut frame = Pixels::new(RGBA, UB, 1, &[1_u8, 2, 3, 4]);
    for (profile, outside) in [(WebGl1, 0), (WebGl2, 0), (Es3, EE)] {
        let (mut state, frame) = (with_modes(profile, &[]), frame.frame());
        let [mut whole, mut part, mut read] = [(); 3].map(|()| Pixels::blank(RGBA, UB, 2));
        state
            .copy_tex_image_2d(&frame, &mut whole.texture(RGBA), -1, 0, 2, 1)
            .unwrap();
        state
            .copy_tex_sub_image_2d(&frame, &mut part.texture(RGBA), 0, 0, -1, 0, 2, 1)
            .unwrap();
        state
            .read_pixels(&frame, -1, 0, 2, 1, RGBA, UB, &mut read.bytes)
            .unwrap();
        let expected = [outside, EE, EE].map(|byte| [[byte; 4], [1, 2, 3, 4]].concat());
        assert_eq!([whole.bytes, part.bytes, read.bytes], expected, "{profile}");
    }
}

#[test]
fn webgl1_takes_a_sub_image_only_in_the_textures_type() {
    let types = [UB, UNSIGNED_SHORT_4_4_4_4, UNSIGNED_SHORT_5_5_5_1];
    let taken = |profile, texture: &mut Texture<'_>| {
        let mut state = with_modes(profile, &[]);
        types.map(|ty| code(state.tex_sub_image_2d(texture, 0, 0, 1, 1, RGBA, ty, &[0; 4])))
    };
    for own in types {
        let only_own = types.map(|ty| {
            if ty == own {
                NO_ERROR
            } else {
                INVALID_OPERATION
            }
        });
        let mut texels = Pixels::blank(RGBA, own, 1);
        assert_eq!(taken(WebGl1, &mut texels.texture(RGBA)), only_own);
        for profile in [WebGl2, Es2] {
            assert_eq!(taken(profile, &mut texels.texture(RGBA)), [NO_ERROR; 3]);
        }

        // A view of another type, which is told, or learns from the call that defines it.
        let mut texels = Pixels::blank(RGBA, FLOAT, 1);
        assert_eq!(
            taken(WebGl1, &mut texels.texture(RGBA).with_type(own).unwrap()),
            only_own
        );
        let texture = &mut texels.texture(RGBA);
        with_modes(WebGl1, &[])
            .tex_image_2d(texture, 1, 1, RGBA, own, &[0; 4])
            .unwrap();
        assert_eq!(taken(WebGl1, texture), only_own);
    }
}

#[test]
fn float_depth_with_stencil_comes_only_from_a_buffer() {
    let (format, ty) = (DEPTH_STENCIL, FLOAT_32_UNSIGNED_INT_24_8_REV);
    for (profile, buffer, expected) in [
        (WebGl2, 0, [INVALID_OPERATION, INVALID_ENUM]),
        (WebGl2, 1, [NO_ERROR; 2]),
        (Es3, 0, [NO_ERROR; 2]),
    ] {
        let (mut state, mut texels) = (with_modes(profile, &[]), Pixels::blank(format, ty, 1));
        let texture = &mut texels.texture(DEPTH32F_STENCIL8);
        state
            .tex_image_without_data(texture, [1, 1], format, ty)
            .unwrap();
        state.bind_buffer(PIXEL_UNPACK_BUFFER, buffer).unwrap();
        let whole = state.tex_image_2d(texture, 1, 1, format, ty, &[0; 8]);
        let part = state.tex_sub_image_2d(texture, 0, 0, 1, 1, format, ty, &[0; 8]);
        assert_eq!([whole, part].map(code), expected);
    }
}

#[test]
fn tokens_that_only_es_knows_are_refused() {
    let mut frame = Pixels::blank(RGBA, UB, 1);
    for (profile, [read, half]) in [
        (WebGl2, [INVALID_ENUM; 2]),
        (Es3, [INVALID_OPERATION, NO_ERROR]),
    ] {
        let mut state = with_modes(profile, &[]);
        assert_eq!(
            code(state.read_pixels(&frame.frame(), 0, 0, 1, 1, LUMINANCE, UB, &mut [0])),
            read
        );
        assert_eq!(code(state.unpack_len([1, 1], RGBA, HALF_FLOAT_OES)), half);
    }
}
