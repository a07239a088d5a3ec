//! Arrays of like channels, through one field loop.

use super::{LARGEST, Wiring, is_like, is_little};
use crate::kernel::field::{Scale, Scales};
use crate::kernel::fused::linear_channels;
use crate::kernel::instructions::ZERO;
use crate::kernel::step::step;
use crate::plan::builder::Builder;
use crate::plan::field::{
    F32, FieldIn, FieldOut, is_f32, is_reached_from_f32, is_short_unorm, needs_f64, plain_scale,
};
use crate::scalar::{Step, code_of_one, few, is_normalized};
use crate::{Encoding, Field, Rounding};

impl Builder<'_> {
    /// Converts pixels whose channels are alike on each side, by one field loop that takes each channel as a pixel.
    /// A shuffle before or after the loop reorders, adds or drops channels.
    pub(super) const fn convert_arrays(&mut self, wiring: &Wiring) -> bool {
        let fields = self.target_fields();
        let (mut first, to, source, target) = (None, fields[0], self.source, self.target);
        few!(i in 0..fields.len() => {
            first = if first.is_none() { wiring.sources[i] } else { first };
            if !is_like(fields[i], to) || matches!((wiring.sources[i], first), (Some(from), Some(first)) if !is_like(from, first)) {
                return false;
            }
        });
        let (Some(from), 2..) = (first, wiring.wired) else {
            return false;
        };
        if wiring.clamped > 0 && (wiring.clamped < wiring.wired || is_normalized(to)) {
            return false;
        }
        let (from_width, to_width) = (from.bits() as usize / 8, to.bits() as usize / 8);
        // The indices of a shuffle before the loop and of one after it, and the constants of the first.
        let (mut before, mut after, mut ones) = ([ZERO; LARGEST], [ZERO; LARGEST], [0; LARGEST]);
        let has_legacy = matches!(from.encoding(), Encoding::LegacySnorm)
            || matches!(to.encoding(), Encoding::LegacySnorm);
        let may_shuffle_last = (from_width == 1 || is_little(&source.layout))
            && source.size.is_multiple_of(from_width)
            && source.size / from_width * to_width <= LARGEST;
        // A shuffle is quicker on the side with the narrower channels, but three lanes cannot be scaled.
        let prefers_first = !may_shuffle_last || wiring.scaled > 0 && source.size == 3 * from_width;
        let may_shuffle_first = (from_width <= to_width || prefers_first && from_width * fields.len() <= LARGEST)
            && is_little(&target.layout)
            && target.size == to_width * fields.len()
            && !has_legacy
            // A shift would not keep a constant of 1.
            && !matches!(wiring.rounding, Rounding::Shift);
        let mut is_in_order = may_shuffle_last
            && source.size * to_width == target.size * from_width
            && target.size == to_width * wiring.wired;
        few!(i in 0..fields.len() => {
            let lane = fields[i].offset() as usize / 8 / to_width;
            let Some(field) = wiring.sources[i] else {
                let one = if wiring.constants[i] == 0 { 0 } else { code_of_one(from) }.to_le_bytes();
                few!(byte in 0..if may_shuffle_first { from_width } else { 0 } => { ones[lane * from_width + byte] = one[byte] });
                continue;
            };
            few!(byte in 0..if may_shuffle_first { from_width } else { 0 } => { before[lane * from_width + byte] = source.byte_of(field, byte) as u8 });
            few!(byte in 0..to_width => {
                let (place, index) = (target.byte_of(fields[i], byte), source.byte_of(field, 0) / from_width * to_width + byte);
                after[place] = index as u8;
                is_in_order &= place == index;
            });
        });
        if !is_in_order && !may_shuffle_first && !may_shuffle_last {
            return false;
        }
        let shuffles_first = !is_in_order && may_shuffle_first;
        let lanes = if shuffles_first {
            fields.len()
        } else {
            source.size / from_width
        };
        let scales = self.scales_of_lanes(wiring, from, lanes, shuffles_first);
        if wiring.scaled > 0 && scales.is_none() {
            return false;
        }
        let plain = self.lanes_without_curve(wiring);
        if wiring.decoded != 0 && (plain.is_none() || !is_in_order && !shuffles_first) {
            return false;
        }
        let (mut input, mut output) = (source.slot, target.slot);
        if shuffles_first {
            input = self.new_buffer(lanes * from_width);
            let indices = before.split_at(lanes * from_width).0;
            self.shuffle((source.slot, source.size), indices, &ones, input);
        } else if !is_in_order {
            output = self.new_buffer(lanes * to_width);
        }
        let loop_in = FieldIn::alone(input, from_width, from);
        let loop_out = FieldOut::alone(output, to_width, to);
        self.repeat = lanes;
        match (scales, plain) {
            (_, Some(plain)) => self.add(linear_channels(plain), input, output),
            _ if wiring.clamped > 0 => {
                let plane = self.slot_or_buffer(is_f32(to), output, 4);
                match scales {
                    Some(scales) => self.add_decode(loop_in, &scales, plane),
                    None => self.add_values(loop_in, false, plane),
                }
                if let Some(clamp) = step(Step::Clamp, 1, None) {
                    self.add_on(clamp, plane);
                }
                self.add_encode(plane, false, loop_out);
            }
            (Some(scales), _) => self.add_float(loop_in, &scales, false, loop_out),
            (None, _) => self.add_plain(loop_in, loop_out),
        }
        self.repeat = 1;
        if !is_in_order && !may_shuffle_first {
            let constants = self.constant_bytes(wiring);
            self.shuffle_to_target((output, lanes * to_width), &after, &constants);
        }
        true
    }

    /// For sRGB bytes that only become `f32`: a bit for each of four lanes of the target whose field has no curve.
    const fn lanes_without_curve(&self, wiring: &Wiring) -> Option<u8> {
        let (fields, lanes, mut plain) = (self.target_fields(), self.target.size / 4, 0);
        let only_decodes = wiring.decoded != 0 && wiring.scaled + wiring.clamped == 0;
        if !only_decodes || !is_f32(fields[0]) || self.looks_up_in_vectors {
            return None;
        }
        // A constant is 0 or 1 with the curve too.
        few!(i in 0..fields.len() => {
            if wiring.sources[i].is_some() && wiring.decoded >> i & 1 == 0 {
                plain |= 1 << (fields[i].offset() / 32);
            }
        });
        match (lanes, plain) {
            (4, _) | (_, 0) => Some(plain),
            (2, _) => Some(plain | plain << 2),
            _ => None,
        }
    }

    /// The scale of each lane, for pixels of `lanes` channels like `from`. It is `None` if no channel is scaled, or if
    /// the scales do not repeat every four lanes. Lanes are in the target's order with `shuffles_first`, and else in
    /// the source's.
    const fn scales_of_lanes(
        &self,
        wiring: &Wiring,
        from: Field,
        lanes: usize,
        shuffles_first: bool,
    ) -> Option<Scales> {
        let fields = self.target_fields();
        let to = fields[0];
        if wiring.scaled == 0 || !matches!(lanes, 1 | 2 | 4) || !is_reached_from_f32(to) {
            return None;
        }
        // A field that only widens gets a whole multiple of its code, which is far from any tie.
        let widens = is_short_unorm(from) && is_short_unorm(to) && from.bits() <= to.bits();
        let plain = match plain_scale(from, if wiring.clamped > 0 { F32 } else { to }) {
            Some(scale) if widens || !needs_f64(from, to) => scale,
            _ if wiring.scaled == fields.len() => Scale::NONE,
            _ => return None,
        };
        let (mut scales, mut taken) = ([plain; 4], 0);
        few!(i in 0..fields.len() => {
            let Some(field) = wiring.sources[i] else { continue };
            let lane = if shuffles_first { fields[i].offset() / to.bits() } else { self.source.byte_of(field, 0) as u32 * 8 / from.bits() };
            if taken >> lane & 1 != 0 {
                return None;
            }
            taken |= 1 << lane;
            if let Some(scale) = wiring.scales[i] {
                few!(pixel in 0..4 / lanes => { scales[pixel * lanes + lane as usize] = scale });
            }
        });
        Some(scales)
    }
}
