//! The storage modes.

use crate::case::{Call, Case};
use crate::compare::check;
use crate::formats::{Pair, VERSIONS};
use fastrand::Rng;
use pixel_layout::Profile;
use pixel_layout::gl::*;

#[test]
fn every_mode_takes_the_same_values() {
    let pnames = [
        UNPACK_SWAP_BYTES..=UNPACK_ALIGNMENT,
        PACK_SWAP_BYTES..=PACK_ALIGNMENT,
        PACK_SKIP_IMAGES..=UNPACK_IMAGE_HEIGHT,
        PACK_SKIP_VOLUMES_SGIS..=UNPACK_IMAGE_DEPTH_SGIS,
        UNPACK_COMPRESSED_BLOCK_WIDTH..=PACK_COMPRESSED_BLOCK_SIZE,
        PACK_INVERT_MESA..=PACK_INVERT_MESA,
        UNPACK_FLIP_Y_WEBGL..=BROWSER_DEFAULT_WEBGL,
    ];
    let values = [
        i32::MIN,
        -1,
        0,
        1,
        2,
        3,
        4,
        8,
        16,
        BROWSER_DEFAULT_WEBGL.cast_signed(),
        i32::MAX,
    ];
    let cases: Vec<_> = (pnames.into_iter().flatten())
        .flat_map(|pname| values.map(|value| Case::of(Call::Store(pname, value))))
        .collect();
    for version in VERSIONS {
        check(version, &cases, &[NO_ERROR, INVALID_ENUM, INVALID_VALUE]);
    }
}

/// The modes that place an image in memory.
pub struct Window {
    alignment: i32,
    row_length: i32,
    image_height: i32,
    /// Pixels, rows and images.
    skips: [i32; 3],
}

impl Window {
    /// Modes that `version` has. A few are too narrow or too low for `size`.
    pub fn random(rng: &mut Rng, version: Profile, size: &[i32]) -> Self {
        let alignment = 1 << rng.u32(..4);
        let is_set = |rng: &mut Rng| version == Profile::WebGl2 && rng.bool();
        let skips = [(); 3].map(|()| if is_set(rng) { rng.i32(1..3) } else { 0 });
        let [row_length, image_height] = [0, 1].map(|axis| match rng.u32(..12) {
            _ if skips[axis] == 0 && !is_set(rng) => 0,
            0 => 0,
            1 => (size[axis] + skips[axis] - 1).max(0),
            _ => size[axis] + skips[axis] + rng.i32(0..3),
        });
        Self {
            alignment,
            row_length,
            image_height,
            skips,
        }
    }

    pub fn unpack_modes(&self) -> Vec<(u32, i32)> {
        self.modes(&[
            UNPACK_ALIGNMENT,
            UNPACK_ROW_LENGTH,
            UNPACK_SKIP_PIXELS,
            UNPACK_SKIP_ROWS,
            UNPACK_SKIP_IMAGES,
            UNPACK_IMAGE_HEIGHT,
        ])
    }

    pub fn pack_modes(&self) -> Vec<(u32, i32)> {
        self.modes(&[
            PACK_ALIGNMENT,
            PACK_ROW_LENGTH,
            PACK_SKIP_PIXELS,
            PACK_SKIP_ROWS,
        ])
    }

    fn modes(&self, pnames: &[u32]) -> Vec<(u32, i32)> {
        let [pixels, rows, images] = self.skips;
        let values = [
            self.alignment,
            self.row_length,
            pixels,
            rows,
            images,
            self.image_height,
        ];
        pnames
            .iter()
            .copied()
            .zip(values)
            .filter(|mode| mode.1 != 0)
            .collect()
    }

    /// The bytes that an image needs (ES 3.0, sections 3.7.2 and 3.8.3), and now and then an element
    /// fewer or more.
    pub fn random_len(&self, rng: &mut Rng, size: &[i32], pair: Pair) -> usize {
        let or = |mode, own| if mode == 0 { own } else { mode };
        let (pixel, [pixels, rows, images]) = (pair.pixel_len() as i32, self.skips);
        let stride = (or(self.row_length, size[0]) * pixel + self.alignment - 1) / self.alignment
            * self.alignment;
        let earlier_images = size.get(2).map_or(0, |depth| images + depth - 1);
        let earlier_rows = earlier_images * or(self.image_height, size[1]) + rows + size[1] - 1;
        let needed = if size.contains(&0) {
            0
        } else {
            earlier_rows * stride + (pixels + size[0]) * pixel
        };
        let change = [-1, 1, 0, 0, 0, 0, 0, 0][rng.usize(..8)];
        (needed + change * pair.element_len() as i32).max(0) as usize
    }
}

/// Sizes of 1 to 5, and now and then 0.
pub fn random_size(rng: &mut Rng, dimensions: usize) -> Vec<i32> {
    (0..dimensions)
        .map(|_| if rng.u32(..40) == 0 { 0 } else { rng.i32(1..6) })
        .collect()
}

/// WebGL's own modes.
pub fn random_webgl_modes(rng: &mut Rng) -> Vec<(u32, i32)> {
    let modes = [
        (UNPACK_FLIP_Y_WEBGL, 1),
        (UNPACK_PREMULTIPLY_ALPHA_WEBGL, 1),
        (UNPACK_COLORSPACE_CONVERSION_WEBGL, NONE.cast_signed()),
    ];
    modes.into_iter().filter(|_| rng.bool()).collect()
}
