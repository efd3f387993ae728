//! The programs that no plain search can decide.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::corpus::{cases, shared};
use crate::measure::{peak_memory, robo2csp};

fn timed_report(command: &mut Command) -> (Value, Duration) {
    let start = Instant::now();
    let output = command.args(["--format", "json"]).output().unwrap();
    (serde_json::from_slice(&output.stdout).unwrap(), start.elapsed())
}

fn write(folder: &Path, name: &str, text: &Value) {
    std::fs::write(folder.join(name), text.as_str().unwrap_or_default()).unwrap();
}

/// Each is graded alone.
pub fn real_searches() {
    let Some(cases) = cases("verdicts/real-undecided.jsonl") else {
        return;
    };
    let folder = tempfile::tempdir().unwrap();
    let (mut decided, mut times, mut most_memory) = (0, Vec::new(), 0.0_f64);
    for case in &cases {
        write(folder.path(), "a.irobo", &case["script"]);
        let mut command = robo2csp("grade");
        let challenge = shared("corpus/academy/challenges")
            .unwrap()
            .join(case["challenge"].as_str().unwrap());
        command.current_dir(&folder).arg(challenge).arg("a.irobo");
        let (report, taken) = timed_report(&mut command);
        decided += usize::from(report["submissions"][0]["verdict"] != "unknown");
        times.push(taken);
        most_memory = most_memory.max(peak_memory(&command));
    }
    times.sort();
    let (median, longest) = (times[times.len() / 2], times[times.len() - 1]);
    println!(
        "  {decided} of {} decided; median {median:.2?}, at most {longest:.2?} and {most_memory:.0} MiB",
        cases.len()
    );
}

pub fn small_cases() {
    let Some(cases) = cases("verdicts/undecided.jsonl") else {
        return;
    };
    let folder = tempfile::tempdir().unwrap();
    for case in cases {
        for (name, field) in [("a.irobo", "program"), ("b.irobo", "second"), ("a.map", "map")] {
            write(folder.path(), name, &case[field]);
        }
        let words: Vec<_> = case["args"]
            .as_array()
            .unwrap()
            .iter()
            .map(|word| word.as_str().unwrap())
            .collect();
        let mut command = robo2csp(words[0]);
        command.current_dir(&folder).args(&words[1..]).arg("a.irobo");
        if !case["second"].is_null() {
            command.arg("b.irobo");
        }
        if !case["map"].is_null() {
            command.args(["--map", "a.map"]);
        }
        let (report, taken) = timed_report(&mut command);
        println!("  {} {} in {taken:.2?}", case["name"], report["results"][0]["verdict"]);
    }
}

/// A wall follower on every solvable maze, from one corner to the opposite one.
pub fn mazes() {
    let Some(bench) = shared("bench") else { return };
    let folder = tempfile::tempdir().unwrap();
    for side in 5..=8 {
        let (wall, open) = ("A".repeat(side + 2), "?".repeat(side - 1));
        let middle = format!("A{open}?A\n").repeat(side - 2);
        let map = format!("goal:\nassume(solvable)\nmap:\n{wall}\nA{open}*A\n{middle}A@{open}A\n{wall}\n");
        std::fs::write(folder.path().join("a.map"), map).unwrap();
        let mut command = robo2csp("check");
        command
            .current_dir(&folder)
            .arg(bench.join("follower.irobo"))
            .args(["--map", "a.map"]);
        let (report, taken) = timed_report(&mut command);
        let maps = &report["results"][0]["maps"];
        println!(
            "  {side}x{side}: passes {} of {} in {taken:.2?}, {:.0} MiB",
            maps["passed"],
            maps["total"],
            peak_memory(&command)
        );
    }
}
