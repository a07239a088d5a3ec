//! The stages that the benchmark times, each with its formula in `f64`.

use crate::oracle;
use pixel_layout::{Channel, Encoding, PixelLayout};

/// In the order in which a `Transfer` applies them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Swizzle,
    FromPremultipliedSrgb,
    SrgbToLinear,
    Unpremultiply,
    ScaleAndBias,
    Clamp,
    ColorMap,
    Background,
    Premultiply,
    LinearToSrgb,
    ToPremultipliedSrgb,
    Luminance601,
    LuminanceSum,
    Dither,
}

pub const SCALE: [f32; 4] = [1.25, 0.75, 1.5, 0.875];
pub const BACKGROUND: [f32; 3] = [1.0, 0.8, 0.2];
pub const BIAS: [f32; 4] = [-0.125, 0.125, -0.25, 0.0625];

/// The colour map has 256 entries, and squares its input.
pub fn map_entry(index: f64) -> f32 {
    (index / 255.0).powi(2) as f32
}

impl Stage {
    pub const ALL: [Self; 14] = [
        Self::Swizzle,
        Self::FromPremultipliedSrgb,
        Self::SrgbToLinear,
        Self::Unpremultiply,
        Self::ScaleAndBias,
        Self::Clamp,
        Self::ColorMap,
        Self::Background,
        Self::Premultiply,
        Self::LinearToSrgb,
        Self::ToPremultipliedSrgb,
        Self::Luminance601,
        Self::LuminanceSum,
        Self::Dither,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::SrgbToLinear => "sRGB to linear",
            Self::Unpremultiply => "unpremultiply",
            Self::ScaleAndBias => "scale and bias",
            Self::Clamp => "clamp",
            Self::ColorMap => "colour map",
            Self::Premultiply => "premultiply",
            Self::LinearToSrgb => "linear to sRGB",
            Self::LuminanceSum => "luminance as a sum",
            Self::Dither => "dither",
            Self::Swizzle => "swizzle",
            Self::FromPremultipliedSrgb => "from premultiplied sRGB",
            Self::ToPremultipliedSrgb => "to premultiplied sRGB",
            Self::Background => "background",
            Self::Luminance601 => "luminance by Rec. 601",
        }
    }

    /// Whether the stage has work to do. A planner may drop one that has none, and timing that
    /// would flatter the stage.
    pub fn matters(self, source: &PixelLayout, target: &PixelLayout) -> bool {
        let has = |layout: &PixelLayout, channel| layout.field(channel).is_some();
        let (from, to) = (source.fields()[0], target.fields()[0]);
        match self {
            Self::Premultiply
            | Self::Unpremultiply
            | Self::Background
            | Self::FromPremultipliedSrgb
            | Self::ToPremultipliedSrgb => has(source, Channel::Alpha),
            Self::Clamp => from.encoding() != Encoding::Unorm,
            Self::Swizzle => has(source, Channel::Red),
            Self::LuminanceSum | Self::Luminance601 => {
                has(source, Channel::Red) && has(target, Channel::Luminance)
            }
            Self::Dither => to.encoding() == Encoding::Unorm && from.bits() > to.bits(),
            _ => true,
        }
    }

    /// Whether the two are not drawn together: one is two stages already, or both set one mode.
    pub fn clashes(self, later: Self) -> bool {
        let is_two = |stage| {
            matches!(
                stage,
                Self::FromPremultipliedSrgb | Self::ToPremultipliedSrgb
            )
        };
        is_two(self) || is_two(later) || (self, later) == (Self::Luminance601, Self::LuminanceSum)
    }

    /// `lean` is added to a map's index before it is rounded.
    fn apply(self, rgba: [f64; 4], lean: f64) -> [f64; 4] {
        let [r, g, b, a] = rgba;
        let on_colors = |formula: &dyn Fn(f64) -> f64| [formula(r), formula(g), formula(b), a];
        match self {
            Self::SrgbToLinear => on_colors(&|value| match value {
                ..=0.04045 => value / 12.92,
                _ => ((value + 0.055) / 1.055).powf(2.4),
            }),
            Self::Unpremultiply => on_colors(&|value| if a == 0.0 { 0.0 } else { value / a }),
            Self::ScaleAndBias => {
                std::array::from_fn(|i| rgba[i] * f64::from(SCALE[i]) + f64::from(BIAS[i]))
            }
            Self::Clamp => rgba.map(|value| value.clamp(0.0, 1.0)),
            Self::ColorMap => {
                on_colors(&|value| map_entry((value.clamp(0.0, 1.0) * 255.0 + lean).round()).into())
            }
            Self::Premultiply => on_colors(&|value| value * a),
            Self::LinearToSrgb => on_colors(&|value| match value.clamp(0.0, 1.0) {
                value @ ..=0.0031308 => value * 12.92,
                value => 1.055 * value.powf(1.0 / 2.4) - 0.055,
            }),
            // Grey, which the weights of `oracle::from_rgba` leave as it is.
            Self::LuminanceSum => on_colors(&|_| r + g + b),
            Self::Dither => rgba,
            Self::Swizzle => [g, b, r, a],
            Self::FromPremultipliedSrgb => {
                Self::SrgbToLinear.apply(Self::Unpremultiply.apply(rgba, lean), lean)
            }
            Self::ToPremultipliedSrgb => {
                Self::Premultiply.apply(Self::LinearToSrgb.apply(rgba, lean), lean)
            }
            Self::Background => {
                let [r, g, b] =
                    [0, 1, 2].map(|i| rgba[i] * a + f64::from(BACKGROUND[i]) * (1.0 - a));
                [r, g, b, 1.0]
            }
            Self::Luminance601 => on_colors(&|_| 0.299 * r + 0.587 * g + 0.114 * b),
        }
    }
}

/// Defines `transfer` for either version of the library.
macro_rules! define_transfer {
    ($library:ident) => {
        pub fn transfer(stages: &[Stage]) -> $library::Transfer {
            use $crate::stages::{BACKGROUND, BIAS, SCALE, map_entry};
            use $library::{Channel, Luminance, Swizzle, Transfer};
            let add = |transfer: Transfer, stage: &Stage| match stage {
                Stage::SrgbToLinear => transfer.with_srgb_to_linear(true),
                Stage::Unpremultiply => transfer.with_unpremultiply(true),
                Stage::ScaleAndBias => transfer.with_scale(SCALE).with_bias(BIAS),
                Stage::Clamp => transfer.with_clamp(true),
                Stage::ColorMap => {
                    let entries: [f32; 256] = std::array::from_fn(|index| map_entry(index as f64));
                    [Channel::Red, Channel::Green, Channel::Blue]
                        .into_iter()
                        .try_fold(transfer, |transfer, channel| {
                            transfer.with_color_map(channel, &entries)
                        })
                        .unwrap()
                }
                Stage::Premultiply => transfer.with_premultiply(true),
                Stage::LinearToSrgb => transfer.with_linear_to_srgb(true),
                Stage::LuminanceSum => transfer.with_luminance(Luminance::Sum),
                Stage::Dither => transfer.with_dither(true),
                Stage::Swizzle => transfer.with_swizzle(Swizzle::parse("gbra").unwrap()),
                Stage::FromPremultipliedSrgb => transfer
                    .with_alpha_in_srgb(true)
                    .with_unpremultiply(true)
                    .with_srgb_to_linear(true),
                Stage::ToPremultipliedSrgb => transfer
                    .with_alpha_in_srgb(true)
                    .with_linear_to_srgb(true)
                    .with_premultiply(true),
                Stage::Background => transfer.with_background(BACKGROUND),
                Stage::Luminance601 => transfer.with_luminance(Luminance::Rec601),
            };
            stages.iter().fold(Transfer::new(), add)
        }
    };
}
pub(crate) use define_transfer;

define_transfer!(pixel_layout);

fn leaning(stages: &[Stage], rgba: [f64; 4], lean: f64) -> [f64; 4] {
    debug_assert!(stages.is_sorted());
    stages
        .iter()
        .fold(rgba, |rgba, stage| stage.apply(rgba, lean))
}

/// What sorted `stages` make of a colour, before it is rounded.
pub fn exact(stages: &[Stage], rgba: [f64; 4]) -> [f64; 4] {
    leaning(stages, rgba, 0.0)
}

/// Whether each field of `got` is within one step of what sorted `stages` make of `rgba`.
pub fn is_near(stages: &[Stage], rgba: [f64; 4], target: &PixelLayout, got: &[u8]) -> bool {
    // An index that `f32` cannot tell from a tie may take either entry of a map.
    let ends = [-1e-3, 1e-3].map(|lean| leaning(stages, rgba, lean));
    let largest = ends[1]
        .into_iter()
        .fold(1.0, |largest, value| value.abs().max(largest));
    // A few roundings, which the sRGB curve magnifies up to 13 times.
    let slack = largest * 32.0 * f64::from(f32::EPSILON);
    target.fields().iter().all(|&field| {
        let [one, other] = ends.map(|rgba| oracle::from_rgba(rgba, field.channel()));
        let value = oracle::value(target, field, got).to_f64();
        let exact = value.clamp(one.min(other), one.max(other));
        // Division by a tiny alpha can pass the largest value of a small float.
        let overflows = field.encoding() != Encoding::Unorm
            && field.bits() <= 16
            && exact.abs().min(value.abs()) > 64000.0;
        overflows || oracle::is_near(target, field, got, exact, slack)
    })
}
