//! RS, for the workbench's editor.

use super::parser::DECLARATIONS;
use super::rules::VERBS;
use crate::language::primer::{Entry, Primer, PrimerWord, Role};
use crate::text::Lang;

const CONTROL_WORDS: [&str; 13] = [
    "module",
    "rs_prog",
    "initially",
    "on_exception",
    "box",
    "case",
    "else",
    "environment",
    "subsumption",
    "supress",
    "suppress",
    "inhibit",
    "for",
];

struct Lesson {
    name: &'static str,
    /// What follows the input and the output of its module.
    rules: &'static str,
    meaning: [&'static str; 2],
}

const BASIC_LESSONS: usize = 3;
const LESSONS: [Lesson; 11] = [
    Lesson {
        name: "module",
        rules: "tick ===> [emit(move(forward))]",
        meaning: [
            "Holds signals and rules. On a map, tick comes once in each instant.",
            "Reúne sinais e regras. Em um mapa, tick chega uma vez a cada instante.",
        ],
    },
    Lesson {
        name: "emit",
        rules: "tick ===> [emit(turn(left)), emit(move(back)), emit(finish)]",
        meaning: [
            "Sends an output. These turn the robot, move it, and end the program.",
            "Envia uma saída. Estas giram o robô, movem-no e encerram o programa.",
        ],
    },
    Lesson {
        name: "case",
        rules: "sense(E, D, T, S, D1, D2) ===> case [\n        E = 1 & D = 1 ---> [emit(turn(right))],\n        else ---> [emit(move(forward))]]",
        meaning: [
            "Takes the first branch that holds. E and D tell of what is ahead, and T of what is behind.",
            "Segue o primeiro ramo que vale. E e D falam do que há à frente, e T do que há atrás.",
        ],
    },
    Lesson {
        name: "initially",
        rules: "initially: [emit(turn(right))]",
        meaning: [
            "Runs once, before any input.",
            "Executa uma vez, antes de qualquer entrada.",
        ],
    },
    Lesson {
        name: "up",
        rules: "signal: [moved],\n    tick ===> [emit(move(forward)), up(moved)],\n    tick#[moved] ===> [emit(finish)]",
        meaning: [
            "Turns an internal signal on, until a rule uses it.",
            "Liga um sinal interno, até que uma regra o use.",
        ],
    },
    Lesson {
        name: "t_signal",
        rules: "t_signal: [go],\n    tick ===> [up(go)],\n    #[go] ===> [emit(move(forward))]",
        meaning: [
            "Declares signals that go off at the end of each reaction.",
            "Declara sinais que se desligam ao fim de cada reação.",
        ],
    },
    Lesson {
        name: "var",
        rules: "var: [n],\n    tick ===> case [n < 3 ---> [n := n + 1, emit(move(forward))], else ---> [emit(finish)]]",
        meaning: [
            "Declares whole numbers, which start at 0.",
            "Declara números inteiros, que começam em 0.",
        ],
    },
    Lesson {
        name: "random",
        rules: "t_signal: [drawn(N)],\n    tick ===> [random(N), up(drawn(N))],\n    #[drawn(N)] ===> case [N <= 50 ---> [emit(turn(left))]]",
        meaning: ["Draws a number from 1 to 100.", "Sorteia um número de 1 a 100."],
    },
    Lesson {
        name: "box",
        rules: "initially: [activate(walk)],\n    box walk: [tick ===> [emit(move(forward)), deactivate(walk)]]",
        meaning: [
            "Holds rules that fire only while it is active.",
            "Reúne regras que só disparam enquanto ela está ativa.",
        ],
    },
    Lesson {
        name: "raise",
        rules: "on_exception: [halt ===> [emit(finish)]],\n    tick ===> [raise(halt)]",
        meaning: [
            "Turns off the signals and boxes of each module with that handler, and runs it.",
            "Desliga os sinais e as caixas de cada módulo com esse tratador, e o executa.",
        ],
    },
    Lesson {
        name: "activate",
        rules: "on_exception: [again ===> [activate(rules)]],\n    tick ===> [raise(again)]",
        meaning: [
            "Lets the rules of a box fire. Those in no box are in the box called rules.",
            "Deixa as regras de uma caixa dispararem. As que não estão em nenhuma ficam na caixa rules.",
        ],
    },
];

pub(super) fn words() -> impl Iterator<Item = PrimerWord> {
    let word = |role| {
        move |spelling| PrimerWord {
            spelling,
            role,
            is_offered: true,
        }
    };
    let controls = DECLARATIONS.map(|(word, _)| word).into_iter().chain(CONTROL_WORDS);
    VERBS
        .map(|(verb, _)| verb)
        .into_iter()
        .map(word(Role::Command))
        .chain(controls.map(word(Role::Control)))
}

pub(super) fn primer(lang: Lang) -> Primer {
    let heading =
        "module robot: [\n    input: [tick, sense(E, D, T, S, D1, D2)],\n    output: [move(X), turn(X), finish],";
    let entry = |(place, lesson): (usize, &Lesson)| Entry {
        name: lesson.name,
        role: words()
            .find(|word| word.spelling == lesson.name)
            .map_or(Role::Control, |word| word.role),
        example: format!("{heading}\n    {}\n].", lesson.rules),
        meaning: lang.pick(lesson.meaning[0], lesson.meaning[1]).to_owned(),
        is_basic: place < BASIC_LESSONS,
    };
    Primer {
        comment: "%.*",
        words: words().collect(),
        entries: LESSONS.iter().enumerate().map(entry).collect(),
    }
}
