//! The colour settings of a transfer, and the constants that are worked out from them once.

use super::space::{float, is_positive};
use super::{ColorSpace, Curve};
use crate::Error;
use crate::scalar::each;
use crate::transfer::Modes;
use pixel_layout_core::__private::Party;
use pixel_layout_core::error;

/// The way from one colour space to another. A conversion must [`check`](Self::check) it first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ColorStage {
    /// The source's and the target's.
    pub(crate) spaces: Option<[ColorSpace; 2]>,
    /// The source's peak in cd/m², if tones are mapped.
    pub(crate) peak: Option<f32>,
    /// From light as a share of the source's full scale to a share of the target's.
    pub(crate) gain: f32,
    /// Where the primaries differ: each row's factors of red and of blue, times the gain.
    pub(crate) mix: Option<[[f32; 2]; 3]>,
    /// For each side, the shares of red, green and blue in luminance.
    pub(crate) luminance: [[f32; 3]; 2],
    /// Whether it changes any pixel.
    pub(crate) is_active: bool,
}

impl ColorStage {
    pub(crate) const NONE: Self = Self::new(None, None);

    pub(crate) const fn new(spaces: Option<[ColorSpace; 2]>, peak: Option<f32>) -> Self {
        let mut stage = Self {
            spaces,
            peak,
            gain: 1.0,
            mix: None,
            luminance: [[0.0; 3]; 2],
            is_active: false,
        };
        let Some([source, target]) = spaces else {
            return stage;
        };
        let (from, to) = (source.primaries(), target.primaries());
        // With this bound, no product with `color::MOST_LIGHT` overflows.
        let gain = (source.full_scale() as f64 / target.full_scale() as f64).min(1e12);
        stage.gain = gain as f32;
        if !from.is_same(to) {
            let (matrix, mut mix) = (from.matrix_to(to), [[0.0; 2]; 3]);
            each!(i in 0..3 => { mix[i] = [(gain * matrix[i][0]) as f32, (gain * matrix[i][2]) as f32] });
            stage.mix = Some(mix);
        }
        stage.luminance = [from.luminance(), to.luminance()];
        stage.is_active =
            !source.is_same(target) || matches!(peak, Some(peak) if peak > target.full_scale());
        stage
    }

    /// Whether a transfer was given any colour setting, even one that changes nothing.
    pub(crate) const fn is_set(&self) -> bool {
        self.spaces.is_some() || self.peak.is_some()
    }

    /// The stages that undo the source's curve, and that apply it again.
    #[cfg(feature = "resize")]
    pub(crate) fn to_linear_and_back(self) -> Option<[Self; 2]> {
        let [source, _] = self.spaces?;
        let linear = source
            .with_curve(Curve::Linear)
            .with_white(source.full_scale());
        Some([[source, linear], [linear, source]].map(|spaces| Self::new(Some(spaces), None)))
    }

    /// Whether all that follows the source's curve is the change of primaries and the sRGB curve.
    pub(crate) const fn only_mixes_into_srgb(&self) -> bool {
        matches!((self.spaces, self.mix, self.peak), (Some([_, target]), Some(_), None) if matches!(target.curve(), Curve::Srgb))
    }

    pub(crate) fn check(&self, modes: &Modes) -> Result<(), Error> {
        let Some([source, target]) = self.spaces else {
            return Err(error!(
                InvalidOperation,
                "a tone map needs the colour spaces of the source and the target; set them by with_color_spaces"
            ));
        };
        if modes.decode_srgb || modes.encode_srgb {
            return Err(error!(
                InvalidOperation,
                "colour spaces cannot be combined with an sRGB stage (with_srgb_to_linear or with_linear_to_srgb), \
                 as they undo and apply the curves themselves; for linear light, give a space Curve::Linear"
            ));
        }
        source.check().map_err(|error| Party::Source.blame(error))?;
        target.check().map_err(|error| Party::Target.blame(error))?;
        match self.peak {
            Some(peak) if !is_positive(peak) => Err(error!(
                InvalidValue, "a tone map's peak must be finite and above 0 cd/m², not {peak}",
                peak = peak.to_bits() => float,
            )),
            _ => Ok(()),
        }
    }
}
