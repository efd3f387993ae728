//! The maps that a pupil's program is tried on: an exercise's, or their own.

use std::borrow::Cow;

use serde::Deserialize;

use super::{Offered, Upload};
use crate::engine::Limits;
use crate::files::MemoryFiles;
use crate::goal::Goal;
use crate::grading::{ExerciseMap, GRADING_LIMITS};
use crate::language::Language;
use crate::map_line::{MapLine, signs_of_a_forgotten_map};
use crate::program::Program;
use crate::report::grades::json::Reader;
use crate::report::html::View;
use crate::text::{Diagnostic, Lang, Source, phrase};
use crate::world::World;

pub(crate) struct Arena<'e> {
    pub(crate) maps: Vec<Cow<'e, ExerciseMap>>,
    pub(super) limits: Limits,
    /// `None` in the playground.
    pub(super) offered: Option<&'e Offered>,
}

/// What the playground is given.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(crate) struct OwnMap {
    /// A map or a Stage world, as typed.
    pub(crate) map: String,
    pub(crate) goal: String,
    /// These come before what was typed: a map, or a world with the files that it includes.
    pub(crate) files: Vec<Upload>,
}

impl OwnMap {
    fn is_stage(&self) -> bool {
        !self.map.to_lowercase().contains("map:") && self.map.contains('(')
    }

    /// Whether it may take long to load and draw, however short its text.
    pub(super) fn may_be_large(&self) -> bool {
        const MOST_CELLS: usize = 10_000;
        let width = self.map.lines().map(str::len).max().unwrap_or_default();
        !self.files.is_empty() || self.is_stage() || width * self.map.lines().count() > MOST_CELLS
    }
}

impl<'e> Arena<'e> {
    /// A pupil is given only the visible maps.
    pub(crate) fn of_exercise(offered: &'e Offered, reader: Reader) -> Self {
        let maps = offered.exercise.maps.iter();
        Self {
            maps: maps
                .filter(|map| !map.is_hidden || reader == Reader::Teacher)
                .map(Cow::Borrowed)
                .collect(),
            limits: offered.exercise.limits,
            offered: Some(offered),
        }
    }

    /// No file is read but those given. `program` may name one of them.
    pub(crate) fn of_own(own: &OwnMap, program: Option<&Program>) -> Result<Self, Diagnostic> {
        let typed = Upload {
            name: if own.is_stage() {
                "playground.world"
            } else {
                "playground.map"
            }
            .to_owned(),
            bytes: own.map.as_str().into(),
        };
        let uploads: Vec<_> = own.files.iter().chain([&typed]).collect();
        let world = load_world(&uploads, program.and_then(|it| MapLine::of(it.source())))?;
        let goal = match own.goal.trim() {
            "" => Goal::within(&world)?,
            text => Some(Goal::parse(&Source::new("goal", text)?, &world)?),
        };
        let map = ExerciseMap {
            world,
            goal,
            weight: 1.0,
            is_hidden: false,
        };
        Ok(Self {
            maps: vec![Cow::Owned(map)],
            limits: GRADING_LIMITS,
            offered: None,
        })
    }

    pub(super) fn views(&self, lang: Lang, language: Language) -> Vec<View> {
        let view = |map: &Cow<'_, ExerciseMap>| View::new(lang, &map.world, map.goal.as_ref(), language, map.is_hidden);
        self.maps.iter().map(view).collect()
    }

    /// How many of the exercise's maps are left out.
    pub(super) fn hidden(&self) -> usize {
        self.offered
            .map_or(0, |offered| offered.exercise.maps.len() - self.maps.len())
    }

    /// Those of an exercise's maps are for its teacher.
    pub(super) fn warnings(&self, program: &Program) -> Vec<Diagnostic> {
        let mut warnings = program.warnings().to_vec();
        if self.offered.is_none() {
            let world = &self.maps[0].world;
            warnings.extend_from_slice(world.warnings());
            if world.is_empty_room() {
                warnings.splice(..0, signs_of_a_forgotten_map(program));
            }
        }
        warnings
    }
}

fn load_world(uploads: &[&Upload], line: Option<MapLine<'_>>) -> Result<World, Diagnostic> {
    let is_main = |file: &&&Upload| {
        [".world", ".map"]
            .iter()
            .any(|ending| file.name.to_lowercase().ends_with(ending))
    };
    let main = uploads
        .iter()
        .find(|file| line.as_ref().is_some_and(|line| line.names(&file.name)))
        .or_else(|| uploads.iter().find(is_main))
        .or(uploads.first())
        .filter(|main| !main.bytes.trim_ascii().is_empty());
    let Some(main) = main else {
        return match line {
            Some(line) => Err(line.missing(phrase!(
                "Send that map along with the program.",
                "Envie esse mapa junto com o programa."
            ))),
            None => Ok(World::empty_room()),
        };
    };
    let mut files = MemoryFiles::flat();
    // Of two with one name, the first counts.
    for upload in uploads.iter().rev() {
        files.insert(&upload.name, upload.bytes.as_slice());
    }
    World::load(main.source()?, &files)
}
