//! Bytes, to their entries in a table: whole pixels of up to four bytes, or a plane of `f32`.
//!
//! Each byte of an entry has a plane of the table, which is a few shuffles if it has up to 16 entries or
//! if vectors are 64 bytes. Otherwise a load for each pixel is faster.

use crate::kernel::field::each_batch;
use crate::kernel::instructions::{crosses_segments, load, repeat, shuffle, store};
use crate::kernel::transpose::zip_all;
use crate::kernel::{Call, Loop};
use crate::scalar::srgb::LINEAR_OF_BYTES;
use crate::scalar::{each, few};
use fearless_simd::prelude::*;

#[derive(Clone)]
pub(crate) struct LookupTable {
    entries: [[u8; 4]; 256],
    planes: [[u8; 256]; 4],
}

impl LookupTable {
    /// From up to 256 entries of `size` bytes, one after another.
    pub(crate) const fn new(entries: &[u8], size: usize) -> Self {
        let mut table = Self {
            entries: [[0; 4]; 256],
            planes: [[0; 256]; 4],
        };
        each!(index in 0..entries.len() / size => {
            few!(byte in 0..size => {
                table.entries[index][byte] = entries[index * size + byte];
                table.planes[byte][index] = entries[index * size + byte];
            });
        });
        table
    }

    /// The first byte of each of the first 16 entries.
    pub(crate) fn first_bytes(&self) -> &[u8; 16] {
        &self.planes[0].as_chunks().0[0]
    }
}

static LINEAR_LIGHT: LookupTable = LookupTable::new(bytemuck::must_cast_slice(&LINEAR_OF_BYTES), 4);

#[derive(Clone, Copy)]
pub(crate) struct Lookup {
    /// `None` for the context's table.
    table: Option<&'static LookupTable>,
    /// Whether every index is below 16.
    is_small: bool,
}

impl Lookup {
    /// In the context's table, for indices of `bits` bits and entries of one, two or four bytes.
    pub(crate) const fn pass(bits: u32, size: usize) -> Loop {
        Self::with(None, bits <= 4, size)
    }

    /// From sRGB bytes to linear light.
    pub(crate) const fn linear_light() -> Loop {
        Self::with(Some(&LINEAR_LIGHT), false, 4)
    }

    const fn with(table: Option<&'static LookupTable>, is_small: bool, size: usize) -> Loop {
        let kernel = match size {
            1 => entry!(Lookup, look_up::<_, 1>),
            2 => entry!(Lookup, look_up::<_, 2>),
            _ => entry!(Lookup, look_up::<_, 4>),
        };
        Loop::Lookup(kernel, Self { table, is_small })
    }
}

#[inline(always)]
fn look_up<S: Simd, const SIZE: usize>(simd: S, lookup: &Lookup, call: Call<'_>) {
    let Some(table) = lookup.table.or(call.context.table) else {
        return debug_assert!(false, "no table");
    };

    let len = S::u8s::LEN;
    if !lookup.is_small && const { !crosses_segments::<S>() } {
        return one_by_one::<SIZE>(table, &call.input[..call.pixels], call.output);
    }
    each_batch::<S>(
        call,
        [1, SIZE as u8],
        inlined!(|indices: &[u8], pixels: &mut [u8]| {
            let indices: S::u8s = load(simd, indices);
            let mut bytes = [indices; SIZE];
            each!(i in 0..SIZE => {
                let plane = &table.planes[i];
                let whole = inlined!(|at: usize| load::<S, S::u8s>(simd, &plane[at..]));
                let half = inlined!(|at: usize| whole(at).concat_swizzle_dyn(whole(at + len), indices & 127));
                bytes[i] = if const { !crosses_segments::<S>() } || lookup.is_small {
                    shuffle::<S, _>(repeat::<S, S::u8s>(simd, &plane.as_chunks::<16>().0[0]), indices)
                } else {
                    indices.simd_lt(128).select(half(0), half(128))
                };
            });
            let vectors = zip_all::<S, SIZE, 1, false>(bytes);
            each!(i in 0..SIZE => { store::<S>(vectors[i], &mut pixels[i * len..]) });
        }),
    );
}

#[inline(never)]
fn one_by_one<const SIZE: usize>(table: &LookupTable, mut indices: &[u8], mut pixels: &mut [u8]) {
    while indices.len() >= 8 && pixels.len() >= 8 * SIZE {
        each!(i in 0..8 => { pixels[i * SIZE..][..SIZE].copy_from_slice(&table.entries[usize::from(indices[i])][..SIZE]) });
        (indices, pixels) = (&indices[8..], &mut pixels[8 * SIZE..]);
    }
}
