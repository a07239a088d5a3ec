//! Conversion in place, and views under another layout.

use crate::oracle::{load, store};
use crate::samples::{CLASSES, hex, invented_layout};
use fastrand::Rng;
use pixel_layout::formats::*;
use pixel_layout::{
    Class, Encoding, ErrorKind, Image, ImageMut, ImageRef, Orientation, PixelFormat, PixelLayout,
    PixelStore, RawImageMut, RawImageRef, Transfer, convert_in_place,
};

const TIGHT: PixelStore = PixelStore::TIGHT;

fn noise<P: PixelFormat>(size: (u32, u32)) -> Image<P> {
    let mut image = Image::new(size);
    Rng::with_seed(1).fill(image.as_bytes_mut());
    image
}

fn flipped(flips: bool, view: RawImageMut<'_>) -> RawImageMut<'_> {
    if flips { view.flipped() } else { view }
}

/// The result is what a second buffer gets, and no bit beside the former pixels changes.
fn assert_in_place(from: PixelLayout, to: PixelLayout, (width, height): (u32, u32), rng: &mut Rng) {
    let (extent, skipped) = ((width, height, rng.u32(1..=2)), rng.u32(..2) * rng.u32(..9));
    let placed = TIGHT
        .with_skip_pixels(skipped)
        .with_row_length(width + skipped)
        .with_lsb_first(rng.bool());
    let mut before = vec![0; placed.geometry(from, extent).unwrap().required_len() + 3];
    rng.fill(&mut before);
    let (flips, orientation) = (rng.bool(), Orientation::ALL[rng.usize(..4)]);
    let transfer = Transfer::new()
        .with_dither(rng.bool())
        .with_orientation(orientation);
    let [mut expected, mut got] =
        [(); 2].map(|()| vec![0; TIGHT.geometry(to, extent).unwrap().required_len()]);

    let mut after = before.clone();
    let mut view = flipped(
        flips,
        RawImageMut::from_bytes(&mut after, from, extent, &placed).unwrap(),
    );
    let (stride, bits) = (view.row_stride(), from.bits_per_pixel() as usize);
    let mut second = flipped(
        flips,
        RawImageMut::from_bytes(&mut expected, to, extent, &TIGHT).unwrap(),
    );
    view.convert_into_with(&mut second, &transfer).unwrap();
    let begins_within_a_byte = !(skipped as usize * bits).is_multiple_of(8);
    if let Err(error) = view.convert_in_place_with(to, &transfer) {
        assert!(
            begins_within_a_byte && to.bits_per_pixel().is_multiple_of(8),
            "{error}"
        );
        return assert!(error.kind() == ErrorKind::Misaligned && after == before);
    }
    view.convert_into(&mut flipped(
        flips,
        RawImageMut::from_bytes(&mut got, to, extent, &TIGHT).unwrap(),
    ))
    .unwrap();
    let case = format!("{from} to {to}, {extent:?}, {orientation:?}, {placed:?}");
    assert!(got == expected, "{case}");
    for (row, x) in (0..(height * extent.2) as usize)
        .flat_map(|row| (skipped..skipped + width).map(move |x| (row, x)))
    {
        let (start, lsb_first) = (8 * row * stride + x as usize * bits, placed.lsb_first());
        store(
            &from,
            &load(&from, &before, start, lsb_first),
            &mut after,
            start,
            lsb_first,
        );
    }
    assert!(after == before, "{case}");
}

#[test]
fn any_layout_converts_in_place_to_any_that_is_no_larger() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2500 {
        let class = if rng.bool() {
            Class::Color
        } else {
            *rng.choice(&CLASSES).unwrap()
        };
        let mut layouts = [(); 2].map(|()| invented_layout(class, &mut rng));
        layouts.sort_by_key(PixelLayout::bits_per_pixel);
        // Which NaN a conversion gives is not promised.
        if !layouts[0]
            .fields()
            .iter()
            .any(|field| matches!(field.encoding(), Encoding::Float | Encoding::UnsignedFloat))
        {
            let width = rng.u32(..900) >> rng.u8(..7);
            assert_in_place(layouts[1], layouts[0], (width, rng.u32(..5)), &mut rng);
        }
    }
    let common = ["rgba64le", "bgra8", "rgb8", "r5 g6 b5", "l8", "l4", "l1"]
        .map(|name| name.parse().unwrap());
    for (i, &from) in common.iter().enumerate() {
        for &to in common[i..].iter().flat_map(|to| [to; 3]) {
            assert_in_place(from, to, (rng.u32(8000..9000), 3), &mut rng);
        }
    }
}

#[test]
fn rows_that_touched_move_together_and_others_stay() {
    for (input, stride, expected) in [
        ("01 ff 02 ff 03 ff 04 ff", 4, "01 02 03 04"),
        ("01 ff 02 ff ee 03 ff 04 ff", 5, "01 02 02 ff ee 03 04"),
    ] {
        let mut bytes = hex(input);
        let view = ImageMut::<La8>::from_bytes(&mut bytes, (2, 2), &TIGHT.with_row_stride(stride))
            .unwrap();
        let grey = view.flipped().convert_in_place::<L8>().unwrap();
        assert_eq!(
            (grey.as_bytes(), grey[(0, 0)]),
            (&hex(expected)[..], L8::new(3))
        );
    }
}

#[test]
fn an_owned_image_keeps_its_allocation() {
    fn check<P: pixel_layout::ConvertTo<T>, T: PixelFormat>() {
        for size in [(0, 3), (1, 1), (301, 7)] {
            let image = noise::<P>(size);
            let (expected, address) = (image.convert::<T>(), image.as_bytes().as_ptr());
            let got = image.convert_in_place::<T>().unwrap();
            assert!(got.as_bytes() == expected.as_bytes() && got.as_bytes().as_ptr() == address);
            assert_eq!(got.into_image().into_bytes(), expected.as_bytes());
        }
    }
    check::<Rgba8, Bgra8>();
    check::<Rgba8, Rgb8>();
    check::<Rgba16, Rgb565>();
    check::<Rgba32F, Rgb8>();

    let image = noise::<Rgba8>((5, 5));
    let address = image.as_bytes().as_ptr();
    assert_eq!(
        image
            .convert_in_place::<L8>()
            .unwrap()
            .into_image()
            .as_bytes()
            .as_ptr(),
        address
    );
}

#[test]
fn a_typed_image_takes_stages_in_place() {
    let transfer = Transfer::new()
        .with_background([1.0; 3])
        .with_orientation(Orientation::Rotate180);
    let image = noise::<Rgba8>((131, 5));
    let expected: Image<Rgb8> = image.convert_with(&transfer).unwrap();
    assert!(image.convert_in_place_with::<Rgb8>(&transfer).unwrap() == expected);
}

#[test]
fn a_slice_converts_in_place() {
    let image = noise::<Rgba16>((1000, 1));
    let mut pixels = image.clone().into_vec();
    let expected = image.convert::<Rgb565>().into_vec();
    assert_eq!(
        convert_in_place::<_, Rgb565>(&mut pixels).unwrap(),
        expected
    );
    assert!(
        convert_in_place::<Rgba8, Rgb565>(&mut [])
            .unwrap()
            .is_empty()
    );
}

#[test]
fn what_cannot_be_done_in_place_is_told_what_can() {
    let mut words = [0x0707_0707_u32; 7];
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut words);
    let mut view = RawImageMut::from_bytes(bytes, Rgba8::LAYOUT, (3, 2), &TIGHT).unwrap();
    let quarter = Transfer::new().with_orientation(Orientation::Rotate90);
    assert_eq!(
        view.convert_in_place_with(Bgra8::LAYOUT, &quarter)
            .unwrap_err()
            .to_string(),
        "Rotate90 cannot be done in place, as a flip or a half turn can; use convert_into_with with a second image of 2 × 3 pixels"
    );
    let error =
        convert_in_place::<Rgba8, Rgb565>(bytemuck::cast_slice_mut(&mut bytes[1..5])).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Misaligned);
    let odd = ImageMut::<Rgba8>::from_bytes(bytes, (1, 2), &TIGHT.with_row_stride(5)).unwrap();
    assert_eq!(
        odd.convert_in_place::<Rgb565>().unwrap_err().kind(),
        ErrorKind::Misaligned
    );
    assert_eq!(words, [0x0707_0707; 7]);
}

#[test]
fn depth_is_looked_at_under_a_colour_layout() {
    let bytes = hex("aa 00 00 80 bb ff ff ff");
    let depth = RawImageRef::from_bytes(&bytes, "d24 s8".parse().unwrap(), (1, 2), &TIGHT)
        .unwrap()
        .flipped();
    assert!(
        depth
            .to_image::<L8>()
            .unwrap_err()
            .to_string()
            .contains("reinterpret")
    );
    let grey = depth.reinterpret("l24 x8".parse().unwrap()).unwrap();
    assert_eq!(grey.as_bytes().as_ptr(), bytes.as_ptr());
    assert_eq!(grey.to_image::<L8>().unwrap().as_bytes(), [0xFF, 0x80]);
    let error = depth.reinterpret(L16::LAYOUT).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("pixels of 32 bits cannot be viewed as pixels of 16")
    );
}

#[test]
fn a_typed_view_is_reinterpreted_only_where_it_is_aligned() {
    let words = [0x0102_u16, 0x0304];
    let view = |start| {
        ImageRef::<La8>::from_bytes(&bytemuck::cast_slice(&words)[start..], (1, 1), &TIGHT).unwrap()
    };
    assert_eq!(
        view(2).reinterpret::<L16>().unwrap()[(0, 0)],
        L16::new(0x0304)
    );
    assert_eq!(
        view(1).reinterpret::<L16>().unwrap_err().kind(),
        ErrorKind::Misaligned
    );
}
