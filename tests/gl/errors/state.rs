//! The calls that set state.

use super::*;
use crate::state::COUNTS;

#[track_caller]
fn set_refused(expected: u32, call: impl FnOnce(&mut PixelState) -> Outcome) {
    refused(expected, state(&[]), rgba(), |state, _, _| call(state));
}

#[test]
fn unknown_names_are_invalid_enums() {
    for name in [0, RGBA, ZOOM_X, u32::MAX] {
        set_refused(INVALID_ENUM, |state| state.pixel_store_i(name, 1));
        set_refused(INVALID_ENUM, |state| state.pixel_store_f(name, 1.0));
        set_refused(INVALID_ENUM, |state| state.pixel_transfer_i(name, 1));
        set_refused(INVALID_ENUM, |state| state.pixel_transfer_f(name, 1.0));
        set_refused(INVALID_ENUM, |state| state.pixel_map_fv(name, &[1.0]));
        set_refused(INVALID_ENUM, |state| {
            state.get_pixel_map_fv(name, &mut [0.0])
        });
        set_refused(INVALID_ENUM, |state| state.clamp_color(name, TRUE));
        set_refused(INVALID_ENUM, |state| state.bind_buffer(name, 1));
        set_refused(INVALID_ENUM, |state| state.hint(name, NICEST));
        refused(INVALID_ENUM, state(&[]), rgba(), |state, pixels, _| {
            state.copy_pixels(&mut pixels.frame(), 1, 1, 0, 0, 1, 1, name)
        });
    }
    set_refused(INVALID_ENUM, |state| state.pixel_store_i(RED_SCALE, 1));
    set_refused(INVALID_ENUM, |state| {
        state.pixel_transfer_i(PACK_ALIGNMENT, 1)
    });
    set_refused(INVALID_ENUM, |state| state.clamp_color(CLAMP_READ_COLOR, 2));
    set_refused(INVALID_ENUM, |state| state.get_integer_v(RGBA, &mut [0]));
    set_refused(INVALID_ENUM, |state| state.begin(RGBA));
}

#[test]
fn negative_counts_and_odd_alignments_are_invalid_values() {
    for pname in COUNTS
        .into_iter()
        .chain(UNPACK_COMPRESSED_BLOCK_WIDTH..=PACK_COMPRESSED_BLOCK_SIZE)
    {
        set_refused(INVALID_VALUE, |state| state.pixel_store_i(pname, -1));
        set_refused(INVALID_VALUE, |state| state.pixel_store_f(pname, -0.75));
    }
    for pname in [PACK_ALIGNMENT, UNPACK_ALIGNMENT] {
        for alignment in [-4, 0, 3, 16] {
            set_refused(INVALID_VALUE, |state| state.pixel_store_i(pname, alignment));
        }
    }
}

#[test]
fn map_sizes_are_limited_and_index_maps_need_a_power_of_two() {
    let limit = get(&state(&[]), MAX_PIXEL_MAP_TABLE) as usize;
    for map in PIXEL_MAP_I_TO_I..=PIXEL_MAP_A_TO_A {
        set_refused(INVALID_VALUE, |state| state.pixel_map_fv(map, &[]));
        set_refused(INVALID_VALUE, |state| {
            state.pixel_map_usv(map, &vec![0; 2 * limit])
        });
        set_refused(INVALID_OPERATION, |state| {
            state.get_pixel_map_fv(map, &mut [])
        });
        if map <= PIXEL_MAP_I_TO_A {
            set_refused(INVALID_VALUE, |state| state.pixel_map_uiv(map, &[1; 3]));
        } else {
            state(&[]).pixel_map_uiv(map, &[1; 3]).unwrap();
        }
    }
}

#[test]
fn no_call_is_allowed_between_begin_and_end() {
    let mut inside = state(&[]);
    inside.push_client_attrib(1).unwrap();
    inside.begin(TRIANGLES).unwrap();
    let others: [PairCall; 16] = [
        |state, _, _, _, _| state.pixel_store_i(PACK_ALIGNMENT, 2),
        |state, _, _, _, _| state.pixel_store_f(PACK_ALIGNMENT, 2.0),
        |state, _, _, _, _| state.pixel_transfer_i(RED_SCALE, 2),
        |state, _, _, _, _| state.pixel_transfer_f(RED_SCALE, 2.0),
        |state, _, _, _, _| state.pixel_map_fv(PIXEL_MAP_R_TO_R, &[1.0]),
        |state, _, _, _, _| state.pixel_zoom(2.0, 2.0),
        |state, _, _, _, _| state.clamp_color(CLAMP_READ_COLOR, TRUE),
        |state, _, _, _, _| state.push_client_attrib(1),
        |state, _, _, _, _| state.pop_client_attrib(),
        |state, _, _, _, _| state.begin(POINTS),
        |state, _, _, _, _| state.get_integer_v(PACK_ALIGNMENT, &mut [0]),
        |state, _, _, _, _| state.polygon_stipple(&[0; 128]),
        |state, _, _, _, _| state.get_polygon_stipple(&mut [0; 128]),
        |state, pixels, _, _, _| state.copy_pixels(&mut pixels.frame(), 1, 1, 0, 0, 1, 1, COLOR),
        |state, pixels, _, _, _| {
            state.copy_tex_image_2d(&rgba().frame(), &mut pixels.texture(RGBA), 0, 0, 2, 2)
        },
        |state, pixels, data, _, _| {
            state
                .bitmap(&mut pixels.frame(), 0, 0, 2, 2, 0.0, 0.0, 0.0, 0.0, data)
                .map(drop)
        },
    ];
    for call in others.into_iter().chain(PACKING).chain(UNPACKING) {
        refused(
            INVALID_OPERATION,
            inside.clone(),
            rgba(),
            |state, pixels, data| call(state, pixels, data, RGBA, UB),
        );
        let mut after = inside.clone();
        after.end().unwrap();
        call(&mut after, &mut rgba(), &mut [0; 64], RGBA, UB).unwrap();
    }
    set_refused(INVALID_OPERATION, PixelState::end);
}

#[test]
fn the_client_stack_overflows_and_underflows() {
    set_refused(STACK_UNDERFLOW, PixelState::pop_client_attrib);
    let mut full = state(&[]);
    (0..16).for_each(|_| full.push_client_attrib(CLIENT_PIXEL_STORE_BIT).unwrap());
    refused(STACK_OVERFLOW, full, rgba(), |state, _, _| {
        state.push_client_attrib(CLIENT_PIXEL_STORE_BIT)
    });
}
