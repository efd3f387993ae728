//! Reads the events of a model back into coins, source lines and errors. Both engines that check CSPm use it.

use std::collections::BTreeSet;

use super::{Coins, Ending, Facts, Limit, Limits, Loop, Move, RunError, Script, Task, Trap, Witness};
use crate::csp::check::Counterexample;
use crate::ir::{Bound, ErrorKind};
use crate::robot::{Gear, Grip, Heading, Paint, Rotation};
use crate::text::Line;
use crate::world::{Arrangement, Cell, Robot, World};

fn fields<'e>(events: &'e [String], channel: &'e str) -> impl DoubleEndedIterator<Item = &'e str> {
    events
        .iter()
        .filter_map(move |event| event.strip_prefix(channel)?.strip_prefix('.'))
}

/// The events before the run's loop, and those of the loop, if it has one.
pub(super) fn lead_and_cycle(run: &Counterexample) -> (&[String], &[String]) {
    let length = run.events.len();
    run.events.split_at(run.loop_start.unwrap_or(length).min(length))
}

pub(super) fn lines(events: &[String]) -> impl DoubleEndedIterator<Item = Line> {
    fields(events, "line").filter_map(|line| line.parse().ok()).map(Line)
}

pub(super) fn coins(events: &[String]) -> Vec<bool> {
    fields(events, "coin").filter_map(|coin| coin.parse().ok()).collect()
}

pub(super) fn error(run: &Counterexample) -> Option<RunError> {
    let name = fields(&run.events, "err").next()?;
    let kind = ErrorKind::ALL.into_iter().find(|kind| kind.name_in_models() == name)?;
    Some(RunError {
        kind,
        line: lines(&run.events).next_back()?,
        variable: None,
        cause: None,
    })
}

/// The bound that the run passes.
pub(super) fn bound(task: Task<'_>, run: &Counterexample) -> Option<Limit> {
    let name = fields(&run.events, "beyond").next()?;
    let bound = Bound::ALL.into_iter().find(|bound| bound.name_in_models() == name)?;
    Some(Limit::of_room(task.program.code.agents.as_ref()?.room, bound))
}

/// The text of the member of a family that the run is on.
fn member(world: &World, run: &Counterexample) -> String {
    let numbers = |fields: &str| -> Vec<i32> { fields.split('.').filter_map(|field| field.parse().ok()).collect() };
    let cells = |channel| {
        fields(&run.events, channel).filter_map(|place| match numbers(place)[..] {
            [x, y] => Some(Cell { x, y }),
            _ => None,
        })
    };
    let start = fields(&run.events, "startAt").find_map(|pose| match numbers(pose)[..] {
        [x, y, degrees] => Some(Robot::on(Cell { x, y }, Heading::new(degrees).compass()?)),
        _ => None,
    });
    let arrangement = Arrangement {
        start: start.filter(|_| !world.family.variations.starts.is_empty()),
        places: cells("placeAt").collect(),
    };
    let filled: Vec<_> = cells("wallAt").chain(cells("beaconAt")).collect();
    world.arranged(&arrangement).member_text(&filled)
}

/// The run as a witness. Its coins and the lines of its loop are the model's; the robot's route is replayed from them.
pub(super) fn witness(task: Task<'_>, run: &Counterexample, facts: &Facts, limits: Limits) -> Witness {
    let (lead, cycle) = lead_and_cycle(run);
    let repeats = Loop {
        lines: lines(cycle).collect::<BTreeSet<_>>().into_iter().collect(),
        ..Loop::default()
    };
    let trap = (!coins(cycle).is_empty()).then(|| {
        Box::new(Trap {
            first_coin: coins(lead).len(),
            repeats: repeats.clone(),
        })
    });
    let turns = |events| {
        fields(events, "turn")
            .filter_map(|agent| agent.parse::<u8>().ok())
            .collect()
    };
    let script = match task.program.code.agents {
        Some(_) => Script::of_turns(turns(lead), turns(cycle)),
        None => Script {
            coins: Coins(coins(&run.events)),
            trap,
            ..Script::default()
        },
    };
    let member = (!task.world.family.is_single_map()).then(|| member(task.world, run));
    let mut witness = Witness::rebuild(task, script, member, facts, limits);
    witness.trace.ending = match (witness.trace.ending, error(run)) {
        (Ending::Error(replayed), Some(found)) if (replayed.kind, replayed.line) == (found.kind, found.line) => {
            Ending::Error(replayed)
        }
        // Only the replay can tell whether an overflow is excused.
        (replayed, Some(found)) if found.kind == ErrorKind::Overflow => replayed,
        (_, Some(found)) => Ending::Error(found),
        (Ending::Endless(replayed), None) if !cycle.is_empty() => Ending::Endless(Loop {
            lines: repeats.lines,
            ..replayed
        }),
        (_, None) if !cycle.is_empty() => Ending::Endless(repeats),
        (ending, None) => ending,
    };
    witness
}

/// A run of a model, in the program's terms.
pub(crate) struct ModelRun {
    pub(crate) raw: Counterexample,
    /// What comes before any loop, and then the loop.
    pub(crate) lead: Vec<Stint>,
    pub(crate) cycle: Vec<Stint>,
    pub(crate) coins: Coins,
    pub(crate) error: Option<RunError>,
    /// For a family, the text of the member that it is on.
    pub(crate) member: Option<String>,
}

/// What the robot does while the run stays on one line.
pub(crate) struct Stint {
    pub(crate) line: Line,
    pub(crate) moves: Vec<Move>,
}

pub(super) fn read(world: &World, raw: Counterexample) -> ModelRun {
    let (lead, cycle) = lead_and_cycle(&raw);
    let cycle = stints(cycle, lines(cycle).next_back());
    let has_member = raw.events.iter().any(|event| event == "chosen");
    ModelRun {
        lead: stints(lead, None),
        cycle,
        coins: Coins(coins(&raw.events)),
        error: error(&raw),
        member: has_member.then(|| member(world, &raw)),
        raw,
    }
}

/// `line` is where the run stands before `events`.
fn stints(events: &[String], mut line: Option<Line>) -> Vec<Stint> {
    let mut stints: Vec<Stint> = Vec::new();
    for event in events {
        let (reached, moved) = (lines(std::slice::from_ref(event)).next(), as_move(event));
        line = reached.or(line);
        match (stints.last_mut(), line) {
            (Some(last), Some(line)) if last.line == line => last.moves.extend(moved),
            (_, Some(line)) if reached.is_some() || moved.is_some() => stints.push(Stint {
                line,
                moves: Vec::from_iter(moved),
            }),
            _ => {}
        }
    }
    stints
}

fn as_move(event: &str) -> Option<Move> {
    let (channel, value) = event.split_once('.').unwrap_or((event, ""));
    Some(match channel {
        "forward" => Move::Step(Gear::Forward),
        "backward" => Move::Step(Gear::Backward),
        "bump" => Move::Bump,
        "left" => Move::Turn(Rotation::Left, value.parse().ok()?),
        "right" => Move::Turn(Rotation::Right, value.parse().ok()?),
        "paintWhite" => Move::Brush(Some(Paint::White)),
        "paintBlack" => Move::Brush(Some(Paint::Black)),
        "stopPainting" => Move::Brush(None),
        "pickUp" => Move::Grip(Grip::PickUp),
        "putDown" => Move::Grip(Grip::PutDown),
        "eatUp" => Move::Grip(Grip::EatUp),
        _ => return None,
    })
}
