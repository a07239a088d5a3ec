//! What a caller's slice or `Vec` holds, and whether a layout suits it.

use crate::frame::FrameLayout;
use crate::{Encoding, Error};
use core::any::TypeId;
use half::f16;
use pixel_layout_core::error;

/// The element type of a slice, as a value, so that the code that checks it is not generic.
#[derive(Clone, Copy)]
pub(super) struct Element {
    /// In bytes.
    pub(super) size: usize,
    /// The width of the float, if the element is a float or an array of up to four.
    float_bits: Option<u32>,
}

impl Element {
    pub(super) fn of<T: 'static>() -> Self {
        let float_bits = float_bits::<T, f16>()
            .or(float_bits::<T, f32>())
            .or(float_bits::<T, f64>());
        Self {
            size: size_of::<T>(),
            float_bits,
        }
    }

    /// Floats need a layout with floats of their width. Integers may hold any bytes.
    pub(super) fn check(self, layout: &FrameLayout) -> Result<(), Error> {
        let Some(bits) = self.float_bits else {
            return Ok(());
        };
        let mut fields = layout.pixel_planes().iter().flat_map(|it| it.fields());
        if fields.any(|it| (it.encoding(), it.bits()) == (Encoding::Float, bits)) {
            return Ok(());
        }
        Err(error!(
            InvalidOperation,
            "a buffer of f{bits} needs a layout of {bits}-bit floats, such as `{example}` or `{example} planar`",
            bits = bits, example = bits => rgb_of_floats,
        ))
    }
}

/// The width of `F`, if `T` is `F` or an array of up to four.
fn float_bits<T: 'static, F: 'static>() -> Option<u32> {
    let floats = [
        TypeId::of::<F>(),
        TypeId::of::<[F; 1]>(),
        TypeId::of::<[F; 2]>(),
        TypeId::of::<[F; 3]>(),
        TypeId::of::<[F; 4]>(),
    ];
    let bits = 8 * size_of::<F>() as u32;
    floats.contains(&TypeId::of::<T>()).then_some(bits)
}

fn rgb_of_floats(bits: i128) -> &'static str {
    match bits {
        16 => "Rgb16F",
        32 => "Rgb32F",
        _ => "r64, g64, b64 float",
    }
}
