//! Client memory, addressed by the specification's formulas and not by the code under test.

use fastrand::Rng;
use pixel_layout::{Channel, Encoding, Field, Format, PixelLayout, Type, gl, half::f16};
use std::fmt;

/// A format and a type.
#[derive(Clone, Copy, PartialEq)]
pub struct Pair(pub u32, pub u32);

impl Pair {
    /// Every combination of tokens, valid or not.
    pub fn all() -> impl Iterator<Item = Self> {
        Format::ALL
            .iter()
            .flat_map(|format| Type::ALL.iter().map(|ty| Self(format.to_gl(), ty.to_gl())))
    }

    pub fn valid() -> impl Iterator<Item = Self> {
        Self::all().filter(|pair| pair.try_layout().is_some())
    }

    pub fn try_layout(self) -> Option<PixelLayout> {
        PixelLayout::from_gl(self.0.try_into().ok()?, self.1.try_into().ok()?).ok()
    }

    pub fn layout(self) -> PixelLayout {
        self.try_layout().unwrap()
    }
}

impl fmt::Debug for Pair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (Format::try_from(self.0), Type::try_from(self.1)) {
            (Ok(format), Ok(ty)) => write!(f, "{format}/{ty}"),
            _ => write!(f, "{:#X}/{:#X}", self.0, self.1),
        }
    }
}

#[derive(Clone)]
pub struct Memory {
    pub bytes: Vec<u8>,
    pub pair: Pair,
    pub size: [i32; 3],
    pub dimensions: usize,
    /// The first bit of each pixel.
    pub pixels: Vec<usize>,
    swap_bytes: bool,
}

impl Memory {
    /// Seeded pixels among seeded bytes, with `store` in the order of `PACK`.
    pub fn new(pair: Pair, size: &[i32], store: [i32; 8], rng: &mut Rng) -> Self {
        let [
            alignment,
            row_length,
            image_height,
            skip_pixels,
            skip_rows,
            skip_images,
            swap,
            _,
        ] = store.map(|mode| mode as usize);
        let (dimensions, size) = (
            size.len(),
            [0, 1, 2].map(|axis| *size.get(axis).unwrap_or(&1)),
        );
        let [width, height, depth] = size.map(|size| size as usize);
        let or = |mode, size| if mode == 0 { size } else { mode };
        let bits = pair.layout().bits_per_pixel() as usize;
        let row = (bits * or(row_length, width)).next_multiple_of(8 * alignment);
        let image = if dimensions == 3 {
            row * or(image_height, height)
        } else {
            0
        };
        let mut pixels = Vec::new();
        for z in 0..depth {
            for y in 0..height {
                pixels.extend((0..width).map(|x| {
                    (skip_images + z) * image + (skip_rows + y) * row + (skip_pixels + x) * bits
                }));
            }
        }
        let mut bytes = vec![0; (pixels.last().unwrap() + bits).div_ceil(8) + Self::SPARE];
        rng.fill(&mut bytes);
        let mut memory = Self {
            bytes,
            pair,
            size,
            dimensions,
            pixels,
            swap_bytes: swap != 0,
        };
        memory.tame_floats(rng);
        memory
    }

    const SPARE: usize = 64;

    /// Exactly the bytes that a call needs.
    pub fn needed(&mut self) -> &mut [u8] {
        let len = self.bytes.len() - Self::SPARE;
        &mut self.bytes[..len]
    }

    /// Random bits are mostly huge, tiny or NaN, for which GL promises little.
    fn tame_floats(&mut self, rng: &mut Rng) {
        let layout = self.pair.layout();
        for pixel in self.pixels.clone() {
            for &field in layout.fields() {
                let value = match field.channel() {
                    Channel::Index | Channel::Stencil => rng.u8(..).into(),
                    Channel::Depth => rng.f32(),
                    _ => 1.5 * rng.f32() - 0.25,
                };
                match (field.encoding(), field.bits()) {
                    (Encoding::Float, 32) => {
                        self.set_bits(pixel, field.offset(), 32, value.to_bits())
                    }
                    (Encoding::Float, _) => self.set_bits(
                        pixel,
                        field.offset(),
                        16,
                        f16::from_f32(value).to_bits().into(),
                    ),
                    (Encoding::UnsignedFloat, bits) => {
                        self.set_bits(pixel, field.offset() + bits - 5, 5, rng.u32(10..16))
                    }
                    (Encoding::SharedExponent, _) => self.set_bits(pixel, 27, 5, rng.u32(12..17)),
                    _ => {}
                }
            }
        }
    }

    /// The byte that holds a bit of a pixel.
    fn byte_of(&self, pixel: usize, bit: u32) -> usize {
        let last = self.pair.layout().word_bits() as usize / 8 - 1;
        let reversed = self.swap_bytes != cfg!(target_endian = "big");
        pixel / 8 + ((bit as usize / 8) ^ if reversed { last } else { 0 })
    }

    fn set_bits(&mut self, pixel: usize, offset: u32, count: u32, value: u32) {
        for bit in 0..count {
            let (byte, shift) = (self.byte_of(pixel, offset + bit), (offset + bit) % 8);
            self.bytes[byte] =
                self.bytes[byte] & !(1 << shift) | ((value >> bit & 1) as u8) << shift;
        }
    }

    pub fn bits(&self, pixel: usize, offset: u32, count: u32) -> u32 {
        let bit = |bit: u32| {
            u32::from(self.bytes[self.byte_of(pixel, offset + bit)] >> ((offset + bit) % 8) & 1)
                << bit
        };
        (0..count).map(bit).sum()
    }

    pub fn field(&self, pixel: usize, field: Field) -> u32 {
        self.bits(pixel, field.offset(), field.bits())
    }

    pub fn is_bitmap(&self) -> bool {
        self.pair.1 == gl::BITMAP
    }
}
