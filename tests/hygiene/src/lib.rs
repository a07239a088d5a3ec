//! The macros' output must build without a warning under the strictest settings.

#![no_std]
#![forbid(unsafe_code, missing_docs, unused)]
#![forbid(missing_copy_implementations, missing_debug_implementations)]
#![forbid(trivial_casts, trivial_numeric_casts, unreachable_pub)]
#![forbid(unused_qualifications, unused_results)]
#![deny(warnings, clippy::pedantic, clippy::nursery)]

/// Declares a type of each kind of expansion, with whatever names the caller has in scope.
macro_rules! each_kind {
    ($vis:vis) => {
        each_kind!($vis Packed: type = "UNSIGNED_SHORT_5_6_5", format = "RGB", endian = "big");
        each_kind!($vis Signed: type = "SHORT", format = "RG", signed = "legacy");
        each_kind!($vis Half: type = "HALF_FLOAT", format = "RGBA");
        each_kind!($vis Small: type = "UNSIGNED_INT_10F_11F_11F_REV", format = "RGB");
        each_kind!($vis Shared: type = "UNSIGNED_INT_5_9_9_9_REV", format = "RGB");
        each_kind!($vis Mixed: type = "FLOAT_32_UNSIGNED_INT_24_8_REV", format = "DEPTH_STENCIL");
        each_kind!($vis Odd: bits = "x6 r6 g6 b6");
        each_kind!($vis Any: layout = "a5:snorm r11:ufloat g16:float");
    };
    ($vis:vis $name:ident: $($key:ident = $value:expr),*) => {
        /// A pixel.
        #[::renamed::pixel_format($($key = $value,)* crate = "::renamed")]
        $vis struct $name;
    };
}

/// Nothing is in scope, and the names that an expansion might use mean something else.
#[no_implicit_prelude]
#[expect(non_camel_case_types, reason = "these shadow the primitive types")]
pub mod shadowed {
    macro_rules! shadow {
        ($($name:ident)*) => {$(
            /// Not what its name suggests.
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            pub struct $name;
        )*};
    }
    shadow!(Result Ok Err Option Some None Error Clone Copy Default Debug PartialEq Eq Hash);
    shadow!(Pod Zeroable PixelFormat PixelLayout Format Type core bytemuck half renamed);
    shadow!(u8 u16 u32 i16 f16 f32 bool);

    each_kind!(pub);
}

use renamed::bytemuck::{Pod, Zeroable};
use renamed::prelude::*;

/// Written out, as lints go easy on what a `macro_rules!` makes.
#[pixel_format(type = "UNSIGNED_SHORT_5_5_5_1", format = "RGBA", crate = "renamed")]
pub struct Attribute;

/// Both spellings in one file, through the glob import.
#[derive(Clone, Copy, Debug, Pod, Zeroable, PixelFormat)]
#[bytemuck(crate = "renamed::bytemuck")]
#[pixel_format(type = "FLOAT", format = "RG", crate = "renamed")]
#[repr(C)]
pub struct Derived {
    r: f32,
    g: f32,
}

/// The methods of a private type that nobody calls are not dead code.
#[must_use]
pub fn inside_a_function() -> [f32; 4] {
    #[pixel_format(bits = "x1 b5 g5 r5", crate = "renamed")]
    struct Local;

    Local::new(31, 0, 0).unpack()
}

#[test]
fn types_work_under_shadowed_names_and_inside_a_function() {
    assert_eq!(
        shadowed::Packed::try_new(31, 0, 0).map(shadowed::Packed::to_bits),
        Ok(0xF800)
    );
    assert_eq!(inside_a_function().convert::<[u8; 4]>(), [255, 0, 0, 255]);
}
