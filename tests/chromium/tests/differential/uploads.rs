//! `texImage` and `texSubImage`, from arrays, buffers and pictures.

use crate::case::{Call, Case, Level, Source};
use crate::compare::check;
use crate::departures;
use crate::formats::{Pair, Triple, VERSIONS, all_pairs, storages, triples};
use crate::modes::{Window, random_size, random_webgl_modes};
use fastrand::Rng;
use pixel_layout::gl::*;
use pixel_layout::interop::opengl::texture_format_for;
use pixel_layout::{PixelLayout, Profile};

const RGBA_BYTES: Pair = Pair(RGBA, UNSIGNED_BYTE);

/// An upload of a whole texture, or of a part of one that is somewhat larger.
fn upload(rng: &mut Rng, triple: Triple, size: Vec<i32>, source: Source) -> Case {
    let is_part = !matches!(source, Source::Null) && rng.bool();
    let offsets: Option<Vec<_>> = is_part.then(|| size.iter().map(|_| rng.i32(0..3)).collect());
    let texture = offsets.as_ref().map(|offsets| {
        let whole: Vec<_> = offsets
            .iter()
            .zip(&size)
            .map(|(at, size)| at + size + rng.i32(1..3))
            .collect();
        Level::random(
            rng,
            Triple {
                pair: triple.stored(),
                ..triple
            },
            &whole,
        )
    });
    Case {
        texture,
        ..Case::of(Call::Upload {
            triple,
            offsets,
            size,
            source,
        })
    }
}

fn random_dimensions(rng: &mut Rng, version: Profile, triple: Triple) -> usize {
    // Whether the target takes depth is the caller's to check.
    if version == Profile::WebGl2 && !triple.is_depth() && rng.u32(..3) == 0 {
        3
    } else {
        2
    }
}

fn rounds(version: Profile) -> usize {
    if version == Profile::WebGl1 { 150 } else { 60 }
}

#[test]
fn every_triple_under_seeded_modes() {
    for version in VERSIONS {
        let (mut rng, mut cases) = (Rng::with_seed(1), Vec::new());
        for triple in triples(version).repeat(rounds(version)) {
            let dimensions = random_dimensions(&mut rng, version, triple);
            let size = random_size(&mut rng, dimensions);
            let window = Window::random(&mut rng, version, &size);
            let len = window.random_len(&mut rng, &size, triple.pair);
            let source = match rng.u32(..10) {
                0 => Source::Null,
                1 | 2 if version == Profile::WebGl2 => {
                    let offset = [0, 8, 16, 9][rng.usize(..4)];
                    Source::Buffer(triple.pair.random_bytes(&mut rng, offset + len), offset)
                }
                _ => Source::Array(triple.pair.random_bytes(&mut rng, len)),
            };
            let mut modes = window.unpack_modes();
            if dimensions == 2 && !matches!(source, Source::Buffer(..)) || rng.u32(..4) == 0 {
                modes.extend(random_webgl_modes(&mut rng));
            }
            if departures::cannot_premultiply(triple.pair) {
                modes.retain(|mode| mode.0 != UNPACK_PREMULTIPLY_ALPHA_WEBGL);
            }
            cases.push(Case {
                modes,
                ..upload(&mut rng, triple, size, source)
            });
        }
        check(version, &cases, &[NO_ERROR, INVALID_OPERATION]);
    }
}

#[test]
fn every_triple_from_a_picture() {
    for version in VERSIONS {
        let (mut rng, mut cases) = (Rng::with_seed(2), Vec::new());
        for triple in triples(version).repeat(rounds(version) / 2) {
            let dimensions = random_dimensions(&mut rng, version, triple);
            let size: Vec<_> = (0..dimensions).map(|_| rng.i32(1..4)).collect();
            let mut case = Case::of(Call::Store(0, 0));
            case.modes = Window::random(&mut rng, version, &size).unpack_modes();
            case.modes.extend(random_webgl_modes(&mut rng));
            if dimensions == 3 && rng.u32(..4) != 0 {
                case.modes.retain(|mode| mode.0 != UNPACK_SKIP_IMAGES);
            }
            let pitch = case.mode(UNPACK_IMAGE_HEIGHT).max(size[1]);
            let images = size
                .get(2)
                .map_or(0, |depth| case.mode(UNPACK_SKIP_IMAGES) + depth - 1);
            let needed = [
                case.mode(UNPACK_SKIP_PIXELS) + size[0],
                images * pitch + case.mode(UNPACK_SKIP_ROWS) + size[1],
            ];
            // WebGL 1 takes the picture's own size.
            let own = needed.map(|needed| match version {
                Profile::WebGl1 => needed,
                _ => (needed + [-1, 0, 0, 0, 0, 0, 1, 1, 2, 2][rng.usize(..10)]).max(1),
            });
            let bytes = Level::random(
                &mut rng,
                Triple {
                    internal: RGBA,
                    pair: RGBA_BYTES,
                },
                &own,
            )
            .bytes;
            let source = Source::Picture {
                size: own,
                bytes,
                is_canvas: rng.bool(),
            };
            cases.push(Case {
                modes: case.modes,
                ..upload(&mut rng, triple, size, source)
            });
        }
        check(version, &cases, &[NO_ERROR]);
    }
}

fn one_pixel(triple: Triple, offsets: Option<Vec<i32>>) -> Call {
    Call::Upload {
        triple,
        offsets,
        size: vec![1, 1],
        source: Source::Array(vec![0; 16]),
    }
}

#[test]
fn every_pair_with_every_internal_format() {
    for version in VERSIONS {
        let (mut rng, mut cases) = (Rng::with_seed(3), Vec::new());
        for own in storages(version) {
            for pair in all_pairs() {
                let triple = Triple { pair, ..own };
                cases.push(Case::of(one_pixel(triple, None)));
                // A sub-image needs a texture, which is slow to make and to sample.
                if pair.0 == own.pair.0 || pair.1 == own.pair.1 {
                    let texture = Some(Level::random(&mut rng, own, &[1, 1]));
                    cases.push(Case {
                        texture,
                        ..Case::of(one_pixel(triple, Some(vec![0, 0])))
                    });
                }
            }
        }
        check(
            version,
            &cases,
            &[NO_ERROR, INVALID_ENUM, INVALID_OPERATION],
        );
    }
}

#[test]
fn internal_formats_that_a_version_lacks() {
    let internals = [
        0,
        3,
        4,
        RED,
        RG,
        INTENSITY,
        LUMINANCE8,
        ALPHA8,
        RGBA8,
        RGB565,
        RGBA16,
        RGB10,
        SRGB,
        SRGB_ALPHA,
        COMPRESSED_RGBA,
    ];
    let cases = internals.map(|internal| {
        Case::of(one_pixel(
            Triple {
                internal,
                pair: RGBA_BYTES,
            },
            None,
        ))
    });
    for version in VERSIONS {
        check(version, &cases, &[INVALID_VALUE]);
    }
}

#[test]
fn sizes_and_offsets_at_the_edges() {
    let triple = Triple {
        internal: RGBA,
        pair: RGBA_BYTES,
    };
    for (version, dimensions) in [
        (Profile::WebGl1, 2),
        (Profile::WebGl2, 2),
        (Profile::WebGl2, 3),
    ] {
        let (mut rng, mut cases) = (Rng::with_seed(4), Vec::new());
        for axis in 0..dimensions {
            let along = |value, others| {
                (0..dimensions)
                    .map(|i| if i == axis { value } else { others })
                    .collect::<Vec<_>>()
            };
            for size in [-1, 0, 1, 2, 3] {
                for offset in [
                    None,
                    Some(-1),
                    Some(0),
                    Some(1),
                    Some(2),
                    Some(3),
                    Some(i32::MAX),
                ] {
                    let source = Source::Array(RGBA_BYTES.random_bytes(&mut rng, 12));
                    let call = Call::Upload {
                        triple,
                        offsets: offset.map(|at| along(at, 0)),
                        size: along(size, 1),
                        source,
                    };
                    cases.push(Case {
                        texture: Some(Level::random(&mut rng, triple, &along(2, 2))),
                        ..Case::of(call)
                    });
                }
            }
        }
        check(version, &cases, &[NO_ERROR, INVALID_VALUE]);
    }
}

/// The layouts of OpenGL, Vulkan and DXGI, swapped and marked as sRGB too.
fn known_layouts() -> Vec<PixelLayout> {
    let gl = all_pairs().into_iter().filter_map(|Pair(format, ty)| {
        PixelLayout::from_gl(format.try_into().ok()?, ty.try_into().ok()?).ok()
    });
    let others = (0..200)
        .flat_map(|number| {
            [
                PixelLayout::from_vulkan(number),
                PixelLayout::from_dxgi(number),
            ]
        })
        .flatten();
    let padded = ["x8 b8 g8 r8", "r5 g5 b5 x1", "x2 b10 g10 r10"]
        .map(|bits| PixelLayout::from_bit_list(bits).unwrap());
    gl.chain(others)
        .chain(padded)
        .flat_map(|layout| [layout, layout.swapped(), layout.with_srgb(true)])
        .collect()
}

#[test]
fn texture_format_for_answers_exactly_where_an_upload_keeps_the_pixels() {
    for version in VERSIONS {
        let (mut rng, mut cases) = (Rng::with_seed(5), Vec::new());
        for layout in known_layouts() {
            let keeps = |triple: &Triple| {
                triple.pair.layout().same_bytes_as(&layout) && triple.is_srgb() == layout.is_srgb()
            };
            let Ok(answer) = texture_format_for(version, layout) else {
                assert_eq!(triples(version).into_iter().find(keeps), None, "{layout}");
                continue;
            };
            let triple = Triple::new(
                answer.internal_format(),
                answer.format().to_gl(),
                answer.ty().to_gl(),
            );
            assert!(
                keeps(&triple) && triple.stored() == triple.pair && !answer.swap_bytes(),
                "{layout}: {triple:X?}"
            );
            let bytes = Level::random(&mut rng, triple, &[4, 2]).bytes;
            let source = if version == Profile::WebGl1 {
                Source::Array(bytes)
            } else {
                Source::Buffer(bytes, 0)
            };
            cases.push(Case::of(Call::Upload {
                triple,
                offsets: None,
                size: vec![4, 2],
                source,
            }));
        }
        let outcomes = check(version, &cases, &[NO_ERROR]);
        assert!(outcomes.iter().all(|outcome| outcome.error == NO_ERROR));
    }
}
