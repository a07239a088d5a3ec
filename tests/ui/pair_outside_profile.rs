use pixel_layout::prelude::*;

#[pixel_format(type = "UNSIGNED_BYTE", format = "LUMINANCE", profile = "core")]
struct NoSuchFormat;

#[pixel_format(type = "FLOAT", format = "RGBA", profile = "es2")]
struct NoSuchType;

#[pixel_format(type = "UNSIGNED_SHORT", format = "RGBA", profile = "es3")]
struct NoSuchPair;

#[pixel_format(type = "FLOAT", format = "BGRA", profile = "es2")]
struct Neither;

fn main() {}
