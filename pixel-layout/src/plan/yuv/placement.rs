//! How two views lie in their frames, as far as that changes a plan.

use crate::kernel::driver::Mapping;
use crate::kernel::window::Turn;
use crate::scalar::MOST_PLANES;
use crate::scalar::yuv::MOST_SAMPLES;
use crate::scalar::yuv::route::Picture;

/// What a plan takes for granted of two views, beyond their layouts.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Placement {
    /// Across and down, how much further into a block of chroma or of a mosaic the source begins than the target.
    pub(crate) gap: [u8; 2],
    /// For each side and each plane of YUV, the bytes from one group of words to the next.
    pub(super) steps: [[usize; MOST_PLANES]; 2],
    /// For each plane of the target, whether a group has samples both of pixels inside the view and outside.
    pub(super) cuts: [bool; MOST_PLANES],
    /// In a turn, whether the target's blocks of 2 × 2 begin on odd columns or rows of the source.
    pub(super) shifts_blocks: bool,
}

impl Placement {
    /// For whole frames of whole blocks, without gaps.
    pub(crate) fn usual(pictures: [&Picture; 2]) -> Self {
        Self {
            steps: [pictures[0].tight_steps(), pictures[1].tight_steps()],
            ..Self::default()
        }
    }

    pub(crate) fn new(
        pictures: [&Picture; 2],
        mapping: &Mapping,
        steps: [[usize; MOST_PLANES]; 2],
    ) -> Self {
        let area = mapping.target;
        let period = match pictures {
            [Picture::Yuv(_), Picture::Yuv(_)] => MOST_SAMPLES as u8,
            [from, to] if from.mosaic().and(to.mosaic()).is_some() => 2,
            _ => 1,
        };
        let gap = |axis: usize| (mapping.source.start[axis] - area.start[axis]) as u8 % period;
        let (gap, mut cuts) = ([gap(0), gap(1)], [false; MOST_PLANES]);
        let shifts_blocks = Turn::is_needed(mapping.orientation)
            && matches!(pictures[1], Picture::Yuv(to) if to.block == [2, 2])
            && !mapping.keeps_even_pixels();
        if let Some(to) = pictures[1].yuv() {
            for samples in to.channels.iter().flatten() {
                let plane = usize::from(samples.plane);
                let pixels = i64::from(to.groups[plane].pixels[0]);
                cuts[plane] |=
                    samples.count > 1 && (area.start[0] % pixels != 0 || area.end[0] % pixels != 0);
            }
        }
        Self {
            gap,
            steps,
            cuts,
            shifts_blocks,
        }
    }
}
