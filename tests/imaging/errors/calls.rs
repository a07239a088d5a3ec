//! The calls of the subset, under one signature.

use crate::scene::*;
use pixel_layout::Error;
use pixel_layout::gl::*;

/// The arguments that the calls have in common.
#[derive(Clone, Copy)]
pub struct Arguments {
    /// Added to the call's right target.
    pub off: u32,
    pub internal: u32,
    pub width: i32,
    pub format: u32,
    pub ty: u32,
    pub len: usize,
}

pub const GOOD: Arguments = Arguments {
    off: 0,
    internal: RGB,
    width: 2,
    format: RGBA,
    ty: UB,
    len: 16,
};

pub type Call = fn(&mut PixelState, Arguments, &mut [u8]) -> Result<(), Error>;

pub fn source() -> Pixels {
    Pixels::blank(RGB, UB, (2, 2))
}

pub const TABLE: Call = |s, a, data| {
    s.color_table(
        COLOR_TABLE + a.off,
        a.internal,
        a.width,
        a.format,
        a.ty,
        data,
    )
};
pub const COPY_TABLE: Call = |s, a, _| {
    s.copy_color_table(
        &source().frame(),
        COLOR_TABLE + a.off,
        a.internal,
        0,
        0,
        a.width,
    )
};
pub const SUB_TABLE: Call =
    |s, a, data| s.color_sub_table(COLOR_TABLE + a.off, 0, a.width, a.format, a.ty, data);
pub const COPY_SUB_TABLE: Call =
    |s, a, _| s.copy_color_sub_table(&source().frame(), COLOR_TABLE + a.off, 0, 0, 0, a.width);
pub const DEFINE_HISTOGRAM: Call =
    |s, a, _| s.histogram(HISTOGRAM + a.off, a.width, a.internal, true);
pub const DEFINE_MINMAX: Call = |s, a, _| s.minmax(MINMAX + a.off, a.internal, true);
pub const FILTERS: [Call; 3] = [
    |s, a, data| {
        s.convolution_filter_1d(
            CONVOLUTION_1D + a.off,
            a.internal,
            a.width,
            a.format,
            a.ty,
            data,
        )
    },
    |s, a, data| {
        s.convolution_filter_2d(
            CONVOLUTION_2D + a.off,
            a.internal,
            2,
            a.width,
            a.format,
            a.ty,
            data,
        )
    },
    |s, a, data| {
        s.separable_filter_2d(
            SEPARABLE_2D + a.off,
            a.internal,
            1,
            a.width,
            a.format,
            a.ty,
            &[1; 16],
            data,
        )
    },
];
pub const COPY_FILTERS: [Call; 2] = [
    |s, a, _| {
        s.copy_convolution_filter_1d(
            &source().frame(),
            CONVOLUTION_1D + a.off,
            a.internal,
            0,
            0,
            a.width,
        )
    },
    |s, a, _| {
        s.copy_convolution_filter_2d(
            &source().frame(),
            CONVOLUTION_2D + a.off,
            a.internal,
            0,
            0,
            a.width,
            2,
        )
    },
];
pub const GETS: [Call; 5] = [
    |s, a, data| s.get_color_table(COLOR_TABLE + a.off, a.format, a.ty, data),
    |s, a, data| s.get_convolution_filter(CONVOLUTION_2D + a.off, a.format, a.ty, data),
    |s, a, data| {
        let (row, column) = data.split_at_mut(4);
        s.get_separable_filter(SEPARABLE_2D + a.off, a.format, a.ty, row, column)
    },
    |s, a, data| s.get_histogram(HISTOGRAM + a.off, true, a.format, a.ty, data),
    |s, a, data| s.get_minmax(MINMAX + a.off, true, a.format, a.ty, data),
];
/// Here `internal` is added to the right parameter name.
pub const PARAMETERS: [Call; 7] = [
    |s, a, _| {
        s.color_table_parameter_fv(
            COLOR_TABLE + a.off,
            COLOR_TABLE_SCALE + a.internal - RGB,
            &[2.0; 4],
        )
    },
    |s, a, _| {
        s.convolution_parameter_fv(
            CONVOLUTION_2D + a.off,
            CONVOLUTION_FILTER_BIAS + a.internal - RGB,
            &[2.0; 4],
        )
    },
    |s, a, _| {
        s.convolution_parameter_i(
            CONVOLUTION_2D + a.off,
            CONVOLUTION_BORDER_MODE + a.internal - RGB,
            CONSTANT_BORDER as i32,
        )
    },
    |s, a, _| {
        s.get_color_table_parameter_iv(
            COLOR_TABLE + a.off,
            COLOR_TABLE_WIDTH + a.internal - RGB,
            &mut [0],
        )
    },
    |s, a, _| {
        s.get_convolution_parameter_iv(
            CONVOLUTION_2D + a.off,
            CONVOLUTION_WIDTH + a.internal - RGB,
            &mut [0],
        )
    },
    |s, a, _| {
        s.get_histogram_parameter_fv(
            HISTOGRAM + a.off,
            HISTOGRAM_WIDTH + a.internal - RGB,
            &mut [0.0],
        )
    },
    |s, a, _| s.get_minmax_parameter_iv(MINMAX + a.off, MINMAX_SINK + a.internal - RGB, &mut [0]),
];
pub const RESETS: [Call; 2] = [
    |s, a, _| s.reset_histogram(HISTOGRAM + a.off),
    |s, a, _| s.reset_minmax(MINMAX + a.off),
];

pub fn loads() -> Vec<Call> {
    [&[TABLE, SUB_TABLE][..], &FILTERS].concat()
}

pub fn with_a_target() -> Vec<Call> {
    [
        &loads()[..],
        &[COPY_TABLE, COPY_SUB_TABLE, DEFINE_HISTOGRAM, DEFINE_MINMAX],
        &COPY_FILTERS,
        &GETS,
        &PARAMETERS,
        &RESETS,
    ]
    .concat()
}
