//! RoboMind Academy's real runs and submissions.

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;
use robo2csp::{Goal, World};
use serde_json::Value;

use crate::corpus::{challenges, records};
use crate::support::{Folder, Output};

/// Grades every record on its challenge, through the command line, and pairs it with its row.
fn graded(file: &str) -> Option<Vec<(Value, Value)>> {
    let (records, challenges) = (records(file)?, challenges()?);
    let mut by_challenge = HashMap::<_, Vec<_>>::new();
    for record in records {
        by_challenge
            .entry(record["challenge"].as_str().unwrap().to_owned())
            .or_default()
            .push(record);
    }
    let classes = challenges.par_iter().filter_map(|challenge| {
        let records = by_challenge.get(&challenge.name)?;
        let folder = records
            .iter()
            .enumerate()
            .fold(Folder::new(), |folder, (index, record)| {
                folder.with(&format!("{index}.irobo"), record["script"].as_str().unwrap())
            });
        let report = Output::of(folder.command("grade --format json").arg(&challenge.folder).arg(".")).json();
        let rows = report["submissions"].as_array().unwrap().clone();
        assert_eq!(rows.len(), records.len());
        Some(records.iter().cloned().zip(rows).collect::<Vec<_>>())
    });
    Some(classes.flatten().collect())
}

#[test]
fn every_map_and_every_goal_loads() {
    let Some(challenges) = challenges() else { return };
    let goals = challenges.iter().filter_map(|challenge| {
        let (world, goal) = (
            World::read(&challenge.map).unwrap(),
            challenge.folder.join("success.json"),
        );
        goal.exists().then(|| Goal::read(goal, &world).unwrap())
    });
    assert_eq!((goals.count(), challenges.len()), (122, 176));
}

#[test]
fn every_recorded_run_ends_in_the_recorded_state() {
    let Some(runs) = graded("academy/runs.jsonl") else {
        return;
    };
    assert_eq!(runs.len(), 4335);
    for (record, row) in runs {
        for (key, recorded) in record["final"].as_object().unwrap() {
            assert_eq!(&row["results"][0]["final"][key], recorded, "{key} of {record}");
        }
    }
}

#[test]
fn real_submissions_are_decided_and_graded_as_the_academy_graded_them() {
    let Some(submissions) = graded("academy/submissions.jsonl") else {
        return;
    };
    assert_eq!(submissions.len(), 20_000);

    let tosses = |record: &Value| {
        ["flipcoin", "kopofmunt", "sortear"]
            .iter()
            .any(|word| record["script"].as_str().unwrap().to_lowercase().contains(word))
    };
    let without_coins: Vec<_> = submissions.iter().filter(|(record, _)| !tosses(record)).collect();
    let mut kinds = BTreeMap::<_, usize>::new();
    for (record, row) in without_coins
        .iter()
        .filter(|(record, row)| record["passed"] != (row["verdict"] == "pass"))
    {
        *kinds
            .entry(format!(
                "Academy {}, here {} and {}",
                record["passed"], row["verdict"], row["results"][0]["terminates"]
            ))
            .or_default() += 1;
    }
    let differing: usize = kinds.values().sum();
    println!("{differing} of {} differ: {kinds:#?}", without_coins.len());
    assert!(differing * 1000 <= without_coins.len() * 5);

    let compiled: Vec<_> = submissions
        .iter()
        .map(|(_, row)| row)
        .filter(|row| row["verdict"] != "invalid")
        .collect();
    let undecided = compiled.iter().filter(|row| row["verdict"] == "unknown").count();
    let open_ended = compiled
        .iter()
        .filter(|row| row["verdict"] != "unknown" && row["results"][0]["terminates"] == "unknown")
        .count();
    println!(
        "of {} that compile, {undecided} are undecided, and {open_ended} more get a verdict without it being known whether they end",
        compiled.len()
    );
    assert!(undecided * 5000 <= compiled.len());

    let mistakes: Vec<_> = submissions
        .iter()
        .filter(|(_, row)| row["verdict"] == "invalid")
        .map(|(_, row)| &row["diagnostics"][0])
        .collect();
    let generic = mistakes
        .iter()
        .filter(|mistake| mistake["code"] == "unexpected-text")
        .count();
    println!(
        "of {} that do not compile, {generic} get a general message",
        mistakes.len()
    );
    assert!(generic * 100 <= mistakes.len());
}
