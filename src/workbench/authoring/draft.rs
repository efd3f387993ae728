//! An exercise as its editor holds it. Saving changes only what was edited, so comments and translations stay.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use toml_edit::{Array, Item, Table, value};

use super::Parts;
use super::draft_map::{DraftMap, remove_map};
use super::settings::{self, set, table_with};
use crate::grading::Exercise;
use crate::language::Language;
use crate::text::{Diagnostic, Lang, Problem, phrase, tr};
use crate::world::WorldKind;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Draft {
    /// `None` for a new exercise.
    pub(super) id: Option<String>,
    /// The translation that it shows, whatever language the page is in by now.
    lang: String,
    /// Of the files that it was taken from.
    fingerprint: String,
    pub(super) title: String,
    statement: String,
    /// `None` leaves it to each pupil.
    language: Option<Language>,
    /// The language whose code the teacher sees.
    pub(super) typed_in: Language,
    code: HashMap<Language, Code>,
    max_grade: f64,
    max_submissions: Option<u32>,
    pub(super) maps: Vec<DraftMap>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Code {
    starter: String,
    solution: String,
}

/// An exercise as it is stored, and as the editor was given it.
pub(super) struct Original {
    parts: Parts,
    pub(super) draft: Draft,
}

impl Original {
    pub(super) fn blank(lang: Lang) -> Self {
        let parts = Parts::default();
        let draft = Draft {
            id: None,
            lang: lang.code().to_owned(),
            fingerprint: parts.fingerprint(),
            title: String::new(),
            statement: String::new(),
            language: None,
            typed_in: Language::first_for(lang, WorldKind::Map),
            code: Language::all().map(|language| (language, Code::default())).collect(),
            max_grade: 10.0,
            max_submissions: None,
            maps: Vec::new(),
        };
        Self { parts, draft }
    }

    pub(super) fn of(lang: Lang, id: &str, exercise: &Exercise, parts: Parts) -> Self {
        let code = |language| Code {
            starter: exercise.starter(lang, language).to_owned(),
            solution: parts
                .source(&solution_file(language))
                .map(|it| it.text().to_owned())
                .unwrap_or_default(),
        };
        let usual = Language::first_for(lang, WorldKind::Map);
        let solved = [usual]
            .into_iter()
            .chain(Language::all())
            .find(|&it| parts.has(&solution_file(it)));
        let draft = Draft {
            id: Some(id.to_owned()),
            lang: lang.code().to_owned(),
            fingerprint: parts.fingerprint(),
            title: exercise.title_in(lang).to_owned(),
            statement: exercise.statement_in(lang).to_owned(),
            language: exercise.language,
            typed_in: exercise.language.or(solved).unwrap_or(usual),
            code: Language::all().map(|language| (language, code(language))).collect(),
            max_grade: exercise.max_grade,
            max_submissions: exercise.max_submissions,
            maps: exercise.maps.iter().map(|map| DraftMap::of(map, &parts)).collect(),
        };
        Self { parts, draft }
    }

    /// What a pupil may be given: the visible maps, and only what they need. `None` if there are none.
    pub(super) fn for_pupils(&self) -> Option<Parts> {
        let mut draft = self.draft.clone();
        draft.maps.retain(|map| !map.is_hidden);
        for map in &mut draft.maps {
            map.weight = 1.0;
        }
        let mut parts = draft.write(self).ok()?;
        settings::edit(&mut parts, settings::remove_comments);
        parts.keep_what_is_read();
        Some(parts)
    }

    /// What saving `draft` would replace that the teacher cannot see in it.
    pub(super) fn cautions(&self, lang: Lang, draft: &Draft) -> Vec<String> {
        let mut cautions = Vec::new();
        if draft.id.is_some() && draft.fingerprint != self.draft.fingerprint {
            cautions.push(tr!(
                lang,
                "This exercise has been changed elsewhere since you began. Saving undoes those changes.",
                "Este exercício foi alterado em outro lugar depois que você começou. Salvar desfaz essas alterações."
            ));
        }
        let is_replaced = |old: &DraftMap| {
            old.has_unseen_goal
                && draft
                    .maps
                    .iter()
                    .any(|map| map.file == old.file && map.goal != old.goal)
        };
        if self.draft.maps.iter().any(is_replaced) {
            cautions.push(tr!(
                lang,
                "The goal that you give takes the place of RoboMind Academy's, and does not add to it.",
                "O objetivo que você dá toma o lugar do da RoboMind Academy, em vez de se somar a ele."
            ));
        }
        cautions
    }
}

fn solution_file(language: Language) -> String {
    format!("solution.{}", language.extension())
}

impl Draft {
    pub(super) fn lang(&self) -> Lang {
        Lang::from_locale(&self.lang)
    }

    pub(super) fn solution(&self) -> &str {
        self.code.get(&self.typed_in).map_or("", |code| &code.solution)
    }

    fn code_in(&self, language: Language) -> Code {
        self.code.get(&language).cloned().unwrap_or_default()
    }

    /// The files of the exercise. Each new map is given its file's name.
    pub(super) fn write(&mut self, original: &Original) -> Result<Parts, Diagnostic> {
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
        for language in Language::all() {
            let solution = self.code_in(language).solution;
            if solution == before.code_in(language).solution {
                continue;
            }
            parts.remove(&solution_file(language));
            if !solution.trim().is_empty() {
                parts.put(&solution_file(language), solution);
            }
        }
        settings::edit(&mut parts, |settings| {
            self.write_words(before, settings);
            self.write_rules(before, settings);
        });
        Ok(parts)
    }

    fn write_words(&self, before: &Self, settings: &mut Table) {
        for (key, text, old) in [
            ("title", &self.title, &before.title),
            ("statement", &self.statement, &before.statement),
        ] {
            if text != old {
                table_with(settings, self.lang(), key).insert(key, value(text.trim()));
            }
        }
        if let Some(old) = before.language.filter(|_| self.language != before.language) {
            settings::name_starters(settings, old);
        }
        for language in Language::all() {
            let starter = self.code_in(language).starter;
            if starter != before.code_in(language).starter {
                settings::set_starter(settings, self.lang(), self.language, language, &starter);
            }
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
