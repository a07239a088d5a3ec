//! Pixels of up to four bytes, through the loops that pack them, unpack them and apply their alpha.

use super::{LARGEST, Wiring, is_like, is_little, is_whole_bytes};
use crate::Field;
use crate::kernel::StageLoops;
use crate::kernel::fused::{Alpha, BytesToWord, ShortToBytes, WordToChannels};
use crate::kernel::instructions::ZERO;
use crate::kernel::{Gather, Slot};
use crate::plan::builder::Manner::{InPlace, Overruns, Plain, ReadsPastInput};
use crate::plan::builder::{Builder, first_bytes};
use crate::plan::field::is_short_unorm;
use crate::scalar::{ALPHA, Read, Step, Way, few, is_unorm_byte};
use pixel_layout_core::__private::memory_byte;

pub(super) const fn is_byte(field: Field) -> bool {
    is_unorm_byte(field) && is_whole_bytes(field)
}

impl Builder<'_> {
    /// Bytes to the fields of one word, perhaps dithered.
    pub(super) const fn pack_bytes(&mut self, wiring: &Wiring) -> bool {
        let fields = self.target_fields();
        let (source, target) = (self.source, self.target);
        let (dithers, is_bitwise) = (wiring.dithered > 0, wiring.is_bitwise());
        let is_one_word =
            target.size <= 4 && target.layout.word_bits() == target.layout.bits_per_pixel();
        if !is_one_word
            || !(wiring.is_nearest() || is_bitwise)
            || wiring.wired < 2
            || dithers && (wiring.dithered < wiring.wired || target.size > 2)
        {
            return false;
        }
        // `wires` pairs each field with the byte of the loop's input that it takes. `bytes` lists the source's bytes.
        let (mut wires, mut bytes, mut count) = ([(fields[0], 0); 4], [ZERO; 4], 0);
        let (mut constant, mut taken, mut is_direct) = (0, 0_u32, source.size == 4);
        few!(i in 0..fields.len() => {
            let to = fields[i];
            constant |= wiring.constants[i] << to.offset();
            let Some(from) = wiring.sources[i] else { continue };
            if !is_byte(from) || !is_short_unorm(to) || count == 4 {
                return false;
            }
            bytes[count] = source.byte_of(from, 0) as u8;
            wires[count] = (to, bytes[count]);
            is_direct &= taken >> bytes[count] & 1 == 0;
            taken |= 1 << bytes[count];
            count += 1;
        });
        let width = target.size.next_power_of_two();
        // The loops to short words gather small pixels by themselves.
        let gathers = !is_direct && width < 4 && source.size <= 4;
        let mut by_byte = [None; 4];
        few!(i in 0..count => {
            wires[i].1 = if is_direct { wires[i].1 } else { i as u8 };
            by_byte[wires[i].1 as usize] = Some(wires[i].0);
        });
        let mut gather = Gather::NONE;
        if gathers {
            (gather.size, gather.bytes) = (source.size as u8, bytes);
        }
        let work = match width {
            4 => BytesToWord::long(wires.split_at(count).0, constant, is_bitwise),
            _ => BytesToWord::short(gather, by_byte, width, constant, dithers, is_bitwise),
        };
        let Some(work) = work else { return false };
        let input = if is_direct || gathers {
            source.slot
        } else {
            self.shuffled((source.slot, source.size), &bytes)
        };
        let is_target = width == target.size && is_little(&target.layout);
        let output = self.slot_or_buffer(is_target, target.slot, width);
        let manner = match width {
            4 => InPlace,
            _ if gathers => ReadsPastInput,
            _ => Plain,
        };
        self.add_as(manner, work, input, output);
        if !is_target {
            let mut order = [0; 4];
            few!(byte in 0..target.size => { order[memory_byte(&target.layout, byte)] = byte as u8 });
            self.shuffle_to_target((output, width), &order, &[0; 4]);
        }
        true
    }

    /// For a loop that writes four lanes of `width` bytes a pixel: the lane of each field of the target, and the
    /// shuffle from the lanes to the target's pixel, if the two differ.
    const fn four_lanes(&self, width: usize) -> ([usize; 4], Option<[u8; LARGEST]>) {
        let (target, fields) = (&self.target, self.target_fields());
        let is_target = target.size == 4 * width && (width == 1 || is_little(&target.layout));
        let (mut lanes, mut order) = ([0, 1, 2, 3], [ZERO; LARGEST]);
        few!(i in 0..fields.len() => {
            if is_target {
                lanes[i] = target.byte_of(fields[i], 0) / width;
            } else {
                few!(byte in 0..width => { order[target.byte_of(fields[i], byte)] = (i * width + byte) as u8 });
            }
        });
        (lanes, if is_target { None } else { Some(order) })
    }

    /// Adds the shuffle that [`four_lanes`](Self::four_lanes) gave, if any.
    const fn leave_four_lanes(&mut self, lanes: Slot, width: usize, order: Option<[u8; LARGEST]>) {
        if let Some(order) = order {
            self.shuffle_to_target((lanes, 4 * width), &order, &[0; LARGEST]);
        }
    }

    /// The fields of one word to channels of 8 or 16 bits.
    pub(super) const fn unpack_word(&mut self, wiring: &Wiring) -> bool {
        let fields = self.target_fields();
        let (source, first) = (self.source, fields[0]);
        if source.size > 4 || wiring.wired < 2 || fields.len() > 4 || !is_short_unorm(first) {
            return false;
        }
        few!(i in 0..fields.len() => {
            if !is_like(fields[i], first) || matches!(wiring.sources[i], Some(from) if !is_short_unorm(from)) {
                return false;
            }
        });
        let (width, word) = (first.bits() as usize / 8, source.size.next_power_of_two());
        let (lanes, order) = self.four_lanes(width);
        let (mut sources, mut constants) = ([None; 4], [0; 4]);
        few!(i in 0..fields.len() => { (sources[lanes[i]], constants[lanes[i]]) = (wiring.sources[i], wiring.constants[i] as u16) });
        let is_short = width == 1 && word == 2 && is_little(&source.layout);
        if is_short && self.target.size == 3 && fields.len() == 3 {
            let mut by_byte = [None; 4];
            few!(i in 0..3 => { by_byte[self.target.byte_of(fields[i], 0)] = sources[i] });
            if let Some(work) = ShortToBytes::pass(by_byte, [0; 4], 3, wiring.rounding) {
                self.add_as(Overruns, work, source.slot, self.target.slot);
                return true;
            }
        }
        let mut work = if is_short {
            ShortToBytes::pass(sources, constants, 4, wiring.rounding)
        } else {
            None
        };
        let (is_bitwise, is_wide) = (wiring.is_bitwise(), width == 2);
        if work.is_none() && (wiring.is_nearest() || is_bitwise) {
            let layout = &source.layout;
            work = WordToChannels::pass(layout, word, sources, constants, is_wide, is_bitwise);
        }
        let Some(work) = work else { return false };
        let input = if word == source.size {
            source.slot
        } else {
            self.shuffled((source.slot, 3), first_bytes(3).split_at(4).0)
        };
        let output = self.slot_or_buffer(order.is_none(), self.target.slot, 4 * width);
        self.add(work, input, output);
        self.leave_four_lanes(output, width, order);
        true
    }

    /// Premultiplies bytes, unpremultiplies them, or lays them over a background whose colours are exact bytes.
    pub(super) const fn apply_alpha_to_bytes(&mut self, loops: &StageLoops) -> bool {
        let fields = self.target_fields();
        let (recipe, source) = (self.recipe, self.source);
        let [(step @ (Step::Premultiply | Step::Over(_) | Step::UnpremultiplyBytes), _)] =
            recipe.steps()
        else {
            return false;
        };
        let (mut bytes, mut is_direct) = ([ZERO; 4], source.size == 4);
        few!(plane in 0..4 => {
            match recipe.reads[plane] {
                Read::Value(field) if is_byte(field) => bytes[plane] = source.byte_of(field, 0) as u8,
                Read::Unused => {}
                _ => return false,
            }
        });
        few!(plane in 0..ALPHA => { is_direct &= bytes[plane] != bytes[ALPHA] });
        let (mut colors, is_over) = ([0; 3], matches!(step, Step::Over(_)));
        if let Step::Over(background) = step {
            few!(plane in 0..ALPHA => {
                colors[plane] = (background[plane] * 255.0 + 0.5) as u8;
                if colors[plane] as f32 / 255.0 != background[plane] {
                    return false;
                }
                // The loop has one background for each byte, so a byte that serves two colours must be copied.
                is_direct &= bytes[plane] != bytes[(plane + 1) % ALPHA];
            });
        }
        few!(i in 0..fields.len() => {
            let is_opaque = is_over && matches!(recipe.ways[i], Way::Constant(255));
            if i == 4 || !is_byte(fields[i]) || !is_opaque && !matches!(recipe.ways[i], Way::Plain(_) | Way::Color { dither: 0.0, .. }) {
                return false;
            }
        });
        let input = if is_direct {
            source.slot
        } else {
            self.shuffled((source.slot, source.size), &bytes)
        };
        let bytes = if is_direct { bytes } else { [0, 1, 2, 3] };
        let (lanes, shuffle) = self.four_lanes(1);
        let mut order = [ZERO; 4];
        few!(i in 0..fields.len() => {
            order[lanes[i]] = bytes[if let Way::Color { plane, .. } = recipe.ways[i] { plane as usize } else { ALPHA }];
        });
        let output = self.slot_or_buffer(shuffle.is_none(), self.target.slot, 4);
        let mut background = [0; 4];
        few!(plane in 0..ALPHA => { if bytes[plane] != ZERO { background[bytes[plane] as usize] = colors[plane] } });
        let work = Alpha::pass(loops, *step, background, bytes[ALPHA], order);
        self.add_as(InPlace, work, input, output);
        self.leave_four_lanes(output, 1, shuffle);
        true
    }
}
