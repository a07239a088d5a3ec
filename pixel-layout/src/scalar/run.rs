//! The pixels that one call converts.

/// Where the rows of the source, or of the target, lie in its bytes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Side {
    /// The first byte of the first row.
    pub(crate) start: usize,
    pub(crate) stride: isize,
    /// From one plane to the next, if each word of a pixel has a plane of its own; else 0.
    pub(crate) pitch: usize,
    /// The bits of a bit stream that precede each row in its first byte.
    pub(crate) first_bit: u8,
    pub(crate) lsb_first: bool,
}

impl Side {
    /// The first byte of row `y`.
    #[inline(always)]
    pub(crate) fn row(&self, y: usize) -> usize {
        self.start
            .wrapping_add_signed(self.stride.wrapping_mul(y as isize))
    }

    /// The bytes that a row of `pixels` pixels touches.
    pub(crate) fn row_len(&self, pixels: u32, bits_per_pixel: u32) -> u64 {
        (u64::from(self.first_bit) + u64::from(pixels) * u64::from(bits_per_pixel)).div_ceil(8)
    }

    /// The rows that begin at pixel `x` of row `y`.
    pub(crate) fn at(self, [x, y]: [u32; 2], bits_per_pixel: u32) -> Self {
        let skipped_bits = u64::from(self.first_bit) + u64::from(x) * u64::from(bits_per_pixel);
        Self {
            start: self.row(y as usize) + (skipped_bits / 8) as usize,
            first_bit: (skipped_bits % 8) as u8,
            ..self
        }
    }

    /// The first `count` rows, from the last to the first.
    pub(crate) fn backwards(self, count: usize) -> Self {
        Self {
            start: self.row(count - 1),
            stride: self.stride.wrapping_neg(),
            ..self
        }
    }
}

/// How many rows there are, and where each lies in the dither pattern.
#[derive(Clone, Copy)]
pub(crate) struct Rows {
    pub(crate) count: u32,
    /// That of the first row's first pixel.
    pub(crate) position: [u32; 2],
    /// From one row's place to the next one's.
    pub(crate) direction: i32,
}

/// Rows of pixels. Bytes beside the source's may be read; none beside the target's are written.
pub(crate) struct Run<'a> {
    /// `None` if the source lies in `target`, where each row is no earlier than its result.
    pub(crate) source: Option<&'a [u8]>,
    pub(crate) target: &'a mut [u8],
    pub(crate) sides: [Side; 2],
    /// In each row.
    pub(crate) pixels: usize,
    pub(crate) rows: Rows,
}

impl<'a> Run<'a> {
    /// One row, which begins where both slices do.
    #[inline]
    pub(crate) fn new(source: &'a [u8], target: &'a mut [u8], pixels: usize) -> Self {
        Self {
            source: Some(source),
            target,
            sides: [Side::default(); 2],
            pixels,
            rows: Rows {
                count: 1,
                position: [0; 2],
                direction: 1,
            },
        }
    }

    #[inline]
    pub(crate) fn at(mut self, position: [u32; 2]) -> Self {
        self.rows.position = position;
        self
    }

    /// The first byte of row `y` on each side.
    #[inline]
    pub(crate) fn starts(&self, y: u32) -> [usize; 2] {
        [self.sides[0].row(y as usize), self.sides[1].row(y as usize)]
    }

    /// The place of a pixel in the dither pattern.
    #[inline]
    pub(crate) fn position(&self, x: usize, y: u32) -> [u32; 2] {
        let Rows {
            position: [left, first],
            direction,
            ..
        } = self.rows;
        [
            left.wrapping_add(x as u32),
            first.wrapping_add_signed(direction.wrapping_mul(y.cast_signed())),
        ]
    }
}
