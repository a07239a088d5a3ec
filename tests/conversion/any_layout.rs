//! Layouts of any fields and any width: mixed encodings, and bit streams.

use crate::oracle::{self, lone_size};
use crate::samples::{CLASSES, hex, invent_fields, invented_layout, pixels};
use fastrand::Rng;
use pixel_layout::{
    Alignment, Class, Converter, Orientation, PixelLayout, PixelStore, RawImageMut, RawImageRef,
    Transfer,
};

fn layout(text: &str) -> PixelLayout {
    text.parse().unwrap()
}

/// An image somewhere in a buffer of noise, whose addresses are worked out here.
#[derive(Clone, Debug)]
struct Placed {
    layout: PixelLayout,
    size: (u32, u32),
    store: PixelStore,
    /// The columns and rows that a sub-image leaves out.
    margin: (u32, u32),
    flipped: bool,
    bytes: Vec<u8>,
}

impl Placed {
    fn new(layout: PixelLayout, size: (u32, u32), rng: &mut Rng) -> Self {
        let (margin, skip) = ((rng.u32(..4), rng.u32(..2)), rng.u32(..9));
        let store = PixelStore::new()
            .with_alignment(Alignment::try_from(1 << rng.u32(..4)).unwrap())
            .with_skip_pixels(skip)
            .with_skip_rows(rng.u32(..2))
            .with_row_length(skip + margin.0 + size.0 + rng.u32(..3))
            .with_lsb_first(rng.bool());
        let mut placed = Self {
            layout,
            size,
            store,
            margin,
            flipped: rng.bool(),
            bytes: Vec::new(),
        };
        let last_row = placed.starts().max().unwrap();
        let len = (last_row + layout.bits_per_pixel() as usize).div_ceil(8);
        placed.bytes = (0..len).map(|_| rng.u8(..)).collect();
        placed
    }

    fn filled(layout: PixelLayout, size: (u32, u32), tame: bool, rng: &mut Rng) -> Self {
        let mut placed = Self::new(layout, size, rng);
        placed
            .set(pixels(&layout, (size.0 * size.1) as usize, tame, rng).chunks(lone_size(&layout)));
        placed
    }

    /// The first bit of each pixel, in the view's order.
    fn starts(&self) -> impl Iterator<Item = usize> + use<> {
        let Self {
            size: (width, height),
            store,
            margin,
            flipped,
            ..
        } = *self;
        let bits = self.layout.bits_per_pixel();
        let stride = (store.row_length() * bits).next_multiple_of(8 * store.alignment().bytes());
        (0..width * height).map(move |i| {
            let y = if flipped {
                height - 1 - i / width
            } else {
                i / width
            };
            let (x, y) = (
                store.skip_pixels() + margin.0 + i % width,
                store.skip_rows() + margin.1 + y,
            );
            (y * stride + x * bits) as usize
        })
    }

    fn get(&self) -> Vec<Vec<u8>> {
        let load = |start| oracle::load(&self.layout, &self.bytes, start, self.store.lsb_first());
        self.starts().map(load).collect()
    }

    fn set(&mut self, pixels: impl IntoIterator<Item: AsRef<[u8]>>) {
        for (start, pixel) in self.starts().zip(pixels) {
            oracle::store(
                &self.layout,
                pixel.as_ref(),
                &mut self.bytes,
                start,
                self.store.lsb_first(),
            );
        }
    }

    fn whole_size(&self) -> (u32, u32) {
        (self.size.0 + self.margin.0, self.size.1 + self.margin.1)
    }

    fn view(&self) -> RawImageRef<'_> {
        let whole =
            RawImageRef::from_bytes(&self.bytes, self.layout, self.whole_size(), &self.store);
        let view = whole.unwrap().sub_image(self.margin, self.size).unwrap();
        if self.flipped { view.flipped() } else { view }
    }

    /// What `write` makes of the pixels. It must leave every other bit.
    fn after(&self, write: impl FnOnce(&mut RawImageMut<'_>)) -> Vec<Vec<u8>> {
        let mut changed = self.clone();
        let whole = RawImageMut::from_bytes(
            &mut changed.bytes,
            self.layout,
            self.whole_size(),
            &self.store,
        );
        let view = whole.unwrap().sub_image(self.margin, self.size).unwrap();
        write(&mut if self.flipped { view.flipped() } else { view });
        let pixels = changed.get();
        changed.set(self.get());
        assert!(
            changed.bytes == self.bytes,
            "bits beside the pixels changed in {self:?}"
        );
        pixels
    }
}

/// Mostly short rows, and some that are longer than any block of the engine.
fn any_size(rng: &mut Rng) -> (u32, u32) {
    match rng.u8(..40) {
        0 => (rng.u32(250..1100), 1),
        _ => (rng.u32(1..40), rng.u32(1..3)),
    }
}

fn check_conversion(source: PixelLayout, target: PixelLayout, rng: &mut Rng) {
    let size = any_size(rng);
    let from = Placed::filled(source, size, oracle::mixes(&source, &target), rng);
    let to = Placed::new(target, size, rng);
    let got = to.after(|view| from.view().convert_into(view).unwrap());
    for ((pixel, before), got) in from.get().iter().zip(to.get()).zip(got) {
        assert!(
            oracle::is_right(&source, &target, pixel, &before, &got),
            "{source} to {target}: {pixel:02x?} gave {got:02x?}"
        );
    }
}

#[test]
fn any_layout_prints_and_parses_to_itself() {
    let mut rng = Rng::with_seed(31);
    for class in CLASSES {
        for _ in 0..5000 {
            let layout = invented_layout(class, &mut rng).with_srgb(rng.bool());
            assert_eq!(layout.class(), class);
            assert_eq!(layout.to_string().parse(), Ok(layout));
            assert_eq!(
                layout.to_string().to_uppercase().replace(", ", ",").parse(),
                Ok(layout)
            );
        }
    }
}

#[test]
fn a_view_of_any_width_needs_the_byte_of_its_last_bit_and_no_more() {
    let mut rng = Rng::with_seed(32);
    for _ in 0..2000 {
        let layout = invented_layout(Class::Color, &mut rng);
        let placed = Placed::new(layout, any_size(&mut rng), &mut rng);
        let geometry = placed.store.geometry(layout, placed.whole_size()).unwrap();
        assert_eq!(geometry.required_len(), placed.bytes.len(), "{placed:?}");
        let first = placed.starts().min().unwrap() / 8;
        assert_eq!(placed.view().as_bytes(), &placed.bytes[first..]);
    }
    let tight = PixelStore::TIGHT.geometry(layout("i4"), (3, 2)).unwrap();
    assert_eq!((tight.row_stride(), tight.required_len()), (2, 4));
}

#[test]
fn bitmaps_convert_as_the_formulas_say() {
    let mut rng = Rng::with_seed(33);
    for pair in [["i1", "i8"], ["i1", "i1"], ["s1", "s16 big-endian"]] {
        let [one, other] = pair.map(layout);
        for _ in 0..50 {
            check_conversion(one, other, &mut rng);
            check_conversion(other, one, &mut rng);
        }
    }
}

fn class_that_meets(class: Class, rng: &mut Rng) -> Class {
    let classes = Vec::from_iter(CLASSES.into_iter().filter(|other| class.meets(*other)));
    rng.choice(classes).unwrap()
}

#[test]
fn any_two_layouts_that_meet_convert_as_the_formulas_say() {
    let mut rng = Rng::with_seed(34);
    for round in 0..1500 {
        let class = *CLASSES.get(round % 10).unwrap_or(&Class::Color);
        let source = invented_layout(class, &mut rng);
        let target = invented_layout(class_that_meets(class, &mut rng), &mut rng);
        check_conversion(source, target, &mut rng);
    }
}

fn stream_widths() -> impl Iterator<Item = u32> {
    (1..32).filter(|bits| bits % 8 != 0)
}

#[test]
fn streams_of_every_width_convert_as_the_formulas_say() {
    let mut rng = Rng::with_seed(35);
    for bits in stream_widths() {
        for (letter, others) in [("l", ["l8", "l16", "l3"]), ("i", ["i8", "i32", "i5"])] {
            let stream = layout(&format!("{letter}{bits}"));
            for other in others.map(layout).into_iter().chain([stream]) {
                check_conversion(stream, other, &mut rng);
                check_conversion(other, stream, &mut rng);
            }
        }
    }
}

/// The same fields in a word of whole bytes.
fn padded(layout: PixelLayout) -> PixelLayout {
    match layout.bits_per_pixel() % 8 {
        0 => layout,
        used => format!("x{} {layout}", 8 - used).parse().unwrap(),
    }
}

impl Placed {
    /// The same pixels at the same place in the dither pattern, each in whole bytes.
    fn padded(&self, rng: &mut Rng) -> Self {
        let mut twin = Self {
            layout: padded(self.layout),
            ..self.clone()
        };
        twin.bytes = (0..twin.starts().max().unwrap() / 8 + 20)
            .map(|_| rng.u8(..))
            .collect();
        twin.set(self.get());
        twin
    }
}

#[test]
fn stages_treat_a_stream_like_the_same_fields_in_bytes() {
    let mut rng = Rng::with_seed(36);
    let colors = Vec::from_iter((0..11).map(|_| [rng.u8(..), rng.u8(..), rng.u8(..), rng.u8(..)]));
    let plain = Transfer::new;
    for (from_class, to_class, transfer) in [
        (Class::Color, Class::Color, plain().with_dither(true)),
        (
            Class::Color,
            Class::Color,
            plain().with_scale([0.5, 2.0, 1.0, 0.7]).with_bias([0.1; 4]),
        ),
        (
            Class::Color,
            Class::Color,
            plain().with_srgb_to_linear(true).with_premultiply(true),
        ),
        (
            Class::ColorIndex,
            Class::Color,
            plain().with_palette(&colors).unwrap(),
        ),
        (
            Class::ColorIndex,
            Class::ColorIndex,
            plain().with_index_shift(1).with_index_offset(3),
        ),
    ] {
        for _ in 0..150 {
            let [source, target] =
                [from_class, to_class].map(|class| invented_layout(class, &mut rng));
            // A copy keeps the padding and codes that a conversion does not.
            if source != target && padded(source).same_bytes_as(&padded(target)) {
                continue;
            }
            let size = any_size(&mut rng);
            let (from, to) = (
                Placed::filled(source, size, true, &mut rng),
                Placed::new(target, size, &mut rng),
            );
            let (padded_from, padded_to) = (from.padded(&mut rng), to.padded(&mut rng));
            let expected = padded_to.after(|view| {
                padded_from
                    .view()
                    .convert_into_with(view, &transfer)
                    .unwrap()
            });
            let direct = to.after(|view| from.view().convert_into_with(view, &transfer).unwrap());
            let converter = Converter::new_with(source, target, &transfer).unwrap();
            let planned = to.after(|view| converter.convert(&from.view(), view).unwrap());
            assert!(
                direct == expected && planned == expected,
                "{source} to {target}, {transfer:?}"
            );
        }
    }
}

#[test]
fn streams_convert_in_place() {
    let mut rng = Rng::with_seed(37);
    for bits in stream_widths() {
        let invent = |rng: &mut Rng| {
            (0..)
                .find_map(|_| invent_fields(Class::Color, (bits, bits), rng))
                .unwrap()
        };
        for _ in 0..8 {
            let (source, target) = (invent(&mut rng), invent(&mut rng));
            let placed = Placed::filled(source, any_size(&mut rng), true, &mut rng);
            let got = placed.after(|view| view.convert_in_place(target).unwrap());
            for (pixel, got) in placed.get().iter().zip(got) {
                assert!(
                    oracle::is_right(&source, &target, pixel, pixel, &got),
                    "{source} to {target}"
                );
            }
        }
    }
}

#[test]
fn streams_and_mixed_fields_give_the_bytes_that_others_got_wrong() {
    let plain = Transfer::new();
    let palette = Transfer::new()
        .with_palette(&[[1_u8, 2, 3, 4], [5, 6, 7, 8]])
        .unwrap();
    #[rustfmt::skip]
    let cases = [
        ("l4", (3, 1), false, "3f 80", &plain, "L8", "33 ff 88"),
        ("l2", (4, 1), false, "1b", &plain, "L8", "00 55 aa ff"),
        ("i4", (3, 2), false, "12 3f 45 6f", &plain, "Index8", "01 02 03 04 05 06"),
        ("l12", (2, 1), true, "23 c1 ab", &plain, "x4 l12", "23 01 bc 0a"),
        ("l12", (2, 1), false, "12 3a bc", &plain, "x4 l12", "23 01 bc 0a"),
        ("i2", (4, 1), false, "1b", &palette, "Rgba8", "01 02 03 04 05 06 07 08 00 00 00 00 00 00 00 00"),
        ("L8", (8, 1), false, "00 01 7f 80 c8 ff 40 c0", &plain, "l1", "1d"),
        // 1, −1 and 1.
        ("b6 g5:snorm r5:snorm", (1, 1), false, "2f fe", &plain, "r32, g32, b32 float", "00 00 80 3f 00 00 80 bf 00 00 80 3f"),
    ];
    for (source, size, lsb_first, input, transfer, target, expected) in cases {
        let (input, expected) = (hex(input), hex(expected));
        let store = PixelStore::TIGHT.with_lsb_first(lsb_first);
        let mut output = vec![0xEE; expected.len()];
        let mut view = RawImageMut::from_bytes(&mut output, layout(target), size, &store).unwrap();
        let from = RawImageRef::from_bytes(&input, layout(source), size, &store).unwrap();
        from.convert_into_with(&mut view, transfer).unwrap();
        assert_eq!(output, expected, "{source} to {target}");
    }
}

#[test]
fn a_stream_becomes_an_image_of_the_turned_size() {
    let transfer = Transfer::new()
        .with_palette(&[[1_u8; 3], [2; 3], [3; 3]])
        .unwrap()
        .with_orientation(Orientation::Rotate90);
    let row = RawImageRef::from_bytes(&[0b00_01_10_00], layout("i2"), (3, 1), &PixelStore::TIGHT);
    let column = row.unwrap().to_image_with::<[u8; 3]>(&transfer).unwrap();
    assert_eq!(column.size(), (1, 3));
    assert_eq!(column.as_bytes(), [1, 1, 1, 2, 2, 2, 3, 3, 3]);
}
