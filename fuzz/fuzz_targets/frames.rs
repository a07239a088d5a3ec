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

fn layout(input: &mut Input) -> Result<FrameLayout> {
    let rng = &mut fastrand::Rng::with_seed(input.arbitrary::<u16>()?.into());
    let layout = match input.int_in_range(0..=7)? {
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
            ])?
            .parse(),
        6 => FrameLayout::from_planes(&[
            choose::layout(input, Class::Color)?,
            choose::layout(input, Class::Color)?,
        ]),
        _ => {
            // The text of a layout, with a part of it replaced.
            let mut text = model::any_yuv(rng).to_string();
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
        let small = (whole.0.clamp(1, 300), whole.1.clamp(1, 20));
        let (tight, pixel) = (
            Frame::new(layout, small).unwrap(),
            Frame::new(layout, (1, 1)).unwrap(),
        );
        let (tight, pixel, mut planes) = (tight.view(), pixel.view(), Vec::new());
        for index in 0..layout.plane_count() + usize::from(input.arbitrary::<u8>()? == 255) {
            let [plane, group] =
                [&tight, &pixel].map(|view| view.plane(index % layout.plane_count()).unwrap());
            let (row, group) = (plane.row_stride(), group.row_stride());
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
        let pixel = Frame::new(self.layout, (1, 1)).unwrap();
        let group = pixel.view().plane(index).unwrap().row_stride();
        let (row, rows) = match self.size {
            (0, _) | (_, 0) => (0, 0),
            _ => tight
                .plane(index)
                .map(|plane| (plane.row_stride(), plane.extent().height() as usize))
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
