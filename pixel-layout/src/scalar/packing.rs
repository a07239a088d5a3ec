//! Cells: a few samples that share their bytes, as in v210 and MIPI's RAW10.
//!
//! A packed row is a row of samples like any other, whatever their channels, with fewer bits between them.

use super::bits;

#[derive(Clone, Copy)]
enum Order {
    /// The cell is a little-endian number with its first sample at the bottom, and padding at the top.
    Lsb,
    /// The cell is a big-endian number with its first sample at the top.
    Msb,
    /// A byte with the top of each sample, and then the low bits of all, as in `Lsb`.
    Mipi,
}

/// The name, bits per sample, samples per cell, bytes per cell, their order, and the row alignment in bytes.
type Kind = (&'static str, u8, u8, u8, Order, u8);

const KINDS: [Kind; 16] = [
    ("mipi", 10, 4, 5, Order::Mipi, 1),
    ("mipi", 12, 2, 3, Order::Mipi, 1),
    ("mipi", 14, 4, 7, Order::Mipi, 1),
    ("lsb-packed", 10, 4, 5, Order::Lsb, 1),
    ("lsb-packed", 12, 2, 3, Order::Lsb, 1),
    ("lsb-packed", 14, 4, 7, Order::Lsb, 1),
    ("msb-packed", 10, 4, 5, Order::Msb, 1),
    ("msb-packed", 12, 2, 3, Order::Msb, 1),
    ("msb-packed", 14, 4, 7, Order::Msb, 1),
    ("3-in-32", 10, 3, 4, Order::Lsb, 1),
    ("3-in-32-align-128", 10, 3, 4, Order::Lsb, 128),
    ("6-in-64", 10, 6, 8, Order::Lsb, 1),
    ("5-in-64", 12, 5, 8, Order::Lsb, 1),
    ("4-in-64", 14, 4, 8, Order::Lsb, 1),
    ("25-in-256", 10, 25, 32, Order::Lsb, 1),
    ("", 16, 1, 2, Order::Msb, 1),
];

/// One of the ways to pack a row's samples: an index into [`KINDS`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Packing(pub(crate) u8);

impl Packing {
    /// Words of 16 bits in big-endian order. No layout names it.
    pub(crate) const BIG_ENDIAN: Self = Self(KINDS.len() as u8 - 1);

    /// The first packing of this name. A name has one packing for each depth.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let mut all = (0..Self::BIG_ENDIAN.0).map(Self);
        all.find(|packing| packing.name().eq_ignore_ascii_case(name))
    }

    /// The packing of the same name for samples of `bits` bits.
    pub(crate) fn with_bits(self, bits: u32) -> Option<Self> {
        let mut all = (0..Self::BIG_ENDIAN.0).map(Self);
        all.find(|packing| packing.name() == self.name() && packing.bits() == bits)
    }

    const fn kind(self) -> &'static Kind {
        &KINDS[self.0 as usize]
    }

    pub(crate) const fn name(self) -> &'static str {
        self.kind().0
    }

    pub(crate) const fn bits(self) -> u32 {
        self.kind().1 as u32
    }

    /// The samples of a cell, and its bytes.
    pub(crate) const fn cell(self) -> (usize, usize) {
        (self.kind().2 as usize, self.kind().3 as usize)
    }

    /// The fewest groups of `samples` samples that fill whole cells, and the bytes of those cells.
    pub(crate) fn cell_of_groups(self, samples: usize) -> (usize, usize) {
        let (per_cell, bytes) = self.cell();
        let groups = (1..per_cell).find(|groups| (groups * samples).is_multiple_of(per_cell));
        let groups = groups.unwrap_or(per_cell);
        (groups, groups * samples / per_cell * bytes)
    }

    /// The bytes that a tight row is a multiple of.
    pub(crate) const fn row_multiple(self) -> u8 {
        self.kind().5
    }

    pub(crate) const fn is_lsb_first(self) -> bool {
        !matches!(self.kind().4, Order::Msb)
    }

    /// The number of a sample's bits that lie together. MIPI keeps the top eight bits of sample `i` apart, in byte
    /// `i` of the cell.
    pub(crate) const fn low_bits(self) -> u32 {
        self.bits() - 8 * matches!(self.kind().4, Order::Mipi) as u32
    }

    /// The bit of a cell at which the low bits of its sample `index` begin.
    pub(crate) const fn start(self, index: usize) -> u64 {
        let tops = (self.bits() - self.low_bits()) as usize * self.cell().0;
        (tops + index * self.low_bits() as usize) as u64
    }

    pub(crate) fn read(self, row: &[u8], sample: usize) -> u16 {
        let ((samples, bytes), low) = (self.cell(), self.low_bits());
        let (cell, index) = (&row[sample / samples * bytes..], sample % samples);
        let top = if low < self.bits() { cell[index] } else { 0 };
        let bottom = bits::read(cell, self.start(index), low, self.is_lsb_first());
        (u32::from(top) << low | bottom) as u16
    }

    /// Writes a sample, and zeros for the padding of its cell.
    pub(crate) fn write(self, row: &mut [u8], sample: usize, code: u16) {
        let ((samples, bytes), low) = (self.cell(), self.low_bits());
        let (cell, index) = (&mut row[sample / samples * bytes..], sample % samples);
        let start = self.start(index);
        bits::write(cell, start, low, self.is_lsb_first(), code.into());
        if low < self.bits() {
            cell[index] = (code >> low) as u8;
        }
        cell[bytes - 1] &= (0xFF_u32 >> (8 * bytes - samples * self.bits() as usize)) as u8;
    }
}
