//! Which frames each profile copies to which internal formats.

use crate::scene::*;
use pixel_layout::Profile::{self, *};
use pixel_layout::gl::*;
use pixel_layout::{Class, PixelLayout, PixelStore, RawImageRef};

fn layout(format: u32, ty: u32) -> PixelLayout {
    PixelLayout::from_gl(format.try_into().unwrap(), ty.try_into().unwrap()).unwrap()
}

/// The errors of a copy to the whole texture and to a part. Only a copy without one writes.
#[track_caller]
fn copy(profile: Profile, buffer: PixelLayout, internal: u32) -> [u32; 2] {
    let view = RawImageRef::from_bytes(&[0; 16], buffer, 1, &PixelStore::TIGHT).unwrap();
    let frame = Framebuffer::new().with_color(view);
    let format = if buffer.class() == Class::Color {
        RGBA
    } else {
        RGBA_INTEGER
    };
    [true, false].map(|whole| {
        let (mut state, mut texels) = (
            PixelState::new().with_profile(profile),
            Pixels::blank(format, UB, 1),
        );
        let texture = &mut texels.texture(internal);
        let error = code(if whole {
            state.copy_tex_image_2d(&frame, texture, 0, 0, 1, 1)
        } else {
            state.copy_tex_sub_image_2d(&frame, texture, 0, 0, 0, 0, 1, 1)
        });
        assert_eq!(texels.bytes[0], if error == NO_ERROR { 0 } else { EE });
        error
    })
}

/// ES 3.0 and WebGL 2 copy from `buffer` to the formats of `taken` and not of `refused`; the desktop to all.
#[track_caller]
fn es3_copies(buffer: PixelLayout, taken: &[u32], refused: &[u32]) {
    for (formats, expected) in [(taken, NO_ERROR), (refused, INVALID_OPERATION)] {
        for &internal in formats {
            let errors =
                [Es3, WebGl2, Compatibility].map(|profile| copy(profile, buffer, internal));
            assert_eq!(
                errors,
                [[expected; 2], [expected; 2], [NO_ERROR; 2]],
                "{buffer:?} to {internal:#X}"
            );
        }
    }
}

#[test]
fn es_copies_no_channel_that_the_frame_lacks() {
    for (internal, expected) in [
        (LUMINANCE, NO_ERROR),
        (RGB, NO_ERROR),
        (RGBA, INVALID_OPERATION),
        (ALPHA, INVALID_OPERATION),
    ] {
        let (mut frame, mut texels) = (Pixels::blank(RGB, UB, 1), Pixels::blank(RGBA, UB, 1));
        assert_eq!(
            code(PixelState::new().with_profile(Es2).copy_tex_image_2d(
                &frame.frame(),
                &mut texels.texture(internal),
                0,
                0,
                1,
                1
            )),
            expected
        );
    }
}

#[test]
fn es_copies_only_to_the_frames_kind_of_number() {
    let kinds = [
        (RGBA8, RGBA, UB),
        (RGBA8_SNORM, RGBA, BYTE),
        (RGBA16F, RGBA, HALF_FLOAT),
        (RGBA8I, RGBA_INTEGER, BYTE),
        (RGBA8UI, RGBA_INTEGER, UB),
    ];
    for (own, format, ty) in kinds {
        let mut frame = Pixels::new(format, ty, 1, &[0_u8; 8]);
        for (internal, format, ty) in kinds {
            let mut texels = Pixels::blank(format, ty, 1);
            let texture = &mut texels.texture(internal);
            let result = code(PixelState::new().with_profile(Es3).copy_tex_image_2d(
                &frame.frame(),
                texture,
                0,
                0,
                1,
                1,
            ));
            let expected = if internal == own && own != RGBA8_SNORM {
                (NO_ERROR, 0)
            } else {
                (INVALID_OPERATION, EE)
            };
            assert_eq!(
                (result, texels.bytes[0]),
                expected,
                "{own:#X} to {internal:#X}"
            );
        }
    }
}

#[test]
fn es3_copies_only_between_equal_srgb_marks() {
    let (linear, srgb) = ([RGBA8, RGB8, R8, RGBA, LUMINANCE], [SRGB8, SRGB8_ALPHA8]);
    es3_copies(layout(RGBA, UB), &linear, &srgb);
    es3_copies(layout(RGBA, UB).with_srgb(true), &srgb, &linear);
    assert_eq!(
        copy(Es2, layout(RGBA, UB).with_srgb(true), RGBA),
        [NO_ERROR; 2]
    );
}

#[test]
fn es3_copies_to_a_sized_format_only_its_own_widths() {
    for (format, ty, taken, refused) in [
        (
            BGRA,
            UB,
            &[RGBA8, RGB8, RG8, R8][..],
            &[RGB565, RGBA4, RGB5_A1, RGB10_A2][..],
        ),
        (RGB, UNSIGNED_SHORT_5_6_5, &[RGB565], &[RGB8, R8]),
        (
            RGBA,
            UNSIGNED_SHORT_4_4_4_4,
            &[RGBA4],
            &[RGB565, RGB5_A1, RGBA8],
        ),
        (RGBA, UNSIGNED_SHORT_5_5_5_1, &[RGB5_A1], &[RGB565, RGBA4]),
        (RGBA, UNSIGNED_INT_2_10_10_10_REV, &[RGB10_A2], &[RGBA8]),
        (
            RGBA_INTEGER,
            UNSIGNED_INT_2_10_10_10_REV,
            &[RGB10_A2UI],
            &[RGBA8UI, R16UI],
        ),
        (RGBA_INTEGER, SHORT, &[RGBA16I, R16I], &[RGBA8I, R32I]),
        (RG_INTEGER, UNSIGNED_INT, &[RG32UI, R32UI], &[RG8UI, R16UI]),
        (
            RGBA,
            HALF_FLOAT,
            &[RGBA16F, R16F],
            &[RGBA32F, R11F_G11F_B10F],
        ),
        (
            RGB,
            UNSIGNED_INT_10F_11F_11F_REV,
            &[R11F_G11F_B10F],
            &[RGB16F],
        ),
        // Table 3.17 counts this one as RGB565, and has no row for the next.
        (RGB, UNSIGNED_BYTE_3_3_2, &[RGB565], &[RGB8]),
        (RGBA, UNSIGNED_SHORT, &[], &[RGBA8, RGB10_A2]),
    ] {
        es3_copies(layout(format, ty), taken, refused);
    }
}

#[test]
fn es3_copies_at_most_eight_bits_to_an_unsized_format() {
    let formats = [ALPHA, LUMINANCE, LUMINANCE_ALPHA, RGB, RGBA];
    es3_copies(layout(RGBA, UB), &formats, &[]);
    es3_copies(layout(RGBA, UNSIGNED_SHORT_4_4_4_4), &formats, &[]);
    let deep = layout(RGBA, UNSIGNED_INT_2_10_10_10_REV);
    es3_copies(deep, &[], &formats);
    assert_eq!(copy(Es2, deep, RGBA), [NO_ERROR; 2]);
}

#[test]
fn es_copies_nothing_to_a_shared_exponent_or_to_depth() {
    es3_copies(layout(RGB, FLOAT), &[RGB32F], &[RGB9_E5]);
    let [mut frame, mut texels] =
        [(); 2].map(|()| Pixels::blank(DEPTH_COMPONENT, UNSIGNED_SHORT, 1));
    let texture = &mut texels.texture(DEPTH_COMPONENT16);
    let result =
        PixelState::new()
            .with_profile(Es3)
            .copy_tex_image_2d(&frame.frame(), texture, 0, 0, 1, 1);
    assert_eq!(
        result.unwrap_err().to_string(),
        "OpenGL ES copies nothing to DEPTH_COMPONENT16"
    );
}

#[test]
fn es_copies_nothing_to_signed_normalised_formats() {
    let formats = [R8_SNORM, RG8_SNORM, RGB8_SNORM, RGBA8_SNORM];
    es3_copies(layout(RGBA, BYTE), &[], &formats);
}

#[test]
fn a_copy_to_the_whole_texture_takes_its_internal_format_as_a_token() {
    for count in 1..=4 {
        assert_eq!(
            copy(Compatibility, layout(RGBA, UB), count),
            [INVALID_ENUM, NO_ERROR]
        );
    }
    for (profile, internal) in [(Core, LUMINANCE), (Es3, RGBA16), (Es2, RGBA8)] {
        assert_eq!(copy(profile, layout(RGBA, UB), internal)[0], INVALID_ENUM);
    }
}
