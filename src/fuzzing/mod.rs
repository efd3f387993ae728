//! What the targets in `fuzz/` do with their bytes. Each returns whether they were accepted, and panics on a fault.

mod classes;
#[cfg(test)]
mod tests;
mod texts;

pub use classes::{archive, docx, html};
pub use texts::{cspm, ebnf, goal, map, program, stage};

use crate::report::Style;
use crate::text::{Diagnostic, Lang};

const LANGS: [Lang; 2] = [Lang::En, Lang::Pt];

fn style(lang: Lang) -> Style {
    Style {
        lang,
        ..Style::default()
    }
}

/// A refusal must be one that can be shown.
fn is_accepted(result: Result<(), Diagnostic>) -> bool {
    let Err(refusal) = result else { return true };
    for lang in LANGS {
        assert!(!style(lang).diagnostic(&refusal).is_empty());
    }
    false
}
