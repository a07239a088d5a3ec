//! One conversion to measure, with its buffers.

use crate::timing::{Contender, race};
use crate::{Options, limit, oracle, samples};
use pixel_layout::{
    ConvertTo, Converter, Image, ImageMut, ImageRef, PixelFormat, PixelLayout, PixelStore,
    RawImageMut, RawImageRef, Transfer,
};
use std::hint::black_box;

pub const SMALL: (u32, u32) = (16, 16);
pub const IN_CACHE: (u32, u32) = (256, 128);
pub const FULL_HD: (u32, u32) = (1920, 1080);

/// The random pixels that a larger image repeats. A prime, so that they fall in every lane.
const DISTINCT_PIXELS: usize = 32771;

pub struct Work {
    pub name: String,
    pub layouts: [PixelLayout; 2],
    pub size: (u32, u32),
    /// The pixels between one row's end and the next row.
    gap: u32,
    pub source: Vec<u8>,
    pub target: Vec<u8>,
}

impl Work {
    pub fn new(source: PixelLayout, target: PixelLayout, size: (u32, u32)) -> Self {
        Self::padded(source, target, size, 0)
    }

    pub fn padded(source: PixelLayout, target: PixelLayout, size: (u32, u32), gap: u32) -> Self {
        let pixels = (size.0 + gap) as usize * size.1 as usize;
        let len = pixels * oracle::size(&source).max(oracle::size(&target));
        let mut bytes = samples::pixels(
            &source,
            pixels.clamp(1, DISTINCT_PIXELS),
            true,
            &mut fastrand::Rng::with_seed(1),
        );
        bytes = bytes.repeat(len.div_ceil(bytes.len()));
        Self {
            name: format!("{source} → {target}"),
            layouts: [source, target],
            size,
            gap,
            source: bytes,
            target: vec![samples::FILLER; len],
        }
    }

    pub fn pixels(&self) -> usize {
        self.size.0 as usize * self.size.1 as usize
    }

    pub fn gigapixels_a_second(&self, seconds: f64) -> f64 {
        self.pixels() as f64 / seconds / 1e9
    }

    fn store(&self) -> PixelStore {
        PixelStore::TIGHT.with_row_length(self.size.0 + self.gap)
    }

    /// Makes two raw views and converts, as a user would on each frame.
    pub fn raw<'a>(&self, transfer: Option<Transfer>) -> Contender<'a> {
        self.with_views(move |source, target| match &transfer {
            Some(transfer) => source.convert_into_with(target, transfer).unwrap(),
            None => source.convert_into(target).unwrap(),
        })
    }

    /// Makes two raw views and runs a `Converter` that was made beforehand.
    pub fn planned<'a>(&self, transfer: &Transfer) -> Contender<'a> {
        let converter = Converter::new_with(self.layouts[0], self.layouts[1], transfer).unwrap();
        self.with_views(move |source, target| converter.convert(source, target).unwrap())
    }

    pub fn with_views<'a>(
        &self,
        convert: impl Fn(&RawImageRef<'_>, &mut RawImageMut<'_>) + 'a,
    ) -> Contender<'a> {
        let ([from, to], size, store) = (self.layouts, self.size, self.store());
        Box::new(move |source, target| {
            let source = RawImageRef::from_bytes(source, from, size, &store).unwrap();
            convert(
                &source,
                &mut RawImageMut::from_bytes(target, to, size, &store).unwrap(),
            );
        })
    }

    /// Panics unless `is_right(source pixel, target pixel)` at about 2000 places, the last included.
    pub fn check_with(
        &mut self,
        contender: &mut Contender<'_>,
        is_right: impl Fn(&[u8], &[u8]) -> bool,
    ) {
        self.target.fill(samples::FILLER);
        contender(&self.source, &mut self.target);
        let [from, to] = self.layouts.map(|layout| oracle::size(&layout));
        for pixel in (0..self.pixels()).rev().step_by((self.pixels() / 2000) | 1) {
            let place = pixel + pixel / self.size.0 as usize * self.gap as usize;
            let (source, target) = (
                &self.source[place * from..][..from],
                &self.target[place * to..][..to],
            );
            assert!(
                is_right(source, target),
                "{}: {source:02x?} gave {target:02x?}",
                self.name
            );
        }
    }

    /// Checks a plain conversion against rational arithmetic.
    pub fn check(&mut self, contender: &mut Contender<'_>) {
        let [from, to] = self.layouts;
        self.check_with(contender, |source, target| {
            oracle::is_right(&from, &to, source, &[samples::FILLER; 20], target)
        });
    }

    /// The seconds of the limit, and of each contender.
    pub fn race(
        &mut self,
        options: &Options,
        rounds: usize,
        contenders: Vec<Contender<'_>>,
    ) -> (f64, Vec<f64>) {
        let [from, to] = self.layouts.map(|layout| oracle::size(&layout));
        let mut all: Vec<_> = limit::contenders(self.pixels(), from, to)
            .into_iter()
            .chain(contenders)
            .collect();
        let seconds = race(options, rounds, &self.source, &mut self.target, &mut all);
        (seconds[0].min(seconds[1]), seconds[2..].to_vec())
    }
}

/// Makes two typed views and converts.
pub fn typed<'a, S: ConvertTo<T>, T: PixelFormat>(size: (u32, u32)) -> Contender<'a> {
    Box::new(move |source, target| {
        let source = ImageRef::<S>::from_bytes(source, size, &PixelStore::TIGHT).unwrap();
        source
            .convert_into(&mut ImageMut::<T>::from_bytes(target, size, &PixelStore::TIGHT).unwrap())
            .unwrap();
    })
}

/// Converts between two images that exist, which hold the pixels of `work` in buffers of their own.
pub fn typed_images<'a, S: ConvertTo<T>, T: PixelFormat>(work: &Work) -> Contender<'a> {
    let pixels = bytemuck::pod_collect_to_vec(&work.source[..work.pixels() * size_of::<S>()]);
    let source = Image::<S>::from_vec(pixels, work.size).unwrap();
    let mut target = Image::<T>::new(work.size);
    Box::new(move |_, _| {
        black_box(&source)
            .convert_into(black_box(&mut target))
            .unwrap()
    })
}

/// Converts typed slices.
pub fn typed_slices<'a, S: ConvertTo<T>, T: PixelFormat>(size: (u32, u32)) -> Contender<'a> {
    let pixels = size.0 as usize * size.1 as usize;
    Box::new(move |source, target| {
        let source: &[S] = bytemuck::cast_slice(&source[..pixels * size_of::<S>()]);
        pixel_layout::convert::<S, T>(
            source,
            bytemuck::cast_slice_mut(&mut target[..pixels * size_of::<T>()]),
        )
        .unwrap();
    })
}
