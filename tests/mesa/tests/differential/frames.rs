//! Reading, drawing and copying.

use crate::both::*;
use crate::compare::Report;
use crate::departures::{self, Call};
use crate::memory::{Memory, Pair};
use pixel_layout::{Class, Profile, gl};
use std::fmt::Debug;

/// Depth is written only with the test on.
fn drawing() -> Both {
    const DEPTH_TEST: u32 = 0x0B71;
    const ALWAYS: u32 = 0x0207;
    let both = Both::new(Profile::Compatibility);
    unsafe {
        both.mesa.Enable(DEPTH_TEST);
        both.mesa.DepthFunc(ALWAYS);
    }
    both
}

impl Both {
    fn set_raster(&mut self, [x, y]: [f32; 2]) {
        let color = [(); 4].map(|()| self.rng.f32());
        self.ours.set_raster_color(color).unwrap();
        unsafe {
            self.mesa.Color4fv(color.as_ptr());
            self.mesa.WindowPos2f(x, y);
        }
    }

    fn compare_frames(&mut self, frame: &Frame, report: &mut Report, case: impl Debug) {
        assert_eq!(self.mesa_error(), gl::NO_ERROR, "{case:?}");
        self.reset();
        for ours in [&frame.color].into_iter().chain(&frame.depth_stencil) {
            let (mut theirs, Pair(format, ty)) = (ours.clone(), ours.pair);
            unsafe {
                self.mesa.ReadPixels(
                    0,
                    0,
                    FRAME[0],
                    FRAME[1],
                    format,
                    ty,
                    theirs.bytes.as_mut_ptr(),
                )
            };
            report.bytes(ours, &theirs, &case);
        }
    }
}

#[test]
fn every_pair_is_read_as_mesa_reads_it() {
    let (mut both, mut report) = (Both::new(Profile::Compatibility), Report::default());
    for color in [RGBA8, RGBA32F, RGBA32UI, RGBA32I] {
        let mut frame = both.frame(color, true);
        let class = frame.color.pair.layout().class();
        let fits = |pair: &Pair| match pair.layout().class() {
            Class::Color | Class::IntegerColor | Class::ColorIndex => {
                pair.layout().class() == class
            }
            _ => color == RGBA8,
        };
        for pair @ Pair(format, ty) in Pair::valid().filter(fits) {
            for round in 0..8 {
                let [x, y, width, height] =
                    [-2..9, -2..7, 3..8, 3..6].map(|range| both.rng.i32(range));
                let settings = both.settings(&[width, height], round);
                let Some(settings) = departures::narrow(Call::Read, color, pair, settings) else {
                    continue;
                };
                both.apply(PACK, &settings);
                let mut ours = Memory::new(pair, &[width, height], settings.store, &mut both.rng);
                let mut theirs = ours.clone();
                assert_eq!(
                    both.ours.pack_len([width, height], format, ty),
                    Ok(ours.needed().len())
                );
                both.ours
                    .read_pixels(
                        &frame.lend(),
                        x,
                        y,
                        width,
                        height,
                        format,
                        ty,
                        ours.needed(),
                    )
                    .unwrap();
                unsafe {
                    both.mesa
                        .ReadPixels(x, y, width, height, format, ty, theirs.bytes.as_mut_ptr())
                };
                report.bytes(
                    &ours,
                    &theirs,
                    (color[0], pair, [x, y, width, height], settings),
                );
            }
        }
    }
    report.finish(2500);
}

#[test]
fn every_pair_is_drawn_as_mesa_draws_it() {
    let (mut both, mut report) = (drawing(), Report::default());
    for pair @ Pair(format, ty) in
        Pair::valid().filter(|pair| pair.layout().class() != Class::IntegerColor)
    {
        for round in 0..4 {
            let [x, y, width, height] = [-2..9, -2..7, 3..8, 3..6].map(|range| both.rng.i32(range));
            let settings = both.settings(&[width, height], round);
            let Some(settings) = departures::narrow(Call::Draw, RGBA8, pair, settings) else {
                continue;
            };
            let mut frame = both.frame(
                RGBA8,
                !matches!(pair.layout().class(), Class::Color | Class::ColorIndex),
            );
            both.apply(UNPACK, &settings);
            let height = if settings.single_row { 1 } else { height };
            let [x, y] = if settings.unclipped {
                [x.clamp(0, FRAME[0] - width), y.clamp(0, FRAME[1] - height)]
            } else {
                [x, y]
            };
            both.set_raster([x as f32, y as f32]);
            let mut data = Memory::new(pair, &[width, height], settings.store, &mut both.rng);
            both.ours
                .draw_pixels(
                    &mut frame.lend(),
                    x,
                    y,
                    width,
                    height,
                    format,
                    ty,
                    data.needed(),
                )
                .unwrap();
            unsafe {
                both.mesa
                    .DrawPixels(width, height, format, ty, data.bytes.as_ptr())
            };
            both.compare_frames(&frame, &mut report, (pair, settings));
        }
    }
    report.finish(600);
}

#[test]
fn zoom_and_overlapping_copies_cover_mesas_pixels() {
    let (mut both, mut report) = (drawing(), Report::default());
    for _ in 0..300 {
        let zoom = [(); 2].map(|()| both.rng.choice(departures::ZOOMS).unwrap());
        let at @ [x, y] = zoom.map(|zoom| {
            departures::raster_position(zoom, both.rng.i32(-8..40) as f32 / 4.0 + 0.125)
        });
        let mut frame = both.frame(RGBA8, false);
        both.zoom(zoom);
        both.set_raster(at);
        let data = both.image(RGBA8, &[4, 5]);
        both.ours
            .draw_pixels(
                &mut frame.lend(),
                x,
                y,
                4,
                5,
                gl::RGBA,
                gl::UNSIGNED_BYTE,
                &data.bytes,
            )
            .unwrap();
        unsafe {
            both.mesa
                .DrawPixels(4, 5, gl::RGBA, gl::UNSIGNED_BYTE, data.bytes.as_ptr())
        };
        both.compare_frames(&frame, &mut report, (Call::Draw, at, zoom));

        let mut frame = both.frame(RGBA8, false);
        both.ours
            .copy_pixels(&mut frame.lend(), x, y, 3, 2, 6, 5, gl::COLOR)
            .unwrap();
        unsafe { both.mesa.CopyPixels(3, 2, 6, 5, gl::COLOR) };
        both.compare_frames(&frame, &mut report, (Call::Copy, at, zoom));
    }
    report.finish(600);
}

#[test]
fn copies_pass_the_stages_as_in_mesa() {
    let (mut both, mut report) = (drawing(), Report::default());
    for (ty, format) in [
        (gl::COLOR, gl::RGBA),
        (gl::DEPTH, gl::DEPTH_COMPONENT),
        (gl::STENCIL, gl::STENCIL_INDEX),
        (gl::DEPTH_STENCIL, gl::DEPTH_STENCIL),
    ] {
        for round in 0..16 {
            let settings = both.settings(&FRAME, round);
            let Some(settings) =
                departures::narrow(Call::Copy, RGBA8, Pair(format, gl::UNSIGNED_INT), settings)
            else {
                continue;
            };
            let [x, y] = [0..6, 0..4].map(|range| both.rng.i32(range));
            let mut frame = both.frame(RGBA8, ty != gl::COLOR);
            both.apply(UNPACK, &settings);
            both.set_raster([x as f32, y as f32]);
            both.ours
                .copy_pixels(&mut frame.lend(), x, y, 3, 2, 6, 5, ty)
                .unwrap();
            unsafe { both.mesa.CopyPixels(3, 2, 6, 5, ty) };
            both.compare_frames(&frame, &mut report, (ty, x, y, settings));
        }
    }
    report.finish(80);
}

#[test]
fn bitmaps_land_on_mesas_pixels() {
    let (mut both, mut report) = (drawing(), Report::default());
    for round in 0..100 {
        let mut frame = both.frame(RGBA8, false);
        let settings = both.settings(&[11, 4], round);
        both.apply(UNPACK, &settings);
        let [x, y, xorig, yorig] =
            [0..32, 0..24, -8..16, -8..16].map(|range| both.rng.i32(range) as f32 / 4.0);
        both.set_raster([x, y]);
        let mut bits = Memory::new(
            Pair(gl::COLOR_INDEX, gl::BITMAP),
            &[11, 4],
            settings.store,
            &mut both.rng,
        );
        let next = both
            .ours
            .bitmap(
                &mut frame.lend(),
                x,
                y,
                11,
                4,
                xorig,
                yorig,
                2.5,
                -1.0,
                bits.needed(),
            )
            .unwrap();
        both.ours
            .bitmap(
                &mut frame.lend(),
                next.0,
                next.1,
                11,
                4,
                0.0,
                0.0,
                0.0,
                0.0,
                bits.needed(),
            )
            .unwrap();
        unsafe {
            both.mesa
                .Bitmap(11, 4, xorig, yorig, 2.5, -1.0, bits.bytes.as_ptr());
            both.mesa
                .Bitmap(11, 4, 0.0, 0.0, 0.0, 0.0, bits.bytes.as_ptr());
        }
        both.compare_frames(&frame, &mut report, ([x, y, xorig, yorig], settings));
    }
    report.finish(100);
}

#[test]
fn display_lists_keep_old_storage_modes_and_take_new_transfer_modes() {
    const COMPILE: u32 = 0x1300;
    let (mut both, mut report) = (drawing(), Report::default());
    for _ in 0..30 {
        let pair @ Pair(format, ty) = Pair(gl::RGB, gl::UNSIGNED_SHORT);
        let mut frame = both.frame(RGBA8, false);
        let [then, now] = [1, 1].map(|round| both.settings(&[5, 4], round));
        both.apply(UNPACK, &then);
        let mut data = Memory::new(pair, &[5, 4], then.store, &mut both.rng);
        let captured = both
            .ours
            .capture([5, 4], format, ty, data.needed())
            .unwrap();
        unsafe {
            both.mesa.NewList(1, COMPILE);
            both.mesa.DrawPixels(5, 4, format, ty, data.bytes.as_ptr());
            both.mesa.EndList();
        }
        both.apply(UNPACK, &now);
        both.set_raster([2.0, 1.0]);
        both.ours
            .replay(&captured, |state, data| {
                state.draw_pixels(&mut frame.lend(), 2, 1, 5, 4, format, ty, data)
            })
            .unwrap();
        unsafe { both.mesa.CallList(1) };
        both.compare_frames(&frame, &mut report, (then, now));
    }
    report.finish(30);
}
