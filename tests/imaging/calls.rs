//! Where the stages run, and worked examples.

use crate::imaging;
use crate::scene::*;
use pixel_layout::gl::*;

/// With the filter `1 2 3` for red, green and blue.
fn filtering(target: u32) -> PixelState {
    let (mut state, weights) = (imaging(&[]), bytes(&[1.0_f32, 2.0, 3.0]));
    match target {
        CONVOLUTION_1D => state.convolution_filter_1d(target, LUMINANCE, 3, RED, FLOAT, &weights),
        CONVOLUTION_2D => {
            state.convolution_filter_2d(target, LUMINANCE, 3, 1, RED, FLOAT, &weights)
        }
        _ => state.separable_filter_2d(target, LUMINANCE, 3, 1, RED, FLOAT, &weights, &weights),
    }
    .unwrap();
    state.enable(target).unwrap();
    state
}

const ROW: [u8; 4] = [1, 2, 4, 8];

#[test]
fn the_filter_is_not_flipped_and_each_border_has_its_edges() {
    for (border, expected) in [
        (REDUCE, &[17, 34][..]),
        (CONSTANT_BORDER, &[8, 17, 34, 20]),
        (REPLICATE_BORDER, &[9, 17, 34, 44]),
        (IGNORE_BORDER_HP, &[1, 17, 34, 8]),
    ] {
        let (mut state, mut texels) = (
            filtering(CONVOLUTION_1D),
            Pixels::blank(RED, UB, expected.len() as u32),
        );
        state
            .convolution_parameter_iv(CONVOLUTION_1D, CONVOLUTION_BORDER_MODE, &[border as i32])
            .unwrap();
        state
            .tex_image_1d(&mut texels.texture(RED), 4, RED, UB, &ROW)
            .unwrap();
        assert_eq!(texels.bytes, expected);
    }
}

#[test]
fn each_filter_acts_on_the_calls_of_its_dimensions() {
    let (plain, filtered) = (ROW, [17, 34, EE, EE]);
    for target in [CONVOLUTION_1D, CONVOLUTION_2D, SEPARABLE_2D] {
        let (mut state, mut frame) = (filtering(target), Pixels::new(RED, UB, 4, &ROW));
        let mut out = [(); 7].map(|()| Pixels::blank(RED, UB, 4));
        state
            .tex_sub_image_1d(&mut out[0].texture(RED), 0, 4, RED, UB, &ROW)
            .unwrap();
        state
            .copy_tex_sub_image_1d(&frame.frame(), &mut out[1].texture(RED), 0, 0, 0, 4)
            .unwrap();
        state
            .tex_sub_image_2d(&mut out[2].texture(RED), 0, 0, 4, 1, RED, UB, &ROW)
            .unwrap();
        state
            .copy_tex_sub_image_3d(
                &frame.frame(),
                &mut out[3].texture(RED),
                0,
                0,
                0,
                0,
                0,
                4,
                1,
            )
            .unwrap();
        state
            .draw_pixels(&mut out[4].frame(), 0, 0, 4, 1, RED, UB, &ROW)
            .unwrap();
        state
            .tex_image_3d(&mut out[5].texture(RED), 4, 1, 1, RED, UB, &ROW)
            .unwrap();
        state
            .get_tex_image(&frame.texture(RED), RED, UB, &mut out[6].bytes)
            .unwrap();
        let (one, two) = if target == CONVOLUTION_1D {
            (filtered, plain)
        } else {
            (plain, filtered)
        };
        assert_eq!(
            out.map(|pixels| pixels.bytes),
            [one, one, two, two, two, plain, plain]
        );
    }
}

#[test]
fn the_full_filter_wins_over_the_separable_one_and_an_empty_one_gives_zero() {
    let (mut state, mut frame) = (filtering(SEPARABLE_2D), Pixels::new(RED, UB, 4, &ROW));
    state
        .pixel_transfer_f(POST_CONVOLUTION_RED_BIAS, 0.2)
        .unwrap();
    state.enable(CONVOLUTION_2D).unwrap();
    assert_eq!(frame.read::<u8>(&mut state, RED, UB), [51; 4]);
    state.disable(CONVOLUTION_2D).unwrap();
    assert_eq!(frame.read::<u8>(&mut state, RED, UB), [68, 85, EE, EE]);
    // The scale and bias after a convolution need one.
    state.disable(SEPARABLE_2D).unwrap();
    assert_eq!(frame.read::<u8>(&mut state, RED, UB), ROW);
}

#[test]
fn the_reduced_size_is_what_is_packed_zoomed_and_checked() {
    let (mut state, mut frame) = (
        filtering(CONVOLUTION_2D),
        Pixels::new(RED, UB, (4, 2), &[ROW, [0, 0, 1, 0]]),
    );
    let mut data = [EE; 4];
    state
        .read_pixels(&frame.frame(), 0, 0, 4, 2, RED, UB, &mut data)
        .unwrap();
    assert_eq!(data, [17, 34, 3, 2]);

    let mut texels = Pixels::blank(LUMINANCE_ALPHA, UB, 3);
    state
        .tex_sub_image_2d(&mut texels.texture(LUMINANCE), 1, 0, 4, 1, RED, UB, &ROW)
        .unwrap();
    assert_eq!(texels.bytes, [EE, EE, 17, 255, 34, 255]);

    state.pixel_zoom(-2.0, 1.0).unwrap();
    state
        .copy_pixels(&mut frame.frame(), 3, 1, 0, 0, 4, 1, COLOR)
        .unwrap();
    assert_eq!(frame.bytes[4..], [34, 17, 17, 0]);
}

#[test]
fn an_image_that_is_reduced_to_nothing_is_no_error() {
    let (mut state, mut pixels) = (filtering(CONVOLUTION_2D), Pixels::blank(RED, UB, 2));
    state
        .read_pixels(&pixels.frame(), 0, 0, 2, 1, RED, UB, &mut [])
        .unwrap();
    state
        .draw_pixels(&mut pixels.frame(), 0, 0, 2, 1, RED, UB, &ROW)
        .unwrap();
    state
        .tex_image_2d(&mut pixels.texture(RED), 2, 1, RED, UB, &ROW)
        .unwrap();
    assert_eq!(pixels.bytes, [EE; 2]);
}

#[test]
fn a_clipped_read_filters_what_the_frame_has() {
    let mut data = [EE; 5];
    filtering(CONVOLUTION_2D)
        .read_pixels(
            &Pixels::new(RED, UB, 4, &ROW).frame(),
            -1,
            0,
            7,
            1,
            RED,
            UB,
            &mut data,
        )
        .unwrap();
    assert_eq!(data, [EE, 17, 34, EE, EE]);
}

#[test]
fn a_clipped_drawing_is_filtered_whole() {
    for (x, expected) in [(-1, [34, EE]), (1, [EE, 17]), (2, [EE; 2])] {
        let mut pixels = Pixels::blank(RED, UB, 2);
        filtering(CONVOLUTION_2D)
            .draw_pixels(
                &mut pixels.frame(),
                x,
                -1,
                4,
                3,
                RED,
                UB,
                &[[9; 4], ROW, [9; 4]].concat(),
            )
            .unwrap();
        assert_eq!(pixels.bytes, expected);
    }
}

#[test]
fn only_pixels_that_end_as_colour_pass_the_stages() {
    let mut state = filtering(CONVOLUTION_2D);
    for format in [DEPTH_COMPONENT, STENCIL_INDEX, COLOR_INDEX, RED_INTEGER] {
        assert_eq!(
            Pixels::new(format, UB, 4, &ROW).read::<u8>(&mut state, format, UB),
            ROW
        );
    }
    state
        .pixel_map_usv(PIXEL_MAP_I_TO_R, &[0, 10 * 257])
        .unwrap();
    let mut pixels = Pixels::blank(RED, UB, 2);
    state
        .draw_pixels(
            &mut pixels.frame(),
            0,
            0,
            4,
            1,
            COLOR_INDEX,
            BITMAP,
            &[0b1101_0000],
        )
        .unwrap();
    assert_eq!(pixels.bytes, [30, 40]);
}

#[test]
fn the_maps_come_before_the_stages_and_the_luminance_sum_after_them() {
    let mut state = imaging(&[
        (MAP_COLOR, 1.0),
        (POST_COLOR_MATRIX_GREEN_BIAS, 0.25),
        (POST_COLOR_MATRIX_RED_SCALE, 0.5),
    ]);
    state.pixel_map_fv(PIXEL_MAP_R_TO_R, &[0.0, 0.25]).unwrap();
    assert_eq!(
        Pixels::new(RED, UB, 1, &[200_u8]).read::<f32>(&mut state, LUMINANCE, FLOAT),
        [0.375]
    );
}

#[test]
fn matrices_multiply_on_the_right_and_come_back_from_the_stack() {
    let mut state = imaging(&[]);
    let read = |state: &mut PixelState| {
        Pixels::new(RGBA, FLOAT, 1, &[1.0_f32, 2.0, 3.0, 4.0]).read::<f32>(state, RGBA, FLOAT)
    };
    state.scale_f(2.0, 3.0, 4.0).unwrap();
    state.push_matrix().unwrap();
    state.translate_f(1.0, 0.0, -1.0).unwrap();
    assert_eq!(read(&mut state), [10.0, 6.0, -4.0, 4.0]);
    let mut matrix = [0.0; 16];
    state.get_float_v(COLOR_MATRIX, &mut matrix).unwrap();
    assert_eq!(
        matrix,
        [
            2., 0., 0., 0., 0., 3., 0., 0., 0., 0., 4., 0., 2., 0., -4., 1.
        ]
    );
    state
        .get_float_v(TRANSPOSE_COLOR_MATRIX, &mut matrix)
        .unwrap();
    assert_eq!(
        matrix,
        [
            2., 0., 0., 2., 0., 3., 0., 0., 0., 0., 4., -4., 0., 0., 0., 1.
        ]
    );
    assert_eq!(get(&state, COLOR_MATRIX_STACK_DEPTH), 2.0);
    state.load_identity().unwrap();
    assert_eq!(read(&mut state), [1.0, 2.0, 3.0, 4.0]);
    state.pop_matrix().unwrap();
    assert_eq!(read(&mut state), [2.0, 6.0, 12.0, 4.0]);
}

#[test]
fn stages_start_off_and_each_mode_can_be_read_back() {
    let mut state = imaging(&[]);
    for cap in (COLOR_TABLE..=POST_COLOR_MATRIX_COLOR_TABLE)
        .chain(CONVOLUTION_1D..=SEPARABLE_2D)
        .chain([HISTOGRAM, MINMAX])
    {
        assert_eq!(state.is_enabled(cap), Ok(false));
        state.enable(cap).unwrap();
        assert_eq!((state.is_enabled(cap), get(&state, cap)), (Ok(true), 1.0));
    }
    let names = (POST_CONVOLUTION_RED_SCALE..=POST_CONVOLUTION_ALPHA_BIAS)
        .chain(POST_COLOR_MATRIX_RED_SCALE..=POST_COLOR_MATRIX_ALPHA_BIAS);
    for (i, pname) in names.enumerate() {
        assert_eq!(get(&state, pname), f64::from(i % 8 < 4));
        state.pixel_transfer_i(pname, 7).unwrap();
        assert_eq!(get(&state, pname), 7.0);
    }
    // Empty tables and an empty histogram do nothing.
    let mut state = imaging(&[]);
    [COLOR_TABLE, HISTOGRAM]
        .into_iter()
        .for_each(|cap| state.enable(cap).unwrap());
    assert_eq!(
        Pixels::new(RED, UB, 4, &ROW).read::<u8>(&mut state, RED, UB),
        ROW
    );
}

#[test]
fn extreme_arguments_neither_panic_nor_allocate_much() {
    let mut rng = fastrand::Rng::with_seed(8);
    let integers = [i32::MIN, -1, 0, 1, 1, 2, 2, 4, 1 << 30, i32::MAX];
    let floats = [f32::NAN, f32::INFINITY, f32::MIN, 1e-45, 0.0, 1.0, -2.5];
    let (mut state, mut accepted) = (imaging(&[]), 0);
    (COLOR_TABLE..=POST_COLOR_MATRIX_COLOR_TABLE)
        .chain([SEPARABLE_2D, HISTOGRAM, MINMAX])
        .for_each(|cap| state.enable(cap).unwrap());
    for _ in 0..10_000 {
        let [a, b, w, h] = [(); 4].map(|()| rng.choice(integers).unwrap());
        let values = [(); 64].map(|()| rng.choice(floats).unwrap());
        let (mut pixels, mut data, table) = (
            Pixels::blank(RGBA, UB, (3, 3)),
            bytes(&values),
            COLOR_TABLE + rng.u32(0..3),
        );
        let border = rng
            .choice([REDUCE, CONSTANT_BORDER, REPLICATE_BORDER, IGNORE_BORDER_HP])
            .unwrap();
        let results = [
            state.load_matrix_f(&values),
            state.pixel_zoom(values[0], values[1]),
            state.convolution_parameter_i(SEPARABLE_2D, CONVOLUTION_BORDER_MODE, border as i32),
            state.color_table(table, RGBA, w, RGBA, FLOAT, &data),
            state.copy_color_table(&pixels.frame(), table, RGB, a, b, h),
            state.color_sub_table(table, a, b, RGBA, FLOAT, &data),
            state.separable_filter_2d(SEPARABLE_2D, RGBA, a, b, RGBA, FLOAT, &data, &data),
            state.copy_convolution_filter_2d(&pixels.frame(), CONVOLUTION_2D, RGB, a, b, w, h),
            state.histogram(HISTOGRAM, h, RGBA, false),
            state.draw_pixels(&mut pixels.frame(), a, values[2], w, h, RGBA, FLOAT, &data),
            state.copy_pixels(&mut pixels.frame(), 0, 0, a, b, w, h, COLOR),
            state.copy_tex_sub_image_2d(
                &Pixels::blank(RGB, UB, (3, 3)).frame(),
                &mut pixels.texture(LUMINANCE),
                0,
                1,
                a,
                b,
                w,
                h,
            ),
            state.read_pixels(&pixels.frame(), a, b, w, h, RGBA, UB, &mut data),
        ];
        accepted += results.iter().flatten().count();
    }
    assert!(
        accepted > 60_000,
        "only {accepted} calls got past their checks"
    );
    assert!(crate::largest_allocation::take() <= 4096);
}
