//! Interleaved timing.

use crate::Options;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Something that reads the source buffer and writes the target buffer.
pub type Contender<'a> = Box<dyn FnMut(&[u8], &mut [u8]) + 'a>;

/// The median seconds that one call of each contender takes, over `rounds` turns each.
pub fn race(
    options: &Options,
    rounds: usize,
    source: &[u8],
    target: &mut [u8],
    contenders: &mut [Contender<'_>],
) -> Vec<f64> {
    let mut samples = vec![Vec::new(); contenders.len()];
    let mut calls = vec![1; contenders.len()];
    for _ in 0..if options.check_only { 1 } else { rounds } {
        for ((contender, samples), calls) in contenders.iter_mut().zip(&mut samples).zip(&mut calls)
        {
            // Each contender starts from the caches that it leaves itself.
            contender(source, target);
            loop {
                let start = Instant::now();
                (0..*calls).for_each(|_| contender(black_box(source), black_box(target)));
                let elapsed = start.elapsed();
                if elapsed >= Duration::from_micros(100) {
                    break samples.push(elapsed.as_secs_f64() / f64::from(*calls));
                }
                *calls *= 2;
            }
        }
    }
    samples.into_iter().map(median).collect()
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

pub fn least(ratios: &[f64]) -> f64 {
    ratios.iter().copied().fold(f64::INFINITY, f64::min)
}
