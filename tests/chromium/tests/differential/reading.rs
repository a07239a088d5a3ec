//! `readPixels`.

use crate::case::{Call, Case, Level};
use crate::compare::check;
use crate::formats::{Pair, Triple, VERSIONS, all_pairs, frames};
use crate::modes::{Window, random_size, random_webgl_modes};
use fastrand::Rng;
use pixel_layout::Profile;
use pixel_layout::gl::*;

/// The pair that every implementation reads a buffer as (ES 3.0, section 4.3.2).
fn fixed_pair(frame: Triple) -> Pair {
    match frame.pair {
        Pair(RED_INTEGER | RG_INTEGER | RGBA_INTEGER, BYTE | SHORT | INT) => {
            Pair(RGBA_INTEGER, INT)
        }
        Pair(RED_INTEGER | RG_INTEGER | RGBA_INTEGER, _) => Pair(RGBA_INTEGER, UNSIGNED_INT),
        Pair(_, FLOAT | HALF_FLOAT | UNSIGNED_INT_10F_11F_11F_REV) => Pair(RGBA, FLOAT),
        _ => Pair(RGBA, UNSIGNED_BYTE),
    }
}

#[test]
fn every_buffer_under_seeded_modes() {
    for version in VERSIONS {
        let (mut rng, mut cases) = (Rng::with_seed(6), Vec::new());
        for triple in frames(version).repeat(60) {
            let pair = if rng.bool() {
                triple.pair
            } else {
                fixed_pair(triple)
            };
            let size = random_size(&mut rng, 2);
            let window = Window::random(&mut rng, version, &size);
            let offset = (version == Profile::WebGl2 && rng.u32(..4) == 0)
                .then(|| [0, 8, 16, 9][rng.usize(..4)]);
            let len = offset.unwrap_or(0) + window.random_len(&mut rng, &size, pair);
            let rectangle = [rng.i32(-2..5), rng.i32(-2..5), size[0], size[1]];
            cases.push(Case {
                frame: Some(Level::random(&mut rng, triple, &[6, 6])),
                // The unpack modes must do nothing.
                modes: [window.pack_modes(), random_webgl_modes(&mut rng)].concat(),
                ..Case::of(Call::Read {
                    rectangle,
                    pair,
                    len,
                    offset,
                })
            });
        }
        check(version, &cases, &[NO_ERROR, INVALID_OPERATION]);
    }
}

#[test]
fn every_pair_and_negative_sizes() {
    for version in VERSIONS {
        let (mut rng, mut cases) = (Rng::with_seed(7), Vec::new());
        for (i, triple) in frames(version).into_iter().enumerate() {
            // A token that the version lacks is refused whatever the buffer, so one will do.
            let is_known = |&Pair(format, ty): &Pair| {
                let uploads = crate::formats::triples(version);
                uploads.iter().any(|it| it.pair.0 == format)
                    && uploads.iter().any(|it| it.pair.1 == ty)
            };
            let pairs = all_pairs()
                .into_iter()
                .filter(|pair| i == 0 || is_known(pair))
                .map(|pair| (pair, [1, 1]));
            for (pair, [width, height]) in
                pairs.chain([[-1, 1], [1, -1]].map(|size| (fixed_pair(triple), size)))
            {
                let call = Call::Read {
                    rectangle: [0, 0, width, height],
                    pair,
                    len: 16,
                    offset: None,
                };
                cases.push(Case {
                    frame: Some(Level::random(&mut rng, triple, &[1, 1])),
                    ..Case::of(call)
                });
            }
        }
        check(
            version,
            &cases,
            &[NO_ERROR, INVALID_ENUM, INVALID_VALUE, INVALID_OPERATION],
        );
    }
}
