//! Grading the Academy's real submissions, from files on disk to reports on disk.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use rayon::prelude::*;
use serde_json::Value;

use crate::corpus::{records, shared};
use crate::measure::{medians, peak_memory, robo2csp, time};

fn hand_in(folder: &Path, student: usize, record: &Value) {
    std::fs::create_dir_all(folder).unwrap();
    std::fs::write(
        folder.join(format!("{student}.irobo")),
        record["script"].as_str().unwrap(),
    )
    .unwrap();
}

fn challenge(record: &Value) -> &str {
    record["challenge"].as_str().unwrap()
}

fn grade(challenge: &str, class: &Path, results: &Path) -> Command {
    let mut command = robo2csp("grade");
    command
        .arg(shared("corpus/academy/challenges").unwrap().join(challenge))
        .arg(class)
        .arg("--out")
        .arg(results);
    command
}

/// One `grade` for each challenge: first one after another, then as many at a time as there are cores.
pub fn all_submissions() {
    let Some(records) = records("academy/submissions.jsonl") else {
        return;
    };
    let classes = tempfile::tempdir().unwrap();
    for (student, record) in records.iter().enumerate() {
        hand_in(&classes.path().join(challenge(record)), student, record);
    }
    let challenges: BTreeSet<_> = records.iter().map(challenge).collect();
    let results = tempfile::tempdir().unwrap();
    let mut round = 0;
    let [in_turn, together] = medians(3, |index| {
        round += 1;
        let grade_class = |name: &&str| {
            time(&mut grade(
                name,
                &classes.path().join(name),
                &results.path().join(format!("{round}-{name}")),
            ));
        };
        let start = Instant::now();
        match index {
            0 => {
                for challenge in &challenges {
                    grade_class(challenge);
                }
            }
            _ => challenges.par_iter().for_each(grade_class),
        }
        start.elapsed()
    });
    println!("  {} submissions in {} classes", records.len(), challenges.len());
    println!("  one class at a time {in_turn:.2?}, one class a core {together:.2?}");
}

/// The submissions of the challenge that has the most, repeated to make a class of each size.
pub fn growth_with_the_class() {
    let Some(records) = records("academy/submissions.jsonl") else {
        return;
    };
    let handed_in = |name: &str| {
        records
            .iter()
            .filter(|record| challenge(record) == name)
            .collect::<Vec<_>>()
    };
    let challenges: BTreeSet<_> = records.iter().map(challenge).collect();
    let busiest = challenges.into_iter().max_by_key(|name| handed_in(name).len()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    for size in [2_000, 6_000, 20_000] {
        let class = folder.path().join(size.to_string());
        for (student, record) in handed_in(busiest).into_iter().cycle().take(size).enumerate() {
            hand_in(&class, student, record);
        }
        let mut commands = (0..).map(|round| grade(busiest, &class, &folder.path().join(format!("{size}-{round}"))));
        let [taken] = medians(3, |_| time(&mut commands.next().unwrap()));
        let memory = peak_memory(&commands.next().unwrap());
        println!(
            "  {size} for {busiest}: {taken:.2?}, {memory:.0} MiB, {:.0?} each",
            taken / size as u32
        );
    }
}

/// The first 25 challenges by name that have 40 submissions, and a folder for each of 40 students with one of each.
pub fn a_course() {
    const EXERCISES: usize = 25;
    const STUDENTS: usize = 40;
    let Some(records) = records("academy/submissions.jsonl") else {
        return;
    };
    let mut handed_in = BTreeMap::<_, Vec<_>>::new();
    for record in &records {
        handed_in
            .entry(challenge(record))
            .or_default()
            .push(record["script"].as_str().unwrap());
    }
    handed_in.retain(|_, scripts| scripts.len() >= STUDENTS);
    let folder = tempfile::tempdir().unwrap();
    let [course, class] = ["course", "class"].map(|name| folder.path().join(name));
    for (name, scripts) in handed_in.into_iter().take(EXERCISES) {
        std::fs::create_dir_all(course.join(name)).unwrap();
        for file in shared("corpus/academy/challenges")
            .unwrap()
            .join(name)
            .read_dir()
            .unwrap()
            .flatten()
        {
            std::fs::copy(file.path(), course.join(name).join(file.file_name())).unwrap();
        }
        for (student, script) in scripts.iter().take(STUDENTS).enumerate() {
            let own = class.join(format!("student {student}"));
            std::fs::create_dir_all(&own).unwrap();
            std::fs::write(own.join(format!("{name}.irobo")), script).unwrap();
        }
    }
    let mut command = robo2csp("grade");
    command
        .args([&course, &class])
        .arg("--out")
        .arg(folder.path().join("results"));
    let [taken] = medians(5, |_| time(&mut command));
    println!(
        "  {} exercises, {STUDENTS} students: {taken:.2?}",
        course.read_dir().unwrap().count()
    );
}
