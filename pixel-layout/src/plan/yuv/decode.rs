//! From a source of YUV to the red, green and blue that a recipe takes.

use super::codes::{Codes, Form, raised};
use super::read::Reader;
use super::{ALPHA_BYTE, Planner};
use crate::Channel::{Alpha, Blue, Green, Red};
use crate::kernel::yuv::{Decode, Output, Quantize, Tap, YuvToPixels};
use crate::kernel::{Buffer, Loop, Slot};
use crate::plan::builder::{Manner, UNUSED};
use crate::plan::field::is_short_unorm;
use crate::plan::sides::{PlaneSlots, SOURCES, TARGETS};
use crate::scalar::mix::LuminanceWeights;
use crate::scalar::yuv::matrix::{Narrowing, ToFloats, ToRgb};
use crate::scalar::yuv::route::byte_of;
use crate::scalar::yuv::siting::ChromaAxis;
use crate::scalar::yuv::{A, U, V, Y, Yuv};
use crate::scalar::{Recipe, Way, code_of_one};
use crate::{ByteOrder, Field, PixelLayout};
use pixel_layout_core::__private::upright;

impl Planner<'_, '_> {
    /// From YUV to the planes that the recipe takes. `None` if the same loop carries out the recipe too.
    #[inline(never)]
    pub(super) fn decode(
        &mut self,
        yuv: &Yuv,
        axes: [ChromaAxis; 2],
        domain: Buffer,
    ) -> Option<PlaneSlots> {
        let (planes, orientation) = (self.route.planes[0], self.orientation);
        let has_alpha = planes.has(Alpha);
        let repeats = axes.iter().all(|axis| axis.only_repeats());
        let (needed, opening) = ([true, true, true, has_alpha], (orientation, repeats));
        let reader = &mut Reader::new(self.builder, yuv, needed, self.placement, opening);
        reader.add_neutral_chroma(self.builder, domain);
        if self.route.is_in_integers {
            return Some([self.decode_integers(reader, &planes.layouts()[0], axes, domain); _]);
        }
        let (mut slots, has_all_loops) = (SOURCES, self.builder.has_all_loops());
        let inputs @ [(y, _), (u, _), (v, _)] =
            self.open(reader, [U, V], axes, domain, has_all_loops);
        let alpha = reader.repeated(self.builder, A, 2, domain);
        let rule = ToFloats::new(yuv, [y.raise, u.raise, v.raise]);
        let decode = Decode::new(rule, [inputs[0].1, inputs[1].1, inputs[2].1]);
        let (inputs, has_taps) = ([y.slot, u.slot, v.slot], has_all_loops && u.width < 4);
        self.builder.domain = domain;
        if has_taps && let Some(work) = decode_to_word(self.builder.recipe, decode) {
            self.add_matrix((work, true), &inputs, &TARGETS[..1]);
            return None;
        }
        slots[..planes.layouts().len()].fill_with(|| self.builder.new_buffer(4));
        self.add_matrix((decode.pass(has_taps), has_taps), &inputs, &slots[..3]);
        if let Some(alpha) = alpha {
            let work = Quantize::to_floats(alpha.mask, alpha.scale.unit << alpha.raise);
            self.builder.add(work, alpha.slot, slots[A]);
        }
        Some(slots)
    }

    /// Adds a loop whose first input is luma.
    fn add_matrix(&mut self, (work, overruns): (Loop, bool), inputs: &[Slot], outputs: &[Slot]) {
        let manner = if overruns {
            Manner::ReadsPastInput
        } else {
            Manner::Plain
        };
        self.builder.repeat = 1 << self.builder.buffer(inputs[0]).cell[0];
        self.builder.push(work, inputs, outputs, manner);
        self.builder.repeat = 1;
    }

    /// Luma and two channels of chroma. With `has_taps` they stay where they lie, unless chroma is interpolated. Else,
    /// and beside chroma in `f32`, each gets a word for each pixel of a row.
    #[inline(never)]
    fn open(
        &mut self,
        reader: &mut Reader<'_>,
        [first, second]: [usize; 2],
        axes: [ChromaAxis; 2],
        domain: Buffer,
        mut has_taps: bool,
    ) -> [(Codes, Tap); 3] {
        let builder = &mut *self.builder;
        let repeats = axes.iter().all(|axis| axis.only_repeats())
            && (builder.has_vectors() || reader.holder(U).is_some_and(|it| it.cell.pixels[0] == 1));
        let mut resampled = [None; 3];
        if !repeats {
            resampled = [None, reader.codes(builder, U), reader.codes(builder, V)];
            builder.resample(&mut resampled[U..=V], axes, domain, false);
        }
        let mut open = |channel: usize| {
            let codes = match resampled[channel] {
                Some(codes) => codes,
                None if builder.has_vectors() && has_taps => return reader.tap(builder, channel),
                None => reader.repeated(builder, channel, 2, domain)?,
            };
            if codes.width < 4 || !self.route.is_in_integers {
                has_taps &= codes.width < 4;
                return Some((codes, codes.tap()));
            }
            // A sum that is too long for 16 bits is rounded to them.
            let raise = 16 - codes.bits;
            let slot = builder.quantize(codes, Form::bare(2, 16, raised(codes.scale, raise)));
            let codes = Codes {
                slot,
                width: 2,
                raise,
                ..codes
            };
            Some((codes, codes.tap()))
        };
        // Luma comes last, to share the blocks of the passes that follow.
        match [open(first), open(second), open(Y)] {
            [Some(first), Some(second), Some(luma)] => [luma, first, second],
            _ => unreachable!("the reader has all three channels"),
        }
    }

    /// From YUV to a buffer of pixels of `layout`, in 16-bit lanes.
    #[inline(never)]
    fn decode_integers(
        &mut self,
        reader: &mut Reader<'_>,
        layout: &PixelLayout,
        axes: [ChromaAxis; 2],
        domain: Buffer,
    ) -> Slot {
        let size = layout.bits_per_pixel() as usize / 8;
        let opaque = layout
            .field(Alpha)
            .map_or(0, |alpha| code_of_one(alpha) << alpha.offset());
        let channels = if size > 2 && byte_of(layout, Red) == Some(2) {
            [U, V]
        } else {
            [V, U]
        };
        let output = match [layout.field(Red), layout.field(Green), layout.field(Blue)] {
            [Some(red), Some(green), Some(blue)] if size == 2 => {
                Output::Word(Narrowing::to_fields([red, green, blue]), opaque as u16)
            }
            [None, ..] => Output::Grey(Narrowing::to_grey(
                LuminanceWeights::of(self.stages.modes.luminance).shares(),
            )),
            _ => Output::Bytes(size as u8, if opaque == 0 { 0 } else { u8::MAX }),
        };
        if self.has_vectors() && size <= 2 {
            // Small pixels repay the loops for a plane of luma, which compute chroma's terms once for two pixels.
            reader.split_while(self.builder, Y, |cell| cell.luma_in_four_bytes().is_some());
        }
        let [(y, luma), (a, first), (b, second)] =
            self.open(reader, channels, axes, domain, self.has_vectors());
        let (rule, taps) = (ToRgb::new(reader.yuv, channels), [luma, first, second]);
        let work = YuvToPixels::pass(rule, taps, a.slot.is(b.slot), output, self.builder.level);
        let alpha = reader.repeated(self.builder, A, 1, domain);
        self.builder.domain = domain;
        let form = Form::bare(1, 8, ALPHA_BYTE);
        let alpha = alpha.map_or(UNUSED, |codes| self.builder.quantize(codes, form));
        let pixels = self.builder.new_buffer(size);
        self.add_matrix(work, &[y.slot, a.slot, b.slot, alpha], &[pixels]);
        pixels
    }
}

/// The loop that decodes and carries out the recipe, if the recipe only rounds the colours to fields of a 32-bit word.
fn decode_to_word(recipe: &Recipe, decode: Decode) -> Option<Loop> {
    let &[word] = recipe.planes[1].layouts() else {
        return None;
    };
    let (&[Way::Plain(red), Way::Plain(green), Way::Plain(blue)], rest) =
        recipe.ways().split_first_chunk()?
    else {
        return None;
    };
    let fields = *word.fields().first_chunk()?;
    let is_own = |from: Field, to: Field| from.channel() == to.channel() && is_short_unorm(to);
    if !(is_own(red, fields[0]) && is_own(green, fields[1]) && is_own(blue, fields[2]))
        || recipe.pads_with_ones
        || word != upright(word)
        || word.bits_per_pixel() != 32
        || word.byte_order() != ByteOrder::Little
    {
        return None;
    }
    match *rest {
        [] => decode.packing(fields, 0),
        [Way::Constant(code)] => decode.packing(fields, code << word.fields()[3].offset()),
        _ => None,
    }
}
