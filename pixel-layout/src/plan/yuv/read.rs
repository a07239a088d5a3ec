//! Takes a source of YUV apart, as far as the later passes need.

use super::Placement;
use super::cell::{Cell, has_chroma, samples_in};
use super::codes::{Codes, Form};
use super::sorting::Sorting;
use crate::kernel::field::{Inlet, Outlet, ShortField};
use crate::kernel::instructions::ZERO;
use crate::kernel::window::{Turn, Walk, weave};
use crate::kernel::write::Fill;
use crate::kernel::yuv::Tap;
use crate::kernel::{Buffer, Reach, Slot, Space};
use crate::plan::builder::{Builder, UNUSED};
use crate::scalar::few;
use crate::scalar::packing::Packing;
use crate::scalar::yuv::{A, CodeRange, Matrix, U, V, Y, Yuv};
use crate::{ByteOrder, Orientation, Rounding};

/// The buffer that holds a channel, perhaps beside others.
#[derive(Clone, Copy)]
pub(super) struct Holder {
    /// The buffer, and how to read one of the channel's words.
    codes: Codes,
    pub(super) cell: Cell,
    channel: usize,
    is_big_endian: bool,
}

impl Holder {
    /// For samples that are alone in little-endian words.
    fn bare(yuv: &Yuv, slot: Slot, cell: Cell, channel: usize) -> Self {
        Self {
            codes: Codes::bare(slot, cell.word_size, yuv.bits(channel), yuv.scale(channel)),
            cell,
            channel,
            is_big_endian: false,
        }
    }
}

/// Without a matrix, a frame that has only luma uses it for every colour.
fn takes_luma_for_chroma(yuv: &Yuv) -> bool {
    !yuv.has(U) && yuv.matrix == Matrix::Identity
}

/// Where each channel of the source lies, while passes take it apart.
pub(super) struct Reader<'a> {
    pub(super) yuv: &'a Yuv,
    holders: [Option<Holder>; 4],
}

impl<'a> Reader<'a> {
    /// Opens the channels that are `needed`, and turns them. With `repeats`, the scalar rule reads each sample
    /// of chroma for all its pixels.
    pub(super) fn new(
        builder: &mut Builder<'_>,
        yuv: &'a Yuv,
        needed: [bool; 4],
        placement: &Placement,
        (orientation, repeats): (Orientation, bool),
    ) -> Self {
        let turns = Turn::is_needed(orientation);
        let mut reader = Self {
            yuv,
            holders: [None; 4],
        };
        for plane in 0..usize::from(yuv.plane_count) {
            let reach = if has_chroma(yuv, plane) || takes_luma_for_chroma(yuv) {
                Reach::Source
            } else {
                Reach::Middle
            };
            let (mut slot, step) = (Slot::source(plane), placement.steps[0][plane]);
            let mut cell = Cell::of(yuv, plane, step).filter(|_| builder.has_vectors());
            let domain = Buffer {
                bits: 0,
                cell: [0, yuv.groups[plane].pixels[1].ilog2() as u8],
                space: Turn::source_space(orientation),
                reach: builder.reach(reach),
            };
            builder.program.buffers[plane] = cell.map_or(domain, |cell| cell.buffer(domain));
            if cell.is_none()
                && builder.has_vectors()
                && let Some(sorting) = Sorting::of(yuv, plane, step)
            {
                builder.program.buffers[plane] = sorting.stored(domain);
                let sorted = builder.add_buffer(sorting.cell.buffer(domain));
                sorting.add(builder, [slot, sorted], true);
                (slot, cell) = (sorted, Some(sorting.cell));
            }
            let mut unpacked = None;
            for channel in [Y, U, V, A] {
                let (Some(samples), true) = (samples_in(yuv, plane, channel), needed[channel])
                else {
                    continue;
                };
                reader.holders[channel] = Some(match (cell, yuv.packing) {
                    (Some(cell), Some(packing)) => {
                        builder.program.buffers[plane] = domain;
                        let parts = unpacked
                            .get_or_insert_with(|| reader.unpack(builder, (slot, packing), cell));
                        let (slot, cell) = parts[channel.min(V)];
                        Holder::bare(yuv, slot, cell, channel)
                    }
                    (Some(cell), None) => {
                        let mut holder = Holder::bare(yuv, slot, cell, channel);
                        if samples.bits < 8 * cell.word_size {
                            (holder.codes.raise, holder.codes.mask) =
                                (samples.shift, samples.mask() as u16);
                        }
                        holder.is_big_endian = yuv.order == ByteOrder::Big && cell.word_size > 1;
                        holder
                    }
                    (None, _) => {
                        let mut cell = Cell::of_channel(yuv, channel);
                        let block = cell.log2_pixels();
                        if repeats && !turns && !builder.has_vectors() {
                            cell.pixels = [1; 2];
                        }
                        let codes = builder.add_buffer(cell.buffer(domain));
                        let walk = Walk::new(yuv, samples, step, [block, cell.log2_pixels()]);
                        builder.add(walk.reader(), slot, codes);
                        Holder::bare(yuv, codes, cell, channel)
                    }
                });
            }
        }
        if turns {
            reader.turn(builder, orientation);
        }
        reader
    }

    /// Unpacks a plane of packed cells, and gives the buffers of Y, U and V, which may all be one.
    fn unpack(
        &self,
        builder: &mut Builder<'_>,
        (plane, packing): (Slot, Packing),
        cell: Cell,
    ) -> [(Slot, Cell); 3] {
        let (domain, channels) = (builder.buffer(plane), cell.three_channels());
        let count = if channels.is_some() { 3 } else { 1 };
        let (mut parts, mut outputs) = ([(UNUSED, cell); 3], [UNUSED; 3]);
        for channel in 0..count {
            let part = channels.map_or(cell, |_| Cell::of_channel(self.yuv, channel));
            outputs[channel] = builder.add_buffer(part.buffer(domain));
            parts[channel..].fill((outputs[channel], part));
        }
        let work = cell.packed(packing, channels).reader(false);
        builder.add_many(work, &[plane], &outputs);
        parts
    }

    /// Turns each buffer whose cells can move as they are, after splitting the others.
    fn turn(&mut self, builder: &mut Builder<'_>, orientation: Orientation) {
        if orientation.transposes()
            && let Some(holder) = self.holders[Y]
            && let Some(first_luma) = holder.cell.luma_in_four_bytes()
        {
            self.transpose_whole_cells(builder, holder, first_luma, orientation);
        }
        for channel in 0..4 {
            self.split_while(builder, channel, |cell| {
                !cell.is_one_block()
                    || cell.words().contains(&0)
                    || !matches!(cell.size(), 1 | 2 | 4)
            });
        }
        for channel in 0..4 {
            let Some(old) = self.holders[channel]
                .filter(|it| matches!(builder.buffer(it.codes.slot).space, Space::Unturned))
            else {
                continue;
            };
            let slot = builder.add_turn(old.codes.slot, orientation);
            for holder in self.holders.iter_mut().flatten() {
                if holder.codes.slot.is(old.codes.slot) {
                    holder.codes.slot = slot;
                    holder.cell.pixels = orientation.exchanged(old.cell.pixels);
                }
            }
        }
    }

    /// Transposes cells like YUYV's before they are split, as the source's rows are short in a tile. The two samples of
    /// luma then belong to two rows.
    fn transpose_whole_cells(
        &mut self,
        builder: &mut Builder<'_>,
        Holder {
            codes: Codes { slot, .. },
            cell,
            ..
        }: Holder,
        first_luma: usize,
        orientation: Orientation,
    ) {
        let (cells, mut words) = (builder.add_turn(slot, orientation), [UNUSED; 4]);
        builder.domain = builder.buffer(cells);
        few!(word in 0..4 => { words[word] = builder.new_buffer(1) });
        builder.split(cells, 1, &words);
        builder.domain.cell = [0; 2];
        let luma = builder.new_buffer(1);
        let upper = first_luma + 2 * usize::from(orientation.reverses()[0]);
        builder.add_many(weave(), &[words[upper], words[upper ^ 2]], &[luma]);
        for holder in self
            .holders
            .iter_mut()
            .flatten()
            .filter(|it| it.codes.slot.is(slot))
        {
            let (slot, rows) = match cell.places(holder.channel).next() {
                Some(word) if holder.channel != Y => (words[usize::from(word)], 2),
                _ => (luma, 1),
            };
            (holder.codes.slot, holder.cell) = (slot, Cell::single(holder.channel, 1, [1, rows]));
        }
    }

    /// Gives a frame that has only luma one buffer of neutral codes for U and V, in a form that the loops read.
    pub(super) fn add_neutral_chroma(&mut self, builder: &mut Builder<'_>, domain: Buffer) {
        let (None, Some(luma)) = (self.holder(U), self.holder(Y)) else {
            return;
        };
        let cell = if luma.cell.word_size == 1 {
            Cell::single(U, 1, [2, 1])
        } else {
            Cell::single(U, 2, [1, 1])
        };
        let slot = builder.add_buffer(cell.buffer(Buffer {
            space: Space::Source,
            ..domain
        }));
        builder.add_on(Fill::pass(self.yuv.scale(U).zero, cell.size()), slot);
        self.holders[U..=V].fill(Some(Holder::bare(self.yuv, slot, cell, U)));
    }

    pub(super) fn holder(&self, channel: usize) -> Option<Holder> {
        let takes_luma = takes_luma_for_chroma(self.yuv) && matches!(channel, U | V);
        self.holders[if takes_luma { Y } else { channel }]
    }

    /// Splits the buffer of a channel for as long as it has several words and `splits` says so.
    pub(super) fn split_while(
        &mut self,
        builder: &mut Builder<'_>,
        channel: usize,
        splits: fn(&Cell) -> bool,
    ) {
        while let Some(Holder {
            codes: Codes { slot, .. },
            cell,
            ..
        }) = self
            .holder(channel)
            .filter(|it| builder.has_vectors() && it.cell.words().len() > 1 && splits(&it.cell))
        {
            let (ways, mut outputs) = (cell.ways(), [UNUSED; 5]);
            for (index, output) in outputs[..ways].iter_mut().enumerate() {
                let part = cell.part(index);
                *output = builder.add_buffer(part.buffer(builder.buffer(slot)));
                for holder in self.holders.iter_mut().flatten() {
                    if holder.codes.slot.is(slot) && part.has(holder.channel) {
                        (holder.codes.slot, holder.cell) = (*output, part);
                    }
                }
            }
            builder.repeat = cell.words().len() / ways;
            builder.split(slot, cell.word_size.into(), &outputs[..ways]);
            builder.repeat = 1;
        }
    }

    /// A channel in a buffer of its own, on its own grid, in little-endian words of one or two bytes.
    pub(super) fn codes(&mut self, builder: &mut Builder<'_>, channel: usize) -> Option<Codes> {
        self.split_while(builder, channel, |_| true);
        let mut holder = self.holder(channel)?;
        let size = holder.cell.word_size;
        builder.domain = builder.buffer(holder.codes.slot);
        if !builder.has_vectors() {
            // The window that read it left nothing else in its words.
            return Some(holder.codes);
        } else if holder.is_big_endian {
            holder.codes.slot = builder.swap_bytes(holder.codes.slot, size);
        }
        if size == 4 {
            let (bits, output) = (self.yuv.bits(holder.channel), builder.new_buffer(2));
            let (mut inlet, mut outlet) = (Inlet::PLANE, Outlet::PLANE);
            (inlet.shift, outlet.width) = (holder.codes.raise, 2);
            let work = ShortField::pass(inlet, bits, bits, Rounding::Nearest, outlet);
            builder.add(work, holder.codes.slot, output);
            holder.cell.word_size = 2;
            holder = Holder::bare(self.yuv, output, holder.cell, holder.channel);
        }
        holder.is_big_endian = false;
        self.holders[holder.channel] = Some(holder);
        Some(holder.codes)
    }

    /// Rounds deeper chroma to bytes of this range on its own grid, which has fewer samples than the target's.
    pub(super) fn narrow_chroma(&mut self, builder: &mut Builder<'_>, scale: CodeRange) {
        for channel in [U, V] {
            if self.yuv.has(channel)
                && self.yuv.bits(channel) > 8
                && let Some(codes) = self.codes(builder, channel)
                && let Some(holder) = &mut self.holders[channel]
            {
                let bytes = builder.quantize(codes, Form::bare(1, 8, scale));
                (holder.codes, holder.cell.word_size) = (Codes::bare(bytes, 1, 8, scale), 1);
            }
        }
    }

    /// A channel in words of `width` bytes, with each sample repeated to fill the cells of `domain` that it serves.
    pub(super) fn repeated(
        &mut self,
        builder: &mut Builder<'_>,
        channel: usize,
        width: u8,
        domain: Buffer,
    ) -> Option<Codes> {
        let holder = self.holder(channel)?;
        if holder.cell.word_size == 4
            || holder.cell.words().len() == 1
                && builder.buffer(holder.codes.slot).cell[0] == domain.cell[0]
        {
            let codes = self.codes(builder, channel)?;
            if builder.buffer(codes.slot).cell[0] == domain.cell[0] {
                builder.domain = domain;
                return Some(if codes.width < width {
                    builder.bare(codes, width)
                } else {
                    codes
                });
            }
        }
        let holder @ Holder { cell, .. } = self.holder(channel)?;
        let count = usize::from(cell.pixels[0] >> domain.cell[0]);
        let samples = cell.places(holder.channel).count();
        let (width, mut indices) = (width.max(cell.word_size), [ZERO; 8]);
        for (i, bytes) in indices.chunks_mut(width.into()).take(count).enumerate() {
            let word = cell.places(holder.channel).nth(i * samples / count);
            let first = word.unwrap_or_default() * cell.word_size;
            for byte in 0..cell.word_size {
                bytes[usize::from(byte)] = first + (byte ^ u8::from(holder.is_big_endian));
            }
        }
        builder.domain = domain;
        let output = builder.new_buffer(width.into());
        let indices = &indices[..count * usize::from(width)];
        builder.shuffle((holder.codes.slot, cell.size()), indices, &[0; 8], output);
        Some(Codes {
            slot: output,
            width,
            ..holder.codes
        })
    }

    /// A channel where a loop can read it through a tap. It is split off only if it must be.
    pub(super) fn tap(
        &mut self,
        builder: &mut Builder<'_>,
        channel: usize,
    ) -> Option<(Codes, Tap)> {
        self.split_while(builder, channel, |cell| {
            cell.size() > Tap::WIDEST * usize::from(cell.pixels[0])
        });
        let holder = self.holder(channel)?;
        if holder.is_big_endian || holder.cell.word_size == 4 {
            self.codes(builder, channel);
        }
        let holder @ Holder { codes, cell, .. } = self.holder(channel)?;
        let samples = cell.places(holder.channel).count() as u8;
        let tap = Tap {
            first: cell.places(holder.channel).next()? * cell.word_size,
            spacing: cell.size() as u8 / samples,
            sharing: cell.pixels[0] / samples,
            ..codes.tap()
        };
        Some((codes, tap))
    }

    /// U and V as one channel of twice as many samples, if they lie side by side as in `pair`.
    pub(super) fn pair(&mut self, builder: &mut Builder<'_>, pair: Cell) -> Option<Codes> {
        self.split_while(builder, U, |cell| !cell.is_pair());
        let [u, v] = [self.holders[U]?, self.holders[V]?];
        let is_alike = u.cell.words() == pair.words()
            && u.codes.raise == v.codes.raise
            && !u.is_big_endian
            && u.cell.word_size < 4;
        is_alike.then_some(u.codes)
    }
}
