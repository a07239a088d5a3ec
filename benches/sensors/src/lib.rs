//! One conversion for `run.py`.

use pixel_layout::{Conversion, Error, view, view_mut};
use std::slice;

/// A layout's text, and the bytes of a picture.
#[repr(C)]
pub struct Picture {
    text: *const u8,
    text_len: usize,
    bytes: *mut u8,
    len: usize,
}

/// Reads both texts, plans and converts, as a user's call does. Gives whether that worked.
///
/// # Safety
///
/// Each pointer has as many bytes as its length says, and the pictures do not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn convert(
    source: &Picture,
    target: &Picture,
    width: u32,
    height: u32,
) -> bool {
    // SAFETY: the caller's promise.
    let ([from, to], input, output) = unsafe {
        (
            [source, target]
                .map(|it| String::from_utf8_lossy(slice::from_raw_parts(it.text, it.text_len))),
            slice::from_raw_parts(source.bytes, source.len),
            slice::from_raw_parts_mut(target.bytes, target.len),
        )
    };
    let mut run = || -> Result<(), Error> {
        Conversion::of(&view(input, &*from, (width, height))?).write_to(&mut view_mut(
            output,
            &*to,
            (width, height),
        )?)
    };
    run().inspect_err(|error| eprintln!("{error}")).is_ok()
}
