//! A program while passes are added to it.

use crate::kernel::fused::Shuffle;
use crate::kernel::instructions::ZERO;
use crate::kernel::read::ReadBits;
use crate::kernel::write::{Merge, WriteBits};
use crate::kernel::{Area, End, Loop, Pass, Program, Slot, read};
use crate::scalar::{Recipe, Way, each, low_bits, pixel_size};
use crate::{Field, PixelLayout};
use pixel_layout_core::__private::{memory_byte, new_layout};

/// Which side has a plane for each of its words, which are of four bytes.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "frame"), allow(dead_code))]
pub(crate) enum Planar {
    Neither,
    Source,
    Target,
    Both,
}

/// Pixels of whole bytes, and where they lie.
#[derive(Clone, Copy)]
pub(super) struct Pixels {
    pub(super) slot: Slot,
    pub(super) layout: PixelLayout,
    pub(super) size: usize,
    pub(super) is_planar: bool,
}

impl Pixels {
    /// Where in memory byte `byte` of a field lies, from its lowest.
    pub(super) const fn byte_of(&self, field: Field, byte: usize) -> usize {
        memory_byte(&self.layout, field.offset() as usize / 8 + byte)
    }

    /// Sets the bits of `code` in a field of `pixel`.
    pub(super) const fn insert(&self, field: Field, code: u32, pixel: &mut [u8]) {
        let bytes = ((code as u64) << (field.offset() % 8)).to_le_bytes();
        each!(byte in 0..(field.offset() % 8 + field.bits()).div_ceil(8) as usize => { pixel[self.byte_of(field, byte)] |= bytes[byte] });
    }
}

/// The fields of a bit stream, in little-endian words of `size` bytes.
pub(super) const fn in_words(layout: &PixelLayout, size: usize) -> PixelLayout {
    if layout.bits_per_pixel().is_multiple_of(8) {
        return *layout;
    }
    new_layout(8 * size as u32, 8 * size as u32, layout.fields())
}

/// The indices of a [`Shuffle`] that keeps the first `len` bytes where they are.
pub(super) const fn first_bytes(len: usize) -> [u8; Shuffle::LARGEST] {
    let mut indices = [ZERO; Shuffle::LARGEST];
    each!(byte in 0..len => { indices[byte] = byte as u8 });
    indices
}

pub(super) struct Builder<'a> {
    pub(super) recipe: &'a Recipe,
    program: &'a mut Program,
    /// What the passes between reading a bit stream and writing one start from, and end with.
    pub(super) source: Pixels,
    pub(super) target: Pixels,
    /// The passes that are added take each pixel as this many.
    pub(super) repeat: usize,
    spare_plane: Option<Slot>,
    has_written: bool,
    has_failed: bool,
}

impl<'a> Builder<'a> {
    #[inline]
    pub(super) const fn new(recipe: &'a Recipe, program: &'a mut Program, planar: Planar) -> Self {
        const fn side(
            layout: &PixelLayout,
            slot: Slot,
            size: usize,
            is_planar: bool,
        ) -> (End, Pixels) {
            let (bits, planes) = if is_planar {
                (32, size / 4)
            } else {
                (layout.bits_per_pixel(), 1)
            };
            let end = End {
                bits: bits as u8,
                planes: planes as u8,
                overruns: false,
            };
            (
                end,
                Pixels {
                    slot,
                    layout: in_words(layout, size),
                    size,
                    is_planar,
                },
            )
        }
        let from_bits = recipe.source.bits_per_pixel();
        let to_bits = recipe.target.bits_per_pixel();
        let source_size = if from_bits.is_multiple_of(8) {
            from_bits as usize / 8
        } else {
            read::word_size(from_bits)
        };
        let (from, source) = side(
            &recipe.source,
            Slot::SOURCE,
            source_size,
            matches!(planar, Planar::Source | Planar::Both),
        );
        let (to, target) = side(
            &recipe.target,
            Slot::TARGET,
            pixel_size(&recipe.target),
            matches!(planar, Planar::Target | Planar::Both),
        );
        (program.ends, program.keeps_target) = ([from, to], recipe.keeps_target());
        let mut builder = Self {
            recipe,
            program,
            source,
            target,
            repeat: 1,
            spare_plane: None,
            has_written: false,
            has_failed: false,
        };
        if !from_bits.is_multiple_of(8) {
            builder.source.slot = builder.area(source_size);
            builder.add_overrunning(ReadBits::pass(from_bits), Slot::SOURCE, builder.source.slot);
        }
        if !to_bits.is_multiple_of(8) || recipe.keeps_target() {
            builder.target.slot = builder.area(target.size);
        }
        builder
    }

    /// Adds what leads from [`target`](Self::target) to the real one. A program that failed is left empty.
    pub(super) const fn finish(mut self) {
        let bits = self.recipe.target.bits_per_pixel();
        if self.recipe.keeps_target() {
            let field =
                self.recipe.target.fields()[!matches!(self.recipe.ways[0], Way::Kept) as usize];
            let mut kept = [0; 32];
            self.target.insert(field, low_bits(field.bits()), &mut kept);
            match Merge::pass(kept.split_at(self.target.size).0) {
                Some(merge) if bits.is_multiple_of(8) => {
                    self.add(merge, self.target.slot, Slot::TARGET)
                }
                _ => self.fail(),
            }
            self.program.works_in_place = false;
        } else if !self.target.slot.is(Slot::TARGET) {
            let (work, words) = (WriteBits::pass(bits), self.target.slot);
            if WriteBits::overruns(bits) {
                self.add_overrunning(work, words, Slot::TARGET);
            } else {
                self.add(work, words, Slot::TARGET);
            }
        }
        if self.has_failed {
            self.program.clear();
        }
    }

    /// Makes one loop all there is, in the place of a stream's reader or writer too.
    pub(super) const fn add_alone(&mut self, work: Loop, overruns: [bool; 2]) {
        let mut ends = self.program.ends;
        (ends[0].overruns, ends[1].overruns) = (overruns[0], overruns[1]);
        *self.program = Program::EMPTY;
        (self.program.ends, self.target.slot) = (ends, Slot::TARGET);
        self.add(work, Slot::SOURCE, Slot::TARGET);
    }

    /// Adds the copy from one bit stream to another, which keeps the padding.
    pub(super) const fn copy_words(&mut self) {
        let (source, size) = ((self.source.slot, self.source.size), self.target.size);
        self.shuffle(
            source,
            first_bytes(size).split_at(size).0,
            &[0; 4],
            self.target.slot,
        );
    }

    /// Leaves the conversion to the scalar rule.
    pub(super) const fn fail(&mut self) {
        self.has_failed = true;
    }

    /// Working memory for `size` bytes a pixel.
    pub(super) const fn area(&mut self, size: usize) -> Slot {
        match self.program.reserve(size * self.repeat) {
            Some(slot) => slot,
            None => {
                self.fail();
                Slot::TARGET
            }
        }
    }

    /// A plane of `f32` for one field at a time, so that all share the same lines of the cache.
    pub(super) const fn spare_plane(&mut self) -> Slot {
        let slot = match self.spare_plane {
            Some(slot) => slot,
            None => self.area(4),
        };
        self.spare_plane = Some(slot);
        slot
    }

    const fn push(&mut self, work: Loop, input: Option<Slot>, output: Slot, works_in_place: bool) {
        let reads = matches!(
            input,
            Some(Slot {
                area: Area::Source,
                ..
            })
        );
        let writes = matches!(output.area, Area::Target);
        self.program.works_in_place &= !(reads && (self.has_written || writes && !works_in_place));
        self.has_written |= writes;
        self.has_failed |= !self.program.push(Pass {
            work,
            input,
            output,
            repeat: self.repeat as u8,
        });
    }

    pub(super) const fn add(&mut self, work: Loop, input: Slot, output: Slot) {
        self.push(work, Some(input), output, false);
    }

    /// For a loop whose input and output may be the same pixels.
    pub(super) const fn add_in_place(&mut self, work: Loop, input: Slot, output: Slot) {
        self.push(work, Some(input), output, true);
    }

    /// For a loop that has no input but its output.
    pub(super) const fn add_on(&mut self, work: Loop, output: Slot) {
        self.push(work, None, output, true);
    }

    /// For a loop that reads past its pixels.
    pub(super) const fn add_gathering(&mut self, work: Loop, input: Slot, output: Slot) {
        self.program.ends[0].overruns |= matches!(input.area, Area::Source);
        self.add(work, input, output);
    }

    /// For one that also writes past them.
    pub(super) const fn add_overrunning(&mut self, work: Loop, input: Slot, output: Slot) {
        let overruns_target = matches!(output.area, Area::Target);
        self.program.ends[1].overruns |= overruns_target;
        self.program.works_in_place &= !overruns_target;
        self.add_gathering(work, input, output);
    }

    /// Moves the bytes of pixels of `size` bytes: see [`Shuffle::new`].
    pub(super) const fn shuffle(
        &mut self,
        (input, size): (Slot, usize),
        indices: &[u8],
        constants: &[u8],
        output: Slot,
    ) {
        if size > Shuffle::LARGEST || indices.len() > Shuffle::LARGEST {
            return self.fail();
        }
        let shuffle = Shuffle::new(size, indices, constants);
        if shuffle.overruns() {
            self.add_overrunning(shuffle.pass(), input, output);
        } else {
            self.add_in_place(shuffle.pass(), input, output);
        }
    }

    /// The same into new working memory, without constants.
    pub(super) const fn shuffled(&mut self, input: (Slot, usize), indices: &[u8]) -> Slot {
        let output = self.area(indices.len());
        self.shuffle(input, indices, &[0; Shuffle::LARGEST], output);
        output
    }
}
