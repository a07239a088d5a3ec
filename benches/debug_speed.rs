//! Conversions at 1080p beside the loop that a user would write. `build_cost.sh` builds this
//! without optimisation, in a crate of its own.

use pixel_layout::bytemuck::{Pod, cast_slice, cast_slice_mut};
use pixel_layout::formats::*;
use pixel_layout::{
    ConvertTo, Converter, ImageMut, ImageRef, PixelFormat, PixelStore, Transfer, TransferTo,
};
use std::hint::black_box;
use std::time::Instant;

const SIZE: (u32, u32) = (1920, 1080);
const PIXELS: usize = SIZE.0 as usize * SIZE.1 as usize;

fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e3
}

/// Times a typed image, a `Converter`, and a loop that calls `by_hand` for each pixel.
fn compare<S: ConvertTo<T> + TransferTo<T>, T: PixelFormat, In: Pod, Out: Pod + Default>(
    name: &str,
    transfer: Option<Transfer>,
    sample: impl Fn(u32) -> In,
    by_hand: impl Fn(In) -> Out,
) {
    // Multiplying by 2^32 over the golden ratio scatters the codes.
    let input: Vec<In> = (0..PIXELS as u32)
        .map(|index| sample(index.wrapping_mul(0x9E37_79B9)))
        .collect();
    let mut output = vec![Out::default(); PIXELS];
    let stages = transfer.clone().unwrap_or_default();
    let converter = Converter::new_with(S::LAYOUT, T::LAYOUT, &stages).unwrap();

    let mut best = [f64::INFINITY; 3];
    for _ in 0..3 {
        let store = &PixelStore::TIGHT;
        let source = ImageRef::<S>::from_bytes(cast_slice(&input), SIZE, store).unwrap();
        let mut target =
            ImageMut::<T>::from_bytes(cast_slice_mut(&mut output), SIZE, store).unwrap();
        let typed = milliseconds(|| match &transfer {
            Some(transfer) => source.convert_into_with(&mut target, transfer).unwrap(),
            None => source.convert_into(&mut target).unwrap(),
        });
        let planned = milliseconds(|| {
            converter
                .convert(&source.as_raw(), &mut target.as_raw_mut())
                .unwrap()
        });
        let plain = milliseconds(|| {
            for (from, to) in input.iter().zip(&mut output) {
                *to = by_hand(*from);
            }
        });
        black_box(&output);
        best = [best[0].min(typed), best[1].min(planned), best[2].min(plain)];
    }
    let [typed, planned, plain] = best;
    println!(
        "| {name} | {typed:.0} | {planned:.0} | {plain:.0} | {:.1} |",
        typed.max(planned) / plain
    );
}

fn main() {
    println!("| milliseconds | typed | `Converter` | plain loop | the slower of ours ÷ loop |");
    println!("| --- | --- | --- | --- | --- |");
    let four_bytes = u32::to_le_bytes;
    compare::<Rgba8, Rgb565, _, _>("RGBA8 → 5_6_5", None, four_bytes, |[r, g, b, _]| {
        ((r as u16 * 31 + 127) / 255) << 11
            | ((g as u16 * 63 + 127) / 255) << 5
            | ((b as u16 * 31 + 127) / 255)
    });
    compare::<Rgb565, Rgba8, _, _>(
        "5_6_5 → RGBA8",
        None,
        |bits| bits as u16,
        |word| {
            [
                (((word >> 11) * 255 + 15) / 31) as u8,
                (((word >> 5 & 63) * 255 + 31) / 63) as u8,
                (((word & 31) * 255 + 15) / 31) as u8,
                255,
            ]
        },
    );
    compare::<Rgba8, Bgra8, _, _>("RGBA8 → BGRA8", None, four_bytes, |[r, g, b, a]| {
        [b, g, r, a]
    });
    compare::<Rgba8, Rgba32F, _, _>("RGBA8 → f32", None, four_bytes, |[r, g, b, a]| {
        [
            r as f32 / 255.0,
            g as f32 / 255.0,
            b as f32 / 255.0,
            a as f32 / 255.0,
        ]
    });
    let three_bytes = |bits: u32| [bits as u8, (bits >> 8) as u8, (bits >> 16) as u8];
    compare::<Rgb8, L8, _, _>("RGB8 → grey", None, three_bytes, |[r, g, b]| {
        (0.2126 * r as f32 + 0.7152 * g as f32 + 0.0722 * b as f32 + 0.5) as u8
    });
    let premultiply = Some(Transfer::new().with_premultiply(true));
    compare::<Rgba8, Rgba8, _, _>(
        "premultiply RGBA8",
        premultiply,
        four_bytes,
        |[r, g, b, a]| {
            [
                ((r as u16 * a as u16 + 127) / 255) as u8,
                ((g as u16 * a as u16 + 127) / 255) as u8,
                ((b as u16 * a as u16 + 127) / 255) as u8,
                a,
            ]
        },
    );
}
