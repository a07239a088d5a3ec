//! What a query returns, as integers or floats.

use crate::Error;
use crate::number::round_to_int;
use pixel_layout_core::error;

/// The value of a parameter.
pub(in crate::gl) struct Answer {
    values: [f64; 16],
    len: usize,
    /// As integers, colours span the whole range.
    is_color: bool,
}

impl Answer {
    pub(in crate::gl) fn one(value: impl Into<f64>) -> Self {
        Self {
            values: [value.into(); 16],
            len: 1,
            is_color: false,
        }
    }

    #[inline]
    pub(in crate::gl) fn list(list: &[f32]) -> Self {
        let values = core::array::from_fn(|i| list.get(i).map_or(0.0, |&value| value.into()));
        Self {
            values,
            len: list.len(),
            is_color: false,
        }
    }

    #[inline]
    pub(in crate::gl) fn color(rgba: [f32; 4]) -> Self {
        Self {
            is_color: true,
            ..Self::list(&rgba)
        }
    }

    pub(in crate::gl) fn write<T>(
        &self,
        params: &mut [T],
        convert: impl Fn(f64) -> T,
    ) -> Result<(), Error> {
        write_values(&self.values[..self.len], params, convert)
    }

    #[inline]
    pub(in crate::gl) fn write_floats(&self, params: &mut [f32]) -> Result<(), Error> {
        self.write(params, |value| value as f32)
    }

    #[inline]
    pub(in crate::gl) fn write_integers(&self, params: &mut [i32]) -> Result<(), Error> {
        let scale = if self.is_color { i32::MAX.into() } else { 1.0 };
        self.write(params, |value| round_to_int(value * scale))
    }
}

pub(in crate::gl) fn write_values<T>(
    values: &[f64],
    target: &mut [T],
    convert: impl Fn(f64) -> T,
) -> Result<(), Error> {
    if target.len() < values.len() {
        return Err(error!(
            BufferTooSmall,
            "the answer has {needed} values, but there is room for {room}",
            needed = values.len(),
            room = target.len(),
        ));
    }
    for (target, &value) in target.iter_mut().zip(values) {
        *target = convert(value);
    }
    Ok(())
}
