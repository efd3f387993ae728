//! How a system starts, and how it stops once nobody is ready.

use super::emitter::{Body, Emitter, Lowered, NO_LINE};
use super::layout::{PLACE, Tag};
use super::matching::{Pattern, Term, Unfolding};
use super::operands::Operand;
use super::shorthand::{at, lookup};
use crate::ir::{ErrorKind, Expr, Op, Query, QueryArgument, Topic};
use crate::language::bdi::scope::Scope;
use crate::language::bdi::syntax::Change;
use crate::language::bdi::system::Home;
use crate::text::words::closest;
use crate::text::{Problem, phrase};

impl Emitter<'_, '_> {
    pub(super) fn start(&mut self) -> Lowered {
        let system = self.system;
        self.enter(Body::Pure, Scope::empty(Home::Elsewhere));
        self.set(self.registers.agent, 0);
        self.set(self.registers.is_pure, 1);
        self.set(self.registers.intention, self.layout.trial);
        for (global, assignment) in system.globals.iter().enumerate() {
            self.mark(self.line_of(assignment.target));
            let value = self.value(&assignment.value)?;
            self.put(&self.layout.global(global), &value);
            self.free_slots(0);
        }
        for (number, agent) in system.agents.iter().enumerate() {
            let kind = system.types[agent.kind.0];
            for (change, literals) in [
                (Change::AddBelief, &kind.facts),
                (Change::AddObjective, &kind.objectives),
            ] {
                for literal in literals {
                    self.check_size()?;
                    // An annotation may name a source that is outside the system.
                    let is_argument = |name: &str| literal.arguments.iter().any(|it| it.as_name() == Some(name));
                    self.refuse_variables(literal, |name| {
                        name == "_" || system.is_logic_variable(name) && is_argument(name)
                    })?;
                    self.builder.line = self.line_of(literal.name);
                    let pattern = self.pattern(literal, &mut |_, _| Ok(None))?;
                    self.add(change, literal, &pattern, &Expr::Const(number as i32), false);
                }
            }
            self.builder.line = NO_LINE;
            self.give_first_plans(number);
        }
        Ok(())
    }

    pub(super) fn stop(&mut self) -> Lowered {
        if !self.census.reserved.is_empty() {
            self.fail_if_held_up();
        }
        self.builder.line = NO_LINE;
        for query in self.builder.brief.queries.clone() {
            self.attest(query)?;
        }
        self.builder.emit(|_| Op::End);
        Ok(())
    }

    /// If any intention is left, some are held up. The error has the line of the first.
    fn fail_if_held_up(&mut self) {
        let mut lines = self.table_of_places();
        self.guarded
            .retain(|_, guarded| !guarded.globals.is_disjoint(&self.census.reserved));
        for (place, guarded) in &self.guarded {
            lines[place.0 as usize] = guarded.line.0 as i32;
        }
        let first = self.variable("place", 0);
        let is_fine = self.builder.label();
        self.each(&Expr::Const(self.system.agents.len() as i32), |this, agent| {
            let queue = this.intentions(&agent);
            this.each(&queue.count(), |this, index| {
                let place = at(queue.row(&index) + PLACE);
                for global in this.census.reserved.clone() {
                    this.when(this.is_held_up(&queue.row(&index), &agent, global), |this| {
                        let line = lookup("line", lines.clone(), &place);
                        let holder = at(this.layout.holder(global)) - 1;
                        this.builder
                            .tell(Topic::HeldUp, vec![agent.clone(), line, (global as i32).into(), holder]);
                        this.when(Expr::Var(first).negation(), |this| this.set(first, &place));
                    });
                }
            });
        });
        self.builder.unless(Expr::Var(first), is_fine);
        let failures: Vec<_> = self
            .guarded
            .keys()
            .map(|&place| (place, self.builder.label()))
            .collect();
        self.dispatch(&Expr::Var(first), &failures);
        for (place, label) in failures {
            self.builder.current = label;
            self.mark(self.guarded[&place].line);
            self.builder.fail(ErrorKind::Deadlock, None);
        }
        self.builder.current = is_fine;
    }

    fn attest(&mut self, query: Query) -> Lowered {
        let (system, name) = (self.system, &query.agent);
        let agent = system.agent(name).ok_or_else(|| {
            let message = phrase!(
                "The goal asks what \"{name}\" believes, and no agent has that name.",
                "O objetivo pergunta em que \"{name}\" acredita, e nenhum agente tem esse nome."
            );
            let meant = closest(name, system.agents.iter().map(|agent| agent.name.as_str()));
            Problem::new("unknown-agent", message)
                .suggesting(meant)
                .in_file(system.source.name())
        })?;
        // Taken for a constant, it would match nothing, and `not believes` would always hold.
        for argument in &query.arguments {
            if let QueryArgument::Name(name) = argument
                && system.is_logic_variable(name)
            {
                let message = phrase!(
                    "The goal has the variable \"{name}\" in a fact, and a goal cannot have variables.",
                    "O objetivo tem a variável \"{name}\" em um fato, e um objetivo não pode ter variáveis."
                );
                let help = phrase!(
                    "Write _ for any value, or put the text in quotes.",
                    "Escreva _ para qualquer valor, ou ponha o texto entre aspas."
                );
                let problem = Problem::new("bad-condition", message).help(help);
                return Err(problem.in_file(system.source.name()));
            }
        }
        let term = |argument: &QueryArgument| match argument {
            QueryArgument::Any => Term::Any,
            QueryArgument::Number(number) => Term::Known(Operand::new(Tag::Number, *number)),
            QueryArgument::Text(text) => Term::Known(Operand::new(Tag::Text, self.symbol(text))),
            QueryArgument::Name(name) => Term::Known(match name.parse::<bool>() {
                Ok(truth) => Operand::new(Tag::Truth, i32::from(truth)),
                Err(_) => Operand::new(Tag::Text, self.symbol(name)),
            }),
        };
        let pattern = Pattern {
            name: query.predicate.clone(),
            terms: query.arguments.iter().map(term).collect(),
            annotations: Vec::new(),
        };
        let done = self.builder.label();
        self.solve(&pattern, &Expr::Const(agent as i32), &Unfolding::default(), done)?;
        self.builder.emit(|next| Op::Attest {
            query: Box::new(query),
            next,
        });
        self.builder.join(done);
        Ok(())
    }
}
