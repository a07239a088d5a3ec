//! `read_pixels` from RGBA8 at 1080p, against Mesa's `glReadPixels`.

use pixel_layout::{PixelFormat, PixelLayout, PixelStore, RawImageRef, formats::Rgba8, gl};
use pixel_layout_mesa::osmesa::{COLOR_ATTACHMENT0, Mesa};
use pixel_layout_mesa::timing::{Limit, cpu, medians, random_bytes};

const SIZE: [i32; 2] = [1920, 1080];
const EXTENT: (u32, u32) = (SIZE[0] as u32, SIZE[1] as u32);
const PIXELS: usize = (SIZE[0] * SIZE[1]) as usize;

/// The name, the pair, the red scale, and how far the two results may lie apart.
const CASES: [(&str, u32, u32, f32, f32); 12] = [
    ("RGBA8", gl::RGBA, gl::UNSIGNED_BYTE, 1.0, 0.0),
    ("BGRA8", gl::BGRA, gl::UNSIGNED_BYTE, 1.0, 0.0),
    ("RGB8", gl::RGB, gl::UNSIGNED_BYTE, 1.0, 0.0),
    ("FLOAT", gl::RGBA, gl::FLOAT, 1.0, 1e-7),
    (
        "10_10_10_2",
        gl::RGBA,
        gl::UNSIGNED_INT_10_10_10_2,
        1.0,
        1.0 / 1023.0,
    ),
    ("5_6_5", gl::RGB, gl::UNSIGNED_SHORT_5_6_5, 1.0, 1.0 / 31.0),
    (
        "5_5_5_1",
        gl::RGBA,
        gl::UNSIGNED_SHORT_5_5_5_1,
        1.0,
        1.0 / 31.0,
    ),
    (
        "LUMINANCE",
        gl::LUMINANCE,
        gl::UNSIGNED_BYTE,
        1.0,
        1.0 / 255.0,
    ),
    ("HALF_FLOAT", gl::RGBA, gl::HALF_FLOAT, 1.0, 1.0 / 2048.0),
    (
        "10F_11F_11F",
        gl::RGB,
        gl::UNSIGNED_INT_10F_11F_11F_REV,
        1.0,
        1.0 / 64.0,
    ),
    (
        "5_9_9_9",
        gl::RGB,
        gl::UNSIGNED_INT_5_9_9_9_REV,
        1.0,
        1.0 / 256.0,
    ),
    (
        "RGBA8, scaled",
        gl::RGBA,
        gl::UNSIGNED_BYTE,
        0.7,
        1.0 / 255.0,
    ),
];

fn main() -> Result<(), pixel_layout::Error> {
    let pixels = random_bytes(4 * PIXELS);
    let mesa = Mesa::new(true);
    mesa.set_frame(
        SIZE,
        &[(
            COLOR_ATTACHMENT0,
            [gl::RGBA8, gl::RGBA, gl::UNSIGNED_BYTE],
            &pixels,
        )],
    );
    let frame = gl::Framebuffer::new().with_color(RawImageRef::from_bytes(
        &pixels,
        Rgba8::LAYOUT,
        EXTENT,
        &PixelStore::TIGHT,
    )?);
    let mut state = gl::PixelState::new();

    println!("{}; {}. Gigapixels a second.\n", cpu(), mesa.version());
    println!(
        "| from RGBA8 to | ours | Mesa | times Mesa | of the limit |\n| --- | --- | --- | --- | --- |"
    );
    let (mut ratios, mut ceilings) = (Vec::new(), Vec::new());
    for (name, format, ty, scale, step) in CASES {
        state.pixel_transfer_f(gl::RED_SCALE, scale)?;
        let len = state.pack_len(SIZE, format, ty)?;
        let (mut ours, mut theirs) = (vec![0; len], vec![0; len]);
        let mut read = |data: &mut [u8]| {
            state
                .read_pixels(&frame, 0, 0, SIZE[0], SIZE[1], format, ty, data)
                .unwrap()
        };
        // SAFETY: both buffers have the length that the call needs.
        let read_mesa = |data: &mut [u8]| unsafe {
            mesa.PixelTransferf(gl::RED_SCALE, scale);
            mesa.ReadPixels(0, 0, SIZE[0], SIZE[1], format, ty, data.as_mut_ptr());
        };
        read(&mut ours);
        read_mesa(&mut theirs);
        let gap = widest_gap(
            PixelLayout::from_gl(format.try_into()?, ty.try_into()?)?,
            &ours,
            &theirs,
        )?;
        assert!(gap <= step * 1.001, "{name}: the results lie {gap} apart");

        let mut limit = Limit::new(pixels.len(), len);
        let times = medians(
            15,
            [
                &mut || read(&mut ours),
                &mut || read_mesa(&mut theirs),
                &mut || limit.run(),
            ],
        );
        let [our_rate, their_rate, copy_rate] = times.map(|seconds| PIXELS as f64 / seconds / 1e9);
        ratios.push(our_rate / their_rate);
        ceilings.push(copy_rate / their_rate);
        println!(
            "| {name} | {our_rate:.2} | {their_rate:.2} | {:.1} | {:.2} |",
            our_rate / their_rate,
            our_rate / copy_rate
        );
    }
    let mean = |ratios: &[f64]| {
        ratios
            .iter()
            .product::<f64>()
            .powf(1.0 / ratios.len() as f64)
    };
    let least = ratios.iter().copied().fold(f64::INFINITY, f64::min);
    println!(
        "\nTimes Mesa: geometric mean {:.1}, least {least:.2}. The limit's mean is {:.1}.",
        mean(&ratios),
        mean(&ceilings)
    );
    Ok(())
}

fn widest_gap(layout: PixelLayout, ours: &[u8], theirs: &[u8]) -> Result<f32, pixel_layout::Error> {
    let floats = |bytes| {
        RawImageRef::from_bytes(bytes, layout, EXTENT, &PixelStore::new())?.to_image::<[f32; 4]>()
    };
    let (ours, theirs) = (floats(ours)?, floats(theirs)?);
    let pairs = ours.pixels().flatten().zip(theirs.pixels().flatten());
    Ok(pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f32::max))
}
