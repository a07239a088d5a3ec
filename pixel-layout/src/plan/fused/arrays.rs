//! Arrays of like channels, through one field loop.

use super::{LARGEST, Wiring, is_like, is_little};
use crate::kernel::field::{Inlet, Outlet, Scale, Scales};
use crate::kernel::instructions::ZERO;
use crate::plan::builder::Builder;
use crate::plan::field::{From, To, is_reached_from_f32, is_short_unorm, needs_f64, plain_scale};
use crate::scalar::{code_of_one, each};
use crate::{Encoding, Field};

impl Builder<'_> {
    /// Between arrays of like channels, which one loop takes as so many more pixels of one channel.
    pub(super) const fn convert_arrays(&mut self, wiring: &Wiring) -> bool {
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
            && !has_legacy
            // A shift would not keep a constant of 1.
            && !matches!(wiring.rounding, crate::Rounding::Shift);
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
        if !is_in_order && !may_lead && !may_follow {
            return false;
        }
        let leads = !is_in_order && may_lead;
        let lanes = if leads {
            self.fields().len()
        } else {
            source.size / from_width
        };
        let scales = self.scales_of_lanes(wiring, from, lanes, leads);
        if wiring.scaled > 0 && scales.is_none() {
            return false;
        }
        let (mut input, mut output) = (source.slot, target.slot);
        if leads {
            input = self.new_buffer(lanes * from_width);
            self.shuffle(
                (source.slot, source.size),
                before.split_at(lanes * from_width).0,
                &ones,
                input,
            );
        } else if !is_in_order {
            output = self.new_buffer(lanes * to_width);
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
}
