//! The V4L2 table against `videodev2.h`.

use pixel_layout_core::__private::V4L2;
use std::collections::BTreeSet;

#[test]
fn the_table_has_the_names_and_codes_of_the_header() {
    let header = std::fs::read_to_string("/usr/include/linux/videodev2.h").unwrap();
    let defined = header.lines().filter_map(|line| {
        let (name, value) = line
            .strip_prefix("#define V4L2_PIX_FMT_")?
            .split_once("v4l2_fourcc")?;
        let letters = String::from_iter(value.split('\'').skip(1).step_by(2).take(4));
        let code = u32::from_le_bytes(letters.as_bytes().try_into().unwrap());
        Some((
            code | u32::from(value.starts_with("_be")) << 31,
            name.trim(),
        ))
    });
    let (theirs, ours) = (
        BTreeSet::from_iter(defined),
        BTreeSet::from_iter(V4L2.formats()),
    );
    let differences = Vec::from_iter(theirs.symmetric_difference(&ours));
    assert!(differences.is_empty(), "{differences:X?}");
}
