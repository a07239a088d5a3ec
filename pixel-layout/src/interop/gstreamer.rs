//! Buffers laid out as GStreamer and X video (Xv) do it.
//!
//! Each plane's pitch is its row rounded up to four bytes, so chroma's need not be half of luma's. In 4:2:0 the
//! rows of luma are rounded up to an even number, and so are those of GStreamer's `A422`, `A444` and planar
//! 4:2:2 of over 8 bits.
//!
//! The packed formats that end in `LE32` and `LE40` have luma's row as every pitch. Where that
//! is an odd number of words, as at a width of 1280, it cuts a cell of `LE32`'s chroma, and the view is refused.
//!
//! ```
//! use pixel_layout::{Conversion, interop::gstreamer};
//!
//! // Eight bytes of luma, and then two of U and two of V, each in a row of four.
//! let buffer = [[0x7E; 4], [0x7E; 4], [0x5A, 0x5A, 0, 0], [0xF0, 0xF0, 0, 0]].concat();
//! let frame = gstreamer::view(&buffer, "I420", (4, 2))?;
//! assert_eq!(Conversion::of(&frame).to_vec::<u8>("rgb24")?[..3], [255, 52, 51]);
//! # Ok::<(), pixel_layout::Error>(())
//! ```
//!
//! This is the default for progressive video. Where a `GstVideoMeta` or an `XvImage` gives other pitches and
//! offsets, and for interlaced video, pass them to [`FrameRef::from_planes`].

use crate::conversion::layout_of;
use crate::frame::{FrameLayout, FrameMut, FrameRef};
use crate::{Error, Extent, ToLayout};
use pixel_layout_core::__private::Party;
use pixel_layout_core::error;

/// A buffer as a picture to convert from. Nothing is copied.
///
/// # Errors
///
/// The text is no layout, the buffer is shorter than [`buffer_len`], or that overflows.
#[doc(alias("GstVideoInfo", "Xv", "XvImage"))]
pub fn view(bytes: &[u8], layout: impl ToLayout, size: (u32, u32)) -> Result<FrameRef<'_>, Error> {
    Planes::within(bytes.len(), &layout, size, Party::Source)?.view(bytes)
}

/// A buffer as a picture to convert into. Its padding is never written.
///
/// # Errors
///
/// As [`view`].
pub fn view_mut(
    bytes: &mut [u8],
    layout: impl ToLayout,
    size: (u32, u32),
) -> Result<FrameMut<'_>, Error> {
    Planes::within(bytes.len(), &layout, size, Party::Target)?.view_mut(bytes)
}

/// The bytes of a buffer, with all its padding.
///
/// # Errors
///
/// The text is no layout, or the result is more than a buffer can hold.
pub fn buffer_len(layout: impl ToLayout, size: (u32, u32)) -> Result<usize, Error> {
    Ok(Planes::new(layout.frame_layout()?, size)?.len())
}

struct Planes {
    layout: FrameLayout,
    size: (u32, u32),
    /// The length and the pitch of each plane, and zeros after the last.
    spans: [(usize, usize); 4],
}

impl Planes {
    #[inline]
    fn new(layout: FrameLayout, size: (u32, u32)) -> Result<Self, Error> {
        let (mut spans, mut end) = ([(0, 0); 4], 0);
        let height = match has_even_rows(&layout) {
            true => size.1.checked_next_multiple_of(2),
            false => Some(size.1),
        };
        let too_large = error!(
            TooLarge, "a frame of {size} pixels is too large with its padding",
            size = Extent::from(size).pack() => Extent::unpack,
        );
        for (plane, span) in spans[..layout.plane_count()].iter_mut().enumerate() {
            let (row, rows) = layout.plane_size(plane, (size.0, height.ok_or(too_large)?), None);
            let pitch = match is_packed_in_planes(&layout) {
                true => layout.plane_size(0, size, None).0,
                false => layout.tight_pitch(row).next_multiple_of(4),
            };
            let len = pitch * u128::from(rows);
            end += len;
            if end > isize::MAX as u128 {
                return Err(too_large);
            }
            *span = (len as usize, pitch as usize);
        }
        Ok(Self {
            layout,
            size,
            spans,
        })
    }

    /// The planes of one side of a conversion, if they fit in `given` bytes.
    #[inline]
    fn within(
        given: usize,
        layout: &dyn ToLayout,
        size: (u32, u32),
        party: Party,
    ) -> Result<Self, Error> {
        let planes = Self::new(layout_of(layout, party)?, size).map_err(|it| party.blame(it))?;
        if given < planes.len() {
            return Err(party.blame(error!(
                BufferTooSmall, "with GStreamer's padding, a frame of {size} pixels needs {needed} bytes, got {given}",
                size = Extent::from(size).pack() => Extent::unpack, needed = planes.len(), given = given,
            )));
        }
        Ok(planes)
    }

    #[inline]
    fn len(&self) -> usize {
        self.spans.iter().map(|(len, _)| len).sum()
    }

    #[inline]
    fn view<'a>(&self, mut rest: &'a [u8]) -> Result<FrameRef<'a>, Error> {
        let planes = self
            .spans
            .map(|(len, pitch)| (rest.split_off(..len).unwrap_or_default(), pitch));
        FrameRef::from_planes(&planes[..self.layout.plane_count()], self.layout, self.size)
    }

    #[inline]
    fn view_mut<'a>(&self, mut rest: &'a mut [u8]) -> Result<FrameMut<'a>, Error> {
        let planes = self.spans[..self.layout.plane_count()]
            .iter()
            .map(|&(len, pitch)| (rest.split_off_mut(..len).unwrap_or_default(), pitch));
        FrameMut::from_planes(planes, self.layout, self.size)
    }
}

/// Whether it is like the formats that end in `LE32` and `LE40`, whose planes all have the pitch of the first.
#[inline]
fn is_packed_in_planes(layout: &FrameLayout) -> bool {
    layout.packing().is_some() && (layout.plane_count() > 1 || layout.matrix().is_none())
}

/// Whether the planes are laid out for an even height.
#[inline]
fn has_even_rows(layout: &FrameLayout) -> bool {
    if is_packed_in_planes(layout) {
        // `NV16_10LE32` is the exception: two planes of the same height, in cells of whole words.
        let (bytes, rows) = layout.plane_size(layout.plane_count() - 1, (1, 2), None);
        return (bytes, rows) != (8, 2);
    } else if layout.matrix().is_none() || layout.plane_count() == 1 {
        return false;
    }
    // A block of 4 × 4 pixels shows the subsampling.
    let [(luma_row, _), (chroma_row, chroma_rows)] =
        [0, 1].map(|plane| layout.plane_size(plane, (4, 4), None));
    let is_422 = chroma_rows == 4 && 2 * chroma_row == luma_row;
    match layout.depth() {
        _ if chroma_rows == 2 => true,
        8 => layout.has_alpha(),
        _ => is_422,
    }
}
