//! An error names its side, its cause and its numbers.

use pixel_layout::formats::L8;
use pixel_layout::{
    Conversion, Error, ErrorKind, PixelFormat, PixelStore, RawImageMut, RawImageRef, view,
    view_mut, view_mut_with_pitch, view_with_pitch,
};

#[test]
fn an_error_says_which_side_is_at_fault() -> Result<(), Error> {
    let (bytes, mut buffer, tight) = ([0_u8; 6], [0_u8; 6], &PixelStore::TIGHT);
    let picture = view(&bytes, "gray", (3, 1))?;
    let volume = RawImageRef::from_bytes(&bytes, L8::LAYOUT, (3, 1, 2), tight)?;
    let (good, bad) = (Conversion::of(&picture), Conversion::of(&volume));
    #[rustfmt::skip]
    let cases = [
        (view(&bytes, "nv13", (2, 2)).err(), "source: `nv13` is no known name"),
        (view(&bytes, "nv12", (4, 2)).err(), "source: a frame of 4 × 2 pixels needs 12 bytes, got 6"),
        (view_with_pitch(&bytes, "rgb24", (2, 1), 2).err(), "source: plane 0 has a pitch of 2 bytes, but its rows take 6"),
        (view(&bytes, "Rgba32F", (u32::MAX, u32::MAX)).err(), "source: a frame of 4294967295 × 4294967295 pixels is too large"),
        (bad.to_image::<L8>().err(), "source: a frame has two dimensions"),
        (view_mut(&mut buffer, "nv13", (2, 2)).err(), "target: `nv13` is no known name"),
        (view_mut_with_pitch(&mut buffer, "gray", (2, 2), 5).err(), "target: a frame of 2 × 2 pixels needs 7 bytes, got 6"),
        (good.to_frame("nv13").err(), "target: `nv13` is no known name"),
        (good.to_vec::<u16>("gray").err(), "target: 3 × 1 pixels take 3 bytes, which are no whole number of values of 2 bytes"),
        (good.to_vec::<()>("gray").err(), "target: 3 × 1 pixels take 3 bytes, which are no whole number of values of 0 bytes"),
        (good.to_vec::<f32>("Rgba8 planar").err(), "target: a buffer of f32 needs a layout of 32-bit floats"),
        (good.write_to(&mut RawImageMut::from_bytes(&mut buffer, L8::LAYOUT, (3, 1, 2), tight)?).err(), "target: a frame has two dimensions"),
    ];
    for (error, start) in cases {
        let message = error.expect(start).to_string();
        assert!(message.starts_with(start), "{message}");
    }
    Ok(())
}

#[test]
fn a_length_counts_the_values_of_the_slice() {
    let error = view(&[0_u32; 2], "rgb24", (3, 1)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BufferTooSmall);
    assert_eq!((error.needed_len(), error.given_len()), (Some(3), Some(2)));
}

#[test]
fn a_refused_conversion_leaves_the_target() -> Result<(), Error> {
    let (source, mut buffer) = (view(&[0_u8; 4], "gray", (2, 2))?, [7_u8; 8]);
    for (layout, size, kind) in [
        ("gray", (4, 1), ErrorKind::SizeMismatch),
        ("d16", (2, 2), ErrorKind::ClassMismatch),
    ] {
        let result = Conversion::of(&source).write_to(&mut view_mut(&mut buffer, layout, size)?);
        assert_eq!((result.unwrap_err().kind(), buffer), (kind, [7; 8]));
    }
    Ok(())
}
