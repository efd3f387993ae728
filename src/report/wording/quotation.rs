//! Names and quotes a line of a program, which may be in a file that it imports.

use crate::report::Fact;
use crate::text::words::shortened;
use crate::text::{Lang, Line, Source, tr};

/// As in "line 8 of staff.bdi", without the first word.
pub(super) fn line_name(lang: Lang, line: Line, source: &Source) -> String {
    match source.imported(line) {
        Some((file, line)) => tr!(lang, "{line} of {file}", "{line} de {file}"),
        None => line.to_string(),
    }
}

pub(super) fn quote(line: Line, source: &Source) -> Fact {
    let text = shortened(source.line_text(line).trim_end(), 160);
    match source.imported(line) {
        Some((file, line)) => Fact::Source {
            line,
            text: format!("{text}  ({file})"),
        },
        None => Fact::Source { line, text },
    }
}
