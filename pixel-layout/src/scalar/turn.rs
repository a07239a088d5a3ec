//! Moves pixels without changing them. With rows taken backwards, two moves make every orientation.

use super::{Run, bits, each};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Move {
    /// Each pixel goes to the same place.
    Copy,
    /// Each row is reversed.
    Mirror,
    /// Row `y` of the target is column `y` of the source.
    Transpose,
}

/// Fills the run's target with the pixels of its source, which have `bits` bits.
#[inline(never)]
pub(crate) fn move_pixels(how: Move, bits: u32, run: &mut Run<'_>) {
    // A constant size makes each copy a load and a store.
    match bits {
        8 => move_bytes(how, 1, run),
        16 => move_bytes(how, 2, run),
        24 => move_bytes(how, 3, run),
        32 => move_bytes(how, 4, run),
        48 => move_bytes(how, 6, run),
        64 => move_bytes(how, 8, run),
        96 => move_bytes(how, 12, run),
        128 => move_bytes(how, 16, run),
        _ if bits.is_multiple_of(8) => move_bytes(how, bits as usize / 8, run),
        _ => move_bits(how, bits, run),
    }
}

/// Where row `y` of the target begins in the source, as a row's byte offset and a column, and what each further
/// pixel adds to the offset and to the column.
#[inline(always)]
fn walk(how: Move, run: &Run<'_>, y: usize) -> ([usize; 2], [isize; 2]) {
    match how {
        Move::Copy => ([run.starts(y)[0], 0], [0, 1]),
        Move::Mirror => ([run.starts(y)[0], run.pixels.wrapping_sub(1)], [0, -1]),
        Move::Transpose => ([run.sides[0].start, y], [run.sides[0].stride, 0]),
    }
}

#[inline(always)]
fn move_bytes(how: Move, size: usize, run: &mut Run<'_>) {
    let source = run.source.unwrap_or_default();
    each!(y in 0..run.rows => {
        let (([row, column], [down, across]), start) = (walk(how, run, y), run.starts(y)[1]);
        let (mut from, step) = (row.wrapping_add(column.wrapping_mul(size)), down + across * size as isize);
        let mut pixels = &mut run.target[start..][..run.pixels * size];
        while pixels.len() >= size {
            pixels[..size].copy_from_slice(&source[from..from + size]);
            (pixels, from) = (&mut pixels[size..], from.wrapping_add_signed(step));
        }
    });
}

fn move_bits(how: Move, bits: u32, run: &mut Run<'_>) {
    let (source, [from, to]) = (run.source.unwrap_or_default(), run.sides);
    let place = |first_bit: u8, x: usize| u64::from(first_bit) + x as u64 * u64::from(bits);
    each!(y in 0..run.rows => {
        let (([mut row, mut column], [down, across]), start) = (walk(how, run, y), run.starts(y)[1]);
        each!(x in 0..run.pixels => {
            let pixel = bits::read(&source[row..], place(from.first_bit, column), bits, from.lsb_first);
            bits::write(&mut run.target[start..], place(to.first_bit, x), bits, to.lsb_first, pixel);
            (row, column) = (row.wrapping_add_signed(down), column.wrapping_add_signed(across));
        });
    });
}

/// Copies the rows of a run whose pixels have `size` bytes.
#[inline(never)]
pub(crate) fn copy_rows(run: &mut Run<'_>, size: usize) {
    let len = run.pixels * size;
    for y in 0..run.rows {
        match (run.source, run.starts(y)) {
            (Some(source), [from, to]) => {
                run.target[to..][..len].copy_from_slice(&source[from..][..len])
            }
            (None, [from, to]) if from != to => run.target.copy_within(from..from + len, to),
            (None, _) => {}
        }
    }
}
