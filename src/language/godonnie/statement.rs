//! GoDonnie's statements.

use nom::Parser;
use nom::bytes::complete::take_till;
use nom::character::complete::one_of;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::preceded;

use super::keywords::{self, Keyword, WrittenKeyword};
use super::mistakes;
use super::parser::GoDonnie;
use crate::construct::{Builtin, Control};
use crate::language::common::ast::{Block, Branch, Expr, ExprKind, Name, Procedure, Statement, StatementKind};
use crate::language::common::scanner::{Parsed, Stop};
use crate::text::phrase;

const QUOTES: &str = "\"“”„";

impl<'s> GoDonnie<'s> {
    pub(super) fn top_level(&self, input: &'s str) -> Parsed<'s, Block> {
        let (rest, body) = self.statements(input)?;
        match self.keyword(rest) {
            Ok((_, stray)) => self.scanner.fail(stray.written, mistakes::stray_keyword(stray)),
            Err(_) => Ok((rest, body)),
        }
    }

    /// Statements, up to the end of the text or a keyword that ends a block.
    fn statements(&self, mut input: &'s str) -> Parsed<'s, Block> {
        let mut block = Vec::new();
        let ends_a_block = |found: WrittenKeyword<'s>| matches!(found.keyword, Keyword::Close(_) | Keyword::Else);
        while !input.is_empty() && !self.keyword(input).is_ok_and(|(_, found)| ends_a_block(found)) {
            let (rest, statement) = self.statement(input)?;
            block.push(statement);
            (input, _) = opt(self.scanner.symbol(";")).parse(rest)?;
        }
        Ok((input, block))
    }

    fn statement(&self, input: &'s str) -> Parsed<'s, Statement> {
        let span = self.scanner.span(self.scanner.token(input));
        let (rest, kind) = match self.keyword(input) {
            Ok((rest, found))
                if self.starts_with_a_name(rest)
                    && !matches!(found.keyword, Keyword::Builtin(b) if b.takes_a_value()) =>
            {
                return self
                    .scanner
                    .fail(found.written, mistakes::keyword_as_name(found.written));
            }
            Ok((rest, found)) => self.keyword_statement(rest, found)?,
            Err(_) => self.named_statement(input)?,
        };
        Ok((rest, Statement { span, kind }))
    }

    fn keyword_statement(&self, input: &'s str, found: WrittenKeyword<'s>) -> Parsed<'s, StatementKind> {
        match found.keyword {
            Keyword::Builtin(Builtin::Say) if input.starts_with(|c| QUOTES.contains(c)) => self.speech(input),
            Keyword::Builtin(builtin) => {
                if builtin == Builtin::Say
                    && let Some(text) = self.bare_text(input)
                {
                    return self.scanner.fail(text, mistakes::unquoted_text(text));
                }
                let (rest, value) = if builtin.takes_a_value() {
                    self.value_of(input, found)
                        .map(|(rest, value)| (rest, Some(Box::new(value))))?
                } else {
                    self.refuse_unknown_axis(input, found).map(|(rest, ())| (rest, None))?
                };
                let kind = ExprKind::Builtin(builtin, value);
                Ok((
                    rest,
                    StatementKind::Do(Expr {
                        span: self.scanner.span(found.written),
                        kind,
                    }),
                ))
            }
            Keyword::Declare => {
                let (rest, name) = self.name(input)?;
                let value = preceded(|input| self.scanner.equals_sign(input), |input| self.expression(input));
                opt(value)
                    .parse(rest)
                    .map(|(rest, value)| (rest, StatementKind::Declare(name, value)))
            }
            Keyword::Open(control) => {
                self.open_blocks.borrow_mut().push(control);
                let (rest, kind) = self
                    .scanner
                    .nested(input, |input| self.compound(input, control, found))?;
                self.open_blocks.borrow_mut().pop();
                self.close(rest, control, found).map(|(rest, ())| (rest, kind))
            }
            _ => self.scanner.fail(found.written, mistakes::stray_keyword(found)),
        }
    }

    /// The rest of the line, if it reads as words, as in `FALAR bom dia` or `FALAR oi!`, and so as no expression.
    fn bare_text(&self, input: &'s str) -> Option<&'s str> {
        let line = input.lines().next()?.split("--").next()?.trim_end();
        let (rest, first) = self.scanner.word(input).ok()?;
        if self.keyword(input).is_ok()
            || !keywords::completions(first).is_empty()
            || input.len() - rest.len() >= line.len()
        {
            return None;
        }
        let is_prose = match self.scanner.word(rest) {
            Ok((after, second)) => {
                let may_be_misspelt = self.has_given(first) || after.starts_with(|c: char| c.is_ascii_digit());
                self.keyword(rest).is_err()
                    && !self.starts_with_a_name(after)
                    && !may_be_misspelt
                    && !second.contains(char::is_numeric)
            }
            Err(_) => rest.starts_with(['!', '?', ',', '.']),
        };
        is_prose.then_some(line)
    }

    fn speech(&self, input: &'s str) -> Parsed<'s, StatementKind> {
        let (inside, opening) = one_of(QUOTES)(input)?;
        let quote = &input[..opening.len_utf8()];
        // Inside straight quotes, curly ones are part of the text, unless nothing else closes it on the line.
        let closed_plainly = opening == '"' && inside.chars().find(|&c| c == '"' || c == '\n') == Some('"');
        let closers = if closed_plainly { "\"" } else { QUOTES };
        let quoted = (
            take_till(|c| closers.contains(c) || c == '\n'),
            one_of::<_, _, Stop>(closers),
        )
            .parse(inside);
        let Ok((rest, (text, _))) = quoted else {
            return self.scanner.fail(quote, mistakes::unclosed_text());
        };
        if !closed_plainly {
            self.warnings.borrow_mut().push(
                self.scanner
                    .source
                    .warning(self.scanner.span(quote), mistakes::curly_quotes()),
            );
        }
        Ok((self.scanner.skip(rest), StatementKind::Speak(text.to_owned())))
    }

    /// A block statement, up to the keyword that closes it.
    fn compound(&self, input: &'s str, control: Control, opener: WrittenKeyword<'s>) -> Parsed<'s, StatementKind> {
        let body = |input, before| {
            self.expect(input, before, opener)
                .and_then(|(rest, ())| self.statements(rest))
        };
        match control {
            Control::If => {
                let (rest, condition) = self.condition(input)?;
                let (rest, then) = body(rest, Keyword::Then)?;
                let (rest, otherwise) = match self.keyword(rest) {
                    Ok((_, found)) if found.keyword == Keyword::Else => {
                        body(rest, Keyword::Else).map(|(rest, block)| (rest, Some(block)))?
                    }
                    _ => (rest, None),
                };
                let branches = vec![Branch {
                    span: self.scanner.span(opener.written),
                    condition,
                    body: then,
                }];
                Ok((rest, StatementKind::If { branches, otherwise }))
            }
            Control::While => {
                let (rest, condition) = self.condition(input)?;
                body(rest, Keyword::Do).map(|(rest, body)| (rest, StatementKind::While { condition, body }))
            }
            Control::Repeat => {
                let (rest, count) = self.value_of(input, opener)?;
                body(rest, Keyword::Times).map(|(rest, body)| {
                    (
                        rest,
                        StatementKind::Repeat {
                            count: Some(count),
                            body,
                        },
                    )
                })
            }
            Control::For => {
                let (rest, start) = self.header_statement(input, true)?;
                let (rest, condition) = self.semicolon(rest).and_then(|(rest, ())| self.condition(rest))?;
                let (rest, step) = self
                    .semicolon(rest)
                    .and_then(|(rest, ())| self.header_statement(rest, false))?;
                body(rest, Keyword::Do).map(|(rest, body)| {
                    (
                        rest,
                        StatementKind::For {
                            start,
                            condition,
                            step,
                            body,
                        },
                    )
                })
            }
            _ => {
                let (rest, name) = self.name(input)?;
                let (rest, parameters) = self.parameters(rest)?;
                let (rest, body) = body(rest, Keyword::Do)?;
                Ok((rest, StatementKind::Procedure(Procedure { name, parameters, body })))
            }
        }
    }

    fn parameters(&self, input: &'s str) -> Parsed<'s, Vec<Name>> {
        let names = separated_list1(self.scanner.symbol(","), |input| self.name(input));
        opt(preceded(self.scanner.symbol(":"), names))
            .map(Option::unwrap_or_default)
            .parse(input)
    }

    fn header_statement(&self, input: &'s str, may_declare: bool) -> Parsed<'s, Box<Statement>> {
        let fits = match self.keyword(input) {
            Ok((_, found)) => may_declare && found.keyword == Keyword::Declare,
            Err(_) => self
                .scanner
                .word(input)
                .is_ok_and(|(rest, _)| rest.starts_with(['=', '+', '-'])),
        };
        if !fits {
            self.refuse_habit(input)?;
            return self.scanner.fail_here(input, mistakes::for_header());
        }
        self.statement(input)
            .map(|(rest, statement)| (rest, Box::new(statement)))
    }

    fn semicolon(&self, input: &'s str) -> Parsed<'s, ()> {
        match self.scanner.symbol(";")(input) {
            Ok((rest, _)) => Ok((rest, ())),
            Err(_) => self.scanner.fail_here(input, mistakes::for_header()),
        }
    }

    fn close(&self, input: &'s str, control: Control, opener: WrittenKeyword<'s>) -> Parsed<'s, ()> {
        let line = self.scanner.line(opener.written);
        let is_open = |outer| self.open_blocks.borrow().contains(&outer);
        match self.keyword(input) {
            Ok((rest, found)) => match found.keyword {
                Keyword::Close(closed) if closed == control => return Ok((rest, ())),
                Keyword::Close(closed) if is_open(closed) => {}
                Keyword::Else if is_open(Control::If) => {}
                _ => {
                    return self
                        .scanner
                        .fail(found.written, mistakes::wrong_closer(found, control, opener, line));
                }
            },
            Err(_) => debug_assert!(input.is_empty()),
        }
        self.scanner
            .fail(opener.written, mistakes::unclosed_block(control, opener, line))
    }

    /// An assignment or a call.
    fn named_statement(&self, input: &'s str) -> Parsed<'s, StatementKind> {
        let Ok((rest, word)) = self.scanner.word(input) else {
            return self.unexpected(input, phrase!("a command", "um comando"));
        };
        let (_, name) = self.name(input)?;
        if let Ok((rest, _)) = self.scanner.equals_sign(rest) {
            return self
                .expression(rest)
                .map(|(rest, value)| (rest, StatementKind::Assign(name, value)));
        }
        let Ok((rest, _)) = self.scanner.symbol("[")(rest) else {
            return self.unknown_word(input, word, rest);
        };
        let mut list = separated_list1(self.scanner.symbol(","), |input| self.expression(input));
        let (rest, arguments) = if rest.starts_with(']') {
            (rest, Vec::new())
        } else {
            list.parse(rest)?
        };
        match self.scanner.symbol("]")(rest) {
            Ok((rest, _)) => Ok((
                rest,
                StatementKind::Do(Expr {
                    span: name.span,
                    kind: ExprKind::Call(name, arguments),
                }),
            )),
            Err(_) => self.unexpected(rest, phrase!("a closing square bracket", "um colchete de fechamento")),
        }
    }

    fn unknown_word<T>(&self, input: &'s str, word: &'s str, rest: &'s str) -> Parsed<'s, T> {
        self.refuse_habit(input)?;
        if rest.starts_with(['+', '-']) {
            self.refuse_habit(rest)?;
        }
        let next = self.scanner.word(rest).ok().map(|(_, next)| next);
        self.scanner.fail(word, mistakes::unknown_word(word, next))
    }
}
