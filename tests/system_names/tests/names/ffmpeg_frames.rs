//! FFmpeg's names of frames against the bytes that the program writes and reads.
//!
//! A round trip through one library hides exchanged planes, so each way is held to the other party.

use pixel_layout::frame::{Frame, FrameLayout};
use pixel_layout::{Image, PixelLayout};

/// Four flat squares, whose middles no filter of chroma reaches. The odd height tests how sizes round.
const SIZE: (u32, u32) = (64, 63);

/// No two channels are alike, and high and low bytes differ.
const COLORS: [[u16; 4]; 4] = [
    [0xC640, 0x5D90, 0x37E0, 0xCC10],
    [0x2AC0, 0x7E20, 0xD880, 0x40F0],
    [0x18F0, 0xE050, 0x6010, 0x8020],
    [0xF010, 0xD0C0, 0x2070, 0x10A0],
];

/// Three steps of eight bits, as FFmpeg dithers and its factors are coarse.
const SLACK: u16 = 3 * 257;

fn ffmpeg(arguments: &str, input: &[u8]) -> Vec<u8> {
    crate::run("ffmpeg", &format!("-v error {arguments}"), input)
}

fn convert(from: &str, to: &str, bytes: &[u8]) -> Vec<u8> {
    let (width, height) = SIZE;
    let flags = "-sws_flags neighbor+accurate_rnd+full_chroma_int";
    ffmpeg(
        &format!(
            "-f rawvideo -pix_fmt {from} -s {width}x{height} -i - {flags} -f rawvideo -pix_fmt {to} -"
        ),
        bytes,
    )
}

fn color_at(x: u32, y: u32) -> [u16; 4] {
    COLORS[(x / 32 + y / 32 * 2) as usize]
}

fn check(what: &str, layout: FrameLayout, picture: &Image<[u16; 4]>) {
    for (x, y) in [(16, 16), (48, 16), (16, 48), (48, 48)] {
        let (got, mut wanted) = (picture[(x, y)], color_at(x, y));
        wanted[3] = if layout.has_alpha() {
            wanted[3]
        } else {
            u16::MAX
        };
        let is_near = (0..4).all(|i| got[i].abs_diff(wanted[i]) <= SLACK);
        assert!(is_near, "{what} has {got:04x?} for {wanted:04x?}");
    }
}

#[test]
fn every_frame_layout_is_what_the_program_writes_and_reads() {
    let picture = Image::from_fn(SIZE, color_at);
    let list = String::from_utf8(ffmpeg("-pix_fmts", &[])).unwrap();
    let (mut written, mut read, mut neither) = (0, 0, Vec::new());
    for line in list.split_once("-----\n").unwrap().1.lines() {
        let [flags, name, ..] = Vec::from_iter(line.split_whitespace())[..] else {
            panic!("{line}");
        };
        let full_name = format!("AV_PIX_FMT_{name}");
        if !PixelLayout::from_name(&full_name)
            .is_err_and(|error| error.to_string().contains("FrameLayout"))
        {
            continue;
        }
        let layout = FrameLayout::from_name(&full_name).unwrap();
        // DXGI and DRM mean other bytes by `AYUV`.
        assert_eq!(name.parse().ok(), Some(layout).filter(|_| name != "ayuv"));
        if flags.contains('O') {
            let bytes = convert("rgba64", name, picture.as_bytes());
            assert_eq!(layout.required_len(SIZE), Ok(bytes.len()), "{name}");
            let frame = Frame::from_vec(bytes, layout, SIZE).unwrap();
            check(
                &format!("FFmpeg's {name}"),
                layout,
                &frame.view().to_image().unwrap(),
            );
            written += 1;
        }
        if flags.contains('I') {
            let mut frame = Frame::new(layout, SIZE).unwrap();
            frame.view_mut().convert_from(&picture.as_raw()).unwrap();
            let mut back = Image::new(SIZE);
            back.as_bytes_mut()
                .copy_from_slice(&convert(name, "rgba64", frame.as_bytes()));
            check(&format!("our {name}"), layout, &back);
            read += 1;
        }
        if !flags.contains(['I', 'O']) {
            neither.push(name);
        }
    }
    assert!(
        written > 120 && read > written,
        "it converts none of {neither:?}"
    );
    println!("{written} frame formats are as FFmpeg writes them, and {read} as it reads them");
}
