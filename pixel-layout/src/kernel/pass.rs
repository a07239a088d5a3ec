//! A loop with its settings, and where it reads and writes.

use super::field::{FloatField, IntegerField, ShortField, WideField};
use super::fused::{
    Alpha, BytesToWord, Grey, Lookup, ShortToBytes, Shuffle, Table, WordToChannels,
};
use super::read::ReadBits;
use super::write::{Fill, Merge, WriteBits};
use super::{GROUP, Level};
use crate::scalar::{Side, Step};
use crate::transfer::Stages;
use core::fmt;

/// What all the passes over a block share.
pub(crate) struct Context<'a> {
    pub(crate) level: Level,
    pub(crate) stages: &'a Stages<'a>,
    /// The results of a conversion from small pixels.
    pub(crate) table: Option<&'a Table>,
    pub(crate) sides: [Side; 2],
    /// The place of the block's first pixel in the dither pattern.
    pub(crate) position: [u32; 2],
}

impl Context<'_> {
    #[inline(always)]
    pub(super) fn place_in_pattern(&self) -> [usize; 2] {
        [self.position[0] as usize % 8, self.position[1] as usize % 8]
    }
}

/// One pass over one block. Both slices begin at its first pixel, and may go on past its last.
pub(crate) struct Call<'a> {
    /// Empty if the loop works on `output` where it lies.
    pub(crate) input: &'a [u8],
    pub(crate) output: &'a mut [u8],
    /// A multiple of [`GROUP`].
    pub(crate) pixels: usize,
    /// For each slice that holds planes, their distance divided by the bytes of one of their lanes.
    pub(crate) spacing: [usize; 2],
    pub(crate) context: &'a Context<'a>,
}

impl Call<'_> {
    /// A copy for a loop to keep in registers.
    #[inline(always)]
    pub(crate) fn reborrow(&mut self) -> Call<'_> {
        Call {
            output: self.output,
            ..*self
        }
    }
}

/// A loop with settings of type `T`, compiled for every level.
pub(crate) type Kernel<T> = fn(&T, &mut Call<'_>);

macro_rules! loops {
    ($($(#[$doc:meta])* $name:ident($settings:ty),)*) => {
        /// A kernel and its settings.
        #[derive(Clone, Copy)]
        pub(crate) enum Loop {
            $($(#[$doc])* $name(Kernel<$settings>, $settings),)*
        }

        impl Loop {
            #[inline]
            pub(super) fn run(&self, call: &mut Call<'_>) {
                debug_assert!(call.pixels.is_multiple_of(GROUP));
                match self {
                    $(Self::$name(kernel, settings) => kernel(settings, call),)*
                }
            }
        }

        impl fmt::Debug for Loop {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    Self::Step(_, (step, _)) => step.fmt(f),
                    _ => f.write_str(match self { $(Self::$name(..) => stringify!($name),)* }),
                }
            }
        }
    };
}

loops! {
    ReadBits(ReadBits),
    /// With the bytes of a word.
    Split(u8),
    ShortField(ShortField),
    FloatField(FloatField),
    WideField(WideField),
    IntegerField(IntegerField),
    /// With the planes that it changes.
    Step((Step, u8)),
    /// With the distance between the target's values.
    Dither(f32),
    /// With the number of an index-to-colour map.
    IndexToColor(u8),
    ShareExponent(()),
    Fill(Fill),
    Join(u8),
    Merge(Merge),
    WriteBits(WriteBits),
    Shuffle(Shuffle),
    ShortToBytes(ShortToBytes),
    WordToChannels(WordToChannels),
    BytesToWord(BytesToWord),
    Alpha(Alpha),
    Grey(Grey),
    Lookup(Lookup),
}

impl Loop {
    /// Whether it needs a level that [`has_float_loops`](super::level::has_float_loops).
    pub(super) const fn works_on_floats(&self) -> bool {
        matches!(
            self,
            Self::FloatField(..)
                | Self::WideField(..)
                | Self::Step(..)
                | Self::Dither(..)
                | Self::ShareExponent(..)
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Area {
    Source,
    Target,
    /// With how many areas of the driver's working memory precede it.
    Scratch(u8),
}

/// Where the pixels of a block lie, or one plane of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub(crate) area: Area,
    /// The bytes that precede it, for each pixel of the block.
    pub(crate) depth: u8,
}

impl Slot {
    pub(crate) const SOURCE: Self = Self {
        area: Area::Source,
        depth: 0,
    };
    pub(crate) const TARGET: Self = Self {
        area: Area::Target,
        depth: 0,
    };

    pub(crate) const fn is(self, other: Self) -> bool {
        self.depth == other.depth
            && matches!(
                (self.area, other.area),
                (Area::Source, Area::Source)
                    | (Area::Target, Area::Target)
                    | (Area::Scratch(_), Area::Scratch(_))
            )
    }

    /// Plane `index` of those that begin here and have lanes of `width` bytes.
    pub(crate) const fn plane(self, index: usize, width: usize) -> Self {
        Self {
            depth: self.depth + (index * width) as u8,
            ..self
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Pass {
    pub(crate) work: Loop,
    /// `None` if it works on its output alone.
    pub(crate) input: Option<Slot>,
    pub(crate) output: Slot,
    /// The loop takes each pixel as this many: channels that are all treated alike.
    pub(crate) repeat: u8,
}
