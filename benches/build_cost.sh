#!/usr/bin/env bash
# Prints what the library costs a user's crate: build time, binary size, and speed in a debug build.
# Usage: build_cost.sh [build|debug|optimised|size]…, or all four without an argument.
# FEATURE=resize builds the library with that feature.
set -euo pipefail
parts=("$@")
(($#)) || parts=(build debug optimised size)
for part in "${parts[@]}"; do
  if [[ ! $part =~ ^(build|debug|optimised|size)$ ]]; then
    echo "usage: $0 [build|debug|optimised|size]…" >&2
    exit 1
  fi
done

# The parts look for their programs in target/, and need a compiler that caches nothing.
unset CARGO_TARGET_DIR RUSTC_WRAPPER
root=$(cd "$(dirname "$0")/.." && pwd)
rm -rf "$root/target/build-cost"
mkdir -p "$root/target/build-cost/src"
cd "$root/target/build-cost"
cp "$root/Cargo.lock" .

manifest() {
  printf '[package]\nname = "user"\nedition = "2024"\n[workspace]\n[profile.release]\nstrip = true\n' >Cargo.toml
  printf '[dependencies]\npixel-layout = { path = "../../pixel-layout", features = [%s] }\n%s\n' "${FEATURE:+\"$FEATURE\"}" "${1:-}" >>Cargo.toml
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

# The CPU time, user and system, that the compiler spends on each crate in one clean release build.
part_build() {
  manifest
  program "Rgba8 Rgb565"
  rm -rf target/release times
  cat >timed-rustc <<'SCRIPT'
#!/usr/bin/env bash
TIMEFORMAT="${CARGO_PKG_NAME:-cargo} %3U %3S"
# A fixed number for this descriptor could be one that Cargo hands down.
exec {errors}>&2
{ time "$@" 2>&"$errors"; } 2>>"$(dirname "$0")/times"
SCRIPT
  chmod +x timed-rustc
  LC_ALL=C RUSTC_WRAPPER=$PWD/timed-rustc cargo build --quiet --release
  LC_ALL=C awk '
    function row(name, seconds) { printf "release, CPU time of %-31s %5.1f s\n", name ":", seconds }
    { cpu[$1] += $2 + $3 }
    $1 ~ /^pixel-layout/ { ours += $2 + $3 }
    $1 !~ /^(pixel-layout.*|user|cargo)$/ { theirs += $2 + $3 }
    END {
      row("the third-party crates", theirs)
      split("pixel-layout-core pixel-layout-macros pixel-layout", crates)
      for (i = 1; i <= 3; i++) row(crates[i], cpu[crates[i]])
      row("our three crates", ours)
      row("a crate with one conversion", cpu["user"])
      printf "release, our three ÷ third-party: %.2f\n", ours / theirs
      printf "release, pixel-layout ÷ all its dependencies: %.2f\n", cpu["pixel-layout"] / (ours + theirs - cpu["pixel-layout"])
    }' times
}

part_debug() {
  manifest
  cp "$root/benches/debug_speed.rs" src/main.rs
  rm -rf target/debug
  echo "debug, a clean build: $(build)"
  target/debug/user
}

# A debug build with the profile lines that optimise the library alone.
part_optimised() {
  manifest $'[profile.dev.package.pixel-layout]\nopt-level = 3\ndebug = false\ndebug-assertions = false\noverflow-checks = false'
  cp "$root/benches/debug_speed.rs" src/main.rs
  rm -rf target/debug
  echo "debug with the library optimised, a clean build: $(build)"
  target/debug/user
}

part_size() {
  manifest
  program
  cargo build --quiet --release
  empty=$(stat -c %s target/release/user)
  for pair in "Rgba8 Bgra8" "Rgba8 Rgb565" "Rgb565 Rgba8" "Rgba32F Rgba8" "Rgba8 L8" "Cmyk8 Rgba16F" "Depth24Stencil8 Depth32FStencil8"; do
    program "$pair"
    cargo build --quiet --release
    echo "release, ${pair/ / to } adds $((($(stat -c %s target/release/user) - empty + 512) / 1024)) KB"
  done
  cat >src/main.rs <<'PROGRAM'
use pixel_layout::{PixelFormat, PixelStore, RawImageMut, RawImageRef, formats::*};
fn main() {
    let ([from, to], mut target) = (std::hint::black_box([Rgba8::LAYOUT, Rgb565::LAYOUT]), [0; 2]);
    let source = RawImageRef::from_bytes(&[0; 4], from, (1, 1), &PixelStore::TIGHT).unwrap();
    source.convert_into(&mut RawImageMut::from_bytes(&mut target, to, (1, 1), &PixelStore::TIGHT).unwrap()).unwrap();
    println!("{target:?}");
}
PROGRAM
  cargo build --quiet --release
  echo "release, a conversion between raw views adds $((($(stat -c %s target/release/user) - empty + 512) / 1024)) KB"
  echo 'fn main() { let [from, to] = std::hint::black_box(["nv12", "rgb24"]);
    println!("{:?}", pixel_layout::Conversion::of(&pixel_layout::view(&[0_u8; 6], from, (2, 2)).unwrap()).to_vec::<u8>(to)); }' >src/main.rs
  cargo build --quiet --release
  echo "release, a Conversion between named layouts adds $((($(stat -c %s target/release/user) - empty + 512) / 1024)) KB"
  pairs=()
  for other in Bgr8 Rgb565 Rgba5551 Rgb10A2 Rgba16 Rgba16F Rgba32F Rg11B10F L8 Cmyk8; do
    pairs+=("Rgba8 $other" "$other Rgba8")
  done
  program "${pairs[@]}"
  echo "release, twenty conversions add      $(build --release)"
}

manifest
program
cargo fetch --quiet
for part in "${parts[@]}"; do
  "part_$part"
done
