//! Validates the item under the macro: its kind, generics and `repr`.

use super::errors::Errors;
use super::layout::Layout;
use super::struct_fields;
use proc_macro2::TokenStream;
use syn::punctuated::Punctuated;
use syn::{Data, DeriveInput, LitInt, Meta, Token};

const USE_A_STRUCT: &str = "put #[pixel_format] on a unit struct, like `struct Rgb565;`";

pub fn parse(tokens: TokenStream, errors: &mut Errors) -> Option<DeriveInput> {
    let input = syn::parse2(tokens.clone()).ok();
    if input.is_none() {
        errors.push(tokens, "a pixel type must be a struct", USE_A_STRUCT);
    }
    input
}

/// The entries of every attribute such as `#[derive(..)]` or `#[repr(..)]` that has this name.
fn entries(input: &DeriveInput, name: &str) -> impl Iterator<Item = Meta> {
    let parser = Punctuated::<Meta, Token![,]>::parse_terminated;
    let attributes = input.attrs.iter();
    attributes
        .filter(move |attribute| attribute.path().is_ident(name))
        .flat_map(move |attribute| attribute.parse_args_with(parser))
        .flatten()
}

pub fn derives(input: &DeriveInput, name: &str) -> bool {
    entries(input, "derive").any(|entry| {
        entry
            .path()
            .segments
            .last()
            .is_some_and(|last| last.ident == name)
    })
}

pub fn has_repr(input: &DeriveInput) -> bool {
    entries(input, "repr").next().is_some()
}

/// Whether the `repr` fixes the order of the fields.
pub fn has_ordered_repr(input: &DeriveInput) -> bool {
    entries(input, "repr")
        .any(|entry| entry.path().is_ident("C") || entry.path().is_ident("transparent"))
}

pub fn validate_for_attribute(input: &DeriveInput, layout: Option<&Layout>, errors: &mut Errors) {
    validate(input, layout, errors);
    if let Some(fields) = struct_fields(input).filter(|fields| !fields.is_empty()) {
        errors.push(
            fields,
            "the attribute writes the storage, so the struct must have no fields",
            format!(
                "write `struct {};`, or keep the fields and put #[derive(Clone, Copy, Pod, Zeroable, PixelFormat)] above #[pixel_format]",
                input.ident
            ),
        );
    }
}

pub fn validate_for_derive(input: &DeriveInput, layout: Option<&Layout>, errors: &mut Errors) {
    validate(input, layout, errors);
    match struct_fields(input) {
        Some(fields) if fields.is_empty() => errors.push(
            &input.ident,
            "the derive needs a struct with fields",
            "remove the derive, and #[pixel_format] will write the storage",
        ),
        Some(fields) if !has_ordered_repr(input) => errors.push(
            &input.ident,
            format!(
                "`{}` needs a `repr`, or Rust may lay it out in any way",
                input.ident
            ),
            if fields.len() == 1 && !has_repr(input) {
                "add #[repr(transparent)]"
            } else {
                "add #[repr(C)]"
            },
        ),
        _ => {}
    }
}

fn validate(input: &DeriveInput, layout: Option<&Layout>, errors: &mut Errors) {
    match &input.data {
        Data::Struct(_) => {}
        Data::Enum(data) => errors.push(
            data.enum_token,
            "a pixel type cannot be an enum, as every bit pattern must be a pixel",
            USE_A_STRUCT,
        ),
        Data::Union(data) => errors.push(
            data.union_token,
            "a pixel type cannot be a union, as its bytes have one meaning",
            USE_A_STRUCT,
        ),
    }
    if !input.generics.params.is_empty() {
        errors.push(
            &input.generics,
            "a pixel type cannot be generic, as it has one layout",
            "write one struct for each layout; generic code can take any `P: PixelFormat`",
        );
    }
    if let Some(layout) = layout {
        validate_alignment(input, layout, errors);
    }
}

/// Rust rounds a size up to the alignment, which would put a gap between pixels.
fn validate_alignment(input: &DeriveInput, layout: &Layout, errors: &mut Errors) {
    for entry in entries(input, "repr") {
        if let Meta::List(list) = &entry
            && list.path.is_ident("align")
            && let Ok(alignment) = list.parse_args::<LitInt>().and_then(|n| n.base10_parse())
            && !layout.bytes().is_multiple_of(alignment)
        {
            errors.push(
                &entry,
                format!(
                    "an alignment of {alignment} would pad a pixel of {} bits",
                    layout.shape.bits_per_pixel()
                ),
                "remove it; rows are aligned with `PixelStore`",
            );
        }
    }
}
