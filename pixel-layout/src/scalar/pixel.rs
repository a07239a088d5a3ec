//! One pixel of a plain conversion. With constant layouts it folds to the code that one would write
//! by hand, hence the forced inlining.

use super::follow::mixed;
use super::value::Value;
use super::{Place, Planes, Read, Recipe, Step, Way, Word, each, inversion, shared_exponent};
use crate::transfer::Stages;
use crate::{ByteOrder, Class, Encoding, Field, PixelLayout};

/// Runs `$body` for `$i` from 0 to 4. A loop would not always be unrolled and folded.
macro_rules! each_field {
    ($i:ident => $body:expr) => {
        each_field!($i => $body; 0, 1, 2, 3, 4)
    };
    ($i:ident => $body:expr; $($n:literal),*) => {
        [$({ let $i: usize = $n; $body }),*]
    };
}

/// A [`Recipe`] without stages, and where its fields lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PixelRule {
    copies: bool,
    reads: [Read; 5],
    /// The source field of each plane, and of each plain way.
    planes: [Option<Place>; 5],
    inputs: [Option<Place>; 5],
    /// At most one step from inks, and one to another colour model.
    steps: [Option<Step>; 2],
    ways: [Way; 5],
    outputs: [Option<Place>; 5],
    /// The bits of each output that are flipped last.
    inversions: [u32; 5],
    /// The target as one word, where it can be put together in a register.
    whole: Option<Word>,
    /// Whether the target is colour in an array of the machine's `f32`.
    floats: bool,
}

/// The place of a recipe's field, with the encoding that it has in memory.
const fn stored(layout: &PixelLayout, field: Field) -> Option<Place> {
    match layout.field(field.channel()) {
        Some(field) => Some(Place::new(layout, field)),
        None => None,
    }
}

impl PixelRule {
    #[inline]
    pub(crate) const fn new(source: &PixelLayout, target: &PixelLayout) -> Self {
        let (from, to) = (Planes::new(&[*source]), Planes::new(&[*target]));
        let recipe = Recipe::new(&from, &to, &Stages::NONE);
        let mut rule = Self {
            copies: recipe.copies,
            reads: recipe.reads,
            planes: [None; 5],
            inputs: [None; 5],
            steps: [None; 2],
            ways: recipe.ways,
            outputs: [None; 5],
            inversions: [0; 5],
            whole: Word::whole(target),
            floats: target.bits_per_pixel() == 32 * target.fields().len() as u32
                && target.word_bits() == 32
                && matches!(target.class(), Class::Color)
                && target.byte_order() as u8 == ByteOrder::NATIVE as u8,
        };
        each!(i in 0..5 => {
            if let Read::Value(field) | Read::InUnits(field, _) = recipe.reads[i] {
                rule.planes[i] = stored(source, field);
            }
            if let Way::Plain(field) = recipe.ways[i] {
                rule.inputs[i] = stored(source, field);
            }
        });
        each!(i in 0..recipe.steps().len() => { rule.steps[i] = Some(recipe.steps()[i].0) });
        each!(i in 0..target.fields().len() => {
            let field = recipe.target.fields()[i];
            rule.inversions[i] = inversion(target.fields()[i]);
            rule.outputs[i] = Some(Place::new(target, field));
            rule.floats &= matches!(field.encoding(), Encoding::Float) && field.bits() == 32;
        });
        rule
    }

    /// Converts the pixel in `source` into `target`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) fn apply(&self, source: &[u8], target: &mut [u8]) {
        if self.copies {
            return target.copy_from_slice(source);
        }
        let planes = self.planes(source);
        let values = each_field!(i => match (self.inputs[i], self.ways[i]) {
            (Some(place), _) => Some(Value::read(place, source)),
            (_, Way::Color { plane, .. }) => Some(Value::Float(planes[plane as usize])),
            _ => None,
        });
        if let Some(place) = self.outputs[0]
            && place.field.encoding() == Encoding::SharedExponent
        {
            let rgb = each_field!(i => values[i].unwrap_or(Value::ZERO).to_f64(); 0, 1, 2);
            let code = shared_exponent::encode(rgb);
            return place.word.write(code.into(), target);
        }
        if self.outputs[0].is_some_and(|place| place.field.bits() == 64) {
            target.fill(0);
            each_field!(i => if let Some(place) = self.outputs[i] {
                let number = if let Way::Constant(number) = self.ways[i] { number } else { 0 };
                let value = values[i].unwrap_or(Value::Integer(number.into()));
                place.word.write(value.encode_long(place.field), target);
            });
            return;
        }
        // Stored as an integer, a constant alpha would keep the channels out of one vector.
        if self.floats
            && let Ok(floats) = bytemuck::try_cast_slice_mut::<u8, f32>(target)
        {
            each_field!(i => if let Some(Place { field, .. }) = self.outputs[i] {
                floats[field.offset() as usize / 32] = match self.ways[i] {
                    Way::Constant(code) => f32::from_bits(code),
                    _ => values[i].unwrap_or(Value::ZERO).to_f32(),
                };
            });
            return;
        }
        let codes = each_field!(i => self.inversions[i] ^ match (self.outputs[i], values[i], self.ways[i]) {
            (None, ..) => 0,
            (Some(place), Some(value), _) => value.encode(place.field),
            (Some(_), None, Way::Constant(code)) => code,
            (Some(place), None, _) => place.read(target),
        });
        if let Some(whole) = self.whole {
            let [a, b, c, d, e] = each_field!(i => match self.outputs[i] {
                Some(place) => u64::from(codes[i]) << place.field.offset(),
                None => 0,
            });
            return whole.write(a | b | c | d | e, target);
        }
        target.fill(0);
        each_field!(i => if let Some(place) = self.outputs[i] {
            place.insert(codes[i], target);
        });
    }

    /// The planes after the steps, where channels mix.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn planes(&self, source: &[u8]) -> [f32; 5] {
        let mut planes = each_field!(i => match (self.planes[i], self.reads[i]) {
            (Some(place), Read::InUnits(_, unit)) => Value::read(place, source).in_units(unit),
            (Some(place), _) => Value::read(place, source).to_f32(),
            (_, Read::Constant(value)) => value,
            _ => 0.0,
        });
        each_field!(i => if let Some(step) = &self.steps[i] {
            planes = mixed(step, planes);
        }; 0, 1);
        planes
    }
}
