//! From sRGB bytes to sRGB bytes through one step in linear light, for pixels of three or four bytes in any order.
//!
//! Decoding is a scalar load from a table for each byte, and encoding is vector arithmetic. A CPU has separate units
//! for the two. So the loop looks up the pixels of the next group while it encodes those of this one, and both
//! kinds of unit are busy.

use super::in_each_lane;
use crate::kernel::field::map;
use crate::kernel::instructions::{
    WITHOUT_FOURTH_BYTES, ZERO, repeat, shuffle, store, store_segments,
};
use crate::kernel::interleaved::{Four, Interleaved};
use crate::kernel::{Call, GROUP, Kernel, Operands};
use crate::scalar::srgb::{LINEAR_OF_BYTES, from_linear};
use crate::scalar::stage::{ROUND_F32, over, unpremultiplied};
use crate::scalar::{ALPHA, Lanes, Step, each};
use crate::transfer::Stages;
use fearless_simd::prelude::*;

type Values<S> = Four<<S as Simd>::f32s>;

#[derive(Clone, Copy)]
pub(crate) struct LinearBytes {
    pub(crate) step: Step,
    /// The bytes of a source pixel and of a target pixel. A source of three has only colours. A target of three is overrun.
    pub(crate) sizes: [u8; 2],
    /// The source's bytes that hold red, green, blue and alpha.
    pub(crate) reads: [u8; 4],
    /// For each byte of the target, the number of the colour that it gets, or [`ZERO`].
    pub(crate) colors: [u8; 4],
    /// For each byte of the target, the source's byte that it keeps, or [`ZERO`].
    pub(crate) kept: [u8; 4],
    pub(crate) constants: [u8; 4],
}

impl LinearBytes {
    /// The one step in linear light that this loop would do, if `steps` have no other work.
    pub(crate) const fn step_of(steps: &[(Step, u8)], stages: &Stages<'_>) -> Option<Step> {
        let _ = stages;
        match *steps {
            [
                (step @ (Step::Premultiply | Step::Unpremultiply | Step::Over(_)), _),
                (Step::FromLinear, _),
            ] => Some(step),
            #[cfg(feature = "color")]
            [(step @ Step::ColorSpace { .. }, _)] if matches!(stages.color, Some(stage) if stage.only_mixes_into_srgb()) => {
                Some(step)
            }
            _ => None,
        }
    }

    pub(crate) fn run(&self, operands: &mut Operands<'_>) {
        let kernel: Kernel<Self> = match self.step {
            #[cfg(feature = "color")]
            Step::ColorSpace { .. } if self.sizes[0] == 3 => {
                entry!(LinearBytes, change_primaries::<_, 3>, only AVX2)
            }
            #[cfg(feature = "color")]
            Step::ColorSpace { .. } => entry!(LinearBytes, change_primaries::<_, 4>, only AVX2),
            _ => entry!(LinearBytes, apply_alpha, only AVX2),
        };
        kernel(self, operands);
    }
}

#[cfg(feature = "color")]
#[inline(always)]
fn change_primaries<S: Simd, const SIZE: usize>(simd: S, settings: &LinearBytes, call: Call<'_>) {
    use crate::{color::ColorStage, scalar::color::mixed};
    if let Some(&ColorStage {
        gain,
        mix: Some(mix),
        ..
    }) = call.context.stages.color
    {
        let change = inlined!(|rgb, _| mixed(Interleaved(simd), rgb, gain, mix));
        convert::<S, SIZE>(simd, settings, call, change);
    }
}

/// One loop serves the three steps: beside the curve, choosing among them takes no time.
#[inline(always)]
fn apply_alpha<S: Simd>(simd: S, settings: &LinearBytes, call: Call<'_>) {
    let on = Interleaved(simd);
    let change = inlined!(|mut rgb: [Values<S>; 3], alpha| {
        match settings.step {
            Step::Over(under) => each!(i in 0..3 => { rgb[i] = over(on, rgb[i], alpha, under[i]) }),
            Step::Unpremultiply => {
                each!(i in 0..3 => { rgb[i] = unpremultiplied(on, rgb[i], alpha) })
            }
            _ => each!(i in 0..3 => { rgb[i] = rgb[i] * alpha }),
        }
        rgb
    });
    convert::<S, 4>(simd, settings, call, change);
}

/// For a source of `SIZE` bytes a pixel. `change` takes linear red, green and blue, and alpha.
#[inline(always)]
fn convert<S: Simd, const SIZE: usize>(
    simd: S,
    settings: &LinearBytes,
    call: Call<'_>,
    change: impl Fn([Values<S>; 3], Values<S>) -> [Values<S>; 3],
) {
    // A batch of four vectors has as many pixels as a vector has bytes.
    let on = Interleaved(simd);
    let len = S::u8s::LEN;
    let input = &call.input[..SIZE * call.pixels];
    let places = map!(byte in settings.reads => usize::from(byte).min(SIZE - 1));
    let alphas = in_each_lane(simd, [settings.reads[ALPHA], ZERO, ZERO, ZERO]);
    let writes = map!(color in [0, 1, 2, 3] => in_each_lane(simd, map!(own in settings.colors => if own == color { 0 } else { ZERO })));
    let kept = in_each_lane(simd, settings.kept);
    let constants = S::u32s::splat(simd, u32::from_le_bytes(settings.constants)).to_bytes();

    // The light of one group. Once a batch is read, the next group's takes its place.
    let (mut light, ahead) = ([[0; 4 * GROUP]; 3], GROUP / len);
    let look_up = inlined!(
        |light: &mut [[u8; 4 * GROUP]; 3], color: usize, batch: usize| {
            let start = batch * len * SIZE;
            let Some(pixels) = input.get(start..start + len * SIZE) else {
                return;
            };
            let values = light[color][batch % ahead * 4 * len..][..4 * len]
                .as_chunks_mut()
                .0;
            for (value, pixel) in values.iter_mut().zip(pixels.as_chunks::<SIZE>().0) {
                *value = LINEAR_OF_BYTES[usize::from(pixel[places[color]])].to_ne_bytes();
            }
        }
    );
    each!(i in 0..3 * ahead => { look_up(&mut light, i % 3, i / 3) });
    for (batch, source) in input.chunks_exact(len * SIZE).enumerate() {
        let Four(pixels) = if SIZE == 4 {
            on.load(source)
        } else {
            on.real(0.0)
        };
        let values = inlined!(|color: usize| on.load(&light[color][batch % ahead * 4 * len..]));
        let alpha =
            Four(map!(pixels in pixels => shuffle::<S, S::i32s>(pixels, alphas).to_float()))
                / 255.0;
        let rgb = change([values(0), values(1), values(2)], alpha);
        let mut results = map!(pixels in pixels => shuffle::<S, S::u8s>(pixels, kept) | constants);
        each!(color in 0..3 => {
            let Four(codes) = on.fused(from_linear(on, rgb[color]), on.real(255.0), on.real(ROUND_F32));
            results = map!(i in [0, 1, 2, 3] => results[i] | shuffle::<S, S::u8s>(codes[i], writes[color]));
            look_up(&mut light, color, batch + ahead);
        });
        if settings.sizes[1] == 4 {
            let target = &mut call.output[batch * 4 * len..][..4 * len];
            map!(i in [0, 1, 2, 3] => store::<S>(results[i], &mut target[i * len..]));
        } else {
            let target = &mut call.output[batch * 3 * len..][..3 * len + 4];
            let order = repeat(simd, &WITHOUT_FOURTH_BYTES);
            map!(i in [0, 1, 2, 3] => store_segments::<S>(shuffle::<S, _>(results[i], order), &mut target[i * 3 * len / 4..], 12));
        }
    }
}
