//! Validates the keys, and turns them into a layout.

use super::errors::{Errors, list};
use super::keys::Keys;
use super::{pair, text};
use pixel_layout_core::{
    ByteOrder, Encoding, Field, Format, PixelLayout, Profile, SignedRule, Type,
};
use proc_macro2::Ident;
use syn::LitStr;

/// How the user named the layout.
pub enum Source {
    Pair(Format, Type),
    Bits(String),
    Text(String),
}

/// A valid set of keys.
pub struct Layout {
    pub source: Source,
    /// `None` is the order of the target, which a macro cannot know.
    pub endian: Option<ByteOrder>,
    pub signed: SignedRule,
    /// The fields and words. Its byte order is that of the compiler's machine, and must not be used.
    pub shape: PixelLayout,
}

impl Layout {
    pub fn bytes(&self) -> usize {
        self.shape.bits_per_pixel() as usize / 8
    }

    /// The layout as the user wrote it, for messages.
    pub fn name(&self) -> String {
        match &self.source {
            Source::Pair(format, ty) => format!("{format} as {ty}"),
            Source::Bits(text) | Source::Text(text) => format!("\"{text}\""),
        }
    }
}

const ENDIANS: [(&str, Option<ByteOrder>); 3] = [
    ("big", Some(ByteOrder::Big)),
    ("little", Some(ByteOrder::Little)),
    ("native", None),
];
const SIGNED_RULES: [(&str, SignedRule); 2] = [
    ("legacy", SignedRule::Legacy),
    ("modern", SignedRule::Modern),
];
const PROFILES: [(&str, Profile); 6] = [
    ("core", Profile::Core),
    ("es2", Profile::Es2),
    ("es3", Profile::Es3),
    ("webgl1", Profile::WebGl1),
    ("webgl2", Profile::WebGl2),
    ("compatibility", Profile::Compatibility),
];

/// Gives a layout wherever the keys say enough for one, so that the item can be checked against it.
pub fn validate(name: &Ident, keys: &Keys, errors: &mut Errors) -> Option<Layout> {
    let profile = choice(keys, "profile", &PROFILES, errors).unwrap_or_default();
    let mut text_order = None;
    let found = if let Some(literal) = whole_layout(keys, "layout", errors) {
        literal.and_then(|literal| {
            let (shape, order) = text::validate(literal, keys, errors)?;
            text_order = order;
            has_whole_bytes(literal, shape, errors)
                .then(|| (Source::Text(spelling(literal)), shape))
        })
    } else if let Some(literal) = whole_layout(keys, "bits", errors) {
        literal.and_then(|literal| bit_list(literal, errors))
    } else {
        report_missing(name, keys, errors);
        pair::validate(keys, profile, errors)
            .map(|(format, ty, shape)| (Source::Pair(format, ty), shape))
    };
    let endian = choice(keys, "endian", &ENDIANS, errors).unwrap_or(text_order);
    let signed = choice(keys, "signed", &SIGNED_RULES, errors).unwrap_or_default();
    let (source, shape) = found?;
    let layout = Layout {
        source,
        endian,
        signed,
        shape,
    };
    let is_signed =
        |field: &Field| matches!(field.encoding(), Encoding::Snorm | Encoding::LegacySnorm);
    if signed == SignedRule::Legacy && !shape.fields().iter().any(is_signed) {
        errors.push(
            keys.get("signed"),
            format!("{} has no signed normalised field", layout.name()),
            "remove `signed`; it is for colour and depth stored as BYTE, SHORT or INT",
        );
    }
    Some(layout)
}

fn choice<T: Copy>(
    keys: &Keys,
    key: &str,
    choices: &[(&str, T)],
    errors: &mut Errors,
) -> Option<T> {
    let literal = keys.get(key)?;
    let text = literal.value();
    let found = choices
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    if found.is_none() {
        let names = list(choices.iter().map(|(name, _)| format!("\"{name}\"")));
        let reason = format!("`{key}` cannot be {text:?}");
        errors.push(literal, reason, format!("use one of {names}"));
    }
    found.map(|&(_, value)| value)
}

fn report_missing(name: &Ident, keys: &Keys, errors: &mut Errors) {
    let (reason, help) = match ["type", "format", "layout", "bits"].map(|key| keys.mentions(key)) {
        [true, true, ..] | [_, _, true, _] | [.., true] => return,
        [true, false, ..] => (
            "`format` is missing",
            "add the channels and their order, like format = \"RGBA\"",
        ),
        [false, true, ..] => (
            "`type` is missing",
            "add how the channels are stored, like type = \"UNSIGNED_BYTE\"",
        ),
        [false, false, ..] => (
            "the layout is missing",
            "write #[pixel_format(type = \"UNSIGNED_BYTE\", format = \"RGBA\")] or #[pixel_format(layout = \"x1 r5 g5 b5\")]",
        ),
    };
    match keys.get("type").or(keys.get("format")) {
        Some(other_half) => errors.push(other_half, reason, help),
        None => errors.push(name, reason, help),
    }
}

/// The value of a key that names the whole layout, if it is given; `Some(None)` if others do too.
fn whole_layout<'a>(keys: &'a Keys, key: &str, errors: &mut Errors) -> Option<Option<&'a LitStr>> {
    let literal = keys.get(key)?;
    if keys.get("type").or(keys.get("format")).is_some() {
        errors.push(
            literal,
            format!("`{key}` describes the whole layout, so it cannot go with `type` or `format`"),
            format!("keep either `{key}`, or `type` and `format`"),
        );
        return Some(None);
    }
    if keys.get("layout").and(keys.get("bits")).is_some() {
        errors.push(
            keys.get("bits"),
            "`layout` and `bits` each describe the whole layout",
            "keep one of them",
        );
        return Some(None);
    }
    if let Some(profile) = keys.get("profile") {
        errors.push(
            profile,
            format!("`profile` checks a format and type, and `{key}` has neither"),
            "remove `profile`, or name the layout with `type` and `format`",
        );
    }
    Some(Some(literal))
}

/// The text on one line.
fn spelling(literal: &LitStr) -> String {
    Vec::from_iter(literal.value().split_whitespace()).join(" ")
}

fn has_whole_bytes(literal: &LitStr, shape: PixelLayout, errors: &mut Errors) -> bool {
    let bits = shape.bits_per_pixel();
    let padding = bits.next_multiple_of(8) - bits;
    if padding > 0 {
        errors.push(
            literal,
            format!("the fields add up to {bits} bits, and a pixel type needs whole bytes"),
            format!("pad them with x{padding}; or, for pixels without gaps, view the bytes with `RawImageRef` or `RawImageMut`"),
        );
    }
    padding == 0
}

fn bit_list(literal: &LitStr, errors: &mut Errors) -> Option<(Source, PixelLayout)> {
    match PixelLayout::from_bit_list(&literal.value()) {
        Ok(shape) => has_whole_bytes(literal, shape, errors)
            .then(|| (Source::Bits(spelling(literal)), shape)),
        Err(error) => {
            let help = "list the fields from the top bit down, with x for unused bits, like bits = \"x1 r5 g5 b5\"";
            errors.push(literal, error, help);
            None
        }
    }
}
