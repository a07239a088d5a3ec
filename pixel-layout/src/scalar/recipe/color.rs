//! The recipe for colour: the stages in their order, without the stages that change nothing.

use super::{ALPHA, BLACK, Input, Read, Recipe, Step, Way};
use crate::scalar::mix::{LuminanceWeights, Model, common_unit, tie_breaker};
use crate::scalar::normalized::denominator;
use crate::scalar::{code_of_one, few, is_normalized, is_unorm_byte};
use crate::transfer::{Modes, Stages};
use crate::{Channel, Encoding, Field, Luminance, PixelLayout, Rounding, Swizzle};

/// Sets of planes, with a bit for each.
const COLORS: u8 = 0b111;
const ALPHA_PLANE: u8 = 1 << ALPHA;
const RGBA: u8 = COLORS | ALPHA_PLANE;
const INKS: u8 = COLORS | 1 << BLACK;

const fn has(planes: u8, plane: usize) -> bool {
    planes >> plane & 1 != 0
}

/// The plane in which a field's channel is worked on.
pub(crate) const fn plane_of(field: Field) -> usize {
    match field.channel() {
        Channel::Green | Channel::Magenta => 1,
        Channel::Blue | Channel::Yellow => 2,
        Channel::Alpha => ALPHA,
        Channel::Black => BLACK,
        _ => 0,
    }
}

/// What the source has for each plane. A missing colour is 0 and a missing alpha 1. Luminance is red, green and blue.
pub(crate) const fn inputs_of(source: &PixelLayout) -> [Input; 5] {
    let mut inputs = [Input::Zero; 5];
    inputs[ALPHA] = Input::One;
    few!(i in 0..source.fields().len() => {
        let field = source.fields()[i];
        if !matches!(field.channel(), Channel::Index) {
            inputs[plane_of(field)] = Input::Field(field);
        }
    });
    if matches!(Model::of(source), Model::Luminance) {
        (inputs[1], inputs[2]) = (inputs[0], inputs[0]);
    }
    inputs
}

const fn swizzled(inputs: [Input; 5], picks: [Swizzle; 4]) -> [Input; 5] {
    let mut picked = inputs;
    few!(plane in 0..4 => {
        picked[plane] = match picks[plane].plane() {
            Some(from) => inputs[from],
            None if matches!(picks[plane], Swizzle::One) => Input::One,
            None => Input::Zero,
        };
    });
    picked
}

/// The distance between a normalised field's values.
const fn step_size(field: Field) -> f32 {
    let is_legacy = matches!(field.encoding(), Encoding::LegacySnorm);
    (if is_legacy { 2.0 } else { 1.0 }) / denominator(field) as f32
}

/// A recipe while stages are added to it, and what is known of each plane by then.
struct Draft<'a> {
    recipe: &'a mut Recipe,
    inputs: [Input; 5],
    /// The planes that no longer hold just the value of their input.
    changed: u8,
    /// The planes that a step has read or changed, after which their reads must stay as they are.
    settled: u8,
    /// The planes whose values lie in [0, 1].
    in_range: u8,
    /// Whether red, green and blue are one channel of the source.
    is_grey: bool,
}

impl Step {
    /// The planes that the step reads in order to change `planes`.
    pub(crate) const fn needs(&self, planes: u8) -> u8 {
        match self {
            Self::FromInks { .. } => INKS,
            Self::Swizzle(_) | Self::FindEntry => RGBA,
            Self::Sum(_) | Self::Mean(_) | Self::ToInks { .. } => COLORS,
            #[cfg(feature = "color")]
            Self::ColorSpace { .. } => COLORS,
            Self::Unpremultiply | Self::UnpremultiplyBytes | Self::Premultiply | Self::Over(_) => {
                planes | ALPHA_PLANE
            }
            Self::Floor { .. } => planes,
            Self::ToLinear | Self::Scale | Self::Clamp | Self::Map | Self::FromLinear => planes,
        }
    }

    /// The planes that the step's loop takes in order to change `planes`. A loop that mixes channels takes them all.
    pub(crate) const fn operands(&self, planes: u8) -> u8 {
        match self {
            Self::Swizzle(_) => 0,
            Self::FromInks { .. } | Self::ToInks { .. } => INKS,
            Self::Sum(_) | Self::Mean(_) => COLORS,
            #[cfg(feature = "color")]
            Self::ColorSpace { .. } => COLORS,
            Self::Unpremultiply
            | Self::UnpremultiplyBytes
            | Self::Premultiply
            | Self::Over(_)
            | Self::FindEntry => RGBA,
            Self::Floor { .. } => planes,
            Self::ToLinear | Self::Scale | Self::Clamp | Self::Map | Self::FromLinear => planes,
        }
    }
}

impl Draft<'_> {
    const fn add(&mut self, step: Step, planes: u8) {
        if planes != 0 {
            self.recipe.steps[self.recipe.step_count as usize] = (step, planes);
            self.recipe.step_count += 1;
            self.changed |= planes;
            self.settled |= planes | step.needs(planes);
        }
    }

    /// The field whose plain value a plane holds, if no step has touched the plane yet.
    const fn fresh_field(&self, plane: usize) -> Option<Field> {
        match self.recipe.reads[plane] {
            Read::Value(field) if !has(self.settled, plane) => Some(field),
            _ => None,
        }
    }

    const fn read(&mut self, plane: usize, read: Read) {
        self.recipe.reads[plane] = read;
        self.changed |= 1 << plane;
    }

    /// Reads `planes` as whole numbers, if no stage has touched them and their [`common_unit`] is at most `limit`.
    /// Gives the unit, or else 1.
    const fn read_in_units(&mut self, planes: u8, limit: u32) -> u32 {
        let mut inputs = [Input::Zero; 5];
        few!(plane in 0..5 => { if has(planes, plane) { inputs[plane] = self.inputs[plane] } });
        let unit = if (self.changed | self.settled) & planes == 0 {
            common_unit(&inputs, limit)
        } else {
            1
        };
        few!(plane in 0..if unit > 1 { 5 } else { 0 } => {
            match inputs[plane] {
                Input::Field(field) => self.read(plane, Read::InUnits(field, unit)),
                Input::One => self.read(plane, Read::Constant(unit as f32)),
                Input::Zero => {}
            }
        });
        unit
    }

    const fn is_opaque(&self) -> bool {
        matches!(
            (self.recipe.reads[ALPHA], self.inputs[ALPHA]),
            (Read::Constant(1.0), Input::One)
        ) && !has(self.changed, ALPHA)
    }

    const fn read_indices(&mut self, index: Field, stages: &Stages<'_>) {
        few!(plane in 0..4 => {
            if let Some(map) = stages.modes.swizzle[plane].plane() && !stages.index_to_color_maps[map].is_empty() {
                self.read(plane, Read::Indexed(index, map as u8));
            }
        });
    }

    const fn read_inks(&mut self, modes: &Modes) {
        let unit = self.read_in_units(INKS, u16::MAX as u32);
        self.add(Step::FromInks { unit: unit as f32 }, COLORS);
        if self.in_range & INKS != INKS {
            self.in_range &= !COLORS;
        }
        if modes.swizzles() {
            let keeps_alpha = matches!(modes.swizzle[ALPHA], Swizzle::Alpha);
            let planes = if keeps_alpha { COLORS } else { RGBA };
            self.add(Step::Swizzle(modes.swizzle), planes);
            // A plane that is swizzled from alpha or from a constant still holds an input unchanged.
            let swizzled = swizzled(self.inputs, modes.swizzle);
            few!(plane in 0..4 => {
                if !matches!(modes.swizzle[plane], Swizzle::Red | Swizzle::Green | Swizzle::Blue) {
                    self.inputs[plane] = swizzled[plane];
                    self.changed &= !(1 << plane);
                }
            });
            if self.in_range & RGBA != RGBA {
                self.in_range &= !RGBA;
            }
        }
    }

    const fn decode_srgb(&mut self) {
        let mut planes = 0;
        few!(plane in 0..3 => {
            match self.fresh_field(plane) {
                Some(field) if is_unorm_byte(field) => self.read(plane, Read::Linear(field)),
                _ => planes |= 1 << plane,
            }
        });
        self.add(Step::ToLinear, planes);
    }

    const fn unpremultiply(&mut self) {
        if !self.is_opaque() {
            self.add(Step::Unpremultiply, COLORS);
            self.in_range &= !COLORS;
        }
    }

    #[cfg(feature = "color")]
    const fn change_space(&mut self, stages: &Stages<'_>) {
        use crate::color::{ColorStage, Curve};
        let Some(ColorStage {
            spaces: Some([source, target]),
            is_active: true,
            ..
        }) = stages.color
        else {
            return;
        };
        // Bytes in the sRGB curve are decoded by a lookup table.
        let mut is_decoded = matches!(source.curve(), Curve::Srgb);
        few!(plane in 0..3 => { is_decoded &= matches!(self.fresh_field(plane), Some(field) if is_unorm_byte(field)) });
        if is_decoded {
            self.decode_srgb();
        }
        self.add(Step::ColorSpace { is_decoded }, COLORS);
        self.in_range = match target.curve() {
            Curve::Linear => self.in_range & !COLORS,
            _ => self.in_range | COLORS,
        };
    }

    const fn scale(&mut self, scale: [f32; 4], bias: [f32; 4]) {
        let mut planes = 0;
        few!(plane in 0..4 => {
            if scale[plane] == 1.0 && bias[plane] == 0.0 {
                continue;
            }
            self.in_range &= !(1 << plane);
            match (self.fresh_field(plane), self.recipe.reads[plane]) {
                (Some(field), _) => self.read(plane, Read::Scaled(field)),
                (_, Read::Constant(value)) if !has(self.settled, plane) => {
                    self.read(plane, Read::Constant(value * scale[plane] + bias[plane]));
                }
                _ => planes |= 1 << plane,
            }
        });
        self.add(Step::Scale, planes);
    }

    const fn map(&mut self, maps: &[&[f32]; 4]) {
        let mut planes = 0;
        few!(plane in 0..4 => { planes |= (!maps[plane].is_empty() as u8) << plane });
        self.add(Step::Map, planes);
        self.in_range |= planes;
    }

    const fn premultiply(&mut self) {
        if !self.is_opaque() {
            self.add(Step::Premultiply, COLORS);
            if !has(self.in_range, ALPHA) {
                self.in_range &= !COLORS;
            }
        }
    }

    const fn lay_over(&mut self, background: [f32; 3]) {
        if !self.is_opaque() {
            self.add(Step::Over(background), COLORS);
            self.inputs[ALPHA] = Input::One;
            self.changed &= !ALPHA_PLANE;
            self.in_range = self.in_range & !COLORS | ALPHA_PLANE;
        }
    }

    const fn encode_srgb(&mut self) {
        self.add(Step::FromLinear, COLORS);
        self.in_range |= COLORS;
    }

    const fn mix_luminance(&mut self, rule: Luminance) {
        let is_sum = matches!(rule, Luminance::Sum);
        if matches!(rule, Luminance::Red) || self.is_grey && (is_sum || self.changed & COLORS == 0)
        {
            return;
        }
        let mut weights = LuminanceWeights::of(rule);
        let unit = self.read_in_units(COLORS, weights.largest_unit());
        if unit > 1 || is_sum {
            weights.whole *= unit as f32;
            self.add(Step::Sum(weights), 1);
        } else {
            self.add(Step::Mean(weights.shares()), 1);
        }
        if is_sum || self.in_range & COLORS != COLORS {
            self.in_range &= !1;
        }
    }

    const fn mix_inks(&mut self) {
        let unit = self.read_in_units(COLORS, u16::MAX as u32);
        let tie_breaker = tie_breaker(unit, &self.recipe.target);
        let unit = unit as f32;
        self.add(Step::ToInks { unit, tie_breaker }, INKS);
        self.in_range = self.in_range & !INKS | if tie_breaker == 1.0 { INKS } else { 0 };
    }

    const fn find_entry(&mut self) {
        if matches!(self.inputs[ALPHA], Input::One) && !has(self.changed, ALPHA) {
            // After a background, the alpha plane still holds the source's alpha, and must become 1.
            let opaque = [Swizzle::Red, Swizzle::Green, Swizzle::Blue, Swizzle::One];
            self.add(Step::Swizzle(opaque), self.settled & ALPHA_PLANE);
        }
        self.add(Step::Clamp, RGBA & !self.in_range);
        self.add(Step::FindEntry, 1);
    }

    /// Adds the stages up to the encoding of sRGB. Gives the planes whose clamp can wait until
    /// they are written.
    const fn add_stages(&mut self, stages: &Stages<'_>) -> u8 {
        let modes = &stages.modes;
        let from_index = matches!(self.recipe.source.fields()[0].channel(), Channel::Index);
        if modes.decode_srgb && !modes.alpha_in_srgb {
            self.decode_srgb();
        }
        if modes.unpremultiply {
            self.unpremultiply();
        }
        if modes.decode_srgb && modes.alpha_in_srgb {
            self.decode_srgb();
        }
        #[cfg(feature = "color")]
        self.change_space(stages);
        if !from_index {
            self.scale(modes.scale, modes.bias);
        }
        let mut clamped = if modes.clamp {
            RGBA & !self.in_range
        } else {
            0
        };
        // Maps and the sRGB curve clamp by themselves, but alpha and luminance mix planes, which must be clamped first.
        if modes.premultiply
            || modes.background.is_some()
            || matches!(Model::of(&self.recipe.target), Model::Luminance)
                && !self.stays_grey(stages)
        {
            self.add(Step::Clamp, clamped);
            self.in_range |= clamped;
            clamped = 0;
        }
        if !from_index {
            self.map(&stages.color_maps);
        }
        if modes.encode_srgb && modes.alpha_in_srgb {
            self.encode_srgb();
        }
        if let Some(background) = modes.background {
            self.lay_over(background);
        } else if modes.premultiply {
            self.premultiply();
        }
        if modes.encode_srgb && !modes.alpha_in_srgb {
            self.encode_srgb();
        }
        clamped
    }

    /// Whether red, green and blue are still one channel after the maps, so that luminance mixes nothing.
    const fn stays_grey(&self, stages: &Stages<'_>) -> bool {
        self.is_grey && self.changed & COLORS == 0 && matches!(stages.color_maps, [[], [], [], _])
    }

    /// Rounds down the planes of floats that become short unsigned fields without dithering.
    const fn round_down(&mut self, is_source_computed: bool) {
        let (mut bits, mut planes) = ([0; 5], 0);
        few!(i in 0..self.recipe.ways().len() => {
            let (to, way) = (self.recipe.target.fields()[i], &mut self.recipe.ways[i]);
            let is_float = matches!(*way, Way::Color { dither: 0.0, .. }) || matches!(*way, Way::Plain(from) if !is_normalized(from) && from.bits() < 64);
            if is_float && matches!(to.encoding(), Encoding::Unorm) && to.bits() <= 16 {
                *way = Way::Color { plane: plane_of(to) as u8, clamps: false, dither: 0.0 };
                (bits[plane_of(to)], planes) = (to.bits() as u8, planes | 1 << plane_of(to));
            }
        });
        let computed = if is_source_computed {
            planes
        } else {
            self.changed
        };
        self.add(Step::Floor { bits, computed }, planes);
    }

    /// How a field of the target gets its code, after all the stages.
    const fn way_to(&self, to: Field, clamps: bool, dithers: bool) -> Way {
        if matches!(to.channel(), Channel::Index) {
            return Way::Entry;
        }
        let plane = plane_of(to);
        let is_changed = has(self.changed, plane);
        let loses_precision = match self.inputs[plane] {
            _ if !dithers => false,
            _ if is_changed => true,
            Input::Field(from) => {
                !is_normalized(from) || is_normalized(to) && step_size(to) > step_size(from)
            }
            Input::Zero | Input::One => false,
        };
        let dithers = loses_precision && is_normalized(to) && to.bits() <= 16;
        // An unsigned field clamps by itself.
        let clamps =
            clamps && !has(self.in_range, plane) && !matches!(to.encoding(), Encoding::Unorm);
        let from_plane = Way::Color {
            plane: plane as u8,
            clamps,
            dither: if dithers { step_size(to) } else { 0.0 },
        };
        match self.inputs[plane] {
            _ if is_changed || dithers || clamps => from_plane,
            Input::Field(from) => Way::Plain(from),
            Input::Zero => Way::Constant(0),
            Input::One if self.recipe.shares_exponent() => from_plane,
            Input::One => Way::Constant(code_of_one(to)),
        }
    }
}

impl Recipe {
    pub(super) const fn add_color(&mut self, stages: &Stages<'_>) {
        let (source, target, modes) = (self.source, self.target, &stages.modes);
        let (from, to) = (Model::of(&source), Model::of(&target));
        let inputs = match from {
            Model::Rgb | Model::Luminance if modes.swizzles() => {
                swizzled(inputs_of(&source), modes.swizzle)
            }
            _ => inputs_of(&source),
        };
        let mut in_range = 0;
        few!(plane in 0..5 => {
            self.reads[plane] = match inputs[plane] {
                Input::Field(field) => Read::Value(field),
                Input::Zero => Read::Constant(0.0),
                Input::One => Read::Constant(1.0),
            };
            let may_leave = matches!(inputs[plane], Input::Field(field) if !matches!(field.encoding(), Encoding::Unorm));
            in_range |= (!may_leave as u8) << plane;
        });
        let is_grey = modes.reads_grey(&source);
        let mut draft = Draft {
            recipe: self,
            inputs,
            changed: 0,
            settled: 0,
            in_range,
            is_grey,
        };

        // Inks stay inks, unless a stage needs them as light.
        let keeps_inks = matches!((from, to), (Model::Cmyk, Model::Cmyk)) && !stages.needs_rgba();
        if let Some(index) = source.field(Channel::Index) {
            draft.read_indices(index, stages);
        } else if matches!(from, Model::Cmyk) && !keeps_inks {
            draft.read_inks(modes);
        }
        let mut clamped = draft.add_stages(stages);
        match to {
            _ if target.field(Channel::Index).is_some() => draft.find_entry(),
            Model::Luminance => draft.mix_luminance(modes.luminance),
            Model::Cmyk if !keeps_inks => draft.mix_inks(),
            _ => {}
        }
        if modes.clamp_result || modes.clamp && keeps_inks {
            clamped = RGBA | INKS;
        }
        few!(i in 0..target.fields().len() => {
            let field = target.fields()[i];
            draft.recipe.ways[i] = draft.way_to(field, has(clamped, plane_of(field)), modes.dither);
        });
        if matches!(modes.rounding, Rounding::Truncate) {
            draft.round_down(stages.is_source_computed);
        }
        self.drop_unused();
        if self.only_unpremultiplies_bytes() {
            self.steps[0].0 = Step::UnpremultiplyBytes;
        }
    }

    /// Leaves out the steps and reads whose planes never reach the target.
    const fn drop_unused(&mut self) {
        let mut used = 0;
        few!(i in 0..self.ways().len() => {
            match self.ways[i] {
                Way::Color { plane, .. } => used |= 1 << plane,
                Way::Entry => used |= 1,
                _ => {}
            }
        });
        few!(back in 0..self.step_count as usize => {
            let (step, planes) = &mut self.steps[self.step_count as usize - 1 - back];
            *planes &= used;
            if *planes != 0 {
                used = used & !*planes | step.needs(*planes);
            }
        });
        let mut count = 0;
        few!(i in 0..self.step_count as usize => {
            self.steps[count] = self.steps[i];
            count += (self.steps[i].1 != 0) as usize;
        });
        self.step_count = count as u8;
        few!(plane in 0..5 => { if !has(used, plane) { self.reads[plane] = Read::Unused } });
    }

    const fn only_unpremultiplies_bytes(&self) -> bool {
        if !matches!(self.steps(), [(Step::Unpremultiply, _)]) || self.dithers() {
            return false;
        }
        let mut are_bytes = true;
        few!(i in 0..5 => {
            are_bytes &= matches!(self.reads[i], Read::Unused) || matches!(self.reads[i], Read::Value(field) if is_unorm_byte(field));
            are_bytes &= i >= self.ways().len() || is_unorm_byte(self.target.fields()[i]);
        });
        are_bytes
    }
}
