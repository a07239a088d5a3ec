//! Renders a scene into textures of several formats, reads each back, and saves it as a PNG. Then it uploads the
//! scene with its mipmaps.
//!
//! `cargo run [FOLDER]`. The files go to the current folder by default.

#[cfg(test)]
mod device_tests;
mod gpu;

use gpu::{Gpu, Result};
use image::{ImageBuffer, Luma, RgbaImage};
use pixel_layout::formats::{Depth16, Rgba8};
use std::path::PathBuf;
use wgpu::TextureFormat::{self, *};

/// No format's rows are a multiple of 256 bytes at this width.
const SIZE: (u32, u32) = (333, 201);

const FORMATS: [(TextureFormat, TextureFormat); 4] = [
    (Rgba8Unorm, Depth32Float),
    (Bgra8UnormSrgb, Depth16Unorm),
    (Rgb10a2Unorm, Depth32Float),
    (Rgba16Float, Depth16Unorm),
];

/// One triangle that covers the target. Red grows to the right, and green and depth downwards.
const SCENE: &str = "
    struct Corner { @builtin(position) position: vec4f, @location(0) place: vec2f }

    @vertex fn vertex(@builtin(vertex_index) index: u32) -> Corner {
        let place = vec2f(f32(index & 1), f32(index >> 1)) * 2;
        return Corner(vec4f(place.x * 2 - 1, 1 - place.y * 2, place.y / 2, 1), place);
    }

    @fragment fn fragment(corner: Corner) -> @location(0) vec4f {
        return vec4f(corner.place, 0.25, 1);
    }";

/// The colour texture and the depth texture.
fn render(gpu: &Gpu, (color, depth): (TextureFormat, TextureFormat)) -> [wgpu::Texture; 2] {
    let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC;
    let textures = [color, depth].map(|format| gpu.texture(format, SIZE, 1, usage));
    let [color_view, depth_view] = textures
        .each_ref()
        .map(|it| it.create_view(&Default::default()));
    let module = &gpu.shader(SCENE);
    let pipeline = gpu
        .device
        .create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(color.into())],
            }),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: depth,
                depth_write_enabled: Some(true),
                depth_compare: Some(wgpu::CompareFunction::Always),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            primitive: Default::default(),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
    gpu.submit(|encoder| {
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &color_view,
                depth_slice: None,
                resolve_target: None,
                ops: Default::default(),
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth_view,
                depth_ops: Some(Default::default()),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_pipeline(&pipeline);
        pass.draw(0..3, 0..1);
    });
    textures
}

fn main() -> Result<()> {
    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or(".".into()));
    let gpu = Gpu::open()?;
    for formats in FORMATS {
        let [color, depth] = render(&gpu, formats);
        let color_path = folder.join(format!("{:?}.png", formats.0));
        let depth_path = folder.join(format!("{:?}-{:?}.png", formats.0, formats.1));

        RgbaImage::from(gpu.read::<Rgba8>(&color)?).save(&color_path)?;

        // Depth is no colour, so its numbers are shown as grey.
        let depth = gpu.read::<Depth16>(&depth)?;
        ImageBuffer::from_fn(SIZE.0, SIZE.1, |x, y| Luma([depth[(x, y)].depth()]))
            .save(&depth_path)?;
        println!(
            "Wrote {} and {}",
            color_path.display(),
            depth_path.display()
        );
    }
    let scene = gpu.read(&render(&gpu, FORMATS[1])[0])?;
    let levels = gpu.upload_with_mipmaps(&scene)?.mip_level_count();
    println!("Uploaded the scene in {levels} levels");
    Ok(())
}
