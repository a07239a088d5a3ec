//! WebGL's own calls, and its rule on skips.

use crate::arguments::Size;
use crate::context::Context;
use crate::formulas::{CHECKED_PIXELS, is_plain, parameter};
use arbitrary::{Arbitrary, Result};
use pixel_layout::gl::{self, Picture, PixelState};
use pixel_layout::{Channel, Error, PixelStore, Profile};
use pixel_layout_fuzz::check_pixel;
use pixel_layout_fuzz::choose::{self, Input, extent_of};
use pixel_layout_fuzz::memory::{MOST_BYTES, Placement, positions, sizes};

#[derive(Arbitrary, Debug)]
enum Source {
    Null,
    Bytes,
    /// The colour buffer, and whether it is premultiplied.
    Picture(bool),
}

#[derive(Arbitrary, Debug)]
pub struct WebGlCall {
    source: Source,
    size: Size,
    is_3d: bool,
    /// An index into the pairs of WebGL 2, which chance would seldom hit.
    pair: u8,
}

pub fn is_webgl(state: &PixelState) -> bool {
    matches!(state.profile(), Profile::WebGl1 | Profile::WebGl2)
}

/// Whether the skips and the size pass the row or the image, which WebGL refuses.
pub fn leaves_window(image: &Placement) -> bool {
    let (store, [width, height, ..]) = (&image.store, sizes(image.extent).map(u128::from));
    let or = |mode: u32, own| if mode == 0 { own } else { mode.into() };
    let length = match store.row_stride() {
        0 => or(store.row_length(), width),
        pitch => 8 * pitch as u128 / u128::from(image.layout.bits_per_pixel()),
    };
    u128::from(store.skip_pixels()) + width > length
        || image.extent.dimensions() >= 3
            && u128::from(store.skip_rows()) + height > or(store.image_height(), height)
}

impl WebGlCall {
    pub fn run(&self, input: &mut Input, context: &mut Context) -> Result<Result<(), Error>> {
        let [w, h, d, _] = match self.source {
            Source::Null => sizes(context.texture_extent()).map(u32::cast_signed),
            _ => self.size.0,
        };
        if self.is_3d {
            self.run_sized(input, context, [w, h, d])
        } else {
            self.run_sized(input, context, [w, h])
        }
    }

    fn run_sized<const N: usize>(
        &self,
        input: &mut Input,
        context: &mut Context,
        size: [i32; N],
    ) -> Result<Result<(), Error>> {
        let pairs = choose::PAIRS
            .iter()
            .filter(|pair| Profile::WebGl2.check(pair.0, pair.1).is_ok());
        let &(format, ty, layout) = pairs.cycle().nth(self.pair.into()).unwrap();
        let (format, ty) = (format.to_gl(), ty.to_gl());
        let image = Placement {
            layout,
            extent: extent_of(&size.map(i32::cast_unsigned)),
            store: context.state.unpack_store(),
        };
        let tight = Placement {
            store: PixelStore::TIGHT,
            ..image
        };
        let [flips, premultiplies] = [gl::UNPACK_FLIP_Y_WEBGL, gl::UNPACK_PREMULTIPLY_ALPHA_WEBGL]
            .map(|name| parameter(&context.state, name) != 0.0);
        // One size of an empty image may be in the billions.
        let checked = |bytes: &[u8]| {
            assert_eq!(bytes.len() as u128, tight.required_len());
            positions(if bytes.is_empty() {
                [0; 4]
            } else {
                sizes(image.extent)
            })
            .take(CHECKED_PIXELS)
        };
        Ok(match self.source {
            Source::Null => {
                let lent = context.lend();
                lent.texture.and_then(|mut texture| {
                    lent.state
                        .tex_image_without_data(&mut texture, size, format, ty)
                })
            }
            Source::Bytes => {
                let data = choose::bytes(input, image.required_len().min(MOST_BYTES) as usize)?;
                context
                    .state
                    .upload_bytes(size, format, ty, &data)
                    .map(|bytes| {
                        assert!(!leaves_window(&image), "{self:?} on {image:?}");
                        let keeps_bits = !(image.store.swap_bytes()
                            || premultiplies && layout.field(Channel::Alpha).is_some());
                        // The unused bits of the 64-bit type are free.
                        let used = if ty == gl::FLOAT_32_UNSIGNED_INT_24_8_REV {
                            5
                        } else {
                            layout.bits_per_pixel() as usize / 8
                        };
                        for at @ [x, y, z, t] in checked(&bytes).filter(|_| keeps_bits) {
                            let row = if flips {
                                image.extent.height() - 1 - y
                            } else {
                                y
                            };
                            assert_eq!(
                                tight.get(&bytes, at)[..used],
                                image.get(&data, [x, row, z, t])[..used]
                            );
                        }
                    })
            }
            Source::Picture(is_premultiplied) => {
                let (state, Some(surface)) = (context.state.clone(), context.surfaces[0].clone())
                else {
                    return Ok(Ok(()));
                };
                let frame = context.lend().frame;
                let view = frame.color().unwrap();
                let picture = if is_premultiplied {
                    Picture::premultiplied(view)
                } else {
                    Picture::straight(view)
                };
                state
                    .upload_picture(size, format, ty, picture)
                    .map(|bytes| {
                        let (own, store) = (surface.image.pixel_layout(), &image.store);
                        let is_exact = premultiplies == is_premultiplied && is_plain(&own, &layout);
                        for at @ [x, y, z, _] in checked(&bytes).filter(|_| is_exact) {
                            let pitch = if store.image_height() == 0 {
                                image.extent.height()
                            } else {
                                store.image_height()
                            };
                            let images = if N == 3 { store.skip_images() + z } else { 0 };
                            let row = images * pitch + store.skip_rows() + y;
                            let row = if flips {
                                surface.image.extent.height() - 1 - row
                            } else {
                                row
                            };
                            let pixel = surface
                                .pixel([store.skip_pixels() + x, row].map(i64::from))
                                .unwrap();
                            let got = tight.get(&bytes, at);
                            check_pixel(&own, &layout, [&pixel, &vec![0; got.len()], &got]);
                        }
                    })
            }
        })
    }
}
