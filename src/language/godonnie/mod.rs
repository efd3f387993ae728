//! GoDonnie, the language of the Donnie robot.

mod creation;
mod expression;
mod keywords;
mod lints;
mod mistakes;
pub(crate) mod parser;
mod primer;
mod print;
mod statement;

use super::common;
use super::common::dialect::{Dialect, Variables};
use super::front_end::{FrontEnd, Grammars, Vocabulary, words};
use crate::ir::{BinaryOp, Expr};
use crate::robot::Command;
use crate::text::Lang;
use parser::parse;

pub(super) static FRONT_END: FrontEnd = FrontEnd {
    id: "godonnie",
    name: "GoDonnie",
    home: Lang::Pt,
    extensions: &["gd"],
    compile: |source, builder| common::compile(&parse(source)?, source, &DIALECT, builder),
    parses: |source| parse(source).is_ok(),
    count_signs: |text| words(text).filter(|word| keywords::is_keyword(word)).count(),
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
    needs_cells: false,
    knows_its_position: true,
};

const DIALECT: Dialect = Dialect {
    has_overloading: false,
    variables: Variables::Created(creation::analyse),
    fails_on_division_by_zero: true,
    recounts_each_pass: true,
    // Donnie stands still for a negative number of steps.
    drive: |gear, steps| Command::Drive(gear, Expr::binary(BinaryOp::Max, steps, Expr::Const(0))),
    turn: Command::Rotate,
    lints: lints::LINTS,
};
