//! The static binaries, where there is no other file.

use std::process::Command;

use super::built;
use crate::grade::{RIGHT, exercise};
use crate::support::{Folder, Output};

fn jailed(folder: &Folder, arguments: &str) -> Command {
    let is_root = rustix::process::geteuid().is_root();
    let mut command = Command::new("unshare");
    command
        .args((!is_root).then_some("--map-root-user"))
        .arg("--root")
        .arg(folder.path(""));
    command.args(arguments.split(' ')).env("LANG", "C");
    command
}

#[test]
#[ignore = "needs dist/"]
fn both_binaries_work_in_an_empty_chroot() {
    let folder = exercise().with("class/Ana.irobo", RIGHT);
    let expected = folder.run("grade hall class --format json");
    for name in ["robo2csp-linux", "robo2csp-grader"] {
        std::fs::copy(built(name), folder.path(name)).unwrap();
        let run = |arguments| Output::of(&mut jailed(&folder, &format!("/{name} {arguments}")));
        assert_eq!(run("grade hall class --format json"), expected);
        assert_eq!(run("grade hall class").status, 0);
        assert_eq!(run("check class/Ana.irobo --map hall/short.map --engine all").status, 0);
    }
}

#[test]
#[ignore = "needs dist/"]
fn the_grader_fits_an_upload_of_8_mb_in_base64() {
    let bytes = built("robo2csp-grader").metadata().unwrap().len();
    assert!(bytes * 4 / 3 < 8_000_000, "{bytes}");
}
