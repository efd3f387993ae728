//! The JSON of errors and warnings.

use serde::Serialize;

use crate::text::{Diagnostic, Lang, Severity};

#[derive(Serialize)]
pub(crate) struct JsonDiagnostic<'a> {
    severity: Severity,
    code: &'static str,
    file: &'a str,
    line: Option<u32>,
    column: Option<u32>,
    message: &'a str,
    help: Option<&'a str>,
}

pub(crate) fn diagnostics<'a>(
    lang: Lang,
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
) -> Vec<JsonDiagnostic<'a>> {
    let convert = |diagnostic: &'a Diagnostic| JsonDiagnostic {
        severity: diagnostic.severity(),
        code: diagnostic.code(),
        file: diagnostic.file(),
        line: diagnostic.position().map(|position| position.line),
        column: diagnostic.position().map(|position| position.column),
        message: diagnostic.message(lang),
        help: diagnostic.help(lang),
    };
    diagnostics.into_iter().map(convert).collect()
}
