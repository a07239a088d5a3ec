//! The pixels that lie between a reader and a writer.

use crate::plan::{Plan, Planar};
use crate::scalar::is_unorm_byte;
use crate::transfer::Stages;
use crate::{Channel, PixelFormat, PixelLayout};
use pixel_layout_core::__private::memory_byte;

/// How a tile holds its pixels.
#[derive(Clone, Copy)]
pub(super) struct Form {
    pub(super) layout: PixelLayout,
    /// Whether each word, of 32 bits, has a plane of its own.
    pub(super) is_planar: bool,
}

impl Form {
    pub(super) const fn whole(layout: PixelLayout) -> Self {
        Self {
            layout,
            is_planar: false,
        }
    }

    /// Red, green, blue and perhaps alpha, in planes of `f32`.
    pub(super) const fn floats(has_alpha: bool) -> Self {
        let layout = if has_alpha {
            <[f32; 4]>::LAYOUT
        } else {
            <[f32; 3]>::LAYOUT
        };
        Self {
            layout,
            is_planar: true,
        }
    }

    /// The bits of a pixel in each plane, and the number of planes.
    pub(super) fn planes(self) -> (u32, usize) {
        match self.layout.bits_per_pixel() {
            bits if self.is_planar => (32, bits as usize / 32),
            bits => (bits, 1),
        }
    }

    pub(super) fn plan_to(self, target: Self, stages: &Stages<'_>) -> Plan {
        let planar = match (self.is_planar, target.is_planar) {
            (false, false) => Planar::Neither,
            (true, false) => Planar::Source,
            (false, true) => Planar::Target,
            (true, true) => Planar::Both,
        };
        Plan::with_planes(&self.layout, &target.layout, stages, planar)
    }
}

pub(super) fn has_color_bytes(layout: &PixelLayout) -> bool {
    use Channel::{Alpha, Blue, Green, Luminance, Red};
    let mut fields = layout.fields().iter();
    fields.all(|&field| {
        is_unorm_byte(field) && matches!(field.channel(), Red | Green | Blue | Alpha | Luminance)
    })
}

/// Where a channel's byte lies in a pixel.
pub(super) fn byte_of(layout: &PixelLayout, channel: Channel) -> Option<u8> {
    let field = layout
        .field(channel)
        .filter(|field| field.offset() % 8 == 0)?;
    Some(memory_byte(layout, field.offset() as usize / 8) as u8)
}
