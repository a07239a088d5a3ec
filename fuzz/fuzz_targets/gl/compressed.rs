//! The calls that move compressed blocks.

use crate::arguments::*;
use arbitrary::Arbitrary;
use pixel_layout::Error;
use pixel_layout::gl::{CompressedTexture, PixelState};

const LEN: usize = 2048;

#[derive(Arbitrary, Debug)]
pub struct CompressedCall {
    form: u8,
    format: CompressedFormat,
    texture_size: Size,
    corner: Corner,
    size: Size,
    image_size_in_eights: Int,
}

impl CompressedCall {
    fn call(&self, state: &PixelState, blocks: &mut [u8], data: &mut [u8]) -> Result<(), Error> {
        let ([x, y, z, _], [w, h, d, _]) = (self.corner.0, self.size.0);
        let ([width, height, depth, _], format) = (self.texture_size.0, self.format.0);
        let len = self.image_size_in_eights.0.wrapping_mul(8);
        let texture = &mut CompressedTexture::new(blocks, format, [width, height, depth])?;
        match self.form % 8 {
            0 => state.compressed_tex_image_1d(texture, width, len, data),
            1 => state.compressed_tex_image_2d(texture, width, height, len, data),
            2 => state.compressed_tex_image_3d(texture, width, height, depth, len, data),
            3 => state.compressed_tex_sub_image_1d(texture, x, w, len, data),
            4 => state.compressed_tex_sub_image_2d(texture, x, y, w, h, len, data),
            5 => state.compressed_tex_sub_image_3d(texture, x, y, z, w, h, d, len, data),
            6 => state.capture_compressed([w, h, d], format, data).map(drop),
            _ => state.get_compressed_tex_image(texture, data),
        }
    }

    pub fn run(&self, state: &PixelState) -> Result<(), Error> {
        let (mut blocks, mut data) = ([1; LEN], [2; LEN]);
        self.call(state, &mut blocks, &mut data)
            .inspect_err(|_| assert!(blocks == [1; LEN] && data == [2; LEN]))
    }
}
