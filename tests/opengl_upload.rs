//! The arguments for a real OpenGL context. `examples/glow` checks them against one.

use pixel_layout::interop::opengl::{store, texture_format, texture_format_for};
use pixel_layout::{ErrorKind, Format, PixelLayout, PixelStore, Profile, RawImageRef, Type};
use pixel_layout::{formats::*, prelude::*};

fn gl(format: &str, ty: &str) -> PixelLayout {
    PixelLayout::from_gl(format.parse().unwrap(), ty.parse().unwrap()).unwrap()
}

#[test]
fn layout_gets_the_smallest_internal_format_that_holds_it() {
    for (layout, internal_format) in [
        (Rgba8::LAYOUT, 0x8058),                         // RGBA8
        (Bgra8::LAYOUT.with_srgb(true), 0x8C43),         // SRGB8_ALPHA8
        (Rgb565::LAYOUT, 0x8D62),                        // RGB565
        (Argb1555::LAYOUT, 0x8057),                      // RGB5_A1
        (Rgba4444::LAYOUT, 0x8056),                      // RGBA4
        (Bgr10A2::LAYOUT, 0x8059),                       // RGB10_A2
        (Rg16F::LAYOUT, 0x822F),                         // RG16F
        (Rgb9E5::LAYOUT, 0x8C3D),                        // RGB9_E5
        (Rg8Snorm::LAYOUT, 0x8F95),                      // RG8_SNORM
        (R32Uint::LAYOUT, 0x8236),                       // R32UI
        (La8::LAYOUT, 0x8045),                           // LUMINANCE8_ALPHA8
        (Cmyk8::LAYOUT, 0x8051),                         // RGB8
        (Depth24Stencil8::LAYOUT, 0x88F0),               // DEPTH24_STENCIL8
        (gl("GREEN", "UNSIGNED_BYTE"), 0x822B),          // RG8
        (gl("RGB", "UNSIGNED_INT"), 0x8815),             // RGB32F
        (gl("DEPTH_COMPONENT", "UNSIGNED_INT"), 0x81A7), // DEPTH_COMPONENT32
        (gl("STENCIL_INDEX", "UNSIGNED_BYTE"), 0x8D48),  // STENCIL_INDEX8
        (gl("STENCIL_INDEX", "UNSIGNED_SHORT"), 0x8D49), // STENCIL_INDEX16
    ] {
        assert_eq!(
            texture_format(layout).unwrap().internal_format(),
            internal_format,
            "{layout}"
        );
    }
}

#[test]
fn padding_goes_up_as_alpha_into_a_texture_without_alpha() {
    let x555 = PixelLayout::from_bit_list("x1 r5 g5 b5").unwrap();
    for (layout, ty, internal_format) in [
        (Bgrx8::LAYOUT, Type::UnsignedByte, 0x8051), // RGB8
        (x555, Type::UnsignedShort1555Rev, 0x8050),  // RGB5
    ] {
        let upload = texture_format(layout).unwrap();
        assert_eq!((upload.format(), upload.ty()), (Format::Bgra, ty));
        assert_eq!(upload.internal_format(), internal_format);
    }
}

#[test]
fn bytes_are_swapped_only_where_no_pair_has_them() {
    assert!(
        texture_format(Rgb565::LAYOUT.swapped())
            .unwrap()
            .swap_bytes()
    );
    assert!(
        !texture_format(gl("RGBA", "UNSIGNED_INT_8_8_8_8").swapped())
            .unwrap()
            .swap_bytes()
    );
}

#[test]
fn layout_without_a_texture_is_refused() {
    let bits = |list| PixelLayout::from_bit_list(list).unwrap();
    for layout in [
        bits("r2 g2 b2 a2"),
        bits("r5 x1 g5 x1 b4"),
        Index8::LAYOUT,
        gl("STENCIL_INDEX", "BITMAP"),
        Rgba16::LAYOUT.with_srgb(true),
    ] {
        assert_eq!(
            texture_format(layout).unwrap_err().kind(),
            ErrorKind::Unsupported,
            "{layout}"
        );
    }
}

#[test]
fn each_profile_gets_a_triple_that_it_lists() {
    use pixel_layout::gl::*;
    const UB: u32 = UNSIGNED_BYTE;
    let depth = gl("DEPTH_COMPONENT", "UNSIGNED_INT");
    let word = gl("RGBA", "UNSIGNED_INT_8_8_8_8_REV");
    let (word, reversed) = if cfg!(target_endian = "little") {
        (word, UNSIGNED_INT_8_8_8_8)
    } else {
        (word.swapped(), UNSIGNED_INT_8_8_8_8_REV)
    };
    // The answers for core, ES 3.0 and ES 2.0; zeros stand for none.
    #[rustfmt::skip]
    let cases = [
        (L8::LAYOUT, [[0; 3], [LUMINANCE, LUMINANCE, UB], [LUMINANCE, LUMINANCE, UB]]),
        (La8::LAYOUT, [[0; 3], [LUMINANCE_ALPHA, LUMINANCE_ALPHA, UB], [LUMINANCE_ALPHA, LUMINANCE_ALPHA, UB]]),
        (gl("ALPHA", "UNSIGNED_BYTE"), [[0; 3], [ALPHA, ALPHA, UB], [ALPHA, ALPHA, UB]]),
        (Rgb8::LAYOUT.with_srgb(true), [[SRGB8, RGB, UB], [SRGB8, RGB, UB], [0; 3]]),
        (R8::LAYOUT.with_srgb(true), [[SRGB8, RED, UB], [0; 3], [0; 3]]),
        (Bgrx8::LAYOUT, [[RGB8, BGRA, UB], [0; 3], [0; 3]]),
        (Rgb565::LAYOUT.swapped(), [[RGB565, RGB, UNSIGNED_SHORT_5_6_5], [0; 3], [0; 3]]),
        (gl("ABGR_EXT", "UNSIGNED_BYTE"), [[RGBA8, RGBA, reversed], [0; 3], [0; 3]]),
        (depth, [[DEPTH_COMPONENT32, DEPTH_COMPONENT, UNSIGNED_INT], [DEPTH_COMPONENT24, DEPTH_COMPONENT, UNSIGNED_INT], [0; 3]]),
    ];
    let triple = |profile, layout| match texture_format_for(profile, layout) {
        Ok(it) => [it.internal_format(), it.format().to_gl(), it.ty().to_gl()],
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::Unsupported);
            [0; 3]
        }
    };
    for (layout, [core, es3, es2]) in cases {
        let profiles = [
            Profile::Core,
            Profile::Es3,
            Profile::WebGl2,
            Profile::Es2,
            Profile::WebGl1,
        ];
        assert_eq!(
            profiles.map(|profile| triple(profile, layout)),
            [core, es3, es3, es2, es2],
            "{layout}"
        );
        assert_eq!(
            texture_format_for(Profile::Compatibility, layout),
            texture_format(layout)
        );
    }
    // A packed word that has the bytes of RGBA8, as Vulkan's A8B8G8R8_PACK32 does.
    assert_eq!(
        [Profile::Es3, Profile::Es2].map(|profile| triple(profile, word)),
        [[RGBA8, RGBA, UB], [RGBA, RGBA, UB]]
    );
}

/// Tries every row length and alignment in the specification's formula.
fn some_modes_give(stride: usize, bits: usize) -> bool {
    let gives = |length: usize, alignment| {
        (length * bits).div_ceil(8).next_multiple_of(alignment) == stride
    };
    (1..=8 * stride).any(|length| {
        [1, 2, 4, 8]
            .into_iter()
            .any(|alignment| gives(length, alignment))
    })
}

#[test]
fn store_reads_the_same_pixels_and_is_refused_only_if_none_does() {
    let bytes: Vec<u8> = (0..2000_u32)
        .map(|i| (i.wrapping_mul(0x9E37_79B9) >> 24) as u8)
        .collect();
    let layouts = [
        R8::LAYOUT,
        Rgb8::LAYOUT,
        Rgb565::LAYOUT.swapped(),
        Rgb16::LAYOUT,
        gl("RGB", "INT"),
        gl("COLOR_INDEX", "BITMAP"),
    ];
    for (layout, stride) in layouts
        .into_iter()
        .flat_map(|layout| (1..100).map(move |stride| (layout, stride)))
    {
        let modes = PixelStore::TIGHT
            .with_row_stride(stride)
            .with_image_height(5)
            .with_lsb_first(stride % 2 == 0);
        let whole = RawImageRef::from_bytes(&bytes, layout, (7, 4, 2), &modes).unwrap();
        let view = whole.sub_image((3, 1, 0), (4, 2, 2)).unwrap();
        let described = store(view);
        assert_eq!(
            described.is_ok(),
            some_modes_give(stride, layout.bits_per_pixel() as usize),
            "{layout}, {stride}"
        );
        let Ok(modes) = described else { continue };
        assert_eq!(modes.row_stride(), 0, "OpenGL has no pitch");

        let as_gl_reads = if modes.swap_bytes() {
            layout.swapped()
        } else {
            layout
        };
        assert!(as_gl_reads.to_gl().is_some());
        let again =
            RawImageRef::from_bytes(view.as_bytes(), as_gl_reads, view.extent(), &modes).unwrap();
        let tight = |view: RawImageRef<'_>| {
            let mut copy = [0; 200];
            let target = pixel_layout::RawImageMut::from_bytes(
                &mut copy,
                layout,
                view.extent(),
                &PixelStore::TIGHT,
            );
            view.convert_into(&mut target.unwrap()).unwrap();
            copy
        };
        assert_eq!(tight(again), tight(view), "{layout}, {stride}");
    }
}

#[test]
fn whole_image_needs_no_mode_but_the_alignment() {
    for alignment in [1_u32, 4, 8] {
        let modes = PixelStore::new().with_alignment(alignment.try_into().unwrap());
        let view = RawImageRef::from_bytes(&[0; 32], Rgb8::LAYOUT, (3, 2), &modes).unwrap();
        assert_eq!(store(view), Ok(modes));
    }
}

#[test]
fn view_that_no_modes_describe_says_why() {
    let pitched = PixelStore::TIGHT.with_row_stride(9);
    let view = |layout, extent: (u32, u32, u32, u32)| {
        RawImageRef::from_bytes(&[0; 32], layout, extent, &pitched).unwrap()
    };
    for (view, reason) in [
        (view(R8::LAYOUT, (1, 2, 1, 1)).flipped(), "flipped"),
        (view(R8::LAYOUT, (1, 1, 1, 2)), "three dimensions"),
        (view("l4".parse().unwrap(), (1, 1, 1, 1)), "have 4 bits"),
        (
            view(R16::LAYOUT, (1, 2, 1, 1)),
            "stride of 9 bytes with pixels of 16 bits",
        ),
    ] {
        assert!(
            store(view).unwrap_err().to_string().contains(reason),
            "{reason}"
        );
    }
    // A single row has no stride and no direction.
    assert!(store(view(R16::LAYOUT, (1, 1, 1, 1)).flipped()).is_ok());
}
