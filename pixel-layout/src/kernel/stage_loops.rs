//! The large loops that only a stage needs. They are reached through the stages, so that a program that only
//! plans with `Stages::NONE` links none of them. A plan that lacks one takes a slower way to the same result.

use super::fused::{Alpha, IndexToBytes, LinearBytes, Shuffle};
use super::window::turn;
use super::{Kernel, Level, step};
use crate::scalar::turn::Move;
use crate::scalar::{Run, Step};

#[derive(Debug)]
pub(crate) struct StageLoops {
    pub(crate) premultiply: Kernel<Alpha>,
    pub(crate) unpremultiply: Kernel<Alpha>,
    pub(crate) lay_over: Kernel<Alpha>,
    pub(crate) linear_bytes: Kernel<LinearBytes>,
    pub(crate) index_to_bytes: Kernel<IndexToBytes>,
    pub(crate) find_entry: Kernel<(Step, u8)>,
    pub(crate) turn: fn(Level, Move, u32, &mut Run<'_>) -> bool,
    pub(crate) turn_shuffling: fn(Level, Move, &Shuffle, &mut Run<'_>),
}

impl StageLoops {
    pub(crate) const ALL: &Self = &Self {
        premultiply: Alpha::MULTIPLY,
        unpremultiply: Alpha::DIVIDE,
        lay_over: Alpha::LAY_OVER,
        linear_bytes: LinearBytes::run,
        index_to_bytes: IndexToBytes::KERNEL,
        find_entry: step::FIND_ENTRY,
        turn: turn::move_quickly,
        turn_shuffling: turn::move_shuffling,
    };
}
