//! Text and its colours, for the examples' contact sheets.

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::MonoFont;
use embedded_graphics::prelude::{OriginDimensions, Point};
use pixel_layout::ImageMut;

pub type Rgb = [u8; 3];

pub const BACKGROUND: Rgb = [22, 24, 30];
pub const BRIGHT: Rgb = [240, 242, 246];
pub const DIM: Rgb = [156, 164, 178];

/// Copies glyphs from the font's bitmap. With the library's `embedded-graphics-0_8` feature, which
/// the examples do without, the view would be a `DrawTarget`.
pub fn write(
    target: &mut ImageMut<'_, Rgb>,
    at: (u32, u32),
    text: &str,
    font: &MonoFont<'_>,
    color: Rgb,
) {
    let (width, height) = (font.character_size.width, font.character_size.height);
    let glyphs_per_row = font.image.size().width / width;
    for (left, character) in (at.0..).step_by(width as usize).zip(text.chars()) {
        let glyph = font.glyph_mapping.index(character) as u32;
        let (glyph_x, glyph_y) = (
            glyph % glyphs_per_row * width,
            glyph / glyphs_per_row * height,
        );
        for (x, y) in (0..width * height).map(|i| (i % width, i / width)) {
            let dot = Point::new((glyph_x + x) as i32, (glyph_y + y) as i32);
            if font.image.pixel(dot).is_some_and(|dot| dot.is_on())
                && let Some(pixel) = target.get_mut((left + x, at.1 + y))
            {
                *pixel = color;
            }
        }
    }
}
