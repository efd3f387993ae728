//! Single checks, against SPIN, against each other and against an empty process.

use std::path::Path;
use std::process::Command;

use crate::corpus::shared;
use crate::measure::{medians, peak_memory, robo2csp, time};

fn check(folder: &Path, program: &str, map: &str) -> Command {
    let mut command = robo2csp("check");
    command.current_dir(folder).args([program, "--map", map]);
    command
}

pub fn painter_against_spin() {
    let Some(bench) = shared("bench") else { return };
    if which::which("spin").is_err() {
        return println!("  skipped: spin is not installed");
    }
    let build = tempfile::tempdir().unwrap();
    time(
        Command::new("spin")
            .current_dir(&build)
            .arg("-a")
            .arg(bench.join("painter.pml")),
    );
    time(
        Command::new("cc")
            .current_dir(&build)
            .args("-O2 -DSAFETY -DNOREDUCE -DNOBOUNDCHECK -o pan pan.c".split(' ')),
    );
    let mut verifier = Command::new(build.path().join("pan"));
    verifier.current_dir(&build).args(["-m200000", "-w23"]);

    let mut both = [check(&bench, "painter.irobo", "painter.map"), verifier];
    let [proved] = medians(21, |_| time(&mut both[0]));
    println!("  with its paint left to an adversary {proved:.2?}");
    both[0].arg("--probability");
    let [ours, spin] = medians(5, |index| time(&mut both[index]));
    println!("  robo2csp {ours:.2?}, {:.0} MiB", peak_memory(&both[0]));
    println!("  SPIN     {spin:.2?}, {:.0} MiB", peak_memory(&both[1]));
    println!("  time ratio {:.2}", ours.div_duration_f64(spin));
}

pub fn growth_with_the_map() {
    let Some(bench) = shared("bench") else { return };
    let mut rooms = ["room-10x11.map", "room-74x25.map"].map(|map| check(&bench, "search.irobo", map));
    let [small, large] = medians(201, |index| time(&mut rooms[index]));
    println!(
        "  10x11 {small:.2?}, 74x25 {large:.2?}, ratio {:.1}",
        large.div_duration_f64(small)
    );
}

pub fn start_up() {
    let maps = Path::new(env!("CARGO_MANIFEST_DIR")).join("maps");
    let mut both = [
        check(&maps, "sofa.gd", "sala.map"),
        Command::new(which::which("true").unwrap()),
    ];
    let [typical, empty] = medians(201, |index| time(&mut both[index]));
    println!(
        "  a check {typical:.2?}, an empty process {empty:.2?}, ratio {:.1}",
        typical.div_duration_f64(empty)
    );
}

pub fn generation() {
    let [robo, godonnie] = medians(3, |index| {
        let folder = tempfile::tempdir().unwrap();
        let options = [
            "--language",
            ["robo", "godonnie"][index],
            "--count",
            "5000",
            "--seed",
            "1",
            "--out",
            "corpus",
        ];
        time(robo2csp("gen").current_dir(&folder).args(options))
    });
    println!("  5,000 programs written: ROBO {robo:.2?}, GoDonnie {godonnie:.2?}");
}
