//! Common jobs take their short ways. The general ones give the same results, so no other test would notice.

use super::from_bytes::FromBytes;
use super::samples::Walk;
use super::{Job, Pipeline, Reader, Writer};
use crate::Transfer;
use crate::frame::FrameLayout;

fn job(from: &str, to: &str, transfer: &Transfer) -> Job {
    Job::new(
        &from.parse().unwrap(),
        &to.parse().unwrap(),
        &transfer.stages(),
    )
    .unwrap()
}

fn pipeline(from: &str, to: &str, transfer: &Transfer) -> Pipeline {
    match job(from, to, transfer) {
        Job::Pixels(pipeline) => pipeline,
        Job::Samples(_) => panic!("{from} to {to} is resampled"),
    }
}

fn walks(name: &str) -> [Option<Walk>; 5] {
    let layout: FrameLayout = name.parse().unwrap();
    let yuv = layout.yuv().unwrap();
    core::array::from_fn(|channel| Walk::new(yuv, channel, |plane| yuv.groups[plane].size()))
}

#[test]
fn one_loop_reads_yuv_into_the_target() {
    for from in [
        "NV12", "NV21", "I420", "I444", "YUYV", "UYVY", "P010", "I010",
    ] {
        for to in ["Bgra8", "Rgba8", "bgr0", "Rgb8", "Bgr8"] {
            let Reader::Bytes(reader) = pipeline(from, to, &Transfer::new()).reader else {
                panic!("{from} to {to} goes through floats");
            };
            assert!(
                reader.is_final && reader.direct(&walks(from)).is_some(),
                "{from} to {to}"
            );
        }
    }
}

#[test]
fn one_loop_writes_yuv_from_the_source() {
    for to in ["NV12", "I420", "I422", "YUYV", "UYVY"] {
        for from in ["Bgra8", "Rgba8", "bgr0", "argb"] {
            let Pipeline {
                staging, writer, ..
            } = pipeline(from, to, &Transfer::new());
            assert!(
                staging.is_none() && matches!(writer, Writer::Bytes(_)),
                "{from} to {to}"
            );
        }
        let walks = [0, 1, 2].map(|channel| walks(to)[channel].unwrap());
        assert!(FromBytes::arrangement(&walks).is_some(), "{to}");
    }
}

#[test]
fn one_loop_writes_a_tensor() {
    for transfer in [
        Transfer::new(),
        Transfer::new().with_scale([2.0; 4]).with_bias([-1.0; 4]),
    ] {
        for from in ["Rgb8", "Bgra8"] {
            let writer = pipeline(from, "gbrpf32le", &transfer).writer;
            assert!(
                matches!(writer, Writer::Planes(_, Some(_))),
                "{from}, {transfer:?}"
            );
        }
    }
}

#[test]
fn planes_that_are_alike_move_whole() {
    for (from, to, expected) in [
        ("NV12", "NV12", &[Some(0), Some(1)][..]),
        ("NV12", "NV21", &[Some(0), None]),
        ("I420", "YV12", &[Some(0), Some(2), Some(1)]),
        ("P016", "P016", &[Some(0), Some(1)]),
    ] {
        let Job::Samples(resampler) = job(from, to, &Transfer::new()) else {
            panic!("{from} to {to} goes through RGB");
        };
        for (plane, &expected) in (0..).zip(expected) {
            let alike = resampler.alike_plane(plane).map(|(_, alike)| alike);
            assert_eq!(alike, expected, "{from} to {to}, plane {plane}");
        }
    }
}
