//! Draws what each filter makes of rings that are shrunk, and of letters that are enlarged.
//!
//! `cargo run --release --example filters` writes `filters.png`.

#[path = "lettering/mod.rs"]
mod lettering;
#[path = "png_file/mod.rs"]
#[expect(dead_code, reason = "shared with the other examples")]
mod png_file;

use embedded_graphics::mono_font::ascii::{FONT_5X8, FONT_7X13};
use lettering::{BACKGROUND, BRIGHT, DIM};
use pixel_layout::resize::{Filter, Resize};
use pixel_layout::{Conversion, Image};

const SIDE: u32 = 128;
const GAP: u32 = 8;
const TITLE: u32 = 24;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let columns = [
        ("Nearest", Resize::new(Filter::Nearest)),
        (
            "no antialiasing",
            Resize::new(Filter::Bilinear).with_antialias(false),
        ),
        ("Area", Filter::Area.into()),
        ("Bilinear", Filter::Bilinear.into()),
        ("Bicubic", Filter::Bicubic.into()),
        ("Lanczos3", Filter::Lanczos3.into()),
    ];
    // The rings get finer outwards. Any that a small picture shows far from the centre are false.
    let rings = Image::from_fn((600, 600), |x, y| {
        let radius = (x as f32 - 299.5).hypot(y as f32 - 299.5);
        [(127.5 + 127.5 * (radius * radius / 400.0).cos()) as u8; 3]
    });
    let mut letters = Image::filled((12, 12), [70, 80, 110]);
    lettering::write(&mut letters.view_mut(), (1, 2), "Rg", &FONT_5X8, DIM);

    let mut sheet = Image::filled(
        (GAP + 6 * (SIDE + GAP), TITLE + 2 * (SIDE + GAP)),
        BACKGROUND,
    );
    for ((name, resize), left) in columns
        .into_iter()
        .zip((GAP..).step_by((SIDE + GAP) as usize))
    {
        lettering::write(&mut sheet.view_mut(), (left, 6), name, &FONT_7X13, BRIGHT);
        for (source, top) in [(&rings, TITLE), (&letters, TITLE + SIDE + GAP)] {
            let mut cell = sheet.view_mut().sub_image((left, top), (SIDE, SIDE))?;
            Conversion::of(source)
                .resized((SIDE, SIDE), resize)
                .write_to(&mut cell)?;
        }
    }
    png_file::Png::from_view(sheet.as_raw(), false)?.save("filters.png".as_ref())?;
    println!("Wrote filters.png");
    Ok(())
}
