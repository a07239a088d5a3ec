//! The stages outside any OpenGL state.

use crate::scene::*;
use pixel_layout::gl::*;
use pixel_layout::imaging::{Border, Channels, ColorTable, Filter, Histogram, Pipeline};
use pixel_layout::{PixelStore, RawImageRef};

#[test]
fn typed_stages_have_the_same_limits() {
    assert_eq!(
        code(ColorTable::new(Channels::Rgb, &[[0.0; 4]; 3])),
        INVALID_VALUE
    );
    assert_eq!(
        code(Histogram::new(Channels::Rgb, 1 << 30)),
        TABLE_TOO_LARGE
    );
    assert_eq!(
        code(Filter::new(Channels::Rgb, (u32::MAX, u32::MAX), &[])),
        INVALID_VALUE
    );
    assert_eq!(
        code(Filter::new(Channels::Rgb, (2, 2), &[[0.0; 4]; 3])),
        INVALID_OPERATION
    );
    assert_eq!(
        code(Filter::separable(Channels::Rgb, &[], &[[0.0; 4]; 129])),
        INVALID_VALUE
    );

    let filter = Filter::new(Channels::Rgb, (2, 1), &[[1.0; 4]; 2]).unwrap();
    let mut pipeline = Pipeline::new()
        .with_convolution(filter, Border::Reduce)
        .with_histogram(Histogram::new(Channels::Rgb, 2).unwrap());
    let before = pipeline.clone();
    for (from, to, width) in [
        (RED, RED, 2),
        (DEPTH_COMPONENT, RED, 1),
        (COLOR_INDEX, RED, 1),
        (RED, RED_INTEGER, 1),
    ] {
        let source = RawImageRef::from_bytes(
            &[1, 2],
            Pixels::blank(from, UB, 2).view().layout(),
            2,
            &PixelStore::TIGHT,
        )
        .unwrap();
        let mut target = Pixels::blank(to, UB, width);
        assert_eq!(
            code(pipeline.convert_into(&source, &mut target.view())),
            INVALID_OPERATION
        );
        assert!(target.bytes.iter().all(|&byte| byte == EE) && pipeline == before);
    }
}
