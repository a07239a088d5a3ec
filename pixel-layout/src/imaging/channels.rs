//! The base formats of the imaging stages.

/// Which channels a stage works on. The others pass through it unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channels {
    /// Alpha alone.
    Alpha,
    /// Red, green and blue, all by the stage's red values. Statistics count red.
    Luminance,
    /// As `Luminance`, and alpha by its own values.
    LuminanceAlpha,
    /// All four, by the stage's red values. Statistics count red.
    Intensity,
    /// Red, green and blue, each by its own values.
    Rgb,
    /// All four, each by its own values.
    Rgba,
}

impl Channels {
    /// For red, green, blue and alpha, the channel of the stage's data that acts on it.
    fn sources(self) -> [Option<usize>; 4] {
        let [r, g, b, a] = [0, 1, 2, 3].map(Some);
        match self {
            Self::Alpha => [None, None, None, a],
            Self::Luminance => [r, r, r, None],
            Self::LuminanceAlpha => [r, r, r, a],
            Self::Intensity => [r; 4],
            Self::Rgb => [r, g, b, None],
            Self::Rgba => [r, g, b, a],
        }
    }

    /// The channels of a pixel that the stage changes.
    pub(super) fn changed(self) -> [bool; 4] {
        self.sources().map(|source| source.is_some())
    }

    /// The channels of the stage's data that it keeps.
    pub(super) fn kept(self) -> [bool; 4] {
        core::array::from_fn(|i| self.sources()[i] == Some(i))
    }

    /// An entry of the stage's data, with each value in the channel that it acts on.
    pub(super) fn spread(self, entry: [f32; 4]) -> [f32; 4] {
        self.sources()
            .map(|source| source.map_or(0.0, |i| entry[i]))
    }

    /// An entry as a query returns it: absent colours read 0, and absent alpha 1.
    pub(crate) fn returned<T: Copy + From<u8>>(self, entry: [T; 4]) -> [T; 4] {
        let kept = self.kept();
        core::array::from_fn(|i| {
            if kept[i] {
                entry[i]
            } else {
                u8::from(i == 3).into()
            }
        })
    }
}
