//! Steps through rows and their tokens.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::language::bdi::lexer::{Kind, Row, Token};
use crate::language::bdi::syntax::{Name, Path, Plan};
use crate::text::words::shortened;
use crate::text::{Diagnostic, Phrase, Problem, Source, Span, phrase};

const DEEPEST: usize = 100;
const KEYWORDS: [&str; 15] = [
    "if", "elif", "else", "while", "for", "in", "return", "pass", "and", "or", "not", "true", "false", "True", "False",
];

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// What the parsers of all files and strings add to.
#[derive(Default)]
pub(in crate::language::bdi) struct Harvest<'s> {
    /// The plans that are written in strings.
    pub(in crate::language::bdi) plans: Vec<Plan<'s>>,
    /// The place of each, by its words and their layout.
    pub(super) known_plans: FxHashMap<String, usize>,
    pub(in crate::language::bdi) warnings: Vec<Diagnostic>,
}

pub(super) struct Parser<'p, 's> {
    pub(super) source: &'s Source,
    pub(super) harvest: &'p mut Harvest<'s>,
    pub(super) rows: VecDeque<Row<'s>>,
    /// What is left of the present row.
    pub(super) tokens: VecDeque<Token<'s>>,
    /// The last token taken, or the start of the text.
    pub(super) last: &'s str,
    pub(super) depth: usize,
    pub(super) is_in_function: bool,
}

impl<'p, 's> Parser<'p, 's> {
    pub(super) fn new(source: &'s Source, harvest: &'p mut Harvest<'s>, rows: Vec<Row<'s>>, start: &'s str) -> Self {
        Self {
            source,
            harvest,
            rows: rows.into(),
            tokens: VecDeque::new(),
            last: start,
            depth: 0,
            is_in_function: false,
        }
    }

    pub(super) fn next_indent(&self) -> Option<usize> {
        self.rows.front().map(|row| row.indent)
    }

    pub(super) fn start_row(&mut self) {
        if let Some(row) = self.rows.pop_front() {
            self.tokens.extend(row.tokens);
        }
    }

    pub(super) fn end_row(&self) -> Parsed<()> {
        if self.tokens.is_empty() {
            return Ok(());
        }
        Err(self.expected(phrase!("the end of the line", "o fim da linha")))
    }

    /// Reads each row that is indented more than `outer`. `item` is given its indent.
    pub(super) fn block(&mut self, outer: usize, mut item: impl FnMut(&mut Self, usize) -> Parsed<()>) -> Parsed<()> {
        self.end_row()?;
        let first = self.next_indent();
        while let Some(indent) = self.next_indent().filter(|&indent| indent > outer) {
            self.start_row();
            if Some(indent) != first {
                return Err(self.misaligned());
            }
            self.nested(|parser| item(parser, indent))?;
            self.end_row()?;
        }
        Ok(())
    }

    pub(super) fn misaligned(&self) -> Diagnostic {
        let message = phrase!(
            "This line does not line up with those before it.",
            "Esta linha não está alinhada com as anteriores."
        );
        self.error_here(Problem::new("bad-indentation", message).help(phrase!(
            "The lines of a block start in one column, and a block follows a line that ends in a colon.",
            "As linhas de um bloco começam na mesma coluna, e um bloco vem depois de uma linha que termina em dois-pontos."
        )))
    }

    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.depth;
        self.deepen()?;
        let result = read(self);
        self.depth = outer;
        result
    }

    pub(super) fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth <= DEEPEST {
            return Ok(());
        }
        let message = phrase!(
            "This is nested more than {DEEPEST} deep.",
            "Isto tem mais de {DEEPEST} níveis."
        );
        Err(self.error_here(Problem::new("too-deep", message)))
    }

    /// The word or the sign so many tokens ahead, or "".
    pub(super) fn ahead(&self, place: usize) -> &'s str {
        self.tokens
            .get(place)
            .filter(|token| token.kind != Kind::Text)
            .map_or("", |token| token.text)
    }

    pub(super) fn take(&mut self, kind: Kind) -> Option<&'s str> {
        self.last = self.tokens.front().filter(|token| token.kind == kind)?.text;
        self.tokens.pop_front();
        Some(self.last)
    }

    pub(super) fn accept(&mut self, text: &str) -> bool {
        self.ahead(0) == text && self.take(Kind::Word).or_else(|| self.take(Kind::Sign)).is_some()
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.accept(text) {
            Ok(())
        } else {
            Err(self.expected(Phrase::verbatim(&format!("\"{text}\""))))
        }
    }

    pub(super) fn name(&mut self) -> Parsed<Name<'s>> {
        let name = if KEYWORDS.contains(&self.ahead(0)) {
            None
        } else {
            self.take(Kind::Word)
        };
        name.ok_or_else(|| self.expected(phrase!("a name", "um nome")))
    }

    pub(super) fn path(&mut self) -> Parsed<Path<'s>> {
        let name = self.name()?;
        if !self.accept(".") {
            return Ok(Path { owner: None, name });
        }
        Ok(Path {
            owner: Some(name),
            name: self.name()?,
        })
    }

    /// What stands between commas, up to `closer`.
    pub(super) fn listed<T>(&mut self, closer: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.accept(closer) {
            items.push(item(self)?);
            if !self.accept(",") {
                self.expect(closer)?;
                break;
            }
        }
        Ok(items)
    }

    /// From `start` to the last token taken.
    pub(super) fn since(&self, start: &'s str) -> &'s str {
        let start = self.source.span_of(start).start;
        let end = self.source.span_of(self.last).end;
        self.source.slice(Span { start, end })
    }

    /// The next token, or the last one at the end of a row.
    pub(super) fn here(&self) -> &'s str {
        self.tokens.front().map_or(self.last, |token| token.text)
    }

    pub(super) fn error_here(&self, problem: Problem) -> Diagnostic {
        self.source.error_at(self.here(), problem)
    }

    pub(super) fn expected(&self, Phrase { en, pt }: Phrase) -> Diagnostic {
        let message = match self.tokens.front().map(|token| shortened(token.text, 40)) {
            Some(found) => phrase!(
                "Expected {en}, but found \"{found}\".",
                "Esperava {pt}, mas veio \"{found}\"."
            ),
            None => phrase!("Expected {en} after this.", "Esperava {pt} depois disto."),
        };
        self.error_here(Problem::new("syntax", message))
    }
}
