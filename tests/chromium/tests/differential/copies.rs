//! `copyTexImage2D` and `copyTexSubImage`.

use crate::case::{Call, Case, Level};
use crate::compare::check;
use crate::formats::{Triple, VERSIONS, frames, storages};
use crate::modes::{random_size, random_webgl_modes};
use fastrand::Rng;
use pixel_layout::Profile;
use pixel_layout::gl::*;

fn copy(
    rng: &mut Rng,
    frame: Triple,
    triple: Triple,
    offsets: Option<Vec<i32>>,
    rectangle: [i32; 4],
) -> Case {
    Case {
        frame: Some(Level::random(rng, frame, &[4, 4])),
        texture: offsets
            .as_ref()
            .map(|offsets| Level::random(rng, triple, &[6, 6, 2][..offsets.len()])),
        // They must do nothing.
        modes: random_webgl_modes(rng),
        call: Call::Copy {
            triple,
            offsets,
            rectangle,
        },
    }
}

#[test]
fn every_buffer_to_every_internal_format() {
    for version in VERSIONS {
        let (mut rng, mut cases) = (Rng::with_seed(8), Vec::new());
        for frame in frames(version) {
            for triple in storages(version) {
                cases.push(copy(
                    &mut rng,
                    frame,
                    triple,
                    Some(vec![1, 2]),
                    [1, 0, 3, 3],
                ));
                // A whole copy names no type.
                if triple.internal != triple.pair.0 || triple.pair.1 == UNSIGNED_BYTE {
                    cases.push(copy(&mut rng, frame, triple, None, [1, 0, 3, 3]));
                }
            }
        }
        check(version, &cases, &[NO_ERROR, INVALID_OPERATION]);
    }
}

#[test]
fn rectangles_that_leave_the_frame_or_the_texture() {
    let frame = Triple::new(RGBA, RGBA, UNSIGNED_BYTE);
    for version in VERSIONS {
        let (mut rng, mut cases) = (Rng::with_seed(9), Vec::new());
        for format in [RGBA, RGB, LUMINANCE_ALPHA, LUMINANCE, ALPHA].repeat(100) {
            let dimensions = if version == Profile::WebGl2 {
                rng.usize(2..4)
            } else {
                2
            };
            let offsets = rng
                .bool()
                .then(|| (0..dimensions).map(|_| rng.i32(-1..3)).collect());
            let mut size = random_size(&mut rng, 2);
            if rng.u32(..20) == 0 {
                size[rng.usize(..2)] = -1;
            }
            let rectangle = [rng.i32(-3..5), rng.i32(-3..5), size[0], size[1]];
            cases.push(copy(
                &mut rng,
                frame,
                Triple::new(format, format, UNSIGNED_BYTE),
                offsets,
                rectangle,
            ));
        }
        for internal in [RGBA16, RGB10, LUMINANCE8, 4] {
            cases.push(copy(
                &mut rng,
                frame,
                Triple { internal, ..frame },
                None,
                [0, 0, 1, 1],
            ));
        }
        check(version, &cases, &[NO_ERROR, INVALID_VALUE, INVALID_ENUM]);
    }
}
