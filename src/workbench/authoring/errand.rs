//! All that the teacher's scripts ask about exercises.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use super::Parts;
use super::draft::{Draft, Original};
use super::draft_map::DraftGoal;
use super::transfer::{Found, NAMELESS, Named, exercises_among, zip_of};
use super::trial::{Trial, about_a_file};
use crate::files::Files;
use crate::files::names::{is_reserved, is_safe};
use crate::grading::{ORDER_FILE, maps_in};
use crate::report::wording::mending;
use crate::text::words::{Noun, count, fold, joined};
use crate::text::{Diagnostic, Lang, Problem, phrase, tr};
use crate::workbench::question::gone;
use crate::workbench::{Catalogue, Offered, Upload};

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "kebab-case")]
pub(crate) enum Errand {
    /// With no `id`, a blank one.
    Draft {
        id: Option<String>,
    },
    /// Whether the solution passes, and whether an empty program would.
    Try {
        draft: Draft,
    },
    TakeGoal {
        draft: Draft,
        map: usize,
        any_heading: bool,
    },
    Save {
        draft: Draft,
    },
    Remove {
        id: String,
    },
    Move {
        id: String,
        is_up: bool,
    },
    Import {
        files: Vec<Upload>,
    },
    /// With no `id`, all of them.
    Export {
        id: Option<String>,
        #[serde(default)]
        is_for_pupils: bool,
    },
}

/// What is to be done in the folder of exercises. Each id names a folder directly in it.
pub(crate) enum Change {
    Put { id: String, parts: Parts },
    Remove { id: String },
    Order(Vec<String>),
}

/// The exercises as they are kept.
pub(crate) struct Shelf<'s> {
    pub(crate) lang: Lang,
    pub(crate) files: &'s dyn Files,
    pub(crate) root: &'s Path,
    pub(crate) catalogue: &'s Catalogue,
    /// Those of exercises that are gone, whose hand-ins a new one must not inherit.
    pub(crate) retired_ids: Vec<String>,
}

impl Shelf<'_> {
    /// Adds to `changes` what the host must do before it answers. A mistake is answered with `problem`.
    pub(crate) fn run(&self, errand: Errand, changes: &mut Vec<Change>) -> Value {
        let is_in_the_editor = matches!(
            errand,
            Errand::Try { .. } | Errand::TakeGoal { .. } | Errand::Save { .. }
        );
        self.answer(errand, changes).unwrap_or_else(|mistake| {
            changes.clear();
            let words = if is_in_the_editor {
                about_a_file(self.lang, &mistake)
            } else {
                mending::in_its_file(self.lang, &mistake)
            };
            json!({ "problem": words })
        })
    }

    fn answer(&self, errand: Errand, changes: &mut Vec<Change>) -> Result<Value, Diagnostic> {
        let lang = self.lang;
        Ok(match errand {
            Errand::Draft { id } => json!({ "draft": self.original(lang, id.as_deref())?.draft }),
            Errand::Try { mut draft } => {
                let original = self.original(draft.lang(), draft.id.as_deref())?;
                let exercise = draft.write(&original)?.exercise("draft")?;
                Trial {
                    lang,
                    draft: &draft,
                    exercise: &exercise,
                }
                .report(original.cautions(lang, &draft))
            }
            Errand::TakeGoal {
                mut draft,
                map,
                any_heading,
            } => {
                // The goal that is there may no longer fit the map.
                for each in &mut draft.maps {
                    each.goal = DraftGoal::default();
                }
                let exercise = self.written(&mut draft)?.exercise("draft")?;
                json!({ "goal": Trial { lang, draft: &draft, exercise: &exercise }.goal_for(map, any_heading)? })
            }
            Errand::Save { draft } => self.save(draft, changes)?,
            Errand::Remove { id } => {
                changes.push(Change::Remove {
                    id: self.offered(&id)?.id.clone(),
                });
                json!({})
            }
            Errand::Move { id, is_up } => {
                let mut ids = self.ids();
                let place = ids.iter().position(|it| *it == id).ok_or_else(gone)?;
                let other = if is_up {
                    place.saturating_sub(1)
                } else {
                    (place + 1).min(ids.len() - 1)
                };
                ids.swap(place, other);
                changes.push(Change::Order(ids));
                json!({ "place": other + 1 })
            }
            Errand::Import { files } => self.import(&files, changes)?,
            Errand::Export { id, is_for_pupils } => self.export(id.as_deref(), is_for_pupils)?,
        })
    }

    fn offered(&self, id: &str) -> Result<&Offered, Diagnostic> {
        self.catalogue.get(id).map(|it| &**it).ok_or_else(gone)
    }

    fn ids(&self) -> Vec<String> {
        self.catalogue.exercises.iter().map(|it| it.id.clone()).collect()
    }

    fn original(&self, lang: Lang, id: Option<&str>) -> Result<Original, Diagnostic> {
        let Some(id) = id else { return Ok(Original::blank(lang)) };
        let parts = Parts::read(self.files, &self.offered(id)?.folder)?;
        Ok(Original::of(lang, id, &parts.exercise(id)?, parts))
    }

    fn written(&self, draft: &mut Draft) -> Result<Parts, Diagnostic> {
        let original = self.original(draft.lang(), draft.id.as_deref())?;
        draft.write(&original)
    }

    fn save(&self, mut draft: Draft, changes: &mut Vec<Change>) -> Result<Value, Diagnostic> {
        if draft.title.trim().is_empty() {
            return Err(Problem::new(
                "bad-settings",
                phrase!("Give the exercise a title.", "Dê um título ao exercício."),
            )
            .in_file(""));
        }
        let parts = self.written(&mut draft)?;
        let id = draft.id.unwrap_or_else(|| self.fresh_id(&draft.title, &[]));
        parts.exercise(&id)?;
        self.put([(id.clone(), parts)], changes);
        Ok(json!({ "id": id }))
    }

    /// New ones go to the end of the order.
    fn put(&self, exercises: impl IntoIterator<Item = (String, Parts)>, changes: &mut Vec<Change>) {
        let mut ids = self.ids();
        for (id, parts) in exercises {
            if !ids.contains(&id) {
                ids.push(id.clone());
            }
            changes.push(Change::Put { id, parts });
        }
        if ids != self.ids() {
            changes.push(Change::Order(ids));
        }
    }

    fn import(&self, uploads: &[Upload], changes: &mut Vec<Change>) -> Result<Value, Diagnostic> {
        let (mut ids, mut all_parts) = (Vec::new(), Vec::new());
        let Found { exercises, skipped } = exercises_among(uploads)?;
        for Named { name, parts } in exercises {
            let is_usable = self.may_import(&name, &parts) && !ids.iter().any(|id: &String| fold(id) == fold(&name));
            ids.push(if is_usable { name } else { self.fresh_id(&name, &ids) });
            all_parts.push(parts);
        }
        let (lang, total) = (self.lang, count(self.lang, ids.len(), Noun::Exercise));
        let mut words = tr!(lang, "Imported: {total}.", "Importação concluída: {total}.");
        let replaced = joined(ids.iter().filter(|id| self.catalogue.get(id).is_some()), ", ");
        if !replaced.is_empty() {
            words += &tr!(
                lang,
                " These took the place of earlier ones: {replaced}.",
                " Estes tomaram o lugar de anteriores: {replaced}."
            );
        }
        for reason in &skipped {
            words = format!("{words} {}", mending::in_its_file(lang, reason));
        }
        self.put(ids.iter().cloned().zip(all_parts), changes);
        Ok(json!({ "words": words, "ids": ids }))
    }

    /// Hand-ins go by the name, so only another version of the same exercise may take one that has been used.
    fn may_import(&self, name: &str, parts: &Parts) -> bool {
        if let Some(earlier) = self.catalogue.get(name) {
            return name != NAMELESS && parts.exercise(name).is_ok_and(|it| it.title == earlier.exercise.title);
        }
        let is_broken_exercise = maps_in(self.files, &self.root.join(name)).is_ok();
        let is_used =
            self.names_in_use().contains(&fold(name)) || self.retired_ids.iter().any(|id| fold(id) == fold(name));
        is_safe(name) && (is_broken_exercise || !is_used)
    }

    fn export(&self, id: Option<&str>, is_for_pupils: bool) -> Result<Value, Diagnostic> {
        let mut exercises = Vec::new();
        for offered in self
            .catalogue
            .exercises
            .iter()
            .filter(|it| id.is_none_or(|id| id == it.id))
        {
            let parts = if is_for_pupils {
                self.original(self.lang, Some(&offered.id))?.for_pupils()
            } else {
                Some(Parts::read(self.files, &offered.folder)?)
            };
            let Some(parts) = parts else { continue };
            // It may need a file from outside its folder.
            parts.exercise(&offered.id)?;
            exercises.push(Named {
                name: offered.id.clone(),
                parts,
            });
        }
        let name = format!("{}.zip", id.unwrap_or(self.lang.pick("exercises", "exercicios")));
        Ok(json!({ "file": Upload { name, bytes: zip_of(&exercises) } }))
    }

    fn names_in_use(&self) -> Vec<String> {
        let entries = self.files.list(self.root).unwrap_or_default();
        let names = entries.iter().map(|entry| fold(&entry.name.to_string_lossy()));
        names.chain([ORDER_FILE.to_owned()]).collect()
    }

    fn fresh_id(&self, title: &str, taken: &[String]) -> String {
        let folded = fold(title);
        let words = folded
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty());
        let mut base = joined(words.take(6), "-");
        base.truncate(40);
        if base.is_empty() {
            base = NAMELESS.to_owned();
        }
        let mut used = self.names_in_use();
        used.extend(taken.iter().chain(&self.retired_ids).map(|id| fold(id)));
        let mut id = base.clone();
        for number in 2.. {
            if !used.contains(&id) && !is_reserved(&id) {
                break;
            }
            id = format!("{base}-{number}");
        }
        id
    }
}
