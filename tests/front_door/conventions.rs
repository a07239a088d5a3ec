//! GStreamer, X video, V4L2 and Wayland. `tests/system_names` holds the first to the program itself.

use crate::layout;
use pixel_layout::interop::{gstreamer, v4l2, wayland};
use pixel_layout::{Conversion, Error, ErrorKind, Transfer, view};

const YUYV: u32 = u32::from_le_bytes(*b"YUYV");

#[test]
fn gstreamer_and_x_video_round_each_pitch_up_and_the_rows_to_even() -> Result<(), Error> {
    let tight = Vec::from_iter(1..=17);
    #[rustfmt::skip]
    let padded = [
        1, 2, 3, 0, 4, 5, 6, 0, 7, 8, 9, 0, 0, 0, 0, 0,
        10, 11, 0, 0, 12, 13, 0, 0,
        14, 15, 0, 0, 16, 17, 0, 0,
    ];
    let read = gstreamer::view(&padded, "I420", (3, 3))?;
    assert_eq!(Conversion::of(&read).to_vec::<u8>("I420")?, tight);

    let mut buffer = vec![0; gstreamer::buffer_len("I420", (3, 3))?];
    Conversion::of(&view(&tight, "I420", (3, 3))?).write_to(&mut gstreamer::view_mut(
        &mut buffer,
        "I420",
        (3, 3),
    )?)?;
    assert_eq!(buffer, padded);
    Ok(())
}

#[test]
fn a_buffer_without_gstreamers_padding_is_refused() {
    let error = gstreamer::view(&[0; 12], "I420", (4, 2)).unwrap_err();
    assert_eq!(
        (error.needed_len(), error.given_len()),
        (Some(16), Some(12))
    );
    for size in [(1, u32::MAX), (u32::MAX, u32::MAX - 1)] {
        let error = gstreamer::view_mut(&mut [], "P010", size).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge);
    }
}

#[test]
fn v4l2s_defaults_follow_from_the_colorspace() {
    // `V4L2_MAP_YCBCR_ENC_DEFAULT` and `V4L2_MAP_QUANTIZATION_DEFAULT`, from colorspace 0 up.
    let defaults =
        "bt601,bt601,smpte240m,bt709,bt601,bt601,bt601,bt601 full,bt601,bt601,bt2020,bt601,bt709";
    for (colorspace, suffixes) in (0..).zip(defaults.split(',')) {
        let expected = layout(&format!("yuyv {suffixes}"));
        assert_eq!(v4l2::layout(YUYV, colorspace, 0, 0), Ok(expected));
    }
}

#[test]
fn v4l2s_own_encoding_and_quantization_come_first() {
    for (colorspace, ycbcr_enc, quantization, suffixes) in [
        (3, 1, 1, "bt601 full"),
        (7, 2, 2, "bt709 limited"),
        (3, 3, 0, "bt601"),
        (8, 4, 0, "bt709"),
        (3, 5, 0, "bt601"),
        (8, 6, 0, "bt2020"),
        (8, 8, 0, "smpte240m"),
    ] {
        assert_eq!(
            v4l2::layout(YUYV, colorspace, ycbcr_enc, quantization),
            Ok(layout(&format!("yuyv {suffixes}")))
        );
    }
    let rgb = u32::from_le_bytes(*b"RGB3");
    assert_eq!(v4l2::layout(rgb, 8, 7, 0), Ok(layout("rgb24")));
    for (format, ycbcr_enc, quantization, cause) in [
        (YUYV, 7, 0, "constant luminance"),
        (YUYV, 9, 0, "ycbcr_enc is a number from 0 to 8, not 9"),
        (YUYV, 0, 3, "quantization is 0, 1 or 2, not 3"),
        (rgb, 0, 2, "limited range"),
    ] {
        let error = v4l2::layout(format, 8, ycbcr_enc, quantization).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn wl_shm_has_drms_codes_but_for_two() {
    for (format, text) in [
        (0, "a8 r8 g8 b8"),
        (1, "x8 r8 g8 b8"),
        (0x3231_564E, "nv12"),
    ] {
        assert_eq!(wayland::layout(format), Ok(layout(text)));
    }
    assert_eq!(
        wayland::layout(2).unwrap_err().kind(),
        ErrorKind::InvalidEnum
    );
}

#[test]
fn each_wl_output_transform_is_undone() -> Result<(), Error> {
    // `1 2 / 3 4` turned against the clock; from the fifth on, after left and right changed places.
    let buffers: [[u8; 4]; 8] = [
        [1, 2, 3, 4],
        [2, 4, 1, 3],
        [4, 3, 2, 1],
        [3, 1, 4, 2],
        [2, 1, 4, 3],
        [1, 3, 2, 4],
        [3, 4, 1, 2],
        [4, 2, 3, 1],
    ];
    for (transform, buffer) in (0..).zip(buffers) {
        let upright = Transfer::new().with_orientation(wayland::orientation(transform)?);
        let buffer = view(&buffer, "gray", (2, 2))?;
        let picture: Vec<u8> = Conversion::of(&buffer).with(&upright).to_vec("gray")?;
        assert_eq!(picture, [1, 2, 3, 4], "{transform}");
    }
    assert!(wayland::orientation(8).is_err());
    Ok(())
}
