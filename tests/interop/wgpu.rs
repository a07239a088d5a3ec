//! The table against what wgpu says of each format. `examples/wgpu` checks it on a device.

use super::ours::{BufferCopy, buffer_layout, layout, texture_format};
use super::theirs::{Extent3d, TextureFormat};
use exhaust::Exhaust;
use pixel_layout::{
    Conversion, Encoding, ErrorKind, Image, PixelFormat, PixelStore, RawImageRef, formats::*,
};

fn size(width: u32, height: u32, depth_or_array_layers: u32) -> Extent3d {
    Extent3d {
        width,
        height,
        depth_or_array_layers,
    }
}

/// The name that WebGPU's rule gives a layout: channels from the lowest bit up, each run of them
/// followed by its width, then the encoding.
fn webgpu_name(layout: pixel_layout::PixelLayout) -> String {
    let mut fields = layout.fields().to_vec();
    fields.sort_by_key(|field| field.offset());
    let mut name = String::new();
    for run in fields.chunk_by(|a, b| a.bits() == b.bits()) {
        name.extend(run.iter().map(|field| field.channel().name()));
        name += &run[0].bits().to_string();
    }
    name += match fields[0].encoding() {
        _ if name == "stencil8" => "",
        Encoding::Unorm if layout.is_srgb() => "unormsrgb",
        Encoding::Unorm => "unorm",
        Encoding::Snorm => "snorm",
        Encoding::Uint => "uint",
        Encoding::Sint => "sint",
        Encoding::Float => "float",
        Encoding::UnsignedFloat => "ufloat",
        Encoding::SharedExponent => "e5ufloat",
        other => panic!("{other:?}"),
    };
    name
}

#[test]
fn every_format_has_the_layout_of_its_name_and_comes_back() {
    let mut count = 0;
    for format in TextureFormat::exhaust() {
        let copied = format
            .block_copy_size(None)
            .filter(|_| !format.is_compressed());
        let Some(bytes) = copied.filter(|_| format != TextureFormat::R64Uint) else {
            assert_eq!(layout(format).unwrap_err().kind(), ErrorKind::Unsupported);
            continue;
        };
        let layout = layout(format).unwrap();
        assert_eq!(webgpu_name(layout), format!("{format:?}").to_lowercase());
        assert_eq!(layout.bits_per_pixel(), 8 * bytes, "{format:?}");
        assert_eq!(
            layout.fields().len(),
            format.components().into(),
            "{format:?}"
        );
        assert_eq!(texture_format(layout), Some(format));
        count += 1;
    }
    assert_eq!(count, 46);
}

#[test]
fn format_without_a_layout_says_why() {
    for (format, reason) in [
        (TextureFormat::Bc7RgbaUnorm, "compressed"),
        (TextureFormat::NV12, "planar YUV"),
        (TextureFormat::Depth24Plus, "only the driver"),
        (
            TextureFormat::Depth32FloatStencil8,
            "aspect_specific_format",
        ),
        (TextureFormat::R64Uint, "64-bit"),
    ] {
        assert!(
            layout(format).unwrap_err().to_string().contains(reason),
            "{format:?}"
        );
    }
}

#[test]
fn layout_that_wgpu_lacks_has_no_format() {
    for layout in [
        Rgb565::LAYOUT,
        Rgba16::LAYOUT.swapped(),
        R8::LAYOUT.with_srgb(true),
    ] {
        assert_eq!(texture_format(layout), None, "{layout}");
    }
}

#[test]
fn rows_are_padded_to_256_bytes_and_the_buffer_to_4() {
    for (format, size, stride, buffer_size) in [
        (TextureFormat::Rgba8Unorm, size(64, 2, 1), 256, 512),
        (TextureFormat::Rgba8Unorm, size(65, 2, 1), 512, 772),
        (TextureFormat::R8Unorm, size(257, 3, 2), 512, 2820),
        (TextureFormat::R8Unorm, size(0, 3, 1), 0, 0),
    ] {
        let copy = BufferCopy::new(format, size).unwrap();
        assert_eq!(copy.buffer_layout().bytes_per_row, Some(stride));
        assert_eq!(copy.buffer_layout().rows_per_image, Some(size.height));
        assert_eq!(
            (copy.store().row_stride(), copy.buffer_size()),
            (stride as usize, buffer_size)
        );
    }
}

#[test]
fn an_upload_has_its_rows_256_bytes_apart_and_its_padding_stays() {
    let copy = BufferCopy::new(TextureFormat::Bgra8Unorm, size(2, 3, 1)).unwrap();
    let picture = Image::from_fn((2, 3), |x, y| [x as u8, y as u8, 50]);
    let mut bytes = [7; 2 * 256 + 8];
    let mut upload = copy.view_mut(&mut bytes).unwrap();
    Conversion::of(&picture).write_to(&mut upload).unwrap();
    for (i, pixel) in bytes.chunks(4).enumerate() {
        let (x, y) = (i as u8 % 64, i as u8 / 64);
        assert_eq!(pixel, if x < 2 { [50, y, x, 255] } else { [7; 4] });
    }
    let error = copy.view_mut(&mut bytes[1..]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BufferTooSmall);
}

#[test]
fn sizes_that_overflow_and_short_buffers_are_errors() {
    for size in [size(u32::MAX, 1, 1), size(1, u32::MAX, u32::MAX)] {
        let error = BufferCopy::new(TextureFormat::Rgba32Float, size).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge);
    }
    let copy = BufferCopy::new(TextureFormat::R8Unorm, size(1, 2, 1)).unwrap();
    assert_eq!(
        copy.view(&[0; 256]).unwrap_err().kind(),
        ErrorKind::BufferTooSmall
    );
}

#[test]
fn sub_box_keeps_the_strides_of_its_parent() {
    let store = PixelStore::new().with_image_height(5);
    let volume = RawImageRef::from_bytes(&[0; 64], R8::LAYOUT, (3, 4, 2), &store).unwrap();
    let described = buffer_layout(volume.sub_image((1, 1, 0), (2, 2, 2)).unwrap()).unwrap();
    assert_eq!(
        (described.bytes_per_row, described.rows_per_image),
        (Some(4), Some(5))
    );
}

#[test]
fn view_that_wgpu_cannot_walk_is_an_error() {
    let image = Image::<R8>::new((2, 2));
    let overlapping = PixelStore::TIGHT.with_row_length(1);
    let overlapping = RawImageRef::from_bytes(&[0; 3], R8::LAYOUT, (2, 2), &overlapping).unwrap();
    for (view, reason) in [
        (image.as_raw().flipped(), "flipped"),
        (overlapping, "overlap"),
    ] {
        assert!(
            buffer_layout(view)
                .unwrap_err()
                .to_string()
                .contains(reason)
        );
    }
}
