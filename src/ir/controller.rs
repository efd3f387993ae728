//! A program that answers an adversary's inputs for ever, and the signals that the two exchange.

use std::ops::RangeInclusive;

use super::Code;
use crate::text::words::joined;

/// Its code has no call and no end, leaves the robot alone, and marks every statement and rule.
pub(crate) struct Controller {
    pub(crate) code: Code,
    pub(crate) interface: Interface,
}

pub(crate) struct Interface {
    /// There is at least one.
    pub(crate) inputs: Vec<Input>,
    pub(crate) outputs: Vec<Output>,
    pub(crate) symbols: Vec<Symbol>,
}

pub(crate) struct Input {
    pub(crate) name: String,
    /// What the adversary may put in each.
    pub(crate) fields: Vec<RangeInclusive<i32>>,
}

pub(crate) struct Output {
    pub(crate) name: String,
    /// For each field.
    pub(crate) may_be_symbol: Vec<bool>,
}

/// A named constant, and the number that stands for it.
pub(crate) struct Symbol {
    pub(crate) name: String,
    pub(crate) code: i32,
}

/// An input or an output, by its place in the interface, with the values of its fields.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Message {
    pub(crate) signal: usize,
    pub(crate) values: Vec<i32>,
}

impl Interface {
    pub(crate) fn first_input(&self, signal: usize) -> Option<Message> {
        let values = self
            .inputs
            .get(signal)?
            .fields
            .iter()
            .map(|range| *range.start())
            .collect();
        Some(Message { signal, values })
    }

    /// Goes through all that the adversary can send.
    pub(crate) fn input_after(&self, mut message: Message) -> Option<Message> {
        for (value, range) in message.values.iter_mut().zip(&self.inputs[message.signal].fields).rev() {
            if *value < *range.end() {
                *value += 1;
                return Some(message);
            }
            *value = *range.start();
        }
        self.first_input(message.signal + 1)
    }

    pub(crate) fn allows(&self, input: &Message) -> bool {
        self.inputs[input.signal]
            .fields
            .iter()
            .zip(&input.values)
            .all(|(range, value)| range.contains(value))
    }

    pub(crate) fn spell_input(&self, input: &Message) -> String {
        spelled(
            &self.inputs[input.signal].name,
            input.values.iter().map(i32::to_string).collect(),
        )
    }

    pub(crate) fn spell_output(&self, message: &Message) -> String {
        let output = &self.outputs[message.signal];
        let spell = |(value, &may_be_symbol): (&i32, &bool)| {
            let symbol = self
                .symbols
                .iter()
                .find(|symbol| may_be_symbol && symbol.code == *value);
            symbol.map_or_else(|| value.to_string(), |symbol| symbol.name.clone())
        };
        spelled(
            &output.name,
            message.values.iter().zip(&output.may_be_symbol).map(spell).collect(),
        )
    }
}

fn spelled(name: &str, values: Vec<String>) -> String {
    if values.is_empty() {
        name.to_owned()
    } else {
        format!("{name}({})", joined(values, ","))
    }
}
