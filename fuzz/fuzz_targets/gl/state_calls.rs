//! The calls that take no image in client memory.

use crate::arguments::*;
use crate::context::Lent;
use arbitrary::Arbitrary;
use pixel_layout::bytemuck::cast_slice;
use pixel_layout::gl::{self, Framebuffer};
use pixel_layout::{Error, Image};

/// The calls that leave the stages as they are.
#[derive(Arbitrary, Debug)]
pub enum Plain {
    StoreI(StoreMode, Int),
    StoreF(StoreMode, Float),
    PackStore(Store),
    UnpackStore(Store),
    PushClient(bool),
    PopClient,
    Zoom(Float, Float),
    RasterColor([Float; 4]),
    RasterIndex(Float),
    Hint(Hint, Choice),
    Begin(Int),
    End,
    Bind(Buffer, bool),
    MapBuffer(bool),
    BufferOffset(usize, Pair),
    Lengths(Size, Pair, CompressedFormat),
    Copy(Raster, Corner, Size, Part),
    CopyOut(Raster, Corner, Size, Part),
    CopyToTexture(u8, Corner, Corner, Size),
    Get(u8, Switch, Parameter, Map, u8),
}

/// Runs a query on `len` values, which a failure must leave as they are.
fn query<T: Clone + Default + PartialEq>(
    len: u8,
    call: impl FnOnce(&mut [T]) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut values = vec![T::default(); len.into()];
    call(&mut values).inspect_err(|_| assert!(values.iter().all(|value| *value == T::default())))
}

impl Plain {
    pub fn run(&self, lent: Lent<'_>) -> Result<(), Error> {
        let Lent {
            state,
            mut frame,
            texture,
        } = lent;
        match *self {
            Self::StoreI(StoreMode(mode), Int(value)) => state.pixel_store_i(mode, value)?,
            Self::StoreF(StoreMode(mode), Float(value)) => state.pixel_store_f(mode, value)?,
            Self::PackStore(Store(store)) => state.set_pack_store(store),
            Self::UnpackStore(Store(store)) => state.set_unpack_store(store),
            Self::PushClient(mask) => state.push_client_attrib(mask.into())?,
            Self::PopClient => state.pop_client_attrib()?,
            Self::Zoom(Float(x), Float(y)) => state.pixel_zoom(x, y)?,
            Self::RasterColor([Float(r), Float(g), Float(b), Float(a)]) => {
                state.set_raster_color([r, g, b, a])?
            }
            Self::RasterIndex(Float(index)) => state.set_raster_index(index)?,
            Self::Hint(Hint(target), Choice(mode)) => state.hint(target, mode)?,
            Self::Begin(Int(mode)) => state.begin(mode.cast_unsigned())?,
            Self::End => state.end()?,
            Self::Bind(Buffer(target), name) => state.bind_buffer(target, name.into())?,
            Self::MapBuffer(mapped) => state.set_buffer_mapped(1, mapped),
            Self::BufferOffset(offset, Pair([_, ty])) => {
                let pack = state.pack_buffer_at(&mut [0; 8], offset, ty).map(drop);
                state.unpack_buffer_at(&[0; 8], offset, ty).and(pack)?;
            }
            Self::Lengths(
                Size(size @ [w, h, d, _]),
                Pair([format, ty]),
                CompressedFormat(blocks),
            ) => {
                let lengths = [
                    state.pack_len(state.convolved_size(size), format, ty),
                    state.unpack_len(size, format, ty),
                    state.compressed_pack_len([w, h, d], blocks),
                    state.compressed_unpack_len([w, h], blocks),
                ];
                lengths.into_iter().try_for_each(|len| len.map(drop))?;
            }
            Self::Copy(Raster([to_x, to_y]), Corner([x, y, ..]), Size([w, h, ..]), Part(part)) => {
                state.copy_pixels(&mut frame, to_x, to_y, x, y, w, h, part)?;
            }
            Self::CopyOut(
                Raster([to_x, to_y]),
                Corner([x, y, ..]),
                Size([w, h, ..]),
                Part(part),
            ) => {
                let mut image = Image::<[u8; 4]>::new((5, 4));
                let mut other = Framebuffer::new().with_color(image.view_mut());
                state.copy_pixels_between(&frame, &mut other, to_x, to_y, x, y, w, h, part)?;
            }
            Self::CopyToTexture(
                form,
                Corner([i, j, k, _]),
                Corner([x, y, ..]),
                Size([w, h, ..]),
            ) => {
                let texture = &mut texture?;
                match form % 5 {
                    0 => state.copy_tex_image_1d(&frame, texture, x, y, w),
                    1 => state.copy_tex_image_2d(&frame, texture, x, y, w, h),
                    2 => state.copy_tex_sub_image_1d(&frame, texture, i, x, y, w),
                    3 => state.copy_tex_sub_image_2d(&frame, texture, i, j, x, y, w, h),
                    _ => state.copy_tex_sub_image_3d(&frame, texture, i, j, k, x, y, w, h),
                }?;
            }
            Self::Get(form, Switch(target), Parameter(name), Map(map), len) => match form % 17 {
                0 => query(len, |out| state.get_integer_v(name, out)),
                1 => query(len, |out| state.get_float_v(name, out)),
                2 => query(len, |out| state.get_double_v(name, out)),
                3 => query(len, |out| state.get_boolean_v(name, out)),
                4 => query(len, |out| {
                    state.get_framebuffer_parameter_iv(&frame, name, out)
                }),
                5 => query(len, |out| state.get_pixel_map_fv(map, out)),
                6 => query(len, |out| state.get_pixel_map_uiv(map, out)),
                7 => query(len, |out| state.get_pixel_map_usv(map, out)),
                8 => query(len, |out| {
                    state.get_color_table_parameter_iv(target, name, out)
                }),
                9 => query(len, |out| {
                    state.get_color_table_parameter_fv(target, name, out)
                }),
                10 => query(len, |out| {
                    state.get_convolution_parameter_iv(target, name, out)
                }),
                11 => query(len, |out| {
                    state.get_convolution_parameter_fv(target, name, out)
                }),
                12 => query(len, |out| {
                    state.get_histogram_parameter_iv(target, name, out)
                }),
                13 => query(len, |out| {
                    state.get_histogram_parameter_fv(target, name, out)
                }),
                14 => query(len, |out| state.get_minmax_parameter_iv(target, name, out)),
                15 => query(len, |out| state.get_minmax_parameter_fv(target, name, out)),
                _ => state.is_enabled(target).map(drop),
            }?,
        }
        Ok(())
    }
}

/// The calls that set up the transfer and imaging stages.
#[derive(Arbitrary, Debug)]
pub enum Staging {
    TransferI(TransferMode, Int),
    TransferF(TransferMode, Float),
    Transfer(Box<Stages>),
    MapF(Map, Floats),
    MapUi(Map, Ints),
    MapUs(Map, Ints),
    Clamp(Clamp, Choice),
    Enable(Switch),
    Disable(Switch),
    TableF(Table, TableMode, Floats),
    TableI(Table, TableMode, Ints),
    CopyTable(Table, InternalFormat, Corner, Int),
    CopySubTable(Table, Int, Corner, Int),
    FilterF(Filter, FilterMode, Floats),
    FilterI(Filter, FilterMode, Ints),
    Border(Filter, Border),
    CopyFilter(bool, InternalFormat, Corner, Size),
    MatrixMode(Choice),
    Matrix(u8, [Float; 16]),
    Histogram(Histogram, Int, InternalFormat, bool),
    Minmax(InternalFormat, bool),
    ResetHistogram(Histogram),
    ResetMinmax,
}

impl Staging {
    pub fn run(&self, Lent { state, frame, .. }: Lent<'_>) -> Result<(), Error> {
        match *self {
            Self::TransferI(TransferMode(mode), Int(value)) => state.pixel_transfer_i(mode, value),
            Self::TransferF(TransferMode(mode), Float(value)) => {
                state.pixel_transfer_f(mode, value)
            }
            Self::Transfer(ref stages) => {
                state.set_transfer(&stages.0);
                Ok(())
            }
            Self::MapF(Map(map), Floats(ref values)) => state.pixel_map_fv(map, values),
            Self::MapUi(Map(map), Ints(ref values)) => state.pixel_map_uiv(map, cast_slice(values)),
            Self::MapUs(Map(map), Ints(ref values)) => state.pixel_map_usv(map, cast_slice(values)),
            Self::Clamp(Clamp(target), Choice(clamp)) => state.clamp_color(target, clamp),
            Self::Enable(Switch(switch)) => state.enable(switch),
            Self::Disable(Switch(switch)) => state.disable(switch),
            Self::TableF(Table(table), TableMode(mode), Floats(ref values)) => {
                state.color_table_parameter_fv(table, mode, values)
            }
            Self::TableI(Table(table), TableMode(mode), Ints(ref values)) => {
                state.color_table_parameter_iv(table, mode, values)
            }
            Self::CopyTable(Table(table), InternalFormat(format), Corner([x, y, ..]), Int(w)) => {
                state.copy_color_table(&frame, table, format, x, y, w)
            }
            Self::CopySubTable(Table(table), Int(start), Corner([x, y, ..]), Int(w)) => {
                state.copy_color_sub_table(&frame, table, start, x, y, w)
            }
            Self::FilterF(Filter(filter), FilterMode(mode), Floats(ref values)) => {
                state.convolution_parameter_fv(filter, mode, values)
            }
            Self::FilterI(Filter(filter), FilterMode(mode), Ints(ref values)) => {
                state.convolution_parameter_iv(filter, mode, values)
            }
            Self::Border(Filter(filter), Border(border)) => state.convolution_parameter_i(
                filter,
                gl::CONVOLUTION_BORDER_MODE,
                border.cast_signed(),
            ),
            Self::CopyFilter(false, InternalFormat(format), Corner([x, y, ..]), Size([w, ..])) => {
                state.copy_convolution_filter_1d(&frame, gl::CONVOLUTION_1D, format, x, y, w)
            }
            Self::CopyFilter(
                true,
                InternalFormat(format),
                Corner([x, y, ..]),
                Size([w, h, ..]),
            ) => state.copy_convolution_filter_2d(&frame, gl::CONVOLUTION_2D, format, x, y, w, h),
            Self::MatrixMode(Choice(mode)) => state.matrix_mode(mode),
            Self::Matrix(form, ref values) => {
                let matrix @ [x, y, z, ..] = values.each_ref().map(|value| value.0);
                match form % 8 {
                    0 => state.load_matrix_f(&matrix),
                    1 => state.mult_matrix_f(&matrix),
                    2 => state.mult_matrix_f(&matrix[1..]),
                    3 => state.scale_f(x, y, z),
                    4 => state.translate_f(x, y, z),
                    5 => state.load_identity(),
                    6 => state.push_matrix(),
                    _ => state.pop_matrix(),
                }
            }
            Self::Histogram(Histogram(target), Int(width), InternalFormat(format), sink) => {
                state.histogram(target, width, format, sink)
            }
            Self::Minmax(InternalFormat(format), sink) => state.minmax(gl::MINMAX, format, sink),
            Self::ResetHistogram(Histogram(target)) => state.reset_histogram(target),
            Self::ResetMinmax => state.reset_minmax(gl::MINMAX),
        }
    }
}
