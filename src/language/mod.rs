//! The languages that robots are programmed in. Each is a folder here, and a row in the table below.

pub(crate) mod automaton;
mod bdi;
pub(crate) mod charts;
pub(crate) mod common;
mod forth;
mod front_end;
pub(crate) mod godonnie;
mod naming;
mod primer;
pub(crate) mod python;
pub(crate) mod robo;
mod rs;
#[cfg(test)]
mod tests;

pub(crate) use front_end::{Compiled, FrontEnd, MOST_WARNINGS};

use crate::text::words::joined;
use crate::text::{Lang, Source};
use crate::world::WorldKind;

macro_rules! languages {
    ($($(#[$doc:meta])* $variant:ident => $folder:ident,)*) => {
        /// A language that robots are programmed in.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "lowercase")]
        #[non_exhaustive]
        pub enum Language {
            $($(#[$doc])* $variant,)*
        }

        impl Language {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn front_end(self) -> &'static FrontEnd {
                match self {
                    $(Self::$variant => &$folder::FRONT_END,)*
                }
            }
        }
    };
}

// Where a text could be in several, the earlier row wins.
languages! {
    /// ROBO, the language of RoboMind.
    Robo => robo,
    /// GoDonnie, the language of the Donnie robot.
    GoDonnie => godonnie,
    /// RS, a synchronous language for reactive controllers.
    Rs => rs,
    /// FORTH, with a vocabulary for fuzzy control.
    Forth => forth,
    /// A language of agents with beliefs, objectives and plans.
    Bdi => bdi,
}

impl Language {
    /// For when nothing says which.
    pub(crate) const USUAL: Self = Self::ALL[0];

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied()
    }

    pub(crate) fn alphabetically() -> Vec<Self> {
        let mut all = Self::ALL.to_vec();
        all.sort_by_key(|language| language.id());
        all
    }

    pub(crate) fn from_extension(extension: &str) -> Option<Self> {
        Self::all().find(|language| language.front_end().extensions.contains(&extension))
    }

    /// By the file's extension; else the language that it parses in; else the one that it most looks like.
    pub(crate) fn of(source: &Source) -> Self {
        if let Some(language) = Self::from_extension(&source.extension()) {
            return language;
        }
        if let Some(language) = Self::all().find(|language| (language.front_end().parses)(source)) {
            return language;
        }
        let signs = |language: &Self| (language.front_end().count_signs)(source.text());
        Self::all()
            .min_by_key(|language| std::cmp::Reverse(signs(language)))
            .unwrap_or(Self::USUAL)
    }

    /// Whether its programs answer inputs, and so can be checked with no map.
    pub(crate) fn is_reactive(self) -> bool {
        self.front_end().reactive.is_some()
    }

    pub(crate) fn runs_in(self, world: WorldKind) -> bool {
        world != WorldKind::Stage || !self.front_end().needs_cells
    }

    pub(crate) fn usual_in(world: WorldKind) -> Self {
        Self::all()
            .find(|language| language.runs_in(world))
            .unwrap_or(Self::USUAL)
    }

    /// For a pupil who has not chosen.
    pub(crate) fn first_for(lang: Lang, world: WorldKind) -> Self {
        let is_apt = |language: &Self| language.front_end().home == lang && language.runs_in(world);
        Self::all().find(is_apt).unwrap_or_else(|| Self::usual_in(world))
    }

    pub(crate) fn id(self) -> &'static str {
        self.front_end().id
    }

    pub(crate) fn name(self) -> &'static str {
        self.front_end().name
    }

    pub(crate) fn extension(self) -> &'static str {
        self.front_end().extensions[0]
    }

    /// Their names, as in "A, B or C".
    pub(crate) fn either(lang: Lang, languages: impl Iterator<Item = Self>) -> String {
        let names: Vec<_> = languages.map(Self::name).collect();
        match names.split_last() {
            Some((last, others @ [_, ..])) => format!("{} {} {last}", joined(others, ", "), lang.pick("or", "ou")),
            _ => names.concat(),
        }
    }
}
