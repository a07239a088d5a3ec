//! Three planes of colour, to words of three mantissas and their exponent.

use crate::kernel::instructions::{load, max_or, store};
use crate::kernel::{Loop, Operands};
use crate::scalar::shared_exponent::{EXPONENT_SHIFT, LARGEST};
use fearless_simd::prelude::*;

pub(crate) const fn share_exponent() -> Loop {
    Loop::ShareExponent(entry!((), encode, only AVX2), ())
}

#[inline(always)]
fn encode<S: Simd>(simd: S, (): &(), call: &mut Operands<'_>) {
    let (len, step) = (4 * call.pixels, S::u8s::LEN);
    let [red, green, blue] = call.inputs(len);
    for (i, words) in (0..len / step).zip(call.outputs[0][..len].chunks_exact_mut(step)) {
        let clamped = inlined!(|plane: &[u8]| max_or(
            simd,
            load(simd, &plane[i * step..]),
            S::f32s::splat(simd, 0.0)
        )
        .min(LARGEST));
        let (r, g, b) = (clamped(red), clamped(green), clamped(blue));
        // Half a step of a 9-bit mantissa carries into the exponent just when it would round to 512.
        let biased = ((r.max(g).max(b).to_bits() + (1 << (23 - 9))) >> 23).max(127 - 16);
        // This gives twice the mantissa. Truncating and then halving rounds ties up, as the format demands.
        let factor = S::f32s::from_bits((S::u32s::splat(simd, 127 + 25 + 127 - 16) - biased) << 23);
        let mantissa =
            inlined!(
                |value: S::f32s| ((value * factor).to_int::<S::i32s>().cast_unsigned() + 1) >> 1
            );
        store::<S>(
            mantissa(r)
                | (mantissa(g) << 9)
                | (mantissa(b) << 18)
                | ((biased - (127 - 16)) << EXPONENT_SHIFT),
            words,
        );
    }
}
