//! Between inverted fields and unsigned normalised ones, which is the same either way.

use crate::kernel::{Loop, Operands};
use crate::scalar::few;

/// The bytes after which the flipped bits repeat: whole pixels of up to four words, or of five words.
const PERIOD: usize = 48;
const PERIOD_OF_FIVE: usize = 40;

/// Flips some bits of each pixel.
#[derive(Clone, Copy)]
pub(crate) struct Invert {
    flipped: [u8; PERIOD],
    size: u8,
}

impl Invert {
    /// `flipped` has the bits of one pixel that are flipped.
    pub(crate) const fn pass(flipped: &[u8]) -> Loop {
        let mut invert = Self {
            flipped: [0; PERIOD],
            size: flipped.len() as u8,
        };
        few!(i in 0..PERIOD => { invert.flipped[i] = flipped[i % flipped.len()] });
        match flipped.len() % 5 {
            0 => Loop::Invert(Self::run::<PERIOD_OF_FIVE>, invert),
            _ => Loop::Invert(Self::run::<PERIOD>, invert),
        }
    }

    fn run<const LEN: usize>(&self, call: &mut Operands<'_>) {
        let (len, flipped) = (call.pixels * usize::from(self.size), self.flipped);
        let pixels = &mut call.outputs[0][..len];
        if let Some(source) = call.inputs[0].get(..len) {
            pixels.copy_from_slice(source);
        }
        let flip = |bytes: &mut [u8]| {
            bytes
                .iter_mut()
                .zip(flipped)
                .for_each(|(byte, bits)| *byte ^= bits)
        };
        let (periods, rest) = pixels.as_chunks_mut::<LEN>();
        periods.iter_mut().for_each(|period| flip(period));
        flip(rest);
    }
}
