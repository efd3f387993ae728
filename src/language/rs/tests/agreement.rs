use std::collections::{BTreeMap, BTreeSet};

use super::plain::{Datum, Interpreter, Outcome, Signal, State, Trouble};
use super::writer::Writer;
use crate::engine::{
    self, ControllerTask, Ending, Engine, Fault, Limits, Options, Script, Task, Termination, Tosses, disagreements,
};
use crate::ir::{ErrorKind, Interface, Message};
use crate::language::Language;
use crate::language::rs::parser::parse;
use crate::random::Random;
use crate::testing::{compile, goal, world};
use crate::text::words::joined;

fn samples(usual: u64) -> u64 {
    std::env::var("ROBO2CSP_SAMPLES").map_or(usual, |count| count.parse().unwrap())
}

fn spelled(Signal { name, values }: &Signal<'_>) -> String {
    let spell = |value: &Datum<'_>| match value {
        Datum::Number(number) => number.to_string(),
        Datum::Constant(name) => (*name).to_owned(),
    };
    if values.is_empty() {
        (*name).to_owned()
    } else {
        format!("{name}({})", joined(values.iter().map(spell), ","))
    }
}

fn signal(name: &str, values: impl IntoIterator<Item = i32>) -> Signal<'_> {
    Signal {
        name,
        values: values.into_iter().map(|value| Datum::Number(value.into())).collect(),
    }
}

fn plainly<'s>(interface: &'s Interface, input: &Message) -> Signal<'s> {
    signal(&interface.inputs[input.signal].name, input.values.iter().copied())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Failing {
    Error,
    Endless,
    Deaf,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Answer<'s> {
    outputs: Vec<String>,
    state: State<'s>,
}

fn all_inputs() -> Vec<Signal<'static>> {
    vec![signal("tick", []), signal("a", [0]), signal("a", [1]), signal("a", [2])]
}

/// With no map, an output that can be dropped comes once, after the others, in the order of its declaration.
fn answer<'s>(interpreter: &Interpreter<'s>, outcome: Outcome<'s>) -> Result<Answer<'s>, Failing> {
    let mut state = outcome.map_err(|trouble| {
        if trouble == Trouble::Error {
            Failing::Error
        } else {
            Failing::Endless
        }
    })?;
    let is_held = |signal: &Signal<'_>| interpreter.script.drops.iter().any(|it| it.dropped == signal.name);
    let (mut held, mut outputs): (Vec<_>, Vec<_>) = interpreter.end_instant(&mut state).into_iter().partition(is_held);
    held.sort_by_key(|signal| {
        interpreter.script.modules[0]
            .declarations
            .iter()
            .position(|it| it.pattern.name == signal.name)
    });
    held.dedup();
    if held.windows(2).any(|pair| pair[0].name == pair[1].name) {
        return Err(Failing::Error);
    }
    outputs.extend(held);
    if !all_inputs().iter().any(|input| interpreter.listens_to(&state, input)) {
        return Err(Failing::Deaf);
    }
    Ok(Answer {
        outputs: outputs.iter().map(spelled).collect(),
        state,
    })
}

/// How few inputs make it fail, and all the ways in which so few do.
fn first_failures(interpreter: &Interpreter<'_>) -> Option<(usize, BTreeSet<Failing>)> {
    let (mut outcomes, mut seen) = (interpreter.start(), BTreeSet::new());
    for inputs in 0.. {
        let answers: Vec<_> = outcomes
            .into_iter()
            .map(|outcome| answer(interpreter, outcome))
            .collect();
        let failings: BTreeSet<_> = answers.iter().filter_map(|it| it.as_ref().err().copied()).collect();
        if !failings.is_empty() {
            return Some((inputs, failings));
        }
        if answers.is_empty() {
            return None;
        }
        outcomes = BTreeSet::new();
        for Answer { state, .. } in answers.into_iter().flatten() {
            if seen.insert(state.clone()) {
                outcomes.extend(all_inputs().iter().flat_map(|input| interpreter.react(&state, input)));
            }
        }
    }
    unreachable!("the states run out");
}

fn failing(fault: &Fault) -> Failing {
    match fault {
        Fault::Error(error) if error.kind() == ErrorKind::Deaf => Failing::Deaf,
        Fault::Error(_) => Failing::Error,
        Fault::EndlessReaction(_) => Failing::Endless,
    }
}

#[test]
fn with_no_map_both_engines_find_what_the_interpreter_finds() {
    let mut found = BTreeMap::<_, u64>::new();
    for seed in 0..samples(400) {
        let text = Writer::new(seed).program(false);
        let program = compile(&text, Language::Rs);
        let script = parse(program.source()).unwrap();
        let controller = &program.controller().unwrap().unwrap();
        let task = ControllerTask {
            program: &program,
            controller,
        };
        let expected = first_failures(&Interpreter { script: &script });
        let native = task.check(Engine::Native, &Options::default()).unwrap();
        *found.entry(native.failure().map(|it| failing(&it.fault))).or_default() += 1;
        match (native.failure(), &expected) {
            (Some(failure), Some((inputs, failings))) => {
                assert!(
                    failure.inputs.len() == *inputs && failings.contains(&failing(&failure.fault)),
                    "{text}{failure:?} {expected:?}"
                );
            }
            _ => assert!(
                native.outcome() == engine::Outcome::Pass && expected.is_none(),
                "{text}{:?} {expected:?}",
                native.failure()
            ),
        }
        let csp = (seed % 4 == 0).then(|| task.check(Engine::Csp, &Options::default()).unwrap());
        for verdict in csp.iter().chain([&native]) {
            assert_eq!(verdict.outcome(), native.outcome(), "{text}");
            let Some(failure) = verdict.failure() else { continue };
            let script = Script {
                coins: failure.coins.clone(),
                ..Script::default()
            };
            let retold = task.run(&failure.inputs, &Tosses::Scripted(&script), Limits::default());
            let is_retold = match (&failure.fault, &retold.ending) {
                (Fault::Error(found), Ending::Error(told)) => {
                    (found.kind(), found.line()) == (told.kind(), told.line())
                }
                (Fault::EndlessReaction(_), ending) => matches!(ending, Ending::Endless(_) | Ending::OutOfCoins),
                _ => false,
            };
            assert!(
                is_retold && retold.reactions.len() == failure.inputs.len(),
                "{text}{failure:?} {:?}",
                retold.ending
            );
        }
    }
    assert!(
        found.len() == 4 && found.values().all(|&count| count >= 10),
        "{found:?}"
    );
}

#[test]
fn a_run_gives_outputs_that_the_interpreter_can_give() {
    for seed in 0..samples(400) {
        let text = Writer::new(seed).program(false);
        let mut random = Random::seeded(seed);
        let program = compile(&text, Language::Rs);
        let script = parse(program.source()).unwrap();
        let controller = &program.controller().unwrap().unwrap();
        let interpreter = Interpreter { script: &script };
        let interface = &controller.interface;
        let mut input = || match random.below(5) {
            0 | 1 => Message::default(),
            more => Message {
                signal: 1,
                values: vec![more as i32 - 2],
            },
        };
        let inputs = [(); 12].map(|()| input());
        let limits = Limits::default().with(Some(100_000), None, None);
        let dialogue = ControllerTask {
            program: &program,
            controller,
        }
        .run(&inputs, &Tosses::Seeded(seed), limits);

        let mut outcomes = interpreter.start();
        let told = [&dialogue.initially]
            .into_iter()
            .chain(dialogue.reactions.iter().map(|it| &it.outputs));
        for (outputs, next) in told.zip(&dialogue.reactions) {
            let outputs: Vec<_> = outputs.iter().map(|it| interface.spell_output(it)).collect();
            let answers = outcomes
                .into_iter()
                .flat_map(|it| answer(&interpreter, it))
                .filter(|it| it.outputs == outputs);
            outcomes = answers
                .flat_map(|it| interpreter.react(&it.state, &plainly(interface, &next.input)))
                .collect();
            assert!(!outcomes.is_empty(), "{text}{outputs:?} before {:?}", next.input);
        }
    }
}

const ROOM: [&str; 6] = ["AAAAAA", "A  * A", "A    A", "A A  A", "A   *A", "AAAAAA"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Rover {
    x: i32,
    y: i32,
    /// From north, to the right.
    quarter_turns: i32,
}

impl Rover {
    fn moved(self, ahead: i32, right: i32) -> Self {
        let [x, y] = [[right, -ahead], [ahead, right], [-right, ahead], [-ahead, -right]][self.quarter_turns as usize];
        Self {
            x: self.x + x,
            y: self.y + y,
            ..self
        }
    }

    fn cell(self, ahead: i32, right: i32) -> u8 {
        let Self { x, y, .. } = self.moved(ahead, right);
        ROOM[y as usize].as_bytes()[x as usize]
    }

    fn readings(self) -> Signal<'static> {
        let blocked = |ahead, right| self.cell(ahead, right) != b' ';
        let beacon = |ahead: i32, right: i32| {
            (1..9)
                .map(|far| self.cell(ahead * far, right * far))
                .find(|&it| it != b' ')
                == Some(b'*')
        };
        let sides = [
            blocked(1, 0) || blocked(1, -1),
            blocked(1, 0) || blocked(1, 1),
            blocked(-1, 0),
        ];
        let beacons = [
            beacon(1, 0) || beacon(0, -1) || beacon(0, 1),
            beacon(1, 0),
            beacon(0, 1),
        ];
        signal("sense", sides.into_iter().chain(beacons).map(i32::from))
    }

    /// `None` if two outputs disagree.
    fn driven(mut self, outputs: &[Signal<'_>], droppable: &[&str]) -> Option<Self> {
        let motor = |signal: &Signal<'_>| signal.name.rsplit('_').next().unwrap().to_owned();
        let is_held =
            |signal: &&Signal<'_>| ["turn", "move"].contains(&&*motor(signal)) || droppable.contains(&signal.name);
        if outputs.iter().filter(is_held).any(|one| {
            outputs
                .iter()
                .any(|other| motor(one) == motor(other) && one.values != other.values)
        }) {
            return None;
        }
        let has = |word| i32::from(outputs.iter().any(|it| it.values == [Datum::Constant(word)]));
        self.quarter_turns = (self.quarter_turns + 4 + has("right") - has("left")) % 4;
        let way = has("forward") - has("back");
        Some(if self.cell(way, 0) == b' ' {
            self.moved(way, 0)
        } else {
            self
        })
    }
}

#[derive(Debug, Default, PartialEq)]
struct Fates {
    ends: BTreeSet<Rover>,
    can_fail: bool,
}

fn fates(interpreter: &Interpreter<'_>) -> Fates {
    let (mut fates, mut seen) = (Fates::default(), BTreeSet::new());
    let start = Rover {
        x: 1,
        y: 4,
        quarter_turns: 0,
    };
    let mut pending: Vec<_> = interpreter.start().into_iter().map(|it| (it, start)).collect();
    while let Some((outcome, rover)) = pending.pop() {
        fates.can_fail |= outcome == Err(Trouble::Error);
        let Ok(mut state) = outcome else { continue };
        let outputs = interpreter.end_instant(&mut state);
        let droppable: Vec<_> = interpreter.script.drops.iter().map(|it| it.dropped).collect();
        match rover.driven(&outputs, &droppable) {
            None => fates.can_fail = true,
            Some(rover) if outputs.iter().any(|it| it.name == "finish") => {
                fates.ends.insert(rover);
            }
            Some(rover) if seen.insert((state.clone(), rover)) => {
                for sensed in interpreter.react(&state, &rover.readings()) {
                    let ticked = sensed.as_ref().map_or(BTreeSet::from([sensed.clone()]), |it| {
                        interpreter.react(it, &signal("tick", []))
                    });
                    pending.extend(ticked.into_iter().map(|it| (it, rover)));
                }
            }
            Some(_) => {}
        }
    }
    fates
}

/// Ends on some draws and fails on others, which the writer's programs seldom do by themselves.
const GAMBLER: &str = "module gambler: [input: [tick], output: [finish], var: [z], t_signal: [d(N)],
initially: [random(R), up(d(R))], [d(N)] ===> case [N <= 25 ---> [emit(finish)], N > 90 ---> [z := 1 / z]]].\n";

#[test]
fn on_a_map_both_engines_find_what_the_interpreter_finds() {
    let room = world(&format!("map:\n{}", ROOM.join("\n").replace("A   *A", "A@  *A")));
    let mut found = BTreeSet::new();
    for seed in 0..samples(300) {
        let mut writer = Writer::new(seed);
        writer.draws = seed % 2 == 0;
        let text = if seed % 10 == 1 { GAMBLER } else { "" }.to_owned() + &writer.program(true);
        let program = compile(&text, Language::Rs);
        let script = parse(program.source()).unwrap();
        let Fates { ends, can_fail } = fates(&Interpreter { script: &script });
        let places = ends.iter().map(|it| {
            format!(
                "(at({},{}) and facing({}))",
                it.x,
                it.y,
                ["north", "east", "south", "west"][it.quarter_turns as usize]
            )
        });
        let goal = (!ends.is_empty()).then(|| goal(&joined(places, " or "), &room));
        let task = Task::new(&program, &room, goal.as_ref()).unwrap();
        let options = Options {
            effort: engine::Effort::Stops,
            ..Options::default()
        };
        let engines = if seed % 5 == 0 {
            &[Engine::Native, Engine::Csp][..]
        } else {
            &[Engine::Native]
        };
        let verdicts: Vec<_> = engines
            .iter()
            .map(|&engine| task.check(engine, &options).unwrap())
            .collect();
        let truths = [engine::Claim::CanEnd, engine::Claim::CanFail].map(|claim| verdicts[0].facts.truth(claim));
        assert_eq!(truths, [Some(!ends.is_empty()), Some(can_fail)], "{text}");
        assert!(
            !verdicts[0].facts.is_proved(engine::Claim::CanMissGoal),
            "{text}{ends:?}"
        );
        assert!(disagreements(&verdicts, program.code.tosses()).is_empty(), "{text}");
        found.insert((verdicts[0].terminates() == Termination::Never, can_fail));
    }
    assert_eq!(found.len(), 4);
}
