//! What a plan hands the driver: passes, the legs that they form, and the buffers between them.

use super::{GROUP, HAS_VECTORS, OVERRUN, Pass};
use crate::scalar::MOST_PLANES;
use core::fmt;

pub(crate) const MOST_PASSES: usize = 32;
pub(crate) const MOST_LEGS: usize = 26;
pub(crate) const MOST_SLOTS: usize = 48;

/// The most planes that a leg reads, and that it writes: a target's, and three tiles that it changes in place.
pub(crate) const MOST_INPUTS: usize = 5;
pub(crate) const MOST_OUTPUTS: usize = MOST_PLANES + 3;

/// The number of a buffer. The source's planes come first, then the target's, then those in the arena.
#[derive(Clone, Copy)]
pub(crate) struct Slot(pub(crate) u8);

impl Slot {
    pub(crate) const FIRST_IN_ARENA: u8 = 2 * MOST_PLANES as u8;

    pub(crate) const fn source(plane: usize) -> Self {
        Self(plane as u8)
    }

    pub(crate) const fn target(plane: usize) -> Self {
        Self((MOST_PLANES + plane) as u8)
    }

    pub(crate) const fn is(self, other: Self) -> bool {
        self.0 == other.0
    }

    pub(crate) const fn is_in_arena(self) -> bool {
        self.0 >= Self::FIRST_IN_ARENA
    }
}

/// A set of slots, with a bit for each.
pub(crate) type Slots = u64;

/// The numbers of the slots in a set, from the lowest.
#[inline]
pub(crate) fn members(mut slots: Slots) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (slots != 0).then(|| slots.trailing_zeros() as usize);
        slots &= slots.wrapping_sub(1);
        lowest
    })
}

/// The coordinates in which a buffer's cells are counted.
#[derive(Clone, Copy)]
pub(crate) enum Space {
    /// The source's, before it is mirrored or transposed.
    Unturned,
    /// The source's, with the target's axes.
    Source,
    Target,
}

/// How much more than a tile of the target a buffer holds, because a window needs neighbours.
#[derive(Clone, Copy)]
pub(crate) enum Reach {
    Tile,
    /// The tile, and the margin of the windows that write the target.
    Middle,
    /// `Middle`, and the margin of the windows that read the source.
    #[cfg_attr(not(feature = "frame"), allow(dead_code))]
    Source,
}

/// For each axis, the pixels before a rectangle and after it.
pub(crate) type Margins = [[u8; 2]; 2];

pub(crate) const NO_MARGINS: Margins = [[0; 2]; 2];

/// A plane of cells.
#[derive(Clone, Copy)]
pub(crate) struct Buffer {
    /// The bits of a cell. It is 0 for a plane in which a window finds the samples by itself.
    pub(crate) bits: u16,
    /// The base-2 logarithms of a cell's width and height in pixels.
    pub(crate) cell: [u8; 2],
    pub(crate) space: Space,
    pub(crate) reach: Reach,
}

impl Buffer {
    pub(crate) const fn of_pixels(bits: u32, space: Space, reach: Reach) -> Self {
        Self {
            bits: bits as u16,
            cell: [0; 2],
            space,
            reach,
        }
    }
}

/// A window, or passes that take one block after another.
#[derive(Clone, Copy)]
pub(crate) struct Leg {
    /// The numbers of its first pass and of the one after its last.
    pub(crate) passes: [u8; 2],
    pub(crate) is_window: bool,
    /// Its largest cell, which is the unit that it counts in. The bits are not used.
    pub(crate) unit: Buffer,
    /// The ports, which are the buffers that outlast a block. The leg only reads inputs, and writes outputs.
    pub(crate) inputs: Slots,
    pub(crate) outputs: Slots,
    /// The number of inputs and of outputs.
    pub(crate) ports: [u8; 2],
    /// The buffers in which a pass reaches up to [`OVERRUN`] bytes past its pixels.
    pub(crate) overruns: Slots,
    /// The outputs whose old bytes it reads.
    pub(crate) updates: Slots,
    /// The number of the buffers that hold one block, and their bytes for each unit.
    pub(crate) locals: u8,
    pub(crate) local_bytes: u16,
    /// The bits of a unit in all inputs and outputs.
    pub(crate) port_bits: u16,
    /// The most units in a block, and in a copy of the inputs and outputs.
    pub(crate) longest_block: u16,
    pub(crate) longest_copy: u16,
    /// The units of a block in a large picture: few enough to prefetch the next block while the passes run. It is 0
    /// if the leg gains nothing by prefetching.
    pub(crate) paced_block: u16,
    /// As in [`Program`].
    pub(crate) dithers: bool,
    /// Whether no pass of the program could spoil source pixels that lie in the target.
    pub(crate) works_in_place: bool,
}

impl Leg {
    /// The arena that a block and its copies may take. With the block's source and target, that stays in
    /// the first-level cache.
    pub(crate) const BUDGET: usize = if HAS_VECTORS { 18 << 10 } else { 3 << 10 };

    /// The leg of one pass, before its buffers are known.
    pub(crate) const fn new(pass: u8, unit: Buffer, is_window: bool) -> Self {
        Self {
            passes: [pass, pass + 1],
            is_window,
            unit,
            inputs: 0,
            outputs: 0,
            overruns: 0,
            updates: 0,
            ports: [0; 2],
            locals: 0,
            local_bytes: 0,
            port_bits: 0,
            longest_block: 0,
            longest_copy: 0,
            paced_block: 0,
            dithers: false,
            works_in_place: false,
        }
    }

    /// Whether it copies short rows together, as starting its passes on each row would cost more.
    pub(crate) const fn gathers_rows(&self) -> bool {
        self.passes[1] - self.passes[0] > 2
    }

    /// The bytes of arena for blocks of `block` units.
    #[inline]
    pub(crate) const fn arena_len(&self, block: usize) -> usize {
        let copied = if block < self.longest_copy as usize {
            block
        } else {
            self.longest_copy as usize
        };
        let buffers = self.locals as usize + (self.ports[0] + self.ports[1]) as usize;
        block * self.local_bytes as usize
            + copied / GROUP * self.port_bits as usize * (GROUP / 8)
            + buffers * OVERRUN
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Program {
    pub(crate) passes: [Option<Pass>; MOST_PASSES],
    pub(crate) legs: [Option<Leg>; MOST_LEGS],
    pub(crate) buffers: [Buffer; MOST_SLOTS],
    pub(crate) pass_count: u8,
    pub(crate) leg_count: u8,
    /// The buffers in the arena that hold a whole tile, since they lead from one leg to another.
    pub(crate) tiled: Slots,
    /// The buffers that a turn reads or writes.
    pub(crate) turned: Slots,
    /// What [`Reach::Middle`] adds to a tile, and what [`Reach::Source`] adds to `Middle`.
    pub(crate) margins: [Margins; 2],
    /// The pixels across and down that share samples in the target. No tile boundary cuts through them.
    pub(crate) target_block: [u8; 2],
    /// Whether its rows depend on their place in the dither pattern.
    pub(crate) dithers: bool,
    pub(crate) works_on_floats: bool,
    /// Whether one of its windows is the scalar rule.
    pub(crate) follows_recipe: bool,
}

impl Program {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self {
            passes: [None; _],
            legs: [None; _],
            buffers: [Buffer::of_pixels(0, Space::Unturned, Reach::Tile); _],
            pass_count: 0,
            leg_count: 0,
            tiled: 0,
            turned: 0,
            margins: [NO_MARGINS; 2],
            target_block: [1; 2],
            dithers: false,
            works_on_floats: false,
            follows_recipe: false,
        }
    }

    /// Forgets what a plan that failed has added.
    #[inline]
    pub(crate) const fn clear(&mut self) {
        (self.pass_count, self.leg_count, self.tiled, self.turned) = (0, 0, 0, 0);
        self.works_on_floats = false;
        self.follows_recipe = false;
    }

    #[inline]
    pub(crate) const fn buffer(&self, slot: Slot) -> Buffer {
        self.buffers[slot.0 as usize]
    }

    pub(crate) fn legs(&self) -> impl Iterator<Item = &Leg> {
        self.legs[..self.leg_count.into()].iter().flatten()
    }

    #[inline]
    pub(crate) fn passes_of(&self, leg: &Leg) -> &[Option<Pass>] {
        &self.passes[leg.passes[0].into()..leg.passes[1].into()]
    }
}

/// The passes by name, with a list for each leg.
impl fmt::Debug for Program {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.legs().try_for_each(|leg| {
            f.debug_list()
                .entries(self.passes_of(leg).iter().flatten().map(|pass| pass.work))
                .finish()
        })
    }
}
