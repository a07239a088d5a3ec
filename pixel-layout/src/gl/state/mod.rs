//! The state, and the rules that every call starts with.

#[cfg(feature = "imaging")]
pub(super) mod imaging;
pub(super) mod pixel_maps;
pub(super) mod store_modes;
pub(super) mod transfer_modes;

use self::store_modes::StoreModes;
use self::transfer_modes::TransferModes;
use crate::gl::tokens::{PATCHES, Token};
use crate::{Error, Profile, SignedRule};
use alloc::vec::Vec;
use pixel_layout_core::error;

const STIPPLE_LEN: usize = 32 * 32 / 8;

/// The state that OpenGL's pixel calls read, and the calls themselves.
///
/// The [module's page](crate::gl) lists the errors that all calls share.
///
/// ```
/// use pixel_layout::{Profile, gl};
///
/// let mut webgl = gl::PixelState::new().with_profile(Profile::WebGl1);
/// webgl.pixel_store_i(gl::UNPACK_ALIGNMENT, 1)?;
/// assert_eq!(webgl.unpack_len([3, 2], gl::RGB, gl::UNSIGNED_BYTE)?, 18);
/// assert!(webgl.pixel_store_i(gl::UNPACK_ROW_LENGTH, 64).is_err());
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PixelState {
    pub(super) profile: Profile,
    inside_begin: bool,
    pub(super) pack: StoreModes,
    pub(super) unpack: StoreModes,
    /// The pack and unpack modes, where the mask asked for them.
    pub(super) client_stack: Vec<Option<[StoreModes; 2]>>,
    /// In ascending order.
    pub(super) mapped_buffers: Vec<u32>,
    pub(super) transfer: TransferModes,
    pub(super) zoom: [f32; 2],
    pub(super) raster_color: [f32; 4],
    pub(super) raster_index: f32,
    /// Rows of four bytes, the leftmost pixel in the top bit.
    pub(super) stipple: [u8; STIPPLE_LEN],
    #[cfg(feature = "imaging")]
    pub(super) imaging: Option<alloc::boxed::Box<imaging::ImagingState>>,
}

/// The least API that has a call or a token. Each has all that the earlier ones have.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Api {
    Es2,
    Es3,
    Core,
    Compatibility,
}

impl Default for PixelState {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl PixelState {
    /// The state of a new context of the compatibility profile.
    #[must_use]
    #[inline]
    pub fn new() -> Self {
        Self {
            profile: Profile::Compatibility,
            inside_begin: false,
            pack: StoreModes::INITIAL,
            unpack: StoreModes::INITIAL,
            client_stack: Vec::new(),
            mapped_buffers: Vec::new(),
            transfer: TransferModes::new(),
            zoom: [1.0; 2],
            raster_color: [1.0; 4],
            raster_index: 1.0,
            stipple: [0xFF; STIPPLE_LEN],
            #[cfg(feature = "imaging")]
            imaging: None,
        }
    }

    /// Accepts only the calls, parameters and pairs that `profile` has.
    #[must_use]
    #[inline]
    pub fn with_profile(mut self, profile: Profile) -> Self {
        self.profile = profile;
        self
    }

    /// Chooses the formula for all signed normalised data. OpenGL before 4.2 has the legacy one.
    #[must_use]
    #[inline]
    pub fn with_signed_rule(mut self, rule: SignedRule) -> Self {
        self.transfer.modes.signed_rule = rule;
        self
    }

    /// The API that the state follows.
    #[must_use]
    #[inline]
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// Starts a primitive. Until [`end`](Self::end), every other call fails.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` if `mode` is no primitive.
    #[doc(alias = "glBegin")]
    #[inline]
    pub fn begin(&mut self, mode: u32) -> Result<(), Error> {
        self.enter(Api::Compatibility)?;
        if mode > PATCHES {
            return Err(error!(InvalidEnum, "{mode} is no primitive", mode = mode => Token));
        }
        self.inside_begin = true;
        Ok(())
    }

    /// Ends a primitive.
    ///
    /// # Errors
    ///
    /// `INVALID_OPERATION` without a [`begin`](Self::begin).
    #[doc(alias = "glEnd")]
    #[inline]
    pub fn end(&mut self) -> Result<(), Error> {
        if !core::mem::take(&mut self.inside_begin) {
            return Err(error!(InvalidOperation, "end was called without begin"));
        }
        Ok(())
    }

    #[inline]
    pub(super) fn has(&self, api: Api) -> bool {
        api <= match self.profile {
            Profile::Es2 | Profile::WebGl1 => Api::Es2,
            Profile::Es3 | Profile::WebGl2 => Api::Es3,
            Profile::Core => Api::Core,
            _ => Api::Compatibility,
        }
    }

    /// Whether WebGL's rules hold, beside those of its version of OpenGL ES.
    #[inline]
    pub(super) fn is_webgl(&self) -> bool {
        matches!(self.profile, Profile::WebGl1 | Profile::WebGl2)
    }

    /// The first check of a call that `api` has.
    #[inline]
    pub(super) fn enter(&self, api: Api) -> Result<(), Error> {
        if self.inside_begin {
            Err(error!(
                InvalidOperation,
                "the call is not allowed between begin and end"
            ))
        } else if !self.has(api) {
            Err(self.lacks_call())
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn lacks_call(&self) -> Error {
        error!(InvalidOperation, "{profile} lacks this call", profile = self.profile => profile_at)
    }

    /// The error for a token that a call does not take.
    #[inline]
    pub(super) fn unknown(&self, token: u32) -> Error {
        error!(
            InvalidEnum, "this call does not take {token} in {profile}",
            token = token => Token, profile = self.profile => profile_at,
        )
    }
}

/// The profile with this discriminant, for messages.
#[inline]
pub(super) fn profile_at(discriminant: i128) -> Profile {
    use Profile::{Core, Es2, Es3, WebGl1, WebGl2};
    [Core, Es3, Es2, WebGl2, WebGl1]
        .into_iter()
        .find(|&profile| profile as i128 == discriminant)
        .unwrap_or_default()
}
