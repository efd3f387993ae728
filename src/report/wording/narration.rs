//! Tells a run in short sentences, with its repeats collapsed.

use super::quotation::line_name;
use super::{place, quoted};
use crate::construct::{Builtin, Construct};
use crate::engine::{Deed, Event, Intake, Printed, Seen, Trace, shortest_period};
use crate::report::Fact;
use crate::robot::{Command, Gear, Grip, Rotation};
use crate::text::words::{Noun, count, grouped, joined, sentence};
use crate::text::{Lang, Line, Source, tr};
use crate::world::{Effect, Frame};

/// The longest stretch that is looked for as a repeat.
const LONGEST_REPEAT: usize = 40;
const MOST_ROUTE_ITEMS: usize = 10;
const MOST_TOLD: usize = 300;

/// What happened, as a clause. Its subject is left out unless it is an agent.
pub(crate) fn deed(lang: Lang, frame: Frame, event: &Event) -> String {
    let clause = predicate(lang, frame, event);
    match &event.agent {
        Some(agent) => format!("{agent} {clause}"),
        None => clause,
    }
}

/// The same, after its line.
pub(super) fn told(lang: Lang, frame: Frame, event: &Event, source: &Source) -> String {
    let (line, clause) = (line_name(lang, event.line, source), deed(lang, frame, event));
    match event.line {
        Line(0) => clause,
        _ => tr!(lang, "line {line}: {clause}", "linha {line}: {clause}"),
    }
}

fn predicate(lang: Lang, frame: Frame, event: &Event) -> String {
    match &event.deed {
        Deed::Told(clause) => clause.get(lang).to_owned(),
        Deed::Acted { command, effect, .. } => action(lang, *command, *effect),
        Deed::Said(word) => tr!(lang, "says {}", "fala {}", quoted(word)),
        Deed::Tossed(true) => tr!(lang, "tosses the coin and gets true", "joga a moeda e tira verdadeiro"),
        Deed::Tossed(false) => tr!(lang, "tosses the coin and gets false", "joga a moeda e tira falso"),
        Deed::Read(Intake {
            name: Some(name),
            value,
        }) => tr!(lang, "reads {value} for {name}", "lê {value} para {name}"),
        Deed::Read(Intake { name: None, value }) => tr!(lang, "reads the byte {value}", "lê o byte {value}"),
        Deed::Skipped(passes) => {
            tr!(
                lang,
                "goes round this loop {} more",
                "repete este laço mais {}",
                count(lang, passes, Noun::Time)
            )
        }
        Deed::Scanned(seen) if seen.is_empty() => {
            tr!(lang, "looks around and sees no object", "espia e não vê nenhum objeto")
        }
        Deed::Scanned(seen) => {
            tr!(
                lang,
                "sees {}",
                "vê {}",
                joined(seen.iter().map(|&seen| sighting(lang, seen)), "; ")
            )
        }
        Deed::Noted { about, value } => match (about, value) {
            (Builtin::Wait, Some(seconds)) => tr!(lang, "waits {}", "espera {}", count(lang, seconds, Noun::Second)),
            (Builtin::State | Builtin::Position(None), _) => {
                tr!(
                    lang,
                    "reports that it is {}",
                    "informa que está {}",
                    place::pose(lang, frame, &event.robot)
                )
            }
            (Builtin::History, _) => tr!(lang, "reads out its history", "lê seu histórico"),
            (Builtin::Quit, _) => tr!(lang, "ignores SAIR", "ignora SAIR"),
            (Builtin::Sound(true), _) => tr!(lang, "turns the sound on", "liga o som"),
            (Builtin::Sound(false), _) => tr!(lang, "turns the sound off", "desliga o som"),
            (Builtin::Belt(true), _) => tr!(lang, "turns the belt on", "liga o cinto"),
            (Builtin::Belt(false), _) => tr!(lang, "turns the belt off", "desliga o cinto"),
            (sensor @ Builtin::Look(..), Some(value)) => {
                let truth = if *value == 0 {
                    lang.pick("false", "falso")
                } else {
                    lang.pick("true", "verdadeiro")
                };
                tr!(
                    lang,
                    "finds that {} is {truth}",
                    "vê que {} é {truth}",
                    Construct::Builtin(*sensor).any_spelling()
                )
            }
            (sensor, Some(value)) => {
                tr!(
                    lang,
                    "reads {}: {value}",
                    "lê {}: {value}",
                    Construct::Builtin(*sensor).any_spelling()
                )
            }
            _ => tr!(lang, "makes the belt vibrate", "faz o cinto vibrar"),
        },
    }
}

fn sighting(lang: Lang, Seen { colour, degrees, steps }: Seen) -> String {
    let side = match degrees {
        0 => tr!(lang, "straight ahead", "bem à frente"),
        _ => format!(
            "{} {}",
            count(lang, degrees.abs(), Noun::Degree),
            toward(lang, if degrees > 0 { Rotation::Right } else { Rotation::Left })
        ),
    };
    tr!(
        lang,
        "{}, {side}, {} away",
        "{}, {side}, a {}",
        place::object(lang, colour),
        count(lang, steps, Noun::Step)
    )
}

fn toward(lang: Lang, rotation: Rotation) -> &'static str {
    lang.pick(["to the left", "to the right"], ["à esquerda", "à direita"])[rotation as usize]
}

pub(crate) fn action(lang: Lang, command: Command<i32>, Effect { value, stopped_short }: Effect) -> String {
    let travel = |way: &str| match (value, stopped_short) {
        (0, true) => tr!(lang, "tries to move {way}, and bumps", "tenta andar {way} e bate"),
        (_, true) => tr!(
            lang,
            "moves {} {way}, then bumps",
            "anda {} {way} e bate",
            count(lang, value, Noun::Step)
        ),
        (_, false) => tr!(lang, "moves {} {way}", "anda {} {way}", count(lang, value, Noun::Step)),
    };
    let [forward, backward] = lang.pick(["forward", "backward"], ["para frente", "para trás"]);
    let side = |rotation: Rotation, amount: i32| {
        toward(
            lang,
            if rotation.signed(amount) > 0 {
                Rotation::Right
            } else {
                Rotation::Left
            },
        )
    };
    match command {
        Command::Drive(gear, steps) => travel(if (gear == Gear::Forward) == (steps >= 0) {
            forward
        } else {
            backward
        }),
        Command::Go(point, 0) => tr!(lang, "turns to the {}", "vira para o {}", point.name(lang)),
        Command::Go(point, 1..) => travel(&tr!(lang, "{}", "para o {}", point.name(lang))),
        Command::Go(point, _) => travel(&format!("{backward}, {}", place::facing(lang, point.heading()))),
        Command::Turn(_, 0) | Command::Rotate(_, 0) => tr!(lang, "does not turn", "não gira"),
        Command::Turn(rotation, quarters @ (1 | -1)) => tr!(lang, "turns {}", "gira {}", side(rotation, quarters)),
        Command::Turn(rotation, quarters) => tr!(
            lang,
            "turns {1} {0}",
            "gira {0} {1}",
            count(lang, quarters.abs(), Noun::Time),
            side(rotation, quarters)
        ),
        Command::Rotate(rotation, degrees) => {
            tr!(
                lang,
                "turns {} {}",
                "gira {} {}",
                count(lang, degrees.abs(), Noun::Degree),
                side(rotation, degrees)
            )
        }
        Command::Brush(Some(paint)) => {
            tr!(lang, "starts painting {}", "começa a pintar de {}", paint.name(lang))
        }
        Command::Brush(None) => tr!(lang, "stops painting", "para de pintar"),
        Command::Grip(grip) => match (grip, value != 0) {
            (Grip::PickUp, true) => tr!(lang, "picks up a beacon", "pega uma baliza"),
            (Grip::PickUp, false) => {
                tr!(
                    lang,
                    "tries to pick up a beacon, and cannot",
                    "tenta pegar uma baliza e não consegue"
                )
            }
            (Grip::PutDown, true) => tr!(lang, "puts the beacon down", "solta a baliza"),
            (Grip::PutDown, false) => {
                tr!(
                    lang,
                    "tries to put a beacon down, and cannot",
                    "tenta soltar uma baliza e não consegue"
                )
            }
            (Grip::EatUp, true) => tr!(lang, "eats a beacon", "come uma baliza"),
            (Grip::EatUp, false) => {
                tr!(
                    lang,
                    "tries to eat a beacon, and cannot",
                    "tenta comer uma baliza e não consegue"
                )
            }
        },
    }
}

/// A command with how it went.
pub(crate) type Action = (Command<i32>, Effect);

pub(crate) fn actions(events: &[Event]) -> impl Iterator<Item = Action> {
    events.iter().filter_map(|event| {
        if let Deed::Acted { command, effect, .. } = event.deed {
            Some((command, effect))
        } else {
            None
        }
    })
}

/// The start of what the robot does, with steps in a row added up and repeats counted.
pub(crate) fn route(lang: Lang, actions: impl Iterator<Item = Action>) -> Vec<String> {
    let mut merged: Vec<Action> = Vec::new();
    for (command, effect) in actions {
        match (merged.last_mut(), command) {
            // A program may try the gripper at every step, which would bury its route.
            (_, Command::Grip(_)) if effect.value == 0 => {}
            (Some((Command::Drive(last_gear, 1..), sum)), Command::Drive(gear, 1..))
                if *last_gear == gear && !sum.stopped_short =>
            {
                *sum = Effect {
                    value: sum.value + effect.value,
                    ..effect
                };
            }
            _ => merged.push((command, effect)),
        }
    }
    let once = shortest_period(&merged);
    let mut repeats = once.chunk_by(|one, next| one == next);
    let rounds = merged.len() / once.len().max(1);
    let clause = |same: &[Action]| {
        times(
            lang,
            action(lang, same[0].0, same[0].1),
            same.len() * if once.len() == 1 { rounds } else { 1 },
        )
    };
    let mut items: Vec<_> = repeats.by_ref().take(MOST_ROUTE_ITEMS).map(clause).collect();
    if repeats.next().is_some() {
        items.push(tr!(lang, "and so on", "e assim por diante"));
    } else if rounds > 1 && once.len() > 1 {
        items.push(tr!(
            lang,
            "all that {}",
            "tudo isso {}",
            count(lang, rounds, Noun::Time)
        ));
    }
    items
}

pub(super) fn times(lang: Lang, clause: String, times: usize) -> String {
    if times == 1 {
        clause
    } else {
        format!("{clause}, {}", count(lang, times, Noun::Time))
    }
}

/// The whole run.
pub(crate) fn story(lang: Lang, frame: Frame, trace: &Trace, source: &Source) -> Vec<Fact> {
    let loop_start = trace.loop_start.unwrap_or(trace.events.len());
    let left_out = |before: usize| {
        let events = grouped(lang, trace.gap.filter(|gap| gap.before == before)?.events);
        Some(Fact::Sentence(tr!(
            lang,
            "The next {events} actions are not told.",
            "As {events} ações seguintes não são narradas."
        )))
    };
    let (lead, cycle) = trace.events.split_at(loop_start);
    let mut facts = stretch(lang, frame, lead, source);
    facts.extend(left_out(loop_start));
    if !cycle.is_empty() {
        facts.push(Fact::Sentence(tr!(
            lang,
            "From here on, this repeats for ever.",
            "Daqui em diante, isto se repete para sempre."
        )));
        facts.extend(stretch(lang, frame, cycle, source));
        facts.extend(left_out(trace.events.len()));
    }
    facts
}

fn stretch(lang: Lang, frame: Frame, events: &[Event], source: &Source) -> Vec<Fact> {
    let each: Vec<_> = events.iter().map(|event| told(lang, frame, event, source)).collect();
    let told: Vec<_> = each
        .chunk_by(|one, next| one == next)
        .map(|same| times(lang, same[0].clone(), same.len()))
        .collect();
    let (mut rest, mut facts) = (&told[..], Vec::new());
    while !rest.is_empty() && facts.len() < MOST_TOLD {
        let repeats = |length: usize| {
            rest.chunks_exact(length)
                .take_while(|chunk| *chunk == &rest[..length])
                .count()
        };
        let lengths = (1..=LONGEST_REPEAT.min(rest.len() / 2))
            .rev()
            .filter(|&length| repeats(length) > 1);
        let length = lengths.max_by_key(|&length| length * repeats(length)).unwrap_or(1);
        let repeats = repeats(length);
        facts.push(match &rest[..length] {
            [only] => Fact::Sentence(sentence(only)),
            block => Fact::List {
                intro: tr!(
                    lang,
                    "These {length} actions happen {}:",
                    "Estas {length} ações acontecem {}:",
                    count(lang, repeats, Noun::Time)
                ),
                items: block.to_vec(),
            },
        });
        rest = &rest[length * repeats..];
    }
    let untold = grouped(lang, rest.len());
    if !rest.is_empty() {
        facts.push(Fact::Sentence(tr!(
            lang,
            "{untold} more actions are not told.",
            "Outras {untold} ações não são narradas."
        )));
    }
    facts
}

/// The run's exact output, if it has any.
pub(crate) fn printed(lang: Lang, printed: &Printed) -> Vec<Fact> {
    let text = printed.text();
    if text.is_empty() {
        return Vec::new();
    }
    let intro = if printed.is_cut {
        tr!(
            lang,
            "What it prints starts like this:",
            "O que ele imprime começa assim:"
        )
    } else {
        tr!(lang, "It prints:", "Ele imprime:")
    };
    vec![Fact::Sentence(intro), Fact::Verbatim(text)]
}
