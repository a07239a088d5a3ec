//! Client memory: from a call's size, format, type and pointer to a view.

use crate::gl::state::store_modes::StoreModes;
use crate::gl::state::{Api, PixelState};
use crate::gl::tokens::HALF_FLOAT_OES;
use crate::{Error, Extent, Format, PixelLayout, PixelStore, RawImageMut, RawImageRef, Type};
use pixel_layout_core::error;

/// The image that a call's arguments describe.
#[derive(Clone, Copy)]
pub(in crate::gl) struct Request {
    pub(in crate::gl) extent: Extent,
    pub(in crate::gl) format: Format,
    pub(in crate::gl) ty: Type,
    pub(in crate::gl) layout: PixelLayout,
}

impl Request {
    #[inline]
    fn required_len(&self, store: &PixelStore) -> Result<usize, Error> {
        Ok(store.geometry(self.layout, self.extent)?.required_len())
    }
}

pub(in crate::gl) fn checked_extent<const N: usize>(size: [i32; N]) -> Result<Extent, Error> {
    match size.iter().position(|&size| size < 0) {
        None => Ok(Extent::new(size.map(i32::cast_unsigned))),
        Some(axis) => Err(error!(
            InvalidValue, "the {axis} cannot be negative, but is {size}",
            axis = axis => (|axis| ["width", "height", "depth", "fourth size"][axis as usize]), size = size[axis],
        )),
    }
}

impl PixelState {
    /// The bytes that a call needs to return an image of `size`, which has one to four dimensions.
    ///
    /// # Errors
    ///
    /// Those of the size and the pair, and `INVALID_VALUE` if no slice can be that long.
    pub fn pack_len<const N: usize>(
        &self,
        size: [i32; N],
        format: u32,
        ty: u32,
    ) -> Result<usize, Error> {
        self.request(size, format, ty)?
            .required_len(&self.pack.store)
    }

    /// The bytes that a call takes for an image of `size`, which has one to four dimensions.
    ///
    /// # Errors
    ///
    /// As [`pack_len`](Self::pack_len).
    pub fn unpack_len<const N: usize>(
        &self,
        size: [i32; N],
        format: u32,
        ty: u32,
    ) -> Result<usize, Error> {
        self.request(size, format, ty)?
            .required_len(&self.unpack.store)
    }

    pub(in crate::gl) fn request<const N: usize>(
        &self,
        size: [i32; N],
        format: u32,
        ty: u32,
    ) -> Result<Request, Error> {
        let extent = checked_extent(size)?;
        if ty == HALF_FLOAT_OES && (self.has(Api::Core) || self.is_webgl()) {
            return Err(self.unknown(ty));
        }
        let (format, ty) = (format.try_into()?, ty.try_into()?);
        self.profile.check(format, ty)?;
        Ok(Request {
            extent,
            format,
            ty,
            layout: PixelLayout::from_gl(format, ty)?,
        })
    }

    #[inline]
    pub(in crate::gl) fn unpack_view<'a>(
        &self,
        request: &Request,
        data: &'a [u8],
    ) -> Result<RawImageRef<'a>, Error> {
        self.check_window(&self.unpack.store, request)?;
        self.check_memory(
            &self.unpack,
            &self.unpack.store,
            request.layout,
            request.extent,
        )?;
        RawImageRef::from_bytes(data, request.layout, request.extent, &self.unpack.store)
    }

    #[inline]
    pub(in crate::gl) fn pack_view<'a>(
        &self,
        request: &Request,
        data: &'a mut [u8],
    ) -> Result<RawImageMut<'a>, Error> {
        self.check_window(&self.pack.store, request)?;
        self.check_memory(&self.pack, &self.pack.store, request.layout, request.extent)?;
        let view = RawImageMut::from_bytes(data, request.layout, request.extent, &self.pack.store)?;
        Ok(if self.pack.invert {
            view.flipped()
        } else {
            view
        })
    }

    /// To OpenGL an image that no buffer can hold is one more that does not fit its buffer.
    #[inline]
    pub(in crate::gl) fn check_memory(
        &self,
        modes: &StoreModes,
        store: &PixelStore,
        layout: PixelLayout,
        extent: Extent,
    ) -> Result<(), Error> {
        self.check_unmapped(modes)?;
        store.geometry(layout, extent).map(drop).map_err(|_| error!(
            BufferTooSmall, "no buffer holds {extent} pixels of {bits} bits under these storage modes",
            extent = extent.pack() => Extent::unpack, bits = layout.bits_per_pixel(),
        ))
    }
}
