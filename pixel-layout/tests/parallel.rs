//! The `par_` forms give the bits of the plain ones, on images large enough to be divided.

use pixel_layout::formats::{Index8, Rgb8, Rgb565, Rgba32F};
use pixel_layout::{
    Image, Orientation, PixelFormat, PixelLayout, PixelStore, RawImageMut, RawImageRef, Transfer,
};

fn noise(size: (u32, u32)) -> Image<Rgb8> {
    let mut image = Image::new(size);
    fastrand::Rng::with_seed(1).fill(image.as_bytes_mut());
    image
}

#[test]
fn typed_images_and_slices_give_the_same_bits() {
    for size in [(5, 3), (1501, 1303)] {
        let image = noise(size);
        let expected = image.flipped().convert::<Rgba32F>();
        assert!(image.flipped().par_convert::<Rgba32F>() == expected);
        let mut target = Image::<Rgba32F>::new(size);
        image
            .par_convert_into(&mut target.view_mut().flipped())
            .unwrap();
        assert!(target == expected);
        pixel_layout::par_convert(image.as_pixels().unwrap(), target.as_pixels_mut().unwrap())
            .unwrap();
        assert!(target.flipped() == expected);
    }
}

#[test]
fn dithering_and_turning_do_not_show_where_the_work_was_divided() {
    let sizes = [(1501, 1303), (2_000_003, 1)];
    for (size, orientation) in sizes
        .into_iter()
        .flat_map(|size| Orientation::ALL.map(|by| (size, by)))
    {
        let transfer = Transfer::new()
            .with_dither(true)
            .with_orientation(orientation);
        let image = noise(size);
        let [mut expected, mut got] =
            [(); 2].map(|()| Image::<Rgb565>::new(orientation.size_after(size)));
        image
            .convert_into_with(&mut expected.view_mut().flipped(), &transfer)
            .unwrap();
        image
            .par_convert_into_with(&mut got.view_mut().flipped(), &transfer)
            .unwrap();
        assert!(got == expected, "{size:?} {orientation:?}");
    }
}

#[test]
fn volumes_bitmaps_and_overlapping_rows_give_the_same_bytes() {
    let bitmap =
        PixelLayout::from_gl("COLOR_INDEX".parse().unwrap(), "BITMAP".parse().unwrap()).unwrap();
    let (bytes, extent, transfer) = (
        noise((1501, 1303)),
        (1501, 1303, 3),
        Transfer::new().with_index_offset(1),
    );
    let source =
        RawImageRef::from_bytes(bytes.as_bytes(), Index8::LAYOUT, extent, &PixelStore::TIGHT)
            .unwrap();
    let store = PixelStore::new().with_skip_pixels(3);
    for (layout, store) in [
        (Index8::LAYOUT, store.with_row_length(1510)),
        (Index8::LAYOUT, store.with_row_length(1000)),
        (bitmap, store),
    ] {
        let [mut expected, mut got] =
            [(); 2].map(|()| vec![0xA5; store.geometry(layout, extent).unwrap().required_len()]);
        source
            .convert_into_with(
                &mut RawImageMut::from_bytes(&mut expected, layout, extent, &store).unwrap(),
                &transfer,
            )
            .unwrap();
        source
            .par_convert_into_with(
                &mut RawImageMut::from_bytes(&mut got, layout, extent, &store).unwrap(),
                &transfer,
            )
            .unwrap();
        assert!(got == expected, "{layout} {store:?}");
    }
}

#[cfg(feature = "frame")]
#[test]
fn frames_get_the_same_bits_in_bands() {
    use pixel_layout::frame::{Frame, FrameConverter, FrameLayout};

    let mut rng = fastrand::Rng::with_seed(16);
    for (from, to, orientation) in [
        ("NV12 linear-left", "Rgb565", Orientation::Identity),
        ("Bgra8", "yuv410p", Orientation::Rotate90),
        ("I420", "NV21", Orientation::Identity),
        ("YUYV", "Rgb8 / a1", Orientation::FlipVertical),
    ] {
        let [from, to]: [FrameLayout; 2] = [from, to].map(|text| text.parse().unwrap());
        let mut source = Frame::new(from, (1101, 1003)).unwrap();
        rng.fill(source.as_bytes_mut());
        let transfer = Transfer::new()
            .with_orientation(orientation)
            .with_dither(true);
        let converter = FrameConverter::new_with(from, to, &transfer).unwrap();
        let size = orientation.size_after(source.size());
        let results = [false, true].map(|is_parallel| {
            let mut frame = Frame::new(to, (size.0 + 1, size.1 + 3)).unwrap();
            let mut crop = frame.view_mut().sub_image((1, 3), size).unwrap();
            match (is_parallel, to.plane_count()) {
                (false, 1) => converter.convert(&source, &mut crop.plane_mut(0).unwrap().flipped()),
                (true, 1) => {
                    converter.par_convert(&source, &mut crop.plane_mut(0).unwrap().flipped())
                }
                (false, _) => converter.convert(&source, &mut crop),
                (true, _) => converter.par_convert(&source, &mut crop),
            }
            .unwrap();
            frame
        });
        assert!(results[0] == results[1], "{from} to {to}");
    }
}

#[cfg(feature = "frame")]
#[test]
fn a_parallel_conversion_keeps_its_stages_and_its_bits() {
    let image = noise((1031, 1027));
    let turn = Transfer::new().with_orientation(Orientation::Rotate90);
    let plain = pixel_layout::Conversion::of(&image).with(&turn);
    assert!(plain.parallel().to_frame("nv12").unwrap() == plain.to_frame("nv12").unwrap());
}

#[cfg(feature = "resize")]
#[test]
fn a_resize_gets_the_same_bits_in_bands() {
    use pixel_layout::resize::{Filter, Fit, Resize};
    use pixel_layout::{Conversion, frame::Frame};

    let mut rng = fastrand::Rng::with_seed(17);
    for (from, to, filter, orientation) in [
        ("Rgb8", "Bgra8", Filter::Bilinear, Orientation::Identity),
        (
            "YUYV",
            "p010le linear-top-left",
            Filter::Area,
            Orientation::Rotate90,
        ),
        ("NV12", "Rgb565", Filter::Bilinear, Orientation::Transverse),
        ("l1", "L8", Filter::Nearest, Orientation::Rotate180),
    ] {
        let mut source = Frame::new(from.parse().unwrap(), (1101, 1003)).unwrap();
        rng.fill(source.as_bytes_mut());
        let transfer = Transfer::new().with_orientation(orientation);
        let resize = Resize::new(filter).with_fit(Fit::Contain);
        let serial = Conversion::of(&source)
            .with(&transfer)
            .resized((141, 177), resize);
        assert!(
            serial.parallel().to_frame(to).unwrap() == serial.to_frame(to).unwrap(),
            "{from} to {to}"
        );
    }
}
