//! The loops that mirror and transpose.

use super::compare::levels;
use crate::kernel::has_loops;
use crate::kernel::window::turn::move_quickly;
use crate::scalar::turn::{Move, move_pixels};
use crate::scalar::{Run, Side};
use fastrand::Rng;
use std::{vec, vec::Vec};

#[test]
fn every_level_moves_pixels_as_the_scalar_rule_does() {
    let mut rng = Rng::with_seed(11);
    let mirrors = (1..=16).map(|size| (Move::Mirror, size));
    let moves = mirrors.chain((1..=4).map(|size| (Move::Transpose, size)));
    for (how, size) in moves.flat_map(|case| [case; 40]) {
        let [width, height] = [rng.usize(32..300), rng.usize(16..70)];
        let source = if how == Move::Mirror {
            [width, height]
        } else {
            [height, width]
        };
        let [from, to] = [source, [width, height]].map(|[width, height]| {
            let stride = width * size + rng.usize(..3);
            let side = Side {
                stride: stride as isize,
                ..Side::default()
            };
            let len = (height - 1) * stride + width * size;
            (
                if rng.bool() {
                    side.backwards(height)
                } else {
                    side
                },
                len,
            )
        });
        let input: Vec<u8> = (0..from.1).map(|_| rng.u8(..)).collect();
        let moved = |work: &dyn Fn(&mut Run<'_>)| {
            let mut output = vec![0xA5; to.1];
            let mut run = Run::new(&input, &mut output, width);
            (run.sides, run.rows) = ([from.0, to.0], height);
            work(&mut run);
            output
        };
        let expected = moved(&|run| move_pixels(how, 8 * size as u32, run));
        for level in levels().into_iter().filter(|&level| has_loops(level)) {
            let got = moved(&|run| assert!(move_quickly(level, how, 8 * size as u32, run)));
            assert!(
                got == expected,
                "{how:?} of {size} bytes, {width} × {height}, {level:?}"
            );
        }
    }
}
