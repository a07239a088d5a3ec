//! The loop that every kernel runs in.
//!
//! Each 16-byte block of a vector works on a few whole pixels. A step loads a window of the source
//! for each block, and stores what the kernel makes of them. Windows overlap where the pixels do
//! not fill a block; a store's surplus is overwritten by the next.

use super::Run;
use super::instructions::{BLOCK, crosses_blocks};
use fearless_simd::{prelude::*, u8x16, u8x32};

const WIDEST: usize = 64;

/// How pixels are dealt to blocks.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) pixels_per_block: u8,
    pub(super) source_size: u8,
    pub(super) target_size: u8,
    /// A pixel that is too large for a block is taken as this many pixels of one channel.
    pub(super) parts: u8,
}

impl Frame {
    /// The source bytes of one block.
    #[inline(always)]
    pub(super) fn source_block(self) -> usize {
        usize::from(self.pixels_per_block * self.source_size).min(BLOCK)
    }

    /// The target bytes of one block.
    #[inline(always)]
    pub(super) fn target_block(self) -> usize {
        usize::from(self.pixels_per_block * self.target_size).min(BLOCK)
    }
}

/// Converts a run by `step`, with `UNROLL` steps in the main loop's body.
#[inline(always)]
pub(super) fn stream<S: Simd, const UNROLL: usize>(
    simd: S,
    frame: Frame,
    run: Run<'_>,
    step: impl Fn(S::u8s) -> S::u8s,
) {
    let len = S::u8s::LEN;
    let (source_block, target_block) = (frame.source_block(), frame.target_block());
    let (source_step, target_step) = (source_block * (len / BLOCK), target_block * (len / BLOCK));

    // With the target cut to this, room for a whole vector means that there is work left.
    let wanted = run.pixels * usize::from(frame.parts * frame.target_size);
    let slack = (run.target.len() - wanted).min(len - 1);
    let (mut source, mut target) = (run.source, &mut run.target[..wanted + slack]);

    let mut head = if wanted >= 32 * len {
        pixels_to_alignment(frame, source, target, len)
    } else {
        0
    };
    loop {
        while head == 0 && source.len() >= UNROLL * len && target.len() >= UNROLL * len {
            for i in 0..UNROLL {
                let result = step(load(simd, &source[i * source_step..][..len], source_block));
                store(
                    simd,
                    result,
                    &mut target[i * target_step..][..len],
                    target_block,
                );
            }
            source = &source[UNROLL * source_step..];
            target = &mut target[UNROLL * target_step..];
        }
        if target.len() <= slack {
            return;
        }

        let mut padded = [0; WIDEST];
        let window = if source.len() >= len {
            &source[..len]
        } else {
            copy_short(source, &mut padded);
            &padded[..len]
        };
        let result = step(load(simd, window, source_block));
        if target.len() >= len {
            store(simd, result, &mut target[..len], target_block);
        } else {
            store(simd, result, &mut padded[..len], target_block);
            copy_short(&padded[..target.len()], target);
        }

        let (read, written) = match core::mem::take(&mut head) {
            0 => (source_step, target_step),
            pixels => (
                pixels * usize::from(frame.source_size),
                pixels * usize::from(frame.target_size),
            ),
        };
        source = source.get(read..).unwrap_or_default();
        target = target.get_mut(written..).unwrap_or_default();
    }
}

/// The pixels after which the side that fills its vectors no longer straddles cache lines.
#[inline(always)]
fn pixels_to_alignment(frame: Frame, source: &[u8], target: &[u8], len: usize) -> usize {
    let (bytes, size) = match (frame.source_block(), frame.target_block()) {
        (_, BLOCK) => (target, frame.target_size),
        (BLOCK, _) => (source, frame.source_size),
        _ => return 0,
    };
    // A size that divides the block is a power of two.
    (bytes.as_ptr().addr().wrapping_neg() % len) >> size.trailing_zeros()
}

#[inline(always)]
fn load<S: Simd>(simd: S, window: &[u8], block: usize) -> S::u8s {
    if const { S::u8s::LEN == BLOCK || crosses_blocks::<S>() } || block == BLOCK {
        return S::u8s::from_slice(simd, window);
    }
    let both = u8x16::from_slice(simd, &window[..BLOCK])
        .combine(u8x16::from_slice(simd, &window[block..][..BLOCK]));
    S::u8s::from_slice(simd, both.as_slice())
}

#[inline(always)]
fn store<S: Simd>(simd: S, bytes: S::u8s, window: &mut [u8], block: usize) {
    if const { S::u8s::LEN == BLOCK || crosses_blocks::<S>() } || block == BLOCK {
        return bytes.store_slice(window);
    }
    let (low, high) = u8x32::from_slice(simd, bytes.as_slice()).split();
    low.store_slice(&mut window[..BLOCK]);
    high.store_slice(&mut window[block..][..BLOCK]);
}

/// Copies fewer than 64 bytes. A call to `memcpy` would spill every vector register.
#[inline(always)]
fn copy_short(source: &[u8], target: &mut [u8]) {
    #[inline(always)]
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
