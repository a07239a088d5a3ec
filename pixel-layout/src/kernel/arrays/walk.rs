//! The loop for kernels whose step is several vectors of floats.

use crate::kernel::Run;
use crate::kernel::instructions::prefetch;
use crate::kernel::stream::is_tuned;
use crate::kernel::window::Window;
use fearless_simd::prelude::*;

/// How far ahead a source of `f32` is fetched. It is most of the traffic, and the CPU alone keeps
/// too few of its lines under way. Other sources gain nothing.
const PREFETCH_DISTANCE: usize = 8192;

/// Less than this may be in the cache already.
const PREFETCH_FROM: usize = 1 << 20;

/// One step: four pixels for each block of a vector.
pub(super) trait ArrayTransform<S: Simd> {
    /// The window for 12 or 16 bytes in a block.
    const WINDOW: Window = Window::writing::<S>(12);

    /// The slices begin at the step's first pixel. Unless `NEAR_END`, they hold a vector or more.
    fn convert<const NEAR_END: bool>(&self, simd: S, source: &[u8], target: &mut [u8]);
}

/// Converts a run of pixels of these sizes.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn walk<S: Simd>(
    simd: S,
    sizes: [usize; 2],
    run: &mut Run<'_>,
    step: &impl ArrayTransform<S>,
) {
    for y in 0..run.row_count() {
        walk_row(simd, sizes, run.row(y), step);
    }
}

#[cfg_attr(not(unoptimized), inline(always))]
fn walk_row<S: Simd>(simd: S, [from, to]: [usize; 2], run: Run<'_>, step: &impl ArrayTransform<S>) {
    let (len, per_step) = (S::u8s::LEN, S::u8s::LEN / 4);
    // The floats have no surplus, so a run of less than a step is lengthened.
    let mut padded = None;
    let (source, target, pixels) = if run.pixels >= per_step {
        (run.source, &mut run.target[..run.pixels * to], run.pixels)
    } else {
        let [source, target] = padded.insert([[0; 256]; 2]);
        source[..run.pixels * from].copy_from_slice(&run.source[..run.pixels * from]);
        (&source[..], &mut target[..], per_step)
    };
    let mut done = 0;
    if const { is_tuned::<S>() } && pixels >= 4 * per_step {
        let (floats, size) = if from > to {
            (source.as_ptr(), from)
        } else {
            (target.as_ptr(), to)
        };
        let is_aligned = |pixel: &usize| (floats.addr() + pixel * size).is_multiple_of(len);
        step.convert::<false>(simd, source, target);
        done = (1..per_step).find(is_aligned).unwrap_or(per_step);
        let (mut source, mut target) = (&source[done * from..], &mut target[done * to..]);
        while source.len() >= len.max(per_step * from) && target.len() >= len.max(per_step * to) {
            if from >= 12 && source.len() > PREFETCH_FROM {
                for line in 0..len / 16 {
                    prefetch(simd, source, PREFETCH_DISTANCE + 64 * line);
                }
            }
            step.convert::<false>(simd, source, target);
            (source, target) = (&source[per_step * from..], &mut target[per_step * to..]);
            done += per_step;
        }
    }
    while done < pixels {
        // The last step goes back over pixels that are done, so as to be a whole one.
        let first = done.min(pixels - per_step);
        step.convert::<true>(simd, &source[first * from..], &mut target[first * to..]);
        done = first + per_step;
    }
    if let Some([_, target]) = &padded {
        run.target[..run.pixels * to].copy_from_slice(&target[..run.pixels * to]);
    }
}
