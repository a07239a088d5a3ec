//! The `slice` program without its conversion. The difference in size is the library's.

#![no_std]
#![no_main]

use core::hint::black_box;
use embedded_checks::{COLOR, ON_PANEL, PIXELS, entry};

fn check() -> bool {
    black_box(&[COLOR; PIXELS][..]);
    let mut target = [[0; 2]; PIXELS];
    black_box(&mut target[..]).fill(ON_PANEL);
    target.iter().all(|&pixel| pixel == ON_PANEL)
}
entry!(check);
