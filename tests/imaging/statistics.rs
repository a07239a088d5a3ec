//! Histogram and minmax.

use crate::imaging;
use crate::scene::*;
use pixel_layout::gl::*;
use pixel_layout::imaging::{Channels, Histogram, Minmax, Pipeline};

/// Has counted 300 pixels of red with alpha 0, in two bins.
fn counted(format: u32) -> PixelState {
    let mut state = imaging(&[]);
    state.histogram(HISTOGRAM, 2, format, false).unwrap();
    state.minmax(MINMAX, format, false).unwrap();
    [HISTOGRAM, MINMAX]
        .into_iter()
        .for_each(|cap| state.enable(cap).unwrap());
    // Pixels outside the frame count too.
    state
        .draw_pixels(
            &mut Pixels::blank(RGB, UB, 1).frame(),
            0,
            0,
            75,
            4,
            RGBA,
            UB,
            &[255, 0, 0, 0].repeat(300),
        )
        .unwrap();
    state
}

fn counts<T: bytemuck::Pod>(state: &mut PixelState, reset: bool, format: u32, ty: u32) -> Vec<T> {
    let mut values = vec![EE; state.pack_len([2], format, ty).unwrap()];
    state
        .get_histogram(HISTOGRAM, reset, format, ty, &mut values)
        .unwrap();
    bytemuck::pod_collect_to_vec(&values)
}

fn extremes(state: &mut PixelState, reset: bool) -> [[f32; 4]; 2] {
    let mut values = [[9.0; 4]; 2];
    state
        .get_minmax(
            MINMAX,
            reset,
            RGBA,
            FLOAT,
            bytemuck::cast_slice_mut(&mut values),
        )
        .unwrap();
    values
}

const UNTOUCHED: [[f32; 4]; 2] = [[f32::MAX; 4], [f32::MIN; 4]];

#[test]
fn each_channel_of_the_format_is_counted() {
    for (format, expected, extreme) in [
        (RGBA, [0, 300, 300, 300, 300, 0, 0, 0], [1.0, 0.0, 0.0, 0.0]),
        (RGB8, [0, 300, 300, 1, 300, 0, 0, 1], [1.0, 0.0, 0.0, 1.0]),
        (
            LUMINANCE_ALPHA,
            [0, 0, 0, 300, 300, 0, 0, 0],
            [1.0, 0.0, 0.0, 0.0],
        ),
        (ALPHA, [0, 0, 0, 300, 0, 0, 0, 0], [0.0; 4]),
    ] {
        assert_eq!(
            counts::<u32>(&mut counted(format), false, RGBA, UNSIGNED_INT),
            expected
        );
        assert_eq!(extremes(&mut counted(format), false), [extreme; 2]);
    }
}

#[test]
fn counts_are_plain_numbers_clamped_to_their_type() {
    let state = &mut counted(RGBA);
    assert_eq!(counts::<u8>(state, false, LUMINANCE, UB), [0, 255]);
    assert_eq!(counts::<i8>(state, false, GREEN, BYTE), [127, 0]);
    assert_eq!(
        counts::<f32>(state, false, LUMINANCE_ALPHA, FLOAT),
        [0.0, 300.0, 300.0, 0.0]
    );
    assert_eq!(
        counts::<u16>(state, false, RGB, UNSIGNED_SHORT_5_6_5),
        [0x07FF, 0xF800]
    );
    assert_eq!(
        counts::<u32>(state, false, RGBA, UNSIGNED_INT_2_10_10_10_REV),
        [3 << 30 | 300 << 20 | 300 << 10, 300]
    );
    assert_eq!(
        counts::<i16>(state, false, CMYKA_EXT, SHORT),
        [0, 300, 300, 0, 300, 300, 0, 0, 0, 0]
    );
    state.pixel_store_i(PACK_SWAP_BYTES, 1).unwrap();
    state.pixel_store_i(PACK_SKIP_PIXELS, 1).unwrap();
    assert_eq!(
        counts::<u16>(state, false, RED, UNSIGNED_SHORT),
        [0xEEEE, 0, 300_u16.swap_bytes()]
    );
}

#[test]
fn every_colour_pair_returns_counts_and_extremes() {
    for (format, ty) in crate::data::color_pairs() {
        let mut state = counted(RGBA);
        let values = counts::<u8>(&mut state, false, format, ty);
        assert!(
            !values.contains(&EE) && values.iter().any(|&byte| byte != 0),
            "{format:#X} {ty:#X}"
        );
        let [mut values, mut expected] = [[EE; 40]; 2];
        state
            .get_minmax(MINMAX, false, format, ty, &mut values)
            .unwrap();
        state
            .get_tex_image(
                &Pixels::new(RGBA, UB, 2, &[[255_u8, 0, 0, 0]; 2]).texture(RGBA),
                format,
                ty,
                &mut expected,
            )
            .unwrap();
        assert_eq!(values, expected);
    }
}

#[test]
fn a_reset_clears_every_channel_returned_or_not() {
    type Reset = fn(&mut PixelState);
    let resets: [Reset; 3] = [
        |state| {
            assert_eq!(counts::<u16>(state, true, RED, UNSIGNED_SHORT), [0, 300]);
            state
                .get_minmax(MINMAX, true, RED, UB, &mut [0; 2])
                .unwrap();
        },
        |state| {
            state
                .reset_histogram(HISTOGRAM)
                .and(state.reset_minmax(MINMAX))
                .unwrap()
        },
        |state| {
            state
                .histogram(HISTOGRAM, 2, RGBA, false)
                .and(state.minmax(MINMAX, RGBA, false))
                .unwrap()
        },
    ];
    for reset in resets {
        let state = &mut counted(RGBA);
        reset(state);
        assert_eq!(
            (counts::<u8>(state, false, RGBA, UB), extremes(state, false)),
            (vec![0; 8], UNTOUCHED)
        );
    }
}

#[test]
fn a_sink_ends_the_pixels_and_the_histograms_starves_minmax() {
    for (histogram_sinks, expected) in [(true, UNTOUCHED), (false, [[1.0, 0.0, 0.0, 1.0]; 2])] {
        let mut state = counted(RGBA);
        state
            .histogram(HISTOGRAM, 2, RGBA, histogram_sinks)
            .unwrap();
        state.minmax(MINMAX, RGBA, !histogram_sinks).unwrap();
        let mut pixels = Pixels::blank(RGBA, UB, 1);
        state
            .draw_pixels(&mut pixels.frame(), 0, 0, 1, 1, RED, UB, &[255])
            .unwrap();
        state
            .tex_image_2d(&mut pixels.texture(LUMINANCE), 1, 1, RED, UB, &[255])
            .unwrap();
        assert_eq!(pixels.bytes, [EE; 4]);
        assert_eq!(
            Pixels::new(RED, UB, 1, &[255_u8]).read::<u8>(&mut state, RED, UB),
            [EE]
        );
        assert_eq!(
            (
                counts::<u8>(&mut state, false, RED, UB),
                extremes(&mut state, false)
            ),
            (vec![0, 3], expected)
        );

        // A stage that is off is no sink.
        state
            .disable(if histogram_sinks { HISTOGRAM } else { MINMAX })
            .unwrap();
        assert_eq!(
            Pixels::new(RED, UB, 1, &[7_u8]).read::<u8>(&mut state, RED, UB),
            [7]
        );
    }
}

#[test]
fn extremes_are_not_clamped_and_nan_counts_as_zero() {
    let mut pipeline = Pipeline::new()
        .with_histogram(Histogram::new(Channels::Luminance, 4).unwrap())
        .with_minmax(Minmax::new(Channels::Luminance));
    pipeline
        .measure(&Pixels::new(RED, FLOAT, 5, &[-3.0, f32::NAN, 0.2, 0.5, 7.0]).view())
        .unwrap();
    let minmax = pipeline.minmax().unwrap();
    assert_eq!((minmax.min()[0], minmax.max()[0]), (-3.0, 7.0));
    assert_eq!(
        pipeline.histogram().unwrap().counts(),
        [2, 1, 1, 1].map(|count| [count, 0, 0, 0])
    );
    pipeline.reset();
    assert_eq!(
        (
            pipeline.histogram().unwrap().counts()[0],
            pipeline.minmax().unwrap().max()[0]
        ),
        ([0; 4], f32::MIN)
    );
}

#[test]
fn parameters_and_the_proxy_can_be_read_back() {
    let mut state = imaging(&[]);
    let parameters = |state: &PixelState, target| {
        [
            HISTOGRAM_WIDTH,
            HISTOGRAM_FORMAT,
            HISTOGRAM_LUMINANCE_SIZE,
            HISTOGRAM_RED_SIZE,
        ]
        .map(|pname| {
            let mut value = [-1];
            state
                .get_histogram_parameter_iv(target, pname, &mut value)
                .unwrap();
            value[0] as u32
        })
    };
    state
        .histogram(PROXY_HISTOGRAM, 64, LUMINANCE8, true)
        .unwrap();
    assert_eq!(parameters(&state, PROXY_HISTOGRAM), [64, LUMINANCE8, 32, 0]);
    assert_eq!(parameters(&state, HISTOGRAM), [0, RGBA, 0, 0]);
    state
        .histogram(PROXY_HISTOGRAM, 1 << 30, LUMINANCE8, true)
        .unwrap();
    assert_eq!(parameters(&state, PROXY_HISTOGRAM), [0; 4]);
    for sink in [true, false] {
        let mut value = [-1];
        state.histogram(HISTOGRAM, 2, RGB, sink).unwrap();
        state
            .get_histogram_parameter_iv(HISTOGRAM, HISTOGRAM_SINK, &mut value)
            .unwrap();
        assert_eq!(value, [sink.into()]);
    }

    let mut values = [0.0; 2];
    state.minmax(MINMAX, RGB, true).unwrap();
    state
        .get_minmax_parameter_fv(MINMAX, MINMAX_FORMAT, &mut values)
        .unwrap();
    state
        .get_minmax_parameter_fv(MINMAX, MINMAX_SINK, &mut values[1..])
        .unwrap();
    assert_eq!(values, [RGB as f32, 1.0]);
}
