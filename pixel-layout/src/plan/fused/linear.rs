//! Pixels of sRGB bytes, through the loop that works on them in linear light.

use super::small::is_byte;
use crate::kernel::fused::LinearBytes;
use crate::kernel::instructions::ZERO;
use crate::kernel::{Loop, StageLoops};
use crate::plan::builder::Builder;
use crate::plan::builder::Manner::{Overruns, Plain};
use crate::scalar::{ALPHA, Read, Way, few};
use crate::transfer::Stages;

impl Builder<'_> {
    /// One step between undoing the sRGB curve and applying it again, from bytes to bytes.
    pub(super) const fn work_in_linear_light(
        &mut self,
        loops: &StageLoops,
        stages: &Stages<'_>,
    ) -> bool {
        let (recipe, source, target) = (self.recipe, self.source, self.target);
        let step = LinearBytes::step_of(recipe.steps(), stages);
        let (Some(step), 3..=4, 3..=4) = (step, source.size, target.size) else {
            return false;
        };
        if self.looks_up_in_vectors {
            return false;
        }
        let mut work = LinearBytes {
            step,
            sizes: [source.size as u8, target.size as u8],
            reads: [ZERO; 4],
            colors: [ZERO; 4],
            kept: [ZERO; 4],
            constants: [0; 4],
        };
        few!(plane in 0..4 => {
            work.reads[plane] = match (recipe.reads[plane], plane, source.size) {
                (Read::Linear(field), ..) | (Read::Value(field), ALPHA, 4) if is_byte(field) => source.byte_of(field, 0) as u8,
                (Read::Unused, ALPHA, _) => ZERO,
                _ => return false,
            };
        });
        let fields = self.target_fields();
        few!(i in 0..fields.len() => {
            if !is_byte(fields[i]) {
                return false;
            }
            let byte = target.byte_of(fields[i], 0);
            match recipe.ways[i] {
                Way::Color { plane: plane @ 0..3, dither: 0.0, .. } => work.colors[byte] = plane,
                Way::Plain(field) if is_byte(field) && source.size == 4 => work.kept[byte] = source.byte_of(field, 0) as u8,
                Way::Constant(code) => work.constants[byte] = code as u8,
                _ => return false,
            }
        });
        let manner = if target.size == 3 { Overruns } else { Plain };
        self.add_as(
            manner,
            Loop::LinearBytes(loops.linear_bytes, work),
            source.slot,
            target.slot,
        );
        true
    }
}
