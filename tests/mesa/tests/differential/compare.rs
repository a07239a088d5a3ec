//! When two results count as the same.

use crate::departures::{FLOAT_SLACK, WIDE_FIELD_SLACK, overflowed};
use crate::memory::Memory;
use pixel_layout::{Channel, Encoding, Field, half::f16};
use std::fmt::Debug;

/// Collects differences, so that one run shows every pair that has one.
#[derive(Default)]
pub struct Report {
    cases: usize,
    differences: Vec<String>,
}

impl Report {
    pub fn errors(&mut self, ours: u32, theirs: u32, case: impl Debug) {
        self.cases += 1;
        if ours != theirs {
            self.differences.push(format!(
                "{case:?}: our error is {ours:#X}, Mesa's {theirs:#X}"
            ));
        }
    }

    /// Values must lie within one step, and all other bytes be equal.
    pub fn bytes(&mut self, ours: &Memory, theirs: &Memory, case: impl Debug) {
        self.cases += 1;
        if let Some(difference) = difference(ours, theirs) {
            self.differences.push(format!("{case:?}: {difference}"));
        }
    }

    /// `least` guards against a list of departures that swallows the test.
    #[track_caller]
    pub fn finish(self, least: usize) {
        let shown = &self.differences[..self.differences.len().min(4000)];
        assert!(
            shown.is_empty(),
            "{} of {} cases differ:\n{}",
            self.differences.len(),
            self.cases,
            shown.join("\n")
        );
        assert!(self.cases >= least, "only {} cases ran", self.cases);
    }
}

fn difference(ours: &Memory, theirs: &Memory) -> Option<String> {
    let layout = ours.pair.layout();
    let mut is_pixel = vec![false; ours.bytes.len()];
    for (number, &pixel) in ours.pixels.iter().enumerate().filter(|_| !ours.is_bitmap()) {
        is_pixel[pixel / 8..][..layout.bits_per_pixel() as usize / 8].fill(true);
        for &field in layout.fields() {
            let [(a, our_step), (b, their_step)] =
                [ours, theirs].map(|memory| value_and_step(memory, pixel, field));
            if a != b
                && !overflowed(field, a, b)
                && (a - b)
                    .abs()
                    .partial_cmp(&our_step.max(their_step))
                    .is_none_or(|order| order.is_gt())
            {
                return Some(format!(
                    "{:?} of pixel {number} is {a}, and {b} in Mesa",
                    field.channel()
                ));
            }
        }
    }
    let byte = (0..is_pixel.len()).find(|&i| !is_pixel[i] && ours.bytes[i] != theirs.bytes[i])?;
    Some(format!(
        "byte {byte} is {:#X}, and {:#X} in Mesa",
        ours.bytes[byte], theirs.bytes[byte]
    ))
}

fn value_and_step(memory: &Memory, pixel: usize, field: Field) -> (f64, f64) {
    let (code, bits) = (memory.field(pixel, field), field.bits());
    let signed = f64::from((code << (32 - bits)).cast_signed() >> (32 - bits));
    let step = if bits > 16 {
        2_f64.powi(bits as i32) * WIDE_FIELD_SLACK
    } else {
        1.0
    };
    let (value, step) = match field.encoding() {
        Encoding::Uint => (code.into(), 0.0),
        Encoding::Sint => (signed, 0.0),
        Encoding::Unorm | Encoding::UnsignedFloat => (code.into(), step),
        Encoding::Snorm => (signed, step),
        Encoding::Float if bits == 32 => (f32::from_bits(code).into(), FLOAT_SLACK),
        Encoding::Float => {
            let value = f16::from_bits(code as u16).to_f64();
            (value, (value.abs() / 1024.0).max(FLOAT_SLACK))
        }
        _ => {
            let step = 2_f64.powi(memory.bits(pixel, 27, 5) as i32 - 24);
            (f64::from(code) * step, step)
        }
    };
    (
        value,
        if field.channel() == Channel::Stencil {
            0.0
        } else {
            step
        },
    )
}
