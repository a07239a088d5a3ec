use image::metadata::Cicp;
use image::{ColorType, DynamicImage, ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};
use pixel_layout::{ErrorKind, Image, ImageMut, ImageRef, RawImageMut, RawImageRef};
use pixel_layout::{formats::*, prelude::*};
use std::io::Cursor;

#[test]
fn buffer_goes_there_and_back_at_the_same_address() {
    let mut theirs = RgbaImage::from_fn(3, 2, |x, y| Rgba([x as u8, y as u8, 7, 9]));
    let address = theirs.as_ptr();
    assert_eq!(ImageRef::from(&theirs).as_bytes().as_ptr(), address);
    ImageMut::from(&mut theirs)[(0, 1)].set_b(8);
    let ours = Image::from(theirs);
    assert_eq!(ours[(2, 1)], Rgba8::new(2, 1, 7, 9));
    let back = RgbaImage::from(ours);
    assert_eq!((back.as_ptr(), back[(0, 1)].0), (address, [0, 1, 8, 9]));
}

#[test]
fn buffer_that_is_filled_through_a_view_keeps_its_colour_space() {
    let mut theirs = DynamicImage::new_rgb8(1, 1);
    theirs.set_color_space(Cicp::DISPLAY_P3).unwrap();
    let ours = Image::filled((1, 1), Bgra8::new(1, 2, 3, 4));
    let mut view = RawImageMut::try_from(&mut theirs).unwrap();
    ours.as_raw().convert_into(&mut view).unwrap();
    assert_eq!(theirs.as_bytes(), [1, 2, 3]);
    assert_eq!(theirs.color_space(), Cicp::DISPLAY_P3);
}

#[test]
fn any_type_with_the_same_bytes_hands_over_its_allocation() {
    let ours = Image::filled((2, 2), rgb::RGB8::new(1, 2, 3));
    let address = ours.as_bytes().as_ptr();
    let theirs = RgbImage::from(ours);
    assert_eq!((theirs.as_ptr(), theirs[(1, 1)]), (address, Rgb([1, 2, 3])));
}

#[test]
fn same_bytes_in_wider_words_are_copied() {
    #[pixel_format(bits = "r8 g8 b8 a8", endian = "big")]
    struct Word;
    let theirs = RgbaImage::from(Image::filled((1, 1), Word::new(1, 2, 3, 4)));
    assert_eq!(theirs.into_raw(), [1, 2, 3, 4]);
}

#[test]
fn spare_samples_and_odd_capacity_are_no_pixels() {
    let theirs = RgbImage::from_raw(1, 2, vec![1, 2, 3, 4, 5, 6, 7]).unwrap();
    assert_eq!(ImageRef::from(&theirs).as_bytes(), [1, 2, 3, 4, 5, 6]);
    assert_eq!(
        Image::from(theirs).into_vec(),
        [Rgb8::new(1, 2, 3), Rgb8::new(4, 5, 6)]
    );
    assert_eq!(
        RgbImage::from(Image::from(RgbImage::new(0, 5))).dimensions(),
        (0, 5)
    );
}

#[test]
fn every_dynamic_variant_is_read_and_written_as_image_does() {
    use ColorType::*;
    for color in [
        L8, La8, Rgb8, Rgba8, L16, La16, Rgb16, Rgba16, Rgb32F, Rgba32F,
    ] {
        let pixel = if color.has_color() {
            [10, 20, 30, 40]
        } else {
            [20, 20, 20, 40]
        };
        let mut theirs = DynamicImage::new(2, 1, color);
        RawImageMut::try_from(&mut theirs)
            .unwrap()
            .write_pixel::<[u8; 4]>((1, 0), pixel)
            .unwrap();
        let alpha = if color.has_alpha() { 40 } else { 255 };
        let expected = [pixel[0], pixel[1], pixel[2], alpha];
        assert_eq!(theirs.to_rgba8()[(1, 0)].0, expected, "{color:?}");

        let view = RawImageRef::try_from(&theirs).unwrap();
        assert_eq!(view.as_bytes().as_ptr(), theirs.as_bytes().as_ptr());
        assert_eq!(view.read_pixel((1, 0)), Ok(expected));
        assert_eq!(DynamicImage::try_from(view).unwrap(), theirs);
    }
}

#[test]
fn raw_view_becomes_the_smallest_variant_that_holds_it() {
    fn variant<P: PixelFormat>() -> Result<ColorType, ErrorKind> {
        let image = DynamicImage::try_from(Image::<P>::new((1, 1)).as_raw());
        image
            .map(|image| image.color())
            .map_err(|error| error.kind())
    }
    assert_eq!(variant::<Rgb565>(), Ok(ColorType::Rgb8));
    assert_eq!(variant::<A8>(), Ok(ColorType::Rgba8));
    assert_eq!(variant::<Rgb10A2>(), Ok(ColorType::Rgba16));
    assert_eq!(variant::<Rg8Snorm>(), Ok(ColorType::Rgb32F));
    assert_eq!(variant::<Rgba16F>(), Ok(ColorType::Rgba32F));
    assert_eq!(variant::<Depth16>(), Err(ErrorKind::ClassMismatch));
}

#[test]
fn float_image_is_saved_as_a_png_in_one_line() {
    let ours = Image::filled((1, 1), Rg11B10F::new(0.25, 9.0, 0.0));
    let mut file = Cursor::new(Vec::new());
    RgbaImage::from(ours)
        .write_to(&mut file, ImageFormat::Png)
        .unwrap();
    let read = image::load_from_memory(file.get_ref()).unwrap();
    assert_eq!(read.as_bytes(), [64, 255, 0, 255]);
}
