//! Every error of the subset. Each leaves the state and the data as they were.

use crate::imaging;
use crate::scene::*;
use pixel_layout::gl::*;
use pixel_layout::imaging::{Border, Channels, ColorTable, Filter, Histogram, Pipeline};
use pixel_layout::{Error, PixelStore, Profile, RawImageRef};

type Outcome = Result<(), Error>;

/// The arguments that the calls have in common.
#[derive(Clone, Copy)]
struct Arguments {
    /// Added to the call's right target.
    off: u32,
    internal: u32,
    width: i32,
    format: u32,
    ty: u32,
    len: usize,
}

const GOOD: Arguments = Arguments {
    off: 0,
    internal: RGB,
    width: 2,
    format: RGBA,
    ty: UB,
    len: 16,
};

type Call = fn(&mut PixelState, Arguments, &mut [u8]) -> Outcome;

fn source() -> Pixels {
    Pixels::blank(RGB, UB, (2, 2))
}

const TABLE: Call = |s, a, data| {
    s.color_table(
        COLOR_TABLE + a.off,
        a.internal,
        a.width,
        a.format,
        a.ty,
        data,
    )
};
const COPY_TABLE: Call = |s, a, _| {
    s.copy_color_table(
        &source().frame(),
        COLOR_TABLE + a.off,
        a.internal,
        0,
        0,
        a.width,
    )
};
const SUB_TABLE: Call =
    |s, a, data| s.color_sub_table(COLOR_TABLE + a.off, 0, a.width, a.format, a.ty, data);
const COPY_SUB_TABLE: Call =
    |s, a, _| s.copy_color_sub_table(&source().frame(), COLOR_TABLE + a.off, 0, 0, 0, a.width);
const DEFINE_HISTOGRAM: Call = |s, a, _| s.histogram(HISTOGRAM + a.off, a.width, a.internal, true);
const DEFINE_MINMAX: Call = |s, a, _| s.minmax(MINMAX + a.off, a.internal, true);
const FILTERS: [Call; 3] = [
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
const COPY_FILTERS: [Call; 2] = [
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
const GETS: [Call; 5] = [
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
const PARAMETERS: [Call; 7] = [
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
const RESETS: [Call; 2] = [
    |s, a, _| s.reset_histogram(HISTOGRAM + a.off),
    |s, a, _| s.reset_minmax(MINMAX + a.off),
];

fn loads() -> Vec<Call> {
    [&[TABLE, SUB_TABLE][..], &FILTERS].concat()
}

fn with_a_target() -> Vec<Call> {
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

/// Every stage has something to lose.
fn loaded() -> PixelState {
    let mut state = imaging(&[]);
    for call in [TABLE, DEFINE_HISTOGRAM].into_iter().chain(FILTERS) {
        call(&mut state, GOOD, &mut [7; 16]).unwrap();
    }
    for cap in [MINMAX, HISTOGRAM] {
        state.enable(cap).unwrap();
        source().read::<u8>(&mut state, RGB, UB);
    }
    state
}

#[track_caller]
fn refused_in(mut state: PixelState, expected: u32, calls: &[Call], arguments: Arguments) {
    let before = (state.clone(), [0x5A; 16]);
    for (i, call) in calls.iter().enumerate() {
        let mut data = before.1;
        assert_eq!(
            code(call(&mut state, arguments, &mut data[..arguments.len])),
            expected,
            "call {i}"
        );
        assert_eq!((&state, data), (&before.0, before.1), "call {i}");
    }
}

#[track_caller]
fn refused(expected: u32, calls: &[Call], arguments: Arguments) {
    refused_in(loaded(), expected, calls, arguments);
}

#[test]
fn the_good_arguments_are_accepted() {
    for (i, call) in with_a_target().into_iter().enumerate() {
        assert_eq!(call(&mut loaded(), GOOD, &mut [0; 16]), Ok(()), "call {i}");
    }
}

#[test]
fn without_the_subset_calls_are_invalid_operations_and_tokens_invalid_enums() {
    let matrices: [Call; 4] = [
        |s, _, _| s.load_identity(),
        |s, _, _| s.scale_f(2.0, 2.0, 2.0),
        |s, _, _| s.push_matrix(),
        |s, _, _| s.pop_matrix(),
    ];
    let tokens: [Call; 4] = [
        |s, _, _| s.enable(HISTOGRAM),
        |s, _, _| s.is_enabled(COLOR_TABLE).map(drop),
        |s, _, _| s.matrix_mode(COLOR),
        |s, _, _| s.get_float_v(COLOR_MATRIX, &mut [0.0; 16]),
    ];
    let mut inside_begin = loaded();
    inside_begin.begin(POINTS).unwrap();
    for (state, token_error) in [
        (PixelState::new(), INVALID_ENUM),
        (loaded().with_profile(Profile::Core), INVALID_ENUM),
        (inside_begin, INVALID_OPERATION),
    ] {
        refused_in(
            state.clone(),
            INVALID_OPERATION,
            &[&with_a_target()[..], &matrices].concat(),
            GOOD,
        );
        refused_in(state, token_error, &tokens, GOOD);
    }
    refused_in(
        PixelState::new(),
        INVALID_ENUM,
        &[|s, _, _| s.pixel_transfer_f(POST_CONVOLUTION_RED_SCALE, 2.0)],
        GOOD,
    );
}

#[test]
fn other_targets_names_and_modes_are_invalid_enums() {
    refused(
        INVALID_ENUM,
        &with_a_target(),
        Arguments { off: 0x100, ..GOOD },
    );
    refused(
        INVALID_ENUM,
        &PARAMETERS,
        Arguments {
            internal: RGB + 0x100,
            ..GOOD
        },
    );
    // The next filter, and the proxies.
    refused(
        INVALID_ENUM,
        &[&FILTERS[..], &COPY_FILTERS, &GETS[1..4], &RESETS[..1]].concat(),
        Arguments { off: 1, ..GOOD },
    );
    refused(
        INVALID_ENUM,
        &[
            COPY_TABLE,
            SUB_TABLE,
            COPY_SUB_TABLE,
            GETS[0],
            PARAMETERS[0],
        ],
        Arguments { off: 3, ..GOOD },
    );
    let others: [Call; 6] = [
        |s, _, _| s.convolution_parameter_i(CONVOLUTION_2D, CONVOLUTION_BORDER_MODE, 0x8152),
        |s, _, _| s.convolution_parameter_f(CONVOLUTION_2D, CONVOLUTION_FILTER_SCALE, 1.0),
        |s, _, _| s.get_convolution_parameter_iv(CONVOLUTION_1D, CONVOLUTION_HEIGHT, &mut [0]),
        |s, _, _| {
            s.get_color_table_parameter_fv(PROXY_COLOR_TABLE, COLOR_TABLE_SCALE, &mut [0.0; 4])
        },
        |s, _, _| s.enable(COLOR_MATRIX),
        |s, _, _| s.matrix_mode(0x1700),
    ];
    refused(INVALID_ENUM, &others, GOOD);
}

#[test]
fn the_internal_format_must_be_one_of_the_six_kinds() {
    let statistics = [DEFINE_HISTOGRAM, DEFINE_MINMAX];
    for internal in [0, BGRA, RG8, RGBA8UI, DEPTH_COMPONENT16, COMPRESSED_RGB] {
        refused(
            INVALID_ENUM,
            &[
                &[TABLE, COPY_TABLE][..],
                &FILTERS,
                &COPY_FILTERS,
                &statistics,
            ]
            .concat(),
            Arguments { internal, ..GOOD },
        );
    }
    for internal in [1, 2, 3, 4, INTENSITY, INTENSITY8] {
        refused(INVALID_ENUM, &statistics, Arguments { internal, ..GOOD });
    }
}

#[test]
fn data_must_be_a_valid_pair_of_colour() {
    let calls = [&loads()[..], &GETS].concat();
    for format in [
        0,
        INTENSITY,
        COLOR_INDEX,
        STENCIL_INDEX,
        DEPTH_COMPONENT,
        DEPTH_STENCIL,
        RGBA_INTEGER,
    ] {
        refused(INVALID_ENUM, &calls, Arguments { format, ..GOOD });
    }
    for (expected, format, ty) in [
        (INVALID_ENUM, RGBA, 0),
        (INVALID_ENUM, RGBA, BITMAP),
        (INVALID_OPERATION, RGBA, UNSIGNED_BYTE_3_3_2),
        (INVALID_OPERATION, RGB, UNSIGNED_SHORT_4_4_4_4),
        (INVALID_OPERATION, LUMINANCE, UNSIGNED_INT_10_10_10_2),
    ] {
        refused(expected, &calls, Arguments { format, ty, ..GOOD });
    }
}

#[test]
fn sizes_past_their_limits_are_refused_before_any_data_is_read() {
    let (tables, filters) = (
        [TABLE, COPY_TABLE, DEFINE_HISTOGRAM],
        [&FILTERS[..], &COPY_FILTERS].concat(),
    );
    let sized = |width| Arguments { width, ..GOOD };
    for width in [-1, i32::MIN, i32::MAX] {
        refused(
            INVALID_VALUE,
            &[&tables[..], &filters, &[SUB_TABLE, COPY_SUB_TABLE]].concat(),
            sized(width),
        );
    }
    refused(
        INVALID_VALUE,
        &[&tables[..], &[SUB_TABLE, COPY_SUB_TABLE]].concat(),
        sized(3),
    );
    refused(INVALID_VALUE, &[TABLE], Arguments { off: 3, ..sized(3) });
    refused(INVALID_VALUE, &filters, sized(Filter::MAX_SIZE as i32 + 1));
    refused(
        TABLE_TOO_LARGE,
        &tables,
        sized(2 * ColorTable::MAX_LEN as i32),
    );
    refused(TABLE_TOO_LARGE, &tables, sized(1 << 30));
    let starts: [Call; 2] = [
        |s, _, data| s.color_sub_table(COLOR_TABLE, -1, 1, RGB, UB, data),
        |s, _, data| s.color_sub_table(COLOR_TABLE, 2, 1, RGB, UB, data),
    ];
    refused(INVALID_VALUE, &starts, GOOD);
    assert!(crate::largest_allocation::take() < 4096);
}

#[test]
fn short_or_mapped_buffers_are_invalid_operations() {
    refused(
        INVALID_OPERATION,
        &[&loads()[..], &GETS].concat(),
        Arguments { len: 7, ..GOOD },
    );
    refused(
        INVALID_OPERATION,
        &[
            |s, _, _| s.load_matrix_f(&[0.0; 15]),
            |s, _, _| s.color_table_parameter_iv(COLOR_TABLE, COLOR_TABLE_BIAS, &[1]),
        ],
        GOOD,
    );
    for (target, calls) in [
        (PIXEL_UNPACK_BUFFER, &loads()[..]),
        (PIXEL_PACK_BUFFER, &GETS),
    ] {
        let mut state = loaded();
        state.bind_buffer(target, 1).unwrap();
        state.set_buffer_mapped(1, true);
        refused_in(state, INVALID_OPERATION, calls, GOOD);
    }
}

#[test]
fn a_copy_needs_colour_that_can_be_read() {
    let calls: [Call; 3] = [
        |s, _, _| s.copy_color_table(&Framebuffer::new(), COLOR_TABLE, RGB, 0, 0, 1),
        |s, _, _| {
            s.copy_color_sub_table(&source().frame().with_samples(2), COLOR_TABLE, 0, 0, 0, 1)
        },
        |s, _, _| {
            s.copy_convolution_filter_1d(
                &Pixels::blank(RED_INTEGER, UB, 1).frame(),
                CONVOLUTION_1D,
                RGB,
                0,
                0,
                1,
            )
        },
    ];
    refused(INVALID_OPERATION, &calls, GOOD);
}

#[test]
fn the_matrix_stack_overflows_and_underflows() {
    refused(STACK_UNDERFLOW, &[|s, _, _| s.pop_matrix()], GOOD);
    let mut full = loaded();
    (1..get(&full, MAX_COLOR_MATRIX_STACK_DEPTH) as u32).for_each(|_| full.push_matrix().unwrap());
    refused_in(full, STACK_OVERFLOW, &[|s, _, _| s.push_matrix()], GOOD);
}

#[test]
fn a_refused_pixel_call_counts_nothing() {
    refused(
        INVALID_OPERATION,
        &[|s, _, data| s.read_pixels(&source().frame(), 0, 0, 2, 2, RGBA, FLOAT, data)],
        GOOD,
    );
    let mut state = loaded();
    state.pixel_store_i(UNPACK_ROW_LENGTH, 1).unwrap();
    let endless: Call = |s, _, _| {
        s.draw_pixels(
            &mut source().frame(),
            0,
            0,
            100_000,
            100_000,
            RED,
            UB,
            &vec![0; 200_000],
        )
    };
    refused_in(state, OUT_OF_MEMORY, &[endless], GOOD);
}

#[test]
fn typed_stages_have_the_same_limits() {
    assert_eq!(
        code(ColorTable::new(Channels::Rgb, &[[0.0; 4]; 3])),
        INVALID_VALUE
    );
    assert_eq!(
        code(Histogram::new(Channels::Rgb, 1 << 30)),
        TABLE_TOO_LARGE
    );
    assert_eq!(
        code(Filter::new(Channels::Rgb, (u32::MAX, u32::MAX), &[])),
        INVALID_VALUE
    );
    assert_eq!(
        code(Filter::new(Channels::Rgb, (2, 2), &[[0.0; 4]; 3])),
        INVALID_OPERATION
    );
    assert_eq!(
        code(Filter::separable(Channels::Rgb, &[], &[[0.0; 4]; 129])),
        INVALID_VALUE
    );

    let filter = Filter::new(Channels::Rgb, (2, 1), &[[1.0; 4]; 2]).unwrap();
    let mut pipeline = Pipeline::new()
        .with_convolution(filter, Border::Reduce)
        .with_histogram(Histogram::new(Channels::Rgb, 2).unwrap());
    let before = pipeline.clone();
    for (from, to, width) in [
        (RED, RED, 2),
        (DEPTH_COMPONENT, RED, 1),
        (COLOR_INDEX, RED, 1),
        (RED, RED_INTEGER, 1),
    ] {
        let source = RawImageRef::from_bytes(
            &[1, 2],
            Pixels::blank(from, UB, 2).view().layout(),
            2,
            &PixelStore::TIGHT,
        )
        .unwrap();
        let mut target = Pixels::blank(to, UB, width);
        assert_eq!(
            code(pipeline.convert_into(&source, &mut target.view())),
            INVALID_OPERATION
        );
        assert!(target.bytes.iter().all(|&byte| byte == EE) && pipeline == before);
    }
}
