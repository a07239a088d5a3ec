//! One call with all that it starts from, as data that either side can run.

use crate::formats::{Pair, Triple};
use fastrand::Rng;

/// Fills the bytes that a read must not touch.
pub const FILLER: u8 = 0xEE;

#[derive(Clone, Debug)]
pub struct Case {
    /// The colour buffer.
    pub frame: Option<Level>,
    /// The texture before the call.
    pub texture: Option<Level>,
    /// Valid arguments of `pixelStorei`.
    pub modes: Vec<(u32, i32)>,
    pub call: Call,
}

/// A texture that is defined from rows that touch, or without data if `bytes` is empty.
#[derive(Clone, Debug)]
pub struct Level {
    pub triple: Triple,
    pub size: Vec<i32>,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Debug)]
pub enum Call {
    /// `pixelStorei`, and then `getParameter` of the same name.
    Store(u32, i32),
    /// `texImage`, or with offsets `texSubImage`, in as many dimensions as `size` has.
    Upload {
        triple: Triple,
        offsets: Option<Vec<i32>>,
        size: Vec<i32>,
        source: Source,
    },
    /// `readPixels` into `len` bytes, which with an offset are a pack buffer.
    Read {
        rectangle: [i32; 4],
        pair: Pair,
        len: usize,
        offset: Option<usize>,
    },
    /// `copyTexImage2D`, or with offsets `copyTexSubImage`.
    Copy {
        triple: Triple,
        offsets: Option<Vec<i32>>,
        rectangle: [i32; 4],
    },
}

#[derive(Clone, Debug)]
pub enum Source {
    Null,
    Array(Vec<u8>),
    /// An unpack buffer, and the offset into it.
    Buffer(Vec<u8>, usize),
    /// RGBA8 with straight alpha, as an `ImageData` or drawn on a canvas.
    Picture {
        size: [i32; 2],
        bytes: Vec<u8>,
        is_canvas: bool,
    },
}

/// What a call gave.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub error: u32,
    /// The parameter, the bytes that were read, or each texel as four 32-bit values.
    pub bytes: Vec<u8>,
    /// After a read, `IMPLEMENTATION_COLOR_READ_FORMAT` and its type.
    pub own_pair: Pair,
}

impl Case {
    pub fn of(call: Call) -> Self {
        Self {
            frame: None,
            texture: None,
            modes: Vec::new(),
            call,
        }
    }

    pub fn mode(&self, pname: u32) -> i32 {
        let set = self.modes.iter().rfind(|mode| mode.0 == pname);
        set.map_or(0, |mode| mode.1)
    }
}

impl Level {
    pub fn random(rng: &mut Rng, triple: Triple, size: &[i32]) -> Self {
        let len = size.iter().product::<i32>() as usize * triple.pair.pixel_len();
        Self {
            triple,
            size: size.into(),
            bytes: triple.pair.random_bytes(rng, len),
        }
    }
}
