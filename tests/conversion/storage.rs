//! Every storage mode puts each pixel where the formula says, and touches nothing else.

use crate::oracle::size;
use crate::samples::{convert, gl, gl_layouts, hex};
use fastrand::Rng;
use pixel_layout::{
    Alignment, ErrorKind, Extent, PixelLayout, PixelStore, RawImageMut, RawImageRef, Transfer,
};

fn extent(sizes: &[u32]) -> Extent {
    match *sizes {
        [w] => w.into(),
        [w, h] => (w, h).into(),
        [w, h, d] => (w, h, d).into(),
        _ => (sizes[0], sizes[1], sizes[2], sizes[3]).into(),
    }
}

fn random_store(rng: &mut Rng) -> PixelStore {
    let mut mode = |limit| if rng.bool() { 0 } else { rng.u32(..limit) };
    PixelStore::new()
        .with_row_length(mode(60))
        .with_image_height(mode(6))
        .with_image_depth(mode(5))
        .with_skip_pixels(mode(20))
        .with_skip_rows(mode(3))
        .with_skip_images(mode(3))
        .with_skip_volumes(mode(3))
        .with_row_stride(if mode(3) == 1 { mode(700) as usize } else { 0 })
        .with_alignment(Alignment::try_from(1_u32 << rng.u8(..4)).unwrap())
        .with_swap_bytes(rng.bool())
        .with_lsb_first(rng.bool())
}

/// The specification's formula: the address in bits of each pixel, in order.
fn addresses(
    store: &PixelStore,
    layout: &PixelLayout,
    extent: Extent,
    flipped: bool,
) -> Vec<usize> {
    let (bits, alignment) = (
        layout.bits_per_pixel() as usize,
        store.alignment().bytes() as usize,
    );
    let [w, h, d, v] = [
        extent.width(),
        extent.height(),
        extent.depth(),
        extent.volumes(),
    ]
    .map(|size| size as usize);
    let from = |dimensions, mode: u32| {
        if extent.dimensions() >= dimensions {
            mode as usize
        } else {
            0
        }
    };
    let or = |mode, size| if mode == 0 { size } else { mode };
    let row = 8 * or(
        store.row_stride(),
        alignment * (or(store.row_length() as usize, w) * bits).div_ceil(8 * alignment),
    );
    let image = row * or(from(3, store.image_height()), h);
    let volume = image * or(from(4, store.image_depth()), d);
    let start = from(4, store.skip_volumes()) * volume
        + from(3, store.skip_images()) * image
        + store.skip_rows() as usize * row;
    (0..w * h * d * v)
        .map(|i| {
            let (x, y, z, t) = (i % w, i / w % h, i / (w * h) % d, i / (w * h * d));
            start
                + t * volume
                + z * image
                + if flipped { h - 1 - y } else { y } * row
                + (store.skip_pixels() as usize + x) * bits
        })
        .collect()
}

/// One side of a conversion, with a buffer of random bytes that is exactly long enough.
struct Side {
    layout: PixelLayout,
    store: PixelStore,
    flipped: bool,
    addresses: Vec<usize>,
    bytes: Vec<u8>,
}

impl Side {
    fn new(layout: PixelLayout, extent: Extent, rng: &mut Rng) -> Self {
        let (store, flipped) = (random_store(rng), rng.bool());
        let addresses = addresses(&store, &layout, extent, flipped);
        let len = addresses.iter().max().map_or(0, |last| {
            (last + layout.bits_per_pixel() as usize).div_ceil(8)
        });
        assert_eq!(
            store.geometry(layout, extent).unwrap().required_len(),
            len,
            "{layout} {extent} {store:?}"
        );
        let mut bytes = vec![0; len];
        rng.fill(&mut bytes);
        if len > 0 {
            let short =
                RawImageMut::from_bytes(&mut bytes[1..], layout, extent, &store).unwrap_err();
            assert_eq!(short.kind(), ErrorKind::BufferTooSmall);
        }
        Self {
            layout,
            store,
            flipped,
            addresses,
            bytes,
        }
    }

    /// The layout of what `get` returns and `set` takes.
    fn plain_layout(&self) -> PixelLayout {
        if size(&self.layout) == 0 {
            gl("COLOR_INDEX", "UNSIGNED_BYTE")
        } else {
            self.layout
        }
    }

    fn bit(&self, address: usize) -> u8 {
        1 << if self.store.lsb_first() {
            address % 8
        } else {
            7 - address % 8
        }
    }

    fn swap(&self, pixel: &mut [u8]) {
        if self.store.swap_bytes() {
            pixel
                .chunks_mut(self.layout.word_bits() as usize / 8)
                .for_each(<[u8]>::reverse);
        }
    }

    fn get(&self, address: usize) -> Vec<u8> {
        if size(&self.layout) == 0 {
            return vec![(self.bytes[address / 8] & self.bit(address) != 0).into()];
        }
        let mut pixel = self.bytes[address / 8..][..size(&self.layout)].to_vec();
        self.swap(&mut pixel);
        pixel
    }

    fn set(&mut self, address: usize, mut pixel: Vec<u8>) {
        if size(&self.layout) == 0 {
            let bit = self.bit(address);
            self.bytes[address / 8] = self.bytes[address / 8] & !bit | (bit * (pixel[0] & 1));
        } else {
            self.swap(&mut pixel);
            self.bytes[address / 8..][..pixel.len()].copy_from_slice(&pixel);
        }
    }
}

fn check_placement(source: PixelLayout, target: PixelLayout, extent: Extent, rng: &mut Rng) {
    let (from, mut to) = (
        Side::new(source, extent, rng),
        Side::new(target, extent, rng),
    );
    let mut got = to.bytes.clone();
    let view = RawImageRef::from_bytes(&from.bytes, source, extent, &from.store).unwrap();
    let target_view = RawImageMut::from_bytes(&mut got, target, extent, &to.store).unwrap();
    let view = if from.flipped { view.flipped() } else { view };
    view.convert_into(&mut if to.flipped {
        target_view.flipped()
    } else {
        target_view
    })
    .unwrap();

    let pixels: Vec<u8> = from
        .addresses
        .iter()
        .flat_map(|&address| from.get(address))
        .collect();
    let converted = convert(from.plain_layout(), to.plain_layout(), &pixels);
    for (address, pixel) in to
        .addresses
        .clone()
        .into_iter()
        .zip(converted.chunks(size(&to.plain_layout())))
    {
        to.set(address, pixel.to_vec());
    }
    assert!(
        got == to.bytes,
        "{source} {:?} to {target} {:?}, {extent}",
        from.store,
        to.store
    );
}

fn random_extent(widest: u32, rng: &mut Rng) -> Extent {
    let sizes = [widest, 4, 3, 3].map(|limit| {
        if rng.u8(..30) == 0 {
            0
        } else {
            rng.u32(1..=limit)
        }
    });
    extent(&sizes[..rng.usize(1..=4)])
}

#[test]
fn each_pixel_lands_where_the_formula_puts_it() {
    // A depth-stencil target depends on what it held, and is covered on its own.
    let layouts: Vec<_> = gl_layouts()
        .into_iter()
        .filter(|layout| layout.class() != pixel_layout::Class::DepthStencil)
        .collect();
    let mut rng = Rng::with_seed(1);
    for _ in 0..3000 {
        let source = *rng.choice(&layouts).unwrap();
        // Between equal layouts, swapping one side turns a copy into a conversion.
        let mut partners = std::iter::repeat_with(|| *rng.choice(&layouts).unwrap());
        let target = partners
            .find(|target| source.class() == target.class() && !source.same_bytes_as(target))
            .unwrap();
        check_placement(source, target, random_extent(40, &mut rng), &mut rng);
    }
}

#[test]
fn each_bit_of_a_bitmap_lands_where_the_formula_puts_it() {
    let (bitmap, mut rng) = (gl("COLOR_INDEX", "BITMAP"), Rng::with_seed(2));
    for round in 0..1500 {
        let other = gl(
            "COLOR_INDEX",
            rng.choice(["BITMAP", "UNSIGNED_BYTE", "SHORT", "UNSIGNED_INT", "FLOAT"])
                .unwrap(),
        );
        let extent = random_extent(if round % 50 == 0 { 2500 } else { 40 }, &mut rng);
        check_placement(bitmap, other, extent, &mut rng);
        check_placement(other, bitmap, extent, &mut rng);
    }
}

#[test]
fn a_bitmap_skip_may_begin_inside_a_byte() {
    for (lsb_first, expected) in [
        (false, [1, 1, 1, 0, 1, 0, 1]),
        (true, [1, 1, 0, 0, 0, 0, 0]),
    ] {
        let (bytes, store) = (
            hex("1d 40"),
            PixelStore::new()
                .with_skip_pixels(3)
                .with_lsb_first(lsb_first),
        );
        let view =
            RawImageRef::from_bytes(&bytes, gl("STENCIL_INDEX", "BITMAP"), (7, 1), &store).unwrap();
        let image = view.to_image::<pixel_layout::formats::Stencil8>().unwrap();
        assert_eq!(image.as_bytes(), expected);
    }
}

#[test]
fn a_bitmap_converts_in_place_without_touching_its_neighbours() {
    let (bitmap, mut rng) = (gl("COLOR_INDEX", "BITMAP"), Rng::with_seed(3));
    for _ in 0..200 {
        let extent = extent(&[rng.u32(1..30)]);
        let mut side = Side::new(bitmap, extent, &mut rng);
        let (mut got, map) = (side.bytes.clone(), [rng.u32(..2), rng.u32(..2)]);
        let mut view = RawImageMut::from_bytes(&mut got, bitmap, extent, &side.store).unwrap();
        view.convert_in_place_with(bitmap, &Transfer::new().with_index_map(&map).unwrap())
            .unwrap();
        for address in side.addresses.clone() {
            side.set(address, vec![map[usize::from(side.get(address)[0])] as u8]);
        }
        assert_eq!(got, side.bytes);
    }
}

#[test]
fn strides_and_lengths_are_the_worked_ones() {
    let (rgb, bitmap) = (gl("RGB", "UNSIGNED_BYTE"), gl("COLOR_INDEX", "BITMAP"));
    let (four, eight) = (
        PixelStore::new(),
        PixelStore::new().with_alignment(Alignment::Eight),
    );
    let skips = eight
        .with_row_length(5)
        .with_image_height(4)
        .with_skip_pixels(1)
        .with_skip_rows(2)
        .with_skip_images(1);
    for (layout, sizes, store, expected) in [
        (rgb, &[3, 2][..], four, [12, 24, 24, 0, 21]),
        (gl("RGB", "FLOAT"), &[3, 2], eight, [40, 80, 80, 0, 76]),
        (rgb, &[1, 4, 2], four, [4, 16, 32, 0, 31]),
        (rgb, &[3, 2, 2], skips, [16, 64, 128, 99, 188]),
        (rgb, &[3, 2], skips, [16, 32, 32, 35, 60]),
        (
            rgb,
            &[1, 1, 2, 2],
            four.with_image_depth(3).with_skip_volumes(1),
            [4, 4, 12, 12, 31],
        ),
        (
            bitmap,
            &[10, 2],
            four.with_row_length(16).with_skip_pixels(7),
            [4, 8, 8, 0, 7],
        ),
        (bitmap, &[32, 32], eight, [8, 256, 256, 0, 252]),
    ] {
        let got = store.geometry(layout, extent(sizes)).unwrap();
        assert_eq!(
            [
                got.row_stride(),
                got.image_stride(),
                got.volume_stride(),
                got.start(),
                got.required_len()
            ],
            expected,
            "{sizes:?}"
        );
    }
}

#[test]
fn only_four_alignments_exist() {
    let valid: Vec<u32> = (0..=64_u32)
        .filter_map(|bytes| Alignment::try_from(bytes).ok())
        .map(Alignment::bytes)
        .collect();
    assert_eq!(valid, [1, 2, 4, 8]);
    let error = Alignment::try_from(3_u32).unwrap_err();
    assert_eq!(
        (error.gl_code(), error.to_string().as_str()),
        (0x0501, "the alignment must be 1, 2, 4 or 8, not 3")
    );
    assert_eq!(PixelStore::default(), PixelStore::new());
}

#[test]
fn an_image_may_end_at_the_limit_of_a_slice_but_not_past_it() {
    let reach = |stride| {
        PixelStore::TIGHT
            .with_row_stride(stride)
            .geometry(gl("RED", "UNSIGNED_BYTE"), (1, 2))
    };
    let limit = isize::MAX as usize;
    assert_eq!(reach(limit - 1).unwrap().required_len(), limit);
    assert_eq!(reach(limit).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn an_unused_stride_that_does_not_fit_a_usize_saturates() {
    let most = u32::MAX;
    let store = PixelStore::TIGHT
        .with_row_length(most)
        .with_image_height(most);
    let geometry = store.geometry(gl("RGBA", "FLOAT"), (1, 1, 1)).unwrap();
    let row = usize::try_from(16 * u64::from(most)).unwrap_or(usize::MAX);
    assert_eq!(
        (geometry.row_stride(), geometry.image_stride()),
        (row, usize::MAX)
    );
}
