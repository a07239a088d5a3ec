//! Which samples of chroma make a sample on another grid, and by what weights.
//!
//! RGB counts as a grid whose blocks are single pixels.

use super::Chroma;

/// How samples lie along one axis.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Siting {
    /// The pixels that share a sample: 1, 2 or 4.
    pub(crate) block: u8,
    /// The sample's place in its block, as in [`Chroma::sites`]. `None` if the place is unknown.
    site: Option<u8>,
}

impl Siting {
    pub(crate) const PIXELS: [Self; 2] = [Self {
        block: 1,
        site: Some(1),
    }; 2];

    /// The sitings across and down, for blocks of this size.
    pub(crate) fn of(chroma: Chroma, block: [u8; 2]) -> [Self; 2] {
        let is_known = chroma != Chroma::Nearest || block == [1, 1];
        let along = |block: u8, site: u8| Self {
            block,
            site: is_known.then_some(if block == 1 { 1 } else { site }),
        };
        [
            along(block[0], chroma.sites()[0]),
            along(block[1], chroma.sites()[1]),
        ]
    }

    pub(crate) fn mirrored(self) -> Self {
        Self {
            site: self.site.map(|site| 2 - site),
            ..self
        }
    }

    /// The place of the sample whose block begins at pixel `start`, in half pixels.
    fn place(self, start: isize) -> isize {
        2 * start + isize::from(self.site.unwrap_or(1)) * (isize::from(self.block) - 1)
    }
}

/// The source's samples that make one sample of the target: their weighted sum, divided by `divisor`.
pub(crate) struct Taps {
    list: [(isize, f32); 5],
    len: usize,
    pub(crate) divisor: f32,
}

impl Taps {
    /// Each sample's number and weight. A sample may stand more than once.
    pub(crate) fn list(&self) -> &[(isize, f32)] {
        &self.list[..self.len]
    }

    fn push(&mut self, sample: isize, weight: f32) {
        self.list[self.len] = (sample, weight);
        self.len += 1;
    }
}

/// From one siting to another, along one axis.
#[derive(Clone, Copy)]
pub(crate) struct ChromaAxis {
    pub(crate) from: Siting,
    pub(crate) to: Siting,
    /// Whether the blocks of both grids begin on the same pixels, wherever both can.
    pub(crate) is_in_phase: bool,
}

impl ChromaAxis {
    /// Whether each sample of the target is filtered at its site. If not, it is the mean of its block's pixels.
    fn goes_by_place(self) -> bool {
        matches!((self.from.site, self.to.site), (Some(from), Some(to)) if from != 1 || to != 1)
    }

    /// Whether the source is interpolated between its samples.
    pub(crate) fn interpolates(self) -> bool {
        self.goes_by_place() || self.from.site.is_some() && self.from.block > self.to.block
    }

    /// Whether each sample of the target is a copy of one sample of the source.
    pub(crate) fn only_repeats(self) -> bool {
        let stays = !self.interpolates() || self.from == self.to;
        self.is_in_phase && stays && self.from.block >= self.to.block
    }

    pub(crate) fn is_identity(self) -> bool {
        self.only_repeats() && self.from.block == self.to.block
    }

    /// Whether each sample of the target is the mean of two samples of the source.
    pub(crate) fn halves(self) -> bool {
        self.site_in_pair() == Some(1)
    }

    /// If each sample of the target is made for two pixels, its site.
    pub(crate) fn site_in_pair(self) -> Option<u8> {
        let site = self.to.site.filter(|_| self.goes_by_place());
        ((self.from.block, self.to.block) == (1, 2)).then_some(site.unwrap_or(1))
    }

    /// How many pixels before and after a block of the target its taps may reach.
    pub(crate) fn margins(self) -> [u8; 2] {
        let unless = |site: Option<u8>, idle: u8, pixels: u8| pixels * u8::from(site != Some(idle));
        let (from, to) = (self.from, self.to);
        match (from.block, to.block) {
            _ if !self.interpolates() || self.only_repeats() => [0; 2],
            (1, block) => [unless(to.site, 2, block / 2), unless(to.site, 0, block / 2)],
            (block, 1) => [unless(from.site, 0, block), unless(from.site, 2, block)],
            // The target's sample may lie outside a crop that cuts its block.
            (from, to) => [from + 2 * to; 2],
        }
    }

    /// The taps for the target's block that begins at pixel `start`. Its pixels `inside` lie in the picture. Pixel 0
    /// begins the source's block 0.
    pub(crate) fn taps(self, start: isize, inside: core::ops::Range<isize>) -> Taps {
        let mut taps = Taps {
            list: [(0, 0.0); 5],
            len: 0,
            divisor: 1.0,
        };
        if self.goes_by_place() {
            self.overlap(self.to.place(start), &mut taps);
            return taps;
        }
        taps.divisor = inside.len() as f32;
        for pixel in inside {
            match self.interpolates() {
                true => self.overlap(2 * pixel, &mut taps),
                false => taps.push(pixel >> self.from.block.ilog2(), 1.0),
            }
        }
        taps
    }

    /// Weighs each sample by the overlap of its block with a box around `place`, as wide as the larger block.
    /// This gives linear interpolation where the source has fewer samples, and ¼, ½, ¼ onto one pixel of two.
    fn overlap(self, place: isize, taps: &mut Taps) {
        let own = isize::from(self.from.block);
        let half = isize::from(self.from.block.max(self.to.block));
        let mut sample = (place - half - self.from.place(0) + own) >> (self.from.block.ilog2() + 1);
        while let shared @ 1.. = (self.from.place(sample * own) + own).min(place + half)
            - (self.from.place(sample * own) - own).max(place - half)
        {
            taps.push(sample, shared as f32 / (2 * half) as f32);
            sample += 1;
        }
    }
}
