//! Every kind of source reaches every kind of target.

use pixel_layout::formats::{Bgr8, L8, Rgb8};
use pixel_layout::frame::{Frame, FrameLayout};
use pixel_layout::{
    Conversion, Error, Image, Orientation, PixelFormat, Transfer, view, view_mut,
    view_mut_with_pitch, view_with_pitch,
};

const RGB: [u8; 6] = [1, 2, 3, 4, 5, 6];
const BGR: [u8; 6] = [3, 2, 1, 6, 5, 4];

#[test]
fn any_source_reaches_any_target() -> Result<(), Error> {
    let image = Image::from_vec(vec![[1_u8, 2, 3], [4, 5, 6]], (2, 1))?;
    let (typed, raw, bytes) = (image.view(), image.as_raw(), view(&RGB, "rgb24", (2, 1))?);
    let planes = Frame::from_vec(vec![2, 5, 3, 6, 1, 4], "gbrp".parse()?, (2, 1))?;
    for conversion in [
        Conversion::of(&image),
        Conversion::of(&typed),
        Conversion::of(&raw),
        Conversion::of(&bytes),
        Conversion::of(&planes),
    ] {
        assert_eq!(conversion.to_image::<Bgr8>()?.as_bytes(), BGR);
        assert_eq!(conversion.to_vec::<u8>("bgr24")?, BGR);
        assert_eq!(conversion.to_frame("gbrp")?, planes);

        let (mut buffer, mut image) = ([0_u8; 6], Image::<Bgr8>::new((2, 1)));
        let mut frame = Frame::new(Bgr8::LAYOUT.into(), (2, 1))?;
        let mut under_raw = image.clone();
        conversion.write_to(&mut view_mut(&mut buffer, "bgr24", (2, 1))?)?;
        conversion.write_to(&mut image)?;
        conversion.write_to(&mut under_raw.as_raw_mut())?;
        conversion.write_to(&mut frame)?;
        let written = [
            image.as_bytes(),
            under_raw.as_bytes(),
            frame.as_bytes(),
            &buffer,
        ];
        assert_eq!(written, [BGR; 4]);
    }
    Ok(())
}

#[test]
fn a_layout_is_text_or_a_value() -> Result<(), Error> {
    let (text, frame) = (String::from("Bgr8"), FrameLayout::from(Bgr8::LAYOUT));
    for source in [
        view(&BGR, &text, (2, 1))?,
        view(&BGR, text, (2, 1))?,
        view(&BGR, Bgr8::LAYOUT, (2, 1))?,
        view(&BGR, frame, (2, 1))?,
    ] {
        assert_eq!(Conversion::of(&source).to_vec::<u8>(Rgb8::LAYOUT)?, RGB);
    }
    Ok(())
}

#[test]
fn a_pitch_is_in_bytes_and_padding_stays() -> Result<(), Error> {
    let source = view_with_pitch(&[0xFFFF_u16, 7, 0x3333], "gray16", (1, 2), 4)?;
    let mut target = [9.0_f32; 4];
    let mut rows = view_mut_with_pitch(&mut target, "l32 float native-endian", (1, 2), 12)?;
    Conversion::of(&source).write_to(&mut rows)?;
    assert_eq!(target, [1.0, 9.0, 9.0, 0.2]);
    Ok(())
}

#[test]
fn a_result_has_the_size_that_its_turn_gives() -> Result<(), Error> {
    let source = view(&RGB, "gray", (3, 2))?;
    let turn = Transfer::new().with_orientation(Orientation::Rotate90);
    let (turned, expected) = (Conversion::of(&source).with(&turn), [4, 1, 5, 2, 6, 3]);
    let (image, frame) = (turned.to_image::<L8>()?, turned.to_frame("gray")?);
    assert_eq!((image.size(), image.as_bytes()), ((2, 3), &expected[..]));
    assert_eq!((frame.size(), frame.as_bytes()), ((2, 3), &expected[..]));
    assert_eq!(turned.to_vec::<u8>("gray")?, expected);
    Ok(())
}

#[test]
fn a_flipped_crop_is_read_as_it_is_viewed() -> Result<(), Error> {
    let image = Image::from_vec(RGB.map(L8::new).to_vec(), (3, 2))?;
    let crop = image.sub_image((1, 0), (2, 2))?.flipped();
    assert_eq!(Conversion::of(&crop).to_vec::<u8>("l8")?, [5, 6, 2, 3]);
    Ok(())
}

#[test]
fn depth_leaves_the_stencil_of_its_target() -> Result<(), Error> {
    let mut target = [0x0000_005A_u32];
    Conversion::of(&view(&[0xFFFF_u16], "d16", (1, 1))?).write_to(&mut view_mut(
        &mut target,
        "Depth24Stencil8",
        (1, 1),
    )?)?;
    assert_eq!(target, [0xFFFF_FF5A]);
    Ok(())
}

#[test]
fn an_empty_picture_gives_an_empty_result() -> Result<(), Error> {
    let source = view::<u8>(&[], "nv12", (0, 7))?;
    assert!(
        Conversion::of(&source)
            .to_vec::<f32>("Rgb32F planar")?
            .is_empty()
    );
    assert_eq!(Conversion::of(&source).to_image::<Rgb8>()?.size(), (0, 7));
    Ok(())
}
