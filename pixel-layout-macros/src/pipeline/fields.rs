//! Validates the fields of a struct under the derive: their size, kind and names.

use super::errors::{Errors, list};
use super::layout::{Layout, Source};
use super::scalar::{self, Scalar};
use pixel_layout_core::__private::memory_byte;
use pixel_layout_core::{Channel, Format, PixelLayout, Type};
use proc_macro2::Ident;
use std::ops::Range;
use syn::ext::IdentExt;
use syn::{Expr, ExprLit, Fields, Lit};

/// A field's type as some number of one scalar.
type Run = (Scalar, usize);

pub fn validate(name: &Ident, fields: &Fields, layout: &Layout, errors: &mut Errors) {
    if fields.is_empty() {
        return;
    }
    let runs: Option<Vec<_>> = fields.iter().map(|field| run(&field.ty)).collect();
    let sizes = match runs {
        Some(runs) if validate_storage(name, fields, &runs, layout, errors) => {
            runs.iter().map(size).collect()
        }
        // A macro cannot see through an alias. The expansion asserts the size.
        None if fields.len() == scalar::storage(&layout.shape).len() => {
            vec![layout.bytes() / fields.len(); fields.len()]
        }
        _ => return,
    };
    validate_names(fields, &sizes, layout, errors);
}

fn run(ty: &syn::Type) -> Option<Run> {
    match ty {
        syn::Type::Group(group) => run(&group.elem),
        syn::Type::Paren(paren) => run(&paren.elem),
        syn::Type::Array(array) => {
            let (scalar, count) = run(&array.elem)?;
            Some((scalar, count.saturating_mul(length(&array.len)?)))
        }
        syn::Type::Path(path) => match path.path.segments.last()?.ident.to_string().as_str() {
            "PhantomData" => Some((Scalar::BYTE, 0)),
            name => Some((Scalar::from_name(name)?, 1)),
        },
        _ => None,
    }
}

fn length(expression: &Expr) -> Option<usize> {
    match expression {
        Expr::Group(group) => length(&group.expr),
        Expr::Lit(ExprLit {
            lit: Lit::Int(length),
            ..
        }) => length.base10_parse().ok(),
        _ => None,
    }
}

fn size(&(scalar, count): &Run) -> usize {
    count.saturating_mul(scalar.bits as usize / 8)
}

/// Returns whether the size is right.
fn validate_storage(
    name: &Ident,
    fields: &Fields,
    runs: &[Run],
    layout: &Layout,
    errors: &mut Errors,
) -> bool {
    let natural = spelling(&scalar::storage(&layout.shape));
    let bytes = runs.iter().map(size).fold(0, usize::saturating_add);
    if bytes != layout.bytes() {
        errors.push(
            fields,
            format!(
                "`{name}` has {} bits, but a pixel of {} has {}",
                bytes.saturating_mul(8),
                layout.name(),
                layout.shape.bits_per_pixel(),
            ),
            format!("store it as {natural}"),
        );
        return false;
    }
    let repeat = |&(scalar, count): &Run| std::iter::repeat_n(scalar, count);
    let words: Vec<_> = runs.iter().flat_map(repeat).collect();
    if !suits(&words, layout) {
        errors.push(
            fields,
            format!(
                "{} is stored as {natural}, but `{name}` holds {}",
                layout.name(),
                spelling(&words)
            ),
            other_storage_help(&words, layout),
        );
    }
    true
}

fn suits(words: &[Scalar], layout: &Layout) -> bool {
    let natural = scalar::storage(&layout.shape);
    let is_unsigned = words == scalar::unsigned_storage(&layout.shape);
    // In a foreign byte order a word is no number of the host, so plain storage is as good.
    let is_plain = is_unsigned || words.iter().all(|&word| word == Scalar::BYTE);
    words == natural
        || is_plain && layout.endian.is_some()
        || is_unsigned && !scalar::is_uniform(&natural)
}

fn other_storage_help(words: &[Scalar], layout: &Layout) -> String {
    let mut help = String::from("change the fields");
    if scalar::storage(&layout.shape)[0].to_string() == "f16" {
        help += " to `pixel_layout::half::f16`";
    }
    if let Source::Pair(format, _) = layout.source {
        let stores_so = |&&ty: &&Type| {
            ty != Type::Bitmap
                && PixelLayout::from_gl(format, ty)
                    .is_ok_and(|shape| scalar::storage(&shape) == words)
        };
        if let Some(ty) = Type::ALL.iter().find(stores_so) {
            return format!("{help}, or use a type that is stored so, such as {ty}");
        }
    }
    if layout.shape.word_bits() > 8 && words.iter().all(|&word| word == Scalar::BYTE) {
        help += ", or give the order of the bytes with endian = \"little\" or \"big\"";
    }
    help
}

fn spelling(words: &[Scalar]) -> String {
    match words {
        [word] => format!("`{word}`"),
        [word, ..] if scalar::is_uniform(words) => format!("`[{word}; {}]`", words.len()),
        _ => format!("`({})`", list(words)),
    }
}

/// The channel that a field's name claims.
fn claimed_channel(field: &syn::Field) -> Option<Channel> {
    let name = field.ident.as_ref()?.unraw().to_string().to_lowercase();
    Some(match name.trim_start_matches('_') {
        "r" | "red" => Channel::Red,
        "g" | "green" => Channel::Green,
        "b" | "blue" => Channel::Blue,
        "a" | "alpha" => Channel::Alpha,
        "l" | "luma" | "luminance" => Channel::Luminance,
        "c" | "cyan" => Channel::Cyan,
        "m" | "magenta" => Channel::Magenta,
        "y" | "yellow" => Channel::Yellow,
        "k" | "black" => Channel::Black,
        "depth" => Channel::Depth,
        "stencil" => Channel::Stencil,
        _ => return None,
    })
}

/// The channels that have bits in these bytes of memory.
fn channels_in(bytes: &Range<usize>, shape: &PixelLayout) -> Vec<Channel> {
    let fields = shape.fields().iter().filter(|field| {
        let mut bits = field.offset()..field.offset() + field.bits();
        bits.any(|bit| bytes.contains(&memory_byte(shape, bit as usize / 8)))
    });
    fields.map(|field| field.channel()).collect()
}

/// The channels that each field holds, or `None` if that depends on the target's byte order.
fn held_channels(sizes: &[usize], layout: &Layout) -> Option<Vec<Vec<Channel>>> {
    let word_bytes = layout.shape.word_bits() as usize / 8;
    let shape = match layout.endian {
        Some(order) => layout.shape.with_byte_order(order),
        None if sizes.iter().all(|size| size.is_multiple_of(word_bytes)) => layout.shape,
        None => return None,
    };
    let mut end = 0;
    let held = sizes.iter().map(|size| {
        end += size;
        channels_in(&(end - size..end), &shape)
    });
    Some(held.collect())
}

/// A field named after one channel must not hold another. Other names are the user's business.
fn validate_names(fields: &Fields, sizes: &[usize], layout: &Layout, errors: &mut Errors) {
    let claims: Vec<_> = fields.iter().map(claimed_channel).collect();
    let is_in_layout = |channel| layout.shape.field(channel).is_some();
    let Some(held) = held_channels(sizes, layout) else {
        if claims.iter().flatten().any(|&claim| is_in_layout(claim)) {
            errors.push(
                fields,
                format!("{} is one word, so which byte holds a channel depends on the machine", layout.name()),
                "add endian = \"big\" if the first field is the top byte, or \"little\" if it is the bottom one",
            );
        }
        return;
    };
    // A lone name may tell what a channel is used for, as `alpha` in RED or `y` in LUMINANCE do.
    let named_format = format_of(&claims);
    let misleads = |(claim, held): (&Option<Channel>, &Vec<Channel>)| {
        claim.is_some_and(|claim| {
            let is_meant = is_in_layout(claim) || named_format.is_some() && claims.len() > 1;
            is_meant && !held.is_empty() && !held.contains(&claim)
        })
    };
    if !claims.iter().zip(&held).any(misleads) {
        return;
    }
    let stored = held.iter().map(|channels| match channels.as_slice() {
        [] => "padding".into(),
        channels => channels
            .iter()
            .map(|channel| channel.name())
            .collect::<Vec<_>>()
            .join("+"),
    });
    let mut help = String::from("declare the fields in that order");
    if let (Some(named), Source::Pair(format, ty)) = (named_format, &layout.source) {
        let suffix = if format.name().ends_with("_INTEGER") {
            "_INTEGER"
        } else {
            ""
        };
        if let Ok(other) = format!("{named}{suffix}").parse()
            && other != *format
            && PixelLayout::from_gl(other, *ty).is_ok()
        {
            help += &format!(", or use format = \"{other}\"");
        }
    }
    errors.push(
        fields,
        format!(
            "the fields are named {}, but {} stores {}",
            list(fields.iter().flat_map(|field| &field.ident)),
            layout.name(),
            list(stored),
        ),
        help,
    );
}

/// The format whose channels are these, in this order.
fn format_of(claims: &[Option<Channel>]) -> Option<Format> {
    let matches = |shape: PixelLayout| {
        let channel_at = |byte| channels_in(&(byte..byte + 1), &shape).pop();
        (0..shape.fields().len())
            .map(channel_at)
            .eq(claims.iter().copied())
    };
    let mut formats = Format::ALL.iter().copied();
    formats.find(|&format| PixelLayout::from_gl(format, Type::UnsignedByte).is_ok_and(matches))
}
