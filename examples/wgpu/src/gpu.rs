//! A device, and the ways between a texture and an image.

use pixel_layout::interop::wgpu_31::{BufferCopy, buffer_layout};
use pixel_layout::resize::{Filter, Resize};
use pixel_layout::{Conversion, Image, PixelFormat, formats::Rgba8};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
}

impl Gpu {
    pub fn open() -> Result<Self> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
        let (device, queue) =
            pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
                required_features: adapter.features() & wgpu::Features::TEXTURE_FORMAT_16BIT_NORM,
                ..Default::default()
            }))?;
        println!("Using {}", adapter.get_info().name);
        Ok(Self { device, queue })
    }

    /// Reads back a texture of any format and width as pixels of type `P`.
    pub fn read<P: PixelFormat>(&self, texture: &wgpu::Texture) -> Result<Image<P>> {
        self.read_level(texture, 0)
    }

    pub fn read_level<P: PixelFormat>(
        &self,
        texture: &wgpu::Texture,
        mip_level: u32,
    ) -> Result<Image<P>> {
        let size = texture
            .size()
            .mip_level_size(mip_level, texture.dimension());
        let copy = BufferCopy::new(texture.format(), size)?;
        let buffer = &self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: copy.buffer_size(),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let target = wgpu::TexelCopyBufferInfo {
            buffer,
            layout: copy.buffer_layout(),
        };
        let source = wgpu::TexelCopyTextureInfo {
            mip_level,
            ..texture.as_image_copy()
        };
        self.submit(|encoder| encoder.copy_texture_to_buffer(source, target, size));
        // If mapping fails, so does `get_mapped_range`.
        buffer.map_async(wgpu::MapMode::Read, .., drop);
        self.device.poll(wgpu::PollType::wait_indefinitely())?;
        Ok(copy.view(&buffer.get_mapped_range(..)?)?.to_image()?)
    }

    /// Uploads an sRGB picture with all its mipmaps.
    pub fn upload_with_mipmaps(&self, image: &Image<Rgba8>) -> Result<wgpu::Texture> {
        let filter = Resize::new(Filter::Area).with_linear_light(true);
        let levels: Vec<Image<Rgba8>> = Conversion::of(image).to_mipmaps(filter)?;
        let usage = wgpu::TextureUsages::TEXTURE_BINDING
            | wgpu::TextureUsages::COPY_DST
            | wgpu::TextureUsages::COPY_SRC;
        let texture = self.texture(
            wgpu::TextureFormat::Rgba8UnormSrgb,
            image.size(),
            levels.len() as u32,
            usage,
        );
        for (level, mip_level) in levels.iter().zip(0..) {
            self.queue.write_texture(
                wgpu::TexelCopyTextureInfo {
                    mip_level,
                    ..texture.as_image_copy()
                },
                level.as_bytes(),
                buffer_layout(level.as_raw())?,
                texture
                    .size()
                    .mip_level_size(mip_level, texture.dimension()),
            );
        }
        Ok(texture)
    }

    pub fn texture(
        &self,
        format: wgpu::TextureFormat,
        (width, height): (u32, u32),
        mip_level_count: u32,
        usage: wgpu::TextureUsages,
    ) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d {
                width,
                height,
                depth_or_array_layers: 1,
            },
            mip_level_count,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
            texture_binding_view_dimension: None,
        })
    }

    pub fn shader(&self, wgsl: &str) -> wgpu::ShaderModule {
        self.device
            .create_shader_module(wgpu::ShaderModuleDescriptor {
                label: None,
                source: wgpu::ShaderSource::Wgsl(wgsl.into()),
            })
    }

    pub fn submit(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        record(&mut encoder);
        self.queue.submit([encoder.finish()]);
    }
}
