//! The passes before and after a recipe where a side is packed grey or a mosaic.

use super::codes::Codes;
use crate::kernel::window::{Interpolate, PackedCells, Turn, pick_sites};
use crate::kernel::{Buffer, Reach};
use crate::plan::builder::Builder;
use crate::plan::sides::{PlaneSlots, SOURCES, TARGETS};
use crate::scalar::low_bits;
use crate::scalar::packing::Packing;
use crate::scalar::sensor::Sensor;
use crate::scalar::yuv::CodeRange;
use crate::{ByteOrder, Channel, Orientation};

impl Builder<'_> {
    /// The planes that the recipe takes, with the target's axes. Planes of colour are in `domain`.
    pub(super) fn read_sensor(
        &mut self,
        sensor: &Sensor,
        orientation: Orientation,
        domain: Buffer,
    ) -> PlaneSlots {
        let (planes, word_bits) = (self.recipe.planes[0].layouts(), sensor.word.word_bits());
        let mosaic = sensor
            .mosaic
            .filter(|_| planes[0].field(Channel::Red).is_some());
        let (turns, mut slot) = (Turn::is_needed(orientation), SOURCES[0]);
        self.program.margins[1] = [[mosaic.map_or(0, |mosaic| mosaic.filter.reach()); 2]; 2];
        let space = Turn::source_space(orientation);
        self.domain = Buffer::of_pixels(word_bits, space, self.reach(Reach::Source));
        self.program.buffers[0] = self.domain;
        let is_swapped = mosaic.is_some() && sensor.word.byte_order() == ByteOrder::Big;
        if let Some(packing) = sensor.packing.or(is_swapped.then_some(Packing::BIG_ENDIAN)) {
            (self.program.buffers[0].bits, slot) = (0, self.new_buffer(2));
            let widens = mosaic.is_none() && planes[0].fields()[0].bits() == 16;
            self.add(self.packed_row(packing).reader(widens), SOURCES[0], slot);
        }
        let (field, width) = (sensor.field(), planes[0].word_bits() / 8);
        if mosaic.is_some() {
            let unit = low_bits(field.bits());
            let scale = CodeRange { zero: 0, unit };
            let mut codes = Codes::bare(slot, word_bits as u8 / 8, field.bits(), scale);
            if sensor.packing.is_none() && field.bits() < word_bits {
                (codes.raise, codes.mask) = (field.offset() as u8, (unit << field.offset()) as u16);
            }
            slot = self.bare(codes, width.min(2) as u8).slot;
        }
        if turns {
            slot = self.add_turn(slot, orientation);
        }
        let mut slots = [slot; _];
        if let Some(mosaic) = mosaic {
            self.domain = domain;
            let outputs = &mut slots[..planes.len()];
            outputs.fill_with(|| self.new_buffer(planes[0].bits_per_pixel() as usize / 8));
            let mosaic = mosaic.turned(orientation);
            let work = Interpolate::pass(mosaic, field.bits(), &planes[0], self.has_vectors());
            self.add_many(work, &[slot], outputs);
        }
        slots
    }

    /// Has `fill` write the recipe's planes, and adds the passes from these planes to the target.
    pub(super) fn write_sensor(
        &mut self,
        sensor: &Sensor,
        fill: impl FnOnce(&mut Self, &PlaneSlots),
    ) {
        let width = sensor.word.word_bits() / 8;
        let words = sensor.packing.map_or(TARGETS[0], |_| self.new_buffer(2));
        let mut slots = [words; _];
        let mosaic = sensor
            .mosaic
            .filter(|_| self.recipe.planes[1].layouts().len() > 1);
        if mosaic.is_some() {
            slots[..3].fill_with(|| self.new_buffer(width as usize));
        }
        fill(self, &slots);
        if let Some(mosaic) = mosaic {
            self.add_many(pick_sites(mosaic, width), &slots[..3], &[words]);
        }
        if let Some(packing) = sensor.packing {
            self.program.buffers[usize::from(TARGETS[0].0)].bits = 0;
            self.add(self.packed_row(packing).writer(), words, TARGETS[0]);
        }
    }

    /// The window for a packed row with one sample for each pixel.
    fn packed_row(&self, packing: Packing) -> PackedCells {
        PackedCells::new(packing, &[0], [0; 2], self.has_vectors())
    }
}
