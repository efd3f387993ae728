//! How much work a check may do. Limits count steps and states, never seconds, so a verdict is the same everywhere.

use crate::csp::check::Bounds;
use crate::ir::{Bound, Room};
use crate::scale::scale;

/// How much work a check may do before it answers `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Commands and tests carried out, over all runs. One that looks or drives far counts for more.
    pub steps: u64,
    /// States kept. A large state counts for several. For a family, also the cases that it is split into.
    pub states: u64,
    /// Calls open at one time, and the values that they have put aside.
    pub depth: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            steps: 300_000_000,
            states: 5_000_000,
            depth: 10_000_000,
        }
    }
}

impl Limits {
    /// The most that `states` can be raised to.
    pub(crate) const MOST_STATES: u64 = 60_000_000;

    pub(crate) fn reached(self, kind: LimitKind) -> Limit {
        let value = match kind {
            LimitKind::Steps => self.steps,
            LimitKind::States => self.states,
            LimitKind::Depth => self.depth,
            LimitKind::Room(bound) => return Limit::of_room(Room::default(), bound),
        };
        Limit {
            kind,
            value,
            can_be_raised: true,
        }
    }

    /// Those that the CSPm checker has.
    pub(super) fn bounds(self) -> Bounds {
        Bounds {
            states: self.states,
            steps: self.steps,
        }
    }

    /// These limits, but for the ones given.
    pub(crate) fn with(self, steps: Option<u64>, states: Option<u64>, depth: Option<u64>) -> Self {
        Self {
            steps: steps.unwrap_or(self.steps),
            states: states.unwrap_or(self.states),
            depth: depth.unwrap_or(self.depth),
        }
    }
}

/// The limit that stopped a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limit {
    pub(crate) kind: LimitKind,
    pub(crate) value: u64,
    /// False for [`Self::doubt_of_overflow`].
    pub(crate) can_be_raised: bool,
}

impl Limit {
    pub(crate) fn of_room(room: Room, bound: Bound) -> Self {
        Self {
            kind: LimitKind::Room(bound),
            value: room.of(bound) as u64,
            can_be_raised: true,
        }
    }

    /// A number may overflow, and it could not be shown whether that comes late enough to be excused.
    pub(crate) fn doubt_of_overflow() -> Self {
        Self {
            kind: LimitKind::Steps,
            value: scale().excusing_passes,
            can_be_raised: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum LimitKind {
    Steps,
    States,
    Depth,
    #[serde(untagged)]
    Room(Bound),
}

impl LimitKind {
    pub(crate) fn flag(self) -> &'static str {
        match self {
            Self::Steps => "--max-steps",
            Self::States => "--max-states",
            Self::Depth => "--max-calls",
            Self::Room(bound) => bound.flag(),
        }
    }
}
