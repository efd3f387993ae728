//! FORTH, for the workbench's editor.

use std::sync::LazyLock;

use super::dictionary::Meaning;
use super::prelude::PRELUDE;
use super::words::{LoadingWord, Primitive, RobotWord};
use crate::language::primer::{Entry, Primer, PrimerWord, Role};
use crate::text::Lang;

const BASIC_LESSONS: usize = 4;
/// A word, an example, and its meaning in English and in Portuguese.
const LESSONS: [[&str; 4]; 13] = [
    [
        "FORWARD",
        "3 FORWARD",
        "Takes a number of steps from the stack, and drives. So does BACKWARD.",
        "Tira da pilha um número de passos, e anda. BACKWARD anda para trás.",
    ],
    [
        "RIGHT",
        "90 RIGHT",
        "Turns by so many degrees. So does LEFT.",
        "Gira tantos graus à direita. LEFT gira à esquerda.",
    ],
    [
        ".",
        "2 3 + .",
        "Says the number on top of the stack.",
        "Fala o número do topo da pilha.",
    ],
    [
        ":",
        ": CORNER  2 FORWARD 90 RIGHT ;\nCORNER CORNER",
        "Defines a word. Define all of them before the robot is used.",
        "Define uma palavra. Defina todas antes de usar o robô.",
    ],
    [
        "IF",
        ": STEP  RANGE-F 1 > IF 1 FORWARD ELSE 90 RIGHT THEN ;\nSTEP",
        "Chooses by the number on top of the stack: only 0 is false.",
        "Escolhe pelo número do topo da pilha: só 0 é falso.",
    ],
    [
        "DO",
        ": SQUARE  4 0 DO 2 FORWARD 90 RIGHT LOOP ;\nSQUARE",
        "Repeats, with I counting up to just below the limit.",
        "Repete, com I contando até logo antes do limite.",
    ],
    [
        "BEGIN",
        ": TO-WALL  BEGIN RANGE-F 1 > WHILE 1 FORWARD REPEAT ;\nTO-WALL",
        "Repeats while a condition holds.",
        "Repete enquanto uma condição vale.",
    ],
    [
        "RANGE-F",
        "RANGE-F .",
        "How many steps away the obstacle ahead is. RANGE-B, RANGE-FL and the like look other ways.",
        "A quantos passos está o obstáculo à frente. RANGE-B, RANGE-FL e outras olham para outros lados.",
    ],
    [
        "VARIABLE",
        "VARIABLE LAPS\n3 LAPS !  LAPS @ .",
        "Makes a cell, which ! writes and @ reads.",
        "Cria uma célula, que ! escreve e @ lê.",
    ],
    ["FLIP", "FLIP .", "Tosses the coin: -1 or 0.", "Joga a moeda: -1 ou 0."],
    [
        "ANY-BYTE",
        "ANY-BYTE 2/ .",
        "Any number from 0 to 255. A check tries them all.",
        "Qualquer número de 0 a 255. A verificação tenta todos.",
    ],
    [
        "ABORT\"",
        "RANGE-F 2 < ABORT\" too close\"",
        "Stops with an error, unless the number on top of the stack is 0.",
        "Para com um erro, a menos que o número do topo da pilha seja 0.",
    ],
    [
        "FVARIN",
        "FVARIN GAP 0 64 64 UNIVERS\nGAP MEMBER NEAR 1 3 -SLOPE",
        "Declares a fuzzy input. MEMBER gives it a set.",
        "Declara uma entrada difusa. MEMBER dá a ela um conjunto.",
    ],
];

pub(super) fn primer(lang: Lang) -> Primer {
    let dictionary = &LazyLock::force(&PRELUDE).dictionary;
    let public = dictionary.words.iter().filter(|word| !word.name.starts_with('('));
    let words = public.map(|word| PrimerWord {
        spelling: &word.name,
        role: role(word.meaning),
        is_offered: true,
    });
    let entry = |(place, [name, example, english, portuguese]): (usize, [&'static str; 4])| Entry {
        name,
        role: dictionary
            .find(name)
            .map_or(Role::Command, |word| role(dictionary.meaning(word))),
        example: example.to_owned(),
        meaning: lang.pick(english, portuguese).to_owned(),
        is_basic: place < BASIC_LESSONS,
    };
    Primer {
        comment: r"(?<!\S)(?:\\(?!\S).*|\( [^)]*\)?)",
        words: words.collect(),
        entries: LESSONS.into_iter().enumerate().map(entry).collect(),
    }
}

fn role(meaning: Meaning) -> Role {
    match meaning {
        Meaning::Primitive(Primitive::Robot(RobotWord::Command(_))) | Meaning::Loading(LoadingWord::Quote(_)) => {
            Role::Command
        }
        Meaning::Primitive(Primitive::Robot(_)) => Role::Sensor,
        Meaning::Loading(_) => Role::Control,
        _ => Role::Command,
    }
}
