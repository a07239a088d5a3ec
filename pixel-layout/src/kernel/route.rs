//! Moves bytes between the windows of a stream and the lanes that a kernel computes in.

use super::each;
use super::instructions::{BLOCK, ZERO, crosses_blocks, repeat, shuffle};
use super::stream::Frame;
use fearless_simd::prelude::*;

/// For each byte of a block, the index of the byte that it takes, or [`ZERO`].
pub(super) type Table = [u8; BLOCK];

/// A table that gives only zeros.
pub(super) const EMPTY: Table = [ZERO; BLOCK];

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

/// `table` in every block, pointing at windows that lie `distance` bytes apart.
#[inline(always)]
fn spread<S: Simd>(simd: S, table: &Table, distance: usize) -> S::u8s {
    let indices: S::u8s = repeat(simd, table);
    if const { !crosses_blocks::<S>() } {
        return indices;
    }
    let numbers: S::u16s = S::u8s::from_slice(simd, &BLOCK_NUMBERS[..S::u8s::LEN]).bitcast();
    indices + (numbers * distance as u16).to_bytes()
}

/// From the blocks' own places to those that the stream stores them from.
#[inline(always)]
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
    #[inline(always)]
    pub(super) fn gather(simd: S, frame: Frame, table: &Table) -> Self {
        Self(spread(simd, table, frame.source_block()))
    }

    /// From lanes to the target's bytes.
    #[inline(always)]
    pub(super) fn scatter(simd: S, frame: Frame, table: &Table) -> Self {
        Self(compact(simd, frame, spread(simd, table, BLOCK)))
    }

    /// From the source's bytes to the target's.
    #[inline(always)]
    pub(super) fn through(simd: S, frame: Frame, table: &Table) -> Self {
        Self(compact(
            simd,
            frame,
            spread(simd, table, frame.source_block()),
        ))
    }

    #[inline(always)]
    pub(super) fn apply<V: Bytes<Bytes = S::u8s>>(self, bytes: impl Bytes<Bytes = S::u8s>) -> V {
        shuffle(self.0.token(), bytes.to_bytes(), self.0).bitcast()
    }
}

/// One block's target bytes, as they lie in a vector that is about to be stored.
#[inline(always)]
pub(super) fn target_pattern<S: Simd>(simd: S, frame: Frame, bytes: &[u8; BLOCK]) -> S::u8s {
    compact(simd, frame, repeat(simd, bytes))
}
