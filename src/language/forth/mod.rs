//! FORTH, with 16-bit cells and a vocabulary for fuzzy control.
//!
//! A text is loaded by a plain interpreter, as far as its last definition. The rest is the main program, which is
//! specialised to what has been loaded.

mod cell;
mod charts;
mod control;
mod dictionary;
mod fault;
mod loader;
mod machine;
mod memory;
mod mistakes;
mod prelude;
mod primer;
mod reader;
mod specialise;
mod system;
#[cfg(test)]
mod tests;
mod words;

use super::front_end::{Compiled, FrontEnd, Vocabulary};
use crate::ir::{Brief, Builder};
use crate::text::{Diagnostic, Lang, Source};
use loader::Loader;
use machine::Stop;
use prelude::PRELUDE;
use specialise::{Folding, Specialised};

pub(super) static FRONT_END: FrontEnd = FrontEnd {
    id: "forth",
    name: "FORTH",
    home: Lang::Pt,
    extensions: &["fs", "fth", "4th"],
    compile,
    // A jumble of numbers and moves would load too.
    parses: |source| count_signs(source.text()) > 0 && compile(source, Builder::new(Brief::default())).is_ok(),
    count_signs,
    vocabulary: Vocabulary {
        construct: |_| None,
        spelling: |_| None,
        spellings: Vec::new,
    },
    primer: primer::primer,
    grammars: None,
    reactive: None,
    imports: None,
    charts: Some(charts::charts),
    has_a_story: true,
    needs_cells: false,
    knows_its_position: true,
};

fn count_signs(text: &str) -> usize {
    let is_a_sign = |line: &&str| {
        [": ", "\\ ", "FVARIN ", "VARIABLE "]
            .iter()
            .any(|sign| line.starts_with(sign))
    };
    4 * text.lines().filter(is_a_sign).count()
}

fn compile(source: &Source, builder: Builder) -> Result<Compiled, Diagnostic> {
    let mut trial = Loader::new(PRELUDE.clone(), source, None);
    let main = match trial.load(source.text().len())? {
        Some(Stop::NeedsRobot | Stop::Limit) => main_program(source, trial.loaded_up_to, Folding::On)?,
        Some(Stop::Fault(fault)) => Specialised::already_run(trial.system, source, Some(fault)),
        // The trial is the program's only run, so it can stand in for a main program that cannot be followed.
        _ => match main_program(source, trial.loaded_up_to, Folding::On) {
            Ok(main) if main.unheard_text().is_none() => main,
            _ => Specialised::already_run(trial.system, source, None),
        },
    };
    main.build(source, builder)
}

/// The text from the offset `start` on.
fn main_program(source: &Source, start: usize, folding: Folding) -> Result<Specialised, Diagnostic> {
    let mut loader = Loader::new(PRELUDE.clone(), source, None);
    loader.load(start)?;
    let entry = loader.compile_the_rest()?;
    Specialised::of(loader.system, source, entry, folding)
}
