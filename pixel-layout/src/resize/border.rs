//! The border around a contained picture, as a conversion of a flat one.

use super::forms::{RGBA, array_layout};
use super::link;
use crate::frame::cores::Cores;
use crate::frame::view::Shape;
use crate::frame::{FrameLayout, FrameMut, FrameRef};
use crate::kernel::Level;
use crate::scalar::filter::zeros;
use crate::scalar::{Plane, Side, plane_of};
use crate::transfer::Stages;
use crate::{ByteOrder, Class, Encoding, Error, PixelLayout};
use alloc::vec::Vec;
use pixel_layout_core::__private::{new_field, new_layout};

pub(super) struct Border<'a> {
    /// One row, which stands for all.
    row: Vec<[u8; 4]>,
    layout: PixelLayout,
    stages: Stages<'a>,
}

impl<'a> Border<'a> {
    /// For up to `width` pixels of a row. `stages` are those that follow a palette's colours.
    pub(super) fn new(
        rgba: [f32; 4],
        [source, target]: [&FrameLayout; 2],
        mut stages: Stages<'a>,
        width: u32,
    ) -> Result<Self, Error> {
        let (mut layout, mut words) = (array_layout(&RGBA.map(Some), 4), rgba.map(f32::to_bits));
        if source.class() != Class::Color && target.class() != Class::Color {
            let (mut fields, mut count) = ([layout.fields()[0]; 4], 0);
            for field in source.pixel_planes().iter().flat_map(PixelLayout::fields) {
                let value = rgba[plane_of(*field)];
                let (encoding, word) = match field.encoding() {
                    Encoding::Uint => (Encoding::Uint, value as u32),
                    Encoding::Sint => (Encoding::Sint, (value as i32).cast_unsigned()),
                    _ => (Encoding::Float, value.to_bits()),
                };
                fields[count] = new_field(field.channel(), encoding, 32 * count as u32, 32);
                words[count] = word;
                count += 1;
            }
            layout = new_layout(32 * count as u32, 32, &fields[..count])
                .with_byte_order(ByteOrder::Little);
        }
        let count = layout.fields().len();
        let mut row = zeros(u64::from(width) * count as u64)?;
        row.iter_mut()
            .zip(words[..count].iter().cycle())
            .for_each(|(bytes, word)| *bytes = word.to_le_bytes());
        stages.modes.orientation = Default::default();
        Ok(Self {
            row,
            layout,
            stages,
        })
    }

    /// Fills what lies outside the picture, which has this corner and size.
    pub(super) fn fill(
        &self,
        level: Option<Level>,
        target: &mut FrameMut<'_>,
        [corner, size]: [[u32; 2]; 2],
        cores: Cores,
    ) -> Result<(), Error> {
        let whole = <[u32; 2]>::from(target.size());
        for axis in 0..2 {
            for (start, end) in [(0, corner[axis]), (corner[axis] + size[axis], whole[axis])] {
                let (mut corner, mut size) = ([0; 2], whole);
                (corner[axis], size[axis]) = (start, end - start);
                let plane = Plane {
                    bytes: self.row.as_flattened(),
                    side: Side::default(),
                };
                let source = FrameRef {
                    planes: [plane; _],
                    shape: Shape::new(self.layout.into(), size.into()),
                };
                let part = target.view_mut().sub_image(corner.into(), size.into())?;
                link::convert(level, &source, part, self.stages, cores)?;
            }
        }
        Ok(())
    }
}
