//! Links `tinybasic` at a fixed address on Linux.
//!
//! Otherwise the loader relocates thousands of table entries that a run never reads, which costs
//! more than running a short program does.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let has = |name: &str, wanted: &str| std::env::var(name).is_ok_and(|it| it.contains(wanted));
    let is_dynamic = !has("CARGO_CFG_TARGET_FEATURE", "crt-static");
    if has("TARGET", "x86_64-unknown-linux-gnu") && is_dynamic {
        println!("cargo::rustc-link-arg-bin=tinybasic=-no-pie");
    }
}
