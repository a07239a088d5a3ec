//! The setters for colour spaces.

use super::Transfer;
use crate::color::{ColorSpace, ColorStage};

impl Transfer {
    /// Takes colour from one space to another: it undoes the source's curve, changes the primaries,
    /// [maps tones](Self::with_tone_map) if asked, and applies the target's curve.
    ///
    /// The stage works on straight colour, after unpremultiplying and before scale and bias. Alpha stays as it is.
    /// From a space to itself it does nothing, unless a tone map has light to compress.
    ///
    /// NaN counts as 0. A linear source keeps negative values, and is held to ±2^64, infinities included. Any
    /// other source is clamped to [0, 1]. Light that the target cannot show is clipped channel by channel, but a
    /// linear target of floats keeps it.
    ///
    /// The conversion fails if a space's numbers are invalid, or if the transfer also has an sRGB stage.
    #[doc(alias("hdr", "gamut", "colour"))]
    #[must_use]
    pub const fn with_color_spaces(mut self, source: ColorSpace, target: ColorSpace) -> Self {
        self.color = ColorStage::new(Some([source, target]), self.color.peak);
        self
    }

    /// Compresses highlights by the curve of ITU-R BT.2390, so that `peak`, the source's brightest light in
    /// cd/m², becomes the target's white; or for PQ and HLG, their own peak.
    ///
    /// Negative channels become 0. The curve then works on the largest of red, green and blue, and scales all three
    /// alike. Dark colours stay as they are, and nothing comes out brighter than the target's peak. The curve is
    /// defined up to 10,000 cd/m², and a higher `peak` counts as that.
    ///
    /// The conversion fails if `peak` is not finite and above 0, or if the transfer has no
    /// [colour spaces](Self::with_color_spaces).
    ///
    /// ```
    /// use pixel_layout::color::ColorSpace;
    /// use pixel_layout::{Image, Transfer, formats::Rgb10A2};
    ///
    /// let highlight = Image::filled((1, 1), Rgb10A2::new(700, 700, 700, 3));
    /// let clipped = Transfer::new().with_color_spaces(ColorSpace::HDR10, ColorSpace::SRGB);
    /// assert_eq!(highlight.convert_with::<[u8; 3]>(&clipped)?[(0, 0)], [255; 3]);
    /// let mapped = clipped.with_tone_map(1000.0);
    /// assert_eq!(highlight.convert_with::<[u8; 3]>(&mapped)?[(0, 0)], [253; 3]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    #[doc(alias("tonemap", "EETF"))]
    #[must_use]
    pub const fn with_tone_map(mut self, peak: f32) -> Self {
        self.color = ColorStage::new(self.color.spaces, Some(peak));
        self
    }
}
