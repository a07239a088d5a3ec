//! What a call asks of its frame or texture.

use super::*;
use pixel_layout::RawImageRef;

#[track_caller]
fn draw_refused(expected: u32, pixels: Pixels, format: u32, ty: u32) {
    refused(expected, state(&[]), pixels, |state, pixels, data| {
        state.draw_pixels(&mut pixels.frame(), 0, 0, 1, 1, format, ty, data)
    });
}

#[test]
fn a_missing_buffer_is_an_invalid_operation() {
    let (depth, stencil) = (
        Pixels::blank(DEPTH_COMPONENT, FLOAT, 1),
        Pixels::blank(STENCIL_INDEX, UB, 1),
    );
    for (pixels, format, ty, kind) in [
        (&depth, STENCIL_INDEX, UB, STENCIL),
        (&stencil, DEPTH_COMPONENT, FLOAT, DEPTH),
        (&depth, DEPTH_STENCIL, UNSIGNED_INT_24_8, DEPTH_STENCIL),
        (&stencil, DEPTH_STENCIL, UNSIGNED_INT_24_8, DEPTH_STENCIL),
    ] {
        read_refused(INVALID_OPERATION, pixels.clone(), format, ty);
        draw_refused(INVALID_OPERATION, pixels.clone(), format, ty);
        refused(
            INVALID_OPERATION,
            state(&[]),
            pixels.clone(),
            |state, pixels, _| state.copy_pixels(&mut pixels.frame(), 0, 0, 0, 0, 1, 1, kind),
        );
    }
    read_refused(INVALID_OPERATION, depth, RGBA, UB);
}

#[test]
fn colour_index_and_integer_data_do_not_mix() {
    let (indices, integers) = (
        Pixels::blank(COLOR_INDEX, UB, 1),
        Pixels::blank(RGBA_INTEGER, UB, 1),
    );
    read_refused(INVALID_OPERATION, rgba(), COLOR_INDEX, UB);
    read_refused(INVALID_OPERATION, rgba(), RGBA_INTEGER, UB);
    read_refused(INVALID_OPERATION, integers.clone(), RGBA, UB);
    draw_refused(INVALID_OPERATION, indices, RGBA, UB);
    draw_refused(INVALID_OPERATION, integers.clone(), RGBA_INTEGER, UB);
    refused(
        INVALID_OPERATION,
        state(&[]),
        integers,
        |state, pixels, _| state.copy_pixels(&mut pixels.frame(), 0, 0, 0, 0, 1, 1, COLOR),
    );
}

#[test]
fn a_multisampled_frame_cannot_be_read() {
    let calls: [PairCall; 3] = [
        |state, pixels, data, format, ty| {
            state.read_pixels(
                &pixels.frame().with_samples(4),
                0,
                0,
                1,
                1,
                format,
                ty,
                data,
            )
        },
        |state, pixels, _, _, _| {
            state.copy_pixels(&mut pixels.frame().with_samples(4), 1, 1, 0, 0, 1, 1, COLOR)
        },
        |state, pixels, _, _, _| {
            state.copy_tex_image_2d(
                &rgba().frame().with_samples(4),
                &mut pixels.texture(RGBA),
                0,
                0,
                2,
                2,
            )
        },
    ];
    for call in calls {
        refused(
            INVALID_OPERATION,
            state(&[(RED_SCALE, 0.5)]),
            rgba(),
            |state, pixels, data| call(state, pixels, data, RGBA, UB),
        );
    }
}

#[test]
fn a_view_must_be_writable_and_of_its_buffers_kind() {
    refused(
        INVALID_OPERATION,
        state(&[]),
        Pixels::blank(DEPTH_COMPONENT, FLOAT, 1),
        |state, depth, data| {
            let stencil = RawImageRef::from_bytes(
                &[0],
                Pixels::blank(STENCIL_INDEX, UB, 1).view().layout(),
                1,
                &state.pack_store(),
            )?;
            state.draw_pixels(
                &mut depth.frame().with_stencil(stencil),
                0,
                0,
                1,
                1,
                DEPTH_STENCIL,
                UNSIGNED_INT_24_8,
                data,
            )
        },
    );
    refused(
        INVALID_OPERATION,
        state(&[]),
        rgba(),
        |state, pixels, data| {
            state.read_pixels(
                &Framebuffer::new().with_depth(pixels.view()),
                0,
                0,
                1,
                1,
                DEPTH_COMPONENT,
                UB,
                data,
            )
        },
    );
    read_refused(
        INVALID_OPERATION,
        Pixels::blank(RGBA, UB, (1, 1, 2)),
        RGBA,
        UB,
    );
}

#[test]
fn texture_calls_check_their_box_and_their_class() {
    type Call = fn(&mut PixelState, &mut Texture<'_>, &mut [u8]) -> Outcome;
    let cases: [(u32, Call); 9] = [
        (INVALID_VALUE, |state, texture, data| {
            state.tex_sub_image_2d(texture, 1, 0, 2, 1, RGBA, UB, data)
        }),
        (INVALID_VALUE, |state, texture, data| {
            state.tex_sub_image_2d(texture, 0, -1, 1, 1, RGBA, UB, data)
        }),
        (INVALID_VALUE, |state, texture, _| {
            state.copy_tex_sub_image_3d(&rgba().frame(), texture, 0, 0, 1, 0, 0, 1, 1)
        }),
        (INVALID_OPERATION, |state, texture, data| {
            state.tex_image_2d(texture, 1, 2, RGBA, UB, data)
        }),
        (INVALID_OPERATION, |state, texture, data| {
            state.tex_image_2d(texture, 2, 2, DEPTH_COMPONENT, UB, data)
        }),
        (INVALID_OPERATION, |state, texture, data| {
            state.tex_image_2d(texture, 2, 2, RGBA_INTEGER, UB, data)
        }),
        (INVALID_OPERATION, |state, texture, data| {
            state.get_tex_image(texture, STENCIL_INDEX, UB, data)
        }),
        (INVALID_OPERATION, |state, texture, _| {
            state.copy_tex_image_2d(&Framebuffer::new(), texture, 0, 0, 2, 2)
        }),
        (INVALID_ENUM, |state, texture, data| {
            state.get_tex_image(texture, COLOR_INDEX, UB, data)
        }),
    ];
    for (expected, call) in cases {
        refused(expected, state(&[]), rgba(), |state, pixels, data| {
            call(state, &mut pixels.texture(RGBA), data)
        });
    }
    for (internal, expected) in [
        (BGRA, INVALID_VALUE),
        (RGBA, INVALID_OPERATION),
        (RGB8UI, INVALID_OPERATION),
    ] {
        assert_eq!(
            code(Texture::new(Pixels::blank(RGB, UB, 1).view(), internal)),
            expected
        );
    }
}
