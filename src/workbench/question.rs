//! All that the workbench's scripts ask of the verifier. Nothing here is recorded.

use serde::Deserialize;
use serde_json::{Value, json};

use super::terminal::Terminal;
use super::{Arena, Catalogue, Findings, OwnMap, Run, Upload};
use crate::engine::{Limits, Verdict};
use crate::language::Language;
use crate::program::Program;
use crate::report::grades::json::Reader;
use crate::report::html::render;
use crate::report::wording::mending;
use crate::text::{Diagnostic, Lang, Problem, Severity, phrase};

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "kebab-case")]
pub(crate) enum Question {
    /// The words and the reference of a language.
    Primer { language: Language },
    /// The text of a file, however it was saved, and its language.
    Open { file: Upload },
    /// The mistakes in a program.
    Read { program: Typed },
    /// The maps, drawn and told.
    Look { place: Place, language: Language },
    Run {
        place: Place,
        program: Typed,
        seed: u64,
        /// Whether a quick try has already left it undecided.
        #[serde(default)]
        is_hard: bool,
    },
    /// One more command, after those of `program`, on the map with this number.
    Obey {
        place: Place,
        map: usize,
        program: Typed,
        command: String,
        seed: u64,
    },
    /// The CSPm, on the first map.
    Model { place: Place, program: Typed },
}

#[derive(Deserialize)]
pub(crate) struct Typed {
    text: String,
    language: Language,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Place {
    /// An exercise's visible maps.
    Exercise(String),
    /// All its maps, which only a teacher may ask for.
    WholeExercise(String),
    Own(OwnMap),
}

/// How much work a check may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Patience {
    /// About a millisecond's, which settles nearly every program.
    Brief,
    /// Some tens of milliseconds', which is enough for a small family.
    Moderate,
    Full,
}

impl Patience {
    pub(crate) fn cut(self, limits: Limits) -> Limits {
        let [steps, states] = match self {
            Self::Brief => [100_000, 5_000],
            Self::Moderate => [3_000_000, 100_000],
            Self::Full => return limits,
        };
        Limits {
            steps: limits.steps.min(steps),
            states: limits.states.min(states),
            ..limits
        }
    }
}

pub(crate) struct Answer {
    pub(crate) body: Value,
    /// Whether more patience could change nothing.
    pub(crate) is_final: bool,
}

impl Question {
    fn place(&self) -> Option<&Place> {
        match self {
            Self::Look { place, .. }
            | Self::Run { place, .. }
            | Self::Obey { place, .. }
            | Self::Model { place, .. } => Some(place),
            Self::Primer { .. } | Self::Open { .. } | Self::Read { .. } => None,
        }
    }

    pub(crate) fn is_for_teachers(&self) -> bool {
        matches!(self.place(), Some(Place::WholeExercise(_)))
    }

    pub(crate) fn may_have_a_large_map(&self) -> bool {
        matches!(self.place(), Some(Place::Own(own)) if own.may_be_large())
    }

    pub(crate) fn is_hard(&self) -> bool {
        matches!(self, Self::Run { is_hard: true, .. })
    }

    /// A mistake in what was given is answered with `problem`.
    pub(crate) fn answer(&self, lang: Lang, catalogue: &Catalogue, patience: Patience) -> Answer {
        let body = self
            .body(lang, catalogue, patience)
            .unwrap_or_else(|mistake| match self {
                Self::Run { .. } => Findings::of_mistake(lang, mistake).to_json(),
                _ => json!({ "problem": mending::of_mistake(lang, &mistake).words }),
            });
        Answer {
            is_final: body["is_pending"] != true,
            body,
        }
    }

    fn body(&self, lang: Lang, catalogue: &Catalogue, patience: Patience) -> Result<Value, Diagnostic> {
        Ok(match self {
            Self::Primer { language } => json!((language.front_end().primer)(lang)),
            Self::Open { file } => {
                let source = file.source()?;
                json!({ "text": source.text(), "language": Language::of(&source) })
            }
            Self::Read { program } => {
                let found = program
                    .compile()
                    .map_or_else(|mistake| vec![mistake], |it| it.warnings().to_vec());
                json!({ "remarks": found.iter().map(|it| remark(lang, it)).collect::<Vec<_>>() })
            }
            Self::Look { place, language } => {
                let views = place.arena(catalogue, None)?.views(lang, *language);
                json!({ "views": views.iter().map(render).collect::<Vec<_>>() })
            }
            Self::Run {
                place, program, seed, ..
            } => {
                let program = program.compile()?;
                let arena = place.arena(catalogue, Some(&program))?;
                let run = Run::new(&arena, &program, patience)?;
                let mut body = Findings::of_run(lang, &run, *seed).to_json();
                body["is_pending"] = (patience != Patience::Full && !run.verdicts.iter().all(Verdict::is_final)).into();
                body
            }
            Self::Obey {
                place,
                map,
                program,
                command,
                seed,
            } => {
                let arena = place.arena(catalogue, None)?;
                let terminal = Terminal {
                    lang,
                    language: program.language,
                    map: arena.maps.get(*map).ok_or_else(gone)?,
                    seed: *seed,
                };
                json!(terminal.obey(&program.text, command))
            }
            Self::Model { place, program } => {
                let program = program.compile()?;
                let arena = place.arena(catalogue, Some(&program))?;
                json!({ "model": Run::new(&arena, &program, Patience::Brief)?.model() })
            }
        })
    }
}

impl Typed {
    fn compile(&self) -> Result<Program, Diagnostic> {
        Upload::typed(&self.text, Some(self.language)).compile()
    }
}

impl Place {
    fn arena<'c>(&self, catalogue: &'c Catalogue, program: Option<&Program>) -> Result<Arena<'c>, Diagnostic> {
        let (id, reader) = match self {
            Self::Own(own) => return Arena::of_own(own, program),
            Self::Exercise(id) => (id, Reader::Student),
            Self::WholeExercise(id) => (id, Reader::Teacher),
        };
        Ok(Arena::of_exercise(catalogue.get(id).ok_or_else(gone)?, reader))
    }
}

pub(super) fn gone() -> Diagnostic {
    let message = phrase!(
        "This exercise has been changed or taken away. Load the page again.",
        "Este exercício foi alterado ou retirado. Carregue a página de novo."
    );
    Problem::new("not-found", message).in_file("")
}

/// Where the editor underlines, and what it says of that.
fn remark(lang: Lang, diagnostic: &Diagnostic) -> Value {
    let excerpt = diagnostic.excerpt();
    json!({
        "is_error": diagnostic.severity() == Severity::Error,
        "words": mending::of_mistake(lang, diagnostic).words,
        "line": excerpt.map(|it| it.position.line),
        "column": excerpt.map(|it| it.position.column),
        "length": excerpt.map(|it| it.marked.chars().count()),
    })
}
