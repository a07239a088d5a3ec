//! Any keys on any item, under the attribute and under the derive.

#![no_main]

#[path = "../../pixel-layout-macros/src/pipeline/mod.rs"]
mod pipeline;

use arbitrary::{Result, Unstructured};
use pixel_layout_core::{Format, PixelLayout, Profile, Type};
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{ToTokens, quote};

/// Mostly one of `words`, which are separated by `|`, and sometimes any text.
fn word(input: &mut Unstructured<'_>, words: &str) -> Result<String> {
    if input.arbitrary::<u8>()? >= 240 {
        return input.arbitrary();
    }
    Ok(input.choose_iter(Vec::from_iter(words.split('|')))?.into())
}

/// Up to `most` of what `make` gives, joined.
fn several(
    input: &mut Unstructured<'_>,
    most: u8,
    separator: &str,
    make: impl Fn(&mut Unstructured<'_>) -> Result<String>,
) -> Result<String> {
    let parts = (0..input.int_in_range(0..=most)?).map(|_| make(input));
    Ok(parts.collect::<Result<Vec<_>>>()?.join(separator))
}

/// The keys that name a layout, and whether the table accepts them.
fn layout_keys(input: &mut Unstructured<'_>) -> Result<(String, bool)> {
    if input.arbitrary()? {
        let list = several(input, 6, " ", |input| {
            Ok(word(input, "r|g|b|a|l|x")? + &input.int_in_range(0..=33)?.to_string())
        })?;
        let (key, list, layout) = if input.arbitrary()? {
            ("bits", list.clone(), PixelLayout::from_bit_list(&list))
        } else {
            let text = list
                + &word(
                    input,
                    "| snorm|:snorm| sint|, g16 float| ufloat| big-endian",
                )?;
            ("layout", text.clone(), text.parse())
        };
        let is_valid = layout.is_ok_and(|layout| layout.bits_per_pixel().is_multiple_of(8));
        return Ok((format!("{key} = {list:?}"), is_valid));
    }
    let (format, ty) = (*input.choose(Format::ALL)?, *input.choose(Type::ALL)?);
    let (profile, name) = input.choose(&[
        (Profile::Compatibility, "compatibility"),
        (Profile::Core, "core"),
        (Profile::Es3, "es3"),
        (Profile::Es2, "es2"),
        (Profile::WebGl2, "webgl2"),
        (Profile::WebGl1, "webgl1"),
    ])?;
    Ok((
        format!(r#"type = "{ty}", format = "{format}", profile = "{name}""#),
        profile.check(format, ty).is_ok() && ty != Type::Bitmap,
    ))
}

fn other_key(input: &mut Unstructured<'_>) -> Result<String> {
    let key = word(
        input,
        "endian|signed|accessors|crate|type|r#type|format|layout|bits|profile",
    )?;
    let value = word(
        input,
        "big|little|native|legacy|modern|false|true|::a::b|crate|RGBA|FLOAT|0x1401|l8|es2",
    )?;
    Ok(match input.int_in_range(0..=7)? {
        0 => key,
        1 => format!("{key} = {value}"),
        _ => format!("{key} = {value:?}"),
    })
}

fn field_type(input: &mut Unstructured<'_>) -> Result<String> {
    let mut ty = word(
        input,
        "u8|u16|u32|u64|i8|i16|i32|f32|half::f16|Alias|PhantomData<u8>|(u8)|()",
    )?;
    for _ in 0..input.int_in_range(0..=2)? {
        let length = word(input, "1|2|3|4|0|N|4294967296|18446744073709551615")?;
        ty = format!("[{ty}; {length}]");
    }
    Ok(ty)
}

fn item(input: &mut Unstructured<'_>) -> Result<String> {
    let attributes = several(input, 3, " ", |input| {
        word(
            input,
            "#[repr(C)]|#[repr(transparent)]|#[repr(align(4))]|#[repr(align(0))]|#[repr(C, packed)]|\
             #[derive(Debug, PartialEq)]|#[derive(PixelFormat)]|#[a::pixel_format]|#[pixel_format]|\
             #[pixel_format = 1]|#[pixel_format(endian = \"big\")]|/** Docs */",
        )
    })?;
    let head = word(
        input,
        "struct P|pub struct r#fn|pub(crate) struct P<>|struct P<'a, T: Copy = u8>|enum P|union P",
    )?;
    let named_field = |input: &mut Unstructured<'_>| {
        let name = word(input, "r|g|b|a|l|c|m|y|k|depth|stencil|_Red|r#alpha|other")?;
        Ok(format!("{name}: {}", field_type(input)?))
    };
    let body = match input.int_in_range(0..=3)? {
        0 => word(input, ";|where u8: Copy;|{}")?,
        1 => format!("({});", several(input, 5, ",", field_type)?),
        _ => format!("{{ {} }}", several(input, 5, ",", named_field)?),
    };
    Ok(format!("{attributes} {head} {body}"))
}

fn has_error(expansion: &TokenStream) -> bool {
    expansion.to_string().contains("compile_error")
}

fn check(input: &mut Unstructured<'_>) -> Result<()> {
    let (layout, is_valid) = layout_keys(input)?;
    let mut keys: TokenStream = layout.parse().unwrap();
    match input.int_in_range(0..=3)? {
        0 => {
            let expansion = pipeline::attribute(keys, quote! { struct Pixel; });
            assert_eq!(has_error(&expansion), !is_valid, "{layout}");
            return Ok(());
        }
        1 => keys = TokenStream::new(),
        // `macro_rules!` wraps its arguments so.
        2 => keys = Group::new(Delimiter::None, keys).into_token_stream(),
        _ => {}
    }
    let (more_keys, item) = (several(input, 4, ",", other_key)?, item(input)?);
    let [Ok(more_keys), Ok(item)] = [more_keys, item].map(|text| text.parse::<TokenStream>())
    else {
        return Ok(());
    };
    let keys = quote!(#keys, #more_keys);
    let expansion = if input.arbitrary()? {
        pipeline::attribute(keys.clone(), item.clone())
    } else {
        pipeline::derive(quote!(#[pixel_format(#keys)] #item))
    };
    if syn::parse2::<syn::DeriveInput>(item.clone()).is_err() {
        assert!(has_error(&expansion), "{item}");
    } else if let Err(error) = syn::parse2::<syn::File>(expansion.clone()) {
        panic!("#[pixel_format({keys})] {item} expands to no Rust ({error}): {expansion}");
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = check(&mut Unstructured::new(bytes));
});
