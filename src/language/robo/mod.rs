//! ROBO, the language of RoboMind.

mod definitions;
mod expression;
mod keywords;
mod mistakes;
pub(crate) mod parser;
mod primer;
mod print;
mod statement;
mod translations;
mod unknown_word;

use super::common;
use super::common::dialect::{Dialect, Variables};
use super::common::warnings::Lints;
use super::front_end::{FrontEnd, Grammars, Vocabulary, words};
use crate::robot::Command;
use crate::text::Lang;
use parser::parse;

pub(super) static FRONT_END: FrontEnd = FrontEnd {
    id: "robo",
    name: "ROBO",
    home: Lang::En,
    extensions: &["irobo", "robo", "rob"],
    compile: |source, builder| common::compile(&parse(source)?, source, &DIALECT, builder),
    parses: |source| parse(source).is_ok(),
    count_signs: |text| words(text).filter(|word| keywords::is_keyword(word)).count() + text.matches('{').count(),
    vocabulary: Vocabulary {
        construct: keywords::construct,
        spelling: keywords::spelling,
        spellings: || keywords::spellings().collect(),
    },
    primer: primer::primer,
    grammars: Some(Grammars {
        whole: include_str!("grammar.ebnf"),
        small: include_str!("small-grammar.ebnf"),
        lay_out: |source| Ok(print::print(&parse(source)?.body)),
    }),
    reactive: None,
    imports: None,
    charts: None,
    has_a_story: false,
    needs_cells: true,
    knows_its_position: false,
};

const DIALECT: Dialect = Dialect {
    has_overloading: true,
    variables: Variables::Global,
    fails_on_division_by_zero: false,
    recounts_each_pass: false,
    drive: Command::Drive,
    turn: Command::Turn,
    lints: Lints {
        is_reserved: keywords::is_english_keyword,
        statement: |_, _| {},
        expression: |_, _| {},
    },
};
