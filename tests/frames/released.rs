//! Results that may never change, as the digests that version 0.1.0 gave.

use crate::model::{Model, Part, any_size, any_yuv, pick};
use crate::{convert, layout, noise};
use fastrand::Rng;
use pixel_layout::frame::{Chroma, Frame, FrameLayout, Matrix};
use pixel_layout::{Orientation, Transfer};

/// One digest for each kind of call, so that a failure says where to look.
const KINDS: [&str; 4] = ["upright", "turned", "dithered", "turned and dithered"];

/// Converts a crop of each drawn source into a crop of noise, and digests the whole targets.
fn assert_digests(
    released: [u64; 4],
    count: usize,
    mut draw: impl FnMut((u32, u32), &mut Rng) -> (Frame, FrameLayout),
) {
    let (rng, mut digests) = (&mut Rng::with_seed(10), [0_u64; 4]);
    for kind in (0..4).cycle().take(count) {
        let orientation = Orientation::ALL[(kind & 1) * usize::from(rng.u8(1..8))];
        let transfer = Transfer::new()
            .with_orientation(orientation)
            .with_dither(kind >= 2);
        let origin = Part::any(any_size(rng), rng);
        let part = Part::any(orientation.size_after(origin.size), rng);
        let (source, to) = draw(origin.whole, rng);
        let mut target = noise(to, part.whole, rng);
        let view = source.view().sub_image(origin.origin, origin.size).unwrap();
        let mut crop = target.view_mut().sub_image(part.origin, part.size).unwrap();
        view.convert_into_frame_with(&mut crop, &transfer).unwrap();
        for &byte in target.as_bytes() {
            digests[kind] = (digests[kind] ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3);
        }
    }
    let changed = (0..4).filter(|&kind| digests[kind] != released[kind]);
    let changed: Vec<_> = changed.map(|kind| KINDS[kind]).collect();
    assert!(changed.is_empty(), "{changed:?} changed: {digests:#018x?}");
}

/// Noise of any YUV and a target of its matrix and range, with the chroma that `sitings` gives them.
fn yuv_pair(
    size: (u32, u32),
    rng: &mut Rng,
    sitings: impl Fn([Model; 2]) -> Option<[Chroma; 2]>,
) -> (Frame, FrameLayout) {
    loop {
        let from = any_yuv(rng);
        let to = if rng.u8(..4) == 0 { from } else { any_yuv(rng) }
            .with_matrix(from.matrix().unwrap())
            .with_range(from.range().unwrap());
        let models = [from, to].map(|layout| Model::new(layout, size));
        // The release made this grey green.
        let gains_color = models[0].bits(1).is_none() && models[1].bits(1).is_some();
        if gains_color && from.matrix() == Some(Matrix::Identity) {
            continue;
        }
        if let Some([read, written]) = sitings(models) {
            let source = noise(from.with_chroma(read), size, rng);
            return (source, to.with_chroma(written));
        }
    }
}

#[test]
fn yuv_with_nearest_chroma_keeps_its_bytes() {
    let released = [
        0x1E3C_E136_3C01_15CC,
        0xB15E_584E_FAC9_4645,
        0x8FC6_4398_F2F3_371F,
        0x6531_E72B_7146_35B2,
    ];
    assert_digests(released, 4000, |size, rng| {
        yuv_pair(size, rng, |_| Some([Chroma::Nearest; 2]))
    });
}

#[test]
fn yuv_with_centred_chroma_keeps_its_bytes() {
    let released = [
        0x9CA3_06A5_8DA4_F94A,
        0x5C47_C279_493C_116F,
        0xC05D_3F64_EA0F_051C,
        0xC9E2_4371_A885_91F1,
    ];
    assert_digests(released, 2000, |size, rng| {
        yuv_pair(size, rng, |_| Some([Chroma::LinearCenter; 2]))
    });
}

/// Subsampled chroma that is `nearest` has no known place, so the other side's siting cannot move it.
#[test]
fn yuv_between_nearest_and_linear_chroma_keeps_its_bytes() {
    let released = [
        0x8272_42D7_9831_48A7,
        0x46B9_89FF_E0D1_2EE7,
        0x5559_FCD9_219F_BE28,
        0xC663_1E67_EE4E_EF81,
    ];
    assert_digests(released, 2000, |size, rng| {
        yuv_pair(size, rng, |models| {
            let sitings = models.each_ref().map(|it| it.layout.chroma().unwrap());
            let has_no_place =
                |side: usize| sitings[side] == Chroma::Nearest && models[side].block(1) != (1, 1);
            (sitings[0] != sitings[1] && (has_no_place(0) || has_no_place(1))).then_some(sitings)
        })
    });
}

#[test]
fn planes_of_rgb_keep_their_bytes() {
    // Signed planes are left out, as the release lost their lowest code.
    const PLANES: [&str; 12] = [
        "gbrp",
        "gbrap",
        "gbrp10le",
        "gbrp12be",
        "gbrap16le",
        "r8 / g8 / b8",
        "r8, g8 / b16",
        "r5 g6 b5 / a16",
        "b8, g8, r8 / a1",
        "r32 / g32 / b32",
        "r32 float / g32 float / b32 float",
        "r16 float / g16 float / b16 float big-endian / a4 x4",
    ];
    const PACKED: [&str; 7] = [
        "b8, g8, r8, a8",
        "r8, g8, b8",
        "b8, g8, r8, x8",
        "r5 g6 b5",
        "a2 b10 g10 r10",
        "r16, g16, b16, a16 big-endian",
        "r32, g32, b32, a32 float",
    ];
    let released = [
        0x98E7_6179_60B0_8F4C,
        0x472E_51CF_0D67_A70C,
        0x3477_36FA_082C_2D72,
        0x73F5_A303_96E0_F2B5,
    ];
    assert_digests(released, 3000, |size, rng| {
        let mut sides = [pick(&PLANES, rng), pick(&PLANES, rng)];
        if let Some(side) = sides.get_mut(usize::from(rng.u8(..3))) {
            *side = pick(&PACKED, rng);
        }
        let [from, to] = sides.map(layout);
        // Floats come by way of integers, as a NaN's payload is free.
        let source = match sides[0].contains("float") {
            true => convert(noise(layout("r16, g16, b16, a16"), size, rng).view(), from),
            false => noise(from, size, rng),
        };
        (source, to)
    });
}
