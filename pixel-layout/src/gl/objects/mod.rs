//! The images that a caller lends to a call.

pub(super) mod framebuffer;
pub(super) mod picture;
pub(super) mod texture;
pub(super) mod view;
