//! One seeded corpus over all pairs, whose results must stay those of the release on every CPU.

use crate::oracle::{self, Real, size};
use crate::samples::{convert_with, gl_layouts, pixels};
use pixel_layout::{Channel, Class, PixelLayout, Transfer};

/// The digests of version 0.1.0. The first may never change. The others may, if every result stays within
/// a step and the nearest value is missed no more often.
const RELEASED: [(&str, u64); 4] = [
    ("plain", 0x2A77_DA29_4FC4_86E8),
    ("mixing channels", 0x0E85_1EF7_6EE6_571F),
    ("scale, bias and shift", 0x7EEA_C572_E610_DE18),
    ("curves, a map and dithering", 0x4552_77B6_2493_E01C),
];

/// The codes of all fields, which do not depend on the host's byte order. NaNs count as one code.
fn codes(layout: &PixelLayout, bytes: &[u8]) -> Vec<u32> {
    let code = |pixel, field| match oracle::code(layout, field, pixel) {
        // Only a code with a full exponent needs the slow question.
        code if code.count_ones() > 5
            && field.encoding() != pixel_layout::Encoding::Unorm
            && oracle::value(layout, field, pixel) == Real::Nan =>
        {
            u32::MAX
        }
        code => code,
    };
    bytes
        .chunks(size(layout))
        .flat_map(|pixel| layout.fields().iter().map(move |&field| code(pixel, field)))
        .collect()
}

#[test]
fn the_corpus_gives_the_released_channels_in_either_byte_order() {
    let staged = Transfer::new()
        .with_scale([1.3, 0.7, -1.0, 0.9])
        .with_bias([0.01, 0.2, 1.0, 0.0])
        .with_depth_scale(0.3)
        .with_index_shift(-1);
    let curved = Transfer::new()
        .with_srgb_to_linear(true)
        .with_unpremultiply(true)
        .with_linear_to_srgb(true)
        .with_dither(true)
        .with_clamp(true);
    let transfers = [
        Transfer::new(),
        staged,
        curved
            .with_color_map(Channel::Blue, &[0.3, 0.1, 0.8])
            .unwrap(),
    ];
    let (layouts, mut rng) = (gl_layouts(), fastrand::Rng::with_seed(1));
    let mut digests = [0_u64; RELEASED.len()];
    for &source in &layouts {
        let input = pixels(&source, 19, false, &mut rng);
        let partners = layouts.iter().filter(|target| {
            source.class().meets(target.class()) && target.class() != Class::DepthStencil
                || **target == source
        });
        for &target in partners.skip(rng.u32(..7) as usize).step_by(7) {
            for (index, transfer) in transfers.iter().enumerate() {
                let channels = codes(&target, &convert_with(source, target, &input, transfer));
                // Only one of the two can be a plain copy.
                if !source.same_bytes_as(&target) && !source.same_bytes_as(&target.swapped()) {
                    let swapped = codes(
                        &target.swapped(),
                        &convert_with(source, target.swapped(), &input, transfer),
                    );
                    assert_eq!(channels, swapped, "{source} to {target}");
                }
                // The release skipped the clamp for grey if only some channels had a map.
                if index == 2 && source.field(Channel::Luminance).is_some() {
                    continue;
                }
                let is_exact = index == 0 && !oracle::mixes(&source, &target);
                let digest = &mut digests[if is_exact { 0 } else { index + 1 }];
                *digest = channels.into_iter().fold(*digest, |digest, code| {
                    (digest ^ u64::from(code)).wrapping_mul(0x0100_0000_01B3)
                });
            }
        }
    }
    let got: [_; 4] = std::array::from_fn(|i| (RELEASED[i].0, digests[i]));
    assert!(got == RELEASED, "the digests are {got:#018x?}");
}
