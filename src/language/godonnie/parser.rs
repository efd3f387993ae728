//! The parser's state and its words. `statement` and `expression` have the grammar.

use std::cell::RefCell;

use rustc_hash::FxHashSet;

use super::keywords::{self, Keyword, WrittenKeyword};
use super::mistakes;
use crate::construct::Control;
use crate::language::common::ast::{Name, Script};
use crate::language::common::scanner::{Parsed, Scanner, no_match};
use crate::text::words::fold;
use crate::text::{Diagnostic, Phrase, Source, phrase};

pub(crate) fn parse(source: &Source) -> Result<Script, Diagnostic> {
    let parser = GoDonnie {
        scanner: Scanner::new(source, "--"),
        warnings: RefCell::default(),
        open_blocks: RefCell::default(),
        bare_sensors: RefCell::default(),
        given_names: RefCell::default(),
    };
    let body = parser.scanner.run(|input| parser.top_level(input))?;
    let given_names = parser.given_names.take();
    for word in parser.bare_sensors.take() {
        if !given_names.contains(&fold(word)) {
            return Err(source.error_at(word, mistakes::unknown_word(word, None)));
        }
    }
    Ok(Script {
        body,
        warnings: parser.warnings.take(),
    })
}

pub(super) struct GoDonnie<'s> {
    pub(super) scanner: Scanner<'s>,
    pub(super) warnings: RefCell<Vec<Diagnostic>>,
    pub(super) open_blocks: RefCell<Vec<Control>>,
    /// Where `DISTÂNCIA` or `COR` is read as a variable, which it is only if the program gives that name to one.
    pub(super) bare_sensors: RefCell<Vec<&'s str>>,
    given_names: RefCell<FxHashSet<String>>,
}

impl<'s> GoDonnie<'s> {
    /// The longest keyword at `input`. In `POS x = 1` and `PARA frente = 0`, the second word is a name.
    pub(super) fn keyword(&self, input: &'s str) -> Parsed<'s, WrittenKeyword<'s>> {
        let (rest, first) = self.scanner.word(input)?;
        if let Ok((after, second)) = self.scanner.word(rest)
            && !(self.starts_with_a_name(after) && keywords::lookup(first).is_some())
            && let Some(keyword) = keywords::lookup(&format!("{first} {second}"))
        {
            return Ok((
                after,
                WrittenKeyword {
                    keyword,
                    written: &input[..input.len() - rest.len() + second.len()],
                },
            ));
        }
        keywords::lookup(first).map_or_else(no_match, |keyword| {
            Ok((
                rest,
                WrittenKeyword {
                    keyword,
                    written: first,
                },
            ))
        })
    }

    /// Whether the word before `after` begins an assignment or a call.
    pub(super) fn starts_with_a_name(&self, after: &'s str) -> bool {
        after.starts_with('[') || self.scanner.equals_sign(after).is_ok()
    }

    pub(super) fn expect(&self, input: &'s str, wanted: Keyword, opener: WrittenKeyword<'s>) -> Parsed<'s, ()> {
        match self.keyword(input) {
            Ok((rest, found)) if found.keyword == wanted => Ok((rest, ())),
            _ => {
                self.refuse_habit(input)?;
                self.scanner.fail_here(
                    input,
                    mistakes::missing_keyword(wanted, opener, self.scanner.line(opener.written)),
                )
            }
        }
    }

    /// A name anywhere but in an expression.
    pub(super) fn name(&self, input: &'s str) -> Parsed<'s, Name> {
        let (rest, name) = self.mention(input)?;
        self.given_names.borrow_mut().insert(name.key.clone());
        Ok((rest, name))
    }

    /// Whether the program has so far given this name to anything.
    pub(super) fn has_given(&self, name: &str) -> bool {
        self.given_names.borrow().contains(&fold(name))
    }

    pub(super) fn mention(&self, input: &'s str) -> Parsed<'s, Name> {
        match self.scanner.word(input) {
            Ok((_, word)) if keywords::is_keyword(word) => self.scanner.fail(word, mistakes::keyword_as_name(word)),
            Ok((rest, word)) => Ok((
                rest,
                Name {
                    span: self.scanner.span(word),
                    written: word.to_owned(),
                    key: fold(word),
                },
            )),
            Err(_) => self.unexpected(
                input,
                phrase!("a name that starts with a letter", "um nome que comece com uma letra"),
            ),
        }
    }

    pub(super) fn unexpected<T>(&self, input: &'s str, wanted: Phrase) -> Parsed<'s, T> {
        self.refuse_habit(input)?;
        self.scanner.fail_here(input, self.scanner.expected(input, wanted))
    }

    pub(super) fn refuse_habit(&self, input: &'s str) -> Parsed<'s, ()> {
        let token = ["!=", "~=", "=>", "=<", "&&", "||", "//", "++", "+=", "-="]
            .into_iter()
            .find(|sign| input.starts_with(sign))
            .map_or_else(|| self.scanner.token(input), |sign| &input[..sign.len()]);
        mistakes::habit(token).map_or(Ok((input, ())), |problem| self.scanner.fail(token, problem))
    }
}
