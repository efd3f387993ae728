//! Runs the words that change the dictionary.

use super::{Definition, Loader, Trouble};
use crate::language::forth::cell::{Cell, Width};
use crate::language::forth::control::Structures;
use crate::language::forth::dictionary::{Action, MOST_WORDS, Meaning, WordId};
use crate::language::forth::fault::Fault;
use crate::language::forth::machine::Request;
use crate::language::forth::memory::STATE;
use crate::language::forth::mistakes;
use crate::language::forth::system::{Creation, System};
use crate::language::forth::words::LoadingWord;
use crate::text::Diagnostic;

impl Loader<'_> {
    pub(super) fn serve(&mut self, request: Request) -> Result<(), Trouble> {
        match request {
            Request::Run(word) => self.run(word)?,
            Request::Compile(word) => self.compile(Action::Word(word))?,
            Request::Does(code) => match self.system.dictionary.words.last_mut().map(|it| &mut it.meaning) {
                Some(Meaning::Created { does, .. }) => *does = Some(code),
                _ => return Err(self.mistake(mistakes::nothing_created).into()),
            },
        }
        Ok(())
    }

    fn run(&mut self, word: LoadingWord) -> Result<(), Trouble> {
        if let Some(actions) = self.read_on(word)? {
            if matches!(word, LoadingWord::Quote(_)) && self.is_compiling() {
                self.current_definition()?;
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
                    None => return Err(self.mistake(mistakes::nothing_created).into()),
                }
            }
            LoadingWord::SetState { compiles } => {
                self.current_definition()?;
                self.set_state(compiles);
            }
            _ => self.run_compiler_word(word)?,
        }
        Ok(())
    }

    fn run_compiler_word(&mut self, word: LoadingWord) -> Result<(), Trouble> {
        let defined = self.current_definition()?.word;
        let action = match word {
            LoadingWord::Control(word) => {
                let (mut site, definition) = self.site();
                if let Some(definition) = definition
                    && let Err(problem) = definition.structures.compile(word, &mut site)
                {
                    return Err(self.source.error(self.token, problem).into());
                }
                return Ok(());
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
        let word = self.current_definition()?.word;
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
            return Err(self.mistake(mistakes::inside_a_definition));
        }
        if self.system.dictionary.words.len() == MOST_WORDS {
            return Err(self.source.error(self.token, mistakes::too_large()));
        }
        Ok(self.system.dictionary.add(name, meaning))
    }

    fn require_closed_structures(&self) -> Result<(), Diagnostic> {
        match self.current_definition()?.structures.unclosed() {
            Some((opener, closer)) => Err(self.unclosed(opener, closer)),
            None => Ok(()),
        }
    }

    fn set_state(&mut self, compiles: bool) {
        self.system
            .machine
            .memory
            .poke(STATE, Width::Cell, Cell::from(compiles).number);
    }
}
