//! The reader of YUV for targets whose fields are all bytes, in integer arithmetic.

use super::form::{byte_of, has_color_bytes};
use super::samples::Walk;
use super::tile::{Tile, pieces};
use super::{LARGEST_BLOCK, STRETCH};
use crate::frame::layout::yuv::{A, U, V, Y, Yuv};
use crate::frame::{Chroma, FrameRef};
use crate::kernel::yuv::{Area, LEAST, Tap, Unpacker};
use crate::kernel::{Level, has_loops};
use crate::scalar::stage::ROUND_F32;
use crate::scalar::yuv::ToRgb;
use crate::scalar::{Side, low_bits};
use crate::transfer::Rectangle;
use crate::{Channel, PixelFormat, PixelLayout};
use bytemuck::Zeroable;
use core::ops::Range;

/// The codes of luma and of both chroma channels.
type Lines = [[u16; STRETCH]; 3];

#[derive(Clone, Copy)]
pub(super) struct ToBytes {
    yuv: Yuv,
    /// What it gives: three or four bytes, with green in the second and alpha or nothing in the fourth.
    pub(super) layout: PixelLayout,
    /// Whether that is the target's.
    pub(super) is_final: bool,
    rule: ToRgb,
    /// Luma, and the chroma of the first byte and of the third.
    channels: [usize; 3],
}

impl ToBytes {
    pub(super) fn suits(yuv: &Yuv, planes: &[PixelLayout]) -> bool {
        let is_colored = |plane: &PixelLayout| {
            has_color_bytes(plane) && plane.field(Channel::Luminance).is_none()
        };
        yuv.matrix.weights().is_some()
            && (yuv.chroma == Chroma::Nearest || yuv.block == [1, 1])
            && planes.iter().all(is_colored)
    }

    pub(super) fn new(yuv: &Yuv, planes: &[PixelLayout]) -> Self {
        let places = [Channel::Red, Channel::Green, Channel::Blue]
            .map(|channel| byte_of(&planes[0], channel));
        let is_final = matches!(
            places,
            [Some(0), Some(1), Some(2)] | [Some(2), Some(1), Some(0)]
        ) && matches!(planes, [image] if matches!(image.bits_per_pixel(), 24 | 32));
        // Each chroma channel with its colour.
        let order = if is_final && places[0] == Some(2) {
            [(U, 2), (V, 0)]
        } else {
            [(V, 0), (U, 2)]
        };
        let (matrix, raise) = (yuv.matrix.to_rgb(), 16 - yuv.bits(Y));
        let per_code = |channel: usize| 255.0 / f64::from(yuv.scale(channel).unit << raise);
        let chroma = order.map(|(channel, color)| {
            [color, 1].map(|color: usize| matrix[color][channel] * per_code(channel))
        });
        Self {
            yuv: *yuv,
            layout: if is_final {
                planes[0]
            } else {
                <[u8; 4]>::LAYOUT
            },
            is_final,
            rule: ToRgb::new(yuv.scale(Y).zero << raise, per_code(Y), chroma),
            channels: [Y, order[0].0, order[1].0],
        }
    }

    /// The bytes of a pixel, and what the fourth holds until alpha is known.
    fn pixel(&self) -> (usize, u8) {
        let filler = if self.layout.field(Channel::Alpha).is_some() {
            u8::MAX
        } else {
            0
        };
        (self.layout.bits_per_pixel() as usize / 8, filler)
    }

    /// The pixels that share a code in [`Lines`].
    fn sharing(&self, channel: usize) -> u32 {
        self.yuv.block_of(channel)[0].min(2)
    }

    /// `None` if no loop reads such planes.
    pub(super) fn direct(&self, walks: &[Option<Walk>; 5]) -> Option<Direct> {
        let luma = walks[Y]?;
        let tap = |channel: usize| {
            let walk = walks[channel]?;
            let (first, spacing) = walk.spacing.filter(|&(_, spacing)| spacing <= 4)?;
            let is_alike = walk.samples.shift == luma.samples.shift
                && walk.group.word_size == luma.group.word_size;
            is_alike.then_some((
                walk,
                Tap {
                    plane: walk.samples.plane,
                    first,
                    spacing,
                    sharing: self.yuv.block_of(channel)[0] as usize,
                },
            ))
        };
        let taps = [tap(Y)?, tap(self.channels[1])?, tap(self.channels[2])?];
        let word = (
            luma.group.word_size.into(),
            luma.samples.mask().try_into().ok()?,
        );
        let unpacker = Unpacker::new(self.rule, taps.map(|it| it.1), word, self.pixel())?;
        Some(Direct { unpacker, taps })
    }

    /// The loop that reads [`Lines`].
    fn gathered(&self) -> Unpacker {
        let taps = self.channels.map(|channel| Tap {
            plane: channel as u8,
            first: 0,
            spacing: 2,
            sharing: self.sharing(channel) as usize,
        });
        Unpacker::new(
            self.rule,
            taps,
            (2, low_bits(self.yuv.bits(Y)) as u16),
            self.pixel(),
        )
        .unwrap_or_else(|| unreachable!("lines have a loop"))
    }

    #[inline(never)]
    pub(super) fn read(
        &self,
        level: Level,
        source: &FrameRef<'_>,
        part: Rectangle,
        tile: Tile<&mut [u8]>,
    ) {
        let (walks, [left, top], size) =
            (Walk::all(&self.yuv, source), part.corner, self.pixel().0);
        let (right, bottom, unit) = (
            left + part.size[0],
            top + part.size[1],
            self.yuv.block_of(U)[0].max(2),
        );
        // The loops take whole blocks, and the rule what is left on both sides.
        let mut body = left.saturating_add(unit - 1) / unit * unit..right / unit * unit;
        if body.len() < LEAST || !has_loops(level) {
            body = left..left;
        }
        let bytes = |y: u32, columns: &Range<u32>| {
            let row = tile.side.row((y - top) as usize);
            row + (columns.start - left) as usize * size..row + (columns.end - left) as usize * size
        };
        let mut done = 0;
        if !body.is_empty()
            && let Some(direct) = self.direct(&walks)
        {
            let side = tile.side.at([body.start - left, 0], 8 * size as u32);
            done = direct.run(
                level,
                source,
                [body.clone(), top..bottom],
                (tile.bytes, side),
            );
        }
        let (mut lines, mut gathered, has_alpha) =
            (None, None, self.yuv.has(A) && self.pixel().1 != 0);
        let is_whole = body == (left..right) && !has_alpha;
        for y in top + if is_whole { done } else { 0 }..bottom {
            for mut columns in pieces(body.start, body.len() as u32, STRETCH as u32, unit)
                .take_while(|_| y >= top + done)
            {
                columns.start = columns.start.min(columns.end - LEAST as u32);
                let lines = self.gather(level, (source, &walks), (columns.clone(), y), &mut lines);
                let area = Area {
                    inputs: lines.each_ref().map(|line| (bytemuck::cast_slice(line), 0)),
                    sharing: [1, 0],
                    output: (&mut tile.bytes[bytes(y, &columns)], Side::default()),
                    size: [columns.len(), 1],
                };
                gathered
                    .get_or_insert_with(|| self.gathered())
                    .run(level, area);
            }
            for edge in [left..body.start, body.end..right] {
                for columns in pieces(edge.start, edge.len() as u32, STRETCH as u32 / 2, unit) {
                    let lines =
                        self.gather(level, (source, &walks), (columns.clone(), y), &mut lines);
                    self.follow_rule(lines, columns.start, &mut tile.bytes[bytes(y, &columns)]);
                }
            }
            if let Some(walk) = walks[A].as_ref().filter(|_| has_alpha) {
                let codes = &mut lines.get_or_insert_with(Lines::zeroed)[0];
                add_alpha(
                    level,
                    (source, walk),
                    [left, y],
                    codes,
                    &mut tile.bytes[bytes(y, &(left..right))],
                );
            }
        }
    }

    /// The codes of some columns of row `y`.
    fn gather<'a>(
        &self,
        level: Level,
        (source, walks): (&FrameRef<'_>, &[Option<Walk>; 5]),
        (columns, y): (Range<u32>, u32),
        lines: &'a mut Option<Lines>,
    ) -> &'a Lines {
        let lines = lines.get_or_insert_with(Lines::zeroed);
        for (line, channel) in lines.iter_mut().zip(self.channels) {
            let [across, down] = self.yuv.block_of(channel);
            let (first, end) = (columns.start / across, columns.end.div_ceil(across));
            let codes = &mut line[..(end - first) as usize];
            match &walks[channel] {
                Some(walk) => walk.read(level, source, [first, y / down], codes),
                None => codes.fill(self.yuv.scale(channel).zero as u16),
            }
            if across == LARGEST_BLOCK {
                let skipped = (columns.start % across / 2) as usize;
                let count = (columns.end.div_ceil(2) - columns.start / 2) as usize;
                (0..count)
                    .rev()
                    .for_each(|i| line[i] = line[(i + skipped) / 2]);
            }
        }
        lines
    }

    /// Fills pixels from column `x` on.
    fn follow_rule(&self, [luma, first, second]: &Lines, x: u32, pixels: &mut [u8]) {
        let ((size, filler), raise, halve) =
            (self.pixel(), 16 - self.yuv.bits(Y), self.sharing(U) - 1);
        for (i, pixel) in pixels.chunks_exact_mut(size).enumerate() {
            let shared = (i + (x & halve) as usize) >> halve;
            [pixel[0], pixel[1], pixel[2]] = self.rule.apply(
                luma[i] << raise,
                first[shared] << raise,
                second[shared] << raise,
            );
            if size == 4 {
                pixel[3] = filler;
            }
        }
    }
}

/// A loop that reads the planes where they lie, and where its three channels are.
pub(super) struct Direct {
    unpacker: Unpacker,
    taps: [(Walk, Tap); 3],
}

impl Direct {
    /// Converts a rectangle, and gives the number of its rows that it did: not the last ones, if a plane with
    /// a step ends before its last group does.
    fn run(
        &self,
        level: Level,
        source: &FrameRef<'_>,
        [columns, rows]: [Range<u32>; 2],
        output: (&mut [u8], Side),
    ) -> u32 {
        let byte = |tap: &Tap, x: u32| x as usize / tap.sharing * tap.spacing;
        let row = |walk: &Walk, y: u32| walk.row(source, y / u32::from(walk.group.pixels[1]));
        let is_whole = |&y: &u32| {
            self.taps
                .iter()
                .all(|(walk, tap)| row(walk, y).len() >= byte(tap, columns.end))
        };
        let Some(last) = rows.clone().rfind(is_whole) else {
            return 0;
        };
        let inputs = self.taps.each_ref().map(|(walk, tap)| {
            let pitch = source.planes[usize::from(tap.plane)]
                .side
                .stride
                .cast_unsigned();
            (&row(walk, rows.start)[byte(tap, columns.start)..], pitch)
        });
        let (down, done) = (
            usize::from(self.taps[1].0.group.pixels[1]),
            last + 1 - rows.start,
        );
        let (sharing, size) = (
            [down, rows.start as usize % down],
            [columns.len(), done as usize],
        );
        self.unpacker.run(
            level,
            Area {
                inputs,
                sharing,
                output,
                size,
            },
        );
        done
    }
}

/// Sets the fourth byte of each pixel from column `x` of row `y` on.
fn add_alpha(
    level: Level,
    (source, walk): (&FrameRef<'_>, &Walk),
    [x, y]: [u32; 2],
    codes: &mut [u16; STRETCH],
    pixels: &mut [u8],
) {
    let ratio = 255.0 / low_bits(walk.samples.bits.into()) as f32;
    for (i, pixels) in pixels
        .as_chunks_mut::<4>()
        .0
        .chunks_mut(STRETCH)
        .enumerate()
    {
        let codes = &mut codes[..pixels.len()];
        walk.read(level, source, [x + (i * STRETCH) as u32, y], codes);
        widest!(
            level,
            for (pixel, &code) in pixels.iter_mut().zip(&*codes) {
                let alpha = (f32::from(code) * ratio + ROUND_F32).to_bits();
                *pixel = (u32::from_le_bytes(*pixel) & 0xFF_FFFF | alpha << 24).to_le_bytes();
            }
        );
    }
}
