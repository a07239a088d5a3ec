//! The rules: what each conversion gives, in plain arithmetic.
//!
//! A [`Recipe`] says what happens to each channel, from the layouts and the stages alone. [`follow`]
//! does that to a run of pixels, and [`PixelRule`] to one pixel of a plain conversion. The planner
//! reads the same recipe, every kernel is tested against `follow`, and `follow` against rational
//! arithmetic.

mod batch;
pub(crate) mod bits;
#[cfg(feature = "color")]
pub(crate) mod color;
mod field;
#[cfg(feature = "resize")]
pub(crate) mod filter;
mod follow;
mod lanes;
pub(crate) mod mix;
pub(crate) mod normalized;
#[cfg(feature = "frame")]
pub(crate) mod packing;
mod pixel;
mod planes;
mod recipe;
mod run;
#[cfg(feature = "frame")]
pub(crate) mod sensor;
pub(crate) mod shared_exponent;
pub(crate) mod small_float;
pub(crate) mod srgb;
pub(crate) mod stage;
pub(crate) mod turn;
mod value;
mod word;
#[cfg(feature = "frame")]
pub(crate) mod yuv;

pub(crate) use field::{
    LARGEST_PIXEL, code_of_one, has_padding, integer_range, inversion, is_normalized,
    is_unorm_byte, low_bits, padding, pixel_size,
};
pub(crate) use follow::{follow, follow_run};
#[cfg(feature = "color")]
pub(crate) use lanes::LEAST_MANTISSA;
pub(crate) use lanes::{Lanes, One};
pub(crate) use pixel::PixelRule;
pub(crate) use planes::{MOST_PLANES, Planes};
#[cfg(feature = "frame")]
use recipe::inputs_of;
pub(crate) use recipe::{ALPHA, BLACK, Input, Read, Recipe, Step, Way, plane_of};
pub(crate) use run::{Patch, Pattern, Plane, Run, Side, batches};
pub(crate) use value::is_index;
pub(crate) use word::{Place, Word};

/// `for` over a range, for a `const fn` and for loops that must be quick without optimisation.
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

/// [`each!`] for a loop that runs a few times, as in planning. LLVM would vectorise and unroll it, which only costs
/// time, both to compile and to run.
macro_rules! few {
    ($i:ident in $range:expr => $body:block) => {
        crate::scalar::each!($i in $range => {
            #[cfg(not(unoptimized))]
            core::hint::black_box(());
            $body
        })
    };
}
pub(crate) use few;
