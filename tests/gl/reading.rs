//! glReadPixels.

use crate::scene::*;
use pixel_layout::gl::*;
use pixel_layout::{Class, Format, Image, PixelLayout, SignedRule, Type};

#[test]
fn every_valid_pair_can_be_read_and_drawn_back() {
    let mut count = 0;
    for (&format, &ty) in Format::ALL
        .iter()
        .flat_map(|format| Type::ALL.iter().map(move |ty| (format, ty)))
    {
        let Ok(layout) = PixelLayout::from_gl(format, ty) else {
            continue;
        };
        // Values that every type holds exactly; a format's missing channels read as these too.
        let mut pixels = match layout.class() {
            Class::Color => Pixels::new(
                RGBA,
                UB,
                1,
                &[if format == Format::Alpha { 0 } else { 255_u8 }, 0, 0, 255],
            ),
            Class::IntegerColor => Pixels::new(RGBA_INTEGER, UB, 1, &[1_u8; 4]),
            Class::ColorIndex => Pixels::new(COLOR_INDEX, UB, 1, &[1_u8]),
            _ => Pixels::new(DEPTH_STENCIL, UNSIGNED_INT_24_8, 1, &[0xFFFF_FF01_u32]),
        };
        let (mut state, before) = (
            state(&[(PACK_SWAP_BYTES, 1.0), (UNPACK_SWAP_BYTES, 1.0)]),
            pixels.clone(),
        );
        let data = pixels.read::<u8>(&mut state, format.to_gl(), ty.to_gl());
        count += 1;
        if layout.class() == Class::IntegerColor {
            assert!(
                data.iter().any(|&byte| byte != 0) && !data.contains(&EE),
                "{format} {ty}"
            );
            continue;
        }
        state
            .draw_pixels(
                &mut pixels.frame(),
                0,
                0,
                1,
                1,
                format.to_gl(),
                ty.to_gl(),
                &data,
            )
            .unwrap();
        let expected = match format {
            Format::Green | Format::Blue => vec![0, 0, 0, 255],
            Format::Luminance | Format::LuminanceAlpha => vec![255; 4],
            _ => before.bytes,
        };
        assert_eq!(pixels.bytes, expected, "{format} {ty}");
    }
    assert_eq!(count, 252);
}

#[test]
fn luminance_is_the_clamped_sum() {
    let mut pixels = Pixels::new(
        RGBA,
        UB,
        2,
        &[0x20_u8, 0x40, 0x60, 0xFF, 0x80, 0x80, 0x80, 0xFF],
    );
    assert_eq!(
        pixels.read::<u8>(&mut state(&[]), LUMINANCE, UB),
        [0xC0, 0xFF]
    );
    assert_eq!(
        pixels.read::<f32>(&mut state(&[]), LUMINANCE, FLOAT)[1],
        1.0
    );
    let mut weighted = state(&[(RED_SCALE, 0.25), (GREEN_SCALE, 0.5), (BLUE_SCALE, 0.25)]);
    assert_eq!(
        pixels.read::<u8>(&mut weighted, LUMINANCE, UB),
        [0x40, 0x80]
    );
    assert_eq!(
        Pixels::new(RGB, FLOAT, 1, &[0.75_f32, -0.25, 0.0]).read::<u8>(
            &mut state(&[]),
            LUMINANCE,
            UB
        ),
        [128]
    );
    assert_eq!(
        Pixels::new(LUMINANCE, UB, 1, &[50_u8]).read::<u8>(&mut state(&[]), LUMINANCE, UB),
        [50]
    );
}

#[test]
fn cmyk_and_abgr_take_packed_types() {
    let mut pixels = Pixels::new(RGBA, UB, 1, &[204_u8, 102, 51, 255]);
    let [c, m, y, k] =
        pixels.read::<u32>(&mut state(&[]), CMYK_EXT, UNSIGNED_INT_8_8_8_8)[0].to_be_bytes();
    // Magenta is exactly 127.5.
    assert!((c, y, k) == (0, 191, 51) && matches!(m, 127 | 128));
    assert_eq!(
        pixels.read::<u16>(&mut state(&[]), ABGR_EXT, UNSIGNED_SHORT_5_5_5_1),
        [31 << 11 | 6 << 6 | 12 << 1 | 1]
    );
}

#[test]
fn the_read_clamp_follows_the_buffer_unless_it_is_set() {
    let (fixed, float) = (
        Pixels::new(RG, UB, 1, &[255_u8, 0]),
        Pixels::new(RG, FLOAT, 1, &[1.0_f32, 0.0]),
    );
    let (clamped, free) = ([1.0, 0.0], [2.0, -0.5]);
    for (clamp, expected) in [
        (FIXED_ONLY, [clamped, free]),
        (TRUE, [clamped; 2]),
        (FALSE, [free; 2]),
    ] {
        let mut state = state(&[(RED_SCALE, 2.0), (GREEN_BIAS, -0.5)]);
        state.clamp_color(CLAMP_READ_COLOR, clamp).unwrap();
        let read = [fixed.clone(), float.clone()]
            .map(|mut pixels| pixels.read::<f32>(&mut state, RG, FLOAT));
        assert_eq!(read, expected);
    }
    assert_eq!(
        Pixels::new(RGB, FLOAT, 1, &[2.0_f32, 0.0, 0.0]).read::<u32>(
            &mut state(&[]),
            RGB,
            UNSIGNED_INT_5_9_9_9_REV
        ),
        [0x8800_0100]
    );
}

#[test]
fn signed_types_are_negative_only_from_an_unclamped_signed_buffer() {
    let (mut signed, mut state) = (Pixels::new(RED, BYTE, 1, &[-127_i8]), state(&[]));
    assert_eq!(signed.read::<i16>(&mut state, RED, SHORT), [0]);
    state.clamp_color(CLAMP_READ_COLOR, FALSE).unwrap();
    assert_eq!(signed.read::<i16>(&mut state, RED, SHORT), [-32767]);
    assert_eq!(
        Pixels::new(RED, FLOAT, 1, &[-1.0_f32]).read::<i16>(&mut state, RED, SHORT),
        [0]
    );
}

#[test]
fn the_legacy_signed_rule_holds_for_a_whole_state() {
    let mut pixels = Pixels::new(RED, FLOAT, 3, &[0.0_f32, 0.5, 1.0]);
    let mut legacy = state(&[]).with_signed_rule(SignedRule::Legacy);
    assert_eq!(pixels.read::<i8>(&mut state(&[]), RED, BYTE), [0, 64, 127]);
    assert_eq!(pixels.read::<i8>(&mut legacy, RED, BYTE), [0, 63, 127]);
    assert_eq!(
        pixels.read::<i32>(&mut legacy, RED, INT),
        [0, (1 << 30) - 1, i32::MAX]
    );
    legacy
        .tex_image_1d(
            &mut pixels.texture(R32F),
            3,
            RED,
            BYTE,
            &bytes(&[-128_i8, 0, 127]),
        )
        .unwrap();
    assert_eq!(pixels.values::<f32>(), [-1.0, 1.0 / 255.0, 1.0]);
}

#[test]
fn colour_is_scaled_biased_clamped_and_then_mapped() {
    let mut state = state(&[(MAP_COLOR, 1.0), (GREEN_SCALE, 0.5), (GREEN_BIAS, 0.5)]);
    let mut pixels = Pixels::new(
        RG,
        FLOAT,
        5,
        &[0.0_f32, -9.0, 0.2, 0.0, 0.5, 9.0, 0.8, -0.4, 1.0, 1.0],
    );
    assert_eq!(pixels.read::<f32>(&mut state, ALPHA, FLOAT), [0.0; 5]);
    for map in [PIXEL_MAP_R_TO_R, PIXEL_MAP_G_TO_G] {
        state.pixel_map_fv(map, &[0.125, 0.25, 0.5, 0.75]).unwrap();
    }
    assert_eq!(
        pixels.read::<f32>(&mut state, RED, FLOAT),
        [0.125, 0.25, 0.5, 0.5, 0.75]
    );
    assert_eq!(
        pixels.read::<f32>(&mut state, GREEN, FLOAT),
        [0.125, 0.5, 0.75, 0.25, 0.75]
    );
}

#[test]
fn integer_colour_passes_no_stage() {
    let mut pixels = Pixels::new(RGBA_INTEGER, INT, 1, &[-5, 300, 70000, 2]);
    assert_eq!(
        pixels.read::<u8>(
            &mut state(&[(ALPHA_SCALE, 3.0), (MAP_COLOR, 1.0)]),
            RGBA_INTEGER,
            UB
        ),
        [0, 255, 255, 2]
    );
}

#[test]
fn each_type_masks_an_index() {
    for format in [STENCIL_INDEX, COLOR_INDEX] {
        let mut pixels = Pixels::new(format, UB, 2, &[200_u8, 0]);
        let state = &mut state(&[(INDEX_SHIFT, 1.0), (INDEX_OFFSET, -1.0)]);
        assert_eq!(pixels.read::<u8>(state, format, UB), [143, 0xFF]);
        assert_eq!(pixels.read::<u8>(state, format, BYTE), [15, 0x7F]);
        assert_eq!(
            pixels.read::<u16>(state, format, UNSIGNED_SHORT),
            [399, 0xFFFF]
        );
        assert_eq!(pixels.read::<u16>(state, format, SHORT), [399, 0x7FFF]);
        assert_eq!(
            pixels.read::<u32>(state, format, UNSIGNED_INT),
            [399, u32::MAX]
        );
        assert_eq!(pixels.read::<i32>(state, format, INT), [399, i32::MAX]);
        assert_eq!(pixels.read::<f32>(state, format, FLOAT), [399.0, -1.0]);
    }
}

#[test]
fn stencil_bits_go_between_their_neighbours() {
    let mut pixels = Pixels::new(STENCIL_INDEX, UB, 7, &[1_u8, 3, 5, 2, 7, 0, 9]);
    for (lsb_first, expected) in [(0.0, [0xFD, 0x6E]), (1.0, [0xBE, 0xEE])] {
        let mut state = state(&[(PACK_SKIP_PIXELS, 3.0), (PACK_LSB_FIRST, lsb_first)]);
        assert_eq!(
            pixels.read::<u8>(&mut state, STENCIL_INDEX, BITMAP),
            expected
        );
    }
}

#[test]
fn an_index_is_shifted_offset_and_then_mapped_by_its_own_switch() {
    for (format, map, switch, other) in [
        (STENCIL_INDEX, PIXEL_MAP_S_TO_S, MAP_STENCIL, MAP_COLOR),
        (COLOR_INDEX, PIXEL_MAP_I_TO_I, MAP_COLOR, MAP_STENCIL),
    ] {
        let mut pixels = Pixels::new(format, UB, 2, &[3_u8, 13]);
        let mut state = state(&[(INDEX_SHIFT, -1.0), (INDEX_OFFSET, 1.0), (other, 1.0)]);
        state.pixel_map_usv(map, &[10, 20, 30, 40]).unwrap();
        assert_eq!(pixels.read::<u8>(&mut state, format, UB), [2, 7]);
        state.pixel_transfer_i(switch, 1).unwrap();
        assert_eq!(pixels.read::<u8>(&mut state, format, UB), [30, 40]);
    }
}

#[test]
fn an_index_becomes_colour_through_its_four_maps_alone() {
    let mut state = state(&[(INDEX_OFFSET, 1.0), (RED_SCALE, 0.0), (MAP_COLOR, 1.0)]);
    state
        .pixel_map_fv(PIXEL_MAP_I_TO_R, &[0.0, 0.25, 0.5, 0.75])
        .unwrap();
    state.pixel_map_fv(PIXEL_MAP_I_TO_G, &[1.0, 0.125]).unwrap();
    let mut pixels = Pixels::new(COLOR_INDEX, UB, 2, &[0_u8, 5]);
    assert_eq!(
        pixels.read::<f32>(&mut state, RGBA, FLOAT),
        [0.25, 0.125, 0.0, 0.0, 0.5, 1.0, 0.0, 0.0]
    );
}

#[test]
fn depth_is_scaled_biased_and_always_clamped() {
    let mut pixels = Pixels::new(DEPTH_COMPONENT, FLOAT, 3, &[0.0_f32, 0.25, 1.0]);
    let mut state = state(&[(DEPTH_SCALE, 2.0), (DEPTH_BIAS, -0.25)]);
    assert_eq!(
        pixels.read::<f32>(&mut state, DEPTH_COMPONENT, FLOAT),
        [0.0, 0.25, 1.0]
    );
    assert_eq!(
        pixels.read::<u16>(&mut state, DEPTH_COMPONENT, UNSIGNED_SHORT),
        [0, 16384, 65535]
    );
}

#[test]
fn depth_and_stencil_come_from_one_buffer_or_from_two() {
    let mut both = Pixels::new(DEPTH_STENCIL, UNSIGNED_INT_24_8, 1, &[0x1234_5607_u32]);
    assert_eq!(
        both.read::<u32>(&mut state(&[]), DEPTH_COMPONENT, UNSIGNED_INT),
        [0x1234_5612]
    );
    assert_eq!(
        both.read::<u32>(
            &mut state(&[(INDEX_OFFSET, 1.0)]),
            DEPTH_STENCIL,
            UNSIGNED_INT_24_8
        ),
        [0x1234_5608]
    );

    let (mut depth, mut stencil) = (
        Pixels::new(DEPTH_COMPONENT, FLOAT, 1, &[0.5_f32]),
        Pixels::new(STENCIL_INDEX, UB, 1, &[200_u8]),
    );
    let read = |frame: Framebuffer<'_>| {
        let mut data = [EE; 4];
        state(&[])
            .read_pixels(
                &frame,
                0,
                0,
                1,
                1,
                DEPTH_STENCIL,
                UNSIGNED_INT_24_8,
                &mut data,
            )
            .unwrap();
        u32::from_ne_bytes(data)
    };
    assert_eq!(
        read(depth.frame().with_stencil(stencil.view())),
        0x8000_00C8
    );
    assert_eq!(read(both.frame().with_stencil(stencil.view())), 0x1234_56C8);
    assert_eq!(read(depth.frame().with_stencil(both.view())), 0x8000_0007);
}

#[test]
fn both_words_of_every_64_bit_pixel_are_swapped() {
    let words = [0.5_f32.to_bits(), 1, 0.25_f32.to_bits(), 2];
    let mut pixels = Pixels::new(DEPTH_STENCIL, FLOAT_32_UNSIGNED_INT_24_8_REV, 2, &words);
    let read = pixels.read::<u32>(
        &mut state(&[(PACK_SWAP_BYTES, 1.0)]),
        DEPTH_STENCIL,
        FLOAT_32_UNSIGNED_INT_24_8_REV,
    );
    assert_eq!(read, words.map(u32::swap_bytes));
}

#[test]
fn pixels_outside_the_frame_keep_their_bytes() {
    let image = Image::from_fn((2, 2), |x, y| [(1 + x + 2 * y) as u8, 0, 0]);
    let frame = Framebuffer::new().with_color(image.view());
    let mut data = [EE; 11];
    PixelState::new()
        .read_pixels(&frame, -1, 1, 3, 3, RED, UB, &mut data)
        .unwrap();
    assert_eq!(data, [EE, 3, 4, EE, EE, EE, EE, EE, EE, EE, EE]);
}

#[test]
fn inverting_reverses_the_rows_within_their_places() {
    let mut pixels = Pixels::new(RED, UB, (1, 2), &[1_u8, 2]);
    let mut state = state(&[
        (PACK_INVERT_MESA, 1.0),
        (PACK_SKIP_ROWS, 1.0),
        (PACK_ALIGNMENT, 2.0),
    ]);
    assert_eq!(pixels.read::<u8>(&mut state, RED, UB), [EE, EE, 2, EE, 1]);
    let mut clipped = [EE; 7];
    state
        .read_pixels(&pixels.frame(), 0, 0, 1, 3, RED, UB, &mut clipped)
        .unwrap();
    assert_eq!(clipped, [EE, EE, EE, EE, 2, EE, 1]);
}

#[test]
fn a_calls_length_follows_the_storage_modes_of_its_dimensions() {
    let modes = [
        (PACK_ALIGNMENT, 8.0),
        (PACK_ROW_LENGTH, 5.0),
        (PACK_IMAGE_HEIGHT, 4.0),
        (PACK_SKIP_PIXELS, 1.0),
        (PACK_SKIP_ROWS, 2.0),
        (PACK_SKIP_IMAGES, 1.0),
    ];
    let state = state(&modes);
    assert_eq!(state.pack_len([3, 2, 2], RGB, UB), Ok(188));
    assert_eq!(state.pack_len([3, 2], RGB, UB), Ok(60));
    assert_eq!(state.pack_len([0, 2], RGB, UB), Ok(0));
    assert_eq!(state.unpack_len([3, 2], RGB, UB), Ok(18));
}
