//! Puts results into words, and words into formats. Nothing here prints or writes a file.

pub(crate) mod automaton;
mod formats;
pub(crate) mod grades;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod picture;
pub(crate) mod text;
pub(crate) mod wording;

pub use formats::ReportFormat;
pub(crate) use formats::of_check;

use crate::engine::Outcome;
use crate::text::{Lang, Line};

/// How text is shown.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Style {
    pub(crate) lang: Lang,
    /// For screen readers and braille: one short fact a line, and no drawings.
    pub(crate) is_plain: bool,
    pub(crate) has_colour: bool,
}

impl Style {
    /// For text that a program or a platform will show in its own way.
    fn plain(lang: Lang) -> Self {
        Self {
            lang,
            is_plain: true,
            has_colour: false,
        }
    }
}

/// A result in words, ready for any format.
#[derive(Clone, Debug)]
pub(crate) struct Account {
    pub(crate) outcome: Outcome,
    /// The outcome in one word.
    pub(crate) label: &'static str,
    /// The map that it is about.
    pub(crate) subject: String,
    /// A clause, with no capital and no full stop.
    pub(crate) summary: String,
    pub(crate) facts: Vec<Fact>,
}

#[derive(Clone, Debug)]
pub(crate) enum Fact {
    Sentence(String),
    /// An introduction that ends in a colon, and the clauses that follow it.
    List {
        intro: String,
        items: Vec<String>,
    },
    Source {
        line: Line,
        text: String,
    },
    /// Text to copy as it is: a map, or a command.
    Verbatim(String),
    /// A map's text, which plain output leaves out.
    Drawing(String),
}
