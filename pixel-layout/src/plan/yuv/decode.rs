//! From a source of YUV to the red, green and blue that a recipe takes.

use super::cell::Cell;
use super::codes::{Codes, Form, raised};
use super::read::Reader;
use super::{ALPHA_BYTE, Planner};
use crate::Channel::{Alpha, Blue, Green, Red};
use crate::kernel::yuv::{Decode, Output, Quantize, Tap, YuvToPixels};
use crate::kernel::{Buffer, Loop, Slot};
use crate::plan::builder::UNUSED;
use crate::plan::field::is_short_unorm;
use crate::plan::pixels::{PlaneSlots, SOURCES, TARGETS};
use crate::scalar::mix::LuminanceWeights;
use crate::scalar::yuv::matrix::{Narrowing, ToFloats, ToRgb};
use crate::scalar::yuv::route::byte_of;
use crate::scalar::yuv::siting::ChromaAxis;
use crate::scalar::yuv::{A, U, V, Y, Yuv};
use crate::scalar::{Recipe, Way, code_of_one};
use crate::{ByteOrder, Field, PixelLayout};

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
        let has_alpha = planes.joined().field(Alpha).is_some();
        let repeats = axes.iter().all(|axis| axis.only_repeats());
        let (needed, opening) = ([true, true, true, has_alpha], (orientation, repeats));
        let reader = &mut Reader::new(self.builder, yuv, needed, self.placement, opening);
        reader.add_neutral_chroma(self.builder, domain);
        if self.route.is_in_integers {
            return Some([self.decode_integers(reader, &planes.layouts()[0], axes, domain); _]);
        }
        let [y, u, v] = self.full_size(reader, [Y, U, V], axes, domain);
        let (inputs, mut slots) = ([y.slot, u.slot, v.slot], SOURCES);
        let alpha = reader.repeated(self.builder, A, 2, domain);
        let rule = ToFloats::new(yuv, [y.raise, u.raise, v.raise]);
        let decode = Decode::new(rule, [y.mask, u.mask, v.mask]);
        self.builder.domain = domain;
        if self.builder.has_all_loops()
            && u.width == 2
            && let Some(work) = decode_to_word(self.builder.recipe, decode)
        {
            self.builder.add_many(work, &inputs, &TARGETS[..1]);
            return None;
        }
        slots[..planes.layouts().len()].fill_with(|| self.builder.new_buffer(4));
        let work = decode.pass(u.width, self.builder.has_all_loops());
        self.builder.add_many(work, &inputs, &slots[..3]);
        if let Some(alpha) = alpha {
            let work = Quantize::to_floats(alpha.mask, alpha.scale.unit << alpha.raise);
            self.builder.add(work, alpha.slot, slots[A]);
        }
        Some(slots)
    }

    /// Luma and both chroma channels, with a 16-bit word or an `f32` for each pixel of a row.
    #[inline(never)]
    fn full_size(
        &mut self,
        reader: &mut Reader<'_>,
        [luma, first, second]: [usize; 3],
        axes: [ChromaAxis; 2],
        domain: Buffer,
    ) -> [Codes; 3] {
        let builder = &mut *self.builder;
        let repeats = axes.iter().all(|axis| axis.only_repeats())
            && (builder.has_vectors() || reader.holder(U).is_some_and(|it| it.cell.pixels[0] == 1));
        let mut open = |channel| {
            let codes = match channel == Y || repeats {
                true => reader.repeated(builder, channel, 2, domain),
                false => reader
                    .codes(builder, channel)
                    .map(|codes| builder.resample(codes, axes, domain, false)),
            };
            codes.unwrap_or_else(|| unreachable!("the reader has all three channels"))
        };
        // Luma comes last, to share the blocks of the passes that follow.
        let [first, second, luma] = [open(first), open(second), open(luma)];
        [luma, first, second]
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
            [Y, U, V]
        } else {
            [Y, V, U]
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
        let rule = ToRgb::new(reader.yuv, [channels[1], channels[2]]);
        let (has_vectors, level) = (self.has_vectors(), self.builder.level);
        let pass = |[(y, luma), (a, first), (b, second)]: [(Slot, Tap); 3]| {
            let work = YuvToPixels::pass(rule, [luma, first, second], a.is(b), output, level);
            Some((work?, [y, a, b]))
        };
        // A loop may read the planes as they are, or with luma split off, or with chroma split too.
        let splits: [fn(&Cell) -> bool; 3] = [
            |_| false,
            |cell| !cell.is_pair(),
            |cell| cell.word_size == 1,
        ];
        let mut found = None;
        if has_vectors && axes.iter().all(|axis| axis.only_repeats()) {
            found = splits.into_iter().find_map(|splits| {
                for channel in channels {
                    reader.split_while(self.builder, channel, splits);
                }
                let [y, a, b] = channels;
                pass([reader.tap(y)?, reader.tap(a)?, reader.tap(b)?])
            });
        }
        if found.is_none() {
            let [y, a, b] = self.full_size(reader, channels, axes, domain);
            found = pass([self.word_tap(y), self.word_tap(a), self.word_tap(b)]);
        }
        let alpha = reader.repeated(self.builder, A, 1, domain);
        self.builder.domain = domain;
        let form = Form::bare(1, 8, ALPHA_BYTE);
        let alpha = alpha.map_or(UNUSED, |codes| self.builder.quantize(codes, form));
        let pixels = self.builder.new_buffer(size);
        let Some((work, [luma, first, second])) = found else {
            self.builder.fail();
            return pixels;
        };
        self.builder.repeat = 1 << self.builder.buffer(luma).cell[0];
        self.builder
            .add_many(work, &[luma, first, second, alpha], &[pixels]);
        self.builder.repeat = 1;
        pixels
    }

    /// A full-size channel as 16-bit words with the sample at their bottom, which a loop can always read.
    fn word_tap(&mut self, mut codes: Codes) -> (Slot, Tap) {
        if codes.width == 4 || codes.mask & 1 == 0 {
            // A sum that is too long for 16 bits is rounded to them.
            let raise = 16 - codes.bits;
            let form = Form::bare(2, 16, raised(codes.scale, raise));
            codes.slot = self.builder.quantize(codes, form);
            (codes.raise, codes.mask) = (raise, u16::MAX);
        }
        let tap = Tap {
            first: 0,
            spacing: 2,
            word_size: 2,
            sharing: 1,
            mask: codes.code_mask(),
        };
        (codes.slot, tap)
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
