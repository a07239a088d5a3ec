//! Setting and getting state.

use crate::scene::*;
use pixel_layout::gl::*;
use pixel_layout::{Alignment, Channel, Image, PixelStore, Transfer};

const BOOLEANS: [u32; 5] = [
    PACK_SWAP_BYTES,
    PACK_LSB_FIRST,
    UNPACK_SWAP_BYTES,
    UNPACK_LSB_FIRST,
    PACK_INVERT_MESA,
];
pub const COUNTS: [u32; 14] = [
    PACK_ROW_LENGTH,
    PACK_IMAGE_HEIGHT,
    PACK_SKIP_ROWS,
    PACK_SKIP_PIXELS,
    PACK_SKIP_IMAGES,
    PACK_SKIP_VOLUMES_SGIS,
    PACK_IMAGE_DEPTH_SGIS,
    UNPACK_ROW_LENGTH,
    UNPACK_IMAGE_HEIGHT,
    UNPACK_SKIP_ROWS,
    UNPACK_SKIP_PIXELS,
    UNPACK_SKIP_IMAGES,
    UNPACK_SKIP_VOLUMES_SGIS,
    UNPACK_IMAGE_DEPTH_SGIS,
];
pub const SCALES: [u32; 5] = [RED_SCALE, GREEN_SCALE, BLUE_SCALE, ALPHA_SCALE, DEPTH_SCALE];
pub const BIASES: [u32; 5] = [RED_BIAS, GREEN_BIAS, BLUE_BIAS, ALPHA_BIAS, DEPTH_BIAS];

#[test]
fn a_new_state_has_the_initial_values() {
    let state = PixelState::new();
    let zeros = [
        MAP_COLOR,
        MAP_STENCIL,
        INDEX_SHIFT,
        INDEX_OFFSET,
        PIXEL_PACK_BUFFER_BINDING,
        PIXEL_UNPACK_BUFFER_BINDING,
    ];
    for pname in BOOLEANS
        .into_iter()
        .chain(COUNTS)
        .chain(BIASES)
        .chain(zeros)
    {
        assert_eq!(get(&state, pname), 0.0, "{pname:#X}");
    }
    for pname in SCALES
        .into_iter()
        .chain([ZOOM_X, ZOOM_Y])
        .chain(PIXEL_MAP_I_TO_I_SIZE..=PIXEL_MAP_A_TO_A_SIZE)
    {
        assert_eq!(get(&state, pname), 1.0, "{pname:#X}");
    }
    assert_eq!(
        [PACK_ALIGNMENT, UNPACK_ALIGNMENT].map(|pname| get(&state, pname)),
        [4.0; 2]
    );
    assert_eq!(get(&state, CLAMP_READ_COLOR), f64::from(FIXED_ONLY));
    assert_eq!(get(&state, PACK_CMYK_HINT_EXT), f64::from(DONT_CARE));
}

#[test]
fn each_parameter_has_a_place_of_its_own() {
    let blocks = UNPACK_COMPRESSED_BLOCK_WIDTH..=PACK_COMPRESSED_BLOCK_SIZE;
    let names = COUNTS
        .into_iter()
        .chain(blocks)
        .chain(SCALES)
        .chain(BIASES)
        .chain([INDEX_SHIFT, INDEX_OFFSET]);
    let modes: Vec<_> = names
        .zip(2_u8..)
        .map(|(pname, value)| (pname, f32::from(value)))
        .collect();
    let state = state(&modes);
    for (pname, value) in modes {
        assert_eq!(get(&state, pname), f64::from(value), "{pname:#X}");
    }
}

#[test]
fn floats_round_to_the_nearest_integer() {
    for (param, expected) in [
        (1.75, 2.0),
        (2.4, 2.0),
        (2.5, 2.0),
        (3.5, 4.0),
        (-0.4, 0.0),
        (f32::NAN, 0.0),
        (1e30, i32::MAX.into()),
    ] {
        for pname in [PACK_ROW_LENGTH, INDEX_SHIFT, INDEX_OFFSET] {
            assert_eq!(get(&state(&[(pname, param)]), pname), expected, "{param}");
        }
    }
    assert_eq!(get(&state(&[(INDEX_SHIFT, -1.75)]), INDEX_SHIFT), -2.0);
    assert_eq!(get(&state(&[(PACK_ALIGNMENT, 7.6)]), PACK_ALIGNMENT), 8.0);
}

#[test]
fn any_value_but_zero_is_true() {
    for pname in BOOLEANS.into_iter().chain([MAP_COLOR, MAP_STENCIL]) {
        for (param, expected) in [(0.25, true), (-3.0, true), (-0.0, false)] {
            let mut value = [!expected];
            state(&[(pname, 1.0), (pname, param)])
                .get_boolean_v(pname, &mut value)
                .unwrap();
            assert_eq!(value, [expected]);
        }
    }
    let mut state = PixelState::new();
    state.pixel_store_i(PACK_SWAP_BYTES, -7).unwrap();
    assert_eq!(get(&state, PACK_SWAP_BYTES), 1.0);
}

#[test]
fn integers_keep_all_their_bits() {
    let (mut state, mut value) = (PixelState::new(), [0]);
    state.pixel_transfer_i(INDEX_OFFSET, i32::MAX - 1).unwrap();
    state.get_integer_v(INDEX_OFFSET, &mut value).unwrap();
    assert_eq!(value, [i32::MAX - 1]);
}

#[test]
fn zoom_raster_colour_hints_and_bindings_can_be_read_back() {
    let mut state = PixelState::new();
    state.pixel_zoom(-1.5, 2.0).unwrap();
    state.set_raster_color([1.0, 0.5, 0.0, -1.0]).unwrap();
    state.set_raster_index(9.0).unwrap();
    state.hint(UNPACK_CMYK_HINT_EXT, NICEST).unwrap();
    state.bind_buffer(PIXEL_PACK_BUFFER, 3).unwrap();
    state.bind_buffer(PIXEL_UNPACK_BUFFER, 4).unwrap();
    let names = [
        ZOOM_X,
        ZOOM_Y,
        CURRENT_RASTER_INDEX,
        UNPACK_CMYK_HINT_EXT,
        PIXEL_PACK_BUFFER_BINDING,
        PIXEL_UNPACK_BUFFER_BINDING,
    ];
    assert_eq!(
        names.map(|pname| get(&state, pname)),
        [-1.5, 2.0, 9.0, NICEST.into(), 3.0, 4.0]
    );
    let (mut floats, mut integers) = ([0.0; 4], [0; 4]);
    state
        .get_float_v(CURRENT_RASTER_COLOR, &mut floats)
        .unwrap();
    state
        .get_integer_v(CURRENT_RASTER_COLOR, &mut integers)
        .unwrap();
    assert_eq!(
        (floats, integers),
        ([1.0, 0.5, 0.0, -1.0], [i32::MAX, 1 << 30, 0, -i32::MAX])
    );
}

#[test]
fn index_mode_follows_the_colour_buffer() {
    for (format, expected) in [(COLOR_INDEX, 1), (RGB, 0)] {
        let mut value = [7];
        PixelState::new()
            .get_framebuffer_parameter_iv(
                &Pixels::blank(format, UB, 1).frame(),
                INDEX_MODE,
                &mut value,
            )
            .unwrap();
        assert_eq!(value, [expected]);
    }
}

#[test]
fn colour_entries_are_normalised_and_index_entries_are_numbers() {
    let mut state = PixelState::new();
    let (mut floats, mut words, mut shorts) = ([0.0; 2], [0; 2], [0; 2]);
    for map in PIXEL_MAP_I_TO_R..=PIXEL_MAP_A_TO_A {
        state.pixel_map_usv(map, &[0x3333, 0xFFFF]).unwrap();
        state.get_pixel_map_fv(map, &mut floats).unwrap();
        assert_eq!(floats, [0.2, 1.0]);
        state.pixel_map_uiv(map, &[0x8080_8080, 0]).unwrap();
        state.get_pixel_map_usv(map, &mut shorts).unwrap();
        assert_eq!(shorts, [0x8080, 0]);
        state.pixel_map_fv(map, &[-3.0, 7.0]).unwrap();
        state.get_pixel_map_uiv(map, &mut words).unwrap();
        assert_eq!(words, [0, u32::MAX]);
    }
    for (map, kept) in [(PIXEL_MAP_I_TO_I, 1.75), (PIXEL_MAP_S_TO_S, 2.0)] {
        state.pixel_map_uiv(map, &[u32::MAX - 1, 5]).unwrap();
        state.get_pixel_map_uiv(map, &mut words).unwrap();
        assert_eq!(words, [u32::MAX - 1, 5]);
        state.pixel_map_fv(map, &[1.75, 300.0]).unwrap();
        state.get_pixel_map_fv(map, &mut floats).unwrap();
        assert_eq!(floats, [kept, 300.0]);
    }
}

#[test]
fn popping_restores_storage_modes_and_bindings_but_not_transfer_modes() {
    let mut state = state(&[(PACK_SKIP_ROWS, 3.0)]);
    state.push_client_attrib(CLIENT_ALL_ATTRIB_BITS).unwrap();
    state.push_client_attrib(0).unwrap();
    state.pixel_store_i(PACK_SKIP_ROWS, 9).unwrap();
    state.pixel_store_i(PACK_INVERT_MESA, 1).unwrap();
    state.bind_buffer(PIXEL_UNPACK_BUFFER, 5).unwrap();
    state.pixel_transfer_i(RED_SCALE, 2).unwrap();
    let names = [
        PACK_SKIP_ROWS,
        PACK_INVERT_MESA,
        PIXEL_UNPACK_BUFFER_BINDING,
        RED_SCALE,
        CLIENT_ATTRIB_STACK_DEPTH,
    ];
    for expected in [[9.0, 1.0, 5.0, 2.0, 1.0], [3.0, 0.0, 0.0, 2.0, 0.0]] {
        state.pop_client_attrib().unwrap();
        assert_eq!(names.map(|pname| get(&state, pname)), expected);
    }
}

#[test]
fn typed_stores_go_in_and_out() {
    let mut state = state(&[(UNPACK_ROW_LENGTH, 7.0)]);
    assert_eq!(state.unpack_store(), PixelStore::TIGHT.with_row_length(7));
    let pitched = PixelStore::new()
        .with_alignment(Alignment::Eight)
        .with_row_stride(100);
    state.set_pack_store(pitched);
    state.set_unpack_store(pitched);
    assert_eq!(
        (state.pack_store(), get(&state, PACK_ALIGNMENT)),
        (pitched, 8.0)
    );
    state.pixel_store_i(PACK_ROW_LENGTH, 0).unwrap();
    assert_eq!(
        (
            state.unpack_len([1, 2], RGB, UB),
            state.pack_len([1, 2], RGB, UB)
        ),
        (Ok(103), Ok(11))
    );
}

#[test]
fn a_transfer_that_is_taken_out_converts_as_the_state_does() {
    let mut state = state(&[(RED_SCALE, 4.0), (GREEN_BIAS, 0.25)]);
    let image = Image::filled((1, 1), [0.5_f32; 4]);
    let convert =
        |state: &PixelState| image.convert_with::<[f32; 4]>(&state.transfer()).unwrap()[(0, 0)];
    assert_eq!(convert(&state), [1.0, 0.75, 0.5, 0.5]);
    state.pixel_transfer_i(MAP_COLOR, 1).unwrap();
    state.pixel_map_fv(PIXEL_MAP_R_TO_R, &[1.0, 0.125]).unwrap();
    assert_eq!(convert(&state), [0.125, 0.0, 0.0, 0.0]);
}

#[test]
fn a_transfer_that_is_put_in_rules_the_calls() {
    let mut state = state(&[(BLUE_SCALE, 0.0)]);
    let transfer = Transfer::new()
        .with_scale([1.0, 2.0, 1.0, 1.0])
        .with_color_map(Channel::Red, &[1.0, 0.0])
        .unwrap();
    state.set_transfer(&transfer);
    assert_eq!(
        [GREEN_SCALE, MAP_COLOR, PIXEL_MAP_R_TO_R_SIZE].map(|pname| get(&state, pname)),
        [2.0, 1.0, 2.0]
    );
    assert_eq!(
        Pixels::new(RGB, UB, 1, &[10_u8, 20, 30]).read::<u8>(&mut state, RGB, UB),
        [255, 40, 30]
    );
}

#[test]
fn a_palette_comes_back_from_the_state_until_one_of_its_maps_is_set() {
    let palette = Transfer::new()
        .with_palette(&[[0_u8; 3], [255; 3]])
        .unwrap();
    let (palette, mut state) = (palette.with_clamp(true), PixelState::new());
    state.set_transfer(&palette);
    assert_eq!(state.transfer(), palette);

    state.pixel_map_fv(PIXEL_MAP_I_TO_A, &[1.0]).unwrap();
    let changed = palette.with_index_to_color_map(Channel::Alpha, &[1.0]);
    assert_eq!(Ok(state.transfer()), changed);
}
