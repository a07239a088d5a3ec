//! Reads and prints packed grey and mosaics, as in `l10 mipi bayer-rggb`.

use super::Demosaic;
use crate::scalar::packing::Packing;
use crate::scalar::sensor::{Mosaic, Sensor};
use crate::{Channel, Encoding, Error, PixelLayout};
use core::fmt;
use pixel_layout_core::error;

/// The orders of a mosaic, indexed by the place of red in a block of 2 × 2, row by row.
const ORDERS: [&str; 4] = ["bayer-rggb", "bayer-grbg", "bayer-gbrg", "bayer-bggr"];

const FILTERS: [(&str, Demosaic); 2] = [
    ("bilinear", Demosaic::Bilinear),
    ("malvar", Demosaic::Malvar),
];

fn mosaic_named(part: &str) -> Option<Mosaic> {
    let place = ORDERS.iter().position(|it| it.eq_ignore_ascii_case(part))? as u8;
    Some(Mosaic {
        red: [place % 2, place / 2],
        filter: Demosaic::Bilinear,
    })
}

/// Whether a part of a text names a packing or a mosaic's order.
pub(super) fn is_keyword(part: &str) -> bool {
    mosaic_named(part).is_some() || Packing::named(part).is_some()
}

/// [`Packing::with_bits`], with an error.
pub(super) fn packing_for(named: Packing, bits: u32) -> Result<Packing, Error> {
    named.with_bits(bits).ok_or(error!(
        InvalidValue, "`{name}` packs no samples of {bits} bits; `mipi`, `lsb-packed` and `msb-packed` take 10, 12 and 14, and each other packing the most that fit",
        name = named.0 => (|index| Packing(index as u8).name()), bits = bits,
    ))
}

/// A sensor's plane, from the layout of one sample and the [keywords](is_keyword) that follow it.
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
        let is_repeated = match Packing::named(keyword) {
            Some(named) => {
                let packing = packing_for(named, field.bits())?;
                sensor.packing.replace(packing).is_some()
            }
            None => core::mem::replace(&mut sensor.mosaic, mosaic_named(keyword)).is_some(),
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

/// Gives a mosaic the filter that `suffix` names.
pub(super) fn set_filter(sensor: &mut Sensor, suffix: &str) -> Result<(), Error> {
    let named = FILTERS.iter().find(|it| it.0.eq_ignore_ascii_case(suffix));
    let (Some(mosaic), Some(&(_, filter))) = (&mut sensor.mosaic, named) else {
        return Err(error!(
            InvalidValue,
            "only `bilinear` or `malvar` can follow a mosaic, and nothing can follow packed grey; \
             a byte order stands before the mosaic's order, as in `l16 big-endian bayer-rggb`"
        ));
    };
    mosaic.filter = filter;
    Ok(())
}

/// Prints the text that [`read`] reads, and the filter unless it is the default.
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
