//! What a user says about a resize.

use super::{Filter, Fit};
use crate::Transfer;

/// How a picture gets another size. A [`Filter`] converts into one with the defaults.
#[doc(alias("scale", "resample", "thumbnail"))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resize {
    pub(super) filter: Filter,
    pub(super) antialias: bool,
    pub(super) linear_light: bool,
    pub(super) alpha_weighting: bool,
    pub(super) fit: Fit,
    pub(super) border: [f32; 4],
}

impl Resize {
    /// Stretches the picture to the target's size, with antialiasing and weighting by alpha.
    #[must_use]
    pub const fn new(filter: Filter) -> Self {
        Self {
            filter,
            antialias: true,
            linear_light: false,
            alpha_weighting: true,
            fit: Fit::Stretch,
            border: [0.0; 4],
        }
    }

    /// Whether a filter widens as the picture shrinks, so that every source pixel counts. That is the default, as
    /// in Pillow. Without it, fine patterns alias as they do in OpenCV.
    #[must_use]
    pub const fn with_antialias(self, antialias: bool) -> Self {
        Self { antialias, ..self }
    }

    /// Filters between undoing the source's curve and applying it again, so that fine detail keeps its brightness.
    /// The curve is sRGB, unless the transfer's colour spaces name another. It is off by default.
    #[doc(alias = "gamma")]
    #[must_use]
    pub const fn with_linear_light(self, linear_light: bool) -> Self {
        Self {
            linear_light,
            ..self
        }
    }

    /// Whether colour is weighted by its alpha, so that the colour of transparent pixels makes no halo. Where the
    /// result is wholly transparent, its colour is then 0.
    ///
    /// It is on by default, unless the transfer unpremultiplies. Turn it off for a picture that is premultiplied or
    /// opaque, or whose alpha is no coverage; that is also faster.
    #[must_use]
    pub const fn with_alpha_weighting(self, alpha_weighting: bool) -> Self {
        Self {
            alpha_weighting,
            ..self
        }
    }

    /// Chooses what happens where the target has another shape than the picture.
    #[must_use]
    pub const fn with_fit(self, fit: Fit) -> Self {
        Self { fit, ..self }
    }

    /// Sets the red, green, blue and alpha around a [contained](Fit::Contain) picture, each from 0 to 1. The default
    /// is transparent black.
    ///
    /// The border passes the stages as a pixel of the source would. Depth, stencil and an index take red's number.
    #[doc(alias("padding", "fill"))]
    #[must_use]
    pub const fn with_border(self, rgba: [f32; 4]) -> Self {
        Self {
            border: rgba,
            ..self
        }
    }

    /// Takes the fit and the border of `other`.
    pub(crate) const fn with_fit_of(self, other: &Self) -> Self {
        self.with_fit(other.fit).with_border(other.border)
    }
}

impl From<Filter> for Resize {
    fn from(filter: Filter) -> Self {
        Self::new(filter)
    }
}

impl Transfer {
    /// Lets a target have another size than the source. A call that makes its own target keeps the size; use
    /// [`Conversion::resized`](crate::Conversion::resized) there.
    ///
    /// ```
    /// use pixel_layout::{Image, Transfer, resize::Filter};
    ///
    /// let source = Image::from_fn((4, 1), |x, _| [[0_u8; 3], [200; 3]][x as usize % 2]);
    /// let mut half = Image::<[u8; 3]>::new((2, 1));
    /// source.convert_into_with(&mut half, &Transfer::new().with_resize(Filter::Area))?;
    /// assert_eq!(half.as_bytes(), [100; 6]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    #[must_use]
    pub fn with_resize(mut self, resize: impl Into<Resize>) -> Self {
        self.resize = Some(resize.into());
        self
    }
}
