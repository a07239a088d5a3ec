//! Draws on an image for the panel with embedded-graphics.

#![no_std]
#![no_main]

use core::hint::black_box;
use embedded_checks::{COLOR, ON_PANEL, PIXELS, Panel, entry};
use embedded_graphics::{pixelcolor::Rgb888, prelude::*};
use pixel_layout::ImageMut;

fn check() -> bool {
    let ([r, g, b], mut pixels) = (black_box(COLOR), [Panel::default(); PIXELS]);
    ImageMut::from_pixels(&mut pixels, black_box((25, 3))).is_ok_and(|mut frame| {
        let Ok(()) = Pixel(Point::new(24, 2), Rgb888::new(r, g, b)).draw(&mut frame);
        frame.as_bytes().ends_with(&ON_PANEL)
    })
}
entry!(check);
