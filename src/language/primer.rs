//! What an editor knows of a language: its words, and a reference. Each front end makes it from its parser's table.

use serde::Serialize;

use crate::construct::{Builtin, Construct};

#[derive(Serialize)]
pub(crate) struct Primer {
    /// A regular expression, as JavaScript writes them.
    pub(crate) comment: &'static str,
    /// Those of the reader's own language come first.
    pub(crate) words: Vec<PrimerWord>,
    pub(crate) entries: Vec<Entry>,
}

#[derive(Serialize)]
pub(crate) struct PrimerWord {
    pub(crate) spelling: &'static str,
    pub(crate) role: Role,
    /// Whether the editor completes to it. It colours all.
    pub(crate) is_offered: bool,
}

#[derive(Serialize)]
pub(crate) struct Entry {
    pub(crate) name: &'static str,
    pub(crate) role: Role,
    /// Compiles as it stands.
    pub(crate) example: String,
    pub(crate) meaning: String,
    /// One of the few that a beginner needs first.
    pub(crate) is_basic: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Role {
    Command,
    Control,
    Sensor,
}

impl From<Construct> for Role {
    fn from(construct: Construct) -> Self {
        match construct {
            Construct::Builtin(builtin) if builtin.is_command() || builtin == Builtin::Quit => Self::Command,
            Construct::Control(_) => Self::Control,
            _ => Self::Sensor,
        }
    }
}
