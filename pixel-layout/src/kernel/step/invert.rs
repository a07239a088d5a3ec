//! Between inverted fields and unsigned normalised ones, which is the same either way.

use crate::kernel::{Loop, Operands};
use crate::scalar::each;

/// A multiple of 16 bytes and of the size of each pixel of up to four words.
const PERIOD: usize = 48;

/// Flips some bits of each pixel.
#[derive(Clone, Copy)]
pub(crate) struct Invert {
    flipped: [u8; PERIOD],
    size: u8,
}

impl Invert {
    /// `flipped` has the bits of one pixel that are flipped. `None` for a pixel of five words.
    pub(crate) const fn pass(flipped: &[u8]) -> Option<Loop> {
        if !PERIOD.is_multiple_of(flipped.len()) {
            return None;
        }
        let mut invert = Self {
            flipped: [0; PERIOD],
            size: flipped.len() as u8,
        };
        each!(i in 0..PERIOD => { invert.flipped[i] = flipped[i % flipped.len()] });
        Some(Loop::Invert(Self::run, invert))
    }

    fn run(&self, call: &mut Operands<'_>) {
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
        let (periods, rest) = pixels.as_chunks_mut::<PERIOD>();
        periods.iter_mut().for_each(|period| flip(period));
        flip(rest);
    }
}
