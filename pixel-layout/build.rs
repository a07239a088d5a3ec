//! Tells the crate when it is built without optimisation, which no built-in `cfg` does.
//!
//! The kernels force inlining and unroll their loops. Without an optimiser that only costs build time.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimized)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimized");
    }
}
