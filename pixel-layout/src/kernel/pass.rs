//! A loop with its settings, and where it reads and writes.

use super::driver::WindowCall;
use super::field::{FloatField, IntegerField, ShortField, WideField};
use super::fused::{
    Alpha, BytesToWord, Grey, IndexToBytes, LinearBytes, Lookup, LookupTable, ShortToBytes,
    Shuffle, WordToChannels,
};
use super::read::{ReadBits, Unpack};
use super::window::Turn;
#[cfg(feature = "frame")]
use super::window::{Halve, Interpolate, PackedCells, Resample, Walk};
use super::write::{Fill, Merge, Pack, WriteBits};
#[cfg(feature = "frame")]
use super::yuv::{Decode, Quantize, Rescale, ToBlocks, ToChroma, ToLuma, YuvToPixels};
use super::{Level, Slot};
use crate::scalar::{Recipe, Side, Step};
use crate::transfer::Stages;
use core::fmt;

/// What all the passes of a conversion share.
pub(crate) struct Context<'a> {
    pub(crate) level: Level,
    pub(crate) stages: &'a Stages<'a>,
    pub(crate) recipe: &'a Recipe,
    /// The results of every source pixel, if the plan looks them up.
    pub(crate) table: Option<&'a LookupTable>,
}

/// One pass over one block. Each slice begins at its first pixel, and may go on past its last.
pub(crate) struct Operands<'a> {
    /// The first input is empty if the loop works in place on its output.
    pub(crate) inputs: [&'a [u8]; 5],
    pub(crate) outputs: [&'a mut [u8]; 5],
    /// A multiple of [`GROUP`](super::GROUP).
    pub(crate) pixels: usize,
    /// The place of the block's first pixel in the dither pattern.
    pub(crate) position: [u32; 2],
    /// The order of the bits in an input and in an output that is a stream.
    pub(crate) sides: [&'a Side; 2],
    pub(crate) context: &'a Context<'a>,
}

impl<'a> Operands<'a> {
    /// Without inputs and outputs yet.
    #[inline(always)]
    pub(super) fn new(
        pixels: usize,
        position: [u32; 2],
        sides: [&'a Side; 2],
        context: &'a Context<'a>,
    ) -> Self {
        Self {
            inputs: [&[]; _],
            outputs: Default::default(),
            pixels,
            position,
            sides,
            context,
        }
    }

    /// The first `len` bytes of the first `K` inputs.
    #[inline(always)]
    pub(super) fn inputs<const K: usize>(&self, len: usize) -> [&'a [u8]; K] {
        let mut inputs = [&[][..]; K];
        crate::scalar::each!(i in 0..K => { inputs[i] = &self.inputs[i][..len] });
        inputs
    }

    #[inline(always)]
    pub(super) fn outputs<const K: usize>(&mut self, len: usize) -> [&'a mut [u8]; K] {
        let mut outputs: [&mut [u8]; K] = core::array::from_fn(|_| Default::default());
        crate::scalar::each!(i in 0..K => { outputs[i] = &mut core::mem::take(&mut self.outputs[i])[..len] });
        outputs
    }
}

/// The [`Operands`] of a loop with one input and one output, few enough to stay in registers.
pub(crate) struct Call<'a> {
    pub(crate) input: &'a [u8],
    pub(crate) output: &'a mut [u8],
    pub(crate) pixels: usize,
    pub(crate) position: [u32; 2],
    pub(crate) sides: [&'a Side; 2],
    pub(crate) context: &'a Context<'a>,
}

impl<'a> From<&mut Operands<'a>> for Call<'a> {
    #[inline(always)]
    fn from(operands: &mut Operands<'a>) -> Self {
        Self {
            input: operands.inputs[0],
            output: core::mem::take(&mut operands.outputs[0]),
            pixels: operands.pixels,
            position: operands.position,
            sides: operands.sides,
            context: operands.context,
        }
    }
}

/// A loop with settings of type `T`, compiled for every level.
pub(crate) type Kernel<T> = fn(&T, &mut Operands<'_>);

/// The loop of a window, which takes a rectangle of any size.
pub(crate) type WindowKernel<T> = fn(&T, &mut WindowCall<'_, '_>);

macro_rules! loops {
    (
        $($(#[doc = $doc:literal])* $(#[cfg($cfg:meta)])? $name:ident($settings:ty),)*
        ; $($(#[cfg($window_cfg:meta)])? $window:ident($window_settings:ty),)*
    ) => {
        /// A kernel and its settings.
        #[derive(Clone, Copy)]
        pub(crate) enum Loop {
            $($(#[doc = $doc])* $(#[cfg($cfg)])? $name(Kernel<$settings>, $settings),)*
            $($(#[cfg($window_cfg)])? $window(WindowKernel<$window_settings>, $window_settings),)*
        }

        impl Loop {
            pub(crate) const fn is_window(&self) -> bool {
                match self {
                    $($(#[cfg($window_cfg)])? Self::$window(..) => true,)*
                    _ => false,
                }
            }

            #[inline]
            pub(super) fn run(&self, operands: &mut Operands<'_>) {
                match self {
                    $($(#[cfg($cfg)])? Self::$name(kernel, settings) => kernel(settings, operands),)*
                    _ => unreachable!("a window takes no block"),
                }
            }

            pub(super) fn run_window(&self, call: &mut WindowCall<'_, '_>) {
                match self {
                    $($(#[cfg($window_cfg)])? Self::$window(kernel, settings) => kernel(settings, call),)*
                    _ => unreachable!("the loop is no window"),
                }
            }
        }

        impl fmt::Debug for Loop {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                if let Self::Step(_, (step, _)) = self {
                    return step.fmt(f);
                }
                f.write_str(match self {
                    $($(#[cfg($cfg)])? Self::$name(..) => stringify!($name),)*
                    $($(#[cfg($window_cfg)])? Self::$window(..) => stringify!($window),)*
                })
            }
        }
    };
}

loops! {
    ReadBits(ReadBits),
    /// With the bytes of a word.
    Split(u8),
    Unpack(Unpack),
    ShortField(ShortField),
    FloatField(FloatField),
    WideField(WideField),
    IntegerField(IntegerField),
    /// With the planes that it changes.
    Step((Step, u8)),
    /// With the distance between the target's values.
    Dither(f32),
    /// With the number of each output's index-to-colour map.
    IndexToColor([u8; 4]),
    ShareExponent(()),
    Invert(super::step::Invert),
    Pack(Pack),
    Fill(Fill),
    /// With the bytes of a cell.
    Copy(u8),
    Join(u8),
    Merge(Merge),
    WriteBits(WriteBits),
    Shuffle(Shuffle),
    ShortToBytes(ShortToBytes),
    WordToChannels(WordToChannels),
    BytesToWord(BytesToWord),
    Alpha(Alpha),
    LinearBytes(LinearBytes),
    IndexToBytes(IndexToBytes),
    Grey(Grey),
    Lookup(Lookup),
    /// With the channels that have no curve.
    LinearChannels(u8),
    #[cfg(feature = "frame")] YuvToPixels(YuvToPixels),
    #[cfg(feature = "frame")] ToLuma(ToLuma),
    #[cfg(feature = "frame")] ToChroma(ToChroma),
    #[cfg(feature = "frame")] Decode(Decode),
    /// With the factors of Y, U and V.
    #[cfg(feature = "frame")] Encode([[f32; 3]; 3]),
    #[cfg(feature = "frame")] Quantize(Quantize),
    #[cfg(feature = "frame")] Rescale(Rescale),
    ; // The windows.
    Turn(Turn),
    Scalar(()),
    #[cfg(feature = "frame")] Resample(Resample),
    #[cfg(feature = "frame")] Halve(Halve),
    #[cfg(feature = "frame")] Weave(()),
    #[cfg(feature = "frame")] ToBlocks(ToBlocks),
    #[cfg(feature = "frame")] ReadSamples(Walk),
    #[cfg(feature = "frame")] WriteSamples(Walk),
    #[cfg(feature = "frame")] ReadCells(PackedCells),
    #[cfg(feature = "frame")] WriteCells(PackedCells),
    #[cfg(feature = "frame")] Demosaic(Interpolate),
    #[cfg(feature = "frame")] PickSites(crate::scalar::sensor::Mosaic),
}

impl Loop {
    /// Whether it needs a level that [`has_all_loops`](super::level::has_all_loops).
    pub(crate) const fn works_on_floats(&self) -> bool {
        matches!(
            self,
            Self::FloatField(..)
                | Self::WideField(..)
                | Self::Step(..)
                | Self::Dither(..)
                | Self::ShareExponent(..)
                | Self::Unpack(..)
                | Self::Pack(..)
                | Self::LinearBytes(..)
                | Self::IndexToBytes(..)
        )
    }
}

/// Where an operand of a pass lies during its leg.
#[derive(Clone, Copy)]
pub(crate) enum Location {
    /// With its number among the leg's inputs, or among its outputs.
    Input(u8),
    Output(u8),
    /// A buffer that holds one block. It comes after so many local buffers, which take so many bytes for each unit.
    Local(u8, u16),
}

#[derive(Clone, Copy)]
pub(crate) struct Operand {
    pub(crate) slot: Slot,
    pub(crate) location: Location,
    /// Its number among the inputs or the outputs of the loop.
    pub(crate) index: u8,
    pub(crate) is_output: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Pass {
    pub(crate) work: Loop,
    /// From the highest slot to the lowest, so that the driver can cut them off its memory in turn.
    pub(crate) operands: [Operand; 8],
    pub(crate) operand_count: u8,
    /// How many of the loop's pixels make a unit of the leg. A loop may count each channel as a pixel.
    pub(crate) repeat: u8,
}

impl Pass {
    #[inline]
    pub(crate) const fn operands(&self) -> &[Operand] {
        self.operands.split_at(self.operand_count as usize).0
    }
}
