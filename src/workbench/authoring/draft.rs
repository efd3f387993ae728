//! An exercise as its editor holds it. Saving changes only what was edited, so comments and translations stay.

use serde::{Deserialize, Serialize};
use toml_edit::{Array, DocumentMut, Item, Table, TableLike, value};

use super::Parts;
use super::draft_map::{DraftMap, remove_map};
use crate::grading::{Exercise, SETTINGS_FILE};
use crate::language::Language;
use crate::text::{Diagnostic, Lang, Problem, Source, phrase};
use crate::world::WorldKind;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Draft {
    /// `None` for a new exercise.
    pub(super) id: Option<String>,
    pub(super) title: String,
    statement: String,
    /// `None` leaves it to each pupil.
    language: Option<Language>,
    starter: String,
    pub(super) solution: String,
    max_grade: f64,
    max_submissions: Option<u32>,
    pub(super) maps: Vec<DraftMap>,
}

/// An exercise as it is stored, and as the editor was given it.
#[derive(Default)]
pub(super) struct Original {
    parts: Parts,
    pub(super) draft: Draft,
}

impl Original {
    pub(super) fn of(lang: Lang, id: &str, exercise: &Exercise, parts: Parts) -> Self {
        let usual = exercise.language.unwrap_or(Language::first_for(lang, WorldKind::Map));
        let languages = || std::iter::once(usual).chain(Language::all());
        let solution = languages().find_map(|language| parts.source(&solution_file(language)));
        let starter = languages()
            .map(|language| exercise.starter(lang, language))
            .find(|it| !it.is_empty());
        let draft = Draft {
            id: Some(id.to_owned()),
            title: exercise.title_in(lang).to_owned(),
            statement: exercise.statement_in(lang).to_owned(),
            language: exercise.language,
            starter: starter.unwrap_or_default().to_owned(),
            solution: solution.map(|it| it.text().to_owned()).unwrap_or_default(),
            max_grade: exercise.max_grade,
            max_submissions: exercise.max_submissions,
            maps: exercise.maps.iter().map(|map| DraftMap::of(map, &parts)).collect(),
        };
        Self { parts, draft }
    }

    /// What a pupil may be given: no hidden map, and no solution.
    pub(super) fn for_pupils(&self, lang: Lang) -> Result<Parts, Diagnostic> {
        let mut draft = self.draft.clone();
        draft.maps.retain(|map| !map.is_hidden);
        for map in &mut draft.maps {
            map.weight = 1.0;
        }
        let mut parts = draft.write(lang, self)?;
        for language in Language::all() {
            parts.remove(&solution_file(language));
        }
        Ok(parts)
    }
}

fn solution_file(language: Language) -> String {
    format!("solution.{}", language.extension())
}

impl Draft {
    /// The language of a program that the teacher typed.
    pub(super) fn language_of(&self, text: &str) -> Language {
        let guess = || Source::new("", text).map_or(Language::USUAL, |source| Language::of(&source));
        self.language.unwrap_or_else(guess)
    }

    /// The files of the exercise. Each new map is given its file's name.
    pub(super) fn write(&mut self, lang: Lang, original: &Original) -> Result<Parts, Diagnostic> {
        if self.maps.is_empty() {
            let message = phrase!(
                "An exercise needs a map that pupils can see.",
                "Um exercício precisa de um mapa que a turma possa ver."
            );
            return Err(Problem::new("no-maps", message).in_file(&self.title));
        }
        let (mut parts, before) = (original.parts.clone(), &original.draft);
        for gone in before
            .maps
            .iter()
            .filter(|old| self.maps.iter().all(|map| map.file != old.file))
        {
            remove_map(&gone.file, &mut parts);
        }
        for map in &mut self.maps {
            let old = before.maps.iter().find(|old| old.file == map.file);
            if old.is_none() {
                let is_free = |stem: &u32| {
                    ["map", "world", "goal"]
                        .iter()
                        .all(|kind| !parts.has(&format!("{stem}.{kind}")))
                };
                map.file = format!("{}.map", (1..u32::MAX).find(is_free).unwrap_or_default());
            }
            map.write(old, &mut parts);
        }
        if self.solution != before.solution || self.language != before.language {
            parts.remove(&solution_file(before.language_of(&before.solution)));
            if !self.solution.trim().is_empty() {
                parts.put(&solution_file(self.language_of(&self.solution)), self.solution.clone());
            }
        }
        let name = parts
            .iter()
            .map(|(name, _)| name)
            .find(|name| name.eq_ignore_ascii_case(SETTINGS_FILE));
        let name = name.unwrap_or(SETTINGS_FILE).to_owned();
        let mut settings = parts.source(&name).map_or_else(DocumentMut::new, |source| {
            let with_straight_quotes = |_| source.text().replace(['“', '”'], "\"").parse();
            source.text().parse().or_else(with_straight_quotes).unwrap_or_default()
        });
        self.write_words(lang, before, &mut settings);
        self.write_rules(before, &mut settings);
        parts.put(&name, settings.to_string());
        Ok(parts)
    }

    fn write_words(&self, lang: Lang, before: &Self, settings: &mut Table) {
        for (key, text, old) in [
            ("title", &self.title, &before.title),
            ("statement", &self.statement, &before.statement),
        ] {
            if text != old {
                table_with(settings, lang, key).insert(key, value(text.trim()));
            }
        }
        if self.starter == before.starter && self.language == before.language {
            return;
        }
        let table = table_with(settings, lang, "starter");
        let is_by_language = table.get("starter").is_some_and(Item::is_table_like);
        if !is_by_language {
            table.remove("starter");
        }
        if self.language.is_some() && !is_by_language {
            set(
                table,
                "starter",
                (!self.starter.trim().is_empty()).then(|| value(&self.starter)),
            );
        } else if is_by_language || !self.starter.trim().is_empty() {
            let mut dotted = Table::new();
            dotted.set_dotted(true);
            let starters = table.entry("starter").or_insert(Item::Table(dotted));
            let telling = if self.starter.trim().is_empty() {
                &before.starter
            } else {
                &self.starter
            };
            starters[self.language_of(telling).id()] = value(&self.starter);
        }
    }

    fn write_rules(&self, before: &Self, settings: &mut Table) {
        if self.language != before.language {
            set(settings, "language", self.language.map(|language| value(language.id())));
        }
        if self.max_grade != before.max_grade {
            for alias in ["maximum_grade", "max-grade"] {
                settings.remove(alias);
            }
            settings.insert("max_grade", value(self.max_grade));
        }
        if self.max_submissions != before.max_submissions {
            set(
                settings,
                "max_submissions",
                self.max_submissions
                    .filter(|&most| most > 0)
                    .map(|most| value(i64::from(most))),
            );
        }
        if self.hidden().ne(before.hidden()) {
            settings.remove("hidden_maps");
            let hidden = Array::from_iter(self.hidden());
            set(settings, "hidden", (!hidden.is_empty()).then(|| value(hidden)));
        }
        let kept = |old: &DraftMap| self.maps.iter().any(|map| map.file == old.file);
        if self.weights().ne(before.weights()) || !before.maps.iter().all(kept) {
            let weights = Table::from_iter(self.weights());
            set(
                settings,
                "weights",
                (!weights.is_empty()).then_some(Item::Table(weights)),
            );
        }
    }

    fn hidden(&self) -> impl Iterator<Item = &str> {
        self.maps
            .iter()
            .filter(|map| map.is_hidden)
            .map(|map| map.file.as_str())
    }

    fn weights(&self) -> impl Iterator<Item = (&str, f64)> {
        self.maps
            .iter()
            .filter(|map| map.weight != 1.0)
            .map(|map| (map.file.as_str(), map.weight))
    }
}

/// The translation into `lang` if that has `key`, since that is what the teacher was shown.
fn table_with<'t>(settings: &'t mut Table, lang: Lang, key: &str) -> &'t mut dyn TableLike {
    if settings.get(lang.code()).and_then(|it| it.get(key)).is_none() {
        return settings;
    }
    settings[lang.code()]
        .as_table_like_mut()
        .expect("only a table has keys")
}

fn set(table: &mut dyn TableLike, key: &str, item: Option<Item>) {
    match item {
        Some(item) => table.insert(key, item),
        None => table.remove(key),
    };
}
