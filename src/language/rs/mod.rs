//! RS, a synchronous language for reactive controllers.

mod automaton;
mod cursor;
mod declarations;
mod design;
mod flow;
mod lower;
mod parser;
mod primer;
mod resolve;
mod rules;
mod syntax;
#[cfg(test)]
mod tests;

use super::front_end::{FrontEnd, Reactive, Vocabulary};
use crate::text::{Diagnostic, Lang, Source};
use design::Design;
use flow::Flow;

pub(super) static FRONT_END: FrontEnd = FrontEnd {
    id: "rs",
    name: "RS",
    home: Lang::Pt,
    extensions: &["rsl"],
    compile: |source, builder| with_design(source, |design, flow| lower::robot(design, flow, source, builder)),
    parses: |source| parser::parse(source).is_ok(),
    // Its words are common ones, but for the arrow, which is as telling as several.
    count_signs: |text| 4 * text.matches("===>").count(),
    vocabulary: Vocabulary {
        construct: |_| None,
        spelling: |_| None,
        spellings: Vec::new,
    },
    primer: primer::primer,
    grammars: None,
    reactive: Some(Reactive {
        controller: |source| with_design(source, |design, flow| lower::open(design, flow, source)),
        automaton: |source| with_design(source, |design, _| automaton::automaton(design, source)),
    }),
    imports: None,
    charts: None,
    has_a_story: false,
    needs_cells: true,
    knows_its_position: false,
};

fn with_design<T>(
    source: &Source,
    work: impl FnOnce(&Design<'_>, &Flow) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let script = parser::parse(source)?;
    let design = resolve::resolve(&script, source)?;
    work(&design, &Flow::of(&design, source)?)
}
