//! Parses the `key = value` list of `#[pixel_format(..)]`.

use super::errors::{Errors, list};
use pixel_layout_core::__private::nearest;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, LitBool, LitStr, Meta, Path};

/// Each key, and a value that shows its use.
const KEYS: [(&str, &str); 9] = [
    ("type", "\"UNSIGNED_BYTE\""),
    ("format", "\"RGBA\""),
    ("layout", "\"r8, g8, b8 snorm\""),
    ("bits", "\"x1 r5 g5 b5\""),
    ("endian", "\"big\""),
    ("signed", "\"legacy\""),
    ("profile", "\"core\""),
    ("accessors", "false"),
    ("crate", "\"pixel_layout\""),
];

pub fn is_ours(attribute: &Attribute) -> bool {
    attribute.path().is_ident("pixel_format")
}

/// Finds `#[some::path::pixel_format]`.
pub fn find_qualified(attributes: &[Attribute]) -> Option<&Path> {
    attributes.iter().map(Attribute::path).find(|path| {
        let mut later_segments = path.segments.iter().skip(1);
        later_segments
            .next_back()
            .is_some_and(|last| last.ident == "pixel_format")
    })
}

/// The keys of one item. Their values are not yet known to make sense.
pub struct Keys {
    pub accessors: bool,
    /// The path of `pixel_layout` in the user's crate.
    pub library: Path,
    strings: Vec<(&'static str, LitStr)>,
    /// Also holds keys that were misspelt or had a bad value, which are not reported again as missing.
    mentioned: Vec<&'static str>,
    given: Vec<&'static str>,
}

impl Keys {
    pub fn new() -> Self {
        Self {
            accessors: true,
            library: syn::parse_quote!(::pixel_layout),
            strings: Vec::new(),
            mentioned: Vec::new(),
            given: Vec::new(),
        }
    }

    pub fn get(&self, key: &str) -> Option<&LitStr> {
        let entry = self.strings.iter().find(|(name, _)| *name == key);
        entry.map(|(_, value)| value)
    }

    pub fn mentions(&self, key: &str) -> bool {
        self.mentioned.contains(&key)
    }

    pub fn read_attributes(&mut self, attributes: &[Attribute], errors: &mut Errors) {
        for attribute in attributes.iter().filter(|attribute| is_ours(attribute)) {
            match &attribute.meta {
                Meta::List(meta) => self.read_list(meta.tokens.clone(), errors),
                Meta::Path(_) => {}
                Meta::NameValue(meta) => self.reject_entry(meta, errors),
            }
        }
    }

    pub fn read_list(&mut self, tokens: TokenStream, errors: &mut Errors) {
        let tokens: Vec<_> = tokens.into_iter().flat_map(ungroup).collect();
        for entry in tokens.split(|token| is_punct(token, ',')) {
            match entry {
                [] => {}
                [TokenTree::Ident(key), equals, value @ ..] if is_punct(equals, '=') => {
                    self.read_entry(&key.unraw(), value, errors);
                }
                [TokenTree::Ident(key)] if KEYS.iter().any(|(name, _)| key == name) => {
                    self.read_entry(key, &[], errors);
                }
                _ => self.reject_entry(stream(entry), errors),
            }
        }
    }

    fn reject_entry(&mut self, entry: impl ToTokens, errors: &mut Errors) {
        errors.push(
            entry,
            "expected `key = \"value\"`",
            "write #[pixel_format(type = \"UNSIGNED_BYTE\", format = \"RGBA\")]",
        );
        self.mentioned.extend(["type", "format"]);
    }

    fn read_entry(&mut self, key: &Ident, value: &[TokenTree], errors: &mut Errors) {
        let names = KEYS.map(|(name, _)| name);
        let (name, example) = KEYS[nearest(&key.to_string(), &names)];
        self.mentioned.push(name);
        if key != name {
            let help = format!("the nearest is `{name}`; the keys are {}", list(names));
            return errors.push(key, format!("`{key}` is no key of `pixel_format`"), help);
        }
        if self.given.contains(&name) {
            return errors.push(key, format!("`{name}` is given twice"), "remove one");
        }
        self.given.push(name);

        match value {
            [] => {
                let help = format!("write {name} = {example}");
                errors.push(key, format!("`{name}` needs a value"), help);
            }
            [value, next, equals, ..] if is_punct(equals, '=') => {
                errors.push(next, format!("a comma is missing after {value}"), "add it");
                self.mentioned.extend(["type", "format"]);
            }
            _ if name == "accessors" => match syn::parse2::<LitBool>(stream(value)) {
                Ok(literal) => self.accessors = literal.value,
                Err(_) => errors.push(
                    stream(value),
                    "`accessors` is `true` or `false`, without quotes",
                    "write accessors = false",
                ),
            },
            _ => self.read_string(name, example, value, errors),
        }
    }

    fn read_string(
        &mut self,
        name: &'static str,
        example: &str,
        value: &[TokenTree],
        errors: &mut Errors,
    ) {
        let Ok(literal) = syn::parse2::<LitStr>(stream(value)) else {
            let help = match value {
                [.., TokenTree::Ident(word)] if name != "crate" => {
                    format!("write {name} = \"{word}\"")
                }
                _ => format!("write it like {name} = {example}"),
            };
            return errors.push(stream(value), format!("`{name}` takes a string"), help);
        };
        if name != "crate" {
            return self.strings.push((name, literal));
        }
        match literal.parse_with(Path::parse_mod_style) {
            Ok(path) => self.library = path,
            Err(_) => errors.push(
                &literal,
                format!("`{}` is no path", literal.value()),
                "name the library as a `use` would, like crate = \"pixel_layout\"",
            ),
        }
    }
}

/// Opens the invisible group that `macro_rules!` puts around an argument.
fn ungroup(token: TokenTree) -> Vec<TokenTree> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            group.stream().into_iter().flat_map(ungroup).collect()
        }
        token => vec![token],
    }
}

fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}
