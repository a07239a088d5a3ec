//! What an item with errors expands to, so that the code which uses it adds no errors of its own.
//!
//! A `compile_error!` in the place of a type gives a type about which rustc reports nothing more.

use super::errors::Errors;
use super::keys::Keys;
use super::{pair, struct_fields};
use pixel_layout_core::{Format, PixelLayout, Type};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{DeriveInput, Fields};

pub fn attribute(input: &DeriveInput, keys: &Keys, mut errors: Errors) -> TokenStream {
    if !struct_fields(input).is_some_and(Fields::is_empty) {
        // The user's code names the fields or variants, so the item has to stay.
        let stand_ins = derive(input, keys, errors);
        return quote!(#input #stand_ins);
    }
    let DeriveInput {
        vis,
        ident,
        generics,
        ..
    } = input;
    let unknown = errors.take_first();
    quote!(#vis type #ident #generics = #unknown; #errors)
}

pub fn derive(input: &DeriveInput, keys: &Keys, mut errors: Errors) -> TokenStream {
    let (ident, library) = (&input.ident, &keys.library);
    let unknown = errors.take_first();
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
    let shape = pair::read::<Format>(keys.get("format")).and_then(|format| {
        let mut types = Type::ALL.iter();
        types.find_map(|&ty| PixelLayout::from_gl(format, ty).ok())
    });
    for field in shape.iter().flat_map(PixelLayout::fields) {
        if !names.contains(&field.channel().name()) {
            names.push(field.channel().name());
        }
    }
    names
}
