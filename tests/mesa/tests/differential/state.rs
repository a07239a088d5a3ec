//! Parameters, the client stack, the stipple and pixel buffers.

use crate::both::*;
use crate::memory::{Memory, Pair};
use pixel_layout::{Profile, gl};

impl Both {
    #[track_caller]
    fn expect_same_value(&self, pname: u32) {
        let (mut ours, mut theirs) = ([0.0; 4], [0.0; 4]);
        unsafe { self.mesa.GetDoublev(pname, theirs.as_mut_ptr()) };
        self.expect_same_error(self.ours.get_double_v(pname, &mut ours), pname);
        assert_eq!(ours, theirs, "{pname:#X}");
    }
}

fn store_names() -> impl Iterator<Item = u32> {
    let blocks = gl::UNPACK_COMPRESSED_BLOCK_WIDTH..=gl::PACK_COMPRESSED_BLOCK_SIZE;
    PACK.into_iter().chain(UNPACK).chain(blocks)
}

#[test]
fn parameters_start_and_change_as_in_mesa() {
    let mut both = Both::new(Profile::Compatibility);
    let transfer_names = || SCALES.into_iter().chain(BIASES).chain(SWITCHES);
    let others = [
        gl::ZOOM_X,
        gl::ZOOM_Y,
        gl::CLAMP_READ_COLOR,
        gl::CLAMP_FRAGMENT_COLOR,
        gl::CURRENT_RASTER_COLOR,
        gl::MAX_CLIENT_ATTRIB_STACK_DEPTH,
    ];
    let sizes = gl::PIXEL_MAP_I_TO_I_SIZE..=gl::PIXEL_MAP_A_TO_A_SIZE;
    store_names()
        .chain(transfer_names())
        .chain(others)
        .chain(sizes)
        .for_each(|pname| both.expect_same_value(pname));
    for param in [-1, 0, 1, 2, 3, 8, 16, 1000] {
        for pname in store_names().chain(transfer_names()).chain([gl::ZOOM_X]) {
            both.store(pname, param);
            both.transfer(pname, param as f32);
            both.expect_same_value(pname);
        }
    }
}

#[test]
fn maps_hold_mesas_entries() {
    let mut both = Both::new(Profile::Compatibility);
    for map in gl::PIXEL_MAP_I_TO_I..=gl::PIXEL_MAP_A_TO_A {
        let expect_same_entries = |both: &Both| {
            let (mut ours, mut theirs) = ([0.0; 4], [0.0; 4]);
            both.ours.get_pixel_map_fv(map, &mut ours).unwrap();
            unsafe { both.mesa.GetPixelMapfv(map, theirs.as_mut_ptr()) };
            assert!(
                ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() < 1e-7),
                "{map:#X}: {ours:?}, {theirs:?}"
            );
        };
        both.map(map, &[]);
        both.map(map, &[-0.25, 0.25, 1.75, 300.0]);
        expect_same_entries(&both);
        let shorts = [0, 1, 0x8000, 0xFFFF];
        both.ours.pixel_map_usv(map, &shorts).unwrap();
        unsafe { both.mesa.PixelMapusv(map, 4, shorts.as_ptr()) };
        expect_same_entries(&both);
    }
}

#[test]
fn the_client_stack_saves_what_mesa_saves() {
    let mut both = Both::new(Profile::Compatibility);
    for step in 0..40 {
        for pname in store_names() {
            let param = 1 << both.rng.u32(0..4);
            both.store(
                pname,
                if param == 8 && !matches!(pname, gl::PACK_ALIGNMENT | gl::UNPACK_ALIGNMENT) {
                    0
                } else {
                    param
                },
            );
        }
        let ours = if step < 18 {
            let mask = both.rng.u32(0..2);
            unsafe { both.mesa.PushClientAttrib(mask) };
            both.ours.push_client_attrib(mask)
        } else {
            unsafe { both.mesa.PopClientAttrib() };
            both.ours.pop_client_attrib()
        };
        both.expect_same_error(ours, step);
        store_names()
            .chain([gl::CLIENT_ATTRIB_STACK_DEPTH])
            .for_each(|pname| both.expect_same_value(pname));
    }
}

#[test]
fn the_stipple_is_unpacked_and_packed_as_in_mesa() {
    let mut both = Both::new(Profile::Compatibility);
    let pair = Pair(gl::COLOR_INDEX, gl::BITMAP);
    for round in 0..100 {
        let settings = both.settings(&[32, 32], round);
        both.apply(UNPACK, &settings);
        let mut mask = Memory::new(pair, &[32, 32], settings.store, &mut both.rng);
        both.ours.polygon_stipple(mask.needed()).unwrap();
        unsafe { both.mesa.PolygonStipple(mask.bytes.as_ptr()) };

        let settings = crate::departures::narrow(
            crate::departures::Call::GetTexture,
            RGBA8,
            pair,
            both.settings(&[32, 32], round),
        )
        .unwrap();
        both.apply(PACK, &settings);
        let mut ours = Memory::new(pair, &[32, 32], settings.store, &mut both.rng);
        let mut theirs = ours.bytes.clone();
        both.ours.get_polygon_stipple(ours.needed()).unwrap();
        unsafe { both.mesa.GetPolygonStipple(theirs.as_mut_ptr()) };
        assert_eq!(ours.bytes, theirs, "{settings:?}");
    }
}

#[test]
fn pixel_buffers_take_and_refuse_mesas_offsets() {
    const STREAM_READ: u32 = 0x88E1;
    const READ_ONLY: u32 = 0x88B8;
    let mut both = Both::new(Profile::Compatibility);
    let mut frame = both.frame(RGBA8, false);
    let target = gl::PIXEL_PACK_BUFFER;
    both.ours.bind_buffer(target, 3).unwrap();
    unsafe { both.mesa.BindBuffer(target, 3) };
    for ty in [
        gl::UNSIGNED_BYTE,
        gl::UNSIGNED_SHORT,
        gl::UNSIGNED_INT_8_8_8_8,
    ] {
        for (offset, mapped) in (0..44).flat_map(|offset| [(offset, false), (offset, true)]) {
            let (mut ours, mut theirs) = ([0xEE; 40], [0; 40]);
            both.ours.set_buffer_mapped(3, mapped);
            unsafe {
                both.mesa.BufferData(target, 40, ours.as_ptr(), STREAM_READ);
                if mapped {
                    both.mesa.MapBuffer(target, READ_ONLY);
                }
                both.mesa.ReadPixels(
                    1,
                    1,
                    2,
                    2,
                    gl::RGBA,
                    ty,
                    std::ptr::without_provenance_mut(offset),
                );
                if mapped {
                    both.mesa.UnmapBuffer(target);
                }
                both.mesa
                    .GetBufferSubData(target, 0, 40, theirs.as_mut_ptr());
            }
            let data = both.ours.pack_buffer_at(&mut ours, offset, ty);
            let result = data.and_then(|data| {
                both.ours
                    .read_pixels(&frame.lend(), 1, 1, 2, 2, gl::RGBA, ty, data)
            });
            both.expect_same_error(result, (ty, offset, mapped));
            assert_eq!(ours, theirs);
        }
    }
}

#[test]
fn calls_between_begin_and_end_fail_as_in_mesa() {
    let mut both = Both::new(Profile::Compatibility);
    both.ours.begin(gl::TRIANGLES).unwrap();
    unsafe {
        both.mesa.Begin(gl::TRIANGLES);
        both.mesa.PixelStorei(gl::PACK_ALIGNMENT, 1);
        both.mesa.PixelTransferf(gl::RED_SCALE, 2.0);
        both.mesa.End();
    }
    assert!(both.ours.pixel_transfer_f(gl::RED_SCALE, 2.0).is_err());
    let ours = both.ours.pixel_store_i(gl::PACK_ALIGNMENT, 1);
    both.expect_same_error(ours, "between begin and end");
    both.ours.end().unwrap();
    both.expect_same_value(gl::PACK_ALIGNMENT);
    both.expect_same_value(gl::RED_SCALE);
}
