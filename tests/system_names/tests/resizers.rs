//! Resizing against Pillow and OpenCV, on pictures of floats, wherever the manual says that they agree.

use pixel_layout::resize::{Filter, Resize};
use pixel_layout::{Conversion, bytemuck, view};
use std::io::Write;
use std::process::{Command, Stdio};

type Size = (u32, u32);

/// No centre of these lies on the edge between two pixels, where Pillow's nearest filter depends on its rounding.
const SOURCE: Size = (97, 61);
const SMALLER: [Size; 3] = [(40, 24), (8, 60), (96, 2)];
const LARGER: [Size; 2] = [(200, 150), (32, 100)];

/// Compares with a Python expression of the array `a` and of `size`.
fn assert_agrees(resize: Resize, sizes: &[Size], expression: &str) {
    let mut rng = fastrand::Rng::with_seed(23);
    let source = Vec::from_iter((0..SOURCE.0 * SOURCE.1).map(|_| rng.f32()));
    let script = format!(
        "import sys, cv2, numpy\nfrom PIL import Image\n\
         a = numpy.frombuffer(sys.stdin.buffer.read(), 'f4').reshape({}, {})\n\
         for size in {sizes:?}: sys.stdout.buffer.write(numpy.asarray({expression}).tobytes())",
        SOURCE.1, SOURCE.0
    );
    let mut python = Command::new("python3")
        .args(["-c", &script])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    python
        .stdin
        .take()
        .unwrap()
        .write_all(bytemuck::cast_slice(&source))
        .unwrap();
    let output = python.wait_with_output().unwrap();
    assert!(output.status.success(), "{expression}");
    let theirs: Vec<f32> = bytemuck::pod_collect_to_vec(&output.stdout);
    let picture = view(&source, "R32F", SOURCE).unwrap();
    let ours = Vec::from_iter(sizes.iter().flat_map(|&size| {
        Conversion::of(&picture)
            .resized(size, resize)
            .to_vec::<f32>("R32F")
            .unwrap()
    }));
    assert_eq!(ours.len(), theirs.len());
    for (i, (ours, theirs)) in ours.iter().zip(theirs).enumerate() {
        assert!(
            (ours - theirs).abs() < 2e-5,
            "{expression}: value {i} is {ours}, not {theirs}"
        );
    }
}

#[test]
fn four_filters_are_those_of_pillow() {
    for (filter, name) in [
        (Filter::Nearest, "NEAREST"),
        (Filter::Bilinear, "BILINEAR"),
        (Filter::Bicubic, "BICUBIC"),
        (Filter::Lanczos3, "LANCZOS"),
    ] {
        let expression = format!("Image.fromarray(a).resize(size, Image.Resampling.{name})");
        assert_agrees(
            filter.into(),
            &[&SMALLER[..], &LARGER].concat(),
            &expression,
        );
    }
}

#[test]
fn area_and_bilinear_without_antialiasing_are_those_of_opencv() {
    assert_agrees(
        Filter::Area.into(),
        &SMALLER,
        "cv2.resize(a, size, interpolation=cv2.INTER_AREA)",
    );
    let plain = Resize::new(Filter::Bilinear).with_antialias(false);
    assert_agrees(
        plain,
        &[&SMALLER[..], &LARGER].concat(),
        "cv2.resize(a, size, interpolation=cv2.INTER_LINEAR)",
    );
}
