//! The pixels that one call converts.

/// Where the rows of a plane lie in its bytes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Side {
    /// The offset of the first row. It wraps below zero if the slice holds only later rows.
    pub(crate) start: usize,
    /// The bytes from one row to the next.
    pub(crate) stride: isize,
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
    #[inline]
    pub(crate) fn row_len(&self, pixels: usize, bits_per_pixel: u32) -> usize {
        (u64::from(self.first_bit) + pixels as u64 * u64::from(bits_per_pixel)).div_ceil(8) as usize
    }

    /// The rows that begin at pixel `x` of row `y`.
    #[inline]
    pub(crate) fn at(self, [x, y]: [i64; 2], bits_per_pixel: u32) -> Self {
        let skipped_bits = i64::from(self.first_bit) + x * i64::from(bits_per_pixel);
        let row = self.row(y as usize);
        Self {
            start: row.wrapping_add((skipped_bits >> 3) as usize),
            first_bit: (skipped_bits & 7) as u8,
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

/// Bytes, and where rows lie in them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Plane<B> {
    pub(crate) bytes: B,
    pub(crate) side: Side,
}

/// Where rows lie in the dither pattern.
#[derive(Clone, Copy)]
pub(crate) struct Pattern {
    /// The place of the first row's first pixel.
    pub(crate) position: [u32; 2],
    /// What each row adds to the pattern's row: 1, or −1 in a flipped image.
    pub(crate) direction: i32,
}

impl Pattern {
    pub(crate) const ORIGIN: Self = Self {
        position: [0; 2],
        direction: 1,
    };

    /// The pattern of the rows that begin at pixel `x` of row `y`.
    #[inline]
    pub(crate) fn at(self, [x, y]: [usize; 2]) -> Self {
        let [left, top] = self.position;
        let top = top.wrapping_add_signed(self.direction.wrapping_mul(y as i32));
        Self {
            position: [left.wrapping_add(x as u32), top],
            ..self
        }
    }
}

/// Rows of an image and of its result. A loop may read bytes around the source's rows, but writes none
/// outside the target's rows.
pub(crate) struct Run<'a> {
    /// `None` if the source lies in `target`, where each row is no earlier than its result.
    pub(crate) source: Option<&'a [u8]>,
    pub(crate) target: &'a mut [u8],
    pub(crate) sides: [Side; 2],
    /// The pixels in each row of the target, and the rows.
    pub(crate) pixels: usize,
    pub(crate) rows: usize,
    pub(crate) pattern: Pattern,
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
            rows: 1,
            pattern: Pattern::ORIGIN,
        }
    }

    /// Sets the place of the first pixel in the dither pattern.
    #[inline]
    pub(crate) fn at(mut self, position: [u32; 2]) -> Self {
        self.pattern.position = position;
        self
    }

    /// Calls `work` with this run as a patch of one plane on each side.
    #[inline]
    pub(crate) fn as_patch(&mut self, work: impl FnOnce(&mut Patch<'_, '_>)) {
        work(&mut Patch {
            sources: &[Plane {
                bytes: self.source.unwrap_or_default(),
                side: self.sides[0],
            }],
            targets: &mut [Plane {
                bytes: &mut *self.target,
                side: self.sides[1],
            }],
            is_in_place: self.source.is_none(),
            size: [self.pixels, self.rows],
            pattern: self.pattern,
        });
    }

    /// The first byte of row `y` on each side.
    #[inline]
    pub(crate) fn starts(&self, y: usize) -> [usize; 2] {
        [self.sides[0].row(y), self.sides[1].row(y)]
    }
}

/// A [`Run`] with any number of planes on each side.
pub(crate) struct Patch<'a, 'b> {
    pub(crate) sources: &'a [Plane<&'a [u8]>],
    pub(crate) targets: &'a mut [Plane<&'b mut [u8]>],
    /// Whether the source's bytes are those of the target, which is then one plane.
    pub(crate) is_in_place: bool,
    pub(crate) size: [usize; 2],
    pub(crate) pattern: Pattern,
}

/// The column and the row of the first pixel of each batch of up to `most`, in a rectangle of this size.
#[inline]
pub(crate) fn batches(
    [width, height]: [usize; 2],
    most: usize,
) -> impl Iterator<Item = (usize, usize)> {
    let mut next = (0, 0);
    core::iter::from_fn(move || {
        let (x, y) = next;
        next = if width - x > most {
            (x + most, y)
        } else {
            (0, y + 1)
        };
        (y < height && width > 0).then_some((x, y))
    })
}
