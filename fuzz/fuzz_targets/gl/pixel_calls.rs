//! The calls that unpack an image from client memory, or pack one into it.

use crate::arguments::*;
use crate::context::{Context, Lent};
use arbitrary::Arbitrary;
use pixel_layout::gl::{self, PixelState};
use pixel_layout::{Class, Error, PixelLayout};
use pixel_layout_fuzz::choose::extent_of;
use pixel_layout_fuzz::memory::{Placement, sizes};

#[derive(Arbitrary, Debug)]
pub enum Kind {
    Draw(Raster),
    Bitmap(Raster, Float, Float),
    Stipple,
    TexImage(Dimensions, bool),
    TexSubImage(Dimensions, Corner),
    Table(Table, InternalFormat),
    SubTable(Table, Int),
    Filter1d(InternalFormat),
    Filter2d(InternalFormat),
    Separable(InternalFormat),
    Read(Corner),
    GetStipple,
    GetTexImage,
    GetTable(Table),
    GetFilter(Filter),
    GetSeparable,
    GetHistogram(bool),
    GetMinmax(bool),
}

#[derive(Arbitrary, Debug)]
pub struct PixelCall {
    pub kind: Kind,
    size: Size,
    pair: Pair,
}

/// The value of a query, or 0 if it fails.
fn parameter(get: impl FnOnce(&mut [i32]) -> Result<(), Error>) -> i32 {
    let mut value = [0];
    get(&mut value).map_or(0, |()| value[0])
}

impl PixelCall {
    pub fn packs(&self) -> bool {
        use Kind::*;
        matches!(
            self.kind,
            Read(_)
                | GetStipple
                | GetTexImage
                | GetTable(_)
                | GetFilter(_)
                | GetSeparable
                | GetHistogram(_)
                | GetMinmax(_)
        )
    }

    pub fn pair(&self) -> [u32; 2] {
        match self.kind {
            Kind::Bitmap(..) | Kind::Stipple | Kind::GetStipple => [gl::COLOR_INDEX, gl::BITMAP],
            _ => self.pair.0,
        }
    }

    /// Gives an upload that asks for it the texture's own size, which chance would seldom hit.
    pub fn fit(&mut self, context: &Context) {
        if let Kind::TexImage(_, true) = self.kind {
            self.size.0 = sizes(context.texture_extent()).map(u32::cast_signed);
        }
    }

    fn client_size(&self, context: &Context, class: Class) -> Vec<i32> {
        let (state, size @ [w, h, ..]) = (&context.state, self.size.0);
        let filter_size = |filter| {
            [gl::CONVOLUTION_WIDTH, gl::CONVOLUTION_HEIGHT]
                .map(|name| parameter(|out| state.get_convolution_parameter_iv(filter, name, out)))
        };
        match self.kind {
            Kind::Read(_) if class == Class::Color => state.convolved_size([w, h]).into(),
            Kind::Read(_) | Kind::Draw(_) | Kind::Bitmap(..) | Kind::Filter2d(_) => vec![w, h],
            Kind::Stipple | Kind::GetStipple => vec![32, 32],
            Kind::TexImage(Dimensions(count), _) | Kind::TexSubImage(Dimensions(count), _) => {
                size[..count].into()
            }
            Kind::Table(..) | Kind::SubTable(..) | Kind::Filter1d(_) => vec![w],
            // The row and the column share their bytes.
            Kind::Separable(_) => vec![w.max(h)],
            Kind::GetTexImage => {
                let extent = context.texture_extent();
                sizes(extent).map(u32::cast_signed)[..extent.dimensions() as usize].into()
            }
            Kind::GetTable(Table(table)) => vec![parameter(|out| {
                state.get_color_table_parameter_iv(table, gl::COLOR_TABLE_WIDTH, out)
            })],
            Kind::GetFilter(Filter(gl::CONVOLUTION_2D)) => filter_size(gl::CONVOLUTION_2D).into(),
            Kind::GetFilter(Filter(filter)) => vec![filter_size(filter)[0]],
            Kind::GetSeparable => vec![filter_size(gl::SEPARABLE_2D)[0]],
            Kind::GetHistogram(_) => vec![parameter(|out| {
                state.get_histogram_parameter_iv(gl::HISTOGRAM, gl::HISTOGRAM_WIDTH, out)
            })],
            Kind::GetMinmax(_) => vec![2],
        }
    }

    /// The image in client memory, if the arguments describe one.
    pub fn image(&self, context: &Context) -> Option<Placement> {
        let [format, ty] = self.pair();
        let layout = PixelLayout::from_gl(format.try_into().ok()?, ty.try_into().ok()?).ok()?;
        let size = self.client_size(context, layout.class()).into_iter();
        // A texture's sizes are no arguments, and an empty one's may pass `i32::MAX`.
        let is_valid = |&size: &i32| size >= 0 || matches!(self.kind, Kind::GetTexImage);
        let size: Option<Vec<u32>> = size
            .map(|size| is_valid(&size).then_some(size.cast_unsigned()))
            .collect();
        Some(Placement {
            layout,
            extent: extent_of(&size?),
            store: [PixelState::unpack_store, PixelState::pack_store][usize::from(self.packs())](
                &context.state,
            ),
        })
    }

    pub fn run(&self, lent: Lent<'_>, data: &mut [u8]) -> Result<(), Error> {
        let Lent {
            state,
            mut frame,
            texture,
        } = lent;
        let ([w, h, d, v], [format, ty]) = (self.size.0, self.pair());
        match self.kind {
            Kind::Draw(Raster([x, y])) => {
                state.draw_pixels(&mut frame, x, y, w, h, format, ty, data)
            }
            Kind::Bitmap(Raster([x, y]), Float(a), Float(b)) => state
                .bitmap(&mut frame, x, y, w, h, a, b, b, a, data)
                .map(drop),
            Kind::Stipple => state.polygon_stipple(data),
            Kind::TexImage(Dimensions(count), _) => match count {
                1 => state.tex_image_1d(&mut texture?, w, format, ty, data),
                2 => state.tex_image_2d(&mut texture?, w, h, format, ty, data),
                3 => state.tex_image_3d(&mut texture?, w, h, d, format, ty, data),
                _ => state.tex_image_4d(&mut texture?, w, h, d, v, format, ty, data),
            },
            Kind::TexSubImage(Dimensions(count), Corner([x, y, z, t])) => match count {
                1 => state.tex_sub_image_1d(&mut texture?, x, w, format, ty, data),
                2 => state.tex_sub_image_2d(&mut texture?, x, y, w, h, format, ty, data),
                3 => state.tex_sub_image_3d(&mut texture?, x, y, z, w, h, d, format, ty, data),
                _ => {
                    state.tex_sub_image_4d(&mut texture?, x, y, z, t, w, h, d, v, format, ty, data)
                }
            },
            Kind::Table(Table(table), InternalFormat(internal)) => {
                state.color_table(table, internal, w, format, ty, data)
            }
            Kind::SubTable(Table(table), Int(start)) => {
                state.color_sub_table(table, start, w, format, ty, data)
            }
            Kind::Filter1d(InternalFormat(internal)) => {
                state.convolution_filter_1d(gl::CONVOLUTION_1D, internal, w, format, ty, data)
            }
            Kind::Filter2d(InternalFormat(internal)) => {
                state.convolution_filter_2d(gl::CONVOLUTION_2D, internal, w, h, format, ty, data)
            }
            Kind::Separable(InternalFormat(internal)) => {
                state.separable_filter_2d(gl::SEPARABLE_2D, internal, w, h, format, ty, data, data)
            }
            Kind::Read(Corner([x, y, ..])) => {
                state.read_pixels(&frame, x, y, w, h, format, ty, data)
            }
            Kind::GetStipple => state.get_polygon_stipple(data),
            Kind::GetTexImage => state.get_tex_image(&texture?, format, ty, data),
            Kind::GetTable(Table(table)) => state.get_color_table(table, format, ty, data),
            Kind::GetFilter(Filter(filter)) => {
                state.get_convolution_filter(filter, format, ty, data)
            }
            Kind::GetSeparable => {
                let column = &mut vec![0; 1 << 17];
                state.get_separable_filter(gl::SEPARABLE_2D, format, ty, data, column)
            }
            Kind::GetHistogram(reset) => {
                state.get_histogram(gl::HISTOGRAM, reset, format, ty, data)
            }
            Kind::GetMinmax(reset) => state.get_minmax(gl::MINMAX, reset, format, ty, data),
        }
    }
}
