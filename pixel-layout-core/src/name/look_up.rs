//! Finds a name in the tables.

use super::advice;
use super::tables::{agreed_code, gstreamer_meaning, is_disputed, row_meant, row_named};
use crate::api::row::Refusal;
use crate::api::{FormatTable, ffmpeg::FFMPEG, ready::READY};
use crate::error::{Values, new_error};
use crate::excerpt::{Excerpt, Spot};
use crate::text::{Reader, Suffix};
use crate::{ByteOrder, Error, ErrorKind, PixelLayout, error};
use core::fmt;

/// Reads a name and its suffixes.
pub(super) const fn read_name(text: &[u8], host: ByteOrder) -> Result<PixelLayout, Error> {
    let mut reader = Reader::new(text);
    let name = reader.part();
    let on_host = attempt!(look_up(name, host));
    reader.skip_part();
    let suffix = attempt!(Suffix::read(&mut reader, host));
    if let Some((_, spot)) = suffix.encoding {
        return Err(error!(
            InvalidValue, "{part} cannot follow a name, which has its own encoding; list the fields, as in `r8, g8 snorm`",
            part = spot => Spot,
        ));
    }
    let Some((order, spot)) = suffix.order else {
        return suffix.apply(on_host);
    };
    let named = attempt!(look_up(name, order));
    if !named.same_words_as(&named.with_byte_order(order)) {
        return Err(error!(
            InvalidValue, "{part} cannot follow a name that has the other byte order",
            part = spot => Spot,
        ));
    }
    suffix.apply(named)
}

const fn look_up(name: &[u8], host: ByteOrder) -> Result<PixelLayout, Error> {
    // The first table is `READY`, which has no prefix.
    let mut i = 1;
    while i < FormatTable::ALL.len() {
        let table = FormatTable::ALL[i];
        if let Some((prefix, rest)) = name.split_at_checked(table.prefix.len())
            && prefix.eq_ignore_ascii_case(table.prefix.as_bytes())
            && let Some(row) = row_named(table, rest, host)
        {
            return layout_or_refusal(name, table.layout_on(row, host));
        }
        i += 1;
    }
    if let Some(row) = row_named(&READY, name, host) {
        return layout_or_refusal(name, READY.layout_on(row, host));
    }
    if let Some(row) = row_named(&FFMPEG, name, host)
        && !is_disputed(name)
    {
        return layout_or_refusal(name, FFMPEG.layout_on(row, host));
    }
    if let Some(layout) = agreed_code(name) {
        return Ok(layout);
    }
    match bare_meaning(name) {
        Some(Err(why)) if gstreamer_meaning(name).is_none() => layout_or_refusal(name, Err(why)),
        Some(_) => Err(bad_name(name, "bare name", advice::choices)),
        None => Err(bad_name(name, "layout name", advice::nearest_name)),
    }
}

const fn bad_name(
    name: &[u8],
    template: &'static str,
    describe: fn(Values, &mut fmt::Formatter<'_>) -> fmt::Result,
) -> Error {
    let [a, b, c] = Excerpt::pack(name);
    new_error(ErrorKind::InvalidEnum, template, [a, b, c, 0], describe)
}

const fn layout_or_refusal(
    name: &[u8],
    found: Result<PixelLayout, Refusal>,
) -> Result<PixelLayout, Error> {
    let why = match found {
        Ok(layout) => return Ok(layout),
        Err(why) => why as i128,
    };
    let (kind, [a, b, c]) = (ErrorKind::Unsupported, Excerpt::pack(name));
    Err(new_error(
        kind,
        "refused name",
        [a, b, c, why],
        advice::refusal,
    ))
}

/// `Ok` if any API has a pixel layout by this bare name, or else the refusal of the first API that knows the name.
const fn bare_meaning(name: &[u8]) -> Option<Result<(), Refusal>> {
    let (mut found, mut tables) = (None, FormatTable::GUESSED);
    while let [table, rest @ ..] = tables {
        if let Some(row) = row_meant(table, name) {
            match row.fields {
                Ok(_) => return Some(Ok(())),
                Err(why) if found.is_none() => found = Some(Err(why)),
                Err(_) => {}
            }
        }
        tables = rest;
    }
    found
}

/// Whether any API has a format of this bare name or four-character code.
pub const fn is_known(name: &[u8]) -> bool {
    bare_meaning(name).is_some()
}
