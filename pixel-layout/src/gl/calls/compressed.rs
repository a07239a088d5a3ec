//! Compressed textures: which blocks a call takes or returns. Nothing is decoded.
//!
//! A block is moved as one pixel of its size, so the stride maths is that of all other images.

use crate::gl::calls::capture::Captured;
use crate::gl::calls::texture::place;
use crate::gl::rules::client::checked_extent;
use crate::gl::state::store_modes::StoreModes;
use crate::gl::state::{Api, PixelState};
use crate::gl::tokens::Token;
use crate::pixel::gl_layout;
use crate::{
    Error, Extent, Format, PixelLayout, PixelStore, Position, RawImageMut, RawImageRef, Type,
};
use pixel_layout_core::error;

const ETC1: u32 = 0x8D64;

/// The width, height and depth of a format's blocks in pixels, and their bytes.
#[derive(Clone, Copy, Debug)]
struct Block([u32; 4]);

impl Block {
    #[inline]
    fn of(format: u32) -> Result<Self, Error> {
        #[rustfmt::skip]
        const ASTC: [[u32; 2]; 14] = [
            [4, 4], [5, 4], [5, 5], [6, 5], [6, 6], [8, 5], [8, 6], [8, 8], [10, 5], [10, 6], [10, 8],
            [10, 10], [12, 10], [12, 12],
        ];
        Ok(Self(match format {
            // DXT1, its sRGB forms, LATC1, RGTC1, ETC1, EAC R11, and ETC2 without full alpha.
            0x83F0
            | 0x83F1
            | 0x8C4C
            | 0x8C4D
            | 0x8C70
            | 0x8C71
            | 0x8DBB
            | 0x8DBC
            | ETC1
            | 0x9270
            | 0x9271
            | 0x9274..=0x9277 => [4, 4, 1, 8],
            // DXT3 and DXT5, their sRGB forms, LATC2, RGTC2, BPTC, EAC RG11, and ETC2 with EAC alpha.
            0x83F2
            | 0x83F3
            | 0x8C4E
            | 0x8C4F
            | 0x8C72
            | 0x8C73
            | 0x8DBD
            | 0x8DBE
            | 0x8E8C..=0x8E8F
            | 0x9272
            | 0x9273
            | 0x9278
            | 0x9279 => [4, 4, 1, 16],
            // FXT1.
            0x86B0 | 0x86B1 => [8, 4, 1, 16],
            // ASTC and its sRGB forms.
            0x93B0..=0x93BD | 0x93D0..=0x93DD => {
                let [width, height] = ASTC[format as usize & 0xF];
                [width, height, 1, 16]
            }
            // Solid ASTC counts from 3 × 3 × 3 to 6 × 6 × 6, one axis at a time.
            0x93C0..=0x93C9 | 0x93E0..=0x93E9 => {
                let [width, height, depth] = [2, 1, 0].map(|lead| 3 + ((format & 0xF) + lead) / 3);
                [width, height, depth, 16]
            }
            _ => {
                return Err(
                    error!(InvalidEnum, "{format} is no compressed format with blocks of a known size", format = format => Token),
                );
            }
        }))
    }

    #[inline]
    fn layout(self) -> PixelLayout {
        let format = if self.0[3] == 8 {
            Format::RgInteger
        } else {
            Format::RgbaInteger
        };
        gl_layout(format, Type::UnsignedInt)
    }

    /// The blocks that cover `extent`.
    #[inline]
    fn count(self, mut extent: Extent) -> Extent {
        (0..3).for_each(|axis| extent.size[axis] = extent.size[axis].div_ceil(self.0[axis]));
        extent
    }

    /// The storage modes, counted in blocks. Each axis needs its own block mode and the earlier ones.
    #[inline]
    fn store(self, modes: &StoreModes, dimensions: u32) -> Result<PixelStore, Error> {
        let (set, from) = (modes.block, &modes.store);
        let axes = set[..dimensions as usize]
            .iter()
            .take_while(|&&size| size != 0 && set[3] != 0)
            .count();
        if axes != 0
            && let Some(i) = (0..axes).chain([3]).find(|&i| set[i] != self.0[i])
        {
            return Err(error!(
                InvalidOperation, "the block {mode} is set to {set}, but the format's is {own}",
                mode = i => (|i| ["width", "height", "depth", "size"][i as usize]), set = set[i], own = self.0[i],
            ));
        }
        let skip = |pixels: u32, axis: usize| match self.0[axis] {
            _ if axis >= axes => Ok(0),
            size if pixels.is_multiple_of(size) => Ok(pixels / size),
            size => Err(error!(
                InvalidOperation,
                "a skip of {pixels} is no whole number of blocks of {size}",
                pixels = pixels,
                size = size
            )),
        };
        let length = |pixels: u32, axis: usize| {
            if axis < axes {
                pixels.div_ceil(self.0[axis])
            } else {
                0
            }
        };
        Ok(PixelStore::TIGHT
            .with_row_length(length(from.row_length(), 0))
            .with_row_stride(if axes != 0 { from.row_stride() } else { 0 })
            .with_image_height(length(from.image_height(), 1))
            .with_skip_pixels(skip(from.skip_pixels(), 0)?)
            .with_skip_rows(skip(from.skip_rows(), 1)?)
            .with_skip_images(skip(from.skip_images(), 2)?))
    }

    #[inline]
    fn required_len(self, modes: &StoreModes, extent: Extent) -> Result<usize, Error> {
        let store = self.store(modes, extent.dimensions())?;
        Ok(store
            .geometry(self.layout(), self.count(extent))?
            .required_len())
    }
}

fn block_extent<const N: usize>(size: [i32; N]) -> Result<Extent, Error> {
    const { assert!(N <= 3, "a compressed image has one to three dimensions") };
    checked_extent(size)
}

/// One level of a compressed texture, whose blocks follow each other row by row.
///
/// The formats are those of S3TC, RGTC, LATC, BPTC, FXT1, ETC1, ETC2, EAC and ASTC.
///
/// ```
/// use pixel_layout::gl;
///
/// const DXT1: u32 = 0x83F0;
/// let mut state = gl::PixelState::new();
/// state.pixel_store_i(gl::UNPACK_COMPRESSED_BLOCK_WIDTH, 4)?;
/// state.pixel_store_i(gl::UNPACK_COMPRESSED_BLOCK_SIZE, 8)?;
/// state.pixel_store_i(gl::UNPACK_SKIP_PIXELS, 4)?;
///
/// let (data, mut blocks) = ([[1; 8], [2; 8]].concat(), [0; 8]);
/// let mut texture = gl::CompressedTexture::new(&mut blocks, DXT1, [4, 4])?;
/// state.compressed_tex_image_2d(&mut texture, 4, 4, 8, &data)?;
/// assert_eq!(blocks, [2; 8]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Debug)]
pub struct CompressedTexture<'a> {
    blocks: RawImageMut<'a>,
    internal_format: u32,
    block: Block,
    extent: Extent,
}

impl<'a> CompressedTexture<'a> {
    /// A texture of `size` pixels, in one to three dimensions, whose blocks lie in `bytes`.
    ///
    /// # Errors
    ///
    /// The format is unknown, a size is negative, or `bytes` is too short.
    pub fn new<const N: usize>(
        bytes: &'a mut [u8],
        internal_format: u32,
        size: [i32; N],
    ) -> Result<Self, Error> {
        let (block, extent) = (Block::of(internal_format)?, block_extent(size)?);
        let blocks = RawImageMut::from_bytes(
            bytes,
            block.layout(),
            block.count(extent),
            &PixelStore::TIGHT,
        )?;
        Ok(Self {
            blocks,
            internal_format,
            block,
            extent,
        })
    }

    /// The blocks of the box of `extent` pixels at `offsets`, or else of the whole.
    #[inline]
    fn part(&mut self, offsets: Option<&[i32]>, extent: Extent) -> Result<RawImageMut<'_>, Error> {
        let Position(mut corner) = place(self.extent, offsets, extent)?;
        if offsets.is_some() && self.internal_format == ETC1 {
            return Err(error!(
                InvalidOperation,
                "an ETC1 texture takes no sub-image"
            ));
        }
        for (axis, start) in corner[..3].iter_mut().enumerate() {
            let (end, size) = (*start + extent.size[axis], self.block.0[axis]);
            if !start.is_multiple_of(size)
                || !end.is_multiple_of(size) && end != self.extent.size[axis]
            {
                return Err(error!(
                    InvalidOperation,
                    "{start}..{end} cuts through blocks of {size} pixels",
                    start = *start,
                    end = end,
                    size = size
                ));
            }
            *start /= size;
        }
        self.blocks
            .view_mut()
            .sub_image(Position(corner), self.block.count(extent))
    }
}

/// Writes the calls of one number of dimensions.
macro_rules! compressed_calls {
    ($($api:ident $image:ident $image_name:literal, $sub_image:ident $sub_image_name:literal: $($offset:ident $size:ident),+;)*) => {$(
        /// Copies the blocks that the storage modes select into the whole texture.
        ///
        /// # Errors
        ///
        /// `INVALID_VALUE` unless `image_size` is the bytes of those blocks. `INVALID_OPERATION` if
        /// the size is not the texture's, a skip is not whole blocks, or the block modes are not
        /// the format's.
        #[doc(alias = $image_name)]
        #[inline]
        pub fn $image(&self, texture: &mut CompressedTexture<'_>, $($size: i32,)+ image_size: i32, data: &[u8]) -> Result<(), Error> {
            self.enter(Api::$api)?;
            self.upload_blocks(texture, None, block_extent([$($size),+])?, image_size, data)
        }

        #[doc = concat!("[`", stringify!($image), "`](Self::", stringify!($image), ") for a part of the texture.")]
        ///
        /// # Errors
        ///
        /// The same, but `INVALID_VALUE` if the part does not lie in the texture, and
        /// `INVALID_OPERATION` if it cuts through a block, or the format is ETC1.
        #[doc(alias = $sub_image_name)]
        #[inline]
        pub fn $sub_image(&self, texture: &mut CompressedTexture<'_>, $($offset: i32,)+ $($size: i32,)+ image_size: i32, data: &[u8]) -> Result<(), Error> {
            self.enter(Api::$api)?;
            self.upload_blocks(texture, Some(&[$($offset),+]), block_extent([$($size),+])?, image_size, data)
        }
    )*};
}

impl PixelState {
    compressed_calls! {
        Core compressed_tex_image_1d "glCompressedTexImage1D", compressed_tex_sub_image_1d "glCompressedTexSubImage1D": xoffset width;
        Es2 compressed_tex_image_2d "glCompressedTexImage2D", compressed_tex_sub_image_2d "glCompressedTexSubImage2D":
            xoffset width, yoffset height;
        Es3 compressed_tex_image_3d "glCompressedTexImage3D", compressed_tex_sub_image_3d "glCompressedTexSubImage3D":
            xoffset width, yoffset height, zoffset depth;
    }

    /// Copies the texture's blocks to the places in `data` that the storage modes select.
    ///
    /// # Errors
    ///
    /// `INVALID_OPERATION` if a skip is not whole blocks, or the block modes are not the format's.
    #[doc(alias = "glGetCompressedTexImage")]
    #[inline]
    pub fn get_compressed_tex_image(
        &self,
        texture: &CompressedTexture<'_>,
        data: &mut [u8],
    ) -> Result<(), Error> {
        self.enter(Api::Core)?;
        let (layout, extent) = (texture.blocks.layout, texture.blocks.extent());
        let store = texture.block.store(&self.pack, extent.dimensions())?;
        self.check_memory(&self.pack, &store, layout, extent)?;
        texture
            .blocks
            .convert_into(&mut RawImageMut::from_bytes(data, layout, extent, &store)?)
    }

    /// [`pack_len`](Self::pack_len) for a compressed format.
    ///
    /// # Errors
    ///
    /// Those of the format, the size and the block modes.
    pub fn compressed_pack_len<const N: usize>(
        &self,
        size: [i32; N],
        format: u32,
    ) -> Result<usize, Error> {
        Block::of(format)?.required_len(&self.pack, block_extent(size)?)
    }

    /// [`unpack_len`](Self::unpack_len) for a compressed format. Unlike a call's `image_size`, it
    /// counts the blocks that are skipped.
    ///
    /// # Errors
    ///
    /// Those of the format, the size and the block modes.
    pub fn compressed_unpack_len<const N: usize>(
        &self,
        size: [i32; N],
        format: u32,
    ) -> Result<usize, Error> {
        Block::of(format)?.required_len(&self.unpack, block_extent(size)?)
    }

    /// [`capture`](Self::capture) for a compressed format.
    ///
    /// # Errors
    ///
    /// Those of the format, the size, the block modes and the data.
    pub fn capture_compressed<const N: usize>(
        &self,
        size: [i32; N],
        format: u32,
        data: &[u8],
    ) -> Result<Captured, Error> {
        self.enter(Api::Es2)?;
        Captured::new(
            &self.unpack_blocks(Block::of(format)?, block_extent(size)?, data)?,
            &self.unpack,
        )
    }

    #[inline]
    fn unpack_blocks<'a>(
        &self,
        block: Block,
        extent: Extent,
        data: &'a [u8],
    ) -> Result<RawImageRef<'a>, Error> {
        let store = block.store(&self.unpack, extent.dimensions())?;
        self.check_memory(&self.unpack, &store, block.layout(), block.count(extent))?;
        RawImageRef::from_bytes(data, block.layout(), block.count(extent), &store)
    }

    #[inline]
    fn upload_blocks(
        &self,
        texture: &mut CompressedTexture<'_>,
        offsets: Option<&[i32]>,
        extent: Extent,
        image_size: i32,
        data: &[u8],
    ) -> Result<(), Error> {
        let block = texture.block;
        let needed = block
            .count(extent)
            .pixels()
            .saturating_mul(block.0[3].into());
        if u64::try_from(image_size) != Ok(needed) {
            return Err(error!(
                InvalidValue, "the blocks of {extent} pixels have {needed} bytes, but the image size is {given}",
                extent = extent.pack() => Extent::unpack, needed = needed, given = image_size,
            ));
        }
        let mut target = texture.part(offsets, extent)?;
        self.unpack_blocks(block, extent, data)?
            .convert_into(&mut target)
    }
}
