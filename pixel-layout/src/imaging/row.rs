//! A run of pixels as the engine's steps take it: a plane of `f32` for each of red, green, blue and alpha.

use crate::kernel::GROUP;
use crate::scalar::{Plane, Side};
use alloc::{vec, vec::Vec};

/// The values in a cache line, and in the widest vector.
pub(super) const LINE: usize = 16;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
struct Line([f32; LINE]);

/// Each plane starts on a cache line, and has room for a group of pixels to begin at its last.
#[derive(Clone)]
pub(super) struct Row(Vec<Line>);

impl Row {
    pub(super) fn new(pixels: usize) -> Self {
        // An odd number of lines keeps the planes out of each other's sets in the cache.
        Self(vec![
            bytemuck::Zeroable::zeroed();
            4 * ((pixels + GROUP).div_ceil(LINE) | 1)
        ])
    }

    fn pitch(&self) -> usize {
        size_of_val(&self.0[..]) / 4
    }

    /// The planes from pixel `x` on, as the source of a conversion.
    pub(super) fn sources(&self, x: usize) -> [Plane<&[u8]>; 4] {
        core::array::from_fn(|channel| Plane {
            bytes: &self.bytes()[channel * self.pitch() + 4 * x..],
            side: Side::default(),
        })
    }

    fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }

    fn bytes_mut(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.0)
    }

    pub(super) fn plane(&self, channel: usize) -> &[f32] {
        bytemuck::cast_slice(&self.bytes()[channel * self.pitch()..][..self.pitch()])
    }

    pub(super) fn plane_mut(&mut self, channel: usize) -> &mut [f32] {
        let pitch = self.pitch();
        bytemuck::cast_slice_mut(&mut self.bytes_mut()[channel * pitch..][..pitch])
    }

    /// The planes of `len` pixels from `x` on, rounded up to whole vectors.
    pub(super) fn planes(&mut self, x: usize, len: usize) -> [&mut [u8]; 4] {
        let pitch = self.pitch();
        let mut planes = self.bytes_mut().chunks_exact_mut(pitch);
        [(); 4].map(|()| {
            planes.next().map_or(&mut [][..], |plane| {
                &mut plane[4 * x..][..4 * len.next_multiple_of(LINE)]
            })
        })
    }
}
