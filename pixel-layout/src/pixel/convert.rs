//! Conversion of typed slices.

use super::{ConvertTo, PixelFormat, convert_pixel};
use crate::Error;
use crate::job::FixedJob;
use crate::scalar::Run;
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

/// Converts pixels where they lie, to a type of the same size or a smaller one, and gives the results,
/// which begin where `pixels` does. A larger type fails the build.
///
/// ```
/// let mut pixels = [[1_u8, 2, 3, 255], [4, 5, 6, 255]];
/// let rgb: &mut [[u8; 3]] = pixel_layout::convert_in_place(&mut pixels)?;
/// assert_eq!(rgb, [[1, 2, 3], [4, 5, 6]]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
///
/// ```compile_fail,E0080
/// pixel_layout::convert_in_place::<[u8; 3], [u8; 4]>(&mut []);
/// ```
///
/// # Errors
///
/// The slice's address is misaligned for `T`. Nothing is written.
pub fn convert_in_place<S: ConvertTo<T>, T: PixelFormat>(
    pixels: &mut [S],
) -> Result<&mut [T], Error> {
    const { assert_no_larger::<S, T>() };
    let (count, past) = (pixels.len(), pixels.as_ptr().addr() % align_of::<T>());
    if count == 0 {
        return Ok(&mut []);
    } else if past != 0 {
        return Err(error!(
            Misaligned,
            "the pixel type must be aligned to {align} bytes, but the slice's address is {past} past that; \
             a raw view (RawImageMut) takes any address",
            align = align_of::<T>(),
            past = past,
        ));
    }
    let bytes = bytemuck::cast_slice_mut(pixels);
    convert_run_in_place::<S, T>(Run {
        source: None,
        ..Run::new(&[], bytes, count)
    });
    Ok(bytemuck::cast_slice_mut(
        &mut bytes[..count * size_of::<T>()],
    ))
}

/// Call it in a `const` block.
pub(crate) const fn assert_no_larger<S, T>() {
    assert!(
        size_of::<T>() <= size_of::<S>(),
        "pixels can be converted in place only to a type that is no larger"
    );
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

/// Converts a run whose source lies in its target.
pub(crate) fn convert_run_in_place<S: PixelFormat, T: PixelFormat>(mut run: Run<'_>) {
    if FixedJob::<S, T, true>::run(&mut run) {
        return;
    }
    for y in 0..run.rows {
        let [from, to] = run.starts(y);
        for x in 0..run.pixels {
            let (source, mut result) = (&run.target[from + x * size_of::<S>()..], T::zeroed());
            convert_pixel::<S, T>(
                &bytemuck::pod_read_unaligned(&source[..size_of::<S>()]),
                &mut result,
            );
            run.target[to + x * size_of::<T>()..][..size_of::<T>()]
                .copy_from_slice(bytemuck::bytes_of(&result));
        }
    }
}

/// Converts a run whose bytes are aligned for their types.
#[inline]
pub(crate) fn convert_run<S: PixelFormat, T: PixelFormat>(mut run: Run<'_>) {
    if FixedJob::<S, T, false>::run(&mut run) {
        return;
    }
    // Without vectors, the rule for one pixel folds to a loop that is both small and fast.
    for y in 0..run.rows {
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
