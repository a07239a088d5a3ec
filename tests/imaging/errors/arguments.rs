//! Tokens, pairs and sizes that no state accepts.

use super::*;
use pixel_layout::imaging::{ColorTable, Filter};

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
    let others: [Call; 7] = [
        |s, _, _| s.get_histogram_parameter_iv(PROXY_HISTOGRAM, HISTOGRAM_SINK, &mut [0]),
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
