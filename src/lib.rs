//! Holds the workspace's integration tests and examples. The library is `pixel_layout`.

#[cfg(all(doctest, feature = "interop"))]
#[doc = include_str!("../docs/ecosystem.md")]
mod ecosystem {}
