//! OpenGL's `type` tokens.

use crate::token_name::tokens;
use Storage::*;

/// How a type stores the channels of a format. The numbers are widths in bits.
#[derive(Clone, Copy)]
pub(crate) enum Storage {
    Unsigned(u32),
    Signed(u32),
    Float(u32),
    Bit,
    /// One word, with the format's first channel in its top bits.
    FromTop(&'static [u32]),
    /// One word, with the format's first channel in its bottom bits.
    FromBottom(&'static [u32]),
    SmallFloats,
    SharedExponent,
    Depth24Stencil8,
    Depth32Stencil8,
}

tokens! {
    /// The `type` argument of OpenGL's pixel calls: how a pixel's channels are stored.
    ///
    /// `GL_HALF_FLOAT_OES` (0x8D61) is another value for [`Type::HalfFloat`].
    ///
    /// ```
    /// # use pixel_layout_core::*;
    /// assert_eq!("GL_UNSIGNED_SHORT_5_6_5".parse::<Type>()?.to_gl(), 0x8363);
    /// # Ok::<(), Error>(())
    /// ```
    Type, "type", storage: Storage {
        Byte = 0x1400, "BYTE" => Signed(8);
        UnsignedByte = 0x1401, "UNSIGNED_BYTE" => Unsigned(8);
        Short = 0x1402, "SHORT" => Signed(16);
        UnsignedShort = 0x1403, "UNSIGNED_SHORT" => Unsigned(16);
        Int = 0x1404, "INT" => Signed(32);
        UnsignedInt = 0x1405, "UNSIGNED_INT" => Unsigned(32);
        Float = 0x1406, "FLOAT" => Float(32);
        HalfFloat = 0x140B | 0x8D61, "HALF_FLOAT" | "HALF_FLOAT_ARB" | "HALF_FLOAT_NV" | "HALF_FLOAT_OES" | "HALF_APPLE" => Float(16);
        Bitmap = 0x1A00, "BITMAP" => Bit;
        UnsignedByte332 = 0x8032, "UNSIGNED_BYTE_3_3_2" | "UNSIGNED_BYTE_3_3_2_EXT" => FromTop(&[3, 3, 2]);
        UnsignedByte233Rev = 0x8362, "UNSIGNED_BYTE_2_3_3_REV" | "UNSIGNED_BYTE_2_3_3_REV_EXT" => FromBottom(&[3, 3, 2]);
        UnsignedShort565 = 0x8363, "UNSIGNED_SHORT_5_6_5" | "UNSIGNED_SHORT_5_6_5_EXT" => FromTop(&[5, 6, 5]);
        UnsignedShort565Rev = 0x8364, "UNSIGNED_SHORT_5_6_5_REV" | "UNSIGNED_SHORT_5_6_5_REV_EXT" => FromBottom(&[5, 6, 5]);
        UnsignedShort4444 = 0x8033, "UNSIGNED_SHORT_4_4_4_4" | "UNSIGNED_SHORT_4_4_4_4_EXT" => FromTop(&[4, 4, 4, 4]);
        UnsignedShort4444Rev = 0x8365, "UNSIGNED_SHORT_4_4_4_4_REV" | "UNSIGNED_SHORT_4_4_4_4_REV_EXT" | "UNSIGNED_SHORT_4_4_4_4_REV_IMG" => FromBottom(&[4, 4, 4, 4]);
        UnsignedShort5551 = 0x8034, "UNSIGNED_SHORT_5_5_5_1" | "UNSIGNED_SHORT_5_5_5_1_EXT" => FromTop(&[5, 5, 5, 1]);
        UnsignedShort1555Rev = 0x8366, "UNSIGNED_SHORT_1_5_5_5_REV" | "UNSIGNED_SHORT_1_5_5_5_REV_EXT" => FromBottom(&[5, 5, 5, 1]);
        UnsignedInt8888 = 0x8035, "UNSIGNED_INT_8_8_8_8" | "UNSIGNED_INT_8_8_8_8_EXT" => FromTop(&[8, 8, 8, 8]);
        UnsignedInt8888Rev = 0x8367, "UNSIGNED_INT_8_8_8_8_REV" | "UNSIGNED_INT_8_8_8_8_REV_EXT" => FromBottom(&[8, 8, 8, 8]);
        UnsignedInt1010102 = 0x8036, "UNSIGNED_INT_10_10_10_2" | "UNSIGNED_INT_10_10_10_2_EXT" => FromTop(&[10, 10, 10, 2]);
        UnsignedInt2101010Rev = 0x8368, "UNSIGNED_INT_2_10_10_10_REV" | "UNSIGNED_INT_2_10_10_10_REV_EXT" => FromBottom(&[10, 10, 10, 2]);
        UnsignedInt10F11F11FRev = 0x8C3B, "UNSIGNED_INT_10F_11F_11F_REV" | "UNSIGNED_INT_10F_11F_11F_REV_EXT" | "UNSIGNED_INT_10F_11F_11F_REV_APPLE" => SmallFloats;
        UnsignedInt5999Rev = 0x8C3E, "UNSIGNED_INT_5_9_9_9_REV" | "UNSIGNED_INT_5_9_9_9_REV_EXT" | "UNSIGNED_INT_5_9_9_9_REV_APPLE" => SharedExponent;
        UnsignedInt248 = 0x84FA, "UNSIGNED_INT_24_8" | "UNSIGNED_INT_24_8_EXT" | "UNSIGNED_INT_24_8_OES" | "UNSIGNED_INT_24_8_NV" => Depth24Stencil8;
        Float32UnsignedInt248Rev = 0x8DAD, "FLOAT_32_UNSIGNED_INT_24_8_REV" | "FLOAT_32_UNSIGNED_INT_24_8_REV_NV" => Depth32Stencil8;
    }
}
