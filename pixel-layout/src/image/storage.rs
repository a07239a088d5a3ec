//! What an image's bytes are kept in.

pub(crate) mod sealed {
    pub trait Bytes {
        fn bytes(&self) -> &[u8];
    }

    pub trait BytesMut {
        fn bytes_mut(&mut self) -> &mut [u8];
    }

    pub trait Borrowed {
        const IS_MUTABLE: bool;
    }
}

/// The storage of an image: `&[u8]`, `&mut [u8]` or a `Vec` of pixels.
pub trait Storage: sealed::Bytes {}

/// Storage that can be written: `&mut [u8]` or a `Vec` of pixels.
pub trait StorageMut: Storage + sealed::BytesMut {}

/// The storage of a view: `&[u8]` or `&mut [u8]`.
pub trait Borrowed: Storage + sealed::Borrowed {}

impl Storage for &[u8] {}
impl Borrowed for &[u8] {}
impl sealed::Borrowed for &[u8] {
    const IS_MUTABLE: bool = false;
}
impl sealed::Bytes for &[u8] {
    #[inline]
    fn bytes(&self) -> &[u8] {
        self
    }
}

impl Storage for &mut [u8] {}
impl StorageMut for &mut [u8] {}
impl Borrowed for &mut [u8] {}
impl sealed::Borrowed for &mut [u8] {
    const IS_MUTABLE: bool = true;
}
impl sealed::Bytes for &mut [u8] {
    #[inline]
    fn bytes(&self) -> &[u8] {
        self
    }
}
impl sealed::BytesMut for &mut [u8] {
    #[inline]
    fn bytes_mut(&mut self) -> &mut [u8] {
        self
    }
}

#[cfg(feature = "alloc")]
mod vec {
    use super::{Storage, StorageMut, sealed};
    use crate::PixelFormat;
    use alloc::vec::Vec;

    impl<P: PixelFormat> Storage for Vec<P> {}
    impl<P: PixelFormat> StorageMut for Vec<P> {}
    impl<P: PixelFormat> sealed::Bytes for Vec<P> {
        #[inline]
        fn bytes(&self) -> &[u8] {
            bytemuck::cast_slice(self)
        }
    }
    impl<P: PixelFormat> sealed::BytesMut for Vec<P> {
        #[inline]
        fn bytes_mut(&mut self) -> &mut [u8] {
            bytemuck::cast_slice_mut(self)
        }
    }
}
