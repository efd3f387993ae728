//! Deciding a family case by case must give what checking each member in turn gives.

use num_bigint::BigUint;
use proptest::prelude::*;

use crate::csp::emit::Comparing;
use crate::engine::{Effort, Engine, Limits, Options, Outcome, Pair, Task, disagreements};
use crate::goal::Goal;
use crate::program::Program;
use crate::scale::{Scale, at_scale};
use crate::testing::{goal, robo, seeded, source, world};
use crate::world::{Cell, World};

const PROGRAMS: [&str; 8] = [
    "",
    "repeatWhile(not frontIsBeacon) { if (rightIsBeacon) { right } else if (rightIsClear) { right forward } else if (frontIsClear) { forward } else { left } }",
    "repeatWhile(not pickUp) { if (flipCoin) { forward } else { right } }",
    "forward(frontIsClear) right forward(5) eatUp",
    "paintWhite repeat(4) { if (flipCoin) { forward(2) } left } pickUp right putDown",
    "n = 0 repeatWhile(not frontIsBeacon) { n = n + 1 forward(n) right }",
    "procedure p(n) { if (n > 0 and frontIsClear) { forward p(n - 1) backward } else { right } } p(2) p(leftIsClear) show(rightIsClear)",
    "repeat { if (frontIsObstacle) { eatUp left } else { forward } }",
];

const GOALS: [&str; 7] = [
    "steps >= 0",
    "carrying",
    "near(1) or not bumped",
    "beacon(2,0) or beacons == 0",
    "steps < 3",
    "visited(1)\nallow(endless)",
    "not beacon(0,0,2,0)",
];

/// With next to no first round, a family goes to the diagrams at once.
fn scale_for(by_diagrams: bool) -> Scale {
    if by_diagrams {
        Scale {
            first_round: 1,
            ..Scale::FULL
        }
    } else {
        Scale::FULL
    }
}

fn families() -> impl Strategy<Value = String> {
    let cell = prop::sample::select(&['?', '?', '?', ' ', ' ', 'A', '+', '+', '*'][..]);
    (prop::collection::vec(cell, 9), 0..9_usize, 1..9_usize).prop_map(|(mut cells, robot, place)| {
        (cells[robot], cells[(robot + place) % 9]) = ('@', '1');
        cells
            .chunks(3)
            .fold("map:\n".to_owned(), |text, row| text + &String::from_iter(row) + "\n")
    })
}

fn members(family: &World) -> Vec<World> {
    let (walls, beacons) = (&family.family.walls, &family.family.beacons);
    let beacon_choices: Vec<_> = if beacons.is_empty() {
        vec![None]
    } else {
        beacons.iter().copied().map(Some).collect()
    };
    let choices = (0..1 << walls.len()).flat_map(|bits: u32| beacon_choices.iter().map(move |&beacon| (bits, beacon)));
    let filled = |(bits, beacon): (u32, Option<Cell>)| {
        walls
            .iter()
            .enumerate()
            .filter(|(index, _)| bits >> index & 1 == 1)
            .map(|(_, &cell)| cell)
            .chain(beacon)
            .collect::<Vec<_>>()
    };
    choices
        .map(|choice| world(&family.member_text(&filled(choice))))
        .collect()
}

/// Worked out on the text, apart from the code under test.
fn is_solvable(member: &World) -> bool {
    let mut cells: Vec<char> = member.source().text().lines().skip(1).flat_map(str::chars).collect();
    let start = cells.iter().position(|sign| "@^>v<".contains(*sign)).unwrap();
    cells[start] = '@';
    let places = cells.iter().filter(|&&sign| sign == '1').count();
    let touches = |one: usize, other: usize| (one / 3).abs_diff(other / 3) + (one % 3).abs_diff(other % 3) == 1;
    while let Some(next) = (0..9)
        .find(|&cell| !"A@".contains(cells[cell]) && (0..9).any(|other| cells[other] == '@' && touches(cell, other)))
    {
        cells[next] = '@';
    }
    !cells.contains(&'*') && cells.iter().filter(|&&sign| sign == '1').count() < places
}

fn outcome(program: &Program, member: &World, conditions: &str) -> Outcome {
    Task {
        program,
        world: member,
        goal: Some(&goal(conditions, member)),
    }
    .check_natively(Limits::default(), Effort::Verdict)
    .outcome
}

/// Every member of a map that varies so, written out by hand, apart from the code under test.
fn varied_members(rows: &str, varied: &str) -> Vec<World> {
    let keeping_one = |texts: Vec<String>, signs: &str| -> Vec<String> {
        let with_only = |text: &str, kept: usize| -> String {
            let blanked = |(at, sign)| if at != kept && signs.contains(sign) { ' ' } else { sign };
            text.char_indices().map(blanked).collect()
        };
        let each = |text: &String| -> Vec<String> {
            text.match_indices(|sign| signs.contains(sign))
                .map(|(at, _)| with_only(text, at))
                .collect()
        };
        texts.iter().flat_map(each).collect()
    };
    let mut texts = keeping_one(vec![rows.to_owned()], "@<");
    if !varied.contains("start") {
        texts.drain(..texts.len() - 1);
    }
    if varied.contains("heading") {
        let turned = |text: &String| ["^", ">", "v", "<"].map(|arrow| text.replace(['@', '<'], arrow));
        texts = texts.iter().flat_map(turned).collect();
    }
    if varied.contains('1') {
        texts = keeping_one(texts, "1");
    }
    texts
        .iter()
        .flat_map(|text| members(&world(&format!("map:\n{text}"))))
        .collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn programs_differ_on_a_family_just_when_they_differ_on_a_member(
        text in families(),
        [one, other] in [prop::sample::select(&PROGRAMS[..]), prop::sample::select(&PROGRAMS[..])],
        suffix in prop::sample::select(&["", " if (leftIsBeacon) { show(1) }", " if (leftIsClear and rightIsClear and flipCoin) { right }"][..]),
    ) {
        let (family, programs) = (world(&text), [robo(one), robo(&format!("{}{suffix}", if suffix.is_empty() { other } else { one }))]);
        let within = |world: &World| {
            let pair = Pair { programs: programs.each_ref(), world, goal: None, comparing: Comparing::Outcomes };
            pair.compare(Engine::Native, Limits::default()).unwrap().within
        };
        let each: Vec<_> = members(&family).iter().map(within).collect();
        let expected = [0, 1].map(|side| Some(each.iter().all(|member| member[side] == Some(true))));
        prop_assert_eq!(at_scale(scale_for(true), || within(&family)), expected);
    }

    #[test]
    fn starts_and_places_vary_as_if_each_map_were_drawn(
        cells in Just(Vec::from_iter("@<11? A+ ".chars())).prop_shuffle(),
        varied in prop::sample::select(&["start", "heading", "1", "start, 1", "1 heading start"][..]),
        program in prop::sample::select(&PROGRAMS[..]),
        conditions in prop::sample::select(&["at(1)", "near(1)", "visited(1)", "not route(1, 1)", "beacon(1) or facing(west)", "not said(1)"][..]),
        assumes in any::<bool>(),
    ) {
        let rows: String = cells.chunks(3).map(|row| String::from_iter(row) + "\n").collect();
        let (family, program) = (world(&format!("vary: {varied}\nmap:\n{rows}")), robo(program));
        let mut counted = varied_members(&rows, varied);
        prop_assert_eq!(family.family.members(), counted.len().into());
        counted.retain(|member| !assumes || is_solvable(member));
        let goal_text = format!("goal:\n{conditions}\n{}", if assumes { "assume(solvable)" } else { "" });
        let parsed = Goal::parse(&source("test.goal", &goal_text), &family);
        prop_assert_eq!(parsed.is_err(), counted.is_empty());
        let Ok(family_goal) = parsed else { return Ok(()) };
        let passed = counted.iter().filter(|member| outcome(&program, member, conditions) == Outcome::Pass).count();

        for engine in [Engine::Native, Engine::Csp] {
            let task = Task { program: &program, world: &family, goal: Some(&family_goal) };
            let verdict = task.check(engine, &Options::default()).unwrap();
            let found = verdict.members.unwrap();
            prop_assert_eq!([found.total, found.passed], [counted.len(), passed].map(BigUint::from), "{:?}", engine);
            if let Some(witness) = verdict.witness {
                let member = world(&witness.member.unwrap());
                prop_assert_eq!(outcome(&program, &member, conditions), Outcome::Fail);
                prop_assert_ne!(witness.trace.outcome, Outcome::Pass);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn counts_match_checking_each_member(text in families(), program in prop::sample::select(&PROGRAMS[..]), conditions in prop::sample::select(&GOALS[..]), assumes in any::<bool>(), by_diagrams in any::<bool>()) {
        let (family, program) = (world(&text), robo(program));
        prop_assume!(!family.family.is_single_map());
        let counted: Vec<_> = members(&family).into_iter().filter(|member| !assumes || is_solvable(member)).collect();
        let goal_text = format!("goal:\n{conditions}\n{}", if assumes { "assume(solvable)" } else { "" });
        let parsed = Goal::parse(&source("test.goal", &goal_text), &family);
        prop_assert_eq!(parsed.is_err(), counted.is_empty());
        let Ok(family_goal) = parsed else { return Ok(()) };
        let task = Task { program: &program, world: &family, goal: Some(&family_goal) };
        let verdict = at_scale(scale_for(by_diagrams), || task.check_natively(Limits::default(), Effort::Verdict));

        let failing: Vec<_> = counted.iter().filter(|member| outcome(&program, member, conditions) == Outcome::Fail).collect();
        let found = verdict.members.as_ref().unwrap();
        prop_assert_eq!([&found.total, &found.decided, &found.passed].map(Clone::clone), [counted.len(), counted.len(), counted.len() - failing.len()].map(BigUint::from));

        let shown = verdict.witness.as_ref().map(|witness| witness.member.as_deref().unwrap());
        let walls = |text: &str| text.matches('A').count();
        prop_assert_eq!(shown.map(walls), failing.iter().map(|member| walls(member.source().text())).min());
        prop_assert!(shown.is_none_or(|shown| failing.iter().any(|member| member.source().text() == shown)));

        let by_model = task.check(Engine::Csp, &Options::default()).unwrap();
        prop_assert!(by_model.members.is_some());
        prop_assert!(disagreements(&[verdict, by_model], program.code.tosses()).is_empty());
    }
}

#[test]
fn past_the_limit_the_answer_is_unknown_unless_a_member_has_failed() {
    let family = world("map:\n>?????????");
    let limited = |program: &str| {
        Task {
            program: &robo(program),
            world: &family,
            goal: None,
        }
        .check_natively(
            Limits {
                states: 3,
                ..Limits::default()
            },
            Effort::Verdict,
        )
    };
    let undecided = limited("forward(9)");
    assert_eq!(
        (undecided.outcome, undecided.members.unwrap().decided),
        (Outcome::Unknown, BigUint::from(4_u8))
    );
    assert_eq!(limited("repeatWhile(frontIsClear < 9) { }").outcome, Outcome::Fail);
}

#[test]
fn counts_are_exact_at_any_size() {
    let family = world(&format!("map:\n>{}", "?".repeat(300)));
    let verdict = Task {
        program: &robo("repeatWhile(frontIsObstacle) { }"),
        world: &family,
        goal: None,
    }
    .check_natively(Limits::default(), Effort::Verdict);
    assert_eq!(
        (verdict.states, verdict.members.unwrap().passed),
        (2, BigUint::from(1_u8) << 299)
    );
}
