//! The FFmpeg table against `pixfmt.h`, and against the bytes that the program writes.

use crate::{header, run};
use pixel_layout::{Conversion, view};
use pixel_layout_core::{ByteOrder, Channel, Encoding, ErrorKind, Field, PixelLayout};

/// `None` for a format that the table knows and refuses.
fn layout(name: &str) -> Option<PixelLayout> {
    match PixelLayout::from_name(&format!("AV_PIX_FMT_{name}")) {
        Err(error) if error.kind() == ErrorKind::Unsupported => None,
        result => Some(result.unwrap()),
    }
}

#[test]
fn every_name_of_the_header_is_known_and_aliases_agree() {
    let header = header("include/libavutil/pixfmt.h");
    let mut count = 0;
    for line in header.lines().map(str::trim) {
        let Some(rest) = line
            .trim_start_matches("#define ")
            .strip_prefix("AV_PIX_FMT_")
        else {
            continue;
        };
        let words = rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let (name, twin) = match Vec::from_iter(words.filter(|word| !word.is_empty()))[..] {
            ["NONE" | "NB" | "NE", ..] => continue,
            [name, "AV_PIX_FMT_NE", big, _] if cfg!(target_endian = "big") => (name, big),
            [name, "AV_PIX_FMT_NE", _, little] => (name, little),
            [name, ..] => (name, name),
            [] => continue,
        };
        let [ours, theirs] = [name, twin].map(|name| layout(name)?.to_ffmpeg_name());
        assert_eq!(ours, theirs, "{name}");
        count += 1;
    }
    assert!(count > 250, "only {count} names were found");
}

/// The first pixel's code for `field`.
fn code(layout: &PixelLayout, field: Field, bytes: &[u8]) -> u64 {
    let (bits, len) = (layout.word_bits(), layout.word_bits().div_ceil(8));
    let word = &bytes[(field.offset() / bits * len) as usize..][..len as usize];
    let append = |number, &byte| number << 8 | u64::from(byte);
    let number = match layout.byte_order() {
        ByteOrder::Big => word.iter().fold(0, append),
        ByteOrder::Little => word.iter().rev().fold(0, append),
    };
    // The first pixel of a bit stream is at the top of its byte.
    number >> (8 * len - bits + field.offset() % bits) & ((1 << field.bits()) - 1)
}

/// Has FFmpeg write flat colours, and finds each channel where the layout says.
fn check_written(name: &str, layout: PixelLayout) {
    let is_grey = layout.field(Channel::Luminance).is_some();
    // Values whose high and low bytes differ show the byte order.
    let colors: &[[u16; 4]] = match is_grey {
        true => &[
            [0xFFFF, 0xFFFF, 0xFFFF, 0],
            [0, 0, 0, 0xFFFF],
            [0x40C0, 0x40C0, 0x40C0, 0xC040],
        ],
        false => &[
            [0xFFFF, 0, 0, 0],
            [0, 0xFFFF, 0, 0],
            [0, 0, 0xFFFF, 0xFFFF],
            [0x40C0, 0x8010, 0xC040, 0x20E0],
        ],
    };
    let frames = colors
        .iter()
        .map(|color| color.map(u16::to_le_bytes).concat().repeat(16 * 2));
    let arguments = format!(
        "-v error -f rawvideo -pix_fmt rgba64le -s 16x2 -i - -vf scale=out_range=full -f rawvideo -pix_fmt {name} -"
    );
    let output = run("ffmpeg", &arguments, &Vec::from_iter(frames).concat());
    // Formats of one byte may bring a palette after each frame.
    let frame_len = output.len() / colors.len();
    assert_eq!(
        frame_len % 1024,
        4 * layout.bits_per_pixel() as usize,
        "{name}"
    );
    for (color, frame) in colors.iter().zip(output.chunks(frame_len)) {
        for &field in layout.fields() {
            let index = match field.channel() {
                Channel::Green => 1,
                Channel::Blue => 2,
                Channel::Alpha => 3,
                _ => 0,
            };
            let (code, largest) = (
                code(&layout, field, frame),
                ((1_u64 << field.bits()) - 1) as f64,
            );
            let got = match field.bits() {
                32 => f32::from_bits(code as u32).into(),
                _ if field.encoding() == Encoding::Inverted => 1.0 - code as f64 / largest,
                _ => code as f64 / largest,
            };
            // FFmpeg dithers, and passes through YUV. Neither moves a channel off its end.
            let slack = if matches!(color[index], 0 | 0xFFFF) {
                0.0
            } else {
                1.0 / largest
            };
            let wanted = f64::from(color[index]) / 65535.0;
            assert!(
                (got - wanted).abs() <= slack + 0.02,
                "{name}: {field:?} is {got}, not {wanted}"
            );
        }
    }
}

#[test]
fn every_layout_is_what_the_program_writes() {
    let list = String::from_utf8(run("ffmpeg", "-v error -pix_fmts", &[])).unwrap();
    let (mut written, mut others) = (0, Vec::new());
    for line in list.split_once("-----\n").unwrap().1.lines() {
        let [flags, name, ..] = Vec::from_iter(line.split_whitespace())[..] else {
            panic!("{line}");
        };
        let Some(layout) = layout(name) else { continue };
        assert_eq!(layout.to_ffmpeg_name(), Some(name));
        // The program writes grey floats in limited range, whatever it is asked.
        if flags.contains('O') && !name.starts_with("grayf") {
            check_written(name, layout);
            written += 1;
        } else {
            others.push(name);
        }
    }
    assert!(written > 50, "it cannot write {others:?}");
    println!("{written} formats are as FFmpeg writes them");
}

#[test]
fn four_bits_are_written_with_the_first_pixel_lowest_and_one_bit_with_it_highest() {
    let picture = [[255_u8; 3], [0; 3]].repeat(16).concat();
    for (name, byte, lsb_first) in [
        ("rgb4", 0x0F, true),
        ("bgr4", 0x0F, true),
        ("monob", 0xAA, false),
    ] {
        let arguments = format!(
            "-v error -f rawvideo -pix_fmt rgb24 -s 16x2 -i - -f rawvideo -pix_fmt {name} -"
        );
        let written = run("ffmpeg", &arguments, &picture);
        // FFmpeg dithers, which takes some greens a step off white.
        assert!(written.contains(&byte), "{name}: {written:x?}");
        let frame = view(&written, name, (16, 2))
            .unwrap()
            .with_lsb_first(lsb_first);
        let read: Vec<u8> = Conversion::of(&frame).to_vec("rgb24").unwrap();
        let is_near = |(read, given): (&u8, &u8)| read.abs_diff(*given) <= 85;
        assert!(read.iter().zip(&picture).all(is_near), "{name}: {read:?}");
    }
}
