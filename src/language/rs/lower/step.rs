//! One step: every rule that can fire does, on the values from before it.

use std::collections::BTreeSet;
use std::ops::Range;

use super::registers::{Part, Register, Registers, equals};
use crate::ir::{BinaryOp, Emission, ErrorKind, Expr, Milestone, Op, Var};
use crate::language::rs::design::{Branch, Effect, Occasion, Rule, SignalId, Term};
use crate::language::rs::flow::{Flow, HIGHEST_DRAW};
use crate::language::rs::syntax::Kind;
use crate::text::Line;

/// A draw tosses up to seven coins, and shares their outcomes among its values.
const OUTCOMES: i32 = 128;

#[derive(PartialEq, Eq)]
pub(super) enum Surroundings {
    /// An adversary sends the inputs.
    Open,
    /// With the outputs that it obeys.
    Robot(Vec<SignalId>),
}

pub(super) struct Stepper<'d> {
    pub(super) registers: Registers<'d>,
    pub(super) flow: &'d Flow,
    pub(super) surroundings: Surroundings,
}

/// A rule that is firing.
struct Firing<'c> {
    /// From 1, among the rules of the step.
    number: i32,
    /// What another rule of the step may write too.
    contested: &'c BTreeSet<SignalId>,
}

impl Stepper<'_> {
    /// Whether its box is active and its internal signals are on.
    pub(super) fn is_ready(&mut self, rule: &Rule<'_>) -> Expr {
        let mut conditions = Vec::new();
        if let Some(id) = rule.in_box {
            conditions.push(self.registers.read(id, Register::Now(Part::Field(0))));
        }
        for &id in &rule.needs {
            conditions.push(self.registers.read(id, Register::Now(Part::On)));
        }
        Expr::all(conditions)
    }

    pub(super) fn is_any_ready(&mut self, rules: &[&Rule<'_>]) -> Expr {
        Expr::any(rules.iter().map(|rule| self.is_ready(rule)))
    }

    /// An output waits for the end of the instant if it may be dropped, or drives the robot.
    pub(super) fn is_held(&self, output: SignalId) -> bool {
        matches!(&self.surroundings, Surroundings::Robot(obeyed) if obeyed.contains(&output))
            || self.registers.design.can_be_dropped(output)
    }

    pub(super) fn step(&mut self, occasion: Occasion) {
        let design = self.registers.design;
        let rules = design.rules_on(occasion);

        let (mut touched, mut contested) = (BTreeSet::new(), BTreeSet::new());
        for rule in &rules {
            for id in BTreeSet::from_iter(rule.targets()) {
                if !touched.insert(id) {
                    contested.insert(id);
                }
            }
        }
        contested.retain(|&id| design[id].kind == Kind::Output || !design[id].fields.is_empty());
        touched.extend(rules.iter().flat_map(|rule| design.turned_off_by(rule)));
        touched.retain(|&id| design[id].kind != Kind::Output);

        if let Some(first) = rules.first() {
            self.registers.builder.line = first.line;
        }
        self.copy(&touched, Register::Now, Register::Next);
        for &id in &contested {
            self.registers.write(id, Register::Writer, Expr::Const(0));
            if design[id].kind == Kind::Output {
                self.registers.write(id, Register::IsMixed, Expr::Const(0));
                self.registers
                    .set_fields(id, Register::Next, &vec![Expr::Const(0); design[id].fields.len()]);
            }
        }
        for rule in rules.iter().filter(|rule| !rule.needs.is_empty()) {
            self.registers.builder.line = rule.line;
            let is_ready = self.is_ready(rule);
            self.registers.when(is_ready, |registers| {
                for id in design.turned_off_by(rule) {
                    registers.clear(id, Register::Next);
                }
            });
        }
        for (rule, number) in rules.iter().zip(1..) {
            self.fire(
                rule,
                &Firing {
                    number,
                    contested: &contested,
                },
            );
        }
        self.copy(&touched, Register::Next, Register::Now);
    }

    fn copy(&mut self, signals: &BTreeSet<SignalId>, from: fn(Part) -> Register, to: fn(Part) -> Register) {
        for &id in signals {
            for part in self.registers.parts(id) {
                let value = self.registers.read(id, from(part));
                self.registers.write(id, to(part), value);
            }
        }
    }

    fn fire(&mut self, rule: &Rule<'_>, firing: &Firing<'_>) {
        let is_ready = self.is_ready(rule);
        let builder = &mut self.registers.builder;
        let after = builder.label();
        builder.line = rule.line;
        builder.unless(is_ready, after);
        if self.surroundings == Surroundings::Open {
            builder.emit(|next| Op::Mark {
                milestone: Milestone::Rule,
                next,
            });
        } else {
            builder.start_statement(rule.line);
        }
        let mut marked = rule.line;
        for branch in &rule.branches {
            let otherwise = self.registers.builder.label();
            for condition in &branch.conditions {
                self.enter_line(branch.line, &mut marked);
                let [left, right] = condition.sides.each_ref().map(|side| self.value(side));
                self.registers
                    .builder
                    .unless(Expr::compare(condition.comparison, left, right), otherwise);
            }
            self.act(branch, firing, marked);
            self.registers.builder.jump(after);
            self.registers.builder.join(otherwise);
        }
        self.registers.builder.join(after);
    }

    /// `marked` is the last line that this way through the rule has been on.
    fn enter_line(&mut self, line: Line, marked: &mut Line) {
        self.registers.builder.line = line;
        if *marked != line {
            *marked = line;
            self.registers.builder.start_statement(line);
        }
    }

    fn act(&mut self, branch: &Branch, firing: &Firing<'_>, mut marked: Line) {
        for action in &branch.actions {
            self.enter_line(action.line, &mut marked);
            match &action.effect {
                Effect::Draw(number) => {
                    let target = self.drawn(*number);
                    self.draw(target, 0..OUTCOMES);
                }
                Effect::Write { target, values } => {
                    let values: Vec<_> = values.iter().map(|value| self.value(value)).collect();
                    if self.registers.design[*target].kind == Kind::Output {
                        self.emit_unless_emitted(*target, &values, firing);
                    } else {
                        self.store(*target, &values, firing);
                    }
                }
            }
        }
    }

    fn store(&mut self, id: SignalId, values: &[Expr], firing: &Firing<'_>) {
        let registers = &mut self.registers;
        if firing.contested.contains(&id) {
            let clashes = Expr::all([
                registers.read(id, Register::Writer),
                registers.fields_differ(id, Register::Next, values),
            ]);
            registers.fail_if(clashes, ErrorKind::Clash, Some(id));
            registers.write(id, Register::Writer, Expr::Const(1));
        }
        if registers.parts(id).contains(&Part::On) {
            registers.write(id, Register::Next(Part::On), Expr::Const(1));
        }
        registers.set_fields(id, Register::Next, values);
    }

    /// One rule may emit a signal many times. A second rule may only agree with it, and then adds nothing.
    fn emit_unless_emitted(&mut self, id: SignalId, values: &[Expr], firing: &Firing<'_>) {
        if !firing.contested.contains(&id) {
            return self.emit(id, values);
        }
        let registers = &mut self.registers;
        let writer = registers.of(id, Register::Writer);
        let differs = registers.fields_differ(id, Register::Next, values);
        let is_anothers = Expr::all([Expr::Var(writer), equals(writer, firing.number).negation()]);
        let after = registers.builder.label();
        let is_mixed = registers.read(id, Register::IsMixed);
        registers.when(is_anothers, |registers| {
            registers.fail_if(Expr::any([is_mixed, differs.clone()]), ErrorKind::Clash, Some(id));
            registers.builder.jump(after);
        });
        registers.when(Expr::all([Expr::Var(writer), differs]), |registers| {
            registers.write(id, Register::IsMixed, Expr::Const(1))
        });
        registers.builder.assign(writer, Expr::Const(firing.number));
        registers.set_fields(id, Register::Next, values);
        self.emit(id, values);
        self.registers.builder.join(after);
    }

    fn emit(&mut self, id: SignalId, values: &[Expr]) {
        if self.is_held(id) {
            let registers = &mut self.registers;
            if !values.is_empty() {
                let disagrees = Expr::all([
                    registers.read(id, Register::Now(Part::On)),
                    registers.fields_differ(id, Register::Now, values),
                ]);
                registers.when(disagrees, |registers| {
                    registers.write(id, Register::Disagrees, Expr::Const(1))
                });
            }
            registers.set_fields(id, Register::Now, values);
        } else if self.surroundings == Surroundings::Open {
            self.send(id, values.to_vec());
        } else {
            // Nobody hears it, but working it out may overflow.
            for value in values.iter().filter(|value| matches!(value, Expr::Binary(..))) {
                let unheard = self.registers.scratch("unheard");
                self.registers.builder.assign(unheard, value.clone());
            }
        }
        if self.is_held(id) || self.registers.design.is_dominant(id) {
            self.registers.write(id, Register::Now(Part::On), Expr::Const(1));
        }
    }

    pub(super) fn send(&mut self, id: SignalId, values: Vec<Expr>) {
        let output = self
            .registers
            .design
            .of_kind(Kind::Output)
            .take_while(|&other| other != id)
            .count();
        self.registers
            .builder
            .emit(|next| Op::Emit(Box::new(Emission { output, values, next })));
    }

    fn drawn(&mut self, number: usize) -> Var {
        self.registers.scratch(&format!("draw_{}", number + 1))
    }

    /// Tosses until the outcomes that are left all lie in one stretch.
    fn draw(&mut self, target: Var, outcomes: Range<i32>) {
        let stretches = &self.flow.stretches;
        let stretch = |outcome| {
            stretches
                .range(..=outcome * HIGHEST_DRAW / OUTCOMES + 1)
                .next_back()
                .map_or(1, |&least| least)
        };
        let builder = &mut self.registers.builder;
        builder.has_skewed_odds |= stretches.iter().any(|least| (least - 1) * OUTCOMES % HIGHEST_DRAW != 0);
        if stretch(outcomes.start) == stretch(outcomes.end - 1) {
            return builder.assign(target, Expr::Const(stretch(outcomes.start)));
        }
        let tails = builder.label();
        let after = builder.label();
        let middle = outcomes.start.midpoint(outcomes.end);
        builder.emit(|heads| Op::Toss { heads, tails });
        self.draw(target, middle..outcomes.end);
        self.registers.builder.jump(after);
        self.registers.builder.join(tails);
        self.draw(target, outcomes.start..middle);
        self.registers.builder.join(after);
    }

    fn value(&mut self, term: &Term) -> Expr {
        match term {
            Term::Number(number) => Expr::Const(*number),
            Term::Symbol(index) => Expr::Const(self.flow.codes[*index]),
            Term::Field(field) => self
                .registers
                .read(field.signal, Register::Now(Part::Field(field.place))),
            Term::Drawn(number) => Expr::Var(self.drawn(*number)),
            Term::Binary(op, sides) => {
                let [left, right] = sides.each_ref().map(|side| self.value(side));
                if *op == BinaryOp::Divide {
                    self.registers
                        .fail_if(right.clone().negation(), ErrorKind::DivisionByZero, None);
                }
                Expr::binary(*op, left, right)
            }
        }
    }
}
