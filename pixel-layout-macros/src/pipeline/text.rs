//! Validates the text of the key `layout`.

use super::errors::Errors;
use super::keys::Keys;
use pixel_layout_core::__private::from_name_on;
use pixel_layout_core::{ByteOrder, PixelLayout};
use syn::LitStr;

/// The layout, and its byte order if that is the same on every target.
pub fn validate(
    literal: &LitStr,
    keys: &Keys,
    errors: &mut Errors,
) -> Option<(PixelLayout, Option<ByteOrder>)> {
    let text = literal.value();
    let shape = match from_name_on(&text, ByteOrder::Little) {
        Ok(shape) => shape,
        Err(error) => {
            let help = "write fields, like \"r5 g6 b5\" or \"r8, g8 snorm\", or a name, like \"VK_FORMAT_R8G8_SNORM\"";
            errors.push(literal, error, help);
            return None;
        }
    };
    if let Some(endian) = keys.get("endian") {
        check_endian(endian, &text, shape, errors);
    }
    let is_fixed = shape.word_bits() > 8 && from_name_on(&text, ByteOrder::Big) == Ok(shape);
    Some((shape, is_fixed.then_some(shape.byte_order())))
}

/// `endian` is another way to write the suffix, so it goes wherever that could.
fn check_endian(endian: &LitStr, text: &str, shape: PixelLayout, errors: &mut Errors) {
    let order = endian.value().trim().to_ascii_lowercase();
    let suffixed = format!("{text} {order}-endian");
    let is_refused = |host| from_name_on(&suffixed, host).is_err();
    // Bad values and bit streams have errors of their own.
    if ["big", "little", "native"].contains(&order.as_str())
        && shape.bits_per_pixel().is_multiple_of(8)
        && (is_refused(ByteOrder::Little) || is_refused(ByteOrder::Big))
    {
        errors.push(
            endian,
            format!("\"{text}\" has its own byte order"),
            "remove `endian`",
        );
    }
}
