//! Bits that no loop converts: constants, copies, and the half of a depth-stencil pixel that stays.

use crate::kernel::{Loop, Operands};
use crate::scalar::few;

/// Gives every word of a plane the same bits.
#[derive(Clone, Copy)]
pub(crate) struct Fill {
    /// The word, repeated to fill four bytes.
    pattern: u32,
    width: u8,
}

impl Fill {
    pub(crate) const fn pass(word: u32, width: usize) -> Loop {
        let (pattern, width) = (crate::kernel::field::repeated(word, width), width as u8);
        Loop::Fill(fill, Self { pattern, width })
    }
}

fn fill(fill: &Fill, call: &mut Operands<'_>) {
    call.outputs[0][..call.pixels * usize::from(fill.width)]
        .as_chunks_mut()
        .0
        .fill(fill.pattern.to_le_bytes());
}

/// Copies cells of `size` bytes.
pub(crate) const fn copy(size: u8) -> Loop {
    fn kernel(&size: &u8, operands: &mut Operands<'_>) {
        let len = operands.pixels * usize::from(size);
        operands.outputs[0][..len].copy_from_slice(&operands.inputs[0][..len]);
    }
    Loop::Copy(kernel, size)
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
        few!(i in 0..PERIOD => { merge.kept[i] = kept[i % kept.len()] });
        Some(Loop::Merge(merge_pixels, merge))
    }
}

fn merge_pixels(&Merge { kept, size }: &Merge, call: &mut Operands<'_>) {
    let len = call.pixels * usize::from(size);
    let sources = call.inputs[0][..len].as_chunks::<16>().0;
    let targets = call.outputs[0][..len].as_chunks_mut::<16>().0;
    for ((source, target), kept) in sources
        .iter()
        .zip(targets)
        .zip(kept.as_chunks::<16>().0.iter().cycle())
    {
        let number = u128::from_ne_bytes;
        *target = (number(*target) & number(*kept) | number(*source)).to_ne_bytes();
    }
}
