//! The outer interpreter: reads a text as FORTH does, and runs or compiles each word.

mod defining;
mod top_level;

use super::cell::Width;
use super::control::{Site, Structures};
use super::dictionary::{Action, MOST_INSTRUCTIONS, WordId};
use super::fault::Fault;
use super::machine::Stop;
use super::memory::{BASE, MemoryFull, STATE};
use super::mistakes;
use super::reader::{self, Reader};
use super::system::System;
use super::words;
use crate::text::{Diagnostic, Phrase, Problem, Source, Span};

/// Gives the words of one of the prelude's aborts in both languages.
pub(super) type Translation = fn(&str) -> Phrase;

pub(super) struct Loader<'s> {
    pub(super) system: System,
    source: &'s Source,
    reader: Reader<'s>,
    /// Set just for the prelude.
    translation: Option<Translation>,
    /// The word of the text that is being dealt with.
    token: Span,
    definition: Option<Definition>,
    /// Whether that word has done anything that only loading can.
    has_loaded: bool,
    /// Where the last word that did so ends.
    pub(super) loaded_up_to: usize,
}

struct Definition {
    word: WordId,
    span: Span,
    structures: Structures,
}

enum Trouble {
    Stop(Stop),
    Mistake(Diagnostic),
}

impl From<Stop> for Trouble {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<Fault> for Trouble {
    fn from(fault: Fault) -> Self {
        Self::Stop(fault.into())
    }
}

impl From<Diagnostic> for Trouble {
    fn from(mistake: Diagnostic) -> Self {
        Self::Mistake(mistake)
    }
}

impl<'s> Loader<'s> {
    pub(super) fn new(system: System, source: &'s Source, translation: Option<Translation>) -> Self {
        Self {
            system,
            source,
            reader: Reader::new(source.text()),
            translation,
            token: Span::default(),
            definition: None,
            has_loaded: false,
            loaded_up_to: 0,
        }
    }

    /// Goes as far as the offset `end`. Gives what stopped it sooner.
    pub(super) fn load(&mut self, end: usize) -> Result<Option<Stop>, Diagnostic> {
        while self.reader.offset < end
            && let Some(token) = self.reader.word()
        {
            self.token = token;
            self.system.machine.span = token;
            self.has_loaded = self.definition.is_some();
            match self.interpret() {
                Ok(()) => {}
                Err(Trouble::Mistake(mistake)) => return Err(mistake),
                Err(Trouble::Stop(Stop::Unfinished)) => return Err(self.mistake(mistakes::inside_a_definition)),
                Err(Trouble::Stop(Stop::NeedsRobot | Stop::Limit)) if self.has_loaded => {
                    return Err(self.mistake(mistakes::too_late));
                }
                Err(Trouble::Stop(stop)) => return Ok(Some(stop)),
            }
            if self.has_loaded {
                self.loaded_up_to = self.reader.offset;
            }
        }
        match &self.definition {
            Some(open) => Err(self.unclosed(open.span, ";")),
            None => Ok(None),
        }
    }

    fn interpret(&mut self) -> Result<(), Trouble> {
        let action = self.look_up(self.token)?;
        let is_immediate = matches!(action, Action::Word(word) if self.system.dictionary.words[word.0].is_immediate);
        if self.is_compiling() && !is_immediate {
            return Ok(self.compile(action)?);
        }
        if self.definition.is_none()
            && let Some(word) = self.system.dictionary.loading_word(action)
            && let Some(actions) = self.read_on(word)?
        {
            self.perform_all(actions)?;
        } else {
            self.execute(action)?;
        }
        Ok(self.system.machine.check_room()?)
    }

    fn execute(&mut self, action: Action) -> Result<(), Trouble> {
        let mut request = self.system.machine.perform(action, &self.system.dictionary)?;
        loop {
            if let Some(request) = request {
                self.has_loaded = true;
                self.serve(request)?;
            }
            let Some(pc) = self.system.machine.pc else {
                return Ok(());
            };
            request = self.system.machine.step(pc, &self.system.dictionary)?;
        }
    }

    fn perform_all(&mut self, actions: Vec<Action>) -> Result<(), Stop> {
        for action in actions {
            self.system.machine.perform(action, &self.system.dictionary)?;
        }
        Ok(())
    }

    fn current_definition(&self) -> Result<&Definition, Diagnostic> {
        self.definition
            .as_ref()
            .ok_or_else(|| self.mistake(mistakes::outside_a_definition))
    }

    fn compile(&mut self, action: Action) -> Result<(), Diagnostic> {
        self.current_definition()?;
        self.add(action)
    }

    fn add_all(&mut self, actions: Vec<Action>) -> Result<(), Diagnostic> {
        for action in actions {
            self.add(action)?;
        }
        Ok(())
    }

    fn add(&mut self, action: Action) -> Result<(), Diagnostic> {
        if self.system.dictionary.code.len() >= MOST_INSTRUCTIONS {
            return Err(self.source.error(self.token, mistakes::too_large()));
        }
        self.site().0.add(action);
        Ok(())
    }

    fn site(&mut self) -> (Site<'_>, Option<&mut Definition>) {
        let site = Site {
            code: &mut self.system.dictionary.code,
            word: self.reader.slice(self.token),
            span: self.token,
            is_prelude: self.translation.is_some(),
        };
        (site, self.definition.as_mut())
    }

    fn is_compiling(&self) -> bool {
        self.system.machine.memory.peek(STATE, Width::Cell) != 0
    }

    fn base(&self) -> i16 {
        self.system.machine.memory.peek(BASE, Width::Cell)
    }

    fn look_up(&mut self, token: Span) -> Result<Action, Diagnostic> {
        let text = self.reader.slice(token);
        let dictionary = &self.system.dictionary;
        if let Some(word) = dictionary.find(text) {
            if word.0 < dictionary.built_in {
                self.system
                    .constructs
                    .extend(words::construct(&dictionary.words[word.0].name));
            }
            return Ok(Action::Word(word));
        }
        match reader::number(text, if self.base() == 16 { 16 } else { 10 }) {
            Some(number @ -0x8000..=0xffff) => Ok(Action::Literal((number as i16).into())),
            Some(_) => Err(self.source.error(token, mistakes::number_too_large())),
            None => Err(self.unknown(token)),
        }
    }

    /// After a forgotten semicolon, the next definition's name is the first thing to go wrong.
    fn unknown(&self, token: Span) -> Diagnostic {
        let before = self.source.text()[..token.start].split_whitespace().next_back();
        match &self.definition {
            Some(open) if before == Some(":") => self.unclosed(open.span, ";"),
            _ => self.source.error(
                token,
                mistakes::unknown(self.reader.slice(token), &self.system.dictionary),
            ),
        }
    }

    fn name(&mut self) -> Result<&'s str, Diagnostic> {
        let name = self.reader.name().ok_or_else(|| self.mistake(mistakes::missing_name))?;
        Ok(self.reader.slice(name))
    }

    fn named_word(&mut self) -> Result<WordId, Diagnostic> {
        let name = self.name()?;
        let span = self.source.span_of(name);
        match self.look_up(span)? {
            Action::Word(word) => Ok(word),
            _ => Err(self.mistake(mistakes::missing_name)),
        }
    }

    fn until(&mut self, closers: &[char], may_span_lines: bool) -> Result<&'s str, Diagnostic> {
        let text = self.reader.until(closers, may_span_lines);
        text.ok_or_else(|| self.unclosed(self.token, &closers[0].to_string()))
    }

    fn with_room<T>(&self, result: Result<T, MemoryFull>) -> Result<T, Diagnostic> {
        result.map_err(|MemoryFull| self.source.error(self.token, mistakes::memory_full()))
    }

    fn unclosed(&self, opener: Span, closer: &str) -> Diagnostic {
        self.source
            .error(opener, mistakes::unclosed(self.reader.slice(opener), closer))
    }

    fn mistake(&self, mistake: fn(&str) -> Problem) -> Diagnostic {
        self.source.error(self.token, mistake(self.reader.slice(self.token)))
    }
}
