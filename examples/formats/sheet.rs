//! The contact sheet: a tile for each trial, with its name, picture and bit diagram.

use crate::lettering::{BACKGROUND, BRIGHT, DIM, Rgb, write};
use crate::trial::Trial;
use embedded_graphics::mono_font::{MonoFont, iso_8859_1 as fonts};
use pixel_layout::{Error, Image, ImageMut, PixelFormat, PixelLayout};

pub const PICTURE_SIZE: (u32, u32) = (256, 184);
const WIDTH: u32 = PICTURE_SIZE.0;
const PICTURE_TOP: u32 = 22;
const DIAGRAM_TOP: u32 = PICTURE_TOP + PICTURE_SIZE.1 + 6;
const DIAGRAM_HEIGHT: u32 = 20;
const CAPTION_TOP: u32 = DIAGRAM_TOP + DIAGRAM_HEIGHT + 5;
const HEIGHT: u32 = CAPTION_TOP + 13;
const COLUMNS: u32 = 4;
const GAP: u32 = 20;

pub fn draw(trials: &[Trial]) -> Result<Image<Rgb>, Error> {
    let corner = |column, row| (GAP + column * (WIDTH + GAP), GAP + row * (HEIGHT + GAP));
    let rows = (trials.len() as u32).div_ceil(COLUMNS);
    let mut sheet = Image::filled(corner(COLUMNS, rows), BACKGROUND);
    for (i, trial) in (0..).zip(trials) {
        let origin = corner(i % COLUMNS, i / COLUMNS);
        let tile = &mut sheet.view_mut().sub_image(origin, (WIDTH, HEIGHT))?;
        write(tile, (0, 0), trial.name, &fonts::FONT_9X18_BOLD, BRIGHT);
        let error = format!("±{:.1}/255", trial.color_error);
        let font = &fonts::FONT_7X13;
        write(
            tile,
            (WIDTH - text_width(&error, font), 4),
            &error,
            font,
            DIM,
        );
        draw_picture(tile, &trial.thumbnail);
        draw_diagram(tile, trial.layout)?;
        write(tile, (0, CAPTION_TOP), &caption(trial.layout), font, DIM);
    }
    Ok(sheet)
}

fn caption(layout: PixelLayout) -> String {
    match layout.to_gl() {
        Some((format, ty)) => format!("{format}, {ty}"),
        None => format!("bits = \"{}\"", layout.to_string().replace(" unorm", "")),
    }
}

/// Centres the picture, over a chequerboard that shows its alpha.
fn draw_picture(tile: &mut ImageMut<'_, Rgb>, picture: &Image<[f32; 4]>) {
    let left = (WIDTH - picture.width()) / 2;
    let top = PICTURE_TOP + (PICTURE_SIZE.1 - picture.height()) / 2;
    for (y, row) in (top..).zip(picture.rows()) {
        for (x, &[r, g, b, a]) in (left..).zip(row) {
            let from_bottom = top + picture.height() - 1 - y;
            let behind = [0.55, 0.8][(x / 7 + from_bottom / 7) as usize % 2] * (1.0 - a);
            tile[(x, y)] = [r, g, b].map(|channel| channel * a + behind).convert();
        }
    }
}

/// A box for each field, as wide as its share of the bits, with a tick for each bit.
fn draw_diagram(tile: &mut ImageMut<'_, Rgb>, layout: PixelLayout) -> Result<(), Error> {
    let letters = layout.diagram().to_string().replace(' ', "");
    let bit_width = WIDTH / layout.bits_per_pixel();
    let mut left = 0;
    for field in letters.as_bytes().chunk_by(u8::eq) {
        let (letter, bits) = (field[0] as char, field.len() as u32);
        // A pixel between two fields stays empty.
        let width = bits * bit_width - u32::from(left + bits * bit_width < WIDTH);
        let size = (width, DIAGRAM_HEIGHT);
        let area = &mut tile.view_mut().sub_image((left, DIAGRAM_TOP), size)?;
        area.fill(field_color(letter));
        for bit in 1..bits {
            let tick = (bit * bit_width - 1, DIAGRAM_HEIGHT - 3);
            area.view_mut().sub_image(tick, (1, 3))?.fill(BACKGROUND);
        }
        let (label, font) = (
            format!("{letter}{bits}").to_uppercase(),
            &fonts::FONT_7X13_BOLD,
        );
        let start = width.saturating_sub(text_width(&label, font)).div_ceil(2);
        write(area, (start, 2), &label, font, BACKGROUND);
        left += bits * bit_width;
    }
    Ok(())
}

fn field_color(letter: char) -> Rgb {
    match letter {
        'r' => [255, 110, 104],
        'g' => [104, 214, 126],
        'b' => [108, 164, 255],
        'c' => [84, 214, 232],
        'm' => [240, 122, 214],
        'y' => [246, 220, 92],
        'l' => BRIGHT,
        'a' => [186, 192, 204],
        _ => [122, 128, 142],
    }
}

fn text_width(text: &str, font: &MonoFont<'_>) -> u32 {
    text.chars().count() as u32 * font.character_size.width
}
