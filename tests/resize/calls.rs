//! Fits, mipmaps, the calls that take a resize, and errors.

use crate::resized;
use pixel_layout::formats::{L8, Rgba8};
use pixel_layout::frame::FrameConverter;
use pixel_layout::imaging::Pipeline;
use pixel_layout::resize::{Filter, Fit, Resize};
use pixel_layout::{
    Conversion, Converter, Error, ErrorKind, Image, Orientation, PixelFormat, PixelStore,
    RawImageRef, Transfer, view, view_mut,
};

const PLAIN: Transfer = Transfer::new();
const CONTAIN: Resize = Resize::new(Filter::Area).with_fit(Fit::Contain);
const COVER: Resize = Resize::new(Filter::Area).with_fit(Fit::Cover);

#[test]
fn a_fit_tells_where_the_picture_lies() {
    let fitted = CONTAIN.fitted((1920, 1080), (640, 640));
    assert_eq!((fitted.origin(), fitted.size()), ((0, 140), (640, 360)));
    assert_eq!(
        [(0.0, 140.0), (640.0, 500.0)].map(|point| fitted.to_source(point)),
        [(0.0, 0.0), (1920.0, 1080.0)]
    );
    let thin = CONTAIN.fitted((1, 9000), (4, 4));
    assert_eq!((thin.origin(), thin.size()), ((1, 0), (1, 4)));
    let covered = COVER.fitted((1920, 1080), (224, 224));
    assert_eq!(
        (
            covered.source_origin(),
            covered.source_size(),
            covered.to_source((0.0, 0.0))
        ),
        ((420, 0), (1080, 1080), (420.0, 0.0))
    );
}

#[test]
fn the_border_passes_the_stages_and_has_the_odd_pixel_last() {
    let (source, grey) = (
        (&[10_u8, 30, 10, 30][..], "L8", (2, 2)),
        CONTAIN.with_border([0.2, 0.2, 0.2, 1.0]),
    );
    assert_eq!(
        resized::<_, u8>(source, ("La8", (4, 1)), CONTAIN, &PLAIN),
        [0, 0, 20, 255, 0, 0, 0, 0]
    );
    assert_eq!(
        resized::<_, u8>(source, ("L8", (1, 4)), grey, &PLAIN.with_scale([2.0; 4])),
        [102, 40, 102, 102]
    );
    assert_eq!(
        resized::<_, u8>(
            source,
            ("L8", (5, 2)),
            grey,
            &PLAIN.with_orientation(Orientation::FlipHorizontal)
        ),
        [51, 30, 10, 51, 51].repeat(2)
    );
    assert_eq!(
        resized::<_, u8>(source, ("yuv444p", (3, 1)), CONTAIN, &PLAIN),
        [16, 33, 16, 128, 128, 128, 128, 128, 128]
    );
    let labels = Resize::new(Filter::Nearest)
        .with_fit(Fit::Contain)
        .with_border([255.0; 4]);
    assert_eq!(
        resized::<_, u8>((source.0, "i8", (2, 2)), ("i8", (3, 1)), labels, &PLAIN),
        [255, 30, 255]
    );
}

#[test]
fn cover_takes_the_middle_of_the_turned_picture() {
    let source = (&[1_u8, 2, 3, 4][..], "L8", (4, 1));
    assert_eq!(
        resized::<_, u8>(source, ("L8", (2, 2)), COVER, &PLAIN),
        [2; 4]
    );
    assert_eq!(
        resized::<_, u8>(
            source,
            ("L8", (2, 2)),
            COVER,
            &PLAIN.with_orientation(Orientation::Rotate270)
        ),
        [3; 4]
    );
}

#[test]
fn every_call_with_a_target_takes_another_size() -> Result<(), Error> {
    let (source, transfer) = (
        Image::from_fn((4, 2), |x, y| L8::new((40 * x + 20 * y) as u8)),
        PLAIN.with_resize(Filter::Area),
    );
    type Call<'a> = &'a dyn Fn(&mut Image<L8>) -> Result<(), Error>;
    let calls: [Call<'_>; 5] = [
        &|target| source.convert_into_with(target, &transfer),
        &|target| {
            source
                .as_raw()
                .convert_into_with(&mut target.as_raw_mut(), &transfer)
        },
        &|target| {
            Converter::new_with(L8::LAYOUT, L8::LAYOUT, &transfer)?
                .convert(&source.as_raw(), &mut target.as_raw_mut())
        },
        &|target| {
            FrameConverter::new_with(L8::LAYOUT, L8::LAYOUT, &transfer)?.convert(&source, target)
        },
        &|target| Conversion::of(&source).with(&transfer).write_to(target),
    ];
    for call in calls {
        let mut target = Image::new((2, 1));
        call(&mut target)?;
        assert_eq!(target.as_bytes(), [30, 110]);
    }
    let mut target = Image::<L8>::new((1, 4));
    source
        .view()
        .flipped()
        .convert_into_with(&mut target.view_mut().flipped(), &transfer)?;
    assert_eq!(target.as_bytes(), [60, 60, 80, 80]);
    Ok(())
}

#[test]
fn mipmaps_of_odd_sizes_keep_the_mean_and_hide_no_colour() -> Result<(), Error> {
    let image = Image::from_fn((5, 3), |x, _| {
        if x == 4 {
            Rgba8::new(255, 0, 0, 255)
        } else {
            Rgba8::new(0, 255, 0, 0)
        }
    });
    let levels = Conversion::of(&image).to_mipmaps::<[u8; 4]>(Filter::Area)?;
    assert_eq!(
        Vec::from_iter(levels.iter().map(Image::size)),
        [(5, 3), (2, 1), (1, 1)]
    );
    assert_eq!(levels[1].as_bytes(), [0, 0, 0, 0, 255, 0, 0, 102]);
    assert_eq!(levels[2].as_bytes(), [255, 0, 0, 51]);
    Ok(())
}

#[test]
fn what_cannot_be_resized_is_refused_with_nothing_written() -> Result<(), Error> {
    let (bilinear, mut bytes) = (
        PLAIN.with_resize(Resize::new(Filter::Bilinear).with_fit(Fit::Contain)),
        [7_u8; 12],
    );
    let mut refusal = |from: &str, size, to: &str, transfer: &Transfer| {
        let data =
            &[3_u8; 16][..pixel_layout::frame::FrameLayout::from_name(from)?.required_len(size)?];
        let len = pixel_layout::frame::FrameLayout::from_name(to)?.required_len((3, 1))?;
        let result = Conversion::of(&view(data, from, size)?)
            .with(transfer)
            .write_to(&mut view_mut(&mut bytes[..len], to, (3, 1))?);
        assert_eq!(bytes, [7; 12]);
        Ok::<_, Error>(result.unwrap_err().to_string())
    };
    assert_eq!(
        refusal("L8", (0, 5), "L8", &bilinear)?,
        "a source of 0 × 5 pixels is empty, and cannot be resized to 3 × 1"
    );
    for layout in ["i8", "s8", "r8 uint", "d24 s8"] {
        assert!(
            refusal(layout, (2, 2), layout, &bilinear)?
                .ends_with("cannot be averaged, so only Filter::Nearest resizes them")
        );
    }
    assert!(refusal("d16", (2, 2), "L8", &bilinear)?.contains("cannot be converted to colour"));
    let strict = bilinear
        .clone()
        .with_palette(&[[0_u8; 3]])?
        .with_strict_indices(true);
    assert!(refusal("i8", (2, 2), "L8", &strict)?.starts_with("index 3 at (0, 0)"));

    let mut image = Image::filled((2, 2), L8::new(7));
    assert!(
        image
            .as_raw_mut()
            .convert_in_place_with(L8::LAYOUT, &bilinear)
            .unwrap_err()
            .to_string()
            .contains("resized in place")
    );
    assert!(
        Pipeline::new()
            .with_transfer(bilinear.clone())
            .measure(&image.as_raw())
            .unwrap_err()
            .to_string()
            .contains("cannot resize")
    );
    let error = Conversion::of(&image.clone())
        .resized((5, 5), Filter::Area)
        .write_to(&mut image)
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the picture is resized to 5 × 5 pixels, but the target has 2 × 2"
    );
    assert_eq!(
        Conversion::of(&image)
            .resized((0, 5), Filter::Area)
            .to_image::<L8>()?
            .size(),
        (0, 5)
    );
    assert_eq!(
        Conversion::of(&image)
            .resized((u32::MAX, u32::MAX), Filter::Area)
            .to_image::<L8>()
            .unwrap_err()
            .kind(),
        ErrorKind::TooLarge
    );
    // Volumes are resized slice by slice.
    let volume = RawImageRef::from_bytes(&[0; 8], L8::LAYOUT, (2, 2, 2), &PixelStore::TIGHT)?;
    assert!(
        volume
            .convert_into_with(&mut image.as_raw_mut(), &bilinear)
            .unwrap_err()
            .to_string()
            .contains("take a slice")
    );
    assert_eq!(image.as_bytes(), [7; 4]);
    Ok(())
}
