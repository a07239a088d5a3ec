//! Tells the crate two things that no built-in `cfg` does.

use std::env;
use std::process::Command;

/// The first Rust, after "1.", in which x86's prefetch needs no `unsafe`.
const SAFE_PREFETCH: u32 = 93;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimized, safe_prefetch, disable_dispatch_avx512)");
    // Such a build takes the scalar rule, as vector code is slow there both to compile and to run.
    if env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimized");
    }
    if minor_version().is_some_and(|minor| minor >= SAFE_PREFETCH) {
        println!("cargo::rustc-cfg=safe_prefetch");
    }
}

/// The compiler's. A nightly counts as the version before, as it may lack what its own will have.
fn minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?)
        .arg("-V")
        .output()
        .ok()?;
    let version = String::from_utf8(output.stdout).ok()?;
    let minor: u32 = version.split('.').nth(1)?.parse().ok()?;
    minor.checked_sub(version.contains("nightly").into())
}
