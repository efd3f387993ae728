//! An exercise's `exercise.toml`.

use std::collections::BTreeMap;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Deserializer};

use super::folder::{file_name, files_in};
use super::telling::{Starter, Telling};
use crate::files::Files;
use crate::language::Language;
use crate::text::words::{closest, fold};
use crate::text::{Diagnostic, FileKind, Problem, Source, Span, phrase};

pub(crate) const FILE: &str = "exercise.toml";
const FORMAT: u32 = 1;

/// Each key that stands outside a table, with an example of its use.
const FORMS: [(&str, &str); 9] = [
    ("title", "title = \"Maze\""),
    ("statement", "statement = \"...\""),
    ("starter", "starter = \"PF 1\""),
    ("max_submissions", "max_submissions = 3"),
    ("max_grade", "max_grade = 7.5"),
    ("language", "language = \"godonnie\""),
    ("file", "file = \"maze*\""),
    ("hidden", "hidden = [\"a.map\", \"b.map\"]"),
    ("format", "format = 1"),
];

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Settings {
    format: Option<u32>,
    pub(super) title: Option<String>,
    pub(super) statement: String,
    pub(super) starter: Option<Starter>,
    pub(super) en: Telling,
    pub(super) pt: Telling,
    pub(super) max_submissions: Option<NonZeroU32>,
    #[serde(alias = "maximum_grade", alias = "max-grade")]
    pub(super) max_grade: Option<f64>,
    #[serde(deserialize_with = "in_any_case")]
    pub(super) language: Option<Language>,
    pub(super) file: Option<String>,
    #[serde(alias = "hidden_maps")]
    hidden: Vec<String>,
    weights: BTreeMap<String, f64>,
    pub(super) limits: LimitSettings,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct LimitSettings {
    #[serde(alias = "max_steps")]
    pub(super) steps: Option<u64>,
    #[serde(alias = "max_states")]
    pub(super) states: Option<u64>,
    #[serde(alias = "max_calls")]
    pub(super) calls: Option<u64>,
}

fn in_any_case<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Language>, D::Error> {
    let name = String::deserialize(deserializer)?.to_lowercase();
    Language::deserialize(serde::de::value::StringDeserializer::new(name)).map(Some)
}

impl Settings {
    /// The settings in `folder`, which holds `maps`.
    pub(super) fn read(files: &dyn Files, folder: &Path, maps: &[PathBuf]) -> Result<Self, Diagnostic> {
        let Some(path) = find(files, folder)? else {
            return Ok(Self::default());
        };
        let source = Source::read(files, &path, FileKind::Data)?;
        let with_straight_quotes = || toml::from_str(&source.text().replace(['“', '”'], "\""));
        let settings: Self = toml::from_str(source.text())
            .or_else(|error| with_straight_quotes().map_err(|_| unreadable(&source, &error)))?;
        settings.validate(&source, maps)?;
        Ok(settings)
    }

    pub(super) fn weight(&self, map: &Path) -> f64 {
        self.weights
            .iter()
            .find(|(name, _)| names(name, map))
            .map_or(1.0, |(_, &weight)| weight)
    }

    pub(super) fn hides(&self, map: &Path) -> bool {
        self.hidden.iter().any(|name| names(name, map))
    }

    fn validate(&self, source: &Source, maps: &[PathBuf]) -> Result<(), Diagnostic> {
        let refuse = |is_at_fault: &dyn Fn(&str) -> bool, problem: Problem| {
            Err(
                match source.text().lines().map(str::trim).rfind(|line| is_at_fault(line)) {
                    Some(line) => source.error_at(line, problem),
                    None => problem.in_file(source.name()),
                },
            )
        };
        if self.format.is_some_and(|format| format > FORMAT) {
            let message = phrase!(
                "This exercise needs a newer robo2csp.",
                "Este exercício precisa de um robo2csp mais novo."
            );
            return refuse(&|line| key(line) == "format", Problem::new("newer-format", message));
        }
        let mut named = self.hidden.iter().chain(self.weights.keys());
        if let Some(name) = named.find(|name| !maps.iter().any(|map| names(name, map))) {
            let known: Vec<_> = maps.iter().map(|map| file_name(map)).collect();
            let message = phrase!(
                "The exercise has no map called \"{name}\".",
                "O exercício não tem um mapa chamado \"{name}\"."
            );
            let problem =
                Problem::new("unknown-map", message).suggesting(closest(name, known.iter().map(String::as_str)));
            return refuse(&|line| line.contains(name), problem);
        }
        if self.max_grade.is_some_and(|grade| !(grade > 0.0 && grade < 1e9)) {
            let message = phrase!(
                "The maximum grade must be above 0.",
                "A nota máxima deve ser maior que 0."
            );
            return refuse(
                &|line| key(line).starts_with("max") && key(line).ends_with("grade"),
                Problem::new("bad-settings", message),
            );
        }
        let weighs_nothing = maps.iter().all(|map| self.weight(map) == 0.0);
        if weighs_nothing || self.weights.values().any(|weight| !(0.0..1e9).contains(weight)) {
            let message = phrase!(
                "No weight may be negative, and one must be above 0.",
                "Nenhum peso pode ser negativo, e algum deve ser maior que 0."
            );
            return refuse(&|line| key(line) == "weights", Problem::new("bad-settings", message));
        }
        Ok(())
    }
}

/// Settings under a slightly wrong name are refused, since to ignore them would show the hidden maps.
fn find(files: &dyn Files, folder: &Path) -> Result<Option<PathBuf>, Diagnostic> {
    let paths = files_in(files, folder, &["toml", "txt"])?;
    let name = |path: &Path| fold(&file_name(path));
    if let Some(path) = paths.iter().find(|path| name(path) == FILE) {
        return Ok(Some(path.clone()));
    }
    let message = phrase!(
        "If these are the exercise's settings, rename the file to {FILE}; if not, move it out of the folder.",
        "Se estas são as configurações do exercício, renomeie o arquivo para {FILE}; se não, tire-o da pasta."
    );
    match paths.iter().find(|path| name(path).contains(".toml")) {
        Some(path) => Err(Problem::new("misnamed-settings", message).at_path(path)),
        None => Ok(None),
    }
}

fn names(name: &str, map: &Path) -> bool {
    file_name(map) == name || file_name(&map.with_extension("")) == name
}

fn key(line: &str) -> &str {
    line.split('=')
        .next()
        .unwrap_or_default()
        .trim()
        .trim_matches(['[', ']'])
}

fn unreadable(source: &Source, error: &toml::de::Error) -> Diagnostic {
    let message = phrase!(
        "This setting cannot be read.",
        "Não foi possível ler esta configuração."
    );
    let problem = Problem::new("bad-settings", message);
    let Some(span) = error.span().filter(|span| source.text().get(span.clone()).is_some()) else {
        return problem.in_file(source.name());
    };
    let span = Span {
        start: span.start,
        end: span.end,
    };
    let written = key(source.line_text(source.line_of(span)));
    let table = source.text()[..span.start]
        .lines()
        .rfind(|line| line.trim().starts_with('[') && line.trim().ends_with(']'));
    let meant = FORMS
        .iter()
        .find(|(known, _)| *known == written || closest(written, [*known]).is_some());
    let help = match (meant, table.map(key)) {
        (_, Some("en" | "pt")) => phrase!(
            "A translation has a title, a statement and a starter. Put other settings above it.",
            "Uma tradução tem title, statement e starter. Ponha as outras configurações acima dela."
        ),
        (Some((key, _)), Some(_)) => phrase!(
            "Put {key} before the first line in square brackets.",
            "Ponha {key} antes da primeira linha entre colchetes."
        ),
        (Some((_, form)), None) => phrase!("For example: {form}", "Por exemplo: {form}"),
        (None, Some("weights")) => phrase!(
            "Put the map's name in quotes: \"a.map\" = 2.5",
            "Ponha o nome do mapa entre aspas: \"a.map\" = 2.5"
        ),
        (None, Some("limits")) => phrase!(
            "The limits are steps, states and calls. For example: steps = 1000000",
            "Os limites são steps, states e calls. Por exemplo: steps = 1000000"
        ),
        (None, _) => {
            let keys = FORMS.map(|(key, _)| key).join(", ");
            phrase!(
                "The settings are {keys}, [weights], [limits], [en] and [pt].",
                "As configurações são {keys}, [weights], [limits], [en] e [pt]."
            )
        }
    };
    source.error(span, problem.help(help))
}
