//! Follows a recipe without vectors: a batch of pixels at a time, and in it channel by channel.

use super::batch::{BATCH, Batch, ByteTable, Codes, crosses_lanes};
use super::normalized::{Rescaler, bitwise, float_to_unorm};
use super::value::{Value, truncated};
use super::{
    ALPHA, BLACK, Lanes, One, Patch, Read, Recipe, Run, Step, Way, batches, each, few, low_bits,
    mix, shared_exponent, srgb, stage,
};
use crate::number::clamp_unit;
use crate::transfer::Stages;
use crate::{Encoding, Field, Rounding, Swizzle};
use pixel_layout_core::__private::new_field;

/// One channel of each pixel of a batch.
type Values = [f32; BATCH];

/// For each plane that is read, and each field of the target, the lookup table of its results, if any.
/// A microcontroller has no stack to spare for tables.
struct Tables {
    reads: [Option<ByteTable>; Self::COUNT],
    ways: [Option<ByteTable>; Self::COUNT],
}

impl Tables {
    const COUNT: usize = if cfg!(target_os = "none") { 0 } else { 5 };

    const NONE: Self = Self {
        reads: [const { None }; _],
        ways: [const { None }; _],
    };

    /// From this many pixels on, the tables save more time than they take to fill.
    const WORTH_MAKING: usize = 1024;

    #[inline(never)]
    fn fill(
        &mut self,
        recipe: &Recipe,
        stages: &Stages<'_>,
        source: &mut Batch<'_>,
        planes: &mut [Values; 5],
    ) {
        for (plane, table) in self.reads.iter_mut().enumerate() {
            let read = recipe.reads[plane];
            let Some(from) = read.field() else { continue };
            *table = ByteTable::new(source, from, 0, &mut |source, codes| {
                Follower::new(source, stages, planes, codes).read(plane, read);
                *codes = bytemuck::cast(planes[plane]);
            });
        }
        let (ways, fields) = (recipe.ways(), recipe.target.fields());
        for (i, table) in self.ways.iter_mut().enumerate().take(ways.len()) {
            let to = fields[i];
            if let Way::Plain(from) = ways[i]
                && !(crosses_lanes(to) || recipe.shares_exponent())
            {
                *table = ByteTable::new(source, from, to.offset() % 32, &mut |source, codes| {
                    Follower::new(source, stages, planes, codes).convert_plainly(recipe, from, to)
                });
            }
        }
    }
}

pub(crate) fn follow_run(recipe: &Recipe, run: &mut Run<'_>, stages: &Stages<'_>) {
    run.as_patch(|patch| follow(recipe, patch, stages));
}

/// Converts a patch as `recipe`, which was made with `stages`, says.
#[inline(never)]
pub(crate) fn follow(recipe: &Recipe, patch: &mut Patch<'_, '_>, stages: &Stages<'_>) {
    let (mut source, mut target) = (Batch::new(&recipe.source), Batch::new(&recipe.target));
    let (mut planes, mut codes, [width, height]) = ([[0.0; BATCH]; 5], [0; BATCH], patch.size);
    let mut tables = Tables::NONE;
    if width.saturating_mul(height) >= Tables::WORTH_MAKING && !recipe.copies {
        tables.fill(recipe, stages, &mut source, &mut planes);
    }
    let kept = recipe
        .ways()
        .iter()
        .position(|way| matches!(way, Way::Kept));
    let most = source.capacity().min(target.capacity());
    let stored = [recipe.planes[0].joined(), recipe.planes[1].joined()];
    for (x, y) in batches(patch.size, most) {
        let count = most.min(width - x);
        source.change_layout(&recipe.source).clear(count);
        for (layout, plane) in recipe.planes[0].layouts().iter().zip(patch.sources) {
            let bytes = if patch.is_in_place {
                &*patch.targets[0].bytes
            } else {
                plane.bytes
            };
            // The other batch is free to hold one plane of several.
            let batch = if patch.sources.len() == 1 {
                &mut source
            } else {
                target.change_layout(layout)
            };
            batch.load(&bytes[plane.side.row(y)..], &plane.side, x, count);
            if patch.sources.len() > 1 {
                source.take_fields(&target, &mut codes);
            }
        }
        target.change_layout(&recipe.target).clear(count);
        if let Some(kept) = kept.map(|i| recipe.target.fields()[i]) {
            let plane = &patch.targets[0];
            target.load(&plane.bytes[plane.side.row(y)..], &plane.side, x, count);
            target.read(kept.offset(), kept.bits(), &mut codes);
            target.clear(count);
            target.write(kept, &codes);
        }
        if recipe.copies && patch.sources.len() + patch.targets.len() == 2 {
            target.take_pixels(&source);
        } else if recipe.copies {
            target.take_fields(&source, &mut codes);
        } else {
            source.invert(&stored[0]);
            let position = patch.pattern.at([x, y]).position;
            let mut follower = Follower::new(&source, stages, &mut planes, &mut codes);
            follower.convert(recipe, &tables, &mut target, position);
            target.invert(&stored[1]);
        }
        let layouts = recipe.planes[1].layouts();
        for (layout, plane) in layouts.iter().zip(&mut *patch.targets) {
            if layouts.len() > 1 {
                source.change_layout(layout).clear(count);
                source.take_fields(&target, &mut codes);
            }
            let batch = if layouts.len() == 1 {
                &mut target
            } else {
                &mut source
            };
            if recipe.pads_with_ones {
                batch.fill_padding();
            }
            batch.store(&mut plane.bytes[plane.side.row(y)..], &plane.side, x);
        }
    }
}

/// Takes one batch through a recipe. `planes` hold its channels as floats, and `codes` one field at a time.
struct Follower<'a> {
    source: &'a Batch<'a>,
    stages: &'a Stages<'a>,
    planes: &'a mut [Values; 5],
    codes: &'a mut Codes,
}

impl<'a> Follower<'a> {
    fn new(
        source: &'a Batch<'a>,
        stages: &'a Stages<'a>,
        planes: &'a mut [Values; 5],
        codes: &'a mut Codes,
    ) -> Self {
        Self {
            source,
            stages,
            planes,
            codes,
        }
    }

    #[inline(never)]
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
                (way, _) if fields[i].bits() == 64 => self.write_long(way, fields[i], target),
                (_, Some(Some(table))) => target.look_up(fields[i], table, self.source),
                (way, _) => {
                    self.encode(recipe, way, fields[i], position);
                    target.write(fields[i], self.codes);
                }
            }
        });
    }

    /// Fills a field of 64 bits.
    #[inline(never)]
    fn write_long(&mut self, way: Way, to: Field, target: &mut Batch<'_>) {
        if let Way::Plain(from) = way {
            return self.each_value(from, &mut |i, value| {
                target.set_long(to, i, value.encode_long(to));
                0
            });
        }
        each!(i in 0..self.source.count => {
            let value = match way {
                Way::Constant(number) => Value::Integer(number.into()),
                Way::Color { plane, clamps: true, .. } => Value::Float(clamp_unit(self.planes[plane as usize][i])),
                Way::Color { plane, .. } => Value::Float(self.planes[plane as usize][i]),
                _ => unreachable!("only colour has fields of 64 bits"),
            };
            target.set_long(to, i, value.encode_long(to));
        });
    }

    /// Hands `visit` the value of a field in each pixel, and keeps the code that it returns.
    #[inline(never)]
    fn each_value(&mut self, field: Field, visit: &mut dyn FnMut(usize, Value) -> u32) {
        if field.bits() == 64 {
            return each!(i in 0..self.source.count => {
                self.codes[i] = visit(i, Value::decode_long(field, self.source.long(field, i)));
            });
        }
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

    #[inline(never)]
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
                let (scale, bias) = (stages.modes.scale[plane], stages.modes.bias[plane]);
                stage::scaled(value, field, scale, bias).to_bits()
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

    /// Fills `codes` with the bits of the nearest `f32` to a field's value.
    fn read_floats(&mut self, field: Field) {
        match (field.encoding(), field.bits()) {
            (Encoding::Float, 32) => self.source.read(field.offset(), 32, self.codes),
            (Encoding::Unorm, bits @ ..=f32::MANTISSA_DIGITS) => {
                self.source.read(field.offset(), bits, self.codes);
                let (codes, unit) = (*self.codes, low_bits(bits) as f32);
                let values: &mut Values = bytemuck::cast_mut(self.codes);
                each!(i in 0..self.source.count => { values[i] = codes[i] as i32 as f32 / unit });
            }
            _ => self.each_value(field, &mut |_, value| value.to_f32().to_bits()),
        }
    }

    /// Replaces the `f32` bits in `codes` by a field's nearest codes.
    fn encode_floats(&mut self, field: Field) {
        let (values, bits, count): (Values, _, _) =
            (bytemuck::cast(*self.codes), field.bits(), self.source.count);
        match field.encoding() {
            Encoding::Float if bits == 32 => {}
            Encoding::Unorm => {
                each!(i in 0..count => { self.codes[i] = float_to_unorm(values[i], bits) })
            }
            _ => each!(i in 0..count => { self.codes[i] = encode(Value::Float(values[i]), field) }),
        }
    }

    #[inline(never)]
    fn step(&mut self, step: &Step, changed: u8) {
        let (count, stages, alpha) = (self.source.count, self.stages, self.planes[ALPHA]);
        // Replaces each value of each plane that the step changes by `$formula`.
        macro_rules! each_value {
            (|$plane:ident, $value:ident, $alpha:pat_param| $formula:expr) => {
                for $plane in (0..5).filter(|plane| changed >> plane & 1 != 0) {
                    let values = &mut self.planes[$plane];
                    few!(i in 0..count => {
                        let ($value, $alpha) = (values[i], alpha[i]);
                        values[i] = $formula;
                    });
                }
            };
        }
        match *step {
            Step::FromInks { .. } | Step::Sum(_) | Step::Mean(_) | Step::ToInks { .. } => {
                let [a, b, c, _, k] = &mut self.planes;
                few!(i in 0..count => { [a[i], b[i], c[i], _, k[i]] = mixed(step, [a[i], b[i], c[i], 0.0, k[i]]) });
            }
            Step::Swizzle(picks) => {
                let before = *self.planes;
                each!(plane in 0..4 => {
                    self.planes[plane] = match picks[plane].plane() {
                        Some(picked) => before[picked],
                        None => [f32::from(picks[plane] == Swizzle::One); BATCH],
                    };
                });
            }
            Step::FindEntry => {
                let ([r, g, b, a, _], mut least) = (*self.planes, [f32::INFINITY; BATCH]);
                for (entry, number) in stages.palette().zip(stages.palette_entries[0]..) {
                    each!(i in 0..count => {
                        let distance = stage::distance::<One>([r[i], g[i], b[i], a[i]], entry);
                        if distance < least[i] {
                            (least[i], self.planes[0][i]) = (distance, f32::from_bits(number));
                        }
                    });
                }
            }
            #[cfg(feature = "color")]
            Step::ColorSpace { is_decoded } => {
                let [r, g, b, ..] = self.planes.each_mut().map(|plane| &mut plane[..count]);
                if let Some(stage) = stages.color {
                    super::color::apply(One, stage, is_decoded, &mut [r, g, b]);
                }
            }
            Step::ToLinear => each_value!(|plane, value, _| srgb::to_linear(One, value)),
            Step::FromLinear => each_value!(|plane, value, _| srgb::from_linear(One, value)),
            Step::Unpremultiply => {
                each_value!(|plane, value, alpha| stage::unpremultiplied(One, value, alpha))
            }
            Step::UnpremultiplyBytes => {
                each_value!(|plane, value, alpha| stage::unpremultiplied_byte(value, alpha))
            }
            Step::Scale => each_value!(|plane, value, _| One.fused(
                value,
                stages.modes.scale[plane],
                stages.modes.bias[plane]
            )),
            Step::Clamp => each_value!(|plane, value, _| clamp_unit(value)),
            Step::Map => each_value!(|plane, value, _| {
                let map = stages.color_maps[plane];
                map[(stage::entry(One, value, map.len()) - stage::ROUND_F32) as usize]
            }),
            Step::Floor { bits, computed } => {
                each_value!(|plane, value, _| stage::floored(
                    One,
                    value,
                    bits[plane],
                    computed >> plane & 1 != 0
                ))
            }
            Step::Premultiply => each_value!(|plane, value, alpha| value * alpha),
            Step::Over(under) => {
                each_value!(|plane, value, alpha| stage::over(One, value, alpha, under[plane]))
            }
        }
    }

    /// Fills `codes` with a field of the target.
    #[inline(never)]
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
                let values: &mut Values = bytemuck::cast_mut(self.codes);
                *values = self.planes[plane as usize];
                each!(i in 0..if clamps { count } else { 0 } => { values[i] = clamp_unit(values[i]) });
                each!(i in 0..if dither == 0.0 { 0 } else { count } => {
                    values[i] += stage::dither_offset(x as usize % 8 + i, y as usize) * dither;
                });
                self.encode_floats(to);
            }
        }
    }

    /// Fills `codes` with `from` converted to `to`. The last arm is the rule for the nearest value, and the two arms
    /// before it are fast paths for common cases.
    #[inline(never)]
    fn convert_plainly(&mut self, recipe: &Recipe, from: Field, to: Field) {
        let is_f32 = |field: Field| {
            field.encoding() == Encoding::Float && field.bits() == 32 && !super::is_index(field)
        };
        let rounding = recipe.rounding(from, to);
        if rounding == Rounding::Truncate {
            self.each_value(from, &mut |_, value| truncated(value, to.bits()));
        } else if rounding != Rounding::Nearest {
            let rule = bitwise(from.bits(), to.bits(), rounding == Rounding::Bitwise);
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

    /// Fills `codes` with whole words of three mantissas and their exponent.
    #[inline(never)]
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
                // No colour that shares an exponent has a constant but 0.
                Way::Constant(_) => {}
                Way::Kept | Way::Depth(_) | Way::Index(_) | Way::Entry => {
                    unreachable!("only colour shares an exponent")
                }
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
            [planes[0], planes[1], planes[2]] = mix::light(One, [a, b, c, black], unit)
        }
        Step::Sum(weights) => planes[0] = weights.sum::<One>([a, b, c]),
        Step::Mean(shares) => planes[0] = mix::mean(One, [a, b, c], shares),
        Step::ToInks { unit, tie_breaker } => {
            [planes[0], planes[1], planes[2], planes[BLACK]] =
                mix::inks(One, [a, b, c], unit, tie_breaker);
        }
        _ => unreachable!("the step mixes no channels"),
    }
    planes
}
