//! wgpu 31's texture formats as layouts, and copies between textures and buffers.
//!
//! The types are those of `wgpu-types`, which `wgpu` re-exports. [`BufferCopy`] reads a texture
//! back or pads an upload, and [`texture_format`] with [`buffer_layout`] describes a view to
//! `Queue::write_texture`.

macro_rules! example_imports {
    ($item:literal) => {
        concat!(
            " # use wgpu_types_31 as wgpu;\n use pixel_layout::interop::wgpu_31::",
            $item,
            ";"
        )
    };
}

#[allow(clippy::duplicate_mod)]
#[path = "wgpu.rs"]
mod shared;

pub use shared::{BufferCopy, buffer_layout, layout, texture_format};
use wgpu_types_31 as types;
