//! The vector kernels. Each converts a run of pixels as a small description says; none knows of
//! OpenGL, storage modes or errors.
//!
//! A description is built by a `const fn` and holds the pointer to its kernel, so a plan made while
//! compiling links only the kernels that it names.

/// An array of `$body` for each of the values. Closures would not always be inlined.
macro_rules! unrolled {

    ($name:ident => $body:expr; $($each:expr),*) => {
        [$({ let $name = $each; $body }),*]
    };
}

mod arrays;
mod from_bytes;
mod instructions;
mod lanes;
mod lookup;
mod merge;
mod planes;
mod route;
mod run;
mod scale_bytes;
mod shuffle;
pub(crate) mod step;
mod stream;
mod to_bytes;
mod window;
mod wiring;

pub(crate) use arrays::{Arrays, ToPackedFloats};
pub(crate) use fearless_simd::Level;
pub(crate) use from_bytes::{FromBytes, LongFromBytes};
pub(crate) use lanes::{Affine, Lanes};
pub(crate) use lookup::Lookup;
pub(crate) use merge::Merge;
pub(crate) use planes::Planes;
pub(crate) use run::{Rows, Run};
pub(crate) use scale_bytes::ScaleBytes;
pub(crate) use shuffle::Shuffle;
pub(crate) use to_bytes::ToBytes;
pub(crate) use wiring::Wiring;

/// The entry point of a kernel with the description `D`.
pub(crate) type Kernel<D> = fn(Level, &D, &mut Run<'_>);

/// A generic kernel as a plain function. That is compiled here, once and with this crate's
/// optimisation level, and not again in each crate whose plans name it.
macro_rules! entry {
    ($description:ty, $kernel:expr) => {{
        #[inline(never)]
        fn entry(
            level: crate::kernel::Level,
            description: &$description,
            run: &mut crate::kernel::Run<'_>,
        ) {
            $kernel(level, description, run);
        }
        entry
    }};
}
use entry;

/// Whether the target has vector registers that the kernels use.
pub(crate) const HAS_VECTORS: bool = cfg!(any(
    target_feature = "sse2",
    all(target_arch = "aarch64", target_feature = "neon"),
    target_feature = "simd128",
));

/// The CPU's best instruction set. Without `std` it is the one that the build targets.
#[inline]
pub(crate) fn best_level() -> Level {
    Level::try_detect().unwrap_or(Level::baseline())
}

/// `for` over a range, in a `const fn`.
macro_rules! each {
    ($i:ident in $range:expr => $body:block) => {{
        let range = $range;
        let mut next = range.start;
        while next < range.end {
            let $i = next;
            next += 1;
            $body
        }
    }};
}
pub(crate) use each;
