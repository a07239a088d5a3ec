//! The rules of a plain conversion, one pixel at a time.
//!
//! Every kernel is tested against this module, and this module against rational arithmetic. With
//! constant layouts it folds to the code that one would write by hand, hence the forced inlining.

pub(crate) mod mix;
pub(crate) mod normalized;
pub(crate) mod shared_exponent;
pub(crate) mod small_float;
mod value;
mod word;

use crate::{ByteOrder, Channel, Class, Encoding, Field, PixelLayout};

use value::Value;
pub(crate) use value::is_index;
pub(crate) use word::{Place, Word};

/// Which colour channels a layout is built from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Model {
    /// Red, green and blue; also every layout that is not colour.
    Rgb,
    Luminance,
    Cmyk,
}

impl Model {
    #[inline]
    pub(crate) const fn of(layout: &PixelLayout) -> Self {
        match layout.fields()[0].channel() {
            Channel::Luminance => Self::Luminance,
            Channel::Cyan => Self::Cmyk,
            _ => Self::Rgb,
        }
    }
}

/// Whether some target channel depends on several source channels.
#[inline]
pub(crate) const fn mixes(source: &PixelLayout, target: &PixelLayout) -> bool {
    let only_alpha = matches!(target.fields()[0].channel(), Channel::Alpha);
    match (Model::of(source), Model::of(target)) {
        (Model::Rgb | Model::Luminance, Model::Rgb)
        | (Model::Luminance, Model::Luminance)
        | (Model::Cmyk, Model::Cmyk) => false,
        _ => !only_alpha,
    }
}

/// The field of `source` that supplies `channel` where nothing mixes.
#[inline]
pub(crate) const fn supplier(source: &PixelLayout, channel: Channel) -> Option<Field> {
    match (Model::of(source), channel) {
        (Model::Luminance, Channel::Red | Channel::Green | Channel::Blue) => {
            Some(source.fields()[0])
        }
        _ => source.field(channel),
    }
}

/// Runs `$body` for `$i` from 0 to 4. A loop would not always be unrolled and folded.
macro_rules! each_field {
    ($i:ident => $body:expr) => {
        each_field!($i => $body; 0, 1, 2, 3, 4)
    };
    ($i:ident => $body:expr; $($n:literal),*) => {
        [$({ let $i: usize = $n; $body }),*]
    };
}

/// How one pixel of a layout becomes one pixel of another whose class it meets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PixelRule {
    copies: bool,
    /// Both colour models, if channels mix.
    mix: Option<(Model, Model)>,
    /// See [`mix::mixes_codes`].
    mixes_codes: bool,
    /// What is read: for each target field, or the source model's channels and alpha if they mix.
    inputs: [Option<Place>; 5],
    outputs: [Option<Place>; 5],
    /// The target as one word, where it can be put together in a register.
    whole: Option<Word>,
    /// Whether the target is colour in an array of the machine's `f32`.
    floats: bool,
    /// Whether a target field without input keeps its bits: the other half of a depth-stencil pixel.
    keeps_missing: bool,
}

impl PixelRule {
    pub(crate) const fn new(source: &PixelLayout, target: &PixelLayout) -> Self {
        use Channel::*;
        let (from, to) = (Model::of(source), Model::of(target));
        let mixes = mixes(source, target);
        let mixed = match from {
            Model::Cmyk => [Cyan, Magenta, Yellow, Black, Alpha],
            Model::Rgb | Model::Luminance => [Red, Green, Blue, Black, Alpha],
        };
        let (mut inputs, mut outputs) = ([None; 5], [None; 5]);
        let mut i = 0;
        while i < 5 {
            let mut channel = if mixes { Some(mixed[i]) } else { None };
            if i < target.fields().len() {
                outputs[i] = Some(Place::new(target, target.fields()[i]));
                if !mixes {
                    channel = Some(target.fields()[i].channel());
                }
            }
            if let Some(channel) = channel
                && let Some(field) = supplier(source, channel)
            {
                inputs[i] = Some(Place::new(source, field));
            }
            i += 1;
        }
        Self {
            copies: source.same_bytes_as(target),
            mix: if mixes { Some((from, to)) } else { None },
            mixes_codes: mixes && mix::mixes_codes(source, target),
            inputs,
            outputs,
            whole: Word::whole(target),
            floats: matches!(target.fields()[0].encoding(), Encoding::Float)
                && target.word_bits() == 32
                && matches!(target.class(), Class::Color)
                && target.byte_order() as u8 == ByteOrder::NATIVE as u8,
            keeps_missing: matches!(target.class(), Class::DepthStencil),
        }
    }

    /// Converts the pixel in `source` into `target`.
    #[expect(clippy::manual_map, reason = "a closure is not always inlined")]
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) fn apply(&self, source: &[u8], target: &mut [u8]) {
        if self.copies {
            return target.copy_from_slice(source);
        }
        let read = each_field!(i => match self.inputs[i] {
            Some(place) => Some(Value::read(place, source)),
            None => None,
        });
        let values = match self.mix {
            Some((from, to)) => self.mixed(read, from, to),
            None => read,
        };
        let shared = match self.outputs[0] {
            Some(place) if place.field.encoding() == Encoding::SharedExponent => Some(place),
            _ => None,
        };
        if let Some(place) = shared {
            let rgb = each_field!(i => values[i].unwrap_or(Value::ZERO).to_f64(); 0, 1, 2);
            return place
                .word
                .write(shared_exponent::encode(rgb).into(), target);
        }
        // Stored as an integer, a constant alpha would keep the channels out of one vector.
        if self.floats
            && let Ok(floats) = bytemuck::try_cast_slice_mut::<u8, f32>(target)
        {
            each_field!(i => if let Some(Place { field, .. }) = self.outputs[i] {
                let default = Value::Float(f32::from_bits(default_code(field)));
                floats[field.offset() as usize / 32] = values[i].unwrap_or(default).to_f32();
            });
            return;
        }
        let codes = each_field!(i => match (self.outputs[i], values[i]) {
            (None, _) => 0,
            (Some(place), Some(value)) => value.encode(place.field),
            (Some(place), None) if self.keeps_missing => place.read(target),
            (Some(place), None) => default_code(place.field),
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

    /// The value of each target field, where channels mix. Mixing is done in `f32`.
    #[expect(clippy::manual_map, reason = "a closure is not always inlined")]
    #[cfg_attr(not(unoptimized), inline(always))]
    fn mixed(&self, read: [Option<Value>; 5], from: Model, to: Model) -> [Option<Value>; 5] {
        let [a, b, c, k] = each_field!(i => match read[i] {
            Some(Value::Fraction(fraction)) if self.mixes_codes => fraction.parts(),
            value => (value.unwrap_or(Value::ZERO).to_f32(), 1.0),
        }; 0, 1, 2, 3);
        let (rgb, unit) = match from {
            Model::Cmyk if self.mixes_codes => (mix::cmyk_codes_to_rgb([a, b, c, k]), 1.0),
            Model::Cmyk => (mix::cmyk_to_rgb([a.0, b.0, c.0, k.0]), 1.0),
            _ => ([a.0, b.0, c.0], a.1),
        };
        let cmyk = match to {
            Model::Cmyk if self.mixes_codes => mix::rgb_codes_to_cmyk(rgb, unit),
            Model::Cmyk => mix::rgb_to_cmyk(rgb),
            _ => [0.0; 4],
        };
        each_field!(i => match self.outputs[i] {
            None => None,
            Some(place) => Some(Value::Float(match place.field.channel() {
                Channel::Red => rgb[0],
                Channel::Green => rgb[1],
                Channel::Blue => rgb[2],
                Channel::Luminance if self.mixes_codes => mix::luminance_of_codes(rgb, unit),
                Channel::Luminance => mix::luminance(rgb),
                Channel::Cyan => cmyk[0],
                Channel::Magenta => cmyk[1],
                Channel::Yellow => cmyk[2],
                Channel::Black => cmyk[3],
                _ => read[4].unwrap_or(Value::ONE).to_f32(),
            })),
        })
    }
}

/// The bits of a field that the source lacks: 1 for alpha, else 0, in the field's encoding.
#[inline]
pub(crate) const fn default_code(field: Field) -> u32 {
    match (field.channel(), field.encoding()) {
        (Channel::Alpha, Encoding::Unorm) => low_bits(field.bits()),
        (Channel::Alpha, Encoding::Snorm | Encoding::LegacySnorm) => low_bits(field.bits() - 1),
        (Channel::Alpha, Encoding::Float) if field.bits() == 16 => half::f16::ONE.to_bits() as u32,
        (Channel::Alpha, Encoding::Float) => 1_f32.to_bits(),
        (Channel::Alpha, _) => 1,
        _ => 0,
    }
}

pub(crate) const fn widest_field(layout: &PixelLayout) -> u32 {
    let (mut rest, mut widest) = (layout.fields(), 0);
    while let [field, others @ ..] = rest {
        if field.bits() > widest {
            widest = field.bits();
        }
        rest = others;
    }
    widest
}

/// A mask of the lowest `count` bits, for a count of 0 to 32.
#[inline]
pub(crate) const fn low_bits(count: u32) -> u32 {
    ((1_u64 << count) - 1) as u32
}

/// The least and greatest number that an integer field holds.
#[inline]
pub(crate) const fn integer_range(field: Field) -> (i64, i64) {
    match field.encoding() {
        Encoding::Sint => (-1 << (field.bits() - 1), low_bits(field.bits() - 1) as i64),
        _ => (0, low_bits(field.bits()) as i64),
    }
}
