//! Bytes, to their entries in a table: whole pixels of up to four bytes, a field's codes, or a plane of `f32`.
//!
//! Each byte of an entry has a plane of the table, which takes a shuffle for every 16 entries, or two in all if vectors
//! are 64 bytes. For many entries of four bytes, a load for each pixel is faster.

use crate::kernel::field::each_batch;
use crate::kernel::instructions::{SEGMENT, crosses_segments, load, repeat, shuffle, store};
use crate::kernel::transpose::zip_all;
use crate::kernel::{Call, Loop, Operands};
use crate::scalar::srgb::LINEAR_OF_BYTES;
use crate::scalar::{each, few};
use fearless_simd::prelude::*;

/// A plane for each byte of the entries. Entries of up to four bytes also lie whole in the last four planes.
#[derive(Clone)]
pub(crate) struct LookupTable([[u8; 256]; Self::LARGEST]);

impl LookupTable {
    /// The bytes of the largest entry.
    pub(crate) const LARGEST: usize = 8;

    /// From `count` entries of `size` bytes, one after another. They are read four bytes at a time, so the slice must go
    /// on after a shorter one.
    pub(crate) const fn new(entries: &[u8], count: usize, size: usize) -> Self {
        assert!(count <= 256);
        let (mut planes, mut words) = ([[0; 256]; Self::LARGEST], [0_u32; 256]);
        few!(half in 0..size.div_ceil(4) => {
            few!(i in 0..count => {
                words[i] = u32::from_le_bytes(*entries.split_at(i * size + 4 * half).1.first_chunk().unwrap());
            });
            few!(byte in 0..4 => { each!(i in 0..count => { planes[4 * half + byte][i] = (words[i] >> (8 * byte)) as u8 }) });
        });
        if size <= 4 {
            // Only little-endian CPUs have loops that read it.
            [planes[4], planes[5], planes[6], planes[7]] = bytemuck::must_cast(words);
        }
        Self(planes)
    }

    /// The whole entries, if they have up to four bytes.
    #[inline(always)]
    fn words(&self) -> &[[u8; 4]; 256] {
        bytemuck::must_cast_ref(&self.0.as_chunks::<4>().0[1])
    }

    /// The first byte of each of the first 16 entries.
    pub(crate) fn first_bytes(&self) -> &[u8; 16] {
        &self.0[0].as_chunks().0[0]
    }
}

static LINEAR_LIGHT: LookupTable =
    LookupTable::new(bytemuck::must_cast_slice(&LINEAR_OF_BYTES), 256, 4);

/// From sRGB bytes to `f32`, with each channel as a pixel. Of every four, those with a bit in `plain` keep their values.
pub(crate) const fn linear_channels(plain: u8) -> Loop {
    static VALUES: [[u8; 4]; 256] = {
        let mut values = [[0; 4]; 256];
        each!(byte in 0..256 => { values[byte] = (byte as f32 / 255.0).to_le_bytes() });
        values
    };
    fn kernel(plain: &u8, operands: &mut Operands<'_>) {
        let entries = |lane: u8| {
            if plain >> lane & 1 != 0 {
                &VALUES
            } else {
                LINEAR_LIGHT.words()
            }
        };
        one_by_one([0, 1, 2, 3].map(entries), operands.into());
    }
    Loop::LinearChannels(kernel, plain)
}

#[derive(Clone, Copy)]
pub(crate) struct Lookup {
    /// `None` for the context's table.
    table: Option<&'static LookupTable>,
    /// The bits of an index, and the first of an entry's bytes that it takes.
    bits: u8,
    first: u8,
}

impl Lookup {
    /// In the context's table, for indices of `bits` bits. It takes one, two or four bytes of each entry.
    pub(crate) const fn pass(bits: u32, first: usize, size: usize) -> Loop {
        let (bits, first) = (bits as u8, first as u8);
        Self {
            table: None,
            bits,
            first,
        }
        .of_size(size)
    }

    /// From sRGB bytes to linear light.
    pub(crate) const fn linear_light() -> Loop {
        Self {
            table: Some(&LINEAR_LIGHT),
            bits: 8,
            first: 0,
        }
        .of_size(4)
    }

    const fn of_size(self, size: usize) -> Loop {
        let kernel = match size {
            1 => entry!(Lookup, look_up::<_, 1>),
            2 => entry!(Lookup, look_up::<_, 2>),
            _ => entry!(Lookup, look_up::<_, 4>),
        };
        Loop::Lookup(kernel, self)
    }
}

#[inline(always)]
fn look_up<S: Simd, const SIZE: usize>(simd: S, lookup: &Lookup, call: Call<'_>) {
    let Some(table) = lookup.table.or(call.context.table) else {
        return debug_assert!(false, "no table");
    };

    let (len, pieces) = (
        S::u8s::LEN,
        (1_usize << lookup.bits)
            .div_ceil(SEGMENT)
            .min(256 / SEGMENT),
    );
    if const { SIZE == 4 && !crosses_segments::<S>() } && pieces > 1 {
        return one_by_one([table.words(); 4], call);
    }
    let planes = &table.0[lookup.first.into()..][..SIZE];
    // Vectors of 64 bytes hold the whole table, which may lie across cache lines.
    let mut quarters = [[S::u8s::splat(simd, 0); 4]; SIZE];
    if const { crosses_segments::<S>() } {
        each!(i in 0..4 * SIZE => { quarters[i / 4][i % 4] = load(simd, &planes[i / 4][i % 4 * len..]) });
    }
    each_batch::<S>(
        call,
        [1, SIZE as u8],
        inlined!(|indices: &[u8], pixels: &mut [u8]| {
            let (mut indices, mut bytes): (S::u8s, _) =
                (load(simd, indices), [S::u8s::splat(simd, 0); SIZE]);
            if const { crosses_segments::<S>() } && pieces > 1 {
                each!(i in 0..SIZE => {
                    let half = inlined!(|at: usize| quarters[i][at].concat_swizzle_dyn(quarters[i][at + 1], indices & 127));
                    bytes[i] = indices.simd_lt(128).select(half(0), half(2));
                });
            } else {
                each!(piece in 0..if SIZE == 4 { 1 } else { pieces } => {
                    // On x86, an index gives zero only if its top bit is set.
                    let is_x86 = cfg!(target_feature = "sse2") && SIZE < 4;
                    let own = if is_x86 { indices.saturating_add(S::u8s::splat(simd, 0x70)) } else { indices };
                    each!(i in 0..SIZE => { bytes[i] |= shuffle::<S, S::u8s>(repeat::<S, S::u8s>(simd, &planes[i].as_chunks::<SEGMENT>().0[piece]), own) });
                    indices -= SEGMENT as u8;
                });
            }
            let vectors = zip_all::<S, SIZE, SEGMENT>(simd, bytes);
            each!(i in 0..SIZE => { store::<S>(vectors[i], &mut pixels[i * len..]) });
        }),
    );
}

/// Four indices in a row take the four lists of entries in turn.
#[inline(never)]
fn one_by_one(entries: [&[[u8; 4]; 256]; 4], call: Call<'_>) {
    let indices = call.input[..call.pixels].as_chunks().0;
    for (&indices, pixels) in indices.iter().zip(call.output.as_chunks_mut::<32>().0) {
        // Loads and stores limit the loop, so one load takes eight indices.
        let indices = u64::from_le_bytes(indices);
        each!(i in 0..8 => { pixels.as_chunks_mut().0[i] = entries[i % 4][usize::from((indices >> (8 * i)) as u8)] });
    }
}
