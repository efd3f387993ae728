//! Reads a file: its imports, agent types, libraries and environment.

mod cursor;
mod literals;
mod statements;
mod values;

pub(super) use cursor::Harvest;
pub(super) use literals::REQUESTS;

use super::lexer::{self, Kind};
use super::syntax::{AgentType, Environment, File, Function, Library, Member};
use crate::text::words::closest;
use crate::text::{Diagnostic, Problem, Source, phrase};
use cursor::{Parsed, Parser};

const BLOCKS: [&str; 4] = ["beliefs", "objectives", "plans", "functions"];

/// The first is the main file.
pub(super) fn parse(source: &Source) -> Result<(Vec<File<'_>>, Harvest<'_>), Diagnostic> {
    let (mut files, mut harvest) = (Vec::new(), Harvest::default());
    for (name, text) in source.files() {
        let last_part = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let stem = last_part.rsplit_once('.').map_or(last_part, |(stem, _)| stem);
        let mut parser = Parser::new(source, &mut harvest, lexer::rows(source, text)?, &text[..0]);
        files.push(File { stem, ..parser.file()? });
    }
    Ok((files, harvest))
}

/// The names that the text imports, whatever else is wrong with it.
pub(super) fn imports(source: &Source) -> Vec<String> {
    let rows = lexer::rows(source, source.text()).unwrap_or_default();
    let imported = rows.iter().filter_map(|row| match row.tokens[..] {
        [first, name] if first.text == "import" && name.kind == Kind::Word => Some(name.text.to_owned()),
        _ => None,
    });
    imported.filter(|name| name != super::ROBOT).collect()
}

impl<'s> Parser<'_, 's> {
    fn file(&mut self) -> Parsed<File<'s>> {
        let mut file = File::default();
        while let Some(indent) = self.next_indent() {
            self.start_row();
            let opens_a_block = self.tokens.back().is_some_and(|token| token.text == ":");
            match (self.ahead(0), file.environments.last_mut()) {
                ("agent", Some(environment)) if !opens_a_block => environment.members.push(self.member()?),
                ("agent", _) => file.types.push(self.agent_type(indent)?),
                ("environment", _) => file.environments.push(self.environment(indent)?),
                ("library", _) => file.libraries.push(self.library(indent)?),
                ("import", _) => file.imports.push(self.heading("import")?),
                _ => {
                    let units = phrase!(
                        "import, agent, library or environment",
                        "import, agent, library ou environment"
                    );
                    return Err(self.expected(units));
                }
            }
            self.end_row()?;
        }
        Ok(file)
    }

    fn heading(&mut self, word: &str) -> Parsed<&'s str> {
        self.expect(word)?;
        self.name()
    }

    fn library(&mut self, indent: usize) -> Parsed<Library<'s>> {
        let name = self.heading("library")?;
        self.expect(":")?;
        let functions = self.functions(indent)?;
        Ok(Library { name, functions })
    }

    fn agent_type(&mut self, indent: usize) -> Parsed<AgentType<'s>> {
        let mut kind = AgentType {
            name: self.heading("agent")?,
            parent: if self.accept("extends") {
                Some(self.path()?)
            } else {
                None
            },
            ..AgentType::default()
        };
        self.expect(":")?;
        self.block(indent, |parser, indent| parser.agent_block(&mut kind, indent))?;
        Ok(kind)
    }

    fn agent_block(&mut self, kind: &mut AgentType<'s>, indent: usize) -> Parsed<()> {
        if self.accept("pass") || self.accept("...") {
            return Ok(());
        }
        let Some(block) = BLOCKS.into_iter().find(|block| self.accept(block)) else {
            let message = phrase!(
                "An agent has the blocks beliefs, objectives, plans and functions.",
                "Um agente tem os blocos beliefs, objectives, plans e functions."
            );
            return Err(
                self.error_here(Problem::new("unknown-block", message).suggesting(closest(self.ahead(0), BLOCKS)))
            );
        };
        self.expect(":")?;
        match block {
            "plans" => self.block(indent, |parser, indent| {
                if !parser.accept("...") {
                    kind.plans.push(parser.plan(indent)?);
                }
                Ok(())
            })?,
            "functions" => kind.functions.extend(self.functions(indent)?),
            _ => self.base(kind, indent, block == "beliefs")?,
        }
        Ok(())
    }

    /// Layout means nothing in a base.
    fn base(&mut self, kind: &mut AgentType<'s>, outer: usize, holds_beliefs: bool) -> Parsed<()> {
        while self.next_indent().is_some_and(|indent| indent > outer) {
            self.start_row();
        }
        while !self.tokens.is_empty() {
            if self.accept("...") {
                continue;
            }
            if holds_beliefs {
                self.belief(kind)?;
            } else {
                kind.objectives.push(self.objective()?);
            }
        }
        Ok(())
    }

    fn functions(&mut self, outer: usize) -> Parsed<Vec<Function<'s>>> {
        let mut functions = Vec::new();
        self.block(outer, |parser, indent| {
            if !parser.accept("...") {
                functions.push(parser.function(indent)?);
            }
            Ok(())
        })?;
        Ok(functions)
    }

    fn environment(&mut self, indent: usize) -> Parsed<Environment<'s>> {
        let mut environment = Environment {
            name: self.heading("environment")?,
            globals: Vec::new(),
            members: Vec::new(),
        };
        self.expect(":")?;
        self.block(indent, |parser, _| {
            if parser.ahead(0) == "agent" && parser.ahead(1) != "=" {
                environment.members.push(parser.member()?);
            } else {
                environment.globals.push(parser.assignment()?);
            }
            Ok(())
        })?;
        Ok(environment)
    }

    fn member(&mut self) -> Parsed<Member<'s>> {
        self.expect("agent")?;
        let mut member = Member {
            kind: self.path()?,
            name: None,
            amount: None,
        };
        while self.accept(",") {
            if member.name.is_none() && self.accept("name") {
                self.expect("=")?;
                member.name = Some(self.name()?);
            } else if member.amount.is_none() && self.accept("amount") {
                self.expect("=")?;
                let digits = self
                    .take(Kind::Number)
                    .ok_or_else(|| self.expected(phrase!("a number", "um número")))?;
                member.amount = Some(digits.parse().unwrap_or(usize::MAX));
            } else {
                return Err(self.expected(phrase!("name or amount", "name ou amount")));
            }
        }
        Ok(member)
    }
}
