//! The other libraries, each behind the benchmark's one signature.

use crate::oracle::size;
use crate::timing::Contender;
use crate::work::Work;
use std::ffi::{c_int, c_void};

pub type Libyuv = unsafe extern "C" fn(*const u8, c_int, *mut u8, c_int, c_int, c_int) -> c_int;
pub type Garb = fn(&[u8], &mut [u8]) -> Result<(), garb::SizeError>;

#[link(name = "pixman-1")]
unsafe extern "C" {
    fn pixman_image_create_bits(
        format: u32,
        width: c_int,
        height: c_int,
        bits: *mut u8,
        stride: c_int,
    ) -> *mut c_void;
    fn pixman_image_composite32(
        operator: c_int,
        source: *mut c_void,
        mask: *mut c_void,
        target: *mut c_void,
        source_x: i32,
        source_y: i32,
        mask_x: i32,
        mask_y: i32,
        target_x: i32,
        target_y: i32,
        width: i32,
        height: i32,
    );
    fn pixman_image_unref(image: *mut c_void) -> c_int;
}

#[link(name = "SDL2")]
unsafe extern "C" {
    fn SDL_ConvertPixels(
        width: c_int,
        height: c_int,
        source_format: u32,
        source: *const u8,
        source_pitch: c_int,
        target_format: u32,
        target: *mut u8,
        target_pitch: c_int,
    ) -> c_int;
}

/// The width, the height and the two strides. A `Work`'s buffers hold that much, which is what makes
/// the calls below sound.
fn shape(work: &Work) -> [c_int; 4] {
    let [from, to] = work
        .layouts
        .map(|layout| size(&layout) as u32 * work.size.0);
    [work.size.0, work.size.1, from, to].map(|number| number as c_int)
}

pub fn libyuv<'a>(work: &Work, convert: Libyuv) -> Contender<'a> {
    let [width, height, from, to] = shape(work);
    Box::new(move |source, target| {
        assert_eq!(
            unsafe {
                convert(
                    source.as_ptr(),
                    from,
                    target.as_mut_ptr(),
                    to,
                    width,
                    height,
                )
            },
            0
        )
    })
}

pub fn garb<'a>(work: &Work, convert: Garb) -> Contender<'a> {
    let [from, to] = work.layouts.map(|layout| size(&layout) * work.pixels());
    Box::new(move |source, target| convert(&source[..from], &mut target[..to]).unwrap())
}

pub fn pixman<'a>(work: &Work, formats: [u32; 2]) -> Contender<'a> {
    const SOURCE_OPERATOR: c_int = 1;
    let [width, height, from, to] = shape(work);
    Box::new(move |source, target| unsafe {
        let source =
            pixman_image_create_bits(formats[0], width, height, source.as_ptr().cast_mut(), from);
        let target = pixman_image_create_bits(formats[1], width, height, target.as_mut_ptr(), to);
        assert!(!source.is_null() && !target.is_null());
        pixman_image_composite32(
            SOURCE_OPERATOR,
            source,
            std::ptr::null_mut(),
            target,
            0,
            0,
            0,
            0,
            0,
            0,
            width,
            height,
        );
        pixman_image_unref(source);
        pixman_image_unref(target);
    })
}

pub fn sdl<'a>(work: &Work, formats: [u32; 2]) -> Contender<'a> {
    let [width, height, from, to] = shape(work);
    Box::new(move |source, target| {
        assert_eq!(
            unsafe {
                SDL_ConvertPixels(
                    width,
                    height,
                    formats[0],
                    source.as_ptr(),
                    from,
                    formats[1],
                    target.as_mut_ptr(),
                    to,
                )
            },
            0
        );
    })
}

/// `image` converts only into a new buffer. Its result is copied out once, for checking.
pub fn image<'a, S, T>(work: &Work) -> Contender<'a>
where
    S: image::Pixel<Subpixel: bytemuck::Pod> + 'a,
    T: image::Pixel<Subpixel: bytemuck::Pod> + 'a,
    image::ImageBuffer<S, Vec<S::Subpixel>>:
        image::buffer::ConvertBuffer<image::ImageBuffer<T, Vec<T::Subpixel>>>,
{
    let bytes = &work.source[..work.pixels() * size(&work.layouts[0])];
    let source = image::ImageBuffer::<S, _>::from_vec(
        work.size.0,
        work.size.1,
        bytemuck::pod_collect_to_vec(bytes),
    )
    .unwrap();
    let mut is_first = true;
    Box::new(move |_, target| {
        let result = std::hint::black_box(image::buffer::ConvertBuffer::convert(&source));
        if std::mem::take(&mut is_first) {
            let bytes: &[u8] = bytemuck::cast_slice(result.as_raw());
            target[..bytes.len()].copy_from_slice(bytes);
        }
    })
}
