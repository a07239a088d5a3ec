//! The vector loop from a mosaic of bytes to pixels of three or four.

use crate::kernel::Level;
use crate::kernel::instructions::{load, store};
use crate::kernel::level::vectorized;
use crate::kernel::transpose::{Shuffles, zip_all};
use crate::scalar::each;
use crate::scalar::sensor::Demosaic;
use fearless_simd::prelude::*;

/// The pixels of the widest vector. A row needs as many.
pub(super) const FEWEST: usize = 32;

/// Fills `pixels`, the first of which is not green. `rows` have two samples more at each end. If it `swaps`, the
/// colour that the middle row has is the last of the three.
#[inline(never)]
pub(super) fn interpolate<const MALVAR: bool, const WORDS: usize>(
    level: Level,
    rows: &[&[u8]; 5],
    pixels: &mut [u8],
    (swaps, fourth): (bool, u8),
) {
    vectorized!(only AVX2: level, simd => row::<_, MALVAR, WORDS>(simd, *rows, pixels, swaps, fourth));
}

#[inline(always)]
fn row<S: Simd, const MALVAR: bool, const WORDS: usize>(
    simd: S,
    mut rows: [&[u8]; 5],
    pixels: &mut [u8],
    swaps: bool,
    fourth: u8,
) {
    let filter = if MALVAR {
        Demosaic::Malvar
    } else {
        Demosaic::Bilinear
    };
    let (len, count, bits) = (S::u8s::LEN, rows[0].len() - 4, u32::from(filter.fraction()));
    // Where it sees this shift, LLVM finds means of bytes, and loses time by narrowing the lanes for them.
    let opaque = core::hint::black_box(bits) % 8;
    let number = inlined!(|n: u8| S::i16s::splat(simd, n.into()));
    let shuffles = Shuffles::<S, 3>::new::<false>(simd, 1);
    let code = inlined!(|sum: S::i16s| {
        let sum = if MALVAR {
            sum.max(0).min(255 << bits)
        } else {
            sum
        };
        (sum + ((1 << (bits - 1)) - 1) + (sum >> opaque & 1)) >> bits
    });
    each!(y in 0..5 => { rows[y] = &rows[y][..count + 4] });
    // The last vector ends with the row, and so may overlap.
    each!(i in 0..count.div_ceil(len) => {
        let first = (i * len).min(count - len);
        let at = inlined!(|x: isize, y: isize| {
            let pairs: S::u16s = load(simd, &rows[(2 + y) as usize][first..][..len + 4][(2 + x) as usize & !1..]);
            (if x & 1 == 0 { pairs & 0xFF } else { pairs >> 8 }).cast_signed()
        });
        let (own, green) = (filter.sums(false, number, at), filter.sums(true, number, inlined!(|x, y| at(x + 1, y))));
        let plane = inlined!(|even: S::i16s, odd: S::i16s| (even | odd << 8).to_bytes());
        let [a, b, c] = [plane(at(0, 0), code(green[0])), plane(code(own[1]), at(1, 0)), plane(code(own[2]), code(green[2]))];
        let ([a, c], pixels) = (if swaps { [c, a] } else { [a, c] }, &mut pixels[WORDS * first..][..WORDS * len]);
        if WORDS == 3 {
            let vectors = shuffles.apply(simd, [a, b, c]);
            each!(i in 0..3 => { Shuffles::<S, 3>::store(vectors[i], pixels, i) });
        } else {
            let vectors = zip_all::<S, 4, 16>(simd, [a, b, c, S::u8s::splat(simd, fourth)]);
            each!(i in 0..4 => { store::<S>(vectors[i], &mut pixels[i * len..]) });
        }
    });
}
