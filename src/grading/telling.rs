//! How an exercise is put to a pupil, in one human language or in both.

use std::collections::HashMap;

use serde::Deserialize;

use crate::language::Language;
use crate::text::Lang;

/// The table `[en]` or `[pt]`. What it leaves out is as at the top of the file.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Telling {
    pub(super) title: Option<String>,
    pub(super) statement: Option<String>,
    pub(super) starter: Option<Starter>,
}

/// What the editor holds at first.
#[derive(Clone, Deserialize)]
#[serde(untagged)]
pub(super) enum Starter {
    /// In the exercise's language.
    One(String),
    Each(HashMap<Language, String>),
}

#[derive(Default)]
pub(super) struct Tellings {
    pub(super) starter: Option<Starter>,
    pub(super) en: Telling,
    pub(super) pt: Telling,
}

impl Tellings {
    pub(super) fn get(&self, lang: Lang) -> &Telling {
        lang.pick(&self.en, &self.pt)
    }

    /// `usual` is the exercise's language.
    pub(super) fn starter(&self, lang: Lang, language: Language, usual: Option<Language>) -> Option<&str> {
        match self.get(lang).starter.as_ref().or(self.starter.as_ref())? {
            Starter::One(text) => usual.is_none_or(|usual| usual == language).then_some(text),
            Starter::Each(texts) => texts.get(&language).map(String::as_str),
        }
    }
}
