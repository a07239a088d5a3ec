//! The other libraries, each behind the benchmark's one signature.

use crate::oracle::size;
use crate::timing::Contender;
use crate::work::Work;
use fast_image_resize::PixelType;
use fast_image_resize::images::{Image, ImageRef};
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

/// Keeps the peers from AVX-512. garb, fast_image_resize, pixman and SDL have no code for it.
pub fn hold_to_avx2() {
    // In libyuv's cpu_id.h these bits run from `kCpuHasAVX512BW` to `kCpuHasAVX10_2`.
    const AVX_512_AND_LATER: c_int = 0xFF << 18;
    unsafe { yuv_sys::rs_MaskCpuFlags(!AVX_512_AND_LATER) };
    // linear-srgb asks archmage what the CPU has.
    archmage::X64V4Token::dangerously_disable_token_process_wide(true)
        .expect("AVX-512 cannot be turned off in a build for a CPU that has it");
}

/// What the peers' speed depends on, besides the CPU.
pub fn conditions() -> String {
    let level = if cfg!(disable_dispatch_avx512) {
        "peers held to AVX2"
    } else {
        "peers at their highest level"
    };
    let compiler = match option_env!("CXX") {
        Some(compiler) if compiler.contains("clang") => "clang",
        _ => "the default compiler, which may leave out its AVX-512 code",
    };
    format!("{level}; libyuv built by {compiler}")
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

/// Exchanges red and blue in the target.
pub fn libyuv_swap_in_place<'a>(work: &Work) -> Contender<'a> {
    let [width, height, _, stride] = shape(work);
    Box::new(move |_, target| {
        let pixels = target.as_mut_ptr();
        let status =
            unsafe { yuv_sys::rs_ABGRToARGB(pixels, stride, pixels, stride, width, height) };
        assert_eq!(status, 0);
    })
}

/// BGRA8 to 5_6_5. A null pattern selects libyuv's own.
pub fn libyuv_dither<'a>(work: &Work) -> Contender<'a> {
    let [width, height, from, to] = shape(work);
    Box::new(move |source, target| {
        let (source, target, pattern) = (source.as_ptr(), target.as_mut_ptr(), std::ptr::null());
        let status = unsafe {
            yuv_sys::rs_ARGBToRGB565Dither(source, from, target, to, pattern, width, height)
        };
        assert_eq!(status, 0);
    })
}

/// Bytes to `f32`, in any number of channels.
pub fn libyuv_to_floats<'a>(work: &Work) -> Contender<'a> {
    slices(work, |source: &[u8], target: &mut [f32]| {
        let len = source.len().min(target.len()) as c_int;
        let status = unsafe {
            yuv_sys::rs_ByteToFloat(source.as_ptr(), target.as_mut_ptr(), 1.0 / 255.0, len)
        };
        assert_eq!(status, 0);
    })
}

/// 16 bits to 8, in any number of channels. Unlike `AR64ToARGB`, this call has AVX-512 code.
pub fn libyuv_narrow<'a>(work: &Work) -> Contender<'a> {
    // The result is `code × scale >> 16`.
    const SCALE: c_int = 256;
    slices(work, |source: &[u16], target: &mut [u8]| {
        let len = source.len().min(target.len()) as c_int;
        unsafe {
            yuv_sys::rs_Convert16To8Plane(
                source.as_ptr(),
                len,
                target.as_mut_ptr(),
                len,
                SCALE,
                len,
                1,
            )
        }
    })
}

/// A function from one slice of numbers to another.
pub fn slices<'a, S: bytemuck::Pod, T: bytemuck::Pod>(
    work: &Work,
    convert: fn(&[S], &mut [T]),
) -> Contender<'a> {
    let [from, to] = work.layouts.map(|layout| size(&layout) * work.pixels());
    Box::new(move |source, target| {
        convert(
            bytemuck::cast_slice(&source[..from]),
            bytemuck::cast_slice_mut(&mut target[..to]),
        )
    })
}

/// For pixels of four bytes.
pub fn fast_image_resize<'a>(
    work: &Work,
    convert: fn(&ImageRef<'_>, &mut Image<'_>),
) -> Contender<'a> {
    let (width, height) = work.size;
    Box::new(move |source, target| {
        convert(
            &ImageRef::new(width, height, source, PixelType::U8x4).unwrap(),
            &mut Image::from_slice_u8(width, height, target, PixelType::U8x4).unwrap(),
        )
    })
}

/// Exchanges red and blue in the target.
pub fn garb_swap_in_place<'a>(work: &Work) -> Contender<'a> {
    garb(work, |_, target| garb::bytes::rgba_to_bgra_inplace(target))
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
