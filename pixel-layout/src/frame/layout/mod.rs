//! A frame layout as data.

mod names;
mod planar;
mod sensor_text;
mod text;
mod yuv_text;

pub use crate::scalar::sensor::Demosaic;
pub use crate::scalar::yuv::{Chroma, Matrix, Range};

use crate::scalar::packing::Packing;
use crate::scalar::sensor::Sensor;
use crate::scalar::yuv::route::Picture;
use crate::scalar::yuv::{self, Yuv};
use crate::scalar::{MOST_PLANES, Planes, few};
use crate::{ByteOrder, Channel, Encoding, Error, PixelLayout};
use pixel_layout_core::__private::{new_field, new_layout};
use pixel_layout_core::error;

/// One byte: the texel of a packed plane, and the filler in an array of planes.
const R8: PixelLayout = new_layout(8, 8, &[new_field(Channel::Red, Encoding::Unorm, 0, 8)]);

/// The planes of a frame, where each channel's samples lie in them, and what their codes mean.
///
/// YUV is BT.601 in limited range, with nearest chroma, until a `with_` method says otherwise. Any
/// [`PixelLayout`] is a frame layout of one plane, by `From`.
///
/// ```
/// use pixel_layout::frame::{FrameLayout, Matrix, Range};
///
/// let layout = FrameLayout::I420.with_matrix(Matrix::Bt709).with_range(Range::Full);
/// assert_eq!(layout, "yuv420p bt709 full".parse()?);
/// // Chroma's size rounds up: nine bytes of luma, four of U and four of V.
/// assert_eq!(layout.required_len((3, 3))?, 17);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FrameLayout(pub(crate) Picture);

macro_rules! constants {
    ($($(#[$doc:meta])* $name:ident = $text:literal;)*) => {$(
        $(#[$doc])*
        #[doc = concat!("\n\nAs text: `", $text, "`.")]
        pub const $name: Self = match yuv_text::read($text, false) {
            Ok(yuv) => Self(Picture::Yuv(yuv)),
            Err(_) => panic!("a constant's text is no layout"),
        };
    )*};
}

impl FrameLayout {
    constants! {
        /// A plane of luma and one of U and V, for blocks of 2 × 2: what hardware decoders give.
        NV12 = "y8 / u8, v8 4:2:0";
        /// NV12 with V first, as from Android's older camera API.
        NV21 = "y8 / v8, u8 4:2:0";
        /// NV12 with chroma for every row.
        NV16 = "y8 / u8, v8 4:2:2";
        /// Three planes, for blocks of 2 × 2: what software decoders give.
        #[doc(alias("yuv420p", "IYUV", "YU12"))]
        I420 = "y8 / u8 / v8 4:2:0";
        /// I420 with the plane of V before that of U.
        YV12 = "y8 / v8 / u8 4:2:0";
        /// I420 with chroma for every row.
        #[doc(alias = "yuv422p")]
        I422 = "y8 / u8 / v8 4:2:2";
        /// Three planes of full size.
        #[doc(alias = "yuv444p")]
        I444 = "y8 / u8 / v8 4:4:4";
        /// Two pixels in four bytes, luma first, as from webcams.
        #[doc(alias = "YUY2")]
        YUYV = "y8, u8, y8, v8 4:2:2";
        /// Two pixels in four bytes, chroma first, as from capture cards.
        UYVY = "u8, y8, v8, y8 4:2:2";
        /// NV12 with ten bits at the top of little-endian words.
        P010 = "y10 x6 / u10 x6, v10 x6 4:2:0";
        /// I420 with ten bits at the bottom of little-endian words.
        #[doc(alias = "yuv420p10le")]
        I010 = "x6 y10 / x6 u10 / x6 v10 4:2:0";
    }

    /// Planes of full size that each hold some of a colour's channels, in any encoding: a tensor, or
    /// colour with a mask.
    ///
    /// ```
    /// use pixel_layout::{PixelFormat, formats::Bgr8, frame::FrameLayout};
    ///
    /// let icon = FrameLayout::from_planes(&[Bgr8::LAYOUT, "a1".parse()?])?;
    /// assert_eq!(icon.required_len((16, 16))?, 16 * 48 + 16 * 2);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// There are not one to four planes, or their channels could not be those of one pixel, as when two
    /// planes have the same channel.
    pub const fn from_planes(planes: &[PixelLayout]) -> Result<Self, Error> {
        if let Err(error) = check_plane_count(planes.len()) {
            return Err(error);
        } else if planes.len() > 1
            && let Err(error) = check_channels(planes)
        {
            return Err(error);
        }
        Ok(Self(Picture::Pixels(Planes::new(planes))))
    }

    /// The number of planes.
    #[must_use]
    pub const fn plane_count(&self) -> usize {
        match &self.0 {
            Picture::Pixels(planes) => planes.layouts().len(),
            Picture::Yuv(yuv) => yuv.plane_count as usize,
            Picture::Sensor(_) => 1,
        }
    }

    /// The bits of the widest sample, by which to choose a target that loses nothing.
    #[must_use]
    pub fn depth(&self) -> u32 {
        let fields = self.pixel_planes().iter().flat_map(PixelLayout::fields);
        match &self.0 {
            Picture::Pixels(_) => fields.map(|field| field.bits()).fold(0, u32::max),
            Picture::Yuv(yuv) => yuv.bits(yuv::Y).max(yuv.bits(yuv::A)),
            Picture::Sensor(sensor) => sensor.field().bits(),
        }
    }

    /// Whether any plane has alpha.
    #[must_use]
    pub fn has_alpha(&self) -> bool {
        let has_alpha = |plane: &PixelLayout| plane.field(Channel::Alpha).is_some();
        self.yuv().is_some_and(|yuv| yuv.has(yuv::A)) || self.pixel_planes().iter().any(has_alpha)
    }

    /// The bytes of a frame whose rows touch, and whose planes follow each other. A packed row is whole cells,
    /// and a row of v210 is a multiple of 128 bytes.
    ///
    /// # Errors
    ///
    /// The frame is larger than a buffer can be, or is a mosaic with only one column or row.
    pub fn required_len(&self, size: (u32, u32)) -> Result<usize, Error> {
        self.check_size(size)?;
        let mut len = 0;
        for plane in 0..self.plane_count() {
            let (row, rows) = self.plane_size(plane, size, None);
            len += self.tight_pitch(row) * u128::from(rows);
            if len > isize::MAX as u128 {
                return Err(error!(
                    TooLarge,
                    "a frame of {width} × {height} pixels is too large: plane {plane} would end at byte {end}",
                    width = size.0,
                    height = size.1,
                    plane = plane,
                    end = len,
                ));
            }
        }
        Ok(len as usize)
    }

    /// Refuses a mosaic of one column or one row, which lacks a colour.
    pub(super) fn check_size(&self, (width, height): (u32, u32)) -> Result<(), Error> {
        if self.0.mosaic().is_some() && width.min(height) == 1 {
            return Err(error!(
                SizeMismatch,
                "a Bayer mosaic needs at least 2 × 2 pixels to have every colour, not {width} × {height}",
                width = width,
                height = height,
            ));
        }
        Ok(())
    }

    /// The bits of a plane's cell, and the columns and rows of the pixels that it serves.
    #[inline]
    pub(crate) fn cell(&self, plane: usize) -> (u32, [u32; 2]) {
        let (bits, words, [columns, rows]) = match &self.0 {
            Picture::Pixels(planes) => (planes.layouts()[plane].bits_per_pixel(), 1, [1; 2]),
            Picture::Sensor(sensor) => (sensor.word.bits_per_pixel(), 1, [1; 2]),
            Picture::Yuv(yuv) => {
                let group = yuv.groups[plane];
                let bits = 8 * group.size() as u32;
                (
                    bits,
                    group.words,
                    [group.pixels[0].into(), group.pixels[1].into()],
                )
            }
        };
        match self.packing().map(|it| it.cell_of_groups(words.into())) {
            Some((groups, bytes)) => (8 * bytes as u32, [columns * groups as u32, rows]),
            None => (bits, [columns, rows]),
        }
    }

    /// The bytes of a row of a plane, whose cells may be `step` bytes apart, and the number of its rows.
    #[inline]
    pub(crate) fn plane_size(
        &self,
        plane: usize,
        (width, height): (u32, u32),
        step: Option<usize>,
    ) -> (u128, u32) {
        if width == 0 || height == 0 {
            return (0, 0);
        }
        let (bits, [columns, rows]) = self.cell(plane);
        let step = step.filter(|_| self.yuv().is_some());
        let step = step.map_or(bits.into(), |step| 8 * step as u128);
        let row = u128::from((width - 1) / columns) * step + u128::from(bits);
        (row.div_ceil(8), height.div_ceil(rows))
    }

    /// The smallest pitch for rows of `row` bytes. A packing may align its rows.
    pub(crate) fn tight_pitch(&self, row: u128) -> u128 {
        match self.packing() {
            Some(packing) => row.next_multiple_of(packing.row_multiple().into()),
            None => row,
        }
    }

    /// The pitch of `plane` that is in proportion to the first plane's `pitch`, rounded up.
    pub(super) fn pitch_beside(&self, plane: usize, pitch: usize) -> u128 {
        let ((first_bits, first_pixels), (bits, pixels)) = (self.cell(0), self.cell(plane));
        (pitch as u128 * u128::from(bits * first_pixels[0]))
            .div_ceil((first_bits * pixels[0]).into())
    }

    #[cfg(feature = "resize")]
    pub(crate) fn class(&self) -> crate::Class {
        self.pixel_planes()
            .first()
            .map_or(crate::Class::Color, PixelLayout::class)
    }

    pub(crate) const fn yuv(&self) -> Option<&Yuv> {
        self.0.yuv()
    }

    pub(crate) const fn packing(&self) -> Option<Packing> {
        match &self.0 {
            Picture::Pixels(_) => None,
            Picture::Yuv(Yuv { packing, .. }) | Picture::Sensor(Sensor { packing, .. }) => *packing,
        }
    }

    /// The pixel layout of each plane. YUV, packed grey and mosaics have none.
    pub(crate) fn pixel_planes(&self) -> &[PixelLayout] {
        match &self.0 {
            Picture::Pixels(planes) => planes.layouts(),
            _ => &[],
        }
    }

    /// A plane's pixel as a texture has it, and how many of them make a cell. A packed plane is bytes.
    #[inline]
    pub(super) fn texel(&self, plane: usize) -> (PixelLayout, u32) {
        match &self.0 {
            _ if self.packing().is_some() => (R8, self.cell(plane).0 / 8),
            Picture::Pixels(planes) => (planes.layouts()[plane], 1),
            Picture::Yuv(yuv) => yuv.texel(plane),
            Picture::Sensor(sensor) => (sensor.word, 1),
        }
    }

    /// Sets the byte order of every plane. Packed samples have none.
    fn with_byte_order(mut self, order: ByteOrder) -> Self {
        match &mut self.0 {
            Picture::Pixels(planes) => planes.set_byte_order(order),
            Picture::Yuv(yuv) => yuv.set_byte_order(order),
            Picture::Sensor(sensor) if sensor.packing.is_some() => {}
            Picture::Sensor(sensor) => sensor.word = sensor.word.with_byte_order(order),
        }
        self
    }

    /// The filter that gives each pixel its missing colours, if the layout is a Bayer mosaic.
    #[must_use]
    pub const fn demosaic(&self) -> Option<Demosaic> {
        match self.0.mosaic() {
            Some(mosaic) => Some(mosaic.filter),
            None => None,
        }
    }

    /// Sets the filter that gives each pixel its missing colours. A layout that is no mosaic stays as it is.
    ///
    /// ```
    /// use pixel_layout::frame::{Demosaic, FrameLayout};
    ///
    /// let sharp = FrameLayout::from_name("bayer_rggb8")?.with_demosaic(Demosaic::Malvar);
    /// assert_eq!(sharp, "bayer_rggb8 malvar".parse()?);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    #[must_use]
    pub const fn with_demosaic(mut self, filter: Demosaic) -> Self {
        if let Picture::Sensor(sensor) = &mut self.0
            && let Some(mosaic) = &mut sensor.mosaic
        {
            mosaic.filter = filter;
        }
        self
    }
}

/// Writes the getter and the `with_` method of a property of YUV.
macro_rules! properties {
    ($($what:literal $name:ident, $with:ident: $type:ty;)*) => {
        impl FrameLayout {$(
            #[doc = concat!("The ", $what, ", if the layout is YUV.")]
            #[must_use]
            pub const fn $name(&self) -> Option<$type> {
                match &self.0 {
                    Picture::Yuv(yuv) => Some(yuv.$name),
                    _ => None,
                }
            }

            #[doc = concat!("Sets the ", $what, ". A layout that is not YUV stays as it is.")]
            #[must_use]
            pub const fn $with(mut self, $name: $type) -> Self {
                if let Picture::Yuv(yuv) = &mut self.0 {
                    yuv.$name = $name;
                }
                self
            }
        )*}
    };
}
properties! {
    "matrix" matrix, with_matrix: Matrix;
    "range" range, with_range: Range;
    "place of chroma" chroma, with_chroma: Chroma;
}

impl From<PixelLayout> for FrameLayout {
    fn from(layout: PixelLayout) -> Self {
        Self(Picture::Pixels(Planes::new(&[layout])))
    }
}

const fn check_plane_count(count: usize) -> Result<(), Error> {
    if matches!(count, 1..=MOST_PLANES) {
        return Ok(());
    }
    Err(error!(
        InvalidValue,
        "a frame has one to four planes, not {count}",
        count = count
    ))
}

/// Checks that the fields of all the planes could be those of one pixel.
const fn check_channels(planes: &[PixelLayout]) -> Result<(), Error> {
    let (mut fields, mut count) = ([(Channel::Red, Encoding::Unorm, 0, 0); 5], 0);
    let is_long = planes[0].fields()[0].bits() == 64;
    let word = if is_long { 64 } else { 32 };
    few!(plane in 0..planes.len() => {
        few!(i in 0..planes[plane].fields().len() => {
            let field = planes[plane].fields()[i];
            if matches!(field.encoding(), Encoding::SharedExponent) {
                return Err(error!(
                    InvalidValue, "plane {plane} shares an exponent, which only a frame of one plane can",
                    plane = plane,
                ));
            } else if matches!(field.channel(), Channel::Depth | Channel::Stencil | Channel::Index) {
                return Err(error!(InvalidValue, "plane {plane} holds no colour or alpha", plane = plane));
            } else if (field.bits() == 64) != is_long {
                return Err(error!(InvalidValue, "plane {plane} and the first must both have fields of 64 bits, or neither", plane = plane));
            }
            few!(earlier in 0..count => {
                if fields[earlier].0 as u8 == field.channel() as u8 || count == fields.len() {
                    return Err(error!(
                        InvalidValue, "plane {plane} has a channel that an earlier plane has, or has no room for",
                        plane = plane,
                    ));
                }
            });
            fields[count] = (field.channel(), field.encoding(), word * count as u32, field.bits());
            count += 1;
        });
    });
    match PixelLayout::from_fields(word * count as u32, word, fields.split_at(count).0) {
        Ok(_) => Ok(()),
        Err(error) => Err(error),
    }
}
