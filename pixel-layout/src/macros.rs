//! The two macros, documented here because their examples need this crate.

/// Turns a unit struct into a pixel type.
///
/// ```
/// use pixel_layout::prelude::*;
///
/// #[pixel_format(type = "UNSIGNED_SHORT_5_5_5_1", format = "RGBA")]
/// pub struct Texel;
///
/// // A layout that OpenGL has no name for, from the top bit down; x is padding.
/// #[pixel_format(bits = "x1 b5 g5 r5")]
/// pub struct Gba;
///
/// // Any layout, by the text that it prints or by its name in another API.
/// #[pixel_format(layout = "b6 g5:snorm r5:snorm")]
/// pub struct Bump;
///
/// assert_eq!(Bump::new(-15, 0, 63).r(), -15);
///
/// const RED: Texel = Texel::new(31, 0, 0, 1); // always r, g, b, a
/// assert_eq!(RED.to_bits(), 0xF801);
/// assert_eq!(RED.with_g(7).g(), 7);
/// assert_eq!(RED.convert::<Gba>().to_bits(), 0x001F);
/// assert_eq!(format!("{RED:?}"), "Texel { r: 31, g: 0, b: 0, a: 1 }");
/// ```
///
/// | key | value |
/// | --- | --- |
/// | `type`, `format` | a [`Type`](crate::Type) and a [`Format`](crate::Format), by their names in OpenGL |
/// | `layout` | in their place, any [layout's text or name](crate::PixelLayout::from_name) that has whole bytes |
/// | `bits` | or a [list of the fields of one word](crate::PixelLayout::from_bit_list), in the machine's byte order |
/// | `endian` | `"big"` or `"little"`: the order of each word's bytes, where the layout does not say it |
/// | `signed` | `"legacy"`: the [signed rule](crate::SignedRule) from before OpenGL 4.2 |
/// | `profile` | `"core"`, `"es2"`, `"es3"`, `"webgl1"` or `"webgl2"`: refuse the pairs which that API refuses |
/// | `accessors` | `false`: write no inherent methods |
/// | `crate` | the path of this library, if it is not `::pixel_layout` |
///
/// The attribute writes the storage and its `repr`, and implements [`PixelFormat`](trait@crate::PixelFormat),
/// `Clone`, `Copy`, `Default`, `PartialEq`, `Debug`, `Pod` and `Zeroable`; also `Eq` and `Hash`
/// where no channel is a float. Further derives must stand below it.
///
/// The inherent methods are all `const`: `new`, `try_new`, `to_bits`, `from_bits`, and for each
/// channel a getter, `with_` and `set_`. [`Rgb565`](crate::formats::Rgb565) shows them.
///
/// # Classes
///
/// A conversion between [classes](crate::Class) that cannot meet does not compile. Depth is no colour:
///
/// ```compile_fail,E0277
/// # use pixel_layout::{formats::*, prelude::*};
/// let _: Rgba8 = Depth16::new(0).convert();
/// ```
///
/// Integer colour is never scaled, so it does not unpack to floats:
///
/// ```compile_fail,E0277
/// # use pixel_layout::{formats::*, prelude::*};
/// let _ = Rgba8Uint::new(1, 2, 3, 4).unpack();
/// ```
///
/// An index needs a palette:
///
/// ```compile_fail,E0277
/// # use pixel_layout::formats::*;
/// let _ = pixel_layout::convert(&[Index8::new(7)], &mut [Rgba8::default()]);
/// ```
///
/// Depth and stencil each meet depth-stencil, but not one another:
///
/// ```compile_fail,E0277
/// # use pixel_layout::{formats::*, prelude::*};
/// let _: Stencil8 = Depth16::new(0).convert();
/// ```
///
/// ```
/// # use pixel_layout::{formats::*, prelude::*};
/// let stencil: Stencil8 = Depth24Stencil8::new(0, 9).convert();
/// assert_eq!(stencil.stencil(), 9);
/// ```
pub use pixel_layout_macros::pixel_format;

/// Makes a pixel type of a struct that already has its fields.
///
/// It takes the keys of [`pixel_format`] and writes the same inherent methods, but implements
/// only [`PixelFormat`](trait@crate::PixelFormat). `#[derive]` must stand above `#[pixel_format]`.
///
/// ```
/// use pixel_layout::prelude::*;
///
/// #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
/// #[pixel_format(type = "UNSIGNED_BYTE", format = "BGRA")]
/// #[repr(C)]
/// pub struct Screen { pub b: u8, pub g: u8, pub r: u8, pub a: u8 }
///
/// let pixel = Screen::pack([1.0, 0.5, 0.0, 1.0]);
/// assert_eq!((pixel.r, pixel.g, pixel.b), (255, 128, 0));
/// ```
///
/// The size, kind and names of the fields are checked against the layout. Behind a type alias the
/// kind is hidden, but a wrong size still fails:
///
/// ```compile_fail,E0080
/// # use pixel_layout::prelude::*;
/// type Word = u32;
///
/// #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
/// #[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB")]
/// #[repr(transparent)]
/// struct Lcd(Word);
/// ```
///
/// Above the derive, `#[pixel_format]` is ambiguous:
///
/// ```compile_fail,E0659
/// # use pixel_layout::prelude::*;
/// #[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB")]
/// #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
/// #[repr(transparent)]
/// struct Lcd(u16);
/// ```
///
/// The struct must be `Pod`:
///
/// ```compile_fail,E0277
/// # use pixel_layout::prelude::*;
/// #[derive(Clone, Copy, PixelFormat)]
/// #[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB")]
/// #[repr(transparent)]
/// struct Lcd(u16);
/// ```
pub use pixel_layout_macros::PixelFormat;
