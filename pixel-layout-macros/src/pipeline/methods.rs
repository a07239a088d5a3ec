//! Writes the inherent methods. Each is a call into `pixel_layout::__private`, which has the logic.

use super::layout::Layout;
use super::scalar::Scalar;
use pixel_layout_core::{Encoding, Field};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;
use syn::Path;

/// One channel, as its methods see it.
struct Accessor {
    field: Field,
    /// The field's place in `PixelLayout::fields`.
    index: usize,
    name: Ident,
    ty: TokenStream,
}

impl Accessor {
    /// The least and largest value of an integer field that is narrower than its Rust type.
    fn limits(&self) -> Option<(i64, i64)> {
        let scalar = Scalar::of_channel(self.field);
        if scalar.is_float() || !self.is_narrow() {
            return None;
        }
        let codes = 1 << self.field.bits();
        let least = if scalar.is_signed() { -codes / 2 } else { 0 };
        Some((least, least + codes - 1))
    }

    fn is_narrow(&self) -> bool {
        self.field.bits() < Scalar::of_channel(self.field).bits
    }

    fn shares_exponent(&self) -> bool {
        self.field.encoding() == Encoding::SharedExponent
    }

    /// What happens to a value that the field cannot hold, for the documentation.
    fn overflow_note(&self) -> &'static str {
        if self.limits().is_some() {
            "\n\n# Panics\n\nIn a debug build, if a value does not fit its field. A release build keeps the low bits."
        } else if self.is_narrow() {
            "\n\nA value is rounded, and clamped to the range of its field."
        } else {
            ""
        }
    }
}

pub fn inherent_impl(ident: &Ident, library: &Path, layout: &Layout) -> TokenStream {
    let fields = layout.shape.fields().iter().enumerate();
    let accessors: Vec<_> = fields
        .map(|(index, &field)| Accessor {
            field,
            index,
            name: format_ident!("{}", field.channel().name()),
            ty: Scalar::of_channel(field).tokens(1, library),
        })
        .collect();
    let constructors = constructors(&accessors, library);
    let bits = bit_casts(library, layout);
    let getters = accessors.iter().map(|accessor| getter(accessor, library));
    let setters = accessors
        .iter()
        .filter(|accessor| !accessor.shares_exponent())
        .map(|accessor| setters(accessor, library));
    quote!(impl #ident { #constructors #bits #(#getters)* #(#setters)* })
}

fn constructors(accessors: &[Accessor], library: &Path) -> TokenStream {
    let names: Vec<_> = accessors.iter().map(|accessor| &accessor.name).collect();
    let types = accessors.iter().map(|accessor| &accessor.ty);
    let parameters = quote!(#(#names: #types),*);
    let body = if accessors[0].shares_exponent() {
        quote!(#library::__private::with_shared_exponent(#(#names),*))
    } else {
        let setters = names.iter().map(|name| format_ident!("set_{name}"));
        quote! {
            let mut pixel = #library::bytemuck::zeroed::<Self>();
            #(pixel.#setters(#names);)*
            pixel
        }
    };
    let narrow: Vec<_> = accessors
        .iter()
        .filter(|accessor| accessor.is_narrow())
        .collect();
    // Sorted so that the text on rounding does not fall under the heading of the panics.
    let notes = BTreeSet::from_iter(narrow.iter().map(|accessor| accessor.overflow_note()));
    let note = String::from_iter(notes.into_iter().rev());
    let doc = format!("A pixel with these channels.{note}");
    let track_caller = narrow.first().map(|_| quote!(#[track_caller]));
    let checks = narrow.iter().map(|Accessor { index, name, .. }| {
        quote! {
            if let ::core::result::Result::Err(error) = #library::__private::check::<Self, _, #index>(#name) {
                return ::core::result::Result::Err(error);
            }
        }
    });
    quote! {
        #[doc = #doc]
        #[inline]
        #[must_use]
        #track_caller
        pub const fn new(#parameters) -> Self {
            #body
        }

        #[doc = "A pixel with these channels, checked in every build.\n\n# Errors\n\nA value is outside the range of its field."]
        #[inline]
        pub const fn try_new(#parameters) -> ::core::result::Result<Self, #library::Error> {
            #(#checks)*
            ::core::result::Result::Ok(Self::new(#(#names),*))
        }
    }
}

fn bit_casts(library: &Path, layout: &Layout) -> TokenStream {
    let word_bits = layout.shape.word_bits();
    let count = (layout.shape.bits_per_pixel() / word_bits) as usize;
    let ty = Scalar::unsigned(word_bits).tokens(count, library);
    let to_doc = match count {
        1 => "The pixel as a number, whatever the order of its bytes in memory.",
        _ => "The bits of each word as a number, with the words in memory order.",
    };
    let from_doc = match word_bits {
        24 => "The pixel whose [`to_bits`](Self::to_bits) is the low 24 bits of `bits`.",
        _ => "The pixel whose [`to_bits`](Self::to_bits) is `bits`.",
    };
    quote! {
        #[doc = #to_doc]
        #[inline]
        #[must_use]
        pub const fn to_bits(self) -> #ty {
            #library::__private::to_bits(self)
        }

        #[doc = #from_doc]
        #[inline]
        #[must_use]
        pub const fn from_bits(bits: #ty) -> Self {
            #library::__private::from_bits(bits)
        }
    }
}

fn getter(accessor: &Accessor, library: &Path) -> TokenStream {
    let Accessor {
        index, name, ty, ..
    } = accessor;
    let doc = match accessor.limits() {
        Some((least, largest)) => format!("The `{name}` channel, from {least} to {largest}."),
        None => format!("The `{name}` channel."),
    };
    quote! {
        #[doc = #doc]
        #[inline]
        #[must_use]
        pub const fn #name(self) -> #ty {
            #library::__private::get::<Self, _, #index>(self)
        }
    }
}

fn setters(accessor: &Accessor, library: &Path) -> TokenStream {
    let Accessor {
        index, name, ty, ..
    } = accessor;
    let (with, set) = (format_ident!("with_{name}"), format_ident!("set_{name}"));
    let note = accessor.overflow_note();
    let with_doc = format!("This pixel with another `{name}`.{note}");
    let set_doc = format!("Changes `{name}`.{note}");
    // The assertion stands in the user's crate, so that it follows that crate's build profile.
    let assertion = accessor.limits().map(|(least, largest)| {
        let [low, high] = [least, largest].map(proc_macro2::Literal::i64_unsuffixed);
        if least == 0 {
            let message = format!("`{name}` is too large: its field holds at most {largest}");
            quote!(::core::debug_assert!(#name <= #high, #message);)
        } else {
            let message = format!("`{name}` is out of range: its field holds {least} to {largest}");
            quote!(::core::debug_assert!(::core::matches!(#name, #low..=#high), #message);)
        }
    });
    let track_caller = assertion.as_ref().map(|_| quote!(#[track_caller]));
    quote! {
        #[doc = #with_doc]
        #[inline]
        #[must_use = "this returns a new pixel and leaves the old one as it was"]
        #track_caller
        pub const fn #with(mut self, #name: #ty) -> Self {
            self.#set(#name);
            self
        }

        #[doc = #set_doc]
        #[inline]
        #track_caller
        pub const fn #set(&mut self, #name: #ty) {
            #assertion
            #library::__private::set::<Self, _, #index>(self, #name);
        }
    }
}
