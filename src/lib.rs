//! Holds the workspace's integration tests and examples. The library is `pixel_layout`.

#[cfg(doctest)]
#[doc = include_str!("../docs/color.md")]
mod color {}

#[cfg(all(doctest, feature = "interop"))]
#[doc = include_str!("../docs/ecosystem.md")]
mod ecosystem {}

#[cfg(doctest)]
#[doc = include_str!("../docs/frames.md")]
mod frames {}

#[cfg(doctest)]
#[doc = include_str!("../docs/gl.md")]
mod gl {}

#[cfg(doctest)]
#[doc = include_str!("../docs/imaging.md")]
mod imaging {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../docs/recipes.md")]
mod recipes {}

#[cfg(doctest)]
#[doc = include_str!("../docs/sensors.md")]
mod sensors {}

#[cfg(doctest)]
#[doc = include_str!("../docs/macro.md")]
mod pixel_types {}

#[cfg(doctest)]
#[doc = include_str!("../docs/resize.md")]
mod resize {}
