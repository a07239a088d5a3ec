//! `view` and `Conversion`, tensors, other programs' conventions, and names.

mod buffers;
mod conventions;
mod conversion;
mod errors;
mod names;
mod tensors;

use pixel_layout::frame::FrameLayout;

#[track_caller]
fn layout(text: &str) -> FrameLayout {
    text.parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn refusal(text: &str) -> String {
    FrameLayout::from_name(text).expect_err(text).to_string()
}
