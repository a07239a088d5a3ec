//! Small images and states to make calls on.

use pixel_layout::gl::{self, Framebuffer, PixelState};
use pixel_layout::{Error, Extent, PixelLayout, PixelStore, RawImageMut};

pub const UB: u32 = gl::UNSIGNED_BYTE;
/// Fills bytes that a call must not touch.
pub const EE: u8 = 0xEE;

/// Pixels whose rows touch.
#[derive(Clone, Debug, PartialEq)]
pub struct Pixels {
    pub bytes: Vec<u8>,
    layout: PixelLayout,
    extent: Extent,
}

impl Pixels {
    pub fn new<T: bytemuck::Pod>(
        format: u32,
        ty: u32,
        extent: impl Into<Extent>,
        values: &[T],
    ) -> Self {
        let layout =
            PixelLayout::from_gl(format.try_into().unwrap(), ty.try_into().unwrap()).unwrap();
        Self {
            bytes: bytes(values),
            layout,
            extent: extent.into(),
        }
    }

    /// All bytes are `EE`.
    pub fn blank(format: u32, ty: u32, extent: impl Into<Extent>) -> Self {
        let mut pixels = Self::new::<u8>(format, ty, extent, &[]);
        pixels.bytes = vec![
            EE;
            PixelStore::TIGHT
                .geometry(pixels.layout, pixels.extent)
                .unwrap()
                .required_len()
        ];
        pixels
    }

    pub fn view(&mut self) -> RawImageMut<'_> {
        RawImageMut::from_bytes(
            &mut self.bytes,
            self.layout,
            self.extent,
            &PixelStore::TIGHT,
        )
        .unwrap()
    }

    /// A frame with these pixels as the one buffer of their kind.
    pub fn frame(&mut self) -> Framebuffer<'_> {
        use pixel_layout::Class::*;
        match self.layout.class() {
            Depth => Framebuffer::new().with_depth(self.view()),
            Stencil => Framebuffer::new().with_stencil(self.view()),
            DepthStencil => Framebuffer::new().with_depth_stencil(self.view()),
            _ => Framebuffer::new().with_color(self.view()),
        }
    }

    pub fn texture(&mut self, internal_format: u32) -> gl::Texture<'_> {
        gl::Texture::new(self.view(), internal_format).unwrap()
    }

    /// All of the frame, through `read_pixels`.
    pub fn read<T: bytemuck::Pod>(
        &mut self,
        state: &mut PixelState,
        format: u32,
        ty: u32,
    ) -> Vec<T> {
        let [width, height] = [self.extent.width(), self.extent.height()].map(u32::cast_signed);
        let mut data = vec![EE; state.pack_len([width, height], format, ty).unwrap()];
        state
            .read_pixels(&self.frame(), 0, 0, width, height, format, ty, &mut data)
            .unwrap();
        bytemuck::pod_collect_to_vec(&data)
    }

    pub fn values<T: bytemuck::Pod>(&self) -> Vec<T> {
        bytemuck::pod_collect_to_vec(&self.bytes)
    }
}

pub fn bytes<T: bytemuck::Pod>(values: &[T]) -> Vec<u8> {
    bytemuck::cast_slice(values).to_vec()
}

/// A state with both alignments 1, and then these storage or transfer modes.
pub fn state(modes: &[(u32, f32)]) -> PixelState {
    let mut state = PixelState::new();
    for &(pname, param) in [(gl::PACK_ALIGNMENT, 1.0), (gl::UNPACK_ALIGNMENT, 1.0)]
        .iter()
        .chain(modes)
    {
        state
            .pixel_store_f(pname, param)
            .or_else(|_| state.pixel_transfer_f(pname, param))
            .unwrap();
    }
    state
}

pub fn code<T>(result: Result<T, Error>) -> u32 {
    result.map_or_else(|error| error.gl_code(), |_| gl::NO_ERROR)
}

pub fn get(state: &PixelState, pname: u32) -> f64 {
    let mut value = [0.0];
    state.get_double_v(pname, &mut value).unwrap();
    value[0]
}
