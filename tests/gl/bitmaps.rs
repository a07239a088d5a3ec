//! glBitmap and the polygon stipple.

use crate::scene::*;
use pixel_layout::gl::*;

#[test]
fn set_bits_take_the_raster_colour_without_zoom_or_transfer() {
    let (mut state, mut pixels) = (
        state(&[
            (UNPACK_SKIP_PIXELS, 3.0),
            (RED_SCALE, 0.0),
            (INDEX_OFFSET, 1.0),
        ]),
        Pixels::blank(RED, UB, (7, 2)),
    );
    state.pixel_zoom(3.0, 3.0).unwrap();
    state.set_raster_color([0.2, 0.0, 0.0, 0.0]).unwrap();
    let next = state.bitmap(
        &mut pixels.frame(),
        0.75,
        1.0,
        7,
        1,
        1.0,
        -0.5,
        8.0,
        -2.0,
        &[0x1D, 0x40],
    );
    assert_eq!(next, Ok((8.75, -1.0)));
    assert_eq!(
        pixels.bytes,
        [[EE; 7], [51, 51, EE, 51, EE, 51, EE]].concat()
    );
}

#[test]
fn an_empty_bitmap_only_moves_the_raster_position() {
    assert_eq!(
        state(&[]).bitmap(
            &mut Framebuffer::new(),
            1,
            2,
            0,
            0,
            0.0,
            0.0,
            -5.0,
            0.5,
            &[]
        ),
        Ok((-4.0, 2.5))
    );
}

#[test]
fn index_frames_take_the_raster_index() {
    let mut state = state(&[(UNPACK_LSB_FIRST, 1.0)]);
    state.set_raster_index(259.0).unwrap();
    for (ty, expected) in [(UB, &[EE, 3, EE, 3][..]), (BITMAP, &[0xFE])] {
        let mut pixels = Pixels::blank(COLOR_INDEX, ty, 4);
        state
            .bitmap(
                &mut pixels.frame(),
                0,
                0,
                4,
                1,
                0.0,
                0.0,
                0.0,
                0.0,
                &[0b1010],
            )
            .unwrap();
        assert_eq!(pixels.bytes, expected);
    }
}

#[test]
fn the_stipple_starts_full_and_repeats_every_32_pixels() {
    let mut state = state(&[
        (UNPACK_ALIGNMENT, 8.0),
        (UNPACK_LSB_FIRST, 1.0),
        (INDEX_OFFSET, 1.0),
    ]);
    assert!(state.stipple_at(5, 9));
    let mut mask = [0; 252];
    mask[8 * 2 + 1] = 0b10;
    state.polygon_stipple(&mask).unwrap();
    for (x, y) in (-40..40).flat_map(|x| (-40..40).map(move |y| (x, y))) {
        assert_eq!(
            state.stipple_at(x, y),
            (x - 9) % 32 == 0 && (y - 2) % 32 == 0
        );
    }
    let mut packed = [EE; 128];
    state.get_polygon_stipple(&mut packed).unwrap();
    assert_eq!(
        packed,
        core::array::from_fn(|i| if i == 4 * 2 + 1 { 0x40 } else { 0 })
    );
}

#[test]
fn packing_the_stipple_keeps_the_bits_beside_it() {
    let mut state = state(&[(PACK_SKIP_PIXELS, 3.0), (PACK_ROW_LENGTH, 40.0)]);
    state.polygon_stipple(&[0; 128]).unwrap();
    let mut packed = [0xFF; 160];
    state.get_polygon_stipple(&mut packed).unwrap();
    assert_eq!(packed[..], [0xE0, 0, 0, 0, 0x1F].repeat(32));
}
