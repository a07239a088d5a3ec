//! What to write in place of a name that is refused. The advice is worked out only if the error is printed.

use super::tables::{BARE, gstreamer_meaning, is_disputed, row_meant};
use crate::PixelLayout;
use crate::api::FormatTable;
use crate::api::row::reason;
use crate::api::{drm::DRM, ffmpeg::FFMPEG};
use crate::error::Values;
use crate::excerpt::Excerpt;
use crate::token_name::{Unlikeness, edit_distance, unlikeness};
use core::fmt::{self, Write};

/// Prints a format's name as its API's header spells it, with the prefix.
struct FullName(&'static FormatTable, &'static str);

impl fmt::Display for FullName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.prefix)?;
        if !core::ptr::eq(self.0, &FFMPEG) {
            return f.write_str(self.1);
        }
        let mut letters = self.1.chars();
        letters.try_for_each(|letter| f.write_char(letter.to_ascii_uppercase()))
    }
}

/// The message for a format that has no pixel layout. The last value is the `Refusal`.
pub(super) fn refusal([a, b, c, why]: Values, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let name = Excerpt([a, b, c]);
    write!(f, "`{name}` has no pixel layout: {}", reason(why))
}

/// The message for a name that no table has.
pub(super) fn nearest_name([a, b, c, _]: Values, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let excerpt = Excerpt([a, b, c]);
    if excerpt.with_text(|text| PixelLayout::from_bit_list(text).is_ok()) {
        return write!(
            f,
            "`{excerpt}` runs its fields together; spaces part those of a word from its top bit down, \
             as in `r5 g6 b5`, and commas part words in the order of memory, as in `r8, g8, b8`"
        );
    }
    write!(
        f,
        "`{excerpt}` is no known name, and no field like those of `r5 g6 b5`"
    )?;
    let (len, ((edits, ..), table, name)) =
        excerpt.with_text(|text| (text.len(), nearest_row(text.as_bytes())));
    match table {
        // So far off, the nearest name is another format, and would give a wrong picture.
        _ if edits > len.div_ceil(4).min(3) => Ok(()),
        None => write!(f, "; the nearest is `{name}`"),
        Some(table) => write!(f, "; the nearest is `{}`", FullName(table, name)),
    }
}

/// The nearest name of a pixel layout, and its table unless the name can stand bare.
pub fn nearest_row(text: &[u8]) -> (Unlikeness, Option<&'static FormatTable>, &'static str) {
    let mut best = ((usize::MAX, true), None, "");
    for (i, &table) in FormatTable::ALL.iter().enumerate() {
        let (head, tail) = text.split_at(table.prefix.len().min(text.len()));
        let to_prefix = edit_distance(head, table.prefix.as_bytes());
        for row in table.rows.iter().filter(|row| row.fields.is_ok()) {
            let name = row.name.as_bytes();
            let (mut bare, mut full) = (unlikeness(text, name), unlikeness(tail, name));
            // A prefix that is left out counts as one edit.
            bare.0 += usize::from(i >= BARE);
            full.0 += to_prefix;
            if bare.min(full) < best.0 {
                let is_bare = i < BARE && bare <= full && !is_disputed(name);
                best = (bare.min(full), (!is_bare).then_some(table), row.name);
            }
        }
    }
    best
}

/// The message for a name that needs its API's prefix.
pub(super) fn choices([a, b, c, _]: Values, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let excerpt = Excerpt([a, b, c]);
    let meanings = FormatTable::GUESSED.iter().filter_map(|&table| {
        let row = excerpt.with_text(|text| row_meant(table, text.as_bytes()))?;
        Some((table, row))
    });
    let in_gstreamer = excerpt.with_text(|text| gstreamer_meaning(text.as_bytes()));
    if meanings.clone().count() + in_gstreamer.iter().count() > 1 {
        write!(
            f,
            "`{excerpt}` does not say which API's name it is, and APIs disagree on such names"
        )?;
    } else {
        write!(f, "`{excerpt}` needs its API's prefix")?;
    }
    let mut joint = "; write";
    if let Some(text) = in_gstreamer {
        write!(f, "{joint} `{text}` for GStreamer's")?;
        joint = ", or";
    }
    for (table, row) in meanings {
        write!(f, "{joint} `{}`", FullName(table, row.name))?;
        joint = ", or";
        let fields = match row.fields {
            Ok(fields) => fields,
            Err(why) => {
                write!(f, " (no pixel layout: {})", reason(why as i128))?;
                continue;
            }
        };
        write!(f, " for `{fields}`")?;
        // DRM names bytes from the last to the first, and others, such as Android, in memory order.
        let is_bytes = fields.len() > 2 && fields.split(' ').all(|field| &field[1..] == "8");
        if is_bytes && core::ptr::eq(table, &DRM) {
            f.write_str(" in a little-endian word, or `")?;
            for character in fields.chars() {
                f.write_str(if character == ' ' { "," } else { "" })?;
                f.write_char(character)?;
            }
            f.write_str("` for bytes in that order")?;
        }
    }
    Ok(())
}
