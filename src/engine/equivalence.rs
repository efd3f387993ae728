//! Whether two programs behave alike.

use super::{Assumption, Assumptions, Coins, Engine, Limit, Limits, Outcome, Scenery, Task, csp, native};
use crate::csp::emit::{self, Comparing, Model};
use crate::goal::{Goal, Word};
use crate::ir::ErrorKind;
use crate::program::Program;
use crate::robot::{Gear, Grip, Heading, Paint, Rotation};
use crate::text::{Diagnostic, Problem, phrase};
use crate::world::{Frame, Point, World};

/// Two programs on one world. The goal only says which members of a family count.
#[derive(Clone, Copy)]
pub(crate) struct Pair<'a> {
    pub(crate) programs: [&'a Program; 2],
    pub(crate) world: &'a World,
    pub(crate) goal: Option<&'a Goal>,
    pub(crate) comparing: Comparing,
}

/// What the robot does, in units that do not depend on how the program is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Move {
    Step(Gear),
    Bump,
    /// By at most 90 degrees.
    Turn(Rotation, i32),
    Brush(Option<Paint>),
    Grip(Grip),
}

/// How the world looks at an end.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WorldEnd {
    pub(crate) position: Point,
    pub(crate) heading: Heading,
    pub(crate) carrying: bool,
    pub(crate) floor: Scenery,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Behaviour {
    Ends {
        said: Vec<Word>,
        world: WorldEnd,
    },
    Fails(ErrorKind),
    /// With positive probability.
    NeverEnds,
    Moves(Vec<Move>),
}

/// Something that one program can do and the other cannot.
#[derive(Clone, Debug)]
pub(crate) struct Difference {
    pub(crate) behaviour: Behaviour,
    pub(crate) coins: Coins,
    /// For a family, the text of the member on which it shows.
    pub(crate) member: Option<String>,
}

impl Difference {
    pub(super) fn new(behaviour: Behaviour, coins: Coins) -> Self {
        Self {
            behaviour,
            coins,
            member: None,
        }
    }

    pub(crate) fn length(&self) -> usize {
        match &self.behaviour {
            Behaviour::Ends { said, .. } => said.len(),
            Behaviour::Moves(moves) => moves.len(),
            Behaviour::Fails(_) | Behaviour::NeverEnds => 0,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Equivalence {
    pub(crate) map: String,
    pub(crate) frame: Frame,
    pub(crate) engine: Engine,
    /// For each program, whether the other can do all that it can. `None` if undecided.
    pub(crate) within: [Option<bool>; 2],
    /// For each program, the shortest thing that only it can do. The native engine gives these.
    pub(crate) only: [Option<Difference>; 2],
    pub(crate) assumes: Assumptions,
    pub(crate) limit: Option<Limit>,
}

impl Equivalence {
    pub(crate) fn outcome(&self) -> Outcome {
        Outcome::of_all(self.within.map(|within| {
            within.map_or(
                Outcome::Unknown,
                |holds| if holds { Outcome::Pass } else { Outcome::Fail },
            )
        }))
    }

    pub(crate) fn contradicts(&self, other: &Self) -> bool {
        self.within
            .into_iter()
            .zip(other.within)
            .any(|answers| matches!(answers, (Some(one), Some(other)) if one != other))
    }
}

impl Pair<'_> {
    pub(crate) fn model(self) -> Model {
        emit::comparison(self.programs, self.world, self.goal, self.comparing)
    }

    /// `engine` is the native one or the built-in checker.
    pub(crate) fn compare(self, engine: Engine, limits: Limits) -> Result<Equivalence, Diagnostic> {
        for program in self.programs {
            Task::new(program, self.world, None)?;
            if program.code.agents.is_some() {
                let message = phrase!(
                    "A system of agents cannot be compared with another program.",
                    "Um sistema de agentes não pode ser comparado com outro programa."
                );
                return Err(Problem::new("cannot-compare", message).in_file(program.source().name()));
            }
            if self.comparing == Comparing::Outcomes {
                program.refuse_unheard_text()?;
            }
        }
        if engine == Engine::Native {
            return Ok(native::compare(self, limits));
        }
        let mut result = csp::compare(self, limits)?;
        if self.world.has_open_edge() {
            let native = native::compare(self, limits);
            if native.limit.is_some() || native.assumes.contains(Assumption::EdgeIsWall) {
                result.assumes.insert(Assumption::EdgeIsWall);
            }
        }
        Ok(result)
    }

    pub(super) fn assumes_solvable(self) -> bool {
        self.goal.is_some_and(|goal| goal.assumes_solvable)
    }

    pub(super) fn undecided(self, engine: Engine) -> Equivalence {
        Equivalence {
            map: self.world.name().to_owned(),
            frame: self.world.frame,
            engine,
            within: [None; 2],
            only: [None, None],
            assumes: Assumptions::default(),
            limit: None,
        }
    }
}
