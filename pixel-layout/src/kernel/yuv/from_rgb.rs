//! One or two rows of four-byte pixels to samples of eight bits, with chroma for every two columns.
//!
//! Two shuffles make each pixel the pairs (red, blue) and (green, green), of which luma is two dot
//! products. Their difference, summed over a block, gives each chroma channel in one more.

use super::stretches;
use crate::kernel::Level;
use crate::kernel::instructions::{
    ZERO, clamp_segments, deal_halves, dot_products, load, narrow_four, repeat, shuffle, store,
    unzip_segments, weave_segments,
};
use crate::kernel::level::vectorized;
use crate::scalar::yuv::FromRgb;
use fearless_simd::prelude::*;

/// The rows that are written. Each begins with the group of the first pixel.
pub(crate) enum Outputs<'a> {
    /// One or two of luma, and one for each chroma channel.
    Planar([&'a mut [u8]; 2], [&'a mut [u8]; 2]),
    /// One or two of luma, and one of pairs of chroma.
    Paired([&'a mut [u8]; 2], &'a mut [u8]),
    /// One in which luma and chroma take turns, and whether luma is first.
    Packed(&'a mut [u8], bool),
}

#[derive(Clone, Copy)]
pub(crate) struct Packer {
    pub(crate) rule: FromRgb,
    /// The bytes of red, green and blue in a pixel.
    pub(crate) places: [u8; 3],
}

impl Packer {
    /// Converts the one or two rows that share their chroma.
    #[inline(never)]
    pub(crate) fn run(&self, level: Level, inputs: &[&[u8]], outputs: Outputs<'_>) {
        match *inputs {
            [row] => vectorized!(up to AVX2: level, simd => self.rows(simd, [row], outputs)),
            [top, bottom] => {
                vectorized!(up to AVX2: level, simd => self.rows(simd, [top, bottom], outputs))
            }
            _ => unreachable!("a block has one or two rows"),
        }
    }

    #[inline(always)]
    fn rows<S: Simd, const ROWS: usize>(
        &self,
        simd: S,
        inputs: [&[u8]; ROWS],
        mut outputs: Outputs<'_>,
    ) {
        let step = S::u8s::LEN;
        let pick = inlined!(|[low, high]: [u8; 2]| {
            let lane = u32::from_le_bytes([low, ZERO, high, ZERO]);
            repeat::<S, S::u8s>(
                simd,
                &[
                    lane,
                    lane + 0x0004_0004,
                    lane + 0x0008_0008,
                    lane + 0x000C_000C,
                ],
            )
        });
        let pair = inlined!(|[low, high]: [i16; 2]| repeat::<S, S::u16s>(
            simd,
            &[low, high, low, high, low, high, low, high]
        ));
        let ([red, green, blue], rule) = (self.places, self.rule);
        let (outer, inner) = (pick([red, blue]), pick([green, green]));
        let luma = [pair(rule.luma[0]), pair(rule.luma[1])];
        let chroma = [pair(rule.chroma[0]), pair(rule.chroma[1])];
        let offset = S::u32s::splat(simd, rule.offset.cast_unsigned());
        // A vector of each row's luma, and one of pairs of chroma.
        let convert = inlined!(|x: usize| {
            let (mut codes, mut differences) = ([[offset; 4]; ROWS], [S::u16s::splat(simd, 0); 4]);
            for i in 0..4 {
                for (codes, row) in codes.iter_mut().zip(inputs) {
                    let pixels: S::u8s = load(simd, &row[4 * x..][..4 * step][i * step..]);
                    let (outer, inner): (S::u16s, S::u16s) = (
                        shuffle::<S, _>(pixels, outer),
                        shuffle::<S, _>(pixels, inner),
                    );
                    codes[i] = (dot_products::<S>(outer, luma[0])
                        + dot_products::<S>(inner, luma[1])
                        + offset)
                        >> 16;
                    differences[i] += outer - inner;
                }
            }
            let mut lumas = [S::u8s::splat(simd, 0); ROWS];
            for (bytes, codes) in lumas.iter_mut().zip(codes) {
                *bytes = narrow_four(simd, codes);
            }
            let blocks = inlined!(|i: usize| {
                let (a, b) = (differences[i].to_bytes(), differences[i + 1].to_bytes());
                let sums = S::u16s::from_bytes(unzip_segments::<S, false>(simd, a, b))
                    + S::u16s::from_bytes(unzip_segments::<S, true>(simd, a, b));
                let code =
                    inlined!(|factors| dot_products::<S>(sums, factors)
                        + FromRgb::NEUTRAL.cast_unsigned());
                ((code(chroma[0]) >> 16) | (code(chroma[1]) & 0xFFFF_0000)).bitcast()
            });
            (
                lumas,
                weave_segments(simd, clamp_segments(simd, blocks(0), blocks(2))),
            )
        });
        let apart: S::u8s = repeat(
            simd,
            &const { [0_u8, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15] },
        );
        for part in stretches(inputs[0].len() / 4, step) {
            for x in part.step_by(step) {
                let (lumas, pairs) = convert(x);
                if let Outputs::Planar(rows, _) | Outputs::Paired(rows, _) = &mut outputs {
                    for (row, luma) in rows.iter_mut().zip(lumas) {
                        store::<S>(luma, &mut row[x..]);
                    }
                }
                match &mut outputs {
                    Outputs::Planar(_, [first, second]) => {
                        let both = deal_halves(simd, shuffle::<S, _>(pairs, apart));
                        first[x / 2..][..step / 2].copy_from_slice(&both.as_slice()[..step / 2]);
                        second[x / 2..][..step / 2].copy_from_slice(&both.as_slice()[step / 2..]);
                    }
                    Outputs::Paired(_, row) => store::<S>(pairs, &mut row[x..]),
                    Outputs::Packed(row, is_luma_first) if const { ROWS == 1 } => {
                        let (low, high) = if *is_luma_first {
                            lumas[0].interleave(pairs)
                        } else {
                            pairs.interleave(lumas[0])
                        };
                        let row = &mut row[2 * x..][..2 * step];
                        store::<S>(low, row);
                        store::<S>(high, &mut row[step..]);
                    }
                    Outputs::Packed(..) => unreachable!("packed rows share no chroma"),
                }
            }
        }
    }
}
