//! glBitmap and the polygon stipple.

use crate::gl::objects::framebuffer::{Framebuffer, Part};
use crate::gl::rules::path::check_classes;
use crate::gl::state::transfer_modes::clamps;
use crate::gl::state::{Api, PixelState};
use crate::gl::tokens::{BITMAP, COLOR_INDEX};
use crate::number::floor;
use crate::pixel::gl_layout;
use crate::placement::overlap;
use crate::scalar::bits;
use crate::{Class, Error, Format, PixelFormat, PixelStore, RawImageMut, RawImageRef, Type};
use core::ops::Range;

const STIPPLE_SIZE: [i32; 2] = [32, 32];

/// Writes one pixel value into a buffer.
pub(in crate::gl) struct Brush<'a> {
    target: RawImageMut<'a>,
    /// Room for the widest pixel: five channels of 32 bits. That of a bit stream has the top bits.
    pixel: [u8; crate::scalar::LARGEST_PIXEL],
}

impl Brush<'_> {
    #[inline]
    pub(in crate::gl) fn size(&self) -> [u32; 2] {
        [self.target.extent().width(), self.target.extent().height()]
    }

    #[inline]
    pub(in crate::gl) fn fill(&mut self, columns: Range<u32>, y: u32) {
        if columns.is_empty() {
            return;
        }
        let (grid, width) = (self.target.grid, self.target.layout.bits_per_pixel());
        let row = &mut self.target.storage[grid.row([y, 0, 0])];
        if width.is_multiple_of(8) {
            let size = width as usize / 8;
            for pixel in row[columns.start as usize * size..columns.end as usize * size]
                .chunks_exact_mut(size)
            {
                pixel.copy_from_slice(&self.pixel[..size]);
            }
        } else {
            let pixel = bits::read(&self.pixel, 0, width, false);
            columns.for_each(|x| bits::write(row, grid.bit_of(x), width, grid.lsb_first, pixel));
        }
    }
}

impl PixelState {
    /// Writes the raster colour wherever a bit of `bitmap` is set, and gives the next raster
    /// position: `(x + xmove, y + ymove)`.
    ///
    /// The first bit lands on `(floor(x − xorig), floor(y − yorig))`. Zoom and the transfer modes
    /// play no part.
    ///
    /// # Errors
    ///
    /// `INVALID_OPERATION` if the colour buffer holds integer colour.
    #[doc(alias = "glBitmap")]
    pub fn bitmap(
        &self,
        frame: &mut Framebuffer<'_>,
        x: impl Into<f64>,
        y: impl Into<f64>,
        width: i32,
        height: i32,
        xorig: f32,
        yorig: f32,
        xmove: f32,
        ymove: f32,
        bitmap: &[u8],
    ) -> Result<(f64, f64), Error> {
        self.enter(Api::Compatibility)?;
        let bitmap =
            self.unpack_view(&self.request([width, height], COLOR_INDEX, BITMAP)?, bitmap)?;
        let (x, y) = (x.into(), y.into());
        let corner = [x - f64::from(xorig), y - f64::from(yorig)];
        if let Some(color) = frame.target(Part::Color)? {
            let mut brush = self.raster_brush(color)?;
            if !corner.iter().any(|coordinate| coordinate.is_nan()) {
                stamp(&mut brush, &bitmap, corner.map(floor));
            }
        }
        Ok((x + f64::from(xmove), y + f64::from(ymove)))
    }

    #[inline]
    pub(in crate::gl) fn raster_brush<'a>(
        &self,
        target: RawImageMut<'a>,
    ) -> Result<Brush<'a>, Error> {
        let (values, layout) = match target.layout.class() {
            Class::ColorIndex => (
                [self.raster_index; 4],
                const { gl_layout(Format::ColorIndex, Type::Float) },
            ),
            _ => (self.raster_color, <[f32; 4]>::LAYOUT),
        };
        check_classes(&layout, &target.layout)?;
        let mut stages = self.transfer.plain();
        stages.modes.clamp = clamps(self.transfer.clamp_fragment, &target.layout);
        let mut pixel = [0; crate::scalar::LARGEST_PIXEL];
        RawImageRef::from_bytes(bytemuck::bytes_of(&values), layout, 1, &PixelStore::TIGHT)?
            .convert_through(
                &mut RawImageMut::from_bytes(&mut pixel, target.layout, 1, &PixelStore::TIGHT)?,
                &stages,
            )?;
        Ok(Brush { target, pixel })
    }

    /// Unpacks the stipple, a bitmap of 32 × 32. It starts as all ones.
    ///
    /// # Errors
    ///
    /// Only those that all calls share.
    #[doc(alias = "glPolygonStipple")]
    #[inline]
    pub fn polygon_stipple(&mut self, mask: &[u8]) -> Result<(), Error> {
        self.enter(Api::Compatibility)?;
        let request = self.request(STIPPLE_SIZE, COLOR_INDEX, BITMAP)?;
        let source = self.unpack_view(&request, mask)?;
        source.convert_into(&mut RawImageMut::from_bytes(
            &mut self.stipple,
            request.layout,
            request.extent,
            &PixelStore::TIGHT,
        )?)
    }

    /// Packs the stipple into `mask`.
    ///
    /// # Errors
    ///
    /// Only those that all calls share.
    #[doc(alias = "glGetPolygonStipple")]
    #[inline]
    pub fn get_polygon_stipple(&self, mask: &mut [u8]) -> Result<(), Error> {
        self.enter(Api::Compatibility)?;
        let request = self.request(STIPPLE_SIZE, COLOR_INDEX, BITMAP)?;
        let source = RawImageRef::from_bytes(
            &self.stipple,
            request.layout,
            request.extent,
            &PixelStore::TIGHT,
        )?;
        source.convert_into(&mut self.pack_view(&request, mask)?)
    }

    /// Whether the stipple lets a fragment through at these window coordinates.
    #[must_use]
    #[inline]
    pub fn stipple_at(&self, x: i32, y: i32) -> bool {
        let (x, y) = (x.rem_euclid(32) as usize, y.rem_euclid(32) as usize);
        self.stipple[4 * y + x / 8] & 0x80 >> (x % 8) != 0
    }
}

#[inline]
fn stamp(brush: &mut Brush<'_>, bitmap: &RawImageRef<'_>, corner: [i64; 2]) {
    let grid = &bitmap.grid;
    let [columns, rows] = [0, 1].map(|i| overlap(corner[i], grid.extent.size[i], brush.size()[i]));
    let source = |i: usize, target: u32| (i64::from(target) - corner[i]) as u32;
    for y in rows {
        for x in columns.clone() {
            let row = &bitmap.storage[grid.row([source(1, y), 0, 0])];
            if bits::read(row, grid.bit_of(source(0, x)), 1, grid.lsb_first) != 0 {
                brush.fill(x..x + 1, y);
            }
        }
    }
}
