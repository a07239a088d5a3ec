//! GStreamer's names and its padding against the buffers that the program makes.

use pixel_layout::Conversion;
use pixel_layout::interop::gstreamer;
use std::process::Command;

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
    let mut command = Command::new("gst-launch-1.0");
    let output = command.args(pipeline.split(' ')).output().unwrap();
    assert!(output.status.success(), "{pipeline}");
    output.stdout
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
