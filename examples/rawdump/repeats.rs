//! The distances at which a dump's bytes nearly repeat: from row to row, and from frame to frame.

/// The fewest rows of a picture, and its longest row in bytes.
const FEWEST_ROWS: usize = 8;
const LONGEST_ROW: usize = 1 << 15;

/// Bytes are compared in some runs of this length.
const RUN: usize = 64;

/// The distances at which bytes are much more alike than at those near them, the likeliest first.
pub fn likely_pitches(bytes: &[u8]) -> Vec<usize> {
    // This many bytes are a whole number of pixels of any size but 16.
    const NEAR: usize = 24;
    // The first two thirds are all luma in the commonest frames.
    let bytes = &bytes[..bytes.len() / 3 * 2];
    let longest = LONGEST_ROW.min(bytes.len() / FEWEST_ROWS);
    let Some(last_start) = bytes.len().checked_sub(longest + NEAR + RUN) else {
        return Vec::new();
    };
    // Where a picture is blank, every distance is as good as any other.
    let mut starts = spread_starts(last_start);
    starts.retain(|&start| difference(bytes, &[start], NEAR) > 1.0);
    let starts: Vec<_> = starts
        .chunks(starts.len() / 128 + 1)
        .map(|few| few[0])
        .collect();
    let differences: Vec<_> = (0..=longest + NEAR)
        .map(|distance| difference(bytes, &starts, distance))
        .collect();
    let dip = |&pitch: &usize| {
        let around = differences[pitch.abs_diff(NEAR).max(1)].min(differences[pitch + NEAR]);
        differences[pitch] / around
    };
    let mut pitches: Vec<_> = (NEAR / 2..longest).collect();
    pitches.sort_by(|a, b| dip(a).total_cmp(&dip(b)));
    pitches.truncate(8);
    pitches
}

/// The bytes of one frame, if the dump is a video. Only there are rows more alike for being further apart.
pub fn frame_len(bytes: &[u8], pitches: &[usize]) -> Option<usize> {
    let counts = (2..=bytes.len() / (FEWEST_ROWS * pitches.first()?)).rev();
    let counts = counts.filter(|&count| bytes.len().is_multiple_of(count));
    counts.map(|count| bytes.len() / count).find(|&len| {
        let starts = spread_starts(bytes.len() - len - RUN);
        let at = |distance| difference(bytes, &starts, distance);
        let fewer_rows = |pitch: &usize| len - len / 4 / pitch * pitch;
        pitches
            .iter()
            .all(|pitch| 2.0 * at(len) < at(fewer_rows(pitch)))
    })
}

/// Some thousands of places before `end`. An odd step meets every column.
fn spread_starts(end: usize) -> Vec<usize> {
    (0..end).step_by((end / 4096) | 1).collect()
}

/// How much the runs at `starts` differ from the bytes at a distance. It is at least 1.
fn difference(bytes: &[u8], starts: &[usize], distance: usize) -> f64 {
    let of_run = |&at: &usize| -> u32 {
        let pairs = bytes[at..][..RUN].iter().zip(&bytes[at + distance..]);
        pairs.map(|(a, b)| u32::from(a.abs_diff(*b))).sum()
    };
    f64::from(starts.iter().map(of_run).sum::<u32>() + 1)
}
