//! Follows a recipe without vectors: a batch of pixels at a time, and in it channel by channel.

use super::batch::{BATCH, Batch, Codes, Table, crosses_lanes};
use super::normalized::{Rescaler, bitwise, float_to_unorm};
use super::value::Value;
use super::{
    ALPHA, BLACK, Read, Recipe, Run, Step, Way, each, low_bits, mix, shared_exponent, srgb, stage,
};
use crate::number::clamp_unit;
use crate::transfer::Stages;
use crate::{Encoding, Field, Swizzle};
use pixel_layout_core::__private::new_field;

type Plane = [f32; BATCH];

/// For each plane that is read, and each field of the target, the table of its results if it has one.
/// A microcontroller has no stack to spare for them.
#[derive(Default)]
struct Tables {
    reads: [Option<Table>; Self::COUNT],
    ways: [Option<Table>; Self::COUNT],
}

impl Tables {
    const COUNT: usize = if cfg!(target_os = "none") { 0 } else { 5 };

    /// From this many pixels on, they repay making them.
    const WORTH_MAKING: usize = 1024;

    fn fill(
        &mut self,
        recipe: &Recipe,
        stages: &Stages<'_>,
        source: &mut Batch<'_>,
        planes: &mut [Plane; 5],
    ) {
        for (plane, table) in self.reads.iter_mut().enumerate() {
            let read = recipe.reads[plane];
            let (Read::Value(from)
            | Read::InUnits(from, _)
            | Read::Scaled(from)
            | Read::Linear(from)
            | Read::Indexed(from, _)) = read
            else {
                continue;
            };
            *table = Table::new(source, from, 0, &mut |source, codes| {
                Work {
                    source,
                    stages,
                    planes,
                    codes,
                }
                .read(plane, read);
                *codes = bytemuck::cast(planes[plane]);
            });
        }
        for (table, (&way, &to)) in self
            .ways
            .iter_mut()
            .zip(recipe.ways().iter().zip(recipe.target.fields()))
        {
            if let (Way::Plain(from), false) = (way, crosses_lanes(to) || recipe.shares_exponent())
            {
                *table = Table::new(source, from, to.offset() % 32, &mut |source, codes| {
                    Work {
                        source,
                        stages,
                        planes,
                        codes,
                    }
                    .convert_plainly(recipe, from, to)
                });
            }
        }
    }
}

/// Converts a run as `recipe`, which was made with `stages`, says.
#[inline(never)]
pub(crate) fn follow(recipe: &Recipe, run: &mut Run<'_>, stages: &Stages<'_>) {
    let (mut source, mut target) = (Batch::new(&recipe.source), Batch::new(&recipe.target));
    let (mut planes, mut codes) = ([[0.0; BATCH]; 5], [0; BATCH]);
    let mut tables = Tables::default();
    if run.pixels.saturating_mul(run.rows.count as usize) >= Tables::WORTH_MAKING && !recipe.copies
    {
        tables.fill(recipe, stages, &mut source, &mut planes);
    }
    // In place, the target has no other half that could be kept.
    let kept = recipe
        .ways()
        .iter()
        .position(|way| matches!(way, Way::Kept) && run.source.is_some());
    for y in 0..run.rows.count {
        let [from, to] = run.starts(y);
        for x in (0..run.pixels).step_by(BATCH) {
            let count = BATCH.min(run.pixels - x);
            source.load(
                &run.source.unwrap_or(run.target)[from..],
                &run.sides[0],
                x,
                count,
            );
            if recipe.copies {
                source.store(&mut run.target[to..], &run.sides[1], x);
                continue;
            }
            let mut work = Work {
                source: &source,
                stages,
                planes: &mut planes,
                codes: &mut codes,
            };
            if let Some(kept) = kept.map(|i| recipe.target.fields()[i]) {
                target.load(&run.target[to..], &run.sides[1], x, count);
                target.read(kept.offset(), kept.bits(), work.codes);
                target.clear(count);
                target.write(kept, work.codes);
            } else {
                target.clear(count);
            }
            work.convert(recipe, &tables, &mut target, run.position(x, y));
            target.store(&mut run.target[to..], &run.sides[1], x);
        }
    }
}

struct Work<'a> {
    source: &'a Batch<'a>,
    stages: &'a Stages<'a>,
    planes: &'a mut [Plane; 5],
    codes: &'a mut Codes,
}

impl Work<'_> {
    fn convert(
        &mut self,
        recipe: &Recipe,
        tables: &Tables,
        target: &mut Batch<'_>,
        position: [u32; 2],
    ) {
        each!(plane in 0..5 => {
            if let Some(Some(table)) = tables.reads.get(plane) {
                self.planes[plane] = [0.0; BATCH];
                table.add_entries(self.source, bytemuck::cast_slice_mut(&mut self.planes[plane][..self.source.count]), 1);
            } else {
                self.read(plane, recipe.reads[plane]);
            }
        });
        for (step, changed) in recipe.steps() {
            self.step(step, *changed);
        }
        if recipe.shares_exponent() {
            self.share_exponent(recipe);
            let red = recipe.target.fields()[0];
            return target.write(new_field(red.channel(), red.encoding(), 0, 32), self.codes);
        }
        let (ways, fields) = (recipe.ways(), recipe.target.fields());
        each!(i in 0..ways.len() => {
            match (ways[i], tables.ways.get(i)) {
                (Way::Kept | Way::Constant(0), _) => {}
                (_, Some(Some(table))) => target.look_up(fields[i], table, self.source),
                (way, _) => {
                    self.encode(recipe, way, fields[i], position);
                    target.write(fields[i], self.codes);
                }
            }
        });
    }

    /// Hands `visit` the value of a field in each pixel, and keeps the code that it returns.
    #[inline(never)]
    fn each_value(&mut self, field: Field, visit: &mut dyn FnMut(usize, Value) -> u32) {
        let shares_exponent = field.encoding() == Encoding::SharedExponent;
        let (offset, bits) = if shares_exponent {
            (0, 32)
        } else {
            (field.offset(), field.bits())
        };
        self.source.read(offset, bits, self.codes);
        let (shift, mask) = (field.offset() - offset, low_bits(field.bits()));
        each!(i in 0..self.source.count => {
            let word = self.codes[i];
            self.codes[i] = visit(i, Value::decode(field, word >> shift & mask, word));
        });
    }

    fn read(&mut self, plane: usize, read: Read) {
        let (stages, count) = (self.stages, self.source.count);
        match read {
            Read::Unused => return,
            Read::Constant(value) => return self.planes[plane] = [value; BATCH],
            Read::Value(field) => self.read_floats(field),
            Read::InUnits(field, unit) => {
                self.source.read(field.offset(), field.bits(), self.codes);
                let (values, factor) = (&mut self.planes[plane], unit / low_bits(field.bits()));
                return each!(i in 0..count => { values[i] = (self.codes[i] * factor) as f32 });
            }
            Read::Scaled(field) => self.each_value(field, &mut |_, value| {
                stage::scaled(
                    value,
                    field,
                    stages.modes.scale[plane],
                    stages.modes.bias[plane],
                )
                .to_bits()
            }),
            Read::Linear(field) => {
                self.source.read(field.offset(), 8, self.codes);
                let (values, table) = (&mut self.planes[plane], &srgb::LINEAR_OF_BYTES);
                return each!(i in 0..count => { values[i] = table[self.codes[i] as usize] });
            }
            Read::Indexed(field, map) => self.each_value(field, &mut |_, index| {
                let map = stages.index_to_color_maps[map as usize];
                map[stage::shifted(index.to_integer(), &stages.modes) as usize & (map.len() - 1)]
                    .to_bits()
            }),
        }
        self.planes[plane] = bytemuck::cast(*self.codes);
    }

    /// Makes the codes the bits of the nearest `f32` to a field's value.
    fn read_floats(&mut self, field: Field) {
        match (field.encoding(), field.bits()) {
            (Encoding::Float, 32) => self.source.read(field.offset(), 32, self.codes),
            (Encoding::Unorm, bits @ ..=f32::MANTISSA_DIGITS) => {
                self.source.read(field.offset(), bits, self.codes);
                let (codes, unit) = (*self.codes, low_bits(bits) as f32);
                let values: &mut Plane = bytemuck::cast_mut(self.codes);
                each!(i in 0..self.source.count => { values[i] = codes[i] as i32 as f32 / unit });
            }
            _ => self.each_value(field, &mut |_, value| value.to_f32().to_bits()),
        }
    }

    /// Makes the codes, which are the bits of floats, those of a field.
    fn encode_floats(&mut self, field: Field) {
        let (values, bits, count): (Plane, _, _) =
            (bytemuck::cast(*self.codes), field.bits(), self.source.count);
        match field.encoding() {
            Encoding::Float if bits == 32 => {}
            Encoding::Unorm => {
                each!(i in 0..count => { self.codes[i] = float_to_unorm(values[i], bits) })
            }
            _ => each!(i in 0..count => { self.codes[i] = encode(Value::Float(values[i]), field) }),
        }
    }

    fn step(&mut self, step: &Step, changed: u8) {
        let (count, stages) = (self.source.count, self.stages);
        if let Step::Sum(weights) = step {
            let [r, g, b, ..] = &mut self.planes;
            return each!(i in 0..count => { r[i] = weights.sum([r[i], g[i], b[i]]) });
        }
        if let Step::FromInks { .. } | Step::Mean(_) | Step::ToInks { .. } = step {
            let [a, b, c, _, k] = &mut self.planes;
            return each!(i in 0..count => { [a[i], b[i], c[i], _, k[i]] = mixed(step, [a[i], b[i], c[i], 0.0, k[i]]) });
        }
        if let Step::Swizzle(picks) = step {
            let before = *self.planes;
            return each!(plane in 0..4 => {
                self.planes[plane] = match picks[plane].plane() {
                    Some(picked) => before[picked],
                    None => [f32::from(picks[plane] == Swizzle::One); BATCH],
                };
            });
        }
        if let Step::FindEntry = step {
            let ([r, g, b, a, _], mut least) = (*self.planes, [f32::INFINITY; BATCH]);
            for (entry, number) in stages.palette().zip(0..) {
                each!(i in 0..count => {
                    let distance = stage::distance([r[i], g[i], b[i], a[i]], entry);
                    if distance < least[i] {
                        (least[i], self.planes[0][i]) = (distance, f32::from_bits(number));
                    }
                });
            }
            return;
        }
        let alpha = self.planes[ALPHA];
        for plane in (0..4).filter(|plane| changed >> plane & 1 != 0) {
            let (values, modes) = (&mut self.planes[plane], &stages.modes);
            each!(i in 0..count => {
                let value = values[i];
                values[i] = match step {
                    Step::ToLinear => srgb::to_linear(value),
                    Step::Unpremultiply => stage::unpremultiplied(value, alpha[i]),
                    Step::UnpremultiplyBytes => stage::unpremultiplied_byte(value, alpha[i]),
                    Step::Scale => stage::fused(value, modes.scale[plane], modes.bias[plane]),
                    Step::Map => stage::mapped(value, stages.color_maps[plane]),
                    Step::Premultiply => value * alpha[i],
                    Step::Over(background) => stage::over(value, alpha[i], background[plane]),
                    Step::FromLinear => srgb::from_linear(value),
                    _ => clamp_unit(value),
                };
            });
        }
    }

    /// Makes the codes those of a field of the target.
    fn encode(&mut self, recipe: &Recipe, way: Way, to: Field, [x, y]: [u32; 2]) {
        let (stages, count) = (self.stages, self.source.count);
        match way {
            Way::Kept => {}
            Way::Constant(code) => *self.codes = [code; BATCH],
            Way::Plain(from) => self.convert_plainly(recipe, from, to),
            Way::Depth(from) => {
                self.each_value(from, &mut |_, value| stage::depth(value, &stages.modes, to))
            }
            Way::Index(from) => self.each_value(from, &mut |_, index| {
                let index = stage::shifted(index.to_integer(), &stages.modes);
                let map = stages.map_of(to);
                let index = if map.is_empty() {
                    index
                } else {
                    map[index as usize & (map.len() - 1)].into()
                };
                encode(Value::Integer(index), to)
            }),
            Way::Entry => each!(i in 0..count => {
                self.codes[i] = encode(Value::Integer(self.planes[0][i].to_bits().into()), to);
            }),
            Way::Color {
                plane,
                clamps,
                dither,
                ..
            } => {
                let values: &mut Plane = bytemuck::cast_mut(self.codes);
                *values = self.planes[plane as usize];
                each!(i in 0..if clamps { count } else { 0 } => { values[i] = clamp_unit(values[i]) });
                each!(i in 0..if dither == 0.0 { 0 } else { count } => {
                    values[i] += stage::dither_offset(x as usize % 8 + i, y as usize) * dither;
                });
                self.encode_floats(to);
            }
        }
    }

    /// The last arm is the rule for the nearest value. The two before it are its common cases, with their constants worked out once.
    fn convert_plainly(&mut self, recipe: &Recipe, from: Field, to: Field) {
        let is_f32 = |field: Field| {
            field.encoding() == Encoding::Float && field.bits() == 32 && !super::is_index(field)
        };
        if recipe.is_bitwise(from, to) {
            let rule = bitwise(from.bits(), to.bits());
            self.source.read(from.offset(), from.bits(), self.codes);
            each!(i in 0..self.source.count => { self.codes[i] = rule(self.codes[i]) });
        } else if (from.encoding(), to.encoding()) == (Encoding::Unorm, Encoding::Unorm) {
            self.source.read(from.offset(), from.bits(), self.codes);
            let rescaler = Rescaler::new(from.bits(), to.bits());
            each!(i in 0..if from.bits() == to.bits() { 0 } else { self.source.count } => {
                self.codes[i] = rescaler.apply(self.codes[i] as u64);
            });
        } else if is_f32(from) || is_f32(to) {
            self.read_floats(from);
            self.encode_floats(to);
        } else {
            self.each_value(from, &mut |_, value| encode(value, to));
        }
    }

    /// Makes the codes whole words of three mantissas and their exponent.
    fn share_exponent(&mut self, recipe: &Recipe) {
        let mut colors = [[0.0; 3]; BATCH];
        for (channel, &way) in recipe.ways().iter().enumerate() {
            match way {
                Way::Plain(from) => self.each_value(from, &mut |i, value| {
                    colors[i][channel] = value.to_f64();
                    0
                }),
                Way::Color { plane, clamps, .. } => each!(i in 0..self.source.count => {
                    let value = self.planes[plane as usize][i];
                    colors[i][channel] = if clamps { clamp_unit(value) } else { value }.into();
                }),
                _ => {}
            }
        }
        each!(i in 0..self.source.count => { self.codes[i] = shared_exponent::encode(colors[i]) });
    }
}

/// [`Value::encode`], compiled once.
#[inline(never)]
fn encode(value: Value, field: Field) -> u32 {
    value.encode(field)
}

/// A pixel's planes after a step between colour models.
#[inline(always)]
pub(super) fn mixed(step: &Step, mut planes: [f32; 5]) -> [f32; 5] {
    let [a, b, c, _, black] = planes;
    match *step {
        Step::FromInks { unit } => {
            planes[0] = mix::light(a, black, unit);
            planes[1] = mix::light(b, black, unit);
            planes[2] = mix::light(c, black, unit);
        }
        Step::Sum(weights) => planes[0] = weights.sum([a, b, c]),
        Step::Mean(shares) => planes[0] = mix::mean([a, b, c], shares),
        Step::ToInks { unit, tie_breaker } => {
            [planes[0], planes[1], planes[2], planes[BLACK]] =
                mix::inks([a, b, c], unit, tie_breaker);
        }
        _ => {}
    }
    planes
}
