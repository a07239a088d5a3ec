//! The list of the APIs' tables, and the rows that a bare name, one without its API's prefix, may mean.

use crate::api::row::Row;
use crate::api::{FormatTable, drm::DRM, dxgi::DXGI, ffmpeg::FFMPEG, ready::READY};
use crate::api::{common::COMMON, v4l2::V4L2, vulkan::VULKAN};
use crate::api::{core_video::CORE_VIDEO, drm::WL_SHM, gstreamer::GSTREAMER, sdl::SDL};
use crate::{ByteOrder, PixelLayout};

impl FormatTable {
    /// Every table, in the order in which a name is looked up.
    pub const ALL: &[&Self] = &[
        &READY,
        &FFMPEG,
        &COMMON,
        &VULKAN,
        &DXGI,
        &DRM,
        &V4L2,
        &WL_SHM,
        &GSTREAMER,
        &SDL,
        &CORE_VIDEO,
    ];

    /// The first tables, in which a bare name is recognised. The other APIs' names count only with their prefix.
    pub const GUESSED: &[&Self] = Self::ALL.split_at(7).0;
}

/// The first so many of [`FormatTable::ALL`] give a pixel layout for a bare name. The others give only advice.
pub(super) const BARE: usize = 3;

/// V4L2's codes that are GStreamer's names of other formats, each with the layout text of GStreamer's format.
const GSTREAMER_CLASHES: [(&str, &str); 2] = [("Y444", "yuv444p"), ("RGBP", "Rgb8 planar")];

/// The row of a name without its prefix. FFmpeg's `gray16` is `gray16le` or `gray16be`, by the host.
pub(super) const fn row_named(
    table: &FormatTable,
    name: &[u8],
    host: ByteOrder,
) -> Option<&'static Row> {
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

/// The row that a user may mean by a bare name, read as a name or else as a four-character code.
pub(super) const fn row_meant(table: &FormatTable, name: &[u8]) -> Option<&'static Row> {
    match (row_named(table, name, ByteOrder::Little), name) {
        (None, &[a @ b'0'..=b'z', b, c, d]) => {
            let mut code = [a, b, c, d];
            // Some of V4L2's codes differ only in case, as `pGAA` and `pgAA` do.
            if table.row(u32::from_le_bytes(code)).is_none() {
                code.make_ascii_uppercase();
            }
            table.row(u32::from_le_bytes(code))
        }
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

/// What GStreamer means by a name that is a code of V4L2 too.
pub(super) const fn gstreamer_meaning(name: &[u8]) -> Option<&'static str> {
    let mut clashes = GSTREAMER_CLASHES.as_slice();
    while let [(code, meaning), rest @ ..] = clashes {
        if code.as_bytes().eq_ignore_ascii_case(name) {
            return Some(meaning);
        }
        clashes = rest;
    }
    None
}

/// The layout of one of DRM's four-character codes, unless another API may mean other bytes by the code.
pub(super) const fn agreed_code(name: &[u8]) -> Option<PixelLayout> {
    const HOST: ByteOrder = ByteOrder::Little;
    let ([first, _, _, _], Some(row)) = (name, row_meant(&DRM, name)) else {
        return None;
    };
    let Ok(layout) = DRM.layout_on(row, HOST) else {
        return None;
    };
    let is_agreed = match row_meant(&V4L2, name) {
        Some(row) => matches!(V4L2.layout_on(row, HOST), Ok(other) if other.same_bytes_as(&layout)),
        // Codes such as `RG32` and `RG88` read like other APIs' names for other bytes, and `XR30` does not.
        None => matches!(first.to_ascii_uppercase(), b'A' | b'X'),
    };
    if is_agreed { Some(layout) } else { None }
}
