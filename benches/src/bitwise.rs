//! Bitwise rounding: the bytes of libyuv and pixman, at the speed of rounding to nearest.

use crate::pairs::{Pair, eleven};
use crate::timing::{geometric_mean, least, race};
use crate::work::{IN_CACHE, Work};
use crate::{Options, oracle, peers};
use pixel_layout::{Rounding, Transfer};

const BITWISE: Transfer = Transfer::new().with_rounding(Rounding::Bitwise);

/// Compares the results for every 16-bit word. In a longer pixel, each half takes every value.
fn check(pair: &Pair) {
    let [from, to] = pair.layouts;
    let mut work = Work::new(from, to, (256, 256));
    for (pixel, word) in work
        .source
        .chunks_mut(oracle::size(&from))
        .zip(0..=u16::MAX)
    {
        // Multiplying by an odd number only shuffles the words.
        let halves = [word, word.wrapping_mul(40_503)].map(u16::to_le_bytes);
        pixel.copy_from_slice(&halves.as_flattened()[..pixel.len()]);
    }
    let mut ours = work.target.clone();
    work.planned(&BITWISE)(&work.source, &mut ours);
    for (name, mut peer) in [
        ("libyuv", peers::libyuv(&work, pair.libyuv)),
        ("pixman", peers::pixman(&work, pair.pixman)),
    ] {
        peer(&work.source, &mut work.target);
        let differing = ours
            .iter()
            .zip(&work.target)
            .filter(|(ours, theirs)| ours != theirs)
            .count();
        assert_eq!(differing, 0, "{}: bytes that are not {name}'s", pair.name);
    }
}

pub fn report(options: &Options) {
    println!("\n## Bitwise rounding in cache\n");
    println!(
        "| pair | gigapixels a second | ÷ nearest | ÷ libyuv |\n|{}",
        " --- |".repeat(4)
    );
    let mut ratios = Vec::new();
    let changes_widths = |pair: &Pair| {
        pair.layouts
            .iter()
            .any(|layout| layout.fields()[0].bits() != 8)
    };
    for pair in eleven()
        .into_iter()
        .filter(|pair| changes_widths(pair) && options.keeps(&pair.name))
    {
        check(&pair);
        let mut work = Work::new(pair.layouts[0], pair.layouts[1], IN_CACHE);
        let mut contenders = [
            work.planned(&BITWISE),
            work.planned(&Transfer::new()),
            peers::libyuv(&work, pair.libyuv),
        ];
        let seconds = race(
            options,
            101,
            &work.source,
            &mut work.target,
            &mut contenders,
        );
        let [of_nearest, of_libyuv] = [1, 2].map(|other| seconds[other] / seconds[0]);
        println!(
            "| {} | {:.1} | {of_nearest:.2} | {of_libyuv:.2} |",
            pair.name,
            work.gigapixels_a_second(seconds[0])
        );
        ratios.push(of_nearest);
    }
    if !ratios.is_empty() {
        println!(
            "\nAgainst nearest: geometric mean {:.2}, least {:.2}.",
            geometric_mean(&ratios),
            least(&ratios)
        );
    }
}
