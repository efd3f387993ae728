//! A language of agents, with beliefs, objectives and plans. A whole system becomes one sequential program.

mod lexer;
mod lower;
mod parser;
mod primer;
mod scope;
mod syntax;
mod system;
#[cfg(test)]
mod tests;

use super::front_end::{Compiled, FrontEnd, Vocabulary};
use crate::ir::Builder;
use crate::text::{Diagnostic, Lang, Source};
use system::System;

/// The library that is built in.
const ROBOT: &str = "robot";

pub(super) static FRONT_END: FrontEnd = FrontEnd {
    id: "bdi",
    name: "BDI",
    home: Lang::Pt,
    extensions: &["bdi"],
    compile,
    parses: |source| count_signs(source.text()) > 0 && parser::parse(source).is_ok(),
    count_signs,
    vocabulary: Vocabulary {
        construct: |_| None,
        spelling: |_| None,
        spellings: Vec::new,
    },
    primer: primer::primer,
    grammars: None,
    reactive: None,
    imports: Some(parser::imports),
    charts: None,
    has_a_story: true,
    needs_cells: true,
    knows_its_position: true,
};

fn count_signs(text: &str) -> usize {
    let is_a_sign = |line: &&str| {
        ["agent ", "environment ", "beliefs", "objectives", "plans"]
            .iter()
            .any(|word| line.starts_with(word))
            && line.ends_with(':')
    };
    4 * text.lines().map(str::trim).filter(is_a_sign).count()
}

fn compile(source: &Source, builder: Builder) -> Result<Compiled, Diagnostic> {
    let (files, harvest) = parser::parse(source)?;
    let mut compiled = lower::lower(&System::link(source, &files, &harvest.plans)?, &builder.brief)?;
    compiled.warnings.extend(harvest.warnings.iter().cloned());
    Ok(compiled)
}
