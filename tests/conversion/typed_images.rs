//! Typed buffers: access, parts, and the way to and from raw views.

use pixel_layout::formats::*;
use pixel_layout::{ErrorKind, Image, ImageMut, ImageRef, PixelFormat, PixelStore, RawImageRef};

fn numbered(size: (u32, u32)) -> Image<R8> {
    Image::from_fn(size, |x, y| R8::new((10 * y + x) as u8))
}

fn numbers(view: ImageRef<'_, R8>) -> Vec<u8> {
    view.pixels().map(|pixel| pixel.r()).collect()
}

#[test]
fn pixels_are_addressed_by_x_then_y() {
    let mut image = numbered((3, 2));
    assert_eq!(
        (image.size(), image.row_stride(), image[(2, 1)].r()),
        ((3, 2), 3, 12)
    );
    assert_eq!(
        (image.get((3, 0)), image.get((0, 2)), image.row(2)),
        (None, None, None)
    );
    image[(1, 0)] = R8::new(99);
    assert_eq!(image.get_mut((0, 2)), None);
    assert_eq!(image.as_bytes(), [0, 99, 2, 10, 11, 12]);
    assert_eq!(
        image.as_pixels().unwrap().to_vec(),
        image.clone().into_vec()
    );
    assert_eq!(image.convert::<R16>().into_bytes()[2..6], [99, 99, 2, 2]);
    assert_eq!(image.into_bytes(), [0, 99, 2, 10, 11, 12]);
}

#[test]
#[should_panic(expected = "pixel (3, 0) is outside an image of 3 × 2")]
fn indexing_outside_names_the_place() {
    let _ = numbered((3, 2))[(3, 0)];
}

#[test]
fn flipping_and_cutting_compose() {
    let image = numbered((4, 4));
    let part = image.flipped().sub_image((1, 0), (2, 3)).unwrap();
    assert_eq!(numbers(part), [31, 32, 21, 22, 11, 12]);
    assert_eq!(
        numbers(part.flipped().sub_image((1, 1), (1, 2)).unwrap()),
        [22, 32]
    );
    assert_eq!(part.rows().next_back().unwrap()[0].r(), 11);
    assert_eq!(
        (
            part.is_flipped(),
            part.as_pixels(),
            image.flipped().as_pixels()
        ),
        (true, None, None)
    );
    assert_eq!(part.convert::<R8>(), part);
    assert_ne!(part.flipped(), part);
    assert_eq!(
        image.sub_image((3, 0), (2, 1)).unwrap_err().to_string(),
        "columns 3..5 do not lie in an image of 4 × 4 pixels"
    );
}

#[test]
fn mutable_rows_skip_the_gaps_in_either_direction() {
    let mut bytes = [9; 10];
    let mut view = ImageMut::<R8>::from_bytes(&mut bytes, (2, 3), &PixelStore::new())
        .unwrap()
        .flipped();
    view.fill(R8::new(0));
    view.pixels_mut()
        .zip(1..)
        .for_each(|(pixel, number)| pixel.set_r(number));
    assert_eq!(view.rows_mut().len(), 3);
    view.rows_mut().next_back().unwrap()[0].set_r(50);
    assert_eq!(bytes, [50, 6, 9, 9, 3, 4, 9, 9, 1, 2]);
}

#[test]
fn a_view_splits_at_every_row_for_two_threads() {
    for (y, flipped) in (0..=3).flat_map(|y| [(y, false), (y, true)]) {
        let mut image = numbered((3, 5));
        let part = image.view_mut().sub_image((1, 1), (2, 3)).unwrap();
        let (mut head, mut tail) = (if flipped { part.flipped() } else { part })
            .split_at_row(y)
            .unwrap();
        std::thread::scope(|scope| {
            scope.spawn(|| head.fill(R8::new(100)));
            scope.spawn(|| tail.fill(R8::new(200)));
        });
        let expected = Image::from_fn((3, 5), |column, row| match (column, row) {
            (0, _) | (_, 0 | 4) => R8::new((10 * row + column) as u8),
            _ => R8::new(if (if flipped { 3 - row } else { row - 1 }) < y {
                100
            } else {
                200
            }),
        });
        assert_eq!(image, expected, "at {y}, flipped: {flipped}");
    }
    assert_eq!(
        numbered((3, 5))
            .view_mut()
            .split_at_row(6)
            .unwrap_err()
            .kind(),
        ErrorKind::InvalidValue
    );
}

#[test]
fn empty_images_work_at_any_address() {
    let mut words = [0_u32; 1];
    let odd = &mut bytemuck::cast_slice_mut::<_, u8>(&mut words)[1..1];
    for size in [(0, 2), (2, 0), (0, 0)] {
        let mut view =
            ImageMut::<Rgba32F>::from_bytes(odd, size, &PixelStore::new().with_skip_rows(3))
                .unwrap()
                .flipped();
        view.fill(Rgba32F::default());
        assert_eq!(
            (
                view.rows().count(),
                view.rows_mut().count(),
                view.pixels().count()
            ),
            (size.1 as usize, size.1 as usize, 0)
        );
        assert_eq!(
            (
                view.convert::<Rgb565>().size(),
                view.as_bytes().len(),
                view.get((0, 0))
            ),
            (size, 0, None)
        );
        view.split_at_row(0).unwrap();
    }
}

#[test]
fn what_a_typed_view_cannot_show_points_to_the_raw_one() {
    let mut words = [0_u16; 16];
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut words);
    let store = PixelStore::TIGHT;
    for (result, kind, text) in [
        (
            ImageRef::<Rgb565>::from_bytes(&bytes[1..], (2, 2), &store),
            ErrorKind::Misaligned,
            "aligned to 2 bytes, but the first pixel's address is 1 past",
        ),
        (
            ImageRef::from_bytes(bytes, (2, 2), &store.with_row_stride(5)),
            ErrorKind::Misaligned,
            "the row stride is 5",
        ),
        (
            ImageRef::from_bytes(bytes, (2, 2), &store.with_swap_bytes(true)),
            ErrorKind::InvalidOperation,
            "swapped",
        ),
        (
            ImageRef::from_bytes(bytes, (2, 2, 2), &store),
            ErrorKind::InvalidOperation,
            "not 2 × 2 × 2",
        ),
    ] {
        let error = result.unwrap_err();
        assert!(
            error.kind() == kind
                && error.to_string().contains(text)
                && error.to_string().contains("raw view"),
            "{error:?}"
        );
    }
    assert!(
        ImageRef::<Rgb8>::from_bytes(&bytes[1..], (2, 2), &store.with_swap_bytes(true)).is_ok()
    );
}

#[test]
fn rows_that_overlap_can_be_read_but_not_written() {
    let (mut bytes, store) = ([1, 2, 3], PixelStore::TIGHT.with_row_length(1));
    assert_eq!(
        numbers(ImageRef::from_bytes(&bytes, (2, 2), &store).unwrap()),
        [1, 2, 2, 3]
    );
    assert!(ImageMut::<R8>::from_bytes(&mut bytes, (3, 1), &store).is_ok());
    let error = ImageMut::<R8>::from_bytes(&mut bytes, (2, 2), &store).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("rows of 2 bytes overlap at a stride of 1"),
        "{error}"
    );
}

#[test]
fn a_raw_view_becomes_typed_only_as_what_it_is() {
    let image = Image::filled((2, 2), Rgba8::new(1, 2, 3, 4));
    let raw: RawImageRef<'_> = image.view().into();
    assert_eq!(raw.layout(), Rgba8::LAYOUT);
    assert_eq!(
        ImageRef::<[u8; 4]>::try_from(raw).unwrap()[(1, 1)],
        [1, 2, 3, 4]
    );
    assert_eq!(
        ImageRef::<Bgra8>::try_from(raw).unwrap_err().kind(),
        ErrorKind::InvalidOperation
    );
}

#[test]
fn the_number_of_pixels_must_be_the_size() {
    let error = Image::from_vec(vec![R8::default(); 5], (3, 2)).unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (
            ErrorKind::SizeMismatch,
            "an image of 3 × 2 has 6 pixels, got 5"
        )
    );
    let mut target = Image::filled((2, 3), Rgb8::new(7, 7, 7));
    assert_eq!(
        numbered((3, 2))
            .convert_into(&mut target)
            .unwrap_err()
            .kind(),
        ErrorKind::SizeMismatch
    );
    assert_eq!(target.as_bytes(), [7; 18]);
}
