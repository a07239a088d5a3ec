//! What each API accepts.

use crate::scene::*;
use pixel_layout::Profile::{self, *};
use pixel_layout::gl::*;
use pixel_layout::{Format, Type};

const PROFILES: [Profile; 4] = [Compatibility, Core, Es3, Es2];

fn of(profile: Profile) -> PixelState {
    PixelState::new().with_profile(profile)
}

fn pairs() -> impl Iterator<Item = (u32, u32)> {
    Format::ALL
        .iter()
        .flat_map(|format| Type::ALL.iter().map(|ty| (format.to_gl(), ty.to_gl())))
}

#[test]
fn each_profile_has_its_number_of_pairs_and_of_storage_modes() {
    let pair_count = |profile| {
        pairs()
            .filter(|&(format, ty)| of(profile).unpack_len([1], format, ty).is_ok())
            .count()
    };
    assert_eq!(PROFILES.map(pair_count), [252, 172, 55, 8]);
    assert_eq!([WebGl2, WebGl1].map(pair_count), [55, 8]);
    let modes = |profile| {
        let mut state = of(profile);
        let set: Vec<_> = (0..0x1_0000)
            .filter(|&pname| state.pixel_store_i(pname, 1).is_ok())
            .collect();
        assert!(set.iter().all(|&pname| get(&state, pname) == 1.0));
        set
    };
    assert_eq!(
        PROFILES.map(|profile| modes(profile).len()),
        [29, 25, 10, 2]
    );
    assert_eq!(modes(Es2), [UNPACK_ALIGNMENT, PACK_ALIGNMENT]);
    assert_eq!(modes(Es3)[8..], [UNPACK_SKIP_IMAGES, UNPACK_IMAGE_HEIGHT]);
    assert_eq!(
        code(of(Es3).get_integer_v(PACK_SWAP_BYTES, &mut [0])),
        INVALID_ENUM
    );
    assert_eq!(
        code(of(Core).get_integer_v(RED_SCALE, &mut [0])),
        INVALID_ENUM
    );
}

#[test]
fn a_call_that_a_profile_lacks_is_refused() {
    type Call = fn(&mut PixelState, &mut Pixels) -> u32;
    // With the number of profiles that have it, and the error in the others.
    let calls: [(usize, u32, Call); 13] = [
        (1, INVALID_OPERATION, |state, _| {
            code(state.pixel_transfer_i(RED_SCALE, 2))
        }),
        (1, INVALID_OPERATION, |state, _| {
            code(state.pixel_map_fv(PIXEL_MAP_R_TO_R, &[0.0]))
        }),
        (1, INVALID_OPERATION, |state, _| {
            code(state.pixel_zoom(1.0, 1.0))
        }),
        (1, INVALID_OPERATION, |state, _| {
            code(state.push_client_attrib(1))
        }),
        (1, INVALID_OPERATION, |state, _| {
            code(state.polygon_stipple(&[0; 128]))
        }),
        (1, INVALID_OPERATION, |state, pixels| {
            code(state.draw_pixels(&mut pixels.frame(), 0, 0, 1, 1, RGB, UB, &[0; 3]))
        }),
        (1, INVALID_OPERATION, |state, pixels| {
            code(state.copy_pixels(&mut pixels.frame(), 0, 0, 0, 0, 1, 1, COLOR))
        }),
        (2, INVALID_OPERATION, |state, _| {
            code(state.clamp_color(CLAMP_READ_COLOR, TRUE))
        }),
        (2, INVALID_OPERATION, |state, pixels| {
            code(state.get_tex_image(&pixels.texture(RGB), RGB, UB, &mut [0; 3]))
        }),
        (2, INVALID_OPERATION, |state, pixels| {
            code(state.tex_image_1d(&mut pixels.texture(RGB), 1, RGB, UB, &[0; 3]))
        }),
        (3, INVALID_OPERATION, |state, pixels| {
            code(state.tex_image_3d(&mut pixels.texture(RGB), 1, 1, 1, RGB, UB, &[0; 3]))
        }),
        (3, INVALID_ENUM, |state, _| {
            code(state.bind_buffer(PIXEL_PACK_BUFFER, 1))
        }),
        (3, INVALID_VALUE, |state, pixels| {
            code(state.tex_image_2d(&mut pixels.texture(RGB8), 1, 1, RGB, UB, &[0; 3]))
        }),
    ];
    for (i, (count, error, call)) in calls.into_iter().enumerate() {
        let codes = PROFILES.map(|profile| call(&mut of(profile), &mut Pixels::blank(RGB, UB, 1)));
        assert_eq!(
            codes,
            core::array::from_fn(|n| if n < count { NO_ERROR } else { error }),
            "call {i}"
        );
    }
}

#[test]
fn es_reads_a_fixed_pair_and_the_buffers_own() {
    for (profile, own, others) in [
        (Es2, (RGB, UNSIGNED_SHORT_5_6_5), (RGBA, UB)),
        (Es3, (RGBA, UNSIGNED_INT_2_10_10_10_REV), (RGBA, UB)),
        (Es3, (RG_INTEGER, SHORT), (RGBA_INTEGER, INT)),
        (Es3, (RED_INTEGER, UB), (RGBA_INTEGER, UNSIGNED_INT)),
        (Es3, (RGBA, HALF_FLOAT), (RGBA, FLOAT)),
    ] {
        let (mut state, mut pixels) = (of(profile), Pixels::blank(own.0, own.1, 1));
        let frame = pixels.frame();
        let read: Vec<_> = pairs()
            .filter(|&(format, ty)| {
                state
                    .read_pixels(&frame, 0, 0, 1, 1, format, ty, &mut [0; 20])
                    .is_ok()
            })
            .collect();
        assert!(
            read.len() == 2 && read.contains(&own) && read.contains(&others),
            "{read:X?}"
        );
        let mut answer = [0; 2];
        state
            .get_framebuffer_parameter_iv(&frame, IMPLEMENTATION_COLOR_READ_FORMAT, &mut answer)
            .unwrap();
        state
            .get_framebuffer_parameter_iv(&frame, IMPLEMENTATION_COLOR_READ_TYPE, &mut answer[1..])
            .unwrap();
        assert_eq!(answer.map(i32::cast_unsigned), [own.0, own.1]);
    }
    let mut depth = Pixels::blank(DEPTH_COMPONENT, FLOAT, 1);
    assert_eq!(
        code(of(Es3).read_pixels(
            &depth.frame(),
            0,
            0,
            1,
            1,
            DEPTH_COMPONENT,
            FLOAT,
            &mut [0; 4]
        )),
        INVALID_OPERATION
    );
}

#[test]
fn es_uploads_only_the_listed_pairs_to_an_internal_format() {
    for (profile, internal, expected) in [
        (Es2, LUMINANCE, &[(LUMINANCE, UB)][..]),
        (Es2, RGB, &[(RGB, UB), (RGB, UNSIGNED_SHORT_5_6_5)]),
        (Es3, R8, &[(RED, UB)]),
        (
            Es3,
            RGB5_A1,
            &[
                (RGBA, UB),
                (RGBA, UNSIGNED_SHORT_5_5_5_1),
                (RGBA, UNSIGNED_INT_2_10_10_10_REV),
            ],
        ),
        (Es3, RG16F, &[(RG, FLOAT), (RG, HALF_FLOAT)]),
        (Core, LUMINANCE, &[]),
    ] {
        let (mut state, mut texels) = (of(profile), Pixels::blank(RGBA, UB, 1));
        let taken = pairs().filter(|&(format, ty)| {
            state
                .tex_image_2d(&mut texels.texture(internal), 1, 1, format, ty, &[0; 20])
                .is_ok()
        });
        assert_eq!(taken.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn desktop_profiles_keep_a_generic_compressed_format_as_its_base_format() {
    // With the number of profiles that have it.
    for (count, internal, sampled) in [
        (2, COMPRESSED_RED, [1, 0, 0, 255]),
        (2, COMPRESSED_RG, [1, 2, 0, 255]),
        (2, COMPRESSED_RGB, [1, 2, 3, 255]),
        (2, COMPRESSED_SRGB, [1, 2, 3, 255]),
        (2, COMPRESSED_RGBA, [1, 2, 3, 4]),
        (2, COMPRESSED_SRGB_ALPHA, [1, 2, 3, 4]),
        (1, COMPRESSED_ALPHA, [0, 0, 0, 4]),
        (1, COMPRESSED_LUMINANCE, [1, 1, 1, 255]),
        (1, COMPRESSED_SLUMINANCE, [1, 1, 1, 255]),
        (1, COMPRESSED_LUMINANCE_ALPHA, [1, 1, 1, 4]),
        (1, COMPRESSED_SLUMINANCE_ALPHA, [1, 1, 1, 4]),
        (1, COMPRESSED_INTENSITY, [1; 4]),
    ] {
        for (n, profile) in PROFILES.into_iter().enumerate() {
            let mut texels = Pixels::blank(RGBA, UB, 1);
            let texture = &mut texels.texture(internal);
            let result = code(of(profile).tex_image_2d(texture, 1, 1, RGBA, UB, &[1, 2, 3, 4]));
            let expected = if n < count {
                (NO_ERROR, sampled)
            } else {
                (INVALID_VALUE, [EE; 4])
            };
            assert_eq!(
                (result, texels.values()[0]),
                expected,
                "{internal:#X} in {profile}"
            );
        }
    }
}
