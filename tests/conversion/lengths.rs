//! An error about a length says what would do.

use pixel_layout::formats::*;
use pixel_layout::gl::{self, PixelState};
use pixel_layout::{Converter, Error, ImageRef, PixelFormat, PixelStore, RawImageRef};

#[test]
fn a_buffer_of_the_needed_length_is_taken() {
    let state = PixelState::new();
    let converter = Converter::new(Rgb8::LAYOUT, Rgba8::LAYOUT).unwrap();
    let view = |len, size| {
        RawImageRef::from_bytes(&vec![0; len], Rgb8::LAYOUT, size, &PixelStore::new()).err()
    };
    type Call<'a> = &'a dyn Fn(usize) -> Option<Error>;
    let cases: [(Call<'_>, _, _); _] = [
        (&|len| view(len, (1, 2)), 6, 7),
        (&|len| view(len, (3, 2)), 1, 21),
        (
            &|len| ImageRef::from_pixels(&vec![Rgb8::default(); len], (3, 2)).err(),
            7,
            6,
        ),
        (
            &|len| pixel_layout::convert(&[L8::new(0); 5], &mut vec![L16::new(0); len]).err(),
            4,
            5,
        ),
        (
            &|len| converter.convert_row(0, &[0; 6], &mut vec![0; len]).err(),
            6,
            8,
        ),
        (
            &|len| {
                state
                    .get_integer_v(gl::PACK_ALIGNMENT, &mut vec![0; len])
                    .err()
            },
            0,
            1,
        ),
    ];
    for (call, given, needed) in cases {
        let error = call(given).unwrap();
        assert_eq!(
            (error.given_len(), error.needed_len()),
            (Some(given), Some(needed)),
            "{error}"
        );
        assert_eq!(call(needed), None);
    }
}
