//! Every x86 level of the machine against SSE2, which has no loops and so follows the scalar rule.
//!
//! Other CPUs have one level. They are held to the same bits by the digest of the integration tests.

use super::Job;
use crate::frame::{Chroma, FrameLayout, FrameMut, FrameRef, Matrix, Range};
use crate::kernel::Level;
use crate::plan::tests::levels;
use crate::{Orientation, Transfer};
use fastrand::Rng;
use std::vec::Vec;

/// One for each loop, and for each way around them.
const YUV: &str = "NV12 NV21 NV16 NV24 I420 YV12 I422 I444 YUYV UYVY YVYU P010 P210 P016 I010 Y210 Y410 Y41P \
    yuv420p10be yuv444p12le yuv410p yuv411p yuv440p yuva420p yuva444p10le DRM_FORMAT_Y8 DRM_FORMAT_XYUV8888";
const RGB: &str =
    "Rgba8 Bgra8 Rgb8 Bgr8 bgr0 argb Rgb565 Rgba16 Rgb32F L8 gbrp gbrpf32le gbrapf32le";

fn any_layout(names: &str, rng: &mut Rng) -> FrameLayout {
    let names: Vec<_> = names.split_whitespace().collect();
    let layout: FrameLayout = names[rng.usize(..names.len())].parse().unwrap();
    layout
        .with_matrix([Matrix::Bt601, Matrix::Bt709, Matrix::Bt2020][rng.usize(..3)])
        .with_range(Range::from_h273(rng.bool()))
        .with_chroma([Chroma::Nearest, Chroma::LinearLeft][usize::from(rng.u8(..8) == 0)])
}

#[test]
fn every_level_gives_the_bits_of_the_scalar_rule() {
    let rng = &mut Rng::with_seed(16);
    for _ in 0..1500 {
        let (from, to) = [
            (YUV, RGB),
            (YUV, RGB),
            (RGB, YUV),
            (RGB, YUV),
            (YUV, YUV),
            (RGB, RGB),
        ][rng.usize(..6)];
        let (from, to) = (any_layout(from, rng), any_layout(to, rng));
        let orientation = Orientation::ALL[if rng.u8(..4) == 0 { rng.usize(..8) } else { 0 }];
        let transfer = Transfer::new()
            .with_orientation(orientation)
            .with_dither(rng.u8(..8) == 0);
        let size = (
            if rng.u8(..16) == 0 {
                rng.u32(500..1100)
            } else {
                rng.u32(30..140)
            },
            rng.u32(1..6),
        );
        let sizes = [size, orientation.size_after(size)];
        let corners = [(); 2].map(|()| (rng.u32(..4), rng.u32(..2)));
        let wholes = [0, 1].map(|i| (sizes[i].0 + corners[i].0, sizes[i].1 + corners[i].1));
        let [input, before] = [(from, wholes[0]), (to, wholes[1])].map(|(layout, size)| {
            (0..layout.required_len(size).unwrap())
                .map(|_| rng.u8(..))
                .collect::<Vec<_>>()
        });
        // Without the top bit of each exponent, no float is a NaN.
        let input: Vec<_> = input
            .iter()
            .map(|byte| {
                if from.depth() == 32 {
                    byte & 0xBF
                } else {
                    *byte
                }
            })
            .collect();
        let source = FrameRef::from_bytes(&input, from, wholes[0])
            .unwrap()
            .sub_image(corners[0], size)
            .unwrap();
        let job = Job::new(&from, &to, &transfer.stages()).unwrap();
        let convert = |level: Level| {
            let mut bytes = before.clone();
            let mut target = FrameMut::from_bytes(&mut bytes, to, wholes[1])
                .unwrap()
                .sub_image(corners[1], sizes[1])
                .unwrap();
            let area = target.shape.area;
            job.convert_part(level, &source, &mut target, area, &transfer.stages());
            bytes
        };
        let expected = convert(Level::baseline());
        for level in levels() {
            assert!(
                convert(level) == expected,
                "{from} to {to}, {size:?}, {orientation:?}, at {level:?}"
            );
        }
    }
}
