//! An OpenGL context without a window. A real program gets one from glutin, SDL or a browser.

use crate::Result;
use std::ffi::{c_char, c_void};
use std::ptr::null_mut;

type CreateContext = unsafe extern "C" fn(u32, i32, i32, i32, *mut c_void) -> *mut c_void;
type MakeCurrent = unsafe extern "C" fn(*mut c_void, *mut u32, u32, i32, i32) -> u8;
type GetProcAddress = unsafe extern "C" fn(*const c_char) -> *const c_void;

/// A context that is current on this thread, and lives as long as the process.
pub fn context((width, height): (u32, u32)) -> Result<glow::Context> {
    let frame = vec![0_u32; width as usize * height as usize].leak();
    // SAFETY: the signatures are those of GL/osmesa.h, and the library and the frame are never freed.
    unsafe {
        let library = Box::leak(Box::new(libloading::Library::new("libOSMesa.so.8")?));
        let create = library.get::<CreateContext>(b"OSMesaCreateContextExt")?;
        let make_current = library.get::<MakeCurrent>(b"OSMesaMakeCurrent")?;
        let address = library.get::<GetProcAddress>(b"OSMesaGetProcAddress")?;
        let context = create(glow::RGBA, 24, 8, 0, null_mut());
        let (frame, width, height) = (frame.as_mut_ptr(), width.try_into()?, height.try_into()?);
        if context.is_null()
            || make_current(context, frame, glow::UNSIGNED_BYTE, width, height) == 0
        {
            return Err("OSMesa made no context".into());
        }
        Ok(glow::Context::from_loader_function_cstr(|name| {
            address(name.as_ptr())
        }))
    }
}
