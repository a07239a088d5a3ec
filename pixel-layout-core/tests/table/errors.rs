//! The error type.

use pixel_layout_core::{Error, Format, Type, error};

#[test]
fn every_kind_has_its_gl_code() {
    for (error, code) in [
        (error!(InvalidEnum, ""), 0x0500),
        (error!(Unsupported, ""), 0x0500),
        (error!(InvalidValue, ""), 0x0501),
        (error!(TooLarge, ""), 0x0501),
        (error!(InvalidOperation, ""), 0x0502),
        (error!(BufferTooSmall, ""), 0x0502),
        (error!(SizeMismatch, ""), 0x0502),
        (error!(Misaligned, ""), 0x0502),
        (error!(ClassMismatch, ""), 0x0502),
        (error!(StackOverflow, ""), 0x0503),
        (error!(StackUnderflow, ""), 0x0504),
        (error!(OutOfMemory, ""), 0x0505),
        (error!(TableTooLarge, ""), 0x8031),
    ] {
        assert_eq!(error.gl_code(), code, "{error:?}");
    }
}

const fn too_short(needed: u64) -> Error {
    error!(BufferTooSmall, "needs {needed} bytes", needed = needed)
}

#[test]
fn debug_shows_the_kind_and_the_sentence() {
    let error: Box<dyn std::error::Error + Send + Sync> = too_short(u64::MAX).into();
    assert_eq!(
        format!("{error:?}"),
        "BufferTooSmall: needs 18446744073709551615 bytes"
    );
}

#[test]
fn errors_are_equal_only_when_they_say_the_same() {
    assert_eq!(too_short(34), too_short(34));
    assert_ne!(too_short(34), too_short(35));
    assert_ne!(error!(TooLarge, "a"), error!(TooLarge, "b"));
    assert_ne!(error!(TooLarge, "a"), error!(OutOfMemory, "a"));
    assert_ne!(Format::try_from(7).err(), Type::try_from(7).err());
}

#[test]
fn only_an_error_with_both_lengths_gives_them() {
    let lengths = |error: Error| (error.needed_len(), error.given_len());
    let short = error!(
        BufferTooSmall,
        "{row}: {given} of {needed}",
        row = 9,
        given = 33,
        needed = 34
    );
    assert_eq!(lengths(short), (Some(34), Some(33)));
    assert_eq!(lengths(too_short(34)), (None, None));
    assert_eq!(lengths(error!(OutOfMemory, "{len}", len = 7)), (None, None));
    let endless = error!(
        SizeMismatch,
        "{given} of {needed}",
        given = 1,
        needed = 1_i128 << 70
    );
    assert_eq!(lengths(endless), (None, None));
}
