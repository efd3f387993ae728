//! The language of agents, for the workbench's editor.

use super::lower::robot_functions;
use super::parser::REQUESTS;
use super::scope::BUILT_IN;
use crate::language::primer::{Entry, Primer, PrimerWord, Role};
use crate::text::Lang;

const CONTROL_WORDS: [&str; 22] = [
    "import",
    "agent",
    "extends",
    "library",
    "environment",
    "beliefs",
    "objectives",
    "plans",
    "functions",
    "if",
    "elif",
    "else",
    "while",
    "for",
    "in",
    "return",
    "pass",
    "and",
    "or",
    "not",
    "true",
    "false",
];

const BASIC_LESSONS: usize = 3;
/// A word, the body of a plan that has it, and its meaning in English and in Portuguese.
const LESSONS: [[&str; 4]; 11] = [
    [
        "agent",
        "robot.forward(2)",
        "Has beliefs, objectives, and the plans that pursue them.",
        "Tem crenças, objetivos e os planos que os perseguem.",
    ],
    [
        "forward",
        "robot.forward(1)\nrobot.right()",
        "Moves the robot. So do backward, left, right, north and the like.",
        "Move o robô, assim como backward, left, right, north e outras.",
    ],
    [
        "while",
        "while robot.front_is_clear():\n    robot.forward()",
        "Repeats while a condition holds.",
        "Repete enquanto uma condição vale.",
    ],
    [
        "if",
        "if robot.front_is_beacon():\n    robot.pick_up()\nelse:\n    robot.left()",
        "Chooses by a condition.",
        "Escolhe conforme uma condição.",
    ],
    [
        "for",
        "for side in range(4):\n    robot.right()",
        "Repeats for each item of a list.",
        "Repete para cada item de uma lista.",
    ],
    ["print", "print('hello', 1 + 2)", "Says each value.", "Fala cada valor."],
    [
        "add_belief",
        "add_belief('seen(door)')",
        "Adds a fact, which starts a plan for +b if there is one.",
        "Acrescenta um fato, que inicia um plano para +b, se houver.",
    ],
    [
        "remove_belief",
        "remove_belief('seen(_)')",
        "Removes every fact that matches.",
        "Remove todos os fatos que casam.",
    ],
    [
        "add_objective",
        "add_objective('rest')",
        "Puts an objective at the back of the queue.",
        "Põe um objetivo no fim da fila.",
    ],
    [
        "ask_one",
        "if ask_one('seen(What)'):\n    print(What)",
        "Finds the first answer, and gives its variables their values.",
        "Acha a primeira resposta, e dá valores às variáveis dela.",
    ],
    [
        "ask_all",
        "print(ask_all('seen(What)'))",
        "Lists every answer.",
        "Lista todas as respostas.",
    ],
];

pub(super) fn primer(lang: Lang) -> Primer {
    let controls = CONTROL_WORDS.into_iter().map(|word| (word, Role::Control));
    let commands = REQUESTS.into_iter().chain(BUILT_IN).map(|word| (word, Role::Command));
    let words = controls.chain(commands).chain(robot_functions());
    let entry = |(place, [name, body, english, portuguese]): (usize, [&'static str; 4])| Entry {
        name,
        role: if CONTROL_WORDS.contains(&name) {
            Role::Control
        } else {
            Role::Command
        },
        example: format!(
            "import robot\nagent Pilot:\n    objectives:\n        go.\n    plans:\n        +o go:\n            {}",
            body.replace('\n', "\n            ")
        ),
        meaning: lang.pick(english, portuguese).to_owned(),
        is_basic: place < BASIC_LESSONS,
    };
    Primer {
        comment: "//.*",
        words: words
            .map(|(spelling, role)| PrimerWord {
                spelling,
                role,
                is_offered: true,
            })
            .collect(),
        entries: LESSONS.into_iter().enumerate().map(entry).collect(),
    }
}
