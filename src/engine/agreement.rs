//! Compares two engines' verdicts. Any difference is a bug in one of them, or in the translation.

use super::{Claim, Engine, GoalStatus, Outcome, Termination, Verdict};
use crate::world::Robot;

/// What two verdicts differ in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Aspect {
    Terminates,
    Verdict,
    Goal,
    Error,
    Final,
    Maps,
    Deadlock,
    Assertion,
}

#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Disagreement {
    pub(crate) map: String,
    pub(crate) engines: [Engine; 2],
    pub(crate) about: Aspect,
}

/// `verdicts` are for one program on one map. An `unknown` disagrees with nothing.
pub(crate) fn disagreements(verdicts: &[Verdict], tosses: bool) -> Vec<Disagreement> {
    let mut found = Vec::new();
    for (index, one) in verdicts.iter().enumerate() {
        for other in &verdicts[index + 1..] {
            if let Some(about) = difference(one, other, tosses) {
                found.push(Disagreement {
                    about,
                    map: one.map.clone(),
                    engines: [one.engine, other.engine],
                });
            }
        }
    }
    found
}

fn difference(one: &Verdict, other: &Verdict, tosses: bool) -> Option<Aspect> {
    fn differ<T: PartialEq>(one: T, other: T, unknown: T) -> bool {
        one != other && one != unknown && other != unknown
    }
    if differ(one.terminates(), other.terminates(), Termination::Unknown) {
        return Some(Aspect::Terminates);
    }
    let lacks_error = |one: &Verdict, other: &Verdict| one.facts.is_refuted(Claim::CanFail) && other.error().is_some();
    // With several runs, each engine may well find another error first.
    let has_one_run = !tosses && one.members.is_none();
    let errors_differ = one
        .error()
        .zip(other.error())
        .is_some_and(|(one, other)| has_one_run && (one.kind, one.line) != (other.kind, other.line));
    let robot = |verdict: &Verdict| {
        verdict.end.as_ref().map(|end| Robot {
            bumped: end.robot.bumped && !tosses,
            ..end.robot
        })
    };
    let members = |verdict: &Verdict| {
        verdict
            .members
            .clone()
            .filter(|members| members.decided == members.total)
    };
    [
        (
            Aspect::Error,
            errors_differ || lacks_error(one, other) || lacks_error(other, one),
        ),
        (Aspect::Final, differ(robot(one), robot(other), None)),
        (Aspect::Goal, differ(one.goal, other.goal, GoalStatus::Unknown)),
        (Aspect::Maps, differ(members(one), members(other), None)),
        (Aspect::Verdict, differ(one.outcome, other.outcome, Outcome::Unknown)),
        (
            Aspect::Deadlock,
            differ(one.deadlock.stuck, other.deadlock.stuck, None)
                || differ(one.deadlock.stops, other.deadlock.stops, None),
        ),
    ]
    .into_iter()
    .find_map(|(aspect, differs)| differs.then_some(aspect))
}
