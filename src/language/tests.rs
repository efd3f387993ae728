use proptest::prelude::*;

use super::Language;
use crate::generate::Strategy as Generation;
use crate::testing::{ARENA, LANGUAGES, corpus, generated, seeded, source, tree, world};
use crate::{Goal, Program, Source, World};

/// The tree without its spans, which printing does not keep.
fn shape(text: &str, language: Language) -> String {
    let tree = format!("{:?}", tree(&source("program", text), language).body);
    tree.split("Span {")
        .map(|part| part.split_once('}').map_or(part, |(_, rest)| rest))
        .collect()
}

fn assert_survives_printing(text: &str, language: Language) {
    let printed = (language.front_end().grammars.as_ref().unwrap().lay_out)(&source("program", text)).unwrap();
    assert_eq!(
        shape(&printed, language),
        shape(text, language),
        "{text}\nwas printed as\n{printed}"
    );
}

fn feed_every_parser(bytes: &[u8]) {
    let Ok(text) = Source::new("input", bytes) else { return };
    let errors = LANGUAGES.map(|language| Program::compile(text.clone(), Some(language)).err());
    let others = [
        World::parse(text.clone()).err(),
        World::parse(text.clone().renamed("input.world")).err(),
        Goal::parse(&text, &world(ARENA)).err(),
        crate::generate::sentences(&text, Generation::Productions, Generation::Productions.usual_bounds()).err(),
    ];
    for error in errors.into_iter().chain(others).flatten() {
        assert!(!crate::report::Style::default().diagnostic(&error).is_empty());
    }
}

const PIECES: [&str; 64] = [
    "repeat",
    "if",
    "else",
    "procedure",
    "return",
    "break",
    "forward",
    "frontIsClear",
    "pick",
    "up",
    "not",
    "and",
    "y",
    "x",
    "é",
    "ß",
    "😀",
    "1",
    "99999999999",
    "1.5",
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    ",",
    ";",
    ":",
    "=",
    "==",
    "-",
    "--",
    "+",
    "/",
    "#",
    "\"",
    "“",
    "\n",
    "\t",
    "SE",
    "ENTÃO",
    "FIM",
    "PARA",
    "FAÇA",
    "CRIAR",
    "POS",
    "COR",
    "APRENDER",
    "FALAR",
    "REPITA",
    "map:\n",
    "goal:\n",
    "paint:\n",
    "extra:\n",
    "@",
    "A",
    "at",
    "tree",
    "w",
    ".",
    "donnie",
    "define",
    "pose",
];

fn robo_expression() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["1", "x", "frontIsClear", "forward(2)", "true"][..]).prop_map(str::to_owned);
    leaf.prop_recursive(5, 30, 2, |inner| {
        let operator = prop::sample::select(&["+", "-", "*", "/", "==", "~=", "<", "and", "|"][..]);
        prop_oneof![
            (inner.clone(), operator, inner.clone())
                .prop_map(|(left, operator, right)| format!("{left} {operator} {right}")),
            (prop::sample::select(&["-", "not ", "~", ""][..]), inner)
                .prop_map(|(prefix, inner)| format!("{prefix}({inner})")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_bytes_panic_a_parser(bytes in prop::collection::vec(any::<u8>(), 0..40)) {
        feed_every_parser(&bytes);
    }

    #[test]
    fn no_jumble_of_tokens_panics_a_parser(pieces in prop::collection::vec((prop::sample::select(&PIECES[..]), any::<bool>()), 0..14)) {
        feed_every_parser(pieces.iter().flat_map(|&(piece, is_spaced)| [piece, if is_spaced { " " } else { "" }]).collect::<String>().as_bytes());
    }

    #[test]
    fn no_damage_to_a_good_file_panics_a_parser(file in 0..5_usize, at in any::<prop::sample::Index>(), cut in 0..9_usize, piece in prop::sample::select(&PIECES[..])) {
        let good = [
            include_str!("../../maps/wander.irobo"),
            include_str!("../../maps/estrela.gd"),
            include_str!("../../maps/garden.map"),
            include_str!("../../maps/exercises/stairs/wall.goal"),
            include_str!("../../maps/exercises/sofa/sala.world"),
        ][file].as_bytes();
        let at = at.index(good.len());
        feed_every_parser(&[&good[..at], piece.as_bytes(), &good[good.len().min(at + cut)..]].concat());
    }

    #[test]
    fn printing_keeps_an_expression(expression in robo_expression()) {
        assert_survives_printing(&format!("x = {expression}"), Language::Robo);
    }

    #[test]
    fn printing_keeps_a_program(seed in any::<u64>(), language in prop::sample::select(&LANGUAGES[..])) {
        let grammar = language.front_end().grammars.as_ref().unwrap().whole;
        assert_survives_printing(&crate::testing::random_sentences(grammar, 1, seed)[0], language);
    }
}

#[test]
fn printing_keeps_every_production_and_every_real_program() {
    for language in LANGUAGES {
        for text in &generated(language, Generation::Productions) {
            assert_survives_printing(text, language);
        }
    }
    for (file, language) in [
        ("academy/runs.jsonl", Language::Robo),
        ("donnie/speech.jsonl", Language::GoDonnie),
    ] {
        let Some(records) = corpus::records(file) else { return };
        for record in &records {
            assert_survives_printing(record["script"].as_str().unwrap(), language);
        }
    }
}

#[test]
fn every_translated_keyword_means_what_the_english_one_does() {
    let Some(table) = corpus::shared("design/robo-keywords.tsv") else {
        return;
    };
    for row in std::fs::read_to_string(table).unwrap().lines().skip(1) {
        let words: Vec<_> = row.split(['\t', '/']).filter(|word| !word.is_empty()).collect();
        let english = (super::robo::FRONT_END.vocabulary.construct)(words[0]).unwrap();
        for word in words {
            assert_eq!(
                [word.to_owned(), crate::text::words::fold(word)]
                    .map(|word| (super::robo::FRONT_END.vocabulary.construct)(&word)),
                [Some(english); 2],
                "{word}"
            );
        }
    }
}

#[test]
fn each_row_of_the_table_is_found_by_its_id_and_its_extensions() {
    for language in Language::all() {
        assert_eq!(serde_json::to_value(language).unwrap(), language.id());
        for extension in language.front_end().extensions {
            assert_eq!(Language::from_extension(extension), Some(language));
        }
    }
}

#[test]
fn every_example_of_the_reference_compiles_and_every_word_in_it_is_coloured() {
    use crate::text::Lang;

    for language in super::Language::all() {
        for lang in [Lang::En, Lang::Pt] {
            let primer = (language.front_end().primer)(lang);
            assert!(primer.entries.len() > 10 && primer.entries.iter().any(|entry| entry.is_basic));
            for entry in &primer.entries {
                let source = crate::Source::new("example", &entry.example).unwrap();
                let compiled = crate::Program::compile(source, Some(language));
                assert!(compiled.is_ok(), "{}: {compiled:?}", entry.example);
                assert!(
                    entry.example.contains(entry.name) && !entry.meaning.is_empty(),
                    "{}",
                    entry.name
                );
                let is_offered = primer
                    .words
                    .iter()
                    .any(|word| word.spelling == entry.name && word.is_offered);
                assert!(is_offered || entry.name == "=", "{}", entry.name);
            }
        }
    }
}
