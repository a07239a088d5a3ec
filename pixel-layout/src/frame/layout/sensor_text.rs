//! The text of packed grey and of mosaics, as in `l10 mipi bayer-rggb`, either way.

use super::Demosaic;
use crate::scalar::packing::Packing;
use crate::scalar::sensor::{Mosaic, Sensor};
use crate::{Channel, Encoding, Error, PixelLayout};
use core::fmt;
use pixel_layout_core::error;

/// By the place of red in a block of 2 × 2, row by row.
const ORDERS: [&str; 4] = ["bayer-rggb", "bayer-grbg", "bayer-gbrg", "bayer-bggr"];

pub(super) const FILTERS: [(&str, Demosaic); 2] = [
    ("bilinear", Demosaic::Bilinear),
    ("malvar", Demosaic::Malvar),
];

fn mosaic(word: &str) -> Option<Mosaic> {
    let place = ORDERS.iter().position(|it| it.eq_ignore_ascii_case(word))? as u8;
    Some(Mosaic {
        red: [place % 2, place / 2],
        filter: Demosaic::Bilinear,
    })
}

/// Whether a word names a packing or a mosaic's order.
pub(super) fn is_keyword(word: &str) -> bool {
    mosaic(word).is_some() || Packing::named(word).next().is_some()
}

/// The packing of this name for samples of `bits` bits.
pub(super) fn packing(name: &str, bits: u32) -> Result<Packing, Error> {
    let mut named = Packing::named(name).peekable();
    let first = named.peek().map_or(0, |packing| packing.0);
    named.find(|packing| packing.bits() == bits).ok_or(error!(
        InvalidValue, "`{name}` packs no samples of {bits} bits; `mipi`, `lsb-packed` and `msb-packed` take 10, 12 and 14, and each other packing the most that fit",
        name = first => (|first| Packing(first as u8).name()), bits = bits,
    ))
}

/// The plane of such samples, from the keywords that follow their layout.
pub(super) fn read<'a>(
    word: PixelLayout,
    keywords: impl Iterator<Item = &'a str>,
) -> Result<Sensor, Error> {
    let mut sensor = Sensor {
        word: word.with_srgb(false),
        packing: None,
        mosaic: None,
    };
    let (field, size) = (sensor.field(), word.bits_per_pixel());
    let is_grey = (field.channel(), field.encoding()) == (Channel::Luminance, Encoding::Unorm);
    if !is_grey || word.fields().len() > 1 || !(8..=16).contains(&field.bits()) {
        return Err(error!(
            InvalidValue,
            "a packing or a mosaic's order follows one `unorm` field `l` of 8 to 16 bits, as in `l10 mipi` or `x6 l10 bayer-rggb`; \
             in YUV, a packing follows the ratio"
        ));
    }
    for keyword in keywords {
        let is_repeated = match mosaic(keyword) {
            Some(mosaic) => sensor.mosaic.replace(mosaic).is_some(),
            None => sensor
                .packing
                .replace(packing(keyword, field.bits())?)
                .is_some(),
        };
        if is_repeated {
            return Err(error!(
                InvalidValue,
                "a layout has at most one packing and one mosaic's order"
            ));
        }
    }
    match sensor.packing {
        Some(_) if size == field.bits() => Ok(sensor.in_words(16)),
        None if matches!(size, 8 | 16) && size == word.word_bits() => Ok(sensor),
        _ => Err(error!(
            InvalidValue,
            "a sample of {bits} bits in {size} is neither one word of 8 or 16 bits, as in `x6 l10 bayer-rggb`, \
             nor packed without padding, as in `l10 msb-packed bayer-rggb`",
            bits = field.bits(),
            size = size,
        )),
    }
}

/// What [`read`] reads, and the filter.
pub(super) fn write(sensor: &Sensor, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match sensor.packing {
        Some(packing) => write!(f, "l{} {}", packing.bits(), packing.name())?,
        None => write!(f, "{}", sensor.word)?,
    }
    let Some(Mosaic { red, filter }) = sensor.mosaic else {
        return Ok(());
    };
    write!(f, " {}", ORDERS[usize::from(red[0] + 2 * red[1])])?;
    let mut named = FILTERS[1..].iter().filter(|it| it.1 == filter);
    named.try_for_each(|(name, _)| write!(f, " {name}"))
}
