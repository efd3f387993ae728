//! Every limit and every command must tell the story that the plain checker tells.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::plain::Answer;
use super::small_programs::Sample;
use crate::csp::emit::Comparing;
use crate::engine::{
    Assumption, Claim, Deed, Effort, Ending, Engine, GoalStatus, Limits, Method, Outcome, Pair, Script, Task,
    Termination, Tosses, Verdict,
};
use crate::ir::ErrorKind;
use crate::ir::analysis::{Output, Walker};
use crate::language::common::ast::{self, StatementKind};
use crate::scale::at_scale;
use crate::testing::robo;
use crate::text::Line;

const AMPLE: Limits = Limits {
    steps: 200_000,
    states: 3000,
    depth: 2000,
};
const TIGHT: [Limits; 4] = [
    Limits { steps: 15, ..AMPLE },
    Limits { steps: 150, ..AMPLE },
    Limits { states: 5, ..AMPLE },
    Limits {
        steps: 2000,
        states: 60,
        depth: 6,
    },
];
const MOST_PLAIN_STATES: usize = 30_000;
/// Samples that have shown a fault.
#[rustfmt::skip]
const ONCE_WRONG: [u64; 57] = [
    67835, 62606, 92428, 35518, 74915, 12016, 88259, 73614, 41716, 84409, 15536, 87386, 31104, 32664, 2954, 26339,
    53659, 37378, 74294, 16346, 89587, 39474, 86287, 70589, 86439, 54279, 86954, 64207, 27224, 53455, 50975, 32899,
    31436, 85646, 90334, 33274, 50774, 47614, 16626, 73169, 76797, 18306, 23235, 96378, 89769, 5229, 52149, 72135,
    71517, 2556, 56565, 32304, 68547, 28107, 69996, 32619, 12015,
];

const SEARCHES_ONCE_WRONG: [u64; 1] = [38071];

/// What went wrong.
type Check = Result<(), String>;

macro_rules! require {
    ($condition:expr, $($complaint:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($complaint)+));
        }
    };
}

fn is_same_or_unknown<T: PartialEq>(one: T, other: T, unknown: T) -> bool {
    one == other || one == unknown || other == unknown
}

/// Whether a counter or the stack can both grow and shrink with the coins.
fn is_a_matter_of_chances(task: Task<'_>) -> bool {
    let code = &task.program.code;
    code.tosses() && (code.has_growing_stack() || Walker::of(code, Output::Ignored).is_some())
}

fn agrees_with_plain(task: Task<'_>, verdict: &Verdict, plain: &Answer) -> Check {
    let Verdict {
        outcome,
        goal,
        facts,
        probability,
        ..
    } = verdict;
    // The plain checker takes an end that stays within reach for one that comes. `chances` has the reference for those.
    if facts.is_proved(Claim::CanGoOn) && !plain.can_go_on && plain.meets_horizon && is_a_matter_of_chances(task) {
        return Ok(());
    }
    require!(
        is_same_or_unknown(*outcome, plain.outcome, Outcome::Unknown),
        "{outcome:?}, not {:?}",
        plain.outcome
    );
    let terminates = verdict.terminates();
    require!(
        is_same_or_unknown(terminates, plain.terminates, Termination::Unknown),
        "{terminates:?}, not {:?}",
        plain.terminates
    );
    require!(
        facts.truth(Claim::CanFail) != Some(plain.errors.is_empty()),
        "the errors are {:?}",
        plain.errors
    );
    if let Some(error) = verdict.error() {
        let is_possible = plain
            .errors
            .iter()
            .any(|fault| (fault.kind, fault.line) == (error.kind, error.line));
        require!(is_possible, "{error:?} is not among {:?}", plain.errors);
    }
    // The plain checker has one fate for each state, so it cannot follow a run that comes late to where another fails soon.
    let has_two_fates = plain.errors.iter().any(|fault| plain.excused.contains(&fault.line))
        || (plain.has_late_error && task.program.code.tosses());
    if !has_two_fates {
        require!(
            is_same_or_unknown(*goal, plain.goal, GoalStatus::Unknown),
            "goal {goal:?}, not {:?}",
            plain.goal
        );
        require!(
            facts.truth(Claim::CanGoOn) != Some(!plain.can_go_on),
            "can go on: {}",
            plain.can_go_on
        );
        if let Some(chance) = probability {
            require!(
                chance.high >= plain.least_chance - 1e-9,
                "{chance:?} is below {}",
                plain.least_chance
            );
        }
    }
    if let Some(chance) = probability {
        require!(
            chance.low <= plain.most_chance + 1e-9,
            "{chance:?} is above {}",
            plain.most_chance
        );
    }
    if !plain.excused.is_empty() && facts.is_refuted(Claim::CanFail) {
        require!(
            facts.assumes.contains(Assumption::NoOverflow),
            "an overflow is excused in silence"
        );
        require!(
            probability.is_none_or(|chance| chance.low < 1.0),
            "an excused overflow is said to have no chance"
        );
    }
    if let Some(witness) = &verdict.witness
        && !has_two_fates
        && let Some(repeats) = witness.endless().filter(|repeats| !repeats.has_no_exit)
    {
        let endless = plain.endless_loops(&witness.script.coins.0);
        let finite = loop_lines(task)
            .into_iter()
            .find(|line| repeats.lines.contains(line) && !endless.contains(line));
        require!(finite.is_none(), "the loop on line {finite:?} does not repeat for ever");
    }
    Ok(())
}

fn loop_lines(task: Task<'_>) -> Vec<Line> {
    let source = task.program.source();
    let mut lines = Vec::new();
    ast::walk(
        &crate::testing::tree(source, task.program.language()).body,
        &mut |statement| {
            if matches!(
                statement.kind,
                StatementKind::Repeat { .. } | StatementKind::While { .. } | StatementKind::For { .. }
            ) {
                lines.push(source.line_of(statement.span));
            }
        },
    );
    lines
}

fn differs_only_by_unknown(one: &Verdict, other: &Verdict) -> Check {
    let is_alike = is_same_or_unknown(one.outcome, other.outcome, Outcome::Unknown)
        && is_same_or_unknown(one.terminates(), other.terminates(), Termination::Unknown)
        && is_same_or_unknown(one.goal, other.goal, GoalStatus::Unknown);
    require!(
        is_alike && !one.facts.contradicts(&other.facts),
        "a limit turns {:?} into {:?}",
        one.facts,
        other.facts
    );
    Ok(())
}

fn is_shown_by_its_witness(task: Task<'_>, verdict: &Verdict) -> Check {
    let is_open = verdict.outcome == Outcome::Unknown || verdict.terminates() == Termination::Unknown;
    require!(!is_open || verdict.limit().is_some(), "an unknown names no limit");
    require!(
        verdict.witness.is_some() == (verdict.outcome == Outcome::Fail),
        "only a failure, and each, has a witness"
    );
    let Some(witness) = &verdict.witness else { return Ok(()) };
    let told = &witness.trace;
    if witness.endless().is_some_and(|repeats| repeats.can_turn_back) {
        require!(told.outcome == Outcome::Fail, "a run that drifts away does not fail");
        return Ok(());
    }
    let run = task.run(
        &Tosses::Scripted(&Script {
            coins: witness.script.coins.clone(),
            ..Script::default()
        }),
        100,
        AMPLE,
    );
    require!(
        told.outcome == Outcome::Fail,
        "the witness does not fail: {:?}",
        told.ending
    );
    require!(
        run.outcome == Outcome::Fail,
        "run does not fail: {:?}, and check said {:?}",
        run.ending,
        told.ending
    );
    if let Some(error) = verdict.error() {
        require!(
            told.ending == Ending::Error(error.clone()),
            "the witness of {error:?} is {:?}",
            told.ending
        );
    }
    let is_same = match (&told.ending, &run.ending) {
        (Ending::NoWayOut, ending) => *ending != Ending::End,
        // Some provers do not know the lines.
        (Ending::Endless(told), Ending::Endless(found)) if told.lines.is_empty() || found.lines.is_empty() => true,
        (Ending::Endless(told), Ending::Endless(found)) if told.has_no_exit => {
            found.lines.iter().all(|line| told.lines.contains(line))
        }
        (Ending::Endless(told), Ending::Endless(found)) if found.has_no_exit => {
            told.lines.iter().all(|line| found.lines.contains(line))
        }
        (Ending::Endless(told), Ending::Endless(found)) => told.lines == found.lines,
        (told, found) => told == found,
    };
    require!(is_same, "check tells {:?}, and run tells {:?}", told.ending, run.ending);
    if matches!(told.ending, Ending::End | Ending::Endless(_)) {
        require!(
            told.misses.is_empty() == run.misses.is_empty(),
            "only one of check and run misses the goal"
        );
        require!(
            !task.allows_endless() || !told.misses.is_empty(),
            "the witness does not say what it misses"
        );
    }
    Ok(())
}

/// By outcomes, a program is the same as an empty loop just when it can neither end nor fail.
fn is_compared_alike(task: Task<'_>, verdict: &Verdict) -> Check {
    let pair = Pair {
        programs: [task.program, &robo("repeat { }")],
        world: task.world,
        goal: None,
        comparing: Comparing::Outcomes,
    };
    let [within, contains] = pair.compare(Engine::Native, AMPLE).unwrap().within;
    let [ends, fails, goes_on] =
        [Claim::CanEnd, Claim::CanFail, Claim::CanGoOn].map(|claim| verdict.facts.truth(claim));
    let only_goes_on = ends.zip(fails).map(|(ends, fails)| !ends && !fails);
    require!(
        is_same_or_unknown(within, only_goes_on, None),
        "equiv says within: {within:?}"
    );
    require!(
        is_same_or_unknown(contains, goes_on, None),
        "equiv says contains: {contains:?}"
    );
    Ok(())
}

/// Gives the names of what the sample has exercised.
fn examine(sample: &Sample) -> Result<Vec<&'static str>, String> {
    let (program, world, goal) = sample.compile();
    let task = Task {
        program: &program,
        world: &world,
        goal: Some(&goal),
    };
    let mut verdicts = vec![
        task.check_natively(AMPLE, Effort::Usual),
        task.check_natively(AMPLE, Effort::Verdict),
    ];
    verdicts.extend(TIGHT.map(|limits| task.check_natively(limits, Effort::Usual)));
    for (index, verdict) in verdicts.iter().enumerate() {
        for earlier in &verdicts[..index] {
            differs_only_by_unknown(earlier, verdict)?;
        }
        is_shown_by_its_witness(task, verdict).map_err(|complaint| format!("setting {index}: {complaint}"))?;
    }
    is_compared_alike(task, &verdicts[0])?;

    let agrees = |plain: &Answer| -> Check {
        for verdict in &verdicts {
            agrees_with_plain(task, verdict, plain)?;
        }
        Ok(())
    };
    let horizon = sample.horizon;
    // A loop may outlast the horizon and still end, or a search may need more room. So only a second look counts.
    let plain = match Answer::of(task, horizon, MOST_PLAIN_STATES) {
        Some(plain) if agrees(&plain).is_ok() => Some(plain),
        Some(plain) => match Answer::of(task, 8 * horizon, 100 * MOST_PLAIN_STATES) {
            Some(second) => Some(second),
            // Two loops that share a counter can make a run seem stuck well before the horizon.
            None if plain.meets_horizon && plain.can_go_on => None,
            None => Some(plain),
        },
        None => None,
    };
    if let Some(plain) = &plain {
        agrees(plain)?;
    }
    Ok(exercised(task, &verdicts[0], plain.as_ref()))
}

fn exercised(task: Task<'_>, verdict: &Verdict, plain: Option<&Answer>) -> Vec<&'static str> {
    let (tosses, passes) = (task.program.code.tosses(), verdict.outcome == Outcome::Pass);
    let trace = verdict.witness.as_ref().map(|witness| &witness.trace);
    let repeats = verdict.witness.as_ref().and_then(|witness| witness.endless());
    let is_excused = plain.is_some_and(|plain| !plain.excused.is_empty());
    let is_decided = verdict.outcome != Outcome::Unknown;
    let is_by = |method| plain.is_some() && verdict.method == Some(method);
    let all = [
        ("programs", true),
        ("decided", is_decided),
        ("decided by both", is_decided && plain.is_some()),
        ("pass", passes),
        ("by a slice", is_by(Method::Slice)),
        ("by diagrams", is_by(Method::Diagrams)),
        ("against an adversary", is_by(Method::Adversary)),
        ("by a guided search", is_by(Method::GuidedSearch)),
        ("by a long run", is_by(Method::LongRun)),
        ("by summaries", is_by(Method::Summaries)),
        ("by a counter's walk", is_by(Method::CounterWalk)),
        (
            "overflow",
            verdict.error().is_some_and(|error| error.kind == ErrorKind::Overflow),
        ),
        (
            "other error",
            verdict.error().is_some_and(|error| error.kind != ErrorKind::Overflow),
        ),
        (
            "excused without coins",
            is_excused && !tosses && verdict.error().is_none(),
        ),
        (
            "excused in a search that ends",
            is_excused && verdict.terminates() == Termination::AlmostSurely,
        ),
        (
            "excused in an endless search",
            is_excused && tosses && verdict.facts.is_proved(Claim::CanGoOn),
        ),
        (
            "leap",
            trace.is_some_and(|trace| trace.events.iter().any(|event| matches!(event.deed, Deed::Skipped(_)))),
        ),
        ("loop with no exit", repeats.is_some_and(|repeats| repeats.has_no_exit)),
        (
            "endless recursion",
            repeats.is_some_and(|repeats| repeats.recursing.is_some()),
        ),
    ];
    all.into_iter()
        .filter(|(_, is_exercised)| *is_exercised)
        .map(|(name, _)| name)
        .collect()
}

/// Each of `wanted` must be exercised by one sample in 500.
fn examine_all(sample: fn(u64) -> Sample, count: u64, once_wrong: &[u64], wanted: &[&str]) {
    let examined = (0..count)
        .into_par_iter()
        .chain(once_wrong.par_iter().copied())
        .map(|seed| {
            let sample = sample(seed);
            let result = std::panic::catch_unwind(|| at_scale(sample.scale, || examine(&sample)));
            let Sample {
                text,
                conditions,
                scale,
                ..
            } = sample;
            let result = result.unwrap_or(Err("a panic".to_owned()));
            result
                .map_err(|complaint| format!("sample {seed}, to {}: {complaint}\n{conditions}\n{text}", scale.max_int))
        });
    let (mut counts, mut complaints) = (BTreeMap::<_, u64>::new(), Vec::new());
    for result in examined.collect::<Vec<_>>() {
        match result {
            Ok(names) => {
                for name in names {
                    *counts.entry(name).or_default() += 1;
                }
            }
            Err(complaint) => complaints.push(complaint),
        }
    }
    println!("{counts:#?}");
    complaints.sort_by_key(String::len);
    assert!(
        complaints.is_empty(),
        "{} fail:\n\n{}",
        complaints.len(),
        complaints[..complaints.len().min(40)].join("\n\n")
    );
    for name in wanted {
        assert!(
            counts.get(name).is_some_and(|found| found * 500 >= count),
            "too little is exercised: {name}"
        );
    }
    assert!(counts["decided by both"] * 100 >= count * 80, "too little is compared");
}

fn examine_small_programs(count: u64) {
    let wanted = [
        "pass",
        "overflow",
        "other error",
        "excused without coins",
        "excused in a search that ends",
        "excused in an endless search",
        "leap",
        "loop with no exit",
        "endless recursion",
    ];
    examine_all(Sample::numbered, count, &ONCE_WRONG, &wanted);
}

fn examine_searches(count: u64) {
    let wanted = [
        "by a slice",
        "by diagrams",
        "against an adversary",
        "by a guided search",
        "by a long run",
        "by summaries",
        "by a counter's walk",
    ];
    examine_all(Sample::searching, count, &SEARCHES_ONCE_WRONG, &wanted);
}

#[test]
fn on_small_programs() {
    examine_small_programs(1000);
}

#[test]
fn on_random_searches() {
    examine_searches(1000);
}

/// Its counter hides the loop from all but the slice. A witness for it is too slow to be among [`ONCE_WRONG`].
#[test]
fn a_loop_that_only_the_slice_shows_still_says_what_it_misses() {
    let sample = Sample::numbered(56325);
    at_scale(sample.scale, || {
        let (program, world, goal) = sample.compile();
        let task = Task::new(&program, &world, Some(&goal)).unwrap();
        let run = task.run(&Tosses::Scripted(&Script::of_coins(vec![false])), 100, AMPLE);
        assert!(matches!(run.ending, Ending::Endless(_)));
        assert_eq!((run.outcome, run.misses.len()), (Outcome::Fail, 1));
    });
}

mod in_full {
    fn count() -> u64 {
        std::env::var("ROBO2CSP_SAMPLES").map_or(100_000, |count| count.parse().unwrap())
    }

    #[test]
    #[ignore = "takes minutes: cargo test --release --lib one_story::in_full -- --ignored --nocapture"]
    fn on_small_programs() {
        super::examine_small_programs(count());
    }

    #[test]
    #[ignore = "takes minutes: cargo test --release --lib one_story::in_full -- --ignored --nocapture"]
    fn on_random_searches() {
        super::examine_searches(count() / 2);
    }
}
