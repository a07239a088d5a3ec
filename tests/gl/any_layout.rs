//! Frames and textures in layouts that OpenGL has no name for: bit streams, and mixed encodings.

use crate::scene::*;
use pixel_layout::gl::*;
use pixel_layout::{PixelLayout, PixelStore, Profile, RawImageMut, RawImageRef};

const SIZE: (u32, u32) = (11, 4);

fn layout(text: &str) -> PixelLayout {
    text.parse().unwrap()
}

/// Runs calls that draw, copy and read on a frame of this layout. Gives what it holds after each.
fn history(layout: PixelLayout, store: PixelStore, internal_format: u32) -> Vec<Vec<u8>> {
    let mut data = [0; 4 * 44];
    fastrand::Rng::with_seed(1).fill(&mut data);
    let (mut frame_bytes, mut texel_bytes) = ([0; 256], [0; 256]);
    let [frame, texels] = [&mut frame_bytes, &mut texel_bytes]
        .map(|bytes| RawImageMut::from_bytes(bytes, layout, SIZE, &store).unwrap());
    let frame = &mut Framebuffer::new().with_color(frame);
    let texture = &mut Texture::new(texels, internal_format).unwrap();
    let (mut state, mut results) = (state(&[(RED_SCALE, 0.9)]), Vec::new());
    state.set_raster_color([0.7, 0.4, 0.1, 0.6]).unwrap();
    for call in 0..7 {
        match call {
            0 => state.draw_pixels(frame, 0, 0, 11, 4, RGBA, UB, &data),
            1 => (state.bitmap(frame, 1, 1, 9, 2, 0.0, 0.0, 0.0, 0.0, &data)).map(drop),
            2 => state.copy_pixels(frame, 3, 0, 1, 1, 7, 3, COLOR),
            3 => state
                .pixel_zoom(-1.5, 2.0)
                .and_then(|()| state.copy_pixels(frame, 10, 0, 1, 1, 5, 2, COLOR)),
            4 => state.tex_image_2d(texture, 11, 4, RGBA, UB, &data),
            5 => state.copy_tex_sub_image_2d(frame, texture, 3, 1, 1, 0, 5, 2),
            _ => state.tex_image_without_data(texture, [11, 4], RGBA, UB),
        }
        .unwrap();
        let [mut pixels, mut texels] = [data; 2];
        state
            .read_pixels(frame, 0, 0, 11, 4, RGBA, UB, &mut pixels)
            .unwrap();
        state.get_tex_image(texture, RGBA, UB, &mut texels).unwrap();
        results.push([pixels, texels].concat());
    }
    results
}

#[test]
fn calls_treat_a_bit_stream_like_the_same_fields_in_bytes() {
    for (stream, padded, internal_format) in [
        ("l1", "x7 l1", LUMINANCE),
        ("l2", "x6 l2", LUMINANCE),
        ("l3 a1", "x4 l3 a1", LUMINANCE_ALPHA),
        ("r4 g4 b4", "x4 r4 g4 b4", LUMINANCE),
        ("r6 g6 b6", "x6 r6 g6 b6", RGB),
    ] {
        let expected = history(layout(padded), PixelStore::TIGHT, internal_format);
        assert!(expected.windows(2).all(|pair| pair[0] != pair[1]));
        for (lsb_first, skipped) in [(false, 0), (true, 0), (false, 3), (true, 1)] {
            let store = PixelStore::TIGHT
                .with_lsb_first(lsb_first)
                .with_skip_pixels(skipped)
                .with_row_length(15);
            let got = history(layout(stream), store, internal_format);
            assert_eq!(got, expected, "{stream}, {store:?}");
        }
    }
}

/// A frame of one pixel.
fn frame<'a>(text: &str, bytes: &'a [u8]) -> Framebuffer<'a> {
    let view = RawImageRef::from_bytes(bytes, layout(text), 1, &PixelStore::TIGHT).unwrap();
    Framebuffer::new().with_color(view)
}

#[test]
fn a_float_in_any_field_is_not_clamped() {
    // Red is 1, and green the half float -2.
    let (text, bytes) = ("r16, g16:float", [0xFF, 0xFF, 0x00, 0xC0]);
    let mut values = [0.0_f32; 2];
    let data = bytemuck::cast_slice_mut(&mut values);
    state(&[])
        .read_pixels(&frame(text, &bytes), 0, 0, 1, 1, RG, FLOAT, data)
        .unwrap();
    assert_eq!(values, [1.0, -2.0]);

    let mut texel = [0; 4];
    let view = RawImageMut::from_bytes(&mut texel, layout(text), 1, &PixelStore::TIGHT).unwrap();
    let texture = &mut Texture::new(view, RG16F).unwrap();
    state(&[])
        .tex_image_2d(texture, 1, 1, RG, FLOAT, bytemuck::cast_slice(&values))
        .unwrap();
    assert_eq!(texel, bytes);
}

#[test]
fn a_signed_field_in_any_place_is_read_with_its_sign() {
    let (mut state, mut bytes) = (state(&[]), [0; 2]);
    state.clamp_color(CLAMP_READ_COLOR, FALSE).unwrap();
    let bump = frame("r8, g8:snorm", &[0xFF, 0x81]);
    state
        .read_pixels(&bump, 0, 0, 1, 1, RG, BYTE, &mut bytes)
        .unwrap();
    assert_eq!(bytes, [0x7F, 0x81]);

    let mut values = [0_i32; 4];
    let data = bytemuck::cast_slice_mut(&mut values);
    let integers = frame("r8:uint, g8:sint", &[0xFF, 0xFF]);
    PixelState::new()
        .with_profile(Profile::Es3)
        .read_pixels(&integers, 0, 0, 1, 1, RGBA_INTEGER, INT, data)
        .unwrap();
    assert_eq!(values, [255, -1, 0, 1]);
}

#[test]
fn es_copies_only_fields_of_the_textures_kind_of_number() {
    for (text, internal_format, expected) in [
        ("r8, g8:snorm", R8, NO_ERROR),
        ("r8, g8:snorm", RG8, INVALID_OPERATION),
        ("r16:float, g16", R16F, NO_ERROR),
        ("r16:float, g16", RG16F, INVALID_OPERATION),
    ] {
        let mut texels = Pixels::blank(RGBA, FLOAT, 1);
        let result = PixelState::new()
            .with_profile(Profile::Es3)
            .copy_tex_image_2d(
                &frame(text, &[0; 4]),
                &mut texels.texture(internal_format),
                0,
                0,
                1,
                1,
            );
        assert_eq!(code(result), expected, "{text} to {internal_format:#X}");
    }
}
