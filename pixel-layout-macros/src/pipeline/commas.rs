//! Warns of a `bits` list whose commas look like those of a `layout`, which mean something else.

use super::keys::Keys;
use super::layout::{Layout, Source};
use pixel_layout_core::{ByteOrder, PixelLayout};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// A macro has no stable way to warn but to use something deprecated.
pub fn warning(keys: &Keys, layout: &Layout) -> Option<TokenStream> {
    let Source::Bits(list) = &layout.source else {
        return None;
    };
    let order = layout.endian.unwrap_or(ByteOrder::Little);
    let as_words = PixelLayout::from_name(list).ok()?.with_byte_order(order);
    if as_words.same_bytes_as(&layout.shape.with_byte_order(order)) {
        return None;
    }
    let one_word =
        Vec::from_iter(list.replace(',', " ").split_whitespace().map(String::from)).join(" ");
    let note = format!(
        "`bits` ignores commas, so this is one word from its top bit down, and not words in memory order\n\
         help: write bits = \"{one_word}\" to keep these bytes, or layout = \"{list}\" for memory order"
    );
    let name = Ident::new("commas_in_bits", keys.get("bits")?.span());
    Some(quote! {
        const _: () = {
            #[deprecated(note = #note)]
            const fn #name() {}
            #name();
        };
    })
}
