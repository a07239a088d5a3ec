//! YUV to pixels of up to four bytes, in 16-bit lanes.
//!
//! Each segment works on 16 pixels, in two halves. A shuffle brings a channel's samples to the top of
//! 16-bit lanes, a lane for each pixel, whatever lies between them and however many pixels share one:
//!
//! ```text
//! y0 u0 y1 v0 y2 u1 y3 v1 …  ─►  0 u0  0 u0  0 u1  0 u1 …
//! ```
//!
//! Where luma is a run of bytes and two pixels share their chroma, the halves are the even pixels and the
//! odd ones, so that chroma's terms are computed once.

use super::Tap;
use crate::kernel::field::map;
use crate::kernel::instructions::{
    SEGMENT, ZERO, clamp_segments, deal_halves, join_segments, load, load_part, load_segments,
    pair_segments, repeat, shuffle, store, store_segments, unhoisted, zip_segments,
};
use crate::kernel::level::has_all_loops;
use crate::kernel::{HAS_VECTORS, Kernel, Level, Loop, Operands};
use crate::scalar::yuv::matrix::{Narrowing, ShortLanes, ToRgb, byte_of_sum};
use crate::scalar::{One, each};
use core::num::Wrapping;
use fearless_simd::prelude::*;

// The kinds of samples.
const BYTES: u8 = 0;
/// Bytes, whose chroma serves both halves.
const SHARED: u8 = 1;
/// At the top of a 16-bit word, or at its bottom.
const TOP: u8 = 2;
const BOTTOM: u8 = 3;
/// Wherever the taps say, which the loop learns only when it runs. It reads past its pixels.
const ANY: u8 = 4;

/// The pixels that are written.
#[derive(Clone, Copy)]
pub(crate) enum Output {
    /// Three or four bytes, with the fourth's value. The first is the colour of the first chroma channel.
    Bytes(u8, u8),
    /// A 16-bit word, with its constant bits.
    Word(Narrowing<u16>, u16),
    Grey(Narrowing<u16>),
}

/// Its inputs are luma, the rule's two chroma channels, and perhaps the fourth byte of each pixel.
#[derive(Clone, Copy)]
pub(crate) struct YuvToPixels {
    rule: ToRgb<u16>,
    output: Output,
    taps: [Tap; 3],
}

impl YuvToPixels {
    /// Gives the loop, and whether it reads past its pixels. `is_paired` says that both chroma channels have one
    /// input. Without a level, each input must have a 16-bit word for each pixel.
    pub(crate) fn pass(
        rule: ToRgb<u16>,
        taps @ [luma, chroma, other]: [Tap; 3],
        is_paired: bool,
        output: Output,
        level: Option<Level>,
    ) -> (Loop, bool) {
        // The quicker loops read both chroma channels in one way, and only begin elsewhere.
        let is_alike = Tap { first: 0, ..chroma } == Tap { first: 0, ..other };
        let kind = match (luma.word_size, chroma.word_size) {
            _ if !is_alike || chroma.spacing == 4 && !is_paired => ANY,
            (1, 1) if luma.spacing == 1 && chroma.sharing == 2 => SHARED,
            (1, 1) => BYTES,
            (2, 2) if luma.mask & chroma.mask & 1 != 0 => BOTTOM,
            (2, 2) if luma.mask & chroma.mask & 0x8000 != 0 => TOP,
            _ => ANY,
        };
        let size = match output {
            Output::Bytes(size, _) => size,
            Output::Word(..) => 2,
            Output::Grey(_) => 1,
        };
        let level = level.filter(|_| HAS_VECTORS);
        macro_rules! kernels {
            ($($luma:literal, $chroma:literal, $sharing:literal, $kind:ident: [$($everywhere:literal)*] [$($wide:literal)*];)*) => {
                match (luma.spacing, chroma.spacing, chroma.sharing, kind, size) {
                    _ if level.is_none() => (plainly as Kernel<Self>, false),
                    $($(($luma, $chroma, $sharing, $kind, $everywhere) => {
                        (entry!(YuvToPixels, convert::<_, { 16 * $luma }, { 16 * $chroma / $sharing }, $sharing, $kind, $everywhere>, up to AVX2) as _, false)
                    })* $(($luma, $chroma, $sharing, $kind, $wide) if level.is_some_and(has_all_loops) => {
                        (entry!(YuvToPixels, convert::<_, { 16 * $luma }, { 16 * $chroma / $sharing }, $sharing, $kind, $wide>, only AVX2) as _, false)
                    })*)*
                    (.., 1) => (entry!(YuvToPixels, convert::<_, 32, 32, 1, ANY, 1>, up to AVX2) as _, true),
                    (.., 2) => (entry!(YuvToPixels, convert::<_, 32, 32, 1, ANY, 2>, up to AVX2) as _, true),
                    (.., 3) => (entry!(YuvToPixels, convert::<_, 32, 32, 1, ANY, 3>, up to AVX2) as _, true),
                    _ => (entry!(YuvToPixels, convert::<_, 32, 32, 1, ANY, 4>, up to AVX2) as _, true),
                }
            };
        }
        // Luma's and chroma's spacing, the sharing and the kind; then the sizes of pixel that every level has a loop
        // for, and those that need a level with all loops.
        let (kernel, overruns) = kernels! {
            1, 1, 2, SHARED: [3 4] [1 2];
            1, 2, 2, SHARED: [4] [1 2 3];
            1, 1, 1, BYTES: [] [3 4];
            2, 4, 2, BYTES: [] [3 4];
            2, 4, 2, TOP: [] [3 4];
            2, 2, 2, BOTTOM: [] [3 4];
            2, 2, 1, BOTTOM: [] [4];
        };
        let settings = Self { rule, output, taps };
        (Loop::YuvToPixels(kernel, settings), overruns)
    }
}

impl ToRgb<u16> {
    #[inline(always)]
    fn on<L: ShortLanes>(&self, on: L) -> ToRgb<L::Short> {
        ToRgb {
            luma: [on.short(self.luma[0]), on.short(self.luma[1])],
            chroma: map!(factor in self.chroma => on.short(factor)),
        }
    }
}

impl Output {
    /// The rule of a word or of grey, and the constant bits of a pixel.
    #[inline(always)]
    fn on<L: ShortLanes>(self, on: L) -> (Narrowing<L::Short>, u16) {
        const UNUSED: Narrowing<u16> = Narrowing {
            factors: [0; 3],
            offsets: [0; 3],
            places: [0; 3],
            fractions: [0; 3],
        };
        let (rule, constant) = match self {
            Self::Bytes(_, filler) => (UNUSED, filler.into()),
            Self::Word(rule, constant) => (rule, constant),
            Self::Grey(rule) => (rule, 0),
        };
        let all = inlined!(|[a, b, c]: [u16; 3]| [on.short(a), on.short(b), on.short(c)]);
        let rule = Narrowing {
            factors: all(rule.factors),
            offsets: all(rule.offsets),
            places: all(rule.places),
            fractions: rule.fractions,
        };
        (rule, constant)
    }
}

#[inline(always)]
fn sums<L: ShortLanes>(on: L, luma: L::Short, [a, b, c]: [L::Short; 3]) -> [L::Short; 3] {
    [
        on.add_saturating(luma, a),
        on.add_saturating(luma, b),
        on.add_saturating(luma, c),
    ]
}

fn plainly(settings: &YuvToPixels, operands: &mut Operands<'_>) {
    let rule = settings.rule.on(One);
    let (narrowing, constant) = settings.output.on(One);
    let (output, taps) = (&mut *operands.outputs[0], settings.taps);
    let raisers = taps.map(Tap::raiser);
    each!(x in 0..operands.pixels => {
        let raised = |i: usize| Wrapping((u16::from_le_bytes(operands.inputs[i].as_chunks().0[x]) & taps[i].mask).wrapping_mul(raisers[i]));
        let sums = sums(One, rule.luma(One, raised(0)), rule.terms(One, raised(1) + Wrapping(0x8000), raised(2) + Wrapping(0x8000)));
        let byte = |i: usize| One.clamp_short(byte_of_sum(One, sums[i]), 0, 255).0 as u8;
        match settings.output {
            Output::Bytes(3, _) => output.as_chunks_mut().0[x] = [byte(0), byte(1), byte(2)],
            Output::Bytes(..) => output.as_chunks_mut().0[x] = [byte(0), byte(1), byte(2), operands.inputs[3].get(x).copied().unwrap_or(constant as u8)],
            Output::Word(..) => output.as_chunks_mut().0[x] = (narrowing.word(One, sums).0 | constant).to_le_bytes(),
            Output::Grey(_) => output[x] = narrowing.grey(One, sums).0 as u8,
        }
    });
}

/// Where one of 16 pixels lies in the two halves.
const fn place(pixel: usize, kind: u8) -> usize {
    if kind == SHARED {
        pixel / 2 + pixel % 2 * 8
    } else {
        pixel
    }
}

/// The shuffle for each half, where 16 pixels have `stride` bytes and a sample begins the first.
const fn indices(stride: usize, sharing: usize, kind: u8) -> [[u8; SEGMENT]; 2] {
    let mut halves = [[ZERO; SEGMENT]; 2];
    each!(pixel in 0..SEGMENT => {
        let (word, lane) = ((pixel / sharing * sharing * stride / SEGMENT % SEGMENT) as u8, 2 * place(pixel, kind));
        (halves[lane / SEGMENT][lane % SEGMENT], halves[lane / SEGMENT][lane % SEGMENT + 1]) = if kind >= TOP { (word, word + 1) } else { (ZERO, word) };
    });
    halves
}

/// For each colour, the shuffle that takes its bytes to where the pixels' segments have them.
const fn orders(size: usize, kind: u8) -> [[u8; SEGMENT]; 3] {
    let mut orders = [[0; SEGMENT]; 3];
    each!(color in 0..3 => {
        each!(pixel in 0..SEGMENT => { orders[color][if size == 3 { (3 * pixel + color) % SEGMENT } else { pixel }] = place(pixel, kind) as u8 });
    });
    orders
}

/// `LUMA` and `CHROMA` are the bytes that 16 pixels have in a row of each.
#[inline(always)]
fn convert<
    S: Simd,
    const LUMA: usize,
    const CHROMA: usize,
    const SHARING: usize,
    const KIND: u8,
    const SIZE: usize,
>(
    simd: S,
    settings: &YuvToPixels,
    operands: &mut Operands<'_>,
) {
    let step = S::u8s::LEN;
    let segments = S::u8s::LEN / SEGMENT;
    let [luma, first, second, mut alphas, _] = operands.inputs;
    let second = if const { CHROMA * SHARING == 4 * SEGMENT } {
        first
    } else {
        second
    };
    // Where one segment has the samples of all, each gets a copy and looks further into it.
    let pair = inlined!(|[a, b]: &[[u8; SEGMENT]; 2], stride: usize, first: u8| {
        let skipped =
            join_segments(simd, inlined!(|i| [(i * stride % SEGMENT) as u8; SEGMENT])) + first;
        [
            repeat::<S, S::u8s>(simd, a) + skipped,
            repeat::<S, S::u8s>(simd, b) + skipped,
        ]
    });
    let (of_luma, of_chroma) = const { (indices(LUMA, 1, KIND), indices(CHROMA, SHARING, KIND)) };
    let (taps, pixels) = (settings.taps, repeat(simd, &[0_u16, 1, 2, 3, 4, 5, 6, 7]));
    let indices = inlined!(|i: usize, known, stride| match KIND {
        ANY => [taps[i].indices::<S>(pixels).to_bytes(); 2],
        _ => pair(known, stride, taps[i].first),
    });
    let indices = [
        indices(0, &of_luma, LUMA),
        indices(1, &of_chroma, CHROMA),
        indices(2, &of_chroma, CHROMA),
    ];
    let (mut rule, (narrowing, constant)) = (settings.rule.on(simd), settings.output.on(simd));
    let unit = rule.luma[0];
    // LLVM would merge known shuffles with the zips that follow, into more of them.
    let orders = core::hint::black_box(const { &orders(SIZE, KIND) });
    let orders: [S::u8s; 3] = [
        repeat(simd, &orders[0]),
        repeat(simd, &orders[1]),
        repeat(simd, &orders[2]),
    ];
    let unit = unhoisted(&unit);
    let narrowing = if SIZE <= 2 {
        unhoisted(&narrowing)
    } else {
        &narrowing
    };
    let raisers = [taps[0].raiser(), taps[1].raiser(), taps[2].raiser()];
    let raised = inlined!(|words: S::u16s, i: usize| match KIND {
        TOP => words & taps[i.min(1)].mask,
        BOTTOM => words * raisers[i.min(1)],
        ANY => (words & taps[i].mask) * raisers[i],
        _ => words,
    });
    // The two halves of a channel. Chroma is signed.
    let channel = inlined!(|bytes: &[u8], i: usize| -> [S::u16s; 2] {
        let sign = if i == 0 {
            0
        } else if KIND >= TOP {
            0x8000
        } else {
            0x8080
        };
        let change = inlined!(|words| raised(words, i) ^ sign);
        if const { KIND == ANY } {
            let (bytes, len) = (&bytes[..2 * step], taps[i].len(8));
            let half = inlined!(|start: usize| change(shuffle::<S, _>(
                load_segments(simd, &bytes[start..], len),
                indices[i][0]
            )));
            [half(0), half(segments * len)]
        } else if i > 0 {
            samples::<S, CHROMA, LUMA>(simd, bytes, change, indices[i])
        } else if const { KIND == SHARED } {
            let pairs: S::u16s = load(simd, bytes);
            [pairs << 8, pairs & 0xFF00]
        } else {
            samples::<S, LUMA, LUMA>(simd, bytes, change, indices[0])
        }
    });
    let (mut rest, mut output) = (
        [luma, first, second],
        &mut operands.outputs[0][..SIZE * operands.pixels],
    );
    let lens = [LUMA * segments, CHROMA * segments];
    while output.len() >= SIZE * step
        && rest[0].len() >= lens[0]
        && rest[1].len().min(rest[2].len()) >= lens[1]
    {
        let ([y, first, second], pixels) = (rest, &mut output[..SIZE * step]);
        let (y, first, second) = (channel(y, 0), channel(first, 1), channel(second, 2));
        rule.luma[0] = *unit;
        let terms = rule.terms(simd, first[0], second[0]);
        let low = sums(simd, rule.luma(simd, y[0]), terms);
        let high = sums(
            simd,
            rule.luma(simd, y[1]),
            if const { KIND == SHARED } {
                terms
            } else {
                rule.terms(simd, first[1], second[1])
            },
        );
        let bytes = inlined!(|low: S::u16s, high: S::u16s, color: usize| {
            let mut bytes = clamp_segments(simd, low.cast_signed(), high.cast_signed());
            if const { SIZE < 4 && LUMA > SEGMENT } {
                bytes = deal_halves(simd, bytes);
            }
            if const { SIZE == 3 || KIND == SHARED } {
                shuffle::<S, _>(bytes, orders[if SIZE == 3 { color } else { 0 }])
            } else {
                bytes
            }
        });
        if const { SIZE == 1 } {
            store::<S>(
                bytes(narrowing.grey(simd, low), narrowing.grey(simd, high), 0),
                pixels,
            );
        } else if const { SIZE == 2 } {
            let mut words = [
                (narrowing.word(simd, low) | constant).to_bytes(),
                (narrowing.word(simd, high) | constant).to_bytes(),
            ];
            if const { KIND == SHARED } {
                words = pair_segments(simd, zip_segments::<S, 8>(simd, words[0], words[1]));
            }
            store::<S>(words[0], pixels);
            store::<S>(words[1], &mut pixels[step..]);
        } else {
            let color = inlined!(|i: usize| bytes(
                byte_of_sum(simd, low[i]),
                byte_of_sum(simd, high[i]),
                i
            ));
            let mut colors = [
                color(0),
                color(1),
                color(2),
                S::u8s::splat(simd, constant as u8),
            ];
            if const { SIZE == 4 }
                && let Some(bytes) = alphas.split_off(..step)
            {
                colors[3] = if const { LUMA > SEGMENT } {
                    deal_halves(simd, load(simd, bytes))
                } else {
                    load(simd, bytes)
                };
            }
            if const { SIZE == 3 } {
                store_three(simd, colors, pixels)
            } else {
                store_four::<S, LUMA>(simd, colors, pixels)
            }
        }
        let done = inlined!(|i: usize| match KIND {
            ANY => 2 * segments * taps[i].len(8),
            _ => lens[i.min(1)],
        });
        rest = [
            &rest[0][done(0)..],
            &rest[1][done(1)..],
            &rest[2][done(2)..],
        ];
        output = &mut output[SIZE * step..];
    }
}

/// The two halves of a channel, whose words pass through `change`.
///
/// If luma takes two vectors, each is a half, and so a segment has two runs of eight pixels. Else it has one
/// of 16.
#[inline(always)]
fn samples<S: Simd, const STRIDE: usize, const LUMA: usize>(
    simd: S,
    bytes: &[u8],
    change: impl Fn(S::u16s) -> S::u16s,
    indices: [S::u8s; 2],
) -> [S::u16s; 2] {
    let low = change(if const { STRIDE < SEGMENT && S::u8s::LEN > SEGMENT } {
        repeat(simd, &bytes.as_chunks::<SEGMENT>().0[0])
    } else if const { STRIDE < SEGMENT } {
        load_part::<S, _, 2>(simd, bytes)
    } else if const { STRIDE < LUMA } {
        deal_halves(simd, load(simd, bytes)).bitcast()
    } else {
        load(simd, bytes)
    });
    let high = if const { STRIDE > SEGMENT } {
        change(load(simd, &bytes[S::u8s::LEN..]))
    } else {
        low
    };
    [
        shuffle::<S, _>(low, indices[0]),
        shuffle::<S, _>(high, indices[1]),
    ]
}

/// Each colour's bytes have their places within a segment, so each result only chooses among them.
#[inline(always)]
fn store_three<S: Simd>(simd: S, colors: [S::u8s; 4], pixels: &mut [u8]) {
    let phases: S::u8s = repeat(simd, &[0_u8, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0]);
    each!(i in 0..3 => {
        let has = inlined!(|color: usize| phases.simd_eq(((3 + color - i) % 3) as u8));
        let bytes = has(0).select(colors[0], has(1).select(colors[1], colors[2]));
        store_segments::<S>(bytes, &mut pixels[i * SEGMENT..], 3 * SEGMENT);
    });
}

#[inline(always)]
fn store_four<S: Simd, const LUMA: usize>(simd: S, [a, b, c, d]: [S::u8s; 4], pixels: &mut [u8]) {
    let front = zip_segments::<S, 16>(simd, a, b);
    let back = zip_segments::<S, 16>(simd, c, d);
    let [low, high] = [
        zip_segments::<S, 8>(simd, front[0], back[0]),
        zip_segments::<S, 8>(simd, front[1], back[1]),
    ];
    // Stores are faster in the order of memory.
    let vectors = match (pair_segments(simd, low), pair_segments(simd, high)) {
        ([a, b], [c, d]) if const { LUMA > SEGMENT || S::u8s::LEN == SEGMENT } => [a, b, c, d],
        ([a, c], [b, d]) => [a, b, c, d],
    };
    each!(i in 0..4 => { store::<S>(vectors[i], &mut pixels[i * S::u8s::LEN..]) });
}
