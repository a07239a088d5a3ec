//! Every place where Mesa 22.3 departs from the specification, or where that leaves a choice and
//! Mesa makes another. The formula tests in `tests/gl` cover what is left out here.
//!
//! Each entry says what Mesa does, with its function in brackets, and then the rule. A bare § is a
//! section of OpenGL 1.5. "Open" marks a point on which Mesa breaks no rule.
//!
//! These need no exception, as the tests never make such input:
//!
//! | Mesa | the rule |
//! | --- | --- |
//! | writes before the pointer under `PACK_INVERT_MESA` with skipped rows | §4.3.2: rows lie after the skips |
//! | takes 0.25 for a false `SWAP_BYTES`, and truncates `INDEX_SHIFT` | the glPixelStore page: only 0 is false, and a float for an integer is rounded |
//! | takes an `I_TO_I` map of any size | §3.6.5: a power of two |
//! | refuses a buffer offset of 4 for the 64-bit type | the glReadPixels page asks for whole data; open whether that is a word or a pixel |
//! | takes `HALF_FLOAT_OES` on the desktop | the glReadPixels page does not list it |
//! | truncates a float index, which we floor | open: §3.6.5 leaves the bits of the fraction to the implementation |
//! | keeps 8 bits of a map's entry when it draws or looks up an index | §3.6.5: the entry itself replaces the value |
//! | flushes the smallest 10- and 11-bit floats to 0 | their encoding holds them, so we keep them |

use crate::both::{RGBA8, RGBA32F, Settings, Storage};
use crate::memory::Pair;
use pixel_layout::gl::*;
use pixel_layout::{Class, Encoding, Field, Profile};

/// Mesa passes all colour and depth through `f32`, so wider fields agree only to a few of its steps.
/// Open: the glPixelTransfer page gives the floats no size.
pub const WIDE_FIELD_SLACK: f64 = 3.0 / (1 << 24) as f64;
/// For the same reason, and as it multiplies by reciprocals: two steps of an `f32` between 2 and 4.
pub const FLOAT_SLACK: f64 = 2.0 / (1 << 22) as f64;

/// With these no edge of a zoomed pixel meets a centre, which Mesa gives to the other side. Five
/// rows also have a whole height, which it would truncate (`draw_textured_quad`). §3.6.4,
/// "Conversion to Fragments": edges are not rounded, and the left and bottom ones own their centres.
pub const ZOOMS: [f32; 9] = [1.0, 1.0, -1.0, 2.0, -3.0, 0.6, 1.4, -0.8, 2.2];

/// It rounds the raster position before it zooms (`_mesa_DrawPixels`), which makes no difference
/// only to whole factors. The same paragraph starts from the position as it is.
pub fn raster_position(zoom: f32, position: f32) -> f32 {
    if zoom.fract() == 0.0 {
        position
    } else {
        position.round()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Read,
    Draw,
    Copy,
    Upload,
    GetTexture,
}
use Call::*;

fn class_of(format: u32) -> Class {
    Pair(format, INT)
        .try_layout()
        .map_or(Class::DepthStencil, |layout| layout.class())
}

/// Whether Mesa can be asked about a pair at all.
pub fn has(Pair(format, ty): Pair) -> bool {
    match (format, ty) {
        // It lacks EXT_cmyka, as it may.
        (CMYK_EXT | CMYKA_EXT, _) => false,
        // It never returns, and floods its standard error. §3.6.4 allows the pair.
        (STENCIL_INDEX, BITMAP) => false,
        // It refuses these (`_mesa_error_check_format_and_type`). EXT_packed_pixels' table of
        // matching formats allows the first two. Open for the reversed ones, which are younger.
        (
            ABGR_EXT,
            UNSIGNED_SHORT_5_5_5_1
            | UNSIGNED_INT_10_10_10_2
            | UNSIGNED_SHORT_1_5_5_5_REV
            | UNSIGNED_INT_2_10_10_10_REV,
        ) => false,
        _ => true,
    }
}

/// Whether Mesa can be asked about a format and a texture that do not go together.
pub fn can_ask(call: Call, storage: Storage, Pair(format, _): Pair) -> bool {
    match (call, class_of(format), class_of(storage[1])) {
        // It lets these through (`texture_formats_agree`) to code that takes only stencil. Open:
        // ARB_texture_stencil8 has an error only for stencil that goes to another texture.
        (Upload, Class::Color | Class::ColorIndex, Class::Stencil) => false,
        // It reads such a texture as colour (`teximage_error_check`), which can crash it. §6.1.4:
        // the format is an INVALID_ENUM.
        (GetTexture, Class::ColorIndex, Class::Depth | Class::Stencil | Class::DepthStencil) => {
            false
        }
        _ => true,
    }
}

/// Whether Mesa's error is known to stand where the specification has `ours`.
pub fn excuses_error(
    call: Call,
    profile: Profile,
    has_depth: bool,
    Pair(format, ty): Pair,
    ours: u32,
    theirs: u32,
) -> bool {
    let is_integer = class_of(format) == Class::IntegerColor;
    let is_legacy = matches!(
        format,
        COLOR_INDEX | ALPHA | ALPHA_INTEGER | ABGR_EXT | LUMINANCE | LUMINANCE_ALPHA
    );
    match (ours, theirs) {
        // It takes colour indices for a format of glGetTexImage. §6.1.4 refuses them.
        (INVALID_ENUM, _) if call == GetTexture && format == COLOR_INDEX => true,
        // Its core profile still knows these formats. The core glReadPixels page lists none of
        // them, and the registry's gl.xml removes all but ALPHA and the extension's.
        (INVALID_ENUM, _) if profile == Profile::Core && is_legacy => true,
        // It looks for the buffer to read, and refuses to draw integers, before it looks at the
        // type. Open: both errors apply, and the reference pages give them no order.
        (INVALID_ENUM, INVALID_OPERATION) => {
            call == Read && matches!(format, DEPTH_COMPONENT | DEPTH_STENCIL) && !has_depth
                || call == Draw && is_integer && ty == BITMAP
        }
        // Open: it follows EXT_texture_integer, which OpenGL 4.6 contradicts.
        (INVALID_OPERATION, INVALID_ENUM) if is_integer && matches!(ty, FLOAT | HALF_FLOAT) => true,
        // It does not count this type as packed (`_mesa_error_check_format_and_type`). §3.6.4: a
        // packed type with a format that it does not match is an INVALID_OPERATION.
        (INVALID_OPERATION, INVALID_ENUM) => ty == UNSIGNED_INT_5_9_9_9_REV && format != RGB,
        _ => false,
    }
}

/// Whether a difference comes from its turning 1.0 into 2^32 or 2^31, which then overflows.
/// §4.3.2, table 4.6: 1.0 is the greatest code.
pub fn overflowed(field: Field, ours: f64, theirs: f64) -> bool {
    let range = 2_f64.powi(32);
    field.bits() == 32
        && matches!(field.encoding(), Encoding::Unorm | Encoding::Snorm)
        && ours - theirs >= range * (1.0 - WIDE_FIELD_SLACK)
}

/// The settings under which Mesa gives the specified values, if there are any. `storage` is the
/// frame or the texture.
pub fn narrow(
    call: Call,
    storage: Storage,
    pair: Pair,
    mut settings: Settings,
) -> Option<Settings> {
    narrow_transfer(call, storage, pair, &mut settings);
    narrow_storage(call, pair, &mut settings);
    (has(pair) && converts(call, storage, pair, &settings)).then_some(settings)
}

/// The rule for all of these is §3.6.4, "Unpacking", which §4.3.2 applies to packing: every element
/// is swapped, and found by the skips and the stride, whatever happens to it afterwards.
fn narrow_storage(call: Call, pair @ Pair(format, ty): Pair, settings: &mut Settings) {
    let unpacks = matches!(call, Draw | Upload);
    let class = class_of(format);
    let [
        alignment,
        row_length,
        image_height,
        skip_pixels,
        skip_rows,
        skip_images,
        swap,
        _,
    ] = &mut settings.store;

    // It swaps only the first half of a row of 64-bit pixels that it packs
    // (`get_tex_depth_stencil`). Open in part: table 3.7 ends at 32 bits, so we swap each word.
    if !unpacks && ty == FLOAT_32_UNSIGNED_INT_24_8_REV {
        *swap = 0;
    }
    // It ignores SWAP_BYTES for the depth half of UNSIGNED_INT_24_8, unless it scales or biases it
    // (`_mesa_unpack_depth_span`).
    if unpacks && ty == UNSIGNED_INT_24_8 && !settings.scale_and_bias {
        *swap = 0;
    }
    // To swap colour or look it up, it makes a copy without room for the skips. It then skips in
    // that copy, and reads past its end (`texstore_rgba`). It clips by skipping too.
    let swaps = *swap != 0
        && matches!(class, Class::Color | Class::IntegerColor)
        && pair.layout().word_bits() > 8;
    // When it transfers colour, the same function leaves the skips out.
    let transfers = call == Upload
        && class == Class::Color
        && (settings.scale_and_bias || settings.shift_and_offset || settings.maps);
    if unpacks && (swaps || transfers || format == COLOR_INDEX) {
        (*skip_pixels, *skip_rows, *skip_images) = (0, 0, 0);
        settings.unclipped = true;
    }
    // It looks up a whole image of colour indices as one row, with no gap between rows
    // (`_mesa_unpack_color_index_to_rgba_float`).
    if unpacks && format == COLOR_INDEX {
        (*row_length, *image_height, *alignment) = (0, 0, 1);
        settings.single_row = ty == BITMAP;
    }
    // It clears the other bits of a byte in which a row of the stipple begins or ends.
    if !unpacks && ty == BITMAP {
        *skip_pixels -= *skip_pixels % 8;
    }
}

fn narrow_transfer(call: Call, storage: Storage, Pair(format, ty): Pair, settings: &mut Settings) {
    let class = class_of(format);

    // It takes all that it reads from a fixed-point buffer to lie in [0, 1], and drops the clamp,
    // unless it sums luminance (`_mesa_get_readpixels_transfer_ops`). An unsigned type saturates
    // all the same. §4.3.2, "Final Conversion", clamps for every type.
    settings.stay_in_range = (call, storage, class) == (Read, RGBA8, Class::Color)
        && !is_luminance(format)
        && (is_float(ty) || matches!(ty, BYTE | SHORT | INT));
    // It keeps 8 bits of a shifted stencil index, whatever the type holds (`read_stencil_pixels`).
    // §4.3.2, table 4.5, masks it by the type alone. Behind a map the lost bits do not show.
    if (call, format) == (Read, STENCIL_INDEX)
        && !matches!(ty, BYTE | UNSIGNED_BYTE)
        && !settings.maps
    {
        settings.shift_and_offset = false;
    }
    // It draws through a texture of the colour maps, which picks other entries (`st_DrawPixels`).
    // §3.6.5, "RGBA to RGBA Lookup": the entry is round(c × (size − 1)).
    if matches!(call, Draw | Copy) && class == Class::Color {
        settings.maps = false;
    }
    // It leaves shift and offset to a shader that has neither (`make_texture`). §3.6.5,
    // "Arithmetic on Indices", holds for every call.
    if call == Draw && matches!(format, COLOR_INDEX | STENCIL_INDEX | DEPTH_STENCIL) {
        settings.shift_and_offset = false;
    }
    // Stencil that has the layout of its store is copied there without the stages
    // (`_mesa_texstore_needs_transfer_ops`). §3.6.5, "Stencil Index Lookup", makes no such case.
    if matches!(call, Draw | Upload) && (format, ty) == (STENCIL_INDEX, UNSIGNED_BYTE)
        || (call, ty) == (Draw, UNSIGNED_INT_24_8) && !settings.scale_and_bias
    {
        (settings.shift_and_offset, settings.maps) = (false, false);
    }
    // It draws 16-bit depth through a 16-bit texture, and so rounds it again after scale and bias
    // (`internal_format`). §3.6.4, "Final Conversion", rounds once, to the buffer's width.
    if (call, format, ty) == (Draw, DEPTH_COMPONENT, UNSIGNED_SHORT) {
        settings.scale_and_bias = false;
    }
    // It copies depth and stencil without the stages (`blit_copy_pixels`). §4.3.3: they pass them
    // as when they are read.
    if call == Copy && class != Class::Color {
        (
            settings.scale_and_bias,
            settings.shift_and_offset,
            settings.maps,
        ) = (false, false, false);
    }
    // It scales and biases the depth of a texture that it returns (`get_tex_depth`). §6.1.4: no
    // stage acts there.
    if (call, format) == (GetTexture, DEPTH_COMPONENT) {
        settings.scale_and_bias = false;
    }
}

/// Whether Mesa gives the specified values at all. Colour that has passed the maps lies in [0, 1],
/// where a clamp too many does not show.
fn converts(call: Call, storage: Storage, Pair(format, ty): Pair, settings: &Settings) -> bool {
    let reads_floats = (call, storage) == (Read, RGBA32F) && !settings.maps;
    match (call, format, ty) {
        // It clamps this type although the read clamp is off, as it does not count it as float
        // (`_mesa_get_readpixels_transfer_ops`). ARB_color_buffer_float: the switch decides.
        (_, _, UNSIGNED_INT_5_9_9_9_REV) if reads_floats => false,
        // It clamps before it sums. §4.3.2 has "Conversion to L" first.
        _ if reads_floats && is_luminance(format) && !is_float(ty) => false,
        // It unpacks signed depth by the rule of table 4.6, with 0 kept as 0, and signed colour by
        // that of OpenGL 4.2 (`_mesa_unpack_depth_span`). §3.6.4 has one rule for all components.
        (Draw | Upload, DEPTH_COMPONENT, BYTE | SHORT) => false,
        // It returns the bytes of a stencil texture, whatever type is asked for
        // (`get_tex_stencil`). ARB_texture_stencil8 and §6.1.4: they are packed as when read.
        (GetTexture, STENCIL_INDEX, _) => ty == UNSIGNED_BYTE,
        _ => true,
    }
}

fn is_luminance(format: u32) -> bool {
    matches!(format, LUMINANCE | LUMINANCE_ALPHA)
}

fn is_float(ty: u32) -> bool {
    matches!(
        ty,
        FLOAT | HALF_FLOAT | UNSIGNED_INT_10F_11F_11F_REV | UNSIGNED_INT_5_9_9_9_REV
    )
}
