//! Conversion of typed slices.

use super::{ConvertTo, PixelFormat, checked_layout, convert_pixel};
use crate::Error;
use crate::kernel::{HAS_VECTORS, best_level};
use crate::plan::{Plan, Run};
use crate::transfer::Stages;
use pixel_layout_core::error;

/// Converts each pixel of `source` into the same place in `target`, exactly and with SIMD.
///
/// The conversion is planned while compiling, so only its own loops are linked. Depth or stencil
/// alone leaves the other half of a depth-stencil target as it is.
///
/// ```
/// let mut bytes = [[0_u8; 4]; 2];
/// pixel_layout::convert(&[[0.0_f32, 0.5, 1.0], [f32::NAN, -1.0, 9.0]], &mut bytes)?;
/// assert_eq!(bytes, [[0, 128, 255, 255], [0, 0, 255, 255]]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
///
/// # Errors
///
/// The lengths differ. Nothing is written.
#[inline]
pub fn convert<S: ConvertTo<T>, T: PixelFormat>(
    source: &[S],
    target: &mut [T],
) -> Result<(), Error> {
    check_same_len(source.len(), target.len())?;
    convert_run::<S, T>(Run::new(
        bytemuck::cast_slice(source),
        bytemuck::cast_slice_mut(target),
        source.len(),
    ));
    Ok(())
}

#[inline]
pub(crate) fn check_same_len(from: usize, to: usize) -> Result<(), Error> {
    if from == to {
        return Ok(());
    }
    Err(error!(
        SizeMismatch,
        "the source has {needed} pixels, but the target has {given}",
        needed = from,
        given = to
    ))
}

/// Converts a run whose bytes are aligned for their types.
#[inline]
pub(crate) fn convert_run<S: PixelFormat, T: PixelFormat>(mut run: Run<'_>) {
    let plan = const {
        &Plan::new(
            &checked_layout::<S>(),
            &checked_layout::<T>(),
            &Stages::NONE,
        )
    };
    if const { cfg!(unoptimized) } {
        return plan.run(&mut run, &Stages::NONE);
    } else if const { HAS_VECTORS } && plan.run_quickly(best_level(), &mut run, &Stages::NONE) {
        return;
    }
    // Without vectors, the rule for one pixel folds to a loop that is both small and fast.
    for y in 0..if run.pixels == 0 { 0 } else { run.rows.count } {
        let [from, to] = run.starts(y);
        let source: &[S] = bytemuck::cast_slice(
            &run.source.unwrap_or_default()[from..][..run.pixels * size_of::<S>()],
        );
        let target: &mut [T] =
            bytemuck::cast_slice_mut(&mut run.target[to..][..run.pixels * size_of::<T>()]);
        source
            .iter()
            .zip(target)
            .for_each(|(source, target)| convert_pixel(source, target));
    }
}
