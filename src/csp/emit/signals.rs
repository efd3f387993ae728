//! A controller's signals as channels. They and its constants have stand-in names here, which nothing else can have.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::notation::{integer, set, span};
use crate::ir::analysis::Ranges;
use crate::ir::{Code, Emission, Expr, Interface, Op};
use crate::text::words::joined;

/// How far from 0 a computed field's channel goes, by how many such fields its signal has.
const REACHES: [i64; 4] = [999, 100, 15, 3];

pub(super) fn input(place: usize) -> String {
    format!("INPUT_{place}")
}

pub(super) fn output(place: usize) -> String {
    format!("OUTPUT_{place}")
}

pub(super) fn symbol(place: usize) -> String {
    format!("SYMBOL_{place}")
}

pub(super) struct Channels<'a> {
    pub(super) interface: &'a Interface,
    /// For each field of each output.
    types: Vec<Vec<FieldType>>,
}

#[derive(Clone, Default)]
struct FieldType {
    constants: BTreeSet<i32>,
    /// The least and the most of what is computed for it.
    computed: Option<[i64; 2]>,
    /// Whether a value can lie outside it.
    is_cut: bool,
}

impl<'a> Channels<'a> {
    pub(super) fn of(interface: &'a Interface, code: &Code) -> Self {
        let mut types: Vec<_> = interface
            .outputs
            .iter()
            .map(|it| vec![FieldType::default(); it.may_be_symbol.len()])
            .collect();
        let ranges = Ranges::of(code);
        for node in &code.nodes {
            let Op::Emit(emission) = &node.op else { continue };
            for (field, value) in types[emission.output].iter_mut().zip(&emission.values) {
                if let Expr::Const(number) = value {
                    field.constants.insert(*number);
                } else {
                    let (low, high) = ranges.bounds(value).into_inner();
                    field.computed = Some(
                        field
                            .computed
                            .map_or([low, high], |[least, most]| [low.min(least), high.max(most)]),
                    );
                }
            }
        }
        for (fields, output) in types.iter_mut().zip(&interface.outputs) {
            let computed = fields.iter().filter(|field| field.computed.is_some()).count();
            let reach = REACHES.get(computed.saturating_sub(1)).copied().unwrap_or(1);
            for (field, &may_be_symbol) in fields.iter_mut().zip(&output.may_be_symbol) {
                let Some(bounds) = field.computed else { continue };
                field.computed = Some(bounds.map(|bound| bound.clamp(-reach, reach)));
                field.is_cut = field.computed != Some(bounds);
                if may_be_symbol {
                    field.constants.extend(interface.symbols.iter().map(|it| it.code));
                }
            }
        }
        Self { interface, types }
    }

    pub(super) fn declarations(&self) -> String {
        let mut text = String::new();
        for (place, constant) in self.interface.symbols.iter().enumerate() {
            let _ = writeln!(text, "{} = {}", symbol(place), constant.code);
        }
        let mut declare = |name: String, types: Vec<String>| {
            let colon = if types.is_empty() { "" } else { " : " };
            let _ = writeln!(text, "channel {name}{colon}{}", types.join("."));
        };
        for (place, signal) in self.interface.inputs.iter().enumerate() {
            declare(
                input(place),
                signal
                    .fields
                    .iter()
                    .map(|range| span(*range.start(), *range.end()))
                    .collect(),
            );
        }
        for (place, fields) in self.types.iter().enumerate() {
            declare(
                output(place),
                (0..fields.len()).map(|field| self.type_of(place, field)).collect(),
            );
        }
        let events = |names: Vec<String>| {
            if names.is_empty() {
                "{}".to_owned()
            } else {
                format!("{{| {} |}}", names.join(", "))
            }
        };
        let _ = writeln!(
            text,
            "\nINPUTS = {}",
            events((0..self.interface.inputs.len()).map(input).collect())
        );
        let _ = writeln!(
            text,
            "OUTPUTS = {}",
            events((0..self.types.len()).map(output).collect())
        );
        text
    }

    fn type_of(&self, output: usize, place: usize) -> String {
        let field = &self.types[output][place];
        let constants = set(field
            .constants
            .iter()
            .map(|&number| self.constant(output, place, number)));
        match field.computed {
            None if field.constants.is_empty() => "{0}".to_owned(),
            None => constants,
            Some([low, high]) if field.constants.is_empty() => span(low as i32, high as i32),
            Some([low, high]) => format!("union({}, {constants})", span(low as i32, high as i32)),
        }
    }

    fn constant(&self, output: usize, place: usize, number: i32) -> String {
        let may_be_symbol = self.interface.outputs[output].may_be_symbol[place];
        let named = self
            .interface
            .symbols
            .iter()
            .position(|it| may_be_symbol && it.code == number);
        named.map_or_else(|| integer(number), symbol)
    }

    /// The process that tells `emission`, whose values `number` writes, and goes on as `next`.
    pub(super) fn telling(&self, emission: &Emission, mut number: impl FnMut(&Expr) -> String, next: &str) -> String {
        let (mut event, mut conditions) = (output(emission.output), Vec::new());
        for (place, value) in emission.values.iter().enumerate() {
            if let Expr::Const(constant) = value {
                event += &format!(".{}", self.constant(emission.output, place, *constant));
                continue;
            }
            let value = number(value);
            event += &format!(".({value})");
            if self.types[emission.output][place].is_cut {
                conditions.push(format!("member({value}, {})", self.type_of(emission.output, place)));
            }
        }
        if conditions.is_empty() {
            return format!("{event} -> {next}");
        }
        format!(
            "(if {}\n   then {event} -> {next}\n   else unlisted -> {next})",
            joined(conditions, " and ")
        )
    }
}
