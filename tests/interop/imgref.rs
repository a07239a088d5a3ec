use imgref::{Img, ImgRef, ImgRefMut, ImgVec};
use pixel_layout::{ErrorKind, Image, ImageMut, ImageRef, PixelStore};

type Pixel = [u16; 3];

/// 4 × 3, each pixel holding its place in the buffer.
fn numbered() -> ImgVec<Pixel> {
    Img::new((0..12).map(|i| [i; 3]).collect(), 4, 3)
}

#[test]
fn sub_image_goes_there_and_back_at_the_same_address() {
    let owner = numbered();
    let theirs = owner.sub_image(1, 1, 3, 2);
    let ours = ImageRef::try_from(theirs).unwrap();
    assert_eq!((ours.size(), ours[(2, 1)]), ((3, 2), [11; 3]));
    let back = ImgRef::try_from(ours).unwrap();
    assert_eq!((back, back.stride()), (theirs, 4));
    assert_eq!(back.buf().as_ptr(), theirs.buf().as_ptr());
}

#[test]
fn writes_reach_the_owner_through_either_view() {
    let mut owner = numbered();
    let mut ours = ImageMut::try_from(owner.sub_image_mut(1, 1, 2, 2)).unwrap();
    ours[(0, 0)] = [50; 3];
    ImgRefMut::try_from(ours).unwrap()[(1_u32, 1_u32)] = [60; 3];
    let reds: Vec<u16> = owner.pixels().map(|pixel| pixel[0]).collect();
    assert_eq!(reds, [0, 1, 2, 3, 4, 50, 6, 7, 8, 9, 60, 11]);
}

#[test]
fn owned_buffer_keeps_its_allocation_and_loses_its_gaps() {
    let pixels = numbered().into_buf();
    let address = pixels.as_ptr();
    let back = ImgVec::from(Image::try_from(Img::new_stride(pixels, 2, 2, 4)).unwrap());
    assert_eq!(back.buf()[..], [0, 1, 4, 5].map(|i| [i; 3]));
    assert_eq!(back.buf().as_ptr(), address);
}

#[test]
fn short_buffer_is_an_error() {
    let error = Image::try_from(Img::new_stride(numbered().into_buf(), 4, 3, 5)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BufferTooSmall);
    let pixels = [[0_u16; 3]];
    let error = ImageRef::try_from(Img::new_stride(&pixels[..], 1, 3, usize::MAX)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
}

#[test]
fn view_that_imgref_cannot_show_is_an_error() {
    let view = |store| ImageRef::<[u8; 3]>::from_bytes(&[0; 16], (2, 2), &store).unwrap();
    for (view, reason) in [
        (view(PixelStore::TIGHT).flipped(), "flipped"),
        (view(PixelStore::new()), "not 8 bytes"),
        (view(PixelStore::TIGHT.with_row_length(1)), "not 3 bytes"),
    ] {
        let error = ImgRef::try_from(view).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn empty_images_keep_their_size() {
    for (width, height) in [(0, 0), (0, 3), (3, 0)] {
        let ours = Image::<Pixel>::new((width, height));
        let view = ImgRef::try_from(ours.view()).unwrap();
        assert_eq!(
            (view.width(), view.height()),
            (width as usize, height as usize)
        );
        assert_eq!(
            Image::try_from(ImgVec::from(ours)).unwrap().size(),
            (width, height)
        );
    }
}
