//! The variables of the IR that hold a program's signals.

use rustc_hash::FxHashMap;

use crate::ir::{Builder, Comparison, ErrorKind, Expr, Op, Var, VarKind};
use crate::language::rs::design::{Design, SignalId};
use crate::language::rs::syntax::Kind;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part {
    /// For an output, whether it was emitted in this instant.
    On,
    Field(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Register {
    /// As it was before the step.
    Now(Part),
    /// As it will be after it.
    Next(Part),
    /// The number of the first rule to write it in this step, or 0.
    Writer,
    /// Whether that rule emitted it with two values.
    IsMixed,
    /// Whether an output that is held back was given two values in this instant.
    Disagrees,
    /// For how many instants an output is still dropped.
    Silence,
}

pub(super) struct Registers<'d> {
    pub(super) design: &'d Design<'d>,
    pub(super) builder: Builder,
    of_signals: FxHashMap<(SignalId, Register), Var>,
    scratch: FxHashMap<String, Var>,
}

impl<'d> Registers<'d> {
    pub(super) fn new(design: &'d Design<'d>, builder: Builder) -> Self {
        Self {
            design,
            builder,
            of_signals: FxHashMap::default(),
            scratch: FxHashMap::default(),
        }
    }

    pub(super) fn of(&mut self, id: SignalId, register: Register) -> Var {
        let signal = &self.design[id];
        if let (Kind::Input, Register::Now(Part::Field(place))) = (signal.kind, register) {
            return self.input_field(place);
        }
        let name = |part| match part {
            Part::Field(place) if !signal.kind.is_bare_value() => {
                format!("{}_{}", signal.name, place + 1)
            }
            _ => signal.name.to_owned(),
        };
        *self.of_signals.entry((id, register)).or_insert_with(|| {
            let (name, kind) = match register {
                Register::Now(part) if signal.kind == Kind::Variable => (name(part), VarKind::Named),
                Register::Now(part) => (name(part), VarKind::Signal),
                Register::Next(part) => (format!("next_{}", name(part)), VarKind::Temporary),
                Register::Writer => (format!("writer_of_{}", signal.name), VarKind::Temporary),
                Register::IsMixed => (format!("mixed_{}", signal.name), VarKind::Temporary),
                Register::Disagrees => (format!("disagrees_{}", signal.name), VarKind::Temporary),
                Register::Silence => (format!("silence_{}", signal.name), VarKind::Temporary),
            };
            self.builder.variable(&name, kind, None)
        })
    }

    /// All inputs share these.
    pub(super) fn input_field(&mut self, place: usize) -> Var {
        self.scratch(&format!("field_{}", place + 1))
    }

    pub(super) fn scratch(&mut self, name: &str) -> Var {
        *self
            .scratch
            .entry(name.to_owned())
            .or_insert_with(|| self.builder.variable(name, VarKind::Temporary, None))
    }

    pub(super) fn parts(&self, id: SignalId) -> Vec<Part> {
        let signal = &self.design[id];
        let mut parts = Vec::new();
        if !signal.kind.is_bare_value() {
            parts.push(Part::On);
        }
        parts.extend((0..signal.fields.len()).map(Part::Field));
        parts
    }

    pub(super) fn read(&mut self, id: SignalId, register: Register) -> Expr {
        Expr::Var(self.of(id, register))
    }

    pub(super) fn write(&mut self, id: SignalId, register: Register, value: Expr) {
        let target = self.of(id, register);
        self.builder.assign(target, value);
    }

    /// `time` is `Register::Now` or `Register::Next`.
    pub(super) fn clear(&mut self, id: SignalId, time: fn(Part) -> Register) {
        for part in self.parts(id) {
            self.write(id, time(part), Expr::Const(0));
        }
    }

    pub(super) fn set_fields(&mut self, id: SignalId, time: fn(Part) -> Register, values: &[Expr]) {
        for (place, value) in values.iter().enumerate() {
            self.write(id, time(Part::Field(place)), value.clone());
        }
    }

    pub(super) fn fields_differ(&mut self, id: SignalId, time: fn(Part) -> Register, values: &[Expr]) -> Expr {
        let differs = |(place, value): (_, &Expr)| {
            Expr::compare(
                Comparison::NotEqual,
                self.read(id, time(Part::Field(place))),
                value.clone(),
            )
        };
        Expr::any(values.iter().enumerate().map(differs))
    }

    pub(super) fn when(&mut self, condition: Expr, then: impl FnOnce(&mut Self)) {
        let after = self.builder.label();
        self.builder.unless(condition, after);
        then(self);
        self.builder.join(after);
    }

    /// The error names the signal that it is `about`.
    pub(super) fn fail_if(&mut self, condition: Expr, kind: ErrorKind, about: Option<SignalId>) {
        self.when(condition, |this| {
            let variable = about.map(|id| this.of(id, Register::Now(this.parts(id)[0])));
            this.builder.start_statement(this.builder.line);
            this.builder.emit(|_| Op::Fail {
                kind,
                variable,
                cause: None,
            });
        });
    }
}

pub(super) fn equals(variable: Var, number: i32) -> Expr {
    Expr::compare(Comparison::Equal, Expr::Var(variable), Expr::Const(number))
}
