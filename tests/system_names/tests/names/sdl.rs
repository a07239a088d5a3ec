//! SDL's formats against what `SDL_ConvertPixels` reads from noise.

use crate::noise;
use pixel_layout::frame::FrameLayout;
use pixel_layout::{Conversion, PixelLayout, view};
use pixel_layout_core::__private::SDL;

#[link(name = "SDL3")]
unsafe extern "C" {
    fn SDL_ConvertPixelsAndColorspace(
        width: i32,
        height: i32,
        from: u32,
        from_space: u32,
        from_properties: u32,
        source: *const u8,
        source_pitch: i32,
        to: u32,
        to_space: u32,
        to_properties: u32,
        target: *mut u8,
        target_pitch: i32,
    ) -> bool;
}

const SIZE: (u32, u32) = (32, 6);
const ABGR8888: u32 = 0x1676_2004;
const XBGR2101010: u32 = 0x1657_2004;
const SRGB: u32 = 0x1200_05A0;
const BT601_LIMITED: u32 = 0x2110_18C6;
const BT2020_FULL: u32 = 0x2210_2609;
const HDR10: u32 = 0x1200_2600;

#[test]
fn every_layout_is_what_the_library_reads() {
    let mut count = 0;
    for (code, name) in SDL
        .formats()
        .filter(|row| row.0 != 0 && !row.1.starts_with("INDEX"))
    {
        let Ok(mut layout) = FrameLayout::from_sdl(code) else {
            continue;
        };
        // Colours of middling strength, as SDL's arithmetic wraps on YUV that is no colour.
        let colors = Vec::from_iter(noise(4 * 32 * 6).iter().map(|byte| 64 + byte / 2));
        let (from_space, to, to_space) = match name {
            // SDL converts this one only as HDR video.
            "P010" => (BT2020_FULL, XBGR2101010, HDR10),
            _ if layout.matrix().is_some() => (BT601_LIMITED, ABGR8888, SRGB),
            _ => (SRGB, ABGR8888, SRGB),
        };
        if name == "P010" {
            layout = format!("{layout} bt2020 full").parse().unwrap();
        }
        let frame = Conversion::of(&view(&colors, "rgba", SIZE).unwrap())
            .to_frame(layout)
            .unwrap();
        let (pitch, mut theirs) = (
            frame.planes().next().unwrap().1 as i32,
            vec![0; colors.len()],
        );
        // SAFETY: both buffers hold a picture of this size at their pitches.
        let is_done = unsafe {
            SDL_ConvertPixelsAndColorspace(
                32,
                6,
                code,
                from_space,
                0,
                frame.as_bytes().as_ptr(),
                pitch,
                to,
                to_space,
                0,
                theirs.as_mut_ptr(),
                4 * 32,
            )
        };
        assert!(is_done, "{name}");
        let theirs = view(&theirs, PixelLayout::from_sdl(to).unwrap(), SIZE).unwrap();
        let [ours, theirs] =
            [frame.view(), theirs].map(|it| Conversion::of(&it).to_vec::<u8>("rgba").unwrap());
        let slack = if layout.matrix().is_some() { 3 } else { 1 };
        let worst = ours
            .iter()
            .zip(&theirs)
            .map(|(a, b)| a.abs_diff(*b))
            .max()
            .unwrap();
        assert!(worst <= slack, "{name} differs by {worst}");
        count += 1;
    }
    assert_eq!(count, 55);
}
