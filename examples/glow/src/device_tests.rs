//! The arguments that the library gives, against what Mesa makes of them.

use crate::{SIZE, atlas, check, osmesa, screenshot, show, upload};
use glow::{HasContext, PixelPackData};
use pixel_layout::formats::*;
use pixel_layout::{
    Channel, Class, Format, Image, PixelFormat, PixelLayout, PixelStore, RawImageMut, RawImageRef,
    Type,
};

const PART: (u32, u32) = (5, 3);

#[test]
fn screenshot_shows_the_sub_rectangle_upright() {
    let (gl, atlas) = (osmesa::context(SIZE).unwrap(), atlas());
    let part = atlas.sub_image((33, 17), SIZE).unwrap();
    show(&gl, upload(&gl, part.as_raw()).unwrap()).unwrap();
    assert!(screenshot(&gl).unwrap().convert::<Rgb565>() == part);
}

/// Every pair that Mesa has and a texture can hold, in both byte orders, and the padded and sRGB
/// layouts.
fn layouts() -> Vec<PixelLayout> {
    let pairs = Format::ALL
        .iter()
        .flat_map(|&format| Type::ALL.iter().map(move |&ty| (format, ty)));
    let is_tried = |&(format, ty): &(Format, Type)| match (format, ty) {
        (Format::ColorIndex | Format::Cmyk | Format::Cmyka, _) | (_, Type::Bitmap) => false,
        // Mesa reads signed depth by the rule from before OpenGL 4.2.
        (Format::DepthComponent, Type::Byte | Type::Short) => false,
        (Format::Abgr, _) => !ty.name().contains("5_5_5") && !ty.name().contains("10_10_10"),
        _ => true,
    };
    let layouts = pairs
        .filter(is_tried)
        .filter_map(|(format, ty)| PixelLayout::from_gl(format, ty).ok());
    let padded = [
        "x1 r5 g5 b5",
        "r4 g4 b4 x4",
        "x2 r10 g10 b10",
        "x8 r8 g8 b8",
    ];
    let padded = padded.map(|list| PixelLayout::from_bit_list(list).unwrap());
    let srgb = [R8::LAYOUT, Rgb8::LAYOUT, Bgra8::LAYOUT].map(|layout| layout.with_srgb(true));
    let mut layouts: Vec<_> = layouts
        .chain(padded)
        .chain(srgb)
        .flat_map(|it| [it, it.swapped()])
        .collect();
    layouts.dedup();
    // Mesa 22.3 ignores UNPACK_SWAP_BYTES for the depth half of this type.
    layouts.retain(|&layout| layout != Depth24Stencil8::LAYOUT.swapped());
    layouts
}

/// The bound texture's pixels, in a type that OpenGL has a pair for.
fn download<P: PixelFormat>(gl: &glow::Context) -> Image<P> {
    let (mut image, (format, ty)) = (Image::<P>::new(PART), P::LAYOUT.to_gl().unwrap());
    // SAFETY: the texture has the image's size, and the rows touch.
    unsafe {
        gl.pixel_store_i32(glow::PACK_ALIGNMENT, 1);
        let target = PixelPackData::Slice(Some(image.as_bytes_mut()));
        gl.get_tex_image(glow::TEXTURE_2D, 0, format.to_gl(), ty.to_gl(), target);
    }
    check(gl).unwrap();
    image
}

/// Values of the layout's class that differ from pixel to pixel and from channel to channel.
fn fill(target: &mut RawImageMut<'_>) {
    let (width, height) = (target.extent().width(), target.extent().height());
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        let noise = [1, 2, 3, 4].map(|i| ((x + 9 * y + 1) * i).pow(2).wrapping_mul(0x9E37_79B9));
        let unit = noise.map(|bits| bits as f32 / u32::MAX as f32);
        let (at, [r, g, b, a]) = ((x, y), noise.map(|bits| bits >> (bits % 31 + 1)));
        match target.layout().class() {
            Class::Color => target.write_pixel(at, unit),
            Class::IntegerColor => target.write_pixel(at, Rgba32Uint::new(r, g, b, a)),
            _ => target.write_pixel(at, Depth32FStencil8::new(unit[0], (noise[1] >> 25) as u8)),
        }
        .unwrap();
    }
}

fn largest_difference<P: PixelFormat>(
    gl: &glow::Context,
    view: RawImageRef<'_>,
    channels: impl Fn(P) -> [f64; 4],
) -> f64 {
    let [ours, theirs] = [view.to_image::<P>().unwrap(), download(gl)].map(Image::into_vec);
    let values = |pixels: Vec<P>| pixels.into_iter().flat_map(&channels);
    let differences = values(ours).zip(values(theirs)).map(|(a, b)| (a - b).abs());
    differences.max_by(f64::total_cmp).unwrap()
}

#[test]
fn texture_holds_the_pixels_of_a_sub_image_in_every_layout() {
    let gl = osmesa::context(SIZE).unwrap();
    let (layouts, mut faults) = (layouts(), Vec::new());
    for &layout in &layouts {
        let mut bytes = vec![0; 1024];
        let mut whole =
            RawImageMut::from_bytes(&mut bytes, layout, (9, 5), &PixelStore::new()).unwrap();
        fill(&mut whole);
        let view = whole.view().sub_image((3, 1), PART).unwrap();
        upload(&gl, view).unwrap_or_else(|error| panic!("{layout}: {error}"));

        // OpenGL gives luminance back in red alone.
        let is_grey = layout.field(Channel::Luminance).is_some();
        let colors = |[r, g, b, a]: [f32; 4]| {
            if is_grey { [r, r, r, a] } else { [r, g, b, a] }.map(f64::from)
        };
        let difference = match layout.class() {
            Class::Color => largest_difference(&gl, view, colors),
            Class::IntegerColor => {
                largest_difference(&gl, view, |it: Rgba32Uint| it.to_bits().map(f64::from))
            }
            Class::Depth => largest_difference(&gl, view, |it: Depth32F| [it.depth().into(); 4]),
            Class::Stencil => {
                largest_difference(&gl, view, |it: Stencil8| [it.stencil().into(); 4])
            }
            _ => largest_difference(&gl, view, |it: Depth32FStencil8| {
                [it.depth().into(), it.stencil().into(), 0.0, 0.0]
            }),
        };
        if difference > 1e-6 {
            faults.push(format!("{layout} is off by {difference}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    println!("{} layouts", layouts.len());
}
