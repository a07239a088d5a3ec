use embedded_graphics::pixelcolor::*;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle, Rectangle};
use pixel_layout::interop::embedded_graphics_0_8::ToPixel;
use pixel_layout::{Image, PixelStore, RawImageMut, pixel_format};

#[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB", endian = "big")]
struct Panel;

fn widen(value: u8, max: u8) -> u16 {
    (f64::from(value) * 65535.0 / f64::from(max)).round() as u16
}

#[test]
fn every_value_of_every_colour_converts_exactly() {
    macro_rules! check {
        ($($color:ident)*; $($grey:ident)*) => {
            for i in 0..=255_u8 {
                $(
                    let color = $color::new(i, i.wrapping_add(7), !i);
                    let channels = [(color.r(), $color::MAX_R), (color.g(), $color::MAX_G), (color.b(), $color::MAX_B)];
                    assert_eq!(color.to_pixel::<[u16; 3]>(), channels.map(|(c, max)| widen(c, max)), "{color:?}");
                )*
                $(
                    let grey = $grey::new(i);
                    assert_eq!(grey.to_pixel::<[u16; 3]>(), [widen(grey.luma(), $grey::WHITE.luma()); 3]);
                )*
            }
        };
    }
    check!(Rgb555 Bgr555 Rgb565 Bgr565 Rgb666 Bgr666 Rgb888 Bgr888; Gray2 Gray4 Gray8);
    assert_eq!(BinaryColor::On.to_pixel::<[u8; 4]>(), [255; 4]);
    assert_eq!(BinaryColor::Off.to_pixel::<[u8; 4]>(), [0, 0, 0, 255]);
}

#[test]
fn every_565_colour_reaches_a_big_endian_panel_unchanged() {
    let mut frame = Image::<Panel>::new((256, 256));
    let colors = (0..=u16::MAX).map(|bits| Rgb565::from(raw::RawU16::new(bits)));
    let area = frame.bounding_box();
    let Ok(()) = frame
        .view_mut()
        .color_converted()
        .fill_contiguous(&area, colors);
    assert!(
        frame
            .as_bytes()
            .iter()
            .copied()
            .eq((0..=u16::MAX).flat_map(u16::to_be_bytes))
    );
}

#[test]
fn drawing_is_clipped_to_the_view_and_follows_its_flip() {
    let circle = Circle::new(Point::new(-3, -2), 9);
    for by_rows in [true, false] {
        let mut frame = Image::<[u8; 3]>::new((7, 7));
        let mut view = frame
            .view_mut()
            .sub_image((1, 1), (5, 4))
            .unwrap()
            .flipped();
        let Ok(()) = if by_rows {
            circle
                .into_styled(PrimitiveStyle::with_fill(Rgb888::RED))
                .draw(&mut view)
        } else {
            view.draw_iter(circle.points().map(|point| Pixel(point, Rgb888::RED)))
        };
        let expected = Image::from_fn((7, 7), |x, y| {
            let in_view = (1..6).contains(&x) && (1..5).contains(&y);
            let is_red = in_view && circle.contains(Point::new(x as i32 - 1, 4 - y as i32));
            [if is_red { 255 } else { 0 }, 0, 0]
        });
        assert_eq!(frame, expected);
    }
}

#[test]
fn rectangles_at_the_ends_of_the_number_range_are_clipped() {
    for (corner, filled) in [(i32::MAX, 0), (i32::MIN, 255)] {
        let mut frame = Image::<[u8; 3]>::new((2, 2));
        let area = Rectangle::new(Point::new_equal(corner), Size::new_equal(u32::MAX));
        let Ok(()) = frame.fill_solid(&area, Rgb888::WHITE);
        assert_eq!(frame.as_bytes(), [filled; 12]);
    }
}

/// Draws shapes that cross every edge, by fills and by single pixels.
fn draw_scene<D: DrawTarget<Color = Rgb888, Error: std::fmt::Debug>>(target: &mut D) {
    target.clear(Rgb888::CSS_GRAY).unwrap();
    let circle = Circle::new(Point::new(100, -20), 70);
    circle
        .into_styled(PrimitiveStyle::with_fill(Rgb888::WHITE))
        .draw(target)
        .unwrap();
    let band = Rectangle::new(Point::new(-3, 65), Size::new(200, 9));
    let ramp = (0..=255).cycle().map(|i| Rgb888::new(i, i, 255 - i));
    target.fill_contiguous(&band, ramp).unwrap();
    let far = Rectangle::new(Point::new_equal(i32::MAX), Size::new_equal(u32::MAX));
    target.fill_solid(&far, Rgb888::RED).unwrap();
}

/// Drawing on a view must give what converting the finished picture gives.
fn check_raw_drawing(text: &str) {
    let mut picture = Image::<[u8; 3]>::new((150, 70));
    draw_scene(&mut picture);
    let (layout, store) = (text.parse().unwrap(), PixelStore::new().with_skip_pixels(3));
    let store = store.with_row_length(160);
    let len = store.geometry(layout, (150, 70)).unwrap().required_len();
    let [mut drawn, mut converted] = [(); 2].map(|()| vec![0xA5; len]);
    let view = |bytes| {
        RawImageMut::from_bytes(bytes, layout, (150, 70), &store)
            .unwrap()
            .flipped()
    };
    draw_scene(&mut view(&mut drawn));
    picture
        .as_raw()
        .convert_into(&mut view(&mut converted))
        .unwrap();
    assert!(drawn == converted, "{text}");
}

#[test]
fn a_raw_view_is_drawn_on_like_an_image() {
    check_raw_drawing("r5 g6 b5 big-endian");
    check_raw_drawing("l8");
}

#[test]
fn a_raw_view_that_is_not_colour_refuses_to_be_drawn_on() {
    let mut bytes = [7];
    let mut view =
        RawImageMut::from_bytes(&mut bytes, "i8".parse().unwrap(), 1, &PixelStore::TIGHT).unwrap();
    let error = view.clear(Rgb888::RED).unwrap_err();
    assert_eq!(
        error.to_string(),
        "embedded-graphics draws colour, but the view holds colour index"
    );
    assert_eq!(
        view.draw_iter([Pixel(Point::zero(), Rgb888::RED)]),
        Err(error)
    );
    assert_eq!(bytes, [7]);
}

#[test]
fn panels_of_under_a_byte_a_pixel_are_drawn_on_too() {
    for text in ["l1", "l2", "l4", "r1 g1 b1", "r6 g6 b6"] {
        check_raw_drawing(text);
    }
}
