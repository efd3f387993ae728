//! Turns the main program into IR, by walking it with expressions on its stacks in place of cells.
//!
//! A place is an instruction, the calls that lead to it, and the depths of the stacks. So a shuffle costs nothing, a
//! loop that changes the depth is written out pass by pass, and the depth needs no variable outside a recursion.

mod access;
mod blocks;
mod flow;
mod item;
mod loops;
mod primitives;
mod variables;
mod walk;
mod writer;

pub(super) use item::Folding;

use super::cell::Width;
use super::dictionary::{Action, Address, Instruction};
use super::fault::Fault;
use super::mistakes;
use super::system::System;
use crate::ir::{Array, Builder, Expr, Head, Numbers, Op, Print, ProcId, Procedure, Topic};
use crate::language::Compiled;
use crate::text::{Diagnostic, Line, Source};
use blocks::{Blocks, Exit, State, Step};
use item::Item;
use loops::Placed;
use variables::{BlockId, Purpose};
use walk::{Findings, Halt, Pass, Recursion, Walk};
use writer::Writer;

const MOST_STEPS: usize = 50_000;

pub(super) struct Specialised {
    system: System,
    blocks: Blocks,
    recursions: Vec<Recursion>,
    /// For each procedure.
    orders: Vec<Vec<Placed>>,
    unheard_text: Option<Line>,
}

impl Specialised {
    pub(super) fn of(system: System, source: &Source, entry: Address, folding: Folding) -> Result<Self, Diagnostic> {
        let mut is_target = vec![false; system.dictionary.code.len()];
        for instruction in &system.dictionary.code {
            if let Action::Jump(_, target) = instruction.action {
                is_target[target.0] = true;
            }
        }
        let (mut findings, mut work) = (Findings::default(), 0);
        loop {
            let mut pass = Pass {
                system: &system,
                source,
                folding,
                is_target: &is_target,
                findings: &mut findings,
                work: &mut work,
                blocks: Blocks::default(),
                recursions: Vec::new(),
                unheard_text: None,
            };
            pass.blocks.arrive(None, start(&system, entry));
            let walked = walk_all(&mut pass);
            if !std::mem::take(&mut pass.findings.has_grown) {
                walked?;
                let Pass {
                    blocks,
                    recursions,
                    unheard_text,
                    ..
                } = pass;
                let orders =
                    arranged(&blocks, &recursions).ok_or_else(|| mistakes::too_large().in_file(source.name()))?;
                return Ok(Self {
                    system,
                    blocks,
                    recursions,
                    orders,
                    unheard_text,
                });
            }
        }
    }

    /// A program that says what `system` has said, and then ends or fails.
    pub(super) fn already_run(mut system: System, source: &Source, fault: Option<Fault>) -> Self {
        let entry = system.dictionary.end();
        let span = Some(system.machine.span);
        system.dictionary.code.push(Instruction {
            action: Action::Exit,
            span,
        });
        let mut blocks = Blocks::default();
        blocks.arrive(None, start(&system, entry));
        blocks.all[0]
            .steps
            .push(Step::Line(source.line_of(system.machine.span)));
        blocks.all[0].exit = fault.map_or(Exit::End, Exit::Fail);
        Self {
            orders: arranged(&blocks, &[]).unwrap_or_default(),
            system,
            blocks,
            recursions: Vec::new(),
            unheard_text: None,
        }
    }

    pub(super) fn unheard_text(&self) -> Option<Line> {
        self.unheard_text
    }

    pub(super) fn build(self, source: &Source, mut builder: Builder) -> Result<Compiled, Diagnostic> {
        self.blocks.variables.declare_in(&mut builder);
        let mut procedures = vec![Procedure {
            entry: builder.current,
            ..Procedure::default()
        }];
        let mut writer = Writer {
            labels: self.blocks.all.iter().map(|_| builder.label()).collect(),
            builder: &mut builder,
            blocks: &self.blocks.all,
            system: &self.system,
            source,
        };
        self.write_what_was_loaded(&mut writer);
        writer.builder.jump(writer.labels[0]);
        for (number, order) in self.orders.iter().enumerate() {
            if number > 0 {
                procedures.push(self.start_procedure(ProcId(number as u32), &mut writer));
            }
            for placed in order {
                writer.block(placed);
            }
        }
        let mut code = builder
            .finish(procedures)
            .map_err(|problem| problem.in_file(source.name()))?;
        code.numbers = Numbers::Cells;
        code.unheard_text = self.unheard_text;
        Ok(Compiled {
            code,
            warnings: Vec::new(),
            constructs: self.system.constructs,
        })
    }

    fn write_what_was_loaded(&self, writer: &mut Writer<'_>) {
        let machine = &self.system.machine;
        writer
            .builder
            .tell(Topic::Print(Print::Bytes(machine.printed.clone())), Vec::new());
        for utterance in &machine.said {
            writer.builder.start_statement(writer.source.line_of(utterance.span));
            let speech = primitives::speech(utterance.word.clone());
            writer.builder.emit(|next| Op::Say { speech, next });
        }
        writer.builder.line = writer.source.line_of(machine.span);
        for (first, purpose) in self.blocks.variables.purposes() {
            match purpose {
                Purpose::Cell(place) if machine.memory.peek(place, Width::Cell) != 0 => {
                    writer
                        .builder
                        .assign(first, Expr::Const(machine.memory.peek(place, Width::Cell).into()));
                }
                Purpose::Bytes(object) => {
                    let bytes = machine.memory.bytes(object);
                    let name = &machine.memory.object(object).name;
                    writer.fill(
                        Array {
                            first,
                            length: bytes.len() as u32,
                        },
                        name,
                        bytes,
                    );
                }
                _ => {}
            }
        }
    }

    fn start_procedure(&self, procedure: ProcId, writer: &mut Writer<'_>) -> Procedure {
        let recursion = &self.recursions[procedure.index() - 1];
        let dictionary = &self.system.dictionary;
        let builder = &mut *writer.builder;
        let span = dictionary.code[recursion.entry.0].span.unwrap_or_default();
        let entry = builder.label();
        builder.current = entry;
        builder.procedure = procedure;
        builder.enclosing_loop = None;
        builder.line = writer.source.line_of(span);
        builder.emit(|next| Op::Head {
            head: Head::Procedure,
            nesting: 0,
            next,
        });
        writer.cross(&recursion.start);
        Procedure {
            name: dictionary.words[recursion.word.0].name.clone(),
            parameters: recursion.parameters.clone(),
            entry,
            is_recursive: false,
        }
    }
}

fn start(system: &System, entry: Address) -> State {
    State {
        procedure: ProcId::MAIN,
        pc: entry,
        frames: Vec::new(),
        data: system.machine.data.iter().copied().map(Item::from).collect(),
        returns: system.machine.returns.iter().copied().map(Item::from).collect(),
        span: system.machine.span,
        coin: None,
    }
}

fn walk_all(pass: &mut Pass<'_>) -> Result<(), Diagnostic> {
    while let Some(block) = pass.blocks.next_to_walk() {
        let mut walk = Walk::new(pass, block);
        let exit = match walk.run() {
            Ok(exit) => exit,
            Err(Halt::Fault(fault)) => Exit::Fail(fault),
            Err(Halt::Refused(refusal)) => return Err(refusal),
            Err(Halt::Stale) => Exit::End,
        };
        let steps = walk.steps;
        pass.blocks.all[block.0].steps = steps;
        pass.blocks.all[block.0].exit = exit;
    }
    Ok(())
}

/// `None` if the program is too large.
fn arranged(blocks: &Blocks, recursions: &[Recursion]) -> Option<Vec<Vec<Placed>>> {
    let entries = std::iter::once(BlockId(0)).chain(recursions.iter().map(|it| it.start.to));
    let orders: Vec<_> = entries
        .map(|entry| loops::arrange(&blocks.all, entry))
        .collect::<Option<_>>()?;
    let size = |placed: &Placed| {
        let block = &blocks.all[placed.block.0];
        1 + block.steps.len() + block.joined.len()
    };
    (orders.iter().flatten().map(size).sum::<usize>() <= MOST_STEPS).then_some(orders)
}
