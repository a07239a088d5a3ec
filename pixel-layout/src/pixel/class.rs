//! Each [`Class`] as a type, so that the compiler can refuse a conversion that has no meaning.

use crate::Class;

mod sealed {
    pub trait Sealed {}

    /// A class that no pixel can have, as it cannot be named.
    pub enum Decoy {}
}

/// A type that stands for a [`Class`].
pub trait PixelClass: sealed::Sealed {
    /// The class that the type stands for.
    const CLASS: Class;
}

macro_rules! classes {
    ($($class:ident),*) => {$(
        #[doc = concat!("[`Class::", stringify!($class), "`] as a type.")]
        #[derive(Clone, Copy, Debug)]
        pub enum $class {}

        impl sealed::Sealed for $class {}

        impl PixelClass for $class {
            const CLASS: Class = Class::$class;
        }
    )*};
}
classes!(
    Color,
    IntegerColor,
    ColorIndex,
    Depth,
    Stencil,
    DepthStencil
);

/// Pixels of this class convert to pixels of class `Target`.
#[diagnostic::on_unimplemented(
    message = "pixels of class `{Self}` cannot be converted to class `{Target}`",
    label = "these classes cannot meet",
    note = "each class meets itself, and depth-stencil meets depth and stencil",
    note = "colour indices and colour meet only through a `Transfer` with a palette",
    note = "to look at depth, convert it to `Depth16` and view those bytes with `reinterpret::<L16>()`"
)]
pub trait Meets<Target: PixelClass>: PixelClass {}

impl<C: PixelClass> Meets<C> for C {}
impl Meets<Depth> for DepthStencil {}
impl Meets<Stencil> for DepthStencil {}
impl Meets<DepthStencil> for Depth {}
impl Meets<DepthStencil> for Stencil {}

/// A `Transfer` takes pixels of this class to class `Target`: [`Meets`], and between index and colour.
#[diagnostic::on_unimplemented(
    message = "no transfer takes pixels of class `{Self}` to class `{Target}`",
    label = "these classes cannot meet",
    note = "each class meets itself, depth-stencil meets depth and stencil, and a palette leads between colour indices and colour",
    note = "to look at depth, convert it to `Depth16` and view those bytes with `reinterpret::<L16>()`"
)]
pub trait Reaches<Target: PixelClass>: PixelClass {}

impl<C: PixelClass> Reaches<C> for C {}
impl Reaches<Depth> for DepthStencil {}
impl Reaches<Stencil> for DepthStencil {}
impl Reaches<DepthStencil> for Depth {}
impl Reaches<DepthStencil> for Stencil {}
impl Reaches<Color> for ColorIndex {}
impl Reaches<ColorIndex> for Color {}

// Where only one impl applies, rustc infers the target's class from it and reports a type mismatch
// in place of the messages above. So the classes that meet only themselves get a second one.
impl sealed::Sealed for sealed::Decoy {}
impl PixelClass for sealed::Decoy {
    const CLASS: Class = Class::Color;
}

macro_rules! decoys {
    ($($relation:ident for $class:ident),*) => {$(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl $relation<sealed::Decoy> for $class {}
    )*};
}
decoys!(Meets for Color, Meets for IntegerColor, Meets for ColorIndex, Reaches for IntegerColor);
