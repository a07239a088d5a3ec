//! Validates the keys, and turns them into a layout.

use super::errors::{Errors, list};
use super::keys::Keys;
use super::pair;
use pixel_layout_core::{ByteOrder, Encoding, Format, PixelLayout, Profile, SignedRule, Type};
use proc_macro2::Ident;

/// How the user named the layout.
pub enum Source {
    Pair(Format, Type),
    Bits(String),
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
            Source::Bits(bits) => format!("\"{bits}\""),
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
    let found = if keys.get("bits").is_some() {
        bit_list(keys, errors)
    } else {
        report_missing(name, keys, errors);
        pair::validate(keys, profile, errors)
            .map(|(format, ty, shape)| (Source::Pair(format, ty), shape))
    };
    let endian = choice(keys, "endian", &ENDIANS, errors).flatten();
    let signed = choice(keys, "signed", &SIGNED_RULES, errors).unwrap_or_default();
    let (source, shape) = found?;
    let layout = Layout {
        source,
        endian,
        signed,
        shape,
    };
    if signed == SignedRule::Legacy && shape.fields()[0].encoding() != Encoding::Snorm {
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
    let (reason, help) = match ["type", "format", "bits"].map(|key| keys.mentions(key)) {
        [true, true, _] | [_, _, true] => return,
        [true, false, _] => (
            "`format` is missing",
            "add the channels and their order, like format = \"RGBA\"",
        ),
        [false, true, _] => (
            "`type` is missing",
            "add how the channels are stored, like type = \"UNSIGNED_BYTE\"",
        ),
        [false, false, _] => (
            "the layout is missing",
            "write #[pixel_format(type = \"UNSIGNED_BYTE\", format = \"RGBA\")] or #[pixel_format(bits = \"x1 r5 g5 b5\")]",
        ),
    };
    match keys.get("type").or(keys.get("format")) {
        Some(other_half) => errors.push(other_half, reason, help),
        None => errors.push(name, reason, help),
    }
}

fn bit_list(keys: &Keys, errors: &mut Errors) -> Option<(Source, PixelLayout)> {
    let literal = keys.get("bits")?;
    if keys.get("type").or(keys.get("format")).is_some() {
        errors.push(
            literal,
            "`bits` describes the whole layout, so it cannot go with `type` or `format`",
            "keep either `bits`, or `type` and `format`",
        );
        return None;
    }
    if let Some(profile) = keys.get("profile") {
        errors.push(
            profile,
            "`profile` checks a format and type, and `bits` has neither",
            "remove `profile`, or name the layout with `type` and `format`",
        );
    }
    let bits = literal.value();
    match PixelLayout::from_bit_list(&bits) {
        Ok(shape) => {
            let words: Vec<_> = bits.split_whitespace().collect();
            Some((Source::Bits(words.join(" ")), shape))
        }
        Err(error) => {
            let help = "list the fields from the top bit down, with x for unused bits, like bits = \"x1 r5 g5 b5\"";
            errors.push(literal, error, help);
            None
        }
    }
}
