//! The integrations with other crates: `cargo test --features interop --test interop`.

mod embedded_graphics;
mod formats_page;
mod image;
mod imgref;
mod rgb;
mod wgpu;
