//! Slices of plain numbers as pictures.

use super::element::Element;
use super::{ToLayout, layout_of};
use crate::frame::{FrameMut, FrameRef, FrameView};
use crate::{Borrowed, Error, Extent};
use bytemuck::{Pod, cast_slice, cast_slice_mut};
use pixel_layout_core::__private::Party;
use pixel_layout_core::error;

/// `data` as a picture to convert from. Its rows touch, and its planes follow each other. Nothing is copied.
///
/// The data is a slice of any plain numbers or pixels. Integers may hold any layout, since only their bytes count.
/// `f16`, `f32`, `f64` and arrays of up to four of them need a layout with floats of that width. Give literals their
/// type, as in `[0_u8; 6]`, or Rust takes them for `i32`.
///
/// Data after the picture is ignored. So padded rows give a sheared picture and no error: use [`view_with_pitch`].
///
/// ```
/// use pixel_layout::{Conversion, view};
///
/// let window = view(&[0x00FF_8000_u32], "x8 r8 g8 b8 native-endian", (1, 1))?;
/// assert_eq!(Conversion::of(&window).to_vec::<u8>("rgb24")?, [255, 128, 0]);
///
/// let error = view(&[0_u8; 5], "nv12", (2, 2)).unwrap_err();
/// assert_eq!(error.needed_len(), Some(6));
/// # Ok::<(), pixel_layout::Error>(())
/// ```
///
/// For planes in separate buffers, use [`FrameRef::from_planes`].
///
/// # Errors
///
/// The text is no layout, the data is too short, its floats are not the layout's, or the size overflows. The message
/// begins with `source:`.
pub fn view<T: Pod>(
    data: &[T],
    layout: impl ToLayout,
    size: (u32, u32),
) -> Result<FrameRef<'_>, Error> {
    source(cast_slice(data), Element::of::<T>(), &layout, size, None)
}

/// [`view`], with `pitch` bytes from one row to the next, whatever `T` is. The last row needs no padding.
///
/// Further planes are padded in proportion, as for [`FrameRef::from_bytes_with_pitch`].
///
/// # Errors
///
/// As [`view`], or the pitch is less than a row.
#[doc(alias("stride", "bytesperline"))]
pub fn view_with_pitch<T: Pod>(
    data: &[T],
    layout: impl ToLayout,
    size: (u32, u32),
    pitch: usize,
) -> Result<FrameRef<'_>, Error> {
    source(
        cast_slice(data),
        Element::of::<T>(),
        &layout,
        size,
        Some(pitch),
    )
}

/// `data` as a picture to convert into, laid out as for [`view`].
///
/// # Errors
///
/// As [`view`], but the message begins with `target:`.
pub fn view_mut<T: Pod>(
    data: &mut [T],
    layout: impl ToLayout,
    size: (u32, u32),
) -> Result<FrameMut<'_>, Error> {
    target(
        cast_slice_mut(data),
        Element::of::<T>(),
        &layout,
        size,
        None,
    )
}

/// [`view_mut`], with rows as for [`view_with_pitch`]. The bytes between them are never written.
///
/// # Errors
///
/// As [`view_mut`], or the pitch is less than a row.
pub fn view_mut_with_pitch<T: Pod>(
    data: &mut [T],
    layout: impl ToLayout,
    size: (u32, u32),
    pitch: usize,
) -> Result<FrameMut<'_>, Error> {
    let bytes = cast_slice_mut(data);
    target(bytes, Element::of::<T>(), &layout, size, Some(pitch))
}

// `source` and `target` are not generic, so `checked` is compiled here and not in each user's crate.
fn source<'a>(
    bytes: &'a [u8],
    element: Element,
    layout: &dyn ToLayout,
    size: (u32, u32),
    pitch: Option<usize>,
) -> Result<FrameRef<'a>, Error> {
    checked(bytes, element, layout, size, pitch, Party::Source)
}

fn target<'a>(
    bytes: &'a mut [u8],
    element: Element,
    layout: &dyn ToLayout,
    size: (u32, u32),
    pitch: Option<usize>,
) -> Result<FrameMut<'a>, Error> {
    checked(bytes, element, layout, size, pitch, Party::Target)
}

fn checked<S: Borrowed + Default>(
    bytes: S,
    element: Element,
    layout: &dyn ToLayout,
    size: (u32, u32),
    pitch: Option<usize>,
    party: Party,
) -> Result<FrameView<S>, Error> {
    let layout = layout_of(layout, party)?;
    element.check(&layout).map_err(|error| party.blame(error))?;
    match pitch {
        Some(pitch) => FrameView::from_bytes_with_pitch(bytes, layout, size, pitch),
        None => FrameView::from_bytes(bytes, layout, size),
    }
    .map_err(|error| party.blame(in_values(error, element.size, size)))
}

/// An error about a length counts what the caller's slice holds.
fn in_values(error: Error, value_size: usize, size: (u32, u32)) -> Error {
    match (error.needed_len(), error.given_len()) {
        (Some(needed), Some(given)) if value_size > 1 => error!(
            BufferTooSmall, "a frame of {size} pixels needs {needed} values of {value_size} bytes, got {given}",
            size = Extent::from(size).pack() => Extent::unpack,
            needed = needed.div_ceil(value_size), value_size = value_size, given = given / value_size,
        ),
        _ => error,
    }
}
