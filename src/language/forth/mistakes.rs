//! What can be wrong with a FORTH text. Each message is about the word that it is given.

use super::dictionary::{Dictionary, key};
use super::memory::SIZE;
use super::words::{LEFT_OUT, REFUSED};
use crate::text::words::{closest, shortened};
use crate::text::{Problem, phrase};

pub(super) fn unknown(word: &str, dictionary: &Dictionary) -> Problem {
    let (key, word) = (key(word), shortened(word, 60));
    if REFUSED.split_whitespace().any(|refused| refused == key) {
        let problem = Problem::new(
            "unverifiable",
            phrase!(
                "\"{word}\" is left out of this FORTH, since what it does cannot be verified.",
                "\"{word}\" fica fora deste FORTH, pois o que ela faz não pode ser verificado."
            ),
        );
        if !key.contains("KEY") && key != "?RX" {
            return problem;
        }
        return problem.help(phrase!(
            "ANY-BYTE stands for every input at once.",
            "ANY-BYTE representa todas as entradas de uma vez."
        ));
    }
    let problem = Problem::new(
        "unknown-word",
        phrase!(
            "\"{word}\" is not a number, and no word of that name is defined before here.",
            "\"{word}\" não é um número, e nenhuma palavra com esse nome foi definida antes daqui."
        ),
    );
    if LEFT_OUT.split_whitespace().any(|left_out| left_out == key) {
        return problem.help(phrase!(
            "It is a standard word that this FORTH lacks. The manual lists those that it has.",
            "É uma palavra do padrão que este FORTH não tem. O manual lista as que ele tem."
        ));
    }
    let opens = ["(", "\\", ":", ".\"", "S\"", "ABORT\""]
        .iter()
        .any(|opener| key.starts_with(opener));
    if opens || key.ends_with(';') {
        return problem.help(phrase!(
            "Every word needs a space on each side, even a sign such as ( or ;",
            "Toda palavra precisa de um espaço de cada lado, mesmo um sinal como ( ou ;"
        ));
    }
    let is_being_defined = dictionary
        .words
        .last()
        .is_some_and(|newest| self::key(&newest.name) == key);
    if is_being_defined {
        return problem.help(phrase!(
            "A word calls itself with RECURSE.",
            "Uma palavra chama a si mesma com RECURSE."
        ));
    }
    problem.suggesting(closest(&word, dictionary.words.iter().map(|it| it.name.as_str())))
}

pub(super) fn number_too_large() -> Problem {
    let message = phrase!(
        "This number does not fit a cell, which holds -32768 to 65535.",
        "Este número não cabe em uma célula, que guarda de -32768 a 65535."
    );
    Problem::new("number-too-large", message)
}

pub(super) fn missing_name(word: &str) -> Problem {
    let message = phrase!(
        "\"{word}\" needs a name after it, on the same line.",
        "\"{word}\" precisa de um nome depois, na mesma linha."
    );
    Problem::new("missing-name", message)
}

pub(super) fn unclosed(word: &str, closer: &str) -> Problem {
    let message = phrase!(
        "\"{word}\" has no {closer} to close it.",
        "\"{word}\" não tem um {closer} que o feche."
    );
    Problem::new("unclosed-block", message)
}

pub(super) fn unopened(word: &str, opener: &str) -> Problem {
    let message = phrase!(
        "\"{word}\" belongs with {opener}, and none is open here.",
        "\"{word}\" faz par com {opener}, e não há nenhum aberto aqui."
    );
    Problem::new("unopened-block", message)
}

pub(super) fn outside_a_definition(word: &str) -> Problem {
    let message = phrase!(
        "\"{word}\" works only inside a definition.",
        "\"{word}\" só funciona dentro de uma definição."
    );
    Problem::new("outside-definition", message).help(phrase!(
        "Put it in a word, between : NAME and ; and then write NAME.",
        "Ponha-a em uma palavra, entre : NOME e ; e depois escreva NOME."
    ))
}

pub(super) fn inside_a_definition(word: &str) -> Problem {
    let message = phrase!(
        "\"{word}\" needs the last definition to be finished, and it is not.",
        "\"{word}\" precisa que a última definição esteja terminada, e ela não está."
    );
    Problem::new("inside-definition", message)
}

pub(super) fn nothing_created(word: &str) -> Problem {
    let message = phrase!(
        "\"{word}\" changes the newest word, which is not one that it can change.",
        "\"{word}\" altera a palavra mais recente, que não é uma que ela possa alterar."
    );
    Problem::new("nothing-created", message)
}

pub(super) fn too_late(word: &str) -> Problem {
    let message = phrase!(
        "\"{word}\" works only while the program loads, and by now it is running.",
        "\"{word}\" só funciona enquanto o programa carrega, e aqui ele já está executando."
    );
    Problem::new("defined-too-late", message).help(phrase!(
        "Define everything before the first use of the robot, of a coin, or of a very long loop.",
        "Defina tudo antes do primeiro uso do robô, de uma moeda ou de um laço muito longo."
    ))
}

pub(super) fn memory_full() -> Problem {
    let kibibytes = SIZE.div_ceil(1024);
    let message = phrase!(
        "The program's data does not fit the {kibibytes} KiB that it has.",
        "Os dados do programa não cabem nos {kibibytes} KiB que ele tem."
    );
    Problem::new("too-large", message)
}

pub(super) fn too_large() -> Problem {
    let message = phrase!(
        "This program is too large to be checked, once its words are written out in full.",
        "Este programa é grande demais para ser verificado, com suas palavras escritas por extenso."
    );
    Problem::new("too-large", message).help(phrase!(
        "A loop that leaves more or less on the stack with each pass is the usual cause.",
        "A causa mais comum é um laço que deixa mais ou menos na pilha a cada volta."
    ))
}

pub(super) fn not_constant(word: &str) -> Problem {
    let message = phrase!(
        "{word} is given a value that is not known until the program runs, so it cannot be verified.",
        "{word} recebe um valor que só é conhecido na execução, por isso não pode ser verificado."
    );
    Problem::new("unverifiable", message)
}

pub(super) fn uneven_recursion(word: &str) -> Problem {
    let message = phrase!(
        "\"{word}\" calls itself, and does not always take and leave the same number of cells, so it cannot be verified.",
        "\"{word}\" chama a si mesma, e nem sempre tira e deixa o mesmo número de células, por isso não pode ser verificada."
    );
    Problem::new("unverifiable", message)
}
