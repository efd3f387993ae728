//! The native engine and the engines that read the CSPm must give one answer.

use std::collections::HashMap;

use rayon::prelude::*;

use crate::csp::emit;
use crate::engine::{Effort, Engine, Limits, Options, Outcome, Task, Termination, Tosses, Verdict, csp, disagreements};
use crate::generate::Strategy;
use crate::goal::{Goal, Ignored};
use crate::language::Language;
use crate::program::Program;
use crate::testing::{
    ARENA, LANGUAGES, compile, corpus, generated, goal, random_programs, random_sentences, robo, source, world,
};
use crate::world::World;

const LIMITS: Limits = Limits {
    steps: 20_000_000,
    states: 200_000,
    depth: 100_000,
};

const GOALS: &str = r#"
    goal = condition [ "and" condition | "or" condition ] [ "LINE allow(endless)" ] ;
    condition = [ "not" ] atom ;
    atom = ( "at" | "near" | "visited" | "beacon" ) "(" place ")" | "route(" stop "," stop ")" | "facing(" ( "north" | "east" ) ")"
         | "carrying" | "bumped" | ( "white" | "black" ) "(" cell ")" | ( "steps" | "turns" | "forward" | "show" ) ( "<=" | ">" | "==" ) small | "beacons" ( "<" | "==" ) "4"
         | "said(" small "," small ")" | "uses(repeat)" ;
    place = cell | stop | "1,1,3,3" ;
    stop = "1" | "2" | "3" | "(3,4)" | "(3,3)" ;
    cell = "3,3" | "3,4" | "3,2" | "2,3" | "4,3" | "2,4" ;
    small = "0" | "1" | "2" | "4" ;
"#;

const ACADEMY_GOALS: &str = r#"
    goal = '{"validationCheck": {"postRunUsage": "' condition [ "and" condition | "or" condition ] '"}}' ;
    condition = [ "not" ] ( count "(" ( "1" | "2" | "5" ) ")" | "robotExplored(3,4)" | "beacon(3,4,1)" | "robotHasBumped" ) ;
    count = "minMoves" | "maxExplored" | "minWhitePaintUsed" | "maxBlackPaintUsed" | "minEats" | "minPuts" ;
"#;

/// The native verdict, if `engine` decides the task too. Panics if the two differ.
fn agreed(task: Task<'_>, engine: Engine) -> Option<Verdict> {
    let options = Options {
        progress: Default::default(),
        limits: LIMITS,
        effort: Effort::Verdict,
        fdr: crate::engine::Fdr {
            location: std::env::var_os("ROBO2CSP_FDR").map(Into::into),
            ..Default::default()
        },
    };
    let describe = || {
        format!(
            "{}\non {} with {:?}",
            task.program.source().text(),
            task.world.name(),
            task.goal.map(|goal| &goal.requirements)
        )
    };
    let other = match task.check(engine, &options) {
        Err(trouble) if trouble.code() == "fdr-timeout" => return None,
        other => other.unwrap_or_else(|error| panic!("{error}: {:?}\n{}", error.excerpt(), describe())),
    };
    let verdicts = [task.check_natively(LIMITS, Effort::Verdict), other];
    let found = disagreements(&verdicts, task.program.code.tosses());
    assert!(
        found.is_empty(),
        "{found:?}\n{}\n{:?}",
        describe(),
        verdicts.each_ref().map(|verdict| &verdict.facts)
    );
    for verdict in verdicts.iter().filter(|verdict| verdict.outcome == Outcome::Fail) {
        let trace = &verdict
            .witness
            .as_ref()
            .unwrap_or_else(|| panic!("no witness for\n{}", describe()))
            .trace;
        let shows_it = !trace.misses.is_empty()
            || matches!(trace.ending, crate::engine::Ending::Error(_))
            || (verdict.witness().unwrap().endless().is_some() && !task.allows_endless());
        assert!(
            shows_it,
            "the witness of {:?} does not fail: {:?}\n{}",
            verdict.engine,
            trace.ending,
            describe()
        );
    }
    let [native, other] = verdicts;
    (native.outcome != Outcome::Unknown && other.outcome != Outcome::Unknown).then_some(native)
}

/// Checks the program as it is, and then against the goal that its own run meets, which holds the model to the
/// native engine's output, paint and beacons.
fn agreed_in_full(program: &Program, world: &World, engine: Engine) -> bool {
    let task = Task {
        program,
        world,
        goal: None,
    };
    let Some(verdict) = agreed(task, engine) else {
        return false;
    };
    let coins = task.run(&Tosses::Seeded(0), 0, LIMITS).coins;
    let Some(text) = task.goal_after(&coins, Ignored::default(), LIMITS) else {
        return true;
    };
    let own_end = Goal::parse(&source("own.goal", &text), world).unwrap();
    let judged = agreed(
        Task {
            goal: Some(&own_end),
            ..task
        },
        engine,
    );
    assert!(
        verdict.end.is_none() || judged.is_none_or(|judged| judged.outcome == Outcome::Pass),
        "{}",
        program.source().text()
    );
    true
}

fn assert_mostly_decided(name: &str, decided: Vec<bool>, least_percent: usize) {
    let (count, total) = (decided.iter().filter(|&&is_decided| is_decided).count(), decided.len());
    println!("{name}: {count} of {total} decided by both engines, with no disagreement");
    assert!(
        total > 0 && count * 100 >= total * least_percent,
        "{name}: only {count} of {total} were decided"
    );
}

fn agree_on(name: &str, programs: &[Program], world: &World, engine: Engine) {
    assert_mostly_decided(
        name,
        programs
            .par_iter()
            .map(|program| agreed_in_full(program, world, engine))
            .collect(),
        95,
    );
}

/// Every `stride`th record that compiles, on its challenge's map, with the challenge's goal if it has one.
fn agree_on_real(file: &str, stride: usize) {
    let (Some(records), Some(challenges)) = (corpus::records(file), corpus::challenges()) else {
        return;
    };
    let settings: HashMap<_, _> = challenges
        .iter()
        .map(|challenge| {
            let world = World::read(&challenge.map).unwrap();
            (
                challenge.name.as_str(),
                (Goal::read(challenge.folder.join("success.json"), &world).ok(), world),
            )
        })
        .collect();
    let decided = records.par_iter().step_by(stride).filter_map(|record| {
        let program =
            Program::compile(crate::Source::new("real.irobo", record["script"].as_str()?).ok()?, None).ok()?;
        let (goal, world) = &settings[record["challenge"].as_str()?];
        Some(match goal {
            Some(goal) if record.get("passed").is_some() => agreed(
                Task {
                    program: &program,
                    world,
                    goal: Some(goal),
                },
                Engine::Csp,
            )
            .is_some(),
            _ => agreed_in_full(&program, world, Engine::Csp),
        })
    });
    assert_mostly_decided(file, decided.collect(), 95);
}

#[test]
fn on_every_production_of_both_languages() {
    for language in LANGUAGES {
        let programs: Vec<_> = generated(language, Strategy::Productions)
            .iter()
            .map(|text| compile(text, language))
            .collect();
        agree_on(language.name(), &programs, &world(ARENA), Engine::Csp);
    }
}

#[test]
fn on_a_random_sample() {
    for language in LANGUAGES {
        agree_on(
            language.name(),
            &random_programs(language, 300, 1),
            &world(ARENA),
            Engine::Csp,
        );
    }
}

#[test]
fn on_a_sample_of_real_programs() {
    agree_on_real("academy/submissions.jsonl", 40);
    agree_on_real("academy/runs.jsonl", 40);
}

#[test]
fn on_generated_goals() {
    let arena = world(ARENA);
    let own = random_sentences(GOALS, 400, 2)
        .into_iter()
        .map(|text| goal(&text.replace("LINE", "\n"), &arena));
    let academy = random_sentences(ACADEMY_GOALS, 200, 2)
        .into_iter()
        .map(|text| Goal::parse(&source("success.json", &text), &arena).unwrap());
    let goals: Vec<_> = own.chain(academy).collect();
    let mut programs = random_programs(Language::GoDonnie, 150, 3);
    programs.extend(random_programs(Language::Robo, 300, 3));
    programs.extend(
        random_sentences(super::super::native::tests::LOOPS, 150, 3)
            .iter()
            .map(|text| robo(text)),
    );
    let pairs = goals.par_iter().enumerate().map(|(index, goal)| Task {
        program: &programs[index * 7 % programs.len()],
        world: &arena,
        goal: Some(goal),
    });
    let verdicts: Vec<_> = pairs.map(|task| agreed(task, Engine::Csp)).collect();
    for outcome in [Outcome::Pass, Outcome::Fail] {
        assert!(
            verdicts
                .iter()
                .flatten()
                .filter(|verdict| verdict.outcome == outcome)
                .count()
                > 100
        );
    }
    assert!(
        verdicts
            .iter()
            .flatten()
            .any(|verdict| verdict.outcome == Outcome::Pass && verdict.terminates() == Termination::Never)
    );
    assert_mostly_decided("goals", verdicts.iter().map(Option::is_some).collect(), 80);
}

#[test]
fn in_stage_worlds() {
    let room = World::parse(source(
        "sala.world",
        include_str!("../../../maps/exercises/sofa/sala.world"),
    ))
    .unwrap();
    agree_on(
        "sala.world",
        &random_programs(Language::GoDonnie, 20, 4),
        &room,
        Engine::Csp,
    );
    let (Some(records), Some(folder)) = (
        corpus::records("donnie/motion.jsonl"),
        corpus::shared("corpus/donnie/worlds"),
    ) else {
        return;
    };
    let runs = records
        .iter()
        .step_by(4)
        .map(|record| (record["world"].as_str().unwrap(), record["script"].as_str().unwrap()));
    let runs: Vec<_> = runs
        .chain([(
            "donnie_2.world",
            "PF 9 GE 45 PF 9 FALAR COR AZUL FALAR COR VERDE FALAR POS X FALAR POS A",
        )])
        .collect();
    let decided = runs.par_iter().map(|(name, script)| {
        agreed_in_full(
            &compile(script, Language::GoDonnie),
            &World::read(folder.join(name)).unwrap(),
            Engine::Csp,
        )
    });
    assert_mostly_decided("motion.jsonl", decided.collect(), 100);
}

#[test]
fn a_broken_rule_in_the_prelude_is_caught() {
    let (arena, programs) = (world(ARENA), random_programs(Language::Robo, 300, 1));
    for (rule, broken) in [
        (" or has(Beacon, cell, m)\n", "\n"),
        ("else (-(abs(a) / abs(b)))", "else a / b"),
        (
            "BACKWARD(steps, m, next) = FORWARD((-steps), m, next)",
            "BACKWARD(steps, m, next) = FORWARD((-steps), put(m, Brush, 0), \\ n @ next(put(n, Brush, get(m, Brush))))",
        ),
    ] {
        let is_caught = |program: &Program| {
            let task = Task {
                program,
                world: &arena,
                goal: None,
            };
            let Some(text) = task.goal_after(&crate::engine::Coins::default(), Ignored::default(), LIMITS) else {
                return false;
            };
            let own_end = Goal::parse(&source("own.goal", &text), &arena).unwrap();
            let task = Task {
                goal: Some(&own_end),
                ..task
            };
            let model = emit::model(program, &arena, task.goal);
            if !model.text.contains(rule) {
                return false;
            }
            let verdict = csp::check_model(
                task,
                &emit::Model {
                    text: model.text.replace(rule, broken),
                    ..model
                },
                LIMITS,
            )
            .unwrap();
            !disagreements(
                &[task.check_natively(LIMITS, Effort::Verdict), verdict],
                program.code.tosses(),
            )
            .is_empty()
        };
        assert!(programs.iter().any(is_caught), "no program notices the loss of {rule}");
    }
}

#[test]
#[ignore = "takes minutes: cargo test --release --lib full_agreement -- --ignored --nocapture"]
fn full_agreement() {
    for language in LANGUAGES {
        agree_on(
            language.name(),
            &random_programs(language, 5000, 0),
            &world(ARENA),
            Engine::Csp,
        );
    }
    agree_on_real("academy/runs.jsonl", 1);
}

#[test]
#[ignore = "needs FDR: cargo test --release --lib with_real_fdr -- --ignored --nocapture"]
fn with_real_fdr() {
    for language in LANGUAGES {
        let mut programs = random_programs(language, 100, 0);
        programs.extend(
            generated(language, Strategy::Productions)
                .iter()
                .map(|text| compile(text, language)),
        );
        agree_on(language.name(), &programs, &world(ARENA), Engine::Fdr);
    }
}
