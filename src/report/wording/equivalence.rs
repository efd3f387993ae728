//! Words for how two programs compare.

use super::supposition::supposing;
use super::{at_most, caveat, describe, error, narration, output, place, verdict};
use crate::csp::emit::Comparing;
use crate::engine::{Behaviour, Difference, Equivalence, Move, Outcome, WorldEnd};
use crate::report::{Account, Fact};
use crate::robot::Command;
use crate::text::words::joined;
use crate::text::{Lang, tr};
use crate::world::{Effect, Frame, Robot};

/// Only the end of a long sequence of moves is told, since that is where the programs part.
const LAST_MOVES: usize = 9;

/// `names` are those of the two programs.
pub(crate) fn account(lang: Lang, result: &Equivalence, comparing: Comparing, names: [&str; 2]) -> Account {
    let outcome = result.outcome();
    let what = match comparing {
        Comparing::Outcomes => lang.pick("possible outcomes", "resultados possíveis"),
        Comparing::Moves => lang.pick("moves", "movimentos"),
    };
    let (label, summary) = match outcome {
        Outcome::Pass => (
            lang.pick("Same", "Iguais"),
            tr!(
                lang,
                "the two programs have the same {what}",
                "os dois programas têm os mesmos {what}"
            ),
        ),
        Outcome::Fail => (
            lang.pick("Different", "Diferentes"),
            tr!(
                lang,
                "the two programs differ in their {what}",
                "os dois programas diferem nos {what}"
            ),
        ),
        Outcome::Unknown => (
            verdict::label(lang, outcome),
            tr!(
                lang,
                "it is not known whether the programs differ",
                "não se sabe se os programas diferem"
            ),
        ),
    };
    let mut facts = Vec::new();
    for (side, [one, other]) in [names, [names[1], names[0]]].into_iter().enumerate() {
        match result.within[side] {
            Some(true) if outcome != Outcome::Pass => {
                facts.push(Fact::Sentence(tr!(
                    lang,
                    "Whatever {one} can do, {other} can do too.",
                    "Tudo o que {one} pode fazer, {other} também pode."
                )));
            }
            Some(false) => facts.push(Fact::Sentence(tr!(
                lang,
                "{one} can do something that {other} cannot.",
                "{one} pode fazer algo que {other} não pode."
            ))),
            _ => {}
        }
        if let Some(only) = &result.only[side] {
            facts.extend(difference(lang, result.frame, only));
        }
    }
    facts.extend(caveat::assumed(lang, result.assumes));
    facts.extend(result.limit.map(|limit| Fact::Sentence(caveat::limit(lang, limit))));
    Account {
        outcome,
        label,
        subject: verdict::map_name(lang, &result.map),
        summary,
        facts,
    }
}

pub(crate) fn difference(
    lang: Lang,
    frame: Frame,
    Difference {
        behaviour,
        coins,
        member,
    }: &Difference,
) -> Vec<Fact> {
    let mut facts = Vec::new();
    if let Some(member) = member {
        facts.extend(describe::member(lang, member));
    }
    facts.extend(supposing(lang, coins).map(Fact::Sentence));
    facts.push(match behaviour {
        Behaviour::NeverEnds => Fact::Sentence(tr!(lang, "It can go on for ever.", "Ele pode continuar para sempre.")),
        Behaviour::Fails(kind) => Fact::Sentence(tr!(
            lang,
            "It stops with an error: {}.",
            "Ele para com um erro: {}.",
            error::error_kind(lang, *kind)
        )),
        Behaviour::Ends { said, world } => {
            let mut items = ending(lang, frame, world);
            if !said.is_empty() {
                items.push(tr!(lang, "having said {}", "tendo falado {}", output(lang, said)));
            }
            Fact::List {
                intro: tr!(lang, "It can end like this:", "Ele pode terminar assim:"),
                items,
            }
        }
        Behaviour::Moves(moves) => {
            let shared = moves.len().saturating_sub(LAST_MOVES);
            let intro = match shared {
                0 => tr!(
                    lang,
                    "The other cannot make the last of these moves:",
                    "O outro não pode fazer o último destes movimentos:"
                ),
                _ => tr!(
                    lang,
                    "After {shared} moves that both can make, the other cannot make the last of these:",
                    "Depois de {shared} movimentos que ambos podem fazer, o outro não pode fazer o último destes:"
                ),
            };
            Fact::List {
                intro,
                items: moves[shared..].iter().map(|&one| single_move(lang, one)).collect(),
            }
        }
    });
    facts
}

fn ending(
    lang: Lang,
    frame: Frame,
    WorldEnd {
        position,
        heading,
        carrying,
        floor,
    }: &WorldEnd,
) -> Vec<String> {
    let robot = Robot {
        position: *position,
        heading: *heading,
        carrying: *carrying,
        ..Robot::default()
    };
    let listed = |items: Vec<String>| joined(at_most(lang, 6, items), "; ");
    let mut items = vec![place::pose(lang, frame, &robot)];
    if !floor.beacons.is_empty() {
        let beacons = listed(floor.beacons.iter().map(|&cell| place::at(lang, frame, cell)).collect());
        items.push(tr!(lang, "with a beacon {beacons}", "com baliza {beacons}"));
    }
    if !floor.paint.is_empty() {
        let spots = floor
            .paint
            .iter()
            .map(|&(cell, paint)| format!("{} {}", paint.name(lang), place::at(lang, frame, cell)));
        let paint = listed(spots.collect());
        items.push(tr!(lang, "with the floor {paint}", "com o chão {paint}"));
    }
    items
}

pub(super) fn single_move(lang: Lang, one: Move) -> String {
    let command = match one {
        Move::Bump => return tr!(lang, "bumps", "bate"),
        Move::Step(gear) => Command::Drive(gear, 1),
        Move::Turn(rotation, degrees) => Command::Rotate(rotation, degrees),
        Move::Brush(brush) => Command::Brush(brush),
        Move::Grip(grip) => Command::Grip(grip),
    };
    narration::action(
        lang,
        command,
        Effect {
            value: 1,
            stopped_short: false,
        },
    )
}
