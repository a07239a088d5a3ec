//! The contact sheet of the guesses.

use crate::guess::{Guess, rows};
use crate::lettering::{BACKGROUND, BRIGHT, DIM, Rgb, write};
use embedded_graphics::mono_font::iso_8859_1 as fonts;
use pixel_layout::frame::FrameRef;
use pixel_layout::{Error, Image, ImageMut};

pub const TILES: usize = 16;
const COLUMNS: u32 = 4;
const PICTURE: (u32, u32) = (256, 184);
const PICTURE_TOP: u32 = 38;
const TILE: (u32, u32) = (PICTURE.0, PICTURE_TOP + PICTURE.1);
const GAP: u32 = 20;

/// `bytes` began at `offset` of their file.
pub fn draw(guesses: &[Guess], bytes: &[u8], offset: usize) -> Result<Image<Rgb>, Error> {
    let corner = |column, row| (GAP + column * (TILE.0 + GAP), GAP + row * (TILE.1 + GAP));
    let mut sheet = Image::filled(
        corner(COLUMNS, (guesses.len() as u32).div_ceil(COLUMNS)),
        BACKGROUND,
    );
    for (i, guess) in (0..).zip(guesses) {
        let tile = &mut sheet
            .view_mut()
            .sub_image(corner(i % COLUMNS, i / COLUMNS), TILE)?;
        let (width, height) = guess.planes.size;
        let caption = match offset + guess.offset {
            0 => format!("{width}x{height}"),
            offset => format!("{width}x{height} from byte {offset}"),
        };
        write(
            tile,
            (0, 0),
            &format!("{} {}", i + 1, guess.name),
            &fonts::FONT_9X18_BOLD,
            BRIGHT,
        );
        write(tile, (0, 20), &caption, &fonts::FONT_7X13, DIM);
        draw_picture(tile, &guess.planes.view(&bytes[guess.offset..])?)?;
    }
    Ok(sheet)
}

/// Takes the nearest pixel, as a mean would hide the noise of a wrong guess.
fn draw_picture(tile: &mut ImageMut<'_, Rgb>, frame: &FrameRef<'_>) -> Result<(), Error> {
    let (width, height) = (f64::from(frame.size().0), f64::from(frame.size().1));
    let step = (width / f64::from(PICTURE.0)).max(height / f64::from(PICTURE.1));
    for y in 0..(height / step) as u32 {
        let row = rows(frame, (f64::from(y) * step) as u32, 1)?;
        for x in 0..(width / step) as u32 {
            tile[(x, PICTURE_TOP + y)] = row[((f64::from(x) * step) as u32, 0)];
        }
    }
    Ok(())
}
