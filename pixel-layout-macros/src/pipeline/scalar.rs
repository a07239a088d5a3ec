//! The Rust number types that hold a layout's words and channels.

use pixel_layout_core::{Encoding, Field, PixelLayout};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::fmt;
use syn::Path;

#[derive(Clone, Copy, PartialEq)]
pub struct Scalar {
    /// `u`, `i` or `f`.
    letter: char,
    pub bits: u32,
}

impl Scalar {
    pub const BYTE: Self = Self::unsigned(8);

    /// The smallest unsigned type that holds `bits` bits.
    pub const fn unsigned(bits: u32) -> Self {
        Self {
            letter: 'u',
            bits: bits.div_ceil(8).next_power_of_two() * 8,
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        let (letter @ ("u" | "i" | "f"), bits @ ("8" | "16" | "32" | "64" | "128")) =
            name.split_at_checked(1)?
        else {
            return None;
        };
        Some(Self {
            letter: letter.parse().ok()?,
            bits: bits.parse().ok()?,
        })
    }

    /// What the accessors of `field` take and give.
    pub fn of_channel(field: Field) -> Self {
        let (letter, bits) = match field.encoding() {
            Encoding::Unorm | Encoding::Inverted | Encoding::Uscaled | Encoding::Uint => {
                return Self::unsigned(field.bits());
            }
            Encoding::Float => ('f', field.bits()),
            // An `f16` could hold these, but it has no literals and would round a value twice.
            Encoding::UnsignedFloat | Encoding::SharedExponent => ('f', 32),
            _ => ('i', Self::unsigned(field.bits()).bits),
        };
        Self { letter, bits }
    }

    pub fn is_float(self) -> bool {
        self.letter == 'f'
    }

    pub fn is_signed(self) -> bool {
        self.letter == 'i'
    }

    /// This type, or an array of it, by a path that the user cannot shadow.
    pub fn tokens(self, count: usize, library: &Path) -> TokenStream {
        let name = format_ident!("{self}");
        let path = if name == "f16" {
            quote!(#library::half::f16)
        } else {
            quote!(::core::primitive::#name)
        };
        if count == 1 {
            path
        } else {
            quote!([#path; #count])
        }
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.letter, self.bits)
    }
}

/// The natural storage of a layout, in memory order: a channel's own type where it fills a word.
pub fn storage(shape: &PixelLayout) -> Vec<Scalar> {
    let word_bits = shape.word_bits();
    if word_bits == 24 {
        return vec![Scalar::BYTE; 3];
    }
    let word = |offset| {
        let fills = |field: &&Field| (field.offset(), field.bits()) == (offset, word_bits);
        let field = shape.fields().iter().find(fills);
        field.map_or(Scalar::unsigned(word_bits), |&field| {
            Scalar::of_channel(field)
        })
    };
    let offsets = (0..shape.bits_per_pixel()).step_by(word_bits as usize);
    offsets.map(word).collect()
}

/// The storage with every word unsigned.
pub fn unsigned_storage(shape: &PixelLayout) -> Vec<Scalar> {
    let words = storage(shape).into_iter();
    words.map(|word| Scalar::unsigned(word.bits)).collect()
}

pub fn is_uniform(words: &[Scalar]) -> bool {
    words.windows(2).all(|pair| pair[0] == pair[1])
}
