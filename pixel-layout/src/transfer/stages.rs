//! A transfer as the planner and the kernels read it.

use super::{Luminance, Orientation, Rounding, Swizzle};
use crate::kernel::{HAS_VECTORS, StageLoops};
use crate::{Channel, Field, PixelLayout, SignedRule};

/// Every setting but the maps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Modes {
    pub(crate) orientation: Orientation,
    pub(crate) signed_rule: SignedRule,
    pub(crate) swizzle: [Swizzle; 4],
    pub(crate) alpha_in_srgb: bool,
    pub(crate) decode_srgb: bool,
    pub(crate) unpremultiply: bool,
    pub(crate) scale: [f32; 4],
    pub(crate) bias: [f32; 4],
    /// The clamp to [0, 1] straight after scale and bias.
    pub(crate) clamp: bool,
    pub(crate) premultiply: bool,
    pub(crate) background: Option<[f32; 3]>,
    pub(crate) encode_srgb: bool,
    pub(crate) luminance: Luminance,
    /// The clamp to [0, 1] of what is packed, after luminance is summed.
    pub(crate) clamp_result: bool,
    pub(crate) dither: bool,
    pub(crate) rounding: Rounding,
    pub(crate) pads_with_ones: bool,
    pub(crate) strict_indices: bool,
    pub(crate) depth_scale: f32,
    pub(crate) depth_bias: f32,
    pub(crate) clamp_depth: bool,
    pub(crate) index_shift: i32,
    pub(crate) index_offset: i32,
}

impl Modes {
    pub(crate) const NONE: Self = Self {
        orientation: Orientation::Identity,
        signed_rule: SignedRule::Modern,
        swizzle: Swizzle::RGBA,
        alpha_in_srgb: false,
        decode_srgb: false,
        unpremultiply: false,
        scale: [1.0; 4],
        bias: [0.0; 4],
        clamp: false,
        premultiply: false,
        background: None,
        encode_srgb: false,
        luminance: Luminance::Rec709,
        clamp_result: false,
        dither: false,
        rounding: Rounding::Nearest,
        pads_with_ones: false,
        strict_indices: false,
        depth_scale: 1.0,
        depth_bias: 0.0,
        clamp_depth: false,
        index_shift: 0,
        index_offset: 0,
    };

    pub(crate) const fn swizzles(&self) -> bool {
        !matches!(self.swizzle, Swizzle::RGBA)
    }

    /// Whether red, green and blue are one channel of `source`, after the swizzle.
    pub(crate) const fn reads_grey(&self, source: &PixelLayout) -> bool {
        let [r, g, b] = [
            self.swizzle[0] as u8,
            self.swizzle[1] as u8,
            self.swizzle[2] as u8,
        ];
        let blue = Swizzle::Blue as u8;
        r == g && g == b
            || r <= blue
                && g <= blue
                && b <= blue
                && matches!(source.fields()[0].channel(), Channel::Luminance)
    }
}

/// The modes, with borrowed maps. An empty map is one that is not applied.
///
/// Colour entries lie in [0, 1]. The maps that an index looks up have a power of two of entries.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stages<'a> {
    pub(crate) modes: Modes,
    /// R_TO_R to A_TO_A.
    pub(crate) color_maps: [&'a [f32]; 4],
    /// I_TO_R to I_TO_A.
    pub(crate) index_to_color_maps: [&'a [f32]; 4],
    /// The first index of the palette within the index-to-colour maps, and the one after its last.
    pub(crate) palette_entries: [u32; 2],
    pub(crate) index_map: &'a [u32],
    pub(crate) stencil_map: &'a [u32],
    /// Whether the results replace their source, so that the target has nothing to keep.
    pub(crate) is_in_place: bool,
    /// Whether the source's floats are the rounded results of a matrix or a filter.
    pub(crate) is_source_computed: bool,
    pub(crate) loops: Option<&'static StageLoops>,
    #[cfg(feature = "resize")]
    pub(crate) resize: Option<&'a crate::resize::Resize>,
    #[cfg(feature = "color")]
    pub(crate) color: Option<&'a crate::color::ColorStage>,
}

impl<'a> Stages<'a> {
    /// For a plain conversion. Stages are set on [`BLANK`](Self::BLANK).
    pub(crate) const NONE: Self = Self {
        modes: Modes::NONE,
        color_maps: [&[]; 4],
        index_to_color_maps: [&[]; 4],
        palette_entries: [0; 2],
        index_map: &[],
        stencil_map: &[],
        is_in_place: false,
        is_source_computed: false,
        loops: None,
        #[cfg(feature = "resize")]
        resize: None,
        #[cfg(feature = "color")]
        color: None,
    };

    /// No stage yet, but the loops for any. A build without vectors has no use for them.
    pub(crate) const BLANK: Self = Self {
        loops: if HAS_VECTORS {
            Some(StageLoops::ALL)
        } else {
            None
        },
        ..Self::NONE
    };

    /// Whether a target may have another size.
    #[inline(always)]
    pub(crate) const fn may_resize(&self) -> bool {
        #[cfg(feature = "resize")]
        return self.resize.is_some();
        #[cfg(not(feature = "resize"))]
        false
    }

    /// The palette's colours, from its first index on.
    #[inline(always)]
    pub(crate) fn palette(&self) -> impl Iterator<Item = [f32; 4]> {
        let ([start, end], [r, g, b, a]) = (self.palette_entries, self.index_to_color_maps);
        (start as usize..end as usize).map(move |i| [r[i], g[i], b[i], a[i]])
    }

    /// The map of an index that stays an index, or of stencil.
    pub(crate) const fn map_of(&self, field: Field) -> &'a [u32] {
        if matches!(field.channel(), Channel::Stencil) {
            self.stencil_map
        } else {
            self.index_map
        }
    }

    /// Whether any stage works on red, green, blue and alpha as such.
    pub(crate) const fn needs_rgba(&self) -> bool {
        matches!(self.effect(), Effect::OnRgba)
    }

    pub(crate) const fn effect(&self) -> Effect {
        // Without `..`, so that a new stage does not compile until it is placed here.
        let Self {
            modes,
            color_maps,
            index_to_color_maps: _,
            palette_entries: _,
            index_map: _,
            stencil_map: _,
            is_in_place: _,
            is_source_computed: _,
            loops: _,
            #[cfg(feature = "resize")]
                resize: _,
            #[cfg(feature = "color")]
            color,
        } = self;
        #[cfg(feature = "color")]
        if matches!(color, Some(stage) if stage.is_active) {
            return Effect::OnRgba;
        }
        let Modes {
            swizzle,
            decode_srgb,
            unpremultiply,
            scale,
            bias,
            premultiply,
            background,
            encode_srgb,
            clamp,
            clamp_result,
            dither,
            rounding,
            // These change no value of colour by themselves.
            orientation: _,
            signed_rule: _,
            alpha_in_srgb: _,
            luminance: _,
            pads_with_ones: _,
            strict_indices: _,
            depth_scale: _,
            depth_bias: _,
            clamp_depth: _,
            index_shift: _,
            index_offset: _,
        } = *modes;
        if !matches!((scale, bias), ([1.0, 1.0, 1.0, 1.0], [0.0, 0.0, 0.0, 0.0]))
            || !matches!(
                (swizzle, color_maps, background),
                (Swizzle::RGBA, [[], [], [], []], None)
            )
            || decode_srgb | unpremultiply | premultiply | encode_srgb
        {
            Effect::OnRgba
        } else if clamp | clamp_result | dither | matches!(rounding, Rounding::Truncate) {
            Effect::OnValues
        } else {
            Effect::None
        }
    }
}

/// What the stages do to colour.
pub(crate) enum Effect {
    None,
    /// They only clamp, dither or round down, whatever the channel.
    OnValues,
    OnRgba,
}
