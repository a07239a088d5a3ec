//! The integer arithmetic between YUV and bytes of RGB.
//!
//! Each result is within 0.55 of a step of the exact one. Grey stays grey, and black and white are exact.

/// The bits of a byte's fraction that the sums of [`ToRgb`] keep. With more, they would overflow 16 bits.
pub(crate) const FRACTION: u32 = 6;

/// From samples at the top of 16 bits to bytes, by sums that stay in 16 bits.
///
/// Each term and each factor is rounded, by at most 1/128 of a step.
#[derive(Clone, Copy)]
pub(crate) struct ToRgb {
    /// In units of 2^−16.
    pub(crate) luma: u16,
    /// Takes black to zero, and adds the half that rounds.
    pub(crate) offset: i16,
    /// For each chroma channel, in units of 2^−15: its factor in the colour that only it changes, and
    /// in green.
    pub(crate) chroma: [[i16; 2]; 2],
}

impl ToRgb {
    /// From the code of black, and the bytes that one code of each channel adds.
    pub(crate) fn new(black: u32, luma: f64, chroma: [[f64; 2]; 2]) -> Self {
        let unit = f64::from(1 << FRACTION);
        let luma = libm::round(luma * unit * 65536.0);
        Self {
            luma: luma as u16,
            offset: libm::round(unit / 2.0 - f64::from(black) * luma / 65536.0) as i16,
            chroma: chroma
                .map(|pair| pair.map(|factor| libm::round(factor * unit * 32768.0) as i16)),
        }
    }

    /// The colour of the first chroma channel, green, and the colour of the second.
    #[inline(always)]
    pub(crate) fn apply(&self, y: u16, first: u16, second: u16) -> [u8; 3] {
        let luma = ((y as u32 * self.luma as u32) >> 16) as i32 + self.offset as i32;
        let term =
            |code: u16, factor: i16| ((code as i32 - 0x8000) * factor as i32 + (1 << 14)) >> 15;
        let byte = |terms: i32| ((luma + terms) >> FRACTION).clamp(0, 255) as u8;
        let [a, b] = self.chroma;
        [
            byte(term(first, a[0])),
            byte(term(first, a[1]) + term(second, b[1])),
            byte(term(second, b[0])),
        ]
    }
}

/// From bytes to samples of eight bits, by sums with 16 bits of fraction.
#[derive(Clone, Copy)]
pub(crate) struct FromRgb {
    /// The factors of red and blue, and two halves of that of green, which alone would be too large.
    pub(crate) luma: [[i16; 2]; 2],
    /// Black, and the half that rounds.
    pub(crate) offset: i32,
    /// For each chroma channel, the factors of red − green and blue − green, summed over a block.
    pub(crate) chroma: [[i16; 2]; 2],
}

impl FromRgb {
    const HALF: i32 = 1 << 15;
    /// Neutral chroma, and the half that rounds.
    pub(crate) const NEUTRAL: i32 = (128 << 16) + Self::HALF;

    /// From the code of black, and for each channel the codes that one of green, of red − green and of
    /// blue − green adds.
    pub(crate) fn new(black: u32, factors: [[f64; 3]; 3]) -> Self {
        let [[grey, red, blue], u, v] =
            factors.map(|row| row.map(|factor| libm::round(factor * 65536.0) as i32));
        let green = grey - red - blue;
        Self {
            luma: [
                [red as i16, blue as i16],
                [(green / 2) as i16, (green - green / 2) as i16],
            ],
            offset: (black << 16) as i32 + Self::HALF,
            chroma: [u, v].map(|[_, red, blue]| [red as i16, blue as i16]),
        }
    }

    #[inline(always)]
    pub(crate) fn luma(&self, [red, green, blue]: [i32; 3]) -> u16 {
        let [[r, b], [g, h]] = self.luma;
        ((red * r as i32 + blue * b as i32 + green * (g as i32 + h as i32) + self.offset) >> 16)
            as u16
    }

    /// That of a block with these sums.
    #[inline(always)]
    pub(crate) fn chroma(&self, channel: usize, [red, green, blue]: [i32; 3]) -> u16 {
        let [r, b] = self.chroma[channel];
        (((red - green) * r as i32 + (blue - green) * b as i32 + Self::NEUTRAL) >> 16).min(255)
            as u16
    }
}
