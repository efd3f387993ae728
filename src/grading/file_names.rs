//! Tells which files are named as work on an exercise.

use wildmatch::WildMatch;

use super::content::{stem, without_extensions};
use super::words::Words;
use crate::text::words::fold;

pub(super) struct FileNames {
    /// The exercise's folder, and its title.
    names: Vec<Words>,
    /// From `exercise.toml`. It takes the place of the names.
    pattern: Option<String>,
}

/// How well a file's name fits an exercise. Greater is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    None,
    /// It has the exercise's name among other words. A longer name says more.
    Part(usize),
    /// It is in a folder that bears the name.
    Folder,
    Whole,
}

impl FileNames {
    pub(super) fn new(names: &[&str], pattern: Option<&str>) -> Self {
        Self {
            names: names.iter().map(|name| Words::of(name)).collect(),
            pattern: pattern.map(fold),
        }
    }

    pub(super) fn pattern(&self) -> Option<&str> {
        self.pattern.as_deref()
    }

    /// `path` is the file's among its student's own.
    pub(super) fn fit(&self, path: &str) -> Fit {
        let (folders, name) = path.rsplit_once('/').unwrap_or(("", path));
        if let Some(pattern) = &self.pattern {
            let pattern = WildMatch::new(pattern);
            let forms = [path, name, stem(name), without_extensions(name)];
            return if forms.iter().any(|form| pattern.matches(&fold(form))) {
                Fit::Whole
            } else {
                Fit::None
            };
        }
        if self.is_name(without_extensions(name)) {
            return Fit::Whole;
        }
        if folders.split('/').any(|folder| self.is_name(folder)) {
            return Fit::Folder;
        }
        self.fit_among_words(without_extensions(name))
    }

    pub(super) fn fit_among_words(&self, text: &str) -> Fit {
        let words = Words::of(text);
        let parts = self.names.iter().filter(|name| words.without(name).is_some());
        parts.map(|name| Fit::Part(name.key().len())).max().unwrap_or(Fit::None)
    }

    pub(super) fn is_name(&self, text: &str) -> bool {
        let key = Words::of(text).key();
        !key.is_empty() && self.names.iter().any(|name| name.key() == key)
    }

    /// Whether `text` names the exercise and nobody, as `door (2)` does.
    pub(super) fn is_impersonal(&self, text: &str) -> bool {
        self.is_all_of(&Words::of(text))
    }

    /// Whether `words` are the exercise's name, but for numbers.
    pub(super) fn is_all_of(&self, words: &Words) -> bool {
        self.names
            .iter()
            .any(|name| name.has_letters() && words.without(name).is_some_and(|rest| !rest.has_letters()))
    }
}

/// The places of the exercises that `path` fits best, if it fits any.
pub(super) fn best_fitted<'n>(exercises: impl Iterator<Item = &'n FileNames>, path: &str) -> Vec<usize> {
    let fits: Vec<_> = exercises.map(|names| names.fit(path)).collect();
    let best = fits.iter().max().filter(|&&best| best > Fit::None);
    (0..fits.len()).filter(|&place| Some(&fits[place]) == best).collect()
}
