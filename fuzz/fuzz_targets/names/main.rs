//! Any text as a token's name, as a bit list and as a layout.

#![no_main]

mod layout;

use layout::{check_layout, spell};
use pixel_layout_core::{Encoding, Error, ErrorKind, Format, PixelLayout, Type};
use std::fmt::{Debug, Display};
use std::str::FromStr;

/// The names that are not a token's own with or without a vendor's suffix.
const IRREGULAR: [(&str, &str); 1] = [("HALF_APPLE", "HALF_FLOAT")];

fn without_vendor(name: &str) -> &str {
    let vendors = ["_EXT", "_OES", "_NV", "_IMG", "_ARB", "_APPLE"];
    let stem = vendors.iter().find_map(|vendor| name.strip_suffix(vendor));
    stem.unwrap_or(name)
}

fn check_token<T>(text: &str, all: &[T])
where
    T: Copy + Debug + Display + PartialEq + FromStr<Err = Error> + TryFrom<u32>,
{
    let upper = text.trim().to_ascii_uppercase();
    let number = match upper.strip_prefix("0X") {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => upper.parse(),
    };
    let name = upper.strip_prefix("GL_").unwrap_or(&upper);
    match (text.parse::<T>(), number) {
        (parsed, Ok(number)) => assert_eq!(parsed.ok(), T::try_from(number).ok()),
        (Ok(token), _) => {
            let own = token.to_string();
            assert!(
                without_vendor(name) == without_vendor(&own) || IRREGULAR.contains(&(name, &own))
            );
        }
        (Err(error), _) => {
            assert!(all.iter().all(|token| token.to_string() != name));
            assert_eq!(error.kind(), ErrorKind::InvalidEnum);
            let message = error.to_string();
            let (_, nearest) = message.rsplit_once("the nearest is ").unwrap();
            assert!(message.len() < 200 && nearest.parse::<T>().is_ok());
        }
    }
}

/// One letter for each bit of a valid list, from the top down.
fn diagram(list: &str) -> Option<String> {
    let list = list.to_ascii_lowercase();
    let mut diagram = String::new();
    for mut rest in list.split(|c: char| c == ',' || c == '_' || c.is_ascii_whitespace()) {
        while !rest.is_empty() {
            let (letter, tail) = rest.split_at_checked(1)?;
            rest = tail.trim_start_matches(|c: char| c.is_ascii_digit());
            let width: u8 = tail[..tail.len() - rest.len()].parse().ok()?;
            let is_channel = "rgbal".contains(letter) && width <= 32 && !diagram.contains(letter);
            if width == 0 || !(letter == "x" || is_channel) {
                return None;
            }
            diagram += &letter.repeat(width.into());
        }
    }
    let is_valid = matches!(diagram.len(), 1..=32 | 64)
        && diagram.contains(|letter| letter != 'x')
        && !(diagram.contains('l') && diagram.contains(['r', 'g', 'b']));
    is_valid.then_some(diagram)
}

fn check_bit_list(list: &str) {
    let parsed = PixelLayout::from_bit_list(list);
    let drawn = parsed.ok().map(|layout| layout.diagram().to_string());
    assert_eq!(drawn, diagram(list));
    match parsed {
        Ok(layout) => {
            let mut fields = layout.fields().iter();
            assert!(fields.all(|field| field.encoding() == Encoding::Unorm));
            let printed = layout.to_string();
            let (list, _) = printed.split_once(" unorm").unwrap();
            assert_eq!(PixelLayout::from_bit_list(list), Ok(layout));
        }
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::InvalidValue);
            assert!(error.to_string().len() < 200);
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_layout(&spell(bytes));
    let text = &String::from_utf8_lossy(bytes);
    check_layout(text);
    check_token(text, Format::ALL);
    check_token(text, Type::ALL);
    check_bit_list(text);
});
