//! Every place where Chromium 156 on SwiftShader departs from the specifications, or where they
//! leave a choice and it makes another. `tests/gl` covers our side of each.
//!
//! Each entry says what Chromium does, and then the rule. A quoted title is a section of WebGL 2.0,
//! and a bare § one of OpenGL ES 3.0. "Open" marks a point on which Chromium breaks no rule.

use crate::case::{Call, Case, Outcome, Source};
use crate::formats::{Pair, Triple};
use pixel_layout::Profile;
use pixel_layout::gl::*;

/// The page never finishes if it premultiplies signed or 32-bit integers with alpha, so no case
/// does. "Pixel Storage Parameters" in WebGL 1.0 excepts no type.
pub fn cannot_premultiply(pair: Pair) -> bool {
    matches!(
        pair,
        Pair(RGBA | RGBA_INTEGER, BYTE | SHORT | INT | UNSIGNED_INT)
    )
}

/// The step to which Chromium rounds an upload, where that is coarser than the texture's own.
/// `largest` is that of the texel's colours.
pub fn least_step(case: &Case, largest: f64) -> f64 {
    let Call::Upload { triple, source, .. } = &case.call else {
        return 0.0;
    };
    // It multiplies and divides a picture by alpha in 8 bits, also on the way to a wider type. Open:
    // no precision is given.
    let by_alpha = match *source {
        Source::Picture { is_canvas, .. }
            if is_canvas || case.mode(UNPACK_PREMULTIPLY_ALPHA_WEBGL) != 0 =>
        {
            1.0 / 255.0
        }
        _ => 0.0,
    };
    // Its shared exponent for small colours is too large, by as much as a natural logarithm gives.
    // §3.8.3 takes the one to base 2.
    let by_exponent = match triple.internal {
        RGB9_E5 => largest.ln().floor().exp2() / 256.0,
        _ => 0.0,
    };
    by_exponent.max(by_alpha)
}

/// The name of the departure that explains why the two outcomes differ, if one does.
pub fn find(
    version: Profile,
    case: &Case,
    ours: &Outcome,
    theirs: &Outcome,
) -> Option<&'static str> {
    let errors = (ours.error, theirs.error);
    match case.call {
        // WebGL 2 refuses a negative value before it looks at the name. "Pixel Storage Parameters":
        // any value but 0 is true. Open for an unknown name, where either error applies.
        Call::Store(pname, ..0) if version == Profile::WebGl2 && theirs.error == INVALID_VALUE => {
            let is_switch = matches!(pname, UNPACK_FLIP_Y_WEBGL | UNPACK_PREMULTIPLY_ALPHA_WEBGL);
            (is_switch || ours.error == INVALID_ENUM).then_some("negative value")
        }
        Call::Store(..) => None,
        Call::Read {
            rectangle: [.., width, height],
            pair,
            offset,
            ..
        } => match errors {
            // Open: §4.3.2 lets each implementation choose a second pair.
            (NO_ERROR, INVALID_OPERATION) if pair == ours.own_pair && pair != theirs.own_pair => {
                Some("our own pair")
            }
            (INVALID_OPERATION, NO_ERROR) if pair == theirs.own_pair && pair != ours.own_pair => {
                Some("its own pair")
            }
            // A pack buffer must hold the skips of an empty image. §4.3.2: the error is for pixels
            // that would lie past the end.
            (NO_ERROR, INVALID_OPERATION) if offset.is_some() && width * height == 0 => {
                Some("empty image in a buffer")
            }
            _ => None,
        },
        // It takes a format that cannot be copied to for an unknown one. §3.8.5 gives
        // INVALID_OPERATION, as Chromium does for a sub-image.
        Call::Copy {
            triple,
            offsets: None,
            ..
        } if errors == (INVALID_OPERATION, INVALID_ENUM) => {
            let is_snorm = matches!(triple.internal, R8_SNORM..=RGBA8_SNORM);
            (is_snorm || triple.internal == RGB9_E5 || triple.is_depth())
                .then_some("copy to no colour buffer's format")
        }
        Call::Copy { .. } => None,
        Call::Upload {
            triple,
            ref size,
            source: Source::Picture { .. },
            ..
        } => of_picture(case, triple, size, errors),
        Call::Upload {
            triple,
            ref offsets,
            ref size,
            ref source,
        } => match errors {
            // "No ArrayBufferView matching texture type FLOAT_32_UNSIGNED_INT_24_8_REV" gives a
            // sub-image INVALID_ENUM.
            (INVALID_ENUM, INVALID_OPERATION)
                if offsets.is_some() && triple.pair.1 == FLOAT_32_UNSIGNED_INT_24_8_REV =>
            {
                Some("sub-image of the 64-bit type")
            }
            // It holds an unsized texture to the sized format of its first upload. texSubImage2D
            // takes every type that is listed for the internal format.
            (NO_ERROR, INVALID_OPERATION)
                if version == Profile::WebGl2 && is_other_packed_type(case, triple) =>
            {
                Some("other type for an unsized texture")
            }
            // A depth texture without data is ones. texImage2D and texImage3D: zeros.
            (NO_ERROR, NO_ERROR) if matches!(source, Source::Null) && triple.is_depth() => {
                Some("depth without data")
            }
            // As for a pack buffer. §3.7.1 has the same rule.
            (NO_ERROR, INVALID_OPERATION)
                if matches!(source, Source::Buffer(..)) && size.contains(&0) =>
            {
                Some("empty image in a buffer")
            }
            _ => None,
        },
    }
}

fn is_other_packed_type(case: &Case, triple: Triple) -> bool {
    let own = case.texture.as_ref().map(|texture| texture.triple.pair);
    matches!(triple.internal, RGB | RGBA)
        && triple.pair.1 != UNSIGNED_BYTE
        && own.is_some_and(|own| own != triple.pair)
}

fn of_picture(
    case: &Case,
    triple: Triple,
    size: &[i32],
    errors: (u32, u32),
) -> Option<&'static str> {
    let is_unlisted = triple.is_depth()
        || triple.internal == RGB10_A2UI
        || matches!(
            triple.pair.1,
            BYTE | SHORT | INT | UNSIGNED_SHORT | UNSIGNED_INT | UNSIGNED_INT_5_9_9_9_REV
        );
    let image_height = case.mode(UNPACK_IMAGE_HEIGHT);
    match (errors, size) {
        // Open: texImage2D has a table of what a picture may become, but names no error.
        ((INVALID_OPERATION, INVALID_ENUM | INVALID_VALUE), _) if is_unlisted => {
            Some("code for an unlisted picture format")
        }
        // A sub-image may be RGB10_A2UI, which that table lacks.
        ((INVALID_OPERATION, NO_ERROR), _) if triple.internal == RGB10_A2UI => {
            Some("picture to RGB10_A2UI")
        }
        // It takes images that overlap, which "Pixel store parameter constraints" forbids.
        ((INVALID_OPERATION, NO_ERROR), &[_, height, (2..)])
            if (1..height).contains(&image_height) =>
        {
            Some("overlapping images of a picture")
        }
        // It ignores UNPACK_SKIP_IMAGES. "Pixel store parameters for uploads from TexImageSource"
        // selects images by it.
        ((NO_ERROR | INVALID_OPERATION, NO_ERROR), [_, _, _])
            if case.mode(UNPACK_SKIP_IMAGES) != 0 =>
        {
            Some("skipped images of a picture")
        }
        _ => None,
    }
}
