//! Every place where Mesa 22.3 departs from the specification, or where that leaves a choice and
//! Mesa makes another. The formula tests in `tests/gl` cover what is left out here.

use crate::both::{RGBA8, RGBA32F, Settings, Storage};
use crate::memory::Pair;
use pixel_layout::gl::*;
use pixel_layout::{Class, Encoding, Field, Profile};

/// Mesa passes all colour and depth through `f32`, so wider fields agree only to a few of its steps.
pub const WIDE_FIELD_SLACK: f64 = 3.0 / (1 << 24) as f64;
/// For the same reason, and as it multiplies by reciprocals: two steps of an `f32` between 2 and 4.
pub const FLOAT_SLACK: f64 = 2.0 / (1 << 22) as f64;

/// With these no edge of a zoomed pixel meets a centre, which Mesa gives to the other side.
/// Five rows also have a whole height, which it would truncate.
pub const ZOOMS: [f32; 9] = [1.0, 1.0, -1.0, 2.0, -3.0, 0.6, 1.4, -0.8, 2.2];

/// It rounds the raster position before it zooms, which makes no difference only to whole factors.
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

/// Whether Mesa can be asked about a pair at all.
pub fn has(Pair(format, ty): Pair) -> bool {
    match (format, ty) {
        // It lacks EXT_cmyka.
        (CMYK_EXT | CMYKA_EXT, _) => false,
        // It never returns, and floods its standard error.
        (STENCIL_INDEX, BITMAP) => false,
        // EXT_packed_pixels allows these, but Mesa refuses them.
        (
            ABGR_EXT,
            UNSIGNED_SHORT_5_5_5_1
            | UNSIGNED_SHORT_1_5_5_5_REV
            | UNSIGNED_INT_10_10_10_2
            | UNSIGNED_INT_2_10_10_10_REV,
        ) => false,
        _ => true,
    }
}

/// It lets colour into a stencil texture, and colour indices into any, where they crash it.
pub fn can_upload(storage: Storage, Pair(format, _): Pair) -> bool {
    match Pair(format, INT).try_layout().map(|layout| layout.class()) {
        Some(Class::ColorIndex) => storage[1] == RGBA,
        Some(Class::Color) => storage[1] != STENCIL_INDEX,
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
    let is_integer = Pair(format, INT)
        .try_layout()
        .is_some_and(|layout| layout.class() == Class::IntegerColor);
    let is_legacy = matches!(
        format,
        COLOR_INDEX | ALPHA | ALPHA_INTEGER | ABGR_EXT | LUMINANCE | LUMINANCE_ALPHA
    );
    match (ours, theirs) {
        // It takes colour indices for a format of glGetTexImage.
        (INVALID_ENUM, _) if call == Call::GetTexture && format == COLOR_INDEX => true,
        // Its core profile still knows the formats that were removed.
        (INVALID_ENUM, _) if profile == Profile::Core && is_legacy => true,
        // It looks for the buffers, and refuses to draw integers, before it looks at the type.
        (INVALID_ENUM, INVALID_OPERATION) => {
            matches!(format, DEPTH_COMPONENT | DEPTH_STENCIL) && !has_depth
                || is_integer && call == Call::Draw
        }
        // It follows EXT_texture_integer and not OpenGL 4.6, and does not count 5_9_9_9 as packed.
        (INVALID_OPERATION, INVALID_ENUM) => {
            is_integer && matches!(ty, FLOAT | HALF_FLOAT) || ty == UNSIGNED_INT_5_9_9_9_REV
        }
        _ => false,
    }
}

/// Whether a difference comes from its turning 1.0 into 2^32 or 2^31, which then overflows.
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
    use Call::*;
    let Pair(format, ty) = pair;
    let class = Pair(format, INT)
        .try_layout()
        .map_or(Class::DepthStencil, |layout| layout.class());
    let is_color = matches!(class, Class::Color | Class::ColorIndex);
    let is_float = matches!(
        ty,
        FLOAT | HALF_FLOAT | UNSIGNED_INT_10F_11F_11F_REV | UNSIGNED_INT_5_9_9_9_REV
    );
    let is_signed = matches!(ty, BYTE | SHORT | INT);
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

    // It swaps only the first half of a row of 64-bit pixels.
    if ty == FLOAT_32_UNSIGNED_INT_24_8_REV {
        *swap = 0;
    }
    // To swap colour, look it up or transfer it, it makes a copy without the skips. It then skips
    // in that copy, and reads past its end. It clips by skipping too.
    let transfers = call != Draw && is_color && (settings.scale_and_bias || settings.maps);
    let swaps = *swap != 0 && (is_color || class == Class::IntegerColor);
    if matches!(call, Draw | Upload) && (swaps || transfers || format == COLOR_INDEX) {
        (*skip_pixels, *skip_rows, *skip_images) = (0, 0, 0);
        settings.unclipped = true;
    }
    // It looks up a whole image of colour indices as one row, with no gap between rows.
    if format == COLOR_INDEX && call != GetTexture {
        (*row_length, *image_height, *alignment) = (0, 0, 1);
        settings.single_row = ty == BITMAP;
    }
    // It does not swap 24-bit depth that it need not scale.
    if matches!(call, Draw | Upload) && ty == UNSIGNED_INT_24_8 && !settings.scale_and_bias {
        *swap = 0;
    }
    // It skips a bitmap's pixels twice when it unpacks indices, and clears them when it packs.
    if ty == BITMAP {
        *skip_pixels = 0;
    }
    // It does not clamp what it reads from a fixed-point buffer into a float or signed type.
    settings.stay_in_range = call == Read && storage == RGBA8 && (is_float || is_signed);
    // It clamps before it sums, and the float frame has negative values.
    if call == Read
        && storage == RGBA32F
        && matches!(format, LUMINANCE | LUMINANCE_ALPHA)
        && !is_float
    {
        return None;
    }
    // It keeps 8 bits of a shifted stencil index, whatever the type holds.
    if call == Read && format == STENCIL_INDEX && !matches!(ty, BYTE | UNSIGNED_BYTE) {
        settings.shift_and_offset = false;
    }
    // It draws through a texture of the colour maps, which picks other entries.
    if matches!(call, Draw | Copy) && is_color {
        settings.maps = false;
    }
    // It draws indices without shift and offset.
    if call == Draw && matches!(format, COLOR_INDEX | STENCIL_INDEX | DEPTH_STENCIL) {
        settings.shift_and_offset = false;
    }
    // It scales, biases and maps the colours that it has looked up for indices.
    if format == COLOR_INDEX {
        (settings.scale_and_bias, settings.maps) = (false, false);
    }
    // Stencil that has the layout of its store is copied there without the stages.
    if matches!(
        (call, format, ty),
        (Draw | Upload, STENCIL_INDEX, UNSIGNED_BYTE) | (Draw, _, UNSIGNED_INT_24_8)
    ) {
        (settings.shift_and_offset, settings.maps) = (false, false);
    }
    // It rounds 16-bit depth to 16 bits again after scale and bias.
    if (call, format, ty) == (Draw, DEPTH_COMPONENT, UNSIGNED_SHORT) {
        settings.scale_and_bias = false;
    }
    // It clamps the shared-exponent type although the read clamp is off.
    if (call, storage, ty) == (Read, RGBA32F, UNSIGNED_INT_5_9_9_9_REV) {
        return None;
    }
    // It reads signed depth by the legacy rule.
    if matches!(call, Draw | Upload) && format == DEPTH_COMPONENT && matches!(ty, BYTE | SHORT) {
        return None;
    }
    // Depth and stencil pass the stages once when copied, and never when a texture is returned.
    // It keeps to neither.
    if matches!(call, Copy | GetTexture) && !is_color {
        (
            settings.scale_and_bias,
            settings.shift_and_offset,
            settings.maps,
        ) = (false, false, false);
    }
    // It returns the bytes of a stencil texture, whatever type is asked for.
    if call == GetTexture && format == STENCIL_INDEX && ty != UNSIGNED_BYTE {
        return None;
    }
    has(pair).then_some(settings)
}
