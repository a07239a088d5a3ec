//! Validates `type` and `format`, and finds the way out of a pair that OpenGL rejects.

use super::errors::Errors;
use super::keys::Keys;
use pixel_layout_core::__private::nearest;
use pixel_layout_core::{Error, ErrorKind, Format, PixelLayout, Profile, Type};
use std::cmp::Reverse;
use std::str::FromStr;
use syn::LitStr;

pub fn validate(
    keys: &Keys,
    profile: Profile,
    errors: &mut Errors,
) -> Option<(Format, Type, PixelLayout)> {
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
        Ok(shape) => Some((format, ty, shape)),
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

/// Some layout of `format`, to learn its class and channels from.
pub fn plainest_layout(format: Format) -> Option<PixelLayout> {
    Type::ALL
        .iter()
        .find_map(|&ty| PixelLayout::from_gl(format, ty).ok())
}

fn has_pixel_type(profile: Profile, format: Format, ty: Type) -> bool {
    ty != Type::Bitmap && profile.check(format, ty).is_ok()
}

/// Of the formats that take `ty`, the one most like `format`: in channels, then class, then name.
fn nearest_format(profile: Profile, format: Format, ty: Type) -> Option<Format> {
    let wanted = plainest_layout(format)?;
    let likeness = |&other: &Format| {
        let shape = plainest_layout(other)?;
        let fields = shape.fields().iter();
        let shared = fields
            .filter(|field| wanted.field(field.channel()).is_some())
            .count();
        let letters = format.name().bytes().zip(other.name().bytes());
        let prefix = letters.take_while(|(ours, theirs)| ours == theirs).count();
        Some((
            shared,
            Reverse(shape.fields().len()),
            shape.class() == wanted.class(),
            prefix,
        ))
    };
    let valid = |&other: &Format| has_pixel_type(profile, other, ty);
    // The last of equals wins, and the table has the common formats first.
    Format::ALL
        .iter()
        .copied()
        .rev()
        .filter(valid)
        .max_by_key(likeness)
}

fn nearest_type(profile: Profile, format: Format, ty: Type) -> Option<Type> {
    let valid = |&other: &Type| has_pixel_type(profile, format, other);
    let types: Vec<_> = Type::ALL.iter().copied().filter(valid).collect();
    let names: Vec<_> = types.iter().map(|other| other.name()).collect();
    let wanted = if ty == Type::Bitmap {
        Type::UnsignedByte
    } else {
        ty
    };
    types.get(nearest(wanted.name(), &names)).copied()
}

fn way_out(
    (format, ty): (Format, Type),
    other_format: Option<Format>,
    other_type: Option<Type>,
) -> String {
    let mut ways = Vec::new();
    if (format, ty) == (Format::Bgr, Type::UnsignedShort565) {
        // RGB alone would compile, and exchange red and blue.
        return "for blue in the top bits, use format = \"RGB\" with type = \"UNSIGNED_SHORT_5_6_5_REV\"".into();
    }
    ways.extend(other_format.map(|other| format!("format = \"{other}\"")));
    ways.extend(
        other_type.map(|other| match PixelLayout::from_gl(format, other) {
            Ok(shape) if packs(ty) && packs(other) && format != Format::DepthStencil => {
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
