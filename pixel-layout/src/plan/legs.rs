//! Ends a program: joins its passes into legs, and gives each buffer its place.

use super::builder::{Builder, Manner};
use crate::kernel::{
    Buffer, GROUP, HAS_VECTORS, Leg, Location, MOST_INPUTS, MOST_LEGS, MOST_OUTPUTS, MOST_SLOTS,
    Pass, Slot, Slots, Space,
};
use crate::scalar::{MOST_PLANES, few};

const SOURCES: Slots = (1 << MOST_PLANES) - 1;
const TARGETS: Slots = SOURCES << MOST_PLANES;

/// The units of a block, if the arena has room. Small pixels get up to four times as many, to fill [`CACHED`].
const BLOCK: usize = 1024;

/// The bytes of a block in all its buffers and planes that surely stay in the first-level cache.
const CACHED: usize = 20 << 10;

/// The bytes of a block's buffers beside tiles. A tile costs far more to begin than a block, so it gets the room.
const BESIDE_TILES: usize = 8 << 10;

/// The bytes of all the copies through which a leg takes the ends of rows. One group always fits. A leg that
/// [gathers rows](Leg::gathers_rows) has twice as many, except on a CPU that may have a small stack.
const COPIES: usize = 2 << 10;

/// The bytes of source and target that a block of a large picture has for each pass. A CPU fetches about that
/// many at a time without making the pass wait. With 1 KB the driver's share shows on a Zen 3, and with 2 KB a Zen 4 waits.
const TRAFFIC: usize = 1536;

/// A leg of fewer passes prefetches nothing, unless they are the slow ones on floats: memory is never idle for long, and
/// the CPU's own prefetcher does best.
const PACED_PASSES: u8 = 5;

const fn smaller(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

/// Whether two legs touch only planes of the pictures, and none of the same. Each is then faster by itself, as it needs
/// no blocks and the CPU follows fewer streams of memory.
const fn are_apart(a: &Leg, b: &Leg) -> bool {
    let [a, b] = [a.inputs | a.outputs, b.inputs | b.outputs];
    (a | b) & !(SOURCES | TARGETS) == 0 && a & b == 0
}

impl Builder<'_> {
    /// Gives whether the program can run. If not, it is left without legs.
    pub(super) const fn finish(&mut self) -> bool {
        let (mut has_written, mut works_in_place) = (false, true);
        few!(number in 0..if self.has_failed { 0 } else { self.program.pass_count as usize } => {
            let own = self.resolve(number);
            let (reads, writes) = (own.inputs & SOURCES != 0, own.outputs & TARGETS != 0);
            let spoils = reads && (has_written || writes && !matches!(self.manners[number], Manner::InPlace));
            works_in_place &= !spoils && own.overruns & TARGETS == 0;
            has_written |= writes;
            self.append(own);
        });
        // A buffer that two legs use, or a window, holds a whole tile.
        let (mut used, mut written) = (0, 0);
        few!(number in 0..self.program.leg_count as usize => {
            let Some(leg) = &mut self.program.legs[number] else { continue };
            let own = (leg.inputs | leg.outputs) & !(SOURCES | TARGETS);
            self.program.tiled |= own & if leg.is_window { own } else { used };
            leg.updates |= leg.outputs & written;
            (leg.dithers, leg.works_in_place) = (self.program.dithers, works_in_place);
            (used, written) = (used | own, written | leg.outputs);
        });
        few!(number in 0..self.program.leg_count as usize => { self.lay_out(number) });
        if self.has_failed {
            self.program.leg_count = 0;
        }
        !self.has_failed
    }

    /// Resolves the aliases of a pass's slots, sorts its operands, and gives a leg of only this pass.
    const fn resolve(&mut self, number: usize) -> Leg {
        let Some(pass) = &mut self.program.passes[number] else {
            unreachable!()
        };
        let (buffers, manner) = (&self.program.buffers, self.manners[number]);
        let unit = buffers[pass.operands[0].slot.0 as usize];
        let mut leg = Leg::new(number as u8, unit, pass.work.is_window());
        let mut own_cell = 0;
        few!(i in 0..pass.operand_count as usize => {
            let (mut operand, mut place) = (pass.operands[i], i);
            while self.aliases[operand.slot.0 as usize] != operand.slot.0 {
                operand.slot.0 = self.aliases[operand.slot.0 as usize];
            }
            let (buffer, bit) = (buffers[operand.slot.0 as usize], 1 << operand.slot.0);
            if buffer.cell[0] > leg.unit.cell[0] && !leg.is_window {
                (leg.unit.cell[0], leg.unit.space) = (buffer.cell[0], buffer.space);
            }
            if operand.index == 0 && buffer.cell[0] > own_cell && !leg.is_window {
                own_cell = buffer.cell[0];
            }
            *if operand.is_output { &mut leg.outputs } else { &mut leg.inputs } |= bit;
            while place > 0 && pass.operands[place - 1].slot.0 < operand.slot.0 {
                pass.operands[place] = pass.operands[place - 1];
                place -= 1;
            }
            pass.operands[place] = operand;
        });
        pass.repeat <<= leg.unit.cell[0] - own_cell;
        match manner {
            Manner::Plain | Manner::InPlace => {}
            Manner::ReadsPastInput => leg.overruns = leg.inputs,
            Manner::Overruns => leg.overruns = leg.inputs | leg.outputs,
            Manner::Merges => leg.updates = leg.outputs,
        }
        leg
    }

    /// Merges a leg of one pass into the last leg if both take the same pixels, or else makes it the new last leg.
    const fn append(&mut self, next: Leg) {
        let count = self.program.leg_count as usize;
        if count > 0
            && let Some(leg) = &mut self.program.legs[count - 1]
            && !(leg.is_window || next.is_window)
            && share_blocks(leg.unit, next.unit, self.phase_gap)
            && !(self.is_large && are_apart(leg, &next))
        {
            // All its passes count in the larger of the two units.
            let (smaller, larger) = if next.unit.cell[0] > leg.unit.cell[0] {
                (*leg, next.unit)
            } else {
                (next, leg.unit)
            };
            few!(number in smaller.passes[0] as usize..smaller.passes[1] as usize => {
                if let Some(Pass { repeat, .. }) = &mut self.program.passes[number] {
                    *repeat <<= larger.cell[0] - smaller.unit.cell[0];
                }
            });
            (leg.passes[1], leg.unit) = (next.passes[1], larger);
            (leg.inputs, leg.outputs) = (leg.inputs | next.inputs, leg.outputs | next.outputs);
            (leg.overruns, leg.updates) =
                (leg.overruns | next.overruns, leg.updates | next.updates);
        } else if count < MOST_LEGS {
            (self.program.legs[count], self.program.leg_count) = (Some(next), count as u8 + 1);
        } else {
            self.fail();
        }
    }

    /// Divides a leg's buffers into ports and locals, locates its operands, and sizes its blocks.
    const fn lay_out(&mut self, number: usize) {
        let program = &mut *self.program;
        let Some(leg) = &mut program.legs[number] else {
            return;
        };
        let (ports, mut rest) = (SOURCES | TARGETS | program.tiled, leg.inputs | leg.outputs);
        (leg.inputs, leg.outputs) = (leg.inputs & !leg.outputs & ports, leg.outputs & ports);
        // A tile has room after it, and its rows are written in order.
        leg.overruns &= SOURCES | TARGETS;
        let (mut locations, mut picture_bits) = ([Location::Input(0); MOST_SLOTS], 0);
        while rest != 0 {
            let slot = rest.trailing_zeros() as usize;
            let buffer = program.buffers[slot];
            let bits = if leg.is_window {
                0
            } else {
                buffer.bits << (leg.unit.cell[0] - buffer.cell[0])
            };
            if ports >> slot & 1 == 0 {
                locations[slot] = Location::Local(leg.locals, leg.local_bytes);
                (leg.locals, leg.local_bytes) = (leg.locals + 1, leg.local_bytes + bits / 8);
            } else {
                let side = (leg.outputs >> slot & 1) as usize;
                locations[slot] = if side == 0 {
                    Location::Input(leg.ports[0])
                } else {
                    Location::Output(leg.ports[1])
                };
                (leg.ports[side], leg.port_bits) = (leg.ports[side] + 1, leg.port_bits + bits);
            }
            if !Slot(slot as u8).is_in_arena() {
                picture_bits += bits as usize;
            }
            rest &= rest - 1;
        }
        let mut paced_passes = PACED_PASSES;
        few!(number in leg.passes[0] as usize..leg.passes[1] as usize => {
            let Some(pass) = &mut program.passes[number] else { continue };
            if pass.work.works_on_floats() {
                paced_passes = 2;
            }
            few!(i in 0..pass.operand_count as usize => { pass.operands[i].location = locations[pass.operands[i].slot.0 as usize] });
        });
        let pass_count = leg.passes[1] - leg.passes[0];
        if pass_count >= paced_passes && picture_bits > 0 {
            let paced = 8 * TRAFFIC * pass_count as usize / picture_bits;
            leg.paced_block = smaller(paced.next_multiple_of(GROUP), BLOCK) as u16;
        }
        let copies = COPIES << (HAS_VECTORS && leg.gathers_rows()) as u8;
        let groups = copies * 8 / GROUP / (leg.port_bits as usize + 1) + 1;
        let bytes = leg.local_bytes as usize;
        let block = match CACHED / (bytes + leg.port_bits as usize / 8 + 1) {
            _ if program.tiled != 0 => smaller(BESIDE_TILES / (bytes + 1) + GROUP, BLOCK),
            ..BLOCK => BLOCK,
            units => smaller(units, 4 * BLOCK),
        };
        (leg.longest_copy, leg.longest_block) =
            ((groups * GROUP) as u16, (block / GROUP * GROUP) as u16);
        while leg.longest_block > 0 && leg.arena_len(leg.longest_block as usize) > Leg::BUDGET {
            // Or LLVM would try dozens of blocks at once, though the first nearly always fits.
            leg.longest_block = core::hint::black_box(leg.longest_block - GROUP as u16);
        }
        let has_ports =
            leg.ports[0] as usize <= MOST_INPUTS && leg.ports[1] as usize <= MOST_OUTPUTS;
        self.has_failed |= !has_ports || leg.longest_block == 0;
    }
}

/// Whether passes with these units take the same rows, and their cells begin on the same pixels.
const fn share_blocks(a: Buffer, b: Buffer, phase_gap: [u8; 2]) -> bool {
    let across = smaller(a.cell[0] as usize, b.cell[0] as usize);
    a.reach as u8 == b.reach as u8
        && a.cell[1] == b.cell[1]
        && matches!(a.space, Space::Unturned) == matches!(b.space, Space::Unturned)
        && (a.space as u8 == b.space as u8
            || phase_gap[0] % (1 << across) + phase_gap[1] % (1 << a.cell[1]) == 0)
}
