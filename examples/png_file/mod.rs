//! PNG files as raw views, for the examples. A PNG's samples are one more pixel layout.

use pixel_layout::frame::FrameRef;
use pixel_layout::resize::Filter;
use pixel_layout::{
    ByteOrder, Channel, Class, Extent, Format, Orientation, PixelLayout, PixelStore, RawImageMut,
    RawImageRef, Transfer, Type,
};
use png::{BitDepth, ColorType};
use std::error::Error;
use std::fs::File;
use std::io::{BufReader, BufWriter, Write};
use std::path::Path;

/// A header can claim any size, so there is a limit: 16384 × 8192 pixels.
const MAX_PIXELS: u64 = 1 << 27;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The rows of a PNG, decompressed.
pub struct Png {
    size: (u32, u32),
    color: ColorType,
    depth: BitDepth,
    bytes: Vec<u8>,
}

impl Png {
    /// Reads a file. Palettes and samples of under 8 bits become bytes.
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display();
        let file = File::open(path).map_err(|error| format!("cannot open {name}: {error}"))?;
        Ok(Self::decode(file).map_err(|error| format!("cannot read {name} as a PNG: {error}"))?)
    }

    fn decode(file: File) -> Result<Self> {
        let mut decoder = png::Decoder::new(BufReader::new(file));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info()?;
        let (color, depth) = reader.output_color_type();
        let mut png = Self::blank(reader.info().size().into(), color, depth)?;
        reader.next_frame(&mut png.bytes)?;
        Ok(png)
    }

    /// Takes a view's pixels, with the images of a volume one below the other. Samples have 16
    /// bits if `wide`, and depth-stencil shows its depth.
    pub fn from_view(view: RawImageRef<'_>, wide: bool) -> Result<Self> {
        Self::from_view_with(view, wide, &Transfer::new())
    }

    /// The same through the stages of `transfer`.
    pub fn from_view_with(view: RawImageRef<'_>, wide: bool, transfer: &Transfer) -> Result<Self> {
        let (layout, extent) = (view.layout(), view.extent());
        let mut png = Self::blank(extent, color_type(layout), bit_depth(wide))?;
        let samples = png.layout(layout.class())?;
        let mut target = RawImageMut::from_bytes(&mut png.bytes, samples, extent, &TIGHT)?;
        view.convert_into_with(&mut target, transfer)?;
        if layout.bits_per_pixel() == 1 && layout.class() != Class::Color {
            // An index of 1 would look black.
            png.bytes
                .chunks_exact_mut(png.depth as usize / 8)
                .filter(|sample| sample.last() == Some(&1))
                .for_each(|sample| sample.fill(0xFF));
        }
        Ok(png)
    }

    /// Takes a frame's pixels as RGB, with its alpha. Samples have 16 bits if `wide`.
    pub fn from_frame(frame: &FrameRef<'_>, wide: bool, transfer: &Transfer) -> Result<Self> {
        let (layout, size) = (frame.layout(), frame.size());
        let color = if layout.has_alpha() {
            ColorType::Rgba
        } else {
            ColorType::Rgb
        };
        let mut png = Self::blank(size.into(), color, bit_depth(wide))?;
        frame.convert_into_with(&mut png.view_mut()?, transfer)?;
        Ok(png)
    }

    /// The same pixels, turned or mirrored.
    pub fn turned(self, orientation: Orientation) -> Result<Self> {
        if orientation == Orientation::Identity {
            return Ok(self);
        }
        let mut png = Self::blank(
            orientation.size_after(self.size).into(),
            self.color,
            self.depth,
        )?;
        let transfer = Transfer::new().with_orientation(orientation);
        self.view()?
            .convert_into_with(&mut png.view_mut()?, &transfer)?;
        Ok(png)
    }

    /// The same picture at another size.
    pub fn resized(self, size: (u32, u32), filter: Filter) -> Result<Self> {
        let mut png = Self::blank(size.into(), self.color, self.depth)?;
        self.view()?
            .convert_into_with(&mut png.view_mut()?, &Transfer::new().with_resize(filter))?;
        Ok(png)
    }

    /// The reverse of [`from_view_with`](Self::from_view_with). Only colour passes the stages.
    pub fn copy_into(&self, target: &mut RawImageMut<'_>, transfer: &Transfer) -> Result<()> {
        let (layout, extent) = (target.layout(), target.extent());
        let (width, height) = self.size;
        if (extent.width(), rows(extent)) != (width, height.into()) {
            return Err(format!("the PNG has {width} × {height} pixels, not {extent}").into());
        }
        if layout.class() == Class::Color {
            let samples = self.layout(Class::Color)?;
            let source = RawImageRef::from_bytes(&self.bytes, samples, extent, &TIGHT)?;
            return Ok(source.convert_into_with(target, transfer)?);
        }
        // Other classes are kept as the grey or colour of the same numbers.
        let (depth, as_color) = match layout.bits_per_pixel() {
            1 => (BitDepth::Eight, PixelLayout::from_bit_list("x7 l1")?),
            _ => (
                self.depth,
                samples(color_type(layout), self.depth, Class::Color)?,
            ),
        };
        let mut numbers = Self::blank(extent, color_type(layout), depth)?;
        let mut between = RawImageMut::from_bytes(&mut numbers.bytes, as_color, self.size, &TIGHT)?;
        self.view()?.convert_into(&mut between)?;
        let samples = numbers.layout(layout.class())?;
        let source = RawImageRef::from_bytes(&numbers.bytes, samples, extent, &TIGHT)?;
        Ok(source.convert_into(target)?)
    }

    /// The pixels as colour.
    pub fn view(&self) -> Result<RawImageRef<'_>> {
        let layout = self.layout(Class::Color)?;
        Ok(RawImageRef::from_bytes(
            &self.bytes,
            layout,
            self.size,
            &TIGHT,
        )?)
    }

    fn view_mut(&mut self) -> Result<RawImageMut<'_>> {
        let layout = self.layout(Class::Color)?;
        Ok(RawImageMut::from_bytes(
            &mut self.bytes,
            layout,
            self.size,
            &TIGHT,
        )?)
    }

    /// Writes a file.
    pub fn save(&self, path: &Path) -> Result<()> {
        self.save_tagged(path, None)
    }

    /// Writes a file whose `cICP` chunk, if one is given, names its colour space.
    pub fn save_tagged(&self, path: &Path, cicp: Option<[u8; 4]>) -> Result<()> {
        let name = path.display();
        Ok(self
            .encode(path, cicp)
            .map_err(|error| format!("cannot write {name}: {error}"))?)
    }

    fn encode(&self, path: &Path, cicp: Option<[u8; 4]>) -> Result<()> {
        let mut file = BufWriter::new(File::create(path)?);
        let mut encoder = png::Encoder::new(&mut file, self.size.0, self.size.1);
        encoder.set_color(self.color);
        encoder.set_depth(self.depth);
        let mut writer = encoder.write_header()?;
        if let Some(cicp) = cicp {
            writer.write_chunk(png::chunk::cICP, &cicp)?;
        }
        writer.write_image_data(&self.bytes)?;
        writer.finish()?;
        Ok(file.flush()?)
    }

    fn blank(extent: Extent, color: ColorType, depth: BitDepth) -> Result<Self> {
        let pixels = rows(extent).saturating_mul(extent.width().into());
        if pixels == 0 || pixels > MAX_PIXELS {
            let limit = format!("a picture must have 1 to {MAX_PIXELS} pixels");
            return Err(format!("{limit}, not {extent}").into());
        }
        Ok(Self {
            size: (extent.width(), rows(extent) as u32),
            color,
            depth,
            bytes: vec![0; pixels as usize * color.samples() * (depth as usize / 8)],
        })
    }

    fn layout(&self, class: Class) -> Result<PixelLayout> {
        samples(self.color, self.depth, class)
    }
}

const TIGHT: PixelStore = PixelStore::TIGHT;

/// Whether 8-bit samples would lose bits of this layout.
pub fn needs_wide_samples(layout: PixelLayout) -> bool {
    layout.fields().iter().any(|field| field.bits() > 8)
}

fn bit_depth(wide: bool) -> BitDepth {
    if wide {
        BitDepth::Sixteen
    } else {
        BitDepth::Eight
    }
}

fn rows(extent: Extent) -> u64 {
    (u64::from(extent.height()) * u64::from(extent.depth())).saturating_mul(extent.volumes().into())
}

fn color_type(layout: PixelLayout) -> ColorType {
    let has = |channel| layout.field(channel).is_some();
    let is_color = matches!(layout.class(), Class::Color | Class::IntegerColor);
    match (is_color && !has(Channel::Luminance), has(Channel::Alpha)) {
        (true, true) => ColorType::Rgba,
        (true, false) => ColorType::Rgb,
        (false, true) => ColorType::GrayscaleAlpha,
        (false, false) => ColorType::Grayscale,
    }
}

/// The layout of a PNG's samples, read as numbers of `class`.
fn samples(color: ColorType, depth: BitDepth, class: Class) -> Result<PixelLayout> {
    let format = match (class, color) {
        (Class::Depth | Class::DepthStencil, _) => Format::DepthComponent,
        (Class::Stencil, _) => Format::StencilIndex,
        (Class::ColorIndex, _) => Format::ColorIndex,
        (Class::IntegerColor, ColorType::Rgb) => Format::RgbInteger,
        (Class::IntegerColor, _) => Format::RgbaInteger,
        (_, ColorType::Grayscale) => Format::Luminance,
        (_, ColorType::GrayscaleAlpha) => Format::LuminanceAlpha,
        (_, ColorType::Rgb) => Format::Rgb,
        _ => Format::Rgba,
    };
    let ty = match depth {
        BitDepth::Sixteen => Type::UnsignedShort,
        _ => Type::UnsignedByte,
    };
    Ok(PixelLayout::from_gl(format, ty)?.with_byte_order(ByteOrder::Big))
}
