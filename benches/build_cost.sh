#!/usr/bin/env bash
# Prints what the library costs a user's crate: build time, binary size, and speed in a debug build.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
rm -rf "$root/target/build-cost"
mkdir -p "$root/target/build-cost/src"
cd "$root/target/build-cost"
cp "$root/Cargo.lock" .

manifest() {
  printf '[package]\nname = "user"\nedition = "2024"\n[workspace]\n[profile.release]\nstrip = true\n' >Cargo.toml
  printf '[dependencies]\npixel-layout = { path = "../../pixel-layout" }\n%s\n' "${1:-}" >>Cargo.toml
}

# A program that times each of the conversions "Source Target" on a 1080p image.
program() {
  {
    echo '#![allow(unused)] use pixel_layout::formats::*; use std::hint::black_box; fn main() {'
    echo 'let start = std::time::Instant::now();'
    for pair in "$@"; do
      read -r source target <<<"$pair"
      echo "let (source, mut target) = black_box((vec![$source::default(); 1920 * 1080], vec![$target::default(); 1920 * 1080]));"
      echo 'let start = std::time::Instant::now(); pixel_layout::convert(&source, &mut target).unwrap(); black_box(target);'
    done
    echo 'println!("{:.1?}", start.elapsed()); }'
  } >src/main.rs
}

# The seconds that `cargo build` takes with these arguments: on the clock, and of CPU time.
build() {
  TIMEFORMAT='%1R s (CPU %1U s)'
  { time cargo build --quiet "$@"; } 2>&1
}

manifest
program "Rgba8 Rgb565"
cargo fetch --quiet
echo "debug, the third-party crates alone: $(build -p bytemuck -p half -p fearless_simd -p bytemuck_derive)"
rm -rf target
echo "debug, a crate with one conversion:  $(build)"
echo "debug, RGBA8 to 5_6_5 at 1080p:      $(target/debug/user)"
manifest $'[profile.dev.package.pixel-layout]\nopt-level = 3\ndebug = false\ndebug-assertions = false\noverflow-checks = false'
echo "debug, optimising the library:       $(build)"
echo "the same with the library optimised: $(target/debug/user)"

manifest
program
echo "release, a clean build:              $(build --release)"
empty=$(stat -c %s target/release/user)
for pair in "Rgba8 Bgra8" "Rgba8 Rgb565" "Rgb565 Rgba8" "Rgba32F Rgba8" "Rgba8 L8" "Cmyk8 Rgba16F" "Depth24Stencil8 Depth32FStencil8"; do
  program "$pair"
  cargo build --quiet --release
  echo "release, ${pair/ / to } adds $((($(stat -c %s target/release/user) - empty + 512) / 1024)) KB"
done
pairs=()
for other in Bgr8 Rgb565 Rgba5551 Rgb10A2 Rgba16 Rgba16F Rgba32F Rg11B10F L8 Cmyk8; do
  pairs+=("Rgba8 $other" "$other Rgba8")
done
program "${pairs[@]}"
echo "release, twenty conversions add      $(build --release)"
