//! Every error of the reference pages. Each leaves the state, the frame and the data as they were.

mod images;
mod memory;
mod pairs;
mod state;

use crate::scene::*;
use pixel_layout::Error;
use pixel_layout::gl::*;

type Outcome = Result<(), Error>;

/// Makes a call on a frame of `pixels`, with 64 bytes of data.
#[track_caller]
fn refused(
    expected: u32,
    mut state: PixelState,
    mut pixels: Pixels,
    call: impl FnOnce(&mut PixelState, &mut Pixels, &mut [u8]) -> Outcome,
) {
    let mut data = [0x5A; 64];
    let before = (state.clone(), pixels.clone(), data);
    assert_eq!(code(call(&mut state, &mut pixels, &mut data)), expected);
    assert_eq!((state, pixels, data), before);
}

fn rgba() -> Pixels {
    Pixels::blank(RGBA, UB, (2, 2))
}

#[track_caller]
fn read_refused(expected: u32, pixels: Pixels, format: u32, ty: u32) {
    refused(expected, state(&[]), pixels, |state, pixels, data| {
        state.read_pixels(&pixels.frame(), 0, 0, 1, 1, format, ty, data)
    });
}

type PairCall = fn(&mut PixelState, &mut Pixels, &mut [u8], u32, u32) -> Outcome;

const PACKING: [PairCall; 2] = [
    |state, pixels, data, format, ty| {
        state.read_pixels(&pixels.frame(), 0, 0, 2, 2, format, ty, data)
    },
    |state, pixels, data, format, ty| state.get_tex_image(&pixels.texture(RGBA), format, ty, data),
];
const UNPACKING: [PairCall; 9] = [
    |state, pixels, data, format, ty| {
        state.draw_pixels(&mut pixels.frame(), 0, 0, 2, 2, format, ty, data)
    },
    |state, pixels, data, format, ty| {
        state.tex_image_2d(&mut pixels.texture(RGBA), 2, 2, format, ty, data)
    },
    |state, pixels, data, format, ty| {
        state.tex_image_3d(&mut pixels.texture(RGBA), 2, 2, 1, format, ty, data)
    },
    |state, pixels, data, format, ty| {
        state.tex_image_4d(&mut pixels.texture(RGBA), 2, 2, 1, 1, format, ty, data)
    },
    |state, pixels, data, format, ty| {
        state.tex_sub_image_1d(&mut pixels.texture(RGBA), 0, 2, format, ty, data)
    },
    |state, pixels, data, format, ty| {
        state.tex_sub_image_2d(&mut pixels.texture(RGBA), 0, 0, 2, 2, format, ty, data)
    },
    |state, pixels, data, format, ty| {
        state.tex_sub_image_3d(
            &mut pixels.texture(RGBA),
            0,
            0,
            0,
            2,
            2,
            1,
            format,
            ty,
            data,
        )
    },
    |state, pixels, data, format, ty| {
        state.tex_sub_image_4d(
            &mut pixels.texture(RGBA),
            0,
            0,
            0,
            0,
            2,
            2,
            1,
            1,
            format,
            ty,
            data,
        )
    },
    |state, _, data, format, ty| state.capture([2, 2], format, ty, data).map(drop),
];

#[test]
fn messages_name_the_cause_and_the_numbers() {
    let message = |result: Outcome| result.unwrap_err().to_string();
    assert_eq!(
        message(state(&[]).pixel_store_i(PACK_SKIP_ROWS, -2)),
        "PACK_SKIP_ROWS cannot be negative, but is -2"
    );
    assert_eq!(
        message(state(&[]).pixel_store_i(0x1234, 1)),
        "this call does not take 0x1234 in the compatibility profile"
    );
    assert_eq!(
        message(state(&[]).read_pixels(&rgba().frame(), 0, 0, 2, 2, RGB, UB, &mut [0; 11])),
        "an image of 2 × 2 pixels needs 12 bytes, got 11"
    );
}
