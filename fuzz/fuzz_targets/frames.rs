//! Frame views of any layout, with any sizes, pitches, steps and crops, converted through any stages.
//!
//! A view that is refused must say why. A conversion must change no byte between the rows, and give
//! what the same frames give with rows that touch.

#![no_main]

use arbitrary::Result;
use pixel_layout::frame::{Frame, FrameLayout, FrameMut, FrameRef};
use pixel_layout::{Class, Error, Orientation, Transfer};
use pixel_layout_fuzz::check_message;
use pixel_layout_fuzz::choose::{self, Input};

#[allow(dead_code)]
#[path = "../../tests/frames/model.rs"]
mod model;

const LARGEST: usize = 1 << 16;

/// A text that is mostly a layout.
fn packed_or_mosaic(input: &mut Input) -> Result<String> {
    let bits = *input.choose(&["10", "10", "12", "14"])?;
    let packing = input.choose(&[
        "mipi",
        "lsb-packed",
        "msb-packed",
        "3-in-32",
        "3-in-32-align-128",
        "6-in-64",
        "5-in-64",
        "4-in-64",
        "25-in-256",
    ])?;
    let order = input.choose(&["rggb", "bggr", "grbg", "gbrg"])?;
    let mosaic = format!("bayer-{order} {}", input.choose(&["", "malvar"])?);
    let planes = input.choose(&[
        "u#, y#, v#, y# 4:2:2",
        "y# / u#, v# 4:2:0",
        "y# / v# / u# / a# 4:1:0",
        "y#, u#, v# 4:4:4",
        "u#, y#, y#, v#, y#, y# 4:1:1",
        "y# 4:0:0",
    ])?;
    Ok(match input.int_in_range(0..=3)? {
        0 => format!(
            "{} {packing} {}",
            planes.replace('#', bits),
            input.choose(&["", "linear-top-left"])?
        ),
        1 => format!("l{bits} {packing}"),
        2 => format!("l{bits} {packing} {mosaic}"),
        _ => format!(
            "{} {mosaic}",
            input.choose(&["l8", "l8 x8", "x6 l10", "l12 x4 big-endian", "l16"])?
        ),
    })
}

/// The bytes of a plane's cell.
fn cell_len(layout: FrameLayout, index: usize) -> usize {
    let frame = Frame::new(layout, (2, 2)).unwrap();
    let pixel = frame.view().sub_image((0, 0), (1, 1)).unwrap();
    row_len(pixel, index)
}

/// The bytes of the cells in a row of a plane.
fn row_len(view: FrameRef<'_>, index: usize) -> usize {
    let plane = view.plane(index).unwrap();
    (plane.extent().width() as usize * plane.layout().bits_per_pixel() as usize).div_ceil(8)
}

fn layout(input: &mut Input) -> Result<FrameLayout> {
    let rng = &mut fastrand::Rng::with_seed(input.arbitrary::<u16>()?.into());
    let layout = match input.int_in_range(0..=10)? {
        0..=3 => Ok(model::any_yuv(rng)),
        4 => Ok(choose::layout(input, Class::Color)?.into()),
        5 => input
            .choose(&[
                "Bgra8",
                "Rgb8",
                "gbrp",
                "gbrap10be",
                "Bgr8 / a1",
                "r32 float / g16 snorm / b3",
                "r64, g64, b64 float planar",
                "Rgb8 / a1 inverted",
            ])?
            .parse(),
        6 => FrameLayout::from_planes(&[
            choose::layout(input, Class::Color)?,
            choose::layout(input, Class::Color)?,
        ]),
        7 | 8 => packed_or_mosaic(input)?.parse(),
        kind => {
            // The text of a layout, with a part of it replaced.
            let mut text = if kind == 9 {
                model::any_yuv(rng).to_string()
            } else {
                packed_or_mosaic(input)?
            };
            let start = input.int_in_range(0..=text.len())?;
            text.replace_range(
                start..input.int_in_range(start..=text.len())?,
                input.arbitrary()?,
            );
            text.parse()
        }
    };
    let layout = layout
        .inspect_err(check_message)
        .unwrap_or(FrameLayout::NV12);
    assert_eq!(layout.to_string().parse(), Ok(layout));
    Ok(layout)
}

#[derive(Clone, PartialEq)]
struct Planes {
    layout: FrameLayout,
    size: (u32, u32),
    /// Bytes, a pitch and a step.
    planes: Vec<(Vec<u8>, usize, usize)>,
    crop: [(u32, u32); 2],
}

fn number(input: &mut Input, least: usize) -> Result<usize> {
    Ok(match input.arbitrary::<u8>()? {
        255 => input.arbitrary()?,
        254 => least.saturating_sub(1),
        byte @ 192.. => least.saturating_add(usize::from(byte) % 8),
        _ => least,
    })
}

impl Planes {
    fn new(input: &mut Input, size: (u32, u32)) -> Result<Self> {
        let (layout, [left, top, right, bottom]) = (
            layout(input)?,
            choose::array(input, |input, _| choose::count(input, 4))?,
        );
        let whole = (
            size.0.wrapping_add(left).wrapping_add(right),
            size.1.wrapping_add(top).wrapping_add(bottom),
        );
        let least = 1 + u32::from(layout.demosaic().is_some());
        let small = (whole.0.clamp(least, 300), whole.1.clamp(least, 20));
        let (tight, mut planes) = (Frame::new(layout, small).unwrap(), Vec::new());
        let tight = tight.view();
        for index in 0..layout.plane_count() + usize::from(input.arbitrary::<u8>()? == 255) {
            let index = index % layout.plane_count();
            let (plane, row, group) = (
                tight.plane(index).unwrap(),
                row_len(tight, index),
                cell_len(layout, index),
            );
            let step = if layout.matrix().is_some() {
                number(input, group)?
            } else {
                group
            };
            let row = (row.div_ceil(group) - 1)
                .saturating_mul(step)
                .saturating_add((row - 1) % group + 1);
            let pitch = number(input, row)?;
            let len = number(
                input,
                pitch
                    .saturating_mul(plane.extent().height() as usize - 1)
                    .saturating_add(row),
            )?;
            planes.push((choose::bytes(input, len.min(LARGEST))?, pitch, step));
        }
        Ok(Self {
            layout,
            size: whole,
            planes,
            crop: [(left, top), size],
        })
    }

    fn whole(&self) -> std::result::Result<FrameRef<'_>, Error> {
        let planes: Vec<_> = self
            .planes
            .iter()
            .map(|(bytes, pitch, step)| (&bytes[..], *pitch, *step))
            .collect();
        FrameRef::from_stepped_planes(&planes, self.layout, self.size)
    }

    fn convert_from(
        &mut self,
        source: &Self,
        transfer: &Transfer,
    ) -> std::result::Result<(), Error> {
        let planes = self
            .planes
            .iter_mut()
            .map(|(bytes, pitch, step)| (&mut bytes[..], *pitch, *step));
        let mut target = FrameMut::from_stepped_planes(planes, self.layout, self.size)?
            .sub_image(self.crop[0], self.crop[1])?;
        let source = source.whole()?.sub_image(source.crop[0], source.crop[1])?;
        for index in 0..=source.layout().plane_count() {
            let _ = source.plane(index).inspect_err(check_message);
        }
        source.convert_into_frame_with(&mut target, transfer)
    }

    /// Checks that a plane is that of `before`, but for its groups of samples.
    fn check_gaps(&self, before: &Self, tight: FrameRef<'_>, index: usize) {
        let (bytes, pitch, step) = &self.planes[index];
        let group = cell_len(self.layout, index);
        let (row, rows) = match self.size {
            (0, _) | (_, 0) => (0, 0),
            _ => tight
                .plane(index)
                .map(|plane| (row_len(tight, index), plane.extent().height() as usize))
                .unwrap(),
        };
        for byte in (0..bytes.len()).filter(|&byte| bytes[byte] != before.planes[index].0[byte]) {
            let (y, x, within) = (byte / pitch, byte % pitch / step, byte % pitch % step);
            assert!(
                y < rows && within < group && x * group + within < row,
                "{tight:?}"
            );
        }
    }
}

/// The same values with rows that touch. A code may change for another of its value.
fn tight(view: FrameRef<'_>) -> Frame {
    let mut frame = Frame::new(view.layout(), view.size()).unwrap();
    view.convert_into_frame(&mut frame.view_mut()).unwrap();
    frame
}

fn check(input: &mut Input) -> Result<()> {
    let size = (choose::count(input, 140)?, choose::count(input, 9)?);
    let orientation = if input.arbitrary()? {
        *input.choose(&Orientation::ALL)?
    } else {
        Orientation::Identity
    };
    let transfer = if input.ratio(3, 4)? {
        Transfer::new()
    } else {
        choose::transfer(input)?
    }
    .with_orientation(orientation);
    let size = if size.0 > 12 && orientation.size_after((0, 1)) != (0, 1) {
        (size.0 % 13, size.1)
    } else {
        size
    };
    let target_size = if choose::rarely(input)? {
        size
    } else {
        orientation.size_after(size)
    };
    let (source, before) = (Planes::new(input, size)?, Planes::new(input, target_size)?);
    if let Some((bytes, pitch, _)) = source.planes.first() {
        match FrameRef::from_bytes_with_pitch(bytes, source.layout, size, *pitch) {
            Ok(view) => drop(tight(view)),
            Err(error) => check_message(&error),
        }
    }
    let mut target = before.clone();
    if let Err(error) = target.convert_from(&source, &transfer) {
        check_message(&error);
        assert!(target == before, "{error}");
        return Ok(());
    }
    let (from, mut expected) = (
        tight(source.whole().unwrap()),
        tight(before.whole().unwrap()),
    );
    let mut crop = expected
        .view_mut()
        .sub_image(target.crop[0], target.crop[1])
        .unwrap();
    from.view()
        .sub_image(source.crop[0], source.crop[1])
        .unwrap()
        .convert_into_frame_with(&mut crop, &transfer)
        .unwrap();
    // Floats may differ in the payload of a NaN.
    let has_floats = target.layout.to_string().contains("float");
    assert!(
        has_floats || tight(target.whole().unwrap()) == tight(expected.view()),
        "{from:?} to {expected:?}"
    );
    (0..target.planes.len()).for_each(|index| target.check_gaps(&before, expected.view(), index));
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = check(&mut Input::new(bytes));
});
