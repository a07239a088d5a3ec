//! The kernel for conversions in which only whole bytes move.

use super::instructions::{BLOCK, ZERO, crosses_blocks};
use super::route::{EMPTY, Route, Table, target_pattern};
use super::stream::{Frame, Transform, stream};
use super::wiring::{Wiring, bytes_of, in_memory, is_whole_bytes, tile, tile_indices};
use super::{Kernel, Level, Run, each};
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
        Some(Self {
            kernel,
            frame,
            table,
            wired: tile(wired, wiring.target_size),
            constants: wiring.constants(),
        })
    }
}

fn kernel(level: Level, shuffle: &Shuffle, run: &mut Run<'_>) {
    dispatch!(level, simd => move_bytes(simd, shuffle, run));
}

#[cfg_attr(not(unoptimized), inline(always))]
fn move_bytes<S: Simd>(simd: S, shuffle: &Shuffle, run: &mut Run<'_>) {
    let frame = shuffle.frame;
    let wired = target_pattern(simd, frame, &shuffle.wired);
    let vectors = Vectors {
        route: Route::through(simd, frame, &shuffle.table),
        wired,
        moves_whole_bytes: (wired.simd_eq(0) | wired.simd_eq(0xFF)).all_true(),
        constants: target_pattern(simd, frame, &shuffle.constants),
    };
    stream::<S, 6>(simd, frame, run, &vectors);
}

struct Vectors<S: Simd> {
    route: Route<S>,
    wired: S::u8s,
    /// Then the mask is needed only where a route cannot give zeros.
    moves_whole_bytes: bool,
    constants: S::u8s,
}

impl<S: Simd> Transform<S> for Vectors<S> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const N: usize>(&self, _: S, vectors: &mut [S::u8s; N]) {
        if const { !crosses_blocks::<S>() } && self.moves_whole_bytes {
            for bytes in vectors {
                *bytes = self.route.apply::<S::u8s>(*bytes) | self.constants;
            }
        } else {
            for bytes in vectors {
                *bytes = self.route.apply::<S::u8s>(*bytes) & self.wired | self.constants;
            }
        }
    }
}
