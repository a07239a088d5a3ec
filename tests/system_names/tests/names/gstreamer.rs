//! GStreamer's names and its padding against the buffers that the program makes.

use crate::{noise, run};
use pixel_layout::frame::FrameLayout;
use pixel_layout::interop::gstreamer;
use pixel_layout::{Conversion, view};
use pixel_layout_core::__private::GSTREAMER;

/// GStreamer's names that are ours too.
const SHARED: &str = "I420 YV12 NV12 NV21 NV16 NV24 A420 Y41B Y42B YUV9 YUY2 UYVY I420_10LE I420_12LE I422_10LE \
    I422_12LE Y444_10LE Y444_12LE Y444_16LE P010_10LE P012_LE P016_LE \
    I420_10BE I420_12BE I422_10BE I422_12BE Y444_10BE Y444_12BE Y444_16BE P010_10BE P012_BE P016_BE \
    Y210 BGRx RGBx GRAY8 GRAY16_LE GRAY16_BE";

/// Its other names, and ours for them.
const OTHERS: [(&str, &str); 11] = [
    ("RGB", "rgb24"),
    ("RGB16", "Rgb565"),
    ("RGBP", "Rgb8 planar"),
    ("GBRA", "gbrap"),
    ("GBR_10LE", "gbrp10le"),
    ("Y444", "yuv444p"),
    ("IYU1", "uyyvyy411"),
    ("AV12", "y8 / u8, v8 / a8 4:2:0"),
    ("A420_10LE", "yuva420p10le"),
    ("A422_10LE", "yuva422p10le"),
    ("A444_10LE", "yuva444p10le"),
];

/// One frame of a flat colour.
fn buffer(format: &str, (width, height): (u32, u32), [r, g, b]: [u8; 3]) -> Vec<u8> {
    let color = u32::from_be_bytes([0xFF, r, g, b]);
    let pipeline = format!(
        "-q videotestsrc num-buffers=1 pattern=solid-color foreground-color={color} \
         ! video/x-raw,format={format},width={width},height={height} ! fdsink"
    );
    run("gst-launch-1.0", &pipeline, &[])
}

#[test]
fn every_sample_is_where_the_program_puts_it() {
    let shared = SHARED.split(' ').map(|name| (name, name));
    for (theirs, ours) in shared.chain(OTHERS) {
        let color = match ours.starts_with("GRAY") {
            true => [255; 3],
            false => [0xC6, 0x5D, 0x37],
        };
        for size in [(5, 3), (10, 5), (12, 6)] {
            let buffer = buffer(theirs, size, color);
            let len = gstreamer::buffer_len(ours, size);
            assert_eq!(len, Ok(buffer.len()), "{theirs} {size:?}");
            let frame = gstreamer::view(&buffer, ours, size).unwrap();
            // The program leaves a packed row's last group unfinished.
            let frame = match frame.layout().plane_count() {
                1 => frame.sub_image((0, 0), (size.0 / 4 * 4, size.1)).unwrap(),
                _ => frame,
            };
            let pixels: Vec<[u8; 3]> = Conversion::of(&frame).to_vec("rgb24").unwrap();
            // The program truncates to five bits, and its white is 235.
            let slack = if color == [255; 3] { 21 } else { 7 };
            let is_near = |pixel: &[u8; 3]| (0..3).all(|i| pixel[i].abs_diff(color[i]) <= slack);
            assert!(pixels.iter().all(is_near), "{theirs} {size:?}: {pixels:?}");
        }
    }
}

/// Has the program convert noise to each format from the widest of its kind, and reads that back.
#[test]
fn every_format_of_the_enum_has_its_samples_and_its_padding() {
    let mut count = 0;
    for (number, name) in GSTREAMER.formats().filter(|row| row.1 != "RGB8P") {
        let Ok(layout) = FrameLayout::from_gstreamer(number) else {
            continue;
        };
        let widest = match layout.matrix() {
            Some(_) => "AYUV64",
            None if name.starts_with("GRAY") => "GRAY16_LE",
            None => "ARGB64",
        };
        let wide = FrameLayout::from_name(&format!("GST_VIDEO_FORMAT_{widest}")).unwrap();
        let channels = wide.required_len((1, 1)).unwrap() / 2;
        for size @ (width, height) in [(36, 6), (22, 5)] {
            // The last two channels are alike in each block of 4 × 4, so that subsampling keeps them.
            let (bytes, row) = (
                noise(2 * channels * (width * height) as usize),
                width as usize,
            );
            let code = |i: usize| {
                let (x, y, channel) = (i / channels % row, i / channels / row, i % channels);
                let pixel = if channel < 2 {
                    y * row + x
                } else {
                    y / 4 * 4 * row + x / 4 * 4
                };
                let word = bytes.as_chunks().0[pixel * channels + channel];
                if channels > 1 && channel == 0 && !layout.has_alpha() {
                    u16::MAX
                } else {
                    u16::from_le_bytes(word)
                }
            };
            let codes = Vec::from_iter((0..bytes.len() / 2).map(code));
            let source = Conversion::of(&view(&codes, wide, size).unwrap())
                .to_frame(wide)
                .unwrap();
            let pipeline = format!(
                "-q fdsrc ! rawvideoparse format={} width={width} height={height} \
                 ! videoconvert dither=none chroma-mode=none matrix-mode=none ! video/x-raw,format={name} ! fdsink",
                widest.to_lowercase().replace('_', "-"),
            );
            let buffer = run("gst-launch-1.0", &pipeline, source.as_bytes());
            assert_eq!(
                gstreamer::buffer_len(layout, size),
                Ok(buffer.len()),
                "{name} {size:?}"
            );
            let frame = gstreamer::view(&buffer, layout, size).unwrap();
            let read: Vec<u16> = Conversion::of(&frame).to_vec(wide).unwrap();
            // The program truncates. The fields beside the deepest have 2 bits of alpha, or 5 of colour.
            let slack = |i: usize| match (i % channels, layout.depth()) {
                (0, 10) if layout.has_alpha() && layout.plane_count() == 1 => 1 << 14,
                (_, 6) => 1 << 11,
                (_, bits) => 1 << (16 - bits),
            };
            let wrong = (0..codes.len()).find(|&i| read[i].abs_diff(codes[i]) > slack(i));
            assert_eq!(wrong, None, "{name} {size:?}");
        }
        count += 1;
    }
    assert_eq!(count, 129);
}
