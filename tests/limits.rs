//! Sizes from outside cost no time and no memory, and conversion allocates only its result.
//!
//! The allocator here counts each thread's bytes, and refuses more than [`CAP`] at once.

use pixel_layout::formats::*;
use pixel_layout::{
    Converter, ErrorKind, Image, ImageMut, ImageRef, PixelFormat, PixelStore, RawImageMut,
    RawImageRef, Transfer,
};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

const CAP: usize = 64 << 20;

thread_local! {
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
    static LIMIT: Cell<usize> = const { Cell::new(CAP) };
}

struct Capped;

// SAFETY: it passes each request on to the system's allocator, or fails it.
unsafe impl GlobalAlloc for Capped {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() > LIMIT.get() {
            return std::ptr::null_mut();
        }
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Capped = Capped;

fn bytes_allocated_by(work: impl FnOnce()) -> usize {
    let before = ALLOCATED.get();
    work();
    ALLOCATED.get() - before
}

#[test]
fn conversion_allocates_only_its_result() {
    let size = (640, 480);
    let (source, indices) = (
        Image::filled(size, Rgba8::new(1, 2, 3, 4)),
        Image::<Index8>::new(size),
    );
    let (mut narrow, mut grey) = (Image::<Rgb565>::new(size), Image::<La16>::new(size));
    let transfer = Transfer::new()
        .with_scale([0.5; 4])
        .with_srgb_to_linear(true)
        .with_palette(&[[9_u8; 3]])
        .unwrap();
    let converting = bytes_allocated_by(|| {
        source.flipped().convert_into(&mut narrow).unwrap();
        source
            .as_raw()
            .convert_into(&mut grey.as_raw_mut())
            .unwrap();
        source.convert_into_with(&mut grey, &transfer).unwrap();
        indices.convert_into_with(&mut narrow, &transfer).unwrap();
        narrow
            .as_raw_mut()
            .convert_in_place(Rgba4444::LAYOUT)
            .unwrap();
        let half_turn = Transfer::new().with_orientation(pixel_layout::Orientation::Rotate180);
        source.convert_into_with(&mut grey, &half_turn).unwrap();
        narrow
            .view_mut()
            .convert_in_place_with::<L8>(&half_turn)
            .unwrap();
        Converter::new(Rgba8::LAYOUT, L8::LAYOUT)
            .unwrap()
            .convert_row(0, &[0; 4], &mut [0])
            .unwrap();
    });
    assert_eq!(converting, 0);
    assert_eq!(
        bytes_allocated_by(|| drop(source.convert::<Rgb565>())),
        640 * 480 * 2
    );
}

#[test]
fn sizes_that_overflow_are_refused() {
    let (store, most) = (PixelStore::new(), u32::MAX);
    for result in [
        store.geometry(Rgba32F::LAYOUT, (most, most)),
        store.geometry(R8::LAYOUT, (most, most, most, most)),
        store.geometry(R8::LAYOUT, (1 << 16, 1 << 16, 1 << 16, 1 << 16)),
        store
            .with_row_stride(usize::MAX)
            .geometry(R8::LAYOUT, (1, 2)),
        store
            .with_row_stride(usize::MAX)
            .with_skip_rows(1)
            .geometry(R8::LAYOUT, 1),
        store
            .with_row_length(most)
            .with_image_height(most)
            .with_skip_images(most)
            .geometry(R8::LAYOUT, (1, 1, 1)),
    ] {
        let error = result.unwrap_err();
        assert!(
            error.kind() == ErrorKind::TooLarge
                && error.to_string().contains(&isize::MAX.to_string()),
            "{error:?}"
        );
    }
    assert_eq!(
        ImageRef::<R8>::from_pixels(&[], (1 << 16, 1 << 16))
            .unwrap_err()
            .kind(),
        ErrorKind::SizeMismatch
    );
}

#[test]
fn a_stride_that_no_pixel_uses_may_be_anything() {
    let mut byte = [1];
    let store = PixelStore::new()
        .with_row_stride(usize::MAX)
        .with_image_height(u32::MAX);
    let mut view = ImageMut::<R8>::from_bytes(&mut byte, (1, 1, 1), &store)
        .unwrap()
        .flipped();
    Image::filled((1, 1), R16::new(0x0202))
        .convert_into(&mut view)
        .unwrap();
    assert_eq!(
        view.split_at_row(1).unwrap().0.rows_mut().next().unwrap(),
        [R8::new(2)]
    );
}

#[test]
fn an_image_that_cannot_be_allocated_is_an_error() {
    let error = Image::<Rgba8>::try_new((20_000, 20_000)).unwrap_err();
    assert_eq!(
        (error.gl_code(), error.to_string().as_str()),
        (
            0x0505,
            "could not allocate 1600000000 bytes for an image of 20000 × 20000 pixels"
        )
    );
    assert_eq!(
        Image::<Rgba8>::try_new((u32::MAX, u32::MAX))
            .unwrap_err()
            .kind(),
        ErrorKind::TooLarge
    );

    // Rows that overlap make a large image of few bytes.
    let view = ImageRef::<R8>::from_bytes(
        &[0; 40_000],
        (20_000, 20_000),
        &PixelStore::TIGHT.with_row_length(1),
    )
    .unwrap();
    assert_eq!(
        view.try_convert::<Rgba8>().unwrap_err().kind(),
        ErrorKind::OutOfMemory
    );
    assert_eq!(
        view.convert_with::<Rgba8>(&Transfer::new())
            .unwrap_err()
            .kind(),
        ErrorKind::OutOfMemory
    );
    assert_eq!(
        view.as_raw().to_image::<Rgba8>().unwrap_err().kind(),
        ErrorKind::OutOfMemory
    );
}

#[test]
fn an_empty_image_of_billions_of_rows_costs_nothing() {
    let (most, store) = (
        u32::MAX,
        PixelStore::new()
            .with_row_length(u32::MAX)
            .with_skip_rows(u32::MAX),
    );
    let allocated = bytes_allocated_by(|| {
        let mut image = Image::from_fn((0, most), |_, _| Rgba8::default());
        image.fill(Rgba8::default());
        assert_eq!(image.pixels().count() + image.pixels_mut().count(), 0);
        assert!(image.flipped().convert::<Rgba8>() == image);
        for extent in [(0, most, most, most), (most, most, most, 0)] {
            let source = RawImageRef::from_bytes(&[], Rgba32F::LAYOUT, extent, &store).unwrap();
            let mut target =
                RawImageMut::from_bytes(&mut [], Rgb565::LAYOUT, extent, &store).unwrap();
            source.convert_into(&mut target).unwrap();
            source
                .flipped()
                .convert_into_with(&mut target, &Transfer::new().with_dither(true))
                .unwrap();
            target.convert_in_place(Rgba4444::LAYOUT).unwrap();
        }
    });
    assert_eq!(allocated, 0);
}

#[test]
#[ignore = "needs 6 GB of memory"]
fn an_image_of_more_than_4_gib_converts() {
    LIMIT.set(5 << 30);
    let grey = |x: u32, y: u32| (x ^ (y * 7) ^ (y >> 8)) as u8;
    let source = Image::from_fn((32_771, 32_800), |x, y| L8::new(grey(x, y)));
    let mut target = Image::<[u8; 4]>::new(source.size());
    assert!(target.as_bytes().len() as u64 > 1 << 32);
    for flipped in [false, true] {
        // Unflipped, the whole image is one run.
        (if flipped {
            source.flipped()
        } else {
            source.view()
        })
        .as_raw()
        .convert_into(&mut target.as_raw_mut())
        .unwrap();
        for (row, y) in target.rows().zip(0..) {
            let y = if flipped { 32_799 - y } else { y };
            assert!(
                row.iter()
                    .zip(0..)
                    .all(|(pixel, x)| *pixel == [grey(x, y), grey(x, y), grey(x, y), 255]),
                "row {y}"
            );
        }
    }
}
