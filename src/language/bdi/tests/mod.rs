//! Holds both engines to a plain interpreter that tries every schedule.

mod logic;
mod plain;
mod writer;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::parser::parse;
use super::system::System;
use crate::engine::{Assumption, Claim, Effort, Ending, Engine, Options, Task, Verdict, disagreements};
use crate::ir::{Bound, ErrorKind, Room};
use crate::testing::{compile, goal};
use crate::text::words::joined;
use crate::{Language, World};
use logic::{Datum, Fact};
use plain::State;
use writer::Writer;

const MOST_STATES: usize = 1200;
const LARGEST_STATE: usize = 45;

/// All that the schedules of a system can do.
#[derive(Default)]
struct Fates {
    /// A condition that is true of just that end, and the fewest turns that it takes.
    ends: BTreeMap<String, usize>,
    errors: BTreeMap<ErrorKind, usize>,
    has_loop: bool,
    has_fair_loop: bool,
}

fn ready<'s>(system: &System<'s>, state: &State<'s>) -> Vec<usize> {
    (0..system.agents.len())
        .filter(|&agent| state.is_ready(system, agent))
        .collect()
}

fn description<'s>(system: &System<'s>, state: &State<'s>) -> String {
    let believes = |(name, value): (&str, i32)| {
        let fact = Fact {
            name: name.to_owned(),
            arguments: vec![Datum::Number(value)],
            annotations: Vec::new(),
        };
        let not = if state.answers(system, 0, &fact).is_empty() {
            "not "
        } else {
            ""
        };
        format!("{not}believes(A0, {name}({value}))")
    };
    let words = joined(state.said.iter().map(|word| format!("\"{word}\"")), ", ");
    format!(
        "(said({words}) and {})",
        joined([("p", 1), ("p", 3), ("r", 2)].map(believes), " and ")
    )
}

/// `None` if there are too many states.
fn fates<'s>(system: &'s System<'s>) -> Option<Fates> {
    let (mut fates, mut states) = (Fates::default(), vec![(State::start(system), 0)]);
    let (mut numbers, mut moves) = (
        HashMap::from([(states[0].0.clone(), 0)]),
        Vec::<Vec<(usize, usize)>>::new(),
    );
    while let Some((state, turns)) = states.get(moves.len()).cloned() {
        if states.len() > MOST_STATES || state.size() > LARGEST_STATE {
            return None;
        }
        let (ready, mut own) = (ready(system, &state), Vec::new());
        if ready.is_empty() && state.has_intentions() {
            let known = fates.errors.entry(ErrorKind::Deadlock).or_insert(turns);
            *known = turns.min(*known);
        } else if ready.is_empty() {
            fates.ends.entry(description(system, &state)).or_insert(turns);
        }
        for agent in ready {
            match state.after_turn(system, agent) {
                Err(kind) => {
                    fates.errors.entry(kind).or_insert(turns + 1);
                }
                Ok(next) => {
                    let number = *numbers.entry(next.clone()).or_insert(states.len());
                    if number == states.len() {
                        states.push((next, turns + 1));
                    }
                    own.push((agent, number));
                }
            }
        }
        moves.push(own);
    }
    let onward = |start: usize| {
        let (mut reached, mut pending) = (vec![false; moves.len()], vec![start]);
        while let Some(from) = pending.pop() {
            pending.extend(
                moves[from]
                    .iter()
                    .map(|&(_, to)| to)
                    .filter(|&to| !std::mem::replace(&mut reached[to], true)),
            );
        }
        reached
    };
    let reaches: Vec<_> = (0..moves.len()).map(onward).collect();
    for start in (0..moves.len()).filter(|&start| reaches[start][start]) {
        let is_inside = |state: usize| reaches[start][state] && reaches[state][start];
        let gets_its_due = |agent: usize| {
            (0..moves.len()).filter(|&state| is_inside(state)).any(|state| {
                !states[state].0.is_ready(system, agent)
                    || moves[state].iter().any(|&(mover, to)| mover == agent && is_inside(to))
            })
        };
        fates.has_loop = true;
        fates.has_fair_loop = fates.has_fair_loop || (0..system.agents.len()).all(gets_its_due);
    }
    Some(fates)
}

/// The interpreter must find on the witness's schedule what the witness says.
fn assert_witness_is_real<'s>(system: &'s System<'s>, verdict: &Verdict, text: &str) {
    let witness = verdict.witness.as_ref().expect(text);
    let lap_start = witness.script.trap.as_ref().map(|trap| trap.first_coin);
    let (lead, lap) = witness
        .script
        .turns
        .split_at(lap_start.unwrap_or(witness.script.turns.len()));
    let follow = |start: &State<'s>, turns: &[u8], passed_over: &mut Vec<usize>| {
        turns
            .iter()
            .map(|&agent| usize::from(agent))
            .try_fold(start.clone(), |state, agent| {
                assert!(state.is_ready(system, agent), "{text}");
                passed_over.retain(|&other| other != agent && state.is_ready(system, other));
                state.after_turn(system, agent)
            })
    };
    match (
        &witness.trace.ending,
        follow(&State::start(system), &[lead, lap].concat(), &mut Vec::new()),
    ) {
        (Ending::Error(error), Err(kind)) => assert_eq!(error.kind, kind, "{text}"),
        (Ending::Error(error), Ok(state)) => {
            assert!(
                error.kind == ErrorKind::Deadlock && ready(system, &state).is_empty() && state.has_intentions(),
                "{text}"
            );
        }
        (Ending::End, Ok(state)) => {
            let said: Vec<_> = witness.trace.said.words.iter().map(ToString::to_string).collect();
            assert!(
                state.said == said && ready(system, &state).is_empty() && !state.has_intentions(),
                "{text}"
            );
        }
        (Ending::Endless(_), Ok(state)) => {
            let mut passed_over = ready(system, &state);
            assert!(
                follow(&state, lap, &mut passed_over) == Ok(state) && passed_over.is_empty(),
                "{text}"
            );
        }
        (ending, _) => panic!("{ending:?}\n{text}"),
    }
}

#[test]
fn on_every_schedule_the_engines_do_what_the_interpreter_does() {
    let samples = std::env::var("ROBO2CSP_SAMPLES").map_or(150, |count| count.parse().unwrap());
    let (world, mut seen, mut checked) = (World::empty_room(), BTreeSet::new(), 0);
    let options = Options {
        effort: Effort::Exhaustive,
        ..Options::default()
    };
    let room = Bound::ALL
        .into_iter()
        .fold(Room::default(), |room, bound| room.with(bound, 24));
    for seed in 0..samples {
        let text = Writer::new(seed).program();
        let program = compile(&text, Language::Bdi).with_room(room).unwrap();
        let (files, harvest) = parse(program.source()).unwrap();
        let system = System::link(program.source(), &files, &harvest.plans).unwrap();
        let Some(Fates {
            ends,
            errors,
            has_loop,
            has_fair_loop,
        }) = fates(&system)
        else {
            continue;
        };
        let check = |conditions: &str, engine| {
            let goal = goal(conditions, &world);
            Task::new(&program, &world, Some(&goal))
                .unwrap()
                .check(engine, &options)
                .unwrap()
        };
        let any_end = joined(ends.keys().map(String::as_str).chain(["bumped"]), " or ");
        let verdict = check(&any_end, Engine::Native);
        if verdict.facts.limit.is_some() {
            continue;
        }
        checked += 1;
        let claims =
            [Claim::CanEnd, Claim::CanFail, Claim::CanGoOn, Claim::CanMissGoal].map(|claim| verdict.facts.truth(claim));
        assert_eq!(
            claims,
            [!ends.is_empty(), !errors.is_empty(), has_fair_loop, false].map(Some),
            "{text}{ends:?}{errors:?}"
        );
        let needs_fairness = verdict.facts.assumes.contains(Assumption::FairSchedule);
        assert_eq!(needs_fairness, has_loop && !has_fair_loop, "{text}");
        if let Some(witness) = &verdict.witness {
            assert_witness_is_real(&system, &verdict, &text);
            assert!(
                errors
                    .values()
                    .min()
                    .is_none_or(|&fewest| fewest == witness.script.turns.len()),
                "{text}"
            );
        }
        // No end may be missing, so one is picked to be the only miss.
        if let Some((end, &turns)) = ends.iter().nth(seed as usize % ends.len().max(1)) {
            let missed = check(&format!("not {end}"), Engine::Native);
            assert!(missed.facts.is_proved(Claim::CanMissGoal), "{text}{end}");
            assert_witness_is_real(&system, &missed, &text);
            assert!(
                verdict.witness.is_some() || missed.witness.unwrap().script.turns.len() == turns,
                "{text}{end}"
            );
        }
        if seed % 4 == 0 && verdict.states < 150 {
            let modelled = check(&any_end, Engine::Csp);
            assert_eq!(
                (modelled.outcome, modelled.facts.assumes),
                (verdict.outcome, verdict.facts.assumes),
                "{text}"
            );
            if modelled.witness.is_some() {
                assert_witness_is_real(&system, &modelled, &text);
            }
            assert!(disagreements(&[verdict, modelled], true).is_empty(), "{text}");
        }
        seen.extend(errors.keys().map(|kind| kind.name_in_models()));
        if has_loop {
            seen.insert(if has_fair_loop { "fair loop" } else { "unfair loop" }.to_owned());
        }
    }
    assert!(checked * 2 > samples, "only {checked} were small enough");
    for fate in [
        "Deadlock",
        "WrongType",
        "UnboundVariable",
        "DivisionByZero",
        "BadIndex",
        "fair loop",
        "unfair loop",
    ] {
        assert!(seen.contains(fate), "{fate} is not among {seen:?}");
    }
}
