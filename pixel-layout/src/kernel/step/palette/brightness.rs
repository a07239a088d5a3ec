//! Sorts colours along one direction.

use super::{BATCH, Colors, Copies, color};
use crate::kernel::field::map;
use crate::scalar::each;
use crate::scalar::stage::ROUND_F32;

/// A direction in the space of colours, along which they lie in 256 levels.
#[derive(Clone, Copy)]
pub(super) struct Brightness {
    /// The levels that red, green or blue spans, and those that alpha does.
    weights: [f32; 2],
    /// The distance from one level to the next, or a little less. From black to red it is 1.
    pub(super) step: f32,
}

impl Brightness {
    const OF_COLOR: Self = Self {
        weights: [85.0, 0.0],
        step: 1.0 / (85.0 * 1.733),
    };
    const WITH_ALPHA: Self = Self {
        weights: [51.0, 102.0],
        step: 1.0 / (51.0 * 2.001),
    };

    /// Alpha counts only if it tells some entries apart.
    #[inline(always)]
    pub(super) fn suiting([.., alphas]: Colors<'_>) -> Self {
        match alphas
            .iter()
            .fold(false, |varies, alpha| varies | (*alpha != alphas[0]))
        {
            true => Self::WITH_ALPHA,
            false => Self::OF_COLOR,
        }
    }

    /// Gives each colour's level, and the numbers of the colours by rising level.
    #[inline(always)]
    pub(super) fn sort(self, colors: Colors<'_>, levels: &mut [u8], order: &mut [u16]) {
        let colors = map!(plane in colors => &plane[..levels.len()]);
        each!(i in 0..levels.len() => {
            let [r, g, b, a] = color(colors, i);
            levels[i] = ((r + g + b) * self.weights[0] + a * self.weights[1] + ROUND_F32).to_bits() as u8;
        });
        counting_sort(levels, order);
    }
}

#[inline(never)]
fn counting_sort(levels: &[u8], order: &mut [u16]) {
    let (mut next, mut total) = ([0_u16; 256], 0);
    for &level in levels {
        next[usize::from(level)] += 1;
    }
    for count in &mut next {
        total += core::mem::replace(count, total);
    }
    for (&level, number) in levels.iter().zip(0..) {
        let place = next[usize::from(level)];
        (next[usize::from(level)], order[usize::from(place)]) = (place + 1, number);
    }
}

/// Copies the colours with the first of these numbers, until the copies are full.
#[inline(never)]
pub(super) fn gather(colors: Colors<'_>, numbers: &[u16], copies: &mut Copies) {
    let colors = map!(plane in colors => &plane[..colors[0].len()]);
    for (i, &number) in numbers.iter().take(BATCH).enumerate() {
        each!(channel in 0..4 => { copies[channel][i] = colors[channel][usize::from(number)] });
    }
}
