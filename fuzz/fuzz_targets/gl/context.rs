//! A state, and the images that are lent to its calls.

use crate::arguments::InternalFormat;
use arbitrary::Result;
use pixel_layout::gl::{self, Framebuffer, PixelState, Texture, View};
use pixel_layout::{Class, Error, Extent, ImageRef, Profile, RawImageMut, RawImageRef};
use pixel_layout_fuzz::choose::{self, Input};
use pixel_layout_fuzz::memory::Placement;

#[derive(Clone, Debug)]
pub struct Surface {
    pub image: Placement,
    pub bytes: Vec<u8>,
    flipped: bool,
    read_only: bool,
}

impl Surface {
    fn new(input: &mut Input, class: Class, extent: Extent) -> Result<Option<Self>> {
        let image = Placement {
            layout: choose::layout(input, class)?,
            extent,
            store: choose::store(input)?,
        };
        if !image.is_small() {
            return Ok(None);
        }
        Ok(Some(Self {
            image,
            bytes: choose::bytes(input, image.required_len() as usize)?,
            flipped: input.arbitrary()?,
            read_only: choose::rarely(input)?,
        }))
    }

    fn lend(&mut self) -> View<'_> {
        let image = &self.image;
        let (layout, extent, store) = (image.layout, image.extent, &image.store);
        if self.read_only {
            let view = RawImageRef::from_bytes(&self.bytes, layout, extent, store).unwrap();
            (if self.flipped { view.flipped() } else { view }).into()
        } else {
            let view = RawImageMut::from_bytes(&mut self.bytes, layout, extent, store).unwrap();
            (if self.flipped { view.flipped() } else { view }).into()
        }
    }

    /// The pixel at these window coordinates, if there is one.
    pub fn pixel(&self, [x, y]: [i64; 2]) -> Option<Vec<u8>> {
        let (width, height) = (self.image.extent.width(), self.image.extent.height());
        let x = u32::try_from(x).ok().filter(|&x| x < width)?;
        let y = u32::try_from(y).ok().filter(|&y| y < height)?;
        let row = if self.flipped { height - 1 - y } else { y };
        Some(self.image.get(&self.bytes, [x, row, 0, 0]))
    }
}

#[derive(Clone, Debug)]
pub struct Context {
    pub state: PixelState,
    /// Colour, depth and stencil together, depth, stencil, and the texture.
    pub surfaces: [Option<Surface>; 5],
    internal_format: u32,
    samples: u32,
}

/// What a call works on.
pub struct Lent<'a> {
    pub state: &'a mut PixelState,
    pub frame: Framebuffer<'a>,
    pub texture: Result<Texture<'a>, Error>,
}

impl Context {
    pub fn new(input: &mut Input) -> Result<Self> {
        let mut state = PixelState::new().with_signed_rule(choose::signed_rule(input)?);
        if !choose::rarely(input)? {
            state = state.with_imaging();
        }
        if choose::rarely(input)? {
            state =
                state.with_profile(*input.choose(&[Profile::Core, Profile::Es3, Profile::Es2])?);
        } else if choose::rarely(input)? {
            state = state.with_profile(*input.choose(&[Profile::WebGl2, Profile::WebGl1])?);
            for mode in [gl::UNPACK_FLIP_Y_WEBGL, gl::UNPACK_PREMULTIPLY_ALPHA_WEBGL] {
                state
                    .pixel_store_i(mode, input.arbitrary::<bool>()?.into())
                    .unwrap();
            }
        }
        let mut surfaces = [const { None }; 5];
        for (place, surface) in surfaces.iter_mut().enumerate() {
            let class = match place {
                1 => Class::DepthStencil,
                2 => Class::Depth,
                3 => Class::Stencil,
                _ => choose::class(input)?,
            };
            if input.arbitrary::<bool>()? == (1..4).contains(&place) {
                let extent = choose::extent(input, 20)?;
                *surface = Surface::new(input, class, extent)?;
            }
        }
        Ok(Self {
            state,
            surfaces,
            internal_format: input.arbitrary::<InternalFormat>()?.0,
            samples: choose::rarely(input)?.into(),
        })
    }

    pub fn texture_extent(&self) -> Extent {
        let texture = self.surfaces[4].as_ref();
        texture.map_or(0.into(), |texture| texture.image.extent)
    }

    pub fn lend<'a>(&'a mut self) -> Lent<'a> {
        let views = self.surfaces.each_mut();
        let [buffers @ .., texels] = views.map(|surface| surface.as_mut().map(Surface::lend));
        let setters: [fn(_, View<'a>) -> _; 4] = [
            Framebuffer::with_color,
            Framebuffer::with_depth_stencil,
            Framebuffer::with_depth,
            Framebuffer::with_stencil,
        ];
        let mut frame = Framebuffer::new().with_samples(self.samples);
        for (view, with) in buffers.into_iter().zip(setters) {
            if let Some(view) = view {
                frame = with(frame, view);
            }
        }
        let no_texels = || {
            ImageRef::<[u8; 4]>::from_pixels(&[], (0, 0))
                .unwrap()
                .into()
        };
        Lent {
            state: &mut self.state,
            frame,
            texture: Texture::new(texels.unwrap_or_else(no_texels), self.internal_format),
        }
    }

    fn pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a Surface, &'a Surface)> {
        let [ours, theirs] = [self, other].map(|context| context.surfaces.iter().flatten());
        ours.zip(theirs)
    }

    pub fn equals(&self, other: &Self) -> bool {
        // A state that holds a NaN does not equal itself.
        (self.state == other.state || format!("{:?}", self.state) == format!("{:?}", other.state))
            && (self.pairs(other)).all(|(ours, theirs)| ours.bytes == theirs.bytes)
    }

    /// Whether every bit between the images' pixels is as it was.
    pub fn keeps_gaps_of(&self, before: &Self) -> bool {
        self.pairs(before).all(|(now, before)| {
            let mut expected = before.bytes.clone();
            if now.bytes != expected {
                now.image.copy(&now.bytes, &now.image, &mut expected);
            }
            now.bytes == expected
        })
    }
}
