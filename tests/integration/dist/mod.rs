//! What release/build has written to dist/. docs/releases.md has the command that runs these.
#![cfg(target_os = "linux")]

mod chroot;
mod page;
mod wine;

use std::path::{Path, PathBuf};

fn built(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("dist").join(name);
    assert!(path.exists(), "release/build has not written {name}");
    path
}
