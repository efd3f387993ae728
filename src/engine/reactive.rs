//! What the engines answer of a controller, whose inputs an adversary sends for ever.

use super::{Assumptions, Coins, Deadlock, Ending, Engine, Limit, Outcome, RunError};
use crate::ir::Message;
use crate::text::Line;

/// Stands where a result names its map.
pub(crate) const NO_MAP: &str = "(no map)";

pub(crate) struct ControllerVerdict {
    pub(crate) engine: Engine,
    pub(crate) finding: Finding,
    pub(crate) assumes: Assumptions,
    pub(crate) states: u64,
}

pub(crate) enum Finding {
    /// Every reaction ends, with no error, and some rule is always ready. The native engine also lists the lines of
    /// the rules that never fire.
    Sound {
        idle_rules: Vec<Line>,
    },
    Failure(Failure),
    Undecided(Limit),
}

/// The fault comes in the reaction to the last input.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub(crate) inputs: Vec<Message>,
    pub(crate) coins: Coins,
    pub(crate) fault: Fault,
    /// Whether an endless reaction goes on drawing, so that only some draws may keep it going.
    pub(crate) keeps_drawing: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Fault {
    /// Going deaf is one.
    Error(RunError),
    /// With the lines that it repeats.
    EndlessReaction(Vec<Line>),
}

/// One run of a controller.
pub(crate) struct Dialogue {
    /// Before any input.
    pub(crate) initially: Vec<Message>,
    pub(crate) reactions: Vec<Reaction>,
    /// `End` if it has answered every input, and waits for more.
    pub(crate) ending: Ending,
    pub(crate) coins: Coins,
}

pub(crate) struct Reaction {
    pub(crate) input: Message,
    pub(crate) outputs: Vec<Message>,
}

impl ControllerVerdict {
    pub(crate) fn outcome(&self) -> Outcome {
        match self.finding {
            Finding::Sound { .. } => Outcome::Pass,
            Finding::Failure(_) => Outcome::Fail,
            Finding::Undecided(_) => Outcome::Unknown,
        }
    }

    pub(crate) fn failure(&self) -> Option<&Failure> {
        if let Finding::Failure(failure) = &self.finding {
            Some(failure)
        } else {
            None
        }
    }

    pub(crate) fn deadlock(&self) -> Deadlock {
        let stuck = match &self.finding {
            Finding::Sound { .. } => Some(false),
            Finding::Failure(Failure {
                fault: Fault::Error(_), ..
            }) => Some(true),
            _ => None,
        };
        Deadlock { stuck, stops: stuck }
    }
}

impl Dialogue {
    pub(crate) fn outcome(&self) -> Outcome {
        match self.ending {
            Ending::End => Outcome::Pass,
            Ending::Error(_) | Ending::Endless(_) | Ending::NoWayOut => Outcome::Fail,
            Ending::OutOfCoins | Ending::Limit(_) => Outcome::Unknown,
        }
    }
}
