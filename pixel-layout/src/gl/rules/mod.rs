//! What calls share: which arguments are valid, and the way that pixels take.

pub(super) mod client;
pub(super) mod es_copy;
pub(super) mod integer_alpha;
pub(super) mod internal_format;
pub(super) mod number_kind;
pub(super) mod path;
pub(super) mod tight;
pub(super) mod webgl;
