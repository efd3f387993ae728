//! Plain SLD resolution, for the interpreter.

use std::collections::BTreeMap;

use crate::language::bdi::syntax::{Literal, Rule, Value, is_variable};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Datum {
    Number(i32),
    Truth(bool),
    Text(String),
    /// With the agent whose bases it uses.
    Function(usize, usize),
    List(Vec<Datum>),
    /// Its name, and which use of a rule it belongs to.
    Variable(String, usize),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Fact {
    pub(super) name: String,
    pub(super) arguments: Vec<Datum>,
    pub(super) annotations: Vec<Fact>,
}

pub(super) type Bindings = BTreeMap<Datum, Datum>;

/// `value_of` gives the value of a name that has one.
pub(super) fn fact(literal: &Literal<'_>, generation: usize, value_of: &dyn Fn(&str) -> Option<Datum>) -> Fact {
    let argument = |argument: &Value<'_>| match (argument, argument.as_name()) {
        (_, Some("_")) => Datum::Variable(format!("{argument:p}"), generation),
        (_, Some(name)) => value_of(name).unwrap_or_else(|| match is_variable(name) {
            true => Datum::Variable(name.to_owned(), generation),
            false => Datum::Text(name.to_owned()),
        }),
        (Value::Number(number), _) => Datum::Number(*number),
        (Value::Truth(truth), _) => Datum::Truth(*truth),
        (Value::Text(text), _) => Datum::Text((*text).to_owned()),
        _ => unreachable!("the writer's arguments are flat"),
    };
    Fact {
        name: literal.name.to_owned(),
        arguments: literal.arguments.iter().map(argument).collect(),
        annotations: literal
            .annotations
            .iter()
            .map(|it| fact(it, generation, value_of))
            .collect(),
    }
}

pub(super) fn resolved(datum: &Datum, bindings: &Bindings) -> Datum {
    bindings
        .get(datum)
        .map_or_else(|| datum.clone(), |bound| resolved(bound, bindings))
}

/// Every way in which `pattern` matches `fact`, each of its annotations with one of the fact's.
pub(super) fn matches(pattern: &Fact, fact: &Fact, bindings: &Bindings) -> Vec<Bindings> {
    if pattern.name != fact.name || pattern.arguments.len() != fact.arguments.len() {
        return Vec::new();
    }
    let mut bindings = bindings.clone();
    for (one, other) in pattern.arguments.iter().zip(&fact.arguments) {
        match (resolved(one, &bindings), resolved(other, &bindings)) {
            (one, other) if one == other => {}
            (variable @ Datum::Variable(..), value) | (value, variable @ Datum::Variable(..)) => {
                bindings.insert(variable, value);
            }
            _ => return Vec::new(),
        }
    }
    pattern.annotations.iter().fold(vec![bindings], |ways, wanted| {
        ways.iter()
            .flat_map(|way| fact.annotations.iter().flat_map(move |own| matches(wanted, own, way)))
            .collect()
    })
}

pub(super) fn answers(
    goal: &Fact,
    facts: &[Fact],
    rules: &[Rule<'_>],
    bindings: &Bindings,
    generations: &mut usize,
) -> Vec<Bindings> {
    let mut found: Vec<_> = facts.iter().flat_map(|fact| matches(goal, fact, bindings)).collect();
    for rule in rules {
        *generations += 1;
        let generation = *generations;
        let mut ways = matches(goal, &fact(&rule.head, generation, &|_| None), bindings);
        for literal in &rule.body {
            let goal = fact(literal, generation, &|_| None);
            ways = ways
                .iter()
                .flat_map(|way| answers(&goal, facts, rules, way, generations))
                .collect();
        }
        found.extend(ways);
    }
    found
}
