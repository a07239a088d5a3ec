//! The loop that every kernel runs in.
//!
//! Each 16-byte block of a vector works on a few whole pixels. A step loads a window of the source
//! for each block, and stores what the kernel makes of them. Windows overlap where the pixels do
//! not fill a block; a store's surplus is overwritten by the next.

use super::Run;
use super::instructions::{BLOCK, crosses_blocks, repeat};
use fearless_simd::{prelude::*, u8x16, u8x32, u8x64};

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
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn source_block(self) -> usize {
        usize::from(self.pixels_per_block * self.source_size).min(BLOCK)
    }

    /// The target bytes of one block.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn target_block(self) -> usize {
        usize::from(self.pixels_per_block * self.target_size).min(BLOCK)
    }
}

/// What a kernel makes of the windows that were loaded.
///
/// It takes several vectors at once, so that a choice between variants costs one branch for all.
pub(super) trait Transform<S: Simd> {
    fn apply<const N: usize>(&self, simd: S, vectors: &mut [S::u8s; N]);
}

/// Converts a run, up to `BATCH` vectors at a time.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn stream<S: Simd, const BATCH: usize>(
    simd: S,
    frame: Frame,
    run: &mut Run<'_>,
    transform: &impl Transform<S>,
) {
    // Three vectors can be addressed with one register for their distance, and the widest are enough.
    if const { crosses_blocks::<S>() && BATCH > 3 } {
        in_batches::<S, 3>(simd, frame, run, transform);
    } else {
        in_batches::<S, BATCH>(simd, frame, run, transform);
    }
}

#[cfg_attr(not(unoptimized), inline(always))]
fn in_batches<S: Simd, const BATCH: usize>(
    simd: S,
    frame: Frame,
    run: &mut Run<'_>,
    transform: &impl Transform<S>,
) {
    let (len, blocks) = (S::u8s::LEN, S::u8s::LEN / BLOCK);
    let (source_size, target_size) = (
        usize::from(frame.source_size),
        usize::from(frame.target_size),
    );
    let (source_block, target_block) = (frame.source_block(), frame.target_block());
    let (pixels, step) = (
        run.pixels * usize::from(frame.parts),
        usize::from(frame.pixels_per_block) * blocks,
    );

    // With the target cut to this, room for a whole vector means that there is work left.
    let reach = run.target.len().min(pixels * target_size + len - 1);
    let (source, target) = (run.source, &mut run.target[..reach]);

    let mut done = 0;
    // On x86 the narrow levels are for old CPUs, and not worth the code.
    if const { !cfg!(unoptimized) && (S::u8s::LEN > BLOCK || !cfg!(target_feature = "sse2")) } {
        if pixels >= 32 * step {
            let mut vector = load::<S, 1>(simd, &source[..len], source_block);
            transform.apply(simd, &mut vector);
            store(simd, vector, &mut target[..len], target_block);
            done = pixels_to_alignment(frame, source, target, len);
        }
        let (mut source, mut target) = (
            &source[done * source_size..],
            &mut target[done * target_size..],
        );
        while source.len() >= BATCH * len && target.len() >= BATCH * len {
            let mut vectors = load::<S, BATCH>(simd, &source[..BATCH * len], source_block);
            transform.apply(simd, &mut vectors);
            store(simd, vectors, &mut target[..BATCH * len], target_block);
            source = &source[BATCH * blocks * source_block..];
            target = &mut target[BATCH * blocks * target_block..];
            done += BATCH * step;
        }
    }
    while done < pixels {
        // The last step goes back over pixels that are done, so as to be a whole one.
        let first = done.min(pixels.saturating_sub(step));
        let mut vector = [load_last(
            simd,
            &source[first * source_size..],
            source_block,
        )];
        transform.apply(simd, &mut vector);
        store_last(
            simd,
            vector[0],
            &mut target[first * target_size..],
            target_block,
        );
        done = first + step;
    }
}

/// The pixels after which the side that fills its vectors no longer straddles cache lines.
#[cfg_attr(not(unoptimized), inline(always))]
fn pixels_to_alignment(frame: Frame, source: &[u8], target: &[u8], len: usize) -> usize {
    let (bytes, size) = match (frame.source_block(), frame.target_block()) {
        (_, BLOCK) => (target, frame.target_size),
        (BLOCK, _) => (source, frame.source_size),
        _ => return 0,
    };
    // A size that divides the block is a power of two.
    (bytes.as_ptr().addr().wrapping_neg() % len) >> size.trailing_zeros()
}

/// Whether each block of a vector needs a load or store of its own when pixels do not fill it.
const fn has_separate_blocks<S: Simd>() -> bool {
    S::u8s::LEN > BLOCK && !crosses_blocks::<S>()
}

/// Whether all blocks of a vector read one window, in which their sources of `block` bytes follow
/// each other. Otherwise each block has a window of its own.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) const fn shares_window<S: Simd>(block: usize) -> bool {
    crosses_blocks::<S>() || (has_separate_blocks::<S>() && block <= BLOCK / 2)
}

/// A vector of 64 bytes from its halves.
#[cfg_attr(not(unoptimized), inline(always))]
fn join<S: Simd>(low: u8x32<S>, high: u8x32<S>) -> S::u8s {
    S::u8s::from_slice(low.token(), low.combine(high).as_slice())
}

#[cfg_attr(not(unoptimized), inline(always))]
fn halves<S: Simd>(vector: S::u8s) -> (u8x32<S>, u8x32<S>) {
    u8x64::from_slice(vector.token(), vector.as_slice()).split()
}

/// Runs `$body` with `$block` as a constant where that keeps a batch's addresses out of the
/// registers. An address that is spilled holds up every later load until it is read back.
macro_rules! with_common_sizes {
    ($block:ident => $body:expr) => {
        with_common_sizes!($block => $body; 8, 12, 4)
    };
    ($block:ident => $body:expr; $($size:literal),*) => {
        if $block == BLOCK {
            let $block = BLOCK;
            $body
        } $(else if const { N > 1 && has_separate_blocks::<S>() } && $block == $size {
            let $block = $size;
            $body
        })* else {
            $body
        }
    };
}

#[cfg_attr(not(unoptimized), inline(always))]
fn load<S: Simd, const N: usize>(simd: S, bytes: &[u8], block: usize) -> [S::u8s; N] {
    let mut vectors = [S::u8s::splat(simd, 0); N];
    with_common_sizes!(block => for (i, vector) in vectors.iter_mut().enumerate() {
        let window = &bytes[i * block * (S::u8s::LEN / BLOCK)..][..S::u8s::LEN];
        *vector = if const { has_separate_blocks::<S>() } && shares_window::<S>(block) {
            repeat(simd, &window.as_chunks::<BLOCK>().0[0])
        } else if const { has_separate_blocks::<S>() } && block < BLOCK {
            let (low, high) = (u8x16::from_slice(simd, &window[..BLOCK]), u8x16::from_slice(simd, &window[block..][..BLOCK]));
            S::u8s::from_slice(simd, low.combine(high).as_slice())
        } else if const { crosses_blocks::<S>() } && block <= BLOCK / 2 {
            // Half a vector straddles a cache line half as often.
            join(u8x32::from_slice(simd, &window[..32]), u8x32::splat(simd, 0))
        } else {
            S::u8s::from_slice(simd, window)
        };
    });
    vectors
}

#[cfg_attr(not(unoptimized), inline(always))]
fn store<S: Simd, const N: usize>(simd: S, vectors: [S::u8s; N], bytes: &mut [u8], block: usize) {
    with_common_sizes!(block => for (i, vector) in vectors.iter().enumerate() {
        let window = &mut bytes[i * block * (S::u8s::LEN / BLOCK)..][..S::u8s::LEN];
        if const { has_separate_blocks::<S>() } && block < BLOCK {
            let (low, high) = u8x32::from_slice(simd, vector.as_slice()).split();
            low.store_slice(&mut window[..BLOCK]);
            high.store_slice(&mut window[block..][..BLOCK]);
        } else if const { crosses_blocks::<S>() } && block <= BLOCK / 2 {
            halves::<S>(*vector).0.store_slice(&mut window[..32]);
        } else {
            vector.store_slice(window);
        }
    });
}

/// Loads near the end of the bytes. Going through memory stalls, so common lengths have other ways.
#[cfg_attr(not(unoptimized), inline(always))]
fn load_last<S: Simd>(simd: S, bytes: &[u8], block: usize) -> S::u8s {
    let len = S::u8s::LEN;
    if bytes.len() >= len {
        return load::<S, 1>(simd, &bytes[..len], block)[0];
    } else if const { crosses_blocks::<S>() } && block.is_multiple_of(4) && bytes.len() >= 4 * block
    {
        let first = u8x16::from_slice(simd, &bytes[..BLOCK]);
        let second = u8x16::from_slice(simd, &bytes[if block >= 8 { BLOCK } else { 0 }..][..BLOCK]);
        let third = u8x16::from_slice(
            simd,
            &bytes[if block >= 12 { 2 * BLOCK } else { 0 }..][..BLOCK],
        );
        return join(first.combine(second), third.combine(third));
    }
    let mut padded = [0; WIDEST];
    copy_short(bytes, &mut padded);
    load::<S, 1>(simd, &padded[..len], block)[0]
}

/// Stores near the end of the bytes.
#[cfg_attr(not(unoptimized), inline(always))]
fn store_last<S: Simd>(simd: S, vector: S::u8s, bytes: &mut [u8], block: usize) {
    let len = S::u8s::LEN;
    if bytes.len() >= len {
        return store(simd, [vector], &mut bytes[..len], block);
    } else if const { crosses_blocks::<S>() } && block.is_multiple_of(4) && bytes.len() >= 4 * block
    {
        let ((first, second), (third, _)) =
            (halves::<S>(vector).0.split(), halves::<S>(vector).1.split());
        // A part that is not needed goes where the first then overwrites it.
        third.store_slice(&mut bytes[if block >= 12 { 2 * BLOCK } else { 0 }..][..BLOCK]);
        second.store_slice(&mut bytes[if block >= 8 { BLOCK } else { 0 }..][..BLOCK]);
        return first.store_slice(&mut bytes[..BLOCK]);
    }
    let mut padded = [0; WIDEST];
    store(simd, [vector], &mut padded[..len], block);
    copy_short(&padded[..bytes.len()], bytes);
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
