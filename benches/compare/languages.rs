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

/// Three agents that count, tell each other their beliefs, and ask about them.
const THREE_AGENTS: &str = "agent Clerk:
    objectives:
        work.
    plans:
        +o work:
            for turn in range(2):
                total = step(total)
                Clerk0.add_belief('done(turn)')
                Clerk1.ask_one('seen(Turn)')
        +b done(Turn):
            remove_belief('done(Turn)')
    functions:
        step(count):
            return count + 1
environment Office:
    total = 0
    agent Clerk, amount = 3
";

pub fn agents() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("office.bdi"), THREE_AGENTS).unwrap();
    let mut check = robo2csp("check");
    check
        .args(["office.bdi", "--format", "json"])
        .current_dir(folder.path());
    let report: serde_json::Value = serde_json::from_slice(&check.output().unwrap().stdout).unwrap();
    let states = report["results"][0]["states"].as_f64().unwrap();
    let [taken] = medians(5, |_| time(&mut check));
    let rate = states / taken.as_secs_f64();
    println!(
        "  {states} states in {taken:.2?}: {rate:.0} a second, in {:.0} MiB",
        peak_memory(&check)
    );
}
