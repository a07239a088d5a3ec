//! The error of every format and type, in each call.

use crate::both::*;
use crate::compare::Report;
use crate::departures::{self, Call};
use crate::memory::Pair;
use pixel_layout::{Profile, gl};
use pixel_layout_mesa::osmesa::TEXTURE_2D;

fn pairs() -> impl Iterator<Item = Pair> {
    Pair::all().filter(|&pair| departures::has(pair))
}

#[test]
fn reading_and_drawing_give_mesas_errors() {
    let mut report = Report::default();
    for profile in [Profile::Compatibility, Profile::Core] {
        let mut both = Both::new(profile);
        for (color, depth) in [(RGBA8, true), (RGBA8, false), (RGBA32UI, false)] {
            let mut frame = both.frame(color, depth);
            for pair @ Pair(format, ty) in pairs() {
                let mut data = [0; 64];
                let mut check = |call, ours, theirs| {
                    let excused =
                        departures::excuses_error(call, profile, depth, pair, ours, theirs);
                    report.errors(
                        ours,
                        if excused { ours } else { theirs },
                        (call, profile, color[0], depth, pair),
                    );
                };
                let ours =
                    code(
                        both.ours
                            .read_pixels(&frame.lend(), 0, 0, 1, 1, format, ty, &mut data),
                    );
                unsafe {
                    both.mesa
                        .ReadPixels(0, 0, 1, 1, format, ty, data.as_mut_ptr())
                };
                check(Call::Read, ours, both.mesa_error());
                if profile == Profile::Compatibility && color == RGBA8 {
                    let ours = code(both.ours.draw_pixels(
                        &mut frame.lend(),
                        0,
                        0,
                        1,
                        1,
                        format,
                        ty,
                        &data,
                    ));
                    unsafe { both.mesa.DrawPixels(1, 1, format, ty, data.as_ptr()) };
                    check(Call::Draw, ours, both.mesa_error());
                }
            }
        }
    }
    report.finish(4000);
}

#[test]
fn textures_give_mesas_errors() {
    let (mut report, profile) = (Report::default(), Profile::Compatibility);
    let mut both = Both::new(profile);
    for storage in crate::textures::ONE_OF_EACH_CLASS {
        let mut texels = both.texture(storage, &[1, 1]);
        let mut texture = gl::Texture::new(view(&mut texels), storage[0]).unwrap();
        for pair @ Pair(format, ty) in pairs() {
            let mut data = [0; 64];
            let mut check = |call, ours, theirs| {
                let excused = departures::excuses_error(call, profile, true, pair, ours, theirs);
                report.errors(
                    ours,
                    if excused { ours } else { theirs },
                    (call, storage[0], pair),
                );
            };
            if departures::can_ask(Call::Upload, storage, pair) {
                let ours = code(
                    both.ours
                        .tex_image_2d(&mut texture, 1, 1, format, ty, &data),
                );
                unsafe {
                    both.mesa.TexImage2D(
                        TEXTURE_2D,
                        0,
                        storage[0],
                        1,
                        1,
                        0,
                        format,
                        ty,
                        data.as_ptr(),
                    )
                };
                check(Call::Upload, ours, both.mesa_error());
            }
            if departures::can_ask(Call::GetTexture, storage, pair) {
                let ours = code(both.ours.get_tex_image(&texture, format, ty, &mut data));
                unsafe {
                    both.mesa
                        .GetTexImage(TEXTURE_2D, 0, format, ty, data.as_mut_ptr())
                };
                check(Call::GetTexture, ours, both.mesa_error());
            }
        }
    }
    report.finish(5000);
}
