//! Groups of YUV that splitting cannot take apart. One shuffle sorts each into cells in which luma alternates with the rest.
//!
//! ```text
//! u y y v y y ─► y u y v y . y .
//! ```

use super::cell::{Cell, samples_in};
use crate::ByteOrder;
use crate::kernel::fused::Shuffle;
use crate::kernel::instructions::ZERO;
use crate::kernel::{Buffer, Slot};
use crate::plan::builder::Builder;
use crate::scalar::few;
use crate::scalar::yuv::{A, U, V, Y, Yuv};

#[derive(Clone, Copy)]
pub(super) struct Sorting {
    pub(super) cell: Cell,
    /// The base-2 logarithm of a group's width in pixels.
    across: u8,
    /// For a group as it is stored and as it is sorted: its bytes, and where each of them lies in the other.
    sizes: [usize; 2],
    indices: [[u8; Shuffle::LARGEST]; 2],
}

impl Sorting {
    /// For a plane whose groups are `step` bytes apart, if it has luma and subsampled chroma, and a shuffle can sort them.
    #[inline(never)]
    pub(super) fn of(yuv: &Yuv, plane: usize, step: usize) -> Option<Self> {
        let of = |channel| samples_in(yuv, plane, channel);
        let (channels, group) = ([of(Y)?, of(U)?, of(V)?], yuv.groups[plane]);
        // Samples that are bytes leave their words.
        let are_bytes = channels.iter().all(|it| (it.bits, it.shift % 8) == (8, 0));
        let size = if are_bytes { 1 } else { group.word_size };
        let mut sorting = Self {
            cell: Cell::alternating(yuv.block[0], size),
            across: group.pixels[0].ilog2() as u8,
            sizes: [step, usize::from(2 * group.pixels[0] * size)],
            indices: [[ZERO; _]; 2],
        };
        let fits = step.max(sorting.sizes[1]) <= Shuffle::LARGEST
            && group.pixels[0].is_power_of_two()
            && yuv.block[0] > 1;
        if !fits || of(A).is_some() || yuv.packing.is_some() {
            return None;
        }
        let mirror = u8::from(yuv.order == ByteOrder::Big) * (group.word_size - 1);
        few!(channel in 0..channels.len() => {
            let samples = channels[channel];
            let (first, spacing) = if channel == Y { (0, 2) } else { (2 * channel as u8 - 1, 2 * yuv.block[0]) };
            few!(i in 0..usize::from(samples.count * size) => {
                let (sample, byte) = (i as u8 / size, i as u8 % size);
                let in_word = if are_bytes { (samples.shift / 8) ^ mirror } else { byte };
                let stored = samples.words[usize::from(sample)] * group.word_size + in_word;
                let sorted = (first + sample * spacing) * size + byte;
                if core::mem::replace(&mut sorting.indices[0][usize::from(stored)], sorted) != ZERO {
                    // Two channels share the byte.
                    return None;
                }
                sorting.indices[1][usize::from(sorted)] = stored;
            });
        });
        Some(sorting)
    }

    /// The buffer of the groups as they are stored, which is otherwise like `domain`.
    pub(super) fn stored(&self, domain: Buffer) -> Buffer {
        Buffer {
            bits: 8 * self.sizes[0] as u16,
            cell: [self.across, 0],
            ..domain
        }
    }

    /// Adds the shuffle from stored groups to sorted ones if it `sorts`, and else the reverse.
    pub(super) fn add(&self, builder: &mut Builder<'_>, [from, to]: [Slot; 2], sorts: bool) {
        let side = usize::from(sorts);
        let indices = &self.indices[side][..self.sizes[side]];
        let input = (from, self.sizes[1 - side]);
        builder.shuffle(input, indices, &[0; Shuffle::LARGEST], to);
    }
}
