//! The search for an index outside the palette, before anything is written.

use super::Job;
use crate::kernel::loop_level;
use crate::scalar::{Plane, Run, batches, integer_range};
use crate::transfer::Stages;
use crate::{Channel, Class, Encoding, Error, PixelLayout};
use pixel_layout_core::__private::{new_field, new_layout};
use pixel_layout_core::error;

pub(super) const WORDS: PixelLayout =
    new_layout(32, 32, &[new_field(Channel::Index, Encoding::Uint, 0, 32)]);

/// How many indices are converted to words, and then searched, at a time.
const BATCH: usize = 512;

/// With strict indices, checks rows of `size` that become colour. The first row has the number `first_row`.
#[inline]
pub(crate) fn check_indices(
    rows: Plane<&[u8]>,
    [source, target]: [&PixelLayout; 2],
    (size, first_row): ([usize; 2], u32),
    stages: &Stages<'_>,
) -> Result<(), Error> {
    // Without a heap there is no palette.
    if cfg!(feature = "alloc")
        && stages.modes.strict_indices
        && (source.class(), target.class()) == (Class::ColorIndex, Class::Color)
    {
        return search(rows, source, size, first_row, stages);
    }
    Ok(())
}

#[inline(never)]
fn search(
    rows: Plane<&[u8]>,
    layout: &PixelLayout,
    [width, height]: [usize; 2],
    first_row: u32,
    stages: &Stages<'_>,
) -> Result<(), Error> {
    let maps = stages.index_to_color_maps.iter();
    let lens = maps.map(|map| map.len() as u32);
    let shortest_map = lens.filter(|&len| len > 0).min();
    let [start, end] = match stages.palette_entries {
        [_, 0] => [0, shortest_map.unwrap_or(1)],
        entries => entries,
    };
    let (field, mut shifting) = (layout.fields()[0], Stages::NONE);
    shifting.modes.index_shift = stages.modes.index_shift;
    shifting.modes.index_offset = stages.modes.index_offset;
    let is_plain = field.encoding() == Encoding::Uint
        && (shifting.modes.index_shift, shifting.modes.index_offset) == (0, 0);
    if is_plain && start == 0 && integer_range(field).1 < end.into() {
        return Ok(());
    }
    let (job, mut indices) = (&mut Job::new(loop_level()), [0_u32; BATCH]);
    job.plan_images([*layout, WORDS], &shifting, 0);
    let is_outside = |index: &u32| index.wrapping_sub(start) >= end - start;
    for (x, y) in batches([width, height], BATCH) {
        let count = BATCH.min(width - x);
        let mut run = Run::new(rows.bytes, bytemuck::cast_slice_mut(&mut indices), count);
        run.sides[0] = rows.side.at([x as i64, y as i64], layout.bits_per_pixel());
        job.run(run, &shifting);
        // Without an early exit, the first search becomes a vector loop.
        if indices[..count]
            .iter()
            .fold(false, |found, index| found | is_outside(index))
            && let Some(place) = indices.iter().position(is_outside)
        {
            let index = indices[place];
            return Err(error!(
                InvalidValue, "index {index} at ({x}, {y}) lies outside the palette, whose indices are {entries:?}",
                index = if is_plain { index.into() } else { i64::from(index.cast_signed()) },
                x = x + place, y = y as u64 + u64::from(first_row),
                entries = u64::from(start) << 32 | u64::from(end - 1) => (|ends| (ends >> 32) as u32..=ends as u32),
            ));
        }
    }
    Ok(())
}
