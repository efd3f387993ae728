//! The options that several commands share, and reading what they name.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::help::{lang, languages, say};
use super::map_folders::named_map;
use super::room::RoomOptions;
use crate::engine::{Limits, Task};
use crate::files::Disk;
use crate::goal::Goal;
use crate::grading::maps_in;
use crate::ir::Controller;
use crate::language::Language;
use crate::map_line::{MapLine, signs_of_a_forgotten_map};
use crate::program::Program;
use crate::text::{Diagnostic, Lang, Phrase, Problem, phrase, tr};
use crate::world::World;

/// Keeps clap out of the library's public face.
#[derive(Clone, Copy)]
pub(super) struct LanguageName(Language);

impl clap::ValueEnum for LanguageName {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<LanguageName>> = LazyLock::new(|| Language::all().map(LanguageName).collect());
        &ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(self.0.id().into())
    }
}

impl From<LanguageName> for Language {
    fn from(name: LanguageName) -> Self {
        name.0
    }
}

#[derive(clap::Args)]
pub(super) struct ProgramFile {
    #[arg(value_name = say!("PROGRAM", "PROGRAMA"), help = tr!(lang(), "A {} program", "Um programa {}", languages()))]
    pub(super) program: PathBuf,
    #[arg(long, value_name = say!("LANGUAGE", "LINGUAGEM"), display_order = 50)]
    #[arg(help = say!("Its language; by default, from its name or its text", "A linguagem dele; por padrão, pelo nome ou pelo texto"))]
    pub(super) language: Option<LanguageName>,
    #[command(flatten)]
    room: RoomOptions,
}

impl ProgramFile {
    pub(super) fn read(&self) -> Result<Program, Diagnostic> {
        Program::read(&self.program, self.language.map(Language::from))?.with_room(self.room.room())
    }

    /// By the option or the file's name, without a look at the text.
    pub(super) fn claimed_language(&self) -> Option<Language> {
        match self.language {
            Some(name) => Some(name.into()),
            None => Language::from_extension(&self.program.extension()?.to_string_lossy().to_lowercase()),
        }
    }
}

pub(super) fn not_reactive(program: &Program) -> Diagnostic {
    let name = program.language().name();
    let Phrase { en, pt } = Phrase::new(|lang| Language::either(lang, Language::all().filter(|it| it.is_reactive())));
    let message = phrase!(
        "This is a {name} program, which has no inputs or signals. Only a controller in {en} has.",
        "Este é um programa {name}, que não tem entradas nem sinais. Só um controlador em {pt} tem."
    );
    Problem::new("not-a-controller", message).in_file(program.source().name())
}

#[derive(clap::Args)]
pub(super) struct MapOptions {
    #[arg(long, value_name = say!("MAP", "MAPA"))]
    #[arg(help = say!(
        "A .map, a Stage .world or a folder of them; by default, the program's #map: line or an empty room",
        "Um .map, um .world do Stage ou uma pasta deles; por padrão, a linha #map: do programa ou uma sala vazia"
    ))]
    map: Vec<PathBuf>,
    #[arg(long, value_name = say!("FOLDER", "PASTA"), display_order = 50)]
    #[arg(help = say!(
        "One more folder in which to look for the map of a #map: line. Or set ROBO2CSP_MAPS",
        "Mais uma pasta onde procurar o mapa de uma linha #map:. Ou defina ROBO2CSP_MAPS"
    ))]
    map_dir: Vec<PathBuf>,
    #[arg(long, value_name = say!("GOAL", "OBJETIVO"))]
    #[arg(help = say!(
        "A goal file or success.json; by default, the map's goal: section or the .goal beside it",
        "Um arquivo de objetivo ou success.json; por padrão, a seção goal: do mapa ou o .goal ao lado dele"
    ))]
    goal: Option<PathBuf>,
}

#[derive(clap::Args)]
pub(super) struct LimitOptions {
    #[arg(long, value_name = "N", display_order = 60, help = say!("Answer unknown after this many steps", "Responde indeterminado após tantos passos"))]
    max_steps: Option<u64>,
    #[arg(long, value_name = "N", display_order = 60, value_parser = clap::value_parser!(u64).range(..=Limits::MOST_STATES))]
    #[arg(help = say!("Answer unknown after this many states", "Responde indeterminado após tantos estados"))]
    max_states: Option<u64>,
    #[arg(long, value_name = "N", display_order = 60, help = say!("Answer unknown with this many calls open", "Responde indeterminado com tantas chamadas abertas"))]
    max_calls: Option<u64>,
}

impl LimitOptions {
    pub(super) fn over(&self, usual: Limits) -> Limits {
        usual.with(self.max_steps, self.max_states, self.max_calls)
    }
}

/// A world with its goal.
pub(super) struct Setting {
    pub(super) world: World,
    pub(super) goal: Option<Goal>,
    is_named_by_program: bool,
    /// Why the empty room may be the wrong one.
    doubts: Vec<Diagnostic>,
}

impl Setting {
    pub(super) fn task<'a>(&'a self, program: &'a Program) -> Result<Task<'a>, Diagnostic> {
        Task::new(program, &self.world, self.goal.as_ref())
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.doubts
            .iter()
            .chain(self.world.warnings())
            .chain(self.goal.iter().flat_map(Goal::warnings))
    }

    /// Whether `warning` says that this may be the wrong map, which a reader needs to know before the result.
    pub(super) fn is_put_in_doubt_by(&self, warning: &Diagnostic) -> bool {
        self.doubts.contains(warning)
    }

    pub(super) fn files(&self) -> impl Iterator<Item = &str> {
        self.world.files().chain(self.goal.as_ref().map(Goal::name))
    }

    /// Where the map came from, if the user did not name it.
    pub(super) fn origin(&self, lang: Lang, program: &Program) -> Option<String> {
        if self.is_named_by_program {
            return Some(tr!(
                lang,
                "The map is the one that the program's #map: line names.",
                "O mapa é o indicado na linha #map: do programa."
            ));
        }
        (self.world.is_empty_room() && !program.needs_no_robot()).then(|| {
            tr!(
                lang,
                "No map was given, so this is the built-in empty room. The option --map names one.",
                "Nenhum mapa foi dado, então esta é a sala vazia embutida. A opção --map indica um."
            )
        })
    }

    pub(super) fn refuse_family(&self) -> Result<(), Diagnostic> {
        if self.world.family.is_single_map() {
            return Ok(());
        }
        let message = phrase!(
            "This is a family of maps, and a run needs just one.",
            "Esta é uma família de mapas, e uma execução precisa de um só."
        );
        let help = phrase!(
            "robo2csp check --save-map FILE saves a member that fails.",
            "robo2csp check --save-map ARQUIVO salva um membro que falha."
        );
        Err(Problem::new("needs-single-map", message)
            .help(help)
            .in_file(self.world.name()))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goals {
    Read,
    Skipped,
}

impl MapOptions {
    pub(super) fn named_goal(&self) -> Option<&Path> {
        self.goal.as_deref()
    }

    /// `None` if the program has no inputs, or is given a map.
    pub(super) fn controller(&self, program: &Program) -> Result<Option<Controller>, Diagnostic> {
        let has_map = !self.map.is_empty() || self.goal.is_some() || MapLine::of(program.source()).is_some();
        if has_map { Ok(None) } else { program.controller() }
    }

    pub(super) fn read(&self, program: &Program, goals: Goals) -> Result<Vec<Setting>, Diagnostic> {
        let named = if self.map.is_empty() {
            named_map(program, &self.map_dir)?
        } else {
            None
        };
        let mut paths = Vec::from_iter(named.clone());
        for path in &self.map {
            paths.extend(if path.is_dir() {
                maps_in(&Disk, path)?
            } else {
                vec![path.clone()]
            });
        }
        let setting = |path: Option<&Path>| {
            let world = path.map_or_else(|| Ok(World::empty_room()), World::read)?;
            let goal = match (&self.goal, path) {
                _ if goals == Goals::Skipped => None,
                (Some(goal), _) => Some(Goal::read(goal, &world)?),
                (None, Some(path)) => Goal::of_map(&Disk, path, &world)?,
                (None, None) => None,
            };
            Ok(Setting {
                world,
                goal,
                is_named_by_program: named.is_some(),
                doubts: if path.is_none() {
                    signs_of_a_forgotten_map(program)
                } else {
                    Vec::new()
                },
            })
        };
        if paths.is_empty() && program.language().is_reactive() {
            let message = phrase!(
                "For this, a controller needs a map. The option --map names one.",
                "Para isto, um controlador precisa de um mapa. A opção --map indica um."
            );
            Err(Problem::new("needs-map", message).in_file(program.source().name()))
        } else if paths.is_empty() {
            setting(None).map(|room| vec![room])
        } else {
            paths.iter().map(|path| setting(Some(path))).collect()
        }
    }

    pub(super) fn read_one(&self, program: &Program, goals: Goals) -> Result<Setting, Diagnostic> {
        let [only] = self.read(program, goals)?.try_into().map_err(|_| {
            let message = phrase!(
                "This command takes one map at a time.",
                "Este comando aceita um mapa por vez."
            );
            Problem::new("needs-single-map", message).in_file("--map")
        })?;
        Ok(only)
    }
}
