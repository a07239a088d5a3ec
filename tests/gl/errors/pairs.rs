//! Formats, types and sizes.

use super::*;
use pixel_layout::Format;

#[track_caller]
fn pair_refused(expected: u32, format: u32, ty: u32) {
    for call in PACKING.into_iter().chain(UNPACKING) {
        refused(expected, state(&[]), rgba(), |state, pixels, data| {
            call(state, pixels, data, format, ty)
        });
    }
}

#[test]
fn unknown_formats_and_types_are_invalid_enums() {
    for (format, ty) in [
        (0, UB),
        (RGBA, 0),
        (INTENSITY, UB),
        (RGBA8, UNSIGNED_SHORT_5_6_5),
        (RGB, BITMAP),
        (RGBA, HALF_FLOAT_OES),
    ] {
        pair_refused(INVALID_ENUM, format, ty);
    }
}

#[test]
fn depth_stencil_with_another_type_is_an_invalid_enum() {
    for ty in [UB, UNSIGNED_INT, FLOAT, UNSIGNED_INT_8_8_8_8] {
        pair_refused(INVALID_ENUM, DEPTH_STENCIL, ty);
        read_refused(
            INVALID_ENUM,
            Pixels::blank(DEPTH_STENCIL, UNSIGNED_INT_24_8, 1),
            DEPTH_STENCIL,
            ty,
        );
    }
}

#[test]
fn a_packed_type_needs_a_format_with_its_components() {
    let three = [
        UNSIGNED_BYTE_3_3_2,
        UNSIGNED_BYTE_2_3_3_REV,
        UNSIGNED_SHORT_5_6_5,
        UNSIGNED_SHORT_5_6_5_REV,
    ];
    let four = [
        UNSIGNED_SHORT_4_4_4_4,
        UNSIGNED_SHORT_4_4_4_4_REV,
        UNSIGNED_SHORT_5_5_5_1,
        UNSIGNED_SHORT_1_5_5_5_REV,
        UNSIGNED_INT_8_8_8_8,
        UNSIGNED_INT_8_8_8_8_REV,
        UNSIGNED_INT_10_10_10_2,
        UNSIGNED_INT_2_10_10_10_REV,
    ];
    let cases: [(&[u32], &[u32]); 2] = [
        (&three, &[RGB, RGB_INTEGER]),
        (
            &four,
            &[RGBA, BGRA, ABGR_EXT, CMYK_EXT, RGBA_INTEGER, BGRA_INTEGER],
        ),
    ];
    for (types, matching) in cases {
        let formats = Format::ALL.iter().map(|format| format.to_gl());
        for format in formats.filter(|format| {
            !matching.contains(format) && ![DEPTH_STENCIL, COLOR_INDEX].contains(format)
        }) {
            types
                .iter()
                .for_each(|&ty| pair_refused(INVALID_OPERATION, format, ty));
        }
    }
}

#[test]
fn negative_sizes_are_invalid_values() {
    type Call = fn(&mut PixelState, &mut Pixels, &mut [u8], i32, i32) -> Outcome;
    let calls: [Call; 6] = [
        |state, pixels, data, w, h| state.read_pixels(&pixels.frame(), 0, 0, w, h, RGBA, UB, data),
        |state, pixels, data, w, h| {
            state.draw_pixels(&mut pixels.frame(), 0, 0, w, h, RGBA, UB, data)
        },
        |state, pixels, _, w, h| state.copy_pixels(&mut pixels.frame(), 0, 0, 0, 0, w, h, COLOR),
        |state, pixels, data, w, h| {
            state
                .bitmap(&mut pixels.frame(), 0, 0, w, h, 0.0, 0.0, 0.0, 0.0, data)
                .map(drop)
        },
        |state, pixels, data, w, h| {
            state.tex_image_2d(&mut pixels.texture(RGBA), w, h, RGBA, UB, data)
        },
        |state, pixels, _, w, h| {
            state.copy_tex_sub_image_2d(
                &rgba().frame(),
                &mut pixels.texture(RGBA),
                0,
                0,
                0,
                0,
                w,
                h,
            )
        },
    ];
    for call in calls {
        for (width, height) in [(-1, 1), (1, -1), (0, i32::MIN)] {
            refused(INVALID_VALUE, state(&[]), rgba(), |state, pixels, data| {
                call(state, pixels, data, width, height)
            });
        }
    }
}
