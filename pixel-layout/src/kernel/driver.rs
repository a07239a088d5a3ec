//! Runs a program over rows: block by block, and the last few pixels through a copy.

use super::instructions::prefetch;
use super::program::SCRATCH;
use super::{Area, CACHE_LINE, Call, Context, End, GROUP, OVERRUN, Program, Slot};
use crate::scalar::{Run, bits, each};

/// Enough for a short row, and quicker to clear.
const SMALL_SCRATCH: usize = 2 << 10;

const LONGEST_BLOCK: usize = 1024;

/// From this many bytes on, a run is unlikely to lie in the second-level cache.
const LARGE_RUN: u64 = 1 << 20;

/// The bytes of source and target that a block of a large run has for each pass. A CPU fetches about that
/// many at a time without making the pass wait.
const TRAFFIC: usize = 16 * CACHE_LINE;

/// A copy of a group or more of the largest pixels, with room to overrun.
const STAGING: usize = 32 * GROUP + OVERRUN;

/// From this many pixels on, a row repays a step more to align the others to cache lines.
const LONG_ROW: usize = 4096;

#[repr(align(64))]
struct Aligned<const LEN: usize>([u8; LEN]);

impl Program {
    /// Converts a run, at a level that it [`runs_at`](Self::runs_at).
    #[inline(never)]
    pub(crate) fn run(&self, run: &mut Run<'_>, context: Context<'_>) {
        let [from, to] = self.ends;
        let bits = usize::from(from.bits) + usize::from(to.bits);
        let all_bits = (run.pixels as u64).saturating_mul(u64::from(run.rows.count) * bits as u64);
        let prefetches = self.count > 1 && all_bits / 8 >= LARGE_RUN;
        let longest = if prefetches {
            LONGEST_BLOCK.min(8 * TRAFFIC * usize::from(self.count) / bits)
        } else {
            LONGEST_BLOCK
        };
        let wanted = run.pixels.min(longest).next_multiple_of(GROUP);
        let padding = usize::from(self.areas) * OVERRUN;
        if self.areas == 0 {
            let block = if self.count == 1 { usize::MAX } else { wanted };
            self.run_in(run, context, &mut [], block, prefetches);
        } else if wanted * usize::from(self.depth) + padding <= SMALL_SCRATCH {
            self.run_with::<SMALL_SCRATCH>(run, context, wanted, prefetches);
        } else {
            let fitting = (SCRATCH - padding) / usize::from(self.depth) / GROUP * GROUP;
            self.run_with::<SCRATCH>(run, context, wanted.min(fitting), prefetches);
        }
    }

    #[inline(never)]
    fn run_with<const LEN: usize>(
        &self,
        run: &mut Run<'_>,
        context: Context<'_>,
        block: usize,
        prefetches: bool,
    ) {
        self.run_in(run, context, &mut Aligned([0; LEN]).0, block, prefetches);
    }

    #[inline(never)]
    fn run_in(
        &self,
        run: &mut Run<'_>,
        context: Context<'_>,
        scratch: &mut [u8],
        block: usize,
        prefetches: bool,
    ) {
        let share = |end: End| {
            end.offset(block)
                .div_ceil(CACHE_LINE * usize::from(self.count))
        };
        let lines = if prefetches {
            [share(self.ends[0]), share(self.ends[1])]
        } else {
            [0; 2]
        };
        Driver {
            program: self,
            context,
            scratch,
            block,
            lines,
        }
        .rows(run);
    }
}

struct Driver<'a> {
    program: &'a Program,
    context: Context<'a>,
    scratch: &'a mut [u8],
    /// The most pixels that the passes take at a time.
    block: usize,
    /// The cache lines of a later block's source and target that are asked for before each pass. Only the
    /// first and the last pass touch memory, which would otherwise lie idle during the others.
    lines: [usize; 2],
}

impl Driver<'_> {
    #[inline]
    fn rows(&mut self, run: &mut Run<'_>) {
        let mut staging = None;
        for y in 0..run.rows.count {
            let (mut x, head) = (0, self.pixels_to_alignment(run, y));
            while x < run.pixels {
                self.context.position = run.position(x, y);
                let direct = if x < head { 0 } else { self.direct(run, x, y) };
                x += if direct > 0 {
                    direct
                } else {
                    let end = if x < head { head } else { run.pixels };
                    #[allow(clippy::unnecessary_lazy_evaluations, reason = "it clears 4 KiB")]
                    let staging = staging
                        .get_or_insert_with(|| [Aligned([0; STAGING]), Aligned([0; STAGING])]);
                    self.staged(run, [x, end], y, staging)
                };
            }
        }
    }

    /// The pixels after which the side with the larger ones no longer straddles cache lines.
    #[inline]
    fn pixels_to_alignment(&self, run: &Run<'_>, y: u32) -> usize {
        let [from, to] = self.program.ends;
        let (from, to) = (usize::from(from.bits), usize::from(to.bits));
        if run.pixels < LONG_ROW || !(from | to).is_multiple_of(8) {
            return 0;
        }
        let [source, target] = run.starts(y);
        let (address, size) = match run.source {
            Some(bytes) if from > to && from.is_power_of_two() => {
                (bytes.as_ptr().addr() + source, from / 8)
            }
            _ => (run.target.as_ptr().addr() + target, to / 8),
        };
        (0..GROUP)
            .find(|x| (address + x * size).is_multiple_of(CACHE_LINE))
            .unwrap_or(0)
    }

    /// Converts as many whole groups from pixel `x` on as can be done where they lie, and gives their pixels.
    #[inline]
    fn direct(&mut self, run: &mut Run<'_>, x: usize, y: u32) -> usize {
        let ([from, to], [source, target]) = (self.program.ends, run.starts(y));
        // The source may be read past its row, but the target's row is the limit.
        let source_room = run.source.unwrap_or(run.target).len() - source;
        let fits = |end: usize| {
            (!from.overruns || from.len(&run.sides[0], end) + OVERRUN <= source_room)
                && (!to.overruns || to.offset(run.pixels - end) > OVERRUN)
        };
        let mut end = x + (run.pixels - x) / GROUP * GROUP;
        while end > x && !fits(end) {
            end -= GROUP;
        }
        let is_on_itself = self.program.works_in_place && source == target && from.bits == to.bits;
        let (mut at, pitches) = (x, [run.sides[0].pitch, run.sides[1].pitch]);
        while at < end {
            let mut pixels = self.block.min(end - at);
            let source = source + from.offset(at);
            let target = target + to.offset(at);
            let (input, output) = match run.source {
                Some(bytes) => (Some(&bytes[source..]), &mut run.target[target..]),
                None if is_on_itself => (None, &mut run.target[target..]),
                // Once the results lag far enough behind their source, the two are slices of their own.
                None => {
                    let lag = (source - target).saturating_sub(OVERRUN + 1);
                    pixels = pixels.min(lag / usize::from(to.bits) * 8 / GROUP * GROUP);
                    let (output, input) = run.target.split_at_mut(source);
                    (Some(&*input), &mut output[target..])
                }
            };
            if pixels == 0 {
                break;
            }
            self.passes(input, output, pitches, pixels);
            at += pixels;
        }
        at - x
    }

    /// Converts some of the pixels from `x` to `end` in a copy, where loops may overrun, and gives their number.
    #[inline(never)]
    fn staged(
        &mut self,
        run: &mut Run<'_>,
        [x, end]: [usize; 2],
        y: u32,
        staging: &mut [Aligned<STAGING>; 2],
    ) -> usize {
        let ends @ [from, to] = self.program.ends;
        let starts = run.starts(y);
        let [source, target] = staging;
        let all_bits = |end: End| usize::from(end.bits) * usize::from(end.planes);
        let mut pixels = end - x;
        if pixels > GROUP {
            let fitting =
                8 * (STAGING - OVERRUN) / all_bits(from).max(all_bits(to)) / GROUP * GROUP;
            pixels = pixels.min(fitting).min(self.block);
        }
        let whole = pixels.next_multiple_of(GROUP);
        let pitches = [from.offset(whole), to.offset(whole)];
        // For each plane, where it lies in the image and in the copy.
        let planes = |i: usize| {
            let start = starts[i] + ends[i].offset(x);
            let len = ends[i].len(&run.sides[i], pixels);
            let (pitch, staged_pitch) = (run.sides[i].pitch, pitches[i]);
            (0..usize::from(ends[i].planes))
                .map(move |n| (start + n * pitch..start + n * pitch + len, n * staged_pitch))
        };
        for (bytes, at) in planes(0) {
            source.0[at..][..bytes.len()].copy_from_slice(&run.source.unwrap_or(run.target)[bytes]);
        }
        let (side, is_stream) = (run.sides[1], !to.bits.is_multiple_of(8));
        for (bytes, at) in planes(1).filter(|_| self.program.keeps_target || is_stream) {
            target.0[at..][..bytes.len()].copy_from_slice(&run.target[bytes.clone()]);
            if run.source.is_none() && !is_stream {
                // In place, the target has no other half that could be kept.
                target.0[at..][..bytes.len()].fill(0);
            }
        }
        self.passes(Some(&source.0), &mut target.0, pitches, whole);
        for (bytes, at) in planes(1) {
            let last_bit = pixels as u64 * u64::from(to.bits) + u64::from(side.first_bit);
            if let spare @ 1.. = (last_bit.next_multiple_of(8) - last_bit) as u32 {
                let beside =
                    bits::read(&run.target[bytes.clone()], last_bit, spare, side.lsb_first);
                bits::write(&mut target.0, last_bit, spare, side.lsb_first, beside);
            }
            run.target[bytes.clone()].copy_from_slice(&target.0[at..][..bytes.len()]);
        }
        pixels
    }

    /// Runs every pass on one block. Without a `source`, it lies in `target`.
    #[inline(never)]
    fn passes(
        &mut self,
        source: Option<&[u8]>,
        target: &mut [u8],
        pitches: [usize; 2],
        pixels: usize,
    ) {
        let (program, block) = (self.program, self.block);
        // A planar image has words of four bytes.
        let spacing = |slot: Slot| match slot.area {
            Area::Source => pitches[0] / 4,
            Area::Target => pitches[1] / 4,
            Area::Scratch(_) => block,
        };
        let start = |slot: Slot| match slot.area {
            Area::Scratch(before) => {
                usize::from(slot.depth) * block + usize::from(before) * OVERRUN
            }
            _ => usize::from(slot.depth) * spacing(slot),
        };
        let lead = pixels.max(LONGEST_BLOCK / 2);
        let mut ahead = [program.ends[0].offset(lead), program.ends[1].offset(lead)];
        for pass in program.passes() {
            if self.lines != [0; 2] {
                for (side, bytes) in [source.unwrap_or(target), target].into_iter().enumerate() {
                    each!(line in 0..self.lines[side] => { prefetch(self.context.level, bytes, ahead[side] + line * CACHE_LINE) });
                    ahead[side] += self.lines[side] * CACHE_LINE;
                }
            }
            let (from, to) = (pass.input.map_or(0, start), start(pass.output));
            let (input, output): (&[u8], &mut [u8]) =
                match (pass.input.map(|slot| slot.area), pass.output.area) {
                    (None, Area::Scratch(_)) => (&[], &mut self.scratch[to..]),
                    (None, _) => (&[], &mut target[to..]),
                    (Some(Area::Scratch(_)), Area::Scratch(_)) if from < to => {
                        let (below, output) = self.scratch.split_at_mut(to);
                        (&below[from..], output)
                    }
                    (Some(Area::Scratch(_)), Area::Scratch(_)) => {
                        let (below, input) = self.scratch.split_at_mut(from);
                        (input, &mut below[to..])
                    }
                    (Some(Area::Scratch(_)), _) => (&self.scratch[from..], &mut target[to..]),
                    (Some(_), Area::Scratch(_)) => {
                        (&source.unwrap_or(target)[from..], &mut self.scratch[to..])
                    }
                    (Some(_), _) => (
                        source.map_or(&[], |bytes| &bytes[from..]),
                        &mut target[to..],
                    ),
                };
            pass.work.run(&mut Call {
                input,
                output,
                pixels: pixels * usize::from(pass.repeat),
                spacing: [pass.input.map_or(0, spacing), spacing(pass.output)],
                context: &self.context,
            });
        }
    }
}
