//! What may follow the fields or a name: an encoding, the sRGB mark and a byte order.

use super::Reader;
use crate::excerpt::Spot;
use crate::token_name::{edit_distance, nearest};
use crate::{ByteOrder, Class, Encoding, Error, PixelLayout, error};

/// The encodings stand first, in the order of [`Encoding::ALL`].
const WORDS: [&str; 15] = [
    "unorm",
    "snorm",
    "legacy snorm",
    "uint",
    "sint",
    "float",
    "ufloat",
    // A shared exponent is told by its field `e5`.
    "ufloat",
    "inverted",
    "uscaled",
    "sscaled",
    "sRGB",
    "little-endian",
    "big-endian",
    "native-endian",
];
const SRGB: usize = Encoding::ALL.len();
const BIG_ENDIAN: usize = SRGB + 2;

pub(crate) const fn encoding_name(encoding: Encoding) -> &'static str {
    WORDS[encoding as usize]
}

/// Skips one of the first `count` words, and gives its place.
const fn take_word(reader: &mut Reader<'_>, count: usize) -> Option<usize> {
    let mut i = 0;
    while i < count {
        if reader.take(WORDS[i]) {
            return Some(i);
        }
        i += 1;
    }
    None
}

/// Whether the reader stands at a comma with a suffix after it.
pub(super) const fn is_comma_before_suffix(reader: &Reader<'_>) -> bool {
    matches!(reader.part(), b",") && take_word(&mut reader.next(), WORDS.len()).is_some()
}

/// Skips an encoding that ends a word, if another word follows it.
pub(super) const fn take_word_encoding(reader: &mut Reader<'_>) -> Option<Encoding> {
    let mut after = *reader;
    match take_word(&mut after, SRGB) {
        Some(i) if matches!(after.part(), b",") && after.next().field().is_some() => {
            *reader = after;
            Some(Encoding::ALL[i])
        }
        _ => None,
    }
}

/// Short forms that are too far from their words for a count of edits to find them.
const SHORT_FORMS: [(&str, &str); 4] = [
    ("le", "little-endian"),
    ("little", "little-endian"),
    ("be", "big-endian"),
    ("big", "big-endian"),
];

fn nearest_word(spot: i128, count: usize) -> &'static str {
    Spot(spot).with_text(|text| {
        if count == WORDS.len()
            && (text.eq_ignore_ascii_case("chw") || edit_distance(text.as_bytes(), b"planar") <= 2)
        {
            return "planar";
        }
        let form = SHORT_FORMS
            .iter()
            .find(|form| form.0.eq_ignore_ascii_case(text));
        WORDS[nearest(form.map_or(text, |form| form.1), &WORDS[..count])]
    })
}

/// Reads the colon at the reader, and a field's own encoding after it.
pub(super) const fn read_own_encoding(reader: &mut Reader<'_>) -> Result<Encoding, Error> {
    let colon = reader.start();
    reader.skip_part();
    match take_word(reader, SRGB) {
        Some(i) => Ok(Encoding::ALL[i]),
        None if reader.part().is_empty() => Err(error!(
            InvalidValue, "{colon} needs an encoding after it, as in `g5:snorm`",
            colon = reader.spot_at(colon) => Spot,
        )),
        None => Err(error!(
            InvalidValue, "{part} is no encoding; the nearest is `{nearest}`",
            part = reader.spot() => Spot, nearest = reader.spot() => (|spot| nearest_word(spot, SRGB)),
        )),
    }
}

/// Each value comes with its spot in the text.
pub(crate) struct Suffix {
    pub(crate) encoding: Option<(Encoding, i128)>,
    pub(crate) order: Option<(ByteOrder, i128)>,
    srgb: Option<i128>,
    /// Whether the text says `big-endian`, and does not only mean it on this host.
    says_big: bool,
}

impl Suffix {
    /// Reads to the end of the text.
    pub(crate) const fn read(reader: &mut Reader<'_>, host: ByteOrder) -> Result<Self, Error> {
        let mut suffix = Self {
            encoding: None,
            order: None,
            srgb: None,
            says_big: false,
        };
        while !reader.part().is_empty() {
            if is_comma_before_suffix(reader) {
                reader.skip_part();
            }
            let spot = reader.spot();
            let is_repeated = match take_word(reader, WORDS.len()) {
                Some(i @ ..SRGB) => suffix.encoding.replace((Encoding::ALL[i], spot)).is_some(),
                Some(SRGB) => suffix.srgb.replace(spot).is_some(),
                Some(i) => {
                    let order = [ByteOrder::Little, ByteOrder::Big, host][i - SRGB - 1];
                    suffix.says_big = i == BIG_ENDIAN;
                    suffix.order.replace((order, spot)).is_some()
                }
                None => return Err(stray_part(reader)),
            };
            if is_repeated {
                return Err(error!(
                    InvalidValue, "{part} is one too many: a layout ends in at most one encoding, one `sRGB` and one byte order",
                    part = spot => Spot,
                ));
            }
        }
        Ok(suffix)
    }

    /// Gives `layout` the sRGB mark and the byte order.
    pub(crate) const fn apply(&self, mut layout: PixelLayout) -> Result<PixelLayout, Error> {
        if let Some(spot) = self.srgb {
            if !matches!(layout.class(), Class::Color) {
                return Err(error!(
                    InvalidValue, "{part} marks only colour, and this is {class}",
                    part = spot => Spot, class = layout.class() => crate::layout::class_name,
                ));
            }
            layout = layout.with_srgb(true);
        }
        match self.order {
            // A bit stream is big-endian, until a view says otherwise.
            Some((_, spot)) if !layout.bits_per_pixel().is_multiple_of(8) && !self.says_big => {
                Err(error!(
                    InvalidValue, "{part} does not apply to a bit stream of {bits} bits a pixel; `PixelStore::with_lsb_first` gives its order",
                    part = spot => Spot, bits = layout.bits_per_pixel(),
                ))
            }
            Some((order, _)) => Ok(layout.with_byte_order(order)),
            None => Ok(layout),
        }
    }
}

const fn stray_part(reader: &Reader<'_>) -> Error {
    let spot = reader.spot();
    match reader.part() {
        _ if reader.field().is_some() => error!(
            InvalidValue, "{part} is a field after a name or suffix; a field's own encoding takes a colon, as in `g5:snorm`",
            part = spot => Spot,
        ),
        part if part.eq_ignore_ascii_case(b"planar") => error!(
            InvalidValue, "{part} makes planes, so its images are frames: see `frame::FrameLayout`",
            part = spot => Spot,
        ),
        [_] | [_, b'0'..=b'9', ..] | [b'0'..=b'9', ..] => error!(
            InvalidValue, "{part} is out of place; a layout is fields like `r5 g6 b5` or `r8, g8`, and then its suffixes",
            part = spot => Spot,
        ),
        _ => error!(
            InvalidValue, "{part} is no field, encoding or byte order; the nearest is `{nearest}`",
            part = spot => Spot, nearest = spot => (|spot| nearest_word(spot, WORDS.len())),
        ),
    }
}
