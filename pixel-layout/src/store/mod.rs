//! glPixelStore: where an image's pixels lie in a buffer.

mod alignment;
mod extent;
mod geometry;

pub use alignment::Alignment;
pub use extent::{Extent, Position};
pub use geometry::Geometry;

/// The storage modes of one direction of `glPixelStore`, and a pitch in bytes.
///
/// ```
/// use pixel_layout::{PixelFormat, PixelStore};
///
/// // Three RGB bytes make rows of 9, which OpenGL pads to 12. The last row needs no padding.
/// let geometry = PixelStore::new().geometry(<[u8; 3]>::LAYOUT, (3, 2))?;
/// assert_eq!((geometry.row_stride(), geometry.required_len()), (12, 21));
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[doc(alias = "glPixelStore")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PixelStore {
    alignment: Alignment,
    row_length: u32,
    row_stride: usize,
    image_height: u32,
    image_depth: u32,
    skip_pixels: u32,
    skip_rows: u32,
    skip_images: u32,
    skip_volumes: u32,
    swap_bytes: bool,
    lsb_first: bool,
}

impl PixelStore {
    /// Rows that touch: OpenGL's defaults, but with alignment 1.
    pub const TIGHT: Self = Self::new().with_alignment(Alignment::One);

    /// OpenGL's defaults: alignment 4, and all else 0 or off.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            alignment: Alignment::Four,
            row_length: 0,
            row_stride: 0,
            image_height: 0,
            image_depth: 0,
            skip_pixels: 0,
            skip_rows: 0,
            skip_images: 0,
            skip_volumes: 0,
            swap_bytes: false,
            lsb_first: false,
        }
    }
}

/// Writes a mode's getter and its `with_` method.
macro_rules! modes {
    ($($(#[doc = $doc:literal])* $alias:literal $mode:ident, $with:ident: $type:ty;)*) => {
        impl PixelStore {$(
            $(#[doc = $doc])*
            #[inline]
            #[must_use]
            pub const fn $mode(&self) -> $type {
                self.$mode
            }

            #[doc = concat!("Sets [`", stringify!($mode), "`](Self::", stringify!($mode), ").")]
            #[doc(alias = $alias)]
            #[inline]
            #[must_use]
            pub const fn $with(mut self, $mode: $type) -> Self {
                self.$mode = $mode;
                self
            }
        )*}
    };
}
modes! {
    /// The multiple that the row stride is rounded up to.
    "UNPACK_ALIGNMENT" alignment, with_alignment: Alignment;
    /// The pixels from one row to the next; 0 means the width.
    "UNPACK_ROW_LENGTH" row_length, with_row_length: u32;
    /// The bytes from one row to the next. Unless 0, it overrides the row length and alignment.
    "pitch" row_stride, with_row_stride: usize;
    /// The rows from one image to the next; 0 means the height.
    "UNPACK_IMAGE_HEIGHT" image_height, with_image_height: u32;
    /// The images from one volume to the next; 0 means the depth.
    "UNPACK_IMAGE_DEPTH_SGIS" image_depth, with_image_depth: u32;
    /// The pixels before the first of each row.
    "UNPACK_SKIP_PIXELS" skip_pixels, with_skip_pixels: u32;
    /// The rows before the first of each image.
    "UNPACK_SKIP_ROWS" skip_rows, with_skip_rows: u32;
    /// The images before the first of each volume. It counts from three dimensions up.
    "UNPACK_SKIP_IMAGES" skip_images, with_skip_images: u32;
    /// The volumes before the first. It counts in four dimensions.
    "UNPACK_SKIP_VOLUMES_SGIS" skip_volumes, with_skip_volumes: u32;
    /// Whether the bytes of each word are reversed. It does nothing to a bit stream.
    "UNPACK_SWAP_BYTES" swap_bytes, with_swap_bytes: bool;
    /// Whether a row of a bit stream is one little-endian number, with the first pixel in its lowest
    /// bits. If not, it is one big-endian number with the first pixel at the top.
    "UNPACK_LSB_FIRST" lsb_first, with_lsb_first: bool;
}
