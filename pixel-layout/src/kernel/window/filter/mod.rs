//! Resizing's loops, which give the bits of [`scalar::filter`](crate::scalar::filter).

mod along;
mod down;
mod pick;

pub(crate) use along::{ROWS, along, scratch_len};
pub(crate) use down::down;
pub(crate) use pick::Picks;

use crate::kernel::Level;
use crate::kernel::level::{has_all_loops, has_loops};

/// The level, if it has the loops on integers or on floats.
fn level_for(level: Option<Level>, is_in_integers: bool) -> Option<Level> {
    level.filter(|&level| {
        if is_in_integers {
            has_loops(level)
        } else {
            has_all_loops(level)
        }
    })
}
