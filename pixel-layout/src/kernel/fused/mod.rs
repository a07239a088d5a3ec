//! Loops that keep whole pixels in registers, for work so short that a trip through planes would show.
//!
//! Each is general over its settings, and has one size of pixel where it can: a [`Shuffle`] before or
//! after it serves the others.

mod alpha;
mod bytes_to_word;
mod grey;
mod index_to_bytes;
mod linear_bytes;
mod lookup;
mod short_to_bytes;
mod shuffle;
mod word_to_channels;

pub(crate) use alpha::Alpha;
pub(crate) use bytes_to_word::BytesToWord;
pub(crate) use grey::Grey;
pub(crate) use index_to_bytes::IndexToBytes;
pub(crate) use linear_bytes::LinearBytes;
pub(crate) use lookup::{Lookup, LookupTable, linear_channels};
pub(crate) use short_to_bytes::ShortToBytes;
pub(crate) use shuffle::Shuffle;
pub(crate) use word_to_channels::WordToChannels;

use super::Call;
use super::instructions::{load, repeat, store};
use fearless_simd::prelude::*;

/// Fills the first `len` bytes of the output with what `change` makes of each vector of the input, or
/// without an input, of the output itself.
#[inline(always)]
fn each_vector<S: Simd>(simd: S, call: Call<'_>, len: usize, change: impl Fn(S::u8s) -> S::u8s) {
    let (output, step) = (&mut call.output[..len], S::u8s::LEN);
    if call.input.is_empty() {
        for pixels in output.chunks_exact_mut(step) {
            store::<S>(change(load(simd, pixels)), pixels);
        }
    } else {
        let input = call.input[..len].chunks_exact(step);
        for (source, target) in input.zip(output.chunks_exact_mut(step)) {
            store::<S>(change(load(simd, source)), target);
        }
    }
}

/// The indices that do to each 32-bit lane what the four bytes of `pattern` do to the first.
#[inline(always)]
fn in_each_lane<S: Simd>(simd: S, pattern: [u8; 4]) -> S::u8s {
    let firsts: S::u8s = repeat(simd, &[0_u32, 0x0404_0404, 0x0808_0808, 0x0C0C_0C0C]);
    S::u32s::splat(simd, u32::from_le_bytes(pattern)).to_bytes() + firsts
}
