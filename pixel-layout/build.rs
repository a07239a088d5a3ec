//! Tells the crate when it is built without optimisation, which no built-in `cfg` does.
//!
//! Such a build takes the scalar rule, as vector code is slow there both to compile and to run.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimized, disable_dispatch_avx512)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimized");
    }
}
