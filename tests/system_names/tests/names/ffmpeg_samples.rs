//! Every sample of noise in each of FFmpeg's formats, against what its libraries read there.

use crate::{noise, run};
use pixel_layout::frame::{Frame, FrameLayout};
use pixel_layout::{Conversion, ErrorKind, view};
use std::ffi::{CStr, c_char};

/// `AVPixFmtDescriptor`. Each component is its plane, step, offset, shift and depth.
#[repr(C)]
struct Descriptor {
    name: *const c_char,
    count: u8,
    chroma_shifts: [u8; 2],
    flags: u64,
    components: [[i32; 5]; 4],
}

const HARDWARE: u64 = 1 << 3;
const RGB: u64 = 1 << 5;
const FLOAT: u64 = 1 << 9;

#[link(name = "avutil")]
unsafe extern "C" {
    safe fn av_pix_fmt_desc_next(previous: Option<&Descriptor>) -> Option<&'static Descriptor>;
    fn av_read_image_line2(
        codes: *mut u32,
        planes: &[*const u8; 4],
        pitches: &[i32; 4],
        format: &Descriptor,
        x: i32,
        y: i32,
        component: i32,
        width: i32,
        reads_palette: i32,
        code_size: i32,
    );
}

const SIZE: (u32, u32) = (24, 8);

/// A component's code for each pixel.
fn their_codes(frame: &Frame, format: &Descriptor, component: usize) -> Vec<u32> {
    let (mut planes, mut pitches) = ([std::ptr::null(); 4], [0; 4]);
    // The library reads whole words, also at the end of a plane.
    let padded = Vec::from_iter(
        frame
            .planes()
            .map(|(bytes, pitch)| ([bytes, &[0; 8]].concat(), pitch)),
    );
    for (i, (bytes, pitch)) in padded.iter().enumerate() {
        (planes[i], pitches[i]) = (bytes.as_ptr(), *pitch as i32);
    }
    let [across, down] = format
        .chroma_shifts
        .map(|shift| if matches!(component, 1 | 2) { shift } else { 0 });
    let row = |y: u32| {
        let mut codes = [0; SIZE.0 as usize];
        // SAFETY: the planes have this row, and `codes` has room for it.
        unsafe {
            av_read_image_line2(
                codes.as_mut_ptr(),
                &planes,
                &pitches,
                format,
                0,
                (y >> down) as i32,
                component as i32,
                (SIZE.0 >> across) as i32,
                0,
                4,
            );
        }
        (0..codes.len()).map(move |x| codes[x >> across])
    };
    (0..SIZE.1).flat_map(row).collect()
}

fn our_codes(frame: &Frame, format: &Descriptor, component: usize) -> Vec<u32> {
    let (layout, bits) = (frame.layout(), format.components[component][4]);
    let word = |letter: char, size: i32| match size - bits {
        0 => format!("{letter}{bits}"),
        padding => format!("x{padding} {letter}{bits}"),
    };
    if let Some(range) = layout.range() {
        let [y, u, v, a] = ['y', 'u', 'v', 'a'].map(|letter| word(letter, 32));
        let planes = format!("{y} / {u} / {v} / {a} 4:4:4 {range:?}");
        let codes: Vec<u32> = Conversion::of(frame).to_vec(planes).unwrap();
        return codes.chunks(codes.len() / 4).nth(component).unwrap().into();
    }
    let letter = if format.flags & RGB != 0 {
        ['r', 'g', 'b', 'a']
    } else {
        ['l', 'a', 'a', 'a']
    }[component];
    let encoding = match () {
        () if format.flags & FLOAT != 0 => "float",
        () if layout.to_string().contains("inverted") => "inverted",
        () => "unorm",
    };
    Conversion::of(frame)
        .to_vec(format!("{} {encoding}", word(letter, 32)))
        .unwrap()
}

#[test]
fn every_sample_is_where_the_descriptor_says() {
    let (mut count, mut refused) = (0, Vec::new());
    for format in std::iter::successors(av_pix_fmt_desc_next(None), |&it| {
        av_pix_fmt_desc_next(Some(it))
    }) {
        // SAFETY: each descriptor has a name.
        let name = unsafe { CStr::from_ptr(format.name) }.to_str().unwrap();
        let layout = match FrameLayout::from_name(&format!("AV_PIX_FMT_{name}")) {
            Ok(layout) => layout,
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
                refused.extend(Some(name).filter(|_| format.flags & HARDWARE == 0));
                continue;
            }
        };
        // No descriptor can say where their samples lie.
        if layout.demosaic().is_some() || ["pal8", "uyyvyy411"].contains(&name) {
            continue;
        }
        let mut bytes = noise(layout.required_len(SIZE).unwrap());
        if format.flags & FLOAT != 0 {
            // A NaN's payload may change.
            bytes.iter_mut().for_each(|byte| *byte &= 0xBF);
        }
        let frame = Frame::from_vec(bytes, layout, SIZE).unwrap();
        for component in 0..usize::from(format.count) {
            assert!(
                our_codes(&frame, format, component) == their_codes(&frame, format, component),
                "{name}, {component}"
            );
        }
        count += 1;
    }
    assert_eq!((count, refused), (235, vec!["xyz12le", "xyz12be"]));
}

#[test]
fn packed_rows_are_those_of_the_codecs() {
    for (codec, name, planar) in [
        ("v210", "v210", "yuv422p10le"),
        ("r10k", "kCVPixelFormatType_30RGB", "gbrp10le"),
    ] {
        for width in [2, 4, 46, 48, 50, 200] {
            let len = FrameLayout::from_name(planar)
                .unwrap()
                .required_len((width, 3))
                .unwrap();
            // The encoder of v210 avoids the codes that SDI reserves.
            let codes = Vec::from_iter(
                noise(len)
                    .chunks(2)
                    .map(|two| 4 + u16::from_le_bytes([two[0], two[1]]) % 1016),
            );
            let source = Conversion::of(&view(&codes, planar, (width, 3)).unwrap())
                .to_frame(planar)
                .unwrap();
            let arguments = format!(
                "-v error -f rawvideo -pix_fmt {planar} -s {width}x3 -i - -c:v {codec} -f rawvideo -"
            );
            let theirs = run("ffmpeg", &arguments, source.as_bytes());
            assert!(
                Conversion::of(&source).to_vec::<u8>(name).unwrap() == theirs,
                "{name}, {width}"
            );
            assert!(
                Conversion::of(&view(&theirs, name, (width, 3)).unwrap())
                    .to_frame(planar)
                    .unwrap()
                    == source
            );
        }
    }
}

#[test]
fn mosaics_are_interpolated_as_the_program_does() {
    for order in ["rggb", "bggr", "grbg", "gbrg"] {
        for depth in ["8", "16le", "16be"] {
            let name = format!("bayer_{order}{depth}");
            let bytes = noise(
                FrameLayout::from_name(&name)
                    .unwrap()
                    .required_len(SIZE)
                    .unwrap(),
            );
            let arguments = format!(
                "-v error -f rawvideo -pix_fmt {name} -s 24x8 -i - -filter_threads 1 -f rawvideo -pix_fmt rgb24 -"
            );
            let theirs = run("ffmpeg", &arguments, &bytes);
            // FFmpeg rounds down, and copies samples in the blocks at the edges of each thread's rows.
            let [ours, theirs] =
                [view(&bytes, &name, SIZE), view(&theirs, "rgb24", SIZE)].map(|picture| {
                    Conversion::of(&picture.unwrap().sub_image((2, 2), (20, 4)).unwrap())
                        .to_vec::<u8>("rgb24")
                        .unwrap()
                });
            assert!(
                ours.iter().zip(&theirs).all(|(a, b)| a.abs_diff(*b) <= 1),
                "{name}"
            );
        }
    }
}
