//! An exercise: a folder of maps with their goals, and an optional `exercise.toml`.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::content::stem;
use super::file_names::FileNames;
use super::folder::{file_name, files_in, maps_in, misnamed_files};
use super::settings::{LimitSettings, Settings};
use super::telling::Tellings;
use crate::engine::{Effort, Limits, Outcome, Task};
use crate::files::Files;
use crate::goal::Goal;
use crate::language::Language;
use crate::program::Program;
use crate::text::{Diagnostic, Lang, Problem, Source, phrase};
use crate::world::World;

/// Lower than for one check, so that a few hard programs do not hold up a class. They are marked for the teacher.
pub(crate) const GRADING_LIMITS: Limits = Limits {
    steps: 50_000_000,
    states: 500_000,
    depth: 2_000_000,
};

pub(crate) struct Exercise {
    pub(crate) title: String,
    pub(crate) statement: String,
    pub(crate) max_grade: f64,
    /// The language of programs whose name does not tell, and of the site's examples.
    pub(crate) language: Option<Language>,
    pub(crate) maps: Vec<ExerciseMap>,
    pub(crate) limits: Limits,
    pub(crate) warnings: Vec<Diagnostic>,
    /// How often one pupil may hand in on the site.
    pub(crate) max_submissions: Option<u32>,
    pub(super) file_names: FileNames,
    tellings: Tellings,
}

#[derive(Clone)]
pub(crate) struct ExerciseMap {
    /// Named by its file alone, so that results do not depend on where the exercise is kept.
    pub(crate) world: World,
    pub(crate) goal: Option<Goal>,
    pub(crate) weight: f64,
    pub(crate) is_hidden: bool,
}

impl Exercise {
    /// `path` is a folder, or a single map.
    pub(crate) fn read(files: &dyn Files, path: &Path) -> Result<Self, Diagnostic> {
        let is_folder = !files.is_file(path);
        let (paths, settings) = if is_folder {
            let paths = maps_in(files, path)?;
            let settings = Settings::read(files, path, &paths)?;
            refuse_stray_goals(files, path, &paths)?;
            (paths, settings)
        } else {
            (vec![path.to_owned()], Settings::default())
        };
        let maps: Vec<_> = paths
            .iter()
            .map(|path| read_map(files, path, &settings))
            .collect::<Result<_, _>>()?;
        let LimitSettings { steps, states, calls } = settings.limits;
        let name = file_name(&files.resolve(path));
        let title = settings.title.unwrap_or_else(|| name.clone());
        let bare_name = if is_folder { &name } else { stem(&name) };
        let translated = [&settings.en, &settings.pt]
            .into_iter()
            .filter_map(|it| it.title.as_deref());
        let names: Vec<_> = [bare_name, &title].into_iter().chain(translated).collect();
        let mut exercise = Self {
            file_names: FileNames::new(&names, settings.file.as_deref()),
            max_submissions: settings.max_submissions.map(u32::from),
            tellings: Tellings {
                starter: settings.starter,
                en: settings.en,
                pt: settings.pt,
            },
            title,
            statement: settings.statement.trim().to_owned(),
            max_grade: settings.max_grade.unwrap_or(10.0),
            language: settings.language,
            limits: GRADING_LIMITS.with(steps, states, calls),
            warnings: Vec::new(),
            maps,
        };
        exercise.warnings = exercise.maps.iter().flat_map(ExerciseMap::warnings).collect();
        if is_folder {
            exercise.warnings.extend(misnamed_files(files, path));
        }
        Ok(exercise)
    }

    pub(crate) fn title_in(&self, lang: Lang) -> &str {
        self.tellings.get(lang).title.as_deref().unwrap_or(&self.title)
    }

    pub(crate) fn statement_in(&self, lang: Lang) -> &str {
        self.tellings
            .get(lang)
            .statement
            .as_deref()
            .unwrap_or(&self.statement)
            .trim()
    }

    pub(crate) fn starter(&self, lang: Lang, language: Language) -> &str {
        self.tellings.starter(lang, language, self.language).unwrap_or_default()
    }

    /// Without one, a program has only to end.
    pub(crate) fn has_goal(&self) -> bool {
        self.maps.iter().any(|map| map.goal.is_some())
    }

    pub(crate) fn scale(&self) -> RangeInclusive<f64> {
        0.0..=self.max_grade
    }

    pub(crate) fn total_weight(&self) -> f64 {
        self.maps.iter().map(|map| map.weight).sum()
    }
}

fn read_map(files: &dyn Files, path: &Path, settings: &Settings) -> Result<ExerciseMap, Diagnostic> {
    let world = World::read_from(files, path)?;
    Ok(ExerciseMap {
        goal: Goal::of_map(files, path, &world)?,
        world: world.renamed(&file_name(path)),
        weight: settings.weight(path),
        is_hidden: settings.hides(path),
    })
}

/// A goal whose name is mistyped would leave its map without one, and let every program pass.
fn refuse_stray_goals(files: &dyn Files, folder: &Path, maps: &[PathBuf]) -> Result<(), Diagnostic> {
    let goals = files_in(files, folder, &["goal"])?;
    let stray = goals
        .iter()
        .find(|goal| !maps.iter().any(|map| map.file_stem() == goal.file_stem()));
    let message = phrase!(
        "This goal has no map of the same name beside it.",
        "Este objetivo não tem ao lado um mapa com o mesmo nome."
    );
    match stray {
        Some(stray) => Err(Problem::new("goal-without-map", message).at_path(stray)),
        None => Ok(()),
    }
}

impl ExerciseMap {
    /// `program` must be able to run in this world.
    pub(crate) fn task<'t>(&'t self, program: &'t Program) -> Task<'t> {
        Task {
            program,
            world: &self.world,
            goal: self.goal.as_ref(),
        }
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let own = self
            .world
            .warnings()
            .iter()
            .chain(self.goal.iter().flat_map(Goal::warnings));
        own.cloned()
            .chain(empty_program_warning(&self.world, self.goal.as_ref()))
            .collect()
    }
}

/// A warning, if a program that does nothing passes.
pub(crate) fn empty_program_warning(world: &World, goal: Option<&Goal>) -> Option<Diagnostic> {
    let empty = Source::new("", "")
        .and_then(|source| Program::compile(source, Some(Language::usual_in(world.kind()))))
        .ok()?;
    let verdict = Task {
        program: &empty,
        world,
        goal,
    }
    .check_natively(
        Limits {
            states: 2000,
            ..GRADING_LIMITS
        },
        Effort::Verdict,
    );
    let help = match goal {
        Some(_) => phrase!("Make its goal ask for more.", "Faça o objetivo dele pedir mais."),
        None => phrase!(
            "It has no goal, so a program only has to end. robo2csp goal writes one from your own solution.",
            "Ele não tem objetivo, então basta o programa terminar. robo2csp goal escreve um a partir da sua solução."
        ),
    };
    let message = phrase!(
        "An empty program passes on this map.",
        "Um programa vazio passa neste mapa."
    );
    (verdict.outcome == Outcome::Pass).then(|| {
        Problem::new("empty-program-passes", message)
            .help(help)
            .warning_in(world.name())
    })
}
