//! What a call asks of the state, the memory and the frame.

use super::*;
use pixel_layout::Profile;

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
