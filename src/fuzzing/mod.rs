//! What the targets in `fuzz/` do with their bytes. Each returns whether they were accepted, and panics on a fault.

mod classes;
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

#[cfg(test)]
mod tests {
    use super::*;

    type Target = fn(&[u8]) -> bool;

    #[test]
    fn each_target_takes_its_seed_and_refuses_nonsense() {
        let seeds: [(Target, &str); 13] = [
            (|bytes| program("irobo", bytes), "maps/wander.irobo"),
            (|bytes| program("gd", bytes), "maps/sofa.gd"),
            (|bytes| program("rsl", bytes), "maps/rs/lift.rsl"),
            (|bytes| program("fs", bytes), "maps/forth/gap.fs"),
            (|bytes| program("bdi", bytes), "maps/bdi/scout.bdi"),
            (map, "maps/sala.map"),
            (goal, "fuzz/seeds/conditions.goal"),
            (stage, "maps/exercises/sofa/sala.world"),
            (cspm, "fuzz/seeds/buffer.csp"),
            (ebnf, "src/language/robo/small-grammar.ebnf"),
            (archive, "fuzz/seeds/moodle.class"),
            (html, "fuzz/seeds/online-text.html"),
            (docx, "fuzz/seeds/word/document.xml"),
        ];
        for (target, seed) in seeds {
            let bytes = std::fs::read(format!("{}/{seed}", env!("CARGO_MANIFEST_DIR"))).unwrap();
            assert!(target(&bytes), "{seed}");
            assert!(!target(b"PK\x03\x04 } ) nonsense"), "{seed}");
        }
    }
}
