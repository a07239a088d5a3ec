//! Parts of raw views, single pixels, conversion in place, and prepared conversions.

use crate::oracle::{self, size};
use crate::samples::{convert, gl, gl_layouts, pixels};
use crate::stage_formulas::dither_offset;
use fastrand::Rng;
use pixel_layout::formats::*;
use pixel_layout::{
    Class, Converter, ErrorKind, Extent, PixelFormat, PixelStore, RawImageMut, RawImageRef,
    Transfer,
};

const TIGHT: &PixelStore = &PixelStore::TIGHT;

fn bytes_of(view: RawImageRef<'_>) -> Vec<u8> {
    view.to_image::<R8>().unwrap().as_bytes().to_vec()
}

#[test]
fn boxes_and_slices_address_the_right_pixels() {
    let bytes: Vec<u8> = (0..120).collect();
    let view = RawImageRef::from_bytes(&bytes, R8::LAYOUT, (5, 4, 3, 2), TIGHT).unwrap();
    let part = view.sub_image((1, 2, 1, 1), (2, 2, 2, 1)).unwrap();
    assert_eq!(part.slice(0).unwrap().extent(), Extent::from((2, 2, 2)));
    assert_eq!(
        bytes_of(part.slice(0).unwrap().slice(1).unwrap()),
        [111, 112, 116, 117]
    );
    assert_eq!(part.as_bytes(), &bytes[91..118]);

    let image = view.flipped().slice(0).unwrap().slice(2).unwrap();
    assert_eq!(
        bytes_of(image.sub_image((3, 1), (2, 2)).unwrap()),
        [53, 54, 48, 49]
    );
    assert_eq!(bytes_of(image.slice(0).unwrap()), [55, 56, 57, 58, 59]);
    assert_eq!(view.read_pixel::<R8>((4, 3, 2, 1)).unwrap().r(), 119);

    let error = view.sub_image((0, 3), (1, 2)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "rows 3..5 do not lie in an image of 5 × 4 × 3 × 2 pixels"
    );
    assert_eq!(view.slice(2).unwrap_err().kind(), ErrorKind::InvalidValue);
    assert_eq!(
        view.read_pixel::<R8>((u32::MAX, 0)).unwrap_err().kind(),
        ErrorKind::InvalidValue
    );
}

#[test]
fn a_part_of_a_bitmap_may_begin_inside_a_byte() {
    let mut bytes = [0; 4];
    let view = RawImageMut::from_bytes(
        &mut bytes,
        gl("COLOR_INDEX", "BITMAP"),
        (12, 2),
        &TIGHT.with_row_length(16).with_skip_pixels(3),
    )
    .unwrap();
    view.sub_image((4, 1), (5, 1))
        .unwrap()
        .write_pixel((2, 0), Index8::new(1))
        .unwrap();
    assert_eq!(bytes, [0, 0, 0, 0b0100_0000]);
}

#[test]
fn one_half_of_a_depth_stencil_image_leaves_the_other() {
    let mut words = [0x1234_56AA_u32; 300];
    let mut view = RawImageMut::from_bytes(
        bytemuck::cast_slice_mut(&mut words),
        Depth24Stencil8::LAYOUT,
        300,
        TIGHT,
    )
    .unwrap();
    let depths = [0.5_f32; 300];
    RawImageRef::from_bytes(bytemuck::cast_slice(&depths), Depth32F::LAYOUT, 300, TIGHT)
        .unwrap()
        .convert_into(&mut view)
        .unwrap();
    view.write_pixel(299, Stencil8::new(200)).unwrap();
    assert_eq!(
        (&words[..299], words[299]),
        (&[0x8000_00AA; 299][..], 0x8000_00C8)
    );
}

#[test]
fn converting_in_place_gives_what_converting_elsewhere_does() {
    let (layouts, mut rng) = (gl_layouts(), Rng::with_seed(1));
    for &source in &layouts {
        let suits = |target: &&_| {
            size(target) == size(&source)
                && source.class() == pixel_layout::PixelLayout::class(target)
        };
        let target = **rng
            .choice(&layouts.iter().filter(suits).collect::<Vec<_>>())
            .unwrap();
        let mut bytes = pixels(&source, 1500, true, &mut rng);
        let expected = convert(source, target, &bytes);
        let mut view = RawImageMut::from_bytes(&mut bytes, source, (750, 2), TIGHT).unwrap();
        view.convert_in_place(target).unwrap();
        assert_eq!(view.layout(), target);
        assert!(bytes == expected, "{source} to {target}");
    }
}

#[test]
fn depth_that_gains_a_stencil_in_place_gets_zero() {
    let mut words = [0.3_f32.to_bits()];
    let mut view = RawImageMut::from_bytes(
        bytemuck::cast_slice_mut(&mut words),
        Depth32F::LAYOUT,
        1,
        TIGHT,
    )
    .unwrap();
    view.convert_in_place(Depth24Stencil8::LAYOUT).unwrap();
    assert_eq!(words, [0x4CCC_CD00]);
}

#[test]
fn a_refused_conversion_writes_nothing() {
    let (input, mut output) = ([1; 16], [7; 16]);
    let source = |layout, extent: (u32, u32)| {
        RawImageRef::from_bytes(&input, layout, extent, TIGHT).unwrap()
    };
    let mut target = RawImageMut::from_bytes(&mut output, Rgba8::LAYOUT, (2, 2), TIGHT).unwrap();
    for (error, kind, text) in [
        (
            source(Rgb8::LAYOUT, (4, 1)).convert_into(&mut target),
            ErrorKind::SizeMismatch,
            "the source has 4 × 1 pixels, but the target has 2 × 2",
        ),
        (
            source(Depth16::LAYOUT, (2, 2)).convert_into(&mut target),
            ErrorKind::ClassMismatch,
            "depth pixels cannot be converted to colour pixels",
        ),
        (
            source(Rgba8Uint::LAYOUT, (2, 2)).convert_into(&mut target),
            ErrorKind::ClassMismatch,
            "integer colour pixels",
        ),
        (
            source(Index8::LAYOUT, (2, 2)).convert_into(&mut target),
            ErrorKind::ClassMismatch,
            "through a Transfer with a palette",
        ),
        (
            target.convert_in_place(Rgb16::LAYOUT),
            ErrorKind::SizeMismatch,
            "32 bits have no room for ones of 48 bits",
        ),
        (
            target.convert_in_place(Depth32F::LAYOUT),
            ErrorKind::ClassMismatch,
            "colour pixels cannot",
        ),
        (
            target.write_pixel((2, 0), [0_u8; 4]),
            ErrorKind::InvalidValue,
            "columns 2..3",
        ),
    ] {
        let error = error.unwrap_err();
        assert!(
            error.kind() == kind && error.to_string().contains(text),
            "{error:?}"
        );
    }
    let mut overlapping = RawImageMut::from_bytes(
        &mut output,
        Rgba8::LAYOUT,
        (2, 2),
        &TIGHT.with_row_length(1),
    )
    .unwrap();
    assert_eq!(
        overlapping
            .convert_in_place(Bgra8::LAYOUT)
            .unwrap_err()
            .kind(),
        ErrorKind::InvalidOperation
    );
    assert_eq!(output, [7; 16]);
}

#[test]
fn classes_meet_as_documented() {
    use Class::*;
    let layouts = [
        Rgba8::LAYOUT,
        R8Uint::LAYOUT,
        Index8::LAYOUT,
        Depth16::LAYOUT,
        Stencil8::LAYOUT,
        Depth24Stencil8::LAYOUT,
    ];
    for (source, target) in layouts
        .iter()
        .flat_map(|&source| layouts.map(|target| (source, target)))
    {
        let classes = (source.class(), target.class());
        let meet = source == target
            || matches!(
                classes,
                (DepthStencil, Depth | Stencil) | (Depth | Stencil, DepthStencil)
            );
        assert_eq!(Converter::new(source, target).is_ok(), meet, "{classes:?}");
    }
}

#[test]
fn one_converter_streams_rows_and_bands_on_many_threads() {
    let transfer = Transfer::new().with_scale([0.9; 4]).with_dither(true);
    let converter = Converter::new_with(Rgba16::LAYOUT, Rgb565::LAYOUT, &transfer).unwrap();
    let input = pixels(&Rgba16::LAYOUT, 21 * 16, true, &mut Rng::with_seed(2));
    let [mut whole, mut rows, mut bands] = [[0; 2 * 21 * 16]; 3];
    let mut target = RawImageMut::from_bytes(&mut whole, Rgb565::LAYOUT, (21, 16), TIGHT).unwrap();
    RawImageRef::from_bytes(&input, Rgba16::LAYOUT, (21, 16), TIGHT)
        .unwrap()
        .convert_into_with(&mut target, &transfer)
        .unwrap();
    std::thread::scope(|scope| {
        let converter = &converter;
        for ((source, target), y) in input.chunks(8 * 21).zip(rows.chunks_mut(2 * 21)).zip(0..) {
            scope.spawn(move || converter.convert_row(y, source, target).unwrap());
        }
        for (source, target) in input.chunks(8 * 21 * 8).zip(bands.chunks_mut(2 * 21 * 8)) {
            let source = RawImageRef::from_bytes(source, Rgba16::LAYOUT, (21, 8), TIGHT).unwrap();
            let mut target =
                RawImageMut::from_bytes(target, Rgb565::LAYOUT, (21, 8), TIGHT).unwrap();
            scope.spawn(move || converter.convert(&source, &mut target).unwrap());
        }
    });
    assert!(rows == whole && bands == whole);
    for ((pixel, got), i) in input.chunks(8).zip(whole.chunks(2)).zip(0..) {
        let rgba = oracle::rgba(&Rgba16::LAYOUT, pixel);
        for &field in Rgb565::LAYOUT.fields() {
            let value = 0.9 * oracle::from_rgba(rgba, field.channel());
            let exact =
                value * f64::from((1 << field.bits()) - 1) + dither_offset((i % 21, i / 21));
            let code = oracle::code(&Rgb565::LAYOUT, field, got);
            assert!(
                (f64::from(code) - exact).abs() < 0.501,
                "pixel {i}: {code}, not {exact}"
            );
        }
    }
}

#[test]
fn a_converter_refuses_what_it_was_not_made_for() {
    let converter = Converter::new(Rgb8::LAYOUT, Rgba8::LAYOUT).unwrap();
    let mut output = [7; 8];
    for len in [3, 7, 9] {
        assert_eq!(
            converter
                .convert_row(0, &[0; 9][..len], &mut output)
                .unwrap_err()
                .kind(),
            ErrorKind::SizeMismatch
        );
    }
    let source = RawImageRef::from_bytes(&[0; 6], Bgr8::LAYOUT, 2, TIGHT).unwrap();
    let error = converter.convert(
        &source,
        &mut RawImageMut::from_bytes(&mut output, Rgba8::LAYOUT, 2, TIGHT).unwrap(),
    );
    assert!(
        error
            .unwrap_err()
            .to_string()
            .starts_with("the source's layout")
    );
    let bitmap = Converter::new(gl("COLOR_INDEX", "BITMAP"), Index8::LAYOUT).unwrap();
    assert_eq!(
        bitmap.convert_row(0, &[0], &mut output).unwrap_err().kind(),
        ErrorKind::InvalidOperation
    );
    assert_eq!(output, [7; 8]);
}
