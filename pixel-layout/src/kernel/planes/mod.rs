//! The kernel for conversions in which channels depend on each other: luminance, CMYK and the
//! packed floats.
//!
//! Each channel has a vector of its own, with a 32-bit lane for each pixel. One side is unsigned
//! normalised RGB; the rest is left to the other kernels.

use super::instructions::BLOCK;
use super::lanes::choose::{Kind, SAFE_THROUGH_F32, kind};
use super::lanes::wide::WideCodes;
use super::lanes::{Affine, Decode, EXPONENT, Encode, Side, decode, encode, lane_byte};
use super::route::{EMPTY, Gather, Layer, Table, target_pattern};
use super::stream::{Frame, Transform, stream};
use super::wiring::{bytes_of, bytes_to_read, in_memory, is_whole_bytes, per_block, tile};
use super::{Kernel, Level, Run, each, entry};
use crate::scalar::mix::{has_rgb, mixes_codes};
use crate::scalar::{Model, default_code, widest_field};
use crate::{Channel, Encoding, Field, PixelLayout};
use core::marker::PhantomData;
use fearless_simd::{dispatch, prelude::*};
use pixel_layout_core::__private::memory_byte;

/// An array of `$body` for each plane.
macro_rules! per_plane {
    ($plane:ident => $body:expr) => {
        unrolled!($plane => $body; 0, 1, 2, 3, ALPHA)
    };
}

mod codes;
mod formulas;

pub(super) use formulas::luminance_of;
use formulas::{FromCmyk, Mix, ToCmyk, ToLuminance, ToSharedExponent, Unmixed};

/// Alpha's place among the planes. The colour model's channels come first.
const ALPHA: usize = 4;

#[derive(Clone, Copy)]
pub(crate) struct Planes {
    pub(crate) kernel: Kernel<Self>,
    frame: Frame,
    inputs: [Field; 5],
    outputs: [Field; 5],
    gather: [Table; 5],
    /// If the target `packs`, the first takes the whole word from its lane.
    scatter: [Table; 5],
    /// Whether some target field is not whole bytes.
    packs: bool,
    /// Whether both sides have alpha.
    has_alpha: bool,
    sum_limit: Option<f32>,
    constants: [u8; BLOCK],
}

impl Planes {
    /// With `sums`, luminance is the sum of the colours. It must take all that [`mixes_codes`],
    /// as no other kernel has those formulas.
    pub(crate) const fn new(
        source: &PixelLayout,
        target: &PixelLayout,
        sums: bool,
    ) -> Option<Self> {
        use decode::{Half, Rough, Unorm};
        type Bytes = codes::Unsigned<true>;
        let on_codes = mixes_codes(source, target);
        let suits_f32 = widest_field(source) <= SAFE_THROUGH_F32;
        let kernel: Kernel<Self> = match (
            Model::of(source),
            kind(source),
            Model::of(target),
            kind(target),
        ) {
            (Model::Rgb, _, Model::Luminance, to) if on_codes => match to {
                Kind::Half => entry!(Planes, kernel::<Bytes, ToLuminance, encode::Half>),
                Kind::Float => entry!(Planes, kernel::<Bytes, ToLuminance, encode::Float>),
                Kind::WideNorm => entry!(Planes, kernel::<Bytes, ToLuminance, WideCodes>),
                _ => entry!(Planes, kernel::<Bytes, ToLuminance, encode::Unorm>),
            },
            (Model::Rgb, Kind::Unorm, Model::Luminance, Kind::Unorm | Kind::Snorm) => {
                entry!(Planes, kernel::<Unorm, ToLuminance, encode::Unorm>)
            }
            (Model::Rgb, _, Model::Cmyk, _) if on_codes => {
                entry!(Planes, kernel::<Bytes, ToCmyk, encode::Unorm>)
            }
            (Model::Rgb, Kind::Unorm, Model::Cmyk, Kind::Unorm | Kind::Snorm) => {
                entry!(Planes, kernel::<Unorm, ToCmyk, encode::Unorm>)
            }
            (Model::Rgb, Kind::Unorm, Model::Cmyk, Kind::Half) => {
                entry!(Planes, kernel::<Unorm, ToCmyk, encode::Half>)
            }
            (Model::Rgb, Kind::Unorm, _, Kind::UnsignedFloat) if suits_f32 => {
                entry!(
                    Planes,
                    kernel::<Rough, Unmixed, encode::UnsignedFloatOfFraction>
                )
            }
            (Model::Rgb, Kind::Unorm, _, Kind::SharedExponent) if suits_f32 => {
                entry!(Planes, kernel::<Rough, ToSharedExponent, encode::Codes>)
            }
            (Model::Cmyk, Kind::Unorm, ..) if on_codes => {
                entry!(
                    Planes,
                    kernel::<codes::Unsigned<false>, FromCmyk, encode::Unorm>
                )
            }
            (Model::Cmyk, ..) if on_codes => {
                entry!(Planes, kernel::<codes::Signed, FromCmyk, encode::Unorm>)
            }
            (_, Kind::UnsignedFloat, Model::Rgb, Kind::Unorm) => {
                entry!(
                    Planes,
                    kernel::<decode::UnsignedFloat, Unmixed, encode::Unorm>
                )
            }
            (_, Kind::SharedExponent, Model::Rgb, Kind::Unorm) => {
                entry!(
                    Planes,
                    kernel::<decode::SharedExponent, Unmixed, encode::Unorm>
                )
            }
            (Model::Cmyk, Kind::Half, Model::Rgb, Kind::Unorm) => {
                entry!(Planes, kernel::<Half, FromCmyk, encode::Unorm>)
            }
            _ => return None,
        };
        let lacks_color = (matches!(Model::of(source), Model::Rgb) && !has_rgb(source))
            || (matches!(Model::of(target), Model::Rgb) && !has_rgb(target));
        if lacks_color {
            return None;
        }
        let (source_size, target_size) = (
            source.bits_per_pixel() as usize / 8,
            target.bits_per_pixel() as usize / 8,
        );
        let larger = if source_size > target_size {
            source_size
        } else {
            target_size
        };
        let pixels = per_block(if larger > 4 { larger } else { 4 });

        let mut packs = false;
        each!(i in 0..target.fields().len() => { packs |= !is_whole_bytes(target.fields()[i]) });
        // With one lane in four at work, the block pipeline is faster.
        if pixels == 1 || (packs && target_size > 4) {
            return None;
        }
        let mut this = Self {
            kernel,
            frame: Frame {
                pixels_per_block: pixels as u8,
                source_size: source_size as u8,
                target_size: target_size as u8,
                parts: 1,
            },
            inputs: [source.fields()[0]; 5],
            outputs: [target.fields()[0]; 5],
            gather: [EMPTY; 5],
            scatter: [EMPTY; 5],
            packs,
            has_alpha: source.field(Channel::Alpha).is_some()
                && target.field(Channel::Alpha).is_some(),
            sum_limit: match (sums, kind(target)) {
                (false, _) => None,
                (_, Kind::Half | Kind::Float) => Some(f32::MAX),
                _ => Some(1.0),
            },
            constants: [0; BLOCK],
        };
        each!(i in 0..source.fields().len() => {
            let (field, plane) = in_plane(source, i);
            let bytes = bytes_to_read(field);
            // A sign goes to the top of its lane.
            let lift = if matches!(field.encoding(), Encoding::Snorm) { 4 - field.bits() as usize / 8 } else { 0 };
            this.inputs[plane] = field;
            each!(pixel in 0..pixels => {
                each!(byte in bytes.start..bytes.end => {
                    let in_block = pixel * source_size + memory_byte(source, byte);
                    this.gather[plane][lane_byte(pixel, lift + byte - bytes.start)] = in_block as u8;
                });
            });
        });
        let shares_exponent = matches!(kind(target), Kind::SharedExponent);
        each!(i in 0..target.fields().len() + shares_exponent as usize => {
            let (field, plane) = if shares_exponent && i == 3 { (EXPONENT, 3) } else { in_plane(target, i) };
            this.outputs[plane] = field;
            let (table, bytes) = if packs { (0, 0..target_size) } else { (plane, bytes_of(field)) };
            each!(pixel in 0..pixels => {
                each!(byte in bytes.start..bytes.end => {
                    let in_block = pixel * target_size + memory_byte(target, byte);
                    this.scatter[table][in_block] = lane_byte(pixel, byte - bytes.start) as u8;
                });
            });
            if plane == ALPHA && !this.has_alpha {
                this.constants = tile(in_memory(target, field, default_code(field)), target_size);
            }
        });
        Some(this)
    }
}

const fn in_plane(layout: &PixelLayout, index: usize) -> (Field, usize) {
    let field = layout.fields()[index];
    (
        field,
        if matches!(field.channel(), Channel::Alpha) {
            ALPHA
        } else {
            index
        },
    )
}

fn kernel<D: Decode, M: Mix, E: Encode>(level: Level, planes: &Planes, run: &mut Run<'_>) {
    dispatch!(level, simd => convert::<_, D, M, E>(simd, planes, run));
}

#[cfg_attr(not(unoptimized), inline(always))]
fn convert<S: Simd, D: Decode, M: Mix, E: Encode>(simd: S, planes: &Planes, run: &mut Run<'_>) {
    let frame = planes.frame;
    let vectors = Vectors::<S, D, M, E> {
        gather: per_plane!(plane => Gather::new(simd, frame, &planes.gather[plane], D::NEEDS_ZEROS)),
        decode: per_plane!(plane => D::prepare(simd, &Side::to_read(planes.inputs[plane]), &Affine::NONE)),
        encode: per_plane!(plane => E::prepare(simd, &Side::of(planes.outputs[plane]), &Affine::NONE)),
        offsets: per_plane!(plane => S::u32s::splat(simd, planes.outputs[plane].offset() % 32)),
        ones: per_plane!(plane => Side::of(planes.outputs[plane]).ones(simd)),
        packs: planes.packs,
        scatter: per_plane!(plane => Layer::scatter(simd, frame, &planes.scatter[plane])),
        constants: target_pattern(simd, frame, &planes.constants),
        has_alpha: planes.has_alpha,
        sum_limit: planes.sum_limit,
        mix: PhantomData,
    };
    stream(simd, frame, run, &vectors);
}

struct Vectors<S: Simd, D: Decode, M, E: Encode> {
    gather: [Gather<S>; 5],
    decode: [D::Constants<S>; 5],
    encode: [E::Constants<S>; 5],
    offsets: [S::u32s; 5],
    ones: [S::u32s; 5],
    packs: bool,
    scatter: [Layer<S>; 5],
    constants: S::u8s,
    has_alpha: bool,
    sum_limit: Option<f32>,
    mix: PhantomData<M>,
}

impl<S: Simd, D: Decode, M: Mix, E: Encode> Vectors<S, D, M, E> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn read(&self, simd: S, plane: usize, bytes: S::u8s) -> S::f32s {
        D::decode(simd, &self.decode[plane], self.gather[plane].apply(bytes))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn encode(&self, simd: S, plane: usize, values: S::f32s) -> S::u32s {
        if D::IN_UNIT_RANGE {
            E::encode_unit(simd, &self.encode[plane], values)
        } else {
            E::encode(simd, &self.encode[plane], values)
        }
    }

    /// Adds a plane to a word in the lanes if `PACKS`, or else to the target's bytes.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn place<const PACKS: bool>(&self, plane: usize, below: S::u8s, codes: S::u32s) -> S::u8s {
        if PACKS {
            let offset = self.offsets[plane];
            ((codes << offset) & (self.ones[plane] << offset)).to_bytes() | below
        } else {
            self.scatter[plane].over(below, codes)
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn finish<const PACKS: bool, const N: usize>(
        &self,
        simd: S,
        codes: &[[S::u32s; 4]; N],
        vectors: &mut [S::u8s; N],
    ) {
        let sources = *vectors;
        for (bytes, codes) in vectors.iter_mut().zip(codes) {
            *bytes = if PACKS {
                S::u8s::splat(simd, 0)
            } else {
                self.constants
            };
            unrolled!(plane => if plane < M::OUTPUTS { *bytes = self.place::<PACKS>(plane, *bytes, codes[plane]) }; 0, 1, 2, 3);
        }
        if self.has_alpha {
            for (bytes, source) in vectors.iter_mut().zip(sources) {
                let alpha = match (self.read(simd, ALPHA, source), D::unit(&self.decode[ALPHA])) {
                    (codes, Some(unit)) => codes / unit,
                    (values, None) => values,
                };
                *bytes = self.place::<PACKS>(ALPHA, *bytes, self.encode(simd, ALPHA, alpha));
            }
        }
        if PACKS {
            for words in vectors {
                *words = self.scatter[0].over(self.constants, *words);
            }
        }
    }
}

impl<S: Simd, D: Decode, M: Mix, E: Encode> Transform<S> for Vectors<S, D, M, E> {
    const IS_LONG: bool = M::OUTPUTS > 1;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const N: usize>(&self, simd: S, vectors: &mut [S::u8s; N]) {
        let mut codes = [[S::u32s::splat(simd, 0); 4]; N];
        for (codes, &bytes) in codes.iter_mut().zip(&*vectors) {
            let channels =
                unrolled!(plane => self.read(simd, plane % M::INPUTS, bytes); 0, 1, 2, 3);
            let units = unrolled!(plane => D::unit(&self.decode[plane]); 0, 1, 2, 3);
            let mixed = M::mix(simd, channels, units, self.sum_limit);
            *codes = unrolled!(plane => self.encode(simd, plane, mixed[plane]); 0, 1, 2, 3);
        }
        if E::MAY_PACK && self.packs {
            self.finish::<true, N>(simd, &codes, vectors);
        } else {
            self.finish::<false, N>(simd, &codes, vectors);
        }
    }
}
