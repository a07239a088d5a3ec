//! Times a flipped, premultiplied 1080p upload of RGBA8 beside `memcpy`.

use pixel_layout::{Error, Image, Profile, gl};
use std::hint::black_box;
use std::time::Instant;

const WIDTH: i32 = 1920;
const HEIGHT: i32 = 1080;
const ROUNDS: usize = 101;

fn main() -> Result<(), Error> {
    let data: Vec<u8> = (0..(4 * WIDTH * HEIGHT).cast_unsigned())
        .map(|i| (i.wrapping_mul(0x9E37_79B9) >> 24) as u8)
        .collect();
    let mut state = gl::PixelState::new().with_profile(Profile::WebGl2);
    state.pixel_store_i(gl::UNPACK_FLIP_Y_WEBGL, 1)?;
    state.pixel_store_i(gl::UNPACK_PREMULTIPLY_ALPHA_WEBGL, 1)?;
    let driver_state = state.clone();
    let mut copy = data.clone();
    let mut texels = Image::<[u8; 4]>::new((WIDTH.cast_unsigned(), HEIGHT.cast_unsigned()));
    let (format, ty) = (gl::RGBA, gl::UNSIGNED_BYTE);

    let mut contenders: [&mut dyn FnMut() -> Result<(), Error>; 3] = [
        &mut || {
            black_box(&mut copy).copy_from_slice(&data);
            Ok(())
        },
        &mut || {
            let mut texture = gl::Texture::new(black_box(&mut texels).view_mut(), gl::RGBA8)?;
            state.tex_image_2d(&mut texture, WIDTH, HEIGHT, format, ty, &data)
        },
        &mut || {
            black_box(driver_state.upload_bytes([WIDTH, HEIGHT], format, ty, &data)?);
            Ok(())
        },
    ];
    let mut times = [const { Vec::new() }; 3];
    // They take turns, so that noise meets all alike.
    for _ in 0..ROUNDS {
        for (run, times) in contenders.iter_mut().zip(&mut times) {
            // The first call brings the contender's own data back into the cache.
            run()?;
            let start = Instant::now();
            run()?;
            times.push(start.elapsed());
        }
    }
    let medians = times.map(|mut times| {
        times.sort();
        times[ROUNDS / 2].as_secs_f64()
    });
    println!("| call | ms | of memcpy |\n| --- | --- | --- |");
    let names = ["memcpy", "tex_image_2d", "upload_bytes, which allocates"];
    for (name, time) in names.into_iter().zip(medians) {
        println!("| {name} | {:.2} | {:.2} |", 1e3 * time, medians[0] / time);
    }
    Ok(())
}
