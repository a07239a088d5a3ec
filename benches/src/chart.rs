//! The bar chart of the peer pairs.

use std::fmt::Write;

const SERIES: [(&str, &str); 3] = [
    ("pixel-layout (exact)", "#1f6feb"),
    ("fastest peer", "#d4762c"),
    ("copying the bytes", "#b8bec6"),
];

/// An SVG with three bars for each pair, in gigapixels a second.
pub fn draw(machine: &str, rows: &[(String, [f64; 3])]) -> String {
    let fastest = rows
        .iter()
        .flat_map(|(_, speeds)| *speeds)
        .fold(0.0, f64::max);
    let height = 70 + 46 * rows.len();
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="720" height="{height}" font-family="sans-serif" font-size="12">
<rect width="720" height="{height}" fill="#fff"/>
<text x="12" y="22" font-size="14">Gigapixels a second, one thread, in cache: {machine}</text>
"##
    );
    for (i, (label, color)) in SERIES.iter().enumerate() {
        let x = 180 + 170 * i;
        writeln!(svg, r#"<rect x="{x}" y="36" width="11" height="11" fill="{color}"/><text x="{}" y="46">{label}</text>"#, x + 16).unwrap();
    }
    for (row, (name, speeds)) in rows.iter().enumerate() {
        let top = 62 + 46 * row;
        writeln!(
            svg,
            r#"<text x="170" y="{}" text-anchor="end">{name}</text>"#,
            top + 22
        )
        .unwrap();
        for (i, (speed, (_, color))) in speeds.iter().zip(SERIES).enumerate() {
            let (y, width) = (top + 12 * i, 490.0 * speed / fastest);
            write!(
                svg,
                r#"<rect x="180" y="{y}" width="{width:.0}" height="11" fill="{color}"/>"#
            )
            .unwrap();
            writeln!(
                svg,
                r#"<text x="{:.0}" y="{}" font-size="10">{speed:.1}</text>"#,
                184.0 + width,
                y + 9
            )
            .unwrap();
        }
    }
    svg + "</svg>\n"
}
