//! What the unit tests share.

#[allow(dead_code, reason = "shared with the integration tests")]
#[path = "../tests/integration/corpus.rs"]
pub(crate) mod corpus;

use proptest::test_runner::{Config, RngSeed};

use crate::generate::{self, Strategy};
use crate::language::common::ast::Script;
use crate::{Goal, Language, Program, Source, World};

pub(crate) const LANGUAGES: [Language; 2] = [Language::Robo, Language::GoDonnie];

/// Small, and with something of everything near the robot.
pub(crate) const ARENA: &str = "\
paint:
(w,-,2,4) (b,|,3,1) (w,.,4,3)
map:
AAAAAAAA
Ag 1  bA
A  *   A
A* @*A A
A2   A A
Ar * g3A
AAAAAAAA
";

pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        ..Config::default()
    }
}

pub(crate) fn source(name: &str, text: &str) -> Source {
    Source::new(name, text).unwrap()
}

pub(crate) fn compile(text: &str, language: Language) -> Program {
    Program::compile(source("program", text), Some(language)).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub(crate) fn robo(text: &str) -> Program {
    compile(text, Language::Robo)
}

pub(crate) fn world(text: &str) -> World {
    World::parse(source("test.map", text)).unwrap()
}

pub(crate) fn goal(conditions: &str, world: &World) -> Goal {
    Goal::parse(&source("test.goal", &format!("goal:\n{conditions}")), world)
        .unwrap_or_else(|error| panic!("{error}\n{conditions}"))
}

pub(crate) fn generated(language: Language, strategy: Strategy) -> Vec<String> {
    generate::programs(language, strategy, strategy.usual_bounds())
        .unwrap()
        .sentences
}

pub(crate) fn random_programs(language: Language, count: usize, seed: u64) -> Vec<Program> {
    generated(language, Strategy::Random { count, seed })
        .iter()
        .map(|text| compile(text, language))
        .collect()
}

pub(crate) fn random_sentences(grammar: &str, count: usize, seed: u64) -> Vec<String> {
    let strategy = Strategy::Random { count, seed };
    generate::sentences(&source("test.ebnf", grammar), strategy, strategy.usual_bounds())
        .unwrap()
        .sentences
}

/// The syntax tree of a ROBO or GoDonnie program.
pub(crate) fn tree(source: &Source, language: Language) -> Script {
    match language {
        Language::Robo => crate::language::robo::parser::parse(source),
        Language::GoDonnie => crate::language::godonnie::parser::parse(source),
        other => panic!("{other:?} has a tree of its own"),
    }
    .unwrap_or_else(|error| panic!("{error}\n{}", source.text()))
}
