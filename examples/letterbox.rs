//! Takes a camera's frame to the letterboxed tensor of a detector, and maps the detector's box back.
//!
//! `cargo run --release --example letterbox`. It draws its own frame, with a red ball in it.

use pixel_layout::frame::Frame;
use pixel_layout::resize::{Filter, Fit, Resize};
use pixel_layout::{Conversion, Error, Image};

const CAMERA: (u32, u32) = (1920, 1080);
const SIDE: u32 = 640;

/// A ball of radius 150 around (1200, 450), on blue.
fn capture() -> Result<Frame, Error> {
    let scene = Image::from_fn(CAMERA, |x, y| {
        let is_ball = (x as f32 + 0.5 - 1200.0).hypot(y as f32 + 0.5 - 450.0) < 150.0;
        if is_ball {
            [230_u8, 30, 30]
        } else {
            [20, 60, 140]
        }
    });
    Conversion::of(&scene).to_frame("nv12 bt709")
}

/// Stands for a model: the two corners of the box around all that is bright in the red plane.
fn detect(tensor: &[f32]) -> [(f32, f32); 2] {
    let mut corners = [(f32::MAX, f32::MAX), (0.0, 0.0)];
    for i in (0..SIDE * SIDE).filter(|&i| tensor[i as usize] > 0.5) {
        let ([(left, top), (right, bottom)], x, y) =
            (corners, (i % SIDE) as f32, (i / SIDE) as f32);
        corners = [
            (left.min(x), top.min(y)),
            (f32::max(right, x + 1.0), f32::max(bottom, y + 1.0)),
        ];
    }
    corners
}

fn main() -> Result<(), Error> {
    let frame = capture()?;

    // YOLO's models are trained with a border of grey 114.
    let grey = 114.0 / 255.0;
    let letterbox = Resize::new(Filter::Bilinear)
        .with_fit(Fit::Contain)
        .with_border([grey, grey, grey, 1.0]);
    let conversion = Conversion::of(&frame).resized((SIDE, SIDE), letterbox);
    let tensor: Vec<f32> = conversion.to_vec("Rgb32F planar")?;

    let fitted = conversion.fitted()?;
    println!(
        "The picture has the size {:?} at {:?} in the tensor",
        fitted.size(),
        fitted.origin()
    );
    let found = detect(&tensor);
    println!(
        "The box {found:?} is {:?} in the frame",
        found.map(|corner| fitted.to_source(corner))
    );
    Ok(())
}
