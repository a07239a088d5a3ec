//! glDrawPixels and glCopyPixels.

use crate::scene::*;
use pixel_layout::gl::*;

fn zoomed(x: f32, y: f32) -> PixelState {
    let mut state = state(&[]);
    state.pixel_zoom(x, y).unwrap();
    state
}

#[test]
fn zoom_fills_the_centres_on_or_after_a_lower_edge() {
    for (x, zoom, expected) in [
        (0.0, 1.5, b"ABBCDD."),
        (0.0, 0.5, b"BD....."),
        (0.5, 1.0, b"ABCD..."),
        (0.75, 1.0, b".ABCD.."),
        (4.0, -1.0, b"DCBA..."),
        (6.0, -1.5, b"DCCBAA."),
        (-3.0, 2.0, b"BCCDD.."),
        (3.0, 0.0, b"......."),
        (2.0, 1e30, b"..AAAAA"),
        (2.0, -1e30, b"AA....."),
    ] {
        let mut row = Pixels::new(RED, UB, 7, b".......");
        zoomed(zoom, 1.0)
            .draw_pixels(&mut row.frame(), x, 0, 4, 1, RED, UB, b"ABCD")
            .unwrap();
        let mut column = Pixels::new(RED, UB, (1, 7), b".......");
        zoomed(1.0, zoom)
            .draw_pixels(&mut column.frame(), 0, x, 1, 4, RED, UB, b"ABCD")
            .unwrap();
        assert_eq!([row.bytes, column.bytes], [expected; 2], "{zoom} from {x}");
    }
}

#[test]
fn zoom_follows_the_rectangle_of_each_source_pixel() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let (format, size) = rng
            .choice([(RED, 1), (RG, 2), (RGB, 3), (RGBA, 4)])
            .unwrap();
        let [x, y, zx, zy] =
            [-20..50, -20..50, -12..13, -12..13].map(|range| rng.i32(range) as f32 / 4.0);
        let data: Vec<u8> = (0..20 * size as u8).collect();
        let mut pixels = Pixels::blank(format, UB, (9, 8));
        let mut expected = pixels.bytes.clone();
        let covers = |start: f32, zoom: f32, n: usize, pixel: usize| {
            let (a, b) = (start + zoom * n as f32, start + zoom * (n + 1) as f32);
            (a.min(b)..a.max(b)).contains(&(pixel as f32 + 0.5))
        };
        for (i, target) in expected.chunks_mut(size).enumerate() {
            if let Some(n) =
                (0..20).find(|n| covers(x, zx, n % 5, i % 9) && covers(y, zy, n / 5, i / 9))
            {
                target.copy_from_slice(&data[n * size..][..size]);
            }
        }
        zoomed(zx, zy)
            .draw_pixels(&mut pixels.frame(), x, y, 5, 4, format, UB, &data)
            .unwrap();
        assert_eq!(pixels.bytes, expected, "{:?}", (x, y, zx, zy));
    }
}

#[test]
fn bitmap_data_is_skipped_by_bits_and_can_be_zoomed() {
    for (lsb_first, zoom, expected) in [
        (0, 1.0, [1, 1, 1, 0, 1, 0, 1]),
        (1, 1.0, [1, 1, 0, 0, 0, 0, 0]),
        (0, 2.0, [1, 1, 1, 1, 1, 1, 0]),
    ] {
        for format in [STENCIL_INDEX, COLOR_INDEX] {
            let (mut state, mut pixels) = (zoomed(zoom, 1.0), Pixels::blank(format, UB, 7));
            state.pixel_store_i(UNPACK_SKIP_PIXELS, 3).unwrap();
            state.pixel_store_i(UNPACK_LSB_FIRST, lsb_first).unwrap();
            state
                .draw_pixels(
                    &mut pixels.frame(),
                    0,
                    0,
                    7,
                    1,
                    format,
                    BITMAP,
                    &[0x1D, 0x40],
                )
                .unwrap();
            assert_eq!(pixels.bytes, expected);
        }
    }
}

#[test]
fn colour_passes_the_maps_and_indices_their_offset() {
    let (mut state, mut pixels) = (
        state(&[(MAP_COLOR, 1.0), (INDEX_OFFSET, 1.0)]),
        Pixels::blank(RED, FLOAT, 2),
    );
    for map in [PIXEL_MAP_R_TO_R, PIXEL_MAP_I_TO_R] {
        state.pixel_map_fv(map, &[0.125, 0.25, 0.5, 0.75]).unwrap();
    }
    state
        .draw_pixels(
            &mut pixels.frame(),
            0,
            0,
            2,
            1,
            RED,
            FLOAT,
            &bytes(&[0.2_f32, 0.8]),
        )
        .unwrap();
    assert_eq!(pixels.values::<f32>(), [0.25, 0.5]);
    state
        .draw_pixels(
            &mut pixels.frame(),
            0,
            0,
            2,
            1,
            COLOR_INDEX,
            FLOAT,
            &bytes(&[0.0_f32, -1.5]),
        )
        .unwrap();
    assert_eq!(pixels.values::<f32>(), [0.25, 0.75]);
}

#[test]
fn a_float_buffer_is_clamped_only_when_asked() {
    for (clamp, expected) in [(FIXED_ONLY, 3.0), (TRUE, 1.0)] {
        let (mut state, mut pixels) = (state(&[(RED_SCALE, 3.0)]), Pixels::blank(RED, FLOAT, 1));
        state.clamp_color(CLAMP_FRAGMENT_COLOR, clamp).unwrap();
        state
            .draw_pixels(&mut pixels.frame(), 0, 0, 1, 1, RED, UB, &[255])
            .unwrap();
        assert_eq!(pixels.values::<f32>(), [expected]);
    }
}

#[test]
fn depth_takes_the_raster_colour_and_each_half_keeps_the_other() {
    let mut color = Pixels::blank(RG, UB, 3);
    let mut both = Pixels::new(DEPTH_STENCIL, UNSIGNED_INT_24_8, 3, &[0x1111_1122_u32; 3]);
    let mut frame = both.frame().with_color(color.view());
    let mut state = zoomed(2.0, 1.0);
    state.set_raster_color([1.0, 0.2, 0.0, 0.0]).unwrap();
    state.pixel_transfer_i(INDEX_SHIFT, 1).unwrap();
    state
        .draw_pixels(
            &mut frame,
            0,
            0,
            1,
            1,
            DEPTH_COMPONENT,
            FLOAT,
            &bytes(&[7.0_f32]),
        )
        .unwrap();
    state
        .draw_pixels(&mut frame, 1, 0, 1, 1, STENCIL_INDEX, UB, &[0x83])
        .unwrap();
    assert_eq!(
        both.values::<u32>(),
        [0xFFFF_FF22, 0xFFFF_FF06, 0x1111_1106]
    );
    assert_eq!(color.bytes, [255, 51, 255, 51, EE, EE]);
}

#[test]
fn depth_stencil_data_reaches_separate_buffers_and_no_colour() {
    let [mut color, mut depth, mut stencil] =
        [RED, DEPTH_COMPONENT, STENCIL_INDEX].map(|format| Pixels::blank(format, UB, 1));
    let mut frame = color
        .frame()
        .with_depth(depth.view())
        .with_stencil(stencil.view());
    state(&[])
        .draw_pixels(
            &mut frame,
            0,
            0,
            1,
            1,
            DEPTH_STENCIL,
            UNSIGNED_INT_24_8,
            &bytes(&[0x8080_8007_u32]),
        )
        .unwrap();
    assert_eq!(
        [color.bytes, depth.bytes, stencil.bytes],
        [[EE], [0x80], [7]]
    );
}

#[test]
fn colour_without_a_colour_buffer_is_no_error() {
    let mut depth = Pixels::blank(DEPTH_COMPONENT, UB, 1);
    state(&[])
        .draw_pixels(&mut depth.frame(), 0, 0, 1, 1, RED, UB, &[1])
        .unwrap();
    assert_eq!(depth.bytes, [EE]);
}

#[test]
fn an_overlapping_copy_reads_everything_first() {
    for (format, kind) in [
        (RED, COLOR),
        (COLOR_INDEX, COLOR),
        (DEPTH_COMPONENT, DEPTH),
        (STENCIL_INDEX, STENCIL),
    ] {
        for (to, from, zoom, expected) in [
            (1, 0, 1.0, b"AABCDF"),
            (0, 1, 1.0, b"BCDEEF"),
            (0, 0, 2.0, b"AABBCC"),
            (4, 0, -1.0, b"DCBAEF"),
            (0, -1, 2.0, b"ABAABB"),
        ] {
            let mut row = Pixels::new(format, UB, 6, b"ABCDEF");
            zoomed(zoom, 1.0)
                .copy_pixels(&mut row.frame(), to, 0, from, 0, 4, 1, kind)
                .unwrap();
            let mut column = Pixels::new(format, UB, (1, 6), b"ABCDEF");
            zoomed(1.0, zoom)
                .copy_pixels(&mut column.frame(), 0, to, 0, from, 1, 4, kind)
                .unwrap();
            assert_eq!([row.bytes, column.bytes], [expected; 2]);
        }
    }
}

#[test]
fn a_copy_passes_the_stages_once_and_moves_only_its_half() {
    for (kind, expected) in [
        (DEPTH, 0x2020_2000),
        (STENCIL, 0x0000_0006),
        (DEPTH_STENCIL, 0x2020_2006),
    ] {
        let mut pixels = Pixels::new(DEPTH_STENCIL, UNSIGNED_INT_24_8, 2, &[0x4040_4005_u32, 0]);
        let mut state = state(&[
            (DEPTH_SCALE, 0.5),
            (INDEX_OFFSET, 1.0),
            (UNPACK_SKIP_PIXELS, 9.0),
            (PACK_SWAP_BYTES, 1.0),
        ]);
        state
            .copy_pixels(&mut pixels.frame(), 1, 0, 0, 0, 1, 1, kind)
            .unwrap();
        assert_eq!(pixels.values::<u32>(), [0x4040_4005, expected]);
    }
}

#[test]
fn a_copy_between_frames_converts() {
    let (mut source, mut target) = (
        Pixels::new(BGR, UB, 1, &[0_u8, 0, 255]),
        Pixels::blank(RGB, UNSIGNED_SHORT_5_6_5, 2),
    );
    state(&[(GREEN_BIAS, 1.0)])
        .copy_pixels_between(
            &source.frame(),
            &mut target.frame(),
            1,
            0,
            0,
            0,
            1,
            1,
            COLOR,
        )
        .unwrap();
    assert_eq!(target.values::<u16>(), [0xEEEE, 0xFFE0]);
}
