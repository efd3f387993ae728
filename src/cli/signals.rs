//! Reads the inputs that `run --inputs` lists.

use crate::ir::{Interface, Message};
use crate::text::words::{closest, joined, printable, shortened};
use crate::text::{Diagnostic, Problem, phrase};

/// Such as `click, level(3, 1), tick`.
pub(super) fn inputs(listed: &str, interface: &Interface) -> Result<Vec<Message>, Diagnostic> {
    let mut is_in_fields = false;
    let separates = |character| {
        is_in_fields = character == '(' || (is_in_fields && character != ')');
        character == ',' && !is_in_fields
    };
    let items = listed.split(separates).map(str::trim).filter(|item| !item.is_empty());
    items
        .map(|item| input(item, interface).map_err(|problem| problem.in_file("--inputs")))
        .collect()
}

fn input(item: &str, interface: &Interface) -> Result<Message, Problem> {
    let (name, fields) = item
        .strip_suffix(')')
        .and_then(|it| it.split_once('('))
        .unwrap_or((item, ""));
    let (name, shown) = (name.trim(), printable(&shortened(item, 60)));
    let names = || interface.inputs.iter().map(|input| input.name.as_str());
    let Some(signal) = names().position(|known| known == name) else {
        let known = joined(names(), ", ");
        let problem = Problem::new(
            "unknown-input",
            phrase!("\"{shown}\" is not an input.", "\"{shown}\" não é uma entrada."),
        );
        return Err(problem
            .help(phrase!("The inputs are {known}.", "As entradas são {known}."))
            .suggesting(closest(name, names())));
    };
    let number = |field: &str| field.trim().parse().ok().filter(|&number| number != i32::MIN);
    let values: Option<Vec<_>> = fields.split_terminator(',').map(number).collect();
    match values {
        Some(values) if values.len() == interface.inputs[signal].fields.len() => Ok(Message { signal, values }),
        _ => {
            let example = interface
                .first_input(signal)
                .map(|it| interface.spell_input(&it))
                .unwrap_or_default();
            let message = phrase!(
                "\"{shown}\" needs a whole number for each field, as in {example}.",
                "\"{shown}\" precisa de um número inteiro em cada campo, como em {example}."
            );
            Err(Problem::new("wrong-fields", message))
        }
    }
}
