//! A conversion as a lookup in the table of its results: of whole pixels of up to a byte, or of each such field.

use super::Effort;
use super::builder::{Builder, Manner, Table, first_bytes};
use super::field::is_short_unorm;
use super::pixels::{in_words, is_stream};
use crate::kernel::fused::{Lookup, LookupTable};
use crate::kernel::read::ReadBits;
use crate::kernel::{HAS_VECTORS, Program, Slot};
use crate::scalar::{Read, Recipe, Step, Way, few, pixel_size};
use crate::{ByteOrder, Field, PixelLayout};
use pixel_layout_core::__private::{new_field, new_layout};

impl Table {
    /// The table that gives what `recipe` does, if one is quicker than the passes of `program` for so many pixels.
    #[inline]
    pub(crate) fn suiting(recipe: &Recipe, program: &Program, pixels: u64) -> Option<Self> {
        // Loops on floats are slow, so a table repays sooner, and the more so the fewer entries it has.
        let least = match recipe.source.bits_per_pixel() {
            bits @ ..=8 if program.works_on_floats => 640 + (3 << bits),
            _ => Effort::LARGE,
        };
        match () {
            () if !HAS_VECTORS || pixels < least => None,
            () if program.follows_recipe || recipe.keeps_target() || recipe.dithers() => None,
            () if suits_pixels(recipe, program) => Some(Self::Pixels),
            () => suits_fields(recipe).then_some(Self::Fields),
        }
    }

    /// The layouts of the conversion that fills it. Every byte of a source pixel is the index of its entry.
    pub(crate) fn layouts(self, recipe: &Recipe) -> [PixelLayout; 2] {
        let [source, target] = [recipe.planes[0].joined(), recipe.planes[1].joined()];
        match self {
            Self::Pixels => [in_words(&source, 1), in_words(&target, pixel_size(&target))],
            Self::Fields => [apart(&recipe.source, 8), apart(&recipe.target, 16)],
        }
    }
}

/// Four little-endian words of `bits` bits, with one of the fields of `layout` at the bottom of each.
#[inline(never)]
fn apart(layout: &PixelLayout, bits: u32) -> PixelLayout {
    let (own, mut fields) = (layout.fields(), [layout.fields()[0]; 4]);
    few!(i in 0..own.len() => { fields[i] = new_field(own[i].channel(), own[i].encoding(), bits * i as u32, own[i].bits()) });
    new_layout(4 * bits, bits, &fields[..own.len()]).with_byte_order(ByteOrder::Little)
}

/// The one field of the source that a plane of `f32` follows from after the recipe's steps, or any field if it follows
/// from none. `None` if it mixes several.
pub(super) const fn origin(recipe: &Recipe, plane: u8) -> Option<Field> {
    let (steps, mut needed, mut found) = (recipe.steps(), 1 << plane, None::<Field>);
    few!(back in 0..steps.len() => {
        let (step, changed) = steps[steps.len() - 1 - back];
        if needed & changed != 0 {
            needed = needed & !changed | step.needs(needed & changed);
        }
    });
    few!(plane in 0..recipe.reads.len() => {
        if let (Some(field), 1) = (recipe.reads[plane].field(), needed >> plane & 1) {
            if matches!(found, Some(other) if other.offset() != field.offset()) {
                return None;
            }
            found = Some(field);
        }
    });
    Some(match found {
        Some(field) => field,
        None => recipe.source.fields()[0],
    })
}

fn suits_fields(recipe: &Recipe) -> bool {
    let (from, to) = (recipe.source.fields(), recipe.target.fields());
    // A lookup among 256 entries takes as long as a few cheap steps, and one among 32 as long as none, unless the
    // results must then be merged into packed fields.
    let mut pays = recipe
        .steps()
        .iter()
        .any(|step| matches!(step.0, Step::ToLinear | Step::FromLinear | Step::Map));
    let has_words = to.iter().all(|field| field.bits().is_multiple_of(8));
    few!(plane in 0..recipe.reads.len() => {
        pays |= matches!(recipe.reads[plane], Read::Linear(_)) || has_words && matches!(recipe.reads[plane], Read::Scaled(field) if field.bits() <= 5);
    });
    let follows = |way: &Way| match *way {
        Way::Color { plane, .. } => origin(recipe, plane).is_some(),
        way => matches!(way, Way::Plain(_) | Way::Constant(_)),
    };
    pays && from.len().max(to.len()) <= LookupTable::LARGEST / 2
        && from
            .iter()
            .all(|&field| is_short_unorm(field) && field.bits() <= 8)
        && to.iter().all(|field| field.bits() <= 16)
        && !recipe.shares_exponent()
        && recipe.ways().iter().all(follows)
}

/// Whether it loads from a map for each channel, where a table has whole pixels.
fn maps_indices(recipe: &Recipe) -> bool {
    recipe
        .reads
        .iter()
        .any(|read| matches!(read, Read::Indexed(..)))
}

fn suits_pixels(recipe: &Recipe, program: &Program) -> bool {
    let bits = recipe.source.bits_per_pixel();
    // A table of 256 entries takes as long as two other loops, and entries of three bytes need a shuffle. A stream's
    // writer and a turn follow a lookup too.
    let passes_of_a_lookup = 1
        + u8::from(bits == 8 || pixel_size(&recipe.target) == 3)
        + u8::from(is_stream(&recipe.target))
        + (program.leg_count - 1);
    matches!(bits, 1..=4 | 8)
        && pixel_size(&recipe.target) <= 4
        && recipe.planes[0].layouts().len() + recipe.planes[1].layouts().len() == 2
        && (program.pass_count > passes_of_a_lookup || maps_indices(recipe))
}

impl Builder<'_> {
    pub(super) fn add_lookup(&mut self, source: Slot, target: Slot) {
        let (from, to) = (&self.recipe.source, &self.recipe.target);
        let bits = from.bits_per_pixel();
        if bits < 8 && to.bits_per_pixel() == 8 && !self.recipe.pads_with_ones {
            return self.add_as(Manner::Overruns, ReadBits::looking_up(bits), source, target);
        }
        let indices = self.open_source(source, from).slot;
        let pixels = self.open_target(target, to);
        let entries = if pixels.size == 3 {
            self.new_buffer(4)
        } else {
            pixels.slot
        };
        self.add(Lookup::pass(bits, 0, pixels.size), indices, entries);
        if pixels.size == 3 {
            self.shuffle((entries, 4), &first_bytes(3)[..3], &[0; 3], pixels.slot);
        }
        self.close_target(pixels, target, to);
    }
}
