//! What a program must achieve: goal maps, `goal:` conditions and Academy goals, in one representation.

mod academy;
mod condition;
mod explain;
mod formula;
mod member;
mod notation;
mod picture;
mod settled;
mod watch;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

pub(crate) use explain::{Found, Miss, Shortfall, Unmet};
pub(crate) use formula::{Atom, Formula, Place, PlaceName, Quantity, Word};
pub(crate) use picture::{Ignored, write_goal};
pub(crate) use settled::PossibleChanges;
pub(crate) use watch::{Situation, Tally, Watch};

use crate::files::Files;
use crate::ir::Query;
use crate::program::Program;
use crate::text::{Diagnostic, FileKind, Problem, Source, phrase};
use crate::world::map_file::MapFile;
use crate::world::{World, WorldKind};

/// What must hold at every end of every run, on the world that it was read for.
#[derive(Clone, Debug, Default)]
pub struct Goal {
    name: String,
    pub(crate) requirements: Vec<Requirement>,
    /// Signs of common mistakes. The first that holds gives the hint.
    pub(crate) hint_premises: Vec<Formula>,
    pub(crate) allows_endless: bool,
    pub(crate) assumes_solvable: bool,
    warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub(crate) struct Requirement {
    pub(crate) formula: Formula,
    /// The teacher's own words for a pupil who misses it.
    pub(crate) hint: Option<String>,
}

impl Goal {
    /// What it asks of the agents' beliefs.
    pub(crate) fn queries(&self) -> Vec<Query> {
        let atoms = self
            .requirements
            .iter()
            .flat_map(|requirement| requirement.formula.atoms());
        atoms
            .filter_map(|atom| {
                if let Atom::Believes(query) = atom {
                    Some(Query::clone(query))
                } else {
                    None
                }
            })
            .collect()
    }

    /// Parses a goal map, or RoboMind Academy's `success.json`, as a goal for `world`.
    pub fn parse(source: &Source, world: &World) -> Result<Self, Diagnostic> {
        if source.extension() == "json" || source.text().trim_start().starts_with('{') {
            return academy::parse(source, world);
        }
        let mut file = MapFile::parse(source)?;
        if let Some(word) = file.varied.first() {
            let message = phrase!(
                "Only a map can have a vary: section, and this is a goal.",
                "Só um mapa pode ter a seção vary:, e isto é um objetivo."
            );
            return Err(source.error_at(word, Problem::new("vary-in-goal", message)));
        }
        let (mut goal, ignored) = condition::parse(source, &file.goal_lines, world)?;
        if file.has_picture || !file.paint.is_empty() {
            goal.requirements
                .extend(picture::requirements(&mut file, source, world, ignored)?);
        } else if file.goal_lines.is_empty() {
            let message = phrase!("This file states no goal.", "Este arquivo não declara nenhum objetivo.");
            let help = phrase!(
                "Write goal: on a line, and a condition on each line below it, such as at(6,1)",
                "Escreva goal: em uma linha e, abaixo, uma condição por linha, como at(6,1)"
            );
            return Err(Problem::new("empty-goal", message).help(help).in_file(source.name()));
        }
        goal.warnings = file.warnings;
        Ok(goal)
    }

    /// Reads the goal at `path` for `world`.
    #[cfg(feature = "system")]
    pub fn read(path: impl AsRef<Path>, world: &World) -> Result<Self, Diagnostic> {
        Self::read_from(&crate::files::Disk, path, world)
    }

    /// Reads the goal at `path` among `files`, for `world`.
    pub fn read_from(files: &dyn Files, path: impl AsRef<Path>, world: &World) -> Result<Self, Diagnostic> {
        Self::parse(&Source::read(files, path.as_ref(), FileKind::Data)?, world)
    }

    /// The conditions in the map's own `goal:` section, if it has one.
    pub fn within(world: &World) -> Result<Option<Self>, Diagnostic> {
        if world.kind() != WorldKind::Map {
            return Ok(None);
        }
        let lines = MapFile::parse(world.source())?.goal_lines;
        if lines.is_empty() {
            return Ok(None);
        }
        let (goal, _) = condition::parse(world.source(), &lines, world)?;
        Ok(Some(goal))
    }

    /// The goal of the map at `path`: its own section, else the `.goal` file beside it, else an Academy folder's.
    pub fn of_map(files: &dyn Files, path: impl AsRef<Path>, world: &World) -> Result<Option<Self>, Diagnostic> {
        let path = path.as_ref();
        let beside = Self::beside(files, path);
        if let Some(mut own) = Self::within(world)? {
            own.warnings
                .extend(beside.map(|unused| Self::overridden(&unused, world)));
            return Ok(Some(own));
        }
        let academy = || Some(path.with_file_name("success.json")).filter(|path| files.is_file(path));
        beside
            .or_else(academy)
            .map(|path| Self::read_from(files, path, world))
            .transpose()
    }

    /// A warning for the goal file at `path`, whose map has a goal of its own.
    pub(crate) fn overridden(path: &Path, world: &World) -> Diagnostic {
        let map = world.name();
        let message = phrase!(
            "This goal is not used unless --goal names it, because {map} has a goal: section of its own.",
            "Este objetivo só é usado se --goal o indicar, porque {map} tem sua própria seção goal:."
        );
        Problem::new("unused-goal", message).warning_in(&path.display().to_string())
    }

    fn beside(files: &dyn Files, map: &Path) -> Option<PathBuf> {
        ["goal", "GOAL"]
            .into_iter()
            .map(|extension| map.with_extension(extension))
            .find(|path| files.is_file(path))
    }

    /// The conditions that must each hold.
    pub(crate) fn conditions(&self) -> impl Iterator<Item = &Formula> {
        self.requirements
            .iter()
            .flat_map(|requirement| requirement.formula.conjuncts())
    }

    /// The name of the file that it came from.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What loads but is probably not what its author meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// `program`, as it must be built for `goal` to be judged. `Task::new` has refused one that cannot be.
pub(crate) fn for_goal<'p>(program: &'p Program, goal: Option<&Goal>) -> Cow<'p, Program> {
    let queries = goal.map(Goal::queries).unwrap_or_default();
    program.answering(queries).unwrap_or(Cow::Borrowed(program))
}
