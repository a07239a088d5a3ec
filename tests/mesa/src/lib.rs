//! What the differential test and the benchmarks share.

pub mod osmesa;
pub mod timing;
