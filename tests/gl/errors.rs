//! Every error of the reference pages. Each leaves the state, the frame and the data as they were.

use crate::scene::*;
use crate::state::COUNTS;
use pixel_layout::gl::*;
use pixel_layout::{Error, Format, RawImageRef};

type Outcome = Result<(), Error>;

/// Makes a call on a frame of `pixels`, with 64 bytes of data.
#[track_caller]
fn refused(
    expected: u32,
    mut state: PixelState,
    mut pixels: Pixels,
    call: impl FnOnce(&mut PixelState, &mut Pixels, &mut [u8]) -> Outcome,
) {
    let mut data = [0x5A; 64];
    let before = (state.clone(), pixels.clone(), data);
    assert_eq!(code(call(&mut state, &mut pixels, &mut data)), expected);
    assert_eq!((state, pixels, data), before);
}

fn rgba() -> Pixels {
    Pixels::blank(RGBA, UB, (2, 2))
}

#[track_caller]
fn set_refused(expected: u32, call: impl FnOnce(&mut PixelState) -> Outcome) {
    refused(expected, state(&[]), rgba(), |state, _, _| call(state));
}

#[track_caller]
fn read_refused(expected: u32, pixels: Pixels, format: u32, ty: u32) {
    refused(expected, state(&[]), pixels, |state, pixels, data| {
        state.read_pixels(&pixels.frame(), 0, 0, 1, 1, format, ty, data)
    });
}

#[track_caller]
fn draw_refused(expected: u32, pixels: Pixels, format: u32, ty: u32) {
    refused(expected, state(&[]), pixels, |state, pixels, data| {
        state.draw_pixels(&mut pixels.frame(), 0, 0, 1, 1, format, ty, data)
    });
}

type PairCall = fn(&mut PixelState, &mut Pixels, &mut [u8], u32, u32) -> Outcome;

const PACKING: [PairCall; 2] = [
    |state, pixels, data, format, ty| {
        state.read_pixels(&pixels.frame(), 0, 0, 2, 2, format, ty, data)
    },
    |state, pixels, data, format, ty| state.get_tex_image(&pixels.texture(RGBA), format, ty, data),
];
const UNPACKING: [PairCall; 9] = [
    |state, pixels, data, format, ty| {
        state.draw_pixels(&mut pixels.frame(), 0, 0, 2, 2, format, ty, data)
    },
    |state, pixels, data, format, ty| {
        state.tex_image_2d(&mut pixels.texture(RGBA), 2, 2, format, ty, data)
    },
    |state, pixels, data, format, ty| {
        state.tex_image_3d(&mut pixels.texture(RGBA), 2, 2, 1, format, ty, data)
    },
    |state, pixels, data, format, ty| {
        state.tex_image_4d(&mut pixels.texture(RGBA), 2, 2, 1, 1, format, ty, data)
    },
    |state, pixels, data, format, ty| {
        state.tex_sub_image_1d(&mut pixels.texture(RGBA), 0, 2, format, ty, data)
    },
    |state, pixels, data, format, ty| {
        state.tex_sub_image_2d(&mut pixels.texture(RGBA), 0, 0, 2, 2, format, ty, data)
    },
    |state, pixels, data, format, ty| {
        state.tex_sub_image_3d(
            &mut pixels.texture(RGBA),
            0,
            0,
            0,
            2,
            2,
            1,
            format,
            ty,
            data,
        )
    },
    |state, pixels, data, format, ty| {
        state.tex_sub_image_4d(
            &mut pixels.texture(RGBA),
            0,
            0,
            0,
            0,
            2,
            2,
            1,
            1,
            format,
            ty,
            data,
        )
    },
    |state, _, data, format, ty| state.capture([2, 2], format, ty, data).map(drop),
];

#[track_caller]
fn pair_refused(expected: u32, format: u32, ty: u32) {
    for call in PACKING.into_iter().chain(UNPACKING) {
        refused(expected, state(&[]), rgba(), |state, pixels, data| {
            call(state, pixels, data, format, ty)
        });
    }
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

#[test]
fn unknown_formats_and_types_are_invalid_enums() {
    for (format, ty) in [
        (0, UB),
        (RGBA, 0),
        (INTENSITY, UB),
        (RGBA8, UNSIGNED_SHORT_5_6_5),
        (RGB, BITMAP),
        (RGBA, HALF_FLOAT_OES),
    ] {
        pair_refused(INVALID_ENUM, format, ty);
    }
}

#[test]
fn depth_stencil_with_another_type_is_an_invalid_enum() {
    for ty in [UB, UNSIGNED_INT, FLOAT, UNSIGNED_INT_8_8_8_8] {
        pair_refused(INVALID_ENUM, DEPTH_STENCIL, ty);
        read_refused(
            INVALID_ENUM,
            Pixels::blank(DEPTH_STENCIL, UNSIGNED_INT_24_8, 1),
            DEPTH_STENCIL,
            ty,
        );
    }
}

#[test]
fn a_packed_type_needs_a_format_with_its_components() {
    let three = [
        UNSIGNED_BYTE_3_3_2,
        UNSIGNED_BYTE_2_3_3_REV,
        UNSIGNED_SHORT_5_6_5,
        UNSIGNED_SHORT_5_6_5_REV,
    ];
    let four = [
        UNSIGNED_SHORT_4_4_4_4,
        UNSIGNED_SHORT_4_4_4_4_REV,
        UNSIGNED_SHORT_5_5_5_1,
        UNSIGNED_SHORT_1_5_5_5_REV,
        UNSIGNED_INT_8_8_8_8,
        UNSIGNED_INT_8_8_8_8_REV,
        UNSIGNED_INT_10_10_10_2,
        UNSIGNED_INT_2_10_10_10_REV,
    ];
    let cases: [(&[u32], &[u32]); 2] = [
        (&three, &[RGB, RGB_INTEGER]),
        (
            &four,
            &[RGBA, BGRA, ABGR_EXT, CMYK_EXT, RGBA_INTEGER, BGRA_INTEGER],
        ),
    ];
    for (types, matching) in cases {
        let formats = Format::ALL.iter().map(|format| format.to_gl());
        for format in formats.filter(|format| {
            !matching.contains(format) && ![DEPTH_STENCIL, COLOR_INDEX].contains(format)
        }) {
            types
                .iter()
                .for_each(|&ty| pair_refused(INVALID_OPERATION, format, ty));
        }
    }
}

#[test]
fn negative_sizes_are_invalid_values() {
    type Call = fn(&mut PixelState, &mut Pixels, &mut [u8], i32, i32) -> Outcome;
    let calls: [Call; 6] = [
        |state, pixels, data, w, h| state.read_pixels(&pixels.frame(), 0, 0, w, h, RGBA, UB, data),
        |state, pixels, data, w, h| {
            state.draw_pixels(&mut pixels.frame(), 0, 0, w, h, RGBA, UB, data)
        },
        |state, pixels, _, w, h| state.copy_pixels(&mut pixels.frame(), 0, 0, 0, 0, w, h, COLOR),
        |state, pixels, data, w, h| {
            state
                .bitmap(&mut pixels.frame(), 0, 0, w, h, 0.0, 0.0, 0.0, 0.0, data)
                .map(drop)
        },
        |state, pixels, data, w, h| {
            state.tex_image_2d(&mut pixels.texture(RGBA), w, h, RGBA, UB, data)
        },
        |state, pixels, _, w, h| {
            state.copy_tex_sub_image_2d(
                &rgba().frame(),
                &mut pixels.texture(RGBA),
                0,
                0,
                0,
                0,
                w,
                h,
            )
        },
    ];
    for call in calls {
        for (width, height) in [(-1, 1), (1, -1), (0, i32::MIN)] {
            refused(INVALID_VALUE, state(&[]), rgba(), |state, pixels, data| {
                call(state, pixels, data, width, height)
            });
        }
    }
}

#[test]
fn a_missing_buffer_is_an_invalid_operation() {
    let (depth, stencil) = (
        Pixels::blank(DEPTH_COMPONENT, FLOAT, 1),
        Pixels::blank(STENCIL_INDEX, UB, 1),
    );
    for (pixels, format, ty, kind) in [
        (&depth, STENCIL_INDEX, UB, STENCIL),
        (&stencil, DEPTH_COMPONENT, FLOAT, DEPTH),
        (&depth, DEPTH_STENCIL, UNSIGNED_INT_24_8, DEPTH_STENCIL),
        (&stencil, DEPTH_STENCIL, UNSIGNED_INT_24_8, DEPTH_STENCIL),
    ] {
        read_refused(INVALID_OPERATION, pixels.clone(), format, ty);
        draw_refused(INVALID_OPERATION, pixels.clone(), format, ty);
        refused(
            INVALID_OPERATION,
            state(&[]),
            pixels.clone(),
            |state, pixels, _| state.copy_pixels(&mut pixels.frame(), 0, 0, 0, 0, 1, 1, kind),
        );
    }
    read_refused(INVALID_OPERATION, depth, RGBA, UB);
}

#[test]
fn colour_index_and_integer_data_do_not_mix() {
    let (indices, integers) = (
        Pixels::blank(COLOR_INDEX, UB, 1),
        Pixels::blank(RGBA_INTEGER, UB, 1),
    );
    read_refused(INVALID_OPERATION, rgba(), COLOR_INDEX, UB);
    read_refused(INVALID_OPERATION, rgba(), RGBA_INTEGER, UB);
    read_refused(INVALID_OPERATION, integers.clone(), RGBA, UB);
    draw_refused(INVALID_OPERATION, indices, RGBA, UB);
    draw_refused(INVALID_OPERATION, integers.clone(), RGBA_INTEGER, UB);
    refused(
        INVALID_OPERATION,
        state(&[]),
        integers,
        |state, pixels, _| state.copy_pixels(&mut pixels.frame(), 0, 0, 0, 0, 1, 1, COLOR),
    );
}

#[test]
fn a_multisampled_frame_cannot_be_read() {
    let calls: [PairCall; 3] = [
        |state, pixels, data, format, ty| {
            state.read_pixels(
                &pixels.frame().with_samples(4),
                0,
                0,
                1,
                1,
                format,
                ty,
                data,
            )
        },
        |state, pixels, _, _, _| {
            state.copy_pixels(&mut pixels.frame().with_samples(4), 1, 1, 0, 0, 1, 1, COLOR)
        },
        |state, pixels, _, _, _| {
            state.copy_tex_image_2d(
                &rgba().frame().with_samples(4),
                &mut pixels.texture(RGBA),
                0,
                0,
                2,
                2,
            )
        },
    ];
    for call in calls {
        refused(
            INVALID_OPERATION,
            state(&[(RED_SCALE, 0.5)]),
            rgba(),
            |state, pixels, data| call(state, pixels, data, RGBA, UB),
        );
    }
}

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

#[test]
fn a_view_must_be_writable_and_of_its_buffers_kind() {
    refused(
        INVALID_OPERATION,
        state(&[]),
        Pixels::blank(DEPTH_COMPONENT, FLOAT, 1),
        |state, depth, data| {
            let stencil = RawImageRef::from_bytes(
                &[0],
                Pixels::blank(STENCIL_INDEX, UB, 1).view().layout(),
                1,
                &state.pack_store(),
            )?;
            state.draw_pixels(
                &mut depth.frame().with_stencil(stencil),
                0,
                0,
                1,
                1,
                DEPTH_STENCIL,
                UNSIGNED_INT_24_8,
                data,
            )
        },
    );
    refused(
        INVALID_OPERATION,
        state(&[]),
        rgba(),
        |state, pixels, data| {
            state.read_pixels(
                &Framebuffer::new().with_depth(pixels.view()),
                0,
                0,
                1,
                1,
                DEPTH_COMPONENT,
                UB,
                data,
            )
        },
    );
    read_refused(
        INVALID_OPERATION,
        Pixels::blank(RGBA, UB, (1, 1, 2)),
        RGBA,
        UB,
    );
}

#[test]
fn texture_calls_check_their_box_and_their_class() {
    type Call = fn(&mut PixelState, &mut Texture<'_>, &mut [u8]) -> Outcome;
    let cases: [(u32, Call); 9] = [
        (INVALID_VALUE, |state, texture, data| {
            state.tex_sub_image_2d(texture, 1, 0, 2, 1, RGBA, UB, data)
        }),
        (INVALID_VALUE, |state, texture, data| {
            state.tex_sub_image_2d(texture, 0, -1, 1, 1, RGBA, UB, data)
        }),
        (INVALID_VALUE, |state, texture, _| {
            state.copy_tex_sub_image_3d(&rgba().frame(), texture, 0, 0, 1, 0, 0, 1, 1)
        }),
        (INVALID_OPERATION, |state, texture, data| {
            state.tex_image_2d(texture, 1, 2, RGBA, UB, data)
        }),
        (INVALID_OPERATION, |state, texture, data| {
            state.tex_image_2d(texture, 2, 2, DEPTH_COMPONENT, UB, data)
        }),
        (INVALID_OPERATION, |state, texture, data| {
            state.tex_image_2d(texture, 2, 2, RGBA_INTEGER, UB, data)
        }),
        (INVALID_OPERATION, |state, texture, data| {
            state.get_tex_image(texture, STENCIL_INDEX, UB, data)
        }),
        (INVALID_OPERATION, |state, texture, _| {
            state.copy_tex_image_2d(&Framebuffer::new(), texture, 0, 0, 2, 2)
        }),
        (INVALID_ENUM, |state, texture, data| {
            state.get_tex_image(texture, COLOR_INDEX, UB, data)
        }),
    ];
    for (expected, call) in cases {
        refused(expected, state(&[]), rgba(), |state, pixels, data| {
            call(state, &mut pixels.texture(RGBA), data)
        });
    }
    for (internal, expected) in [
        (BGRA, INVALID_VALUE),
        (RGBA, INVALID_OPERATION),
        (RGB8UI, INVALID_OPERATION),
    ] {
        assert_eq!(
            code(Texture::new(Pixels::blank(RGB, UB, 1).view(), internal)),
            expected
        );
    }
}

#[test]
fn messages_name_the_cause_and_the_numbers() {
    let message = |result: Outcome| result.unwrap_err().to_string();
    assert_eq!(
        message(state(&[]).pixel_store_i(PACK_SKIP_ROWS, -2)),
        "PACK_SKIP_ROWS cannot be negative, but is -2"
    );
    assert_eq!(
        message(state(&[]).pixel_store_i(0x1234, 1)),
        "this call does not take 0x1234 in the compatibility profile"
    );
    assert_eq!(
        message(state(&[]).read_pixels(&rgba().frame(), 0, 0, 2, 2, RGB, UB, &mut [0; 11])),
        "an image of 2 × 2 pixels needs 12 bytes, got 11"
    );
}
