//! Reads rules, with their actions and values.

use super::cursor::{Cursor, Parsed};
use super::syntax::{Action, Branch, Condition, Field, Pattern, Rule, Trigger, Value, Verb, is_capitalised};
use crate::ir::{BinaryOp, Comparison};
use crate::text::words::closest;
use crate::text::{Diagnostic, Problem, phrase};

pub(super) const BRACKETS: [&str; 2] = ["[", "]"];
const PARENTHESES: [&str; 2] = ["(", ")"];
/// No field's range goes further from 0.
pub(super) const FARTHEST_INPUT: i32 = 1000;
const MOST_FIELDS: usize = 16;
const MOST_OPERANDS: usize = 100;

pub(super) const VERBS: [(&str, Verb); 7] = [
    ("emit", Verb::Emit),
    ("up", Verb::Up),
    ("raise", Verb::Raise),
    ("activate", Verb::Activate),
    ("deactivate", Verb::Deactivate),
    ("random", Verb::Random),
    ("random_init", Verb::RandomInit),
];

/// A sign comes before any that it starts with.
const COMPARISONS: [(&str, Comparison); 7] = [
    ("<>", Comparison::NotEqual),
    ("<=", Comparison::AtMost),
    ("=<", Comparison::AtMost),
    (">=", Comparison::AtLeast),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
    ("=", Comparison::Equal),
];

/// From the loosest to the tightest.
const OPERATORS: [[(&str, BinaryOp); 2]; 2] = [
    [("+", BinaryOp::Add), ("-", BinaryOp::Subtract)],
    [("*", BinaryOp::Multiply), ("/", BinaryOp::Divide)],
];

pub(super) fn rule<'s>(cursor: &mut Cursor<'s>, in_box: &'s str) -> Parsed<Rule<'s>> {
    let start = cursor.token();
    let external = if cursor.is_at_name() {
        Some(pattern(cursor)?)
    } else {
        None
    };
    let has_internal = cursor.takes("#") || (external.is_none() && start == "[");
    let internal = if has_internal {
        cursor.list(BRACKETS, pattern)?
    } else {
        Vec::new()
    };
    if external.is_none() && internal.is_empty() {
        let message = phrase!(
            "A rule needs a signal to fire it.",
            "Uma regra precisa de um sinal que a dispare."
        );
        let help = phrase!(
            "For example: tick#[ready] ===> [up(ready)]",
            "Por exemplo: tick#[pronto] ===> [up(pronto)]"
        );
        return Err(cursor.error_at(start, Problem::new("no-trigger", message).help(help)));
    }
    body(
        cursor,
        start,
        Trigger::Signals {
            in_box,
            external,
            internal,
        },
    )
}

/// All of a rule that follows its trigger.
pub(super) fn body<'s>(cursor: &mut Cursor<'s>, start: &'s str, trigger: Trigger<'s>) -> Parsed<Rule<'s>> {
    cursor.expect("===>").map_err(with_arrows)?;
    let is_case = cursor.takes("case");
    let branches = if is_case {
        cursor.list(BRACKETS, branch)?
    } else {
        vec![Branch {
            guard: start,
            conditions: Vec::new(),
            actions: actions(cursor)?,
        }]
    };
    Ok(Rule {
        start,
        trigger,
        is_case,
        branches,
    })
}

fn with_arrows(error: Diagnostic) -> Diagnostic {
    error.with_help(phrase!(
        "A rule's arrow has three equals signs. The arrow of a branch of a case has three hyphens.",
        "A seta de uma regra tem três sinais de igual. A de um ramo de um case tem três hifens."
    ))
}

fn branch<'s>(cursor: &mut Cursor<'s>) -> Parsed<Branch<'s>> {
    let start = cursor.rest;
    let mut conditions = Vec::new();
    if !cursor.takes("else") {
        while conditions.is_empty() || cursor.takes("&") {
            let left = value(cursor)?;
            let Some(&(_, comparison)) = COMPARISONS.iter().find(|(sign, _)| cursor.takes(sign)) else {
                return Err(cursor.lacks(phrase!("a comparison, such as \"=\"", "uma comparação, como \"=\"")));
            };
            conditions.push(Condition {
                comparison,
                sides: [left, value(cursor)?],
            });
        }
    }
    let guard = cursor.since(start);
    cursor.expect("--->").map_err(with_arrows)?;
    Ok(Branch {
        guard,
        conditions,
        actions: actions(cursor)?,
    })
}

pub(super) fn pattern<'s>(cursor: &mut Cursor<'s>) -> Parsed<Pattern<'s>> {
    let name = cursor.name()?;
    let fields = if cursor.token() == "(" {
        cursor.list(PARENTHESES, field)?
    } else {
        Vec::new()
    };
    if fields.len() > MOST_FIELDS {
        let message = phrase!(
            "A signal may have {MOST_FIELDS} fields.",
            "Um sinal pode ter {MOST_FIELDS} campos."
        );
        return Err(cursor.error_at(name, Problem::new("too-long", message)));
    }
    Ok(Pattern { name, fields })
}

fn field<'s>(cursor: &mut Cursor<'s>) -> Parsed<Field<'s>> {
    let name = capitalised_name(cursor)?;
    if !cursor.takes(":") {
        return Ok(Field { name, range: None });
    }
    let (start, low) = (cursor.rest, cursor.number()?);
    cursor.expect("..")?;
    let high = cursor.number()?;
    if low > high || low < -FARTHEST_INPUT || high > FARTHEST_INPUT {
        let message = phrase!(
            "A range goes upward, and stays within {FARTHEST_INPUT} of 0.",
            "Um intervalo é crescente, e fica a no máximo {FARTHEST_INPUT} de 0."
        );
        return Err(cursor.error_at(cursor.since(start), Problem::new("bad-range", message)));
    }
    Ok(Field {
        name,
        range: Some(low..=high),
    })
}

fn capitalised_name<'s>(cursor: &mut Cursor<'s>) -> Parsed<&'s str> {
    if !is_capitalised(cursor.token()) {
        let help = phrase!(
            "Name it, as with N, and test its value in a case.",
            "Dê-lhe um nome, como N, e teste o valor em um case."
        );
        return Err(cursor
            .lacks(phrase!("a name with a capital letter", "um nome com inicial maiúscula"))
            .with_help(help));
    }
    cursor.name()
}

pub(super) fn actions<'s>(cursor: &mut Cursor<'s>) -> Parsed<Vec<Action<'s>>> {
    cursor.list(BRACKETS, action)
}

fn action<'s>(cursor: &mut Cursor<'s>) -> Parsed<Action<'s>> {
    let (start, word) = (cursor.rest, cursor.name()?);
    if cursor.takes(":=") {
        let values = vec![value(cursor)?];
        return Ok(Action {
            text: cursor.since(start),
            verb: Verb::Assign,
            name: word,
            values,
        });
    }
    let Some(&(_, verb)) = VERBS.iter().find(|(known, _)| *known == word) else {
        let help = phrase!(
            "Write emit({word}), up({word}) or {word} := 1.",
            "Escreva emit({word}), up({word}) ou {word} := 1."
        );
        let message = phrase!("\"{word}\" is not an action.", "\"{word}\" não é uma ação.");
        let problem = Problem::new("unknown-word", message).help(help);
        return Err(cursor.error_at(word, problem.suggesting(closest(word, VERBS.map(|(known, _)| known)))));
    };
    cursor.expect("(")?;
    let name = match verb {
        Verb::Random => capitalised_name(cursor)?,
        Verb::RandomInit => {
            cursor.number()?;
            word
        }
        _ => cursor.name()?,
    };
    let has_values = matches!(verb, Verb::Emit | Verb::Up | Verb::Raise) && cursor.token() == "(";
    let values = if has_values {
        cursor.list(PARENTHESES, value)?
    } else {
        Vec::new()
    };
    cursor.expect(")")?;
    Ok(Action {
        text: cursor.since(start),
        verb,
        name,
        values,
    })
}

fn value<'s>(cursor: &mut Cursor<'s>) -> Parsed<Value<'s>> {
    chain(cursor, &OPERATORS, &mut 0)
}

/// `operands` counts those of the whole value, which bounds its depth.
fn chain<'s>(cursor: &mut Cursor<'s>, levels: &[[(&str, BinaryOp); 2]], operands: &mut usize) -> Parsed<Value<'s>> {
    let Some((operators, tighter)) = levels.split_first() else {
        return operand(cursor, operands);
    };
    let mut left = chain(cursor, tighter, operands)?;
    while !cursor.rest.trim_start_matches('-').starts_with('>')
        && let Some(&(_, op)) = operators.iter().find(|(sign, _)| cursor.takes(sign))
    {
        left = Value::Binary(op, Box::new([left, chain(cursor, tighter, operands)?]));
    }
    Ok(left)
}

fn operand<'s>(cursor: &mut Cursor<'s>, operands: &mut usize) -> Parsed<Value<'s>> {
    *operands += 1;
    if *operands > MOST_OPERANDS {
        let message = phrase!(
            "This value has more than {MOST_OPERANDS} parts.",
            "Este valor tem mais de {MOST_OPERANDS} partes."
        );
        return Err(cursor.error_at(cursor.token(), Problem::new("too-long", message)));
    }
    if cursor.takes("(") {
        let inner = chain(cursor, &OPERATORS, operands)?;
        cursor.expect(")")?;
        Ok(inner)
    } else if cursor.takes("-") {
        Ok(match operand(cursor, operands)? {
            Value::Number(number) => Value::Number(-number),
            inner => Value::Binary(BinaryOp::Subtract, Box::new([Value::Number(0), inner])),
        })
    } else if cursor.is_at_name() {
        cursor.name().map(Value::Name)
    } else {
        cursor.number().map(Value::Number)
    }
}
