//! Plans a conversion of frames. An image is a frame of one plane.
//!
//! ```text
//! source ─► reader ─► pixels ─► turn ─► stages ─► writer ─► target
//! ```
//!
//! The reader brings each pixel of a tile to one place, in a [`Form`] that the engine can take. Which
//! arithmetic applies follows from the layouts and the stages alone. Between YUV of one matrix and range, a
//! [`Resampler`] takes the place of all that.

/// Runs plain loops as compiled for AVX2, if the level has it. The compiler makes vector code of them, and
/// their results are the same everywhere.
macro_rules! widest {
    ($level:expr, $body:expr) => {
        crate::frame::job::with_widest(
            $level,
            #[inline(always)]
            || $body,
        )
    };
}

mod decode;
mod encode;
mod form;
mod from_bytes;
mod lines;
mod resample;
#[cfg(test)]
mod route_tests;
mod run;
mod samples;
mod tensor;
#[cfg(all(test, target_arch = "x86_64"))]
mod tests;
mod tile;
mod to_bytes;

use super::layout::yuv::A;
use super::layout::{MOST_PLANES, joined};
use super::{FrameLayout, FrameMut, FrameRef};
use crate::kernel::to_float_planes::ToFloatPlanes;
use crate::kernel::{HAS_VECTORS, Level, best_level};
use crate::plan::{Plan, check_classes};
use crate::transfer::{Rectangle, Stages};
use crate::{Error, Orientation, PixelFormat, PixelLayout};
use decode::Decoder;
use encode::Encoder;
use form::{Form, has_color_bytes};
use from_bytes::FromBytes;
use pixel_layout_core::error;
use resample::Resampler;
use to_bytes::ToBytes;

/// The columns and rows of the largest block of pixels that share their chroma.
pub(super) const LARGEST_BLOCK: u32 = 4;

/// The pixels of a row that readers and writers take at a time.
const STRETCH: usize = if HAS_VECTORS { 512 } else { 64 };

/// Converts a part of the target.
pub(super) type Work<'a> = dyn Fn(&mut FrameMut<'_>, Rectangle) + Sync + 'a;

/// Has the work done on all of a part, in whatever pieces.
pub(super) type Divide = fn(FrameMut<'_>, Rectangle, &Work<'_>);

pub(super) fn in_one_part(mut target: FrameMut<'_>, part: Rectangle, work: &Work<'_>) {
    work(&mut target, part);
}

#[inline(always)]
fn with_widest<T>(level: Level, body: impl FnOnce() -> T) -> T {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if const { HAS_VECTORS }
        && let Some(simd) = level.as_avx2()
    {
        return fearless_simd::Simd::vectorize(simd, body);
    }
    let _ = level;
    body()
}

/// A plan for each plane.
type Plans = [Option<Plan>; MOST_PLANES];

fn plans(planes: &[PixelLayout], plan: &dyn Fn(PixelLayout) -> Plan) -> Plans {
    core::array::from_fn(|i| planes.get(i).map(|&plane| plan(plane)))
}

// There is no heap to put the plans on.
#[allow(clippy::large_enum_variant)]
#[derive(Clone)]
enum Reader {
    /// The pixels are in one place already.
    Image,
    /// Each plan moves the fields of a plane into words of their own.
    Planes(Plans),
    Floats(Decoder),
    Bytes(ToBytes),
}

#[allow(clippy::large_enum_variant)]
#[derive(Clone)]
enum Writer {
    /// Each plan has the stages, and fills a plane. One loop may do the work of them all.
    Planes(Plans, Option<ToFloatPlanes>),
    Floats(Encoder),
    Bytes(FromBytes),
}

#[allow(clippy::large_enum_variant)]
#[derive(Clone)]
pub(super) enum Job {
    Samples(Resampler),
    Pixels(Pipeline),
}

#[derive(Clone)]
pub(super) struct Pipeline {
    reader: Reader,
    form: Form,
    /// For a writer of YUV, the plan with the stages and what it gives, unless it has nothing to do.
    staging: Option<(Plan, Form)>,
    writer: Writer,
}

impl Job {
    pub(super) fn new(
        source: &FrameLayout,
        target: &FrameLayout,
        stages: &Stages<'_>,
    ) -> Result<Self, Error> {
        match (source.yuv(), target.yuv()) {
            (Some(from), Some(to))
                if !stages.needs_rgba() && (from.matrix, from.range) == (to.matrix, to.range) =>
            {
                Ok(Self::Samples(Resampler::new(
                    from,
                    to,
                    stages.modes.orientation,
                    stages.modes.dither,
                )))
            }
            _ => Pipeline::new(source, target, stages).map(Self::Pixels),
        }
    }

    /// For frames of the layouts, and with the stages, that were planned for.
    pub(super) fn convert(
        &self,
        source: &FrameRef<'_>,
        target: FrameMut<'_>,
        stages: &Stages<'_>,
        divide: Divide,
    ) -> Result<(), Error> {
        check_sizes(source.size(), target.size(), stages.modes.orientation)?;
        let (area, level) = (target.shape.area, best_level());
        if !area.size.contains(&0) {
            divide(target, area, &|target, part| {
                self.convert_part(level, source, target, part, stages)
            });
        }
        Ok(())
    }
}

impl Pipeline {
    fn new(source: &FrameLayout, target: &FrameLayout, stages: &Stages<'_>) -> Result<Self, Error> {
        let is_plain = !stages.needs_rgba();
        let is_exact = is_plain && !stages.modes.dither;
        let (from, to) = (source.pixel_planes(), target.pixel_planes());
        let (reader, form) = match (source.yuv(), target.yuv()) {
            (Some(from), None) if is_exact && ToBytes::suits(from, to) => {
                let reader = ToBytes::new(from, to);
                (Reader::Bytes(reader), Form::whole(reader.layout))
            }
            (Some(from), _) => (
                Reader::Floats(Decoder::new(from)),
                Form::floats(from.has(A)),
            ),
            (None, _) if from.len() == 1 => (Reader::Image, Form::whole(from[0])),
            (None, _) => {
                let form = |planes: &[PixelLayout]| {
                    joined(planes).map(|layout| Form {
                        layout,
                        is_planar: true,
                    })
                };
                let plan = |plane| {
                    Form::whole(plane)
                        .plan_to(form(&[plane]).unwrap_or(Form::whole(plane)), &Stages::NONE)
                };
                (Reader::Planes(plans(from, &plan)), form(from)?)
            }
        };
        check_classes(
            &form.layout,
            to.first().unwrap_or(&<[f32; 3]>::LAYOUT),
            stages,
        )?;
        let (staging, writer) = match target.yuv() {
            None => {
                let plans = plans(to, &|plane| form.plan_to(Form::whole(plane), stages));
                (
                    None,
                    Writer::Planes(plans, tensor::fuse(form, &plans, stages)),
                )
            }
            Some(to) if is_exact && has_color_bytes(&form.layout) && FromBytes::suits(to) => {
                let writer = FromBytes::new(to, form);
                let (bytes, is_ready) = (
                    Form::whole(writer.layout),
                    writer.layout.same_bytes_as(&form.layout),
                );
                (
                    (!is_ready).then(|| (form.plan_to(bytes, stages), bytes)),
                    Writer::Bytes(writer),
                )
            }
            Some(to) => {
                let (floats, mut clamped) = (Form::floats(to.has(A)), *stages);
                clamped.modes.clamp_result = true;
                let is_ready =
                    is_plain && source.yuv().is_some() && form.planes().1 >= floats.planes().1;
                let writer = Encoder::new(to, stages.modes.dither);
                (
                    (!is_ready).then(|| (form.plan_to(floats, &clamped), floats)),
                    Writer::Floats(writer),
                )
            }
        };
        Ok(Self {
            reader,
            form,
            staging,
            writer,
        })
    }
}

fn check_sizes(
    source: (u32, u32),
    target: (u32, u32),
    orientation: Orientation,
) -> Result<(), Error> {
    use crate::Extent;
    let [from, turned, to] =
        [source, orientation.size_after(source), target].map(|size| Extent::from(size).pack());
    if turned == to {
        Ok(())
    } else if turned == from {
        Err(error!(
            SizeMismatch, "the source has {from} pixels, but the target has {to}",
            from = from => Extent::unpack, to = to => Extent::unpack,
        ))
    } else {
        Err(error!(
            SizeMismatch, "with {orientation:?}, a source of {from} pixels needs a target of {turned}, not {to}",
            orientation = orientation => Orientation::unpack, from = from => Extent::unpack,
            turned = turned => Extent::unpack, to = to => Extent::unpack,
        ))
    }
}
