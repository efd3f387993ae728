//! Plans, functions and their bodies.

use super::cursor::{Parsed, Parser};
use crate::language::bdi::syntax::{Action, Assignment, Function, Path, Plan, Request, Statement, Value};
use crate::text::{Problem, phrase};

impl<'s> Parser<'_, 's> {
    pub(super) fn plan(&mut self, indent: usize) -> Parsed<Plan<'s>> {
        let label = if self.accept("@") { Some(self.name()?) } else { None };
        if label.is_some() && self.tokens.is_empty() {
            self.start_row();
        }
        let trigger = self.trigger()?;
        self.expect(":")?;
        // With no block below and no second colon, what follows is the body.
        let has_block = self.next_indent().is_some_and(|next| next > indent);
        let has_colon = (0..self.tokens.len()).any(|place| self.ahead(place) == ":");
        let mut context = None;
        if !self.tokens.is_empty() && (has_block || has_colon) {
            context = Some(self.value()?);
            if !self.accept(":") {
                self.end_row()?;
                let message = phrase!(
                    "A colon should follow the context.",
                    "Depois do contexto deveriam vir dois-pontos."
                );
                let warning = self
                    .source
                    .warning(self.source.span_of(self.last), Problem::new("missing-colon", message));
                self.harvest.warnings.push(warning);
            }
        }
        Ok(Plan {
            label,
            trigger,
            context,
            body: self.body(indent)?,
        })
    }

    pub(super) fn function(&mut self, indent: usize) -> Parsed<Function<'s>> {
        let name = self.name()?;
        self.expect("(").map_err(|error| match name {
            "def" => error.with_help(phrase!("A function needs no def.", "Uma função dispensa o def.")),
            _ => error,
        })?;
        let parameters = self.listed(")", Self::name)?;
        self.expect(":")?;
        self.is_in_function = true;
        let body = self.body(indent)?;
        self.is_in_function = false;
        Ok(Function { name, parameters, body })
    }

    /// It has at least one statement, in a block or on the same line.
    fn body(&mut self, outer: usize) -> Parsed<Vec<Statement<'s>>> {
        if !self.tokens.is_empty() {
            let start = self.here();
            let action = self.simple_action()?;
            self.end_row()?;
            return Ok(vec![Statement { start, action }]);
        }
        let mut body = Vec::new();
        self.block(outer, |parser, indent| {
            body.push(parser.statement(indent)?);
            Ok(())
        })?;
        if body.is_empty() {
            return Err(self.expected(phrase!("an indented block", "um bloco recuado")));
        }
        Ok(body)
    }

    fn statement(&mut self, indent: usize) -> Parsed<Statement<'s>> {
        let start = self.here();
        let action = if self.accept("if") {
            self.conditional(indent)?
        } else if self.accept("while") {
            Action::While(self.header()?, self.body(indent)?)
        } else if self.accept("for") {
            let target = self.name()?;
            self.expect("in")?;
            Action::For(
                Assignment {
                    target,
                    value: self.header()?,
                },
                self.body(indent)?,
            )
        } else {
            self.simple_action()?
        };
        Ok(Statement { start, action })
    }

    fn header(&mut self) -> Parsed<Value<'s>> {
        let value = self.value()?;
        self.expect(":")?;
        Ok(value)
    }

    fn conditional(&mut self, indent: usize) -> Parsed<Action<'s>> {
        let (condition, then) = (self.header()?, self.body(indent)?);
        let next = self
            .rows
            .front()
            .filter(|row| row.indent == indent)
            .map(|row| row.tokens[0].text);
        let Some(start @ ("elif" | "else")) = next else {
            return Ok(Action::If(condition, [then, Vec::new()]));
        };
        self.start_row();
        let otherwise = if self.accept("elif") {
            let action = self.nested(|parser| parser.conditional(indent))?;
            vec![Statement { start, action }]
        } else {
            self.expect("else")?;
            self.expect(":")?;
            self.body(indent)?
        };
        Ok(Action::If(condition, [then, otherwise]))
    }

    fn simple_action(&mut self) -> Parsed<Action<'s>> {
        let start = self.here();
        if self.accept("pass") || self.accept("...") {
            return Ok(Action::Pass);
        }
        if self.accept("return") {
            if !self.is_in_function {
                let message = phrase!("Only a function can return.", "Só uma função pode usar return.");
                return Err(self
                    .source
                    .error_at(start, Problem::new("return-outside-function", message)));
            }
            return Ok(Action::Return(if self.tokens.is_empty() {
                Value::Truth(false)
            } else {
                self.value()?
            }));
        }
        if self.change_ahead().is_some() {
            let path = Path {
                owner: None,
                name: start,
            };
            let request = Request::Change(self.trigger()?);
            self.accept(".");
            return Ok(Action::Evaluate(Value::Request(path, Box::new(request))));
        }
        if self.ahead(1) == "=" {
            return self.assignment().map(Action::Assign);
        }
        let value = self.value()?;
        if value.has_a_call() {
            return Ok(Action::Evaluate(value));
        }
        self.end_row()?;
        let message = phrase!(
            "This does nothing. A line is an assignment, a call, or starts with if, while or for.",
            "Isto não faz nada. Uma linha é uma atribuição, uma chamada, ou começa com if, while ou for."
        );
        Err(self.source.error_at(start, Problem::new("not-a-statement", message)))
    }

    pub(super) fn assignment(&mut self) -> Parsed<Assignment<'s>> {
        let target = self.name()?;
        self.expect("=")?;
        Ok(Assignment {
            target,
            value: self.value()?,
        })
    }
}
