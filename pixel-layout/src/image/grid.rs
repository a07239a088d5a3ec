//! Where a view's rows lie in its bytes.

use crate::scalar::Side;
use crate::{Error, Extent, Geometry, Orientation, PixelLayout, Position};
use core::ops::Range;
use pixel_layout_core::error;

/// The addresses of a view. Every pixel was checked to lie in the buffer when it was made, so
/// nothing here can overflow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub(crate) extent: Extent,
    /// The lowest address of any pixel.
    pub(crate) start: usize,
    /// Rows, images, volumes.
    pub(crate) strides: [usize; 3],
    /// The first column and lowest row within the view that this one was cut from. It anchors
    /// the dither pattern.
    pub(crate) origin: [u32; 2],
    pub(crate) bits_per_pixel: u16,
    /// The bits that precede each row's first pixel in its byte.
    pub(crate) first_bit: u8,
    pub(crate) lsb_first: bool,
    /// Whether row 0 of each image is the last in memory.
    pub(crate) flipped: bool,
}

impl Grid {
    /// The grid of an image of any size. Its owner must check that the geometry's length fits the buffer.
    #[inline(always)]
    pub(crate) fn new(
        layout: PixelLayout,
        extent: Extent,
        geometry: &Geometry,
        lsb_first: bool,
    ) -> Self {
        let Extent {
            size: [width, height, depth, volumes],
            dimensions,
        } = extent;
        Self {
            // Its numbers were just stored one by one, and a copy of the whole would wait for them.
            extent: Extent {
                size: [width, height, depth, volumes],
                dimensions,
            },
            start: geometry.start,
            strides: geometry.strides,
            origin: [0; 2],
            bits_per_pixel: layout.bits_per_pixel() as u16,
            first_bit: geometry.first_bit,
            lsb_first,
            flipped: false,
        }
    }

    /// The bits from the start of a row's first byte to pixel `x`.
    #[inline]
    pub(crate) fn bit_of(&self, x: u32) -> u64 {
        u64::from(x) * u64::from(self.bits_per_pixel) + u64::from(self.first_bit)
    }

    /// The bytes that one row touches; 0 if the view is empty.
    #[inline]
    pub(crate) fn row_len(&self) -> usize {
        let bits = self.bit_of(self.extent.width());
        if self.extent.is_empty() {
            0
        } else {
            bits.div_ceil(8) as usize
        }
    }

    /// The place of row `y` among its image's rows in memory.
    #[inline]
    pub(crate) fn memory_row(&self, y: u32) -> u32 {
        if self.flipped {
            self.extent.height() - 1 - y
        } else {
            y
        }
    }

    #[inline]
    fn offset(&self, memory_row: u32, z: u32, t: u32) -> usize {
        let [row, image, volume] = self.strides;
        self.start + memory_row as usize * row + z as usize * image + t as usize * volume
    }

    /// The bytes of a row of a view that is not empty.
    #[inline]
    pub(crate) fn row(&self, [y, z, t]: [u32; 3]) -> Range<usize> {
        let start = self.offset(self.memory_row(y), z, t);
        start..start + self.row_len()
    }

    /// Where the rows of a run lie that begins at pixel `x` of this row.
    #[inline]
    pub(crate) fn side(&self, x: u32, row: [u32; 3]) -> Side {
        let skipped_bits = self.bit_of(x);
        let stride = self.strides[0].cast_signed();
        Side {
            start: self.offset(self.memory_row(row[0]), row[1], row[2])
                + (skipped_bits / 8) as usize,
            stride: if self.flipped {
                stride.wrapping_neg()
            } else {
                stride
            },

            first_bit: (skipped_bits % 8) as u8,
            lsb_first: self.lsb_first,
        }
    }

    /// The place of a pixel in the dither pattern.
    #[inline]
    pub(crate) fn pattern_position(&self, x: u32, y: u32) -> [u32; 2] {
        [
            self.origin[0].wrapping_add(x),
            self.origin[1].wrapping_add(self.memory_row(y)),
        ]
    }

    /// From the first byte of any pixel to the last.
    #[inline]
    pub(crate) fn span(&self) -> Range<usize> {
        if self.extent.is_empty() {
            return 0..0;
        }
        let [_, height, depth, volumes] = self.extent.size;
        self.start..self.offset(height - 1, depth - 1, volumes - 1) + self.row_len()
    }

    /// Whether rows, images or volumes reach into each other.
    #[inline]
    pub(crate) fn overlaps(&self) -> bool {
        if self.extent.is_empty() {
            return false;
        }
        let mut covered = self.row_len();
        for (&count, stride) in self.extent.size[1..].iter().zip(self.strides) {
            if count > 1 && stride < covered {
                return true;
            }
            covered += (count as usize - 1) * stride;
        }
        false
    }

    /// Whether the pixels follow each other in order, without a gap.
    #[inline]
    pub(crate) fn is_contiguous(&self) -> bool {
        self.is_gapless() && !(self.flipped && self.extent.height() > 1)
    }

    /// Whether no bit lies between two rows in memory, or shares a byte with one.
    #[inline(always)]
    fn is_gapless(&self) -> bool {
        let [width, height, depth, volumes] = self.extent.size;
        let bits = self.bit_of(width);
        let mut len = (bits / 8) as usize;
        for (count, stride) in [height, depth, volumes].into_iter().zip(self.strides) {
            if count > 1 && stride != len {
                return self.extent.is_empty();
            }
            len = len.wrapping_mul(count as usize);
        }
        self.first_bit == 0 && bits.is_multiple_of(8)
    }

    #[inline]
    pub(crate) fn flip(mut self) -> Self {
        self.flipped = !self.flipped;
        self
    }

    #[inline]
    pub(crate) fn in_memory_order(mut self) -> Self {
        self.flipped = false;
        self
    }

    /// Where pixels of `bits` bits lie that replace these in place. If no bit lies between the rows,
    /// they move together.
    #[inline]
    pub(crate) fn shrunk(&self, bits: u32) -> Self {
        let mut grid = Self {
            bits_per_pixel: bits as u16,
            ..*self
        };
        if bits < self.bits_per_pixel.into() && self.is_gapless() {
            let mut stride = grid.row_len();
            for axis in 0..3 {
                grid.strides[axis] = stride;
                stride *= self.extent.size[axis + 1] as usize;
            }
        }
        grid
    }

    /// The box of `extent` pixels from `origin`, with as many dimensions as this grid.
    pub(crate) fn cut(&self, Position(origin): Position, extent: Extent) -> Result<Self, Error> {
        for (axis, (&from, &size)) in origin.iter().zip(&extent.size).enumerate() {
            let end = u64::from(from) + u64::from(size);
            if end > self.extent.size[axis].into() {
                return Err(error!(
                    InvalidValue, "{axis} {from}..{end} do not lie in an image of {extent} pixels",
                    axis = axis => (|axis| ["columns", "rows", "images", "volumes"][axis as usize]),
                    from = from, end = end, extent = self.extent.pack() => Extent::unpack,
                ));
            }
        }
        let extent = Extent {
            dimensions: extent.dimensions.max(self.extent.dimensions),
            ..extent
        };
        if extent.is_empty() {
            return Ok(Self {
                extent,
                start: 0,
                ..*self
            });
        }
        let [x, y, z, t] = origin;
        let lowest_row = self
            .memory_row(y)
            .min(self.memory_row(y + extent.height() - 1));
        let skipped_bits = self.bit_of(x);
        Ok(Self {
            extent,
            start: self.offset(lowest_row, z, t) + (skipped_bits / 8) as usize,
            first_bit: (skipped_bits % 8) as u8,
            origin: [
                self.origin[0].wrapping_add(x),
                self.origin[1].wrapping_add(lowest_row),
            ],
            ..*self
        })
    }

    /// The part before `place` along `axis`, and the rest.
    #[inline]
    pub(crate) fn divide(&self, axis: usize, place: u32) -> Result<[Self; 2], Error> {
        let (mut origin, mut extent) = (Position::default(), self.extent);
        extent.size[axis] = place;
        let head = self.cut(origin, extent)?;
        (origin.0[axis], extent.size[axis]) = (place, self.extent.size[axis] - place);
        Ok([head, self.cut(origin, extent)?])
    }

    /// [`divide`](Self::divide) with the bytes of each part, for a grid that does not overlap and
    /// has a size of 1 along the later axes.
    #[inline]
    pub(crate) fn split<'a>(
        &self,
        bytes: &'a mut [u8],
        axis: usize,
        place: u32,
    ) -> Result<[(&'a mut [u8], Self); 2], Error> {
        let [head, tail] = self.divide(axis, place)?;
        let backwards = self.flipped && axis == 1;
        let (low, mut high) = if backwards {
            (tail, head)
        } else {
            (head, tail)
        };
        let (low_bytes, high_bytes) = bytes.split_at_mut(low.span().end);
        high.start = high.start.saturating_sub(low_bytes.len());
        let (low, high) = ((low_bytes, low), (high_bytes, high));
        Ok(if backwards { [high, low] } else { [low, high] })
    }

    /// Checks that `target` has this grid's size, as `orientation` leaves it.
    #[inline]
    pub(crate) fn check_turned_size(
        &self,
        orientation: Orientation,
        target: &Self,
    ) -> Result<(), Error> {
        if !orientation.transposes() {
            return self.check_same_size(target);
        }
        let turned = orientation.extent_after(self.extent);
        if turned.size == target.extent.size {
            return Ok(());
        }
        Err(error!(
            SizeMismatch, "with {orientation:?}, a source of {from} pixels needs a target of {turned}, not {to}",
            orientation = orientation => Orientation::unpack, from = self.extent.pack() => Extent::unpack,
            turned = turned.pack() => Extent::unpack, to = target.extent.pack() => Extent::unpack,
        ))
    }

    #[inline]
    pub(crate) fn check_same_size(&self, target: &Self) -> Result<(), Error> {
        if self.extent.size == target.extent.size {
            return Ok(());
        }
        Err(error!(
            SizeMismatch, "the source has {from} pixels, but the target has {to}",
            from = self.extent.pack() => Extent::unpack, to = target.extent.pack() => Extent::unpack,
        ))
    }
}
