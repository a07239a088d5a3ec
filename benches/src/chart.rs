//! The README's chart: real jobs, each against the best of its peers.

use std::fmt::Write;
use std::sync::Mutex;

/// A bar's label, and the name of its row in a table. A row that several peers ran counts against the fastest.
const JOBS: [(&str, &str); 18] = [
    ("5_6_5 → BGRA8", "5_6_5 → BGRA8 at 1080p"),
    ("RGBA8 → BGRA8", "RGBA8 → BGRA8 at 1080p"),
    ("10-bit screen → BGRA8", "2_10_10_10 → BGRA8 at 1080p"),
    ("premultiply RGBA8, in cache", "premultiply RGBA8"),
    ("BGRA8 → grey, in cache", "BGRA8 → grey"),
    ("NV12 → BGRA8", "NV12 → Bgra8"),
    ("BGRA8 → NV12", "Bgra8 → NV12"),
    ("YUYV → I420", "YUYV → I420"),
    ("NV12 → 5_6_5", "NV12 → Rgb565"),
    ("I010 → 2_10_10_10", "I010 → Bgr10A2"),
    (
        "RGB8 to 720p, Lanczos",
        "Lanczos3, Rgb8 1920 × 1080 → Rgb8 1280 × 720",
    ),
    (
        "RGBA8 to 720p, weighted by alpha",
        "Bicubic, weighted, Rgba8 1920 × 1080 → Rgba8 1280 × 720",
    ),
    ("I420 to 720p", "yuv420p 1920 × 1080 → yuv420p 1280 × 720"),
    (
        "NV12 → tensor of 640 × 360",
        "nv12 1920 × 1080 → Rgb32F planar 640 × 360",
    ),
    (
        "4K BGRX → 1080p NV12",
        "bgr0 3840 × 2160 → nv12 1920 × 1080",
    ),
    (
        "720p I420 → 1080p RGBA8",
        "yuv420p 1280 × 720 → Rgba8 1920 × 1080",
    ),
    ("HDR10 video → sRGB", "HDR10 I010 → planes"),
    ("Display P3 → sRGB", "Display P3 RGBA8"),
];

/// For each row that ran: its name, a peer, and our speed as a share of the peer's.
static RESULTS: Mutex<Vec<(String, String, f64)>> = Mutex::new(Vec::new());

pub fn record(row: &str, peer: &str, ratio: f64) {
    RESULTS
        .lock()
        .unwrap()
        .push((row.into(), peer.into(), ratio));
}

/// An SVG with a bar for each job that ran, to the right of the peer's speed or to the left.
pub fn draw(machine: &str) -> String {
    const LEVEL: f64 = 400.0;
    let results = RESULTS.lock().unwrap();
    let bars = Vec::from_iter(JOBS.iter().filter_map(|(label, row)| {
        let (_, peer, ratio) = results
            .iter()
            .filter(|it| it.0 == *row)
            .min_by(|a, b| a.2.total_cmp(&b.2))?;
        Some((label, peer, ratio))
    }));
    let height = 48 + 20 * bars.len();
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="800" height="{height}" font-family="sans-serif" font-size="12">
<rect width="800" height="{height}" fill="#fff"/>
<text x="12" y="22" font-size="14">Our speed ÷ the best peer's, at 1080p unless named: one thread of {machine}</text>
<path d="M{LEVEL} 36V{}" stroke="#555"/>
"##,
        height - 8
    );
    for (row, (label, peer, ratio)) in bars.into_iter().enumerate() {
        // Twice as fast and half as fast are equally long.
        let (y, end) = (52 + 20 * row, LEVEL + 100.0 * ratio.log2());
        let color = if *ratio < 1.0 { "#d4762c" } else { "#1f6feb" };
        writeln!(
            svg,
            r##"<text x="12" y="{y}">{label}</text><rect x="{:.0}" y="{}" width="{:.0}" height="14" fill="{color}"/><text x="{:.0}" y="{y}">{ratio:.2} <tspan fill="#666">{peer}</tspan></text>"##,
            end.min(LEVEL), y - 11, (end - LEVEL).abs(), end.max(LEVEL) + 6.0,
        )
        .unwrap();
    }
    svg + "</svg>\n"
}
