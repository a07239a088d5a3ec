//! What can be seen only in the expansion. Behaviour is tested in the workspace's `tests/`.

use super::attribute;
use quote::quote;

#[test]
fn the_users_docs_come_first_and_gain_a_bit_diagram() {
    let item = quote! {
        /// Mine.
        pub struct Gba;
    };
    let expansion = attribute(quote!(bits = "x1 b5 g5 r5"), item).to_string();
    let place = |text| expansion.find(text).expect(text);
    assert!(place("Mine.") < place("xbbbbbgggggrrrrr"));
    assert!(place("xbbbbbgggggrrrrr") < place("pub struct Gba"));
}

#[test]
fn the_compilers_byte_order_is_not_written_down() {
    let expand = |keys| attribute(keys, quote! { struct Pixel; }).to_string();
    assert!(!expand(quote!(bits = "r5 g6 b5")).contains("ByteOrder"));
    assert!(expand(quote!(bits = "r5 g6 b5", endian = "little")).contains("ByteOrder :: Little"));
}
