//! Links the libraries that `.ci/steps/names` installs.

fn main() {
    println!("cargo::rerun-if-env-changed=NAMES_PREFIX");
    let prefix =
        std::env::var("NAMES_PREFIX").expect("run `.ci/run names`, which sets NAMES_PREFIX");
    println!("cargo::rustc-link-search={prefix}/lib");
    println!("cargo::rustc-link-arg=-Wl,-rpath,{prefix}/lib");
}
