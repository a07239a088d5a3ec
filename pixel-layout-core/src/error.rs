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

/// Why a call was refused. The call has changed nothing.
///
/// It prints as a sentence that names the cause and the numbers.
#[derive(Clone, Copy)]
pub struct Error {
    kind: ErrorKind,
    template: &'static str,
    values: Values,
    describe: fn(Values, &mut fmt::Formatter<'_>) -> fmt::Result,
}

impl Error {
    /// The kind of fault.
    #[must_use]
    pub const fn kind(&self) -> ErrorKind {
        self.kind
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
    }
}

impl Eq for Error {}

impl core::error::Error for Error {}

/// The constructor behind [`error!`](crate::error!).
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
        describe,
    }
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
#[doc(hidden)]
#[macro_export]
macro_rules! error {
    ($kind:ident, $template:literal $(, $name:ident = $value:expr $(=> $show:expr)?)* $(,)?) => {
        $crate::__private::new_error(
            $crate::ErrorKind::$kind,
            $template,
            $crate::__private::pad_values([$($value as i128),*]),
            |[$($name,)* ..], f| ::core::write!(f, $template $(, $name = $($show)?($name))*),
        )
    };
}
