//! The layouts that a filter can read and write.

use crate::Channel::{self, Alpha, Blue, Green, Luminance, Red};
use crate::frame::FrameLayout;
use crate::frame::view::Shape;
use crate::scalar::filter::{Pixel, Sample};
use crate::scalar::yuv::route::Picture;
use crate::scalar::yuv::{A, Chroma, Group, Samples, U, X, Yuv};
use crate::scalar::{MOST_PLANES, low_bits};
use crate::{ByteOrder, Class, Encoding, PixelLayout};
use alloc::vec::Vec;
use pixel_layout_core::__private::{memory_byte, new_field, new_layout};

/// The channel in each lane of a pixel, if it is not padding. Y, U and V count as red, green and blue.
pub(super) type Lanes = [Option<Channel>; 4];

pub(super) const RGBA: [Channel; 4] = [Red, Green, Blue, Alpha];

/// A plane as an array of like samples.
#[derive(Clone, Copy)]
pub(super) struct Array {
    pub(super) pixel: Pixel,
    pub(super) lanes: Lanes,
    /// The code of 1 in a channel that is no YUV, and the bits below each sample in its word.
    pub(super) unit: f32,
    pub(super) shift: u32,
}

impl Array {
    /// `None` unless a filter can read the pixels where they lie.
    pub(super) fn of_pixels(layout: &PixelLayout) -> Option<Self> {
        let first = layout.fields()[0];
        let (bits, shift) = (first.bits(), first.offset() % 16);
        let (sample, shift) = match (first.encoding(), bits) {
            (Encoding::Unorm, 8) => (Sample::Byte, 0),
            (Encoding::Unorm, 9..=16) if shift + bits <= 16 => {
                (Sample::Word((low_bits(bits) << shift) as u16), shift)
            }
            (Encoding::Float, 32) => (Sample::Float, 0),
            _ => return None,
        };
        let (size, mut lanes) = (sample.size() as u32, [None; 4]);
        let count = layout.bits_per_pixel() / 8 / size;
        if count > 4
            || count * size * 8 != layout.bits_per_pixel()
            || size > 1 && layout.byte_order() != ByteOrder::Little
        {
            return None;
        }
        for field in layout.fields() {
            if (field.encoding(), field.bits(), field.offset() % (8 * size))
                != (first.encoding(), bits, shift)
            {
                return None;
            }
            lanes[memory_byte(layout, field.offset() as usize / 8) / size as usize] =
                Some(field.channel());
        }
        let unit = if sample == Sample::Float {
            1
        } else {
            low_bits(bits) << shift
        };
        Some(Self {
            pixel: Pixel {
                sample,
                lanes: count as usize,
                alpha: None,
            },
            lanes,
            unit: unit as f32,
            shift,
        })
    }

    /// The same for a plane of YUV whose groups are `step` bytes apart.
    pub(super) fn of_yuv(yuv: &Yuv, plane: usize, step: usize) -> Option<Self> {
        let (group, mut lanes, mut mask) = (yuv.groups[plane], [None; 4], None);
        for (samples, channel) in yuv.channels[..X].iter().zip(RGBA) {
            let Some(samples) = samples.filter(|samples| usize::from(samples.plane) == plane)
            else {
                continue;
            };
            let lane = lanes.get_mut(usize::from(samples.words[0]))?;
            if samples.count > 1
                || lane.replace(channel).is_some()
                || *mask.get_or_insert(samples.mask()) != samples.mask()
            {
                return None;
            }
        }
        let (sample, mask) = match (group.word_size, mask?) {
            (1, 0xFF) => (Sample::Byte, 0xFF),
            (2, mask) if yuv.order == ByteOrder::Little => (Sample::Word(mask as u16), mask),
            _ => return None,
        };
        // A track has one grid on each side, and divides all its lanes alike. So luma and alpha must lie alone.
        let is_alone = lanes.iter().flatten().count() == 1
            || !lanes.contains(&Some(Red)) && !lanes.contains(&Some(Alpha));
        (group.words <= 4 && step == group.size() && yuv.packing.is_none() && is_alone).then(|| {
            Self {
                pixel: Pixel {
                    sample,
                    lanes: group.words.into(),
                    alpha: None,
                },
                lanes,
                unit: mask as f32,
                shift: mask.trailing_zeros(),
            }
        })
    }

    pub(super) fn lane_of(&self, channel: Channel) -> Option<usize> {
        self.lanes.iter().position(|&own| own == Some(channel))
    }
}

/// Pixels with a little-endian word of `size` bytes for each lane. Those of four bytes are floats.
pub(super) fn array_layout(lanes: &[Option<Channel>], size: usize) -> PixelLayout {
    let bits = 8 * size as u32;
    let encoding = if size == 4 {
        Encoding::Float
    } else {
        Encoding::Unorm
    };
    let (mut fields, mut count) = ([new_field(Red, encoding, 0, bits); 4], 0);
    for (channel, lane) in lanes.iter().zip(0..) {
        if let Some(channel) = *channel {
            (fields[count], count) = (new_field(channel, encoding, lane * bits, bits), count + 1);
        }
    }
    new_layout(lanes.len() as u32 * bits, bits, &fields[..count]).with_byte_order(ByteOrder::Little)
}

/// The array that holds every value of a source. With `needs_light`, it has floats, and no inks.
pub(super) fn holding(source: &FrameLayout, needs_light: bool) -> PixelLayout {
    let (mut lanes, mut count, mut size) = (RGBA.map(Some), 3 + usize::from(source.has_alpha()), 4);
    match &source.0 {
        Picture::Pixels(planes) => {
            let all = planes.joined();
            let fields = all
                .fields()
                .iter()
                .filter(|field| field.channel() != Channel::Stencil);
            let divides = |bits: u32| {
                fields
                    .clone()
                    .all(|it| it.encoding() == Encoding::Unorm && bits.is_multiple_of(it.bits()))
            };
            let has_inks = all.field(Channel::Cyan).is_some();
            if all.class() == Class::ColorIndex {
                count = 4;
            } else if !(has_inks && (needs_light || source.has_alpha()))
                && !(needs_light && all.field(Luminance).is_none())
            {
                (lanes, count) = ([None; 4], fields.clone().count());
                lanes
                    .iter_mut()
                    .zip(fields.clone())
                    .for_each(|(lane, field)| *lane = Some(field.channel()));
                // Weighting by alpha needs two or four lanes.
                count += usize::from(count == 3 && source.has_alpha());
                size = [1, 2]
                    .into_iter()
                    .find(|size| !needs_light && divides(8 * size))
                    .unwrap_or(4) as usize;
            }
        }
        Picture::Yuv(yuv) if yuv.has(U) => {}
        picture if picture.mosaic().is_some() => {}
        _ => (lanes, count) = ([Some(Luminance), Some(Alpha), None, None], count - 2),
    }
    array_layout(&lanes[..count], size)
}

/// The channels of `yuv` in a plane each, with `bits` bits of Y, U and V, and chroma that has no known place.
pub(super) fn planar(yuv: &Yuv, bits: u32, block: [u8; 2]) -> Yuv {
    let mut planar = Yuv {
        channels: [None; _],
        plane_count: 0,
        block,
        order: ByteOrder::Little,
        packing: None,
        chroma: Chroma::Nearest,
        ..*yuv
    };
    planar.groups = [Group {
        words: 0,
        word_size: 0,
        pixels: [0; 2],
    }; MOST_PLANES];
    for channel in (0..X).filter(|&channel| yuv.has(channel)) {
        let is_wide = channel == A && bits.max(yuv.bits(A)) > 8;
        let (plane, bits) = (planar.plane_count, if is_wide { 16 } else { bits as u8 });
        planar.channels[channel] = Some(Samples {
            plane,
            bits,
            shift: 0,
            count: 1,
            words: [0; _],
        });
        let pixels = planar.block_of(channel).map(|side| side as u8);
        planar.groups[usize::from(plane)] = Group {
            words: 1,
            word_size: bits.div_ceil(8),
            pixels,
        };
        planar.plane_count += 1;
    }
    planar
}

/// The planes of a view as arrays, if a filter can read them all.
pub(super) fn arrays(shape: &Shape, weighs: bool) -> Option<Vec<Array>> {
    let mut arrays: Vec<_> = match shape.layout.yuv() {
        Some(yuv) => (0..shape.layout.plane_count())
            .map(|plane| Array::of_yuv(yuv, plane, shape.steps[plane]))
            .collect::<Option<_>>()?,
        None => shape
            .layout
            .pixel_planes()
            .iter()
            .map(Array::of_pixels)
            .collect::<Option<_>>()?,
    };
    match &mut arrays[..] {
        [] => return None,
        [array] if weighs && array.pixel.lanes.is_multiple_of(2) => {
            array.pixel.alpha = array.lane_of(Alpha)
        }
        [array] if array.pixel.lanes == 1 => {}
        _ if weighs => return None,
        _ => {}
    }
    Some(arrays)
}
