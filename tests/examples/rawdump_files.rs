//! `rawdump` and the files that people really give it.

use crate::sandbox::{Picture, Sandbox};
use png::ColorType::Rgb;

#[test]
fn a_dump_whose_rows_or_images_would_overlap_is_not_written() {
    let sandbox = Sandbox::new("rawdump", "overlap");
    sandbox.write_png("in.png", &Picture::new((320, 4), Rgb, 8, &[7; 3840]));
    for (flags, message) in [
        (
            "--pitch 320",
            "take 960; a pitch (--row-stride) is in bytes",
        ),
        ("--row-length 319", "rows 957 bytes apart would overlap"),
        ("-s 320x2x2 --image-height 1", "must be at least 2"),
        ("-s 320x1x2x2 --image-depth 1", "must be at least 2"),
    ] {
        sandbox.fails(&format!("-l rgb24 {flags} in.png out.raw"), message);
    }
    sandbox.succeeds("-l rgb24 --pitch 960 in.png out.raw");
    sandbox.fails(
        "-l rgb24 -s 320x4 --pitch 320 --allow-extra out.raw out.png",
        "is in bytes",
    );
}

#[test]
fn a_header_is_answered_with_its_offset() {
    let sandbox = Sandbox::new("rawdump", "header");
    let white_frame = b"\xEB\xEB\xEB\xEB\x80\x80";
    let y4m = b"YUV4MPEG2 W2 H2 F25:1 C420jpeg\nFRAME\n";
    #[rustfmt::skip]
    let cases: [(&[&[u8]], _, _); 5] = [
        (&[b"P6\n2 2\n255\n", &[255; 12]], "rgb24", "--offset 11"),
        (&[b"P6\n# a 3\n2 2\n255\n", &[255; 12]], "rgb24", "--offset 17"),
        (&[y4m, white_frame], "I420", "--offset 37"),
        (&[y4m, white_frame, b"FRAME\n", &[0; 6]], "I420", "--offset 37 --allow-extra"),
        (&[b"other", &[255; 12]], "rgb24", "--offset 5"),
    ];
    for (parts, layout, remedy) in cases {
        sandbox.write("in.raw", &parts.concat());
        let flags = format!("-l {layout} -s 2x2 in.raw out.png");
        sandbox.fails(&flags, remedy);
        sandbox.succeeds(&format!("{flags} {remedy}"));
        assert_eq!(sandbox.read_png("out.png").bytes, [255; 12], "{remedy}");
    }
}

// Elsewhere the file's gap may take room on the disk.
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
#[test]
fn one_frame_is_read_from_a_capture_past_the_limit() {
    use png::ColorType::Grayscale;
    use std::io::{Seek, SeekFrom, Write};

    let sandbox = Sandbox::new("rawdump", "capture");
    let mut file = std::fs::File::create(sandbox.folder.join("in.raw")).unwrap();
    file.write_all(&[1, 2]).unwrap();
    file.seek(SeekFrom::Start(5_000_000_000)).unwrap();
    file.write_all(&[3, 4, 5]).unwrap();
    let read = |offset: u64| {
        sandbox.succeeds(&format!(
            "-l gray -s 2x1 --allow-extra --offset {offset} in.raw out.png"
        ));
        sandbox.read_png("out.png")
    };
    let pictures = [0, 5_000_000_000].map(read);
    std::fs::remove_file(sandbox.folder.join("in.raw")).unwrap();
    let expected = [[1, 2], [3, 4]].map(|bytes| Picture::new((2, 1), Grayscale, 8, &bytes));
    assert_eq!(pictures, expected);
}
