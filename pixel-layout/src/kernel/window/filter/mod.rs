//! Resizing's loops, which give the bits of [`scalar::filter`](crate::scalar::filter).

mod along;
mod down;
mod pick;

pub(crate) use along::{ROWS, along, scratch_len};
pub(crate) use down::down;
pub(crate) use pick::Picks;

use crate::kernel::Level;
use crate::kernel::level::has_float_loops;

/// The level, if it has the loops on floats or those on integers will do.
fn level_for(level: Option<Level>, is_in_integers: bool) -> Option<Level> {
    level.filter(|&level| is_in_integers || has_float_loops(level))
}
