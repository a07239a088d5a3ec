//! Every error of the subset. Each leaves the state and the data as they were.

mod arguments;
mod calls;
mod pipeline;
mod state;

use crate::imaging;
use crate::scene::*;
use calls::*;
use pixel_layout::gl::*;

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
