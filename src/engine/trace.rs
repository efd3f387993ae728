//! The record of one run, for witnesses, narration and replay pages.

use std::sync::Arc;

use super::{Assumptions, Coins, Ending, Outcome, Said, Script, Trap};
use crate::construct::Builtin;
use crate::goal::{Miss, Shortfall, Word};
use crate::ir::Print;
use crate::robot::{Colour, Command, Paint};
use crate::text::{Line, Phrase};
use crate::world::{Cell, Effect, Robot};

#[derive(Clone, Debug)]
pub(crate) struct Trace {
    pub(crate) events: Vec<Event>,
    /// Set if events were left out to keep the record short.
    pub(crate) gap: Option<Gap>,
    /// The events from this one on repeat for ever.
    pub(crate) loop_start: Option<usize>,
    pub(crate) ending: Ending,
    /// Whether this run passes.
    pub(crate) outcome: Outcome,
    pub(crate) assumes: Assumptions,
    pub(crate) coins: Coins,
    pub(crate) robot: Robot,
    pub(crate) said: Said,
    pub(crate) printed: Printed,
    pub(crate) misses: Vec<Miss>,
    /// What the first Academy hint to apply is about.
    pub(crate) advice: Option<Shortfall>,
    /// The floor after the last event.
    pub(crate) floor: Scenery,
    /// For a system of agents.
    pub(crate) turns: Option<Box<Turns>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Turns {
    pub(crate) agents: Vec<Arc<str>>,
    /// The turns from this one on repeat for ever.
    pub(crate) repeats_from: Option<usize>,
    /// At a deadlock.
    pub(crate) holdups: Vec<Holdup>,
}

impl Turns {
    pub(crate) fn has_several_agents(&self) -> bool {
        self.agents.iter().any(|agent| *agent != self.agents[0])
    }
}

#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Holdup {
    pub(crate) agent: String,
    pub(crate) line: Line,
    /// A global.
    pub(crate) needs: String,
    pub(crate) holder: String,
}

/// A run's exact output, up to a length that keeps memory bounded.
#[derive(Clone, Debug, Default)]
pub(crate) struct Printed {
    bytes: Vec<u8>,
    pub(crate) is_cut: bool,
}

impl Printed {
    const MOST_BYTES: usize = 4 << 20;

    pub(crate) fn push(&mut self, print: &Print, values: &[i32]) {
        self.is_cut |= self.bytes.len() > Self::MOST_BYTES;
        if !self.is_cut {
            print.write(values, &mut self.bytes);
        }
    }

    /// A byte that is no part of UTF-8 is taken as Latin-1.
    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        for chunk in self.bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().copied().map(char::from));
        }
        text
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Intake {
    pub(crate) name: Option<String>,
    pub(crate) value: i32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    /// The index of the first event after it.
    pub(crate) before: usize,
    pub(crate) events: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Scenery {
    pub(crate) beacons: Vec<Cell>,
    pub(crate) paint: Vec<(Cell, Paint)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Event {
    pub(crate) line: Line,
    /// `None` where there is only the robot.
    pub(crate) agent: Option<Arc<str>>,
    pub(crate) deed: Deed,
    /// After the deed.
    pub(crate) robot: Robot,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Deed {
    /// `touched` are the cells that it may have changed, as they are afterwards.
    Acted {
        command: Command<i32>,
        effect: Effect,
        touched: Vec<Touched>,
    },
    Said(Word),
    Tossed(bool),
    /// A byte of input, or what the program has made of it and kept under a name.
    Read(Intake),
    /// A clause.
    Told(Box<Phrase>),
    Noted {
        about: Builtin,
        value: Option<i32>,
    },
    Scanned(Vec<Seen>),
    /// So many passes of a loop were worked out instead of run.
    Skipped(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Touched {
    pub(crate) cell: Cell,
    pub(crate) paint: Option<Paint>,
    pub(crate) has_beacon: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Seen {
    pub(crate) colour: Option<Colour>,
    /// To the right of straight ahead.
    pub(crate) degrees: i32,
    pub(crate) steps: i32,
}

/// Where a run's coins come from.
#[derive(Clone, Debug)]
pub(crate) enum Tosses<'a> {
    Scripted(&'a Script),
    Seeded(u64),
}

impl Tosses<'_> {
    pub(crate) fn trap(&self) -> Option<&Trap> {
        match self {
            Self::Scripted(script) => script.trap.as_deref(),
            Self::Seeded(_) => None,
        }
    }
}

/// The shortest start of `items` that, repeated, makes all of them.
pub(crate) fn shortest_period<T: PartialEq>(items: &[T]) -> &[T] {
    let repeats =
        |&period: &usize| items.len().is_multiple_of(period) && items[period..] == items[..items.len() - period];
    &items[..(1..items.len()).find(repeats).unwrap_or(items.len())]
}
