//! Indices that become pixels of bytes, with no stage but their maps.

use super::small::is_byte;
use crate::Encoding;
use crate::kernel::fused::IndexToBytes;
use crate::kernel::{Loop, StageLoops};
use crate::plan::builder::{Builder, first_bytes};
use crate::scalar::{Read, Way, few, low_bits};
use crate::transfer::Stages;

impl Builder<'_> {
    pub(super) const fn map_indices(&mut self, loops: &StageLoops, stages: &Stages<'_>) -> bool {
        let (recipe, source, target) = (self.recipe, self.source, self.target);
        let (index, fields) = (source.layout.fields()[0], self.target_fields());
        let is_plain = matches!(
            (index.encoding(), index.offset(), source.size),
            (Encoding::Uint, 0, 1)
        ) && stages.modes.index_shift | stages.modes.index_offset == 0;
        if !is_plain || !recipe.steps().is_empty() || target.size > 4 {
            return false;
        }
        let mut work = IndexToBytes {
            mask: low_bits(index.bits()) as u8,
            maps: [None; 4],
            constants: [0; 4],
        };
        few!(i in 0..fields.len() => {
            if !is_byte(fields[i]) {
                return false;
            }
            let byte = target.byte_of(fields[i], 0);
            match recipe.ways[i] {
                Way::Color { plane, dither: 0.0, .. } => match recipe.reads[plane as usize] {
                    Read::Indexed(_, map) if stages.index_to_color_maps[map as usize].len() >= 256 => work.maps[byte] = Some(map),
                    _ => return false,
                },
                Way::Constant(code) => work.constants[byte] = code as u8,
                _ => return false,
            }
        });
        let words = self.slot_or_buffer(target.size == 4, target.slot, 4);
        self.add(
            Loop::IndexToBytes(loops.index_to_bytes, work),
            source.slot,
            words,
        );
        if target.size < 4 {
            self.shuffle_to_target((words, 4), &first_bytes(4), &[0; 4]);
        }
        true
    }
}
