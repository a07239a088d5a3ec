//! Loading tables and filters, and reading them back.

use crate::imaging;
use crate::scene::*;
use pixel_layout::gl::*;
use pixel_layout::{Class, Format, PixelLayout, Type};

pub fn color_pairs() -> impl Iterator<Item = (u32, u32)> {
    let pairs = Format::ALL
        .iter()
        .flat_map(|&format| Type::ALL.iter().map(move |&ty| (format, ty)));
    let is_color = |&(format, ty): &(Format, Type)| {
        PixelLayout::from_gl(format, ty).is_ok_and(|layout| layout.class() == Class::Color)
    };
    pairs
        .filter(is_color)
        .map(|(format, ty)| (format.to_gl(), ty.to_gl()))
}

fn table(state: &PixelState, len: usize) -> Vec<[f32; 4]> {
    let mut entries = vec![[9.0; 4]; len];
    state
        .get_color_table(
            COLOR_TABLE,
            RGBA,
            FLOAT,
            bytemuck::cast_slice_mut(&mut entries),
        )
        .unwrap();
    entries
}

#[test]
fn every_colour_pair_goes_in_and_out_under_the_storage_modes_as_for_a_texture() {
    let modes = [
        (UNPACK_SKIP_PIXELS, 1),
        (UNPACK_SKIP_ROWS, 1),
        (UNPACK_SWAP_BYTES, 1),
        (UNPACK_ALIGNMENT, 8),
        (PACK_SKIP_PIXELS, 2),
        (PACK_ROW_LENGTH, 5),
        (PACK_SWAP_BYTES, 1),
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    assert_eq!(color_pairs().count(), 150);
    for (format, ty) in color_pairs() {
        let mut state = imaging(&[]);
        modes
            .into_iter()
            .for_each(|(pname, param)| state.pixel_store_i(pname, param).unwrap());
        // In every type, bytes below 0x38 make values in [0, 1], which a table does not clamp.
        let data: Vec<u8> = (0..200).map(|_| rng.u8(..0x38)).collect();
        let through_texture = |height: u32| {
            let (mut texels, mut back) = (Pixels::blank(RGBA, FLOAT, (2, height)), vec![EE; 200]);
            state
                .clone()
                .tex_image_2d(
                    &mut texels.texture(RGBA32F),
                    2,
                    height as i32,
                    format,
                    ty,
                    &data,
                )
                .unwrap();
            state
                .get_tex_image(&texels.texture(RGBA32F), format, ty, &mut back)
                .unwrap();
            back
        };
        let (row, square) = (through_texture(1), through_texture(2));
        state.pixel_transfer_i(RED_SCALE, 0).unwrap();
        state
            .color_table(COLOR_TABLE, RGBA, 2, format, ty, &data)
            .unwrap();
        state
            .convolution_filter_1d(CONVOLUTION_1D, RGBA, 2, format, ty, &data)
            .unwrap();
        state
            .convolution_filter_2d(CONVOLUTION_2D, RGBA, 2, 2, format, ty, &data)
            .unwrap();
        state
            .separable_filter_2d(SEPARABLE_2D, RGBA, 2, 2, format, ty, &data, &data)
            .unwrap();
        let [mut a, mut b, mut c, mut d, mut e] = [(); 5].map(|()| vec![EE; 200]);
        state
            .get_color_table(COLOR_TABLE, format, ty, &mut a)
            .unwrap();
        state
            .get_convolution_filter(CONVOLUTION_1D, format, ty, &mut b)
            .unwrap();
        state
            .get_convolution_filter(CONVOLUTION_2D, format, ty, &mut c)
            .unwrap();
        state
            .get_separable_filter(SEPARABLE_2D, format, ty, &mut d, &mut e)
            .unwrap();
        assert_eq!(
            [&b, &c, &d, &e],
            [&row, &square, &row, &row],
            "{format:#X} {ty:#X}"
        );
        // Small floats can be large whatever their bytes.
        assert!(
            a == row || ty == UNSIGNED_INT_10F_11F_11F_REV,
            "{format:#X} {ty:#X}"
        );
    }
}

#[test]
fn luminance_and_intensity_are_red_and_absent_channels_read_as_defaults() {
    for (format, expected, sizes) in [
        (ALPHA8, [0.0, 0.0, 0.0, 0.75], [0, 0, 0, 32, 0, 0]),
        (LUMINANCE, [0.125, 0.0, 0.0, 1.0], [0, 0, 0, 0, 32, 0]),
        (
            LUMINANCE12_ALPHA4,
            [0.125, 0.0, 0.0, 0.75],
            [0, 0, 0, 32, 32, 0],
        ),
        (INTENSITY16, [0.125, 0.0, 0.0, 1.0], [0, 0, 0, 0, 0, 32]),
        (R3_G3_B2, [0.125, 0.25, 0.5, 1.0], [32, 32, 32, 0, 0, 0]),
    ] {
        let mut state = imaging(&[]);
        state
            .color_table(
                COLOR_TABLE,
                format,
                1,
                RGBA,
                FLOAT,
                &bytes(&[0.125_f32, 0.25, 0.5, 0.75]),
            )
            .unwrap();
        assert_eq!(table(&state, 1), [expected]);
        assert_eq!(
            from_table(
                &state,
                COLOR_TABLE,
                std::array::from_fn(|i| COLOR_TABLE_RED_SIZE + i as u32)
            ),
            sizes
        );
    }
}

fn from_table<const N: usize>(state: &PixelState, target: u32, names: [u32; N]) -> [u32; N] {
    names.map(|pname| {
        let mut value = [-1];
        state
            .get_color_table_parameter_iv(target, pname, &mut value)
            .unwrap();
        value[0] as u32
    })
}

#[test]
fn a_table_is_scaled_biased_and_clamped_as_it_is_loaded() {
    let mut state = imaging(&[]);
    state
        .color_table(COLOR_TABLE, RGBA, 4, RED, UB, &[0; 4])
        .unwrap();
    state
        .color_table_parameter_iv(COLOR_TABLE, COLOR_TABLE_SCALE, &[4, 1, 1, 0])
        .unwrap();
    state
        .color_table_parameter_fv(COLOR_TABLE, COLOR_TABLE_BIAS, &[0.0, -1.0, 0.5, 0.25])
        .unwrap();
    state
        .color_sub_table(COLOR_TABLE, 1, 2, RED, FLOAT, &bytes(&[0.125_f32, 0.5]))
        .unwrap();
    let black = [0.0, 0.0, 0.0, 1.0];
    assert_eq!(
        table(&state, 4),
        [black, [0.5, 0.0, 0.5, 0.25], [1.0, 0.0, 0.5, 0.25], black]
    );
    let mut scale = [0.0; 4];
    state
        .get_color_table_parameter_fv(COLOR_TABLE, COLOR_TABLE_SCALE, &mut scale)
        .unwrap();
    assert_eq!(scale, [4.0, 1.0, 1.0, 0.0]);
}

#[test]
fn a_filter_is_scaled_and_biased_but_never_clamped() {
    let (mut state, mut back) = (imaging(&[]), [[0_f32; 2]; 2]);
    state
        .convolution_parameter_iv(SEPARABLE_2D, CONVOLUTION_FILTER_SCALE, &[4, 1, 1, 1])
        .unwrap();
    state
        .convolution_parameter_fv(SEPARABLE_2D, CONVOLUTION_FILTER_BIAS, &[-1.0; 4])
        .unwrap();
    state
        .separable_filter_2d(SEPARABLE_2D, RGB8, 2, 1, RED, UB, &[0, 255], &[255])
        .unwrap();
    let [row, column] = back
        .each_mut()
        .map(|floats| bytemuck::cast_slice_mut(floats));
    state
        .get_separable_filter(SEPARABLE_2D, RED, FLOAT, row, column)
        .unwrap();
    assert_eq!(back, [[-1.0, 3.0], [3.0, 0.0]]);

    state
        .convolution_parameter_iv(
            SEPARABLE_2D,
            CONVOLUTION_BORDER_COLOR,
            &[i32::MAX, 1 << 30, 0, 0],
        )
        .unwrap();
    for (pname, expected) in [
        (CONVOLUTION_WIDTH, 2.0),
        (CONVOLUTION_HEIGHT, 1.0),
        (CONVOLUTION_FORMAT, RGB8 as f32),
        (CONVOLUTION_BORDER_MODE, REDUCE as f32),
        (CONVOLUTION_FILTER_BIAS, -1.0),
        (CONVOLUTION_BORDER_COLOR, 1.0),
    ] {
        let mut values = [0.0; 4];
        state
            .get_convolution_parameter_fv(SEPARABLE_2D, pname, &mut values)
            .unwrap();
        assert_eq!(values[0], expected);
    }
}

#[test]
fn copies_from_the_frame_pass_no_transfer_stage() {
    let (mut state, mut pixels) = (
        imaging(&[(RED_SCALE, 0.0)]),
        Pixels::new(RED, UB, (2, 2), &[1_u8, 2, 3, 4]),
    );
    let (frame, mut back) = (pixels.frame(), [EE; 10]);
    state
        .copy_color_table(&frame, COLOR_TABLE, RGB, -1, 1, 4)
        .unwrap();
    state
        .copy_color_sub_table(&frame, COLOR_TABLE, 3, 1, 0, 1)
        .unwrap();
    state
        .copy_convolution_filter_1d(&frame, CONVOLUTION_1D, RGB, 0, 1, 2)
        .unwrap();
    state
        .copy_convolution_filter_2d(&frame, CONVOLUTION_2D, RGB, 0, 0, 2, 2)
        .unwrap();
    state
        .get_color_table(COLOR_TABLE, LUMINANCE, UB, &mut back)
        .unwrap();
    state
        .get_convolution_filter(CONVOLUTION_1D, RED, UB, &mut back[4..])
        .unwrap();
    state
        .get_convolution_filter(CONVOLUTION_2D, RED, UB, &mut back[6..])
        .unwrap();
    assert_eq!(back, [0, 3, 4, 2, 3, 4, 1, 2, 3, 4]);
}

#[test]
fn a_proxy_records_whether_a_table_would_fit() {
    let names = [COLOR_TABLE_WIDTH, COLOR_TABLE_FORMAT, COLOR_TABLE_RED_SIZE];
    for proxy in PROXY_COLOR_TABLE..=PROXY_POST_COLOR_MATRIX_COLOR_TABLE {
        let mut state = imaging(&[]);
        state.color_table(proxy, RGB8, 256, RGB, UB, &[]).unwrap();
        assert_eq!(from_table(&state, proxy, names), [256, RGB8, 32]);
        assert_eq!(from_table(&state, proxy - 3, names), [0, RGBA, 0]);
        state
            .color_table(proxy, RGB8, 1 << 30, RGB, UB, &[])
            .unwrap();
        assert_eq!(from_table(&state, proxy, names), [0; 3]);
    }
}

#[test]
fn a_captured_table_or_filter_keeps_its_storage_modes_and_takes_the_later_scale() {
    let mut state = imaging(&[]);
    state.pixel_store_i(UNPACK_SKIP_PIXELS, 1).unwrap();
    let row = state.capture([2], RED, UB, &[9, 1, 2]).unwrap();
    let column = state.capture([1], RED, UB, &[9, 3]).unwrap();
    state.pixel_store_i(UNPACK_SKIP_PIXELS, 50).unwrap();
    state
        .color_table_parameter_iv(COLOR_TABLE, COLOR_TABLE_SCALE, &[10; 4])
        .unwrap();
    state
        .replay(&row, |state, data| {
            state.color_table(COLOR_TABLE, RGB, 2, RED, UB, data)
        })
        .unwrap();
    state
        .replay(&row, |state, row| {
            state.separable_filter_2d(SEPARABLE_2D, RGB, 2, 1, RED, UB, row, column.as_bytes())
        })
        .unwrap();
    let [mut entries, mut row, mut column] = [[EE; 2]; 3];
    state
        .get_color_table(COLOR_TABLE, RED, UB, &mut entries)
        .unwrap();
    state
        .get_separable_filter(SEPARABLE_2D, RED, UB, &mut row, &mut column)
        .unwrap();
    assert_eq!([entries, row, column], [[10, 20], [1, 2], [3, EE]]);
}
