use crate::sandbox::{Picture, Sandbox};
use png::ColorType::*;

fn words(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_ne_bytes()).collect()
}

#[test]
fn dump_becomes_a_png_and_the_same_dump_again() {
    let sandbox = Sandbox::new("rawdump", "both-ways");
    let cases: [(&str, &[u8], Picture); 12] = [
        (
            "-f RGB -t UNSIGNED_BYTE -s 1x2",
            &[1, 2, 3, 0, 4, 5, 6, 0],
            Picture::new((1, 2), Rgb, 8, &[1, 2, 3, 4, 5, 6]),
        ),
        (
            "-f gl_bgr -t 0x1401 -s 1X2 --alignment=1 --flip",
            &[1, 2, 3, 4, 5, 6],
            Picture::new((1, 2), Rgb, 8, &[6, 5, 4, 3, 2, 1]),
        ),
        (
            "-f RGB -t UNSIGNED_SHORT_5_6_5 -s 2x1",
            &words(&[0xFFFF, 0x1963]),
            Picture::new((2, 1), Rgb, 8, &[255, 255, 255, 0x19, 0x2D, 0x19]),
        ),
        (
            "-f LUMINANCE_ALPHA -t UNSIGNED_SHORT -s 1x1 --swap-bytes",
            &words(&[0x3412, 0x7856]),
            Picture::new((1, 1), GrayscaleAlpha, 16, &[0x12, 0x34, 0x56, 0x78]),
        ),
        (
            "-f LUMINANCE -t UNSIGNED_BYTE -s 1x2 --row-length 2 --skip-pixels 1 --skip-rows 1 --alignment 2",
            &[0, 0, 0, 7, 0, 8],
            Picture::new((1, 2), Grayscale, 8, &[7, 8]),
        ),
        (
            "-f LUMINANCE -t UNSIGNED_BYTE -s 1x2 --row-stride 3 --offset 1",
            &[0, 7, 0, 0, 8, 0, 0],
            Picture::new((1, 2), Grayscale, 8, &[7, 8]),
        ),
        (
            "-f LUMINANCE -t UNSIGNED_BYTE -s 1x1x2 --alignment 1 --image-height 2 --skip-images 1",
            &[0, 0, 7, 0, 8],
            Picture::new((1, 2), Grayscale, 8, &[7, 8]),
        ),
        (
            "-f LUMINANCE -t UNSIGNED_BYTE -s 1x1x1x2 --alignment 1 --image-depth 2 --skip-volumes 1",
            &[0, 0, 7, 0, 8],
            Picture::new((1, 2), Grayscale, 8, &[7, 8]),
        ),
        (
            "-f DEPTH_COMPONENT -t UNSIGNED_SHORT -s 2x1",
            &words(&[0x1234, 0xFFFF]),
            Picture::new((2, 1), Grayscale, 16, &[0x12, 0x34, 255, 255]),
        ),
        (
            "-f DEPTH_STENCIL -t UNSIGNED_INT_24_8 -s 1x1",
            &0x1234_1200_u32.to_ne_bytes(),
            Picture::new((1, 1), Grayscale, 16, &[0x12, 0x34]),
        ),
        (
            "-f RG_INTEGER -t UNSIGNED_SHORT -s 1x1",
            &words(&[300, 2]),
            Picture::new((1, 1), Rgb, 16, &[1, 44, 0, 2, 0, 0]),
        ),
        (
            "-f COLOR_INDEX -t BITMAP -s 3x1 --alignment 1 --lsb-first",
            &[0b011],
            Picture::new((3, 1), Grayscale, 8, &[255, 255, 0]),
        ),
    ];
    for (flags, dump, picture) in cases {
        sandbox.write("in.raw", dump);
        sandbox.succeeds(&format!("{flags} in.raw out.png"));
        assert_eq!(sandbox.read_png("out.png"), picture, "{flags}");
        sandbox.succeeds(&format!("{flags} out.png back.raw"));
        assert_eq!(sandbox.read("back.raw"), dump, "{flags}");
    }
}

#[test]
fn png_gives_its_own_size_and_its_palette_is_looked_up() {
    let sandbox = Sandbox::new("rawdump", "palette");
    sandbox.write_png("in.PNG", &Picture::new((2, 1), Indexed, 8, &[0, 1]));
    sandbox.succeeds("--format BGRA --type UNSIGNED_BYTE in.PNG out");
    assert_eq!(sandbox.read("out"), [0, 0, 255, 0, 255, 0, 0, 255]);
}

#[test]
fn length_that_does_not_fit_comes_with_a_flag_that_does() {
    let sandbox = Sandbox::new("rawdump", "remedies");
    for (len, size, remedy) in [
        (390 * 449 * 3, "390x449", "--alignment 1"),
        (16 * 5, "3x5", "--alignment 8"),
        (640 * 400 * 3, "640x480", "--size 640x400"),
        (800 * 480 * 3, "640x480", "--size 800x480"),
        (256 * 10, "10x10", "--row-stride 256"),
        (1024 * 768 * 3, "1000x750", "--size 1024x768"),
    ] {
        sandbox.write("in.raw", &vec![0; len]);
        let flags = format!("-f RGB -t UNSIGNED_BYTE -s {size} in.raw out.png");
        sandbox.fails(&flags, &format!("it would fit with {remedy}\n"));
        sandbox.succeeds(&format!("{flags} {remedy}"));
    }
}

#[test]
fn length_of_another_pixel_size_says_so() {
    let sandbox = Sandbox::new("rawdump", "pixel-size");
    sandbox.write("in.raw", &[0; 7 * 5 * 3]);
    sandbox.fails(
        "-f RGBA -t UNSIGNED_BYTE -s 7x5 in.raw out.png",
        "a format and type of 24 bits",
    );
}

#[test]
fn extra_bytes_need_a_flag() {
    let sandbox = Sandbox::new("rawdump", "extra");
    sandbox.write("in.raw", &[1, 2, 3, 4, 5]);
    let flags = "-f RGBA -t UNSIGNED_BYTE -s 1x1 in.raw out.png";
    sandbox.fails(
        flags,
        "has 5 bytes of pixels, but 1 × 1 pixels of 32 bits in rows of 4 bytes need 4",
    );
    sandbox.succeeds(&format!("{flags} --allow-extra"));
    assert_eq!(sandbox.read_png("out.png").bytes, [1, 2, 3, 4]);
}

#[test]
fn bad_input_is_named() {
    let sandbox = Sandbox::new("rawdump", "bad");
    sandbox.write("in.raw", &[0; 4]);
    sandbox.write_png("in.png", &Picture::new((1, 1), Grayscale, 8, &[0]));
    for (flags, message) in [
        ("in.raw out.png", "needs its --size"),
        ("-s 1x1 missing.raw out.png", "cannot read missing.raw"),
        ("-s 1x1 in.raw out.bin", "must end in .png"),
        (
            "-s 1x1 in.raw",
            "an input and an output file are needed, got 1",
        ),
        ("-s 1x0 in.raw out.png", "holds no pixel"),
        ("-s wide in.raw out.png", "as in 640x480"),
        ("-s 4000000000x4000000000 in.raw out.png", "pass the limit"),
        ("-s 1x1 --offset 5 in.raw out.png", "past the 4 bytes"),
        ("--alignment 3", "must be 1, 2, 4 or 8, not 3"),
        ("--skip-rows -1", "--skip-rows takes a count, not `-1`"),
        ("--skip", "try --help"),
        ("-f RBGA", "the nearest is RGBA"),
        (
            "-t UNSIGNED_SHORT_5_6_5 in.png out.raw",
            "packs 3 components, but RGBA has 4",
        ),
        (
            "-s 2x2 in.png out.raw",
            "the PNG has 1 × 1 pixels, not 2 × 2",
        ),
        (
            "--skip-rows 4000000000 in.png out.raw",
            "past the limit of 4294967296",
        ),
    ] {
        sandbox.fails(&format!("-f RGBA -t UNSIGNED_BYTE {flags}"), message);
    }
    assert!(sandbox.succeeds("--help").contains("--row-length PIXELS"));
}

#[test]
fn any_layout_or_frame_can_be_named_and_turned() {
    let sandbox = Sandbox::new("rawdump", "named");
    // By H.273, Y 0x77 with U 0x60 and V 0xB1.
    let (limited_601, full_709) = ([0xC6, 0x5D, 0x37].repeat(4), [0xC4, 0x66, 0x3C].repeat(4));
    let cases: [(&str, &[u8], Picture); 7] = [
        (
            "--format rgb565 -s 1x2",
            &words(&[0xFFFF, 0x1963]),
            Picture::new((1, 2), Rgb, 8, &[255, 255, 255, 0x19, 0x2D, 0x19]),
        ),
        (
            "--layout l4 -s 3x1",
            &[0x3F, 0x80],
            Picture::new((3, 1), Grayscale, 8, &[0x33, 0xFF, 0x88]),
        ),
        (
            "-l gray -s 3x2 --rotate 90",
            &[1, 2, 3, 4, 5, 6],
            Picture::new((2, 3), Grayscale, 8, &[4, 1, 5, 2, 6, 3]),
        ),
        (
            "-l NV12 -s 2x2",
            &[0x77, 0x77, 0x77, 0x77, 0x60, 0xB1],
            Picture::new((2, 2), Rgb, 8, &limited_601),
        ),
        (
            "-l yuv420p -s 2x2 --matrix BT.709 --range Full",
            &[0x77, 0x77, 0x77, 0x77, 0x60, 0xB1],
            Picture::new((2, 2), Rgb, 8, &full_709),
        ),
        (
            "-l I420 -s 2x2 --pitch 4",
            &[0x77, 0x77, 0, 0, 0x77, 0x77, 0, 0, 0x60, 0, 0xB1, 0],
            Picture::new((2, 2), Rgb, 8, &limited_601),
        ),
        (
            "-l gbrp -s 1x2 --flip --rotate 270",
            &[1, 2, 3, 4, 5, 6],
            Picture::new((2, 1), Rgb, 8, &[6, 2, 4, 5, 1, 3]),
        ),
    ];
    for (flags, dump, picture) in cases {
        sandbox.write("in.raw", dump);
        sandbox.succeeds(&format!("{flags} in.raw out.png"));
        assert_eq!(sandbox.read_png("out.png"), picture, "{flags}");
        sandbox.succeeds(&format!("{flags} out.png back.raw"));
        assert_eq!(sandbox.read("back.raw"), dump, "{flags}");
    }
    for (flags, message) in [
        (
            "-l nv12 -s 4x4",
            "has 6 bytes of pixels, but a frame of 4 × 4 needs 24",
        ),
        ("-l nv12 -s 1x1", "it would hold 2 such frames"),
        ("-l nv12 -s 2x2x2", "a --size of two numbers"),
        ("-l nv12 -s 4000000000x2", "needs 12000000000"),
        (
            "-l nv12 -s 2x2 --pitch 1",
            "a pitch of 1 bytes, but its rows take 2",
        ),
        ("-l nv12 -s 2x2 --alignment 4", "take only --row-stride"),
        ("-l gray -s 3x2 --matrix 709", "need a --layout of YUV"),
        ("-l gray -s 3x2 --rotate 45", "one of 0, 90, 180, 270"),
        ("-l rgb556 -s 3x1", "the nearest is"),
        ("-f RGB -s 2x1", "both --format and --type"),
        (
            "--guess",
            "no likely layout makes a picture of these 6 bytes",
        ),
    ] {
        sandbox.fails(&format!("{flags} in.raw new.png"), message);
    }
}

#[test]
fn the_last_row_of_a_frame_needs_no_padding() {
    let sandbox = Sandbox::new("rawdump", "last-row");
    let flags = "-l nv12 -s 2x2 --pitch 4 in.raw out.png";
    sandbox.write("in.raw", &[235, 16, 0, 0, 16, 235, 0, 0, 128, 128]);
    sandbox.succeeds(flags);
    let expected = [[255; 3], [0; 3], [0; 3], [255; 3]];
    assert_eq!(sandbox.read_png("out.png").bytes, expected.as_flattened());
    sandbox.write("in.raw", &[0; 11]);
    sandbox.fails(&flags.replace("out", "new"), "a frame of 2 × 2 needs 12");
}

#[test]
fn a_tall_picture_is_not_guessed_as_two_side_by_side() {
    let sandbox = Sandbox::new("rawdump", "tall");
    let shade = |i: u32| (120.0 + 90.0 * ((i % 90) as f32 / 14.33).sin()) as u8 + (i / 900) as u8;
    sandbox.write("dump.raw", &(0..90 * 200).map(shade).collect::<Vec<_>>());
    let listed = sandbox.succeeds("--guess dump.raw sheet.png");
    assert!(listed.contains("--layout gray --size 90x200\n"), "{listed}");
}

#[test]
fn a_guess_finds_the_layout_and_the_size() {
    let sandbox = Sandbox::new("rawdump", "guess");
    let wave = |x: u32, y: u32, [a, b]: [f32; 2]| {
        (127.0 + 100.0 * (x as f32 / a).sin() * (y as f32 / b).cos()) as u8
    };
    let bytes: Vec<u8> = (0..150 * 100)
        .flat_map(|i| {
            [[7.0, 11.0], [13.0, 6.0], [9.0, 17.0]].map(|periods| wave(i % 150, i / 150, periods))
        })
        .collect();
    sandbox.write_png("in.png", &Picture::new((150, 100), Rgb, 8, &bytes));
    for flags in [
        "--layout rgb565le --size 150x100",
        "--layout nv12 --size 150x100",
        "--layout yuyv422 --size 150x100",
        "--layout rgb24 --size 150x100 --row-stride 452",
        "--layout bayer_grbg8 --size 150x100",
        "--layout SRGGB12P --size 150x100",
    ] {
        sandbox.succeeds(&format!("{flags} in.png dump.raw"));
        let listed = sandbox.succeeds("--guess dump.raw sheet.png");
        assert!(
            listed.lines().take(4).any(|line| line.ends_with(flags)),
            "{flags}:\n{listed}"
        );
        assert_eq!(sandbox.read_png("sheet.png").color, Rgb);

        // The same picture as a video that grows brighter.
        let frame = sandbox.read("dump.raw");
        let video = (0..6).flat_map(|step| frame.iter().map(move |byte| byte.saturating_add(step)));
        sandbox.write("video.raw", &video.collect::<Vec<_>>());
        let (listed, flags) = (
            sandbox.succeeds("--guess video.raw sheet.png"),
            format!("{flags} --allow-extra"),
        );
        assert!(
            listed.lines().take(4).any(|line| line.ends_with(&flags)),
            "{flags}:\n{listed}"
        );
    }
}
