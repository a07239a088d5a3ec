//! The loop for kernels that make one vector of another.
//!
//! Each 16-byte block of a vector works on a few whole pixels. A step loads a window of the source,
//! and stores what the kernel makes of it.

use super::instructions::{BLOCK, crosses_blocks};
use super::window::Window;
use super::{HAS_VECTORS, Run};
use fearless_simd::prelude::*;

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

    #[cfg_attr(not(unoptimized), inline(always))]
    fn bytes(self, pixels: usize) -> Offsets {
        [
            pixels * usize::from(self.source_size),
            pixels * usize::from(self.target_size),
        ]
    }

    /// Whether all blocks of a vector read one window, in which their sources follow each other.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn shares_window<S: Simd>(self) -> bool {
        crosses_blocks::<S>()
            || Window::reading::<S>(self.source_block(), self.target_block()) == Window::Half
    }

    /// The source's and the target's windows, from the few that suit any blocks. As with
    /// [`Window::reading`], the source's must agree with [`shares_window`](Self::shares_window).
    #[cfg_attr(not(unoptimized), inline(always))]
    fn windows<S: Simd>(self) -> [Window; 2] {
        use Window::*;
        if const { S::u8s::LEN == BLOCK } {
            [Whole, Whole]
        } else if const { crosses_blocks::<S>() } {
            [
                Whole,
                if self.target_block() <= BLOCK / 2 {
                    Half
                } else {
                    Whole
                },
            ]
        } else if self.shares_window::<S>() {
            [Half, Whole]
        } else {
            [Apart, Apart]
        }
    }
}

/// What a kernel makes of the windows that were loaded.
pub(super) trait Transform<S: Simd> {
    /// Where the work is so short that each load and store counts: the commonest bytes in a block
    /// of the source and of the target. Each of up to six pairs gets a loop of its own.
    const COMMON_BLOCKS: &'static [[usize; 2]] = &[];

    /// Whether the work is so long that unrolling and aligning would only cost build time.
    const IS_LONG: bool = false;

    /// It takes several vectors at once, so that a choice between variants costs one branch for all.
    fn apply<const N: usize>(&self, simd: S, vectors: &mut [S::u8s; N]);
}

/// Whether a main loop is worth its code. It is not for old x86 CPUs, nor where vectors are emulated.
pub(super) const fn is_tuned<S: Simd>() -> bool {
    HAS_VECTORS && !cfg!(unoptimized) && (S::u8s::LEN > BLOCK || !cfg!(target_feature = "sse2"))
}

/// The steps from which a row repays a step more, to align the others.
const LONG_ROW: usize = 32;

/// A place or a distance in the source and in the target, in bytes.
type Offsets = [usize; 2];

/// From the bytes of a block to those of a vector.
#[cfg_attr(not(unoptimized), inline(always))]
fn steps<S: Simd>([source, target]: Offsets) -> Offsets {
    [
        source * (S::u8s::LEN / BLOCK),
        target * (S::u8s::LEN / BLOCK),
    ]
}

/// Runs `$body` with `$blocks` as each of `T`'s common blocks, a constant.
macro_rules! each_common {
    ($blocks:ident => $body:block) => {
        each_common!($blocks => $body; 0, 1, 2, 3, 4, 5)
    };
    ($blocks:ident => $body:block; $($i:literal),*) => {$(
        if const { S::u8s::LEN > BLOCK && $i < T::COMMON_BLOCKS.len() } {
            let $blocks = T::COMMON_BLOCKS[$i];
            $body
        }
    )*};
}

/// Converts a run.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn stream<S: Simd, T: Transform<S>>(
    simd: S,
    frame: Frame,
    run: &mut Run<'_>,
    transform: &T,
) {
    if const { crosses_blocks::<S>() && is_tuned::<S>() } {
        each_common!(blocks => {
            if convert_small(simd, frame, blocks, run, transform) {
                return;
            }
        });
    }
    for y in 0..run.row_count() {
        stream_row(simd, frame, run.row(y), transform);
    }
}

/// Converts a short run of whole batches, if it is one and has these blocks. For 16 × 16 pixels,
/// preparing for the general case would take longer than the work.
#[cfg_attr(not(unoptimized), inline(always))]
fn convert_small<S: Simd>(
    simd: S,
    frame: Frame,
    blocks: Offsets,
    run: &mut Run<'_>,
    transform: &impl Transform<S>,
) -> bool {
    let [source_step, target_step] = steps::<S>(blocks);
    let [source_len, target_len] = frame.bytes(run.pixels * usize::from(frame.parts));
    let is_small = frame.source_block() == blocks[0]
        && frame.target_block() == blocks[1]
        && run.is_single()
        && target_len < LONG_ROW * target_step
        && target_len.is_multiple_of(4 * target_step);
    if is_small {
        let (from, to) = (
            Window::reading::<S>(blocks[0], blocks[1]),
            Window::writing::<S>(blocks[1]),
        );
        let sources = run.source[..source_len].chunks_exact(4 * source_step);
        for (source, target) in sources.zip(run.target.chunks_exact_mut(4 * target_step)) {
            let mut vectors = unrolled!(i => from.load_last(simd, &source[i * source_step..], blocks[0]); 0, 1, 2, 3);
            transform.apply(simd, &mut vectors);
            unrolled!(i => to.store_last(simd, vectors[i], &mut target[i * target_step..], blocks[1]); 0, 1, 2, 3);
        }
    }
    is_small
}

#[cfg_attr(not(unoptimized), inline(always))]
fn stream_row<S: Simd, T: Transform<S>>(simd: S, frame: Frame, run: Run<'_>, transform: &T) {
    let (source_block, target_block) = (frame.source_block(), frame.target_block());
    let [source_step, target_step] = steps::<S>([source_block, target_block]);
    let [source_len, target_len] = frame.bytes(run.pixels * usize::from(frame.parts));
    let [from, to] = frame.windows::<S>();
    let (source, target) = (run.source, run.target);

    let mut done = [0; 2];
    if const { is_tuned::<S>() } {
        if const { !T::IS_LONG } && target_len >= LONG_ROW * target_step {
            let mut vector = [from.load(simd, source, source_block)];
            transform.apply(simd, &mut vector);
            to.store(simd, vector[0], target, target_block);
            done = frame.bytes(pixels_to_alignment(frame, source, target, S::u8s::LEN));
        }
        done = Batches {
            source,
            target,
            target_len,
            done,
        }
        .convert(simd, frame, transform);
    }
    while done[1] < target_len {
        // The last step goes back over pixels that are done, so as to be a whole one.
        let source_at = done[0].min(source_len.saturating_sub(source_step));
        let target_at = done[1].min(target_len.saturating_sub(target_step));
        let mut vector = [from.load_last(simd, &source[source_at..], source_block)];
        transform.apply(simd, &mut vector);
        to.store_last(simd, vector[0], &mut target[target_at..], target_block);
        done = [source_at + source_step, target_at + target_step];
    }
}

/// The main loop.
struct Batches<'a> {
    source: &'a [u8],
    target: &'a mut [u8],
    /// The bytes of the target that belong to the run.
    target_len: usize,
    done: Offsets,
}

impl Batches<'_> {
    /// Converts batches while they fit, and returns how far it came. Each kind of window has a
    /// loop of its own, and so have the transform's common blocks.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn convert<S: Simd, T: Transform<S>>(self, simd: S, frame: Frame, transform: &T) -> Offsets {
        let blocks = [frame.source_block(), frame.target_block()];
        each_common!(common => {
            if blocks[0] == common[0] && blocks[1] == common[1] {
                let windows = [Window::reading::<S>(common[0], common[1]), Window::writing::<S>(common[1])];
                return self.through::<S, 4>(simd, windows, [common; 2], transform);
            }
        });
        macro_rules! with_windows {
            ($from:ident, $to:ident) => {{
                let most = const { [Window::$from.longest_block(), Window::$to.longest_block()] };
                let windows = [Window::$from, Window::$to];
                if const { T::IS_LONG } {
                    self.through::<S, 1>(simd, windows, [blocks, most], transform)
                } else {
                    self.through::<S, 2>(simd, windows, [blocks, most], transform)
                }
            }};
        }
        match frame.windows::<S>() {
            [_, Window::Half] if const { crosses_blocks::<S>() } => with_windows!(Whole, Half),
            _ if const { S::u8s::LEN != 2 * BLOCK } => with_windows!(Whole, Whole),
            [Window::Half, _] => with_windows!(Half, Whole),
            _ => with_windows!(Apart, Apart),
        }
    }

    /// The bytes of a block are at most `most`, which is a constant, so that one check of the
    /// bounds does for a batch.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn through<S: Simd, const BATCH: usize>(
        self,
        simd: S,
        [from, to]: [Window; 2],
        [blocks, most]: [Offsets; 2],
        transform: &impl Transform<S>,
    ) -> Offsets {
        let count = S::u8s::LEN / BLOCK;
        let (source_block, target_block) = (blocks[0].min(most[0]), blocks[1].min(most[1]));
        let (source_step, target_step) = (count * source_block, count * target_block);
        let source_reach = (BATCH - 1) * count * most[0] + from.len::<S>(most[0]);
        let target_reach = (BATCH - 1) * count * most[1] + to.len::<S>(most[1]);
        // With the target cut to this, room for a batch means that there is work for it.
        let end = (self.target_len + to.len::<S>(most[1]) - 1).min(self.target.len());
        let (mut source, mut target) = (
            &self.source[self.done[0]..],
            &mut self.target[self.done[1]..end],
        );
        while source.len() >= source_reach && target.len() >= target_reach {
            let mut vectors = [S::u8s::splat(simd, 0); BATCH];
            for (i, vector) in vectors.iter_mut().enumerate() {
                *vector = from.load(
                    simd,
                    &source[..source_reach][i * source_step..],
                    source_block,
                );
            }
            transform.apply(simd, &mut vectors);
            for (i, &vector) in vectors.iter().enumerate() {
                to.store(
                    simd,
                    vector,
                    &mut target[..target_reach][i * target_step..],
                    target_block,
                );
            }
            source = &source[BATCH * source_step..];
            target = &mut target[BATCH * target_step..];
        }
        [self.source.len() - source.len(), end - target.len()]
    }
}

/// The pixels after which the side that fills its windows no longer straddles cache lines.
#[cfg_attr(not(unoptimized), inline(always))]
fn pixels_to_alignment(frame: Frame, source: &[u8], target: &[u8], len: usize) -> usize {
    let (bytes, size, len) = match (frame.source_block(), frame.target_block()) {
        (_, BLOCK) => (target, frame.target_size, len),
        (BLOCK, _) => (source, frame.source_size, len),
        (_, 8) => (target, frame.target_size, len / 2),
        _ => return 0,
    };
    // A size that divides the block is a power of two.
    (bytes.as_ptr().addr().wrapping_neg() & (len - 1)) >> size.trailing_zeros()
}
