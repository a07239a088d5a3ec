//! Layouts of any fields and any width: mixed encodings, and bit streams in both orders.

use super::compare::{assert_same, by_rule, has_every_loop, job_at, levels};
use super::samples::{pixels, size};
use super::stages::{ROUNDINGS, random_transfer};
use crate::kernel::{HAS_VECTORS, best_level};
use crate::plan::{check_classes, in_words};
use crate::scalar::{Run, Side, bits, pixel_size};
use crate::transfer::Stages;
use crate::{Channel, Encoding, PixelLayout, Rounding, Transfer};
use fastrand::Rng;
use std::{format, vec, vec::Vec};

/// Channels that can be one pixel, and the encodings that they draw from.
type Kind = (&'static [&'static [Channel]], &'static [Encoding]);

pub(super) const KINDS: [Kind; 4] = {
    use {Channel::*, Encoding::*};
    [
        (
            &[
                &[Red, Green, Blue],
                &[Red, Green, Blue, Alpha],
                &[Green],
                &[Blue, Alpha],
                &[Alpha],
                &[Luminance],
                &[Luminance, Alpha],
                &[Cyan, Magenta, Yellow, Black],
                &[Cyan, Magenta, Yellow, Black, Alpha],
            ],
            &[
                Unorm,
                Unorm,
                Inverted,
                Snorm,
                LegacySnorm,
                Float,
                UnsignedFloat,
            ],
        ),
        (
            &[&[Red], &[Green, Alpha], &[Red, Green, Blue, Alpha]],
            &[Uint, Sint],
        ),
        (&[&[Index]], &[Uint, Uint, Sint, Float]),
        (
            &[&[Depth], &[Stencil], &[Depth, Stencil], &[Depth, Stencil]],
            &[Unorm, Snorm, LegacySnorm, Float, Uint, Uint, Sint],
        ),
    ]
};

/// A layout of `words` words of `word` bits, if the dice give one.
fn draw_fields(kind: Kind, words: u32, word: u32, rng: &mut Rng) -> Option<PixelLayout> {
    let (mut fields, mut taken) = (Vec::new(), vec![0_u64; words as usize]);
    for &channel in *rng.choice(kind.0)? {
        let encoding = *rng.choice(kind.1)?;
        fields.push((0..20).find_map(|_| {
            let width = match encoding {
                Encoding::Float => 16 << rng.u32(..2),
                Encoding::UnsignedFloat => rng.u32(10..=11),
                _ if rng.u8(..4) == 0 => rng.choice([1, 8, 16, word.min(32)])?,
                _ => rng.u32(1..=word.min(32)),
            };
            let (index, shift) = (rng.u32(..words), rng.u32(..=word.checked_sub(width)?));
            let (taken, mask) = (&mut taken[index as usize], ((1 << width) - 1) << shift);
            (*taken & mask == 0).then(|| {
                *taken |= mask;
                (channel, encoding, index * word + shift, width)
            })
        })?);
    }
    let layout = PixelLayout::from_fields(words * word, word, &fields).ok()?;
    Some(if rng.bool() { layout.swapped() } else { layout })
}

/// A bit stream, or one to five words, some of which may be padding alone.
pub(super) fn any_layout(kind: Kind, rng: &mut Rng) -> PixelLayout {
    loop {
        let (words, word) = match rng.u8(..6) {
            0 => (1, rng.u32(1..8)),
            1 => (1, rng.u32(1..32)),
            2 => (1, rng.choice([24, 64]).unwrap()),
            _ => (rng.u32(1..=5), 8 << rng.u32(..3)),
        };
        if let Some(layout) = draw_fields(kind, words, word, rng) {
            return layout;
        }
    }
}

/// One row of a layout, in a buffer of noise.
struct Row {
    layout: PixelLayout,
    side: Side,
    count: usize,
}

impl Row {
    fn new(layout: PixelLayout, count: usize, rng: &mut Rng) -> Self {
        let is_shifted = !layout.bits_per_pixel().is_multiple_of(8) && rng.bool();
        let side = Side {
            start: 1,
            first_bit: if is_shifted { rng.u8(..8) } else { 0 },
            lsb_first: rng.bool(),
            ..Side::default()
        };
        Self {
            layout,
            side,
            count,
        }
    }

    /// The layout with each pixel in bytes of its own.
    fn in_words(&self) -> PixelLayout {
        in_words(&self.layout, pixel_size(&self.layout))
    }

    /// The first bit and the width of each pixel of a stream, or else of each byte, and the bytes of its word.
    fn units(&self) -> (impl Iterator<Item = (u64, u32)>, usize) {
        let (width, len, count) = match self.layout.bits_per_pixel() {
            bits if bits.is_multiple_of(8) => (8, 1, self.count * size(&self.layout)),
            bits => (bits, pixel_size(&self.layout), self.count),
        };
        let first = 8 + u64::from(self.side.first_bit);
        let units = (0..count as u64).map(move |i| (first + i * u64::from(width), width));
        (units, len)
    }

    fn get(&self, bytes: &[u8]) -> Vec<u8> {
        let (units, len) = self.units();
        let codes = units.map(|(at, width)| bits::read(bytes, at, width, self.side.lsb_first));
        codes
            .flat_map(|code| code.to_le_bytes().into_iter().take(len))
            .collect()
    }

    fn set(&self, words: &[u8], bytes: &mut [u8]) {
        let (units, len) = self.units();
        for ((at, width), word) in units.zip(words.chunks(len)) {
            let code = word
                .iter()
                .rfold(0, |code, &byte| code << 8 | u32::from(byte));
            bits::write(bytes, at, width, self.side.lsb_first, code);
        }
    }

    /// Random pixels, and either nothing after them or room for a loop to overrun.
    fn filled(&self, rng: &mut Rng) -> Vec<u8> {
        let bits = self.count * self.layout.bits_per_pixel() as usize;
        let len = 1 + (bits + usize::from(self.side.first_bit)).div_ceil(8);
        let mut bytes = vec![0; len + 200 * rng.usize(..2)];
        rng.fill(&mut bytes);
        let words = self.in_words().with_byte_order(self.layout.byte_order());
        self.set(&pixels(&words, self.count, rng), &mut bytes);
        bytes
    }
}

/// Compares the plan, and its table if it has one, with the scalar rule. Gives whether it has vector loops.
fn check(layouts: [PixelLayout; 2], transfer: &Transfer, count: usize, rng: &mut Rng) -> bool {
    let [from, mut to] = layouts.map(|layout| Row::new(layout, count, rng));
    let input = from.filled(rng);
    let [from_bits, to_bits] = layouts.map(|layout| layout.bits_per_pixel());
    let in_place =
        from_bits >= to_bits && (from.side.first_bit == 0 || to_bits % 8 != 0) && rng.bool();
    let stages = Stages {
        is_in_place: in_place,
        ..transfer.stages()
    };
    let before = if in_place {
        to.side = from.side;
        input.clone()
    } else {
        to.filled(rng)
    };
    let position = [rng.u32(..8), rng.u32(..8)];
    let after = |convert: &dyn Fn(Run<'_>)| {
        let mut bytes = before.clone();
        convert(Run {
            source: (!in_place).then_some(&input[..]),
            sides: [from.side, to.side],
            ..Run::new(&[], &mut bytes, count).at(position)
        });
        bytes
    };
    let expected = after(&|run| by_rule(layouts.each_ref(), run, &stages));
    let mut has_loops = false;
    for level in levels() {
        // The second may have a table.
        for plan in [0, u64::MAX].map(|pixels| job_at(level, layouts.each_ref(), &stages, pixels)) {
            let mut got = after(&|run| plan.run(run, &stages));
            has_loops = !plan.program.follows_recipe;
            if got == expected {
                continue;
            }
            let sides = [from.side, to.side].map(|side| (side.first_bit, side.lsb_first));
            let context = (layouts, sides, in_place, level, count, plan, transfer);
            let words =
                [&from, &to].map(|row| row.in_words().with_byte_order(row.layout.byte_order()));
            let (right, source) = (to.get(&expected), from.get(&input));
            assert_same(&to.get(&got), &right, &source, words.each_ref(), &context);
            to.set(&right, &mut got);
            assert!(got == expected, "bits beside the row changed: {context:?}");
        }
    }
    has_loops
}

#[test]
fn every_level_gives_the_scalar_bits_between_any_fields() {
    let (mut rng, mut vectorised) = (Rng::with_seed(11), 0);
    for _ in 0..40_000 {
        let kinds = match rng.usize(..8) {
            0 => [2, 0],
            kind @ 1..4 => [kind; 2],
            _ => [0; 2],
        };
        let source = any_layout(KINDS[kinds[0]], &mut rng);
        let target = match rng.u8(..16) {
            0 => source,
            _ => any_layout(KINDS[kinds[1]], &mut rng),
        };
        let transfer = if rng.bool() {
            random_transfer(&mut rng)
        } else {
            Transfer::new()
        };
        if check_classes(&source, &target, &transfer.stages()).is_ok() {
            let longest = if rng.u8(..40) == 0 { 1500 } else { 20 };
            let count = rng.usize(..longest);
            vectorised += u32::from(check([source, target], &transfer, count, &mut rng));
        }
    }
    assert_eq!(vectorised > 25_000, has_every_loop(), "{vectorised}");
}

#[test]
fn long_streams_of_every_width_take_vector_loops_and_give_the_scalar_bits() {
    let mut rng = Rng::with_seed(12);
    let layout = |text: &str| text.parse::<PixelLayout>().unwrap();
    for bits in (1..32).filter(|bits| bits % 8 != 0) {
        let (grey, alpha) = (layout(&format!("l{bits}")), layout(&format!("a{bits}")));
        let others = ["l8", "l16", "Rgba8"].map(layout);
        for other in others.into_iter().chain([grey, alpha]) {
            for layouts in [[grey, other], [other, grey]].repeat(8) {
                let count = rng.usize(1..6000) >> rng.u8(..3);
                let rounding = rng.choice(ROUNDINGS).unwrap();
                // Truncating a field of more than 16 bits takes the scalar rule.
                let has_loops =
                    rounding != Rounding::Truncate || layouts[0].fields()[0].bits() <= 16;
                let transfer = Transfer::new().with_rounding(rounding);
                assert!(
                    check(layouts, &transfer, count, &mut rng) || !(has_every_loop() && has_loops)
                );
            }
        }
    }
}

#[test]
fn every_code_is_rescaled_exactly_on_its_way_into_and_out_of_a_stream() {
    let layout = |bits: u32| format!("l{bits}").parse::<PixelLayout>().unwrap();
    let into = (1..8)
        .map(|bits| [8, bits])
        .chain((9..16).map(|bits| [16, bits]));
    let out_of = (5..16).filter(|&bits| bits != 8).map(|bits| [bits, 16]);

    for ([from, to], rounding) in into
        .chain(out_of)
        .flat_map(|pair| ROUNDINGS.map(|by| (pair, by)))
    {
        let transfer = Transfer::new().with_rounding(rounding);
        let stages = transfer.stages();
        let count = 1 << from;
        let plan = job_at(best_level(), [&layout(from), &layout(to)], &stages, 0);
        // A CPU without AVX2 has loops for only some of these.
        if has_every_loop() || !HAS_VECTORS {
            assert_eq!(plan.program.follows_recipe, !HAS_VECTORS);
        }
        assert!(plan.program.pass_count == 1 || rounding == Rounding::Truncate);
        // Whole bytes are a little-endian stream.
        let sides = [from, to].map(|bits| Side {
            lsb_first: bits % 8 == 0,
            ..Side::default()
        });
        let mut input = vec![0; 2 * count];
        let units = [from, to].map(|bits| (1_u64 << bits) - 1);
        for code in 0..count as u32 {
            bits::write(
                &mut input,
                (code * from).into(),
                from,
                sides[0].lsb_first,
                code,
            );
        }
        for level in levels() {
            let mut got = vec![0; 2 * count];
            job_at(level, [&layout(from), &layout(to)], &stages, 0).run(
                Run {
                    sides,
                    ..Run::new(&input, &mut got, count)
                },
                &stages,
            );
            for code in 0..count as u64 {
                let result = bits::read(&got, code * u64::from(to), to, sides[1].lsb_first);
                let expected = match rounding {
                    Rounding::Nearest => (2 * code * units[1] + units[0]) / (2 * units[0]),
                    // Repeated without end, a code's bits are the binary fraction of its value.
                    Rounding::Bitwise => ((code << to) / units[0]).min(units[1]),
                    Rounding::Truncate => code * units[1] / units[0],
                    Rounding::Shift => code << to >> from,
                };
                assert_eq!(u64::from(result), expected, "{code} of l{from} to l{to}");
            }
        }
    }
}
