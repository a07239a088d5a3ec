//! Planes with gaps between their rows, and between their groups of words.

use crate::model::{any_size, any_yuv};
use crate::{layout, noise};
use fastrand::Rng;
use pixel_layout::frame::{Frame, FrameConverter, FrameLayout, FrameMut};
use pixel_layout::{Orientation, Transfer};

const GAP: u8 = 0xEE;

/// The bytes, the pitch and the step of each plane.
type Planes = Vec<(Vec<u8>, usize, usize)>;

/// The same samples, with a pitch and a step of its own for each plane.
fn spread(tight: &Frame, rng: &mut Rng) -> Planes {
    let (view, text) = (tight.view(), tight.layout().to_string());
    let planes = text.split('/').enumerate().map(|(index, words)| {
        let plane = view.plane(index).unwrap();
        let group = words.split(',').count() * plane.layout().word_bits() as usize / 8;
        let step = group + if rng.bool() { 0 } else { rng.usize(..4) };
        let pitch = plane.row_stride() / group * step + rng.usize(..5);
        let mut bytes = Vec::new();
        for (y, row) in plane.as_bytes().chunks(plane.row_stride()).enumerate() {
            for (x, group) in row.chunks(group).enumerate() {
                bytes.resize(y * pitch + x * step, GAP);
                bytes.extend(group);
            }
        }
        (bytes, pitch, step)
    });
    planes.collect()
}

fn view_of<'a>(planes: &'a mut Planes, like: &Frame) -> FrameMut<'a> {
    let planes = planes
        .iter_mut()
        .map(|(bytes, pitch, step)| (&mut bytes[..], *pitch, *step));
    FrameMut::from_stepped_planes(planes, like.layout(), like.size()).unwrap()
}

/// A group's samples that lie past the last pixel keep what they held, so a target begins as its gaps do.
fn blank(yuv: FrameLayout, size: (u32, u32)) -> Frame {
    Frame::from_vec(vec![GAP; yuv.required_len(size).unwrap()], yuv, size).unwrap()
}

#[test]
fn pitches_and_steps_change_no_sample_and_their_gaps_stay() {
    let rng = &mut Rng::with_seed(7);
    for _ in 0..2000 {
        let (yuv, size) = (any_yuv(rng), any_size(rng));
        let image = noise(layout(rng.choice(["Bgra8", "Rgba16"]).unwrap()), size, rng);
        let mut tight = blank(yuv, size);
        image
            .view()
            .convert_into_frame(&mut tight.view_mut())
            .unwrap();
        let expected = spread(&tight, rng);
        // The second source's planes are like the target's but for their steps.
        for source in [&image, &tight] {
            let mut planes = expected.clone();
            planes.iter_mut().for_each(|plane| plane.0.fill(GAP));
            let mut target = view_of(&mut planes, &tight);
            source.view().convert_into_frame(&mut target).unwrap();
            assert!(planes == expected, "{source:?} to {tight:?}");
        }
    }
}

/// One chroma plane may have a step and the other none, and then they reach the loops in different forms.
#[test]
fn the_steps_of_a_source_change_no_result() {
    let rng = &mut Rng::with_seed(8);
    for _ in 0..2000 {
        let tight = noise(any_yuv(rng), any_size(rng), rng);
        let mut planes = spread(&tight, rng);
        let steps: Vec<_> = planes.iter().map(|plane| plane.2).collect();
        let source = view_of(&mut planes, &tight);
        let pixels = ["Bgra8", "Rgb8", "Rgb565", "L8", "Rgb10A2", "Rgba32F"].map(layout);
        for to in pixels.into_iter().chain([tight.layout(), any_yuv(rng)]) {
            let orientation = match rng.bool() {
                true => Orientation::Identity,
                false => Orientation::from_exif(rng.u8(1..=8).into()).unwrap(),
            };
            let transfer = Transfer::new().with_orientation(orientation);
            let converter = FrameConverter::new_with(tight.layout(), to, &transfer).unwrap();
            let [stepped, expected] = [source.view(), tight.view()].map(|source| {
                let mut target = blank(to, orientation.size_after(tight.size()));
                converter.convert(&source, &mut target).unwrap();
                target
            });
            assert!(
                stepped == expected,
                "{tight:?} with steps {steps:?} to {to}, {orientation:?}"
            );
        }
    }
}
