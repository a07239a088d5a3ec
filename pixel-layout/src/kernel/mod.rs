//! The loops, and the driver that runs a list of them over a picture.
//!
//! ```text
//! planes ─► read ─► steps ─► [window] ─► steps ─► write ─► planes
//!    └──────────────────────── fused ───────────────────────┘
//! ```
//!
//! A pass takes whole groups of [`GROUP`] pixels from some slices to others. It knows nothing of rows, storage
//! modes or errors, and gives the bits that `scalar` does. Vector loops assume a little-endian host.

/// The [`Kernel`] that runs `$body(simd, settings, call)` at the call's level.
///
/// It is a plain function, so it is compiled here, once, and linked only where a plan names it. A third
/// argument limits its x86 levels, as in [`vectorized`](level::vectorized).
macro_rules! entry {
    ($settings:ty, $body:expr $(, $($levels:ident)+)?) => {{
        #[inline(never)]
        fn entry(settings: &$settings, operands: &mut crate::kernel::Operands<'_>) {
            crate::kernel::level::vectorized!($($($levels)+:)? operands.context.level, simd => $body(simd, settings, (&mut *operands).into()));
        }
        entry
    }};
}

/// A closure that is always inlined. On its own it would be compiled without the level's instructions.
macro_rules! inlined {
    ($closure:expr) => {
        core::convert::identity(
            #[inline(always)]
            $closure,
        )
    };
}

mod bundles;
pub(crate) mod driver;
pub(crate) mod field;
pub(crate) mod fused;
pub(crate) mod instructions;
mod interleaved;
mod lanes;
pub(crate) mod level;
mod pass;
mod program;
pub(crate) mod read;
mod stage_loops;
pub(crate) mod step;
mod transpose;
pub(crate) mod window;
pub(crate) mod write;
#[cfg(feature = "frame")]
pub(crate) mod yuv;

pub(crate) use bundles::Gather;
pub(crate) use level::{HAS_VECTORS, Level, best_level, has_loops, loop_level};
pub(crate) use pass::{Call, Context, Kernel, Location, Loop, Operand, Operands, Pass};
pub(crate) use program::*;
pub(crate) use stage_loops::StageLoops;

/// The pixels that a loop takes at least: as many as the widest vector has bytes.
pub(crate) const GROUP: usize = 64;

/// How far past its pixels a loop may read or write, in bytes, if its pass is planned as one that overruns.
pub(crate) const OVERRUN: usize = 128;

/// The bytes of a cache line.
pub(crate) const CACHE_LINE: usize = 64;
