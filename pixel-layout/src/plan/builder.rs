//! A program while passes are added to it.
//!
//! Passes are added plainly, each to buffers of its own. [`Builder::deliver`] saves the copies between the
//! buffers, and [`Builder::finish`] works out which passes share a block.

use super::sides::{Pixels, PlaneSlots, SOURCES};
use crate::kernel::fused::Shuffle;
use crate::kernel::instructions::ZERO;
use crate::kernel::write::copy;
use crate::kernel::{
    Buffer, Level, Location, Loop, MOST_PASSES, MOST_SLOTS, Operand, Pass, Program, Reach, Slot,
    Space,
};
use crate::scalar::{Recipe, few};

/// The indices of a [`Shuffle`] that keeps the first `len` bytes where they are.
pub(super) const fn first_bytes(len: usize) -> [u8; Shuffle::LARGEST] {
    let mut indices = [ZERO; Shuffle::LARGEST];
    few!(byte in 0..len => { indices[byte] = byte as u8 });
    indices
}

/// What a loop does beside turning its inputs into its outputs.
#[derive(Clone, Copy)]
pub(super) enum Manner {
    Plain,
    /// Its input and its output may be the same pixels.
    InPlace,
    ReadsPastInput,
    /// It reads and writes past its pixels.
    Overruns,
    /// It keeps some bits of its output.
    Merges,
}

/// What the index of a lookup table is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Table {
    Pixels,
    /// Each field of the target follows from one field of the source, and has two bytes of an entry.
    Fields,
}

/// Stands for an operand that a loop does not use.
pub(super) const UNUSED: Slot = Slot(u8::MAX);

pub(super) struct Builder<'a> {
    pub(super) recipe: &'a Recipe,
    pub(super) program: &'a mut Program,
    /// What the recipe's passes start from and end with, where each side is one plane.
    pub(super) source: Pixels,
    pub(super) target: Pixels,
    /// The cells, space and reach of the buffers that are added.
    pub(super) domain: Buffer,
    /// The passes that are added take each cell as this many pixels.
    pub(super) repeat: usize,
    /// Across and down, how much further into a cell the source begins than the target.
    pub(super) phase_gap: [u8; 2],
    pub(super) manners: [Manner; MOST_PASSES],
    /// For each slot, the slot that [`deliver`](Self::deliver) replaced it by, or its own number.
    pub(super) aliases: [u8; MOST_SLOTS],
    pub(super) spare_plane: Option<Slot>,
    pub(super) slot_count: u8,
    /// The table that the context has.
    pub(super) table: Option<Table>,
    /// The number of the target's planes.
    pub(super) target_count: usize,
    /// The level that a plan is made for. `None` for the scalar rule, and while compiling.
    pub(super) level: Option<Level>,
    /// Whether sRGB bytes are decoded plane by plane, and not by a loop that loads each entry. That is faster where a
    /// few vectors hold the whole table, and there are enough pixels to repay the longer plan.
    pub(super) looks_up_in_vectors: bool,
    /// As in [`Effort`](super::Effort).
    pub(super) is_large: bool,
    pub(super) has_failed: bool,
}

impl Operand {
    /// Before its leg gives it a location.
    const fn new(slot: Slot, index: usize, is_output: bool) -> Self {
        Self {
            slot,
            location: Location::Input(0),
            index: index as u8,
            is_output,
        }
    }
}

impl Pass {
    const fn add_operands(&mut self, slots: &[Slot], are_outputs: bool) {
        few!(i in 0..slots.len() => {
            if !slots[i].is(UNUSED) {
                self.operands[self.operand_count as usize] = Operand::new(slots[i], i, are_outputs);
                self.operand_count += 1;
            }
        });
    }
}

/// How far a plan has come.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub(super) passes: u8,
    slots: u8,
    aliases: [u8; MOST_SLOTS],
    spare_plane: Option<Slot>,
    works_on_floats: bool,
    has_failed: bool,
}

impl<'a> Builder<'a> {
    /// Clears `program`, and begins a new plan in it.
    #[inline]
    pub(super) const fn new(recipe: &'a Recipe, program: &'a mut Program) -> Self {
        program.clear();
        program.dithers = recipe.dithers();
        Self {
            recipe,
            program,
            source: Pixels::new(Slot::source(0), &recipe.source),
            target: Pixels::new(Slot::target(0), &recipe.target),
            domain: Buffer::of_pixels(0, Space::Target, Reach::Tile),
            repeat: 1,
            phase_gap: [0; 2],
            manners: [Manner::Plain; _],
            aliases: const {
                let mut own = [0; MOST_SLOTS];
                few!(slot in 0..MOST_SLOTS => { own[slot] = slot as u8 });
                own
            },
            spare_plane: None,
            slot_count: Slot::FIRST_IN_ARENA,
            table: None,
            target_count: recipe.planes[1].layouts().len(),
            level: None,
            looks_up_in_vectors: false,
            is_large: false,
            has_failed: false,
        }
    }

    pub(super) fn progress(&self) -> Progress {
        Progress {
            passes: self.program.pass_count,
            slots: self.slot_count,
            aliases: self.aliases,
            spare_plane: self.spare_plane,
            works_on_floats: self.program.works_on_floats,
            has_failed: self.has_failed,
        }
    }

    /// Makes the plan end at `progress`.
    pub(super) fn resume_at(&mut self, progress: Progress) {
        Progress {
            passes: self.program.pass_count,
            slots: self.slot_count,
            aliases: self.aliases,
            spare_plane: self.spare_plane,
            works_on_floats: self.program.works_on_floats,
            has_failed: self.has_failed,
        } = progress;
    }

    /// Whether the plan may use vector loops. It is constant in a build without them, so their planning is not linked.
    #[inline(always)]
    pub(super) const fn has_vectors(&self) -> bool {
        crate::kernel::HAS_VECTORS && self.level.is_some()
    }

    /// Whether the level [`has_all_loops`](crate::kernel::level::has_all_loops).
    #[inline(always)]
    pub(super) fn has_all_loops(&self) -> bool {
        crate::kernel::HAS_VECTORS && self.level.is_some_and(crate::kernel::level::has_all_loops)
    }

    /// Leaves the conversion to the scalar rule.
    pub(super) const fn fail(&mut self) {
        self.has_failed = true;
    }

    pub(super) const fn buffer(&self, slot: Slot) -> Buffer {
        self.program.buffer(slot)
    }

    /// The least reach that holds the same pixels as `reach`, since a margin may be 0.
    #[cfg(feature = "frame")]
    pub(super) fn reach(&self, reach: Reach) -> Reach {
        match (reach, self.program.margins) {
            (Reach::Source, [_, margins]) if margins != crate::kernel::NO_MARGINS => Reach::Source,
            (Reach::Source | Reach::Middle, [margins, _])
                if margins != crate::kernel::NO_MARGINS =>
            {
                Reach::Middle
            }
            _ => Reach::Tile,
        }
    }

    /// Gives each of the source's slots the pixels of the recipe's plane, in the space and reach of `domain`.
    pub(super) const fn describe_sources(&mut self, domain: Buffer) -> PlaneSlots {
        let layouts = self.recipe.planes[0].layouts();
        few!(plane in 0..layouts.len() => { self.program.buffers[plane] = Buffer { bits: layouts[plane].bits_per_pixel() as u16, ..domain } });
        SOURCES
    }

    /// Gives each of the target's slots the pixels of the recipe's plane.
    pub(super) const fn describe_targets(&mut self) {
        let layouts = self.recipe.planes[1].layouts();
        few!(plane in 0..layouts.len() => {
            self.program.buffers[Slot::target(plane).0 as usize] = Buffer::of_pixels(layouts[plane].bits_per_pixel(), Space::Target, Reach::Tile);
        });
    }

    #[inline(never)]
    pub(super) const fn add_buffer(&mut self, buffer: Buffer) -> Slot {
        if self.slot_count as usize == MOST_SLOTS {
            self.fail();
            return Slot(Slot::FIRST_IN_ARENA);
        }
        self.program.buffers[self.slot_count as usize] = buffer;
        self.slot_count += 1;
        Slot(self.slot_count - 1)
    }

    /// A buffer for `size` bytes a pixel.
    pub(super) const fn new_buffer(&mut self, size: usize) -> Slot {
        self.add_buffer(Buffer {
            bits: (8 * size * self.repeat) as u16,
            ..self.domain
        })
    }

    /// A plane of `f32` for one field at a time, so that all share the same lines of the cache.
    pub(super) const fn spare_plane(&mut self) -> Slot {
        let slot = match self.spare_plane {
            Some(slot) => slot,
            None => self.new_buffer(4),
        };
        self.spare_plane = Some(slot);
        slot
    }

    /// Appends a pass. One without inputs works on its outputs where they lie.
    pub(super) const fn push(
        &mut self,
        work: Loop,
        inputs: &[Slot],
        outputs: &[Slot],
        manner: Manner,
    ) {
        let number = self.program.pass_count as usize;
        if number == MOST_PASSES {
            return self.fail();
        }
        self.program.works_on_floats |= work.works_on_floats();
        let pass = &mut self.program.passes[number];
        *pass = Some(Pass {
            work,
            operands: [Operand::new(UNUSED, 0, false); _],
            operand_count: 0,
            repeat: self.repeat as u8,
        });
        if let Some(pass) = pass {
            pass.add_operands(outputs, true);
            pass.add_operands(inputs, false);
        }
        (self.manners[number], self.program.pass_count) = (manner, number as u8 + 1);
    }

    pub(super) const fn add(&mut self, work: Loop, input: Slot, output: Slot) {
        self.add_many(work, &[input], &[output]);
    }

    pub(super) const fn add_many(&mut self, work: Loop, inputs: &[Slot], outputs: &[Slot]) {
        self.push(work, inputs, outputs, Manner::Plain);
    }

    pub(super) const fn add_as(&mut self, manner: Manner, work: Loop, input: Slot, output: Slot) {
        self.push(work, &[input], &[output], manner);
    }

    /// For a loop that has no input but its output.
    pub(super) const fn add_on(&mut self, work: Loop, output: Slot) {
        self.push(work, &[], &[output], Manner::InPlace);
    }

    /// Copies `from` into `to`, which has cells of the same size and is not yet written. Where possible, the passes
    /// that made `from` write straight into `to` instead.
    pub(super) const fn deliver(&mut self, from: Slot, to: Slot) {
        let (ours, theirs) = (self.buffer(from), self.buffer(to));
        let is_alike = ours.cell[1] == theirs.cell[1] && ours.reach as u8 == theirs.reach as u8;
        if from.is_in_arena() && is_alike && self.aliases[from.0 as usize] == from.0 {
            self.aliases[from.0 as usize] = to.0;
        } else {
            self.add(copy((theirs.bits / 8) as u8), from, to);
        }
    }

    /// Has all the passes so far use `new` in place of `old`.
    pub(super) fn rename(&mut self, old: Slot, new: Slot) {
        few!(slot in usize::from(Slot::FIRST_IN_ARENA)..self.slot_count.into() => {
            if self.aliases[slot] == old.0 {
                self.aliases[slot] = new.0;
            }
        });
        for pass in self.program.passes[..self.program.pass_count.into()]
            .iter_mut()
            .flatten()
        {
            few!(i in 0..pass.operand_count.into() => {
                if pass.operands[i].slot.is(old) {
                    pass.operands[i].slot = new;
                }
            });
        }
    }

    /// Moves the bytes of pixels of `size` bytes: see [`Shuffle::new`].
    pub(super) const fn shuffle(
        &mut self,
        (input, size): (Slot, usize),
        indices: &[u8],
        constants: &[u8],
        output: Slot,
    ) {
        if !crate::kernel::HAS_VECTORS
            || size > Shuffle::LARGEST
            || indices.len() > Shuffle::LARGEST
        {
            return self.fail();
        }
        let shuffle = Shuffle::new(size, indices, constants);
        let manner = if shuffle.overruns() {
            Manner::Overruns
        } else {
            Manner::InPlace
        };
        self.add_as(manner, shuffle.pass(), input, output);
    }

    /// Shuffles into a new buffer, without constants.
    pub(super) const fn shuffled(&mut self, input: (Slot, usize), indices: &[u8]) -> Slot {
        let output = self.new_buffer(indices.len());
        self.shuffle(input, indices, &[0; Shuffle::LARGEST], output);
        output
    }
}
