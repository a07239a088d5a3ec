//! Uploads a sub-rectangle of an image without a copy, shows it, and saves a screenshot.
//!
//! `cargo run [SCREENSHOT.png]`

#[cfg(test)]
mod device_tests;
mod osmesa;

use glow::{HasContext, PixelPackData, PixelUnpackData};
use pixel_layout::formats::{Rgb8, Rgb565};
use pixel_layout::interop::opengl;
use pixel_layout::{Image, ImageRef, PixelFormat, PixelStore, RawImageRef};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Rows of RGB bytes at this width need padding under OpenGL's default alignment.
const SIZE: (u32, u32) = (201, 99);

/// Makes a texture of a view of one image, in whatever layout, and leaves it bound.
fn upload(gl: &glow::Context, view: RawImageRef<'_>) -> Result<glow::Texture> {
    let (upload, store) = (opengl::texture_format(view.layout())?, opengl::store(view)?);
    // SAFETY: under these modes OpenGL reads only the view's bytes.
    unsafe {
        gl.pixel_store_i32(glow::UNPACK_ALIGNMENT, store.alignment().bytes() as i32);
        gl.pixel_store_i32(glow::UNPACK_ROW_LENGTH, store.row_length() as i32);
        gl.pixel_store_bool(glow::UNPACK_SWAP_BYTES, store.swap_bytes());
        let texture = gl.create_texture()?;
        gl.bind_texture(glow::TEXTURE_2D, Some(texture));
        gl.tex_image_2d(
            glow::TEXTURE_2D,
            0,
            upload.internal_format() as i32,
            view.extent().width().try_into()?,
            view.extent().height().try_into()?,
            0,
            upload.format().to_gl(),
            upload.ty().to_gl(),
            PixelUnpackData::Slice(Some(view.as_bytes())),
        );
        check(gl)?;
        Ok(texture)
    }
}

/// Copies a texture to the window, with its first row at the top.
fn show(gl: &glow::Context, texture: glow::Texture) -> Result<()> {
    let (width, height) = (SIZE.0 as i32, SIZE.1 as i32);
    // SAFETY: no call takes a pointer.
    unsafe {
        gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(gl.create_framebuffer()?));
        gl.framebuffer_texture_2d(
            glow::READ_FRAMEBUFFER,
            glow::COLOR_ATTACHMENT0,
            glow::TEXTURE_2D,
            Some(texture),
            0,
        );
        gl.blit_framebuffer(
            0,
            0,
            width,
            height,
            0,
            height,
            width,
            0,
            glow::COLOR_BUFFER_BIT,
            glow::NEAREST,
        );
        gl.bind_framebuffer(glow::READ_FRAMEBUFFER, None);
    }
    check(gl)
}

/// OpenGL pads each row to four bytes, and gives the bottom row first.
fn screenshot(gl: &glow::Context) -> Result<Image<Rgb8>> {
    let store = PixelStore::new();
    let mut bytes = vec![0; store.geometry(Rgb8::LAYOUT, SIZE)?.required_len()];
    let target = PixelPackData::Slice(Some(&mut bytes));
    // SAFETY: the packing modes are the defaults, under which the buffer is long enough.
    unsafe {
        gl.read_pixels(
            0,
            0,
            SIZE.0 as i32,
            SIZE.1 as i32,
            glow::RGB,
            glow::UNSIGNED_BYTE,
            target,
        )
    };
    check(gl)?;
    Ok(ImageRef::<Rgb8>::from_bytes(&bytes, SIZE, &store)?
        .flipped()
        .convert())
}

fn check(gl: &glow::Context) -> Result<()> {
    // SAFETY: the call has no arguments.
    match unsafe { gl.get_error() } {
        glow::NO_ERROR => Ok(()),
        code => Err(format!("OpenGL error {code:#06X}").into()),
    }
}

/// Red grows to the right and green downwards, under a blue chequerboard.
fn atlas() -> Image<Rgb565> {
    Image::from_fn((255, 128), |x, y| {
        Rgb565::new(
            (x / 8) as u8,
            (y / 2) as u8,
            ((x / 16 + y / 16) % 2 * 20) as u8,
        )
    })
}

fn main() -> Result<()> {
    let path = std::env::args().nth(1).unwrap_or("screenshot.png".into());
    let gl = osmesa::context(SIZE)?;
    show(
        &gl,
        upload(&gl, atlas().sub_image((33, 17), SIZE)?.as_raw())?,
    )?;
    image::RgbImage::from(screenshot(&gl)?).save(&path)?;
    println!("Wrote {path}");
    Ok(())
}
