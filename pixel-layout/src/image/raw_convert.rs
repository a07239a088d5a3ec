//! Conversion of raw views.

#[cfg(feature = "alloc")]
use super::Image;
use super::{Borrowed, ImageMut, ImageRef, RawImage, RawImageMut, RawImageRef};
#[cfg(feature = "resize")]
use crate::frame::cores::Cores;
use crate::job::{Job, check_indices};
use crate::scalar::Plane;
use crate::transfer::Stages;
use crate::{Error, PixelFormat, PixelLayout, Position, Transfer};

impl<S: Borrowed> RawImage<S> {
    /// Converts each pixel into the same place in `target`. Nothing is allocated.
    ///
    /// Depth or stencil alone leaves the other half of a depth-stencil target as it is.
    ///
    /// # Errors
    ///
    /// The extents differ, or the classes cannot meet. Nothing is written.
    #[inline]
    pub fn convert_into(&self, target: &mut RawImageMut<'_>) -> Result<(), Error> {
        self.view().convert_through(target, &Stages::NONE)
    }

    /// [`convert_into`](Self::convert_into), through the stages of `transfer`.
    ///
    /// # Errors
    ///
    /// The target's extent is not the source's, as the orientation leaves it, or the classes cannot
    /// meet: indices and colour need a palette between them. Nothing is written.
    #[inline]
    pub fn convert_into_with(
        &self,
        target: &mut RawImageMut<'_>,
        transfer: &Transfer,
    ) -> Result<(), Error> {
        self.view().convert_through(target, &transfer.stages())
    }

    /// A single image, converted to a pixel type.
    ///
    /// # Errors
    ///
    /// The view has more than one image, the classes cannot meet, or the result cannot be allocated.
    #[cfg(feature = "alloc")]
    pub fn to_image<P: PixelFormat>(&self) -> Result<Image<P>, Error> {
        self.to_image_with(&Transfer::new())
    }

    /// [`to_image`](Self::to_image), through the stages of `transfer`.
    ///
    /// # Errors
    ///
    /// As [`to_image`](Self::to_image). Indices and colour need a palette between them.
    #[cfg(feature = "alloc")]
    pub fn to_image_with<P: PixelFormat>(&self, transfer: &Transfer) -> Result<Image<P>, Error> {
        let size = (self.extent().width(), self.extent().height());
        crate::plan::check_classes(&self.layout, &P::LAYOUT, &transfer.stages())?;
        let mut image = Image::try_new(transfer.modes.orientation.size_after(size))?;
        self.convert_into_with(&mut image.as_raw_mut(), transfer)?;
        Ok(image)
    }

    /// One pixel, converted to `P`. This is for inspection: it plans a conversion on every call.
    ///
    /// # Errors
    ///
    /// The position is outside the image, or the classes cannot meet.
    pub fn read_pixel<P: PixelFormat>(&self, position: impl Into<Position>) -> Result<P, Error> {
        let mut pixel = [P::zeroed()];
        let source = self.view().sub_image(position, 1)?;
        source.convert_into(&mut ImageMut::from_pixels(&mut pixel, (1, 1))?.into())?;
        Ok(pixel[0])
    }
}

impl<S: Borrowed> RawImage<S> {
    /// [`check_indices`], for each image of the view.
    #[inline]
    pub(crate) fn check_indices(
        &self,
        target: &PixelLayout,
        stages: &Stages<'_>,
    ) -> Result<(), Error> {
        if !stages.modes.strict_indices || self.extent().is_empty() {
            return Ok(());
        }
        let [width, height, depth, volumes] = self.extent().size;
        for (z, t) in (0..volumes).flat_map(|t| (0..depth).map(move |z| (z, t))) {
            let plane = Plane {
                bytes: self.storage.bytes(),
                side: self.grid.side(0, [0, z, t]),
            };
            check_indices(
                plane,
                [&self.layout, target],
                ([width as usize, height as usize], 0),
                stages,
            )?;
        }
        Ok(())
    }

    #[cfg(feature = "resize")]
    #[inline]
    pub(super) fn is_resized(&self, target: &RawImageMut<'_>, stages: &Stages<'_>) -> bool {
        stages.may_resize()
            && stages.modes.orientation.extent_after(self.extent()).size != target.extent().size
    }
}

impl RawImageRef<'_> {
    /// An image is a frame of one plane.
    #[cfg(feature = "resize")]
    #[inline(never)]
    pub(super) fn resize_into(
        &self,
        target: &mut RawImageMut<'_>,
        stages: &Stages<'_>,
        cores: Cores,
    ) -> Result<(), Error> {
        use crate::frame::view::sealed::{Source, Target};
        crate::frame::job::convert(
            crate::kernel::loop_level(),
            &self.frame()?,
            &mut target.frame_mut()?,
            stages,
            None,
            cores,
        )
    }

    /// Converts between any two views, through any stages.
    pub(crate) fn convert_through(
        &self,
        target: &mut RawImageMut<'_>,
        stages: &Stages<'_>,
    ) -> Result<(), Error> {
        #[cfg(feature = "resize")]
        if self.is_resized(target, stages) {
            return self.resize_into(target, stages, Cores::One);
        }
        self.grid
            .check_turned_size(stages.modes.orientation, &target.grid)?;
        crate::plan::check_classes(&self.layout, &target.layout, stages)?;
        self.check_indices(&target.layout, stages)?;
        Job::with(crate::kernel::loop_level(), |job| {
            let pixels = self.grid.extent.pixels();
            job.plan_images([self.layout, target.layout], stages, pixels);
            job.convert(self, target, stages);
        });
        Ok(())
    }
}

impl RawImageMut<'_> {
    /// Sets one pixel, converted from `P`. It plans a conversion on every call.
    ///
    /// # Errors
    ///
    /// The position is outside the image, or the classes cannot meet.
    pub fn write_pixel<P: PixelFormat>(
        &mut self,
        position: impl Into<Position>,
        pixel: P,
    ) -> Result<(), Error> {
        let mut target = self.view_mut().sub_image(position, 1)?;
        ImageRef::from_pixels(&[pixel], (1, 1))?
            .as_raw()
            .convert_into(&mut target)
    }
}
