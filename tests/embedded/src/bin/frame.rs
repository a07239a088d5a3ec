//! Takes an image to YUV, and from there to bytes and to the panel.

#![no_std]
#![no_main]

use core::hint::black_box;
use embedded_checks::{Panel, entry};
use pixel_layout::frame::FrameLayout;
use pixel_layout::{Conversion, Error, ImageMut, ImageRef, bytemuck::cast, view_mut};

const SIZE: (u32, u32) = (40, 2);
const PIXELS: usize = 80;

/// In BT.601 it is Y, U, V `77 60 b1`, and in 5_6_5 it is 24, 23, 7.
const COLOR: [u8; 3] = [0xC6, 0x5D, 0x37];

fn convert() -> Result<bool, Error> {
    let (mut bytes, mut back, mut panel) = (
        [0_u8; 2 * PIXELS],
        [[0_u8; 3]; PIXELS],
        [Panel::default(); PIXELS],
    );
    let mut frame = view_mut(&mut bytes, black_box(FrameLayout::YUYV), SIZE)?;
    Conversion::of(&ImageRef::from_pixels(&black_box([COLOR; PIXELS]), SIZE)?)
        .write_to(&mut frame)?;
    Conversion::of(&frame).write_to(&mut ImageMut::from_pixels(&mut back, SIZE)?)?;
    Conversion::of(&frame).write_to(&mut ImageMut::from_pixels(&mut panel, SIZE)?)?;
    let on_panel = (24_u16 << 11 | 23 << 5 | 7).to_be_bytes();
    Ok(bytes.chunks(4).all(|pair| pair == [0x77, 0x60, 0x77, 0xB1])
        && back == [COLOR; PIXELS]
        && panel
            .iter()
            .all(|&pixel| cast::<_, [u8; 2]>(pixel) == on_panel))
}

fn check() -> bool {
    convert() == Ok(true)
}
entry!(check);
