//! glPixelTransfer, glPixelZoom, glClampColor and the raster colour.

use crate::gl::state::pixel_maps::PixelMaps;
use crate::gl::state::{Api, PixelState};
use crate::gl::tokens::*;
use crate::transfer::Modes;
use crate::{Error, Transfer};

impl PixelState {
    /// Sets a transfer mode. Any value but 0 makes a boolean true.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` if `pname` is no transfer mode.
    #[doc(alias = "glPixelTransferi")]
    #[inline]
    pub fn pixel_transfer_i(&mut self, pname: u32, param: i32) -> Result<(), Error> {
        self.set_transfer_mode(pname, param.into())
    }

    /// [`pixel_transfer_i`](Self::pixel_transfer_i) for a float, which the index shift and offset
    /// round to nearest.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` if `pname` is no transfer mode.
    #[doc(alias = "glPixelTransferf")]
    #[inline]
    pub fn pixel_transfer_f(&mut self, pname: u32, param: f32) -> Result<(), Error> {
        self.set_transfer_mode(pname, param.into())
    }

    #[inline]
    fn set_transfer_mode(&mut self, pname: u32, param: f64) -> Result<(), Error> {
        self.enter(Api::Compatibility)?;
        #[cfg(feature = "imaging")]
        if let Some(imaging) = &mut self.imaging
            && imaging.set_transfer_mode(pname, param as f32).is_some()
        {
            return Ok(());
        }
        self.transfer
            .set(pname, param)
            .ok_or_else(|| self.unknown(pname))
    }

    /// The transfer modes and the maps that are switched on, as a typed value. It clamps, as the
    /// calls do for a fixed-point buffer.
    #[must_use]
    #[inline]
    pub fn transfer(&self) -> Transfer {
        let stages = self.transfer.stages(self.transfer.modes);
        let mut transfer = Transfer {
            modes: stages.modes,
            ..Transfer::new()
        };
        transfer.maps.color = stages.color_maps.map(<[f32]>::to_vec);
        transfer.maps.index_to_color = stages.index_to_color_maps.map(<[f32]>::to_vec);
        transfer.maps.palette_len = self.transfer.maps.tables.palette_len;
        transfer.maps.index = stages.index_map.to_vec();
        transfer.maps.stencil = stages.stencil_map.to_vec();
        transfer.with_clamp(true)
    }

    /// Replaces the transfer modes and all maps, in any profile.
    ///
    /// Clamping, luminance and orientation stay with the calls, and the signed rule with the state.
    /// Other stages that OpenGL lacks, such as premultiplying, run wherever the transfer modes apply.
    /// If `transfer` has only some of the maps that one switch governs, the others have size 0 and do
    /// nothing.
    #[inline]
    pub fn set_transfer(&mut self, transfer: &Transfer) {
        let (ours, maps) = (&mut self.transfer, &transfer.maps);
        ours.modes = Modes {
            signed_rule: ours.modes.signed_rule,
            luminance: Modes::NONE.luminance,
            orientation: Modes::NONE.orientation,
            clamp: false,
            clamp_result: false,
            clamp_depth: false,
            ..transfer.modes
        };
        ours.map_color = !maps.index.is_empty() || maps.color.iter().any(|map| !map.is_empty());
        ours.map_stencil = !maps.stencil.is_empty();
        ours.maps = PixelMaps::from_typed(maps, ours.map_color);
    }

    /// Sets how many frame pixels wide and high each drawn or copied pixel is. A negative factor
    /// mirrors. With 0, NaN or an infinity, nothing is drawn.
    ///
    /// # Errors
    ///
    /// Only those that all calls share.
    #[doc(alias = "glPixelZoom")]
    #[inline]
    pub fn pixel_zoom(&mut self, xfactor: f32, yfactor: f32) -> Result<(), Error> {
        self.enter(Api::Compatibility)?;
        self.zoom = [xfactor, yfactor];
        Ok(())
    }

    /// Sets `CLAMP_READ_COLOR` or `CLAMP_FRAGMENT_COLOR`, which decide whether colour is clamped to
    /// [0, 1] when it is read or drawn.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` unless `clamp` is `TRUE`, `FALSE` or `FIXED_ONLY`, the default.
    #[doc(alias = "glClampColor")]
    #[inline]
    pub fn clamp_color(&mut self, target: u32, clamp: u32) -> Result<(), Error> {
        self.enter(Api::Core)?;
        if !matches!(clamp, TRUE | FALSE | FIXED_ONLY) {
            return Err(self.unknown(clamp));
        }
        match target {
            CLAMP_READ_COLOR => self.transfer.clamp_read = clamp,
            CLAMP_FRAGMENT_COLOR if self.has(Api::Compatibility) => {
                self.transfer.clamp_fragment = clamp
            }
            _ => return Err(self.unknown(target)),
        }
        Ok(())
    }

    /// Sets the colour of bitmaps and of drawn depth, which `glRasterPos` takes from the current
    /// colour. It starts as opaque white.
    ///
    /// # Errors
    ///
    /// Only those that all calls share.
    #[doc(alias = "CURRENT_RASTER_COLOR")]
    #[inline]
    pub fn set_raster_color(&mut self, rgba: [f32; 4]) -> Result<(), Error> {
        self.enter(Api::Compatibility)?;
        self.raster_color = rgba;
        Ok(())
    }

    /// [`set_raster_color`](Self::set_raster_color) for frames in index mode. It starts as 1.
    ///
    /// # Errors
    ///
    /// Only those that all calls share.
    #[doc(alias = "CURRENT_RASTER_INDEX")]
    #[inline]
    pub fn set_raster_index(&mut self, index: f32) -> Result<(), Error> {
        self.enter(Api::Compatibility)?;
        self.raster_index = index;
        Ok(())
    }
}
