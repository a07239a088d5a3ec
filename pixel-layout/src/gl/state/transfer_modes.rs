//! The transfer modes, the maps and the clamps, and the stages that they make.

use crate::gl::rules::number_kind::{has_field, is_float};
use crate::gl::state::pixel_maps::PixelMaps;
use crate::gl::tokens::*;
use crate::number::round_to_int;
use crate::transfer::{Modes, Stages};
use crate::{Luminance, PixelLayout};

const SCALES: [u32; 4] = [RED_SCALE, GREEN_SCALE, BLUE_SCALE, ALPHA_SCALE];
const BIASES: [u32; 4] = [RED_BIAS, GREEN_BIAS, BLUE_BIAS, ALPHA_BIAS];

#[derive(Clone, Debug, PartialEq)]
pub(in crate::gl) struct TransferModes {
    /// Each call sets the clamps and the luminance rule for itself.
    pub(in crate::gl) modes: Modes,
    pub(in crate::gl) map_color: bool,
    pub(in crate::gl) map_stencil: bool,
    pub(in crate::gl) maps: PixelMaps,
    pub(in crate::gl) clamp_read: u32,
    pub(in crate::gl) clamp_fragment: u32,
}

impl TransferModes {
    #[inline]
    pub(in crate::gl) fn new() -> Self {
        Self {
            modes: Modes::NONE,
            map_color: false,
            map_stencil: false,
            maps: PixelMaps::new(),
            clamp_read: FIXED_ONLY,
            clamp_fragment: FIXED_ONLY,
        }
    }

    /// `modes`, with the maps that are switched on.
    #[inline]
    pub(in crate::gl) fn stages(&self, modes: Modes) -> Stages<'_> {
        let maps = &self.maps.tables;
        Stages {
            modes,
            color_maps: maps
                .color
                .each_ref()
                .map(|map| if self.map_color { &map[..] } else { &[] }),
            index_to_color_maps: maps.index_to_color.each_ref().map(|map| &map[..]),

            index_map: if self.map_color { &maps.index } else { &[] },
            stencil_map: if self.map_stencil { &maps.stencil } else { &[] },
            ..Stages::BLANK
        }
    }

    /// For calls that skip the stages: only the state's signed rule, and red as luminance.
    #[inline]
    pub(in crate::gl) fn plain(&self) -> Stages<'static> {
        Stages {
            modes: Modes {
                signed_rule: self.modes.signed_rule,
                luminance: Luminance::Red,
                ..Modes::NONE
            },
            ..Stages::BLANK
        }
    }

    #[inline]
    pub(in crate::gl) fn get(&self, pname: u32) -> Option<f64> {
        Some(match pname {
            MAP_COLOR => self.map_color.into(),
            MAP_STENCIL => self.map_stencil.into(),
            INDEX_SHIFT => self.modes.index_shift.into(),
            INDEX_OFFSET => self.modes.index_offset.into(),
            _ => (*factor(&mut { self.modes }, pname)?).into(),
        })
    }

    #[inline]
    pub(in crate::gl) fn set(&mut self, pname: u32, param: f64) -> Option<()> {
        match pname {
            MAP_COLOR => self.map_color = param != 0.0,
            MAP_STENCIL => self.map_stencil = param != 0.0,
            INDEX_SHIFT => self.modes.index_shift = round_to_int(param),
            INDEX_OFFSET => self.modes.index_offset = round_to_int(param),
            _ => *factor(&mut self.modes, pname)? = param as f32,
        }
        Some(())
    }
}

/// The scale or bias that `pname` names.
#[inline]
fn factor(modes: &mut Modes, pname: u32) -> Option<&mut f32> {
    let scales = SCALES.into_iter().zip(&mut modes.scale);
    let biases = BIASES.into_iter().zip(&mut modes.bias);
    let depth = [
        (DEPTH_SCALE, &mut modes.depth_scale),
        (DEPTH_BIAS, &mut modes.depth_bias),
    ];
    scales
        .chain(biases)
        .chain(depth)
        .find_map(|(name, value)| (name == pname).then_some(value))
}

/// Whether a setting of `clamp_color` clamps for a buffer of this layout.
#[inline]
pub(in crate::gl) fn clamps(setting: u32, buffer: &PixelLayout) -> bool {
    setting == TRUE || setting == FIXED_ONLY && !has_field(buffer, is_float)
}
