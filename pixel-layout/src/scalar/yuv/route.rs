//! Which arithmetic a conversion of frames takes, decided from the layouts and the stages alone.

use super::matrix::Levels;
use super::{A, U, Y, Yuv};
use crate::Channel::{self, Alpha, Blue, Green, Index, Luminance, Red};
use crate::scalar::sensor::{Mosaic, Sensor};
use crate::scalar::{MOST_PLANES, Planes, few, is_unorm_byte};
use crate::transfer::Stages;
use crate::{ByteOrder, Encoding, Field, PixelLayout, Rounding};
use pixel_layout_core::__private::{memory_byte, new_field, new_layout};

/// One side of a conversion of frames.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Picture {
    Pixels(Planes),
    Yuv(Yuv),
    Sensor(Sensor),
}

impl Picture {
    pub(crate) const fn yuv(&self) -> Option<&Yuv> {
        match self {
            Self::Yuv(yuv) => Some(yuv),
            _ => None,
        }
    }

    pub(crate) const fn mosaic(&self) -> Option<Mosaic> {
        match self {
            Self::Sensor(sensor) => sensor.mosaic,
            _ => None,
        }
    }

    /// For each plane of YUV without gaps, the bytes from one group of words to the next. Loops see the groups of a
    /// packed row unpacked.
    #[inline]
    pub(crate) fn tight_steps(&self) -> [usize; MOST_PLANES] {
        let mut steps = [0; _];
        if let Self::Yuv(yuv) = self {
            few!(plane in 0..MOST_PLANES => { steps[plane] = yuv.groups[plane].size() });
        }
        steps
    }

    /// The columns and rows after which the picture's pattern of samples repeats.
    pub(crate) fn block(&self) -> [u32; 2] {
        let side = 1 + u32::from(self.mosaic().is_some());
        self.yuv().map_or([side; 2], |yuv| yuv.block_of(U))
    }
}

/// The way from one picture to another.
#[derive(Clone, Copy)]
pub(crate) struct Route {
    /// Whether YUV becomes YUV channel by channel, without the matrix. No recipe applies then.
    pub(crate) keeps_samples: bool,
    /// Whether the matrix works on integers, and not on `f32`.
    pub(crate) is_in_integers: bool,
    /// Whether every pixel is grey, so that its chroma is neutral by any matrix but the identity.
    pub(crate) is_grey: bool,
    /// What the recipe takes and gives: a side's own pixels, or for YUV the RGB pixels at its matrix.
    pub(crate) planes: [Planes; 2],
}

impl Route {
    /// `gap` is how much further into a block the source begins than the target, across and down.
    pub(crate) fn new([source, target]: [&Picture; 2], gap: [u8; 2], stages: &Stages<'_>) -> Self {
        let keeps_colors = !stages.needs_rgba();
        // Between mosaics whose colours fall on the same pixels, samples are converted as grey.
        let mosaics = source.mosaic().zip(target.mosaic());
        let keeps_sites = mosaics.is_some_and(|(from, to)| {
            let red = from.turned(stages.modes.orientation).red;
            keeps_colors && [red[0] ^ gap[0], red[1] ^ gap[1]] == to.red
        });
        let planes_of = |picture: &Picture| match picture {
            Picture::Pixels(planes) => *planes,
            Picture::Yuv(yuv) => Planes::floats(yuv.has(A)),
            Picture::Sensor(sensor) if sensor.mosaic.is_some() && !keeps_sites => sensor.colors(),
            Picture::Sensor(sensor) => Planes::new(&[sensor.word]),
        };
        let to = planes_of(target);
        let from = match source {
            Picture::Sensor(sensor) if sensor.mosaic.is_some() && !keeps_sites => {
                demosaic_output(sensor, &to.upright(), stages)
            }
            // The loop that unpacks samples can widen them to 16 bits too.
            Picture::Sensor(sensor)
                if sensor.packing.is_some()
                    && stages.modes.rounding == Rounding::Nearest
                    && takes_codes(16, &to.upright(), stages) =>
            {
                Planes::new(&[GREY_16])
            }
            Picture::Yuv(_) if keeps_colors && !to.has(Alpha) && !to.has(Index) => {
                Planes::floats(false)
            }
            _ => planes_of(source),
        };
        let suits_integers =
            |yuv: &Yuv| keeps_colors && !stages.modes.dither && yuv.matrix.weights().is_some();
        let in_integers = match (source.yuv(), target.yuv()) {
            (Some(yuv), None)
                if suits_integers(yuv) && stages.modes.rounding != Rounding::Truncate =>
            {
                integer_output(yuv, &to.upright(), stages).map(|from| [from, to])
            }
            (None, Some(yuv)) if suits_integers(yuv) => {
                integer_input(&from, yuv, stages.modes.rounding).map(|to| [from, to])
            }
            _ => None,
        };
        let are_alike = |from: &Yuv, to: &Yuv| (from.matrix, from.range) == (to.matrix, to.range);
        Self {
            keeps_samples: matches!((source.yuv(), target.yuv()), (Some(from), Some(to)) if are_alike(from, to) && keeps_colors),
            is_in_integers: in_integers.is_some(),
            is_grey: keeps_colors && source.yuv().map_or(from.has(Luminance), |yuv| !yuv.has(U)),
            planes: in_integers.unwrap_or([from, to]),
        }
    }
}

const fn byte(channel: Channel, place: u32) -> Field {
    new_field(channel, Encoding::Unorm, 8 * place, 8)
}

const RGB: PixelLayout = new_layout(24, 8, &[byte(Red, 0), byte(Green, 1), byte(Blue, 2)]);
const RGBX: PixelLayout = new_layout(32, 8, &[byte(Red, 0), byte(Green, 1), byte(Blue, 2)]);
const RGBA: PixelLayout = new_layout(
    32,
    8,
    &[byte(Red, 0), byte(Green, 1), byte(Blue, 2), byte(Alpha, 3)],
);
const ALPHA: PixelLayout = new_layout(8, 8, &[byte(Alpha, 0)]);
const GREY: PixelLayout = new_layout(8, 8, &[byte(Luminance, 0)]);
const GREY_16: PixelLayout = new_layout(16, 16, &[new_field(Luminance, Encoding::Unorm, 0, 16)])
    .with_byte_order(ByteOrder::Little);

/// Where a channel's byte lies in a pixel.
#[inline(never)]
pub(crate) fn byte_of(layout: &PixelLayout, channel: Channel) -> Option<u8> {
    let field = layout
        .field(channel)
        .filter(|field| field.offset() % 8 == 0)?;
    Some(memory_byte(layout, field.offset() as usize / 8) as u8)
}

/// Whether every field is a byte of colour or alpha.
#[inline(never)]
fn are_bytes(layout: &PixelLayout) -> bool {
    layout.fields().iter().all(|&field| {
        is_unorm_byte(field) && matches!(field.channel(), Red | Green | Blue | Alpha | Luminance)
    })
}

/// Whether the target's colours have `bits` bits, and take the nearest codes of that depth as they are.
#[inline(never)]
fn takes_codes(bits: u32, target: &Planes, stages: &Stages<'_>) -> bool {
    let is_alike = |field: &Field| match field.channel() {
        Red | Green | Blue | Luminance => {
            (field.encoding(), field.bits()) == (Encoding::Unorm, bits)
        }
        channel => channel == Alpha,
    };
    target.joined().fields().iter().all(is_alike)
        && !stages.needs_rgba()
        && !stages.modes.dither
        && stages.modes.rounding != Rounding::Truncate
}

/// The pixels that demosaicing writes: floats, or if the target [takes the mosaic's codes](takes_codes), the layout
/// nearest to the target's that the window can write.
fn demosaic_output(sensor: &Sensor, target: &Planes, stages: &Stages<'_>) -> Planes {
    let bits = sensor.field().bits();
    let word = sensor.word.word_bits();
    let all = target.joined();
    if !takes_codes(bits, target, stages) || all.field(Luminance).is_some() {
        return Planes::floats(false);
    }
    let mut order = [Red, Green, Blue, Alpha];
    if byte_of(&all, Blue) == Some(0) {
        order.swap(0, 2);
    }
    let is_four_bytes = (word, all.bits_per_pixel()) == (8, 32);
    let words = if is_four_bytes { 4 } else { 3 };
    let field = |i: u32| new_field(order[i as usize], Encoding::Unorm, i * word, bits);
    let fields = [field(0), field(1), field(2), field(3)];
    let count = 3 + usize::from(is_four_bytes && all.field(Alpha).is_some());
    let layout = new_layout(words * word, word, &fields[..count]);
    Planes::new(&[layout.with_byte_order(ByteOrder::Little)])
}

/// The pixel in little-endian order, if it is one 16-bit word whose red, green and blue have under eight bits.
#[inline(never)]
fn narrow_word(planes: &Planes) -> Option<PixelLayout> {
    let &[word] = planes.layouts() else {
        return None;
    };
    let is_narrow = |channel| matches!(word.field(channel), Some(field) if field.encoding() == Encoding::Unorm && field.bits() < 8);
    let is_word = (word.bits_per_pixel(), word.word_bits()) == (16, 16);
    (is_word && is_narrow(Red) && is_narrow(Green) && is_narrow(Blue))
        .then_some(word.with_byte_order(ByteOrder::Little))
}

/// The pixels that the integer matrix makes of YUV, if they become the target's without another rounding.
fn integer_output(yuv: &Yuv, target: &Planes, stages: &Stages<'_>) -> Option<Planes> {
    use crate::Luminance::{Rec601, Rec709, Rec2020};
    let (all, first) = (target.joined(), target.layouts()[0]);
    let is_image = target.layouts().len() == 1;
    let has_alpha = yuv.has(A) && all.field(Alpha).is_some();
    let pixels = if are_bytes(&all) && all.field(Luminance).is_some() {
        let is_mean = matches!(stages.modes.luminance, Rec601 | Rec709 | Rec2020);
        (is_mean && !has_alpha).then_some(GREY)?
    } else if are_bytes(&all) {
        let is_in_order = matches!(
            [
                byte_of(&first, Red),
                byte_of(&first, Green),
                byte_of(&first, Blue)
            ],
            [Some(0), Some(1), Some(2)] | [Some(2), Some(1), Some(0)]
        );
        match first.bits_per_pixel() {
            24 | 32 if is_image && is_in_order => first,
            _ if has_alpha => RGBA,
            _ if is_image => RGBX,
            _ => RGB,
        }
    } else {
        narrow_word(target).filter(|_| !has_alpha)?
    };
    Some(Planes::new(&[pixels]))
}

/// The pixels from which the integer matrix makes YUV, if the source converts to them without rounding. For YUV with
/// alpha, a plane of alpha comes last. If it is the only plane, the matrix takes the source as it is.
fn integer_input(stored: &Planes, yuv: &Yuv, rounding: Rounding) -> Option<Planes> {
    let source = &stored.upright();
    if yuv.bits(Y) != 8 || yuv.block[0].max(yuv.block[1]) > 2 {
        return None;
    } else if !are_bytes(&source.joined()) {
        // A byte has every value of a grey of one, two or four bits.
        let is_coarse_grey = matches!(source.joined().fields(), [field] if (field.channel(), field.encoding()) == (Luminance, Encoding::Unorm) && 8 % field.bits() == 0);
        return match (is_coarse_grey && rounding != Rounding::Shift, yuv.has(A)) {
            (true, false) => Some(Planes::new(&[GREY])),
            (true, true) => Some(Planes::new(&[GREY, ALPHA])),
            (false, false) => narrow_word(source)
                .filter(|word| Levels::of(word).is_some())
                .map(|word| Planes::new(&[word])),
            (false, true) => None,
        };
    }
    let first = source.layouts()[0];
    let is_ready = source.layouts().len() == 1
        && first.bits_per_pixel().is_multiple_of(8)
        && first.bits_per_pixel() <= 32
        && first.fields().iter().all(|field| field.offset() % 8 == 0);
    Some(match (yuv.has(A), is_ready) {
        (true, true) if stored == source => Planes::new(&[ALPHA]),
        (true, _) => Planes::new(&[RGBX, ALPHA]),
        (false, true) => Planes::new(&[first]),
        (false, false) => Planes::new(&[if source.layouts().len() == 3 {
            RGB
        } else {
            RGBX
        }]),
    })
}
