//! What every reaction and every instant has, whatever sends the inputs.

use super::registers::{Part, Register};
use super::step::Stepper;
use crate::ir::{BinaryOp, Code, Comparison, ErrorKind, Expr, Head, NodeId, Op, Procedure};
use crate::language::rs::design::{Occasion, SignalId};
use crate::language::rs::syntax::Kind;
use crate::text::{Diagnostic, Source};

impl Stepper<'_> {
    /// Runs `initially`, and then for ever: the rest of a reaction, and `between`, which starts the next. That is given
    /// the top of the loop.
    pub(super) fn react_for_ever(
        mut self,
        source: &Source,
        between: impl FnOnce(&mut Self, NodeId),
    ) -> Result<Code, Diagnostic> {
        let design = self.registers.design;
        let entry = self.registers.builder.current;
        self.use_line_of_inputs();
        for id in design.main_boxes() {
            self.registers.write(id, Register::Now(Part::Field(0)), Expr::Const(1));
        }
        self.step(Occasion::Start);
        self.use_line_of_inputs();
        let top = self.open_loop(1);
        self.settle();
        self.use_line_of_inputs();
        for id in design.of_kind(Kind::Temporary) {
            self.registers.clear(id, Register::Now);
        }
        between(&mut self, top);
        self.registers.builder.jump(top);
        let main = Procedure {
            entry,
            ..Procedure::default()
        };
        self.registers
            .builder
            .finish(vec![main])
            .map_err(|problem| problem.in_file(source.name()))
    }

    /// What belongs to no rule stands on the line that declares the first input.
    pub(super) fn use_line_of_inputs(&mut self) {
        let design = self.registers.design;
        if let Some(first) = design.of_kind(Kind::Input).next() {
            self.registers.builder.line = design[first].line;
        }
    }

    fn open_loop(&mut self, nesting: u8) -> NodeId {
        let builder = &mut self.registers.builder;
        let top = builder.current;
        builder.emit(|next| Op::Head {
            head: Head::Open,
            nesting,
            next,
        });
        builder.enclosing_loop = Some(top);
        top
    }

    /// Steps until no rule can fire. Handlers come first.
    fn settle(&mut self) {
        let design = self.registers.design;
        let mut occasions = vec![Occasion::Exception, Occasion::Internal];
        occasions.retain(|&occasion| !design.rules_on(occasion).is_empty());
        let Some(&first) = occasions.first() else { return };
        self.registers.builder.line = design.rules_on(first)[0].line;
        let outer = self.registers.builder.enclosing_loop;
        let top = self.open_loop(2);
        for occasion in occasions {
            let is_due = self.is_any_ready(&design.rules_on(occasion));
            let otherwise = self.registers.builder.label();
            self.registers.builder.unless(is_due, otherwise);
            self.step(occasion);
            self.registers.builder.jump(top);
            self.registers.builder.join(otherwise);
        }
        self.registers.builder.enclosing_loop = outer;
    }

    /// Lets `deliver` deal with each output that was held back and is not dropped, and then forgets them all.
    pub(super) fn end_instant(&mut self, mut deliver: impl FnMut(&mut Self, SignalId, Vec<Expr>)) {
        let design = self.registers.design;
        let registers = &mut self.registers;
        for drop in &design.drops {
            let silence = registers.of(drop.dropped, Register::Silence);
            let length = Expr::Const(drop.instants + 1);
            let is_shorter = Expr::compare(Comparison::Less, Expr::Var(silence), length.clone());
            let renews = Expr::all([registers.read(drop.dominant, Register::Now(Part::On)), is_shorter]);
            registers.when(renews, |registers| registers.builder.assign(silence, length));
        }
        for id in design.of_kind(Kind::Output) {
            self.registers.builder.line = design.line_that_writes(id);
            if self.is_held(id) {
                self.release(id, &mut deliver);
                self.registers.clear(id, Register::Now);
            } else if design.is_dominant(id) {
                self.registers.write(id, Register::Now(Part::On), Expr::Const(0));
            }
        }
        self.use_line_of_inputs();
    }

    fn release(&mut self, id: SignalId, deliver: &mut impl FnMut(&mut Self, SignalId, Vec<Expr>)) {
        let (design, registers) = (self.registers.design, &mut self.registers);
        let after = registers.builder.label();
        let fields = design[id].fields.len();
        if design.can_be_dropped(id) {
            let silence = registers.of(id, Register::Silence);
            registers.when(
                Expr::compare(Comparison::Greater, Expr::Var(silence), Expr::Const(0)),
                |registers| {
                    // The bound shows the analyses that this is no runaway counter.
                    let less = Expr::binary(BinaryOp::Subtract, Expr::Var(silence), Expr::Const(1));
                    registers
                        .builder
                        .assign(silence, Expr::binary(BinaryOp::Max, less, Expr::Const(0)));
                    if fields > 0 {
                        registers.write(id, Register::Disagrees, Expr::Const(0));
                    }
                    registers.builder.jump(after);
                },
            );
        }
        let is_on = registers.read(id, Register::Now(Part::On));
        registers.builder.unless(is_on, after);
        if fields > 0 {
            let disagrees = registers.read(id, Register::Disagrees);
            registers.fail_if(disagrees, ErrorKind::Clash, Some(id));
        }
        let values = (0..fields)
            .map(|place| registers.read(id, Register::Now(Part::Field(place))))
            .collect();
        deliver(self, id, values);
        self.registers.builder.join(after);
    }
}
