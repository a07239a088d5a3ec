//! Runs a case through `pixel_layout::gl`.

use crate::case::{Call, Case, FILLER, Level, Outcome, Source};
use crate::formats::{Pair, Triple};
use pixel_layout::gl::*;
use pixel_layout::{Class, Encoding, Error, Extent, PixelStore, Profile, RawImageMut, RawImageRef};

/// The two ways to upload.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    Direct,
    /// As a layer over a driver does: `upload_bytes`, and then an upload without modes.
    Driver,
}

fn extent(size: &[i32]) -> Extent {
    match *size
        .iter()
        .map(|&size| size.max(0) as u32)
        .collect::<Vec<_>>()
    {
        [width, height] => (width, height).into(),
        [width, height, depth] => (width, height, depth).into(),
        _ => panic!("{size:?} is no size in WebGL"),
    }
}

fn tight<'a>(bytes: &'a mut [u8], pair: Pair, size: &[i32]) -> RawImageMut<'a> {
    RawImageMut::from_bytes(bytes, pair.layout(), extent(size), &PixelStore::TIGHT).unwrap()
}

impl Level {
    /// Memory for a texture that a call is to define.
    fn blank(triple: Triple, size: &[i32]) -> Self {
        let pair = triple.stored();
        let len = size
            .iter()
            .map(|&size| size.max(0) as usize)
            .product::<usize>()
            * pair.pixel_len();
        Self {
            triple: Triple { pair, ..triple },
            size: size.into(),
            bytes: vec![FILLER; len],
        }
    }

    fn view(&mut self) -> RawImageMut<'_> {
        let layout = self.triple.pair.layout().with_srgb(self.triple.is_srgb());
        RawImageMut::from_bytes(
            &mut self.bytes,
            layout,
            extent(&self.size),
            &PixelStore::TIGHT,
        )
        .unwrap()
    }

    /// What a shader samples, but for the sRGB curve.
    fn texels(&mut self) -> Vec<u8> {
        let (size, view) = (self.size.clone(), self.view());
        let count = size.iter().product::<i32>() as usize;
        let pair = match (view.layout().class(), view.layout().fields()[0].encoding()) {
            (Class::Color, _) => Pair(RGBA, FLOAT),
            (Class::IntegerColor, Encoding::Sint) => Pair(RGBA_INTEGER, INT),
            (Class::IntegerColor, _) => Pair(RGBA_INTEGER, UNSIGNED_INT),
            _ => Pair(DEPTH_COMPONENT, FLOAT),
        };
        let mut bytes = vec![0; count * pair.pixel_len()];
        view.convert_into(&mut tight(&mut bytes, pair, &size))
            .unwrap();
        if pair.0 == DEPTH_COMPONENT {
            let depths: Vec<f32> = bytemuck::pod_collect_to_vec(&bytes);
            let texels: Vec<_> = depths
                .into_iter()
                .map(|depth| [depth, 0.0, 0.0, 1.0])
                .collect();
            return bytemuck::pod_collect_to_vec(&texels);
        }
        bytes
    }
}

fn code(result: Result<(), Error>) -> u32 {
    result.map_or_else(|error| error.gl_code(), |()| NO_ERROR)
}

pub fn run(version: Profile, case: &Case, route: Route) -> Outcome {
    let mut state = PixelState::new().with_profile(version);
    for &(pname, value) in &case.modes {
        state.pixel_store_i(pname, value).unwrap();
    }
    let mut color = case.frame.clone();
    let frame = color.as_mut().map_or_else(Framebuffer::new, |color| {
        Framebuffer::new().with_color(color.view())
    });
    let mut own_pair = Pair::default();
    let (error, bytes) = match &case.call {
        &Call::Store(pname, value) => store(&mut state, pname, value),
        Call::Upload {
            triple,
            offsets,
            size,
            source,
        } => change_texture(case, *triple, offsets, size, |texture| {
            upload(
                &mut state,
                texture,
                offsets,
                size,
                triple.pair,
                source,
                route,
            )
        }),
        &Call::Read {
            rectangle: [x, y, width, height],
            pair: Pair(format, ty),
            len,
            offset,
        } => {
            let get = |pname| {
                let mut value = [0];
                state
                    .get_framebuffer_parameter_iv(&frame, pname, &mut value)
                    .unwrap();
                value[0].cast_unsigned()
            };
            own_pair = Pair(
                get(IMPLEMENTATION_COLOR_READ_FORMAT),
                get(IMPLEMENTATION_COLOR_READ_TYPE),
            );
            let mut bytes = vec![FILLER; len];
            let data = match offset {
                None => Ok(&mut bytes[..]),
                Some(offset) => {
                    state.bind_buffer(PIXEL_PACK_BUFFER, 1).unwrap();
                    state.pack_buffer_at(&mut bytes, offset, ty)
                }
            };
            let result = data
                .and_then(|data| state.read_pixels(&frame, x, y, width, height, format, ty, data));
            (code(result), bytes)
        }
        &Call::Copy {
            triple,
            ref offsets,
            rectangle: [x, y, w, h],
        } => change_texture(case, triple, offsets, &[w, h], |texture| {
            match offsets.as_deref() {
                None => state.copy_tex_image_2d(&frame, texture, x, y, w, h),
                Some(&[i, j]) => state.copy_tex_sub_image_2d(&frame, texture, i, j, x, y, w, h),
                Some(at) => {
                    state.copy_tex_sub_image_3d(&frame, texture, at[0], at[1], at[2], x, y, w, h)
                }
            }
        }),
    };
    Outcome {
        error,
        bytes,
        own_pair,
    }
}

/// The error, and the mode's value before and after.
fn store(state: &mut PixelState, pname: u32, value: i32) -> (u32, Vec<u8>) {
    let get = |state: &PixelState| {
        let mut value = [0];
        state.get_integer_v(pname, &mut value).map(|()| value[0])
    };
    let before = get(state);
    match code(state.pixel_store_i(pname, value)) {
        INVALID_ENUM => (INVALID_ENUM, Vec::new()),
        error => (
            error,
            bytemuck::pod_collect_to_vec(&[before.unwrap(), get(state).unwrap()]),
        ),
    }
}

/// The error, and the texels of the texture that is then there.
fn change_texture(
    case: &Case,
    triple: Triple,
    offsets: &Option<Vec<i32>>,
    size: &[i32],
    call: impl FnOnce(&mut Texture<'_>) -> Result<(), Error>,
) -> (u32, Vec<u8>) {
    let mut level = match offsets {
        Some(_) => case.texture.clone().unwrap(),
        None => Level::blank(triple, size),
    };
    let (internal, before) = (level.triple.internal, level.bytes.clone());
    let error =
        code(Texture::new(level.view(), internal).and_then(|mut texture| call(&mut texture)));
    if error == NO_ERROR {
        return (error, level.texels());
    }
    assert_eq!(level.bytes, before, "{case:?} failed, but wrote");
    (
        error,
        case.texture
            .clone()
            .map_or(Vec::new(), |mut level| level.texels()),
    )
}

/// What a canvas holds after `putImageData`.
fn premultiplied(rgba: &[u8]) -> Vec<u8> {
    let times = |color: u8, alpha: u8| ((u32::from(color) * u32::from(alpha) + 127) / 255) as u8;
    rgba.chunks(4)
        .flat_map(|p| {
            [
                times(p[0], p[3]),
                times(p[1], p[3]),
                times(p[2], p[3]),
                p[3],
            ]
        })
        .collect()
}

fn upload(
    state: &mut PixelState,
    texture: &mut Texture<'_>,
    offsets: &Option<Vec<i32>>,
    size: &[i32],
    Pair(format, ty): Pair,
    source: &Source,
    route: Route,
) -> Result<(), Error> {
    /// Calls a method whose size is an array.
    macro_rules! sized {
        ($method:ident($($first:ident)?; $($argument:expr),*)) => {
            match *size {
                [w, h] => state.$method($($first,)? [w, h], $($argument),*),
                _ => state.$method($($first,)? [size[0], size[1], size[2]], $($argument),*),
            }
        };
    }
    let mut driver = PixelState::new().with_profile(state.profile());
    driver.pixel_store_i(UNPACK_ALIGNMENT, 1)?;
    let mut send = |state: &mut PixelState, data: &[u8]| match (offsets.as_deref(), size) {
        (None, &[w, h]) => state.tex_image_2d(texture, w, h, format, ty, data),
        (None, &[w, h, d]) => state.tex_image_3d(texture, w, h, d, format, ty, data),
        (Some(&[x, y]), &[w, h]) => state.tex_sub_image_2d(texture, x, y, w, h, format, ty, data),
        (Some(&[x, y, z]), &[w, h, d]) => {
            state.tex_sub_image_3d(texture, x, y, z, w, h, d, format, ty, data)
        }
        _ => panic!("{offsets:?} and {size:?} do not go together"),
    };
    match source {
        Source::Null => sized!(tex_image_without_data(texture; format, ty)),
        Source::Array(data) if route == Route::Direct => send(state, data),
        Source::Array(data) => send(&mut driver, &sized!(upload_bytes(; format, ty, data))?),
        Source::Buffer(bytes, offset) => {
            state.bind_buffer(PIXEL_UNPACK_BUFFER, 1)?;
            let data = state.unpack_buffer_at(bytes, *offset, ty)?;
            send(state, data)
        }
        Source::Picture {
            size: own,
            bytes,
            is_canvas,
        } => {
            let bytes = if *is_canvas {
                &premultiplied(bytes)
            } else {
                bytes
            };
            let layout = Pair(RGBA, UNSIGNED_BYTE).layout();
            let view = RawImageRef::from_bytes(bytes, layout, extent(own), &PixelStore::TIGHT)?;
            let picture = if *is_canvas {
                Picture::premultiplied(view)
            } else {
                Picture::straight(view)
            };
            send(&mut driver, &sized!(upload_picture(; format, ty, picture))?)
        }
    }
}
