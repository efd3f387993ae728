//! Writes blocks as IR.

use super::blocks::{Block, Edge, Exit, Step};
use super::loops::Placed;
use crate::ir::{Array, BinaryOp, Builder, Call, Comparison, Expr, Head, NodeId, Op, Row, Table, Topic, Var, VarKind};
use crate::language::forth::system::System;
use crate::text::Source;

pub(super) struct Writer<'a> {
    pub(super) builder: &'a mut Builder,
    pub(super) blocks: &'a [Block],
    pub(super) system: &'a System,
    pub(super) source: &'a Source,
    /// For each block.
    pub(super) labels: Vec<NodeId>,
}

impl Writer<'_> {
    pub(super) fn block(&mut self, placed: &Placed) {
        let Block { entry, steps, exit, .. } = &self.blocks[placed.block.0];
        let label = self.labels[placed.block.0];
        let span = self.system.dictionary.code[entry.pc.0].span.unwrap_or(entry.span);
        self.builder.current = label;
        self.builder.line = self.source.line_of(span);
        self.builder.enclosing_loop = placed.enclosing.map(|head| self.labels[head.0]);
        if placed.is_head {
            self.head(placed.nesting + 1);
        }
        for step in steps {
            self.step(step);
        }
        self.exit(exit);
    }

    /// A program can reach a loop's index on the return stack, so no loop is known to be a counted one.
    fn head(&mut self, nesting: u8) {
        let (head, label) = (Head::Open, self.builder.current);
        self.builder.emit(|next| Op::Head { head, nesting, next });
        self.builder.enclosing_loop = Some(label);
    }

    fn step(&mut self, step: &Step) {
        let builder = &mut *self.builder;
        match step {
            Step::Line(line) => builder.start_statement(*line),
            Step::Assign(target, value) => builder.assign(*target, value.clone()),
            Step::Store { array, index, value } => builder.store(*array, index.clone(), value.clone()),
            Step::Require(condition, fault) => builder.require(condition.clone(), fault.kind(), fault.cause()),
            Step::Act(command) => builder.emit(|next| Op::Act {
                command: command.clone(),
                result: None,
                next,
            }),
            Step::Say(speech) => builder.emit(|next| Op::Say {
                speech: speech.clone(),
                next,
            }),
            Step::Tell(topic, values) => builder.tell(topic.clone(), values.clone()),
            Step::AnyByte(byte) => self.any_byte(*byte),
            Step::Call {
                callee,
                arguments,
                result,
            } => builder.emit(|next| {
                Op::Call(Box::new(Call {
                    callee: *callee,
                    arguments: arguments.clone(),
                    result: *result,
                    next: Some(next),
                    is_reentrant: false,
                    saved: Vec::new(),
                }))
            }),
        }
    }

    fn any_byte(&mut self, byte: Var) {
        let builder = &mut *self.builder;
        builder.tell(Topic::ReadingStarts, Vec::new());
        builder.assign(byte, Expr::Const(0));
        for bit in (0..8).rev() {
            let tails = builder.label();
            builder.emit(|heads| Op::Toss { heads, tails });
            builder.assign(
                byte,
                Expr::binary(BinaryOp::Add, Expr::Var(byte), Expr::Const(1 << bit)),
            );
            builder.join(tails);
        }
        builder.tell(Topic::Reading, vec![Expr::Var(byte)]);
    }

    fn exit(&mut self, exit: &Exit) {
        let second = self.builder.label();
        match exit {
            Exit::Goto(_) => {}
            Exit::Branch(condition, _) => self.builder.unless(condition.clone(), second),
            Exit::Toss(_) => self.builder.emit(|heads| Op::Toss { heads, tails: second }),
            Exit::Return(value) => self.builder.emit(|_| Op::Return(value.clone())),
            Exit::Fail(fault) => self.builder.fail(fault.kind(), fault.cause()),
            Exit::End => self.builder.emit(|_| Op::End),
        }
        for (way, edge) in exit.edges().iter().enumerate() {
            if way == 1 {
                self.builder.current = second;
            }
            self.cross(edge);
        }
    }

    /// Assigns the next block's variables, as if all at once.
    pub(super) fn cross(&mut self, edge: &Edge) {
        let joined = self.blocks[edge.to.0].joined.iter();
        let mut pending: Vec<_> = joined
            .map(|(&place, &target)| (target, edge.cells[place].clone()))
            .collect();
        pending.retain(|(target, value)| *value != Expr::Var(*target));
        let mut postponed = Vec::new();
        while !pending.is_empty() {
            let is_needed = |target: Var| {
                pending
                    .iter()
                    .any(|(other, value)| *other != target && value.reads(|it| it == target))
            };
            let free = pending.iter().position(|&(target, _)| !is_needed(target));
            let (target, value) = pending.remove(free.unwrap_or(0));
            if free.is_some() {
                self.builder.assign(target, value);
            } else {
                let spare = self.builder.local("spare", VarKind::Temporary);
                self.builder.assign(spare, value);
                postponed.push((target, spare));
            }
        }
        for (target, spare) in postponed {
            self.builder.assign(target, Expr::Var(spare));
        }
        self.builder.jump(self.labels[edge.to.0]);
    }

    /// Gives an array the bytes that its object had when it was loaded.
    pub(super) fn fill(&mut self, array: Array, name: &str, bytes: &[u8]) {
        const MOST_ASSIGNED: usize = 8;
        let entries: Vec<_> = bytes.iter().copied().map(i32::from).collect();
        if entries.iter().filter(|&&byte| byte != 0).count() <= MOST_ASSIGNED {
            for (element, byte) in array.variables().zip(entries).filter(|&(_, byte)| byte != 0) {
                self.builder.assign(element, Expr::Const(byte));
            }
            return;
        }
        let index = self.builder.local("index", VarKind::Temporary);
        let top = self.builder.current;
        self.head(1);
        let (builder, at) = (&mut *self.builder, Expr::Var(index));
        let done = builder.label();
        builder.unless(
            Expr::compare(Comparison::Less, at.clone(), Expr::Const(bytes.len() as i32)),
            done,
        );
        builder.store(
            array,
            at.clone(),
            Expr::element(Row::Table(Table::new(name, entries)), at.clone()),
        );
        builder.assign(index, Expr::binary(BinaryOp::Add, at, Expr::Const(1)));
        builder.jump(top);
        builder.current = done;
        builder.enclosing_loop = None;
    }
}
