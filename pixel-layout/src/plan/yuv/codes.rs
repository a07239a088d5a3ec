//! One channel of YUV in a buffer of its own, on its way between two grids and two depths.

use crate::kernel::window::{Halve, Resample};
use crate::kernel::yuv::{Quantize, Rescale, Tap};
use crate::kernel::{Buffer, Slot};
use crate::plan::builder::{Builder, UNUSED};
use crate::scalar::low_bits;
use crate::scalar::yuv::CodeRange;
use crate::scalar::yuv::siting::ChromaAxis;

/// A buffer with the samples of one channel, and how to read its words.
#[derive(Clone, Copy)]
pub(super) struct Codes {
    pub(super) slot: Slot,
    /// The bytes of a word: 1 or 2 for a code or a sum of codes, and 4 for an `f32`.
    pub(super) width: u8,
    /// The bits of a code, and what the codes stand for.
    pub(super) bits: u8,
    pub(super) scale: CodeRange,
    /// A word is its code times `2^raise`, in the bits of `mask`. The mask is all ones if a word holds nothing else.
    pub(super) raise: u8,
    pub(super) mask: u16,
}

impl Codes {
    /// Codes that are alone in their words, at the bottom.
    pub(super) fn bare(slot: Slot, width: u8, bits: u32, scale: CodeRange) -> Self {
        Self {
            slot,
            width,
            bits: bits as u8,
            scale,
            raise: 0,
            mask: u16::MAX,
        }
    }

    fn is_bare(&self) -> bool {
        self.mask == u16::MAX && self.raise == 0
    }

    /// The tap for a buffer that has a word for each pixel.
    pub(super) fn tap(&self) -> Tap {
        Tap {
            first: 0,
            spacing: self.width,
            word_size: self.width,
            sharing: 1,
            mask: low_bits((self.bits + self.raise).into()) as u16 & self.mask,
        }
    }
}

/// The words that codes are written to.
#[derive(Clone, Copy)]
pub(super) struct Form {
    pub(super) width: u8,
    pub(super) shift: u8,
    pub(super) bits: u32,
    pub(super) scale: CodeRange,
    pub(super) dithers: bool,
}

impl Form {
    /// Codes that are alone in their words, at the bottom, and not dithered.
    pub(super) fn bare(width: u8, bits: u32, scale: CodeRange) -> Self {
        Self {
            width,
            shift: 0,
            bits,
            scale,
            dithers: false,
        }
    }
}

/// The range of codes that are shifted left by `bits`.
pub(super) fn raised(CodeRange { zero, unit }: CodeRange, bits: u8) -> CodeRange {
    CodeRange {
        zero: zero << bits,
        unit: unit << bits,
    }
}

impl Builder<'_> {
    /// A new buffer with the words of `slot`, which have `size` bytes, in the other byte order.
    pub(super) fn swap_bytes(&mut self, slot: Slot, size: u8) -> Slot {
        self.shuffled((slot, size.into()), &[3, 2, 1, 0][4 - usize::from(size)..])
    }

    /// Moves codes to the bottom of otherwise empty words of `width` bytes, in the builder's domain.
    pub(super) fn bare(&mut self, codes: Codes, width: u8) -> Codes {
        let form = Form::bare(width, codes.bits.into(), codes.scale);
        Codes::bare(self.quantize(codes, form), width, form.bits, form.scale)
    }

    /// The buffer with the nearest codes of form `to`: a new one in the builder's domain, unless `codes` have that form.
    pub(super) fn quantize(&mut self, mut codes: Codes, to: Form) -> Slot {
        let from = codes.scale;
        let ratio = to.scale.unit.ilog2() as i32 - codes.scale.unit.ilog2() as i32;
        let is_shift = codes.width < 4
            && !to.dithers
            && from.unit << ratio.max(0) == to.scale.unit << (-ratio).max(0);
        if is_shift && codes.is_bare() && (ratio, to.width, to.shift) == (0, codes.width, 0) {
            return codes.slot;
        }
        // The loops from bytes to words drop no bits, and those in `f32` do not go from bytes to bytes.
        let is_shift = is_shift
            && self.has_vectors()
            && (codes.width >= to.width || ratio >= codes.raise.into());
        if !is_shift && codes.width + to.width == 2 {
            codes = self.bare(codes, 2);
        }
        let work = match is_shift {
            true => Rescale::pass(
                (codes.width, codes.mask),
                ratio - i32::from(codes.raise),
                (to.width, to.shift, to.bits),
            ),
            false => Quantize::pass(
                (codes.width, codes.mask, raised(from, codes.raise)),
                (to.width, to.shift, to.bits, to.scale),
                to.dithers.then_some(self.domain.cell),
            ),
        };
        self.program.dithers |= to.dithers;
        let output = self.new_buffer(to.width.into());
        self.add(work, codes.slot, output);
        output
    }

    /// Resamples up to two channels to the grid of `domain`, as weighted sums. With `rounds`, bytes may be rounded to
    /// bytes. Two in buffers of their own share one window, as a tile is too small to repay beginning two.
    pub(super) fn resample(
        &mut self,
        channels: &mut [Option<Codes>],
        axes: [ChromaAxis; 2],
        domain: Buffer,
        rounds: bool,
    ) {
        if matches!(channels, [Some(u), Some(v)] if u.slot.is(v.slot)) {
            return channels
                .chunks_mut(1)
                .for_each(|one| self.resample(one, axes, domain, rounds));
        }
        let Some(&codes) = channels.iter().flatten().next() else {
            return;
        };
        let has_vectors = self.has_vectors();
        let has_room = |fraction: u8| codes.width < 4 && codes.bits + fraction <= 16;
        let halves = has_vectors
            && (has_room(Halve::FRACTION)
                || codes.width == 4 && axes[0].halves() && self.has_all_loops())
            && axes.iter().all(|axis| axis.halves() || axis.is_identity());
        let is_short = halves
            || has_room(Resample::FRACTION)
                && axes
                    .iter()
                    .all(|axis| axis.from.block.max(axis.to.block) <= 2);
        let keeps_bytes = has_vectors && codes.width == 1 && if halves { rounds } else { is_short };
        let width = if keeps_bytes { 1 } else { codes.width.max(2) };
        let (work, sum_width, raise) = match (halves, is_short) {
            (true, _) => {
                let work = Halve::pass(axes.map(ChromaAxis::halves), width, self.repeat as u8);
                (work, width, Halve::FRACTION * u8::from(width == 2))
            }
            (_, true) if rounds && width == 1 => (Resample::pass(axes, 1, 1), 1, 0),
            (_, true) => (Resample::pass(axes, width, 2), 2, Resample::FRACTION),
            _ => (Resample::pass(axes, width, 4), 4, 0),
        };
        let (mut inputs, mut outputs) = ([UNUSED; 2], [UNUSED; 2]);
        for (i, codes) in channels.iter_mut().flatten().enumerate() {
            if width < 4 {
                self.domain = self.buffer(codes.slot);
                *codes = self.bare(*codes, width);
            }
            self.domain = domain;
            (inputs[i], outputs[i]) = (codes.slot, self.new_buffer(sum_width.into()));
            (codes.slot, codes.width, codes.raise) = (outputs[i], sum_width, raise);
        }
        self.add_many(work, &inputs, &outputs);
    }
}
