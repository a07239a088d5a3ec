//! What an item with errors expands to, so that the code which uses it adds no errors of its own.

use super::errors::Errors;
use super::expand::{self, Equality};
use super::keys::Keys;
use super::{item, pair, struct_fields};
use pixel_layout_core::PixelLayout;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{DeriveInput, Fields, Generics};

/// Spends the first error on a type that rustc cannot work out, and so reports nothing more about.
fn unknown_type(errors: &mut Errors) -> TokenStream {
    let error = errors.take_first();
    quote!(<[(); #error] as ::core::iter::IntoIterator>::Item)
}

pub fn attribute(input: &DeriveInput, keys: &Keys, errors: Errors) -> TokenStream {
    if item::derives(input, "PixelFormat") {
        return quote!(#input #errors);
    }
    if !struct_fields(input).is_some_and(Fields::is_empty) {
        // The user's code names the fields or variants, so the item has to stay.
        let stand_ins = derive(input, keys, errors);
        return quote!(#input #stand_ins);
    }
    let input = &DeriveInput {
        generics: Generics::default(),
        ..input.clone()
    };
    let (ident, library) = (&input.ident, &keys.library);
    let unknown = quote!(<#ident as #library::PixelFormat>::Class);
    let mut tokens = expand::definition(input, keys, &unknown, Equality::Bits, &quote!());
    tokens.extend(derive(input, keys, errors));
    tokens
}

pub fn derive(input: &DeriveInput, keys: &Keys, mut errors: Errors) -> TokenStream {
    let (ident, library) = (&input.ident, &keys.library);
    let unknown = unknown_type(&mut errors);
    let (parameters, arguments, bounds) = input.generics.split_for_impl();
    let predicates = bounds.map(|bounds| &bounds.predicates);
    let methods = keys.accessors.then(|| methods(keys));
    quote! {
        const _: () = {
            type __Unknown = #unknown;

            // The binder keeps rustc from checking the bound here; the type may well lack `Pod`.
            impl #parameters #library::PixelFormat for #ident #arguments
            where
                for<'__any> Self: #library::bytemuck::Pod,
                #predicates
            {
                const LAYOUT: #library::PixelLayout = __unknown();
                type Class = __Unknown;
            }

            const fn __unknown() -> __Unknown {}

            impl #parameters #ident #arguments #bounds { #methods }
        };
        #errors
    }
}

/// A constant of the unknown type can be called with any arguments.
fn methods(keys: &Keys) -> TokenStream {
    let accessors = likely_channels(keys).into_iter().map(|name| {
        let [get, with, set] = ["", "with_", "set_"].map(|verb| format_ident!("{verb}{name}"));
        quote! {
            pub const fn #get(&self) -> __Unknown {}
            pub const fn #with(&self, _: __Unknown) -> __Unknown {}
            pub const fn #set(&mut self, _: __Unknown) {}
        }
    });
    quote! {
        pub const new: __Unknown = ();
        pub const try_new: __Unknown = ();
        pub const from_bits: __Unknown = ();
        pub const fn to_bits(&self) -> __Unknown {}
        #(#accessors)*
    }
}

fn likely_channels(keys: &Keys) -> Vec<&'static str> {
    let mut names = vec!["r", "g", "b", "a", "l"];
    let named = keys
        .get("layout")
        .and_then(|text| text.value().parse().ok());
    let shape = named.or_else(|| pair::read(keys.get("format")).and_then(pair::plainest_layout));
    for field in shape.iter().flat_map(PixelLayout::fields) {
        if !names.contains(&field.channel().name()) {
            names.push(field.channel().name());
        }
    }
    names
}
