//! The block pipeline: unpack a block, run steps on it, pack it.

use super::pass::{Pass, pixel_size};
use crate::kernel::step::{BLOCK_PIXELS, Block, Context, Setup, Step};
use crate::kernel::{Lanes, Level, Merge, Run, Wiring, each};
use crate::transfer::Stages;
use crate::{Channel, Encoding, PixelLayout};
use pixel_layout_core::__private::{new_field, new_layout};

/// The steps of the longest plan: CMYK to luminance with every stage.
const MOST_STEPS: usize = 11;

/// The conversion of all of a pixel, or of the depth or stencil in it.
#[derive(Clone, Copy)]
pub(super) struct Part {
    unpack: Pass,
    steps: [Option<Step>; MOST_STEPS],
    /// `None` if `unpack` goes straight to the target.
    pack: Option<Pass>,
    pub(super) setup: Setup,
    pub(super) merge: Option<Merge>,
}

/// A block's layout: one 32-bit word for each of the channels, in their order.
pub(super) const fn words(channels: &[Channel], encoding: Encoding) -> PixelLayout {
    let mut fields = [new_field(channels[0], encoding, 0, 32); 5];
    each!(i in 0..channels.len() => { fields[i] = new_field(channels[i], encoding, 32 * i as u32, 32) });
    new_layout(
        32 * channels.len() as u32,
        32,
        fields.split_at(channels.len()).0,
    )
}

/// A block's layout with the channels of `layout`, as `f32`.
pub(super) const fn floats_of(layout: &PixelLayout) -> PixelLayout {
    let mut channels = [Channel::Red; 5];
    each!(i in 0..layout.fields().len() => { channels[i] = layout.fields()[i].channel() });
    words(channels.split_at(layout.fields().len()).0, Encoding::Float)
}

impl Part {
    pub(super) const fn direct(pass: Pass) -> Self {
        Self {
            unpack: pass,
            steps: [None; MOST_STEPS],
            pack: None,
            setup: Setup {
                channels: 1,
                dither: [0.0; 5],
                indices: Encoding::Uint,
            },
            merge: None,
        }
    }

    pub(super) const fn staged(unpack: Pass, pack: Pass) -> Self {
        Self {
            pack: Some(pack),
            ..Self::direct(unpack)
        }
    }

    /// A plain conversion without mixing, rounded once.
    pub(super) const fn plain(source: &PixelLayout, target: &PixelLayout) -> Self {
        if let Some(pass) = Pass::direct(source, target) {
            return Self::direct(pass);
        }
        let floats = floats_of(target);
        let has_floats = is_float(source) || is_float(target);
        let unpack = match Wiring::new(source, &floats) {
            Some(wiring) if Lanes::would_round_twice(source, target) => {
                Pass::of_lanes(Lanes::for_rounding_again(&wiring))
            }
            _ if has_floats => Pass::direct(source, &floats),
            _ => None,
        };
        match (unpack, Pass::direct(&floats, target)) {
            (Some(unpack), Some(pack)) => Self::staged(unpack, pack),
            _ => Self::direct(Pass::scalar(source, target)),
        }
    }

    /// Appends a step if `wanted`.
    pub(super) const fn add(&mut self, wanted: bool, step: Step) {
        let mut place = 0;
        while wanted && self.steps[place].is_some() {
            place += 1;
        }
        if wanted {
            self.steps[place] = Some(step);
        }
    }

    pub(super) const fn as_single_pass(&self) -> Option<Pass> {
        if self.pack.is_none() && self.merge.is_none() {
            Some(self.unpack)
        } else {
            None
        }
    }

    fn run(&self, level: Level, run: Run<'_>, stages: &Stages<'_>, block: &mut Block) {
        let Some(pack) = &self.pack else {
            return self.unpack.run(level, run);
        };
        self.unpack
            .run(level, Run::new(run.source, block.bytes(), run.pixels));
        let context = Context {
            stages,
            setup: &self.setup,
            pixels: run.pixels.next_multiple_of(16),
            position: run.position,
        };
        self.steps
            .iter()
            .map_while(|step| *step)
            .for_each(|step| step(level, &context, block));
        pack.run(level, Run::new(block.bytes(), run.target, run.pixels));
    }
}

pub(super) const fn is_float(layout: &PixelLayout) -> bool {
    matches!(
        layout.fields()[0].encoding(),
        Encoding::Float | Encoding::UnsignedFloat | Encoding::SharedExponent
    )
}

#[derive(Clone, Copy)]
pub(crate) struct Pipeline {
    first: Part,
    /// Stencil, after depth.
    second: Option<Part>,
    pub(super) source_size: u8,
    pub(super) target_size: u8,
}

impl Pipeline {
    pub(super) const fn new(
        source: &PixelLayout,
        target: &PixelLayout,
        first: Part,
        second: Option<Part>,
    ) -> Self {
        Self {
            first,
            second,
            source_size: pixel_size(source),
            target_size: pixel_size(target),
        }
    }

    #[cfg(test)]
    pub(super) fn passes(&self) -> impl Iterator<Item = &Pass> {
        [&self.first.unpack].into_iter().chain(&self.first.pack)
    }

    pub(super) fn keeps_target(&self) -> bool {
        self.first.merge.is_some()
    }

    pub(super) fn needs_position(&self) -> bool {
        self.first.setup.dither != [0.0; 5]
    }

    pub(super) fn run(&self, level: Level, mut run: Run<'_>, stages: &Stages<'_>) {
        let (mut block, mut packed) = (Block::default(), None);
        run.each_row(|row| self.run_row(level, row, stages, &mut block, &mut packed));
    }

    fn run_row(
        &self,
        level: Level,
        run: Run<'_>,
        stages: &Stages<'_>,
        block: &mut Block,
        packed: &mut Option<Block>,
    ) {
        let (from, to) = (usize::from(self.source_size), usize::from(self.target_size));
        for done in (0..run.pixels).step_by(BLOCK_PIXELS) {
            let pixels = BLOCK_PIXELS.min(run.pixels - done);
            let position = [run.position[0].wrapping_add(done as u32), run.position[1]];
            // Later blocks overwrite a kernel's surplus, so it may use the rest of the run.
            let (source, target) = (
                &run.source[done * from..],
                &mut run.target[done * to..run.pixels * to],
            );
            for part in [&self.first].into_iter().chain(&self.second) {
                if let Some(merge) = &part.merge {
                    let packed = packed.get_or_insert_with(Block::default).bytes();
                    part.run(level, Run::new(source, packed, pixels), stages, block);
                    merge.apply(packed, &mut target[..pixels * to]);
                } else {
                    part.run(
                        level,
                        Run::new(source, target, pixels).at(position),
                        stages,
                        block,
                    );
                }
            }
        }
    }
}
