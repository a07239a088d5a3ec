//! One kernel with its description.

use crate::kernel::{
    Arrays, FromBytes, Kernel, Lanes, Level, LongFromBytes, Planes, Run, ScaleBytes, Shuffle,
    ToBytes, ToPackedFloats, Wiring,
};
use crate::scalar::{PixelRule, mixes};
use crate::{Class, Encoding, PixelLayout};

#[derive(Clone, Copy)]
pub(crate) enum Pass {
    Copy {
        pixel_size: u8,
    },
    Shuffle(Shuffle),
    ToBytes(ToBytes),
    FromBytes(FromBytes),
    LongFromBytes(LongFromBytes),
    Arrays(Arrays),
    ToPackedFloats(ToPackedFloats),
    ScaleBytes(ScaleBytes),
    Lanes(Lanes),
    Planes(Planes),
    /// For what no vector kernel takes: CMYK to CMYKA, some channels out of 20-byte pixels, and a
    /// field that touches five bytes.
    Scalar(Scalar),
}

#[derive(Clone, Copy)]
pub(crate) struct Scalar {
    kernel: Kernel<Self>,
    rule: PixelRule,
    sizes: [u8; 2],
}

pub(super) const fn pixel_size(layout: &PixelLayout) -> u8 {
    (layout.bits_per_pixel() / 8) as u8
}

impl Pass {
    pub(super) const fn copy(layout: &PixelLayout) -> Self {
        Self::Copy {
            pixel_size: pixel_size(layout),
        }
    }

    /// The one pass that a [`Plan`](super::Plan) without stages would be, for most colour layouts.
    /// It takes a fraction of a plan's time to make.
    #[inline]
    pub(crate) fn for_plain_color(source: &PixelLayout, target: &PixelLayout) -> Option<Self> {
        if source.class() != Class::Color || target.class() != Class::Color || mixes(source, target)
        {
            None
        } else if source.same_bytes_as(target) {
            Some(Self::copy(source))
        } else {
            Self::direct(source, target)
        }
    }

    /// The fastest vector kernel that does a plain conversion without mixing in one pass.
    #[inline]
    pub(super) const fn direct(source: &PixelLayout, target: &PixelLayout) -> Option<Self> {
        let Some(wiring) = Wiring::new(source, target) else {
            return None;
        };
        if let Some(shuffle) = Shuffle::new(&wiring) {
            return Some(Self::Shuffle(shuffle));
        } else if let Some(to_bytes) = ToBytes::new(&wiring) {
            return Some(Self::ToBytes(to_bytes));
        } else if let Some(from_bytes) = FromBytes::new(&wiring) {
            return Some(Self::FromBytes(from_bytes));
        } else if let Some(long) = LongFromBytes::new(&wiring) {
            return Some(Self::LongFromBytes(long));
        } else if let Some(arrays) = Arrays::new(&wiring) {
            return Some(Self::Arrays(arrays));
        } else if let Some(packed) = ToPackedFloats::new(source, target) {
            return Some(Self::ToPackedFloats(packed));
        } else if let Some(planes) = Planes::new(source, target, false) {
            return Some(Self::Planes(planes));
        }
        // The exponent depends on all three channels, so each needs its lane.
        let shares_exponent = matches!(target.fields()[0].encoding(), Encoding::SharedExponent);
        let Some(wiring) = (if shares_exponent {
            Wiring::complete(source, target)
        } else {
            Some(wiring)
        }) else {
            return None;
        };
        Self::of_lanes(Lanes::plain(&wiring))
    }

    pub(super) const fn of_lanes(lanes: Option<Lanes>) -> Option<Self> {
        match lanes {
            Some(lanes) => Some(Self::Lanes(lanes)),
            None => None,
        }
    }

    /// A plain conversion without mixing, to or from a block, which always takes one pass.
    pub(super) const fn single(source: &PixelLayout, target: &PixelLayout) -> Self {
        match Self::direct(source, target) {
            Some(pass) => pass,
            None => Self::scalar(source, target),
        }
    }

    pub(super) const fn scalar(source: &PixelLayout, target: &PixelLayout) -> Self {
        Self::Scalar(Scalar {
            kernel: pixel_by_pixel,
            rule: PixelRule::new(source, target),
            sizes: [pixel_size(source), pixel_size(target)],
        })
    }

    #[inline]
    pub(crate) fn run(&self, level: Level, mut run: Run<'_>) {
        let run = &mut run;
        match self {
            Self::Copy { pixel_size } => copy_rows(*pixel_size, run),
            Self::Shuffle(shuffle) => (shuffle.kernel)(level, shuffle, run),
            Self::ToBytes(to_bytes) => (to_bytes.kernel)(level, to_bytes, run),
            Self::FromBytes(from_bytes) => (from_bytes.kernel)(level, from_bytes, run),
            Self::LongFromBytes(long) => (long.kernel)(level, long, run),
            Self::Arrays(arrays) => (arrays.kernel)(level, arrays, run),
            Self::ScaleBytes(scale) => (scale.kernel)(level, scale, run),
            Self::ToPackedFloats(packed) => (packed.kernel)(level, packed, run),
            Self::Lanes(lanes) => (lanes.kernel)(level, lanes, run),
            Self::Planes(planes) => (planes.kernel)(level, planes, run),
            Self::Scalar(scalar) => (scalar.kernel)(level, scalar, run),
        }
    }
}

#[inline(never)]
fn copy_rows(pixel_size: u8, run: &mut Run<'_>) {
    let len = run.pixels * usize::from(pixel_size);
    run.each_row(|row| row.target[..len].copy_from_slice(&row.source[..len]));
}

fn pixel_by_pixel(_: Level, scalar: &Scalar, run: &mut Run<'_>) {
    let [from, to] = scalar.sizes.map(usize::from);
    run.each_row(|row| {
        let pixels = row
            .source
            .chunks_exact(from)
            .zip(row.target.chunks_exact_mut(to));
        pixels
            .take(row.pixels)
            .for_each(|(source, target)| scalar.rule.apply(source, target));
    });
}
