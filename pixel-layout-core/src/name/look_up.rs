//! Finds a name in the tables.

use super::advice;
use super::tables::{
    GUESSED, TABLES, agreed_code, gstreamer_meaning, is_disputed, row_meant, row_named,
};
use crate::api::row::{Refusal, Row, reason};
use crate::api::{ffmpeg::FFMPEG, ready::READY};
use crate::error::new_error;
use crate::excerpt::{Excerpt, Spot};
use crate::text::{Reader, Suffix};
use crate::{ByteOrder, Error, ErrorKind, PixelLayout, error};

/// Reads a name and its suffixes.
pub(super) const fn read_name(text: &[u8], host: ByteOrder) -> Result<PixelLayout, Error> {
    let mut reader = Reader::new(text);
    let name = reader.part();
    attempt!(look_up(name, host));
    reader.skip_part();
    let suffix = attempt!(Suffix::read(&mut reader, host));
    if let Some((_, spot)) = suffix.encoding {
        return Err(error!(
            InvalidValue, "{part} cannot follow a name, which has its own encoding; list the fields, as in `r8, g8 snorm`",
            part = spot => Spot,
        ));
    }
    let Some((order, spot)) = suffix.order else {
        return suffix.apply(attempt!(look_up(name, host)));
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
    let mut i = 1;
    while i < TABLES.len() {
        let table = TABLES[i];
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
    let [a, b, c] = Excerpt::pack(name);
    match other_meaning(name) {
        Some(Err(why)) if gstreamer_meaning(name).is_none() => layout_or_refusal(name, Err(why)),
        Some(_) => Err(new_error(
            ErrorKind::InvalidEnum,
            "bare name",
            [a, b, c, 0],
            advice::choices,
        )),
        None => Err(new_error(
            ErrorKind::InvalidEnum,
            "layout name",
            [a, b, c, 0],
            advice::nearest_name,
        )),
    }
}

const fn layout_or_refusal(
    name: &[u8],
    found: Result<PixelLayout, Refusal>,
) -> Result<PixelLayout, Error> {
    let why = match found {
        Ok(layout) => return Ok(layout),
        Err(why) => why,
    };
    let [a, b, c] = Excerpt::pack(name);
    Err(new_error(
        ErrorKind::Unsupported,
        "refused name",
        [a, b, c, why as i128],
        |[a, b, c, why], f| {
            write!(
                f,
                "`{}` has no pixel layout: {}",
                Excerpt([a, b, c]),
                reason(why)
            )
        },
    ))
}

/// Whether any API has a layout by this bare name, or else why the first that knows it has none.
const fn other_meaning(name: &[u8]) -> Option<Result<(), Refusal>> {
    let (mut found, mut i) = (None, 0);
    while i < GUESSED {
        match row_meant(TABLES[i], name) {
            Some(Row { fields: Ok(_), .. }) => return Some(Ok(())),
            Some(Row {
                fields: Err(why), ..
            }) if found.is_none() => found = Some(Err(*why)),
            _ => {}
        }
        i += 1;
    }
    found
}

/// Whether any API has a format of this bare name or four-character code.
pub const fn is_known(name: &[u8]) -> bool {
    other_meaning(name).is_some()
}
