//! The planner.
#![allow(dead_code)]
use crate::scalar::PixelRule;
use crate::transfer::Stages;
use crate::{Class, Error, PixelLayout};
use pixel_layout_core::{__private::class_name, error};

pub(crate) struct Run<'a> {
    pub(crate) source: &'a [u8],
    pub(crate) target: &'a mut [u8],
    pub(crate) pixels: usize,
    position: [u32; 2],
}
impl<'a> Run<'a> {
    pub(crate) fn new(source: &'a [u8], target: &'a mut [u8], pixels: usize) -> Self {
        Self {
            source,
            target,
            pixels,
            position: [0; 2],
        }
    }
    pub(crate) fn at(self, position: [u32; 2]) -> Self {
        Self { position, ..self }
    }
}
pub(crate) fn check_classes(
    source: &PixelLayout,
    target: &PixelLayout,
    _: &Stages<'_>,
) -> Result<(), Error> {
    if source.class().meets(target.class()) {
        return Ok(());
    }
    Err(
        error!(ClassMismatch, "{from} cannot be converted to {to}", from = source.class() => class_name, to = target.class() => class_name),
    )
}
#[derive(Clone)]
pub(crate) struct Plan(PixelRule, [usize; 2], Class);
impl Plan {
    pub(crate) const fn new(s: &PixelLayout, t: &PixelLayout, _: &Stages<'_>) -> Self {
        Self(
            PixelRule::new(s, t),
            [
                s.bits_per_pixel() as usize / 8,
                t.bits_per_pixel() as usize / 8,
            ],
            t.class(),
        )
    }
    pub(crate) fn keeps_target(&self) -> bool {
        self.2 == Class::DepthStencil
    }
    pub(crate) fn needs_position(&self) -> bool {
        false
    }
    pub(crate) fn run(&self, run: Run<'_>, _: &Stages<'_>) {
        for (s, t) in run
            .source
            .chunks(self.1[0])
            .zip(run.target.chunks_mut(self.1[1]))
            .take(run.pixels)
        {
            self.0.apply(s, t);
        }
    }
}
#[derive(Clone)]
pub(crate) struct Palette;
impl Palette {
    pub(crate) fn pays_for(_: &Plan, _: u64) -> bool {
        false
    }
    pub(crate) fn new(_: &Plan, _: &Stages<'_>) -> Self {
        Self
    }
    pub(crate) fn run(&self, _: Run<'_>) {}
}
