//! Jobs on YUV and planes at 1080p, beside libyuv and the released commit.

use super::call::current;
use super::{Call, Job, Picture, check, print_summary, print_title};
use crate::timing::Contender;
use crate::{Options, oracle};
use pixel_layout::Orientation;
use pixel_layout::frame::{Frame, FrameLayout};
use std::ffi::c_int;
use yuv_sys::*;

unsafe extern "C" {
    #[link_name = "rs_kYuvI601Constants"]
    static BT601: YuvConstants;
}

/// A pointer and a stride for each plane. A plane that the layout lacks is null.
type Planes = [(*mut u8, c_int); 4];

/// Takes the source's planes, the target's, and the source's width and height.
type Libyuv = unsafe fn(Planes, Planes, c_int, c_int);

/// Finds the planes of a tight frame in a buffer, and panics unless the buffer holds them all.
fn planes(layout: FrameLayout, size: (u32, u32)) -> impl Fn(*mut u8, usize) -> Planes {
    // libyuv counts the strides of planes of 16-bit samples in samples.
    let is_wide = layout.plane_count() > 1 && layout.depth() > 8;
    let (frame, mut places, mut end) = (Frame::new(layout, size).unwrap(), Vec::new(), 0);
    for (bytes, pitch) in frame.planes() {
        places.push((end, (pitch >> u8::from(is_wide)) as c_int));
        end += bytes.len();
    }
    move |buffer, len| {
        assert!(end <= len);
        std::array::from_fn(|index| match places.get(index) {
            Some(&(start, stride)) => (buffer.wrapping_add(start), stride),
            None => (std::ptr::null_mut(), 0),
        })
    }
}

fn libyuv(job: &Job, convert: Libyuv) -> Contender<'static> {
    let (layouts, sizes) = (job.frame_layouts(), job.buffer_sizes());
    let [from, to] = [0, 1].map(|side| planes(layouts[side], sizes[side]));
    Box::new(move |source, target| {
        let source = from(source.as_ptr().cast_mut(), source.len());
        let target = to(target.as_mut_ptr(), target.len());
        unsafe { convert(source, target, sizes[0].0 as c_int, sizes[0].1 as c_int) }
    })
}

/// A job, and libyuv's function with the planes that it takes. `with` and `then` are its arguments
/// before and after the size.
macro_rules! row {
    ($from:literal => $to:literal $(, $turn:ident)?: $function:ident[$($i:literal)*][$($j:literal)*]
     $(with($before:expr))? $(then($after:expr))?) => {(
        Job::new(Call::Frames, $from, $to)$(.turned(Orientation::$turn))?,
        (|s, t, width, height| unsafe {
            $function($(s[$i].0.cast(), s[$i].1,)* $(t[$j].0.cast(), t[$j].1,)* $($before,)? width, height $(, $after)?);
        }) as Libyuv,
    )};
}

#[rustfmt::skip]
fn twelve() -> [(Job, Libyuv); 12] {
    [
        row!("YUYV" => "I420": rs_YUY2ToI420[0][0 1 2]),
        row!("I444" => "I420": rs_I444ToI420[0 1 2][0 1 2]),
        row!("NV12" => "I420": rs_NV12ToI420[0 1][0 1 2]),
        row!("NV12" => "I420", Rotate90: rs_NV12ToI420Rotate[0 1][0 1 2] then(90)),
        row!("I010" => "I420": rs_I010ToI420[0 1 2][0 1 2]),
        row!("I010" => "P010": rs_I010ToP010[0 1 2][0 1]),
        row!("I010" => "Bgr10A2": rs_I010ToAR30[0 1 2][0]),
        row!("NV12" => "Rgb565": rs_NV12ToRGB565[0 1][0]),
        row!("I420 linear-center" => "Bgra8": rs_I420ToARGBMatrixFilter[0 1 2][0] with(&BT601) then(FilterMode_kFilterBilinear)),
        row!("gbrp" => "Bgra8": rs_MergeARGBPlane[2 0 1 3][0]),
        row!("Bgra8" => "I444": rs_ARGBToI444[0][0 1 2]),
        row!("Rgb8" => "I420": rs_RAWToI420[0][0 1 2]),
    ]
}

#[rustfmt::skip]
fn others() -> Vec<(Job, Libyuv)> {
    let android = |to| Job::new(Call::Android, "NV21", to).noting("as Android's stepped planes");
    vec![
        row!("I420" => "NV12": rs_I420ToNV12[0 1 2][0 1]),
        row!("NV21" => "NV12": rs_NV21ToNV12[0 1][0 1]),
        row!("I420" => "YUYV": rs_I420ToYUY2[0 1 2][0]),
        row!("I422" => "UYVY": rs_I422ToUYVY[0 1 2][0]),
        row!("UYVY" => "NV12": rs_UYVYToNV12[0][0 1]),
        row!("YUYV" => "I422": rs_YUY2ToI422[0][0 1 2]),
        row!("I422" => "I420": rs_I422ToI420[0 1 2][0 1 2]),
        row!("I444" => "NV21": rs_I444ToNV21[0 1 2][0 1]),
        row!("I420 linear-center" => "I444": rs_I420ToI444[0 1 2][0 1 2]),
        row!("I422 linear-center" => "I444": rs_I422ToI444[0 1 2][0 1 2]),
        row!("v8, u8, y8, a8 4:4:4" => "NV12": rs_AYUVToNV12[0][0 1]),
        row!("I420" => "I010": rs_I420ToI010[0 1 2][0 1 2]),
        row!("P010" => "I010": rs_P010ToI010[0 1][0 1 2]),
        row!("P010" => "NV12": rs_P010ToNV12[0 1][0 1]),
        row!("yuv422p10le" => "P210": rs_I210ToP210[0 1 2][0 1]),
        row!("yuv444p10le" => "I010": rs_I410ToI010[0 1 2][0 1 2]),
        row!("yuv422p12le" => "I420": rs_I212ToI420[0 1 2][0 1 2]),
        row!("I420" => "Argb1555": rs_I420ToARGB1555[0 1 2][0]),
        row!("I420" => "Argb4444": rs_I420ToARGB4444[0 1 2][0]),
        row!("I420" => "Bgr10A2": rs_I420ToAR30[0 1 2][0]),
        row!("I422" => "Rgb8": rs_I422ToRAW[0 1 2][0]),
        row!("UYVY" => "Bgra8": rs_UYVYToARGB[0][0]),
        row!("yuv422p10le" => "Rgba8": rs_I210ToABGR[0 1 2][0]),
        row!("P210" => "Bgr10A2": rs_P210ToAR30Matrix[0 1][0] with(&BT601)),
        row!("yuva420p" => "Bgra8": rs_I420AlphaToARGB[0 1 2 3][0] then(0)),
        row!("y8 4:0:0" => "Bgra8": rs_I400ToARGB[0][0]),
        row!("Rgb565" => "I420": rs_RGB565ToI420[0][0 1 2]),
        row!("Rgba8" => "NV21": rs_ABGRToNV21[0][0 1]),
        row!("Bgr8" => "yuvj420p": rs_RGB24ToJ420[0][0 1 2]),
        row!("Bgra8" => "YUYV": rs_ARGBToYUY2[0][0]),
        row!("Bgra8" => "yuva420p": rs_ARGBToI420Alpha[0][0 1 2 3]),
        row!("Bgra8" => "y8 4:0:0": rs_ARGBToI400[0][0]),
        row!("YUYV" => "y8 4:0:0": rs_YUY2ToY[0][0]),
        row!("Rgb8" => "r8 / g8 / b8": rs_SplitRGBPlane[0][0 1 2]),
        row!("r8 / g8 / b8" => "Rgb8": rs_MergeRGBPlane[0 1 2][0]),
        row!("Bgra8" => "r8 / g8 / b8 / a8": rs_SplitARGBPlane[0][0 1 2 3]),
        row!("gbrp10le" => "Bgr10A2": rs_MergeXR30Plane[2 0 1][0] then(10)),
        row!("NV12" => "NV12", FlipHorizontal: rs_NV12Mirror[0 1][0 1]),
        row!("I420" => "I420", Rotate180: rs_I420Rotate[0 1 2][0 1 2] then(180)),
        row!("I420" => "I420", Rotate270: rs_I420Rotate[0 1 2][0 1 2] then(270)),
        row!("I010" => "I010", Rotate90: rs_I010Rotate[0 1 2][0 1 2] then(90)),
        (android("I420"), |[y, vu, ..], [a, b, c, _], width, height| unsafe {
            rs_Android420ToI420(y.0, y.1, vu.0.add(1), vu.1, vu.0, vu.1, 2, a.0, a.1, b.0, b.1, c.0, c.1, width, height);
        }),
        (android("Rgba8"), |[y, vu, ..], [rgba, ..], width, height| unsafe {
            rs_Android420ToABGR(y.0, y.1, vu.0.add(1), vu.1, vu.0, vu.1, 2, rgba.0, rgba.1, width, height);
        }),
    ]
}

/// Panics unless libyuv does the same job as we do, give or take its rounding and its filters.
fn check_libyuv(job: &Job, convert: Libyuv) {
    let mut job = job.clone().sized((72, 20));
    job.picture = Picture::Smooth;
    let source = job.source();
    let [ours, theirs] = [current::contender(&job), libyuv(&job, convert)]
        .map(|mut contender| job.result(&mut contender, &source));
    for (texel, field, pixels) in check::samples(&job, [&ours, &theirs]) {
        let codes = pixels.map(|pixel| oracle::code(&texel, field, pixel));
        assert!(
            codes[0].abs_diff(codes[1]) <= 1 + (1 << field.bits()) / 40,
            "{}: ours and libyuv's are {codes:?}",
            job.name
        );
    }
}

fn report_table(options: &Options, title: &str, rows: impl IntoIterator<Item = (Job, Libyuv)>) {
    print_title(&format!("{title} at 1080p, milliseconds"));
    println!(
        "| job | ours | released | libyuv | speed ÷ released | speed ÷ libyuv |\n|{}",
        " --- |".repeat(6)
    );
    let (mut of_released, mut of_libyuv) = (Vec::new(), Vec::new());
    for (job, convert) in rows.into_iter().filter(|row| options.keeps(&row.0.name)) {
        let job = job.fitted(options);
        let seconds = job.measure(options, Some(libyuv(&job, convert)));
        check_libyuv(&job, convert);
        let [ours, released, theirs] = [0, 1, 2].map(|i| 1e3 * seconds[i]);
        println!(
            "| {} | {ours:.2} | {released:.2} | {theirs:.2} | {:.2} | {:.2} |",
            job.name,
            released / ours,
            theirs / ours
        );
        of_released.push(released / ours);
        of_libyuv.push(theirs / ours);
        crate::chart::record(&job.name, "libyuv", theirs / ours);
    }
    print_summary("the released commit", &of_released);
    print_summary("libyuv", &of_libyuv);
}

pub fn report(options: &Options) {
    report_table(options, "Twelve video jobs", twelve());
}

pub fn report_more(options: &Options) {
    report_table(options, "Other jobs on YUV and planes", others());
}
