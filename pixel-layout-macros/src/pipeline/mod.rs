//! Parse, validate, expand. Nothing here needs the compiler, so any program can include this folder.

mod commas;
mod errors;
mod expand;
mod fallback;
mod fields;
mod item;
mod keys;
mod layout;
mod methods;
mod pair;
mod scalar;
#[cfg(test)]
mod tests;
mod text;

use errors::Errors;
use keys::Keys;
use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

/// Expands `#[pixel_format(arguments)] tokens`.
pub fn attribute(arguments: TokenStream, tokens: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let Some(mut input) = item::parse(tokens.clone(), &mut errors) else {
        return quote!(#errors #tokens);
    };
    let mut keys = Keys::new();
    keys.read_list(arguments, &mut errors);
    keys.read_attributes(&input.attrs, &mut errors);
    input.attrs.retain(|attribute| !keys::is_ours(attribute));

    let layout = layout::validate(&input.ident, &keys, &mut errors);
    item::validate_for_attribute(&input, layout.as_ref(), &mut errors);
    match layout {
        Some(layout) if errors.is_empty() => expand::attribute(&input, &keys, &layout),
        _ => fallback::attribute(&input, &keys, errors),
    }
}

/// Expands `#[derive(PixelFormat)] tokens`.
pub fn derive(tokens: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let Some(input) = item::parse(tokens, &mut errors) else {
        return quote!(#errors);
    };
    if let Some(path) = keys::find_qualified(&input.attrs) {
        // That attribute runs next, and writes the fallback.
        errors.push(
            path,
            "with a path this is the attribute macro, and the derive cannot read its keys",
            "write plain #[pixel_format(..)], which needs no import beside the derive",
        );
        return quote!(#errors);
    }
    let mut keys = Keys::new();
    keys.read_attributes(&input.attrs, &mut errors);

    let layout = layout::validate(&input.ident, &keys, &mut errors);
    item::validate_for_derive(&input, layout.as_ref(), &mut errors);
    if let (Some(layout), Some(fields)) = (&layout, struct_fields(&input)) {
        fields::validate(&input.ident, fields, layout, &mut errors);
    }
    match layout {
        Some(layout) if errors.is_empty() => expand::derive(&input, &keys, &layout),
        _ => fallback::derive(&input, &keys, errors),
    }
}

fn struct_fields(input: &DeriveInput) -> Option<&syn::Fields> {
    match &input.data {
        syn::Data::Struct(data) => Some(&data.fields),
        _ => None,
    }
}
