//! The one error type.

use core::fmt;

/// What went wrong, for code that reacts to an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token or name is unknown, or not accepted here (`GL_INVALID_ENUM`).
    InvalidEnum,
    /// A number is out of range (`GL_INVALID_VALUE`).
    InvalidValue,
    /// The arguments do not go together, or not with the state (`GL_INVALID_OPERATION`).
    InvalidOperation,
    /// A buffer is too short for its image (`GL_INVALID_OPERATION`).
    BufferTooSmall,
    /// Two lengths or extents that must be equal are not (`GL_INVALID_OPERATION`).
    SizeMismatch,
    /// An address or stride does not suit the pixel type (`GL_INVALID_OPERATION`).
    Misaligned,
    /// The classes of two layouts cannot meet (`GL_INVALID_OPERATION`).
    ClassMismatch,
    /// A size does not fit the address space (`GL_INVALID_VALUE`).
    TooLarge,
    /// A format of another API has no [`PixelLayout`](crate::PixelLayout) (`GL_INVALID_ENUM`).
    Unsupported,
    /// A stack is full (`GL_STACK_OVERFLOW`).
    StackOverflow,
    /// A stack is empty (`GL_STACK_UNDERFLOW`).
    StackUnderflow,
    /// Memory could not be allocated (`GL_OUT_OF_MEMORY`).
    OutOfMemory,
    /// A colour table or histogram is past its limit (`GL_TABLE_TOO_LARGE`).
    TableTooLarge,
}

/// The numbers that a message names. An `i128` holds every integer argument.
pub type Values = [i128; 4];

/// What one of an error's values tells a program.
#[derive(Clone, Copy)]
pub enum Role {
    /// The length that a buffer must have.
    Needed,
    /// The length that it has.
    Given,
    /// Nothing: it is only printed.
    Other,
}

/// The side of a conversion that an error is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Party {
    /// What is read.
    Source,
    /// What is written.
    Target,
}

impl Party {
    /// The same error, with this side's name before its message.
    pub const fn blame(self, mut error: Error) -> Error {
        error.party = Some(self);
        error
    }
}

/// Why a call was refused. The call has changed nothing.
///
/// It prints as a sentence that names the cause and the numbers.
#[derive(Clone, Copy)]
pub struct Error {
    kind: ErrorKind,
    template: &'static str,
    values: Values,
    roles: [Role; 4],
    party: Option<Party>,
    describe: fn(Values, &mut fmt::Formatter<'_>) -> fmt::Result,
}

impl Error {
    /// The kind of fault.
    #[must_use]
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// For a buffer or slice of the wrong length, the length with which the call would succeed.
    ///
    /// It counts what the buffer holds: bytes, pixels or values. It is `None` for every other
    /// error, as for two images whose extents differ.
    #[must_use]
    pub const fn needed_len(&self) -> Option<usize> {
        match (self.length(Role::Needed), self.length(Role::Given)) {
            (needed, Some(_)) => needed,
            _ => None,
        }
    }

    /// The length that was given, wherever there is a [`needed_len`](Self::needed_len).
    #[must_use]
    pub const fn given_len(&self) -> Option<usize> {
        match self.needed_len() {
            Some(_) => self.length(Role::Given),
            None => None,
        }
    }

    /// The value with this role, if there is one and a slice can have such a length.
    const fn length(&self, role: Role) -> Option<usize> {
        let mut i = 0;
        while i < self.roles.len() {
            let value = self.values[i];
            if self.roles[i] as u8 == role as u8 && value as usize as i128 == value {
                return Some(value as usize);
            }
            i += 1;
        }
        None
    }

    /// The value that `glGetError` would return.
    #[doc(alias = "glGetError")]
    #[must_use]
    pub const fn gl_code(&self) -> u32 {
        use ErrorKind::*;
        match self.kind {
            InvalidEnum | Unsupported => 0x0500,
            InvalidValue | TooLarge => 0x0501,
            InvalidOperation | BufferTooSmall | SizeMismatch | Misaligned | ClassMismatch => 0x0502,
            StackOverflow => 0x0503,
            StackUnderflow => 0x0504,
            OutOfMemory => 0x0505,
            TableTooLarge => 0x8031,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.party {
            Some(Party::Source) => f.write_str("source: ")?,
            Some(Party::Target) => f.write_str("target: ")?,
            None => {}
        }
        (self.describe)(self.values, f)
    }
}

// `unwrap` and `fn main() -> Result` print this form, so it carries the sentence too.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind)
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.template, self.values) == (other.kind, other.template, other.values)
            && self.party == other.party
    }
}

impl Eq for Error {}

impl core::error::Error for Error {}

/// The constructor behind [`error!`](crate::error!).
#[inline]
pub const fn new_error(
    kind: ErrorKind,
    template: &'static str,
    values: Values,
    describe: fn(Values, &mut fmt::Formatter<'_>) -> fmt::Result,
) -> Error {
    Error {
        kind,
        template,
        values,
        roles: [Role::Other; 4],
        party: None,
        describe,
    }
}

/// Gives the first values of `error` their roles.
#[inline]
pub const fn with_roles<const N: usize>(mut error: Error, roles: [Role; N]) -> Error {
    error.roles.split_at_mut(N).0.copy_from_slice(&roles);
    error
}

/// Fills the unused values with zeros.
pub const fn pad_values<const N: usize>(values: [i128; N]) -> Values {
    const { assert!(N <= 4, "an error names at most four values") };
    let mut padded = [0; 4];
    padded.split_at_mut(N).0.copy_from_slice(&values);
    padded
}

/// Makes an [`Error`] where the fault is found, without allocating. Works in a `const fn`.
///
/// `error!(Kind, "needs {needed} bytes for {what}", needed = 34, what = code => name_of)`:
/// each value is stored as an `i128`, and an optional function turns it into what is printed.
/// A value named `needed` and one named `given`, `len` or `room` become [`Error::needed_len`] and
/// [`Error::given_len`].
#[doc(hidden)]
#[macro_export]
macro_rules! error {
    (@role needed) => { $crate::__private::Role::Needed };
    (@role given) => { $crate::__private::Role::Given };
    (@role len) => { $crate::__private::Role::Given };
    (@role room) => { $crate::__private::Role::Given };
    (@role $other:ident) => { $crate::__private::Role::Other };
    ($kind:ident, $template:literal $(, $name:ident = $value:expr $(=> $show:expr)?)* $(,)?) => {
        $crate::__private::with_roles(
            $crate::__private::new_error(
                $crate::ErrorKind::$kind,
                $template,
                $crate::__private::pad_values([$($value as i128),*]),
                |[$($name,)* ..], f| ::core::write!(f, $template $(, $name = $($show)?($name))*),
            ),
            [$($crate::error!(@role $name)),*],
        )
    };
}
