//! Any layout to any other at another size, with any filter, fit, crop and stages.
//!
//! A call that fails must say why, and write nothing. One that succeeds must leave the rows beside its crop alone, and
//! a crop of pixels must give what the same pixels give as a picture of their own.

#![no_main]

use arbitrary::Result;
use pixel_layout::frame::{Frame, FrameLayout};
use pixel_layout::resize::{Filter, Fit, Resize};
use pixel_layout::{Conversion, Encoding};
use pixel_layout_fuzz::check_message;
use pixel_layout_fuzz::choose::{self, Input};

#[allow(dead_code)]
#[path = "../../tests/frames/model.rs"]
mod model;

/// The rows above and below a crop: the tallest block of chroma.
const MARGIN: u32 = 4;

fn layout(input: &mut Input) -> Result<FrameLayout> {
    let names = [
        "L8",
        "La8",
        "Rgb8",
        "Bgra8",
        "Rgba16",
        "Rgb32F planar",
        "gbrap",
        "Bgr8 / a1",
        "v210",
        "Y10P",
        "bayer_rggb8",
        "nv12",
    ];
    Ok(match input.int_in_range(0..=2)? {
        0 => model::any_yuv(&mut fastrand::Rng::with_seed(
            input.arbitrary::<u16>()?.into(),
        )),
        1 => input.choose(&names)?.parse().unwrap(),
        _ => {
            let class = choose::class(input)?;
            choose::layout(input, class)?.into()
        }
    })
}

/// A frame of noise, and the corner and size of a crop.
fn picture(input: &mut Input) -> Result<(Frame, [(u32, u32); 2])> {
    let most = *input.choose(&[(90, 20), (90, 20), (1500, 2), (2, 600)])?;
    let size = (
        input.int_in_range(0..=most.0)?,
        input.int_in_range(0..=most.1)?,
    );
    let corner = (
        input.int_in_range(0..=7)?,
        MARGIN + input.int_in_range(0..=3)?,
    );
    let mut frame = Frame::new(
        layout(input)?,
        (corner.0 + size.0 + 2, corner.1 + size.1 + MARGIN),
    )
    .unwrap();
    fastrand::Rng::with_seed(input.arbitrary::<u8>()?.into()).fill(frame.as_bytes_mut());
    Ok((frame, [corner, size]))
}

fn run(input: &mut Input) -> Result<()> {
    let filters = [
        Filter::Nearest,
        Filter::Area,
        Filter::Bilinear,
        Filter::Bicubic,
        Filter::Lanczos3,
    ];
    let resize = Resize::new(*input.choose(&filters)?)
        .with_antialias(input.arbitrary()?)
        .with_linear_light(choose::rarely(input)?)
        .with_alpha_weighting(input.arbitrary()?)
        .with_fit(*input.choose(&[Fit::Stretch, Fit::Contain, Fit::Cover])?)
        .with_border(choose::array(input, |input, _| choose::float(input))?);
    let transfer = if input.arbitrary()? {
        choose::transfer(input)?
    } else {
        Default::default()
    }
    .with_resize(resize);
    let ((source, [origin, size]), (before, [corner, new_size])) =
        (picture(input)?, picture(input)?);
    let crop = source.view().sub_image(origin, size).unwrap();
    let result = |conversion: Conversion<'_>| {
        let mut target = before.clone();
        let result = conversion
            .with(&transfer)
            .write_to(&mut target.view_mut().sub_image(corner, new_size).unwrap());
        (result, target)
    };
    let (outcome, after) = result(Conversion::of(&crop));
    if let Err(error) = outcome {
        check_message(&error);
        assert!(after == before, "{error}");
        return Ok(());
    }
    for ((after, pitch), (before, _)) in after.planes().zip(before.planes()) {
        assert!(after[..pitch] == before[..pitch], "the first row changed");
    }
    // A NaN's payload is free, and a copy keeps neither it nor the neighbours that YUV and mosaics read.
    let is_plain = |frame: &Frame| {
        let layout = frame
            .layout()
            .to_string()
            .parse::<pixel_layout::PixelLayout>();
        layout.is_ok_and(|it| {
            it.fields()
                .iter()
                .all(|field| matches!(field.encoding(), Encoding::Unorm | Encoding::Uint))
        })
    };
    if is_plain(&source) {
        let own = Conversion::of(&crop).to_frame(source.layout()).unwrap();
        assert!(result(Conversion::of(&own)) == (Ok(()), after));
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = run(&mut Input::new(data));
});
