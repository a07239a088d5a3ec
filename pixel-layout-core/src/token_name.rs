//! Turns a table of GL tokens into an enum, and reads their names as people type them.

/// Declares a token enum. A row is `Variant = value | other values, "NAME" | "ALIAS" => fact;`.
///
/// Aliases are listed, not derived: `UNSIGNED_INT_10_10_10_2_OES` and `DEPTH_STENCIL_MESA` are
/// different tokens from the names without the suffix.
macro_rules! tokens {
    (
        $(#[$doc:meta])*
        $token:ident, $noun:literal, $fact:ident: $fact_type:ty {
            $($variant:ident = $value:literal $(| $other_value:literal)*,
                $name:literal $(| $alias:literal)* => $row_fact:expr;)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $token {
            $(
                #[doc = concat!("`GL_", $name, "`, ", stringify!($value), ".")]
                #[doc(alias = $name)]
                $variant,
            )*
        }

        impl $token {
            #[doc = concat!("Every ", $noun, ".")]
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The token's value in OpenGL.
            #[must_use]
            pub const fn to_gl(self) -> u32 {
                match self { $(Self::$variant => $value,)* }
            }

            /// The token's name in OpenGL, without `GL_`.
            #[must_use]
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The token with this discriminant, for messages.
            pub(crate) const fn at(discriminant: i128) -> Self {
                Self::ALL[discriminant as usize]
            }

            #[inline]
            pub(crate) const fn $fact(self) -> $fact_type {
                match self { $(Self::$variant => $row_fact,)* }
            }
        }

        impl TryFrom<u32> for $token {
            type Error = crate::Error;

            fn try_from(value: u32) -> Result<Self, crate::Error> {
                match value {
                    $($value $(| $other_value)* => Ok(Self::$variant),)*
                    _ => Err(crate::error::new_error(
                        crate::ErrorKind::InvalidEnum,
                        concat!($noun, " value"),
                        [value.into(), 0, 0, 0],
                        |[value, ..], f| write!(f, "{value:#06X} is no pixel {}", $noun),
                    )),
                }
            }
        }

        impl From<$token> for u32 {
            fn from(token: $token) -> u32 {
                token.to_gl()
            }
        }

        /// Takes the name with or without `GL_`, in any letter case, with the vendor suffixes that
        /// mean the same token; or the value, as in `0x1907`.
        impl core::str::FromStr for $token {
            type Err = crate::Error;

            fn from_str(text: &str) -> Result<Self, crate::Error> {
                use crate::excerpt::Excerpt;
                use crate::token_name::{nearest, number, without_prefix};
                if let Some(value) = number(text) {
                    return Self::try_from(value);
                }
                let name = without_prefix(text);
                $(if [$name $(, $alias)*].iter().any(|known| known.eq_ignore_ascii_case(name)) {
                    return Ok(Self::$variant);
                })*
                let [a, b, c] = Excerpt::pack(text.trim().as_bytes());
                let closest = nearest(name, &[$($name),*]);
                Err(crate::error::new_error(
                    crate::ErrorKind::InvalidEnum,
                    $noun,
                    [a, b, c, closest as i128],
                    |[a, b, c, closest], f| {
                        let (text, closest) = (Excerpt([a, b, c]), Self::at(closest));
                        write!(f, "`{text}` is no pixel {}; the nearest is {closest}", $noun)
                    },
                ))
            }
        }

        impl core::fmt::Display for $token {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.pad(self.name())
            }
        }
    };
}
pub(crate) use tokens;

pub(crate) fn number(text: &str) -> Option<u32> {
    match text.trim().split_at_checked(2) {
        Some(("0x" | "0X", digits)) => u32::from_str_radix(digits, 16).ok(),
        _ => text.trim().parse().ok(),
    }
}

pub(crate) fn without_prefix(text: &str) -> &str {
    match text.trim().split_at_checked(3) {
        Some((prefix, name)) if prefix.eq_ignore_ascii_case("GL_") => name,
        _ => text.trim(),
    }
}

/// Longer than any name, so that cutting a text here loses no match.
const LONGEST: usize = 48;

/// The index of the name that the fewest edits turn `text` into. `GL_` and case do not count.
/// Among equals, the one nearest in length wins.
pub fn nearest(text: &str, names: &[&str]) -> usize {
    let text = without_prefix(text).as_bytes();
    let text = &text[..text.len().min(LONGEST)];
    (0..names.len())
        .min_by_key(|&i| {
            (
                edit_distance(text, names[i].as_bytes()),
                text.len().abs_diff(names[i].len()),
            )
        })
        .unwrap_or(0)
}

/// Orders the names that a text may be a misspelling of: by their edits, and then those with its own letters first.
pub type Unlikeness = (usize, bool);

/// The [`Unlikeness`] of a name, whatever its case.
pub fn unlikeness(text: &[u8], name: &[u8]) -> Unlikeness {
    let count = |word: &[u8], letter| {
        word.iter()
            .filter(|it| it.eq_ignore_ascii_case(letter))
            .count()
    };
    let has_other_letters = text.len() != name.len()
        || text
            .iter()
            .any(|letter| count(text, letter) != count(name, letter));
    (edit_distance(text, name), has_other_letters)
}

/// Insertions, deletions, replacements and exchanges of neighbours.
pub fn edit_distance(text: &[u8], name: &[u8]) -> usize {
    let text = &text[..text.len().min(LONGEST)];
    let same = |i: usize, j: usize| text[i].eq_ignore_ascii_case(&name[j]);
    let mut above: [usize; LONGEST + 1] = core::array::from_fn(|i| i);
    let mut two_above = above;
    for j in 0..name.len() {
        let mut row = [j + 1; LONGEST + 1];
        for i in 0..text.len() {
            row[i + 1] = (above[i] + usize::from(!same(i, j))).min(above[i + 1].min(row[i]) + 1);
            if i > 0 && j > 0 && same(i, j - 1) && same(i - 1, j) {
                row[i + 1] = row[i + 1].min(two_above[i - 1] + 1);
            }
        }
        (two_above, above) = (above, row);
    }
    above[text.len()]
}
