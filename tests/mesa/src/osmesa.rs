//! Plain bindings to Mesa's off-screen renderer.

#![allow(non_snake_case, clippy::too_many_arguments, clippy::missing_safety_doc)]

use pixel_layout::gl;
use std::ffi::{CStr, c_char, c_void};
use std::ptr::null_mut;

#[link(name = "OSMesa")]
unsafe extern "C" {
    fn OSMesaCreateContextAttribs(attributes: *const i32, share: *mut c_void) -> *mut c_void;
    fn OSMesaMakeCurrent(
        context: *mut c_void,
        buffer: *mut u8,
        ty: u32,
        width: i32,
        height: i32,
    ) -> u8;
    fn OSMesaDestroyContext(context: *mut c_void);
    fn OSMesaGetProcAddress(name: *const c_char) -> *mut c_void;
}

pub const TEXTURE_1D: u32 = 0x0DE0;
pub const TEXTURE_2D: u32 = 0x0DE1;
pub const TEXTURE_3D: u32 = 0x806F;
pub const FRAMEBUFFER: u32 = 0x8D40;
pub const FRAMEBUFFER_COMPLETE: u32 = 0x8CD5;
pub const COLOR_ATTACHMENT0: u32 = 0x8CE0;
pub const DEPTH_STENCIL_ATTACHMENT: u32 = 0x821A;

/// A context that is current on this thread. Its methods are GL's functions; the caller answers for
/// the memory behind their pointers.
pub struct Mesa {
    context: *mut c_void,
    _window: Box<[u8; 4]>,
}

macro_rules! functions {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        impl Mesa {$(
            pub unsafe fn $name(&self, $($argument: $type),*) $(-> $result)? {
                unsafe {
                    let address = OSMesaGetProcAddress(concat!("gl", stringify!($name), "\0").as_ptr().cast());
                    assert!(!address.is_null(), stringify!($name));
                    std::mem::transmute::<*mut c_void, extern "C" fn($($type),*) $(-> $result)?>(address)($($argument),*)
                }
            }
        )*}
    };
}

functions! {
    GetError() -> u32;
    GetString(name: u32) -> *const c_char;
    GetDoublev(pname: u32, params: *mut f64);
    Enable(capability: u32);
    DepthFunc(function: u32);
    Begin(mode: u32);
    End();
    PixelStorei(pname: u32, param: i32);
    PixelTransferf(pname: u32, param: f32);
    PixelMapfv(map: u32, size: i32, values: *const f32);
    PixelMapusv(map: u32, size: i32, values: *const u16);
    GetPixelMapfv(map: u32, values: *mut f32);
    PixelZoom(x: f32, y: f32);
    ClampColor(target: u32, clamp: u32);
    PushClientAttrib(mask: u32);
    PopClientAttrib();
    Color4fv(rgba: *const f32);
    WindowPos2f(x: f32, y: f32);
    ReadPixels(x: i32, y: i32, width: i32, height: i32, format: u32, ty: u32, data: *mut u8);
    DrawPixels(width: i32, height: i32, format: u32, ty: u32, data: *const u8);
    CopyPixels(x: i32, y: i32, width: i32, height: i32, ty: u32);
    Bitmap(width: i32, height: i32, xorig: f32, yorig: f32, xmove: f32, ymove: f32, bits: *const u8);
    PolygonStipple(mask: *const u8);
    GetPolygonStipple(mask: *mut u8);
    GenTextures(count: i32, names: *mut u32);
    BindTexture(target: u32, name: u32);
    TexImage1D(target: u32, level: i32, internal: u32, width: i32, border: i32, format: u32, ty: u32, data: *const u8);
    TexImage2D(target: u32, level: i32, internal: u32, width: i32, height: i32, border: i32, format: u32, ty: u32, data: *const u8);
    TexImage3D(target: u32, level: i32, internal: u32, width: i32, height: i32, depth: i32, border: i32, format: u32, ty: u32, data: *const u8);
    TexSubImage2D(target: u32, level: i32, x: i32, y: i32, width: i32, height: i32, format: u32, ty: u32, data: *const u8);
    CopyTexSubImage2D(target: u32, level: i32, xoffset: i32, yoffset: i32, x: i32, y: i32, width: i32, height: i32);
    GetTexImage(target: u32, level: i32, format: u32, ty: u32, data: *mut u8);
    CompressedTexImage2D(target: u32, level: i32, internal: u32, width: i32, height: i32, border: i32, size: i32, data: *const u8);
    GetCompressedTexImage(target: u32, level: i32, data: *mut u8);
    GenFramebuffers(count: i32, names: *mut u32);
    BindFramebuffer(target: u32, name: u32);
    FramebufferTexture2D(target: u32, attachment: u32, texture_target: u32, texture: u32, level: i32);
    CheckFramebufferStatus(target: u32) -> u32;
    BindBuffer(target: u32, name: u32);
    BufferData(target: u32, size: isize, data: *const u8, usage: u32);
    GetBufferSubData(target: u32, offset: isize, size: isize, data: *mut u8);
    MapBuffer(target: u32, access: u32) -> *mut u8;
    UnmapBuffer(target: u32) -> u8;
    NewList(list: u32, mode: u32);
    EndList();
    CallList(list: u32);
}

impl Mesa {
    /// A context of the compatibility profile, or else of the core profile.
    pub fn new(compatibility: bool) -> Self {
        const OSMESA_PROFILE: i32 = 0x33;
        const OSMESA_CORE_PROFILE: i32 = 0x34;
        const OSMESA_CONTEXT_MAJOR_VERSION: i32 = 0x36;
        const OSMESA_CONTEXT_MINOR_VERSION: i32 = 0x37;
        let profile = OSMESA_CORE_PROFILE + i32::from(compatibility);
        let attributes = [
            OSMESA_PROFILE,
            profile,
            OSMESA_CONTEXT_MAJOR_VERSION,
            3,
            OSMESA_CONTEXT_MINOR_VERSION,
            3,
            0,
        ];
        let mut window = Box::new([0; 4]);
        // SAFETY: the list ends in 0, and the window of one RGBA pixel lives as long as the context.
        unsafe {
            let context = OSMesaCreateContextAttribs(attributes.as_ptr(), null_mut());
            assert!(!context.is_null(), "Mesa gave no context");
            assert_ne!(
                OSMesaMakeCurrent(context, window.as_mut_ptr(), gl::UNSIGNED_BYTE, 1, 1),
                0
            );
            Self {
                context,
                _window: window,
            }
        }
    }

    pub fn version(&self) -> String {
        const VERSION: u32 = 0x1F02;
        // SAFETY: GL gives a static string.
        unsafe { CStr::from_ptr(self.GetString(VERSION)) }
            .to_string_lossy()
            .into_owned()
    }

    /// Makes the bound frame one of `size`, with a texture for each attachment: its internal
    /// format, and the pair and bytes of its pixels. The unpack modes must be the initial ones.
    pub fn set_frame(&self, size: [i32; 2], attachments: &[(u32, [u32; 3], &[u8])]) {
        let state = gl::PixelState::new();
        let mut name = 0;
        // SAFETY: the length of the pixels is checked.
        unsafe {
            self.GenFramebuffers(1, &mut name);
            self.BindFramebuffer(FRAMEBUFFER, name);
            for &(attachment, [internal, format, ty], bytes) in attachments {
                assert!(bytes.len() >= state.unpack_len(size, format, ty).unwrap());
                self.GenTextures(1, &mut name);
                self.BindTexture(TEXTURE_2D, name);
                self.TexImage2D(
                    TEXTURE_2D,
                    0,
                    internal,
                    size[0],
                    size[1],
                    0,
                    format,
                    ty,
                    bytes.as_ptr(),
                );
                self.FramebufferTexture2D(FRAMEBUFFER, attachment, TEXTURE_2D, name, 0);
            }
            self.BindTexture(TEXTURE_2D, 0);
            assert_eq!(
                self.CheckFramebufferStatus(FRAMEBUFFER),
                FRAMEBUFFER_COMPLETE
            );
        }
    }
}

impl Drop for Mesa {
    fn drop(&mut self) {
        // SAFETY: the context is not used again.
        unsafe { OSMesaDestroyContext(self.context) }
    }
}
