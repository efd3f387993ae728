//! Moves through the tokens of an RS program.

use crate::language::common::scanner::{Scanner, is_word_character};
use crate::text::{Diagnostic, Phrase, Problem, Source, phrase};

pub(super) type Parsed<T> = Result<T, Diagnostic>;

pub(super) struct Cursor<'s> {
    scanner: Scanner<'s>,
    /// Starts at a token.
    pub(super) rest: &'s str,
    /// What follows the last token taken, blanks included.
    after_last: &'s str,
}

impl<'s> Cursor<'s> {
    pub(super) fn new(source: &'s Source) -> Self {
        let mut cursor = Self {
            scanner: Scanner::new(source, "%"),
            rest: source.text(),
            after_last: source.text(),
        };
        cursor.advance(0);
        cursor
    }

    fn advance(&mut self, bytes: usize) -> &'s str {
        let (taken, after) = self.rest.split_at(bytes);
        self.after_last = after;
        self.rest = self.scanner.skip(after);
        while self.rest.starts_with("#map:") {
            self.rest = self
                .scanner
                .skip(&self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..]);
        }
        taken
    }

    pub(super) fn token(&self) -> &'s str {
        self.scanner.token(self.rest)
    }

    pub(super) fn follows_token(&self, sign: &str) -> bool {
        self.scanner.skip(&self.rest[self.token().len()..]).starts_with(sign)
    }

    /// All that was taken since `rest` was `start`.
    pub(super) fn since(&self, start: &'s str) -> &'s str {
        &start[..start.len().saturating_sub(self.after_last.len())]
    }

    /// Takes a sign or a whole word, if it is next.
    pub(super) fn takes(&mut self, text: &str) -> bool {
        let is_next = if text.starts_with(is_word_character) {
            self.token() == text
        } else {
            self.rest.starts_with(text)
        };
        if is_next {
            self.advance(text.len());
        }
        is_next
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.takes(text) {
            Ok(())
        } else {
            Err(self.lacks(phrase!("\"{text}\"", "\"{text}\"")))
        }
    }

    pub(super) fn is_at_name(&self) -> bool {
        self.rest.starts_with(|c: char| c.is_alphabetic() || c == '_')
    }

    pub(super) fn name(&mut self) -> Parsed<&'s str> {
        if !self.is_at_name() {
            return Err(self.lacks(phrase!("a name", "um nome")));
        }
        Ok(self.advance(self.token().len()))
    }

    pub(super) fn number(&mut self) -> Parsed<i32> {
        let sign = if self.takes("-") { -1 } else { 1 };
        let length = self.rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(self.rest.len());
        if length == 0 {
            return Err(self.lacks(phrase!("a whole number", "um número inteiro")));
        }
        let digits = self.advance(length);
        let message = phrase!("This number is too large.", "Este número é grande demais.");
        let number: i32 = digits
            .parse()
            .map_err(|_| self.error_at(digits, Problem::new("number-too-large", message)))?;
        Ok(sign * number)
    }

    /// Items between `open` and `close`, with commas between them, and perhaps after the last.
    pub(super) fn list<T>(
        &mut self,
        [open, close]: [&str; 2],
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let opening = self.token();
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.takes(close) {
            if self.rest.is_empty() || self.rest.starts_with('.') {
                let message = phrase!(
                    "This \"{open}\" has no \"{close}\" to close it.",
                    "Este \"{open}\" não tem um \"{close}\" que o feche."
                );
                return Err(self.error_at(opening, Problem::new("unclosed-block", message)));
            }
            items.push(item(self)?);
            if !self.takes(",") && !self.rest.is_empty() && !self.rest.starts_with(close) && !self.rest.starts_with('.')
            {
                return Err(self.lacks(phrase!("a comma or \"{close}\"", "uma vírgula ou \"{close}\"")));
            }
        }
        Ok(items)
    }

    pub(super) fn lacks(&self, wanted: Phrase) -> Diagnostic {
        let place = if self.rest.is_empty() {
            &self.after_last[..0]
        } else {
            self.token()
        };
        self.error_at(place, self.scanner.expected(self.rest, wanted))
    }

    pub(super) fn error_at(&self, part: &str, problem: Problem) -> Diagnostic {
        self.scanner.source.error_at(part, problem)
    }
}
