//! Times several contenders in one run.

use std::time::Instant;

/// The median seconds of each contender. They take turns, so that noise meets all alike.
pub fn medians<const N: usize>(rounds: usize, mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut times = [(); N].map(|()| Vec::new());
    for _ in 0..rounds {
        for (run, times) in contenders.iter_mut().zip(&mut times) {
            // The first call brings the contender's own data back into the cache.
            run();
            let start = Instant::now();
            run();
            times.push(start.elapsed().as_secs_f64());
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    })
}

/// The CPU's name, and its family, which a virtual machine does not hide.
pub fn cpu() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name| {
        info.lines()
            .find_map(|line| line.strip_prefix(name)?.split(": ").nth(1))
            .unwrap_or("unknown")
    };
    format!("{}, family {}", field("model name"), field("cpu family"))
}

/// Seeded random bytes.
pub fn random_bytes(len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(1).fill(&mut bytes);
    bytes
}

/// What no conversion can much outrun: `memcpy` of the mean of its source and target bytes.
pub struct Limit {
    source: Vec<u8>,
    target: Vec<u8>,
}

impl Limit {
    pub fn new(source_len: usize, target_len: usize) -> Self {
        let source = random_bytes(source_len.midpoint(target_len));
        Self {
            target: source.clone(),
            source,
        }
    }

    pub fn run(&mut self) {
        std::hint::black_box(&mut self.target).copy_from_slice(&self.source);
    }
}
