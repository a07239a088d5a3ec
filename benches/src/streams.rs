//! Bit streams at 1080p, beside `memcpy` of the larger side and a plain loop.

use crate::Options;
use crate::timing::{Contender, race};
use crate::work::FULL_HD;
use pixel_layout::{Converter, PixelLayout, PixelStore, RawImageMut, RawImageRef, Transfer};
use std::hint::black_box;

const PIXELS: usize = FULL_HD.0 as usize * FULL_HD.1 as usize;

const PALETTE: [[u8; 4]; 16] = {
    let (mut colors, mut i) = ([[0; 4]; 16], 0);
    while i < 16 {
        colors[i as usize] = [17 * i, 250 - 9 * i, 5 * i, 255 - i];
        i += 1;
    }
    colors
};

/// The nearest code of `to` bits to one of `from` bits.
fn rescale(code: u64, from: usize, to: usize) -> u64 {
    let [from, to] = [from, to].map(|bits| (1_u64 << bits) - 1);
    (code * to + from / 2) / from
}

/// What a program would write for itself: a register of pending bits, with the widths as constants.
fn plain_read<const BITS: usize, const SIZE: usize>(
    stream: &[u8],
    target: &mut [u8],
    result: impl Fn(u64) -> u64,
) {
    let (mut bytes, mut pending, mut count) = (stream.iter(), 0, 0);
    for pixel in &mut target.as_chunks_mut::<SIZE>().0[..PIXELS] {
        while count < BITS {
            pending = pending << 8 | u64::from(*bytes.next().unwrap());
            count += 8;
        }
        count -= BITS;
        pixel.copy_from_slice(&result(pending >> count & ((1 << BITS) - 1)).to_le_bytes()[..SIZE]);
    }
}

fn plain_write<const BITS: usize, const SIZE: usize>(source: &[u8], stream: &mut [u8]) {
    let (mut bytes, mut pending, mut count) = (stream.iter_mut(), 0, 0);
    for pixel in &source.as_chunks::<SIZE>().0[..PIXELS] {
        let code = pixel
            .iter()
            .rfold(0, |code, &byte| code << 8 | u64::from(byte));
        pending = pending << BITS | rescale(code, 8 * SIZE, BITS);
        count += BITS;
        while count >= 8 {
            count -= 8;
            *bytes.next().unwrap() = (pending >> count) as u8;
        }
    }
}

struct Row {
    names: [String; 2],
    plain: fn(&[u8], &mut [u8]),
}

/// Grey of `BITS` bits, to and from grey of `SIZE` bytes.
fn grey<const BITS: usize, const SIZE: usize>() -> Vec<Row> {
    let (stream, words) = (format!("l{BITS}"), format!("l{}", 8 * SIZE));
    let read = Row {
        names: [stream.clone(), words.clone()],
        plain: |stream, target| {
            plain_read::<BITS, SIZE>(stream, target, |code| rescale(code, BITS, 8 * SIZE))
        },
    };
    let write = Row {
        names: [words, stream],
        plain: plain_write::<BITS, SIZE>,
    };
    vec![read, write]
}

fn indexed<const BITS: usize>() -> Vec<Row> {
    vec![Row {
        names: [format!("i{BITS}"), "Rgba8".into()],
        plain: |stream, target| {
            let colors = black_box(PALETTE.map(u32::from_le_bytes));
            plain_read::<BITS, 4>(stream, target, |index| colors[index as usize].into())
        },
    }]
}

pub fn report(options: &Options) {
    println!("\n## Bit streams at 1080p\n");
    println!(
        "| conversion | gigapixels a second | ÷ memcpy of the larger side | ÷ a plain loop |\n|{}",
        " --- |".repeat(4)
    );
    let rows = [
        grey::<1, 1>(),
        grey::<2, 1>(),
        grey::<4, 1>(),
        indexed::<1>(),
        indexed::<2>(),
        indexed::<4>(),
        grey::<10, 2>(),
        grey::<12, 2>(),
        grey::<3, 1>(),
        grey::<6, 1>(),
        grey::<11, 2>(),
        grey::<14, 2>(),
        grey::<15, 2>(),
        grey::<18, 2>(),
    ];
    let transfer = Transfer::new().with_palette(&PALETTE).unwrap();
    for Row { names, plain } in rows.into_iter().flatten() {
        let name = names.join(" → ");
        if !options.keeps(&name) {
            continue;
        }
        let [from, to] = names.map(|name| name.parse::<PixelLayout>().unwrap());
        let len = PIXELS * from.bits_per_pixel().max(to.bits_per_pixel()) as usize / 8;
        let [mut source, mut target, mut expected] = [(); 3].map(|()| vec![0; len]);
        fastrand::Rng::with_seed(1).fill(&mut source);
        let converter = Converter::new_with(from, to, &transfer).unwrap();
        let ours = |source: &[u8], target: &mut [u8]| {
            let store = &PixelStore::TIGHT;
            let source = RawImageRef::from_bytes(source, from, FULL_HD, store).unwrap();
            let mut target = RawImageMut::from_bytes(target, to, FULL_HD, store).unwrap();
            converter.convert(&source, &mut target).unwrap();
        };
        ours(&source, &mut target);
        plain(&source, &mut expected);
        assert!(target == expected, "{name} differs from the plain loop");

        let copy = |source: &[u8], target: &mut [u8]| target.copy_from_slice(source);
        let contenders: &mut [Contender<'_>] =
            &mut [Box::new(ours), Box::new(copy), Box::new(plain)];
        let seconds = race(options, 41, &source, &mut target, contenders);
        println!(
            "| {name} | {:.1} | {:.2} | {:.1} |",
            PIXELS as f64 / seconds[0] / 1e9,
            seconds[1] / seconds[0],
            seconds[2] / seconds[0],
        );
    }
}
