//! Pack and unpack buffers. The caller owns their bytes; the state knows their names.

use crate::gl::state::store_modes::StoreModes;
use crate::gl::state::{Api, PixelState};
use crate::gl::tokens::*;
use crate::{Error, Format, PixelLayout, Type};
use pixel_layout_core::error;

impl PixelState {
    /// Binds the buffer with this name to `PIXEL_PACK_BUFFER` or `PIXEL_UNPACK_BUFFER`, or none for 0.
    ///
    /// ```
    /// use pixel_layout::{Image, gl};
    ///
    /// let screen = Image::filled((1, 1), [1_u8, 2, 3, 4]);
    /// let frame = gl::Framebuffer::new().with_color(screen.view());
    /// let (mut state, mut buffer) = (gl::PixelState::new(), [0; 6]);
    ///
    /// state.bind_buffer(gl::PIXEL_PACK_BUFFER, 7)?;
    /// let data = state.pack_buffer_at(&mut buffer, 2, gl::UNSIGNED_BYTE)?;
    /// state.read_pixels(&frame, 0, 0, 1, 1, gl::RGBA, gl::UNSIGNED_BYTE, data)?;
    /// assert_eq!(buffer, [0, 0, 1, 2, 3, 4]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for another target.
    #[doc(alias = "glBindBuffer")]
    #[inline]
    pub fn bind_buffer(&mut self, target: u32, buffer: u32) -> Result<(), Error> {
        self.enter(Api::Es2)?;
        match target {
            PIXEL_PACK_BUFFER if self.has(Api::Es3) => self.pack.buffer = buffer,
            PIXEL_UNPACK_BUFFER if self.has(Api::Es3) => self.unpack.buffer = buffer,
            _ => return Err(self.unknown(target)),
        }
        Ok(())
    }

    /// Records that the buffer with this name was mapped or unmapped, through any target. While it
    /// is mapped and bound, the calls that would use it fail.
    #[doc(alias("glMapBuffer", "glUnmapBuffer"))]
    #[inline]
    pub fn set_buffer_mapped(&mut self, buffer: u32, mapped: bool) {
        let is_mapped = mapped && buffer != 0;
        match self.mapped_buffers.binary_search(&buffer) {
            Err(place) if is_mapped => self.mapped_buffers.insert(place, buffer),
            Ok(place) if !is_mapped => _ = self.mapped_buffers.remove(place),
            _ => {}
        }
    }

    /// Turns a call's pointer, which is an offset into the bound pack buffer, into the slice to
    /// pass. `contents` is that buffer. The call itself refuses a buffer that is mapped or too small.
    ///
    /// # Errors
    ///
    /// `INVALID_OPERATION` if no buffer is bound, or `offset` is no multiple of the size of `ty`.
    #[inline]
    pub fn pack_buffer_at<'a>(
        &self,
        contents: &'a mut [u8],
        offset: usize,
        ty: u32,
    ) -> Result<&'a mut [u8], Error> {
        self.check_offset(&self.pack, offset, ty)?;
        Ok(contents.get_mut(offset..).unwrap_or_default())
    }

    /// [`pack_buffer_at`](Self::pack_buffer_at) for the bound unpack buffer.
    ///
    /// # Errors
    ///
    /// As [`pack_buffer_at`](Self::pack_buffer_at).
    #[inline]
    pub fn unpack_buffer_at<'a>(
        &self,
        contents: &'a [u8],
        offset: usize,
        ty: u32,
    ) -> Result<&'a [u8], Error> {
        self.check_offset(&self.unpack, offset, ty)?;
        Ok(contents.get(offset..).unwrap_or_default())
    }

    #[inline]
    fn check_offset(&self, modes: &StoreModes, offset: usize, ty: u32) -> Result<(), Error> {
        self.enter(Api::Es3)?;
        let size = element_size(ty.try_into()?);
        if modes.buffer == 0 {
            Err(error!(
                InvalidOperation,
                "an offset needs a buffer, but none is bound"
            ))
        } else if !offset.is_multiple_of(size) {
            Err(error!(
                Misaligned, "the buffer offset {offset} is no multiple of {size}, the size of {ty}",
                offset = offset, size = size, ty = ty => Token,
            ))
        } else {
            Ok(())
        }
    }

    /// For an upload whose pixels cannot lie in a buffer.
    #[inline]
    pub(super) fn check_no_unpack_buffer(&self) -> Result<(), Error> {
        match self.unpack.buffer {
            0 => Ok(()),
            name => Err(error!(
                InvalidOperation,
                "the unpack buffer {name} is bound, so an upload must take its pixels from there",
                name = name,
            )),
        }
    }

    #[inline]
    pub(in crate::gl) fn check_unmapped(&self, modes: &StoreModes) -> Result<(), Error> {
        if self.mapped_buffers.binary_search(&modes.buffer).is_ok() {
            return Err(error!(
                InvalidOperation,
                "the bound pixel buffer {name} is mapped",
                name = modes.buffer
            ));
        }
        Ok(())
    }
}

/// The bytes of a word of this type, which are the same with every format.
#[inline]
fn element_size(ty: Type) -> usize {
    let layout = Format::ALL
        .iter()
        .find_map(|&format| PixelLayout::from_gl(format, ty).ok());
    layout.map_or(1, |layout| layout.word_bits().div_ceil(8) as usize)
}
