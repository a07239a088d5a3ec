//! The storage modes of one direction.

use crate::gl::tokens::{BROWSER_DEFAULT_WEBGL, DONT_CARE, NONE, Token};
use crate::{Error, PixelStore};
use pixel_layout_core::error;

/// The client state of one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::gl) struct StoreModes {
    pub(in crate::gl) store: PixelStore,
    /// A compressed block's width, height, depth and bytes.
    pub(in crate::gl) block: [u32; 4],
    /// `PACK_INVERT_MESA`, or `UNPACK_FLIP_Y_WEBGL`.
    pub(in crate::gl) invert: bool,
    pub(in crate::gl) premultiply: bool,
    pub(in crate::gl) colorspace_conversion: u32,
    pub(in crate::gl) cmyk_hint: u32,
    pub(in crate::gl) buffer: u32,
}

#[derive(Clone, Copy)]
pub(in crate::gl) enum Mode {
    SwapBytes,
    LsbFirst,
    Invert,
    Premultiply,
    ColorspaceConversion,
    Alignment,
    RowLength,
    SkipRows,
    SkipPixels,
    SkipImages,
    ImageHeight,
    SkipVolumes,
    ImageDepth,
    Block(usize),
}

impl StoreModes {
    pub(in crate::gl) const INITIAL: Self = Self {
        store: PixelStore::new(),
        block: [0; 4],
        invert: false,
        premultiply: false,
        colorspace_conversion: BROWSER_DEFAULT_WEBGL,
        cmyk_hint: DONT_CARE,
        buffer: 0,
    };

    #[inline]
    pub(in crate::gl) fn get(&self, mode: Mode) -> u32 {
        match mode {
            Mode::SwapBytes => self.store.swap_bytes().into(),
            Mode::LsbFirst => self.store.lsb_first().into(),
            Mode::Invert => self.invert.into(),
            Mode::Premultiply => self.premultiply.into(),
            Mode::ColorspaceConversion => self.colorspace_conversion,
            Mode::Alignment => self.store.alignment().bytes(),
            Mode::RowLength => self.store.row_length(),
            Mode::SkipRows => self.store.skip_rows(),
            Mode::SkipPixels => self.store.skip_pixels(),
            Mode::SkipImages => self.store.skip_images(),
            Mode::ImageHeight => self.store.image_height(),
            Mode::SkipVolumes => self.store.skip_volumes(),
            Mode::ImageDepth => self.store.image_depth(),
            Mode::Block(i) => self.block[i],
        }
    }

    #[inline]
    pub(in crate::gl) fn set(&mut self, mode: Mode, value: u32) -> Result<(), Error> {
        let store = self.store;
        match mode {
            Mode::SwapBytes => self.store = store.with_swap_bytes(value != 0),
            Mode::LsbFirst => self.store = store.with_lsb_first(value != 0),
            Mode::Invert => self.invert = value != 0,
            Mode::Premultiply => self.premultiply = value != 0,
            Mode::ColorspaceConversion if matches!(value, NONE | BROWSER_DEFAULT_WEBGL) => {
                self.colorspace_conversion = value
            }
            Mode::ColorspaceConversion => {
                return Err(error!(
                    InvalidValue, "the colour space conversion is NONE or BROWSER_DEFAULT_WEBGL, not {value}",
                    value = value => Token,
                ));
            }
            // A pitch would hide these two.
            Mode::Alignment => {
                self.store = store.with_alignment(value.try_into()?).with_row_stride(0)
            }
            Mode::RowLength => self.store = store.with_row_length(value).with_row_stride(0),
            Mode::SkipRows => self.store = store.with_skip_rows(value),
            Mode::SkipPixels => self.store = store.with_skip_pixels(value),
            Mode::SkipImages => self.store = store.with_skip_images(value),
            Mode::ImageHeight => self.store = store.with_image_height(value),
            Mode::SkipVolumes => self.store = store.with_skip_volumes(value),
            Mode::ImageDepth => self.store = store.with_image_depth(value),
            Mode::Block(i) => self.block[i] = value,
        }
        Ok(())
    }
}
