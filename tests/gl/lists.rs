//! Capturing pixels for a display list.

use crate::scene::*;
use pixel_layout::gl::*;

/// A state under which no upload could succeed.
fn later() -> PixelState {
    let mut state = state(&[
        (UNPACK_SKIP_ROWS, 99.0),
        (UNPACK_ALIGNMENT, 8.0),
        (UNPACK_LSB_FIRST, 1.0),
        (RED_SCALE, 2.0),
    ]);
    state.bind_buffer(PIXEL_UNPACK_BUFFER, 1).unwrap();
    state.set_buffer_mapped(1, true);
    state
}

#[test]
fn a_replay_has_the_old_storage_modes_and_the_new_transfer_modes() {
    let then = state(&[
        (UNPACK_SWAP_BYTES, 1.0),
        (UNPACK_SKIP_IMAGES, 1.0),
        (UNPACK_ROW_LENGTH, 2.0),
        (RED_SCALE, 0.0),
    ]);
    let data = bytes(&[0_u16, 0, 0x0102, 0, 0x0304].map(u16::swap_bytes));
    let captured = then.capture([1, 1, 2], RED, UNSIGNED_SHORT, &data).unwrap();
    assert_eq!(captured.as_bytes().len(), 4);

    let (mut state, mut texels) = (later(), Pixels::blank(RED, UNSIGNED_SHORT, (1, 1, 2)));
    state
        .replay(&captured, |state, data| {
            state.tex_image_3d(&mut texels.texture(R16), 1, 1, 2, RED, UNSIGNED_SHORT, data)
        })
        .unwrap();
    assert_eq!(texels.values::<u16>(), [0x0204, 0x0608]);
    assert_eq!(state, later());
}

#[test]
fn bitmaps_and_the_stipple_are_captured_bit_by_bit() {
    let then = state(&[
        (UNPACK_SKIP_PIXELS, 3.0),
        (UNPACK_LSB_FIRST, 1.0),
        (UNPACK_ROW_LENGTH, 40.0),
    ]);
    let mut mask = [0; 160];
    mask[0] = 0b0010_1111;
    let (mut state, mut pixels) = (later(), Pixels::blank(RED, UB, 4));
    let glyph = then.capture([4, 1], COLOR_INDEX, BITMAP, &mask).unwrap();
    state
        .replay(&glyph, |state, data| {
            state.bitmap(&mut pixels.frame(), 0, 0, 4, 1, 0.0, 0.0, 0.0, 0.0, data)
        })
        .unwrap();
    assert_eq!(pixels.bytes, [255, EE, 255, EE]);
    state
        .replay(
            &then.capture([32, 32], COLOR_INDEX, BITMAP, &mask).unwrap(),
            PixelState::polygon_stipple,
        )
        .unwrap();
    assert_eq!(
        [0, 1, 2, 3].map(|x| state.stipple_at(x, 0)),
        [true, false, true, false]
    );
}

#[test]
fn overlapping_rows_take_no_more_memory_than_their_data() {
    let (side, data) = (
        100_000,
        Vec::from_iter((0..200_000).map(|i| (i % 100) as u8)),
    );
    let captured = state(&[(UNPACK_ROW_LENGTH, 1.0), (UNPACK_SKIP_PIXELS, 1.0)])
        .capture([side, side], RED, UB, &data)
        .unwrap();
    assert_eq!(captured.as_bytes().len(), data.len());
    let mut pixels = Pixels::blank(RED, UB, (2, 2));
    later()
        .replay(&captured, |state, data| {
            state.draw_pixels(&mut pixels.frame(), 0, 0, side, side, RED, UB, data)
        })
        .unwrap();
    assert_eq!(pixels.bytes, [2, 4, 4, 6]);
}
