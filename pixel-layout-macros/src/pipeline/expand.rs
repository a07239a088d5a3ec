//! Writes the struct and its trait impls.

use super::keys::Keys;
use super::layout::{Layout, Source};
use super::scalar::{self, Scalar};
use super::{commas, item, methods};
use pixel_layout_core::{ByteOrder, SignedRule};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use std::fmt::Debug;
use syn::DeriveInput;
use syn::ext::IdentExt;

pub fn attribute(input: &DeriveInput, keys: &Keys, layout: &Layout) -> TokenStream {
    let mut words = scalar::storage(&layout.shape);
    if layout.endian.is_some() || !scalar::is_uniform(&words) {
        words = scalar::unsigned_storage(&layout.shape);
    }
    let mut channels = layout.shape.fields().iter();
    let equality = if words[0].is_float() {
        Equality::DerivedFloats
    } else if channels.any(|&field| Scalar::of_channel(field).is_float()) {
        Equality::EncodedFloats
    } else {
        Equality::Bits
    };
    let storage = words[0].tokens(words.len(), &keys.library);
    let mut tokens = definition(input, keys, &storage, equality, &description(layout));
    tokens.extend(impls(&input.ident, keys, layout));
    tokens
}

/// What `==` compares.
#[derive(Clone, Copy, PartialEq)]
pub enum Equality {
    Bits,
    DerivedFloats,
    /// Floats compare by value, which a derive cannot do where they are stored as integers.
    EncodedFloats,
}

/// The struct with its storage, and the standard traits that the user does not derive.
pub fn definition(
    input: &DeriveInput,
    keys: &Keys,
    storage: &TokenStream,
    equality: Equality,
    description: &TokenStream,
) -> TokenStream {
    let DeriveInput {
        attrs, vis, ident, ..
    } = input;
    let library = &keys.library;
    let is_ours = |name| !item::derives(input, name);
    let derives = [
        ("Clone", quote!(::core::clone), true),
        ("Copy", quote!(::core::marker), true),
        ("Default", quote!(::core::default), true),
        (
            "PartialEq",
            quote!(::core::cmp),
            equality != Equality::EncodedFloats,
        ),
        ("Eq", quote!(::core::cmp), equality == Equality::Bits),
        ("Hash", quote!(::core::hash), equality == Equality::Bits),
        ("Pod", quote!(#library::bytemuck), true),
        ("Zeroable", quote!(#library::bytemuck), true),
    ]
    .into_iter()
    .filter(|&(name, _, applies)| applies && is_ours(name))
    .map(|(name, module, _)| {
        let name = format_ident!("{name}");
        quote!(#module::#name)
    });
    let repr = match (item::has_ordered_repr(input), item::has_repr(input)) {
        (true, _) => quote!(),
        (false, true) => quote!(#[repr(C)]),
        (false, false) => quote!(#[repr(transparent)]),
    };
    let bytemuck = format!("{}::bytemuck", library.to_token_stream());
    let debug = is_ours("Debug").then(|| debug_impl(ident, keys));
    let compares_channels = equality == Equality::EncodedFloats && is_ours("PartialEq");
    let partial_eq = compares_channels.then(|| equality_impl(ident, keys));
    quote! {
        #[derive(#(#derives),*)]
        #(#attrs)*
        #[doc = ""]
        #description
        #repr
        #[bytemuck(crate = #bytemuck)]
        #vis struct #ident(#storage);

        #debug
        #partial_eq
    }
}

pub fn derive(input: &DeriveInput, keys: &Keys, layout: &Layout) -> TokenStream {
    let (ident, bytes) = (&input.ident, layout.bytes());
    let impls = impls(ident, keys, layout);
    let message = format!(
        "`{ident}` must have {} bits, as a pixel of {} has",
        layout.shape.bits_per_pixel(),
        layout.name(),
    );
    let has_size = quote!(::core::mem::size_of::<#ident>() == #bytes);
    let at_name = proc_macro2::Span::call_site().located_at(ident.span());
    let size_check = quote_spanned!(at_name=> const _: () = ::core::assert!(#has_size, #message););
    quote!(#size_check #impls)
}

fn impls(ident: &Ident, keys: &Keys, layout: &Layout) -> TokenStream {
    let library = &keys.library;
    let class = variant(layout.shape.class());
    let value = layout_expression(keys, layout);
    let description = description(layout);
    let methods = keys
        .accessors
        .then(|| methods::inherent_impl(ident, library, layout));
    let warning = commas::warning(keys, layout);
    quote! {
        #warning
        #[automatically_derived]
        impl #library::PixelFormat for #ident {
            #description
            const LAYOUT: #library::PixelLayout = #value;
            type Class = #library::class::#class;
        }
        #methods
    }
}

/// Builds the layout again in the user's crate, where the target's byte order is known.
fn layout_expression(keys: &Keys, layout: &Layout) -> TokenStream {
    let library = &keys.library;
    let constructor = match &layout.source {
        Source::Pair(format, ty) => {
            let (format, ty) = (variant(format), variant(ty));
            quote!(from_gl(#library::Format::#format, #library::Type::#ty))
        }
        Source::Bits(bits) => quote!(from_bit_list(#bits)),
        Source::Text(text) => quote!(from_name(#text)),
    };
    let mut value = quote!(#library::__private::validated(#library::PixelLayout::#constructor));
    if let Some(order) = layout.endian.map(variant) {
        value.extend(quote!(.with_byte_order(#library::ByteOrder::#order)));
    } else if keys.get("endian").is_some() {
        value.extend(quote!(.with_byte_order(#library::ByteOrder::NATIVE)));
    }
    if layout.signed == SignedRule::Legacy {
        value.extend(quote!(.with_signed_rule(#library::SignedRule::Legacy)));
    }
    value
}

fn variant(value: impl Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}

/// The layout in words and as a bit diagram, for the documentation.
fn description(layout: &Layout) -> TokenStream {
    let name = match &layout.source {
        Source::Pair(format, ty) => format!("`{format}` as `{ty}`"),
        Source::Bits(text) | Source::Text(text) => format!("`{text}`"),
    };
    let order = match layout.endian {
        _ if layout.shape.word_bits() == 8 => "",
        Some(ByteOrder::Big) => ", big-endian",
        Some(ByteOrder::Little) => ", little-endian",
        None => ", in the machine's byte order",
    };
    let rule = match layout.signed {
        SignedRule::Legacy => ", read by the legacy signed rule",
        _ => "",
    };
    let bits = layout.shape.bits_per_pixel();
    let reading = if bits == layout.shape.word_bits() {
        "From the top bit down"
    } else {
        "The words in memory order, each from its top bit down"
    };
    let text = format!(
        " {name}: {bits} bits{order}{rule}.\n\n {reading}:\n\n ```text\n {}\n ```",
        layout.shape.diagram()
    );
    quote!(#[doc = #text])
}

fn debug_impl(ident: &Ident, keys: &Keys) -> TokenStream {
    let (library, name) = (&keys.library, ident.unraw().to_string());
    quote! {
        #[automatically_derived]
        impl ::core::fmt::Debug for #ident {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                #library::__private::debug(self, #name, formatter)
            }
        }
    }
}

fn equality_impl(ident: &Ident, keys: &Keys) -> TokenStream {
    let library = &keys.library;
    quote! {
        impl ::core::cmp::PartialEq for #ident {
            #[inline]
            fn eq(&self, other: &Self) -> ::core::primitive::bool {
                #library::__private::same_channels(self, other)
            }
        }
    }
}
