//! The jobs, and how each peer is asked for them. Every buffer is a tight frame of [`SIZE`], which is what
//! makes the calls of libyuv sound.

use super::{SIZE, TENSOR};
use crate::timing::Contender;
use std::ffi::c_int;
use yuv::BufferStoreMut::Borrowed;
use yuv::YuvConversionMode::Balanced;
use yuv::YuvRange::Limited;
use yuv::YuvStandardMatrix::{Bt601, Bt709};
use yuv_sys::*;

const WIDTH: u32 = SIZE.0;
const HEIGHT: u32 = SIZE.1;
const PIXELS: usize = (WIDTH * HEIGHT) as usize;
const W: c_int = WIDTH as c_int;
const H: c_int = HEIGHT as c_int;

unsafe extern "C" {
    #[link_name = "rs_kYuvI601Constants"]
    static BT601: YuvConstants;
    #[link_name = "rs_kYuvH709Constants"]
    static BT709: YuvConstants;
}

fn paired<T: bytemuck::Pod + std::fmt::Debug>(bytes: &[u8]) -> yuv::YuvBiPlanarImage<'_, T> {
    let (y_plane, uv_plane) = bytemuck::cast_slice(bytes).split_at(PIXELS);
    yuv::YuvBiPlanarImage {
        y_plane,
        y_stride: WIDTH,
        uv_plane,
        uv_stride: WIDTH,
        width: WIDTH,
        height: HEIGHT,
    }
}

fn planar(bytes: &[u8]) -> yuv::YuvPlanarImage<'_, u8> {
    let (y_plane, chroma) = bytes.split_at(PIXELS);
    let (u_plane, v_plane) = chroma.split_at(chroma.len() / 2);
    let stride = if u_plane.len() == PIXELS {
        WIDTH
    } else {
        WIDTH / 2
    };
    yuv::YuvPlanarImage {
        y_plane,
        y_stride: WIDTH,
        u_plane,
        u_stride: stride,
        v_plane,
        v_stride: stride,
        width: WIDTH,
        height: HEIGHT,
    }
}

fn packed(yuy: &[u8]) -> yuv::YuvPackedImage<'_, u8> {
    yuv::YuvPackedImage {
        yuy,
        yuy_stride: 2 * WIDTH,
        width: WIDTH,
        height: HEIGHT,
    }
}

/// A call of libyuv, with pointers to the source and the target.
macro_rules! libyuv {
    (|$source:ident, $target:ident| $call:expr) => {
        Some(Box::new(|source: &[u8], target: &mut [u8]| {
            let ($source, $target) = (source.as_ptr(), target.as_mut_ptr());
            assert_eq!(unsafe { $call }, 0);
        }) as Contender<'static>)
    };
}

/// A call of a crate.
macro_rules! rust {
    (|$source:ident, $target:ident| $call:expr) => {
        Some(Box::new(|$source: &[u8], $target: &mut [u8]| $call.unwrap()) as Contender<'static>)
    };
}

/// The source, the target, and libyuv, `yuv` and garb where they have a function for it.
pub type Job = (&'static str, &'static str, [Option<Contender<'static>>; 3]);

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    const P: usize = PIXELS;
    macro_rules! from_pairs {
        ($from:literal, $to:literal, $size:literal, $libyuv:ident, $constants:ident, $yuv:ident, $matrix:ident) => {
            ($from, $to, [
                libyuv!(|s, t| $libyuv(s, W, s.add(P), W, t, $size * W, &$constants, W, H)),
                rust!(|s, t| yuv::$yuv(&paired(s), t, $size * WIDTH, Limited, $matrix, Balanced)),
                None,
            ])
        };
    }
    macro_rules! from_planes {
        ($from:literal, $block:literal, $to:literal, $size:literal, $libyuv:ident, $yuv:ident) => {
            ($from, $to, [
                libyuv!(|s, t| $libyuv(s, W, s.add(P), W / $block, s.add(P + P / $block / $block), W / $block, t, $size * W, &BT601, W, H)),
                rust!(|s, t| yuv::$yuv(&planar(s), t, $size * WIDTH, Limited, Bt601)),
                None,
            ])
        };
    }
    vec![
        from_pairs!("NV12", "Bgra8", 4, rs_NV12ToARGBMatrix, BT601, yuv_nv12_to_bgra, Bt601),
        from_pairs!("NV12 bt709", "Bgra8", 4, rs_NV12ToARGBMatrix, BT709, yuv_nv12_to_bgra, Bt709),
        from_pairs!("NV12", "Bgr8", 3, rs_NV12ToRGB24Matrix, BT601, yuv_nv12_to_bgr, Bt601),
        from_pairs!("NV21", "Bgra8", 4, rs_NV21ToARGBMatrix, BT601, yuv_nv21_to_bgra, Bt601),
        from_pairs!("NV21", "Bgr8", 3, rs_NV21ToRGB24Matrix, BT601, yuv_nv21_to_bgr, Bt601),
        from_planes!("I420", 2, "Bgra8", 4, rs_I420ToARGBMatrix, yuv420_to_bgra),
        from_planes!("I420", 2, "Bgr8", 3, rs_I420ToRGB24Matrix, yuv420_to_bgr),
        from_planes!("I444", 1, "Bgra8", 4, rs_I444ToARGBMatrix, yuv444_to_bgra),
        from_planes!("I444", 1, "Bgr8", 3, rs_I444ToRGB24Matrix, yuv444_to_bgr),
        ("YUYV", "Bgra8", [
            libyuv!(|s, t| rs_YUY2ToARGB(s, 2 * W, t, 4 * W, W, H)),
            rust!(|s, t| yuv::yuyv422_to_bgra(&packed(s), t, 4 * WIDTH, Limited, Bt601)),
            None,
        ]),
        ("YUYV", "Bgr8", [None, rust!(|s, t| yuv::yuyv422_to_bgr(&packed(s), t, 3 * WIDTH, Limited, Bt601)), None]),
        ("P010", "Bgra8", [
            libyuv!(|s, t| rs_P010ToARGBMatrix(s.cast(), W, s.add(2 * P).cast(), W, t, 4 * W, &BT601, W, H)),
            rust!(|s, t| yuv::p010_to_bgra(&paired(s), t, 4 * WIDTH, Limited, Bt601, Balanced)),
            None,
        ]),
        ("P010", "Bgr8", [None, rust!(|s, t| yuv::p010_to_bgr(&paired(s), t, 3 * WIDTH, Limited, Bt601, Balanced)), None]),
        ("Bgra8", "NV12", [
            libyuv!(|s, t| rs_ARGBToNV12(s, 4 * W, t, W, t.add(P), W, W, H)),
            rust!(|s, t| {
                let (luma, chroma) = t.split_at_mut(P);
                let mut frame = yuv::YuvBiPlanarImageMut {
                    y_plane: Borrowed(luma), y_stride: WIDTH, uv_plane: Borrowed(chroma), uv_stride: WIDTH, width: WIDTH, height: HEIGHT,
                };
                yuv::bgra_to_yuv_nv12(&mut frame, s, 4 * WIDTH, Limited, Bt601, Balanced)
            }),
            None,
        ]),
        ("Bgra8", "I420", [
            libyuv!(|s, t| rs_ARGBToI420(s, 4 * W, t, W, t.add(P), W / 2, t.add(P + P / 4), W / 2, W, H)),
            rust!(|s, t| {
                let (luma, chroma) = t.split_at_mut(P);
                let (u, v) = chroma.split_at_mut(P / 4);
                let mut frame = yuv::YuvPlanarImageMut {
                    y_plane: Borrowed(luma), y_stride: WIDTH, u_plane: Borrowed(u), u_stride: WIDTH / 2,
                    v_plane: Borrowed(v), v_stride: WIDTH / 2, width: WIDTH, height: HEIGHT,
                };
                yuv::bgra_to_yuv420(&mut frame, s, 4 * WIDTH, Limited, Bt601, Balanced)
            }),
            None,
        ]),
        ("Bgra8", "UYVY", [libyuv!(|s, t| rs_ARGBToUYVY(s, 4 * W, t, 2 * W, W, H)), None, None]),
        ("Rgb8", TENSOR, [None, None, rust!(|s, t| {
            let (red, others) = bytemuck::cast_slice_mut(t).split_at_mut(P);
            let (green, blue) = others.split_at_mut(P);
            garb::deinterleave::rgb24_to_planes_f32(s, red, green, blue)
        })]),
    ]
}
