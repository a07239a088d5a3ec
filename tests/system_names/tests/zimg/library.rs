//! zimg's C interface, version 2.4, for conversions between three planes and three planes. The benchmark uses it too.

use std::ffi::{c_char, c_int, c_void};

const VERSION: u32 = 2 << 8 | 4;

/// `zimg_image_format`. Matrix, transfer and primaries are H.273's numbers.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Format {
    version: u32,
    size: [u32; 2],
    pixel_type: c_int,
    subsampling: [u32; 2],
    family: c_int,
    matrix: c_int,
    transfer: c_int,
    primaries: c_int,
    depth: u32,
    is_full_range: c_int,
    field_parity: c_int,
    chroma_location: c_int,
    active_region: [f64; 4],
    alpha: c_int,
}

/// `zimg_graph_builder_params`.
#[repr(C)]
#[derive(Default)]
struct Parameters {
    version: u32,
    filter: c_int,
    filter_parameters: [f64; 2],
    chroma_filter: c_int,
    chroma_filter_parameters: [f64; 2],
    dither: c_int,
    cpu: c_int,
    white: f64,
    allows_tables: c_char,
}

/// `zimg_image_buffer`.
#[repr(C)]
struct Buffer(u32, [Plane; 4]);

#[repr(C)]
#[derive(Clone, Copy)]
struct Plane {
    data: *const u8,
    stride: usize,
    row_mask: u32,
}

#[link(name = "zimg")]
unsafe extern "C" {
    fn zimg_image_format_default(format: &mut Format, version: u32);
    fn zimg_graph_builder_params_default(parameters: &mut Parameters, version: u32);
    fn zimg_filter_graph_build(
        source: &Format,
        target: &Format,
        parameters: &Parameters,
    ) -> *mut c_void;
    fn zimg_filter_graph_get_tmp_size(graph: *const c_void, size: &mut usize) -> c_int;
    fn zimg_filter_graph_process(
        graph: *const c_void,
        source: &Buffer,
        target: &Buffer,
        scratch: *mut u8,
        unpack: *const c_void,
        unpack_data: *const c_void,
        pack: *const c_void,
        pack_data: *const c_void,
    ) -> c_int;
    fn zimg_filter_graph_free(graph: *mut c_void);
}

impl Format {
    /// Planes of red, green and blue, in full range. The width must be a multiple of 64.
    pub fn rgb((width, height): (u32, u32), depth: u32, [primaries, transfer]: [u8; 2]) -> Self {
        let mut format = Self::default();
        unsafe { zimg_image_format_default(&mut format, VERSION) };
        Self {
            size: [width, height],
            pixel_type: (depth > 8).into(),
            family: 1,
            matrix: 0,
            transfer: transfer.into(),
            primaries: primaries.into(),
            depth,
            is_full_range: 1,
            ..format
        }
    }

    /// The same as 4:2:0 in BT.2020's matrix and limited range.
    pub fn into_video(self) -> Self {
        Self {
            subsampling: [1; 2],
            family: 2,
            matrix: 9,
            is_full_range: 0,
            ..self
        }
    }

    /// The planes that lie in `bytes` one after another.
    fn buffer(&self, bytes: *const u8, len: usize) -> Buffer {
        let (mut planes, mut start) = (
            [Plane {
                data: bytes,
                stride: 0,
                row_mask: u32::MAX,
            }; 4],
            0,
        );
        for (i, plane) in planes[..3].iter_mut().enumerate() {
            let [width, height] = [0, 1].map(|axis| {
                (self.size[axis] >> if i > 0 { self.subsampling[axis] } else { 0 }) as usize
            });
            (plane.data, plane.stride) = (bytes.wrapping_add(start), width << self.pixel_type);
            assert!(
                (plane.data.addr() | plane.stride).is_multiple_of(64),
                "zimg needs aligned rows"
            );
            start += plane.stride * height;
        }
        assert!(start <= len);
        Buffer(VERSION, planes)
    }
}

/// Bytes at an address that is a multiple of 64.
pub struct Aligned(Vec<u8>);

impl Aligned {
    pub fn new(len: usize) -> Self {
        Self(vec![0; len + 64])
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        let (start, len) = (self.0.as_ptr().align_offset(64), self.0.len() - 64);
        &mut self.0[start..][..len]
    }
}

/// How zimg is to work.
#[derive(Clone, Copy, Default)]
pub struct Settings {
    /// Whether curves are looked up in tables, which is quicker and less exact.
    pub allows_tables: bool,
    pub interpolates_chroma: bool,
    pub allows_avx512: bool,
}

pub struct Graph {
    graph: *mut c_void,
    formats: [Format; 2],
    scratch: Aligned,
}

impl Graph {
    /// The white of every relative curve is 203 cd/m².
    pub fn new(mut source: Format, target: Format, settings: Settings) -> Self {
        // Chroma that is only repeated lies in the centre of its block, and else on the left.
        source.chroma_location = (!settings.interpolates_chroma).into();
        let (mut parameters, mut len) = (Parameters::default(), 0);
        unsafe { zimg_graph_builder_params_default(&mut parameters, VERSION) };
        parameters.chroma_filter = settings.interpolates_chroma.into();
        parameters.cpu = 1 + c_int::from(settings.allows_avx512);
        parameters.white = 203.0;
        parameters.allows_tables = settings.allows_tables.into();
        let graph = unsafe { zimg_filter_graph_build(&source, &target, &parameters) };
        assert!(!graph.is_null(), "zimg refuses the conversion");
        assert_eq!(
            unsafe { zimg_filter_graph_get_tmp_size(graph, &mut len) },
            0
        );
        Self {
            graph,
            formats: [source, target],
            scratch: Aligned::new(len),
        }
    }

    pub fn run(&mut self, source: &[u8], target: &mut [u8]) {
        let source = self.formats[0].buffer(source.as_ptr(), source.len());
        let target = self.formats[1].buffer(target.as_mut_ptr(), target.len());
        let (scratch, none) = (self.scratch.bytes().as_mut_ptr(), std::ptr::null());
        let status = unsafe {
            zimg_filter_graph_process(
                self.graph, &source, &target, scratch, none, none, none, none,
            )
        };
        assert_eq!(status, 0);
    }
}

impl Drop for Graph {
    fn drop(&mut self) {
        unsafe { zimg_filter_graph_free(self.graph) }
    }
}
