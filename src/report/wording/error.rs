//! Words for a run-time error.

use crate::engine::RunError;
use crate::ir::ErrorKind;
use crate::text::words::shortened;
use crate::text::{Lang, tr};

pub(crate) fn error_kind(lang: Lang, kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::Overflow => lang.pick("a number grows too large", "um número fica grande demais"),
        ErrorKind::DivisionByZero => lang.pick("a number is divided by zero", "um número é dividido por zero"),
        ErrorKind::UndeclaredVariable => lang.pick(
            "a variable is used before it is created",
            "uma variável é usada antes de ser criada",
        ),
        ErrorKind::Clash => lang.pick(
            "something is given two values at once",
            "algo recebe dois valores ao mesmo tempo",
        ),
        ErrorKind::Deaf => lang.pick(
            "no input can ever again fire a rule",
            "nenhuma entrada pode mais disparar uma regra",
        ),
        ErrorKind::UnknownMove => lang.pick(
            "a motor is given a move that it does not have",
            "um motor recebe um movimento que ele não tem",
        ),
        ErrorKind::StackUnderflow => lang.pick(
            "a word needs more numbers than the stack holds",
            "uma palavra precisa de mais números do que há na pilha",
        ),
        ErrorKind::StackOverflow => lang.pick("the stack overflows", "a pilha transborda"),
        ErrorKind::BadAddress => lang.pick(
            "an address lies outside the program's data",
            "um endereço fica fora dos dados do programa",
        ),
        ErrorKind::QuotientOverflow => lang.pick(
            "a quotient is too large for a cell",
            "um quociente é grande demais para uma célula",
        ),
        ErrorKind::Abort => lang.pick("the program aborts", "o programa aborta"),
        ErrorKind::WrongType => lang.pick("a value is of the wrong type", "um valor é do tipo errado"),
        ErrorKind::BadIndex => lang.pick(
            "a list has no item at that place",
            "uma lista não tem item nessa posição",
        ),
        ErrorKind::NoSuchFunction => lang.pick(
            "a function that does not exist is called",
            "uma função que não existe é chamada",
        ),
        ErrorKind::UnboundVariable => lang.pick(
            "a variable is read before it has a value",
            "uma variável é lida antes de ter valor",
        ),
        ErrorKind::Deadlock => lang.pick(
            "the agents deadlock: each waits for a global that another holds",
            "os agentes entram em deadlock: cada um espera uma global que outro detém",
        ),
    }
}

pub(crate) fn run_error(lang: Lang, error: &RunError) -> String {
    let (line, what) = (error.line, what_failed(lang, error));
    tr!(lang, "On line {line}, {what}.", "Na linha {line}, {what}.")
}

/// As a clause.
pub(super) fn what_failed(
    lang: Lang,
    RunError {
        kind, variable, cause, ..
    }: &RunError,
) -> String {
    match cause.as_ref().map(|cause| cause.get(lang)) {
        Some(words) if *kind == ErrorKind::Abort => {
            return format!("{}: \"{}\"", error_kind(lang, *kind), shortened(words, 200));
        }
        Some(clause) => return clause.to_owned(),
        None => {}
    }
    match (kind, variable) {
        (ErrorKind::Overflow, Some(name)) => {
            tr!(
                lang,
                "the value of \"{name}\" grows too large",
                "o valor de \"{name}\" fica grande demais"
            )
        }
        (ErrorKind::UndeclaredVariable, Some(name)) => {
            tr!(
                lang,
                "\"{name}\" is used before it is created",
                "\"{name}\" é usada antes de ser criada"
            )
        }
        (ErrorKind::Clash, Some(name)) => tr!(
            lang,
            "\"{name}\" is given two values at once",
            "\"{name}\" recebe dois valores ao mesmo tempo"
        ),
        (ErrorKind::UnknownMove, Some(name)) => tr!(
            lang,
            "\"{name}\" asks for a move that its motor does not have",
            "\"{name}\" pede um movimento que seu motor não tem"
        ),
        _ => error_kind(lang, *kind).to_owned(),
    }
}
