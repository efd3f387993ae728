//! A controller with no map. Each reaction is an instant.

use super::registers::{Registers, equals};
use super::step::{Stepper, Surroundings};
use crate::ir::{Brief, Builder, Choice, Chosen, Controller, ErrorKind, Input, Interface, Marks, Op, Output, Symbol};
use crate::language::rs::design::{Design, FieldId, Occasion};
use crate::language::rs::flow::Flow;
use crate::language::rs::syntax::Kind;
use crate::text::{Diagnostic, Source};

pub(in crate::language::rs) fn open(
    design: &Design<'_>,
    flow: &Flow,
    source: &Source,
) -> Result<Controller, Diagnostic> {
    let interface = interface(design, flow);
    let registers = Registers::new(
        design,
        Builder::new(Brief {
            marks: Marks::Statements,
            ..Brief::default()
        }),
    );
    let stepper = Stepper {
        registers,
        flow,
        surroundings: Surroundings::Open,
    };
    let code = stepper.react_for_ever(source, |stepper, top| {
        stepper.end_instant(Stepper::send);
        // Only a rule that fires changes which rules are ready, so if none is ready now, none ever will be.
        let listening: Vec<_> = design
            .rules
            .iter()
            .filter(|rule| matches!(rule.occasion, Occasion::Input(_)))
            .collect();
        let is_deaf = stepper.is_any_ready(&listening).negation();
        stepper.registers.fail_if(is_deaf, ErrorKind::Deaf, None);

        let which = stepper.registers.scratch("input");
        let mut targets = vec![Chosen {
            variable: which,
            range: 0..=interface.inputs.len() as i32 - 1,
        }];
        let most_fields = interface.inputs.iter().map(|input| input.fields.len()).max();
        for place in 0..most_fields.unwrap_or(0) {
            let ranges = interface.inputs.iter().filter_map(|input| input.fields.get(place));
            let range = ranges.fold(0..=0, |all, one| {
                *all.start().min(one.start())..=*all.end().max(one.end())
            });
            targets.push(Chosen {
                variable: stepper.registers.input_field(place),
                range,
            });
        }
        stepper
            .registers
            .builder
            .emit(|next| Op::Choose(Box::new(Choice { targets, next })));
        for (id, number) in design.of_kind(Kind::Input).zip(0..) {
            stepper.use_line_of_inputs();
            let otherwise = stepper.registers.builder.label();
            stepper.registers.builder.unless(equals(which, number), otherwise);
            stepper.step(Occasion::Input(id));
            stepper.registers.builder.jump(top);
            stepper.registers.builder.join(otherwise);
        }
    })?;
    Ok(Controller { code, interface })
}

fn interface(design: &Design<'_>, flow: &Flow) -> Interface {
    let inputs = design.of_kind(Kind::Input).map(|id| Input {
        name: design[id].name.to_owned(),
        fields: design[id]
            .fields
            .iter()
            .map(|range| range.clone().unwrap_or(0..=1))
            .collect(),
    });
    let outputs = design.of_kind(Kind::Output).map(|signal| Output {
        name: design[signal].name.to_owned(),
        may_be_symbol: (0..design[signal].fields.len())
            .map(|place| flow.may_be_symbol(FieldId { signal, place }))
            .collect(),
    });
    let symbols = design.symbols.iter().zip(&flow.codes).map(|(&name, &code)| Symbol {
        name: name.to_owned(),
        code,
    });
    Interface {
        inputs: inputs.collect(),
        outputs: outputs.collect(),
        symbols: symbols.collect(),
    }
}
