//! Terms and patterns, by precedence climbing.

use super::cursor::{Parser, unexpected};
use crate::csp::check::fault::{Fault, Reason};
use crate::csp::check::lexer::BREAK;
use crate::csp::check::syntax::{Choice, Collection, Form, Operation, Pattern, Qualifier, Term, UNION_OF_ALL};

/// How tightly each form binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Whole,
    Hide,
    Interleave,
    Parallel,
    InternalChoice,
    ExternalChoice,
    Sequential,
    Prefix,
    Dot,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Length,
    Concatenation,
}

fn level_of(sign: &str) -> Level {
    match sign {
        "\\" | "|\\" => Level::Hide,
        "|||" => Level::Interleave,
        "[|" => Level::Parallel,
        "|~|" => Level::InternalChoice,
        "[]" => Level::ExternalChoice,
        ";" => Level::Sequential,
        "->" | "?" | "!" | "&" => Level::Prefix,
        "." => Level::Dot,
        "or" => Level::Or,
        "and" => Level::And,
        "==" | "!=" | "<" | "<=" | ">" | ">=" => Level::Comparison,
        "+" | "-" => Level::Sum,
        "*" | "/" | "%" => Level::Product,
        "^" => Level::Concatenation,
        _ => Level::Whole,
    }
}

fn operation_of(sign: &str) -> Option<Operation> {
    Some(match sign {
        "\\" => Operation::Hide,
        "|\\" => Operation::Project,
        "[]" => Operation::ExternalChoice,
        "&" => Operation::Guard,
        "." => Operation::Dot,
        "or" => Operation::Or,
        "and" => Operation::And,
        "==" => Operation::Equal,
        "!=" => Operation::NotEqual,
        "<" => Operation::Less,
        "<=" => Operation::AtMost,
        ">" => Operation::Greater,
        ">=" => Operation::AtLeast,
        "+" => Operation::Add,
        "-" => Operation::Subtract,
        "*" => Operation::Multiply,
        "/" => Operation::Divide,
        "%" => Operation::Modulo,
        "^" => Operation::Concatenate,
        _ => return None,
    })
}

impl<'s> Parser<'s> {
    /// A term whose operators all bind tighter than `looser`.
    pub(super) fn term(&mut self, looser: Level) -> Result<Term<'s>, Fault> {
        let outer_depth = self.depth;
        let (mut left, mut last_level) = (self.operand()?, Level::Whole);
        loop {
            let token = self.peek();
            let level = if token.text == ">" && self.in_sequence {
                Level::Whole
            } else {
                level_of(token.text)
            };
            if level <= looser {
                self.depth = outer_depth;
                return Ok(left);
            }
            // `a < b < c` has no meaning.
            if level == Level::Comparison && last_level == level {
                return Err(unexpected(token));
            }
            self.deepen()?;
            left = Term {
                line: token.line,
                form: self.infix(left, level)?,
            };
            last_level = level;
        }
    }

    fn infix(&mut self, left: Term<'s>, level: Level) -> Result<Form<'s>, Fault> {
        if ["->", "?", "!"].contains(&self.peek().text) {
            return self.prefix(left);
        }
        let token = self.next();
        if let Some(operation) = operation_of(token.text) {
            let right = self.term(match level {
                // `P \ A [] Q` hides in P alone.
                Level::Hide => Level::Prefix,
                Level::Prefix => Level::Sequential,
                _ => level,
            })?;
            return Ok(Form::Operation(operation, vec![left, right]));
        }
        let shared = match token.text {
            ";" => return Ok(Form::Sequential(Box::new([left, self.term(level)?]))),
            "|~|" => return Ok(Form::InternalChoice(Box::new([left, self.term(level)?]))),
            "|||" => Term {
                line: token.line,
                form: Form::Operation(Operation::Literal(Collection::Set), Vec::new()),
            },
            _ => self.enclosed("|]", |this| this.term(Level::Whole))?,
        };
        Ok(Form::Operation(
            Operation::Parallel,
            vec![left, shared, self.term(level)?],
        ))
    }

    fn operand(&mut self) -> Result<Term<'s>, Fault> {
        let (outer_depth, line) = (self.depth, self.peek().line);
        self.deepen()?;
        let mut term = Term {
            line,
            form: self.simple_form()?,
        };
        loop {
            let form = if self.eat("(") {
                Form::Apply(Box::new(term), self.enclosed(")", Self::terms)?)
            } else if self.eat("[[") {
                self.enclosed("]]", |this| this.renaming(term))?
            } else {
                self.depth = outer_depth;
                return Ok(term);
            };
            self.deepen()?;
            term = Term { line, form };
        }
    }

    fn simple_form(&mut self) -> Result<Form<'s>, Fault> {
        let token = self.next();
        Ok(match token.text {
            "not" => Form::Operation(Operation::Not, vec![self.term(Level::Not)?]),
            "-" => Form::Operation(Operation::Negate, vec![self.term(Level::Sum)?]),
            "#" => Form::Operation(Operation::Length, vec![self.term(Level::Length)?]),
            "if" => {
                let parts = vec![
                    self.term_before("then")?,
                    self.term_before("else")?,
                    self.term(Level::Whole)?,
                ];
                Form::Operation(Operation::If, parts)
            }
            "let" => self.let_form()?,
            "\\" => Form::Lambda(self.patterns_until("@")?, Box::new(self.term(Level::Whole)?)),
            "|~|" => self.replicated(Choice::Internal)?,
            "[]" => self.replicated(Choice::External)?,
            "|||" | "[|" | ";" => return Err(self.unsupported(&format!("{} x : S @", token.text))),
            "(" => match <[_; 1]>::try_from(self.enclosed(")", Self::terms)?) {
                Ok([only]) => only.form,
                Err(several) => Form::Operation(Operation::Tuple, several),
            },
            "{" => self.enclosed("}", |this| this.collection(Collection::Set, "}"))?,
            "<" => self.enclosed(">", |this| this.collection(Collection::Sequence, ">"))?,
            "{|" => self.enclosed("|}", Self::productions)?,
            "(| " => Form::Operation(Operation::Map, self.enclosed("|)", Self::entries)?),
            "_" => Form::Name("_"),
            digits if digits.starts_with(|c: char| c.is_ascii_digit()) => {
                Form::Integer(digits.parse().map_err(|_| Reason::OutOfRange.at(token.line))?)
            }
            name if token.is_name() => Form::Name(name),
            _ => return Err(unexpected(token)),
        })
    }

    pub(super) fn term_before(&mut self, word: &str) -> Result<Term<'s>, Fault> {
        let term = self.term(Level::Whole)?;
        self.expect(word)?;
        Ok(term)
    }

    fn terms(&mut self) -> Result<Vec<Term<'s>>, Fault> {
        self.separated(",", |this| this.term(Level::Whole))
    }

    fn productions(&mut self) -> Result<Form<'s>, Fault> {
        let line = self.peek().line;
        let form = Form::Operation(Operation::Productions, self.terms()?);
        if !self.eat("|") {
            return Ok(form);
        }
        let sets = Form::Comprehension(Collection::Set, Box::new(Term { line, form }), self.qualifiers()?);
        Ok(Form::Apply(
            Box::new(Term {
                line,
                form: Form::Name(UNION_OF_ALL),
            }),
            vec![Term { line, form: sets }],
        ))
    }

    fn entries(&mut self) -> Result<Vec<Term<'s>>, Fault> {
        if self.peek().text == "|)" {
            return Ok(Vec::new());
        }
        let entries = self.separated(",", |this| Ok([this.term_before("=>")?, this.term(Level::Whole)?]))?;
        Ok(entries.into_iter().flatten().collect())
    }

    fn collection(&mut self, kind: Collection, closer: &str) -> Result<Form<'s>, Fault> {
        let mut items = if self.peek().text == closer {
            Vec::new()
        } else {
            self.terms()?
        };
        if items.len() == 1 && self.eat("..") {
            if self.peek().text == closer {
                return Err(self.unsupported(&format!("..{closer}")));
            }
            items.push(self.term(Level::Whole)?);
            return Ok(Form::Operation(Operation::Range(kind), items));
        }
        if !self.eat("|") {
            return Ok(Form::Operation(Operation::Literal(kind), items));
        }
        let Ok([element]) = <[_; 1]>::try_from(items) else {
            return Err(self.unsupported("a, b | x <- S"));
        };
        Ok(Form::Comprehension(kind, Box::new(element), self.qualifiers()?))
    }

    pub(super) fn qualifiers(&mut self) -> Result<Vec<Qualifier<'s>>, Fault> {
        self.separated(",", |this| {
            let term = this.term(Level::Whole)?;
            if this.eat("<-") || this.eat(":") {
                return Ok(Qualifier {
                    pattern: Some(as_pattern(&term)?),
                    term: this.term(Level::Whole)?,
                });
            }
            Ok(Qualifier { pattern: None, term })
        })
    }

    fn let_form(&mut self) -> Result<Form<'s>, Fault> {
        let bindings = self.separated(BREAK, |this| {
            let defined = this.operand()?;
            if matches!(defined.form, Form::Apply(..)) || this.peek().text == "::" {
                return Err(this.unsupported("let f(x) ="));
            }
            this.expect("=")?;
            Ok((as_pattern(&defined)?, this.term(Level::Whole)?))
        })?;
        self.expect("within")?;
        Ok(Form::Let(bindings, Box::new(self.term(Level::Whole)?)))
    }

    pub(super) fn patterns_until(&mut self, closer: &str) -> Result<Vec<Pattern<'s>>, Fault> {
        let patterns = self.separated(",", |this| as_pattern(&this.term(Level::Whole)?))?;
        self.expect(closer)?;
        Ok(patterns)
    }
}

pub(super) fn as_pattern<'s>(term: &Term<'s>) -> Result<Pattern<'s>, Fault> {
    match &term.form {
        Form::Name("_") => Ok(Pattern::Anything),
        Form::Name(name) => Ok(Pattern::Name(name)),
        Form::Integer(value) => Ok(Pattern::Integer(*value)),
        Form::Operation(Operation::Negate, operands) => match operands[0].form {
            Form::Integer(value) => Ok(Pattern::Integer(-value)),
            _ => Err(Reason::Syntax("-".to_owned()).at(term.line)),
        },
        Form::Operation(Operation::Tuple, parts) => {
            Ok(Pattern::Tuple(parts.iter().map(as_pattern).collect::<Result<_, _>>()?))
        }
        Form::Operation(Operation::Literal(Collection::Sequence) | Operation::Concatenate, _) => {
            Err(Reason::Unsupported("f(<x>^xs) =".to_owned()).at(term.line))
        }
        Form::Operation(Operation::Dot, sides) => match sides[0].form {
            Form::Name(tag) => Ok(Pattern::Tagged(tag, Box::new(as_pattern(&sides[1])?))),
            _ => Err(Reason::Unsupported("f(c.x.y) =".to_owned()).at(term.line)),
        },
        _ => Err(Reason::Unsupported("pattern".to_owned()).at(term.line)),
    }
}
