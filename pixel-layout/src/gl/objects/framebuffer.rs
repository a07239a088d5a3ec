//! The buffers that calls read from and draw into.

use crate::gl::objects::view::{View, relabel};
use crate::{Channel, Class, Error, Extent, RawImage, RawImageMut, RawImageRef};
use pixel_layout_core::{__private::class_name, error};

/// The colour, depth and stencil buffers of a frame, as views of any layout.
///
/// Row 0 of a view is the bottom row, so lend an image that is stored from the top as `flipped()`.
/// A colour buffer of colour indices puts the frame in index mode.
///
/// ```
/// use pixel_layout::{Image, formats::*, gl};
///
/// let mut color = Image::<Rgb565>::new((320, 240));
/// let mut depth = Image::<Depth24Stencil8>::new((320, 240));
/// let mut frame = gl::Framebuffer::new()
///     .with_color(color.view_mut().flipped())
///     .with_depth_stencil(depth.view_mut());
///
/// gl::PixelState::new().draw_pixels(&mut frame, 0, 0, 1, 1, gl::RGB, gl::UNSIGNED_BYTE, &[255, 0, 0])?;
/// assert_eq!(color[(0, 239)].to_bits(), 0xF800);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Framebuffer<'a> {
    /// By [`Part`]. A separate depth or stencil buffer hides that half of the combined one.
    buffers: [Option<View<'a>>; 4],
    pub(in crate::gl) samples: u32,
}

/// What a call moves.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::gl) enum Part {
    Color,
    Depth,
    Stencil,
    DepthStencil,
}

impl Part {
    #[inline]
    pub(in crate::gl) fn of(class: Class) -> Self {
        match class {
            Class::Depth => Self::Depth,
            Class::Stencil => Self::Stencil,
            Class::DepthStencil => Self::DepthStencil,
            _ => Self::Color,
        }
    }

    /// Depth and stencil apart; any other part as it is.
    #[inline]
    pub(in crate::gl) fn halves(self) -> &'static [Self] {
        match self {
            Self::DepthStencil => &[Self::Depth, Self::Stencil],
            _ => self.whole(),
        }
    }

    #[inline]
    fn whole(self) -> &'static [Self] {
        let all = &[Self::Color, Self::Depth, Self::Stencil, Self::DepthStencil];
        core::slice::from_ref(&all[self as usize])
    }

    /// This part of a view, so that the other half of a depth-stencil target stays as it is.
    #[inline]
    pub(in crate::gl) fn select(self, view: RawImageRef<'_>) -> RawImageRef<'_> {
        let channel = match (self, view.layout.class()) {
            (Self::Depth, Class::DepthStencil) => Channel::Depth,
            (Self::Stencil, Class::DepthStencil) => Channel::Stencil,
            _ => return view,
        };
        RawImage {
            layout: relabel(&view.layout, &[(channel, channel)]),
            ..view
        }
    }

    #[inline]
    fn name(discriminant: i128) -> &'static str {
        ["colour", "depth", "stencil", "depth-stencil"][discriminant as usize]
    }

    #[inline]
    pub(in crate::gl) fn missing(self) -> Error {
        error!(InvalidOperation, "the frame has no {part} buffer", part = self => Part::name)
    }
}

impl<'a> Framebuffer<'a> {
    /// A frame with no buffers.
    #[must_use]
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    #[inline]
    fn with(mut self, part: Part, view: View<'a>) -> Self {
        self.buffers[part as usize] = Some(view);
        self
    }

    /// Sets the colour buffer, which holds colour, integer colour or colour indices.
    #[must_use]
    pub fn with_color(self, view: impl Into<View<'a>>) -> Self {
        self.with(Part::Color, view.into())
    }

    /// Sets the depth buffer. Of a depth-stencil view only the depth is used.
    #[must_use]
    pub fn with_depth(self, view: impl Into<View<'a>>) -> Self {
        self.with(Part::Depth, view.into())
    }

    /// Sets the stencil buffer. Of a depth-stencil view only the stencil is used.
    #[must_use]
    pub fn with_stencil(self, view: impl Into<View<'a>>) -> Self {
        self.with(Part::Stencil, view.into())
    }

    /// Sets one view as both the depth and the stencil buffer.
    #[must_use]
    pub fn with_depth_stencil(mut self, view: impl Into<View<'a>>) -> Self {
        self.buffers[Part::Depth as usize..].fill_with(|| None);
        self.with(Part::DepthStencil, view.into())
    }

    /// With any count but 0, marks the frame as a multisampled framebuffer object, which cannot be
    /// read. A multisampled window can, so lend its resolved image without the mark.
    #[doc(alias = "SAMPLE_BUFFERS")]
    #[must_use]
    #[inline]
    pub fn with_samples(mut self, samples: u32) -> Self {
        self.samples = samples;
        self
    }

    /// The colour buffer, to look at between calls.
    #[must_use]
    #[inline]
    pub fn color(&self) -> Option<RawImageRef<'_>> {
        self.view(Part::Color)
    }

    /// The view that holds the depth.
    #[must_use]
    #[inline]
    pub fn depth(&self) -> Option<RawImageRef<'_>> {
        self.view(Part::Depth)
    }

    /// The view that holds the stencil.
    #[must_use]
    #[inline]
    pub fn stencil(&self) -> Option<RawImageRef<'_>> {
        self.view(Part::Stencil)
    }

    #[inline]
    fn slot(&self, part: Part) -> Part {
        match part {
            Part::Depth | Part::Stencil if self.buffers[part as usize].is_none() => {
                Part::DepthStencil
            }
            _ => part,
        }
    }

    #[inline]
    fn view(&self, part: Part) -> Option<RawImageRef<'_>> {
        self.buffers[self.slot(part) as usize]
            .as_ref()
            .map(View::read)
    }

    /// The passes that move `part`: two where depth and stencil lie apart.
    #[inline]
    pub(in crate::gl) fn passes(&self, part: Part) -> &'static [Part] {
        let combined = |&half: &Part| self.slot(half) == part && self.view(half).is_some();
        if part.halves().iter().all(combined) {
            part.whole()
        } else {
            part.halves()
        }
    }

    /// The buffer that holds `part`, if there is one, checked to be a single image of its kind.
    #[inline]
    pub(in crate::gl) fn buffer(&self, part: Part) -> Result<Option<RawImageRef<'_>>, Error> {
        let Some(view) = self.view(part) else {
            return Ok(None);
        };
        let (slot, class, extent) = (self.slot(part), view.layout.class(), view.extent());
        if Part::of(class) != slot && !Part::of(class).halves().contains(&slot) {
            Err(error!(
                ClassMismatch, "the frame's {slot} buffer holds {class}",
                slot = slot => Part::name, class = class => class_name,
            ))
        } else if extent.depth() != 1 || extent.volumes() != 1 {
            Err(error!(
                InvalidOperation, "a frame's buffer is one image, not {extent} pixels; lend a slice of the view",
                extent = extent.pack() => Extent::unpack,
            ))
        } else {
            Ok(Some(view))
        }
    }

    /// The buffer to read `part` from.
    #[inline]
    pub(in crate::gl) fn source(&self, part: Part) -> Result<RawImageRef<'_>, Error> {
        if self.samples != 0 {
            return Err(error!(
                InvalidOperation,
                "a framebuffer object with {samples} samples cannot be read; resolve it first",
                samples = self.samples,
            ));
        }
        Ok(part.select(self.buffer(part)?.ok_or(part.missing())?))
    }

    /// The buffer to draw `part` into, if there is one.
    #[inline]
    pub(in crate::gl) fn target(&mut self, part: Part) -> Result<Option<RawImageMut<'_>>, Error> {
        self.buffer(part)?;
        self.buffers[self.slot(part) as usize]
            .as_mut()
            .map(View::write)
            .transpose()
    }
}
