//! The two implementations side by side, and seeded states for them.

use crate::memory::{Memory, Pair};
use fastrand::Rng;
use pixel_layout::{Error, PixelStore, Profile, RawImageMut, gl};
use pixel_layout_mesa::osmesa::{COLOR_ATTACHMENT0, DEPTH_STENCIL_ATTACHMENT, Mesa};

pub const FRAME: [i32; 2] = [12, 9];

pub const PACK: [u32; 8] = [
    gl::PACK_ALIGNMENT,
    gl::PACK_ROW_LENGTH,
    gl::PACK_IMAGE_HEIGHT,
    gl::PACK_SKIP_PIXELS,
    gl::PACK_SKIP_ROWS,
    gl::PACK_SKIP_IMAGES,
    gl::PACK_SWAP_BYTES,
    gl::PACK_LSB_FIRST,
];
pub const UNPACK: [u32; 8] = [
    gl::UNPACK_ALIGNMENT,
    gl::UNPACK_ROW_LENGTH,
    gl::UNPACK_IMAGE_HEIGHT,
    gl::UNPACK_SKIP_PIXELS,
    gl::UNPACK_SKIP_ROWS,
    gl::UNPACK_SKIP_IMAGES,
    gl::UNPACK_SWAP_BYTES,
    gl::UNPACK_LSB_FIRST,
];
pub const SCALES: [u32; 5] = [
    gl::RED_SCALE,
    gl::GREEN_SCALE,
    gl::BLUE_SCALE,
    gl::ALPHA_SCALE,
    gl::DEPTH_SCALE,
];
pub const BIASES: [u32; 5] = [
    gl::RED_BIAS,
    gl::GREEN_BIAS,
    gl::BLUE_BIAS,
    gl::ALPHA_BIAS,
    gl::DEPTH_BIAS,
];
pub const SWITCHES: [u32; 4] = [
    gl::MAP_COLOR,
    gl::MAP_STENCIL,
    gl::INDEX_SHIFT,
    gl::INDEX_OFFSET,
];

/// An internal format, and the pair that has its bytes.
pub type Storage = [u32; 3];
pub const RGBA8: Storage = [gl::RGBA8, gl::RGBA, gl::UNSIGNED_BYTE];
pub const RGBA32F: Storage = [gl::RGBA32F, gl::RGBA, gl::FLOAT];
pub const RGBA32UI: Storage = [gl::RGBA32UI, gl::RGBA_INTEGER, gl::UNSIGNED_INT];
pub const RGBA32I: Storage = [gl::RGBA32I, gl::RGBA_INTEGER, gl::INT];
pub const DEPTH24_STENCIL8: Storage = [
    gl::DEPTH24_STENCIL8,
    gl::DEPTH_STENCIL,
    gl::UNSIGNED_INT_24_8,
];

/// The settings of one case, which the list of departures may narrow.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// In the order of `PACK`.
    pub store: [i32; 8],
    pub scale_and_bias: bool,
    pub shift_and_offset: bool,
    pub maps: bool,
    /// Whether the image must have one row only.
    pub single_row: bool,
    /// Whether the rectangle must lie in the frame.
    pub unclipped: bool,
    /// Whether scale and bias keep [0, 1] within [0, 1].
    pub stay_in_range: bool,
}

pub struct Both {
    pub mesa: Mesa,
    pub ours: gl::PixelState,
    pub rng: Rng,
}

/// Our copy of Mesa's frame.
pub struct Frame {
    pub color: Memory,
    pub depth_stencil: Option<Memory>,
}

impl Frame {
    pub fn lend(&mut self) -> gl::Framebuffer<'_> {
        let frame = gl::Framebuffer::new().with_color(view(&mut self.color));
        match &mut self.depth_stencil {
            Some(memory) => frame.with_depth_stencil(view(memory)),
            None => frame,
        }
    }
}

/// A view of memory that lies under the initial storage modes.
pub fn view(memory: &mut Memory) -> RawImageMut<'_> {
    let [width, height, depth] = memory.size.map(i32::cast_unsigned);
    let extent = [
        width.into(),
        (width, height).into(),
        (width, height, depth).into(),
    ];
    let extent: pixel_layout::Extent = extent[memory.dimensions - 1];
    RawImageMut::from_bytes(
        &mut memory.bytes,
        memory.pair.layout(),
        extent,
        &PixelStore::new(),
    )
    .unwrap()
}

pub fn code<T>(result: Result<T, Error>) -> u32 {
    result.map_or_else(|error| error.gl_code(), |_| gl::NO_ERROR)
}

impl Both {
    pub const INITIAL_STORE: [i32; 8] = [4, 0, 0, 0, 0, 0, 0, 0];

    pub fn new(profile: Profile) -> Self {
        Self {
            mesa: Mesa::new(profile == Profile::Compatibility),
            ours: gl::PixelState::new().with_profile(profile),
            rng: Rng::with_seed(5),
        }
    }

    pub fn mesa_error(&self) -> u32 {
        unsafe { self.mesa.GetError() }
    }

    #[track_caller]
    pub fn expect_same_error<T>(&self, ours: Result<T, Error>, what: impl std::fmt::Debug) {
        assert_eq!(code(ours), self.mesa_error(), "{what:X?}");
    }

    #[track_caller]
    pub fn store(&mut self, pname: u32, param: i32) {
        unsafe { self.mesa.PixelStorei(pname, param) };
        let ours = self.ours.pixel_store_i(pname, param);
        self.expect_same_error(ours, (pname, param));
    }

    #[track_caller]
    pub fn transfer(&mut self, pname: u32, param: f32) {
        unsafe { self.mesa.PixelTransferf(pname, param) };
        let ours = self.ours.pixel_transfer_f(pname, param);
        self.expect_same_error(ours, (pname, param));
    }

    #[track_caller]
    pub fn map(&mut self, map: u32, values: &[f32]) {
        unsafe {
            self.mesa
                .PixelMapfv(map, values.len() as i32, values.as_ptr())
        };
        let ours = self.ours.pixel_map_fv(map, values);
        self.expect_same_error(ours, (map, values));
    }

    pub fn zoom(&mut self, [x, y]: [f32; 2]) {
        unsafe { self.mesa.PixelZoom(x, y) };
        self.ours.pixel_zoom(x, y).unwrap();
    }

    /// Seeded settings for an image of `size`. Round 0 has no transfer stage.
    pub fn settings(&mut self, size: &[i32], round: usize) -> Settings {
        let rng = &mut self.rng;
        let skips = [rng.i32(0..10), rng.i32(0..3), rng.i32(0..2)];
        let mut length = |axis: usize| {
            if rng.bool() {
                size.get(axis).unwrap_or(&1) + skips[axis] + rng.i32(0..4)
            } else {
                0
            }
        };
        let (row_length, image_height) = (length(0), length(1));
        Settings {
            store: [
                1 << rng.u32(0..4),
                row_length,
                image_height,
                skips[0],
                skips[1],
                skips[2],
                rng.i32(0..2),
                rng.i32(0..2),
            ],
            scale_and_bias: round & 1 != 0,
            shift_and_offset: round & 1 != 0,
            maps: round & 2 != 0,
            ..Settings::default()
        }
    }

    /// Sets `names`, which are `PACK` or `UNPACK`, and seeded transfer modes.
    pub fn apply(&mut self, names: [u32; 8], settings: &Settings) {
        self.reset();
        for (pname, param) in names.into_iter().zip(settings.store) {
            self.store(pname, param);
        }
        if settings.scale_and_bias {
            for (scale, bias) in SCALES.into_iter().zip(BIASES) {
                let [a, b] = [self.rng.f32(), self.rng.f32()];
                let (a, b) = if settings.stay_in_range {
                    (0.3 + 0.5 * a, 0.2 * b)
                } else {
                    (0.3 + a, 0.4 * b - 0.2)
                };
                self.transfer(scale, a);
                self.transfer(bias, b);
            }
        }
        if settings.shift_and_offset {
            let [shift, offset] = [self.rng.i32(-2..3), self.rng.i32(0..9)];
            self.transfer(gl::INDEX_SHIFT, shift as f32);
            self.transfer(gl::INDEX_OFFSET, offset as f32);
        }
        self.transfer(gl::MAP_COLOR, settings.maps.into());
        self.transfer(gl::MAP_STENCIL, settings.maps.into());
        for map in gl::PIXEL_MAP_I_TO_I..=gl::PIXEL_MAP_A_TO_A {
            let len = if map <= gl::PIXEL_MAP_I_TO_A {
                1 << self.rng.u32(1..6)
            } else {
                2 * self.rng.usize(1..9)
            };
            let white = if map <= gl::PIXEL_MAP_S_TO_S {
                1.0
            } else {
                255.0
            };
            let values: Vec<f32> = (0..len)
                .map(|_| f32::from(self.rng.u8(..)) / white)
                .collect();
            self.map(map, &values);
        }
    }

    /// Back to the initial storage and transfer modes.
    pub fn reset(&mut self) {
        for (pname, param) in PACK
            .into_iter()
            .chain(UNPACK)
            .zip(Self::INITIAL_STORE.repeat(2))
        {
            self.store(pname, param);
        }
        if self.ours.profile() == Profile::Compatibility {
            SCALES
                .into_iter()
                .for_each(|pname| self.transfer(pname, 1.0));
            BIASES
                .into_iter()
                .chain(SWITCHES)
                .for_each(|pname| self.transfer(pname, 0.0));
        }
    }

    /// Seeded pixels under the initial storage modes.
    pub fn image(&mut self, [_, format, ty]: Storage, size: &[i32]) -> Memory {
        Memory::new(Pair(format, ty), size, Self::INITIAL_STORE, &mut self.rng)
    }

    /// Gives Mesa a new frame of seeded pixels.
    pub fn frame(&mut self, color: Storage, with_depth_stencil: bool) -> Frame {
        self.reset();
        let frame = Frame {
            color: self.image(color, &FRAME),
            depth_stencil: with_depth_stencil.then(|| self.image(DEPTH24_STENCIL8, &FRAME)),
        };
        let mut attachments = vec![(COLOR_ATTACHMENT0, color, &frame.color.bytes[..])];
        attachments.extend(frame.depth_stencil.iter().map(|memory| {
            (
                DEPTH_STENCIL_ATTACHMENT,
                DEPTH24_STENCIL8,
                &memory.bytes[..],
            )
        }));
        self.mesa.set_frame(FRAME, &attachments);
        frame
    }
}
