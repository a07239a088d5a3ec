//! Holds the workspace's integration tests and examples. The library is `pixel_layout`.
