//! What every engine answers. It is data: `report` puts it into words.

use num_bigint::BigUint;
use serde::Serialize;

use super::{Assumption, Claim, Ending, Engine, Facts, Limit, Method, Task, Witness};
use crate::goal::{Goal, Watch, Word};
use crate::ir::{Code, ErrorKind, NodeId, Op, VarKind};
use crate::text::{Line, Phrase};
use crate::world::{Frame, Robot};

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
    /// As in [`crate::ir::Op::Fail`].
    pub(crate) cause: Option<Box<Phrase>>,
}

impl RunError {
    pub(super) fn at(code: &Code, node: NodeId, kind: ErrorKind) -> Self {
        let (variable, cause) = match &code[node].op {
            Op::Fail { variable, cause, .. } => (*variable, cause.clone()),
            op => (op.target(), None),
        };
        let named = variable
            .map(|variable| &code[variable])
            .filter(|variable| matches!(variable.kind, VarKind::Named | VarKind::Signal));
        Self {
            kind,
            line: code[node].line,
            variable: named.map(|variable| variable.name.clone()),
            cause,
        }
    }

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

/// What the goal says of runs that never end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EndlessRuns {
    Forbidden,
    /// Allowed, and the program's text settles that the goal is met.
    Meeting,
    /// Allowed, but the program's text settles that the goal is missed.
    Missing,
    /// Allowed if the goal comes to hold for good.
    Judged,
}

impl EndlessRuns {
    /// `watch` is the one that decides `goal`.
    pub(crate) fn under(goal: Option<&Goal>, watch: &Watch) -> Self {
        if !goal.is_some_and(|goal| goal.allows_endless) {
            return Self::Forbidden;
        }
        match watch.formula.as_constant() {
            Some(true) => Self::Meeting,
            Some(false) => Self::Missing,
            None => Self::Judged,
        }
    }

    pub(crate) fn can_pass(self) -> bool {
        matches!(self, Self::Meeting | Self::Judged)
    }
}

/// The one place where a verdict is read off the facts.
impl Facts {
    #[inline]
    pub(crate) fn outcome(&self, endless: EndlessRuns) -> Outcome {
        let stopping = if endless.can_pass() {
            Claim::CanFail
        } else {
            Claim::CanFallShort
        };
        match (self.truth(stopping), self.truth(Claim::CanMissGoal)) {
            (Some(true), _) | (_, Some(true)) => Outcome::Fail,
            (Some(false), Some(false)) => Outcome::Pass,
            _ => Outcome::Unknown,
        }
    }

    pub(crate) fn termination(&self) -> Termination {
        match [Claim::CanEnd, Claim::CanFallShort, Claim::HasEndlessRun].map(|claim| self.truth(claim)) {
            [Some(false), _, _] => Termination::Never,
            [Some(true), Some(true), _] => Termination::Sometimes,
            [_, Some(false), Some(true)] => Termination::AlmostSurely,
            [_, Some(false), Some(false)] => Termination::Always,
            _ => Termination::Unknown,
        }
    }

    fn goal_status(&self, endless: EndlessRuns) -> GoalStatus {
        let is_judged_endlessly = if endless.can_pass() {
            self.truth(Claim::CanGoOn)
        } else {
            Some(false)
        };
        match (
            self.truth(Claim::CanMissGoal),
            self.truth(Claim::CanEnd),
            is_judged_endlessly,
        ) {
            (Some(true), _, _) | (_, Some(false), Some(false)) => GoalStatus::Missed,
            (Some(false), Some(true), _) | (Some(false), _, Some(true)) => GoalStatus::Met,
            _ => GoalStatus::Unknown,
        }
    }
}

impl Ending {
    /// Whether a single run passes. `misses_goal` is `None` if that is not known.
    pub(crate) fn outcome(&self, endless: EndlessRuns, misses_goal: Option<bool>) -> Outcome {
        match (self, misses_goal) {
            (Self::Error(_), _) | (Self::End | Self::Endless(_), Some(true)) => Outcome::Fail,
            (Self::Endless(_) | Self::NoWayOut, _) if !endless.can_pass() => Outcome::Fail,
            (Self::End | Self::Endless(_), Some(false)) => Outcome::Pass,
            _ => Outcome::Unknown,
        }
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
    pub(crate) facts: Facts,
    /// `None` if the outcome is unknown.
    pub(crate) method: Option<Method>,
    pub(crate) deadlock: Deadlock,
    pub(crate) states: u64,
    pub(crate) witness: Option<Witness>,
    pub(crate) end: Option<Final>,
    pub(crate) probability: Option<Probability>,
    /// Some runs pass, but the tosses only come near the odds that they stand for.
    pub(crate) withholds_chance: bool,
    pub(crate) members: Option<Members>,
    /// Part of the answer is the native engine's, since this engine's assertions cannot give it.
    pub(crate) leans_on_native: bool,
}

/// Whether there is a deadlock, in each of the two senses. `None` if it is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Deadlock {
    /// Ours: some run is stuck on an error.
    pub(crate) stuck: Option<bool>,
    /// That of the thesis that the model follows, in which an end is a deadlock too: some run stops.
    pub(crate) stops: Option<bool>,
}

impl From<&Facts> for Deadlock {
    fn from(facts: &Facts) -> Self {
        let stuck = facts.truth(Claim::CanFail);
        let stops = match (stuck, facts.truth(Claim::CanEnd)) {
            (Some(true), _) | (_, Some(true)) => Some(true),
            (Some(false), Some(false)) => Some(false),
            _ => None,
        };
        Self { stuck, stops }
    }
}

impl Verdict {
    pub(crate) fn new(engine: Engine, task: Task<'_>, endless: EndlessRuns, facts: Facts, states: u64) -> Self {
        Self {
            map: task.world.name().to_owned(),
            frame: task.world.frame,
            engine,
            outcome: facts.outcome(endless),
            goal: if task.goal.is_some() {
                facts.goal_status(endless)
            } else {
                GoalStatus::None
            },
            method: (facts.outcome(endless) != Outcome::Unknown).then_some(Method::Model),
            deadlock: Deadlock::from(&facts),
            facts,
            states,
            witness: None,
            end: None,
            probability: None,
            withholds_chance: false,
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
        self.facts.termination()
    }

    /// Whether it meets the goal.
    pub fn goal(&self) -> GoalStatus {
        self.goal
    }

    /// An error that some run stops with.
    pub fn error(&self) -> Option<&RunError> {
        let found = self.facts.error()?;
        // A model gives only the kind and the line, and a replay knows the cause.
        match self.witness.as_ref().map(|witness| &witness.trace.ending) {
            Some(Ending::Error(replayed)) if (replayed.kind, replayed.line) == (found.kind, found.line) => {
                Some(replayed)
            }
            _ => Some(found),
        }
    }

    /// What the answer takes for granted.
    pub fn assumes(&self) -> impl Iterator<Item = Assumption> {
        self.facts.assumes.iter()
    }

    /// Whether higher limits could change nothing that a student is told.
    pub(crate) fn is_final(&self) -> bool {
        self.outcome != Outcome::Unknown && self.terminates() != Termination::Unknown
    }

    /// The limit that left part of the answer open.
    pub(crate) fn limit(&self) -> Option<Limit> {
        let is_unexplained = self
            .witness
            .as_ref()
            .is_some_and(|witness| witness.trace.ending == Ending::NoWayOut);
        let is_open = self.outcome == Outcome::Unknown || self.terminates() == Termination::Unknown || is_unexplained;
        if is_open { self.facts.limit } else { None }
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
        outcomes
            .into_iter()
            .find(|&outcome| outcome != Self::Unknown)
            .unwrap_or(Self::Unknown)
    }

    /// The outcome of several checks together: any failure fails, and anything undecided leaves it undecided.
    pub(crate) fn of_all(outcomes: impl IntoIterator<Item = Self>) -> Self {
        outcomes.into_iter().fold(Self::Pass, |all, one| {
            if all == Self::Fail || one == Self::Pass {
                all
            } else {
                one
            }
        })
    }
}
