//! Loads and stores the bytes that one vector works on.
//!
//! Windows overlap where the pixels do not fill a block; a store's surplus is overwritten by the next.

use super::instructions::{BLOCK, crosses_blocks};
use fearless_simd::{prelude::*, u8x16, u8x32, u8x64};

const WIDEST: usize = 64;

/// How a vector's blocks lie in memory.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Window {
    Whole,
    /// All the bytes lie in half a vector, which straddles a cache line half as often.
    Half,
    /// Each of two blocks has a load or store of its own, as bytes cannot move between them.
    Apart,
}

#[cfg_attr(not(unoptimized), inline(always))]
fn join<S: Simd>(low: u8x32<S>, high: u8x32<S>) -> S::u8s {
    S::u8s::from_slice(low.token(), low.combine(high).as_slice())
}

#[cfg_attr(not(unoptimized), inline(always))]
fn halves<S: Simd>(vector: S::u8s) -> (u8x32<S>, u8x32<S>) {
    u8x64::from_slice(vector.token(), vector.as_slice()).split()
}

impl Window {
    /// The shortest window to load blocks of so many bytes from. Two blocks share half a vector
    /// only where the target is whole, which saves a loop.
    pub(super) const fn reading<S: Simd>(block: usize, target_block: usize) -> Self {
        let may_halve = crosses_blocks::<S>() || (S::u8s::LEN > BLOCK && target_block == BLOCK);
        if may_halve && block <= BLOCK / 2 {
            Self::Half
        } else {
            Self::writing::<S>(block)
        }
    }

    /// The shortest window to store blocks of so many bytes to.
    pub(super) const fn writing<S: Simd>(block: usize) -> Self {
        match S::u8s::LEN / BLOCK {
            2 if block < BLOCK => Self::Apart,
            4 if block <= BLOCK / 2 => Self::Half,
            _ => Self::Whole,
        }
    }

    pub(super) const fn longest_block(self) -> usize {
        if matches!(self, Self::Half) {
            BLOCK / 2
        } else {
            BLOCK
        }
    }

    /// The bytes that it touches, if a block holds `block` of them.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn len<S: Simd>(self, block: usize) -> usize {
        match self {
            Self::Whole => S::u8s::LEN,
            Self::Half => S::u8s::LEN / 2,
            Self::Apart => block + BLOCK,
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn load<S: Simd>(self, simd: S, bytes: &[u8], block: usize) -> S::u8s {
        // A copy, unlike a slice that is made an array, leaves no test for a null pointer in the loop.
        let (mut copy, len) = ([0; WIDEST], S::u8s::LEN);
        match self {
            Self::Half if const { crosses_blocks::<S>() } => {
                copy[..len / 2].copy_from_slice(&bytes[..len / 2]);
                return join(u8x32::from_slice(simd, &copy[..32]), u8x32::splat(simd, 0));
            }
            Self::Half => {
                copy[..BLOCK].copy_from_slice(&bytes[..BLOCK]);
                return S::u8s::block_splat(u8x16::from_slice(simd, &copy[..BLOCK]));
            }
            Self::Apart if const { S::u8s::LEN == 2 * BLOCK } => {
                let [mut low, mut high] = [[0; BLOCK]; 2];
                low.copy_from_slice(&bytes[..BLOCK]);
                high.copy_from_slice(&bytes[block..][..BLOCK]);
                let both = u8x16::from_slice(simd, &low).combine(u8x16::from_slice(simd, &high));
                return S::u8s::from_slice(simd, both.as_slice());
            }
            _ => copy[..len].copy_from_slice(&bytes[..len]),
        }
        S::u8s::from_slice(simd, &copy[..len])
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn store<S: Simd>(self, simd: S, vector: S::u8s, bytes: &mut [u8], block: usize) {
        match self {
            Self::Half if const { crosses_blocks::<S>() } => {
                bytes[..32].copy_from_slice(halves::<S>(vector).0.as_slice())
            }
            Self::Apart if const { S::u8s::LEN == 2 * BLOCK } => {
                let (low, high) = u8x32::from_slice(simd, vector.as_slice()).split();
                bytes[..BLOCK].copy_from_slice(low.as_slice());
                bytes[block..][..BLOCK].copy_from_slice(high.as_slice());
            }
            _ => bytes[..S::u8s::LEN].copy_from_slice(vector.as_slice()),
        }
    }

    /// Loads near the end of the bytes. Going through memory stalls, so common lengths have other ways.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn load_last<S: Simd>(self, simd: S, bytes: &[u8], block: usize) -> S::u8s {
        if bytes.len() >= self.len::<S>(block) {
            return self.load(simd, bytes, block);
        } else if const { crosses_blocks::<S>() } && is_whole_blocks(bytes, block) {
            let [second, third] = later_blocks(block);
            let first = u8x16::from_slice(simd, &bytes[..BLOCK]);
            let second = u8x16::from_slice(simd, &bytes[second..][..BLOCK]);
            let third = u8x16::from_slice(simd, &bytes[third..][..BLOCK]);
            return join(first.combine(second), third.combine(third));
        }
        let mut padded = [0; WIDEST];
        copy_short(bytes, &mut padded);
        self.load(simd, &padded, block)
    }

    /// Stores near the end of the bytes.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn store_last<S: Simd>(
        self,
        simd: S,
        vector: S::u8s,
        bytes: &mut [u8],
        block: usize,
    ) {
        if bytes.len() >= self.len::<S>(block) {
            return self.store(simd, vector, bytes, block);
        } else if const { crosses_blocks::<S>() } && is_whole_blocks(bytes, block) {
            let (low, high) = halves::<S>(vector);
            let [second, third] = later_blocks(block);
            high.split().0.store_slice(&mut bytes[third..][..BLOCK]);
            low.split().1.store_slice(&mut bytes[second..][..BLOCK]);
            return low.split().0.store_slice(&mut bytes[..BLOCK]);
        }
        let mut padded = [0; WIDEST];
        self.store(simd, vector, &mut padded, block);
        copy_short(&padded[..bytes.len()], bytes);
    }
}

/// Whether four times `block` bytes are there, and come to one, two or three times [`BLOCK`].
#[cfg_attr(not(unoptimized), inline(always))]
fn is_whole_blocks(bytes: &[u8], block: usize) -> bool {
    block.is_multiple_of(4) && bytes.len() >= 4 * block
}

/// Where the second and third of those begin. One that is not needed lies under the first.
#[cfg_attr(not(unoptimized), inline(always))]
fn later_blocks(block: usize) -> [usize; 2] {
    [
        if block >= 8 { BLOCK } else { 0 },
        if block >= 12 { 2 * BLOCK } else { 0 },
    ]
}

/// Copies fewer than 64 bytes. A call to `memcpy` would spill every vector register.
#[cfg_attr(not(unoptimized), inline(always))]
fn copy_short(source: &[u8], target: &mut [u8]) {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn both_ends<const N: usize>(source: &[u8], target: &mut [u8]) -> Option<()> {
        *target.first_chunk_mut::<N>()? = *source.first_chunk()?;
        *target.last_chunk_mut::<N>()? = *source.last_chunk()?;
        Some(())
    }
    let target = &mut target[..source.len()];
    match source.len() {
        32.. => both_ends::<32>(source, target),
        16.. => both_ends::<16>(source, target),
        8.. => both_ends::<8>(source, target),
        4.. => both_ends::<4>(source, target),
        2.. => both_ends::<2>(source, target),
        _ => both_ends::<1>(source, target),
    };
}
