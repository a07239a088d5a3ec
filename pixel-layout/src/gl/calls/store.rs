//! glPixelStore and the stack of client state.

use crate::gl::state::store_modes::{Mode, StoreModes};
use crate::gl::state::{Api, PixelState};
use crate::gl::tokens::*;
use crate::number::round_to_int;
use crate::{Error, PixelStore};
use pixel_layout_core::error;

pub(in crate::gl) const CLIENT_STACK_LIMIT: usize = 16;

#[rustfmt::skip]
const PACK_MODES: &[(u32, Mode, Api)] = &[
    (PACK_ALIGNMENT, Mode::Alignment, Api::Es2),
    (PACK_ROW_LENGTH, Mode::RowLength, Api::Es3),
    (PACK_SKIP_ROWS, Mode::SkipRows, Api::Es3),
    (PACK_SKIP_PIXELS, Mode::SkipPixels, Api::Es3),
    (PACK_SKIP_IMAGES, Mode::SkipImages, Api::Core),
    (PACK_IMAGE_HEIGHT, Mode::ImageHeight, Api::Core),
    (PACK_SWAP_BYTES, Mode::SwapBytes, Api::Core),
    (PACK_LSB_FIRST, Mode::LsbFirst, Api::Core),
    (PACK_INVERT_MESA, Mode::Invert, Api::Core),
    (PACK_COMPRESSED_BLOCK_WIDTH, Mode::Block(0), Api::Core),
    (PACK_COMPRESSED_BLOCK_HEIGHT, Mode::Block(1), Api::Core),
    (PACK_COMPRESSED_BLOCK_DEPTH, Mode::Block(2), Api::Core),
    (PACK_COMPRESSED_BLOCK_SIZE, Mode::Block(3), Api::Core),
    (PACK_SKIP_VOLUMES_SGIS, Mode::SkipVolumes, Api::Compatibility),
    (PACK_IMAGE_DEPTH_SGIS, Mode::ImageDepth, Api::Compatibility),
];

#[rustfmt::skip]
const UNPACK_MODES: &[(u32, Mode, Api)] = &[
    (UNPACK_ALIGNMENT, Mode::Alignment, Api::Es2),
    (UNPACK_ROW_LENGTH, Mode::RowLength, Api::Es3),
    (UNPACK_SKIP_ROWS, Mode::SkipRows, Api::Es3),
    (UNPACK_SKIP_PIXELS, Mode::SkipPixels, Api::Es3),
    (UNPACK_SKIP_IMAGES, Mode::SkipImages, Api::Es3),
    (UNPACK_IMAGE_HEIGHT, Mode::ImageHeight, Api::Es3),
    (UNPACK_SWAP_BYTES, Mode::SwapBytes, Api::Core),
    (UNPACK_LSB_FIRST, Mode::LsbFirst, Api::Core),
    (UNPACK_COMPRESSED_BLOCK_WIDTH, Mode::Block(0), Api::Core),
    (UNPACK_COMPRESSED_BLOCK_HEIGHT, Mode::Block(1), Api::Core),
    (UNPACK_COMPRESSED_BLOCK_DEPTH, Mode::Block(2), Api::Core),
    (UNPACK_COMPRESSED_BLOCK_SIZE, Mode::Block(3), Api::Core),
    (UNPACK_SKIP_VOLUMES_SGIS, Mode::SkipVolumes, Api::Compatibility),
    (UNPACK_IMAGE_DEPTH_SGIS, Mode::ImageDepth, Api::Compatibility),
];

#[rustfmt::skip]
const WEBGL_UNPACK_MODES: &[(u32, Mode, Api)] = &[
    (UNPACK_FLIP_Y_WEBGL, Mode::Invert, Api::Es2),
    (UNPACK_PREMULTIPLY_ALPHA_WEBGL, Mode::Premultiply, Api::Es2),
    (UNPACK_COLORSPACE_CONVERSION_WEBGL, Mode::ColorspaceConversion, Api::Es2),
];

impl PixelState {
    /// Sets a storage mode. Any value but 0 makes a boolean true.
    ///
    /// # Errors
    ///
    /// `INVALID_VALUE` for a negative count, an alignment other than 1, 2, 4 or 8, or a colour
    /// space conversion other than `NONE` or `BROWSER_DEFAULT_WEBGL`.
    #[doc(alias = "glPixelStorei")]
    #[inline]
    pub fn pixel_store_i(&mut self, pname: u32, param: i32) -> Result<(), Error> {
        self.set_store_mode(pname, param.into())
    }

    /// [`pixel_store_i`](Self::pixel_store_i) for a float, which a count rounds to nearest.
    ///
    /// # Errors
    ///
    /// As [`pixel_store_i`](Self::pixel_store_i).
    #[doc(alias = "glPixelStoref")]
    #[inline]
    pub fn pixel_store_f(&mut self, pname: u32, param: f32) -> Result<(), Error> {
        self.set_store_mode(pname, param.into())
    }

    #[inline]
    fn set_store_mode(&mut self, pname: u32, param: f64) -> Result<(), Error> {
        self.enter(Api::Es2)?;
        let (mode, modes) = if let Some(mode) = self.find_mode(PACK_MODES, pname) {
            (mode, &mut self.pack)
        } else if let Some(mode) = self.find_unpack_mode(pname) {
            (mode, &mut self.unpack)
        } else {
            return Err(self.unknown(pname));
        };
        let value = match mode {
            Mode::SwapBytes | Mode::LsbFirst | Mode::Invert | Mode::Premultiply => {
                (param != 0.0).into()
            }
            _ => round_to_int(param),
        };
        let negative = |_| error!(InvalidValue, "{pname} cannot be negative, but is {value}", pname = pname => Token, value = value);
        modes.set(mode, value.try_into().map_err(negative)?)
    }

    #[inline]
    fn find_mode(&self, modes: &[(u32, Mode, Api)], pname: u32) -> Option<Mode> {
        let &(_, mode, api) = modes.iter().find(|row| row.0 == pname)?;
        self.has(api).then_some(mode)
    }

    #[inline]
    fn find_unpack_mode(&self, pname: u32) -> Option<Mode> {
        let webgl = self
            .find_mode(WEBGL_UNPACK_MODES, pname)
            .filter(|_| self.is_webgl());
        webgl.or_else(|| self.find_mode(UNPACK_MODES, pname))
    }

    #[inline]
    pub(in crate::gl) fn store_mode(&self, pname: u32) -> Option<u32> {
        let pack = self
            .find_mode(PACK_MODES, pname)
            .map(|mode| self.pack.get(mode));
        pack.or_else(|| Some(self.unpack.get(self.find_unpack_mode(pname)?)))
    }

    /// Sets `PACK_CMYK_HINT_EXT` or `UNPACK_CMYK_HINT_EXT`. Every mode gives the same pixels.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` unless `mode` is `DONT_CARE`, `FASTEST` or `NICEST`.
    #[doc(alias = "glHint")]
    #[inline]
    pub fn hint(&mut self, target: u32, mode: u32) -> Result<(), Error> {
        self.enter(Api::Es2)?;
        if !matches!(mode, DONT_CARE | FASTEST | NICEST) {
            return Err(self.unknown(mode));
        }
        match target {
            PACK_CMYK_HINT_EXT if self.has(Api::Compatibility) => self.pack.cmyk_hint = mode,
            UNPACK_CMYK_HINT_EXT if self.has(Api::Compatibility) => self.unpack.cmyk_hint = mode,
            _ => return Err(self.unknown(target)),
        }
        Ok(())
    }

    /// The `PACK_` modes as a typed value.
    #[must_use]
    #[inline]
    pub fn pack_store(&self) -> PixelStore {
        self.pack.store
    }

    /// The `UNPACK_` modes as a typed value.
    #[must_use]
    #[inline]
    pub fn unpack_store(&self) -> PixelStore {
        self.unpack.store
    }

    /// Sets the `PACK_` modes that a [`PixelStore`] has, in any profile. A pitch in bytes holds
    /// until the row length or the alignment is set.
    #[inline]
    pub fn set_pack_store(&mut self, store: PixelStore) {
        self.pack.store = store;
    }

    /// [`set_pack_store`](Self::set_pack_store) for the `UNPACK_` modes.
    #[inline]
    pub fn set_unpack_store(&mut self, store: PixelStore) {
        self.unpack.store = store;
    }

    /// Saves the storage modes and the buffer bindings, if `mask` has `CLIENT_PIXEL_STORE_BIT`.
    /// The compressed-block modes belong to no group, and are not saved.
    ///
    /// # Errors
    ///
    /// `STACK_OVERFLOW` if 16 entries are saved already.
    #[doc(alias = "glPushClientAttrib")]
    #[inline]
    pub fn push_client_attrib(&mut self, mask: u32) -> Result<(), Error> {
        self.enter(Api::Compatibility)?;
        if self.client_stack.len() == CLIENT_STACK_LIMIT {
            return Err(error!(
                StackOverflow,
                "the stack of client state is full at {limit} entries",
                limit = CLIENT_STACK_LIMIT
            ));
        }
        let saves = mask & CLIENT_PIXEL_STORE_BIT != 0;
        self.client_stack
            .push(saves.then_some([self.pack, self.unpack]));
        Ok(())
    }

    /// Restores what the last [`push_client_attrib`](Self::push_client_attrib) saved.
    ///
    /// # Errors
    ///
    /// `STACK_UNDERFLOW` if nothing is saved.
    #[doc(alias = "glPopClientAttrib")]
    #[inline]
    pub fn pop_client_attrib(&mut self) -> Result<(), Error> {
        self.enter(Api::Compatibility)?;
        let Some(entry) = self.client_stack.pop() else {
            return Err(error!(StackUnderflow, "the stack of client state is empty"));
        };
        for (modes, saved) in [&mut self.pack, &mut self.unpack]
            .into_iter()
            .zip(entry.into_iter().flatten())
        {
            *modes = StoreModes {
                block: modes.block,
                ..saved
            };
        }
        Ok(())
    }
}
