//! The formats of OpenGL ES 3.0, tables 3.2 and 3.3.

use fastrand::Rng;
use pixel_layout::gl::*;
use pixel_layout::{Format, PixelLayout, Profile, Type};

pub const VERSIONS: [Profile; 2] = [Profile::WebGl1, Profile::WebGl2];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pair(pub u32, pub u32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triple {
    pub internal: u32,
    pub pair: Pair,
}

const UB: u32 = UNSIGNED_BYTE;

/// The internal format, the format and the types. A sized format's first type has its widths.
#[rustfmt::skip]
const TABLE: &[(u32, u32, &[u32])] = &[
    (RGBA, RGBA, &[UB, UNSIGNED_SHORT_4_4_4_4, UNSIGNED_SHORT_5_5_5_1]),
    (RGB, RGB, &[UB, UNSIGNED_SHORT_5_6_5]),
    (LUMINANCE_ALPHA, LUMINANCE_ALPHA, &[UB]), (LUMINANCE, LUMINANCE, &[UB]), (ALPHA, ALPHA, &[UB]),

    (RGBA8, RGBA, &[UB]), (RGB8, RGB, &[UB]), (RG8, RG, &[UB]), (R8, RED, &[UB]),
    (SRGB8_ALPHA8, RGBA, &[UB]), (SRGB8, RGB, &[UB]),
    (RGB5_A1, RGBA, &[UNSIGNED_SHORT_5_5_5_1, UB, UNSIGNED_INT_2_10_10_10_REV]),
    (RGBA4, RGBA, &[UNSIGNED_SHORT_4_4_4_4, UB]), (RGB565, RGB, &[UNSIGNED_SHORT_5_6_5, UB]),
    (RGB10_A2, RGBA, &[UNSIGNED_INT_2_10_10_10_REV]),
    (RGBA8_SNORM, RGBA, &[BYTE]), (RGB8_SNORM, RGB, &[BYTE]), (RG8_SNORM, RG, &[BYTE]), (R8_SNORM, RED, &[BYTE]),

    (RGBA16F, RGBA, &[HALF_FLOAT, FLOAT]), (RGB16F, RGB, &[HALF_FLOAT, FLOAT]),
    (RG16F, RG, &[HALF_FLOAT, FLOAT]), (R16F, RED, &[HALF_FLOAT, FLOAT]),
    (RGBA32F, RGBA, &[FLOAT]), (RGB32F, RGB, &[FLOAT]), (RG32F, RG, &[FLOAT]), (R32F, RED, &[FLOAT]),
    (R11F_G11F_B10F, RGB, &[UNSIGNED_INT_10F_11F_11F_REV, HALF_FLOAT, FLOAT]),
    (RGB9_E5, RGB, &[UNSIGNED_INT_5_9_9_9_REV, HALF_FLOAT, FLOAT]),

    (RGBA8UI, RGBA_INTEGER, &[UB]), (RGBA8I, RGBA_INTEGER, &[BYTE]),
    (RGBA16UI, RGBA_INTEGER, &[UNSIGNED_SHORT]), (RGBA16I, RGBA_INTEGER, &[SHORT]),
    (RGBA32UI, RGBA_INTEGER, &[UNSIGNED_INT]), (RGBA32I, RGBA_INTEGER, &[INT]),
    (RGB10_A2UI, RGBA_INTEGER, &[UNSIGNED_INT_2_10_10_10_REV]),
    (RGB8UI, RGB_INTEGER, &[UB]), (RGB8I, RGB_INTEGER, &[BYTE]),
    (RGB16UI, RGB_INTEGER, &[UNSIGNED_SHORT]), (RGB16I, RGB_INTEGER, &[SHORT]),
    (RGB32UI, RGB_INTEGER, &[UNSIGNED_INT]), (RGB32I, RGB_INTEGER, &[INT]),
    (RG8UI, RG_INTEGER, &[UB]), (RG8I, RG_INTEGER, &[BYTE]),
    (RG16UI, RG_INTEGER, &[UNSIGNED_SHORT]), (RG16I, RG_INTEGER, &[SHORT]),
    (RG32UI, RG_INTEGER, &[UNSIGNED_INT]), (RG32I, RG_INTEGER, &[INT]),
    (R8UI, RED_INTEGER, &[UB]), (R8I, RED_INTEGER, &[BYTE]),
    (R16UI, RED_INTEGER, &[UNSIGNED_SHORT]), (R16I, RED_INTEGER, &[SHORT]),
    (R32UI, RED_INTEGER, &[UNSIGNED_INT]), (R32I, RED_INTEGER, &[INT]),

    (DEPTH_COMPONENT16, DEPTH_COMPONENT, &[UNSIGNED_SHORT, UNSIGNED_INT]),
    (DEPTH_COMPONENT24, DEPTH_COMPONENT, &[UNSIGNED_INT]), (DEPTH_COMPONENT32F, DEPTH_COMPONENT, &[FLOAT]),
    (DEPTH24_STENCIL8, DEPTH_STENCIL, &[UNSIGNED_INT_24_8]),
    (DEPTH32F_STENCIL8, DEPTH_STENCIL, &[FLOAT_32_UNSIGNED_INT_24_8_REV]),
];

/// Every upload that a version has.
pub fn triples(version: Profile) -> Vec<Triple> {
    let rows = TABLE
        .iter()
        .filter(|row| version == Profile::WebGl2 || row.0 == row.1);
    rows.flat_map(|&(internal, format, types)| {
        types
            .iter()
            .map(move |&ty| Triple::new(internal, format, ty))
    })
    .collect()
}

/// One triple for each way of storing texels.
pub fn storages(version: Profile) -> Vec<Triple> {
    let mut all = triples(version);
    all.retain(|triple| triple.stored() == triple.pair);
    all
}

/// The formats that can be a colour buffer, with `EXT_color_buffer_float`.
pub fn frames(version: Profile) -> Vec<Triple> {
    let mut all = storages(version);
    all.retain(
        |&Triple {
             internal,
             pair: Pair(format, ty),
         }| match format {
            RGB => matches!(internal, RGB | RGB8 | RGB565 | R11F_G11F_B10F),
            RGBA | RG | RED => ty != BYTE,
            _ => matches!(format, RGBA_INTEGER | RG_INTEGER | RED_INTEGER),
        },
    );
    all
}

/// Every format of desktop OpenGL with every type, and tokens that are neither.
pub fn all_pairs() -> Vec<Pair> {
    let types = Type::ALL
        .iter()
        .map(|ty| ty.to_gl())
        .chain([HALF_FLOAT_OES, 0]);
    let formats = Format::ALL.iter().map(|format| format.to_gl()).chain([0]);
    formats
        .flat_map(|format| types.clone().map(move |ty| Pair(format, ty)))
        .collect()
}

impl Triple {
    pub const fn new(internal: u32, format: u32, ty: u32) -> Self {
        Self {
            internal,
            pair: Pair(format, ty),
        }
    }

    /// The pair that the texels are kept in. An unsized format takes the upload's.
    pub fn stored(self) -> Pair {
        match TABLE.iter().find(|row| row.0 == self.internal) {
            Some(&(_, format, types))
                if self.internal == format && types.contains(&self.pair.1) =>
            {
                Pair(format, self.pair.1)
            }
            Some(&(_, format, types)) => Pair(format, types[0]),
            None => self.pair,
        }
    }

    pub fn is_srgb(self) -> bool {
        matches!(self.internal, SRGB8 | SRGB8_ALPHA8)
    }

    pub fn is_depth(self) -> bool {
        matches!(self.stored().0, DEPTH_COMPONENT | DEPTH_STENCIL)
    }
}

impl Pair {
    pub fn layout(self) -> PixelLayout {
        PixelLayout::from_gl(self.0.try_into().unwrap(), self.1.try_into().unwrap()).unwrap()
    }

    pub fn pixel_len(self) -> usize {
        self.layout().bits_per_pixel() as usize / 8
    }

    /// The bytes of an element of the pair's typed array.
    pub fn element_len(self) -> usize {
        self.layout().word_bits() as usize / 8
    }

    /// Random pixels. Floats are finite and below 2, and depth is below 1.
    pub fn random_bytes(self, rng: &mut Rng, len: usize) -> Vec<u8> {
        let mut word = || match self {
            Self(DEPTH_COMPONENT | DEPTH_STENCIL, FLOAT | FLOAT_32_UNSIGNED_INT_24_8_REV) => {
                rng.f32().to_bits()
            }
            Self(_, FLOAT) => (4.0 * rng.f32() - 2.0).to_bits(),
            // Each exponent's top bit is cleared, and the next is set.
            Self(_, HALF_FLOAT) => rng.u32(..) & !0x4000_4000 | 0x2000_2000,
            Self(_, UNSIGNED_INT_10F_11F_11F_REV) => rng.u32(..) & !0x8020_0400 | 0x4010_0200,
            Self(_, UNSIGNED_INT_5_9_9_9_REV) => rng.u32(..) & !0x8000_0000 | 0x4000_0000,
            _ => rng.u32(..),
        };
        let words = std::iter::repeat_with(|| word().to_ne_bytes());
        words.flatten().take(len).collect()
    }
}
