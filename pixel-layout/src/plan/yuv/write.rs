//! Puts a target of YUV together from its channels.

use super::Placement;
use super::cell::{Cell, has_chroma, samples_in};
use super::codes::{Codes, Form};
use super::sorting::Sorting;
use crate::kernel::field::{Inlet, Outlet, ShortField};
use crate::kernel::window::Walk;
use crate::kernel::write::Fill;
use crate::kernel::{Buffer, HAS_VECTORS, Reach, Slot, Space};
use crate::plan::builder::{Builder, UNUSED};
use crate::scalar::packing::Packing;
use crate::scalar::yuv::{A, U, V, X, Yuv};
use crate::{ByteOrder, Rounding};

/// The target's channels as they become ready, and the planes that they go to.
pub(super) struct Writer<'a> {
    pub(super) yuv: &'a Yuv,
    /// `None` for a plane that is written sample by sample.
    cells: [Option<Cell>; 4],
    /// For a plane of luma and chroma whose cells are not stored as they are joined.
    sorting: Option<(usize, Sorting)>,
    steps: [usize; 4],
    are_written: [bool; 4],
    /// The codes of each channel, on the target's grids. A channel without codes is written as neutral, or opaque.
    pub(super) channels: [Option<Codes>; 5],
    /// Whether U stands for U and V side by side.
    pub(super) is_paired: bool,
    pub(super) dithers: bool,
}

impl<'a> Writer<'a> {
    pub(super) fn new(
        builder: &mut Builder<'_>,
        yuv: &'a Yuv,
        placement: &Placement,
        dithers: bool,
    ) -> Self {
        let (mut cells, mut sorting, steps) = ([None; 4], None, placement.steps[1]);
        builder.program.target_block = yuv.block;
        for plane in 0..usize::from(yuv.plane_count) {
            // Loops write whole cells, so none may have a gap or a pixel that stays.
            let (group, step) = (yuv.groups[plane], steps[plane]);
            let is_whole = builder.has_vectors() && !placement.cuts[plane] && step == group.size();
            cells[plane] = Cell::of(yuv, plane, step).filter(|_| is_whole);
            let domain = Self::domain([1, group.pixels[1].into()]);
            let mut buffer = cells[plane]
                .filter(|_| yuv.packing.is_none())
                .map_or(domain, |cell| cell.buffer(domain));
            if is_whole
                && cells[plane].is_none()
                && let Some(own) = Sorting::of(yuv, plane, step)
            {
                (cells[plane], sorting) = (Some(own.cell), Some((plane, own)));
                (buffer, builder.program.target_block) = (own.stored(domain), group.pixels);
            }
            builder.program.buffers[usize::from(Slot::target(plane).0)] = buffer;
        }
        builder.target_count = yuv.plane_count.into();
        Self {
            yuv,
            cells,
            sorting,
            steps,
            are_written: [false; 4],
            channels: [None; 5],
            is_paired: false,
            dithers,
        }
    }

    /// The domain of the samples of blocks of this size.
    pub(super) fn domain([width, height]: [u32; 2]) -> Buffer {
        Buffer {
            bits: 0,
            cell: [width.ilog2() as u8, height.ilog2() as u8],
            space: Space::Target,
            reach: Reach::Tile,
        }
    }

    /// The cell in which U and V lie side by side and alike, on their way into their plane.
    pub(super) fn pair(&self) -> Option<Cell> {
        let [u, v] = [self.yuv.channels[U]?, self.yuv.channels[V]?];
        let mut cell = self.cells[usize::from(u.plane)]?;
        if self.yuv.packing.is_some() && cell.three_channels().is_some() {
            // The loop that packs them takes each channel from a buffer of its own.
            return None;
        }
        while cell.words().len() > 1 && !cell.is_pair() {
            cell = (0..cell.ways())
                .map(|index| cell.part(index))
                .find(|part| part.has(U))?;
        }
        Some(cell).filter(|cell| {
            cell.is_pair()
                && u.shift == v.shift
                && cell.word_size < 4
                && self.yuv.order == ByteOrder::Little
        })
    }

    /// If the first plane has four bytes in which luma and chroma alternate, leaves it to the caller, and gives whether
    /// luma comes first.
    pub(super) fn take_alternating_plane(&mut self) -> Option<bool> {
        let cell = self.cells[0].filter(|_| self.sorting.is_none())?;
        let luma = cell.luma_in_four_bytes()?;
        self.are_written[0] = true;
        Some(luma == 0)
    }

    /// Writes the planes that are not yet written. Until `is_chroma_ready`, these are only the planes without chroma,
    /// which then share blocks with the passes that made their channels.
    pub(super) fn write_planes(&mut self, builder: &mut Builder<'_>, is_chroma_ready: bool) {
        for plane in 0..usize::from(self.yuv.plane_count) {
            let waits = !is_chroma_ready && has_chroma(self.yuv, plane);
            if waits || core::mem::replace(&mut self.are_written[plane], true) {
                continue;
            }
            let target = Slot::target(plane);
            match (self.cells[plane].filter(|_| HAS_VECTORS), self.yuv.packing) {
                (Some(cell), Some(packing)) => self.pack(builder, (target, packing), cell),
                (Some(cell), None) => {
                    let cells = self.cells_of(builder, cell);
                    match &self.sorting {
                        Some((own, sorting)) if *own == plane => {
                            sorting.add(builder, [cells, target], false)
                        }
                        _ => builder.deliver(cells, target),
                    }
                }
                (None, _) => self.write_samples(builder, plane),
            }
        }
    }

    /// Writes a plane sample by sample, with a window for each channel.
    fn write_samples(&self, builder: &mut Builder<'_>, plane: usize) {
        for channel in 0..self.yuv.channels.len() {
            let Some(samples) = samples_in(self.yuv, plane, channel) else {
                continue;
            };
            builder.domain = Self::domain(self.yuv.block_of(channel));
            let mut codes = self.words_of(builder, channel, 2, 0);
            let cell = builder.domain.cell;
            if builder.buffer(codes).cell[1] != cell[1] {
                // Only a pass repeats rows; a window takes them as they are.
                let rows = builder.new_buffer(2);
                builder.deliver(core::mem::replace(&mut codes, rows), rows);
            }
            let walk = Walk::new(self.yuv, samples, self.steps[plane], [cell; 2]);
            builder.add(walk.writer(), codes, Slot::target(plane));
        }
    }

    /// Writes a plane of packed cells.
    fn pack(&self, builder: &mut Builder<'_>, (plane, packing): (Slot, Packing), cell: Cell) {
        let domain = Self::domain([1; 2]);
        let channels = cell.three_channels();
        let (mut inputs, count) = ([UNUSED; 3], if channels.is_some() { 3 } else { 1 });
        for channel in 0..count {
            let part = channels.map_or(cell, |_| Cell::of_channel(self.yuv, channel));
            let (mut words, buffer) = (self.cells_of(builder, part), part.buffer(domain));
            // A window takes each buffer once, and with the rows of its output.
            let is_repeated = inputs.iter().any(|input| input.is(words));
            if words.is_in_arena() || is_repeated || builder.buffer(words).cell != buffer.cell {
                let own = builder.add_buffer(buffer);
                builder.deliver(core::mem::replace(&mut words, own), own);
            }
            inputs[channel] = words;
        }
        let work = cell.packed(packing, channels).writer();
        builder.add_many(work, &inputs[..count], &[plane]);
    }

    /// A channel's codes at `shift` in words of one or two bytes.
    fn words_of(&self, builder: &mut Builder<'_>, channel: usize, width: u8, shift: u8) -> Slot {
        if let Some(mut codes) = self.channels[channel] {
            let (bits, scale) = (self.yuv.bits(channel), self.yuv.scale(channel));
            if self.yuv.packing.is_some() && (codes.raise, codes.scale.unit) == (0, scale.unit) {
                // Packing drops the bits above a code anyway.
                codes.mask = u16::MAX;
            }
            // Codes that only move, or that gain bits, lose nothing that dithering could keep.
            let mut form = Form::bare(width, bits, scale);
            (form.shift, form.dithers) = (shift, self.dithers && u32::from(codes.bits) > bits);
            return builder.quantize(codes, form);
        }
        let code = match channel {
            X => 0,
            A => self.yuv.scale(A).unit,
            _ => self.yuv.scale(channel).zero,
        };
        let words = builder.new_buffer(width.into());
        builder.add_on(Fill::pass(code << shift, width.into()), words);
        words
    }

    /// A buffer whose cells are `cell`.
    fn cells_of(&self, builder: &mut Builder<'_>, cell: Cell) -> Slot {
        let (size, domain) = (cell.word_size, cell.buffer(Self::domain([1; 2])));
        // Sorting takes bytes out of their words.
        let shift =
            |channel: usize| self.yuv.channels[channel].map_or(0, |it| it.shift % (8 * size));
        if self.is_paired && cell.is_pair() {
            (builder.domain, builder.repeat) = (domain, 2);
            let pairs = self.words_of(builder, U, size, shift(U));
            builder.repeat = 1;
            return pairs;
        } else if cell.words().len() > 1 {
            let (ways, mut inputs) = (cell.ways(), [UNUSED; 5]);
            (0..ways).for_each(|index| inputs[index] = self.cells_of(builder, cell.part(index)));
            let output = builder.add_buffer(domain);
            builder.repeat = cell.words().len() / ways;
            builder.join(&inputs[..ways], size.into(), output);
            builder.repeat = 1;
            return output;
        }
        builder.domain = domain;
        let channels = || (0..X).filter(|&channel| cell.has(channel));
        let words = match (channels().next(), channels().count()) {
            (None, _) => self.words_of(builder, X, size, 0),
            (Some(channel), 1) if size < 4 => self.words_of(builder, channel, size, shift(channel)),
            _ => {
                let words = builder.new_buffer(size.into());
                for (i, channel) in channels().enumerate() {
                    let codes = self.words_of(builder, channel, 2, 0);
                    let bits = self.yuv.bits(channel);
                    let outlet = Outlet {
                        width: size,
                        shift: shift(channel).cast_signed(),
                        merges: i > 0,
                        constant: 0,
                    };
                    let inlet = Inlet { width: 2, shift: 0 };
                    let work = ShortField::pass(inlet, bits, bits, Rounding::Nearest, outlet);
                    builder.add(work, codes, words);
                }
                words
            }
        };
        match self.yuv.order {
            ByteOrder::Big if size > 1 => builder.swap_bytes(words, size),
            _ => words,
        }
    }
}
