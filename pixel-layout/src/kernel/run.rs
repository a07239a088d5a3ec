//! The pixels that a kernel is given.

/// Pixels that follow each other in memory, or several rows of such.
///
/// Either slice may go on past them. A kernel may then read that far, and in a single row write
/// garbage that far, which spares it the slow last step.
pub(crate) struct Run<'a> {
    pub(crate) source: &'a [u8],
    pub(crate) target: &'a mut [u8],
    /// In each row.
    pub(crate) pixels: usize,
    /// The first pixel's place in the dither pattern.
    pub(crate) position: [u32; 2],
    rows: Option<&'a Rows>,
}

/// Where rows lie in the source and in the target. One call for all sets a kernel up only once.
pub(crate) struct Rows {
    pub(crate) count: u32,
    pub(crate) starts: [usize; 2],
    pub(crate) strides: [isize; 2],
    /// The bytes of a row of the target.
    pub(crate) target_len: usize,
    /// From one row's place in the dither pattern to the next one's.
    pub(crate) direction: i32,
}

impl<'a> Run<'a> {
    #[inline]
    pub(crate) fn new(source: &'a [u8], target: &'a mut [u8], pixels: usize) -> Self {
        Self {
            source,
            target,
            pixels,
            position: [0; 2],
            rows: None,
        }
    }

    #[inline]
    pub(crate) fn at(self, position: [u32; 2]) -> Self {
        Self { position, ..self }
    }

    #[inline]
    pub(crate) fn in_rows(self, rows: &'a Rows) -> Self {
        Self {
            rows: Some(rows),
            ..self
        }
    }

    #[inline]
    pub(super) fn is_single(&self) -> bool {
        self.rows.is_none()
    }

    #[inline]
    pub(crate) fn row_count(&self) -> u32 {
        self.rows.map_or(1, |rows| rows.count)
    }

    /// A row, as a run that begins where its slices do.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) fn row(&mut self, y: u32) -> Run<'_> {
        let Some(rows) = self.rows else {
            return Run::new(self.source, self.target, self.pixels).at(self.position);
        };
        let start = |side: usize| {
            rows.starts[side].wrapping_add_signed(rows.strides[side].wrapping_mul(y as isize))
        };
        let [x, first] = self.position;
        let target = &mut self.target[start(1)..][..rows.target_len];
        Run::new(&self.source[start(0)..], target, self.pixels).at([
            x,
            first.wrapping_add_signed(rows.direction.wrapping_mul(y.cast_signed())),
        ])
    }

    /// For loops that have nothing to set up.
    #[inline]
    pub(crate) fn each_row(&mut self, mut convert: impl FnMut(Run<'_>)) {
        (0..self.row_count()).for_each(|y| convert(self.row(y)));
    }
}
