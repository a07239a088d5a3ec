//! Scale and bias in the terms of machine learning.

use super::Transfer;

impl Transfer {
    /// Makes red, green and blue `(value − mean) / deviation`, as a neural network takes them.
    ///
    /// Values count from 0 to 1, whatever the source's depth. This sets the [scale](Self::with_scale) and the
    /// [bias](Self::with_bias) of those three channels, and leaves alpha's.
    ///
    /// A deviation of 0 is no error: it gives NaN or infinity in that channel of a float target.
    ///
    /// ```
    /// use pixel_layout::{Image, Transfer};
    ///
    /// let signed = Transfer::new().with_normalize([0.5; 3], [0.5; 3]);
    /// let tensor: Image<[f32; 3]> = Image::filled((1, 1), [0_u8, 255, 0]).convert_with(&signed)?;
    /// assert_eq!(tensor[(0, 0)], [-1.0, 1.0, -1.0]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    #[doc(alias("normalise", "standardize", "std"))]
    #[must_use]
    pub const fn with_normalize(mut self, mean: [f32; 3], deviation: [f32; 3]) -> Self {
        let mut channel = 0;
        while channel < 3 {
            self.modes.scale[channel] = 1.0 / deviation[channel];
            self.modes.bias[channel] = -mean[channel] / deviation[channel];
            channel += 1;
        }
        self
    }
}
