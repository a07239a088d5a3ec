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

        /// The first `len` bytes, and the others.
        fn divide(bytes: Self, len: usize) -> (Self, Self)
        where
            Self: Sized;
    }

    pub trait Reuse<Former> {
        fn reuse(former: Former) -> Self;
    }

    impl<S> Reuse<S> for S {
        #[inline]
        fn reuse(former: S) -> S {
            former
        }
    }
}

/// The storage of an image: `&[u8]`, `&mut [u8]`, a `Vec` of pixels, or such a `Vec` as `Reused`.
pub trait Storage: sealed::Bytes {
    /// What it is once its bytes are pixels of another type: the same slice, or a `Vec` as `Reused`.
    /// Generic code that writes to it says `where S::Retyped: StorageMut`.
    type Retyped: Storage + sealed::Reuse<Self>
    where
        Self: Sized;
}

/// Storage that can be written: any but `&[u8]`.
pub trait StorageMut: Storage + sealed::BytesMut {}

/// The storage of a view: `&[u8]` or `&mut [u8]`.
pub trait Borrowed: Storage + sealed::Borrowed {}

impl Storage for &[u8] {
    type Retyped = Self;
}
impl Borrowed for &[u8] {}
impl sealed::Borrowed for &[u8] {
    const IS_MUTABLE: bool = false;

    #[inline]
    fn divide(bytes: Self, len: usize) -> (Self, Self) {
        bytes.split_at(len)
    }
}
impl sealed::Bytes for &[u8] {
    #[inline]
    fn bytes(&self) -> &[u8] {
        self
    }
}

impl Storage for &mut [u8] {
    type Retyped = Self;
}
impl StorageMut for &mut [u8] {}
impl Borrowed for &mut [u8] {}
impl sealed::Borrowed for &mut [u8] {
    const IS_MUTABLE: bool = true;

    #[inline]
    fn divide(bytes: Self, len: usize) -> (Self, Self) {
        bytes.split_at_mut(len)
    }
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
