//! The vector loops, and the driver that runs a list of them over rows of pixels.
//!
//! ```text
//! source ─► read ─► words ─► field ─► planes ─► step ─► field ─► words ─► write ─► target
//!    │                         └──────────── field ───────────────┘                  ▲
//!    └─────────────────────────────────── fused ─────────────────────────────────────┘
//! ```
//!
//! Every loop takes whole groups of [`GROUP`] pixels from one slice to another. It knows nothing of
//! rows, storage modes or errors, and gives the bits that `scalar` does. All assume a little-endian host.

/// The [`Kernel`] that runs `$body(simd, settings, call)` at the call's level.
///
/// It is a plain function, so it is compiled here, once, and linked only where a plan names it. A third
/// argument limits its x86 levels, as in [`vectorized`](level::vectorized).
macro_rules! entry {
    ($settings:ty, $body:expr $(, $($levels:ident)+)?) => {{
        #[inline(never)]
        fn entry(settings: &$settings, call: &mut crate::kernel::Call<'_>) {
            crate::kernel::level::vectorized!($($($levels)+:)? call.context.level, simd => $body(simd, settings, call.reborrow()));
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

mod driver;
pub(crate) mod field;
pub(crate) mod fused;
pub(crate) mod instructions;
pub(crate) mod level;
mod pass;
mod program;
pub(crate) mod read;
pub(crate) mod step;
#[cfg(feature = "frame")]
pub(crate) mod to_float_planes;
pub(crate) mod transpose;
pub(crate) mod turn;
mod windows;
pub(crate) mod write;
#[cfg(feature = "frame")]
pub(crate) mod yuv;

pub(crate) use level::{HAS_VECTORS, Level, best_level, has_loops};
pub(crate) use pass::{Area, Call, Context, Kernel, Loop, Pass, Slot};
pub(crate) use program::{End, Program};
pub(crate) use windows::Gather;

/// The pixels that a loop takes at least: as many as the widest vector has bytes.
pub(crate) const GROUP: usize = 64;

/// How far past its pixels a loop may read or write, in bytes, if it says that it does.
pub(crate) const OVERRUN: usize = 128;

/// The bytes of a cache line.
pub(crate) const CACHE_LINE: usize = 64;
