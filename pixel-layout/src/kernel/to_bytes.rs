//! The kernel from normalised fields of up to 16 bits to bytes.
//!
//! Each target byte has a 16-bit lane, which takes the two bytes that hold its field. One
//! multiplication scales the masked field to 8 bits and a fraction, wherever it lies, and a second
//! rounds. With AVX-512, fields of up to 6 bits are looked up in a table instead.

use super::instructions::{
    BLOCK, ZERO, bits_at, crosses_blocks, mul_high, mul_round, narrow_blocks, repeat,
};
use super::route::{IDENTITY, Layer, Route, Table, target_pattern};
use super::stream::{Frame, Transform, stream};
use super::wiring::{
    Wiring, for_each_lane, is_unorm_byte, is_whole_bytes, per_block, tile, tile_indices,
};
use super::{Kernel, Level, Run, each, entry};
use crate::scalar::low_bits;
use crate::{Encoding, Field};
use core::hint::black_box;
use fearless_simd::{dispatch, prelude::*, u8x16};
use pixel_layout_core::__private::memory_byte;

/// Each array has an entry for each target byte of a block.
#[derive(Clone, Copy)]
pub(crate) struct ToBytes {
    pub(crate) kernel: Kernel<Self>,
    frame: Frame,
    /// The source bytes that make a lane.
    low: Table,
    high: Table,
    /// The field's width; 0 for a constant.
    bits: [u8; BLOCK],
    /// The lane's bits above the field: 0 to 7.
    headroom: [u8; BLOCK],
    constants: [u8; BLOCK],
    by_table: Option<ByTable>,
}

/// For one word with no field wider than [`LOOKED_UP`], and four target bytes. Each has four bytes.
#[derive(Clone, Copy)]
struct ByTable {
    /// Where the word's bytes lie, from the lowest.
    word: u32,
    /// Where each target byte's field lies in the word.
    offsets: u32,
}

/// The bits of a field that count where it is not negative, if the kernel can take it.
const fn magnitude_bits(from: Field, sixteen: bool) -> Option<u32> {
    let (shift, bits) = (from.offset() % 8, from.bits());
    match from.encoding() {
        // This one has neither a fraction to round nor room for the nudge.
        Encoding::Unorm if shift == 0 && bits == 9 => None,
        Encoding::Unorm if (bits == 16) == sixteen && shift + bits <= 16 => Some(bits),
        Encoding::Snorm if is_whole_bytes(from) && bits <= 16 => Some(bits - 1),
        _ => None,
    }
}

impl ToBytes {
    #[inline]
    pub(crate) const fn new(wiring: &Wiring<'_>) -> Option<Self> {
        let signed = matches!(wiring.source.fields()[0].encoding(), Encoding::Snorm);
        let sixteen = wiring.source.fields()[0].bits() == 16 && !signed;
        if cfg!(target_endian = "big") || (sixteen && wiring.target_size > 4) {
            return None;
        }
        let (mut low, mut high, mut bits, mut headroom) = (0, 0, 0, 0);
        let mut suits_table = wiring.source_size <= 4 && wiring.target_size == 4;
        // The table has no other constants than these two.
        each!(byte in 0..4 => { suits_table &= matches!(wiring.constants()[byte], 0 | 255) });
        let mut table = ByTable {
            word: 0,
            offsets: 0,
        };
        each!(i in 0..wiring.wires().len() => {
            let (Some(from), to) = (wiring.wires()[i].from, wiring.wires()[i].to) else { return None };
            let (Some(width), true) = (magnitude_bits(from, sixteen), is_unorm_byte(to)) else { return None };
            // The product has `7 − headroom` bits of fraction, so a field must reach the high byte.
            let (byte, top) = (from.offset() as usize / 8, from.offset() % 8 + width);
            let lane = 8 * memory_byte(wiring.target, to.offset() as usize / 8);
            low |= (memory_byte(wiring.source, byte) as u128) << lane;
            high |= (memory_byte(wiring.source, byte + (top > 8) as usize) as u128) << lane;
            bits |= (width as u128) << lane;
            headroom |= ((top.wrapping_neg() % 8) as u128) << lane;
            suits_table &= from.bits() <= LOOKED_UP;
            table.offsets |= from.offset().wrapping_shl(lane as u32);
        });
        each!(byte in 0..if suits_table { wiring.source_size } else { 0 } => {
            table.word |= (memory_byte(wiring.source, byte) as u32) << (8 * byte);
        });
        // Sixteen-bit fields get the lanes of one vector, as more would not fit the source's block.
        let frame = wiring.frame(if sixteen {
            per_block(2 * wiring.target_size)
        } else {
            BLOCK
        });
        Some(Self {
            kernel: match (sixteen, signed) {
                (true, _) => sixteen_bit_kernel,
                (_, true) => entry!(ToBytes, kernel::<true>),
                _ => entry!(ToBytes, kernel::<false>),
            },
            frame,
            low: tile_indices(low.to_le_bytes(), frame),
            high: tile_indices(high.to_le_bytes(), frame),
            bits: tile(bits, wiring.target_size),
            headroom: tile(headroom, wiring.target_size),
            constants: wiring.constants(),
            by_table: if suits_table { Some(table) } else { None },
        })
    }

    /// The route to the first or last eight lanes of each block.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn gather<S: Simd>(&self, simd: S, half: usize) -> Route<S> {
        let indices = pair(
            u8x16::from_slice(simd, &self.low),
            u8x16::from_slice(simd, &self.high),
            half,
        );
        Route::gather(simd, self.frame, &indices.to_array())
    }
}

/// Makes 16-bit lanes of the first or last eight bytes of two blocks.
#[cfg_attr(not(unoptimized), inline(always))]
fn pair<S: Simd>(low: u8x16<S>, high: u8x16<S>, half: usize) -> u8x16<S> {
    if half == 0 {
        low.zip_low(high)
    } else {
        low.zip_high(high)
    }
}

/// Sixteen 16-bit values, as their low and their high bytes.
type Words = [[u8; BLOCK]; 2];

macro_rules! words {
    ($i:ident => $value:expr) => {{
        let mut words = [[0; BLOCK]; 2];
        each!($i in 0..BLOCK as u32 => { [words[0][$i as usize], words[1][$i as usize]] = (($value) as u16).to_le_bytes() });
        words
    }};
}

/// By width: `round(255 / (2^bits − 1) × 2^(7 + bits))`. Tests show it exact for every value and place.
const SCALES: Words = words!(bits => if bits == 0 { 1 << 15 } else { ((255 << (7 + bits)) + low_bits(bits) / 2) / low_bits(bits) });
/// So many bits at the top of a lane, and all the others.
const TOP_BITS: Words = words!(count => !(0xFFFF_u32 >> count));
const BITS_BELOW: Words = words!(count => 0xFFFF_u32 >> count);
/// By headroom: the factor that drops the fraction. With none, 2^15 − 1 has the effect of 2^15.
const ROUNDERS: Words = words!(headroom => if headroom < 7 { 256_u32 << headroom } else { 0x7FFF });
/// By headroom: half a step, where there is no fraction to round.
const NUDGE_BITS: Words = words!(headroom => headroom == 7);

#[cfg_attr(not(unoptimized), inline(always))]
fn look_up<S: Simd>(simd: S, [low, high]: &Words, indices: u8x16<S>, half: usize) -> S::u16s {
    let (low, high) = (u8x16::from_slice(simd, low), u8x16::from_slice(simd, high));
    S::u8s::block_splat(pair(
        low.swizzle_dyn_precise(indices),
        high.swizzle_dyn_precise(indices),
        half,
    ))
    .bitcast()
}

struct Half<S: Simd> {
    gather: Route<S>,
    mask: S::u16s,
    /// Bits to set: a constant, or a nudge.
    set: S::u16s,
    round: S::u16s,
}

impl<S: Simd> Half<S> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new(simd: S, all: &ToBytes, half: usize) -> Self {
        let (bits, headroom) = (
            u8x16::from_slice(simd, &all.bits),
            u8x16::from_slice(simd, &all.headroom),
        );
        let constants = u8x16::from_slice(simd, &all.constants);
        // A constant is put where a field of 8 bits without headroom lies.
        let set: S::u16s =
            S::u8s::block_splat(pair(u8x16::splat(simd, 0), constants, half)).bitcast();
        Self {
            gather: all.gather(simd, half),
            mask: !(look_up(simd, &TOP_BITS, headroom, half)
                | look_up(simd, &BITS_BELOW, bits + headroom, half)),
            set: set | look_up(simd, &NUDGE_BITS, headroom, half),
            round: look_up(simd, &ROUNDERS, headroom, half),
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const SETS_BITS: bool, const SIGNED: bool>(
        &self,
        simd: S,
        scale: S::u16s,
        bytes: S::u8s,
    ) -> S::u16s {
        let lanes: S::i16s = self.gather.apply(bytes);
        let fields = (if SIGNED { lanes.max(0) } else { lanes }).cast_unsigned() & self.mask;
        let fields = if SETS_BITS { fields | self.set } else { fields };
        mul_round(simd, mul_high(simd, fields, scale), self.round)
    }
}

/// Puts the blocks' bytes together, where the stream stores a vector whole.
struct Gaps<S: Simd>(bool, Route<S>);

impl<S: Simd> Gaps<S> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new(simd: S, frame: Frame) -> Self {
        Self(
            frame.target_block() < BLOCK,
            Route::scatter(simd, frame, &IDENTITY),
        )
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn close(&self, vectors: &mut [S::u8s]) {
        if const { crosses_blocks::<S>() } && self.0 {
            for blocks in vectors {
                *blocks = self.1.apply(*blocks);
            }
        }
    }
}

/// Without `SETS_BITS`, no lane may need a nudge, and constants are added at the end.
struct Multiplying<'a, S: Simd, const SETS_BITS: bool, const SIGNED: bool> {
    halves: [Half<S>; 2],
    /// Read anew for each batch: LLVM finds the instruction for `mul_high` only if neither factor
    /// is a constant of the loop.
    scales: &'a [S::u16s; 2],
    gaps: Gaps<S>,
    constants: S::u8s,
}

impl<S: Simd, const SETS_BITS: bool, const SIGNED: bool> Transform<S>
    for Multiplying<'_, S, SETS_BITS, SIGNED>
{
    const COMMON_BLOCKS: &'static [[usize; 2]] = if SIGNED { &[] } else { &[[16, 16], [8, 16]] };

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const N: usize>(&self, simd: S, vectors: &mut [S::u8s; N]) {
        let ([low, high], &[low_scale, high_scale]) = (&self.halves, self.scales);
        for bytes in &mut *vectors {
            let blocks = narrow_blocks(
                simd,
                low.apply::<SETS_BITS, SIGNED>(simd, low_scale, *bytes),
                high.apply::<SETS_BITS, SIGNED>(simd, high_scale, *bytes),
            );
            *bytes = if SETS_BITS {
                blocks
            } else {
                blocks | self.constants
            };
        }
        self.gaps.close(vectors);
    }
}

/// The widest field in [`BYTES`].
const LOOKED_UP: u32 = 6;

/// At `2^bits + code`, the nearest byte to a field's code. At 0 and 1, the two constants.
static BYTES: [u8; 2 << LOOKED_UP] = {
    let mut bytes = [0; 2 << LOOKED_UP];
    bytes[1] = 255;
    each!(index in 2..2_u32 << LOOKED_UP => {
        let ones = low_bits(index.ilog2());
        bytes[index as usize] = (((index & ones) * 255 + ones / 2) / ones) as u8;
    });
    bytes
};

struct LookingUp<S: Simd> {
    /// Gives each 32-bit lane its pixel's word.
    words: Route<S>,
    offsets: S::u8s,
    mask: S::u8s,
    set: S::u8s,
    table: [S::u8s; 2],
}

impl<S: Simd> LookingUp<S> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new(simd: S, all: &ToBytes, table: &ByTable) -> Self {
        let bits = u8x16::from_slice(simd, &all.bits);
        let powers = u8x16::from_slice(simd, &[0, 2, 4, 8, 16, 32, 64, 0, 0, 0, 0, 0, 0, 0, 0, 0])
            .swizzle_dyn(bits);
        let (low, high) = BYTES.split_at(S::u8s::LEN);
        let offsets = S::u32s::splat(simd, table.offsets).to_bytes();
        Self {
            words: Route::gather(
                simd,
                all.frame,
                &for_each_lane(table.word, all.frame.source_size),
            ),
            offsets: offsets + repeat::<S, S::u8s>(simd, &[0, 0x2020_2020_u32, 0, 0x2020_2020]),
            mask: S::u8s::block_splat(powers.saturating_sub(1)),
            set: S::u8s::block_splat(powers | (u8x16::from_slice(simd, &all.constants) & 1)),
            table: [
                S::u8s::from_slice(simd, low),
                S::u8s::from_slice(simd, high),
            ],
        }
    }
}

impl<S: Simd> Transform<S> for LookingUp<S> {
    const COMMON_BLOCKS: &'static [[usize; 2]] = &[[8, 16], [4, 16]];

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const N: usize>(&self, simd: S, vectors: &mut [S::u8s; N]) {
        for bytes in vectors {
            let indices =
                bits_at(simd, self.words.apply(*bytes), self.offsets) & self.mask | self.set;
            *bytes = self.table[0].concat_swizzle_dyn(self.table[1], indices);
        }
    }
}

fn kernel<const SIGNED: bool>(level: Level, to_bytes: &ToBytes, run: &mut Run<'_>) {
    dispatch!(level, simd => rescale::<_, SIGNED>(simd, to_bytes, run));
}

#[cfg_attr(not(unoptimized), inline(always))]
fn rescale<S: Simd, const SIGNED: bool>(simd: S, all: &ToBytes, run: &mut Run<'_>) {
    if const { crosses_blocks::<S>() && !SIGNED }
        && let Some(table) = &all.by_table
    {
        return stream(simd, all.frame, run, &LookingUp::new(simd, all, table));
    }
    let bits = u8x16::from_slice(simd, &all.bits);
    let scales = [
        look_up(simd, &SCALES, bits, 0),
        look_up(simd, &SCALES, bits, 1),
    ];
    let halves = [Half::new(simd, all, 0), Half::new(simd, all, 1)];
    let (scales, gaps, constants) = (
        black_box(&scales),
        Gaps::new(simd, all.frame),
        repeat(simd, &all.constants),
    );
    // A single bit needs no rounding. With AVX-512, setting bits comes free with the mask.
    let needs_nudge = u8x16::from_slice(simd, &all.headroom).simd_eq(7) & bits.simd_gt(1);
    if const { crosses_blocks::<S>() || SIGNED } || needs_nudge.any_true() {
        stream(
            simd,
            all.frame,
            run,
            &Multiplying::<S, true, SIGNED> {
                halves,
                scales,
                gaps,
                constants,
            },
        );
    } else {
        stream(
            simd,
            all.frame,
            run,
            &Multiplying::<S, false, SIGNED> {
                halves,
                scales,
                gaps,
                constants,
            },
        );
    }
}

/// For fields of 16 bits, which leave no room for a fraction.
struct Dividing<S: Simd> {
    gather: Route<S>,
    pack: Layer<S>,
    constants: S::u8s,
}

impl<S: Simd> Transform<S> for Dividing<S> {
    const COMMON_BLOCKS: &'static [[usize; 2]] = &[[16, 8]];

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const N: usize>(&self, simd: S, vectors: &mut [S::u8s; N]) {
        for bytes in vectors {
            // The high byte of this is `round(code / 257)`.
            let raised = self.gather.apply::<S::u16s>(*bytes).saturating_add(128);
            *bytes = self.pack.over(
                self.constants,
                mul_high(simd, raised, S::u16s::splat(simd, 0xFF01)),
            );
        }
    }
}

fn sixteen_bit_kernel(level: Level, to_bytes: &ToBytes, run: &mut Run<'_>) {
    dispatch!(level, simd => divide(simd, to_bytes, run));
}

#[cfg_attr(not(unoptimized), inline(always))]
fn divide<S: Simd>(simd: S, all: &ToBytes, run: &mut Run<'_>) {
    let lanes = u8x16::from_slice(simd, &IDENTITY);
    let high_bytes = u8x16::from_slice(simd, &all.bits)
        .simd_eq(0)
        .select(u8x16::splat(simd, ZERO), (lanes + lanes + 1) & 15);
    let dividing = Dividing {
        gather: all.gather(simd, 0),
        pack: Layer::scatter(simd, all.frame, &high_bytes.to_array()),
        constants: target_pattern(simd, all.frame, &all.constants),
    };
    stream(simd, all.frame, run, &dividing);
}
