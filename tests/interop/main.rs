//! The integrations with other crates: `cargo test --features interop --test interop`.

mod embedded_graphics;
mod formats_page;
mod image;
mod imgref;
mod ndarray;
mod rgb;

#[path = "."]
mod wgpu_30 {
    use {pixel_layout::interop::wgpu_30 as ours, wgpu_types_30 as theirs};
    mod wgpu;
}

#[path = "."]
mod wgpu_31 {
    use {pixel_layout::interop::wgpu_31 as ours, wgpu_types as theirs};
    #[allow(clippy::duplicate_mod)]
    mod wgpu;
}
