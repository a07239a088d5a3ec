//! A device, and the way from a texture to an image.

use pixel_layout::interop::wgpu_31::BufferCopy;
use pixel_layout::{Image, PixelFormat};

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
        let copy = BufferCopy::new(texture.format(), texture.size())?;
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
        self.submit(|encoder| {
            encoder.copy_texture_to_buffer(texture.as_image_copy(), target, texture.size())
        });
        // If mapping fails, so does `get_mapped_range`.
        buffer.map_async(wgpu::MapMode::Read, .., drop);
        self.device.poll(wgpu::PollType::wait_indefinitely())?;
        Ok(copy.view(&buffer.get_mapped_range(..)?)?.to_image()?)
    }

    pub fn texture(
        &self,
        format: wgpu::TextureFormat,
        (width, height): (u32, u32),
        usage: wgpu::TextureUsages,
    ) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d {
                width,
                height,
                depth_or_array_layers: 1,
            },
            mip_level_count: 1,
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
