//! Layouts of any fields and any width: mixed encodings, and bit streams.

use crate::oracle::{self, lone_size};
use crate::samples::{CLASSES, invented_layout, pixels};
use fastrand::Rng;
use pixel_layout::{Alignment, Class, PixelLayout, PixelStore, RawImageMut, RawImageRef};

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
