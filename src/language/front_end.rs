//! All that the rest of the crate knows about a language.

use std::collections::BTreeSet;

use unicode_normalization::char::is_combining_mark;

use super::automaton::Automaton;
use super::charts::Charts;
use super::primer::Primer;
use crate::construct::Construct;
use crate::ir::{Builder, Code, Controller};
use crate::text::{Diagnostic, Lang, Source};

/// More than this helps no one.
pub(crate) const MOST_WARNINGS: usize = 50;

pub(crate) struct FrontEnd {
    /// As `--language` takes it: its variant of `Language`, in lower case.
    pub(crate) id: &'static str,
    pub(crate) name: &'static str,
    /// The human language that it was made in, whose speakers are offered it first.
    pub(crate) home: Lang,
    /// The first is given to the files that we write.
    pub(crate) extensions: &'static [&'static str],
    /// The error is the first mistake in the text.
    pub(crate) compile: fn(&Source, Builder) -> Result<Compiled, Diagnostic>,
    /// With `count_signs`, tells the language of a file whose name does not.
    pub(crate) parses: fn(&Source) -> bool,
    /// How many of the language's keywords, and other marks of it, a text has.
    pub(crate) count_signs: fn(&str) -> usize,
    pub(crate) vocabulary: Vocabulary,
    pub(crate) primer: fn(Lang) -> Primer,
    pub(crate) grammars: Option<Grammars>,
    pub(crate) reactive: Option<Reactive>,
    /// For a language whose programs have several files: the names of those that one asks for.
    pub(crate) imports: Option<fn(&Source) -> Vec<String>>,
    /// For a language whose programs have membership functions to draw.
    pub(crate) charts: Option<fn(&Source) -> Charts>,
    /// Whether its code has more to tell when it is built to be narrated.
    pub(crate) has_a_story: bool,
    /// Whether its robot senses, paints and carries by whole cells, which a Stage world does not have.
    pub(crate) needs_cells: bool,
    /// Whether its robot has coordinates of its own, which a result then gives too.
    pub(crate) knows_its_position: bool,
}

/// For a language whose programs answer inputs. Its `compile` gives the program that drives the robot.
pub(crate) struct Reactive {
    pub(crate) controller: fn(&Source) -> Result<Controller, Diagnostic>,
    pub(crate) automaton: fn(&Source) -> Result<Automaton, Diagnostic>,
}

pub(crate) struct Compiled {
    pub(crate) code: Code,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Those that the text contains, whether or not a run gets to them.
    pub(crate) constructs: BTreeSet<Construct>,
}

/// The language's words for what a goal's `uses(...)` can ask for.
pub(crate) struct Vocabulary {
    pub(crate) construct: fn(&str) -> Option<Construct>,
    pub(crate) spelling: fn(Construct) -> Option<String>,
    pub(crate) spellings: fn() -> Vec<&'static str>,
}

/// For `gen`. Every sentence of each compiles.
pub(crate) struct Grammars {
    pub(crate) whole: &'static str,
    /// A part whose derivations are few enough to list.
    pub(crate) small: &'static str,
    /// Sets a sentence out as a person would write it.
    pub(crate) lay_out: fn(&Source) -> Result<String, Diagnostic>,
}

/// The runs of letters and digits in `text`.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && !is_combining_mark(c))
        .filter(|word| !word.is_empty())
}
