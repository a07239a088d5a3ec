//! Rows, planes and conversion in place.

use super::compare::{assert_same, levels};
use super::samples::{layouts, pixels, size};
use super::stages::random_transfer;
use crate::plan::{Plan, Planar, Rows, Run, Side, check_classes};
use crate::scalar::follow;
use crate::{Class, PixelFormat, PixelLayout, Transfer};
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
        let plan = Plan::new(&source, &target, &stages);
        let mut expected = vec![0xA5; 3 * to];
        for ((from, to), y) in input
            .rchunks(from)
            .zip(expected.chunks_mut(to))
            .zip([5, 4, 3])
        {
            follow(
                &plan.recipe,
                &mut Run::new(from, to, width).at([1, y]),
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
        let rows = Rows {
            count: 3,
            position: [1, 5],
            direction: -1,
        };
        for level in levels() {
            let mut got = vec![0xA5; 3 * to];
            plan.run_at(
                level,
                &mut Run {
                    sides,
                    rows,
                    ..Run::new(&input, &mut got, width)
                },
                &stages,
            );
            assert_same(
                &got,
                &expected,
                &input.repeat(2),
                [&source, &target],
                (level, width, plan),
            );
        }
    }
}

#[test]
fn in_place_gives_what_a_second_buffer_of_zeros_would() {
    let mut rng = Rng::with_seed(9);
    for (source, target, transfer) in conversions(6000, &mut rng)
        .into_iter()
        .filter(|(from, to, _)| size(to) <= size(from))
    {
        let (count, stages) = (rng.usize(..1500) >> rng.u8(..4), transfer.stages());
        let input = pixels(&source, count, &mut rng);
        let plan = Plan::new(&source, &target, &stages);
        let mut expected = vec![0; count * size(&target)];
        follow(
            &plan.recipe,
            &mut Run::new(&input, &mut expected, count),
            &stages,
        );
        for level in levels() {
            let mut got = input.clone();
            plan.run_at(
                level,
                &mut Run {
                    source: None,
                    ..Run::new(&[], &mut got, count)
                },
                &stages,
            );
            assert_same(
                &got[..expected.len()],
                &expected,
                &input,
                [&source, &target],
                (level, count, plan),
            );
        }
    }
}

#[test]
fn planes_hold_what_pixels_of_floats_would() {
    let (floats, mut rng) = (<[f32; 4]>::LAYOUT, Rng::with_seed(10));
    for (layout, _, transfer) in conversions(1500, &mut rng)
        .into_iter()
        .filter(|(layout, ..)| layout.class() == Class::Color)
    {
        let (count, stages) = (rng.usize(1..700), transfer.stages());
        let input = pixels(&layout, count, &mut rng);
        let mut joined = vec![0; 16 * count];
        let mut back = vec![0; count * size(&layout)];
        let planar = Side {
            pitch: 4 * count,
            ..Side::default()
        };
        let packed = Side::default();
        Plan::new(&layout, &floats, &stages)
            .run(&mut Run::new(&input, &mut joined, count), &stages);
        Plan::new(&floats, &layout, &stages).run(&mut Run::new(&joined, &mut back, count), &stages);
        for level in levels() {
            let (mut planes, mut got) = (vec![0; 16 * count], vec![0; back.len()]);
            let run = &mut Run {
                sides: [packed, planar],
                ..Run::new(&input, &mut planes, count)
            };
            Plan::with_planes(&layout, &floats, &stages, Planar::Target)
                .run_at(level, run, &stages);
            let rejoined: Vec<u8> = (0..16 * count)
                .map(|i| planes[i % 16 / 4 * 4 * count + i / 16 * 4 + i % 4])
                .collect();
            assert_same(
                &rejoined,
                &joined,
                &input,
                [&layout, &floats],
                (level, &transfer),
            );
            let run = &mut Run {
                sides: [planar, packed],
                ..Run::new(&planes, &mut got, count)
            };
            Plan::with_planes(&floats, &layout, &stages, Planar::Source)
                .run_at(level, run, &stages);
            assert_same(&got, &back, &joined, [&floats, &layout], (level, &transfer));
        }
    }
}
