//! The passes before and after a recipe where a side is YUV or a sensor's, and those between YUV without a recipe.

mod cell;
mod codes;
mod read;
mod sensor;
mod write;

use super::Loops;
use super::builder::{Builder, Manner, UNUSED};
use super::field::is_short_unorm;
use super::pixels::{PlaneSlots, SOURCES, TARGETS};
use crate::Channel::{Alpha, Blue, Green, Luminance, Red};
use crate::kernel::driver::Geometry;
use crate::kernel::yuv::{
    BytesToBlocks, BytesToLuma, Decode, Output, Quantize, Tap, ToChroma, YuvToPixels, encode,
};
use crate::kernel::{Buffer, Level, Loop, Program, Reach, Slot, Space};
use crate::scalar::mix::LuminanceWeights;
use crate::scalar::yuv::matrix::{FromRgb, Narrowing, ToFloats, ToRgb};
use crate::scalar::yuv::route::{Picture, Route, byte_of};
use crate::scalar::yuv::siting::{ChromaAxis, Siting};
use crate::scalar::yuv::{A, CodeRange, U, V, Y, Yuv};
use crate::scalar::{MOST_PLANES, Recipe, Way, code_of_one};
use crate::transfer::Stages;
use crate::{ByteOrder, Orientation, PixelLayout};
use codes::{Codes, Form};
use read::Reader;
use write::Writer;

/// What a plan takes for granted of two views, beyond their layouts.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Placement {
    /// Across and down, how much further into a block of chroma or of a mosaic the source begins than the target.
    pub(crate) gap: [u8; 2],
    /// For each side and each plane of YUV, the bytes from one group of words to the next.
    steps: [[usize; MOST_PLANES]; 2],
    /// For each plane of the target, whether a group has samples both of pixels inside the view and outside.
    cuts: [bool; MOST_PLANES],
}

impl Placement {
    /// For whole frames of whole blocks, without gaps.
    pub(crate) fn usual(pictures: [&Picture; 2]) -> Self {
        let steps = pictures.map(|picture| {
            picture
                .yuv()
                .map_or([0; _], |yuv| yuv.groups.map(|group| group.size()))
        });
        Self {
            steps,
            ..Self::default()
        }
    }

    pub(crate) fn new(
        pictures: [&Picture; 2],
        geometry: &Geometry,
        steps: [[usize; MOST_PLANES]; 2],
    ) -> Self {
        let mut placement = Self {
            steps,
            ..Self::default()
        };
        let area = geometry.target;
        let period = match pictures {
            [Picture::Yuv(_), Picture::Yuv(_)] => 4,
            [from, to] if from.mosaic().and(to.mosaic()).is_some() => 2,
            _ => 1,
        };
        placement.gap =
            [0, 1].map(|axis| (geometry.source.start[axis] - area.start[axis]) as u8 % period);
        let Some(to) = pictures[1].yuv() else {
            return placement;
        };
        for samples in to
            .channels
            .iter()
            .flatten()
            .filter(|samples| samples.count > 1)
        {
            let pixels = i64::from(to.groups[usize::from(samples.plane)].pixels[0]);
            placement.cuts[usize::from(samples.plane)] =
                area.start[0] % pixels != 0 || area.end[0] % pixels != 0;
        }
        placement
    }
}

/// Plans a conversion of which at least one side is YUV or a sensor's. `recipe` is that of the route's planes.
pub(crate) fn with_yuv(
    program: &mut Program,
    (route, recipe): (&Route, &Recipe),
    pictures: [&Picture; 2],
    placement: &Placement,
    stages: &Stages<'_>,
    level: Option<Level>,
) {
    super::at_level(program, recipe, level, &mut |builder, loops| {
        Planner {
            builder,
            route,
            placement,
            stages,
        }
        .plan(pictures, loops);
    });
}

struct Planner<'a, 'b> {
    builder: &'a mut Builder<'b>,
    route: &'a Route,
    placement: &'a Placement,
    stages: &'a Stages<'a>,
}

/// Where a side's chroma lies, after an orientation.
fn siting(yuv: Option<&Yuv>, orientation: Orientation) -> [Siting; 2] {
    let own = yuv.map_or(Siting::PIXELS, |yuv| Siting::of(yuv.chroma, yuv.block));
    orientation.exchanged([0, 1].map(|axis| {
        if orientation.reverses()[axis] {
            own[axis].mirrored()
        } else {
            own[axis]
        }
    }))
}

/// The loop that also follows the recipe, if that only rounds the colours to the fields of one 32-bit word.
fn packing(recipe: &Recipe, decode: Decode) -> Option<Loop> {
    let (
        &[word],
        &[
            Way::Plain(red),
            Way::Plain(green),
            Way::Plain(blue),
            ref rest @ ..,
        ],
    ) = (recipe.planes[1].layouts(), recipe.ways())
    else {
        return None;
    };
    let fields = [0, 1, 2].map(|i| word.fields()[i]);
    let are_own = [red, green, blue]
        .iter()
        .zip(fields)
        .all(|(from, to)| from.channel() == to.channel() && is_short_unorm(to));
    if !are_own
        || recipe.pads_with_ones
        || word.bits_per_pixel() != 32
        || word.byte_order() != ByteOrder::Little
    {
        return None;
    }
    match *rest {
        [] => decode.packing(fields, 0),
        [Way::Constant(code)] => decode.packing(fields, code << word.fields()[3].offset()),
        _ => None,
    }
}

impl Planner<'_, '_> {
    #[inline(always)]
    fn has_vectors(&self) -> bool {
        self.builder.has_vectors()
    }
    fn plan(&mut self, pictures: [&Picture; 2], loops: Loops) {
        let [from, to] = pictures.map(Picture::yuv);
        let orientation = self.stages.modes.orientation;
        let gap = self.placement.gap;
        let (source, target) = (siting(from, orientation), siting(to, Orientation::Identity));
        let axes = |from: [Siting; 2], to: [Siting; 2]| {
            [0, 1].map(|i| ChromaAxis {
                from: from[i],
                to: to[i],
                is_in_phase: gap[i].is_multiple_of(from[i].block.min(to[i].block)),
            })
        };
        let between = if self.route.keeps_samples {
            target
        } else {
            Siting::PIXELS
        };
        let (reading, writing) = (axes(source, between), axes(between, target));
        self.builder.program.margins = [writing, reading].map(|axes| axes.map(ChromaAxis::margin));
        if self.route.keeps_samples {
            self.builder.program.margins[0] = [0; 2];
        }
        self.builder.phase_gap = gap;
        let middle = Buffer::of_pixels(0, Space::Target, self.builder.reach(Reach::Middle));
        let mut writer =
            to.map(|yuv| Writer::new(self.builder, yuv, self.placement, self.stages.modes.dither));
        if writer.is_none() {
            self.builder.describe_targets();
        }
        let sources = match (from, &mut writer) {
            (Some(yuv), Some(writer)) if self.route.keeps_samples => {
                return self.move_samples(yuv, reading, writer);
            }
            (Some(yuv), _) => self.decode(yuv, reading, middle),
            (None, _) => Some(match pictures[0] {
                Picture::Sensor(sensor) => self.builder.read_sensor(sensor, orientation, middle),
                _ => self.builder.open_planes(SOURCES, orientation, middle.reach),
            }),
        };
        self.builder.domain = middle;
        let Some(sources) = sources else { return };
        let Some(mut writer) = writer else {
            let fill = |builder: &mut Builder<'_>, targets: &PlaneSlots| {
                builder.follow_recipe(&sources, targets, self.stages, loops);
            };
            return match pictures[1] {
                Picture::Sensor(sensor) => self.builder.write_sensor(sensor, fill),
                _ => fill(self.builder, &TARGETS),
            };
        };
        let (planes, mut colors) = (self.route.planes[1].layouts(), sources);
        if !self.route.planes[0].same_bytes_as(&self.route.planes[1])
            || !self.builder.recipe.copies
            || !self.route.is_in_integers && from.is_none()
        {
            planes.iter().zip(&mut colors).for_each(|(plane, slot)| {
                *slot = self.builder.new_buffer(plane.bits_per_pixel() as usize / 8)
            });
            self.builder
                .follow_recipe(&sources, &colors, self.stages, loops);
        }
        if self.route.is_in_integers {
            self.encode_bytes(&planes[0], colors, writing, &mut writer)
        } else {
            self.encode_floats(colors, writing, &mut writer)
        }
        writer.write_planes(self.builder, true);
    }

    /// From YUV to YUV of the same matrix and range.
    fn move_samples(
        &mut self,
        yuv: &Yuv,
        axes @ [across, down]: [ChromaAxis; 2],
        writer: &mut Writer<'_>,
    ) {
        let (has_vectors, builder, to) = (self.has_vectors(), &mut *self.builder, writer.yuv);
        let needed = [Y, U, V, A].map(|channel| to.has(channel));
        let mut reader = Reader::new(
            builder,
            yuv,
            needed,
            self.placement,
            (self.stages.modes.orientation, false),
        );
        let (domain, keeps_depth) = (Writer::domain(to.block_of(U)), yuv.bits(Y) == to.bits(Y));
        // Three rows of a block of four give thirds, whose sum rounds in its own way if the depth changes.
        let moves = |axis: ChromaAxis| axis.is_identity() || has_vectors && axis.only_repeats();
        let only_moves = moves(across) && moves(down) && (down.to.block < 4 || keeps_depth);
        let may_pair = has_vectors
            && across.is_identity()
            && (only_moves || down.halves() && yuv.bits(Y) <= 14)
            && (keeps_depth || !writer.dithers);
        for channel in [Y, A].into_iter().filter(|&channel| needed[channel]) {
            writer.channels[channel] = reader.codes(builder, channel);
        }
        let pair = writer
            .pair()
            .filter(|_| may_pair)
            .and_then(|pair| reader.pair(builder, pair));
        (writer.channels[U], writer.is_paired) = (pair, pair.is_some());
        for channel in [U, V]
            .into_iter()
            .filter(|&channel| needed[channel] && pair.is_none())
        {
            writer.channels[channel] = match only_moves && !across.is_identity() {
                true => reader.repeated(builder, channel, 1, domain),
                false => reader.codes(builder, channel),
            };
        }
        builder.repeat = 1 + usize::from(writer.is_paired);
        for codes in writer.channels[U..=V]
            .iter_mut()
            .flatten()
            .filter(|_| !only_moves)
        {
            *codes = builder.resample(*codes, axes, domain, keeps_depth);
        }
        builder.repeat = 1;
        writer.write_planes(builder, true);
    }

    /// From YUV to the planes that the recipe takes. `None` if one loop does what the recipe says too.
    fn decode(&mut self, yuv: &Yuv, axes: [ChromaAxis; 2], domain: Buffer) -> Option<PlaneSlots> {
        let (planes, orientation) = (self.route.planes[0], self.stages.modes.orientation);
        let has_alpha = planes.joined().field(Alpha).is_some();
        let repeats = axes.iter().all(|axis| axis.only_repeats());
        let reader = &mut Reader::new(
            self.builder,
            yuv,
            [true, true, true, has_alpha],
            self.placement,
            (orientation, repeats),
        );
        reader.add_neutral_chroma(self.builder, domain);
        if self.route.is_in_integers {
            return Some([self.decode_integers(reader, &planes.layouts()[0], axes, domain); _]);
        }
        let (channels, mut slots) = (self.full_size(reader, [Y, U, V], axes, domain), SOURCES);
        let alpha = reader.repeated(self.builder, A, 2, domain);
        let decode = Decode::new(
            ToFloats::new(yuv, channels.map(|codes| codes.raise)),
            channels.map(|codes| codes.mask),
        );
        (self.builder.domain, self.builder.program.works_on_floats) = (domain, self.has_vectors());
        if self.has_vectors()
            && channels[U].width == 2
            && let Some(work) = packing(self.builder.recipe, decode)
        {
            self.builder.push(
                work,
                &channels.map(|codes| codes.slot),
                &TARGETS[..1],
                Manner::Plain,
            );
            return None;
        }
        slots[..planes.layouts().len()].fill_with(|| self.builder.new_buffer(4));
        self.builder.push(
            decode.pass(channels[U].width, self.has_vectors()),
            &channels.map(|codes| codes.slot),
            &slots[..3],
            Manner::Plain,
        );
        if let Some(alpha) = alpha {
            self.builder.add(
                Quantize::to_floats(alpha.mask, alpha.scale.unit << alpha.raise),
                alpha.slot,
                slots[A],
            );
        }
        Some(slots)
    }

    /// Luma and both chroma channels, with a 16-bit word or an `f32` for each pixel of a row.
    fn full_size(
        &mut self,
        reader: &mut Reader<'_>,
        [luma, first, second]: [usize; 3],
        axes: [ChromaAxis; 2],
        domain: Buffer,
    ) -> [Codes; 3] {
        let builder = &mut *self.builder;
        let repeats = axes.iter().all(|axis| axis.only_repeats())
            && (builder.has_vectors() || reader.holder(U).is_some_and(|it| it.cell.pixels[0] == 1));
        // Luma comes last, to share the blocks of the passes that follow.
        let [first, second, luma] =
            [first, second, luma].map(|channel| match channel == Y || repeats {
                true => reader.repeated(builder, channel, 2, domain),
                false => reader
                    .codes(builder, channel)
                    .map(|codes| builder.resample(codes, axes, domain, false)),
            });
        [luma, first, second]
            .map(|codes| codes.unwrap_or_else(|| unreachable!("the reader has all three channels")))
    }

    fn decode_integers(
        &mut self,
        reader: &mut Reader<'_>,
        layout: &PixelLayout,
        axes: [ChromaAxis; 2],
        domain: Buffer,
    ) -> Slot {
        let size = layout.bits_per_pixel() as usize / 8;
        let opaque = layout
            .field(Alpha)
            .map_or(0, |alpha| code_of_one(alpha) << alpha.offset());
        let channels = if size > 2 && byte_of(layout, Red) == Some(2) {
            [Y, U, V]
        } else {
            [Y, V, U]
        };
        let output = match [Red, Green, Blue].map(|channel| layout.field(channel)) {
            [Some(red), Some(green), Some(blue)] if size == 2 => {
                Output::Word(Narrowing::to_fields([red, green, blue]), opaque as u16)
            }
            [None, ..] => Output::Grey(Narrowing::to_grey(
                LuminanceWeights::of(self.stages.modes.luminance).shares(),
            )),
            _ => Output::Bytes(size as u8, if opaque == 0 { 0 } else { u8::MAX }),
        };
        let rule = ToRgb::new(reader.yuv, [channels[1], channels[2]]);
        let has_vectors = self.has_vectors();
        let pass = |taps: [(Slot, Tap); 3]| {
            Some((
                YuvToPixels::pass(
                    rule,
                    taps.map(|tap| tap.1),
                    taps[1].0.is(taps[2].0),
                    output,
                    has_vectors,
                )?,
                taps.map(|tap| tap.0),
            ))
        };
        // The planes as they are, or with luma split off, or with chroma split too.
        let splits: [fn(&cell::Cell) -> bool; 3] = [
            |_| false,
            |cell| !cell.is_pair(),
            |cell| cell.word_size == 1,
        ];
        let direct = splits
            .into_iter()
            .filter(|_| has_vectors && axes.iter().all(|axis| axis.only_repeats()))
            .find_map(|splits| {
                channels
                    .into_iter()
                    .for_each(|channel| reader.split_while(self.builder, channel, splits));
                pass([
                    reader.tap(channels[0])?,
                    reader.tap(channels[1])?,
                    reader.tap(channels[2])?,
                ])
            });
        let found = direct.or_else(|| {
            pass(
                self.full_size(reader, channels, axes, domain)
                    .map(|mut codes| {
                        if codes.width == 4 || codes.mask & 1 == 0 {
                            // A sum that is too long for 16 bits is rounded to them.
                            let (raise, CodeRange { zero, unit }) = (16 - codes.bits, codes.scale);
                            let form = Form {
                                width: 2,
                                shift: 0,
                                bits: 16,
                                scale: CodeRange {
                                    zero: zero << raise,
                                    unit: unit << raise,
                                },
                                dithers: false,
                            };
                            codes = Codes {
                                slot: self.builder.quantize(codes, form),
                                raise,
                                mask: u16::MAX,
                                ..codes
                            };
                        }
                        (
                            codes.slot,
                            Tap {
                                first: 0,
                                spacing: 2,
                                word_size: 2,
                                sharing: 1,
                                mask: codes.code_mask(),
                            },
                        )
                    }),
            )
        });
        let alpha = reader.repeated(self.builder, A, 1, domain);
        self.builder.domain = domain;
        let form = Form {
            width: 1,
            shift: 0,
            bits: 8,
            scale: CodeRange { zero: 0, unit: 255 },
            dithers: false,
        };
        let alpha = alpha.map_or(UNUSED, |codes| self.builder.quantize(codes, form));
        let pixels = self.builder.new_buffer(size);
        let Some((work, [luma, first, second])) = found else {
            self.builder.fail();
            return pixels;
        };
        self.builder.repeat = 1 << self.builder.buffer(luma).cell[0];
        self.builder.push(
            work,
            &[luma, first, second, alpha],
            &[pixels],
            Manner::Plain,
        );
        self.builder.repeat = 1;
        pixels
    }

    /// Chroma on the target's grid.
    fn subsampled(&mut self, codes: Codes, axes: [ChromaAxis; 2], to: &Yuv) -> Codes {
        if to.block == [1, 1] {
            codes
        } else {
            self.builder
                .resample(codes, axes, Writer::domain(to.block_of(U)), false)
        }
    }

    fn encode_bytes(
        &mut self,
        layout: &PixelLayout,
        [pixels, alpha, ..]: PlaneSlots,
        axes: [ChromaAxis; 2],
        writer: &mut Writer<'_>,
    ) {
        let (yuv, size) = (writer.yuv, layout.bits_per_pixel() as u8 / 8);
        let places = [Red, Green, Blue]
            .map(|channel| byte_of(layout, channel).or(byte_of(layout, Luminance)));
        let first = BytesToLuma::new(FromRgb::new(yuv, Y), size, places);
        let luma = self.builder.new_buffer(1);
        let bytes = |slot, channel| Some(Codes::bare(slot, 1, 8, yuv.scale(channel)));
        writer.channels[Y] = bytes(luma, Y);
        writer.channels[A] = Some(Codes::bare(alpha, 1, 8, CodeRange { zero: 0, unit: 255 }));
        if self.has_vectors() && axes[0].halves() && (axes[1].halves() || axes[1].is_identity()) {
            let pair = writer.pair().filter(|pair| pair.word_size == 1);
            let mut outputs = [luma, UNUSED, UNUSED];
            let order = if pair.is_some_and(|pair| pair.places(V).eq([0])) {
                [V, U]
            } else {
                [U, V]
            };
            self.builder.domain = Writer::domain(yuv.block_of(U));
            writer.is_paired = pair.is_some();
            for (output, channel) in outputs[U..]
                .iter_mut()
                .zip(U..=if pair.is_some() { U } else { V })
            {
                *output = self.builder.new_buffer(1 + usize::from(pair.is_some()));
                writer.channels[channel] = bytes(*output, channel);
            }
            let work = BytesToBlocks::pass(
                first,
                order.map(|channel| FromRgb::new(yuv, channel)),
                yuv.block[1],
            );
            return self.builder.push(work, &[pixels], &outputs, Manner::Plain);
        }
        let [red, blue] = [2, 2].map(|size| self.builder.new_buffer(size));
        let manner = if size < 4 {
            Manner::ReadsPastInput
        } else {
            Manner::Plain
        };
        self.builder.push(
            first.pass(self.has_vectors()),
            &[pixels],
            &[luma, red, blue],
            manner,
        );
        if yuv.has(U) {
            let differences = [red, blue]
                .map(|slot| self.subsampled(Codes::bare(slot, 2, 9, CodeRange::ONE), axes, yuv));
            let outputs @ [u, v] = [1, 1].map(|size| self.builder.new_buffer(size));
            let work = ToChroma::pass(
                [U, V].map(|channel| FromRgb::new(yuv, channel)),
                differences[0].raise,
                self.has_vectors(),
            );
            self.builder.push(
                work,
                &differences.map(|codes| codes.slot),
                &outputs,
                Manner::Plain,
            );
            (writer.channels[U], writer.channels[V]) = (bytes(u, U), bytes(v, V));
        }
    }

    fn encode_floats(
        &mut self,
        planes: PlaneSlots,
        axes: [ChromaAxis; 2],
        writer: &mut Writer<'_>,
    ) {
        self.builder.push(
            encode(writer.yuv.matrix, self.has_vectors()),
            &[],
            &planes[..3],
            Manner::InPlace,
        );
        self.builder.program.works_on_floats |= self.has_vectors();
        writer.channels[..4].copy_from_slice(
            &planes.map(|slot| Some(Codes::bare(slot, 4, f32::MANTISSA_DIGITS, CodeRange::ONE))),
        );
        writer.write_planes(self.builder, false);
        for channel in [U, V]
            .into_iter()
            .filter(|&channel| writer.yuv.has(channel))
        {
            writer.channels[channel] =
                writer.channels[channel].map(|values| self.subsampled(values, axes, writer.yuv));
        }
    }
}
