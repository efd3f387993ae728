//! The outer interpreter: reads a text as FORTH does, and runs or compiles each word.

use super::cell::{Cell, Width};
use super::control::{Site, Structures};
use super::dictionary::{Action, Address, MOST_INSTRUCTIONS, MOST_WORDS, Meaning, WordId};
use super::fault::Fault;
use super::machine::{Request, Stop};
use super::memory::{BASE, MemoryFull, STATE};
use super::mistakes;
use super::reader::{self, Reader};
use super::system::{Creation, System};
use super::words::{self, LoadingWord, Primitive, Quotation};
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
            (self.token, self.system.machine.span, self.has_loaded) = (token, token, self.definition.is_some());
            match self.interpret() {
                Ok(()) => {}
                Err(Trouble::Mistake(mistake)) => return Err(mistake),
                Err(Trouble::Stop(Stop::Unfinished)) => return Err(self.about(mistakes::inside_a_definition)),
                Err(Trouble::Stop(Stop::NeedsRobot | Stop::Limit)) if self.has_loaded => {
                    return Err(self.about(mistakes::too_late));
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

    /// Compiles the rest of the text as one word that ends the program.
    pub(super) fn compile_the_rest(&mut self) -> Result<Address, Diagnostic> {
        let (entry, base) = (self.system.dictionary.end(), self.base());
        while let Some(token) = self.reader.word() {
            self.token = token;
            let action = self.look_up(token)?;
            match self.as_loading_word(action) {
                Some(word) => self.compile_at_top_level(word)?,
                None if self.system.dictionary.defines_a_word(action) => return Err(self.about(mistakes::too_late)),
                None => self.add(action)?,
            }
        }
        self.system.machine.memory.poke(BASE, Width::Cell, base);
        self.add(Action::Primitive(Primitive::Bye))?;
        Ok(entry)
    }

    fn compile_at_top_level(&mut self, word: LoadingWord) -> Result<(), Diagnostic> {
        if let LoadingWord::Base(base) = word {
            self.system.machine.memory.poke(BASE, Width::Cell, base);
        }
        match self.at_top_level(word)? {
            Some(actions) => self.add_all(actions),
            None if word.is_immediate() => Err(self.about(mistakes::outside_a_definition)),
            None => Err(self.about(mistakes::too_late)),
        }
    }

    /// What `word` comes to, if all that it needs of loading is to read on in the text.
    fn at_top_level(&mut self, word: LoadingWord) -> Result<Option<Vec<Action>>, Diagnostic> {
        Ok(Some(match word {
            LoadingWord::Comment { closer: '\n' } => {
                self.reader.skip_line();
                Vec::new()
            }
            LoadingWord::Comment { closer } => self.until(&[closer], true).map(|_| Vec::new())?,
            LoadingWord::Show => {
                let text = Phrase::verbatim(self.until(&[')'], false)?);
                vec![Action::Print(self.system.dictionary.keep_text(text))]
            }
            LoadingWord::Quote(quotation) => self.quote(quotation)?,
            LoadingWord::Tick => vec![Action::Literal(self.named_word()?.token())],
            LoadingWord::Char => {
                let first = self.name()?.chars().next().map_or(0, u32::from);
                vec![Action::Literal((first as i16).into())]
            }
            LoadingWord::Base(base) => vec![
                Action::Literal(base.into()),
                Action::Literal((BASE as i16).into()),
                Action::Primitive(Primitive::Store(Width::Cell)),
            ],
            _ => return Ok(None),
        }))
    }

    fn quote(&mut self, quotation: Quotation) -> Result<Vec<Action>, Diagnostic> {
        let text = self.until(&['"', '”', '“'], false)?;
        let dictionary = &mut self.system.dictionary;
        Ok(match quotation {
            Quotation::Print => vec![Action::Print(dictionary.keep_text(Phrase::verbatim(text)))],
            Quotation::Abort => {
                let words = self.translation.unwrap_or(Phrase::verbatim)(text);
                vec![Action::AbortIf(dictionary.keep_text(words))]
            }
            Quotation::Keep => {
                let kept = self.system.machine.memory.keep_string(text);
                let address = self.with_room(kept)?;
                vec![Action::Literal(address), Action::Literal((text.len() as i16).into())]
            }
        })
    }

    fn interpret(&mut self) -> Result<(), Trouble> {
        let action = self.look_up(self.token)?;
        let is_immediate = matches!(action, Action::Word(word) if self.system.dictionary.words[word.0].is_immediate);
        if self.is_compiling() && !is_immediate {
            return Ok(self.compile(action)?);
        }
        if self.definition.is_none()
            && let Some(word) = self.as_loading_word(action)
            && let Some(actions) = self.at_top_level(word)?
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

    fn serve(&mut self, request: Request) -> Result<(), Trouble> {
        match request {
            Request::Run(word) => self.run(word)?,
            Request::Compile(word) => self.compile(Action::Word(word))?,
            Request::Does(code) => match self.system.dictionary.words.last_mut().map(|it| &mut it.meaning) {
                Some(Meaning::Created { does, .. }) => *does = Some(code),
                _ => return Err(self.about(mistakes::nothing_created).into()),
            },
        }
        Ok(())
    }

    fn run(&mut self, word: LoadingWord) -> Result<(), Trouble> {
        if let Some(actions) = self.at_top_level(word)? {
            if matches!(word, LoadingWord::Quote(_)) && self.is_compiling() {
                self.open_definition()?;
                return Ok(self.add_all(actions)?);
            }
            return Ok(self.perform_all(actions)?);
        }
        match word {
            LoadingWord::Colon => self.start_definition()?,
            LoadingWord::Semicolon => self.end_definition()?,
            LoadingWord::Create => self.create()?,
            LoadingWord::Constant => {
                let (name, value) = (self.name()?, self.system.machine.pop()?);
                let word = self.define(name, Meaning::Constant(value))?;
                self.system.dictionary.reveal(word);
            }
            LoadingWord::Body => {
                let System {
                    machine, dictionary, ..
                } = &mut self.system;
                match dictionary
                    .of_token(machine.number()?)
                    .map(|word| dictionary.meaning(word))
                {
                    Some(Meaning::Created { data, .. }) => machine.data.push(data),
                    _ => return Err(Fault::NotAWord.into()),
                }
            }
            LoadingWord::Allot => {
                let bytes = self.system.machine.number()?;
                let allotted = self.system.machine.memory.allot(bytes);
                self.with_room(allotted)?;
            }
            LoadingWord::Immediate => {
                let dictionary = &mut self.system.dictionary;
                match dictionary.words[dictionary.built_in..].last_mut() {
                    Some(newest) => newest.is_immediate = true,
                    None => return Err(self.about(mistakes::nothing_created).into()),
                }
            }
            LoadingWord::SetState { compiles } => {
                self.open_definition()?;
                self.set_state(compiles);
            }
            _ => self.run_compiler_word(word)?,
        }
        Ok(())
    }

    fn run_compiler_word(&mut self, word: LoadingWord) -> Result<(), Trouble> {
        let defined = self.open_definition()?.word;
        let action = match word {
            LoadingWord::Control(word) => {
                let (mut site, definition) = self.site();
                let compiled = definition.map_or(Ok(()), |it| it.structures.compile(word, &mut site));
                return Ok(compiled.map_err(|problem| self.source.error(self.token, problem))?);
            }
            LoadingWord::Does => {
                self.require_closed_structures()?;
                Action::Does
            }
            LoadingWord::Postpone => match self.named_word()? {
                word if self.system.dictionary.words[word.0].is_immediate => Action::Word(word),
                word => Action::Compile(word),
            },
            LoadingWord::Literal => Action::Literal(self.system.machine.pop()?),
            LoadingWord::Recurse => {
                if let Meaning::Colon { is_recursive, .. } = &mut self.system.dictionary.words[defined.0].meaning {
                    *is_recursive = true;
                }
                Action::Word(defined)
            }
            _ => Action::Exit,
        };
        Ok(self.add(action)?)
    }

    fn start_definition(&mut self) -> Result<(), Diagnostic> {
        let (name, entry) = (self.name()?, self.system.dictionary.end());
        let is_recursive = false;
        self.definition = Some(Definition {
            word: self.define(name, Meaning::Colon { entry, is_recursive })?,
            span: self.source.span_of(name),
            structures: Structures::default(),
        });
        self.set_state(true);
        Ok(())
    }

    fn end_definition(&mut self) -> Result<(), Diagnostic> {
        let word = self.open_definition()?.word;
        self.require_closed_structures()?;
        self.add(Action::Exit)?;
        self.system.dictionary.reveal(word);
        self.definition = None;
        self.set_state(false);
        Ok(())
    }

    fn create(&mut self) -> Result<(), Diagnostic> {
        let name = self.name()?;
        let created = self.system.machine.memory.create(name);
        let object = self.with_room(created)?;
        let data = self.system.machine.memory.start_of(object);
        let word = self.define(name, Meaning::Created { data, does: None })?;
        let System {
            dictionary,
            machine,
            creations,
            ..
        } = &mut self.system;
        dictionary.reveal(word);
        if let Some(maker) = machine.pc.and_then(|pc| dictionary.built_in_at(pc)) {
            creations.push(Creation {
                object,
                maker: maker.to_owned(),
                given: machine.data.last().copied().unwrap_or_default().origin,
            });
        }
        Ok(())
    }

    fn define(&mut self, name: &str, meaning: Meaning) -> Result<WordId, Diagnostic> {
        if self.definition.is_some() {
            return Err(self.about(mistakes::inside_a_definition));
        }
        if self.system.dictionary.words.len() == MOST_WORDS {
            return Err(self.source.error(self.token, mistakes::too_large()));
        }
        Ok(self.system.dictionary.add(name, meaning))
    }

    fn open_definition(&self) -> Result<&Definition, Diagnostic> {
        self.definition
            .as_ref()
            .ok_or_else(|| self.about(mistakes::outside_a_definition))
    }

    fn require_closed_structures(&self) -> Result<(), Diagnostic> {
        match self.open_definition()?.structures.unclosed() {
            Some((opener, closer)) => Err(self.unclosed(opener, closer)),
            None => Ok(()),
        }
    }

    fn compile(&mut self, action: Action) -> Result<(), Diagnostic> {
        self.open_definition()?;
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

    fn set_state(&mut self, compiles: bool) {
        self.system
            .machine
            .memory
            .poke(STATE, Width::Cell, Cell::from(compiles).number);
    }

    fn base(&self) -> i16 {
        self.system.machine.memory.peek(BASE, Width::Cell)
    }

    fn look_up(&mut self, token: Span) -> Result<Action, Diagnostic> {
        let (text, dictionary) = (self.reader.slice(token), &self.system.dictionary);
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

    fn as_loading_word(&self, action: Action) -> Option<LoadingWord> {
        let Action::Word(word) = action else { return None };
        match self.system.dictionary.meaning(word) {
            Meaning::Loading(word) => Some(word),
            _ => None,
        }
    }

    fn name(&mut self) -> Result<&'s str, Diagnostic> {
        let name = self.reader.name().ok_or_else(|| self.about(mistakes::missing_name))?;
        Ok(self.reader.slice(name))
    }

    fn named_word(&mut self) -> Result<WordId, Diagnostic> {
        let name = self.name()?;
        let span = self.source.span_of(name);
        match self.look_up(span)? {
            Action::Word(word) => Ok(word),
            _ => Err(self.about(mistakes::missing_name)),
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

    fn about(&self, mistake: fn(&str) -> Problem) -> Diagnostic {
        self.source.error(self.token, mistake(self.reader.slice(self.token)))
    }
}
