//! Facts, rules and triggers, and the built-in functions that take them in strings.

use std::fmt::Write;

use super::cursor::{Parsed, Parser};
use crate::language::bdi::lexer::{self, Kind, Row};
use crate::language::bdi::syntax::{AgentType, Change, Literal, Path, Request, Rule, Trigger, Value, is_variable};
use crate::text::{Phrase, Problem, phrase};

pub(in crate::language::bdi) const REQUESTS: [&str; 10] = [
    "add_belief",
    "remove_belief",
    "add_objective",
    "remove_objective",
    "has_objective",
    "add_plan",
    "remove_plan",
    "ask_one",
    "ask_all",
    "ask_how",
];

impl<'s> Parser<'_, 's> {
    /// With its annotations.
    pub(super) fn literal(&mut self) -> Parsed<Literal<'s>> {
        let mut literal = self.bare_literal()?;
        // They may follow the full stop, which is then left for the caller.
        if [self.ahead(0), self.ahead(1)] == [".", "["]
            && let Some(stop) = self.tokens.pop_front()
        {
            self.annotate(&mut literal)?;
            self.accept(".");
            self.tokens.push_front(stop);
        } else {
            self.annotate(&mut literal)?;
        }
        Ok(literal)
    }

    fn annotate(&mut self, literal: &mut Literal<'s>) -> Parsed<()> {
        if self.accept("[") {
            literal.annotations = self.listed("]", Self::bare_literal)?;
            literal.text = self.since(literal.name);
        }
        Ok(())
    }

    fn bare_literal(&mut self) -> Parsed<Literal<'s>> {
        if is_variable(self.ahead(0)) {
            return Err(self.expected(phrase!("a name in lower case", "um nome em minúsculas")));
        }
        let name = self.name()?;
        let arguments = if self.accept("(") {
            self.listed(")", Self::argument)?
        } else {
            Vec::new()
        };
        Ok(Literal {
            text: self.since(name),
            name,
            arguments,
            annotations: Vec::new(),
        })
    }

    fn argument(&mut self) -> Parsed<Value<'s>> {
        let is_negative = self.accept("-");
        let argument = match self.constant()? {
            Some(Value::Number(number)) if is_negative => Value::Number(-number),
            Some(real @ Value::Real(_)) => real,
            _ if is_negative => return Err(self.expected(phrase!("a number", "um número"))),
            Some(constant) => constant,
            None => Value::Path(Path {
                owner: None,
                name: self.name()?,
            }),
        };
        if [",", ")"].contains(&self.ahead(0)) {
            return Ok(argument);
        }
        Err(self.expected(Phrase::verbatim("\")\"")).with_help(phrase!(
            "An argument is one name or constant. Work out any other value in a variable first.",
            "Um argumento é um só nome ou constante. Calcule qualquer outro valor antes, em uma variável."
        )))
    }

    pub(super) fn belief(&mut self, kind: &mut AgentType<'s>) -> Parsed<()> {
        let head = self.literal()?;
        if self.accept(":-") {
            let mut body = vec![self.literal()?];
            while self.accept(",") {
                body.push(self.literal()?);
            }
            kind.rules.push(Rule { head, body });
        } else {
            kind.facts.push(head);
        }
        if self.accept(".") {
            return Ok(());
        }
        let message = phrase!("A belief ends in a full stop.", "Uma crença termina com um ponto.");
        Err(self.source.error_at(self.last, Problem::new("syntax", message)))
    }

    pub(super) fn objective(&mut self) -> Parsed<Literal<'s>> {
        let objective = self.literal()?;
        self.accept(".");
        self.refuse_annotations(&objective)?;
        Ok(objective)
    }

    fn refuse_annotations(&self, objective: &Literal<'s>) -> Parsed<()> {
        let Some(first) = objective.annotations.first() else {
            return Ok(());
        };
        let message = phrase!(
            "An objective cannot have annotations.",
            "Um objetivo não pode ter anotações."
        );
        Err(self
            .source
            .error_at(first.text, Problem::new("annotated-objective", message)))
    }

    pub(super) fn change_ahead(&self) -> Option<Change> {
        let sign = [self.ahead(0), self.ahead(1)].concat();
        Change::ALL.into_iter().find(|change| change.sign() == sign)
    }

    pub(super) fn trigger(&mut self) -> Parsed<Trigger<'s>> {
        let Some(change) = self.change_ahead() else {
            return Err(self.expected(phrase!("a trigger: +b, -b, +o or -o", "um disparo: +b, -b, +o ou -o")));
        };
        self.tokens.drain(..2);
        self.changed(change)
    }

    fn changed(&mut self, change: Change) -> Parsed<Trigger<'s>> {
        let literal = self.literal()?;
        if matches!(change, Change::AddObjective | Change::RemoveObjective) {
            self.refuse_annotations(&literal)?;
        }
        Ok(Trigger { change, literal })
    }

    /// What follows the opening bracket, if `function` is one that takes strings.
    pub(super) fn request(&mut self, function: &str) -> Parsed<Option<Request<'s>>> {
        if !REQUESTS.contains(&function) {
            return Ok(None);
        }
        let mut strings = vec![self.string()?];
        while function == "add_plan" && self.accept(",") && self.ahead(0) != ")" {
            strings.push(self.string()?);
        }
        self.expect(")")?;
        let mut rows = Vec::new();
        for string in &strings {
            // The lines of a plan's body need not be indented.
            let shift = usize::from(
                rows.iter()
                    .any(|row: &Row<'s>| row.tokens[0].text != "@" || row.tokens.len() > 2),
            );
            let own = lexer::rows(self.source, string)?.into_iter();
            rows.extend(own.map(|Row { indent, tokens }| Row {
                indent: indent + shift,
                tokens,
            }));
        }
        let mut inner = Parser::new(self.source, self.harvest, rows, strings[0]);
        inner.depth = self.depth;
        let request = if function == "add_plan" {
            inner.quoted_plan()?
        } else {
            inner.quoted(function)?
        };
        Ok(Some(request))
    }

    fn string(&mut self) -> Parsed<&'s str> {
        self.take(Kind::Text).ok_or_else(|| {
            self.expected(phrase!("a string", "um texto entre aspas")).with_help(phrase!(
                "It must be written here, and not come from a variable. A variable's name inside it stands for its value.",
                "Ele precisa estar escrito aqui, e não vir de uma variável. O nome de uma variável dentro dele vale pelo seu valor."
            ))
        })
    }

    fn quoted(&mut self, function: &str) -> Parsed<Request<'s>> {
        while !self.rows.is_empty() {
            self.start_row();
        }
        let request = match (function, Change::ALL.into_iter().find(|it| it.function() == function)) {
            (_, Some(change)) => Request::Change(self.changed(change)?),
            ("has_objective", _) => Request::HasObjective(self.objective()?),
            ("ask_one", _) => Request::AskOne(self.literal()?),
            ("ask_all", _) => Request::AskAll(self.literal()?),
            ("ask_how", _) => Request::AskHow(self.trigger()?),
            _ if self.accept("@") => Request::RemoveLabelled(self.name()?),
            _ => Request::RemovePlans(self.trigger()?),
        };
        if self.ahead(0) == ":-" {
            let message = phrase!(
                "Only facts can be added, removed or asked. A rule belongs in the beliefs block.",
                "Só fatos podem ser acrescentados, removidos ou perguntados. Uma regra fica no bloco beliefs."
            );
            return Err(self.error_here(Problem::new("quoted-rule", message)));
        }
        self.accept(".");
        self.end_row()?;
        Ok(request)
    }

    fn quoted_plan(&mut self) -> Parsed<Request<'s>> {
        let mut words = String::new();
        for row in &self.rows {
            let tokens: Vec<_> = row.tokens.iter().map(|token| (token.kind, token.text)).collect();
            let _ = writeln!(words, "{} {tokens:?}", row.indent);
        }
        if let Some(&known) = self.harvest.known_plans.get(&words) {
            return Ok(Request::AddPlan(known));
        }
        let indent = self.next_indent().unwrap_or(0);
        self.start_row();
        let plan = self.nested(|parser| parser.plan(indent))?;
        if !self.rows.is_empty() {
            self.start_row();
            return Err(self.misaligned());
        }
        self.end_row()?;
        self.harvest.known_plans.insert(words, self.harvest.plans.len());
        self.harvest.plans.push(plan);
        Ok(Request::AddPlan(self.harvest.plans.len() - 1))
    }
}
