//! The words that are written in FORTH, which every program starts with.

use std::sync::LazyLock;

use super::loader::Loader;
use super::system::System;
use crate::text::{Phrase, Source};

const TEXT: &str = concat!(include_str!("kernel.fs"), include_str!("fuzzy.fs"));

const ABORTS: [[&str; 2]; 7] = [
    [
        "a fuzzy sum does not fit a cell",
        "uma soma difusa não cabe em uma célula",
    ],
    [
        "a universe is at most 32767 wide",
        "um universo tem no máximo 32767 de largura",
    ],
    ["a universe has 1 to 256 entries", "um universo tem de 1 a 256 posições"],
    [
        "a universe runs from low to high",
        "um universo vai do menor valor ao maior",
    ],
    [
        "the corners of a set must not decrease",
        "os vértices de um conjunto não podem diminuir",
    ],
    [
        "the reading is outside its universe",
        "a leitura está fora de seu universo",
    ],
    ["no rule fired", "nenhuma regra disparou"],
];

pub(super) static PRELUDE: LazyLock<System> = LazyLock::new(|| {
    let source = Source::new("prelude", TEXT).expect("the prelude is text");
    let mut loader = Loader::new(System::bare(), &source, Some(translated));
    let stop = loader.load(TEXT.len()).expect("the prelude has no mistake");
    assert!(stop.is_none(), "the prelude only defines words");
    let mut system = loader.system;
    system.dictionary.built_in = system.dictionary.words.len();
    system.machine.steps = 0;
    system
});

fn translated(words: &str) -> Phrase {
    let both = ABORTS
        .iter()
        .find(|[english, _]| *english == words)
        .expect("each abort of the prelude is translated");
    Phrase::new(|lang| lang.pick(both[0], both[1]).to_owned())
}
