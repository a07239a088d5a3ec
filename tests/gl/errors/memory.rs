//! Slices and pixel buffers.

use super::*;

#[test]
fn a_mapped_buffer_stops_the_calls_of_its_direction() {
    for (target, stopped, free) in [
        (PIXEL_PACK_BUFFER, &PACKING[..], &UNPACKING[..]),
        (PIXEL_UNPACK_BUFFER, &UNPACKING, &PACKING),
    ] {
        let mut state = state(&[]);
        state.bind_buffer(target, 2).unwrap();
        state.set_buffer_mapped(2, true);
        for call in stopped {
            refused(
                INVALID_OPERATION,
                state.clone(),
                rgba(),
                |state, pixels, data| call(state, pixels, data, RGBA, UB),
            );
        }
        free[0](&mut state, &mut rgba(), &mut [0; 16], RGBA, UB).unwrap();
        state.set_buffer_mapped(2, false);
        stopped[0](&mut state, &mut rgba(), &mut [0; 16], RGBA, UB).unwrap();
    }
}

#[test]
fn a_buffer_must_hold_the_image_at_an_aligned_offset() {
    let mut bound = state(&[]);
    bound.bind_buffer(PIXEL_PACK_BUFFER, 1).unwrap();
    bound.bind_buffer(PIXEL_UNPACK_BUFFER, 1).unwrap();
    for (offset, ty) in [
        (49, UB),
        (65, UB),
        (usize::MAX, UB),
        (1, UNSIGNED_SHORT),
        (2, UNSIGNED_INT_8_8_8_8),
    ] {
        refused(
            INVALID_OPERATION,
            bound.clone(),
            rgba(),
            |state, pixels, data| {
                let data = state.pack_buffer_at(data, offset, ty)?;
                state.read_pixels(&pixels.frame(), 0, 0, 2, 2, RGBA, ty, data)
            },
        );
        refused(
            INVALID_OPERATION,
            bound.clone(),
            rgba(),
            |state, pixels, data| {
                let data = state.unpack_buffer_at(data, offset, ty)?;
                state.draw_pixels(&mut pixels.frame(), 0, 0, 2, 2, RGBA, ty, data)
            },
        );
    }
    assert_eq!(
        bound
            .unpack_buffer_at(&[0; 12], 4, FLOAT_32_UNSIGNED_INT_24_8_REV)
            .map(<[u8]>::len),
        Ok(8)
    );
    assert_eq!(
        code(state(&[]).unpack_buffer_at(&[0; 12], 4, UB)),
        INVALID_OPERATION
    );
}

#[test]
fn a_short_slice_is_an_invalid_operation() {
    for call in PACKING.into_iter().chain(UNPACKING) {
        refused(
            INVALID_OPERATION,
            state(&[]),
            rgba(),
            |state, pixels, data| call(state, pixels, &mut data[..7], RGBA, UB),
        );
    }
    refused(INVALID_OPERATION, state(&[]), rgba(), |state, _, data| {
        state.polygon_stipple(data)
    });
    refused(INVALID_OPERATION, state(&[]), rgba(), |state, _, data| {
        state.get_polygon_stipple(data)
    });
}
