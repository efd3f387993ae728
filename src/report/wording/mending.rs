//! The one thing to mend first.

use super::goal::GoalWording;
use super::verdict::{cause, limit, no_way_out, repeated_lines, run_error, supposing};
use crate::engine::{Ending, Verdict};
use crate::program::Program;
use crate::report::Fact;
use crate::text::words::{joined, sentence};
use crate::text::{Diagnostic, Lang, Line, tr};

pub(crate) struct Mending {
    pub(crate) words: String,
    /// Where in the program to look.
    pub(crate) line: Option<Line>,
}

pub(crate) fn of_mistake(lang: Lang, mistake: &Diagnostic) -> Mending {
    let line = mistake.position().map(|at| Line(at.line));
    let place = line.map(|line| tr!(lang, "Line {line}:", "Linha {line}:"));
    let parts = [place.as_deref(), Some(mistake.message(lang)), mistake.help(lang)];
    Mending {
        words: joined(parts.into_iter().flatten(), " "),
        line,
    }
}

/// `None` where there is nothing to mend.
pub(crate) fn of_verdict(lang: Lang, verdict: &Verdict, program: &Program) -> Option<Mending> {
    let Some(witness) = &verdict.witness else {
        let words = limit(lang, verdict.limit().filter(|it| !it.can_be_raised)?);
        return Some(Mending { words, line: None });
    };
    let trace = &witness.trace;
    let mut sentences = Vec::new();
    if let Some(Fact::Sentence(coins)) = supposing(lang, &trace.coins) {
        sentences.push(coins);
    }
    let mut line = None;
    match (&trace.ending, trace.misses.first()) {
        (Ending::Error(error), _) => {
            line = Some(error.line);
            sentences.push(run_error(lang, error));
            let is_there = |warning: &&Diagnostic| warning.position().is_some_and(|at| at.line == error.line.0);
            let help = program.warnings().iter().find(is_there).and_then(|it| it.help(lang));
            sentences.extend(help.map(str::to_owned));
        }
        (_, Some(miss)) => {
            let wording = GoalWording {
                lang,
                frame: verdict.frame,
                language: program.language(),
            };
            sentences.push(wording.contrast(miss.unmet.parts().first()?));
            sentences.extend(miss.hint.as_deref().map(sentence));
        }
        (Ending::Endless(endless), _) if !endless.lines.is_empty() => {
            line = endless.lines.first().copied();
            sentences.extend([repeated_lines(lang, endless), cause(lang, endless)]);
        }
        (Ending::NoWayOut, _) => sentences.push(no_way_out(lang)),
        _ => {}
    }
    let words = sentences.join(" ");
    (!words.is_empty()).then_some(Mending { words, line })
}
