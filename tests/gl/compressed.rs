//! The block storage modes.

use crate::scene::*;
use pixel_layout::gl::*;

const DXT1: u32 = 0x83F0;

fn with_blocks(axes: usize, modes: &[(u32, f32)]) -> PixelState {
    let sizes = [
        (UNPACK_COMPRESSED_BLOCK_WIDTH, 4.0),
        (UNPACK_COMPRESSED_BLOCK_HEIGHT, 4.0),
        (UNPACK_COMPRESSED_BLOCK_DEPTH, 1.0),
    ];
    state(
        &[
            &sizes[..axes],
            &[(UNPACK_COMPRESSED_BLOCK_SIZE, 8.0)],
            modes,
        ]
        .concat(),
    )
}

/// The first byte of each block.
fn firsts(blocks: &[u8]) -> Vec<u8> {
    blocks.iter().copied().step_by(8).collect()
}

#[test]
fn each_block_mode_switches_on_its_storage_modes() {
    let modes = [
        (UNPACK_ROW_LENGTH, 18.0),
        (UNPACK_SKIP_PIXELS, 4.0),
        (UNPACK_SKIP_ROWS, 4.0),
        (UNPACK_ALIGNMENT, 8.0),
    ];
    for (axes, len, expected) in [
        (0, 32, [0, 8, 16, 24]),
        (1, 64, [8, 16, 48, 56]),
        (2, 104, [48, 56, 88, 96]),
    ] {
        let (state, data, mut blocks) =
            (with_blocks(axes, &modes), Vec::from_iter(0..len), [EE; 32]);
        assert_eq!(state.compressed_unpack_len([8, 8], DXT1), Ok(len.into()));
        state
            .compressed_tex_image_2d(
                &mut CompressedTexture::new(&mut blocks, DXT1, [8, 8]).unwrap(),
                8,
                8,
                32,
                &data,
            )
            .unwrap();
        assert_eq!(firsts(&blocks), expected);
    }
}

#[test]
fn images_are_skipped_once_the_block_depth_is_set() {
    for (axes, expected) in [(2, [0, 16]), (3, [16, 32])] {
        let (state, mut blocks) = (
            with_blocks(
                axes,
                &[(UNPACK_IMAGE_HEIGHT, 5.0), (UNPACK_SKIP_IMAGES, 1.0)],
            ),
            [EE; 16],
        );
        let texture = &mut CompressedTexture::new(&mut blocks, DXT1, [3, 2, 2]).unwrap();
        state
            .compressed_tex_image_3d(texture, 3, 2, 2, 16, &Vec::from_iter(0..40))
            .unwrap();
        assert_eq!(firsts(&blocks), expected);
    }
}

#[test]
fn formats_have_their_block_sizes() {
    let len = |size, format| state(&[]).compressed_pack_len::<3>(size, format).unwrap();
    // FXT1, and then ASTC, flat and solid, with the sRGB forms.
    let flat = "4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12";
    let solid = "3x3x3 4x3x3 4x4x3 4x4x4 5x4x4 5x5x4 5x5x5 6x5x5 6x6x5 6x6x6";
    for (first, names) in [
        (0x86B0, "8x4 8x4"),
        (0x93B0, flat),
        (0x93D0, flat),
        (0x93C0, solid),
        (0x93E0, solid),
    ] {
        for (format, name) in (first..).zip(names.split(' ')) {
            let mut sides = name.split('x').map(|side| side.parse().unwrap());
            let block = [(); 3].map(|()| sides.next().unwrap_or(1));
            let lens = [block, block.map(|side| side + 1)].map(|size| len(size, format));
            assert_eq!(lens, [16, 8 * 16], "{format:#X}");
        }
    }
    // S3TC, its sRGB forms, LATC, RGTC, BPTC, ETC1, and EAC and ETC2, each in the order of its tokens.
    for (first, sizes) in [
        (0x83F0, &[8, 8, 16, 16][..]),
        (0x8C4C, &[8, 8, 16, 16]),
        (0x8C70, &[8, 8, 16, 16]),
        (0x8DBB, &[8, 8, 16, 16]),
        (0x8E8C, &[16; 4]),
        (0x8D64, &[8]),
        (0x9270, &[8, 8, 16, 16, 8, 8, 8, 8, 16, 16]),
    ] {
        for (format, size) in (first..).zip(sizes) {
            let len = state(&[]).compressed_pack_len([4, 5], format);
            assert_eq!(len, Ok(2 * size), "{format:#X}");
        }
    }
}

#[test]
fn a_sub_image_replaces_whole_blocks_and_returning_skips_them() {
    let state = state(&[
        (PACK_COMPRESSED_BLOCK_WIDTH, 4.0),
        (PACK_COMPRESSED_BLOCK_SIZE, 8.0),
        (PACK_SKIP_PIXELS, 4.0),
    ]);
    let (mut blocks, mut back) = ([0; 16], [EE; 24]);
    let texture = &mut CompressedTexture::new(&mut blocks, DXT1, [6, 3]).unwrap();
    state
        .compressed_tex_sub_image_2d(texture, 4, 0, 2, 3, 8, &[7; 8])
        .unwrap();
    state.get_compressed_tex_image(texture, &mut back).unwrap();
    assert_eq!(back[..], [[EE; 8], [0; 8], [7; 8]].concat());
}

#[test]
fn a_refused_call_leaves_the_blocks() {
    for (expected, modes, [x, width, image_size, len]) in [
        (INVALID_VALUE, &[][..], [0, 4, 7, 64]),
        (INVALID_VALUE, &[], [0, -4, 8, 64]),
        (INVALID_VALUE, &[], [8, 4, 8, 64]),
        (INVALID_OPERATION, &[], [2, 4, 8, 64]),
        (INVALID_OPERATION, &[], [0, 3, 8, 64]),
        (INVALID_OPERATION, &[], [0, 4, 8, 7]),
        (
            INVALID_OPERATION,
            &[(UNPACK_SKIP_PIXELS, 2.0)],
            [0, 4, 8, 64],
        ),
        (INVALID_OPERATION, &[(UNPACK_SKIP_ROWS, 1.0)], [0, 4, 8, 64]),
        (
            INVALID_OPERATION,
            &[(UNPACK_COMPRESSED_BLOCK_SIZE, 16.0)],
            [0, 4, 8, 64],
        ),
    ] {
        let mut blocks = [EE; 16];
        let texture = &mut CompressedTexture::new(&mut blocks, DXT1, [8, 4]).unwrap();
        let result = with_blocks(2, modes).compressed_tex_sub_image_2d(
            texture,
            x,
            0,
            width,
            4,
            image_size,
            &vec![0; len as usize],
        );
        assert_eq!((code(result), blocks), (expected, [EE; 16]));
    }
    assert_eq!(
        code(CompressedTexture::new(&mut [0; 8], RGBA, [4, 4])),
        INVALID_ENUM
    );
}

#[test]
fn etc1_is_replaced_only_as_a_whole() {
    let (state, mut blocks) = (state(&[]), [EE; 8]);
    let texture = &mut CompressedTexture::new(&mut blocks, 0x8D64, [4, 4]).unwrap();
    state
        .compressed_tex_image_2d(texture, 4, 4, 8, &[1; 8])
        .unwrap();
    let result = state.compressed_tex_sub_image_2d(texture, 0, 0, 4, 4, 8, &[2; 8]);
    assert_eq!((code(result), blocks), (INVALID_OPERATION, [1; 8]));
}

#[test]
fn captured_blocks_are_those_selected_then() {
    let captured = with_blocks(1, &[(UNPACK_SKIP_PIXELS, 4.0)])
        .capture_compressed([4], DXT1, &Vec::from_iter(0..16))
        .unwrap();
    let mut blocks = [EE; 8];
    let texture = &mut CompressedTexture::new(&mut blocks, DXT1, [4]).unwrap();
    with_blocks(1, &[(UNPACK_SKIP_PIXELS, 40.0)])
        .replay(&captured, |state, data| {
            state.compressed_tex_image_1d(texture, 4, 8, data)
        })
        .unwrap();
    assert_eq!(firsts(&blocks), [8]);
}
