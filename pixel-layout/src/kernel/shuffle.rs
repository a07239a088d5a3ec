//! The kernel for conversions in which only whole bytes move.

use super::instructions::{BLOCK, ZERO, crosses_blocks};
use super::route::{EMPTY, Route, Table, target_pattern};
use super::stream::{Frame, Transform, stream};
use super::wiring::{Wiring, bytes_of, in_memory, is_whole_bytes, tile, tile_indices};
use super::{Kernel, Level, Run, each, entry};
use crate::scalar::low_bits;
use crate::{Encoding, Field};
use fearless_simd::{dispatch, prelude::*};
use pixel_layout_core::__private::memory_byte;

/// Swizzles, swapped bytes, added and dropped channels, and widening that repeats or pads bytes.
#[derive(Clone, Copy)]
pub(crate) struct Shuffle {
    pub(crate) kernel: Kernel<Self>,
    frame: Frame,
    table: Table,
    /// The bits that come from the source; a moved byte may carry others.
    wired: [u8; BLOCK],
    constants: [u8; BLOCK],
}

/// How a target field's bytes are made of a source field's.
enum Move {
    Same,
    /// `c × (2^16 − 1) / (2^8 − 1)` is `c` written twice, and so on.
    Repeated,
    ZeroExtended,
}

const fn classify(from: Field, to: Field) -> Option<Move> {
    use Encoding::*;
    let whole_bytes = is_whole_bytes(from) && is_whole_bytes(to);
    match from.encoding() {
        _ if from.encoding() as u8 != to.encoding() as u8 => None,
        // These have two codes for some values, and a conversion gives the usual one.
        Snorm | SharedExponent => None,
        // An index is masked by its type, and floored.
        Sint | Float if crate::scalar::is_index(to) => None,
        _ if from.bits() == to.bits() && from.offset() % 8 == to.offset() % 8 => Some(Move::Same),
        Unorm if whole_bytes && to.bits().is_multiple_of(from.bits()) => Some(Move::Repeated),
        Uint if whole_bytes && to.bits() > from.bits() => Some(Move::ZeroExtended),
        _ => None,
    }
}

impl Shuffle {
    #[inline]
    pub(crate) const fn new(wiring: &Wiring<'_>) -> Option<Self> {
        let mut table = EMPTY;
        let mut wired = 0;
        each!(i in 0..wiring.wires().len() => {
            let wire = wiring.wires()[i];
            let Some(from) = wire.from else { return None };
            let Some(how) = classify(from, wire.to) else { return None };
            let source_bytes = bytes_of(from);
            let mut next = source_bytes.start;
            each!(byte in bytes_of(wire.to) => {
                if next == source_bytes.end {
                    if matches!(how, Move::ZeroExtended) {
                        break;
                    }
                    next = source_bytes.start;
                }
                let index = memory_byte(wiring.source, next) as u8;
                let entry = &mut table[memory_byte(wiring.target, byte)];
                if *entry != ZERO && *entry != index {
                    return None;
                }
                *entry = index;
                next += 1;
            });
            let moved_bits = if matches!(how, Move::ZeroExtended) { from.bits() } else { wire.to.bits() };
            wired |= in_memory(wiring.target, wire.to, low_bits(moved_bits));
        });
        let frame = wiring.frame(BLOCK);
        let table = tile_indices(table, frame);
        let all = u128::MAX >> (128 - 8 * wiring.target_size);
        let lowest_bits = wired & (u128::MAX / 0xFF);
        Some(Self {
            kernel: if wired == all {
                entry!(Shuffle, kernel::<false, false>)
            } else if wired == lowest_bits * 0xFF {
                entry!(Shuffle, kernel::<true, false>)
            } else {
                entry!(Shuffle, kernel::<true, true>)
            },
            frame,
            table,
            wired: tile(wired, wiring.target_size),
            constants: wiring.constants(),
        })
    }
}

/// `FILLS` if some target bits do not come from the source, and `MASKS` if they share a byte with
/// some that do.
fn kernel<const FILLS: bool, const MASKS: bool>(
    level: Level,
    shuffle: &Shuffle,
    run: &mut Run<'_>,
) {
    dispatch!(level, simd => move_bytes::<_, FILLS, MASKS>(simd, shuffle, run));
}

#[cfg_attr(not(unoptimized), inline(always))]
fn move_bytes<S: Simd, const FILLS: bool, const MASKS: bool>(
    simd: S,
    shuffle: &Shuffle,
    run: &mut Run<'_>,
) {
    let frame = shuffle.frame;
    let vectors = Vectors::<S, FILLS, MASKS> {
        route: Route::through(simd, frame, &shuffle.table),
        wired: target_pattern(simd, frame, &shuffle.wired),
        constants: target_pattern(simd, frame, &shuffle.constants),
    };
    stream(simd, frame, run, &vectors);
}

struct Vectors<S: Simd, const FILLS: bool, const MASKS: bool> {
    route: Route<S>,
    wired: S::u8s,
    constants: S::u8s,
}

impl<S: Simd, const FILLS: bool, const MASKS: bool> Transform<S> for Vectors<S, FILLS, MASKS> {
    const COMMON_BLOCKS: &'static [[usize; 2]] = match (FILLS, MASKS) {
        (false, _) => &[[16, 16], [16, 12], [8, 16], [8, 12], [16, 4]],
        (_, false) => &[[16, 16], [12, 16], [4, 16]],
        _ => &[],
    };

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const N: usize>(&self, _: S, vectors: &mut [S::u8s; N]) {
        for bytes in vectors {
            *bytes = self.route.apply(*bytes);
            // A route that crosses blocks gives no zeros.
            if MASKS || (FILLS && crosses_blocks::<S>()) {
                *bytes &= self.wired;
            }
            if FILLS {
                *bytes |= self.constants;
            }
        }
    }
}
