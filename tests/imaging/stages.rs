//! The stages against the model, in every call and in a `Pipeline`.

use crate::model::{Picture, Rgba, Stage, bin, floats};
use crate::scene::*;
use fastrand::Rng;
use pixel_layout::gl::*;
use pixel_layout::imaging::{Border, Channels, ColorTable, Filter, Histogram, Minmax, Pipeline};
use pixel_layout::{Image, Transfer};
use std::array::from_fn;

const FORMATS: [(u32, Channels); 6] = [
    (ALPHA, Channels::Alpha),
    (LUMINANCE, Channels::Luminance),
    (LUMINANCE_ALPHA, Channels::LuminanceAlpha),
    (INTENSITY, Channels::Intensity),
    (RGB, Channels::Rgb),
    (RGBA, Channels::Rgba),
];
const BORDERS: [u32; 4] = [REDUCE, CONSTANT_BORDER, REPLICATE_BORDER, IGNORE_BORDER_HP];

fn narrow<const N: usize>(values: [f64; N]) -> [f32; N] {
    values.map(|value| value as f32)
}

/// Values that an `f32` holds.
fn random<const N: usize>(rng: &mut Rng, low: f64, high: f64) -> [f64; N] {
    narrow(from_fn(|_| low + (high - low) * rng.f64())).map(f64::from)
}

fn picture(rng: &mut Rng, width: usize, height: usize) -> (Picture, Pixels) {
    let bytes: Vec<[u8; 4]> = (0..width * height)
        .map(|_| rng.u32(..).to_le_bytes())
        .collect();
    let pixels = bytes
        .iter()
        .map(|pixel| pixel.map(|byte| f64::from(byte) / 255.0))
        .collect();
    (
        Picture {
            width,
            height,
            pixels,
        },
        Pixels::new(RGBA, UB, (width as u32, height as u32), &bytes),
    )
}

/// The same seeded stages three times over.
struct Setup {
    model: Vec<Stage>,
    state: PixelState,
    pipeline: Pipeline,
    rng: Rng,
}

impl Setup {
    fn new(seed: u64) -> Self {
        Self {
            model: Vec::new(),
            state: crate::imaging(&[]),
            pipeline: Pipeline::new(),
            rng: Rng::with_seed(seed),
        }
    }

    fn extend(&mut self, with: impl FnOnce(Pipeline) -> Pipeline) {
        self.pipeline = with(std::mem::take(&mut self.pipeline));
    }

    fn scale_and_bias(&mut self, scales: [u32; 4], biases: [u32; 4]) -> ([f32; 4], [f32; 4]) {
        let (scale, bias) = (
            random(&mut self.rng, 0.6, 1.4),
            random(&mut self.rng, -0.2, 0.2),
        );
        for (pname, param) in scales
            .into_iter()
            .zip(scale)
            .chain(biases.into_iter().zip(bias))
        {
            self.state.pixel_transfer_f(pname, param as f32).unwrap();
        }
        self.model.push(Stage::ScaleAndBias(scale, bias));
        (narrow(scale), narrow(bias))
    }

    fn transfer(&mut self) {
        let (scale, bias) = self.scale_and_bias(
            [RED_SCALE, GREEN_SCALE, BLUE_SCALE, ALPHA_SCALE],
            [RED_BIAS, GREEN_BIAS, BLUE_BIAS, ALPHA_BIAS],
        );
        self.model.push(Stage::Clamp);
        self.extend(|pipeline| {
            pipeline.with_transfer(
                Transfer::new()
                    .with_scale(scale)
                    .with_bias(bias)
                    .with_clamp(true),
            )
        });
    }

    fn table(&mut self, target: u32, (format, channels): (u32, Channels), len: usize) {
        let entries: Vec<Rgba> = (0..len).map(|_| random(&mut self.rng, 0.0, 1.0)).collect();
        self.state
            .color_table(target, format, len as i32, RGBA, FLOAT, &floats(&entries))
            .unwrap();
        self.state.enable(target).unwrap();
        let table = ColorTable::new(
            channels,
            &Vec::from_iter(entries.iter().copied().map(narrow)),
        )
        .unwrap();
        let with = [
            Pipeline::with_color_table,
            Pipeline::with_post_convolution_table,
            Pipeline::with_post_color_matrix_table,
        ];
        self.extend(|pipeline| with[(target - COLOR_TABLE) as usize](pipeline, table));
        self.model.push(Stage::Table(format, entries));
    }

    fn convolution(
        &mut self,
        target: u32,
        (format, channels): (u32, Channels),
        [width, height]: [usize; 2],
        border: u32,
    ) {
        let mut weights = |len: usize| {
            Vec::from_iter(
                (0..len).map(|_| random::<4>(&mut self.rng, -0.5 / len as f64, 2.5 / len as f64)),
            )
        };
        let (row, column, mut pixels) = (weights(width), weights(height), weights(width * height));
        let typed = |weights: &[Rgba]| Vec::from_iter(weights.iter().copied().map(narrow));
        let (w, h) = (width as i32, height as i32);
        let filter = if target == SEPARABLE_2D {
            pixels = (0..width * height)
                .map(|i| from_fn(|c| row[i % width][c] * column[i / width][c]))
                .collect();
            self.state
                .separable_filter_2d(
                    target,
                    format,
                    w,
                    h,
                    RGBA,
                    FLOAT,
                    &floats(&row),
                    &floats(&column),
                )
                .unwrap();
            Filter::separable(channels, &typed(&row), &typed(&column))
        } else {
            self.state
                .convolution_filter_2d(target, format, w, h, RGBA, FLOAT, &floats(&pixels))
                .unwrap();
            Filter::new(channels, (w as u32, h as u32), &typed(&pixels))
        };
        let color = random(&mut self.rng, -0.5, 1.5);
        self.state
            .convolution_parameter_i(target, CONVOLUTION_BORDER_MODE, border as i32)
            .unwrap();
        self.state
            .convolution_parameter_fv(target, CONVOLUTION_BORDER_COLOR, &narrow(color))
            .unwrap();
        self.state.enable(target).unwrap();
        self.model.push(Stage::Convolution {
            format,
            filter: Picture {
                width,
                height,
                pixels,
            },
            border,
            color,
        });

        let (scale, bias) = self.scale_and_bias(
            from_fn(|c| POST_CONVOLUTION_RED_SCALE + c as u32),
            from_fn(|c| POST_CONVOLUTION_RED_BIAS + c as u32),
        );
        let typed_borders = [
            Border::Reduce,
            Border::Constant(narrow(color)),
            Border::Replicate,
            Border::Ignore,
        ];
        let border = typed_borders[BORDERS.iter().position(|&known| known == border).unwrap()];
        self.extend(|pipeline| {
            pipeline
                .with_convolution(filter.unwrap(), border)
                .with_post_convolution(scale, bias)
        });
    }

    fn matrix(&mut self) {
        let matrix = random(&mut self.rng, -0.2, 0.7);
        self.state.matrix_mode(COLOR).unwrap();
        self.state.load_matrix_f(&narrow(matrix)).unwrap();
        self.model.push(Stage::Matrix(matrix));
        let (scale, bias) = self.scale_and_bias(
            from_fn(|c| POST_COLOR_MATRIX_RED_SCALE + c as u32),
            from_fn(|c| POST_COLOR_MATRIX_RED_BIAS + c as u32),
        );
        self.extend(|pipeline| {
            pipeline
                .with_color_matrix(narrow(matrix))
                .with_post_color_matrix(scale, bias)
        });
    }

    /// What each of the six ways makes of `source`.
    fn results(&mut self, source: &mut Pixels, result: &Picture) -> [Vec<u8>; 6] {
        let [width, height] = [
            source.view().extent().width(),
            source.view().extent().height(),
        ]
        .map(u32::cast_signed);
        assert_eq!(
            self.state.convolved_size([width, height]),
            [result.width as i32, result.height as i32]
        );
        let mut out =
            [(); 6].map(|()| Pixels::blank(RGBA, UB, (result.width as u32, result.height as u32)));
        let state = &mut self.state;
        state
            .read_pixels(
                &source.frame(),
                0,
                0,
                width,
                height,
                RGBA,
                UB,
                &mut out[0].bytes,
            )
            .unwrap();
        state
            .draw_pixels(
                &mut out[1].frame(),
                0,
                0,
                width,
                height,
                RGBA,
                UB,
                &source.bytes,
            )
            .unwrap();
        state
            .copy_pixels_between(
                &source.frame(),
                &mut out[2].frame(),
                0,
                0,
                0,
                0,
                width,
                height,
                COLOR,
            )
            .unwrap();
        state
            .tex_image_2d(
                &mut out[3].texture(RGBA8),
                width,
                height,
                RGBA,
                UB,
                &source.bytes,
            )
            .unwrap();
        state
            .copy_tex_image_2d(
                &source.frame(),
                &mut out[4].texture(RGBA8),
                0,
                0,
                width,
                height,
            )
            .unwrap();
        self.pipeline
            .convert_into(&source.view(), &mut out[5].view())
            .unwrap();
        out.map(|pixels| pixels.bytes)
    }

    #[track_caller]
    fn check(&mut self, width: usize, height: usize) -> Picture {
        let (picture, mut source) = picture(&mut self.rng, width, height);
        let expected = picture.through(&self.model);
        let results = self.results(&mut source, &expected);
        assert!(
            expected.matches(&results[0]),
            "{width} × {height} through {:?}",
            self.model
        );
        assert!(results.iter().all(|result| *result == results[0]));
        picture
    }
}

#[test]
fn each_table_looks_up_the_channels_of_its_format() {
    for target in COLOR_TABLE..=POST_COLOR_MATRIX_COLOR_TABLE {
        for (format, len) in FORMATS.into_iter().zip([1, 2, 16, 256, 4096, 64]) {
            let mut setup = Setup::new(len as u64);
            setup.table(target, format, len);
            setup.check(13, 5);
        }
    }
}

#[test]
fn every_filter_follows_the_formula_with_every_format_and_border() {
    let mut rng = Rng::with_seed(2);
    for target in [CONVOLUTION_2D, SEPARABLE_2D] {
        for (format, border) in FORMATS
            .into_iter()
            .flat_map(|format| BORDERS.map(|border| (format, border)))
        {
            for _ in 0..6 {
                let mut setup = Setup::new(rng.u64(..));
                setup.convolution(target, format, [rng.usize(1..7), rng.usize(1..7)], border);
                setup.check(rng.usize(1..40), rng.usize(1..9));
            }
        }
    }
}

#[test]
fn wide_images_have_no_seams() {
    for (target, border) in [CONVOLUTION_2D, SEPARABLE_2D]
        .into_iter()
        .flat_map(|target| BORDERS.map(|border| (target, border)))
    {
        let mut setup = Setup::new(3);
        setup.convolution(target, FORMATS[4], [5, 2], border);
        setup.check(4097, 3);
    }
    let mut setup = Setup::new(4);
    setup.matrix();
    setup.check(2051, 2);
}

#[test]
fn the_largest_filter_works_on_a_smaller_image() {
    let mut setup = Setup::new(5);
    setup.convolution(
        CONVOLUTION_2D,
        FORMATS[5],
        [Filter::MAX_SIZE as usize; 2],
        REPLICATE_BORDER,
    );
    setup.check(3, 2);
}

#[test]
fn with_every_stage_on_only_the_specified_order_gives_the_result() {
    let mut setup = Setup::new(6);
    setup.transfer();
    setup.table(COLOR_TABLE, FORMATS[5], 16);
    setup.convolution(CONVOLUTION_2D, FORMATS[5], [3, 2], REDUCE);
    setup.table(POST_CONVOLUTION_COLOR_TABLE, FORMATS[5], 8);
    setup.matrix();
    setup.table(POST_COLOR_MATRIX_COLOR_TABLE, FORMATS[5], 32);
    setup.state.histogram(HISTOGRAM, 64, RGBA, false).unwrap();
    [HISTOGRAM, MINMAX]
        .into_iter()
        .for_each(|cap| setup.state.enable(cap).unwrap());
    setup.extend(|pipeline| {
        pipeline
            .with_histogram(Histogram::new(Channels::Rgba, 64).unwrap())
            .with_minmax(Minmax::new(Channels::Rgba))
    });
    let picture = setup.check(21, 12);
    let expected = picture.through(&setup.model);

    // Any two neighbours exchanged give another picture, but for the clamp, which a table repeats.
    let bytes: Vec<u8> = expected
        .pixels
        .as_flattened()
        .iter()
        .map(|value| (value * 255.0).round() as u8)
        .collect();
    setup.model.retain(|stage| !matches!(stage, Stage::Clamp));
    assert!(picture.through(&setup.model).matches(&bytes));
    for i in 1..setup.model.len() {
        let mut wrong = setup.model.clone();
        wrong.swap(i - 1, i);
        assert!(
            !picture.through(&wrong).matches(&bytes),
            "stages {} and {i}",
            i - 1
        );
    }

    let mut counts = [[0_u32; 4]; 64];
    for pixel in &expected.pixels {
        (0..4).for_each(|c| counts[bin(pixel[c], 64)][c] += 1);
    }
    let extreme = |pick: fn(f64, f64) -> f64| {
        narrow::<4>(from_fn(|c| {
            expected
                .pixels
                .iter()
                .map(|pixel| pixel[c])
                .reduce(pick)
                .unwrap()
        }))
    };
    let minmax = setup.pipeline.minmax().unwrap();
    assert_eq!(setup.pipeline.histogram().unwrap().counts(), counts);
    assert_eq!(
        [minmax.min(), minmax.max()],
        [extreme(f64::min), extreme(f64::max)]
    );

    let (mut of_five_calls, mut extremes) = ([[0_u32; 4]; 64], [[0_f32; 4]; 2]);
    setup
        .state
        .get_histogram(
            HISTOGRAM,
            false,
            RGBA,
            UNSIGNED_INT,
            bytemuck::cast_slice_mut(&mut of_five_calls),
        )
        .unwrap();
    setup
        .state
        .get_minmax(
            MINMAX,
            false,
            RGBA,
            FLOAT,
            bytemuck::cast_slice_mut(&mut extremes),
        )
        .unwrap();
    assert_eq!(of_five_calls, counts.map(|bin| bin.map(|count| 5 * count)));
    assert_eq!(extremes, [minmax.min(), minmax.max()]);
}

#[test]
fn a_convolution_holds_a_few_short_rows_of_any_image() {
    let mut setup = Setup::new(7);
    setup.convolution(CONVOLUTION_2D, FORMATS[5], [3, 3], REPLICATE_BORDER);
    let source = Image::<[u8; 4]>::new((10_000, 100));
    crate::largest_allocation::take();
    setup.pipeline.measure(&source.as_raw()).unwrap();
    assert!(crate::largest_allocation::take() < 40_000);
}

#[test]
fn a_pipeline_filters_each_image_of_a_volume_in_linear_light() {
    let mean = Filter::new(Channels::Rgb, (1, 2), &[[0.5; 4]; 2]).unwrap();
    let transfer = Transfer::new()
        .with_srgb_to_linear(true)
        .with_linear_to_srgb(true);
    let mut pipeline = Pipeline::new()
        .with_convolution(mean, Border::Reduce)
        .with_transfer(transfer);
    let mut target = Pixels::blank(RED, UB, pipeline.result_extent((1, 2, 2)));
    pipeline
        .convert_into(
            &Pixels::new(RED, UB, (1, 2, 2), &[0_u8, 255, 90, 90]).view(),
            &mut target.view(),
        )
        .unwrap();
    assert_eq!(target.bytes, [188, 90]);
}

#[test]
fn dithering_after_the_stages_keeps_its_pattern() {
    let source = Image::from_fn((1100, 9), |x, y| [(x + y) as u8; 4]);
    let dither = Transfer::new().with_dither(true);
    let [mut plain, mut staged] =
        [(); 2].map(|()| Pixels::blank(RGB, UNSIGNED_BYTE_3_3_2, (1103, 11)));
    fn part(pixels: &mut Pixels) -> pixel_layout::RawImageMut<'_> {
        pixels
            .view()
            .sub_image((3, 1), (1100, 9))
            .unwrap()
            .flipped()
    }
    let floats: Image<[f32; 4]> = source.convert();
    floats
        .as_raw()
        .convert_into_with(&mut part(&mut plain), &dither)
        .unwrap();
    let mut pipeline = Pipeline::new()
        .with_transfer(dither)
        .with_minmax(Minmax::new(Channels::Rgb));
    pipeline
        .convert_into(&source.as_raw(), &mut part(&mut staged))
        .unwrap();
    assert!(plain == staged);
}

#[test]
fn a_pipeline_swizzles_before_its_stages_and_lays_over_a_background_after() {
    let swizzle = pixel_layout::Swizzle::parse("rrrg").unwrap();
    let transfer = Transfer::new()
        .with_swizzle(swizzle)
        .with_background([1.0, 0.0, 1.0]);
    let halving = Pipeline::new().with_post_color_matrix([0.5; 4], [0.0; 4]);
    let (source, mut target) = (
        Image::filled((1, 1), [0.5_f32, 1.0, 0.0]),
        Image::<[f32; 4]>::new((1, 1)),
    );
    let mut run = |transfer| {
        halving
            .clone()
            .with_transfer(transfer)
            .convert_into(&source.as_raw(), &mut target.as_raw_mut())
    };
    run(transfer.clone()).unwrap();
    let error = run(transfer.with_orientation(pixel_layout::Orientation::Rotate180)).unwrap_err();
    assert!(error.to_string().contains("cannot have an orientation"));
    // A grey of 1/4 at an alpha of 1/2.
    assert_eq!(target[(0, 0)], [0.625, 0.125, 0.625, 1.0]);
}
