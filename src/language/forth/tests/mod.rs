//! Holds the specialiser to the plain interpreter, and both to gforth and to Rust's arithmetic.

mod writer;

use std::collections::BTreeSet;

use super::loader::Loader;
use super::machine::Stop;
use super::prelude::PRELUDE;
use super::specialise::Folding;
use crate::engine::{Claim, Coins, Ending, Engine, Limits, Options, Script, Task, Tosses, Trace, disagreements};
use crate::ir::{Brief, Builder, ErrorKind, Marks};
use crate::random::Random;
use crate::testing::{compile, corpus, goal, source};
use crate::text::words::joined;
use crate::{Language, Program, World};
use writer::Writer;

#[derive(Debug, PartialEq)]
struct Story {
    printed: String,
    said: Vec<String>,
    error: Option<(ErrorKind, u32)>,
}

/// `None` if it does not stop soon.
fn interpreted(text: &str) -> Option<Story> {
    let source = source("p.fs", text);
    let mut loader = Loader::new(PRELUDE.clone(), &source, None);
    let stop = loader
        .load(text.len())
        .unwrap_or_else(|error| panic!("{error}\n{text}"));
    let machine = &loader.system.machine;
    let error = match stop {
        None | Some(Stop::Bye) => None,
        Some(Stop::Fault(fault)) => Some((fault.kind(), source.line_of(machine.span).0)),
        Some(_) => return None,
    };
    Some(Story {
        printed: machine.printed.iter().copied().map(char::from).collect(),
        said: machine.said.iter().map(|it| it.word.to_string()).collect(),
        error,
    })
}

/// With its main program specialised, even if loading could run it all. The error is a refusal's code.
fn specialised(text: &str, folding: Folding, marks: Marks) -> Result<Program, &'static str> {
    let source = source("p.fs", text);
    let mut trial = Loader::new(PRELUDE.clone(), &source, None);
    trial.load(text.len()).unwrap();
    let main = super::main_program(&source, trial.loaded_up_to, folding).map_err(|error| error.code())?;
    let mut program = compile("", Language::Robo);
    program.code = main
        .build(
            &source,
            Builder::new(Brief {
                marks,
                ..Brief::default()
            }),
        )
        .unwrap()
        .code;
    Ok(program)
}

fn run(program: &Program, coins: &[bool]) -> Story {
    let (world, coins) = (World::empty_room(), Coins(coins.to_vec()));
    let task = Task::new(program, &world, None).unwrap();
    let Trace {
        printed, said, ending, ..
    } = task.run(
        &Tosses::Scripted(&Script {
            coins,
            ..Script::default()
        }),
        0,
        Limits::default(),
    );
    Story {
        printed: printed.text(),
        said: said.words.iter().map(ToString::to_string).collect(),
        error: match ending {
            Ending::End => None,
            Ending::Error(error) => Some((error.kind, error.line.0)),
            other => panic!("{other:?}"),
        },
    }
}

#[test]
fn every_recorded_program_prints_what_gforth_did_with_folding_on_and_off() {
    let Some(records) = corpus::cases("forth/gforth.jsonl") else {
        return;
    };
    assert_eq!(records.len(), 38);
    let world = World::empty_room();
    for record in records {
        let text = record["program"].as_str().unwrap();
        let output = record["output"].as_str().unwrap();
        assert_eq!(interpreted(text).unwrap().printed, output, "{text}");
        assert_eq!(run(&compile(text, Language::Forth), &[]).printed, output, "{text}");
        for folding in [Folding::On, Folding::Off] {
            let story = run(&specialised(text, folding, Marks::Story).expect(text), &[]);
            assert_eq!((story.printed.as_str(), story.error), (output, None), "{text}");
            let program = specialised(text, folding, Marks::None).unwrap();
            let verdict = csp_verdict(&program, &world, &[story]);
            assert_eq!(verdict.outcome, crate::Outcome::Pass, "{text}");
        }
    }
}

/// The verdict of the model, whose goal is to say what one of `stories` does.
fn csp_verdict(program: &Program, world: &World, stories: &[Story]) -> crate::Verdict {
    let said = |story: &Story| {
        format!(
            "said({})",
            joined(story.said.iter().map(|word| format!("\"{word}\"")), ", ")
        )
    };
    let conditions: BTreeSet<_> = stories.iter().map(said).collect();
    let goal = goal(&joined(conditions, " or "), world);
    let task = Task {
        program,
        world,
        goal: Some(&goal),
    };
    task.check(Engine::Csp, &Options::default()).unwrap()
}

fn samples(usual: u64) -> u64 {
    std::env::var("ROBO2CSP_SAMPLES").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn on_every_toss_the_engines_do_what_the_interpreter_does() {
    const TOSSES: usize = 3;
    let world = World::empty_room();
    let mut errors = BTreeSet::new();
    let mut refused = 0;
    for seed in 0..samples(400) {
        let words = Writer::new(seed).program();
        let with_flags = |flags: &[&str]| format!("{words}{} MAIN\n", flags.join(" "));
        let (text, folding) = (
            with_flags(&["FLIP"; TOSSES]),
            if seed % 3 == 0 { Folding::Off } else { Folding::On },
        );
        let Ok(narrated) = specialised(&text, folding, Marks::Story) else {
            refused += 1;
            continue;
        };
        let mut stories = Vec::new();
        for bits in 0..1 << TOSSES {
            let coins: [_; TOSSES] = std::array::from_fn(|place| bits >> place & 1 == 1);
            let Some(expected) = interpreted(&with_flags(&coins.map(|coin| if coin { "-1" } else { "0" }))) else {
                break;
            };
            let mut found = run(&narrated, &coins);
            if narrated.code.unheard_text.is_some() {
                found.said.clone_from(&expected.said);
            }
            assert_eq!(found, expected, "{coins:?}\n{text}");
            stories.push(expected);
        }
        if stories.len() < 1 << TOSSES {
            continue;
        }
        errors.extend(stories.iter().map(|story| story.error.map(|(kind, _)| kind)));
        let program = specialised(&text, folding, Marks::None).unwrap();
        let mut verdicts = vec![
            Task::new(&program, &world, None)
                .unwrap()
                .check(Engine::Native, &Options::default())
                .unwrap(),
        ];
        let can = |end: bool| Some(stories.iter().any(|story| story.error.is_none() == end));
        assert_eq!(
            [Claim::CanEnd, Claim::CanFail].map(|claim| verdicts[0].facts.truth(claim)),
            [can(true), can(false)],
            "{text}"
        );
        if seed % 4 == 0 && program.code.unheard_text.is_none() {
            let modelled = csp_verdict(&program, &world, &stories);
            assert!(modelled.facts.is_refuted(Claim::CanMissGoal), "{text}");
            verdicts.push(crate::Verdict {
                goal: verdicts[0].goal,
                ..modelled
            });
            assert!(disagreements(&verdicts, true).is_empty(), "{text}");
        }
    }
    assert!(refused * 10 < samples(400), "{refused} were refused");
    assert_eq!(errors.len(), 7, "{errors:?}");
}

#[test]
fn the_words_for_double_cells_agree_with_wider_arithmetic() {
    let mut random = Random::seeded(20);
    let mut cell = || match random.below(3) {
        0 => [0, 1, -1, 2, -2, 7, i16::MAX, i16::MIN, i16::MIN + 1][random.below(9)],
        1 => random.below(41) as i16 - 20,
        _ => random.below(1 << 16) as i16,
    };
    let divided = |rest: i64, quotient: i64, fits: bool| {
        if fits {
            Ok(format!("{} {} ", quotient as i16, rest as i16))
        } else {
            Err(ErrorKind::QuotientOverflow)
        }
    };
    for _ in 0..1500 {
        let low = cell();
        let high = cell();
        let divisor = cell();
        let [u_low, u_high, u_divisor] = [low, high, divisor].map(|cell| i64::from(cell as u16));
        let signed = i64::from(high) << 16 | u_low;
        let unsigned = u_high << 16 | u_low;
        let by = i64::from(divisor);
        let mut cases = vec![("DROP UM*", divided(u_low * u_high, (u_low * u_high) >> 16, true))];
        if divisor == 0 {
            cases.extend(["UM/MOD", "SM/REM", "FM/MOD"].map(|word| (word, Err(ErrorKind::DivisionByZero))));
        } else {
            let floor = (signed as f64 / by as f64).floor() as i64;
            cases.extend([
                (
                    "UM/MOD",
                    divided(
                        unsigned % u_divisor,
                        unsigned / u_divisor,
                        unsigned / u_divisor < 1 << 16,
                    ),
                ),
                (
                    "SM/REM",
                    divided(signed % by, signed / by, i16::try_from(signed / by).is_ok()),
                ),
                (
                    "FM/MOD",
                    divided(signed - floor * by, floor, i16::try_from(floor).is_ok()),
                ),
            ]);
        }
        for (word, expected) in cases {
            let text = format!("{low} {high} {divisor} {word} . .");
            let Story { printed, error, .. } = interpreted(&text).unwrap();
            assert_eq!(error.map_or(Ok(printed), |(kind, _)| Err(kind)), expected, "{text}");
        }
    }
}
