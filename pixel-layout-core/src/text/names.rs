//! Finds a name in the tables.

use super::suffix::Suffix;
use super::{Reader, advice};
use crate::api::row::{Refusal, Row, reason};
use crate::api::{FormatTable, drm::DRM, dxgi::DXGI, ffmpeg::FFMPEG, ready::READY};
use crate::api::{v4l2::V4L2, vulkan::VULKAN};
use crate::error::new_error;
use crate::excerpt::{Excerpt, Spot};
use crate::{ByteOrder, Error, ErrorKind, PixelLayout, error};

/// In the order in which a bare name is looked for.
pub(super) static TABLES: [&FormatTable; 6] = [&READY, &FFMPEG, &VULKAN, &DXGI, &DRM, &V4L2];

/// How many of [`TABLES`] give their names without a prefix too.
pub(super) const BARE: usize = 2;

/// Well-known codes of YUV that are in no table.
const OTHER_YUV: [(&str, Refusal); 9] = [
    ("I420", Refusal::PlanarYuv),
    ("IYUV", Refusal::PlanarYuv),
    ("I422", Refusal::PlanarYuv),
    ("I444", Refusal::PlanarYuv),
    ("I010", Refusal::PlanarYuv),
    ("I210", Refusal::PlanarYuv),
    ("I410", Refusal::PlanarYuv),
    ("v210", Refusal::AcrossWords),
    ("UYVP", Refusal::AcrossWords),
];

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
    let [a, b, c] = Excerpt::pack(name);
    match other_meaning(name) {
        Some(Err(why)) => layout_or_refusal(name, Err(why)),
        Some(Ok(())) => Err(new_error(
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

/// The row of a name without its prefix. FFmpeg's `gray16` is `gray16le` or `gray16be`, by the host.
const fn row_named(table: &FormatTable, name: &[u8], host: ByteOrder) -> Option<&'static Row> {
    let mut rows = table.rows;
    while let [row, rest @ ..] = rows {
        let own = row.name.as_bytes();
        let stem = match (own, host) {
            ([stem @ .., b'l', b'e'], ByteOrder::Little)
            | ([stem @ .., b'b', b'e'], ByteOrder::Big) => stem,
            _ => own,
        };
        if own.eq_ignore_ascii_case(name) || stem.eq_ignore_ascii_case(name) {
            return Some(row);
        }
        rows = rest;
    }
    None
}

/// The row that a user may mean by a bare name: one of that name, or of that four-character code.
pub(super) const fn row_meant(table: &FormatTable, name: &[u8]) -> Option<&'static Row> {
    match (row_named(table, name, ByteOrder::Little), name) {
        (None, [a @ b'0'..=b'z', b, c, d]) => table.row(u32::from_le_bytes([
            a.to_ascii_uppercase(),
            b.to_ascii_uppercase(),
            c.to_ascii_uppercase(),
            d.to_ascii_uppercase(),
        ])),
        (row, _) => row,
    }
}

/// Whether V4L2 means other bytes by one of FFmpeg's names, as by `RGB32`. The other APIs share
/// with FFmpeg only names of YUV and of ready types.
pub(super) const fn is_disputed(name: &[u8]) -> bool {
    const HOST: ByteOrder = ByteOrder::Little;
    if let (Some(ours), Some(theirs)) =
        (row_named(&FFMPEG, name, HOST), row_named(&V4L2, name, HOST))
        && let (Ok(ours), Ok(theirs)) = (FFMPEG.layout_on(ours, HOST), V4L2.layout_on(theirs, HOST))
    {
        return !ours.same_bytes_as(&theirs);
    }
    false
}

/// Whether any API has a layout by this bare name, or else why the first that knows it has none.
const fn other_meaning(name: &[u8]) -> Option<Result<(), Refusal>> {
    let (mut found, mut i) = (None, 0);
    while i < TABLES.len() {
        match row_meant(TABLES[i], name) {
            Some(Row { fields: Ok(_), .. }) => return Some(Ok(())),
            Some(Row {
                fields: Err(why), ..
            }) if found.is_none() => found = Some(Err(*why)),
            _ => {}
        }
        i += 1;
    }
    let mut others = OTHER_YUV.as_slice();
    while let [(other, why), rest @ ..] = others {
        if other.as_bytes().eq_ignore_ascii_case(name) {
            return Some(Err(*why));
        }
        others = rest;
    }
    found
}

pub(super) const fn is_known(name: &[u8]) -> bool {
    other_meaning(name).is_some()
}
