use pixel_layout::{ImageRef, convert, half::f16, prelude::*};
use rgb::{Abgr, Argb, Bgr, Bgra, Gray, GrayAlpha, Rgb, Rgba};

#[test]
fn each_field_is_the_channel_of_its_name() {
    macro_rules! check {
        ($($element:ty: $values:expr;)*) => {$(
            let [r, g, b, a]: [$element; 4] = $values;
            for rgba in [
                Rgba { r, g, b, a }.convert::<[$element; 4]>(),
                Bgra { r, g, b, a }.convert(),
                Argb { r, g, b, a }.convert(),
                Abgr { r, g, b, a }.convert(),
            ] {
                assert_eq!(rgba, [r, g, b, a]);
            }
            assert_eq!(Rgb { r, g, b }.convert::<[$element; 3]>(), [r, g, b]);
            assert_eq!(Bgr { r, g, b }.convert::<[$element; 3]>(), [r, g, b]);
            assert_eq!(Gray::new(g).convert::<[$element; 3]>(), [g; 3]);
            assert_eq!(GrayAlpha::new(g, a).convert::<[$element; 4]>(), [g, g, g, a]);
        )*};
    }
    check! {
        u8: [1, 2, 3, 4];
        u16: [0x0102, 0x0304, 0x0506, 0x0708];
        f16: [0.25, 0.5, 2.0, 0.75].map(f16::from_f32);
        f32: [0.25, 0.5, 2.0, 0.75];
    }
}

#[test]
fn slices_and_views_take_its_types() {
    let source = [Bgr {
        r: 0x12_u8,
        g: 0,
        b: 0xFF,
    }; 70];
    let expected = Rgba::new(0x1212_u16, 0, 0xFFFF, 0xFFFF);
    let mut target = [Rgba::<u16>::default(); 70];
    convert(&source, &mut target).unwrap();
    assert_eq!(target, [expected; 70]);
    let view = ImageRef::from_pixels(&source, (7, 10)).unwrap();
    assert_eq!(view.convert::<Rgba<u16>>()[(6, 9)], expected);
}
