//! Compiles each `.rs` file in the folder above, and compares the errors with its `.stderr` file.
//!
//! `TRYBUILD=overwrite cargo test -p pixel-layout-ui` rewrites those and `invalid_pairs.rs`.

#![cfg(test)]

mod matrix;

use std::fs;

// One test, because its parts read what the earlier ones may rewrite.
#[test]
fn each_mistake_gets_its_error_and_no_other() {
    matrix::check_source();
    trybuild::TestCases::new().compile_fail("*.rs");
    matrix::check_snapshot();
    check_snapshots_are_ours();
}

/// Wording of the compiler's would change with its version, and is follow-on noise besides.
fn check_snapshots_are_ours() {
    for entry in fs::read_dir(".").unwrap() {
        let path = entry.unwrap().path();
        if path
            .extension()
            .is_some_and(|extension| extension == "stderr")
        {
            let text = fs::read_to_string(&path).unwrap();
            let count = |start| text.lines().filter(|line| line.starts_with(start)).count();
            assert_eq!(count("error"), count("       help: "), "{path:?}");
            assert_eq!(count("warning"), 0, "{path:?}");
            assert!(!text.contains("= note"), "{path:?}");
        }
    }
}
