//! Rows of YUV to pixels of three or four bytes.
//!
//! Each segment works on 16 pixels, in two halves. A shuffle brings a channel's samples to the top of
//! 16-bit lanes, a lane for each pixel, whatever lies between them and however many pixels share one:
//!
//! ```text
//! y0 u0 y1 v0 y2 u1 y3 v1 …  ─►  0 u0  0 u0  0 u1  0 u1 …
//! ```
//!
//! Where luma is a run of bytes and two pixels share their chroma, the halves are the even pixels and the
//! odd ones, so that its terms are worked out once.

use super::stretches;
use crate::kernel::Level;
use crate::kernel::instructions::{
    SEGMENT, ZERO, clamp_segments, deal_halves, join_segments, load, load_part, mul_high,
    mul_round, pair_segments, repeat, shuffle, store, store_segments, unhoisted, zip_segments,
};
use crate::kernel::level::vectorized;
use crate::scalar::Side;
use crate::scalar::yuv::{FRACTION, ToRgb};
use fearless_simd::prelude::*;

/// The kinds of samples: bytes; bytes whose chroma serves both halves; the top of a word; its bottom.
const BYTES: u8 = 0;
const SHARED: u8 = 1;
const TOP: u8 = 2;
const BOTTOM: u8 = 3;

/// Where a channel's samples lie.
#[derive(Clone, Copy)]
pub(crate) struct Tap {
    pub(crate) plane: u8,
    /// The bytes before the first, and from one to the next.
    pub(crate) first: usize,
    pub(crate) spacing: usize,
    /// The pixels that share one.
    pub(crate) sharing: usize,
}

impl Tap {
    /// The bytes of 16 pixels.
    fn stride(self) -> usize {
        SEGMENT * self.spacing / self.sharing
    }

    /// The shuffle for each half.
    fn indices(self, kind: u8) -> [[u8; SEGMENT]; 2] {
        let mut halves = [[ZERO; SEGMENT]; 2];
        for pixel in 0..SEGMENT {
            let word = ((self.first + pixel / self.sharing * self.spacing) % SEGMENT) as u8;
            let lane = 2 * place(pixel, kind);
            let bytes = if kind >= TOP {
                [word, word + 1]
            } else {
                [ZERO, word]
            };
            halves.as_flattened_mut()[lane..][..2].copy_from_slice(&bytes);
        }
        halves
    }
}

/// Where one of 16 pixels lies in the two halves.
fn place(pixel: usize, kind: u8) -> usize {
    if kind == SHARED {
        pixel / 2 + pixel % 2 * 8
    } else {
        pixel
    }
}

/// Whether both chroma channels come from one load.
const fn is_paired(chroma_stride: usize, kind: u8) -> bool {
    chroma_stride > SEGMENT && kind != BOTTOM
}

/// A rectangle to convert.
pub(crate) struct Area<'a> {
    /// For luma and the rule's two chroma channels, the bytes from the group of the first pixel on, and their
    /// pitch.
    pub(crate) inputs: [(&'a [u8], usize); 3],
    /// The rows that share one of chroma, and how many of them precede the first.
    pub(crate) sharing: [usize; 2],
    pub(crate) output: (&'a mut [u8], Side),
    pub(crate) size: [usize; 2],
}

type Kernel = fn(&Unpacker, Level, Area<'_>);

#[derive(Clone, Copy)]
pub(crate) struct Unpacker {
    kernel: Kernel,
    rule: ToRgb,
    indices: [[[u8; SEGMENT]; 2]; 3],
    /// For each colour, the shuffle that takes its bytes to where the pixels' segments have them.
    orders: [[u8; SEGMENT]; 3],
    /// The mask of a sample at the top of its word, or the factor that takes one there.
    raiser: u16,
    /// The fourth byte of each pixel.
    filler: u8,
}

impl Unpacker {
    /// For luma and the rule's two chroma channels, in words of one or two bytes of which `mask` is the
    /// sample, and for pixels of `size` bytes. `None` if no loop takes them.
    pub(crate) fn new(
        rule: ToRgb,
        taps: [Tap; 3],
        (word_size, mask): (usize, u16),
        (size, filler): (usize, u8),
    ) -> Option<Self> {
        let ([luma, chroma, other], is_together) =
            (taps.map(Tap::stride), taps[1].plane == taps[2].plane);
        let (kind, raiser) = match word_size {
            1 if luma == SEGMENT && taps[1].sharing == 2 => (SHARED, 0),
            1 => (BYTES, 0),
            2 if mask & 1 != 0 => (BOTTOM, 1 << mask.leading_zeros()),
            2 if mask.leading_zeros() == 0 => (TOP, mask),
            _ => return None,
        };
        if chroma != other || is_paired(chroma, kind) && !is_together {
            return None;
        }
        macro_rules! kernels {
            ($(($luma:literal, $chroma:literal, $kind:ident)),*) => {
                match (luma, chroma, kind, size) {$(
                    ($luma, $chroma, $kind, 3) => entry::<$luma, $chroma, $kind, 3> as Kernel,
                    ($luma, $chroma, $kind, 4) => entry::<$luma, $chroma, $kind, 4>,
                )*
                    _ => return None,
                }
            };
        }
        let mut orders = [[0; SEGMENT]; 3];
        for (color, order) in orders.iter_mut().enumerate() {
            for pixel in 0..SEGMENT {
                order[if size == 3 {
                    (3 * pixel + color) % SEGMENT
                } else {
                    pixel
                }] = place(pixel, kind) as u8;
            }
        }
        Some(Self {
            kernel: kernels!(
                (16, 8, SHARED),
                (16, 16, SHARED),
                (16, 16, BYTES),
                (32, 32, BYTES),
                (32, 32, TOP),
                (32, 16, BOTTOM),
                (32, 32, BOTTOM)
            ),
            rule,
            indices: taps.map(|tap| tap.indices(kind)),
            orders,
            raiser,
            filler,
        })
    }

    pub(crate) fn run(&self, level: Level, area: Area<'_>) {
        (self.kernel)(self, level, area);
    }
}

/// `LUMA` and `CHROMA` are the bytes that 16 pixels have in a row of each.
#[inline(never)]
fn entry<const LUMA: usize, const CHROMA: usize, const KIND: u8, const SIZE: usize>(
    settings: &Unpacker,
    level: Level,
    area: Area<'_>,
) {
    vectorized!(up to AVX2: level, simd => convert::<_, LUMA, CHROMA, KIND, SIZE>(simd, settings, area));
}

#[inline(always)]
fn convert<S: Simd, const LUMA: usize, const CHROMA: usize, const KIND: u8, const SIZE: usize>(
    simd: S,
    settings: &Unpacker,
    Area {
        inputs: [luma, first, second],
        sharing,
        output: (output, side),
        size: [width, height],
    }: Area<'_>,
) {
    let (step, segments) = (S::u8s::LEN, S::u8s::LEN / SEGMENT);
    let second = if const { is_paired(CHROMA, KIND) } {
        first
    } else {
        second
    };
    let splat = inlined!(|value: i16| S::i16s::splat(simd, value).cast_unsigned());
    // Where one segment has the samples of all, each gets a copy and looks further into it.
    let pair = inlined!(|[a, b]: &[[u8; SEGMENT]; 2], stride: usize| {
        let skipped = join_segments(simd, inlined!(|i| [(i * stride % SEGMENT) as u8; SEGMENT]));
        [
            repeat::<S, S::u8s>(simd, a) + skipped,
            repeat::<S, S::u8s>(simd, b) + skipped,
        ]
    });
    let indices = [
        pair(&settings.indices[0], LUMA),
        pair(&settings.indices[1], CHROMA),
        pair(&settings.indices[2], CHROMA),
    ];
    let ToRgb {
        luma: unit,
        offset,
        chroma: [a, b],
    } = settings.rule;
    let (a, b, offset) = (
        [splat(a[0]), splat(a[1])],
        [splat(b[0]), splat(b[1])],
        splat(offset),
    );
    let (unit, raiser) = (
        S::u16s::splat(simd, unit),
        S::u16s::splat(simd, settings.raiser),
    );
    let (unit, filler) = (unhoisted(&unit), S::u8s::splat(simd, settings.filler));
    let orders = [
        repeat(simd, &settings.orders[0]),
        repeat(simd, &settings.orders[1]),
        repeat(simd, &settings.orders[2]),
    ];
    let raised = inlined!(|words: S::u16s| {
        if const { KIND == TOP } {
            words & raiser
        } else if const { KIND == BOTTOM } {
            words * raiser
        } else {
            words
        }
    });
    let signed = inlined!(|words: S::u16s| raised(words)
        ^ if const { KIND >= TOP } {
            0x8000
        } else {
            0x8080
        });
    let terms = inlined!(|first: S::u16s, second: S::u16s| {
        let green = mul_round(simd, first, a[1]) + mul_round(simd, second, b[1]);
        [
            mul_round(simd, first, a[0]),
            green,
            mul_round(simd, second, b[0]),
        ]
    });
    let vector = inlined!(|y: &[u8], first: &[u8], second: &[u8], pixels: &mut [u8]| {
        let y = samples::<S, LUMA, LUMA>(simd, y, raised, indices[0]);
        let first = samples::<S, CHROMA, LUMA>(simd, first, signed, indices[1]);
        let second = samples::<S, CHROMA, LUMA>(simd, second, signed, indices[2]);
        let y = [
            mul_high(simd, y[0], *unit) + offset,
            mul_high(simd, y[1], *unit) + offset,
        ];
        let low = terms(first[0], second[0]);
        let high = if const { KIND == SHARED } {
            low
        } else {
            terms(first[1], second[1])
        };
        let sum = inlined!(|y: S::u16s, term: S::u16s| y
            .cast_signed()
            .saturating_add(term.cast_signed())
            >> FRACTION);
        let mut colors = [filler; 4];
        for i in 0..3 {
            colors[i] = clamp_segments(simd, sum(y[0], low[i]), sum(y[1], high[i]));
            if const { SIZE == 3 && LUMA > SEGMENT } {
                colors[i] = deal_halves(simd, colors[i]);
            }
            if const { SIZE == 3 || KIND == SHARED } {
                colors[i] = shuffle::<S, _>(colors[i], orders[if SIZE == 3 { i } else { 0 }]);
            }
        }
        if const { SIZE == 3 } {
            store_three(simd, colors, pixels);
        } else {
            store_four::<S, LUMA>(simd, colors, pixels);
        }
    });
    for y in 0..height {
        let shared = (y + sharing[1]) >> sharing[0].trailing_zeros();
        let (luma, output) = (&luma.0[y * luma.1..], &mut output[side.row(y)..]);
        let (first, second) = (&first.0[shared * first.1..], &second.0[shared * second.1..]);
        for part in stretches(width, step) {
            let bytes = inlined!(
                |stride: usize| part.start * stride / SEGMENT..part.end * stride / SEGMENT
            );
            let inputs = luma[bytes(LUMA)]
                .chunks_exact(LUMA * segments)
                .zip(first[bytes(CHROMA)].chunks_exact(CHROMA * segments))
                .zip(second[bytes(CHROMA)].chunks_exact(CHROMA * segments));
            for (((y, first), second), pixels) in
                inputs.zip(output[bytes(SIZE * SEGMENT)].chunks_exact_mut(SIZE * step))
            {
                vector(y, first, second, pixels);
            }
        }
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
    for i in 0..3 {
        let has = inlined!(|color: usize| phases.simd_eq(((3 + color - i) % 3) as u8));
        let bytes = has(0).select(colors[0], has(1).select(colors[1], colors[2]));
        store_segments::<S>(bytes, &mut pixels[i * SEGMENT..], 3 * SEGMENT);
    }
}

#[inline(always)]
fn store_four<S: Simd, const LUMA: usize>(simd: S, [a, b, c, d]: [S::u8s; 4], pixels: &mut [u8]) {
    let (front, back) = (
        zip_segments::<S, 16>(simd, a, b),
        zip_segments::<S, 16>(simd, c, d),
    );
    let [low, high] = [
        zip_segments::<S, 8>(simd, front[0], back[0]),
        zip_segments::<S, 8>(simd, front[1], back[1]),
    ];
    // In the order of memory, which takes stores faster so.
    let vectors = match (pair_segments(simd, low), pair_segments(simd, high)) {
        ([a, b], [c, d]) if const { LUMA > SEGMENT || S::u8s::LEN == SEGMENT } => [a, b, c, d],
        ([a, c], [b, d]) => [a, b, c, d],
    };
    for (i, vector) in vectors.into_iter().enumerate() {
        store::<S>(vector, &mut pixels[i * S::u8s::LEN..]);
    }
}
