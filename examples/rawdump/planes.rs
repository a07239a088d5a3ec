//! Where the planes of a frame lie in a dump: one after the other, with pitches in proportion.

use pixel_layout::frame::{Frame, FrameLayout, FrameMut, FrameRef};
use std::error::Error;

/// No layout shares a sample among more rows.
const TALLEST_BLOCK: u32 = 4;

/// A few rows of a frame are made to measure its planes, so their width has a limit.
const MAX_WIDTH: u32 = 1 << 20;

#[derive(Clone)]
pub struct Planes {
    pub layout: FrameLayout,
    pub size: (u32, u32),
    /// For each plane, its pitch and its rows for [`TALLEST_BLOCK`] of the picture's.
    shapes: Vec<(usize, u32)>,
}

impl Planes {
    /// `pitch` is that of the first plane. Without it, rows touch.
    pub fn new(
        layout: FrameLayout,
        size: (u32, u32),
        pitch: Option<usize>,
    ) -> Result<Self, Box<dyn Error>> {
        if size.0 > MAX_WIDTH {
            return Err(format!("a width of {} is past the limit of {MAX_WIDTH}", size.0).into());
        }
        let block = Frame::new(layout, (size.0, TALLEST_BLOCK))?;
        let mut shapes = Vec::new();
        for index in 0..layout.plane_count() {
            let view = block.view();
            let plane = view.plane(index)?;
            shapes.push((plane.row_stride(), plane.extent().height()));
        }
        if let Some(pitch) = pitch {
            // At this width no plane's row is rounded up.
            let even = Frame::new(layout, (8, TALLEST_BLOCK))?;
            let row = |index| even.view().plane(index).map(|plane| plane.row_stride());
            for (index, shape) in shapes.iter_mut().enumerate() {
                shape.0 = pitch
                    .saturating_mul(row(index)?)
                    .div_ceil(row(0)?)
                    .max(if index == 0 { 0 } else { shape.0 });
            }
        }
        Ok(Self {
            layout,
            size,
            shapes,
        })
    }

    pub fn with_height(&self, height: u32) -> Self {
        Self {
            size: (self.size.0, height),
            ..self.clone()
        }
    }

    pub fn pitch(&self) -> usize {
        self.shapes[0].0
    }

    /// The pitch and the bytes of each plane.
    fn lens(&self) -> impl Iterator<Item = (usize, usize)> {
        self.shapes.iter().map(|&(pitch, rows)| {
            let rows = self.size.1.div_ceil(TALLEST_BLOCK / rows);
            (pitch, pitch.saturating_mul(rows as usize))
        })
    }

    pub fn len(&self) -> usize {
        self.lens().fold(0, |sum, (_, len)| sum.saturating_add(len))
    }

    pub fn view<'a>(&self, mut bytes: &'a [u8]) -> Result<FrameRef<'a>, pixel_layout::Error> {
        let planes: Vec<_> = self
            .lens()
            .map(|(pitch, len)| (bytes.split_off(..len).unwrap_or_default(), pitch))
            .collect();
        FrameRef::from_planes(&planes, self.layout, self.size)
    }

    pub fn view_mut<'a>(
        &self,
        mut bytes: &'a mut [u8],
    ) -> Result<FrameMut<'a>, pixel_layout::Error> {
        let planes = self
            .lens()
            .map(|(pitch, len)| (bytes.split_off_mut(..len).unwrap_or_default(), pitch));
        FrameMut::from_planes(planes, self.layout, self.size)
    }
}
