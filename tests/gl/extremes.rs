//! No argument makes a call panic, and none costs more than the images that it touches.

use crate::scene::*;
use crate::state::{BIASES, COUNTS, SCALES};
use pixel_layout::gl::*;

const INTEGERS: [i32; 14] = [
    i32::MIN,
    i32::MIN + 1,
    -1,
    0,
    0,
    1,
    1,
    1,
    2,
    2,
    3,
    65536,
    i32::MAX - 1,
    i32::MAX,
];
const FLOATS: [f32; 13] = [
    f32::NAN,
    f32::INFINITY,
    f32::NEG_INFINITY,
    f32::MAX,
    -1e30,
    1e-45,
    -1e-30,
    0.0,
    1.0,
    1.0,
    -1.0,
    2.5,
    4e9,
];

#[test]
fn extreme_arguments_neither_panic_nor_allocate_much() {
    let mut rng = fastrand::Rng::with_seed(7);
    let pairs = [
        (RGBA, UB),
        (LUMINANCE, FLOAT),
        (COLOR_INDEX, BITMAP),
        (STENCIL_INDEX, INT),
        (DEPTH_COMPONENT, HALF_FLOAT),
        (DEPTH_STENCIL, UNSIGNED_INT_24_8),
    ];
    let mut accepted = 0;
    for _ in 0..20_000 {
        let [a, b, c, d, w, h] = [(); 6].map(|()| rng.choice(INTEGERS).unwrap());
        let [x, y, zx, zy] = [(); 4].map(|()| rng.choice(FLOATS).unwrap());
        let (format, ty) = rng.choice(pairs).unwrap();
        let mut state = state(&[]);
        state.pixel_zoom(zx, zy).unwrap();
        state.set_raster_color([x, y, zx, zy]).unwrap();
        for pname in [INDEX_SHIFT, INDEX_OFFSET, MAP_COLOR, MAP_STENCIL] {
            state
                .pixel_transfer_i(pname, rng.choice(INTEGERS).unwrap())
                .unwrap();
        }
        for names in [SCALES, BIASES] {
            state
                .pixel_transfer_f(rng.choice(names).unwrap(), rng.choice(FLOATS).unwrap())
                .unwrap();
            state
                .pixel_store_i(
                    rng.choice(COUNTS).unwrap(),
                    rng.choice(&INTEGERS[3..]).copied().unwrap(),
                )
                .unwrap();
        }
        state
            .pixel_map_fv(rng.u32(PIXEL_MAP_I_TO_I..=PIXEL_MAP_A_TO_A), &[x, y])
            .unwrap();
        let [mut color, mut texels] = [(); 2].map(|()| Pixels::blank(RGBA, UB, (3, 3)));
        let mut depth = Pixels::blank(DEPTH_STENCIL, UNSIGNED_INT_24_8, (3, 3));
        let (frame, texture) = (
            &mut color.frame().with_depth_stencil(depth.view()),
            &mut texels.texture(INTENSITY),
        );
        let (mut data, mut blocks) = ([0xFF; 256], [0; 8]);
        let results = [
            state.read_pixels(frame, a, b, w, h, format, ty, &mut data),
            state.draw_pixels(frame, x, y, w, h, format, ty, &data),
            state.draw_pixels(frame, a, f64::from(b) * 1e299, w, h, format, ty, &data),
            state.copy_pixels(
                frame,
                x,
                c,
                a,
                b,
                w,
                h,
                rng.choice([COLOR, DEPTH, STENCIL, DEPTH_STENCIL]).unwrap(),
            ),
            state
                .bitmap(frame, a, y, w, h, x, zx, zy, x, &data)
                .map(drop),
            state.tex_sub_image_4d(texture, a, b, 0, 0, w, h, c, d, format, ty, &data),
            state.tex_sub_image_2d(texture, a, b, w, h, format, ty, &data),
            state.copy_tex_sub_image_2d(frame, texture, c, d, a, b, w, h),
            state.get_tex_image(texture, format, ty, &mut data),
            state.capture([w, h, c, d], format, ty, &data).map(drop),
            state.capture_compressed([w, h, c], 0x83F0, &data).map(drop),
            state.compressed_tex_sub_image_2d(
                &mut CompressedTexture::new(&mut blocks, 0x83F0, [3, 3]).unwrap(),
                a,
                b,
                w,
                h,
                8,
                &data,
            ),
            state.pack_len([w, h, c, d], format, ty).map(drop),
            state.get_integer_v(rng.u32(..), &mut [0]),
        ];
        accepted += results.iter().flatten().count();
    }
    assert!(
        accepted > 50_000,
        "only {accepted} calls got past their checks"
    );
    let largest = crate::largest_allocation::take();
    assert!(largest <= 4096, "{largest} bytes were allocated");
}

#[test]
fn a_copy_of_the_largest_size_moves_what_the_frame_has() {
    let mut pixels = Pixels::new(RED, UB, (2, 2), b"ABCD");
    let far = -i32::MAX + 2;
    state(&[])
        .copy_pixels(
            &mut pixels.frame(),
            far + 1,
            far,
            far,
            far,
            i32::MAX,
            i32::MAX,
            COLOR,
        )
        .unwrap();
    assert_eq!(pixels.bytes, b"AACC");
}

#[test]
fn an_invalid_raster_position_or_zoom_draws_nothing() {
    for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        let (mut state, mut pixels) = (state(&[]), Pixels::blank(RED, UB, 2));
        state
            .draw_pixels(&mut pixels.frame(), bad, 0, 1, 1, RED, UB, &[1])
            .unwrap();
        state
            .bitmap(
                &mut pixels.frame(),
                0,
                bad,
                1,
                1,
                0.0,
                0.0,
                0.0,
                0.0,
                &[0xFF],
            )
            .unwrap();
        state.pixel_zoom(bad, 1.0).unwrap();
        state
            .draw_pixels(&mut pixels.frame(), 1, 0, 1, 1, RED, UB, &[1])
            .unwrap();
        assert_eq!(pixels.bytes, [EE; 2]);
    }
}
