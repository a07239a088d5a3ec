//! Runs a program: tile by tile, in each tile leg by leg, and in each leg block by block.

mod blocks;
mod ends;
mod legs;
mod mapping;
mod passes;
mod ports;
mod tiles;

pub(crate) use legs::WindowCall;
pub(crate) use mapping::{Area, Mapping};

/// The largest arena. With its plan and its loops, a call then fits a thread of 64 KB.
const LARGE_ARENA: usize = 32 << 10;
const MEDIUM_ARENA: usize = 20 << 10;
/// For plans with the scalar rule, which takes much stack itself.
const SMALL_ARENA: usize = 12 << 10;

/// Hands `work` at least `len` bytes of stack, aligned to a cache line. An arena has to be zeroed first, so a
/// small call gets a small one.
#[inline]
pub(super) fn with_arena(len: usize, work: &mut dyn FnMut(&mut [u8])) {
    #[repr(align(64))]
    struct Arena<const LEN: usize>([u8; LEN]);

    #[inline(never)]
    fn of_size<const LEN: usize>(work: &mut dyn FnMut(&mut [u8])) {
        work(&mut Arena([0; LEN]).0);
    }

    match len {
        0 => work(&mut []),
        1..=0x400 => of_size::<0x400>(work),
        // From about 2 KB on, the C library zeroes with an instruction that is slow to start.
        0x401..=0x7C0 => of_size::<0x7C0>(work),
        0x7C1..=0xC00 => of_size::<0xC00>(work),
        0xC01..=0x1400 => of_size::<0x1400>(work),
        0x1401..=SMALL_ARENA => of_size::<SMALL_ARENA>(work),
        _ if len <= MEDIUM_ARENA => of_size::<MEDIUM_ARENA>(work),
        _ => of_size::<LARGE_ARENA>(work),
    }
}
