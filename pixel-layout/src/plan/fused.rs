//! The ways that need no planes: a fused loop, or one field loop over an array of like channels.
//!
//! Each adds nothing unless it can do the whole conversion. A shuffle before or after it gives the loop
//! the pixel that it takes.

use super::builder::{Builder, first_bytes};
use super::field::{
    From, To, is_reached_from_f32, is_same_code, is_short_unorm, needs_f64, plain_scale,
    staged_scale,
};
use crate::kernel::field::{Inlet, Outlet, Scale, Scales};
use crate::kernel::fused::{Alpha, BytesToWord, ShortToBytes, Shuffle, WordToChannels};
use crate::kernel::instructions::ZERO;
use crate::kernel::{Gather, Slot};
use crate::scalar::stage::is_wide;
use crate::scalar::{ALPHA, Read, Step, Way, code_of_one, each, is_unorm_byte};
use crate::transfer::Stages;
use crate::{ByteOrder, Encoding, Field, PixelLayout};
use pixel_layout_core::__private::memory_byte;

const LARGEST: usize = Shuffle::LARGEST;

const fn is_whole_bytes(field: Field) -> bool {
    (field.offset() | field.bits()).is_multiple_of(8)
}

const fn is_byte(field: Field) -> bool {
    is_unorm_byte(field) && is_whole_bytes(field)
}

const fn is_little(layout: &PixelLayout) -> bool {
    matches!(layout.byte_order(), ByteOrder::Little)
}

/// Whether a field is a whole word of its own size, and of the same kind as `other`.
const fn is_like(field: Field, other: Field) -> bool {
    matches!(field.bits(), 8 | 16 | 32)
        && field.offset() & (field.bits() - 1) == 0
        && field.bits() == other.bits()
        && field.encoding() as u8 == other.encoding() as u8
}

/// What a target's fields are made of, where nothing mixes.
struct Wiring {
    /// The source field of each, or else its constant.
    sources: [Option<Field>; 5],
    constants: [u32; 5],
    /// The scale and bias of those that have one.
    scales: [Option<Scale>; 5],
    /// How many have a source, and how many of those are dithered or scaled.
    wired: usize,
    dithered: usize,
    scaled: usize,
    /// Whether any is rounded bitwise. Other unsigned normalised ones have the same result either way.
    is_bitwise: bool,
}

impl Builder<'_> {
    /// Adds the whole conversion, if one of the ways here takes it.
    pub(super) const fn fuse(&mut self, stages: &Stages<'_>) -> bool {
        if self.source.size > LARGEST || self.target.size > LARGEST {
            return false;
        }
        match self.wiring(stages) {
            None => self.weigh_bytes(),
            Some(wiring) if wiring.scaled > 0 => {
                wiring.dithered == 0 && !wiring.is_bitwise && self.convert_arrays(&wiring)
            }
            Some(wiring) if wiring.dithered > 0 => self.pack_bytes(&wiring),
            Some(wiring) => {
                self.move_bytes(&wiring)
                    || self.convert_arrays(&wiring)
                    || self.pack_bytes(&wiring)
                    || self.unpack_word(&wiring)
            }
        }
    }

    const fn wiring(&self, stages: &Stages<'_>) -> Option<Wiring> {
        let (recipe, mut wiring) = (
            self.recipe,
            Wiring {
                sources: [None; 5],
                constants: [0; 5],
                wired: 0,
                dithered: 0,
                is_bitwise: false,
                scales: [None; 5],
                scaled: 0,
            },
        );
        if !recipe.steps().is_empty() || recipe.shares_exponent() {
            return None;
        }
        each!(i in 0..recipe.ways().len() => {
            match recipe.ways[i] {
                Way::Kept => {}
                Way::Constant(code) => wiring.constants[i] = code,
                Way::Plain(field) => {
                    wiring.sources[i] = Some(field);
                    wiring.is_bitwise |= recipe.is_bitwise(field, recipe.target.fields()[i]);
                }
                Way::Color { plane, clamps: false, dither } => {
                    let plane = plane as usize;
                    wiring.sources[i] = match recipe.reads[plane] {
                        Read::Value(field) if dither != 0.0 => Some(field),
                        Read::Scaled(field) if !is_wide(field) => {
                            wiring.scales[i] = Some(staged_scale(field, stages.modes.scale[plane], stages.modes.bias[plane]));
                            wiring.scaled += 1;
                            Some(field)
                        }
                        _ => return None,
                    };
                    wiring.dithered += (dither != 0.0) as usize;
                }
                _ => return None,
            }
            wiring.wired += wiring.sources[i].is_some() as usize;
        });
        Some(wiring)
    }

    const fn fields(&self) -> &[Field] {
        self.recipe.target.fields()
    }

    /// A target pixel with the constants alone.
    const fn constant_bytes(&self, wiring: &Wiring) -> [u8; LARGEST] {
        let mut bytes = [0; LARGEST];
        each!(i in 0..self.fields().len() => {
            if wiring.constants[i] != 0 {
                self.target.insert(self.fields()[i], wiring.constants[i], &mut bytes);
            }
        });
        bytes
    }

    /// Fields that stay as they are, and unsigned ones that widen by zeros, or repeat or drop their bytes.
    const fn move_bytes(&mut self, wiring: &Wiring) -> bool {
        let mut indices = [ZERO; LARGEST];
        each!(i in 0..self.fields().len() => {
            let (Some(from), to) = (wiring.sources[i], self.fields()[i]) else { continue };
            let (from_len, to_len) = (from.bits() as usize / 8, to.bits() as usize / 8);
            let filled = match (from.encoding(), to.encoding()) {
                _ if !is_whole_bytes(from) || !is_whole_bytes(to) => return false,
                _ if is_same_code(from, to) => to_len,
                (Encoding::Unorm, Encoding::Unorm) if to_len.is_multiple_of(from_len) || wiring.is_bitwise => to_len,
                (Encoding::Uint, Encoding::Uint) if to_len > from_len => from_len,
                _ => return false,
            };
            // The top bytes of both are the same.
            let mut from_byte = (from_len - filled % from_len) % from_len;
            each!(byte in 0..filled => {
                indices[self.target.byte_of(to, byte)] = self.source.byte_of(from, from_byte) as u8;
                from_byte = if from_byte + 1 == from_len { 0 } else { from_byte + 1 };
            });
        });
        let (source, constants) = (
            (self.source.slot, self.source.size),
            self.constant_bytes(wiring),
        );
        self.shuffle(
            source,
            indices.split_at(self.target.size).0,
            &constants,
            self.target.slot,
        );
        true
    }

    /// Between arrays of like channels, which one loop takes as so many more pixels of one channel.
    const fn convert_arrays(&mut self, wiring: &Wiring) -> bool {
        let (mut first, to, source, target) = (None, self.fields()[0], self.source, self.target);
        each!(i in 0..self.fields().len() => {
            first = if first.is_none() { wiring.sources[i] } else { first };
            if !is_like(self.fields()[i], to) || matches!((wiring.sources[i], first), (Some(from), Some(first)) if !is_like(from, first)) {
                return false;
            }
        });
        let (Some(from), 2..) = (first, wiring.wired) else {
            return false;
        };
        let (from_width, to_width) = (from.bits() as usize / 8, to.bits() as usize / 8);
        // The shuffles that could come before the loop and after it.
        let (mut before, mut after, mut ones) = ([ZERO; LARGEST], [ZERO; LARGEST], [0; LARGEST]);
        let has_legacy = matches!(from.encoding(), Encoding::LegacySnorm)
            || matches!(to.encoding(), Encoding::LegacySnorm);
        let may_lead = from_width <= to_width
            && is_little(&target.layout)
            && target.size == to_width * self.fields().len()
            && !has_legacy;
        let may_follow = (from_width == 1 || is_little(&source.layout))
            && source.size.is_multiple_of(from_width)
            && source.size / from_width * to_width <= LARGEST;
        let mut is_in_order = may_follow
            && source.size * to_width == target.size * from_width
            && target.size == to_width * wiring.wired;
        each!(i in 0..self.fields().len() => {
            let lane = self.fields()[i].offset() as usize / 8 / to_width;
            let Some(field) = wiring.sources[i] else {
                let one = if wiring.constants[i] == 0 { 0 } else { code_of_one(from) }.to_le_bytes();
                each!(byte in 0..if may_lead { from_width } else { 0 } => { ones[lane * from_width + byte] = one[byte] });
                continue;
            };
            each!(byte in 0..if may_lead { from_width } else { 0 } => { before[lane * from_width + byte] = source.byte_of(field, byte) as u8 });
            each!(byte in 0..to_width => {
                let (place, index) = (target.byte_of(self.fields()[i], byte), source.byte_of(field, 0) / from_width * to_width + byte);
                after[place] = index as u8;
                is_in_order &= place == index;
            });
        });
        let leads = !is_in_order && may_lead;
        let lanes = if leads {
            self.fields().len()
        } else {
            source.size / from_width
        };
        let scales = self.scales_of_lanes(wiring, from, lanes, leads);
        if !is_in_order && !may_lead && !may_follow || wiring.scaled > 0 && scales.is_none() {
            return false;
        }
        let (mut input, mut output) = (source.slot, target.slot);
        if leads {
            input = self.area(lanes * from_width);
            self.shuffle(
                (source.slot, source.size),
                before.split_at(lanes * from_width).0,
                &ones,
                input,
            );
        } else if !is_in_order {
            output = self.area(lanes * to_width);
        }
        let inlet = Inlet {
            width: from_width as u8,
            shift: 0,
        };
        let outlet = Outlet {
            width: to_width as u8,
            ..Outlet::PLANE
        };
        let ends = (
            From {
                slot: input,
                inlet,
                field: from,
            },
            To {
                slot: output,
                outlet,
                field: to,
            },
        );
        self.repeat = lanes;
        match scales {
            Some(scales) => self.add_float(ends.0, &scales, false, ends.1),
            None => self.add_plain(ends.0, ends.1),
        }
        self.repeat = 1;
        if !is_in_order && !may_lead {
            self.shuffle(
                (output, lanes * to_width),
                after.split_at(target.size).0,
                &self.constant_bytes(wiring),
                target.slot,
            );
        }
        true
    }

    /// The scales for a loop over `lanes` channels like `from`, if any has one and four in a row can stand
    /// for all. The channels are in the target's order if a shuffle `leads`, and else in the source's.
    const fn scales_of_lanes(
        &self,
        wiring: &Wiring,
        from: Field,
        lanes: usize,
        leads: bool,
    ) -> Option<Scales> {
        let to = self.fields()[0];
        if wiring.scaled == 0 || !matches!(lanes, 1 | 2 | 4) || !is_reached_from_f32(to) {
            return None;
        }
        // A field that only widens gets a whole multiple of its code, which is far from any tie.
        let widens = is_short_unorm(from) && is_short_unorm(to) && from.bits() <= to.bits();
        let plain = match plain_scale(from, to) {
            Some(scale) if widens || !needs_f64(from, to) => scale,
            _ if wiring.scaled == self.fields().len() => Scale::NONE,
            _ => return None,
        };
        let (mut scales, mut taken) = ([plain; 4], 0);
        each!(i in 0..self.fields().len() => {
            let Some(field) = wiring.sources[i] else { continue };
            let lane = if leads { self.fields()[i].offset() / to.bits() } else { self.source.byte_of(field, 0) as u32 * 8 / from.bits() };
            if taken >> lane & 1 != 0 {
                return None;
            }
            taken |= 1 << lane;
            if let Some(scale) = wiring.scales[i] {
                each!(pixel in 0..4 / lanes => { scales[pixel * lanes + lane as usize] = scale });
            }
        });
        Some(scales)
    }

    /// Where a loop should write pixels of `size` bytes: the target, if they are its pixels.
    const fn output_for(&mut self, is_target: bool, size: usize) -> Slot {
        if is_target {
            self.target.slot
        } else {
            self.area(size)
        }
    }

    /// Bytes to the fields of one word, perhaps dithered.
    const fn pack_bytes(&mut self, wiring: &Wiring) -> bool {
        let (source, target, dithers) = (self.source, self.target, wiring.dithered > 0);
        let is_one_word =
            target.size <= 4 && target.layout.word_bits() == target.layout.bits_per_pixel();
        if !is_one_word
            || wiring.wired < 2
            || dithers && (wiring.dithered < wiring.wired || target.size > 2)
        {
            return false;
        }
        // Each field with the source's byte for it: as they lie, and after `gather`.
        let (mut wires, mut gather, mut count) = ([(self.fields()[0], 0); 4], [ZERO; 4], 0);
        let (mut constant, mut taken, mut is_direct) = (0, 0_u32, source.size == 4);
        each!(i in 0..self.fields().len() => {
            let to = self.fields()[i];
            constant |= wiring.constants[i] << to.offset();
            let Some(from) = wiring.sources[i] else { continue };
            if !is_byte(from) || !is_short_unorm(to) || count == 4 {
                return false;
            }
            gather[count] = source.byte_of(from, 0) as u8;
            wires[count] = (to, gather[count]);
            is_direct &= taken >> gather[count] & 1 == 0;
            taken |= 1 << gather[count];
            count += 1;
        });
        let width = target.size.next_power_of_two();
        // The loops to short words gather small pixels by themselves.
        let gathers = !is_direct && width < 4 && source.size <= 4;
        let mut by_byte = [None; 4];
        each!(i in 0..count => {
            wires[i].1 = if is_direct { wires[i].1 } else { i as u8 };
            by_byte[wires[i].1 as usize] = Some(wires[i].0);
        });
        let work = if width == 4 {
            BytesToWord::long(wires.split_at(count).0, constant, wiring.is_bitwise)
        } else {
            let gather = if gathers {
                Gather {
                    size: source.size as u8,
                    bytes: gather,
                }
            } else {
                Gather::NONE
            };
            BytesToWord::short(gather, by_byte, width, constant, dithers, wiring.is_bitwise)
        };
        let Some(work) = work else { return false };
        let input = if is_direct || gathers {
            source.slot
        } else {
            self.shuffled((source.slot, source.size), &gather)
        };
        let is_target = width == target.size && is_little(&target.layout);
        let output = self.output_for(is_target, width);
        if width == 4 {
            self.add_in_place(work, input, output)
        } else if gathers {
            self.add_gathering(work, input, output)
        } else {
            self.add(work, input, output)
        }
        if !is_target {
            let mut order = [0; 4];
            each!(byte in 0..target.size => { order[memory_byte(&target.layout, byte)] = byte as u8 });
            self.shuffle(
                (output, width),
                order.split_at(target.size).0,
                &[0; 4],
                target.slot,
            );
        }
        true
    }

    /// Gives the target's fields, which are words of `width` bytes, the lanes of a pixel of four such. Where
    /// those are not the target's own, it also gives the shuffle that leads there.
    const fn four_lanes(&self, width: usize) -> ([usize; 4], Option<[u8; LARGEST]>) {
        let is_target =
            self.target.size == 4 * width && (width == 1 || is_little(&self.target.layout));
        let (mut lanes, mut order) = ([0, 1, 2, 3], [ZERO; LARGEST]);
        each!(i in 0..self.fields().len() => {
            if is_target {
                lanes[i] = self.target.byte_of(self.fields()[i], 0) / width;
            }
            each!(byte in 0..width => { order[self.target.byte_of(self.fields()[i], byte)] = (i * width + byte) as u8 });
        });
        (lanes, if is_target { None } else { Some(order) })
    }

    const fn leave_four_lanes(&mut self, lanes: Slot, width: usize, order: Option<[u8; LARGEST]>) {
        if let Some(order) = order {
            self.shuffle(
                (lanes, 4 * width),
                order.split_at(self.target.size).0,
                &[0; LARGEST],
                self.target.slot,
            );
        }
    }

    /// The fields of one word to channels of 8 or 16 bits.
    const fn unpack_word(&mut self, wiring: &Wiring) -> bool {
        let (source, first) = (self.source, self.fields()[0]);
        if source.size > 4 || wiring.wired < 2 || self.fields().len() > 4 || !is_short_unorm(first)
        {
            return false;
        }
        each!(i in 0..self.fields().len() => {
            if !is_like(self.fields()[i], first) || matches!(wiring.sources[i], Some(from) if !is_short_unorm(from)) {
                return false;
            }
        });
        let (width, word) = (first.bits() as usize / 8, source.size.next_power_of_two());
        let ((lanes, order), mut fields, mut constants) =
            (self.four_lanes(width), [None; 4], [0; 4]);
        each!(i in 0..self.fields().len() => { (fields[lanes[i]], constants[lanes[i]]) = (wiring.sources[i], wiring.constants[i] as u16) });
        let is_short = width == 1 && word == 2 && is_little(&source.layout);
        if is_short && self.target.size == 3 && self.fields().len() == 3 {
            let mut by_byte = [None; 4];
            each!(i in 0..3 => { by_byte[self.target.byte_of(self.fields()[i], 0)] = fields[i] });
            if let Some(work) = ShortToBytes::pass(by_byte, [0; 4], 3, wiring.is_bitwise) {
                self.add_overrunning(work, source.slot, self.target.slot);
                return true;
            }
        }
        let mut work = if is_short {
            ShortToBytes::pass(fields, constants, 4, wiring.is_bitwise)
        } else {
            None
        };
        if work.is_none() {
            work = WordToChannels::pass(
                &source.layout,
                word,
                fields,
                constants,
                width == 2,
                wiring.is_bitwise,
            );
        }
        let Some(work) = work else { return false };
        let input = if word == source.size {
            source.slot
        } else {
            self.shuffled((source.slot, 3), first_bytes(3).split_at(4).0)
        };
        let output = self.output_for(order.is_none(), 4 * width);
        self.add(work, input, output);
        self.leave_four_lanes(output, width, order);
        true
    }

    /// Premultiplying, a background of bytes, or unpremultiplying, from bytes to bytes.
    const fn weigh_bytes(&mut self) -> bool {
        let (recipe, source) = (self.recipe, self.source);
        let [(step @ (Step::Premultiply | Step::Over(_) | Step::UnpremultiplyBytes), _)] =
            recipe.steps()
        else {
            return false;
        };
        let (mut bytes, mut is_direct) = ([ZERO; 4], source.size == 4);
        each!(plane in 0..4 => {
            match recipe.reads[plane] {
                Read::Value(field) if is_byte(field) => bytes[plane] = source.byte_of(field, 0) as u8,
                Read::Unused => {}
                _ => return false,
            }
        });
        each!(plane in 0..ALPHA => { is_direct &= bytes[plane] != bytes[ALPHA] });
        let (mut colors, is_over) = ([0; 3], matches!(step, Step::Over(_)));
        if let Step::Over(background) = step {
            each!(plane in 0..ALPHA => {
                colors[plane] = (background[plane] * 255.0 + 0.5) as u8;
                if colors[plane] as f32 / 255.0 != background[plane] {
                    return false;
                }
                // One byte cannot lie over two colours.
                is_direct &= bytes[plane] != bytes[(plane + 1) % ALPHA];
            });
        }
        each!(i in 0..self.fields().len() => {
            let is_opaque = is_over && matches!(recipe.ways[i], Way::Constant(255));
            if i == 4 || !is_byte(self.fields()[i]) || !is_opaque && !matches!(recipe.ways[i], Way::Plain(_) | Way::Color { dither: 0.0, .. }) {
                return false;
            }
        });
        let input = if is_direct {
            source.slot
        } else {
            self.shuffled((source.slot, source.size), &bytes)
        };
        let (bytes, (lanes, last), mut order) = (
            if is_direct { bytes } else { [0, 1, 2, 3] },
            self.four_lanes(1),
            [ZERO; 4],
        );
        each!(i in 0..self.fields().len() => {
            order[lanes[i]] = bytes[if let Way::Color { plane, .. } = recipe.ways[i] { plane as usize } else { ALPHA }];
        });
        let output = self.output_for(last.is_none(), 4);
        let mut background = [0; 4];
        each!(plane in 0..ALPHA => { if bytes[plane] != ZERO { background[bytes[plane] as usize] = colors[plane] } });
        let work = if is_over {
            Alpha::over(background, bytes[ALPHA], order)
        } else {
            Alpha::pass(
                matches!(step, Step::UnpremultiplyBytes),
                bytes[ALPHA],
                order,
            )
        };
        self.add_in_place(work, input, output);
        self.leave_four_lanes(output, 1, last);
        true
    }
}
