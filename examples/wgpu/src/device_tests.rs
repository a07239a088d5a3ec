//! The library's idea of each format against a device's.

use crate::gpu::Gpu;
use crate::{FORMATS, SIZE, render};
use pixel_layout::formats::{Depth32F, Rgba32Sint, Rgba32Uint, Stencil8};
use pixel_layout::interop::wgpu_31::{buffer_layout, texture_format};
use pixel_layout::{
    Class, Encoding, Format, PixelFormat, PixelLayout, PixelStore, RawImageRef, Type, bytemuck,
};
use wgpu::{TextureFormat, TextureUsages};

#[test]
fn rendered_scene_is_read_back_in_place() {
    let gpu = Gpu::open().unwrap();
    for formats in FORMATS {
        let [color, depth] = render(&gpu, formats);
        let (colors, depths) = (
            gpu.read::<[f32; 4]>(&color).unwrap(),
            gpu.read::<Depth32F>(&depth).unwrap(),
        );
        for (x, y) in (0..SIZE.1).flat_map(|y| (0..SIZE.0).map(move |x| (x, y))) {
            let [u, v] =
                [(x, SIZE.0), (y, SIZE.1)].map(|(at, size)| (at as f32 + 0.5) / size as f32);
            let mut read = colors[(x, y)];
            let mut tolerance = 0.6 / 255.0;
            if formats.0.has_srgb_suffix() {
                (read, tolerance) = (decode_srgb(read), 2.3 / 255.0);
            }
            for (read, drawn) in read.into_iter().zip([u, v, 0.25, 1.0]) {
                assert!(
                    (read - drawn).abs() < tolerance,
                    "{formats:?} at {x}, {y}: {read}, not {drawn}"
                );
            }
            assert!(
                (depths[(x, y)].depth() - v / 2.0).abs() < 2e-5,
                "{formats:?} at {x}, {y}"
            );
        }
    }
}

#[test]
fn every_level_of_uploaded_stripes_has_half_their_light() {
    use pixel_layout::{Image, formats::Rgba8};
    let gpu = Gpu::open().unwrap();
    // At this width, each pixel of each level covers as much black as white.
    let stripes = Image::from_fn((128, 37), |x, _| {
        [Rgba8::new(0, 0, 0, 255), Rgba8::new(255, 255, 255, 255)][x as usize % 2]
    });
    let texture = gpu.upload_with_mipmaps(&stripes).unwrap();
    assert_eq!(
        texture.mip_level_count(),
        texture.size().max_mips(texture.dimension())
    );
    for level in 1..texture.mip_level_count() {
        let pixels = gpu
            .read_level::<[u8; 4]>(&texture, level)
            .unwrap()
            .into_vec();
        assert!(
            pixels.iter().all(|&pixel| pixel == [188, 188, 188, 255]),
            "level {level}"
        );
    }
}

fn decode_srgb([r, g, b, a]: [f32; 4]) -> [f32; 4] {
    let decode = |s: f32| {
        if s <= 0.04045 {
            s / 12.92
        } else {
            ((s + 0.055) / 1.055).powf(2.4)
        }
    };
    [decode(r), decode(g), decode(b), a]
}

/// Every wgpu format with a layout. Each has an OpenGL pair.
fn formats() -> Vec<(TextureFormat, PixelLayout)> {
    let pairs = Format::ALL
        .iter()
        .flat_map(|&format| Type::ALL.iter().map(move |&ty| (format, ty)));
    let mut formats = Vec::new();
    for layout in pairs.filter_map(|(format, ty)| PixelLayout::from_gl(format, ty).ok()) {
        for layout in [layout, layout.with_srgb(true)] {
            let is_new = |format: &TextureFormat| formats.iter().all(|(known, _)| known != format);
            formats.extend(
                texture_format(layout)
                    .filter(is_new)
                    .map(|format| (format, layout)),
            );
        }
    }
    assert_eq!(formats.len(), 46);
    formats
}

/// Uploads a view, and gives the bits of the four numbers that a shader loads from each texel.
fn as_a_shader_sees(gpu: &Gpu, view: RawImageRef<'_>, format: TextureFormat) -> Vec<[u32; 4]> {
    let size = (view.extent().width(), view.extent().height());
    let source = gpu.texture(
        format,
        size,
        1,
        TextureUsages::COPY_DST | TextureUsages::TEXTURE_BINDING,
    );
    gpu.queue.write_texture(
        source.as_image_copy(),
        view.as_bytes(),
        buffer_layout(view).unwrap(),
        source.size(),
    );

    let (texture, texel) = match format.sample_type(None, None).unwrap() {
        wgpu::TextureSampleType::Float { .. } => ("texture_2d<f32>", "vec4f"),
        wgpu::TextureSampleType::Uint => ("texture_2d<u32>", "vec4u"),
        wgpu::TextureSampleType::Sint => ("texture_2d<i32>", "vec4i"),
        wgpu::TextureSampleType::Depth => ("texture_depth_2d", "vec4f"),
    };
    let module = &gpu.shader(&format!(
        "@group(0) @binding(0) var source: {texture};
         @group(0) @binding(1) var seen: texture_storage_2d<rgba32uint, write>;
         @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) at: vec3u) {{
             textureStore(seen, at.xy, bitcast<vec4u>({texel}(textureLoad(source, at.xy, 0))));
         }}"
    ));
    let pipeline = gpu
        .device
        .create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: None,
            module,
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });
    let seen = gpu.texture(
        TextureFormat::Rgba32Uint,
        size,
        1,
        TextureUsages::STORAGE_BINDING | TextureUsages::COPY_SRC,
    );
    let views = [&source, &seen].map(|texture| texture.create_view(&Default::default()));
    let bindings = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &[0, 1].map(|binding| wgpu::BindGroupEntry {
            binding,
            resource: wgpu::BindingResource::TextureView(&views[binding as usize]),
        }),
    });
    gpu.submit(|encoder| {
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        pass.dispatch_workgroups(size.0, size.1, 1);
    });
    bytemuck::cast_vec(gpu.read::<Rgba32Uint>(&seen).unwrap().into_vec())
}

fn pixels<P: PixelFormat>(view: RawImageRef<'_>) -> Vec<P> {
    view.to_image().unwrap().into_vec()
}

#[test]
fn shader_sees_the_pixels_of_a_sub_image_in_every_format() {
    let gpu = Gpu::open().unwrap();
    let noise: Vec<u8> = (0..4096_u32)
        .map(|i| (i.pow(2).wrapping_mul(0x9E37_79B9) >> 24) as u8)
        .collect();
    // wgpu allows no upload to Depth32Float; the rendered scene covers it.
    for (format, layout) in formats()
        .into_iter()
        .filter(|it| it.0 != TextureFormat::Depth32Float)
    {
        let whole = RawImageRef::from_bytes(&noise, layout, (19, 9), &PixelStore::new()).unwrap();
        let view = whole.sub_image((3, 2), (13, 5)).unwrap();
        let seen = as_a_shader_sees(&gpu, view, format);
        assert_eq!(seen.len(), 13 * 5);
        let floats: Vec<[f32; 4]> = match (layout.class(), layout.fields()[0].encoding()) {
            (Class::Color, _) if layout.is_srgb() => {
                pixels(view).into_iter().map(decode_srgb).collect()
            }
            (Class::Color, _) => pixels(view),
            (Class::Depth, _) => pixels(view)
                .into_iter()
                .map(|it: Depth32F| [it.depth(); 4])
                .collect(),
            (Class::Stencil, _) => {
                let ours = pixels(view)
                    .into_iter()
                    .map(|it: Stencil8| u32::from(it.stencil()));
                assert!(ours.eq(seen.iter().map(|texel| texel[0])));
                continue;
            }
            (_, encoding) => {
                let ours: Vec<[u32; 4]> = match encoding {
                    Encoding::Sint => bytemuck::cast_vec(pixels::<Rgba32Sint>(view)),
                    _ => bytemuck::cast_vec(pixels::<Rgba32Uint>(view)),
                };
                assert_eq!(ours, seen, "{format:?}");
                continue;
            }
        };
        // A device may approximate the sRGB curve, and flush the smallest floats to zero.
        let tolerance = if layout.is_srgb() { 2e-3 } else { 1e-6 };
        for (&ours, &seen) in floats.as_flattened().iter().zip(seen.as_flattened()) {
            let seen = f32::from_bits(seen);
            let agree =
                ours == seen || (ours - seen).abs() < tolerance || ours.is_nan() && seen.is_nan();
            assert!(agree, "{format:?}: we read {ours}, the device {seen}");
        }
    }
}
