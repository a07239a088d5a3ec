//! The kernel between unsigned normalised bytes and arrays of three or four floats.
//!
//! The floats are taken as they lie, with every lane in use, and the channels are put in order
//! among the bytes. So one vector of bytes stands against a vector of floats for each channel.

mod packed;
mod walk;

pub(crate) use packed::ToPackedFloats;

use super::instructions::{
    BLOCK, crosses_blocks, load_halves, low_bytes, repeat, shuffle_lanes, spread_bytes,
    store_halves,
};
use super::lanes::{Affine, Decode, Encode, Side, decode, encode};
use super::route::{EMPTY, Layer, Route, Table, target_pattern};
use super::stream::Frame;
use super::window::Window;
use super::wiring::{Wiring, is_unorm_byte, tile, tile_indices};
use super::{Kernel, Level, Run, each, entry};
use crate::{ByteOrder, Channel, Encoding, PixelLayout};
use fearless_simd::{dispatch, prelude::*};
use pixel_layout_core::__private::memory_byte;
use walk::{ArrayTransform, walk};

#[derive(Clone, Copy)]
pub(crate) struct Arrays {
    pub(crate) kernel: Kernel<Self>,
    /// In the frame and the tables, a float counts as one byte.
    frame: Frame,
    table: Table,
    constants: [u8; BLOCK],
}

/// The bits of each float, if the pixel is nothing but three or four floats, little-endian as the machine is.
const fn float_bits(layout: &PixelLayout) -> Option<u32> {
    let (first, count) = (layout.fields()[0], layout.fields().len() as u32);
    let is_array = matches!(first.encoding(), Encoding::Float)
        && matches!(count, 3 | 4)
        && layout.word_bits() == first.bits()
        && layout.bits_per_pixel() == count * first.bits()
        && matches!(layout.byte_order(), ByteOrder::Little)
        && cfg!(target_endian = "little");
    if is_array { Some(first.bits()) } else { None }
}

impl Arrays {
    #[inline]
    pub(crate) const fn new(wiring: &Wiring<'_>) -> Option<Self> {
        let (bits, floats, bytes, reads_floats) =
            match (float_bits(wiring.source), float_bits(wiring.target)) {
                (Some(bits), None) => (bits, wiring.source, wiring.target, true),
                (None, Some(bits)) => (bits, wiring.target, wiring.source, false),
                _ => return None,
            };
        let opaque = match (floats.field(Channel::Alpha), bytes.field(Channel::Alpha)) {
            (Some(alpha), None) => Some(alpha.offset() / bits),
            _ => None,
        };
        let wires_all_floats =
            wiring.wires().len() + opaque.is_some() as usize == floats.fields().len();
        if !matches!(bytes.bits_per_pixel(), 24 | 32) || !wires_all_floats {
            return None;
        }
        let mut table = EMPTY;
        each!(i in 0..wiring.wires().len() => {
            let (Some(from), to) = (wiring.wires()[i].from, wiring.wires()[i].to) else { return None };
            let (float, byte) = if reads_floats { (from, to) } else { (to, from) };
            if !is_unorm_byte(byte) {
                return None;
            }
            let (float, byte) = ((float.offset() / bits) as usize, memory_byte(bytes, byte.offset() as usize / 8));
            if reads_floats { table[byte] = float as u8 } else { table[float] = byte as u8 }
        });
        let (channels, size) = (
            floats.fields().len() as u8,
            (bytes.bits_per_pixel() / 8) as u8,
        );
        let (source_size, target_size) = if reads_floats {
            (channels, size)
        } else {
            (size, channels)
        };
        let frame = Frame {
            pixels_per_block: 4,
            source_size,
            target_size,
            parts: 1,
        };
        Some(Self {
            kernel: match (reads_floats, bits, channels) {
                (true, 16, 3) => entry!(Arrays, from_floats::<2, 3>),
                (true, 16, _) => entry!(Arrays, from_floats::<2, 4>),
                (true, _, 3) => entry!(Arrays, from_floats::<4, 3>),
                (true, _, _) => entry!(Arrays, from_floats::<4, 4>),
                (false, 16, 3) => entry!(Arrays, to_floats::<2, 3>),
                (false, 16, _) => entry!(Arrays, to_floats::<2, 4>),
                (false, _, 3) => entry!(Arrays, to_floats::<4, 3>),
                (false, _, _) => entry!(Arrays, to_floats::<4, 4>),
            },
            frame,
            table: tile_indices(table, frame),
            constants: match opaque {
                _ if reads_floats => wiring.constants(),
                Some(place) => tile(0xFF << (8 * place), channels as usize),
                None => [0; BLOCK],
            },
        })
    }
}

const BYTE: Side = Side {
    encoding: Encoding::Unorm,
    shift: [0; 4],
    bits: [8; 4],
};

/// A step's bytes are groups of four, one for each block of each vector of floats. Packing those
/// vectors puts group `group` in this 32-bit lane.
const fn packed_lane<S: Simd>(group: usize) -> usize {
    let blocks = S::u8s::LEN / BLOCK;
    group % blocks * 4 + group / blocks
}

/// The byte indices that move lanes from their packed places to the blocks of their pixels, or back.
const fn lane_order<S: Simd>(channels: usize, packs: bool) -> [u8; 64] {
    let mut indices = [0; 64];
    each!(group in 0..channels * S::u8s::LEN / BLOCK => {
        let (packed, by_pixel) = (packed_lane::<S>(group), group / channels * 4 + group % channels);
        let (from, to) = if packs { (by_pixel, packed) } else { (packed, by_pixel) };
        each!(byte in 0..4 => { indices[4 * to + byte] = (4 * from + byte) as u8 });
    });
    indices
}

/// For `CHANNELS` floats of `WORD` bytes.
fn from_floats<const WORD: usize, const CHANNELS: usize>(
    level: Level,
    arrays: &Arrays,
    run: &mut Run<'_>,
) {
    dispatch!(level, simd => {
        let sizes = [WORD * CHANNELS, arrays.frame.target_size.into()];
        walk(simd, sizes, run, &FromFloats::<_, WORD, CHANNELS>::new(simd, arrays));
    });
}

struct FromFloats<S: Simd, const WORD: usize, const CHANNELS: usize> {
    frame: Frame,
    lanes: S::u8s,
    scatter: Layer<S>,
    constants: S::u8s,
}

impl<S: Simd, const WORD: usize, const CHANNELS: usize> FromFloats<S, WORD, CHANNELS> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new(simd: S, arrays: &Arrays) -> Self {
        let frame = arrays.frame;
        let lanes = S::u8s::from_slice(
            simd,
            &const { lane_order::<S>(CHANNELS, false) }[..S::u8s::LEN],
        );
        let scatter = Layer::scatter(simd, frame, &arrays.table);
        Self {
            frame,
            lanes,
            scatter: if crosses_blocks::<S>() {
                scatter.after(lanes)
            } else {
                scatter
            },
            constants: target_pattern(simd, frame, &arrays.constants),
        }
    }
}

impl<S: Simd, const WORD: usize, const CHANNELS: usize> ArrayTransform<S>
    for FromFloats<S, WORD, CHANNELS>
{
    #[cfg_attr(not(unoptimized), inline(always))]
    fn convert<const NEAR_END: bool>(&self, simd: S, source: &[u8], target: &mut [u8]) {
        let len = WORD * S::f32s::LEN;
        let (source, unit) = (
            &source[..CHANNELS * len],
            encode::Unorm::prepare(simd, &BYTE, &Affine::NONE),
        );
        let mut codes = [S::u32s::splat(simd, 0); 4];
        for (codes, bytes) in codes.iter_mut().zip(source.chunks_exact(len)) {
            let floats = if WORD == 2 {
                load_halves(simd, bytes)
            } else {
                Window::Whole.load(simd, bytes, BLOCK).bitcast()
            };
            *codes = encode::Unorm::encode(simd, &unit, floats);
        }
        let packed = low_bytes(simd, codes);
        let ordered = if crosses_blocks::<S>() {
            packed
        } else {
            shuffle_lanes(simd, packed, self.lanes)
        };
        let bytes = self.scatter.over(self.constants, ordered);
        if NEAR_END {
            Self::WINDOW.store_last(simd, bytes, target, self.frame.target_block());
        } else {
            Self::WINDOW.store(simd, bytes, target, self.frame.target_block());
        }
    }
}

/// For `CHANNELS` floats of `WORD` bytes.
fn to_floats<const WORD: usize, const CHANNELS: usize>(
    level: Level,
    arrays: &Arrays,
    run: &mut Run<'_>,
) {
    dispatch!(level, simd => {
        let sizes = [arrays.frame.source_size.into(), WORD * CHANNELS];
        walk(simd, sizes, run, &ToFloats::<_, WORD, CHANNELS>::new(simd, arrays));
    });
}

struct ToFloats<S: Simd, const WORD: usize, const CHANNELS: usize> {
    frame: Frame,
    gather: Route<S>,
    /// All ones, for an alpha that the source lacks.
    constants: S::u8s,
    lanes: S::u8s,
}

impl<S: Simd, const WORD: usize, const CHANNELS: usize> ToFloats<S, WORD, CHANNELS> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new(simd: S, arrays: &Arrays) -> Self {
        Self {
            frame: arrays.frame,
            gather: Route::gather(simd, arrays.frame, &arrays.table),
            constants: repeat(simd, &arrays.constants),
            lanes: S::u8s::from_slice(
                simd,
                &const { lane_order::<S>(CHANNELS, true) }[..S::u8s::LEN],
            ),
        }
    }
}

impl<S: Simd, const WORD: usize, const CHANNELS: usize> ArrayTransform<S>
    for ToFloats<S, WORD, CHANNELS>
{
    #[cfg_attr(not(unoptimized), inline(always))]
    fn convert<const NEAR_END: bool>(&self, simd: S, source: &[u8], target: &mut [u8]) {
        let bytes = if NEAR_END {
            Self::WINDOW.load_last(simd, source, self.frame.source_block())
        } else {
            Self::WINDOW.load(simd, source, self.frame.source_block())
        };
        let packed = shuffle_lanes(
            simd,
            self.gather.apply::<S::u8s>(bytes) | self.constants,
            self.lanes,
        );
        let (len, byte) = (
            WORD * S::f32s::LEN,
            decode::Unorm::prepare(simd, &BYTE, &Affine::NONE),
        );
        for (target, codes) in target[..CHANNELS * len]
            .chunks_exact_mut(len)
            .zip(spread_bytes(simd, packed))
        {
            if WORD == 2 {
                store_halves(simd, decode::Rough::decode(simd, &byte, codes), target);
            } else {
                Window::Whole.store(
                    simd,
                    decode::Unorm::decode(simd, &byte, codes).to_bytes(),
                    target,
                    BLOCK,
                );
            }
        }
    }
}
