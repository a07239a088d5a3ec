//! Uploading, copying to and reading back textures.

use crate::both::*;
use crate::compare::Report;
use crate::departures::{self, Call};
use crate::memory::{Memory, Pair};
use pixel_layout::{Class, Profile, gl};
use pixel_layout_mesa::osmesa::{TEXTURE_1D, TEXTURE_2D, TEXTURE_3D};
use std::fmt::Debug;

pub const ONE_OF_EACH_CLASS: [Storage; 5] = [
    RGBA32F,
    RGBA32I,
    [gl::DEPTH_COMPONENT32F, gl::DEPTH_COMPONENT, gl::FLOAT],
    [gl::STENCIL_INDEX8, gl::STENCIL_INDEX, gl::UNSIGNED_BYTE],
    DEPTH24_STENCIL8,
];

const TARGETS: [u32; 3] = [TEXTURE_1D, TEXTURE_2D, TEXTURE_3D];

impl Both {
    /// Gives Mesa a texture of seeded texels, and returns our copy.
    pub fn texture(&mut self, storage: Storage, size: &[i32]) -> Memory {
        self.reset();
        let texels = self.image(storage, size);
        self.mesa_upload(storage[0], &texels);
        texels
    }

    fn mesa_upload(&self, internal: u32, data: &Memory) {
        let ([width, height, depth], Pair(format, ty), bytes) =
            (data.size, data.pair, data.bytes.as_ptr());
        unsafe {
            match data.dimensions {
                1 => self
                    .mesa
                    .TexImage1D(TEXTURE_1D, 0, internal, width, 0, format, ty, bytes),
                2 => self
                    .mesa
                    .TexImage2D(TEXTURE_2D, 0, internal, width, height, 0, format, ty, bytes),
                _ => self.mesa.TexImage3D(
                    TEXTURE_3D, 0, internal, width, height, depth, 0, format, ty, bytes,
                ),
            }
        }
    }

    /// Reads both textures into copies of `ours`.
    fn compare_textures(
        &self,
        texture: &gl::Texture<'_>,
        mut ours: Memory,
        report: &mut Report,
        case: impl Debug,
    ) {
        let (mut theirs, Pair(format, ty)) = (ours.clone(), ours.pair);
        self.ours
            .get_tex_image(texture, format, ty, ours.needed())
            .unwrap();
        unsafe {
            self.mesa.GetTexImage(
                TARGETS[ours.dimensions - 1],
                0,
                format,
                ty,
                theirs.bytes.as_mut_ptr(),
            )
        };
        assert_eq!(self.mesa_error(), gl::NO_ERROR, "{case:?}");
        report.bytes(&ours, &theirs, case);
    }

    /// Only colour textures have three dimensions.
    fn size(&mut self, class: Class) -> Vec<i32> {
        let most = if matches!(class, Class::Color | Class::IntegerColor) {
            3
        } else {
            2
        };
        (0..self.rng.usize(1..=most))
            .map(|_| self.rng.i32(2..6))
            .collect()
    }
}

/// Each texture with the pairs of its class. Colour indices, which can only be uploaded, go with colour.
fn textures_and_pairs(indices: bool) -> impl Iterator<Item = (Storage, Class, Pair)> {
    ONE_OF_EACH_CLASS
        .into_iter()
        .chain([RGBA8, RGBA32UI])
        .flat_map(move |storage| {
            let class = Pair(storage[1], storage[2]).layout().class();
            let fits = move |pair: &Pair| {
                pair.layout().class() == class
                    || indices && class == Class::Color && pair.0 == gl::COLOR_INDEX
            };
            Pair::valid()
                .filter(fits)
                .map(move |pair| (storage, class, pair))
        })
}

#[test]
fn every_pair_is_uploaded_as_mesa_uploads_it() {
    let (mut both, mut report) = (Both::new(Profile::Compatibility), Report::default());
    for (storage, class, pair @ Pair(format, ty)) in textures_and_pairs(true) {
        for round in 0..8 {
            let size = both.size(class);
            let settings = both.settings(&size, round);
            let Some(settings) = departures::narrow(Call::Upload, storage, pair, settings) else {
                continue;
            };
            let size = &size[..if settings.single_row { 1 } else { size.len() }];
            both.apply(UNPACK, &settings);
            let mut data = Memory::new(pair, size, settings.store, &mut both.rng);
            both.mesa_upload(storage[0], &data);
            let mut texels = both.image(storage, size);
            let result = texels.clone();
            let mut texture = gl::Texture::new(view(&mut texels), storage[0]).unwrap();
            match size[..] {
                [width] => both
                    .ours
                    .tex_image_1d(&mut texture, width, format, ty, data.needed()),
                [width, height] => {
                    both.ours
                        .tex_image_2d(&mut texture, width, height, format, ty, data.needed())
                }
                _ => both.ours.tex_image_3d(
                    &mut texture,
                    size[0],
                    size[1],
                    size[2],
                    format,
                    ty,
                    data.needed(),
                ),
            }
            .unwrap();
            both.compare_textures(
                &texture,
                result,
                &mut report,
                (storage[0], pair, size, settings),
            );
        }
    }
    report.finish(2500);
}

#[test]
fn every_pair_is_returned_as_mesa_returns_it() {
    let (mut both, mut report) = (Both::new(Profile::Compatibility), Report::default());
    for (storage, class, pair) in textures_and_pairs(false) {
        for round in 0..4 {
            let size = both.size(class);
            let settings = both.settings(&size, round);
            let Some(settings) = departures::narrow(Call::GetTexture, storage, pair, settings)
            else {
                continue;
            };
            let mut texels = both.texture(storage, &size);
            both.apply(PACK, &settings);
            let result = Memory::new(pair, &size, settings.store, &mut both.rng);
            let texture = gl::Texture::new(view(&mut texels), storage[0]).unwrap();
            both.compare_textures(
                &texture,
                result,
                &mut report,
                (storage[0], pair, &size, settings),
            );
        }
    }
    report.finish(1200);
}

#[test]
fn base_formats_keep_mesas_channels_in_uploads_and_copies() {
    let (mut both, mut report) = (Both::new(Profile::Compatibility), Report::default());
    let mut frame = both.frame(RGBA8, false);
    for internal in [
        gl::ALPHA8,
        gl::LUMINANCE8,
        gl::LUMINANCE8_ALPHA8,
        gl::INTENSITY8,
        gl::R8,
        gl::RG8,
        gl::RGB8,
        gl::RGBA8,
    ] {
        for (round, format) in [gl::RGBA, gl::LUMINANCE_ALPHA, gl::BGR, gl::ALPHA]
            .repeat(2)
            .into_iter()
            .enumerate()
        {
            let storage = [internal, gl::RGBA, gl::UNSIGNED_BYTE];
            let mut texels = both.texture(storage, &[8, 6]);
            let mut texture = gl::Texture::new(view(&mut texels), internal).unwrap();
            let settings = both.settings(&[3, 2], round / 2);
            let settings =
                departures::narrow(Call::Upload, storage, Pair(format, gl::FLOAT), settings)
                    .unwrap();
            both.apply(UNPACK, &settings);
            let mut data = Memory::new(
                Pair(format, gl::FLOAT),
                &[3, 2],
                settings.store,
                &mut both.rng,
            );
            both.ours
                .tex_sub_image_2d(&mut texture, 1, 4, 3, 2, format, gl::FLOAT, data.needed())
                .unwrap();
            both.ours
                .copy_tex_sub_image_2d(&frame.lend(), &mut texture, 3, 1, -1, 2, 5, 3)
                .unwrap();
            unsafe {
                both.mesa.TexSubImage2D(
                    TEXTURE_2D,
                    0,
                    1,
                    4,
                    3,
                    2,
                    format,
                    gl::FLOAT,
                    data.bytes.as_ptr(),
                );
                both.mesa
                    .CopyTexSubImage2D(TEXTURE_2D, 0, 3, 1, -1, 2, 5, 3);
            }
            for returned in [gl::RGBA, gl::LUMINANCE_ALPHA] {
                let result = both.image([0, returned, gl::UNSIGNED_BYTE], &[8, 6]);
                both.compare_textures(
                    &texture,
                    result,
                    &mut report,
                    (internal, format, returned, settings),
                );
            }
        }
    }
    report.finish(128);
}

#[test]
fn compressed_calls_take_and_return_mesas_blocks() {
    const RGTC1: u32 = 0x8DBB;
    const RGTC2: u32 = 0x8DBD;
    let mut both = Both::new(Profile::Compatibility);
    for round in 0..200 {
        let (format, block) = [(RGTC1, 8), (RGTC2, 16)][round % 2];
        let size @ [width, height] = [(); 2].map(|()| both.rng.i32(1..14));
        let image_size = (width + 3) / 4 * ((height + 3) / 4) * block;
        for (names, block_width) in [
            (UNPACK, gl::UNPACK_COMPRESSED_BLOCK_WIDTH),
            (PACK, gl::PACK_COMPRESSED_BLOCK_WIDTH),
        ] {
            let axes = both.rng.u32(0..3);
            let store = [
                8,
                both.rng.i32(21..30),
                0,
                4 * both.rng.i32(0..3),
                4 * both.rng.i32(0..3),
            ];
            names
                .into_iter()
                .zip(store)
                .for_each(|(pname, param)| both.store(pname, param));
            (0..2).for_each(|axis| both.store(block_width + axis, if axis < axes { 4 } else { 0 }));
            both.store(block_width + 3, block);
        }
        let (mut data, mut blocks) = (vec![0; 2000], vec![0; image_size as usize]);
        both.rng.fill(&mut data);
        let mut texture = gl::CompressedTexture::new(&mut blocks, format, size).unwrap();
        let len = both.ours.compressed_unpack_len(size, format).unwrap();
        both.ours
            .compressed_tex_image_2d(&mut texture, width, height, image_size, &data[..len])
            .unwrap();
        let (mut ours, mut theirs) = (vec![0xEE; 2000], vec![0xEE; 2000]);
        let len = both.ours.compressed_pack_len(size, format).unwrap();
        both.ours
            .get_compressed_tex_image(&texture, &mut ours[..len])
            .unwrap();
        unsafe {
            both.mesa.CompressedTexImage2D(
                TEXTURE_2D,
                0,
                format,
                width,
                height,
                0,
                image_size,
                data.as_ptr(),
            );
            both.mesa
                .GetCompressedTexImage(TEXTURE_2D, 0, theirs.as_mut_ptr());
        }
        assert_eq!(both.mesa_error(), gl::NO_ERROR);
        assert!(ours == theirs, "{size:?}, {:?}", both.ours);
    }
}
