//! Rows of any length, with gaps between them.

use super::compare::{assert_same, by_rule, job_at, levels};
use super::samples::{layouts, pixels, size};
use super::stages::random_transfer;
use crate::plan::check_classes;
use crate::scalar::{Pattern, Run, Side};
use crate::{PixelLayout, Transfer};
use fastrand::Rng;
use std::{vec, vec::Vec};

/// Seeded pairs of layouts that meet, half of them with stages.
fn conversions(count: usize, rng: &mut Rng) -> Vec<(PixelLayout, PixelLayout, Transfer)> {
    let layouts = layouts();
    let mut draw = || {
        let transfer = if rng.bool() {
            random_transfer(rng)
        } else {
            Transfer::new()
        };
        (
            *rng.choice(&layouts).unwrap(),
            *rng.choice(&layouts).unwrap(),
            transfer,
        )
    };
    core::iter::repeat_with(&mut draw)
        .filter(|(from, to, transfer)| check_classes(from, to, &transfer.stages()).is_ok())
        .take(count)
        .collect()
}

#[test]
fn rows_are_converted_as_each_alone_and_their_gaps_are_kept() {
    let mut rng = Rng::with_seed(7);
    for (source, target, transfer) in conversions(2000, &mut rng) {
        let (width, stages) = (rng.usize(1..700) >> rng.u8(..6) | 1, transfer.stages());
        let (from, to) = ((width + 1) * size(&source), (width + 2) * size(&target));
        let input = pixels(&source, 3 * (width + 1), &mut rng);

        let mut expected = vec![0xA5; 3 * to];
        for ((from, to), y) in input
            .rchunks(from)
            .zip(expected.chunks_mut(to))
            .zip([5, 4, 3])
        {
            by_rule(
                [&source, &target],
                Run::new(from, to, width).at([1, y]),
                &stages,
            );
        }
        // The source is read from its last row to its first.
        let sides =
            [(2 * from, -from.cast_signed()), (0, to.cast_signed())].map(|(start, stride)| Side {
                start,
                stride,
                ..Side::default()
            });
        let pattern = Pattern {
            position: [1, 5],
            direction: -1,
        };
        for level in levels() {
            let mut got = vec![0xA5; 3 * to];
            let job = job_at(level, [&source, &target], &stages, 0);
            job.run(
                Run {
                    sides,
                    rows: 3,
                    pattern,
                    ..Run::new(&input, &mut got, width)
                },
                &stages,
            );
            assert_same(
                &got,
                &expected,
                &input.repeat(2),
                [&source, &target],
                (level, width, job),
            );
        }
    }
}
