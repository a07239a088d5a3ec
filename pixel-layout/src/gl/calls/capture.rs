//! The pixels of a call in a display list.

use crate::gl::rules::tight::{tight_copy, zeroed};
use crate::gl::state::store_modes::StoreModes;
use crate::gl::state::{Api, PixelState};
use crate::{Error, PixelStore, RawImageRef};
use alloc::vec::Vec;

/// A copy of a call's pixels, taken under the storage modes of one moment.
///
/// A display list keeps it beside the call's other arguments. It serves every call that unpacks.
///
/// ```
/// use pixel_layout::{Image, gl};
///
/// let mut state = gl::PixelState::new();
/// state.pixel_store_i(gl::UNPACK_SKIP_PIXELS, 1)?;
/// let pixels = state.capture([1, 1], gl::RGB, gl::UNSIGNED_BYTE, &[0, 0, 0, 10, 20, 30])?;
///
/// // Later storage modes do not matter, but later transfer modes do.
/// state.pixel_store_i(gl::UNPACK_SKIP_PIXELS, 5)?;
/// state.pixel_transfer_f(gl::RED_SCALE, 2.0)?;
/// let mut screen = Image::<[u8; 3]>::new((1, 1));
/// let mut frame = gl::Framebuffer::new().with_color(screen.view_mut());
/// state.replay(&pixels, |state, data| {
///     state.draw_pixels(&mut frame, 0, 0, 1, 1, gl::RGB, gl::UNSIGNED_BYTE, data)
/// })?;
/// assert_eq!(screen[(0, 0)], [20, 20, 30]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[doc(alias("display list", "glNewList"))]
#[derive(Clone, Debug, PartialEq)]
pub struct Captured {
    bytes: Vec<u8>,
    modes: StoreModes,
}

impl Captured {
    /// The pixels of `view`, which lies in its storage under `modes`.
    #[inline]
    pub(in crate::gl) fn new(view: &RawImageRef<'_>, modes: &StoreModes) -> Result<Self, Error> {
        // Rows that overlap would take any amount of memory if they were laid side by side.
        if view.grid.overlaps() {
            let used = &view.storage[..view.grid.span().end];
            let mut bytes = zeroed(used.len())?;
            bytes.copy_from_slice(used);
            return Ok(Self {
                bytes,
                modes: StoreModes {
                    buffer: 0,
                    ..*modes
                },
            });
        }
        let store = PixelStore::TIGHT.with_swap_bytes(modes.store.swap_bytes());
        Ok(Self {
            bytes: tight_copy(view)?,
            modes: StoreModes {
                store,
                invert: modes.invert,
                premultiply: modes.premultiply,
                ..StoreModes::INITIAL
            },
        })
    }

    /// The bytes that [`replay`](PixelState::replay) hands over. A call with two pointers takes its
    /// second from here.
    #[must_use]
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }
}

impl PixelState {
    /// Copies the pixels that a call of this size, in one to four dimensions, would unpack now.
    /// Bitmaps and the stipple are `COLOR_INDEX` and `BITMAP`.
    ///
    /// # Errors
    ///
    /// Those of the size, the pair and the data. OpenGL reports them when the list runs.
    pub fn capture<const N: usize>(
        &self,
        size: [i32; N],
        format: u32,
        ty: u32,
        data: &[u8],
    ) -> Result<Captured, Error> {
        self.enter(Api::Es2)?;
        Captured::new(
            &self.unpack_view(&self.request(size, format, ty)?, data)?,
            &self.unpack,
        )
    }

    /// Runs `call` with the captured bytes, under unpack modes that fit them and with no unpack
    /// buffer, and then restores both. All other state is that of now.
    #[doc(alias = "glCallList")]
    pub fn replay<T>(&mut self, pixels: &Captured, call: impl FnOnce(&mut Self, &[u8]) -> T) -> T {
        let current = core::mem::replace(&mut self.unpack, pixels.modes);
        let result = call(self, &pixels.bytes);
        self.unpack = current;
        result
    }
}
