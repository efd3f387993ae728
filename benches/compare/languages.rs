//! The controller languages.

use crate::crane::{Arithmetic, Rules, checked};
use crate::measure::{medians, peak_memory, robo2csp, time};

pub fn crane() {
    let Some(program) = checked(Rules::Ten, Arithmetic::Ours, 50) else {
        return;
    };
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("crane.fs"), program).unwrap();
    let mut check = robo2csp("check");
    check.arg("crane.fs").current_dir(folder.path());
    let [taken] = medians(9, |_| time(&mut check));
    println!(
        "  the ten rules, on all 65,536 inputs: {taken:.0?}, {:.0} MiB",
        peak_memory(&check)
    );
}
