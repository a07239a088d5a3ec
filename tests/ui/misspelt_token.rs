use pixel_layout::prelude::*;

#[pixel_format(type = "UNSIGNED_SHORT_565", format = "RGB")]
struct Type;

#[pixel_format(type = "UNSIGNED_BYTE", format = "GL_RBGA")]
struct Format;

#[pixel_format(type = "UNSIGNED_BYTE", format = "RGBA8")]
struct InternalFormat;

fn main() {}
