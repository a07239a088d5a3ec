#!/usr/bin/env bash
# Prints what a hundred pixel types add to `cargo check` of a user's crate, with a cold cache of
# that crate and its dependencies already built. Each figure is the best of five.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$root/target/hundred-types/src"
cd "$root/target/hundred-types"

cp "$root/Cargo.lock" .
cat > Cargo.toml <<TOML
[package]
name = "user"
edition = "2024"

[dependencies]
pixel-layout = { path = "../../pixel-layout" }

[workspace]
TOML

# Four channels and narrow fields give the most methods and checks.
types=(UNSIGNED_BYTE HALF_FLOAT UNSIGNED_SHORT_4_4_4_4 UNSIGNED_SHORT_5_5_5_1 UNSIGNED_INT_2_10_10_10_REV)

# Milliseconds to check a crate of $1 types.
check_time() {
  for ((i = 0; i < $1; i++)); do
    echo "#[pixel_layout::pixel_format(type = \"${types[i % 5]}\", format = \"RGBA\")] pub struct P$i;"
  done > src/lib.rs
  cargo check --quiet || return
  for _ in 1 2 3 4 5; do
    rm -rf target/debug/incremental/user-*
    touch src/lib.rs
    started=$(date +%s%N)
    cargo check --quiet
    echo $((($(date +%s%N) - started) / 1000000))
  done | sort -n | sed -n 1p
}

none=$(check_time 0)
hundred=$(check_time 100)
echo "no types: $none ms; a hundred: $hundred ms; added: $((hundred - none)) ms"
