//! Collects every error of an item, so that the user sees them all at once.

use proc_macro2::TokenStream;
use quote::ToTokens;
use std::fmt::Display;

#[derive(Default)]
pub struct Errors(Vec<syn::Error>);

impl Errors {
    /// Underlines `culprit`, and says what is wrong and how to mend it.
    pub fn push(&mut self, culprit: impl ToTokens, reason: impl Display, help: impl Display) {
        let message = format_args!("{reason}\nhelp: {help}");
        self.0.push(syn::Error::new_spanned(culprit, message));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes out the first error, as a `compile_error!` that can stand for an expression.
    pub fn take_first(&mut self) -> Option<TokenStream> {
        (!self.is_empty()).then(|| self.0.remove(0).into_compile_error())
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.0.iter().map(syn::Error::to_compile_error));
    }
}

/// Joins items for a message: `a, b, c`.
pub fn list(items: impl IntoIterator<Item: Display>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(", ")
}
