//! A job as a call of each version of the library.

#[cfg(not(feature = "released"))]
use pixel_layout as released_library;
#[cfg(feature = "released")]
use released as released_library;

/// The two versions share no types, so only a macro can state the calls once.
macro_rules! calls {
    ($module:ident, $library:ident) => {
        pub mod $module {
            use super::$library;
            use crate::stages::Stage;
            use crate::timing::Contender;
            use crate::versions::{Call, Job, NORMAL};
            use $library::formats::*;
            use $library::frame::{FrameConverter, FrameLayout, FrameMut, FrameRef};
            use $library::{
                ConvertTo, Converter, ImageMut, ImageRef, Orientation, PixelFormat, PixelLayout,
                PixelStore, RawImageMut, RawImageRef, Transfer,
            };

            crate::stages::define_transfer!($library);

            fn whole_transfer(job: &Job) -> Transfer {
                let orientation = Orientation::from_exif(job.orientation.to_exif()).unwrap();
                let mut transfer = transfer(&job.stages).with_orientation(orientation);
                if job.normalizes {
                    let ([r, g, b], [x, y, z]) = (NORMAL[0], NORMAL[1]);
                    transfer = transfer
                        .with_scale([1.0 / x, 1.0 / y, 1.0 / z, 1.0])
                        .with_bias([-r / x, -g / y, -b / z, 0.0]);
                }
                match job.palette.is_empty() {
                    true => transfer,
                    false => transfer.with_palette(&job.palette).unwrap(),
                }
            }

            fn with_frames(
                job: &Job,
                convert: impl Fn(&FrameRef<'_>, &mut FrameMut<'_>) + 'static,
            ) -> Contender<'static> {
                let [from, to] = job.layouts.each_ref().map(|text| text.parse().unwrap());
                let [size, turned] = job.buffer_sizes();
                Box::new(move |source, target| {
                    convert(
                        &FrameRef::from_bytes(source, from, size).unwrap(),
                        &mut FrameMut::from_bytes(target, to, turned).unwrap(),
                    )
                })
            }

            fn android(job: &Job) -> Contender<'static> {
                let (to, size) = (job.layouts[1].parse().unwrap(), job.size);
                let pitch = size.0 as usize;
                Box::new(move |source, target| {
                    let (luma, vu) = source.split_at(pitch * size.1 as usize);
                    let planes = [(luma, pitch, 1), (&vu[1..], pitch, 2), (vu, pitch, 2)];
                    FrameRef::from_stepped_planes(&planes, FrameLayout::I420, size)
                        .unwrap()
                        .convert_into_frame(&mut FrameMut::from_bytes(target, to, size).unwrap())
                        .unwrap()
                })
            }

            fn packed(job: &Job) -> [PixelLayout; 2] {
                job.layouts.each_ref().map(|text| text.parse().unwrap())
            }

            fn with_raw_views(
                job: &Job,
                convert: impl Fn(&RawImageRef<'_>, &mut RawImageMut<'_>) + 'static,
            ) -> Contender<'static> {
                let ([from, to], size) = (packed(job), job.size);
                let turned = job.orientation.size_after(size);
                let stores = job.buffer_sizes().map(|size| match job.gap {
                    0 => PixelStore::TIGHT,
                    _ => PixelStore::TIGHT.with_row_length(size.0),
                });
                Box::new(move |source, target| {
                    convert(
                        &RawImageRef::from_bytes(source, from, size, &stores[0]).unwrap(),
                        &mut RawImageMut::from_bytes(target, to, turned, &stores[1]).unwrap(),
                    )
                })
            }

            fn in_place(job: &Job) -> Contender<'static> {
                let ([from, to], size) = (packed(job), job.size);
                Box::new(move |_, pixels| {
                    RawImageMut::from_bytes(pixels, from, size, &PixelStore::TIGHT)
                        .unwrap()
                        .convert_in_place(to)
                        .unwrap()
                })
            }

            /// The typed call from `S` to `T`, if those are the job's layouts.
            fn typed_as<S: ConvertTo<T>, T: PixelFormat>(job: &Job) -> Option<Contender<'static>> {
                let (size, store) = (job.size, &PixelStore::TIGHT);
                (packed(job) == [S::LAYOUT, T::LAYOUT]).then_some(Box::new(
                    move |source, target| {
                        ImageRef::<S>::from_bytes(source, size, store)
                            .unwrap()
                            .convert_into(
                                &mut ImageMut::<T>::from_bytes(target, size, store).unwrap(),
                            )
                            .unwrap()
                    },
                ))
            }

            fn typed(job: &Job) -> Contender<'static> {
                fn with_bgra<P>(job: &Job) -> Option<Contender<'static>>
                where
                    P: ConvertTo<Bgra8>,
                    Bgra8: ConvertTo<P>,
                {
                    typed_as::<P, Bgra8>(job).or_else(|| typed_as::<Bgra8, P>(job))
                }
                with_bgra::<Rgb565>(job)
                    .or_else(|| with_bgra::<Argb1555>(job))
                    .or_else(|| with_bgra::<Argb4444>(job))
                    .or_else(|| with_bgra::<Bgr10A2>(job))
                    .or_else(|| with_bgra::<Bgr8>(job))
                    .or_else(|| typed_as::<Rgba8, Bgra8>(job))
                    .expect("only the eleven pairs have typed calls")
            }

            pub(in crate::versions) fn contender(job: &Job) -> Contender<'static> {
                let transfer = whole_transfer(job);
                match job.call {
                    Call::Frames => with_frames(job, move |source, target| {
                        source.convert_into_frame_with(target, &transfer).unwrap()
                    }),
                    Call::FrameConverter => {
                        let parse = |side: usize| job.layouts[side].parse::<FrameLayout>().unwrap();
                        let plan = FrameConverter::new_with(parse(0), parse(1), &transfer).unwrap();
                        with_frames(job, move |from, to| plan.convert(from, to).unwrap())
                    }
                    Call::Android => android(job),
                    Call::Raw => with_raw_views(job, move |source, target| {
                        source.convert_into_with(target, &transfer).unwrap()
                    }),
                    Call::Converter => {
                        let [from, to] = packed(job);
                        let plan = Converter::new_with(from, to, &transfer).unwrap();
                        with_raw_views(job, move |from, to| plan.convert(from, to).unwrap())
                    }
                    Call::Typed => typed(job),
                    Call::InPlace => in_place(job),
                }
            }
        }
    };
}

use pixel_layout as current_library;
calls!(current, current_library);
calls!(old, released_library);
