//! Lowers statements to the IR.

use rustc_hash::FxHashMap;

use super::ast::{self, Branch, Name, Script, Statement, StatementKind};
use super::dialect::{Dialect, Variables};
use super::existence::{Creation, Existence};
use super::procedures::Procedures;
use crate::ir::{
    BinaryOp, Builder, Code, Comparison, Expr, Head, Milestone, NodeId, Op, ProcId, Procedure, Speech, Var, VarKind,
};
use crate::text::{Diagnostic, Source};

pub(super) fn lower<'a>(
    script: &'a Script,
    procedures: &Procedures<'a>,
    source: &Source,
    dialect: &Dialect,
    builder: Builder,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Code, Diagnostic> {
    let mut lowering = Lowering {
        builder,
        dialect,
        source,
        procedures,
        globals: FxHashMap::default(),
        scope: Scope::default(),
    };
    let main = lowering.procedure(None, &script.body, warnings);
    let others = procedures.definitions.iter().enumerate().map(|(index, definition)| {
        lowering.builder.procedure = ProcId(index as u32 + 1);
        lowering.procedure(Some(definition), &definition.body, warnings)
    });
    let lowered = std::iter::once(main).chain(others).collect();
    lowering
        .builder
        .finish(lowered)
        .map_err(|problem| problem.in_file(source.name()))
}

pub(super) struct Lowering<'a, 'p> {
    pub(super) builder: Builder,
    pub(super) dialect: &'p Dialect,
    pub(super) source: &'p Source,
    pub(super) procedures: &'p Procedures<'a>,
    globals: FxHashMap<&'a str, Var>,
    pub(super) scope: Scope<'a>,
}

/// What is known inside one procedure.
#[derive(Default)]
pub(super) struct Scope<'a> {
    locals: FxHashMap<&'a str, Var>,
    pub(super) creation: Creation<'a>,
    /// The flags of the variables that may or may not exist.
    pub(super) flags: FxHashMap<&'a str, Var>,
    /// Where each open loop goes on when it is left.
    loop_exits: Vec<NodeId>,
}

impl<'a> Lowering<'a, '_> {
    fn procedure(
        &mut self,
        definition: Option<&'a ast::Procedure>,
        body: &'a [Statement],
        warnings: &mut Vec<Diagnostic>,
    ) -> Procedure {
        let names = definition.map_or(&[][..], |definition| &definition.parameters);
        let entry = self.builder.current;
        self.scope = Scope::default();
        let parameters: Vec<_> = names
            .iter()
            .map(|name| self.builder.local(&name.written, VarKind::Named))
            .collect();
        self.scope.locals.extend(
            names
                .iter()
                .map(|name| name.key.as_str())
                .zip(parameters.iter().copied()),
        );
        if let Some(definition) = definition {
            self.builder.line = self.source.line_of(definition.name.span);
            self.builder.emit(|next| Op::Head {
                head: Head::Procedure,
                nesting: 0,
                next,
            });
        }
        if let Variables::Created(analyse) = self.dialect.variables {
            self.scope.creation = analyse(names, body, self.source, warnings);
        }
        for name in std::mem::take(&mut self.scope.creation.flagged) {
            let flag = self.builder.local(&name.written, VarKind::Exists);
            self.scope.flags.insert(&name.key, flag);
            if definition.is_some() {
                self.builder.assign(flag, Expr::Const(0));
            }
        }
        self.block(body);
        self.leave(Expr::Const(0));
        let name = definition
            .map(|definition| definition.name.written.clone())
            .unwrap_or_default();
        Procedure {
            name,
            parameters,
            entry,
            is_recursive: false,
        }
    }

    fn leave(&mut self, value: Expr) {
        if self.builder.procedure != ProcId::MAIN {
            return self.builder.emit(|_| Op::Return(value));
        }
        // The value goes nowhere, but working it out can still overflow.
        self.keep(value);
        self.builder.emit(|_| Op::End);
    }

    pub(super) fn variable(&mut self, name: &'a Name) -> Var {
        if let Some(&local) = self.scope.locals.get(name.key.as_str()) {
            return local;
        }
        let (table, owner) = match self.dialect.variables {
            Variables::Global => (&mut self.globals, None),
            Variables::Created(_) => (&mut self.scope.locals, Some(self.builder.procedure)),
        };
        *table
            .entry(&name.key)
            .or_insert_with(|| self.builder.variable(&name.written, VarKind::Named, owner))
    }

    fn block(&mut self, block: &'a [Statement]) {
        for statement in block {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        if !matches!(statement.kind, StatementKind::Procedure(_)) {
            self.builder.start_statement(self.source.line_of(statement.span));
        }
        match &statement.kind {
            StatementKind::Do(expr) => self.perform(expr),
            StatementKind::Speak(text) => self.builder.emit(|next| Op::Say {
                speech: Speech::Text(text.clone()),
                next,
            }),
            StatementKind::Assign(name, value) => {
                let mut value = self.value(value);
                if self.scope.creation.at(name) != Existence::Yes {
                    value = self.ahead_of_check(value);
                }
                let target = self.existing(name);
                self.builder.assign(target, value);
            }
            StatementKind::Declare(name, value) => {
                let after = self.builder.label();
                self.declare(name, value.as_ref(), after);
                self.builder.join(after);
            }
            StatementKind::If { branches, otherwise } => {
                self.conditional(branches, otherwise.as_deref().unwrap_or_default())
            }
            StatementKind::Repeat {
                count: Some(count),
                body,
            } => self.repeat(count, body),
            StatementKind::Repeat { count: None, body } => {
                self.builder.mark(Milestone::Loop);
                self.looping(Head::Open, |this, _| this.pass(body));
            }
            StatementKind::While { condition, body } => self.looping(Head::Open, |this, exit| {
                this.test(condition, exit);
                this.block(body);
            }),
            StatementKind::For {
                start,
                condition,
                step,
                body,
            } => self.for_loop(start, condition, step, body),
            StatementKind::Break => {
                if let Some(&exit) = self.scope.loop_exits.last() {
                    self.builder.jump(exit);
                }
            }
            StatementKind::End => self.builder.emit(|_| Op::End),
            StatementKind::Return(value) => {
                let value = value.as_ref().map_or(Expr::Const(0), |value| self.value(value));
                self.leave(value);
            }
            StatementKind::Procedure(_) => {}
        }
    }

    /// Creates the variable, or goes to `if_it_exists` and leaves it as it is.
    fn declare(&mut self, name: &'a Name, value: Option<&'a ast::Expr>, if_it_exists: NodeId) {
        let mut value = value.map_or(Expr::Const(0), |value| self.value(value));
        let flag = self.scope.flags.get(name.key.as_str()).copied();
        let is_new = match (self.scope.creation.at(name), flag) {
            (Existence::No, _) => Expr::Const(1),
            (Existence::Maybe, Some(flag)) => Expr::Var(flag).negation(),
            _ => Expr::Const(0),
        };
        if is_new != Expr::Const(1) {
            value = self.keep(value);
        }
        self.builder.unless(is_new, if_it_exists);
        let target = self.variable(name);
        self.builder.assign(target, value);
        if let Some(flag) = flag {
            self.builder.assign(flag, Expr::Const(1));
        }
    }

    fn conditional(&mut self, branches: &'a [Branch], otherwise: &'a [Statement]) {
        let after = self.builder.label();
        for (index, branch) in branches.iter().enumerate() {
            let next_branch = self.builder.label();
            if index > 0 {
                self.builder.start_statement(self.source.line_of(branch.span));
            }
            self.test(&branch.condition, next_branch);
            self.block(&branch.body);
            self.builder.jump(after);
            self.builder.join(next_branch);
        }
        self.block(otherwise);
        self.builder.join(after);
    }

    /// Goes on if a statement's condition holds, and to `otherwise` if not.
    fn test(&mut self, condition: &'a ast::Expr, otherwise: NodeId) {
        if !self.builder.marks_all() {
            return self.unless(condition, otherwise);
        }
        let text: Box<str> = condition.as_written(self.source).into();
        let (fails, after) = (self.builder.label(), self.builder.label());
        self.unless(condition, fails);
        self.builder.mark(Milestone::Condition {
            text: text.clone(),
            holds: true,
        });
        self.builder.jump(after);
        self.builder.join(fails);
        self.builder.mark(Milestone::Condition { text, holds: false });
        self.builder.jump(otherwise);
        self.builder.join(after);
    }

    fn pass(&mut self, body: &'a [Statement]) {
        self.builder.mark(Milestone::Pass);
        self.block(body);
    }

    /// A loop around whatever `pass` adds. It is given the label that leaves the loop.
    fn looping(&mut self, head: Head, pass: impl FnOnce(&mut Self, NodeId)) {
        let (top, exit) = (self.builder.current, self.builder.label());
        self.scope.loop_exits.push(exit);
        let nesting = self.scope.loop_exits.len() as u8;
        self.builder.emit(|next| Op::Head { head, nesting, next });
        let outer = self.builder.enclosing_loop.replace(top);
        pass(self, exit);
        self.builder.jump(top);
        self.builder.enclosing_loop = outer;
        self.scope.loop_exits.pop();
        self.builder.join(exit);
    }

    fn repeat(&mut self, count: &'a ast::Expr, body: &'a [Statement]) {
        let counter = self.builder.local("passes", VarKind::Counter);
        let shifted = |op| Expr::binary(op, Expr::Var(counter), Expr::Const(1));
        let is_fixed = !count.contains(|part| matches!(part, ast::ExprKind::Variable(_) | ast::ExprKind::Builtin(..)));
        if is_fixed || !self.dialect.recounts_each_pass {
            let count = self.value(count);
            self.builder.assign(counter, count);
            self.builder.mark(Milestone::Loop);
            self.looping(Head::Counted, |this, exit| {
                this.builder.unless(
                    Expr::compare(Comparison::Greater, Expr::Var(counter), Expr::Const(0)),
                    exit,
                );
                this.builder.assign(counter, shifted(BinaryOp::Subtract));
                this.pass(body);
            });
        } else {
            self.builder.assign(counter, Expr::Const(0));
            self.builder.mark(Milestone::Loop);
            self.looping(Head::Open, |this, exit| {
                let count = this.value(count);
                this.builder
                    .unless(Expr::compare(Comparison::Less, Expr::Var(counter), count), exit);
                this.builder.assign(counter, shifted(BinaryOp::Add));
                this.pass(body);
            });
        }
    }

    fn for_loop(&mut self, start: &'a Statement, condition: &'a ast::Expr, step: &'a Statement, body: &'a [Statement]) {
        let (line, after) = (self.builder.line, self.builder.label());
        let mut own_flag = None;
        if let StatementKind::Declare(name, value) = &start.kind {
            self.declare(name, value.as_ref(), after);
            own_flag = self.scope.flags.get(name.key.as_str()).copied();
        } else {
            self.statement(start);
        }
        self.looping(Head::Open, |this, exit| {
            this.test(condition, exit);
            this.block(body);
            this.statement(step);
        });
        self.builder.line = line;
        if let Some(flag) = own_flag {
            self.builder.assign(flag, Expr::Const(0));
        }
        self.builder.join(after);
    }
}
