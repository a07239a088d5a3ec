//! Converts padded rows of RGB bytes into an image for the panel.

#![no_std]
#![no_main]

use core::hint::black_box;
use embedded_checks::{COLOR, ON_PANEL, PIXELS, Panel, entry};
use pixel_layout::{Error, ImageMut, ImageRef, PixelStore, bytemuck::cast};

fn convert(target: &mut [Panel], size: (u32, u32)) -> Result<(), Error> {
    let bytes = black_box([COLOR; 2 * PIXELS].as_flattened());
    let store = black_box(PixelStore::new().with_row_length(40));
    ImageRef::<[u8; 3]>::from_bytes(bytes, size, &store)?
        .convert_into(&mut ImageMut::from_pixels(target, size)?)
}

fn check() -> bool {
    let mut target = [Panel::default(); PIXELS];
    convert(black_box(&mut target[..]), black_box((25, 3))).is_ok()
        && target
            .iter()
            .all(|&pixel| cast::<_, [u8; 2]>(pixel) == ON_PANEL)
}
entry!(check);
