//! The kinds of argument that OpenGL's calls take.

use arbitrary::{Arbitrary, Result};
use pixel_layout::gl::*;
use pixel_layout_fuzz::choose::{self, Input};

/// Declares a wrapper whose values come from the expression.
macro_rules! arguments {
    ($($name:ident($type:ty) = |$input:ident| $value:expr;)*) => {$(
        #[derive(Clone, Debug)]
        pub struct $name(pub $type);

        impl Arbitrary<'_> for $name {
            fn arbitrary($input: &mut Input) -> Result<Self> {
                Ok(Self($value))
            }
        }
    )*};
}

/// Declares a token that mostly lies in one of the ranges.
macro_rules! tokens {
    ($($name:ident: $($first:tt $(..= $last:tt)?),+;)*) => {
        arguments! {$(
            $name(u32) = |input| token(input, &[$(&[$first $(, $last)?]),+])?;
        )*}
    };
}

fn token(input: &mut Input, ranges: &[&[u32]]) -> Result<u32> {
    if input.arbitrary::<u8>()? == 255 {
        return input.arbitrary();
    }
    let range = input.choose(ranges)?;
    input.int_in_range(range[0]..=range[range.len() - 1])
}

fn integer(input: &mut Input, usual: u8) -> Result<i32> {
    let size = choose::count(input, usual)?.cast_signed();
    Ok(if choose::rarely(input)? { !size } else { size })
}

arguments! {
    Int(i32) = |input| integer(input, 8)?;
    Ints(Vec<i32>) = |input| choose::map(input, |input| integer(input, 200))?;
    Float(f32) = |input| choose::float(input)?;
    Dimensions(usize) = |input| *input.choose(&[2, 1, 3, 4])?;
    Floats(Vec<f32>) = |input| choose::map(input, choose::float)?;
    Corner([i32; 4]) = |input| choose::array(input, |input, axis| integer(input, [3, 2, 0, 0][axis]))?;
    Size([i32; 4]) = |input| choose::sizes(input, 20)?.map(u32::cast_signed);
    Raster([f64; 2]) = |input| if choose::rarely(input)? {
        input.arbitrary()?
    } else {
        choose::array(input, |input, _| choose::float(input).map(f64::from))?
    };
    Pair([u32; 2]) = |input| if input.arbitrary::<u8>()? == 255 {
        input.arbitrary()?
    } else {
        let (format, ty, _) = input.choose(&choose::PAIRS)?;
        [format.to_gl(), ty.to_gl()]
    };
    Store(pixel_layout::PixelStore) = |input| choose::store(input)?;
    Stages(pixel_layout::Transfer) = |input| choose::transfer(input)?;
}

tokens! {
    StoreMode: PACK_SWAP_BYTES..=PACK_ALIGNMENT, UNPACK_SWAP_BYTES..=UNPACK_ALIGNMENT,
        PACK_SKIP_IMAGES..=UNPACK_IMAGE_HEIGHT, PACK_SKIP_VOLUMES_SGIS..=UNPACK_IMAGE_DEPTH_SGIS,
        UNPACK_COMPRESSED_BLOCK_WIDTH..=PACK_COMPRESSED_BLOCK_SIZE, PACK_INVERT_MESA,
        UNPACK_FLIP_Y_WEBGL..=UNPACK_COLORSPACE_CONVERSION_WEBGL;
    TransferMode: MAP_COLOR..=DEPTH_BIAS, POST_CONVOLUTION_RED_SCALE..=POST_CONVOLUTION_ALPHA_BIAS,
        POST_COLOR_MATRIX_RED_SCALE..=POST_COLOR_MATRIX_ALPHA_BIAS;
    Map: PIXEL_MAP_I_TO_I..=PIXEL_MAP_A_TO_A;
    Clamp: CLAMP_FRAGMENT_COLOR..=CLAMP_READ_COLOR;
    Hint: PACK_CMYK_HINT_EXT..=UNPACK_CMYK_HINT_EXT;
    Choice: FALSE..=TRUE, FIXED_ONLY, DONT_CARE..=NICEST, COLOR;
    Buffer: PIXEL_PACK_BUFFER..=PIXEL_UNPACK_BUFFER;
    Part: COLOR..=STENCIL, DEPTH_STENCIL;
    InternalFormat: RGBA, RED..=LUMINANCE_ALPHA, INTENSITY, RG, ALPHA4..=RGBA16, R8..=RG32UI, RGBA32UI,
        RGB8I, RGB9_E5, RGBA16F, DEPTH_COMPONENT, DEPTH_STENCIL, DEPTH24_STENCIL8, STENCIL_INDEX;
    // S3TC, FXT1 and ASTC, whose blocks differ in size and shape.
    CompressedFormat: 0x83F0..=0x83F3, 0x86B0, 0x93B0..=0x93BD;
    Switch: COLOR_TABLE..=POST_COLOR_MATRIX_COLOR_TABLE, CONVOLUTION_1D..=SEPARABLE_2D, HISTOGRAM, MINMAX;
    Table: COLOR_TABLE..=PROXY_POST_COLOR_MATRIX_COLOR_TABLE;
    TableMode: COLOR_TABLE_SCALE..=COLOR_TABLE_BIAS;
    Filter: CONVOLUTION_1D..=SEPARABLE_2D;
    FilterMode: CONVOLUTION_BORDER_MODE..=CONVOLUTION_FILTER_BIAS, CONVOLUTION_BORDER_COLOR;
    Border: REDUCE, IGNORE_BORDER_HP..=REPLICATE_BORDER;
    Histogram: HISTOGRAM..=PROXY_HISTOGRAM;
    Parameter: PIXEL_MAP_I_TO_I_SIZE..=MAX_CLIENT_ATTRIB_STACK_DEPTH, CONVOLUTION_1D..=MINMAX_SINK,
        SAMPLE_BUFFERS..=COLOR_TABLE_INTENSITY_SIZE, CURRENT_RASTER_COLOR..=CURRENT_RASTER_INDEX,
        INDEX_MODE..=RGBA_MODE, IMPLEMENTATION_COLOR_READ_TYPE..=IMPLEMENTATION_COLOR_READ_FORMAT;
}
