//! A list of passes, and the working memory that they need.

use super::level::{has_float_loops, has_loops};
use super::{Area, GROUP, Level, OVERRUN, Pass, Slot};
use crate::scalar::Side;
use core::fmt;

/// A microcontroller runs none, and has little stack for plans.
const MOST_PASSES: usize = if cfg!(target_os = "none") && !super::HAS_VECTORS {
    0
} else {
    32
};

/// The working memory. With the source and the target of a block it stays in the first-level cache.
pub(super) const SCRATCH: usize = 16 << 10;

/// What the driver needs to know of the source or the target.
#[derive(Clone, Copy)]
pub(crate) struct End {
    /// Those of a pixel, in each plane.
    pub(crate) bits: u8,
    pub(crate) planes: u8,
    /// Whether a pass reaches up to [`OVERRUN`] bytes past its pixels.
    pub(crate) overruns: bool,
}

impl End {
    /// The bytes that a row's first `pixels` pixels fill, with those that they share.
    #[inline]
    pub(super) fn len(self, side: &Side, pixels: usize) -> usize {
        (pixels as u64 * u64::from(self.bits) + u64::from(side.first_bit)).div_ceil(8) as usize
    }

    /// The distance to a pixel that begins as far into its byte as the first one does.
    #[inline]
    pub(super) fn offset(self, pixels: usize) -> usize {
        (pixels as u64 * u64::from(self.bits) / 8) as usize
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Program {
    passes: [Option<Pass>; MOST_PASSES],
    pub(super) count: u8,
    pub(crate) ends: [End; 2],
    /// The areas of working memory, and their bytes for each pixel of a block.
    pub(super) areas: u8,
    pub(super) depth: u8,
    /// Whether a pass reads the target before it writes it.
    pub(crate) keeps_target: bool,
    /// Whether no pass could spoil source pixels that lie in the target.
    pub(crate) works_in_place: bool,
    works_on_floats: bool,
}

impl Program {
    pub(crate) const EMPTY: Self = Self {
        passes: [None; MOST_PASSES],
        count: 0,
        ends: [End {
            bits: 8,
            planes: 1,
            overruns: false,
        }; 2],
        areas: 0,
        depth: 0,
        keeps_target: false,
        works_in_place: true,
        works_on_floats: false,
    };

    #[inline]
    pub(crate) const fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub(crate) fn runs_at(&self, level: Level) -> bool {
        !self.is_empty()
            && if self.works_on_floats {
                has_float_loops(level)
            } else {
                has_loops(level)
            }
    }

    pub(crate) const fn clear(&mut self) {
        self.count = 0;
    }

    /// Appends a pass, if there is room.
    #[inline]
    pub(crate) const fn push(&mut self, pass: Pass) -> bool {
        if self.count as usize == MOST_PASSES {
            return false;
        }
        self.works_on_floats |= pass.work.works_on_floats();
        self.passes[self.count as usize] = Some(pass);
        self.count += 1;
        true
    }

    /// A new area of working memory with `depth` bytes for each pixel, if there is room for a group.
    pub(crate) const fn reserve(&mut self, depth: usize) -> Option<Slot> {
        let total = self.depth as usize + depth;
        if total * GROUP + (self.areas as usize + 1) * OVERRUN > SCRATCH {
            return None;
        }
        let slot = Slot {
            area: Area::Scratch(self.areas),
            depth: self.depth,
        };
        (self.areas, self.depth) = (self.areas + 1, total as u8);
        Some(slot)
    }

    pub(crate) fn passes(&self) -> impl Iterator<Item = &Pass> {
        self.passes[..self.count.into()].iter().flatten()
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.passes().map(|pass| pass.work))
            .finish()
    }
}
