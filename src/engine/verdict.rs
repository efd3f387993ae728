//! What every engine answers. It is data: `report` puts it into words.

use num_bigint::BigUint;
use serde::Serialize;

use super::{Engine, Limit, Witness};
use crate::goal::{Goal, Word};
use crate::program::ErrorKind;
use crate::text::Line;
use crate::world::{Frame, Robot, World};

/// Whether a program passes on a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// It ends always or almost surely, reaches no error, and meets the goal at every end.
    Pass,
    /// Some run is proved to go wrong.
    Fail,
    /// A limit was reached first.
    Unknown,
}

/// Whether a program reaches a normal end. An error is not one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Termination {
    /// Every run does.
    Always,
    /// It does with probability 1.
    AlmostSurely,
    /// Some runs do; others, with positive probability, do not.
    Sometimes,
    /// No run does.
    Never,
    /// A limit was reached first.
    Unknown,
}

/// Whether a program meets its goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum GoalStatus {
    /// It holds at every end.
    Met,
    /// It fails at some end, or no run gets to where it would be judged.
    Missed,
    /// There is no goal.
    None,
    /// A limit was reached first.
    Unknown,
}

/// An error that stops a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunError {
    pub(crate) kind: ErrorKind,
    pub(crate) line: Line,
    /// The variable that is missing, or that the overflowing value was meant for.
    pub(crate) variable: Option<String>,
}

impl RunError {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line of the program, from 1.
    pub fn line(&self) -> u32 {
        self.line.0
    }
}

/// How a program's only run ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Final {
    pub(crate) robot: Robot,
    pub(crate) said: Said,
}

/// A run's output, up to a length that keeps memory bounded.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Said {
    pub(crate) words: Vec<Word>,
    pub(crate) is_cut: bool,
    characters: usize,
}

impl Said {
    pub(crate) const MOST_WORDS: usize = 100_000;
    const MOST_CHARACTERS: usize = 4 << 20;

    pub(crate) fn push(&mut self, word: impl FnOnce() -> Word) {
        self.is_cut |= self.words.len() == Self::MOST_WORDS || self.characters > Self::MOST_CHARACTERS;
        if !self.is_cut {
            let word = word();
            self.characters += if let Word::Text(text) = &word { text.len() } else { 0 };
            self.words.push(word);
        }
    }
}

/// The probability of passing lies between these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Probability {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

/// How the members of a family fared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Members {
    /// Less those that `assume(solvable)` is known to leave out.
    pub(crate) total: BigUint,
    pub(crate) passed: BigUint,
    pub(crate) decided: BigUint,
}

/// What an engine found out, from which the verdict follows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Findings {
    pub(crate) terminates: Termination,
    pub(crate) error: Option<RunError>,
    /// Some run, with positive probability, goes on for ever.
    pub(crate) endless: bool,
    /// A variable grows in such a run, so that a checker which runs it for long enough would see it overflow.
    pub(crate) has_growth: bool,
    /// The goal fails at an end, or does not come to hold for good in an endless run that it allows.
    pub(crate) misses_goal: bool,
    /// Whether every run was followed far enough to know all of the above.
    pub(crate) is_complete: bool,
    pub(crate) limit: Option<Limit>,
}

impl Findings {
    pub(crate) fn complete(terminates: Termination) -> Self {
        Self {
            terminates,
            error: None,
            endless: false,
            has_growth: false,
            misses_goal: false,
            is_complete: true,
            limit: None,
        }
    }

    pub(crate) fn undecided(limit: Limit) -> Self {
        Self { is_complete: false, limit: Some(limit), ..Self::complete(Termination::Unknown) }
    }

    pub(crate) fn outcome(&self, allows_endless: bool) -> Outcome {
        if self.error.is_some() || self.misses_goal || (self.endless && !allows_endless) {
            Outcome::Fail
        } else if self.is_complete {
            Outcome::Pass
        } else {
            Outcome::Unknown
        }
    }

    fn goal_status(&self, goal: Option<&Goal>) -> GoalStatus {
        let Some(goal) = goal else { return GoalStatus::None };
        let is_never_judged =
            self.terminates == Termination::Never && !(goal.allows_endless && (self.endless || !self.is_complete));
        if self.misses_goal || is_never_judged {
            GoalStatus::Missed
        } else if self.is_complete {
            GoalStatus::Met
        } else {
            GoalStatus::Unknown
        }
    }

    /// The findings for a family, from those for two sets of its members.
    pub(crate) fn merge(&mut self, other: &Self) {
        use Termination::{AlmostSurely, Always, Sometimes, Unknown};
        self.terminates = match (self.terminates, other.terminates) {
            (one, other) if one == other => one,
            (Sometimes, _) | (_, Sometimes) => Sometimes,
            (Unknown, _) | (_, Unknown) => Unknown,
            (Always | AlmostSurely, Always | AlmostSurely) => AlmostSurely,
            _ => Sometimes,
        };
        if self.error.is_none() {
            self.error.clone_from(&other.error);
        }
        self.endless |= other.endless;
        self.has_growth |= other.has_growth;
        self.misses_goal |= other.misses_goal;
        self.is_complete &= other.is_complete;
        self.limit = self.limit.or(other.limit);
    }
}

/// One engine's answer for one program on one map.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(crate) map: String,
    pub(crate) frame: Frame,
    pub(crate) engine: Engine,
    pub(crate) outcome: Outcome,
    pub(crate) goal: GoalStatus,
    pub(crate) findings: Findings,
    pub(crate) states: u64,
    pub(crate) witness: Option<Witness>,
    pub(crate) end: Option<Final>,
    pub(crate) probability: Option<Probability>,
    pub(crate) members: Option<Members>,
    /// Part of the answer is the native engine's, since this engine's assertions cannot give it.
    pub(crate) leans_on_native: bool,
}

impl Verdict {
    pub(crate) fn new(engine: Engine, world: &World, goal: Option<&Goal>, findings: Findings, states: u64) -> Self {
        let allows_endless = goal.is_some_and(|goal| goal.allows_endless);
        Self {
            map: world.name().to_owned(),
            frame: world.frame,
            engine,
            outcome: findings.outcome(allows_endless),
            goal: findings.goal_status(goal),
            findings,
            states,
            witness: None,
            end: None,
            probability: None,
            members: None,
            leans_on_native: false,
        }
    }

    /// Whether the program passes.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// Whether it ends.
    pub fn terminates(&self) -> Termination {
        self.findings.terminates
    }

    /// Whether it meets the goal.
    pub fn goal(&self) -> GoalStatus {
        self.goal
    }

    /// An error that some run stops with.
    pub fn error(&self) -> Option<&RunError> {
        self.findings.error.as_ref()
    }

    /// How many states the engine went through.
    pub fn states(&self) -> u64 {
        self.states
    }

    /// A run that shows the failure.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }
}

impl Outcome {
    /// The outcome that several engines give for one question, where an undecided one yields to the others.
    pub(crate) fn of_first_to_decide(outcomes: impl IntoIterator<Item = Self>) -> Self {
        outcomes.into_iter().find(|&outcome| outcome != Self::Unknown).unwrap_or(Self::Unknown)
    }

    /// The outcome of several checks together: any failure fails, and anything undecided leaves it undecided.
    pub(crate) fn of_all(outcomes: impl IntoIterator<Item = Self>) -> Self {
        outcomes.into_iter().fold(Self::Pass, |all, one| if all == Self::Fail || one == Self::Pass { all } else { one })
    }
}
