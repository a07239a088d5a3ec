//! Converts a slice of RGB bytes for the panel.

#![no_std]
#![no_main]

use core::hint::black_box;
use embedded_checks::{COLOR, ON_PANEL, PIXELS, Panel, entry};
use pixel_layout::{bytemuck::cast, convert};

fn check() -> bool {
    let mut target = [Panel::default(); PIXELS];
    convert(black_box(&[COLOR; PIXELS][..]), black_box(&mut target[..])).is_ok()
        && target
            .iter()
            .all(|&pixel| cast::<_, [u8; 2]>(pixel) == ON_PANEL)
}
entry!(check);
