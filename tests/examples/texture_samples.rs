//! Textures that other projects wrote, against those projects' own pictures of them.
//!
//! `PIXEL_LAYOUT_TEXTURES` names a folder that holds files from sevmeyer/ktxtest (`ktxtest/`),
//! KhronosGroup/KTX-Software (`ktx-software/`), KhronosGroup/KTX-Software-CTS
//! (`ktx-software-cts/`) and image-rs/image-dds (`image-dds/`). `PIXEL_LAYOUT_FRAMES` names one with
//! image-dds's textures of YUV and of one bit a pixel, and their pictures.

use crate::sandbox::{Picture, Sandbox};
use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

struct Samples {
    folder: PathBuf,
    sandbox: Sandbox,
    decoded: BTreeSet<String>,
}

impl Samples {
    fn decode(&mut self, name: &str, level: u32) -> Picture {
        self.decoded.insert(name.into());
        self.sandbox
            .write("in", &fs::read(self.folder.join(name)).unwrap());
        self.sandbox
            .succeeds(&format!("--8-bit --level {level} in out.png"));
        self.sandbox.read_png("out.png")
    }

    fn reference(&self, name: &str) -> Picture {
        Picture::open(&self.folder.join(name))
    }

    /// Each file is one chart, with the largest difference per channel that its format allows.
    fn check_ktxtest_charts(&mut self) {
        let base = self.decode("ktxtest/format_raw_r8g8b8a8_unorm.ktx", 0);
        for (name, limits) in [
            ("format_raw_r8g8b8_unorm", &[0, 0, 0][..]),
            ("format_pack16_r5g6b5_unorm", &[4, 2, 4]),
            ("format_pack16_r4g4b4a4_unorm", &[8, 8, 8, 8]),
            ("format_pack16_r5g5b5a1_unorm", &[4, 4, 4, 127]),
            ("format_pack32_a2b10g10r10_unorm", &[0, 0, 0, 42]),
            ("format_pack32_b10g11r11_ufloat", &[2, 2, 4]),
            ("format_raw_r16g16b16_sfloat", &[0, 0, 0]),
            ("endian_big_type_float_r32", &[0]),
        ] {
            assert_within(
                name,
                &self.decode(&format!("ktxtest/{name}.ktx"), 0),
                &base,
                limits,
            );
        }
    }

    fn check_big_endian_twins(&mut self) {
        for twins in [
            [
                "endian_big_type_ushort_r5g5b5a1",
                "format_pack16_r5g5b5a1_unorm",
            ],
            [
                "endian_big_type_uint_b10g11r11",
                "format_pack32_b10g11r11_ufloat",
            ],
        ] {
            for level in 0..7 {
                let [big, little] =
                    twins.map(|name| self.decode(&format!("ktxtest/{name}.ktx"), level));
                assert_eq!(big.size, (64 >> level, 64 >> level));
                assert!(big == little, "{twins:?}, level {level}");
            }
        }
    }

    /// These have no reference picture, but their bytes are the samples, at a known offset and stride.
    fn check_plain_bytes(&mut self) {
        for (name, (width, height), channels, offset, stride) in [
            (
                "ktxtest/format_raw_r8g8b8a8_unorm.ktx",
                (64, 64),
                4,
                68,
                256,
            ),
            ("ktxtest/size_2d_43x71.ktx", (43, 71), 1, 68, 44),
            ("ktx-software/not4_rgb888_srgb.ktx", (270, 270), 3, 100, 812),
            (
                "ktx-software-cts/legacy_LUMINANCE8_ALPHA8_16x16.ktx",
                (16, 16),
                2,
                96,
                32,
            ),
        ] {
            let file = fs::read(self.folder.join(name)).unwrap();
            let rows = file[offset..].chunks(stride).take(height as usize);
            let bytes: Vec<u8> = rows
                .flat_map(|row| &row[..width as usize * channels])
                .copied()
                .collect();
            let color = {
                use png::ColorType::*;
                [Grayscale, GrayscaleAlpha, Rgb, Rgba][channels - 1]
            };
            let expected = Picture::new((width, height), color, 8, &bytes);
            assert_within(name, &self.decode(name, 0), &expected, &vec![0; channels]);
        }
    }

    fn check_ktx2(&mut self) {
        for (format, limits) in [
            // The reference repeats bits where we round.
            ("R5G6B5_UNORM_PACK16", &[1; 3][..]),
            ("B4G4R4A4_UNORM_PACK16", &[0; 4]),
            ("A2R10G10B10_UNORM_PACK32", &[0; 4]),
            ("B8G8R8_UNORM", &[0; 3]),
            ("R16G16B16_UNORM", &[0; 3]),
        ] {
            let ours = self.decode(&format!("ktx-software-cts/valid_{format}_2D.ktx2"), 0);
            let theirs = self.reference(&format!("ktx-software-cts/output_{format}_2D.png"));
            assert_within(format, &ours, &theirs, limits);
        }
    }

    fn check_dds(&mut self) {
        let textures = self.textures();
        for name in textures.iter().filter(|name| name.ends_with(".dds")) {
            let theirs = self.reference(&name.replace(".dds", ".png"));
            let limits = vec![0; theirs.color.samples()];
            assert_within(name, &self.decode(name, 0), &theirs, &limits);
        }
    }

    fn textures(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        for project in ["ktxtest", "ktx-software", "ktx-software-cts", "image-dds"] {
            for file in fs::read_dir(self.folder.join(project)).unwrap() {
                names.insert(format!("{project}/{}", file.unwrap().file_name().display()));
            }
        }
        names.retain(|name| {
            [".ktx", ".ktx2", ".dds"]
                .iter()
                .any(|end| name.ends_with(end))
        });
        names
    }
}

/// Compares as many channels as there are limits. A 16-bit sample counts by its high byte.
fn assert_within(name: &str, ours: &Picture, theirs: &Picture, limits: &[u8]) {
    assert_eq!(ours.size, theirs.size, "{name}");
    let channel = |picture: &Picture, index: usize| -> Vec<u8> {
        let sample = picture.depth as usize / 8;
        let pixels = picture.bytes.chunks(sample * picture.color.samples());
        pixels.map(|pixel| pixel[index * sample]).collect()
    };
    for (index, &limit) in limits.iter().enumerate() {
        let pairs = channel(ours, index).into_iter().zip(channel(theirs, index));
        let largest = pairs.map(|(a, b)| a.abs_diff(b)).max().unwrap();
        assert!(
            largest <= limit,
            "{name}: channel {index} is off by {largest}"
        );
    }
}

#[test]
#[ignore = "needs a folder of textures in PIXEL_LAYOUT_TEXTURES"]
fn every_sample_texture_decodes_as_its_makers_show_it() {
    let folder =
        std::env::var_os("PIXEL_LAYOUT_TEXTURES").expect("PIXEL_LAYOUT_TEXTURES is not set");
    let mut samples = Samples {
        folder: folder.into(),
        sandbox: Sandbox::new("texture", "samples"),
        decoded: BTreeSet::new(),
    };
    samples.check_ktxtest_charts();
    samples.check_big_endian_twins();
    samples.check_plain_bytes();
    samples.check_ktx2();
    samples.check_dds();
    assert_eq!(samples.decoded, samples.textures());
    println!("{} textures decoded", samples.decoded.len());
}

#[test]
#[ignore = "needs a folder of frames in PIXEL_LAYOUT_FRAMES"]
fn every_sample_frame_decodes_as_its_makers_show_it() {
    let folder = std::env::var_os("PIXEL_LAYOUT_FRAMES").expect("PIXEL_LAYOUT_FRAMES is not set");
    let mut samples = Samples {
        folder: folder.into(),
        sandbox: Sandbox::new("texture", "frame_samples"),
        decoded: BTreeSet::new(),
    };
    for (name, limits) in [
        ("DX10_NV12", &[1; 3][..]),
        ("DX9_YUY2", &[1; 3]),
        ("DX10_AYUV", &[1, 1, 1, 0]),
        // Their scale of ten bits is not quite the standard's.
        ("DX10_P010", &[2; 3]),
        ("DX10_Y410", &[2, 2, 2, 0]),
        // Their picture shows red as grey.
        ("DX10_R1_UNORM", &[0]),
    ] {
        let ours = samples.decode(&format!("{name}.dds"), 0);
        assert_within(
            name,
            &ours,
            &samples.reference(&format!("{name}.png")),
            limits,
        );
    }
}
