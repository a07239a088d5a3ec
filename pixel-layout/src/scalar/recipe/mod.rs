//! What a conversion does to each channel, decided from the layouts and the stages alone.

mod color;

#[cfg(feature = "frame")]
pub(super) use color::inputs_of;
pub(crate) use color::plane_of;

use super::mix::Model;
use super::{Planes, code_of_one, few, has_padding};
use crate::transfer::{Effect, Stages};
use crate::{Channel, Class, Encoding, Field, PixelLayout, Rounding, SignedRule, Swizzle};
use pixel_layout_core::__private::upright;

/// Colour is worked on in five planes: red, green and blue, or the first three inks; alpha; and black
/// ink. Luminance takes the first.
pub(crate) const ALPHA: usize = 3;
pub(crate) const BLACK: usize = 4;

/// What a source has for a channel.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Input {
    Field(Field),
    Zero,
    One,
}

/// How a plane gets its values.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Read {
    Unused,
    Constant(f32),
    /// The nearest `f32`.
    Value(Field),
    /// The value times a unit, which makes it a whole number.
    InUnits(Field, u32),
    /// The value with the plane's scale and bias.
    Scaled(Field),
    /// The linear light of an sRGB byte.
    Linear(Field),
    /// The entry in one of the index-to-colour maps.
    Indexed(Field, u8),
}

impl Read {
    /// The field that it reads.
    pub(crate) const fn field(self) -> Option<Field> {
        match self {
            Self::Unused | Self::Constant(_) => None,
            Self::Value(field)
            | Self::InUnits(field, _)
            | Self::Scaled(field)
            | Self::Linear(field)
            | Self::Indexed(field, _) => Some(field),
        }
    }
}

/// A stage that works on the planes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    FromInks {
        unit: f32,
    },
    /// For inks, and to make alpha 1 before a palette is searched. Any other swizzle only changes what planes read.
    Swizzle([Swizzle; 4]),
    ToLinear,
    Unpremultiply,
    UnpremultiplyBytes,
    /// The whole way between two colour spaces. With `is_decoded`, the reads have undone the source's curve.
    #[cfg(feature = "color")]
    ColorSpace {
        is_decoded: bool,
    },
    Scale,
    Clamp,
    Map,
    Premultiply,
    /// Lays the colours over this background.
    Over([f32; 3]),
    FromLinear,
    /// Luminance, as a weighted sum of whole numbers or by `Luminance::Sum`.
    Sum(super::mix::LuminanceWeights),
    /// Luminance, as a mean by these shares.
    Mean([f32; 3]),
    ToInks {
        unit: f32,
        tie_breaker: f32,
    },
    /// Makes the bits of the first plane the number of the palette's nearest entry.
    FindEntry,
    /// Rounds each plane down to a value of a field of so many bits: see [`floored`](super::stage::floored).
    Floor {
        bits: [u8; 5],
        /// The set of planes whose values were computed.
        computed: u8,
    },
}

/// How a field of the target gets its code.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Way {
    /// The field stays as it is: the other half of a depth-stencil pixel.
    Kept,
    Constant(u32),
    /// The exact value of a source field, rounded once; but see [`Recipe::rounding`].
    Plain(Field),
    /// A source field, through the depth stages.
    Depth(Field),
    /// A source field, through the shift, offset and map of an index.
    Index(Field),
    /// The number that [`Step::FindEntry`] left.
    Entry,
    /// One of the planes, after the steps.
    Color {
        plane: u8,
        /// Whether the plane is clamped to [0, 1] first.
        clamps: bool,
        /// The distance between the field's values, or 0 for no dithering.
        dither: f32,
    },
}

const MOST_STEPS: usize = 13;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Recipe {
    /// The planes of the source and of the target, and the pixel that each side's planes make together. In
    /// `source` and `target`, an inverted field counts as unsigned normalised: see `inverts`.
    pub(crate) planes: [Planes; 2],
    pub(crate) source: PixelLayout,
    pub(crate) target: PixelLayout,
    /// Whether every code stays as it is. An image keeps its padding too.
    pub(crate) copies: bool,
    /// Whether there are inverted fields to flip, after the source is read and before the target is written.
    pub(crate) inverts: bool,
    /// Whether a field is a scaled integer or has 64 bits, which only the scalar rule takes.
    pub(crate) lacks_loops: bool,
    rounding: Rounding,
    /// Whether the target has padding that is written as ones.
    pub(crate) pads_with_ones: bool,
    pub(crate) reads: [Read; 5],
    /// Each step, with a bit for every plane that it changes.
    steps: [(Step, u8); MOST_STEPS],
    step_count: u8,
    /// The way of each field of the target.
    pub(crate) ways: [Way; 5],
}

impl Recipe {
    /// The classes of both sides must have passed `plan::check_classes`.
    #[inline]
    pub(crate) const fn new(from: &Planes, to: &Planes, stages: &Stages<'_>) -> Self {
        let mut recipe = Self {
            planes: [*from, *to],
            source: from.layouts()[0],
            target: to.layouts()[0],
            copies: false,
            inverts: false,
            lacks_loops: false,
            rounding: Rounding::Nearest,
            pads_with_ones: false,
            reads: [Read::Unused; 5],
            steps: [(Step::Clamp, 0); MOST_STEPS],
            step_count: 0,
            ways: [Way::Constant(0); 5],
        };
        recipe.rewrite(stages);
        recipe
    }

    /// Becomes the recipe for its `planes`, where it lies: copying one takes a small conversion long.
    #[inline(never)]
    pub(crate) const fn rewrite(&mut self, stages: &Stages<'_>) {
        let ([from, to], modes) = (&self.planes, &stages.modes);
        (self.source, self.target) = (from.joined(), to.joined());
        if !matches!(modes.signed_rule, SignedRule::Modern) {
            self.source = self.source.with_signed_rule(modes.signed_rule);
            self.target = self.target.with_signed_rule(modes.signed_rule);
        }
        self.pads_with_ones = false;
        few!(plane in 0..if modes.pads_with_ones { to.layouts().len() } else { 0 } => {
            self.pads_with_ones |= has_padding(&to.layouts()[plane]);
        });
        self.copies = !self.pads_with_ones
            && if from.layouts().len() + to.layouts().len() == 2 {
                self.source.same_bytes_as(&self.target)
            } else {
                have_same_fields(&self.source, &self.target)
            };
        let encodings = encodings_of(&self.source) | encodings_of(&self.target);
        let is_inverted = encodings & 1 << Encoding::Inverted as u32 != 0;
        if is_inverted {
            (self.source, self.target) = (upright(self.source), upright(self.target));
        }
        self.lacks_loops =
            encodings & (1 << Encoding::Uscaled as u32 | 1 << Encoding::Sscaled as u32 | LONG) != 0;
        (self.rounding, self.step_count) = (modes.rounding, 0);
        (self.reads, self.ways) = ([Read::Unused; 5], [Way::Constant(0); 5]);
        let is_field_by_field = match (self.source.class(), self.target.class()) {
            (Class::Color, Class::Color) => {
                Model::of(&self.source) as u8 == Model::of(&self.target) as u8
                    && matches!(stages.effect(), Effect::None)
            }
            (Class::Color, _) | (_, Class::Color) => false,
            _ => true,
        };
        if is_field_by_field {
            few!(i in 0..self.ways().len() => { self.ways[i] = self.way_to(self.target.fields()[i], stages) });
        } else {
            self.add_color(stages);
        }
        few!(i in 0..if self.copies { self.ways().len() } else { 0 } => {
            self.copies &= matches!(self.ways[i], Way::Plain(from) if from.channel() as u8 == self.target.fields()[i].channel() as u8);
        });
        self.inverts = is_inverted && !self.copies;
    }

    /// How a field of the target gets its code, where no plane of colour lies between the two sides.
    #[inline(always)]
    const fn way_to(&self, to: Field, stages: &Stages<'_>) -> Way {
        let (modes, mut channel) = (&stages.modes, to.channel());
        if modes.swizzles()
            && let Channel::Red | Channel::Green | Channel::Blue | Channel::Alpha = channel
        {
            let pick = modes.swizzle[plane_of(to)];
            channel = match pick.channel() {
                Some(picked) => picked,
                None if matches!(pick, Swizzle::One) => return Way::Constant(code_of_one(to)),
                None => return Way::Constant(0),
            };
        }
        let Some(from) = self.source.field(channel) else {
            return match channel {
                Channel::Depth | Channel::Stencil if !stages.is_in_place => Way::Kept,
                Channel::Alpha => Way::Constant(code_of_one(to)),
                _ => Way::Constant(0),
            };
        };
        let clamps_anyway =
            matches!(from.encoding(), Encoding::Unorm) || matches!(to.encoding(), Encoding::Unorm);
        match to.channel() {
            Channel::Depth
                if modes.depth_scale != 1.0
                    || modes.depth_bias != 0.0
                    || modes.clamp_depth && !clamps_anyway =>
            {
                Way::Depth(from)
            }
            Channel::Index | Channel::Stencil
                if modes.index_shift != 0
                    || modes.index_offset != 0
                    || !stages.map_of(to).is_empty() =>
            {
                Way::Index(from)
            }
            _ => Way::Plain(from),
        }
    }

    #[inline]
    pub(crate) const fn steps(&self) -> &[(Step, u8)] {
        self.steps.split_at(self.step_count as usize).0
    }

    #[inline]
    pub(crate) const fn ways(&self) -> &[Way] {
        self.ways.split_at(self.target.fields().len()).0
    }

    /// How a plain way rounds. It is `Nearest` wherever the mode gives the nearest codes, and `Shift` only for a
    /// field that widens.
    pub(crate) const fn rounding(&self, from: Field, to: Field) -> Rounding {
        let is_unorm = matches!(from.encoding(), Encoding::Unorm);
        match self.rounding {
            Rounding::Nearest => Rounding::Nearest,
            _ if !matches!(to.encoding(), Encoding::Unorm) => Rounding::Nearest,
            Rounding::Shift if is_unorm && to.bits() > from.bits() => Rounding::Shift,
            _ if is_unorm && to.bits().is_multiple_of(from.bits()) => Rounding::Nearest,
            Rounding::Truncate => Rounding::Truncate,
            Rounding::Bitwise | Rounding::Shift if is_unorm => Rounding::Bitwise,
            Rounding::Bitwise | Rounding::Shift => Rounding::Nearest,
        }
    }

    pub(crate) const fn rounds_to_nearest(&self, from: Field, to: Field) -> bool {
        matches!(self.rounding(from, to), Rounding::Nearest)
    }

    /// Whether an image of whole bytes is copied.
    #[inline]
    pub(crate) const fn copies_bytes(&self) -> bool {
        self.copies
            && self.planes[0].layouts().len() + self.planes[1].layouts().len() == 2
            && self.source.bits_per_pixel().is_multiple_of(8)
    }

    /// Whether some of the target's bits stay as they are.
    pub(crate) const fn keeps_target(&self) -> bool {
        matches!(self.ways, [Way::Kept, ..] | [_, Way::Kept, ..])
    }

    /// Whether the result depends on where a pixel lies.
    pub(crate) const fn dithers(&self) -> bool {
        few!(i in 0..self.ways().len() => {
            if matches!(self.ways[i], Way::Color { dither, .. } if dither != 0.0) {
                return true;
            }
        });
        false
    }

    pub(crate) const fn shares_exponent(&self) -> bool {
        matches!(self.target.fields()[0].encoding(), Encoding::SharedExponent)
    }
}

/// In a set of encodings, the bit for a field of 64 bits.
const LONG: u32 = 1 << 31;

/// A bit for the encoding of each field.
const fn encodings_of(layout: &PixelLayout) -> u32 {
    let (fields, mut encodings) = (layout.fields(), 0);
    few!(i in 0..fields.len() => { encodings |= if fields[i].bits() == 64 { LONG } else { 1 << fields[i].encoding() as u32 } });
    encodings
}

/// Whether two layouts have the same channels, widths and encodings, at any offsets.
const fn have_same_fields(a: &PixelLayout, b: &PixelLayout) -> bool {
    let mut are_same = a.fields().len() == b.fields().len();
    few!(i in 0..if are_same { a.fields().len() } else { 0 } => {
        let (a, b) = (a.fields()[i], b.fields()[i]);
        are_same &= a.channel() as u8 == b.channel() as u8 && a.encoding() as u8 == b.encoding() as u8 && a.bits() == b.bits();
    });
    are_same
}
