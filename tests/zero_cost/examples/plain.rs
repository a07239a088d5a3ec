//! Plain conversions of layouts that are known only at run time. They must link none of the stages' large loops.

use pixel_layout::frame::{FrameLayout, FrameRef};
use pixel_layout::{Conversion, Error, Image, formats::Rgb565};
use std::hint::black_box;

fn main() -> Result<(), Error> {
    let frame = FrameRef::from_bytes(&[235, 128, 16, 128], black_box(FrameLayout::YUYV), (2, 1))?;
    let (mut bytes, mut words) = (Image::<[u8; 3]>::new((2, 1)), Image::<Rgb565>::new((2, 1)));

    frame.convert_into(&mut bytes.as_raw_mut())?;
    bytes.as_raw().convert_into(&mut words.as_raw_mut())?;
    Conversion::of(&words).write_to(&mut bytes)?;

    assert_eq!(bytes.as_bytes(), [255, 255, 255, 0, 0, 0]);
    Ok(())
}
