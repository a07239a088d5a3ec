//! Mirroring and turning at 1080p, beside libyuv.

use crate::peers::{self, Libyuv};
use crate::timing::{Contender, geometric_mean, least, race};
use crate::work::{FULL_HD, Work};
use crate::{Options, limit, oracle, samples};
use pixel_layout::formats::*;
use pixel_layout::{
    Converter, Orientation, PixelFormat, PixelLayout, PixelStore, RawImageMut, RawImageRef,
    Transfer,
};
use std::ffi::c_int;
use yuv_sys::*;

fn ours(work: &Work, orientation: Orientation) -> Contender<'static> {
    let ([from, to], size, store) = (work.layouts, work.size, PixelStore::TIGHT);
    let transfer = Transfer::new().with_orientation(orientation);
    let converter = Converter::new_with(from, to, &transfer).unwrap();
    Box::new(move |source, target| {
        let source = RawImageRef::from_bytes(source, from, size, &store).unwrap();
        let target = RawImageMut::from_bytes(target, to, orientation.size_after(size), &store);
        converter.convert(&source, &mut target.unwrap()).unwrap();
    })
}

/// libyuv's one call for pixels of `bytes` bytes. It has no quarter turn for those of three.
fn libyuv(size: (u32, u32), bytes: usize, orientation: Orientation) -> Option<Contender<'static>> {
    let degrees = match orientation {
        Orientation::Rotate90 => 90,
        Orientation::Rotate180 => 180,
        Orientation::Rotate270 => 270,
        _ => 0,
    };
    let (width, height) = (size.0 as c_int, size.1 as c_int);
    let [from, to] =
        [size.0, orientation.size_after(size).0].map(|width| (width as usize * bytes) as c_int);
    let len = size.0 as usize * size.1 as usize * bytes;
    (bytes != 3 || degrees % 180 == 0).then_some(Box::new(move |source, target| {
        let (source, target) = (source[..len].as_ptr(), target[..len].as_mut_ptr());
        let status = unsafe {
            match (bytes, degrees) {
                (1, 0) => rs_I400Mirror(source, from, target, to, width, height),
                (1, _) => rs_RotatePlane(source, from, target, to, width, height, degrees),
                (3, 0) => rs_RGB24Mirror(source, from, target, to, width, height),
                // A negative height takes the rows backwards.
                (3, _) => rs_RGB24Mirror(source, from, target, to, width, -height),
                (_, 0) => rs_ARGBMirror(source, from, target, to, width, height),
                _ => rs_ARGBRotate(source, from, target, to, width, height, degrees),
            }
        };
        assert_eq!(status, 0);
    }))
}

fn through_a_buffer(
    work: &Work,
    mut first: Contender<'static>,
    mut second: Contender<'static>,
) -> Contender<'static> {
    let mut between = vec![0; 4 * work.pixels()];
    Box::new(move |source, target| {
        first(source, &mut between);
        second(&between, target);
    })
}

/// libyuv's ways to do the job: one call, or a turn and a conversion in either order.
fn theirs(
    work: &Work,
    orientation: Orientation,
    convert: Option<Libyuv>,
) -> Vec<Contender<'static>> {
    let turn = |layout| libyuv(work.size, oracle::size(&layout), orientation);
    let ([from, to], turned) = (work.layouts, orientation.size_after(work.size));
    let conversion = |from, to, size, convert| peers::libyuv(&Work::new(from, to, size), convert);
    match (convert, turn(from)) {
        (None, Some(turn)) => vec![turn],
        (None, None) => {
            let widen = conversion(from, Bgra8::LAYOUT, work.size, rs_RGB24ToARGB);
            let narrow = conversion(Bgra8::LAYOUT, to, turned, rs_ARGBToRGB24);
            let rest = through_a_buffer(work, turn(Bgra8::LAYOUT).unwrap(), narrow);
            vec![through_a_buffer(work, widen, rest)]
        }
        (Some(convert), first) => [
            first.map(|turn| through_a_buffer(work, turn, conversion(from, to, turned, convert))),
            turn(to)
                .filter(|_| oracle::size(&to) != 2)
                .map(|turn| through_a_buffer(work, conversion(from, to, work.size, convert), turn)),
        ]
        .into_iter()
        .flatten()
        .collect(),
    }
}

/// Ours must be libyuv's turn of our own plain conversion.
fn check(work: &mut Work, orientation: Orientation) {
    let (to, mut plain) = (work.layouts[1], work.target.clone());
    work.planned(&Transfer::new())(&work.source, &mut plain);
    // Pixels of two bytes are turned as the first half of ones of four.
    let (bytes, mut expected) = (oracle::size(&to), vec![0; 4 * work.pixels()]);
    let padded: Vec<u8> = plain
        .chunks(bytes)
        .flat_map(|pixel| pixel.iter().copied().chain([0; 3]).take(4))
        .collect();
    libyuv(work.size, 4, orientation).unwrap()(&padded, &mut expected);
    work.target.fill(samples::FILLER);
    ours(work, orientation)(&work.source, &mut work.target);
    let mut pixels = work.target.chunks(bytes).zip(expected.chunks(4));
    assert!(
        pixels.all(|(got, expected)| got == &expected[..bytes]),
        "{}",
        work.name
    );
}

fn report_table(
    options: &Options,
    title: &str,
    jobs: &[(&str, PixelLayout, PixelLayout, Option<Libyuv>)],
) {
    use Orientation::*;
    println!("\n## {title} at 1080p\n");
    println!(
        "| job | gigapixels a second | ours ÷ libyuv | ours ÷ `memcpy` |\n|{}",
        " --- |".repeat(4)
    );
    let mut ratios = Vec::new();
    for &(name, from, to, convert) in jobs {
        for orientation in [FlipHorizontal, Rotate180, Rotate90, Rotate270] {
            let name = format!("{name}, {orientation:?}");
            if !options.keeps(&name) {
                continue;
            }
            let mut work = Work::new(
                from,
                to,
                if options.check_only {
                    (167, 70)
                } else {
                    FULL_HD
                },
            );
            work.name = name;
            check(&mut work, orientation);
            let copy = limit::copy(work.pixels(), oracle::size(&from), oracle::size(&to));
            let mut contenders = vec![ours(&work, orientation), copy];
            contenders.extend(theirs(&work, orientation, convert));
            let seconds = race(options, 31, &work.source, &mut work.target, &mut contenders);
            let (speed, ratio) = (
                work.gigapixels_a_second(seconds[0]),
                least(&seconds[2..]) / seconds[0],
            );
            println!(
                "| {} | {speed:.1} | {ratio:.2} | {:.2} |",
                work.name,
                seconds[1] / seconds[0]
            );
            ratios.push(ratio);
        }
    }
    if !ratios.is_empty() {
        println!(
            "\nAgainst libyuv: geometric mean {:.2}, least {:.2}.",
            geometric_mean(&ratios),
            least(&ratios)
        );
    }
}

pub fn report(options: &Options) {
    let (grey, bgr, bgra) = (L8::LAYOUT, Bgr8::LAYOUT, Bgra8::LAYOUT);
    report_table(
        options,
        "Mirroring and turning",
        &[
            ("L8", grey, grey, None),
            ("BGR8", bgr, bgr, None),
            ("BGRA8", bgra, bgra, None),
        ],
    );
    report_table(
        options,
        "Turning with a conversion, against two calls,",
        &[
            ("BGRA8 → RGBA8", bgra, Rgba8::LAYOUT, Some(rs_ARGBToABGR)),
            ("BGRA8 → BGR8", bgra, bgr, Some(rs_ARGBToRGB24)),
            ("BGR8 → BGRA8", bgr, bgra, Some(rs_RGB24ToARGB)),
            ("BGRA8 → 5_6_5", bgra, Rgb565::LAYOUT, Some(rs_ARGBToRGB565)),
            ("BGRA8 → grey", bgra, grey, Some(rs_ARGBToJ400)),
            ("grey → BGRA8", grey, bgra, Some(rs_J400ToARGB)),
        ],
    );
}
