//! The options for colour spaces.

use pixel_layout::Transfer;
use pixel_layout::color::ColorSpace;

/// Each name, with its primaries and transfer characteristics in H.273.
const NAMES: [(&str, ColorSpace, [u8; 2]); 6] = [
    ("srgb", ColorSpace::SRGB, [1, 13]),
    ("display-p3", ColorSpace::DISPLAY_P3, [12, 13]),
    ("bt709", ColorSpace::BT709, [1, 1]),
    ("hdr10", ColorSpace::HDR10, [9, 16]),
    ("hlg", ColorSpace::HLG, [9, 18]),
    ("scrgb", ColorSpace::SCRGB, [1, 8]),
];

/// A colour space, and its numbers in H.273.
#[derive(Clone, Copy, PartialEq)]
pub struct Space(ColorSpace, [u8; 2]);

impl Space {
    /// Reads `hdr10`, `9/16` or `srgb@240`.
    pub fn parse(flag: &str, text: &str) -> Result<Self, String> {
        let lower = text.to_lowercase().replace('_', "-");
        let (name, white) = lower
            .split_once('@')
            .map_or((&*lower, None), |(name, white)| (name, Some(white)));
        let unknown = || {
            let names = NAMES.map(|(name, ..)| name).join(", ");
            format!("--{flag} takes one of {names}, or H.273's numbers as in 9/16, not `{text}`")
        };
        let (space, codes) = match NAMES.iter().find(|known| known.0 == name.trim()) {
            Some(&(_, space, codes)) => (space, codes),
            None => {
                let (primaries, curve) = name.split_once('/').ok_or_else(unknown)?;
                let code = |text: &str| text.trim().parse().map_err(|_| unknown());
                let codes = [code(primaries)?, code(curve)?];
                let space = ColorSpace::from_h273(codes[0], codes[1]);
                (space.map_err(|error| format!("--{flag}: {error}"))?, codes)
            }
        };
        let white = white.map_or(Ok(space.white()), |white| light(flag, white))?;
        Ok(Self(space.with_white(white), codes))
    }
}

/// The library says whether the number is in range.
pub fn light(flag: &str, text: &str) -> Result<f32, String> {
    let number = text.trim().parse();
    number.map_err(|_| format!("--{flag} takes light as a number of cd/m², not `{text}`"))
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Colors {
    pub dump: Option<Space>,
    pub png: Option<Space>,
    pub peak: Option<f32>,
}

impl Colors {
    pub fn are_given(&self) -> bool {
        *self != Self::default()
    }

    pub fn dump_to_png(&self) -> Transfer {
        self.transfer([self.dump, self.png])
    }

    pub fn png_to_dump(&self) -> Transfer {
        self.transfer([self.png, self.dump])
    }

    fn transfer(&self, spaces: [Option<Space>; 2]) -> Transfer {
        let [source, target] = spaces.map(|space| space.map_or(ColorSpace::SRGB, |space| space.0));
        let transfer = Transfer::new().with_color_spaces(source, target);
        self.peak
            .into_iter()
            .fold(transfer, Transfer::with_tone_map)
    }

    /// The `cICP` chunk, without which a viewer takes the PNG for sRGB. It ends with "RGB" and "full range".
    pub fn png_tag(&self) -> Option<[u8; 4]> {
        self.png
            .map(|Space(_, [primaries, curve])| [primaries, curve, 0, 1])
    }
}
