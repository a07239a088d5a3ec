//! The text form of a layout, against a second parser.

use pixel_layout_core::__private::{
    COMMON, CORE_VIDEO, DRM, DXGI, FFMPEG, GSTREAMER, READY, SDL, V4L2, VULKAN,
};
use pixel_layout_core::{ByteOrder, Encoding, ErrorKind, PixelLayout};
use std::collections::BTreeSet;
use std::sync::LazyLock;

/// A field's letter, width and encoding. Padding has no encoding.
type Run = (char, usize, &'static str);

/// What a layout is, in terms that the library's parser does not use.
#[derive(Debug, PartialEq)]
struct Reading {
    diagram: String,
    /// Each channel's letter and encoding, sorted.
    encodings: Vec<(char, &'static str)>,
    is_srgb: bool,
    is_big: bool,
}

const ENCODINGS: [&str; 10] = [
    "unorm",
    "snorm",
    "legacy+snorm",
    "uint",
    "sint",
    "float",
    "ufloat",
    "inverted",
    "uscaled",
    "sscaled",
];
const ORDERS: [&str; 3] = ["little+endian", "big+endian", "native+endian"];

/// The parts of a text in lower case, with `+` in each phrase of two words.
fn parts(text: &str) -> Option<Vec<String>> {
    const SPACES: [char; 6] = [' ', '\t', '\n', '\x0B', '\x0C', '\r'];
    let mut text = Some(text)
        .filter(|text| !text.contains('+'))?
        .to_ascii_lowercase();
    for first in ["legacy", "little", "big", "native"] {
        let mut pieces = Vec::from_iter(text.split(first).map(String::from));
        for piece in &mut pieces[1..] {
            let rest = piece.trim_start_matches(|c| SPACES.contains(&c) || c == '-' || c == '_');
            if rest.len() < piece.len() {
                *piece = format!("+{rest}");
            }
        }
        text = pieces.join(first);
    }
    let text = text.replace(',', " , ").replace(':', " : ");
    Some(
        text.split(SPACES)
            .filter(|part| !part.is_empty())
            .map(String::from)
            .collect(),
    )
}

fn run(part: &str) -> Option<Run> {
    let (letter, digits) = part.split_at_checked(1)?;
    let width = digits
        .parse()
        .ok()
        .filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    let widest = if letter == "x" { 63 } else { 32 };
    ("rgbalcmykdsixe".contains(letter) && ((1..=widest).contains(&width) || width == 64))
        .then(|| (letter.parse().unwrap(), width, ""))
}

/// Whether channels with their encodings make a pixel, by the rules in the manual.
fn go_together(channels: &[Run]) -> bool {
    let mut letters = Vec::from_iter(channels.iter().map(|run| run.0));
    letters.sort_unstable();
    let letters = String::from_iter(letters);
    let colour = letters.strip_prefix('a').unwrap_or(&letters);
    let is_rgb =
        ["", "r", "g", "b", "gr", "br", "bg", "bgr"].contains(&colour) && !letters.is_empty();
    let integers = channels.iter().filter(|run| run.2.ends_with("int")).count();
    let suits = |&(letter, width, encoding): &Run| {
        let fits = match encoding {
            _ if width == 64 => {
                ["float", "uint", "sint"].contains(&encoding) && !"dsi".contains(letter)
            }
            "float" => width == 16 || width == 32,
            "ufloat" => width == 10 || width == 11,
            _ => width > 1 || !encoding.ends_with("snorm"),
        };
        fits && match letter {
            's' if letters == "ds" => encoding == "uint",
            's' | 'i' => ["uint", "sint", "float"].contains(&encoding),
            'd' => encoding.ends_with("norm") || encoding == "float",
            _ => integers == 0 || is_rgb && integers == channels.len(),
        }
    };
    let is_model =
        is_rgb || ["l", "ckmy"].contains(&colour) || ["d", "s", "ds", "i"].contains(&&letters[..]);
    is_model && channels.iter().all(suits)
}

/// A second parser for lists of fields.
fn read_fields(text: &str) -> Option<Reading> {
    let parts = parts(text)?;
    let mut rest = &Vec::from_iter(parts.iter().map(String::as_str))[..];
    let encoding = |part: &str| ENCODINGS.into_iter().find(|&name| name == part);
    let is_suffix =
        |part: &str| encoding(part).is_some() || ORDERS.contains(&part) || part == "srgb";
    let mut words = vec![Vec::<Run>::new()];
    while let [part, tail @ ..] = rest {
        match (*part, run(part), tail) {
            (",", _, [next, ..]) if is_suffix(next) => break,
            (_, None, [",", next, ..]) if encoding(part).is_some() && run(next).is_some() => {
                let fields = words.last_mut().filter(|word| !word.is_empty())?.iter_mut();
                for field in fields.filter(|run| !"xe".contains(run.0) && run.2.is_empty()) {
                    field.2 = encoding(part)?;
                }
            }
            (",", ..) => words.push(Vec::new()),
            (_, Some((letter, width, _)), [":", own, tail @ ..]) if !"xe".contains(letter) => {
                words.last_mut()?.push((letter, width, encoding(own)?));
                rest = tail;
                continue;
            }
            (_, Some(run), _) => words.last_mut()?.push(run),
            _ => break,
        }
        rest = tail;
    }
    let is_loose_comma =
        |i: usize| rest[i] == "," && rest.get(i + 1).is_some_and(|next| is_suffix(next));
    let rest = Vec::from_iter(
        (0..rest.len())
            .filter(|&i| !is_loose_comma(i))
            .map(|i| rest[i]),
    );
    let common = rest.iter().find_map(|part| encoding(part));
    let order = rest.iter().find(|part| ORDERS.contains(part));
    let is_srgb = rest.contains(&"srgb");
    if rest.len()
        != usize::from(common.is_some()) + usize::from(order.is_some()) + usize::from(is_srgb)
    {
        return None;
    }

    let draw =
        |word: &Vec<Run>| String::from_iter(word.iter().map(|run| run.0.to_string().repeat(run.1)));
    let drawn = Vec::from_iter(words.iter().map(draw));
    let (diagram, size) = (drawn.join(" "), drawn[0].len());
    let has_size = match drawn.len() {
        1 => matches!(size, 1..=32 | 64),
        count => {
            let is_long = |run: &Run| run.1 == 64 || run.0 == 'x';
            (count <= 5 && [8, 16, 32].contains(&size)
                || count <= 4 && size == 64 && words.iter().flatten().all(is_long))
                && drawn.iter().all(|word| word.len() == size)
        }
    };
    let mut channels = words.concat();
    channels.retain(|run| !"xe".contains(run.0));
    let depth_takes_suffix = channels.iter().any(|run| (run.0, run.2) == ('d', ""));
    let has_exponent = diagram.contains('e');
    for (letter, _, own) in channels.iter_mut().filter(|run| run.2.is_empty()) {
        *own = match *letter {
            's' if depth_takes_suffix => "uint",
            's' | 'i' => common.unwrap_or("uint"),
            _ => common.unwrap_or(if has_exponent { "ufloat" } else { "unorm" }),
        };
    }
    let is_pixel = if has_exponent {
        let shape = words.concat().into_iter().map(|run| (run.0, run.1));
        shape.eq([('e', 5), ('b', 9), ('g', 9), ('r', 9)])
            && channels.iter().all(|run| run.2 == "ufloat")
    } else {
        go_together(&channels)
    };
    let is_colour = channels
        .iter()
        .all(|run| !"dsi".contains(run.0) && !run.2.ends_with("int"));
    let mut encodings = Vec::from_iter(channels.iter().map(|run| (run.0, run.2)));
    encodings.sort_unstable();
    let is_big = order == Some(&"big+endian")
        || order == Some(&"native+endian") && cfg!(target_endian = "big");
    let has_order = size % 8 == 0 || order.is_none_or(|&order| order == "big+endian");
    (has_size && is_pixel && (is_colour || !is_srgb) && has_order).then_some(Reading {
        diagram,
        encodings,
        is_srgb,
        is_big: is_big && size > 8 && size % 8 == 0,
    })
}

fn reading(layout: PixelLayout) -> Reading {
    let mut encodings = Vec::from_iter(layout.fields().iter().map(|field| {
        let name = match field.encoding() {
            Encoding::Unorm => "unorm",
            Encoding::Snorm => "snorm",
            Encoding::LegacySnorm => "legacy+snorm",
            Encoding::Uint => "uint",
            Encoding::Sint => "sint",
            Encoding::Float => "float",
            Encoding::Inverted => "inverted",
            Encoding::Uscaled => "uscaled",
            Encoding::Sscaled => "sscaled",
            _ => "ufloat",
        };
        (field.channel().name().as_bytes()[0].into(), name)
    }));
    encodings.sort_unstable();
    Reading {
        diagram: layout.diagram().to_string(),
        encodings,
        is_srgb: layout.is_srgb(),
        is_big: layout.byte_order() == ByteOrder::Big,
    }
}

/// Every name in lower case, with the prefix that it needs or may have.
static NAMES: LazyLock<BTreeSet<String>> = LazyLock::new(|| {
    let mut names = BTreeSet::new();
    for (prefix, table) in [
        ("", &READY),
        ("", &FFMPEG),
        ("", &COMMON),
        ("av_pix_fmt_", &FFMPEG),
        ("vk_format_", &VULKAN),
        ("dxgi_format_", &DXGI),
        ("drm_format_", &DRM),
        ("v4l2_pix_fmt_", &V4L2),
        ("wl_shm_format_", &DRM),
        ("gst_video_format_", &GSTREAMER),
        ("sdl_pixelformat_", &SDL),
        ("kcvpixelformattype_", &CORE_VIDEO),
    ] {
        for (_, name) in table.formats() {
            let in_hosts_order = name.strip_suffix("le").unwrap_or(name);
            names.extend(
                [name, in_hosts_order].map(|name| format!("{prefix}{name}").to_lowercase()),
            );
        }
    }
    let letters = |code: u32| String::from_utf8_lossy(&code.to_le_bytes()).to_lowercase();
    names.extend(DRM.formats().map(|(code, _)| letters(code)));
    names
});

/// Whether a text begins with a code of YUV that could also be read as a field with a leading zero.
fn begins_with_code(text: &str) -> bool {
    let first = parts(text).and_then(|parts| parts.into_iter().next());
    first.is_some_and(|part| ["i010", "s010", "s012", "s016", "y012"].contains(&&part[..]))
}

pub fn check_layout(text: &str) {
    let expected = read_fields(text).filter(|_| text.len() <= 256 && !begins_with_code(text));
    match text.parse::<PixelLayout>() {
        Ok(layout) => {
            match expected {
                Some(expected) => assert_eq!(reading(layout), expected, "{text:?}"),
                None => assert!(
                    text.len() <= 256 && NAMES.contains(&parts(text).unwrap()[0]),
                    "{text:?}"
                ),
            }
            assert_eq!(layout.to_string().parse(), Ok(layout));
        }
        Err(error) => {
            assert_eq!(expected, None, "{text:?}: {error}");
            // Finding the nearest name takes as long as a thousand other inputs.
            if error.kind() == ErrorKind::InvalidEnum
                && text.bytes().fold(0, u8::wrapping_add) % 32 != 0
            {
                return;
            }
            let message = error.to_string();
            assert!(
                message.len() < 500 && !message.contains(char::is_control),
                "{message}"
            );
            if error.kind() == ErrorKind::InvalidEnum
                && let Some((_, nearest)) = message.rsplit_once("; the nearest is ")
            {
                assert!(
                    nearest.trim_matches('`').parse::<PixelLayout>().is_ok(),
                    "{message}"
                );
            }
        }
    }
}

/// Each byte as a piece of the grammar, so that most inputs get far into it.
pub fn spell(bytes: &[u8]) -> String {
    let others = [
        ",",
        ",",
        ",",
        ":",
        ":",
        "sRGB",
        "e5 b9 g9 r9",
        "c8, m8, y8, k8",
    ];
    let words = [&others[..], &ENCODINGS, &ORDERS].concat();
    let piece = |(i, &byte): (usize, &u8)| match usize::from(byte) {
        255 => NAMES
            .iter()
            .nth((bytes.len() * 97 + i * 31) % NAMES.len())
            .unwrap()
            .clone(),
        n @ ..208 => {
            let widths = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 16, 64, 24, 32];
            format!("{}{}", &"rgbalcmykdsix"[n / 16..][..1], widths[n % 16])
        }
        n => words[n % words.len()].replace('+', "-"),
    };
    Vec::from_iter(bytes.iter().enumerate().take(24).map(piece)).join(" ")
}
