//! The source of each `wgpu_…` module, which gives it `types` and `example_imports!`.

use super::types::{
    BufferAddress, COPY_BUFFER_ALIGNMENT, COPY_BYTES_PER_ROW_ALIGNMENT, Extent3d,
    TexelCopyBufferLayout, TextureFormat,
};
use crate::interop::rows::Rows;
use crate::{Error, Extent, Format, PixelLayout, PixelStore, RawImageMut, RawImageRef, Type};
use pixel_layout_core::error;

macro_rules! formats {
    ($($format:ident { $($ty:ident => $($name:ident)|+),* $(,)? })*) => {
        &[$($($((TextureFormat::$name, Format::$format, Type::$ty),)+)*)*]
    };
}

/// Every format that has a layout, by the OpenGL pair with the same bytes.
const FORMATS: &[(TextureFormat, Format, Type)] = formats! {
    Red {
        UnsignedByte => R8Unorm, Byte => R8Snorm, UnsignedShort => R16Unorm, Short => R16Snorm,
        HalfFloat => R16Float, Float => R32Float,
    }
    Rg {
        UnsignedByte => Rg8Unorm, Byte => Rg8Snorm, UnsignedShort => Rg16Unorm, Short => Rg16Snorm,
        HalfFloat => Rg16Float, Float => Rg32Float,
    }
    Rgb { UnsignedInt5999Rev => Rgb9e5Ufloat, UnsignedInt10F11F11FRev => Rg11b10Ufloat }
    Rgba {
        UnsignedByte => Rgba8Unorm | Rgba8UnormSrgb, Byte => Rgba8Snorm,
        UnsignedShort => Rgba16Unorm, Short => Rgba16Snorm,
        HalfFloat => Rgba16Float, Float => Rgba32Float, UnsignedInt2101010Rev => Rgb10a2Unorm,
    }
    Bgra { UnsignedByte => Bgra8Unorm | Bgra8UnormSrgb }
    RedInteger {
        UnsignedByte => R8Uint, Byte => R8Sint, UnsignedShort => R16Uint, Short => R16Sint,
        UnsignedInt => R32Uint, Int => R32Sint,
    }
    RgInteger {
        UnsignedByte => Rg8Uint, Byte => Rg8Sint, UnsignedShort => Rg16Uint, Short => Rg16Sint,
        UnsignedInt => Rg32Uint, Int => Rg32Sint,
    }
    RgbaInteger {
        UnsignedByte => Rgba8Uint, Byte => Rgba8Sint, UnsignedShort => Rgba16Uint, Short => Rgba16Sint,
        UnsignedInt => Rgba32Uint, Int => Rgba32Sint, UnsignedInt2101010Rev => Rgb10a2Uint,
    }
    DepthComponent { UnsignedShort => Depth16Unorm, Float => Depth32Float }
    StencilIndex { UnsignedByte => Stencil8 }
};

/// The layout that a texture's pixels have in a buffer, with the sRGB mark if the format has it.
///
/// # Errors
///
/// [`Unsupported`](crate::ErrorKind::Unsupported), with the reason, if there is none. Depth and
/// stencil, and the planes of a video format, are copied one at a time: ask about the format's
/// `aspect_specific_format`.
#[doc(alias("TextureFormat", "from_wgpu"))]
pub fn layout(format: TextureFormat) -> Result<PixelLayout, Error> {
    if let Some(&(_, gl_format, ty)) = FORMATS.iter().find(|row| row.0 == format) {
        let is_srgb = format.remove_srgb_suffix() != format;
        return Ok(PixelLayout::from_gl(gl_format, ty)?.with_srgb(is_srgb));
    }
    Err(if format.is_compressed() {
        error!(
            Unsupported,
            "the texture format has no pixel layout: it is compressed"
        )
    } else if format.is_multi_planar_format() {
        error!(
            Unsupported,
            "the texture format has no pixel layout: it is planar YUV"
        )
    } else if format.is_combined_depth_stencil_format() {
        error!(
            Unsupported,
            "the texture format has no pixel layout: wgpu copies depth and stencil apart; \
             use its aspect_specific_format"
        )
    } else if format.has_depth_aspect() {
        error!(
            Unsupported,
            "Depth24Plus has no pixel layout: only the driver knows its bits; \
             use Depth32Float or Depth16Unorm"
        )
    } else {
        error!(
            Unsupported,
            "R64Uint has no pixel layout: it has a 64-bit field, and the limit is 32"
        )
    })
}

/// The texture format with the same bytes and the same sRGB mark, if wgpu has one.
///
/// ```
#[doc = example_imports!("texture_format")]
/// use pixel_layout::{PixelFormat, formats::*};
///
/// let srgb = Bgra8::LAYOUT.with_srgb(true);
/// assert_eq!(texture_format(srgb), Some(wgpu::TextureFormat::Bgra8UnormSrgb));
/// assert_eq!(texture_format(Rgb8::LAYOUT), None);
/// ```
#[doc(alias = "to_wgpu")]
#[must_use]
pub fn texture_format(wanted: PixelLayout) -> Option<TextureFormat> {
    let is_wanted = |it: PixelLayout| it.is_srgb() == wanted.is_srgb() && it.same_bytes_as(&wanted);
    FORMATS
        .iter()
        .map(|row| row.0)
        .find(|&format| layout(format).is_ok_and(is_wanted))
}

/// How a view's [`as_bytes`](crate::RawImage::as_bytes) lie, for `Queue::write_texture`, which
/// takes any row stride. So a sub-image is uploaded without a copy.
///
/// # Errors
///
/// The view is flipped, is a bit stream, has several volumes, overlaps itself, or has a stride past 32
/// bits.
#[doc(alias = "TexelCopyBufferLayout")]
pub fn buffer_layout(view: RawImageRef<'_>) -> Result<TexelCopyBufferLayout, Error> {
    if !view.layout().bits_per_pixel().is_multiple_of(8) || view.grid.overlaps() {
        return Err(error!(
            InvalidOperation,
            "wgpu cannot copy bitmaps or other bit streams, or rows or images that overlap"
        ));
    }
    let rows = Rows::of(view)?;
    texel_layout(rows.stride as u64, rows.per_image as u64)
}

fn texel_layout(bytes: u64, rows: u64) -> Result<TexelCopyBufferLayout, Error> {
    match (bytes.try_into(), rows.try_into()) {
        (Ok(bytes), Ok(rows)) => Ok(TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(bytes),
            rows_per_image: Some(rows),
        }),
        _ => Err(error!(
            TooLarge,
            "wgpu counts in 32 bits, too few for images of {rows} rows of {bytes} bytes",
            rows = rows,
            bytes = bytes,
        )),
    }
}

/// A copy between a texture and a buffer, whose rows wgpu wants padded to a multiple of 256 bytes.
///
/// ```
#[doc = example_imports!("BufferCopy")]
/// use pixel_layout::{Image, formats::Rgba8};
///
/// let size = wgpu::Extent3d { width: 100, height: 2, depth_or_array_layers: 1 };
/// let copy = BufferCopy::new(wgpu::TextureFormat::Bgra8Unorm, size)?;
/// assert_eq!(copy.buffer_size(), 512 + 400); // for `create_buffer`
/// assert_eq!(copy.buffer_layout().bytes_per_row, Some(512)); // for `copy_texture_to_buffer`
///
/// # let mapped = [0; 912];
/// let screenshot: Image<Rgba8> = copy.view(&mapped)?.to_image()?;
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[doc(alias("COPY_BYTES_PER_ROW_ALIGNMENT", "readback", "screenshot"))]
#[derive(Clone, Copy, Debug)]
pub struct BufferCopy {
    layout: PixelLayout,
    extent: Extent,
    store: PixelStore,
    buffer_layout: TexelCopyBufferLayout,
    buffer_size: BufferAddress,
}

impl BufferCopy {
    /// A copy of `size` pixels of `format`, from the start of the buffer.
    ///
    /// # Errors
    ///
    /// The format has no [`layout`], or the sizes overflow.
    pub fn new(format: TextureFormat, size: Extent3d) -> Result<Self, Error> {
        let layout = layout(format)?;
        let extent = match size.depth_or_array_layers {
            1 => Extent::new([size.width, size.height]),
            depth => Extent::new([size.width, size.height, depth]),
        };
        let row_len = u64::from(size.width) * u64::from(layout.bits_per_pixel() / 8);
        let stride = row_len.next_multiple_of(COPY_BYTES_PER_ROW_ALIGNMENT.into());
        let buffer_layout = texel_layout(stride, size.height.into())?;
        let store = PixelStore::TIGHT.with_row_stride(stride as usize);
        let len = store.geometry(layout, extent)?.required_len() as BufferAddress;
        Ok(Self {
            layout,
            extent,
            store,
            buffer_layout,
            buffer_size: len.next_multiple_of(COPY_BUFFER_ALIGNMENT),
        })
    }

    /// The least size of a buffer that takes the copy and can be mapped whole.
    #[must_use]
    pub fn buffer_size(&self) -> BufferAddress {
        self.buffer_size
    }

    /// The `layout` of a `TexelCopyBufferInfo`.
    #[must_use]
    pub fn buffer_layout(&self) -> TexelCopyBufferLayout {
        self.buffer_layout
    }

    /// The same as storage modes, for a typed view of the buffer.
    #[must_use]
    pub fn store(&self) -> PixelStore {
        self.store
    }

    /// A view of the mapped buffer. Several layers make it three-dimensional.
    ///
    /// # Errors
    ///
    /// The buffer is too short.
    pub fn view<'a>(&self, mapped: &'a [u8]) -> Result<RawImageRef<'a>, Error> {
        RawImageRef::from_bytes(mapped, self.layout, self.extent, &self.store)
    }

    /// A view to convert into, of the bytes that `copy_buffer_to_texture` will upload. The padding
    /// between its rows is never written.
    ///
    /// # Errors
    ///
    /// The buffer is too short.
    #[doc(alias("upload", "staging"))]
    pub fn view_mut<'a>(&self, bytes: &'a mut [u8]) -> Result<RawImageMut<'a>, Error> {
        RawImageMut::from_bytes(bytes, self.layout, self.extent, &self.store)
    }
}
