//! The pixel path: the stages between every call's source and its target.

use crate::gl::state::PixelState;
use crate::placement::{AxisMap, Piece, paint};
use crate::transfer::Modes;
use crate::{Class, Error, Extent, Luminance, PixelLayout, RawImageMut};
use pixel_layout_core::{__private::class_name, error};

/// What a call decides about the stages.
#[derive(Clone, Copy)]
pub(in crate::gl) struct Path {
    /// Whether colour is clamped after scale and bias.
    pub(in crate::gl) clamp: bool,
    /// Whether it is clamped before it is stored.
    pub(in crate::gl) clamp_result: bool,
    pub(in crate::gl) premultiply: bool,
    pub(in crate::gl) luminance: Luminance,
    pub(in crate::gl) axes: [AxisMap; 2],
    /// Those of the call's image, which choose the convolution filter.
    #[cfg_attr(not(feature = "imaging"), expect(dead_code))]
    pub(in crate::gl) dimensions: u32,
}

impl Path {
    /// Into a buffer or a texture.
    #[inline]
    pub(in crate::gl) fn inward(clamp: bool, axes: [AxisMap; 2], dimensions: u32) -> Self {
        Self {
            clamp,
            clamp_result: clamp,
            premultiply: false,
            luminance: Luminance::Red,
            axes,
            dimensions,
        }
    }
}

/// Checks that the stages lead from one layout to the other. The index maps always exist.
#[inline]
pub(in crate::gl) fn check_classes(
    source: &PixelLayout,
    target: &PixelLayout,
) -> Result<(), Error> {
    let (from, to) = (source.class(), target.class());
    if from.meets(to) || (from, to) == (Class::ColorIndex, Class::Color) {
        return Ok(());
    }
    Err(
        error!(ClassMismatch, "{from} cannot become {to}", from = from => class_name, to = to => class_name),
    )
}

impl PixelState {
    /// The size of what the stages make of a call's image, on its way to a target of `class`.
    #[cfg_attr(not(feature = "imaging"), expect(unused_variables))]
    #[inline]
    pub(in crate::gl) fn result_extent(&self, extent: Extent, class: Class) -> Extent {
        #[cfg(feature = "imaging")]
        if let Some(imaging) = &self.imaging
            && class == Class::Color
        {
            return imaging.result_extent(extent);
        }
        extent
    }

    /// Moves a piece through the stages, between classes that were checked. Gives the size of what
    /// came out of them.
    #[inline]
    pub(in crate::gl) fn move_pixels(
        &mut self,
        piece: Piece<'_>,
        target: RawImageMut<'_>,
        path: Path,
    ) -> Result<Extent, Error> {
        let stages = self.transfer.stages(Modes {
            clamp: path.clamp,
            clamp_result: path.clamp_result,
            clamp_depth: true,
            premultiply: path.premultiply,
            luminance: path.luminance,
            ..self.transfer.modes
        });
        #[cfg(feature = "imaging")]
        if let Some(imaging) = &mut self.imaging
            && target.layout.class() == Class::Color
        {
            let steps = imaging.steps(path.dimensions);
            if !steps.is_idle() {
                return steps.run(
                    crate::kernel::best_level(),
                    piece,
                    target,
                    path.axes,
                    stages,
                );
            }
        }
        let extent = piece.view.extent();
        paint(piece, target, path.axes, stages)?;
        Ok(extent)
    }
}
