//! The bytes that a WebGL layer hands to a driver. `webgl` holds them to the uploads.

use crate::scene::*;
use crate::webgl::{FLIP, PREMULTIPLY, with_modes};
use pixel_layout::Profile::*;
use pixel_layout::gl::*;
use pixel_layout::{Error, Extent, PixelFormat, PixelStore, RawImageRef, formats::*};
use std::borrow::Cow;

fn view<P: PixelFormat>(bytes: &[u8], extent: impl Into<Extent>) -> RawImageRef<'_> {
    RawImageRef::from_bytes(bytes, P::LAYOUT, extent, &PixelStore::TIGHT).unwrap()
}

/// The bytes, and whether they are borrowed.
fn seen(result: Result<Cow<'_, [u8]>, Error>) -> (Vec<u8>, bool) {
    let bytes = result.unwrap();
    (bytes.to_vec(), matches!(bytes, Cow::Borrowed(_)))
}

#[test]
fn client_bytes_are_borrowed_where_nothing_changes() {
    let data = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    let tight = (UNPACK_ALIGNMENT, 1);
    for (modes, size, expected, is_borrowed) in [
        (&[tight][..], [1, 2], &[1, 2, 3, 4, 5, 6][..], true),
        (&[tight, PREMULTIPLY], [1, 2], &[1, 2, 3, 4, 5, 6], true),
        (
            &[tight, (UNPACK_SKIP_ROWS, 1)],
            [1, 2],
            &[4, 5, 6, 7, 8, 9],
            true,
        ),
        (&[FLIP], [2, 1], &[1, 2, 3, 4, 5, 6], true),
        (&[FLIP], [i32::MAX, 0], &[], true),
        (&[], [1, 2], &[1, 2, 3, 5, 6, 7], false),
        (&[tight, FLIP], [1, 2], &[4, 5, 6, 1, 2, 3], false),
    ] {
        let bytes = with_modes(WebGl2, modes).upload_bytes(size, RGB, UB, &data);
        assert_eq!(seen(bytes), (expected.to_vec(), is_borrowed), "{modes:X?}");
    }
    let state = with_modes(
        WebGl2,
        &[tight, (UNPACK_IMAGE_HEIGHT, 3), (UNPACK_SKIP_IMAGES, 1)],
    );
    assert_eq!(
        seen(state.upload_bytes([1, 2, 2], RED, UB, &data)),
        (vec![4, 5, 7, 8], false)
    );
}

#[test]
fn picture_is_borrowed_where_nothing_changes() {
    let data = [100, 50, 0, 128];
    let [straight, premultiplied] =
        [Picture::straight, Picture::premultiplied].map(|new| new(view::<Rgba8>(&data, 1)));
    for (picture, modes, expected, is_borrowed) in [
        (straight, &[][..], data, true),
        (premultiplied, &[PREMULTIPLY], data, true),
        (straight, &[PREMULTIPLY], [50, 25, 0, 128], false),
        (premultiplied, &[], [199, 100, 0, 128], false),
        (
            Picture::straight(view::<Bgra8>(&data, 1)),
            &[],
            [0, 50, 100, 128],
            false,
        ),
    ] {
        for format in [RGBA, RGBA_INTEGER] {
            let bytes = with_modes(WebGl2, modes).upload_picture([1, 1], format, UB, picture);
            assert_eq!(seen(bytes), (expected.to_vec(), is_borrowed));
        }
    }
}

#[test]
fn picture_is_premultiplied_before_it_loses_channels() {
    let picture = Picture::straight(view::<Rgba8>(&[255, 0, 255, 51], 1));
    for (format, ty, expected) in [
        (RGB, UB, vec![51, 0, 51]),
        (LUMINANCE, UB, vec![51]),
        (ALPHA, UB, vec![51]),
        (RG_INTEGER, UB, vec![51, 0]),
        (RGBA, UNSIGNED_SHORT_4_4_4_4, bytes(&[0x3033_u16])),
        (RGB, UNSIGNED_SHORT_5_6_5, bytes(&[6_u16 << 11 | 6])),
        // 0.2 is 1.6 × 2^-3.
        (RED, HALF_FLOAT, bytes(&[12_u16 << 10 | 614])),
    ] {
        let bytes = with_modes(WebGl2, &[PREMULTIPLY]).upload_picture([1, 1], format, ty, picture);
        assert_eq!(*bytes.unwrap(), expected, "{format:#X}, {ty:#X}");
    }
}

#[test]
fn picture_is_flipped_before_the_skips_select_from_it() {
    let data = [0, 1, 10, 11, 20, 21, 30, 31, 40, 41, 50, 51];
    let picture = Picture::straight(view::<L8>(&data, (2, 6)));
    let ignored = [
        (UNPACK_ALIGNMENT, 8),
        (UNPACK_ROW_LENGTH, 1),
        (UNPACK_SKIP_IMAGES, 9),
    ];
    let state = with_modes(
        WebGl2,
        &[
            &ignored[..],
            &[FLIP, (UNPACK_SKIP_PIXELS, 1), (UNPACK_SKIP_ROWS, 1)],
        ]
        .concat(),
    );
    assert_eq!(
        *state.upload_picture([1, 2], RED, UB, picture).unwrap(),
        [41, 31]
    );

    for (modes, size, expected) in [
        (&[][..], [1, 2, 2], &[0, 10, 20, 30][..]),
        (
            &[(UNPACK_IMAGE_HEIGHT, 4), FLIP],
            [1, 2, 2],
            &[50, 40, 10, 0],
        ),
        (
            &[
                (UNPACK_IMAGE_HEIGHT, 2),
                (UNPACK_SKIP_IMAGES, 1),
                (UNPACK_SKIP_ROWS, 1),
            ],
            [2, 1, 2],
            &[30, 31, 50, 51],
        ),
        (&[], [1, 0, i32::MAX], &[]),
    ] {
        let bytes = with_modes(WebGl2, modes).upload_picture(size, RED, UB, picture);
        assert_eq!(*bytes.unwrap(), *expected, "{modes:X?}");
    }
}

#[test]
fn picture_that_cannot_serve_says_why() {
    let picture = Picture::straight(view::<Rgba8>(&[0; 32], (2, 4)));
    let plain = with_modes(WebGl2, &[]);
    let mut buffered = plain.clone();
    buffered.bind_buffer(PIXEL_UNPACK_BUFFER, 7).unwrap();
    let far = with_modes(
        WebGl2,
        &[
            (UNPACK_SKIP_IMAGES, i32::MAX),
            (UNPACK_IMAGE_HEIGHT, i32::MAX),
        ],
    );
    let low = with_modes(WebGl2, &[(UNPACK_IMAGE_HEIGHT, 1)]);
    let depth = Picture::straight(view::<Depth16>(&[0; 2], 1));
    for (result, reason) in [
        (
            plain.upload_picture([3, 1], RGBA, UB, picture),
            "need 3 × 1 pixels, but the picture has 2 × 4",
        ),
        (
            plain.upload_picture([2, 2, 3], RGBA, UB, picture),
            "need 2 × 6 pixels",
        ),
        (
            far.upload_picture([i32::MAX; 3], RGBA, UB, picture),
            "the picture has 2 × 4",
        ),
        (
            low.upload_picture([2, 2, 2], RGBA, UB, picture),
            "images of 2 rows would overlap",
        ),
        (
            plain.upload_picture([1, 1], RGBA, BYTE, picture),
            "a picture to RGBA and BYTE",
        ),
        (
            plain.upload_picture([1, 1], RGBA_INTEGER, UNSIGNED_SHORT, picture),
            "a picture to RGBA_INTEGER",
        ),
        (
            plain.upload_picture([1, 1], DEPTH_COMPONENT, FLOAT, picture),
            "a picture to DEPTH_COMPONENT",
        ),
        (
            plain.upload_picture([1, 1], RGBA, UB, depth),
            "one image of colour",
        ),
        (
            buffered.upload_picture([1, 1], RGBA, UB, picture),
            "unpack buffer 7 is bound",
        ),
        (
            with_modes(WebGl1, &[]).upload_picture([1, 1, 1], RGBA, UB, picture),
            "WebGL 1 lacks this call",
        ),
        (
            with_modes(Es3, &[]).upload_bytes([1, 1], RGBA, UB, &[0; 4]),
            "OpenGL ES 3.0 lacks this call",
        ),
    ] {
        let error = result.unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
        assert_eq!(error.gl_code(), INVALID_OPERATION);
    }
}
