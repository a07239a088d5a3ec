//! Every SIMD level of the machine against the scalar rule, and the passes that plans are made of.

mod any_layout;
#[cfg(feature = "color")]
mod color;
mod compare;
mod driver;
#[cfg(feature = "frame")]
mod frames;
mod plain;
mod samples;
mod stages;
mod turn;

use crate::formats::*;
use crate::job::Job;
use crate::kernel::{HAS_VECTORS, loop_level};
use crate::transfer::Stages;
use crate::{Class, PixelFormat, PixelLayout, Transfer};
use compare::has_every_loop;
use std::{format, string::String, vec::Vec};

fn passes(source: PixelLayout, target: PixelLayout, transfer: &Transfer) -> String {
    let mut job = Job::new(loop_level());
    job.plan_images([source, target], &transfer.stages(), 0);
    format!("{job:?}")
}

#[test]
fn every_pair_of_named_colour_layouts_takes_vector_loops() {
    let layouts = samples::named_layouts();
    let colors = || {
        layouts
            .iter()
            .filter(|layout| layout.class() == Class::Color)
    };
    let mut slow = Vec::new();
    for (source, target) in colors().flat_map(|source| colors().map(move |target| (source, target)))
    {
        let mut job = Job::new(loop_level());
        job.plan_images([*source, *target], &Stages::NONE, 0);
        if !HAS_VECTORS {
            assert_eq!(
                job.program.follows_recipe,
                !job.recipe.copies_bytes(),
                "{source} to {target}"
            );
        }
        if job.program.follows_recipe && slow.len() < 10 {
            slow.push((source, target));
        }
    }
    assert_eq!(slow.is_empty(), has_every_loop(), "{slow:?}");
}

#[test]
fn everyday_jobs_take_few_passes() {
    let plain = Transfer::new();
    let idle = Transfer::new()
        .with_clamp(true)
        .with_index_shift(3)
        .with_depth_scale(2.0)
        .with_dither(true);
    let bitwise = Transfer::new().with_rounding(crate::Rounding::Bitwise);
    let clamped = Transfer::new().with_clamp(true);
    let tinted = Transfer::new().with_scale([1.0, 0.5, 0.25, 1.0]);
    assert_eq!(passes(Rgba8::LAYOUT, Rgba8::LAYOUT, &idle), "[Copy]");
    let jobs = [
        (Rgb565::LAYOUT, Rgba8::LAYOUT, &idle, "[ShortToBytes]"),
        (Rgba8::LAYOUT, Rgb565::LAYOUT, &idle, "[BytesToWord]"),
        (Rgb8::LAYOUT, Bgra8::LAYOUT, &plain, "[Shuffle]"),
        (Bgra8::LAYOUT, Rgb10A2::LAYOUT, &plain, "[BytesToWord]"),
        (Rgb8::LAYOUT, Rgb32F::LAYOUT, &plain, "[FloatField]"),
        (Rgba16F::LAYOUT, Rgba8::LAYOUT, &plain, "[FloatField]"),
        (Rgba8::LAYOUT, Rgba8::LAYOUT, &tinted, "[FloatField]"),
        (Rgb8::LAYOUT, Rgb565::LAYOUT, &plain, "[BytesToWord]"),
        (Rgb565::LAYOUT, Rgb8::LAYOUT, &plain, "[ShortToBytes]"),
        (
            Rgb32F::LAYOUT,
            Rgba32F::LAYOUT,
            &clamped,
            "[Shuffle, FloatField, Clamp]",
        ),
        (Bgr8::LAYOUT, L8::LAYOUT, &plain, "[Grey]"),
        (Rgb10A2::LAYOUT, Rgba16::LAYOUT, &plain, "[WordToChannels]"),
        (
            Rgb565::LAYOUT,
            Rgba5551::LAYOUT,
            &plain,
            "[ShortField, ShortField, ShortField]",
        ),
        (
            Rgba8::LAYOUT,
            Bgra8::LAYOUT,
            &Transfer::new().with_premultiply(true),
            "[Alpha]",
        ),
        (
            Rgba8::LAYOUT,
            Bgra8::LAYOUT,
            &Transfer::new().with_background([1.0; 3]),
            "[Alpha]",
        ),
        (Rgb565::LAYOUT, Rgba8::LAYOUT, &bitwise, "[ShortToBytes]"),
        (Rgba8::LAYOUT, Rgb565::LAYOUT, &bitwise, "[BytesToWord]"),
        (Rgba16::LAYOUT, Rgba8::LAYOUT, &bitwise, "[Shuffle]"),
    ];
    let plans = jobs.map(|(from, to, transfer, expected)| (passes(from, to, transfer), expected));
    assert!(
        HAS_VECTORS || plans.iter().all(|(found, _)| found == "[Scalar]"),
        "{plans:?}"
    );
    let others: Vec<_> = plans
        .iter()
        .filter(|(found, expected)| found != expected)
        .collect();
    assert_eq!(others.is_empty(), has_every_loop(), "{others:?}");
}
