//! From a channel's values, sums or codes to the nearest codes of another depth. Ties go to the even one.

use super::Sample;
use crate::kernel::field::each_batch;
use crate::kernel::instructions::{load, load_part, store};
use crate::kernel::level::widest;
use crate::kernel::{Call, GROUP, Kernel, Loop, Operands};
use crate::scalar::stage::{ROUND_F32, dither_offset};
use crate::scalar::yuv::CodeRange;
use crate::scalar::{each, few, low_bits};
use fearless_simd::prelude::*;

/// The samples of a call's input and output, in whole groups.
#[inline(always)]
fn samples<'a, T: Sample, U: Sample>(
    operands: &mut Operands<'a>,
) -> (&'a [[T; GROUP]], &'a mut [[U; GROUP]]) {
    let call = Call::from(operands);
    let (input, output, pixels) = (call.input, call.output, call.pixels);
    (
        bytemuck::cast_slice(&input[..pixels * size_of::<T>()]),
        bytemuck::cast_slice_mut(&mut output[..pixels * size_of::<U>()]),
    )
}

/// In `f32`, for any two scales. Its loops are plain ones, of which the compiler makes vector code.
#[derive(Clone, Copy)]
pub(crate) struct Quantize {
    mask: u16,
    zeros: [f32; 2],
    ratio: f32,
    largest: f32,
    shift: u8,
    /// If it dithers, the base-2 logarithms of the pixels across and down that share a sample.
    dithered_cell: Option<[u8; 2]>,
}

impl Quantize {
    /// From the bits `mask` of words, or from `f32`, to `bits` bits at `shift` in words of one or two bytes. One
    /// side has more than a byte.
    pub(crate) fn pass(
        (width, mask, from): (u8, u16, CodeRange),
        (to_width, shift, bits, to): (u8, u8, u32, CodeRange),
        dithered_cell: Option<[u8; 2]>,
    ) -> Loop {
        let kernel = match (width, to_width) {
            (1, _) => Self::run::<[u8; 1], [u8; 2]>,
            (2, 1) => Self::run::<[u8; 2], [u8; 1]>,
            (2, _) => Self::run::<[u8; 2], [u8; 2]>,
            (_, 1) => Self::run::<[u8; 4], [u8; 1]>,
            _ => Self::run::<[u8; 4], [u8; 2]>,
        };
        let settings = Self {
            mask,
            zeros: [from.zero as f32, to.zero as f32],
            ratio: to.unit as f32 / from.unit as f32,
            largest: low_bits(bits) as f32,
            shift,
            dithered_cell,
        };
        Loop::Quantize(kernel, settings)
    }

    /// From 16-bit codes of alpha to their values.
    pub(crate) fn to_floats(mask: u16, unit: u32) -> Loop {
        fn kernel(&Quantize { mask, largest, .. }: &Quantize, operands: &mut Operands<'_>) {
            let level = operands.context.level;
            let (codes, values) = samples::<[u8; 2], [u8; 4]>(operands);
            let pairs = values
                .as_flattened_mut()
                .iter_mut()
                .zip(codes.as_flattened());
            widest!(
                level,
                pairs.for_each(|(value, code)| *value = (code.value(mask) / largest).to_ne_bytes())
            );
        }
        let settings = Self {
            mask,
            zeros: [0.0; 2],
            ratio: 1.0,
            largest: unit as f32,
            shift: 0,
            dithered_cell: None,
        };
        Loop::Quantize(kernel, settings)
    }

    fn run<T: Sample, U: Sample>(&self, operands: &mut Operands<'_>) {
        let Self { mask, shift, .. } = *self;
        let ([from, to], ratio, largest) = (self.zeros, self.ratio, self.largest);
        let mut offsets = [0.0; GROUP];
        if let Some(cell) = self.dithered_cell {
            let [x, y] = operands.position;
            few!(i in 0..8 => { offsets[i] = dither_offset((x >> cell[0]) as usize % 8 + i, (y >> cell[1]) as usize) });
            few!(period in 1..GROUP / 8 => { offsets.copy_within(..8, 8 * period) });
        }
        let (level, (values, codes)) = (operands.context.level, samples::<T, U>(operands));
        widest!(
            level,
            for (codes, values) in codes.iter_mut().zip(values) {
                each!(i in 0..GROUP => {
                    let code = (values[i].value(mask) - from) * ratio + offsets[i] + to;
                    // In this form each limit is one instruction, and NaN gives 0.
                    let code = if code > 0.0 { code } else { 0.0 };
                    let code = if code < largest { code } else { largest };
                    codes[i] = U::from_code(((code + ROUND_F32).to_bits() as u16) << (shift & 15));
                });
            }
        );
    }
}

/// In 16-bit lanes, where the scales differ by a power of two. It also moves and widens codes as they are.
#[derive(Clone, Copy)]
pub(crate) struct Rescale {
    mask: u16,
    down: u8,
    largest: u16,
    up: u8,
}

impl Rescale {
    /// From the bits `mask` of words of one or two bytes, times `2^exponent`, to `bits` bits at `shift`.
    pub(crate) fn pass(
        (width, mask): (u8, u16),
        exponent: i32,
        (to_width, shift, bits): (u8, u8, u32),
    ) -> Loop {
        let (down, up) = ((-exponent).max(0) as u8, exponent.max(0) as u8);
        let rounds = down > 0 && mask.trailing_zeros() < down.into();
        let kernel: Kernel<Self> = match (width, to_width, rounds) {
            (1, 1, _) => entry!(Rescale, rescale::<_, 1, 1, true>, up to AVX2),
            (1, ..) => entry!(Rescale, rescale::<_, 1, 2, false>, up to AVX2),
            (_, 1, _) => entry!(Rescale, rescale::<_, 2, 1, true>, up to AVX2),
            (.., false) => entry!(Rescale, rescale::<_, 2, 2, false>, up to AVX2),
            _ => entry!(Rescale, rescale::<_, 2, 2, true>, up to AVX2),
        };
        let settings = Self {
            mask,
            down,
            largest: low_bits(bits) as u16,
            up: up + shift,
        };
        Loop::Rescale(kernel, settings)
    }
}

#[inline(always)]
fn rescale<S: Simd, const FROM: u8, const TO: u8, const ROUNDS: bool>(
    simd: S,
    &settings: &Rescale,
    call: Call<'_>,
) {
    let Rescale { mask, largest, .. } = settings;
    let (len, down) = (S::u8s::LEN, u32::from(settings.down));
    let lift = S::u16s::splat(simd, 1 << settings.up);
    let bias = ((1_u32 << down) >> 1).saturating_sub(1) as u16;
    let odd = u16::from(down > 0);
    let scaled = inlined!(|words: S::u16s| {
        let value = words & mask;
        let code = if const { ROUNDS } {
            (value.saturating_add(((value >> down) & odd) + bias) >> down).min(largest)
        } else {
            value >> down
        };
        code * lift
    });
    each_batch::<S>(
        call,
        [FROM, TO],
        #[inline(always)]
        |source, target| {
            let half = inlined!(|i: usize| scaled(if const { FROM == 1 } {
                load_part::<S, S::u8s, 2>(simd, &source[i * len / 2..])
                    .widen()
                    .0
            } else {
                load(simd, &source[i * len..])
            }));
            if const { TO == 1 } {
                store::<S>(half(0).relaxed_narrow(half(1)), target);
            } else {
                store::<S>(half(0), target);
                store::<S>(half(1), &mut target[len..]);
            }
        },
    );
}
