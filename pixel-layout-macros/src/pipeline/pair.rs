//! Validates `type` and `format`, and finds the way out of a pair that OpenGL rejects.

use super::errors::Errors;
use super::keys::Keys;
use super::layout::Source;
use pixel_layout_core::__private::nearest;
use pixel_layout_core::{Error, ErrorKind, Format, PixelLayout, Profile, Type};
use std::str::FromStr;
use syn::LitStr;

pub fn validate(
    keys: &Keys,
    profile: Profile,
    errors: &mut Errors,
) -> Option<(Source, PixelLayout)> {
    let (mut type_literal, mut format_literal) = (keys.get("type"), keys.get("format"));
    if let (Some(format), Some(ty)) = (read::<Format>(type_literal), read::<Type>(format_literal)) {
        errors.push(
            type_literal,
            format!("GL_INVALID_ENUM: `type` and `format` are exchanged: {format} is a format, and {ty} a type"),
            format!("write type = \"{ty}\", format = \"{format}\""),
        );
        (type_literal, format_literal) = (format_literal, type_literal);
    }
    let ty = token::<Type, Format>(type_literal, ["type", "format"], errors);
    let format = token::<Format, Type>(format_literal, ["format", "type"], errors);
    let (format, ty) = (format?, ty?);

    let checked = profile.check(format, ty);
    match checked.and_then(|()| PixelLayout::from_gl(format, ty)) {
        Ok(_) if ty == Type::Bitmap => {
            errors.push(
                type_literal,
                "BITMAP has no pixel type, as a bit has no address",
                "view the bytes with `RawImageRef` or `RawImageMut`, and a layout from `PixelLayout::from_gl`",
            );
            None
        }
        Ok(shape) => Some((Source::Pair(format, ty), shape)),
        Err(error) => {
            let other_format = nearest_format(profile, format, ty);
            let other_type = nearest_type(profile, format, ty);
            let blames_format = other_type.is_none() || other_format.is_some() && packs(ty);
            errors.push(
                if blames_format {
                    format_literal
                } else {
                    type_literal
                },
                with_gl_name(error),
                way_out((format, ty), other_format, other_type),
            );
            None
        }
    }
}

pub fn read<T: FromStr>(literal: Option<&LitStr>) -> Option<T> {
    literal?.value().parse().ok()
}

/// Reads a `T`, and notices when the text names an `Other` instead.
fn token<T: FromStr<Err = Error>, Other: FromStr>(
    literal: Option<&LitStr>,
    [key, other_key]: [&str; 2],
    errors: &mut Errors,
) -> Option<T> {
    let text = literal?.value();
    match text.parse() {
        Ok(token) => return Some(token),
        Err(_) if read::<Other>(literal).is_some() => errors.push(
            literal,
            format!("GL_INVALID_ENUM: `{text}` is a {other_key}, not a {key}"),
            "`format` names the channels, like \"RGBA\", and `type` their storage, like \"UNSIGNED_BYTE\"",
        ),
        Err(error) => errors.push(
            literal,
            with_gl_name(error),
            format!("use the name that glTexImage2D takes as its `{key}`, with or without GL_"),
        ),
    }
    None
}

fn with_gl_name(error: Error) -> String {
    match error.kind() {
        ErrorKind::InvalidEnum => format!("GL_INVALID_ENUM: {error}"),
        _ => format!("GL_INVALID_OPERATION: {error}"),
    }
}

/// Whether `ty` fixes the number of channels. Every other type can hold a lone red.
fn packs(ty: Type) -> bool {
    ty != Type::Bitmap && PixelLayout::from_gl(Format::Red, ty).is_err()
}

fn nearest_format(profile: Profile, format: Format, ty: Type) -> Option<Format> {
    let valid = |&other: &Format| has_pixel_type(profile, other, ty);
    nearest_token(
        format,
        Format::ALL.iter().copied().filter(valid),
        Format::name,
    )
}

fn nearest_type(profile: Profile, format: Format, ty: Type) -> Option<Type> {
    let valid = |&other: &Type| has_pixel_type(profile, format, other);
    nearest_token(ty, Type::ALL.iter().copied().filter(valid), Type::name)
}

fn has_pixel_type(profile: Profile, format: Format, ty: Type) -> bool {
    ty != Type::Bitmap && profile.check(format, ty).is_ok()
}

fn nearest_token<T: Copy>(
    token: T,
    candidates: impl Iterator<Item = T>,
    name: fn(T) -> &'static str,
) -> Option<T> {
    let (candidates, names): (Vec<_>, Vec<_>) =
        candidates.map(|other| (other, name(other))).unzip();
    candidates.get(nearest(name(token), &names)).copied()
}

fn way_out(
    (format, ty): (Format, Type),
    other_format: Option<Format>,
    other_type: Option<Type>,
) -> String {
    let mut ways = Vec::new();
    ways.extend(other_format.map(|other| format!("format = \"{other}\"")));
    ways.extend(
        other_type.map(|other| match PixelLayout::from_gl(format, other) {
            Ok(shape) if packs(ty) && packs(other) => {
                format!("a {}-component type such as {other}", shape.fields().len())
            }
            _ => format!("type = \"{other}\""),
        }),
    );
    if ways.is_empty() {
        ways.push("type = \"UNSIGNED_BYTE\" and format = \"RGBA\", which every profile has".into());
    }
    if has_pixel_type(Profile::Compatibility, format, ty) {
        ways.push("no `profile`".into());
    }
    format!("use {}", ways.join(", or "))
}
