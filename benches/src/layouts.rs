//! Many layouts at 1080p, against the limit.

use crate::samples::{gl, gl_layouts};
use crate::timing::geometric_mean;
use crate::work::{FULL_HD, Work};
use crate::{Options, oracle};
use pixel_layout::{Channel, Class, Encoding, PixelLayout, Transfer};

struct Measured {
    name: String,
    gigapixels: f64,
    of_limit: f64,
}

fn measure(options: &Options, mut work: Work, transfer: Option<Transfer>, note: &str) -> Measured {
    let (limit, seconds) = work.race(options, 15, vec![work.raw(transfer)]);
    let name = format!("{} → {}{note}", work.layouts[0], work.layouts[1]);
    Measured {
        name,
        gigapixels: work.gigapixels_a_second(seconds[0]),
        of_limit: limit / seconds[0],
    }
}

fn size(options: &Options) -> (u32, u32) {
    if options.check_only {
        (FULL_HD.0, 4)
    } else {
        FULL_HD
    }
}

fn plain(options: &Options, source: PixelLayout, target: PixelLayout, gap: u32) -> Measured {
    let mut work = Work::padded(source, target, size(options), gap);
    work.check(&mut work.raw(None));
    measure(
        options,
        work,
        None,
        if gap > 0 { ", padded rows" } else { "" },
    )
}

/// Each layout to and from `hub`.
fn both_ways(
    options: &Options,
    hub: PixelLayout,
    layouts: &[PixelLayout],
    gap: u32,
) -> Vec<Measured> {
    layouts
        .iter()
        .flat_map(|&layout| {
            [
                plain(options, hub, layout, gap),
                plain(options, layout, hub, gap),
            ]
        })
        .collect()
}

fn print_group(name: &str, results: &[Measured]) {
    let slowest = results
        .iter()
        .min_by(|a, b| a.of_limit.total_cmp(&b.of_limit))
        .unwrap();
    let ratios: Vec<f64> = results.iter().map(|result| result.of_limit).collect();
    println!(
        "| {name} | {} | {:.2} | {:.2} | {} |",
        results.len(),
        geometric_mean(&ratios),
        slowest.of_limit,
        slowest.name
    );
}

fn print_slowest(mut results: Vec<Measured>) {
    results.sort_by(|a, b| a.of_limit.total_cmp(&b.of_limit));
    println!("\n| the ten slowest | gigapixels a second | ours ÷ limit |\n| --- | --- | --- |");
    results.iter().take(10).for_each(|result| {
        println!(
            "| {} | {:.1} | {:.2} |",
            result.name, result.gigapixels, result.of_limit
        )
    });
}

const HEADER: &str = "| work | conversions | ours ÷ limit, geometric mean | least | the slowest |\n| --- | --- | --- | --- | --- |";

fn scale_and_bias(options: &Options, rgba8: PixelLayout) -> Measured {
    let transfer = Transfer::new()
        .with_scale([1.25; 4])
        .with_bias([-0.125; 4])
        .with_clamp(true);
    let mut work = Work::new(rgba8, rgba8, size(options));
    work.check_with(&mut work.raw(Some(transfer.clone())), |source, target| {
        let exact = oracle::rgba(&rgba8, source).map(|value| 1.25 * value - 0.125);
        rgba8
            .fields()
            .iter()
            .zip(exact)
            .all(|(&field, exact)| oracle::is_near(&rgba8, field, target, exact, 0.0))
    });
    measure(options, work, Some(transfer), "")
}

fn palette(options: &Options, rgba8: PixelLayout) -> Measured {
    let mut rng = fastrand::Rng::with_seed(3);
    let colors = [(); 256].map(|()| rng.u32(..).to_le_bytes());
    let transfer = Transfer::new().with_palette(&colors).unwrap();
    let mut work = Work::new(gl("COLOR_INDEX", "UNSIGNED_BYTE"), rgba8, size(options));
    work.check_with(&mut work.raw(Some(transfer.clone())), |index, target| {
        target == colors[usize::from(index[0])]
    });
    measure(options, work, Some(transfer), "")
}

pub fn report_targets(options: &Options) {
    let (rgba8, floats) = (gl("RGBA", "UNSIGNED_BYTE"), gl("RGBA", "FLOAT"));
    let is_unsigned_rgb = |layout: &PixelLayout| {
        layout
            .field(Channel::Green)
            .and(layout.field(Channel::Blue))
            .is_some()
            && layout
                .fields()
                .iter()
                .all(|field| field.encoding() == Encoding::Unorm && field.bits() <= 16)
    };
    let unsigned: Vec<_> = gl_layouts().into_iter().filter(is_unsigned_rgb).collect();
    let swapped: Vec<_> = unsigned
        .iter()
        .filter(|layout| layout.word_bits() > 8)
        .map(|layout| layout.swapped())
        .collect();
    let invented = [
        "x1 b5 g5 r5",
        "g7 r5 b4",
        "a2 r2 g2 b2",
        "x6 r6 g6 b6",
        "r11 g11 b10",
        "r9 g9 b9 a5",
        "r12 g12 b12 a12 x16",
    ]
    .map(|list| PixelLayout::from_bit_list(list).unwrap());
    let wide_floats = [
        floats,
        gl("RGB", "FLOAT"),
        gl("RGBA", "HALF_FLOAT"),
        gl("RGB", "HALF_FLOAT"),
    ];
    let small_floats = [
        gl("RGB", "UNSIGNED_INT_10F_11F_11F_REV"),
        gl("RGB", "UNSIGNED_INT_5_9_9_9_REV"),
    ];

    println!("\n## Families of layouts at 1080p\n\n{HEADER}");
    let mut all = Vec::new();
    let mut group = |name: &str, results: Vec<Measured>| {
        print_group(name, &results);
        all.extend(results);
    };
    group(
        "RGBA8 ↔ unsigned RGB(A) of up to 16 bits",
        both_ways(options, rgba8, &unsigned, 0),
    );
    group(
        "the same with swapped bytes",
        both_ways(options, rgba8, &swapped, 0),
    );
    group(
        "the same with padded rows",
        both_ways(options, rgba8, &unsigned, 3),
    );
    group(
        "RGBA8 ↔ layouts made with `bits`",
        both_ways(options, rgba8, &invented, 0),
    );
    group(
        "RGBA8 ↔ FLOAT and HALF_FLOAT",
        both_ways(options, rgba8, &wide_floats, 0),
    );
    group(
        "RGBA FLOAT ↔ 11/11/10 and shared exponent",
        both_ways(options, floats, &small_floats, 0),
    );
    group(
        "24_8 depth → FLOAT",
        vec![plain(
            options,
            gl("DEPTH_STENCIL", "UNSIGNED_INT_24_8"),
            gl("DEPTH_COMPONENT", "FLOAT"),
            0,
        )],
    );
    group(
        "RGBA8 with scale and bias",
        vec![scale_and_bias(options, rgba8)],
    );
    group(
        "8-bit indices through a palette",
        vec![palette(options, rgba8)],
    );
    print_slowest(all);
}

pub fn report_sweep(options: &Options) {
    let colors: Vec<_> = gl_layouts()
        .into_iter()
        .filter(|layout| layout.class() == Class::Color)
        .collect();
    let results = both_ways(options, gl("RGBA", "UNSIGNED_BYTE"), &colors, 0);
    println!("\n## Every colour pair at 1080p\n\n{HEADER}");
    print_group("RGBA8 ↔ every valid colour pair", &results);
    print_slowest(results);
}
