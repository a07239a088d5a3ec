//! Layouts for tests to walk over.

use pixel_layout_core::__private::{self, FormatTable};
use pixel_layout_core::{Error, Format, PixelLayout, SignedRule, Type};
use std::collections::HashSet;

pub const DRM_BIG_ENDIAN: u32 = 0x8000_0000;

pub struct Api {
    pub table: &'static FormatTable,
    pub from_code: fn(u32) -> Result<PixelLayout, Error>,
    pub to_code: fn(&PixelLayout) -> Option<u32>,
}

pub static VULKAN: Api = Api {
    table: &__private::VULKAN,
    from_code: PixelLayout::from_vulkan,
    to_code: PixelLayout::to_vulkan,
};

pub static DXGI: Api = Api {
    table: &__private::DXGI,
    from_code: PixelLayout::from_dxgi,
    to_code: PixelLayout::to_dxgi,
};

pub static DRM: Api = Api {
    table: &__private::DRM,
    from_code: PixelLayout::from_drm_fourcc,
    to_code: PixelLayout::to_drm_fourcc,
};

pub static V4L2: Api = Api {
    table: &__private::V4L2,
    from_code: PixelLayout::from_v4l2_fourcc,
    to_code: PixelLayout::to_v4l2_fourcc,
};

impl Api {
    /// The formats that have a layout.
    pub fn layouts(&self) -> impl Iterator<Item = (u32, PixelLayout)> {
        let with_layout = |(code, _)| Some((code, (self.from_code)(code).ok()?));
        self.table.formats().filter_map(with_layout)
    }
}

pub fn gl(format: Format, ty: Type) -> PixelLayout {
    PixelLayout::from_gl(format, ty).unwrap()
}

pub fn bits(list: &str) -> PixelLayout {
    PixelLayout::from_bit_list(list).unwrap()
}

pub fn all_pairs() -> impl Iterator<Item = (Format, Type)> {
    let with_each_type = |&format| Type::ALL.iter().map(move |&ty| (format, ty));
    Format::ALL.iter().flat_map(with_each_type)
}

pub fn gl_layouts() -> Vec<(Format, Type, PixelLayout)> {
    let layouts: Vec<_> = all_pairs()
        .filter_map(|(format, ty)| Some((format, ty, PixelLayout::from_gl(format, ty).ok()?)))
        .collect();
    assert_eq!(layouts.len(), 252);
    layouts
}

/// Every named layout and some nameless ones, in both byte orders and under both signed rules.
pub fn many_layouts() -> Vec<PixelLayout> {
    let mut layouts: Vec<_> = gl_layouts().into_iter().map(|row| row.2).collect();
    for api in [&VULKAN, &DXGI, &DRM, &V4L2] {
        layouts.extend(api.layouts().map(|row| row.1));
    }
    let big_endian = |(code, _)| PixelLayout::from_drm_fourcc(code | DRM_BIG_ENDIAN).ok();
    layouts.extend(DRM.layouts().filter_map(big_endian));
    let lists = [
        "x2 r6 x2 g6 x2 b6",
        "x6 r6 g6 b6",
        "l4 a4",
        "x3 r5 x8",
        "x11 r5",
        "r5 x11",
        "a16 b16 g16 r16",
        "x1 r21 g21 b21",
        "r4 g4 b4",
    ];
    layouts.extend(lists.map(bits));
    let mut seen = HashSet::new();
    layouts
        .into_iter()
        .flat_map(|layout| [layout, layout.swapped()])
        .flat_map(|layout| [layout, layout.with_signed_rule(SignedRule::Legacy)])
        .filter(|&layout| seen.insert(layout))
        .collect()
}
