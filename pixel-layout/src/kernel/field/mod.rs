//! Loops over one field: from its place in a plane of words, through a conversion, into another.
//!
//! They differ in their lanes: 16 bits between short unsigned fields, 32 between integers, `f64` where
//! nothing less is exact, and `f32` for all else, including the way to and from the steps' planes.

mod decode;
mod encode;
mod float;
mod integer;
mod short;
mod wide;

pub(crate) use encode::nearest;
pub(crate) use float::{FloatField, Scale, Scales};
pub(crate) use integer::IntegerField;
pub(crate) use short::{ShortField, ShortScale};
pub(crate) use wide::{Arithmetic, WideField};

use super::Call;
use super::instructions::{load, load_part, narrow_four, store};
use crate::scalar::each;
use fearless_simd::prelude::*;

/// The vectors of 32-bit lanes that pass through a loop together: as many pixels as a vector has bytes.
pub(super) type Batch<V> = [V; 4];

/// Runs `$body` with `$lanes` as each vector of a batch in turn, and gives the results.
macro_rules! map {
    ($lanes:ident in $batch:expr => $body:expr) => {{
        let [a, b, c, d] = $batch;
        [
            {
                let $lanes = a;
                $body
            },
            {
                let $lanes = b;
                $body
            },
            {
                let $lanes = c;
                $body
            },
            {
                let $lanes = d;
                $body
            },
        ]
    }};
}
pub(super) use map;

/// A word of one, two or four bytes, repeated to fill four.
pub(super) const fn repeated(word: u32, width: usize) -> u32 {
    match width {
        1 => word.wrapping_mul(0x0101_0101),
        2 => word.wrapping_mul(0x0001_0001),
        _ => word,
    }
}

/// Where a field lies in a plane that is read.
#[derive(Clone, Copy)]
pub(crate) struct Inlet {
    /// The bytes of a word: 1, 2 or 4.
    pub(crate) width: u8,
    pub(crate) shift: u8,
}

/// Where a field goes in a plane that is written.
#[derive(Clone, Copy)]
pub(crate) struct Outlet {
    pub(crate) width: u8,
    /// Negative for the upper part of a field that begins in the word before, which only
    /// [`IntegerField::moving`] takes.
    pub(crate) shift: i8,
    /// Whether the words already hold other fields.
    pub(crate) merges: bool,
    /// The bits that the words get beside this field, unless it merges.
    pub(crate) constant: u32,
}

impl Inlet {
    pub(crate) const PLANE: Self = Self { width: 4, shift: 0 };
}

impl Outlet {
    pub(crate) const PLANE: Self = Self {
        width: 4,
        shift: 0,
        merges: false,
        constant: 0,
    };

    /// Stores vectors of words of this width, whose fields are in their places.
    #[inline(always)]
    pub(super) fn store_words<S: Simd, const N: usize>(
        self,
        simd: S,
        vectors: [S::u8s; N],
        bytes: &mut [u8],
    ) {
        let len = S::u8s::LEN;
        let mut others = [S::u32s::splat(simd, self.constant).to_bytes(); N];
        if self.merges {
            each!(i in 0..N => { others[i] = load(simd, &bytes[i * len..]) });
        }
        each!(i in 0..N => { store::<S>(vectors[i] | others[i], &mut bytes[i * len..]) });
    }

    /// Moves codes in 16-bit lanes, or in bytes, to their field.
    #[inline(always)]
    pub(super) fn placed<S: Simd>(self, codes: impl Bytes<Bytes = S::u8s>) -> S::u8s {
        (S::u16s::from_bytes(codes.to_bytes()) << u32::from(self.shift.cast_unsigned())).to_bytes()
    }

    /// Stores a batch of codes that fit their field, in words of `WIDTH` bytes. The shift is not negative.
    #[inline(always)]
    pub(super) fn store<S: Simd, const WIDTH: u8>(
        self,
        simd: S,
        codes @ [a, b, c, d]: Batch<S::u32s>,
        bytes: &mut [u8],
    ) {
        if const { WIDTH == 4 } {
            let shift = u32::from(self.shift.cast_unsigned());
            let words = map!(lanes in codes => (lanes << shift).to_bytes());
            self.store_words(simd, words, bytes);
        } else if const { WIDTH == 2 } {
            let (low, high) = (a.relaxed_narrow(b), c.relaxed_narrow(d));
            self.store_words(simd, [self.placed::<S>(low), self.placed::<S>(high)], bytes);
        } else {
            self.store_words(simd, [self.placed::<S>(narrow_four(simd, codes))], bytes);
        }
    }

    /// As [`store`](Self::store), for a loop that takes words of any width.
    #[inline(always)]
    pub(super) fn store_any<S: Simd>(self, simd: S, codes: Batch<S::u32s>, bytes: &mut [u8]) {
        match bytes.len() / S::u8s::LEN {
            4 => self.store::<S, 4>(simd, codes, bytes),
            2 => self.store::<S, 2>(simd, codes, bytes),
            _ => self.store::<S, 1>(simd, codes, bytes),
        }
    }

    /// The outlet with its constant repeated to fill a lane, as [`store`](Self::store) needs it.
    pub(super) const fn prepared(self) -> Self {
        Self {
            constant: repeated(self.constant, self.width as usize),
            ..self
        }
    }
}

/// A batch of words of one, two or four bytes, in 32-bit lanes.
#[inline(always)]
pub(super) fn load_batch<S: Simd>(simd: S, bytes: &[u8]) -> Batch<S::u32s> {
    let len = S::u8s::LEN;
    if bytes.len() == 4 * len {
        map!(i in [0, 1, 2, 3] => load(simd, &bytes[i * len..]))
    } else if bytes.len() == 2 * len {
        map!(i in [0, 1, 2, 3] => load_part::<S, S::u16s, 2>(simd, &bytes[i * len / 2..]).widen().0)
    } else {
        map!(i in [0, 1, 2, 3] => load_part::<S, S::u8s, 4>(simd, &bytes[..len][i * len / 4..]).widen().0.widen().0)
    }
}

/// Hands `convert` the input and the output of each batch, for pixels of these sizes.
#[inline(always)]
pub(super) fn each_batch<S: Simd>(
    call: Call<'_>,
    sizes: [u8; 2],
    mut convert: impl FnMut(&[u8], &mut [u8]),
) {
    let from = usize::from(sizes[0]) * S::u8s::LEN;
    let to = usize::from(sizes[1]) * S::u8s::LEN;
    let count = call.pixels / S::u8s::LEN;
    let (mut input, mut output) = (&call.input[..count * from], &mut call.output[..count * to]);
    // Iterators would do the same, and take much longer to compile.
    while input.len() >= from && output.len() >= to {
        convert(&input[..from], &mut output[..to]);
        (input, output) = (&input[from..], &mut output[to..]);
    }
}
