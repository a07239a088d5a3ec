//! The sRGB curve and the dither pattern.

pub fn to_linear(s: f64) -> f64 {
    if s <= 0.04045 {
        s / 12.92
    } else {
        ((s + 0.055) / 1.055).powf(2.4)
    }
}

pub fn to_srgb(linear: f64) -> f64 {
    if linear < 0.003_130_8 {
        12.92 * linear
    } else {
        1.055 * linear.powf(1.0 / 2.4) - 0.055
    }
}

/// The steps that dithering adds to a pixel's value before it is rounded.
pub fn dither_offset((x, y): (u32, u32)) -> f64 {
    // Bayer's recursion: a matrix is four of half its size, each times 4 and plus one of these.
    const QUARTERS: [[u32; 2]; 2] = [[0, 2], [3, 1]];
    let rank = [1, 2, 4].into_iter().fold(0, |rank, half| {
        4 * rank + QUARTERS[(y / half % 2) as usize][(x / half % 2) as usize]
    });
    (f64::from(rank) + 0.5) / 64.0 - 0.5
}
