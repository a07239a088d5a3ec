//! Moves bytes between the windows of a stream and the lanes that a kernel computes in.

use super::each;
use super::instructions::{BLOCK, ZERO, crosses_blocks, repeat, shuffle};
use super::stream::Frame;
use core::hint::black_box;
use fearless_simd::prelude::*;

/// For each byte of a block, the index of the byte that it takes, or [`ZERO`].
pub(super) type Table = [u8; BLOCK];

/// A table that gives only zeros.
pub(super) const EMPTY: Table = [ZERO; BLOCK];

/// A table that moves nothing.
pub(super) const IDENTITY: Table = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Each byte's block number.
static BLOCK_NUMBERS: [u8; 64] = {
    let mut numbers = [0; 64];
    each!(i in 0..64 => { numbers[i] = (i / BLOCK) as u8 });
    numbers
};

/// For each count from 1 to 16, the indices that put the first so many bytes of every block together.
static COMPACTIONS: [[u8; 64]; BLOCK] = {
    let mut tables = [[0; 64]; BLOCK];
    each!(used in 1..BLOCK + 1 => {
        each!(i in 0..4 * used => { tables[used - 1][i] = (i / used * BLOCK + i % used) as u8 });
    });
    tables
};

/// `table` in every block, pointing at the block's own source bytes.
#[cfg_attr(not(unoptimized), inline(always))]
fn at_sources<S: Simd>(simd: S, frame: Frame, table: &Table) -> S::u8s {
    if frame.shares_window::<S>() {
        spread(simd, table, frame.source_block())
    } else {
        repeat(simd, table)
    }
}

/// `table` in every block, pointing at bytes that lie `distance` further on for each.
#[cfg_attr(not(unoptimized), inline(always))]
fn spread<S: Simd>(simd: S, table: &Table, distance: usize) -> S::u8s {
    let indices: S::u8s = repeat(simd, table);
    let numbers: S::u16s = S::u8s::from_slice(simd, &BLOCK_NUMBERS[..S::u8s::LEN]).bitcast();
    indices + (numbers * distance as u16).to_bytes()
}

/// From the blocks' own places to those that the stream stores them from.
#[cfg_attr(not(unoptimized), inline(always))]
fn compact<S: Simd>(simd: S, frame: Frame, blocks: S::u8s) -> S::u8s {
    if const { !crosses_blocks::<S>() } {
        return blocks;
    }
    let indices = &COMPACTIONS[(frame.target_block() - 1) % BLOCK];
    blocks.swizzle_dyn(S::u8s::from_slice(simd, &indices[..S::u8s::LEN]))
}

/// A [`Table`], made ready for one SIMD level.
#[derive(Clone, Copy)]
pub(super) struct Route<S: Simd>(S::u8s);

impl<S: Simd> Route<S> {
    /// From the source's bytes to lanes.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn gather(simd: S, frame: Frame, table: &Table) -> Self {
        Self(at_sources(simd, frame, table))
    }

    /// From lanes to the target's bytes.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn scatter(simd: S, frame: Frame, table: &Table) -> Self {
        let distance = if crosses_blocks::<S>() { BLOCK } else { 0 };
        Self(compact(simd, frame, spread(simd, table, distance)))
    }

    /// From the source's bytes to the target's.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn through(simd: S, frame: Frame, table: &Table) -> Self {
        Self(compact(simd, frame, at_sources(simd, frame, table)))
    }

    /// Bytes that the table does not name may hold anything.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn apply<V: Bytes<Bytes = S::u8s>>(self, bytes: impl Bytes<Bytes = S::u8s>) -> V {
        shuffle(self.0.token(), bytes.to_bytes(), self.0).bitcast()
    }
}

/// A [`Route`] from the source's bytes to lanes, whose unnamed bytes can be zero.
#[derive(Clone, Copy)]
pub(super) struct Gather<S: Simd> {
    route: Route<S>,
    /// `None` if the route gives zeros by itself, or need not.
    named: Option<S::mask8s>,
}

impl<S: Simd> Gather<S> {
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn new(simd: S, frame: Frame, table: &Table, needs_zeros: bool) -> Self {
        let route = Route::gather(simd, frame, table);
        // Were the mask's origin visible, LLVM would spend an instruction on each use of it.
        let named = if needs_zeros && crosses_blocks::<S>() {
            Some(black_box(route.0.simd_lt(ZERO)))
        } else {
            None
        };
        Self { route, named }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn apply<V: Bytes<Bytes = S::u8s>>(self, bytes: S::u8s) -> V {
        let picked: S::u8s = self.route.apply(bytes);
        match self.named {
            Some(named) => named
                .select(picked, S::u8s::splat(picked.token(), 0))
                .bitcast(),
            None => picked.bitcast(),
        }
    }
}

/// A [`Route`] whose result is added to bytes that hold zeros where it names any.
#[derive(Clone, Copy)]
pub(super) struct Layer<S: Simd> {
    route: Route<S>,
    named: S::u8s,
}

impl<S: Simd> Layer<S> {
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn scatter(simd: S, frame: Frame, table: &Table) -> Self {
        let named =
            S::u8s::splat(simd, 0xFF).swizzle_dyn_within_blocks(repeat::<S, S::u8s>(simd, table));
        Self {
            route: Route::scatter(simd, frame, table),
            named: compact(simd, frame, named),
        }
    }

    /// The layer that first picks bytes by `indices`, where a shuffle [crosses blocks](crosses_blocks).
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn after(self, indices: S::u8s) -> Self {
        Self {
            route: Route(self.route.apply(indices)),
            ..self
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn over(self, below: S::u8s, lanes: impl Bytes<Bytes = S::u8s>) -> S::u8s {
        let picked: S::u8s = self.route.apply(lanes);
        if const { crosses_blocks::<S>() } {
            picked & self.named | below
        } else {
            picked | below
        }
    }
}

/// One block's target bytes, as they lie in a vector that is about to be stored.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn target_pattern<S: Simd>(simd: S, frame: Frame, bytes: &[u8; BLOCK]) -> S::u8s {
    compact(simd, frame, repeat(simd, bytes))
}
