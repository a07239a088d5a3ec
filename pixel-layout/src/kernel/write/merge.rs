//! Bits that no channel supplies: constants, and the half of a depth-stencil pixel that stays.

use crate::kernel::{Call, Loop};
use crate::scalar::each;

/// Gives every word of a plane the same bits.
#[derive(Clone, Copy)]
pub(crate) struct Fill {
    /// The word, repeated to fill four bytes.
    pattern: u32,
    width: u8,
}

impl Fill {
    pub(crate) const fn pass(word: u32, width: usize) -> Loop {
        Loop::Fill(
            fill,
            Self {
                pattern: crate::kernel::field::repeated(word, width),
                width: width as u8,
            },
        )
    }
}

fn fill(fill: &Fill, call: &mut Call<'_>) {
    call.output[..call.pixels * usize::from(fill.width)]
        .as_chunks_mut()
        .0
        .fill(fill.pattern.to_le_bytes());
}

/// A multiple of 16 bytes and of the size of each depth-stencil pixel of one word or two.
const PERIOD: usize = 48;

/// Writes pixels that hold zeros in one field, and keeps that field of the target.
#[derive(Clone, Copy)]
pub(crate) struct Merge {
    kept: [u8; PERIOD],
    size: u8,
}

impl Merge {
    /// `kept` has the bits of one pixel that stay.
    pub(crate) const fn pass(kept: &[u8]) -> Option<Loop> {
        if !PERIOD.is_multiple_of(kept.len()) {
            return None;
        }
        let mut merge = Self {
            kept: [0; PERIOD],
            size: kept.len() as u8,
        };
        each!(i in 0..PERIOD => { merge.kept[i] = kept[i % kept.len()] });
        Some(Loop::Merge(merge_pixels, merge))
    }
}

fn merge_pixels(&Merge { kept, size }: &Merge, call: &mut Call<'_>) {
    let len = call.pixels * usize::from(size);
    let sources = call.input[..len].as_chunks::<16>().0;
    let targets = call.output[..len].as_chunks_mut::<16>().0;
    for ((source, target), kept) in sources
        .iter()
        .zip(targets)
        .zip(kept.as_chunks::<16>().0.iter().cycle())
    {
        let [source, before, kept] = [*source, *target, *kept].map(u128::from_ne_bytes);
        *target = (before & kept | source).to_ne_bytes();
    }
}
