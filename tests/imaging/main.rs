//! The imaging subset. No driver here has it, so `model` states its formulas apart, in `f64`.

mod calls;
mod data;
mod errors;
#[path = "../gl/largest_allocation.rs"]
mod largest_allocation;
mod model;
#[path = "../gl/scene.rs"]
#[expect(dead_code, reason = "shared with the tests of the pixel calls")]
mod scene;
mod stages;
mod statistics;

use pixel_layout::gl::PixelState;

/// A state with the subset, both alignments 1, and these transfer modes.
fn imaging(modes: &[(u32, f32)]) -> PixelState {
    let mut state = scene::state(&[]).with_imaging();
    modes
        .iter()
        .for_each(|&(pname, param)| state.pixel_transfer_f(pname, param).unwrap());
    state
}
