//! The `#[pixel_format]` attribute and the `PixelFormat` derive. Use them through `pixel_layout`.

#![forbid(unsafe_code)]

mod pipeline;

use proc_macro::TokenStream;

// The documentation is on the re-exports in `pixel-layout`, where its examples can run.

#[expect(missing_docs)]
#[proc_macro_attribute]
pub fn pixel_format(keys: TokenStream, item: TokenStream) -> TokenStream {
    pipeline::attribute(keys.into(), item.into()).into()
}

#[expect(missing_docs)]
#[proc_macro_derive(PixelFormat, attributes(pixel_format))]
pub fn derive_pixel_format(item: TokenStream) -> TokenStream {
    pipeline::derive(item.into()).into()
}
