//! Where the specification's formula puts each pixel, worked out one pixel at a time.

use crate::oracle::size;
use pixel_layout::{Class, Extent, Format, PixelLayout, PixelStore, Type};

/// Larger images take too long to compare.
const MOST_PIXELS: u128 = 4096;
/// The longest buffer that a target makes.
pub const MOST_BYTES: u128 = 1 << 16;

pub fn sizes(extent: Extent) -> [u32; 4] {
    [
        extent.width(),
        extent.height(),
        extent.depth(),
        extent.volumes(),
    ]
}

/// The coordinates of every pixel, in order.
pub fn positions(sizes: [u32; 4]) -> impl Iterator<Item = [u32; 4]> {
    let [w, h, d, _] = sizes;
    let pixels = sizes.into_iter().fold(1, u32::saturating_mul);
    (0..pixels).map(move |i| [i % w, i / w % h, i / (w * h) % d, i / (w * h * d)])
}

/// An image under some storage modes.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub layout: PixelLayout,
    pub extent: Extent,
    pub store: PixelStore,
}

impl Placement {
    /// A pixel's address in bits.
    fn address(&self, [x, y, z, t]: [u32; 4]) -> u128 {
        let (store, extent) = (self.store, self.extent);
        let from = |dimensions, mode: u32| mode * u32::from(extent.dimensions() >= dimensions);
        let or = |mode: u32, size: u32| u128::from(if mode == 0 { size } else { mode });
        let sum = |skip: u32, index: u32| u128::from(skip) + u128::from(index);
        let bits = u128::from(self.layout.bits_per_pixel());
        let row_bits = match store.row_stride() {
            0 => (bits * or(store.row_length(), extent.width()))
                .next_multiple_of(8 * u128::from(store.alignment().bytes())),
            bytes => 8 * bytes as u128,
        };
        let images = sum(from(4, store.skip_volumes()), t)
            * or(from(4, store.image_depth()), extent.depth())
            + sum(from(3, store.skip_images()), z);
        let rows =
            images * or(from(3, store.image_height()), extent.height()) + sum(store.skip_rows(), y);
        rows.saturating_mul(row_bits)
            .saturating_add(bits * sum(store.skip_pixels(), x))
    }

    /// The bytes up to the end of the last pixel.
    pub fn required_len(&self) -> u128 {
        if self.extent.is_empty() {
            return 0;
        }
        self.address(sizes(self.extent).map(|size| size - 1))
            .saturating_add(self.layout.bits_per_pixel().into())
            .div_ceil(8)
    }

    pub fn is_small(&self) -> bool {
        let pixels: u128 = sizes(self.extent).map(u128::from).iter().product();
        pixels <= MOST_PIXELS && self.required_len() <= MOST_BYTES
    }

    /// The same image in the same byte order, with rows that touch.
    pub fn tight(&self) -> Self {
        Self {
            store: PixelStore::TIGHT.with_swap_bytes(self.store.swap_bytes()),
            ..*self
        }
    }

    /// The layout of what `get` returns and `set` takes, in which a bit is a byte.
    pub fn pixel_layout(&self) -> PixelLayout {
        let index = |format| PixelLayout::from_gl(format, Type::UnsignedByte).unwrap();
        match (size(&self.layout), self.layout.class()) {
            (0, Class::Stencil) => index(Format::StencilIndex),
            // Of the layouts that are drawn, only DXGI's R1_UNORM.
            (0, Class::Color) => "x7 r1".parse().unwrap(),
            (0, _) => index(Format::ColorIndex),
            _ if self.store.swap_bytes() => self.layout.swapped(),
            _ => self.layout,
        }
    }

    /// A pixel's first byte, and its bit there if the image is a bitmap.
    fn locate(&self, position: [u32; 4]) -> (usize, Option<u8>) {
        let address = usize::try_from(self.address(position)).unwrap();
        let bit = if self.store.lsb_first() {
            1 << (address % 8)
        } else {
            0x80 >> (address % 8)
        };
        (address / 8, (size(&self.layout) == 0).then_some(bit))
    }

    pub fn get(&self, bytes: &[u8], position: [u32; 4]) -> Vec<u8> {
        match self.locate(position) {
            (byte, Some(bit)) => vec![(bytes[byte] & bit != 0).into()],
            (byte, None) => bytes[byte..][..size(&self.layout)].to_vec(),
        }
    }

    pub fn set(&self, bytes: &mut [u8], position: [u32; 4], pixel: &[u8]) {
        match self.locate(position) {
            (byte, Some(bit)) => bytes[byte] = bytes[byte] & !bit | (bit * (pixel[0] & 1)),
            (byte, None) => bytes[byte..][..pixel.len()].copy_from_slice(pixel),
        }
    }

    /// Whether two pixels of a small image share a bit.
    pub fn overlaps(&self) -> bool {
        let positions = positions(sizes(self.extent));
        let mut addresses = Vec::from_iter(positions.map(|position| self.address(position)));
        addresses.sort_unstable();
        let bits = self.layout.bits_per_pixel().into();
        addresses.windows(2).any(|pair| pair[1] - pair[0] < bits)
    }

    /// Copies every pixel to an image of the same layout and extent.
    pub fn copy(&self, bytes: &[u8], target: &Self, target_bytes: &mut [u8]) {
        for position in positions(sizes(self.extent)) {
            target.set(target_bytes, position, &self.get(bytes, position));
        }
    }
}
