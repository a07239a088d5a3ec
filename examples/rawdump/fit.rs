//! Whether a dump's length fits its description, and which description would.

use pixel_layout::{Alignment, Error, Extent, PixelLayout, PixelStore};
use std::ops::RangeInclusive;

/// All that decides a dump's length.
#[derive(Clone, Copy)]
pub struct Shape {
    pub layout: PixelLayout,
    pub extent: Extent,
    pub store: PixelStore,
}

impl Shape {
    /// The length without the last row's padding, and with it.
    pub fn lengths(self) -> Result<RangeInclusive<usize>, Error> {
        let geometry = self.store.geometry(self.layout, self.extent)?;
        let (least, stride) = (geometry.required_len(), geometry.row_stride());
        Ok(least..=least.checked_next_multiple_of(stride).unwrap_or(least))
    }

    /// A dump ends with its last pixel, or with that row's padding.
    pub fn fits(self, len: usize) -> bool {
        self.lengths()
            .is_ok_and(|lengths| len == *lengths.start() || len == *lengths.end())
    }

    /// Refuses rows that overlap, which mostly come of a pitch that was given in pixels.
    pub fn check_rows(self) -> Result<(), Box<dyn std::error::Error>> {
        let stride = self.store.geometry(self.layout, self.extent)?.row_stride();
        let (width, bits) = (self.extent.width(), self.layout.bits_per_pixel());
        let row = (u64::from(width) * u64::from(bits)).div_ceil(8);
        if (stride as u64) < row {
            return Err(format!(
                "rows {stride} bytes apart would overlap, as {width} pixels of {bits} bits take {row}; \
                 a pitch (--row-stride) is in bytes, and --row-length in pixels"
            )
            .into());
        }
        Ok(())
    }

    /// Refuses images or volumes that overlap, as writing one would spoil the one before.
    pub fn check_images(self) -> Result<(), String> {
        let (store, extent) = (self.store, self.extent);
        for (flag, given, least, count) in [
            (
                "image-height",
                store.image_height(),
                extent.height(),
                extent.depth().max(extent.volumes()),
            ),
            (
                "image-depth",
                store.image_depth(),
                extent.depth(),
                extent.volumes(),
            ),
        ] {
            if count > 1 && (1..least).contains(&given) {
                return Err(format!(
                    "with --{flag} {given} the images would overlap; it must be at least {least}"
                ));
            }
        }
        Ok(())
    }

    /// The changes with which `len` bytes would fit.
    pub fn remedies(self, len: usize) -> Vec<String> {
        let mut remedies = Vec::new();
        for alignment in [
            Alignment::One,
            Alignment::Two,
            Alignment::Four,
            Alignment::Eight,
        ] {
            if self
                .with_store(self.store.with_alignment(alignment))
                .fits(len)
            {
                remedies.push(format!("--alignment {}", alignment.bytes()));
            }
        }
        let by_alignment = !remedies.is_empty();

        let (width, height) = (self.extent.width(), self.extent.height());
        let tallest = largest_within(len, |height| self.with_size(width, height));
        let widest = largest_within(len, |width| self.with_size(width, height));
        let mut sizes = vec![(width, tallest), (widest, height), (height, width)];
        sizes.dedup();
        for shape in sizes.into_iter().map(|(w, h)| self.with_size(w, h)) {
            if !shape.extent.is_empty() && shape.fits(len) {
                remedies.push(shape.size_flag());
            }
        }

        let rows = [height, self.extent.depth(), self.extent.volumes()];
        let stride = rows.iter().fold(len, |len, &count| len / count as usize);
        let row_bits = u64::from(width) * u64::from(self.layout.bits_per_pixel());
        let padded = self.with_store(self.store.with_row_stride(stride));
        if !by_alignment && stride as u64 * 8 > row_bits && padded.fits(len) {
            remedies.push(format!("--row-stride {stride}"));
        }
        let (pixel_len, bits) = (
            stride / width as usize,
            self.layout.bits_per_pixel() as usize,
        );
        let tight_len = rows.iter().fold(pixel_len * width as usize, |len, &count| {
            len * count as usize
        });
        if tight_len == len && (1..=16).contains(&pixel_len) && pixel_len * 8 != bits {
            remedies.push(format!(
                "a format and type of {} bits a pixel, in rows that touch",
                pixel_len * 8
            ));
        }
        if remedies.is_empty() {
            remedies.extend(self.nearest_size(len).map(Self::size_flag));
        }
        remedies
    }

    /// Of all sizes up to 16384 pixels wide that fit, the one whose proportions differ least.
    fn nearest_size(self, len: usize) -> Option<Self> {
        let aspect =
            |shape: &Self| f64::from(shape.extent.width()) / f64::from(shape.extent.height());
        let difference = |shape: &Self| (aspect(shape) / aspect(&self)).ln().abs();
        (1..=16384)
            .map(|w| self.with_size(w, largest_within(len, |h| self.with_size(w, h))))
            .filter(|shape| !shape.extent.is_empty() && shape.fits(len))
            .min_by(|a, b| difference(a).total_cmp(&difference(b)))
    }

    fn size_flag(self) -> String {
        format!("--size {}", self.extent.to_string().replace(" × ", "x"))
    }

    fn with_store(self, store: PixelStore) -> Self {
        Self { store, ..self }
    }

    fn with_size(self, width: u32, height: u32) -> Self {
        let (depth, volumes) = (self.extent.depth(), self.extent.volumes());
        let extent = match self.extent.dimensions() {
            2 => (width, height).into(),
            3 => (width, height, depth).into(),
            _ => (width, height, depth, volumes).into(),
        };
        Self { extent, ..self }
    }
}

/// The largest `n` for which `shape(n)` needs at most `len` bytes.
fn largest_within(len: usize, shape: impl Fn(u32) -> Shape) -> u32 {
    largest(|n| shape(n).lengths().is_ok_and(|needs| *needs.start() <= len))
}

/// The largest `n` that fits, or 0, found bit by bit. All below it must fit too.
pub fn largest(fits: impl Fn(u32) -> bool) -> u32 {
    (0..u32::BITS).rev().fold(
        0,
        |n, bit| if fits(n | 1 << bit) { n | 1 << bit } else { n },
    )
}
