//! Runs a conversion at every level of the machine, and compares each with the scalar rule.

use super::samples::{bit_place, set_code, size};
use crate::job::Job;
use crate::kernel::level::has_all_loops;
use crate::kernel::{Level, best_level, has_loops};
use crate::scalar::{Planes, Recipe, Run, follow_run, is_index, low_bits};
use crate::transfer::Stages;
use crate::{Encoding, PixelLayout, Rounding, Transfer};
use core::cell::Cell;
use fearless_simd::Simd;
use std::vec::Vec;

pub(super) fn levels() -> Vec<Level> {
    let best = best_level();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let levels = [
        best.as_sse4_2().map(Simd::level),
        best.as_avx2().map(Simd::level),
        best.as_avx512().map(Simd::level),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let levels = [Some(
        fearless_simd::dispatch!(best, simd => Simd::level(simd)),
    )];
    levels.into_iter().flatten().collect()
}

/// Whether this build and this CPU have every loop. Only then are plans as short as the tests know them.
pub(super) fn has_every_loop() -> bool {
    has_all_loops(best_level())
}

std::thread_local! {
    /// The plans of this test that could have had vector loops, and those of them that took the scalar rule.
    static PLANS: Cell<[u32; 2]> = const { Cell::new([0; 2]) };
}

/// Counts a plan. One that falls back is compared with itself, which shows nothing, so a test fails once more
/// than one of its plans in twenty has.
#[track_caller]
pub(super) fn count(level: Level, falls_back: bool) {
    if has_all_loops(level) {
        let [plans, fallbacks] = PLANS.get();
        let [plans, fallbacks] = [plans + 1, fallbacks + u32::from(falls_back)];
        PLANS.set([plans, fallbacks]);
        assert!(
            fallbacks <= 12 + plans / 20,
            "{fallbacks} of {plans} plans take the scalar rule"
        );
    }
}

/// The job between two images, for about `pixels` pixels.
#[track_caller]
pub(super) fn job_at(
    level: Level,
    [source, target]: [&PixelLayout; 2],
    stages: &Stages<'_>,
    pixels: u64,
) -> Job {
    let mut job = Job::new(Some(level).filter(|&level| has_loops(level)));
    job.plan_images([*source, *target], stages, pixels);
    // No loop takes an index that is a float.
    let mut fields = source.fields().iter().chain(target.fields());
    if !fields.any(|&field| is_index(field) && field.encoding() == Encoding::Float) {
        count(level, job.program.follows_recipe);
    }
    job
}

pub(super) fn by_rule([source, target]: [&PixelLayout; 2], mut run: Run<'_>, stages: &Stages<'_>) {
    follow_run(
        &Recipe::new(&Planes::new(&[*source]), &Planes::new(&[*target]), stages),
        &mut run,
        stages,
    );
}

/// Gives all NaNs of a field one code, as their payload is free.
fn without_payloads(layout: &PixelLayout, bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for &field in layout.fields() {
        let (magnitude_bits, exponent_bits) = match (field.encoding(), field.bits()) {
            (Encoding::Float, 32) => (31, 8),
            (Encoding::Float, _) => (15, 5),
            (Encoding::UnsignedFloat, bits) => (bits, 5),
            _ => continue,
        };
        for pixel in bytes.chunks_exact_mut(size(layout)) {
            let magnitude = (0..magnitude_bits).fold(0, |code, bit| {
                let (byte, shift) = bit_place(layout, field.offset() + bit);
                code | u32::from(pixel[byte] >> shift & 1) << bit
            });
            if magnitude > low_bits(exponent_bits) << (magnitude_bits - exponent_bits) {
                set_code(layout, field, u32::MAX, pixel);
            }
        }
    }
    bytes
}

#[track_caller]
pub(super) fn assert_same(
    got: &[u8],
    expected: &[u8],
    input: &[u8],
    [source, target]: [&PixelLayout; 2],
    context: impl core::fmt::Debug,
) {
    if got == expected {
        return;
    }
    let got = without_payloads(target, got);
    let expected = without_payloads(target, expected);
    let pixels = got
        .chunks(size(target))
        .zip(expected.chunks(size(target)))
        .zip(input.chunks(size(source)));
    for (i, ((got, expected), input)) in pixels.enumerate() {
        assert!(
            got == expected,
            "{source} to {target}, {context:?}: pixel {i}, {input:02x?}, gave {got:02x?}, not {expected:02x?}"
        );
    }
}

/// Without stages, by each way of rounding.
#[track_caller]
pub(super) fn assert_matches_scalar(source: &PixelLayout, target: &PixelLayout, input: &[u8]) {
    assert_follows(source, target, input, &Transfer::new(), [0; 2]);
    let has_unorm = |layout: &PixelLayout| {
        layout
            .fields()
            .iter()
            .any(|field| field.encoding() == Encoding::Unorm)
    };
    if has_unorm(source) && has_unorm(target) {
        assert_follows(
            source,
            target,
            input,
            &Transfer::new().with_rounding(Rounding::Bitwise),
            [0; 2],
        );
    }
}

/// For one row of whole bytes, whose first pixel has this place in the dither pattern.
#[track_caller]
pub(super) fn assert_follows(
    source: &PixelLayout,
    target: &PixelLayout,
    input: &[u8],
    transfer: &Transfer,
    position: [u32; 2],
) {
    let (count, stages) = (input.len() / size(source), transfer.stages());
    let before: Vec<u8> = (0..count * size(target))
        .map(|i| (i * 37 + 11) as u8)
        .collect();
    let mut expected = before.clone();
    by_rule(
        [source, target],
        Run::new(input, &mut expected, count).at(position),
        &stages,
    );
    // Only a large conversion takes a table or a detour.
    for (level, pixels) in levels()
        .into_iter()
        .flat_map(|level| [(level, 0), (level, u64::MAX)])
    {
        let (job, mut got) = (
            job_at(level, [source, target], &stages, pixels),
            before.clone(),
        );
        job.run(Run::new(input, &mut got, count).at(position), &stages);
        assert_same(
            &got,
            &expected,
            input,
            [source, target],
            (level, count, job, transfer),
        );
    }
}
