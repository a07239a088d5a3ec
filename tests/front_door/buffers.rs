//! Which slices may hold which layouts, and what the manual warns of.

use bytemuck::Pod;
use pixel_layout::half::f16;
use pixel_layout::{
    Conversion, Error, ErrorKind, Transfer, view, view_mut, view_mut_with_pitch, view_with_pitch,
};

/// The error of each call that puts a layout in a buffer of `T`, and the side that it is about.
fn errors<T: Pod>(layout: &str) -> [(Option<Error>, &'static str); 5] {
    let (mut data, size) = ([T::zeroed(); 1024], (12, 2));
    let grey = view(&[0_u8; 24], "gray", size).unwrap();
    [
        (view(&data, layout, size).err(), "source"),
        (view_with_pitch(&data, layout, size, 288).err(), "source"),
        (view_mut(&mut data, layout, size).err(), "target"),
        (
            view_mut_with_pitch(&mut data, layout, size, 288).err(),
            "target",
        ),
        (Conversion::of(&grey).to_vec::<T>(layout).err(), "target"),
    ]
}

#[track_caller]
fn assert_holds<T: Pod>(layout: &str) {
    for (error, _) in errors::<T>(layout) {
        assert!(error.is_none(), "{layout}: {error:?}");
    }
}

/// The message must also name two layouts that would do.
#[track_caller]
fn assert_refuses<T: Pod>(layout: &str, bits: u32) {
    for (error, side) in errors::<T>(layout) {
        let error = error.expect(layout);
        assert_eq!(error.kind(), ErrorKind::InvalidOperation);
        let message = error.to_string();
        let start = format!("{side}: a buffer of f{bits} needs a layout of {bits}-bit floats");
        assert!(message.starts_with(&start), "{message}");
        let examples = Vec::from_iter(message.split('`').skip(1).step_by(2));
        assert_eq!(examples.len(), 2, "{message}");
        examples.into_iter().for_each(assert_holds::<T>);
    }
}

#[test]
fn floats_need_a_layout_with_floats_of_their_width() {
    for layout in ["rgb24 planar", "nv12", "l32", "Rgb16F", "r64 float"] {
        assert_refuses::<f32>(layout, 32);
    }
    assert_refuses::<f64>("Rgb32F planar", 64);
    assert_refuses::<f16>("Rgb16", 16);
    assert_refuses::<[f32; 3]>("rgb24", 32);
    assert_refuses::<[f64; 4]>("Rgba32F", 64);
}

#[test]
fn one_float_field_is_enough_for_a_slice_of_floats() -> Result<(), Error> {
    view(&[0.5_f32, 0.0], "d32 float, x24 s8", (1, 1)).map(drop)
}

#[test]
fn integers_hold_any_layout() {
    for layout in ["rgb24", "nv12", "Rgb16F", "Rgb32F planar", "r64 float"] {
        assert_holds::<u16>(layout);
        assert_holds::<i32>(layout);
        assert_holds::<[u8; 3]>(layout);
    }
}

#[test]
fn a_forgotten_pitch_shears_the_picture_without_an_error() -> Result<(), Error> {
    let padded = view(&[1_u8, 2, 0, 3, 4, 0], "gray", (2, 2))?;
    assert_eq!(Conversion::of(&padded).to_vec::<u8>("gray")?, [1, 2, 0, 3]);
    Ok(())
}

#[test]
fn a_second_transfer_replaces_the_first() -> Result<(), Error> {
    let [twice, thrice] = [2.0, 3.0].map(|factor| Transfer::new().with_scale([factor; 4]));
    let grey = view(&[10_u8], "gray", (1, 1))?;
    let conversion = Conversion::of(&grey).with(&twice).with(&thrice);
    assert_eq!(conversion.to_vec::<u8>("gray")?, [3 * 10]);
    Ok(())
}

#[test]
fn a_deviation_of_zero_gives_no_finite_value() -> Result<(), Error> {
    let normal = Transfer::new().with_normalize([0.5, 0.0, 0.5], [0.0, 0.0, 0.5]);
    let white = view(&[255_u8; 3], "rgb24", (1, 1))?;
    let tensor: Vec<f32> = Conversion::of(&white).with(&normal).to_vec("Rgb32F")?;
    assert!(!tensor[0].is_finite() && !tensor[1].is_finite());
    assert_eq!(tensor[2], (1.0 - 0.5) / 0.5);
    Ok(())
}

/// It would not compile if either type had `repr(align)` within it.
#[test]
fn layouts_can_lie_in_a_packed_header() {
    #[repr(C, packed)]
    struct Header(
        u8,
        pixel_layout::PixelLayout,
        pixel_layout::frame::FrameLayout,
    );

    let (pixel, frame) = ("r5 g6 b5".parse().unwrap(), "nv12".parse().unwrap());
    let Header(_, stored_pixel, stored_frame) = Header(1, pixel, frame);
    assert_eq!((stored_pixel, stored_frame), (pixel, frame));
}
