//! Reads and prints YUV planes, as in `y8 / u8, v8 4:2:0`.

use super::{Chroma, MOST_PLANES, Matrix, Range};
use crate::scalar::few;
use crate::scalar::yuv::{Group, LETTERS, MOST_SAMPLES, Samples, U, X, Yuv};
use crate::{ByteOrder, Error};
use core::fmt;
use pixel_layout_core::error;

/// Each subsampling ratio, and the columns and rows of its block. The last has no chroma.
const RATIOS: [(&str, [u8; 2]); 7] = [
    ("4:4:4", [1, 1]),
    ("4:2:2", [2, 1]),
    ("4:2:0", [2, 2]),
    ("4:4:0", [1, 2]),
    ("4:1:1", [4, 1]),
    ("4:1:0", [4, 4]),
    ("4:0:0", [1, 1]),
];
const GREY: usize = RATIOS.len() - 1;
const RATIO_LEN: usize = RATIOS[0].0.len();

/// Reads planes, and the ratio that ends them. If a packing is to follow, each word is one sample.
pub(super) const fn read(text: &str, is_packed: bool) -> Result<Yuv, Error> {
    let text = text.as_bytes();
    let (planes, ratio) = text.split_at(text.len().saturating_sub(RATIO_LEN));
    let mut found = 0;
    while !RATIOS[found].0.as_bytes().eq_ignore_ascii_case(ratio) {
        found += 1;
        if found == RATIOS.len() {
            return Err(error!(
                InvalidValue,
                "YUV planes end with one of the ratios 4:4:4, 4:2:2, 4:2:0, 4:4:0, 4:1:1, 4:1:0 and 4:0:0"
            ));
        }
    }
    let mut yuv = Yuv {
        channels: [None; 5],
        groups: [Group {
            words: 0,
            word_size: 0,
            pixels: [0; 2],
        }; MOST_PLANES],
        plane_count: 1,
        block: RATIOS[found].1,
        order: ByteOrder::Little,
        packing: None,
        matrix: Matrix::Bt601,
        range: Range::Limited,
        chroma: Chroma::Nearest,
    };
    let mut start = 0;
    few!(end in 0..planes.len() + 1 => {
        if end < planes.len() && !matches!(planes[end], b',' | b'/') {
            continue;
        }
        if let Err(why) = add_word(&mut yuv, planes.split_at(end).0.split_at(start).1, is_packed) {
            return Err(error!(
                InvalidValue, "the word at column {column} {why}",
                column = start + 1, why = why => (|why| MISTAKES[why as usize]),
            ));
        }
        yuv.plane_count += (end < planes.len() && planes[end] == b'/') as u8;
        start = end + 1;
    });
    yuv.completed(found != GREY)
}

/// What is wrong with a word: an index into [`MISTAKES`].
#[derive(Clone, Copy)]
enum Mistake {
    Field,
    Size,
    Planes,
    Twice,
    Unlike,
    Many,
    Unpacked,
}

const MISTAKES: [&str; 7] = [
    "has something that is no field; a field is one of `y u v a x` and a width, as in `y10 x6`",
    "must have 8, 16 or 32 bits, as many as the others of its plane, unless a packing such as `lsb-packed` follows the ratio",
    "lies in a fifth plane",
    "holds two samples of one channel, which only a packing can, as in `y10 4:0:0 3-in-32`",
    "has a channel in another plane, or in other bits, than an earlier word does",
    "is a channel's ninth in its plane",
    "must be one sample of 10, 12 or 14 bits, like all the others, as a packing follows",
];

/// Adds a word to the last plane.
const fn add_word(yuv: &mut Yuv, text: &[u8], is_packed: bool) -> Result<(), Mistake> {
    let plane = yuv.plane_count - 1;
    if plane as usize == MOST_PLANES {
        return Err(Mistake::Planes);
    }
    // Each channel's width, and the bits above it.
    let (mut fields, mut total, mut rest) = ([(0, 0); 5], 0, text.trim_ascii());
    while let [letter, digits @ ..] = rest {
        let (mut channel, mut bits) = (0, 0);
        while channel < LETTERS.len() && LETTERS[channel] != letter.to_ascii_lowercase() {
            channel += 1;
        }
        rest = digits;
        while let ([digit @ b'0'..=b'9', later @ ..], ..10) = (rest, bits) {
            (bits, rest) = (10 * bits + (*digit - b'0'), later);
        }
        if channel == LETTERS.len() || bits == 0 {
            return Err(Mistake::Field);
        } else if channel != X && fields[channel].0 != 0 {
            return Err(Mistake::Twice);
        } else if total + bits > 32 {
            return Err(Mistake::Size);
        }
        (fields[channel], total, rest) = ((bits, total), total + bits, rest.trim_ascii());
    }
    if is_packed {
        few!(channel in 0..fields.len() => {
            let is_unlike = matches!(yuv.channels[channel], Some(samples) if samples.bits != total);
            if is_unlike || fields[X].0 > 0 || !matches!(total, 10 | 12 | 14) || fields[channel].0 % total != 0 {
                return Err(Mistake::Unpacked);
            }
            fields[channel].1 = 16 - total;
        });
        total = 16;
    }
    let group = &mut yuv.groups[plane as usize];
    if !matches!(total, 8 | 16 | 32) || group.words > 0 && total != 8 * group.word_size {
        return Err(Mistake::Size);
    }
    let is_empty = matches!(fields, [(0, _), (0, _), (0, _), (0, _), _]);
    fields[X] = (if is_empty { total } else { 0 }, 0);
    few!(channel in 0..fields.len() => {
        let (bits @ 1.., above) = fields[channel] else { continue };
        let shift = total - above - bits;
        let mut samples = match yuv.channels[channel] {
            Some(samples) => samples,
            None => Samples { plane, bits, shift, count: 0, words: [0; MOST_SAMPLES] },
        };
        if samples.plane != plane || samples.bits != bits || samples.shift != shift {
            return Err(Mistake::Unlike);
        } else if samples.count as usize == MOST_SAMPLES {
            return Err(Mistake::Many);
        }
        samples.words[samples.count as usize] = group.words;
        samples.count += 1;
        yuv.channels[channel] = Some(samples);
    });
    (group.words, group.word_size) = (group.words + 1, total / 8);
    Ok(())
}

/// The letter and the bits of the sample in a plane's `word` whose highest bit lies just below bit `top`.
fn sample_below(yuv: &Yuv, plane: u8, word: u8, top: u8) -> Option<(u8, u8)> {
    (0..LETTERS.len()).find_map(|channel| {
        let samples = yuv.channels[channel].as_ref()?;
        let is_in_word = samples.plane == plane && samples.words().contains(&word);
        (is_in_word && samples.shift + samples.bits == top)
            .then_some((LETTERS[channel], samples.bits))
    })
}

/// Prints the text that [`read`] reads, and the packing.
pub(super) fn write(yuv: &Yuv, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut joint = "";
    for (group, plane) in yuv.groups.iter().zip(0..yuv.plane_count) {
        let word_bits = yuv
            .packing
            .map_or(8 * group.word_size, |it| it.bits() as u8);
        for word in 0..group.words {
            let (below, mut top) = (|top| sample_below(yuv, plane, word, top), word_bits);
            while top > 0 {
                let padding = (1..top).find(|gap| below(top - gap).is_some());
                let (letter, bits) = below(top).unwrap_or((LETTERS[X], padding.unwrap_or(top)));
                write!(f, "{joint}{}{bits}", letter as char)?;
                (top, joint) = (top - bits, " ");
            }
            joint = ", ";
        }
        joint = " / ";
    }
    let ratio = RATIOS.iter().position(|it| it.1 == yuv.block && yuv.has(U));
    write!(f, " {}", RATIOS[ratio.unwrap_or(GREY)].0)?;
    match yuv.packing {
        Some(packing) => write!(f, " {}", packing.name()),
        None => Ok(()),
    }
}
