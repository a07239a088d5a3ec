//! The planes that a leg reads and writes, and where its units lie in them.

use crate::kernel::{Buffer, Leg, Slot};
use crate::scalar::Side;

/// An input or an output of a leg.
#[derive(Default)]
pub(super) struct Port<'a, B> {
    pub(super) bytes: B,
    pub(super) rows: PortRows,
    /// Where the ends of its rows are converted.
    pub(super) copy: &'a mut [u8],
    /// The bytes of a later block that are prefetched before each pass, and the address of the next of them.
    pub(super) share: usize,
    pub(super) ahead: usize,
}

impl<B> Port<'_, B> {
    #[inline(always)]
    pub(super) fn new(bytes: B, rows: PortRows) -> Self {
        Self {
            bytes,
            rows,
            copy: &mut [],
            share: 0,
            ahead: 0,
        }
    }
}

/// Where the cells of a port lie in its bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct PortRows {
    /// The rows from the leg's first unit on, even if that unit begins before the leg's first pixel.
    pub(super) side: Side,
    /// How many pixel rows the first row of cells begins above the leg's first pixel.
    pub(super) above: u8,
    pub(super) cell: [u8; 2],
    /// Whether a pass reaches past its pixels here, and whether the old bytes of an output are read.
    pub(super) overruns: bool,
    pub(super) is_updated: bool,
    /// Whether it is a picture's plane, and not a tile that lies in the cache.
    pub(super) is_in_picture: bool,
    pub(super) cell_bits: u16,
    pub(super) unit_bits: u16,
}

impl PortRows {
    /// For a side that begins with the cell of the leg's first unit, whose pixels begin in row `y`.
    #[inline(always)]
    pub(super) fn new(side: Side, slot: Slot, buffer: Buffer, leg: &Leg, y: i64) -> Self {
        Self {
            side,
            above: y as u8 & ((1 << buffer.cell[1]) - 1),
            cell: buffer.cell,
            overruns: leg.overruns >> slot.0 & 1 != 0,
            is_updated: leg.updates >> slot.0 & 1 != 0,
            is_in_picture: !slot.is_in_arena(),
            cell_bits: buffer.bits,
            unit_bits: buffer.bits << leg.unit.cell[0].saturating_sub(buffer.cell[0]),
        }
    }

    /// The bytes of `units` units, if they end as far into a byte as they begin.
    #[inline(always)]
    pub(super) fn len(&self, units: usize) -> usize {
        (units as u64 * u64::from(self.unit_bits) / 8) as usize
    }

    /// The first byte of a unit in the row that is `y` pixels below the leg's first.
    #[inline(always)]
    pub(super) fn address(&self, unit: usize, y: usize) -> usize {
        self.side
            .row((usize::from(self.above) + y) >> self.cell[1])
            .wrapping_add(self.len(unit))
    }
}
