//! All 2^32 values of a float or a 32-bit field on the vector path, against integer arithmetic.
//!
//! `cargo test --release --test conversion whole_ranges -- --ignored`

use crate::exact::red;
use crate::samples::gl;
use pixel_layout::{Converter, PixelLayout};

/// Converts every word as one channel of a pixel whose others are 0, and checks the word that results.
fn check_all(source: PixelLayout, target: PixelLayout, is_right: impl Fn(u32, u32) -> bool) {
    check_all_in(0, source, target, is_right);
}

fn check_all_in(
    channel: usize,
    source: PixelLayout,
    target: PixelLayout,
    is_right: impl Fn(u32, u32) -> bool,
) {
    const CHUNK: u32 = 1 << 12;
    let converter = Converter::new(source, target).unwrap();
    let (channels, size) = (source.fields().len(), target.bits_per_pixel() as usize / 8);
    let (mut words, mut output) = (
        vec![0_u32; CHUNK as usize * channels],
        vec![0; CHUNK as usize * size],
    );
    for first in (0..=u32::MAX).step_by(CHUNK as usize) {
        for (pixel, i) in words.chunks_exact_mut(channels).zip(0..) {
            pixel[channel] = first + i;
        }
        converter
            .convert_row(0, bytemuck::cast_slice(&words), &mut output)
            .unwrap();
        for (word, got) in (first..=u32::MAX).zip(output.chunks_exact(size)) {
            let got = match *got {
                [byte] | [byte, 0, 0] => byte.into(),
                [a, b] => u16::from_ne_bytes([a, b]).into(),
                _ => bytemuck::pod_read_unaligned(got),
            };
            assert!(
                is_right(word, got),
                "{word:#010x} to {target} gave {got:#x}"
            );
        }
    }
}

const SIGN: u32 = 1 << 31;
const INFINITY: u32 = 0xFF << 23;

/// A float's magnitude as `significand × 2^exponent`.
fn parts(float: u32) -> (u64, i32) {
    let (biased, fraction) = ((float & !SIGN) >> 23, float & 0x7F_FFFF);
    (
        u64::from(fraction | u32::from(biased > 0) << 23),
        biased.max(1) as i32 - 150,
    )
}

/// `number / 2^shift`, to nearest with ties to even.
fn shift_rounding(number: u64, shift: i32) -> u64 {
    let shift = shift.min(63);
    (number + (1 << (shift - 1)) - 1 + (number >> shift & 1)) >> shift
}

/// The nearest code with five exponent bits, not yet limited to the range.
fn small_float(float: u32, mantissa_bits: i32) -> u32 {
    let (significand, exponent) = parts(float);
    let scale = (exponent + 23).max(-14);
    (((scale + 14) as u32) << mantissa_bits)
        + shift_rounding(significand, scale - mantissa_bits - exponent) as u32
}

#[test]
#[ignore = "takes minutes"]
fn every_float_rounds_to_the_nearest_field() {
    for (format, target, bits) in [
        ("RED", red(5), 5),
        ("RED", gl("RED", "UNSIGNED_BYTE"), 8),
        ("RGB", gl("RGB", "UNSIGNED_BYTE"), 8),
        ("RED", red(10), 10),
        ("RED", gl("RED", "UNSIGNED_SHORT"), 16),
    ] {
        let ones = (1 << bits) - 1;
        check_all(gl(format, "FLOAT"), target, |float, got| {
            let (significand, exponent) = parts(float);
            u64::from(got)
                == match float {
                    0..0x3F80_0000 => shift_rounding(significand * ones, -exponent),
                    0x3F80_0000..=INFINITY => ones,
                    _ => 0,
                }
        });
    }
}

#[test]
#[ignore = "takes minutes"]
fn every_float_rounds_to_the_nearest_small_float() {
    check_all(gl("RED", "FLOAT"), gl("RED", "HALF_FLOAT"), |float, got| {
        if float & !SIGN > INFINITY {
            got & 0x7FFF > 0x7C00
        } else {
            got == small_float(float, 10).min(0x7C00) | (float & SIGN) >> 16
        }
    });
    for (format, channel, mantissa_bits, shift) in [
        ("RED", 0, 6, 0),
        ("BLUE", 0, 5, 22),
        ("RGB", 0, 6, 0),
        ("RGB", 2, 5, 22),
    ] {
        let infinity = 31 << mantissa_bits;
        check_all_in(
            channel,
            gl(format, "FLOAT"),
            gl("RGB", "UNSIGNED_INT_10F_11F_11F_REV"),
            |float, got| match float {
                _ if float & !SIGN > INFINITY => got >> shift > infinity,
                INFINITY => got == infinity << shift,
                SIGN.. => got == 0,
                _ => got == small_float(float, mantissa_bits).min(infinity - 1) << shift,
            },
        );
    }
    for format in ["RED", "RGB"] {
        check_all(
            gl(format, "FLOAT"),
            gl("RGB", "UNSIGNED_INT_5_9_9_9_REV"),
            |float, got| {
                let (significand, exponent) = parts(if float > INFINITY {
                    0
                } else {
                    float.min(65408_f32.to_bits())
                });
                let shared = (exponent + 23).max(-16) + 16;
                let mantissa =
                    (((significand >> (shared - 25 - exponent).min(63)) + 1) >> 1) as u32;
                got == if mantissa == 512 {
                    (shared as u32 + 1) << 27 | 256
                } else {
                    (shared as u32) << 27 | mantissa
                }
            },
        );
    }
}

#[test]
#[ignore = "takes minutes"]
fn every_32_bit_value_rounds_to_the_nearest_float_and_byte() {
    let ones = u64::from(u32::MAX);
    check_all(red(32), gl("RED", "UNSIGNED_BYTE"), |code, got| {
        u64::from(got) == (2 * 255 * u64::from(code) + ones) / (2 * ones)
    });
    check_all(red(32), gl("RED", "FLOAT"), |code, got| {
        // In binary, code / (2^32 − 1) is the code repeated for ever, so it is never a tie.
        let digits = (u64::from(code) << 32 | u64::from(code)).rotate_left(code.leading_zeros());
        got == if code == 0 {
            0
        } else {
            ((125 - code.leading_zeros()) << 23) + (((digits >> 39) + 1) >> 1) as u32
        }
    });
}
