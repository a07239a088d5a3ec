//! Loops over one field: from its place in a plane of words, through a conversion, into another.
//!
//! There is one for each kind of lane. A plane of `f32` is a plane of words with one field, so the same
//! loops lead to the steps and back. Each is a chain of optional parts; the choices do not change while
//! it runs, and one branch serves several vectors.

mod float;
mod integer;
mod short;
mod wide;

pub(crate) use float::{FloatField, Scale};
pub(crate) use integer::IntegerField;
pub(crate) use short::ShortField;
pub(crate) use wide::{Arithmetic, WideField};

use super::Call;
use super::instructions::{load, load_part, narrow_four, store};
use crate::scalar::low_bits;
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

/// A word of `width` bytes, repeated to fill four.
pub(super) const fn repeated(word: u32, width: usize) -> u32 {
    word.wrapping_mul(u32::MAX / low_bits(8 * width as u32))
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
    /// Negative for the upper part of a field that begins in the word before.
    pub(crate) shift: i8,
    /// Whether the words already hold other fields.
    pub(crate) merges: bool,
    /// If not, what they get beside this one.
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

    const fn is_alone(self) -> bool {
        self.shift == 0 && !self.merges && self.constant == 0
    }

    /// Stores vectors of words of this width.
    #[inline(always)]
    fn store_words<S: Simd, const N: usize>(self, simd: S, vectors: [S::u8s; N], bytes: &mut [u8]) {
        let bytes = &mut bytes[..N * S::u8s::LEN];
        if self.merges {
            for (vector, bytes) in vectors.into_iter().zip(bytes.chunks_exact_mut(S::u8s::LEN)) {
                store::<S>(vector | load::<S, S::u8s>(simd, bytes), bytes);
            }
        } else {
            let constant = S::u32s::splat(simd, self.constant).to_bytes();
            for (vector, bytes) in vectors.into_iter().zip(bytes.chunks_exact_mut(S::u8s::LEN)) {
                store::<S>(vector | constant, bytes);
            }
        }
    }

    /// Stores a batch of codes that fit their field.
    #[inline(always)]
    pub(super) fn store<S: Simd>(self, simd: S, mut codes: Batch<S::u32s>, bytes: &mut [u8]) {
        if self.shift > 0 {
            let shift = S::u32s::splat(simd, self.shift.unsigned_abs().into());
            codes = map!(lanes in codes => shift_left::<S>(lanes, shift));
        } else if self.shift < 0 {
            codes = map!(lanes in codes => lanes >> u32::from(self.shift.unsigned_abs()));
        }
        let [a, b, c, d] = codes;
        if bytes.len() == 4 * S::u8s::LEN {
            self.store_words(simd, map!(lanes in codes => lanes.to_bytes()), bytes);
        } else if bytes.len() == 2 * S::u8s::LEN {
            self.store_words(
                simd,
                [
                    a.relaxed_narrow(b).to_bytes(),
                    c.relaxed_narrow(d).to_bytes(),
                ],
                bytes,
            );
        } else {
            self.store_words(simd, [narrow_four(simd, codes)], bytes);
        }
    }

    /// The same, with its constant ready for [`store`](Self::store).
    pub(super) const fn prepared(self) -> Self {
        Self {
            constant: repeated(self.constant, self.width as usize),
            ..self
        }
    }
}

/// Shifts all lanes by the count in each of `counts`. With wide vectors that is the quicker instruction.
#[inline(always)]
fn shift_left<S: Simd>(lanes: S::u32s, counts: S::u32s) -> S::u32s {
    if const { S::u8s::LEN > 16 } {
        lanes << counts
    } else {
        lanes << counts[0]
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
    let [from, to] = [
        usize::from(sizes[0]) * S::u8s::LEN,
        usize::from(sizes[1]) * S::u8s::LEN,
    ];
    let (mut input, mut output) = (call.input, call.output);
    for _ in 0..call.pixels / S::u8s::LEN {
        let (source, target);
        ((source, input), (target, output)) = (input.split_at(from), output.split_at_mut(to));
        convert(source, target);
    }
}
