//! Every call, with its planning, runs on a small thread, such as C code starts.
//!
//! An overflow aborts the whole program. Its message names the call, as the thread's name.

use pixel_layout::color::ColorSpace;
use pixel_layout::formats::{Bgra8, Rgb565, Rgba8};
use pixel_layout::frame::{Frame, FrameConverter, FrameLayout};
use pixel_layout::imaging::{Border, Channels, Filter, Histogram, Minmax, Pipeline};
use pixel_layout::{
    Channel, Converter, Image, Orientation, PixelLayout, PixelStore, RawImageMut, RawImageRef,
    Transfer, gl,
};

const STACK_BYTES: usize = if cfg!(debug_assertions) { 128 } else { 64 } * 1024;

type Size = (u32, u32);

/// An icon, and a picture with several blocks in a row and several strips, whose size is odd.
const SIZES: [Size; 2] = [(8, 8), (1101, 131)];

/// Runs `call` for each size on a small thread, where it must give what it gives on this one.
fn assert_fits(name: &str, call: impl Fn(Size) -> Vec<u8> + Sync) {
    for size in SIZES {
        let thread = std::thread::Builder::new()
            .name(format!("{name}, {size:?}"))
            .stack_size(STACK_BYTES);
        let result = std::thread::scope(|scope| {
            let handle = thread.spawn_scoped(scope, || call(size));
            handle.unwrap().join().unwrap()
        });
        assert!(result == call(size), "{name}, {size:?}");
    }
}

/// A converter takes 10 KB, which are its owner's and not a call's. It is still made on the small thread.
#[inline(never)]
fn boxed<T>(make: impl FnOnce() -> T) -> Box<T> {
    Box::new(make())
}

/// No byte has its top two bits set, so that no float is a NaN.
fn noise(layout: impl Into<FrameLayout>, size: Size) -> Vec<u8> {
    let (mut rng, len) = (
        fastrand::Rng::with_seed(1),
        layout.into().required_len(size),
    );
    (0..len.unwrap()).map(|_| rng.u8(..64)).collect()
}

fn palette() -> Transfer {
    let colors: Vec<_> = (0..=255_u8).map(|i| [i, !i, i << 3, 255]).collect();
    Transfer::new().with_palette(&colors).unwrap()
}

/// Each of `orientations`, plain and with stages.
fn transfers(orientations: &[Orientation]) -> Vec<(String, Orientation, Transfer)> {
    let staged = palette()
        .with_srgb_to_linear(true)
        .with_unpremultiply(true)
        .with_scale([0.5, 2.0, 1.0, 0.9])
        .with_color_map(Channel::Blue, &[0.3, 0.1, 0.8])
        .unwrap()
        .with_linear_to_srgb(true)
        .with_dither(true);
    let hdr = palette()
        .with_color_spaces(ColorSpace::HLG, ColorSpace::SRGB)
        .with_tone_map(1000.0);
    let wide = palette().with_color_spaces(ColorSpace::DISPLAY_P3, ColorSpace::SRGB);
    let mut all = Vec::new();
    for (name, transfer) in [
        ("plain", palette()),
        ("staged", staged),
        ("HDR", hdr),
        ("wide", wide),
    ] {
        all.extend(orientations.iter().map(|&turn| {
            let transfer = transfer.clone().with_orientation(turn);
            (format!("{name}, {turn:?}"), turn, transfer)
        }));
    }
    all
}

const TURNS: [Orientation; 3] = [
    Orientation::Identity,
    Orientation::FlipHorizontal,
    Orientation::Rotate90,
];

const TIGHT: &PixelStore = &PixelStore::TIGHT;

#[test]
fn raw_views_fit() {
    for (from, to) in [
        ("Rgba8", "Bgra8"),
        ("Rgb8", "Rgb8"),
        ("Rgb565", "Rgba16F"),
        ("Rgba32F", "e5 b9 g9 r9 ufloat"),
        ("c8, m8, y8, k8, a8", "La8"),
        ("x3 g32 r29", "l1"),
        ("r64, g64, b64, a64 float", "l8 sscaled"),
        ("c8, m8, y8, k8 inverted", "l1 inverted"),
        ("i4", "Rgb8"),
        ("Rgba4444", "l2"),
        ("Rgba8", "i8"),
        ("d24 s8", "d32 float"),
    ] {
        let name = format!("{from} to {to}");
        let [from, to]: [PixelLayout; 2] = [from, to].map(|text| text.parse().unwrap());
        for (how, turn, transfer) in transfers(&TURNS) {
            let run = |size, call: &dyn Fn(&RawImageRef<'_>, &mut RawImageMut<'_>)| {
                let turned = turn.size_after(size);
                let (source, mut target) = (noise(from, size), noise(to, turned));
                call(
                    &RawImageRef::from_bytes(&source, from, size, TIGHT).unwrap(),
                    &mut RawImageMut::from_bytes(&mut target, to, turned, TIGHT).unwrap(),
                );
                target
            };
            assert_fits(&format!("{name}, {how}"), |size| {
                run(size, &|source, target| {
                    source.convert_into_with(target, &transfer).unwrap()
                })
            });
            assert_fits(&format!("{name}, {how}, prepared"), |size| {
                run(size, &|source, target| {
                    let converter = boxed(|| Converter::new_with(from, to, &transfer).unwrap());
                    converter.convert(source, target).unwrap()
                })
            });
        }
    }
}

#[test]
fn resizing_fits() {
    use pixel_layout::resize::{Filter, Fit, Resize};
    let resize = Resize::new(Filter::Bicubic).with_fit(Fit::Contain);
    for (from, to, resize) in [
        ("Rgb8", "Bgra8", resize),
        ("yuyv422", "Rgb32F planar", resize),
        ("v210", "nv12 linear-left", resize),
        ("x3 g32 r29", "l1", resize.with_linear_light(true)),
    ] {
        for (how, _, transfer) in transfers(&TURNS) {
            assert_fits(&format!("{from} to {to}, {how}, resized"), |size| {
                let bytes = noise(FrameLayout::from_name(from).unwrap(), size);
                let source = pixel_layout::view(&bytes, from, size).unwrap();
                let conversion = pixel_layout::Conversion::of(&source).with(&transfer);
                conversion.resized((700, 300), resize).to_vec(to).unwrap()
            });
        }
    }
}

#[test]
fn typed_images_fit() {
    for (how, turn, transfer) in transfers(&TURNS) {
        assert_fits(&format!("typed, {how}"), |size| {
            let source = Image::from_fn(size, |x, y| [x as u8, y as u8, 7, 200]);
            let mut plain = Image::<Bgra8>::new(size);
            source.convert_into(&mut plain).unwrap();
            let mut target = Image::<Rgb565>::new(turn.size_after(size));
            plain.convert_into_with(&mut target, &transfer).unwrap();
            target.into_bytes()
        });
    }
}

#[test]
fn conversions_in_place_fit() {
    for (from, to) in [("Rgba8", "Bgra8"), ("Rgba16F", "Rgb8"), ("Rgb8", "l4")] {
        let name = format!("{from} to {to} in place");
        let [from, to]: [PixelLayout; 2] = [from, to].map(|text| text.parse().unwrap());
        for (how, _, transfer) in transfers(&Orientation::ALL[..4]) {
            assert_fits(&format!("{name}, {how}"), |size| {
                let mut bytes = noise(from, size);
                let mut view = RawImageMut::from_bytes(&mut bytes, from, size, TIGHT).unwrap();
                view.convert_in_place_with(to, &transfer).unwrap();
                bytes
            });
        }
    }
}

#[test]
fn frames_fit() {
    for (from, to) in [
        ("NV12", "Bgra8"),
        ("P010 linear-top-left", "Rgba16F"),
        ("YUYV", "r32 float / g32 float / b32 float"),
        ("I420", "i8"),
        ("Bgra8", "NV12"),
        ("Rgb565", "yuva420p linear-top-left"),
        ("i4", "UYVY"),
        ("NV12", "I420"),
        ("YUYV linear-left", "I010 linear-top-left"),
        ("yuv410p linear-center", "yuv444p12be bt709 full"),
        ("gbrap", "Bgr8 / a1"),
        ("gbrp", "l4"),
        ("v210 linear-left", "P030 linear-top-left bt709"),
        ("SRGGB10P malvar", "v210 linear-left"),
        ("bayer_gbrg16be malvar", "SBGGR14P"),
        ("bayer_rggb8", "Bgra8"),
        ("NV15", "r64, g64, b64, a64 float planar"),
    ] {
        let name = format!("{from} to {to}");
        let [from, to]: [FrameLayout; 2] = [from, to].map(|text| text.parse().unwrap());
        for (how, turn, transfer) in transfers(&TURNS) {
            let run = |size, call: &dyn Fn(&Frame, &mut Frame)| {
                let source = Frame::from_vec(noise(from, size), from, size).unwrap();
                let mut target = Frame::new(to, turn.size_after(size)).unwrap();
                call(&source, &mut target);
                target.into_bytes()
            };
            assert_fits(&format!("{name}, {how}"), |size| {
                run(size, &|source, target| {
                    let (source, target) = (source.view(), &mut target.view_mut());
                    source.convert_into_frame_with(target, &transfer).unwrap()
                })
            });
            assert_fits(&format!("{name}, {how}, prepared"), |size| {
                run(size, &|source, target| {
                    let converter =
                        boxed(|| FrameConverter::new_with(from, to, &transfer).unwrap());
                    converter.convert(source, target).unwrap()
                })
            });
        }
    }
}

#[test]
fn frames_to_and_from_images_fit() {
    assert_fits("NV12 to an image and back", |size| {
        let layout = FrameLayout::NV12;
        let mut frame = Frame::from_vec(noise(layout, size), layout, size).unwrap();
        let image: Image<Rgba8> = frame.view().to_image().unwrap();
        frame.view_mut().convert_from(&image.as_raw()).unwrap();
        frame.into_bytes()
    });
}

#[test]
fn an_imaging_pipeline_fits() {
    assert_fits("a pipeline", |size| {
        let blur = Filter::new(Channels::Rgb, (3, 3), &[[0.11; 4]; 9]).unwrap();
        let mut pipeline = Pipeline::new()
            .with_convolution(blur, Border::Reduce)
            .with_histogram(Histogram::new(Channels::Rgb, 256).unwrap())
            .with_minmax(Minmax::new(Channels::Rgb));
        let source = Image::from_fn(size, |x, y| [x as u8, y as u8, 7]);
        let mut target = Image::<Rgb565>::new((size.0 - 2, size.1 - 2));
        let (from, to) = (&source.as_raw(), &mut target.as_raw_mut());
        pipeline.convert_into(from, to).unwrap();
        target.into_bytes()
    });
}

#[test]
fn gl_calls_fit() {
    for has_imaging in [false, true] {
        let name = format!("draw_pixels and read_pixels, imaging: {has_imaging}");
        assert_fits(&name, |size| {
            let (width, height) = (size.0 as i32, size.1 as i32);
            let (format, ty) = (gl::RGB, gl::UNSIGNED_SHORT_5_6_5);
            let mut state = Box::new(gl::PixelState::new().with_imaging());
            state.pixel_transfer_f(gl::RED_SCALE, 0.5).unwrap();
            if has_imaging {
                let target = gl::CONVOLUTION_2D;
                state
                    .convolution_filter_2d(target, gl::RGB, 2, 1, format, ty, &[0x7F; 4])
                    .unwrap();
                state.enable(target).unwrap();
            }
            let mut screen = Image::<Rgba8>::new(size);
            let mut frame = gl::Framebuffer::new().with_color(screen.view_mut());
            let mut bytes = vec![0x5A; state.pack_len([width, height], format, ty).unwrap()];
            state
                .draw_pixels(&mut frame, 0, 0, width, height, format, ty, &bytes)
                .unwrap();
            state
                .read_pixels(&frame, 0, 0, width, height, format, ty, &mut bytes)
                .unwrap();
            bytes
        });
    }
}
