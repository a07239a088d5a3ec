//! The `#[pixel_format]` attribute and the `PixelFormat` derive. Use them through `pixel_layout`.

#![forbid(unsafe_code)]
