//! The main program, and the loading words that it may hold, since they only read on in the text.

use super::Loader;
use crate::language::forth::cell::Width;
use crate::language::forth::dictionary::{Action, Address};
use crate::language::forth::memory::BASE;
use crate::language::forth::mistakes;
use crate::language::forth::words::{LoadingWord, Primitive, Quotation};
use crate::text::{Diagnostic, Phrase};

impl Loader<'_> {
    /// Compiles the rest of the text as one word that ends the program.
    pub(in crate::language::forth) fn compile_the_rest(&mut self) -> Result<Address, Diagnostic> {
        let (entry, base) = (self.system.dictionary.end(), self.base());
        while let Some(token) = self.reader.word() {
            self.token = token;
            let action = self.look_up(token)?;
            match self.system.dictionary.loading_word(action) {
                Some(word) => self.compile_at_top_level(word)?,
                None if self.system.dictionary.defines_a_word(action) => return Err(self.mistake(mistakes::too_late)),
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
        match self.read_on(word)? {
            Some(actions) => self.add_all(actions),
            None if word.is_immediate() => Err(self.mistake(mistakes::outside_a_definition)),
            None => Err(self.mistake(mistakes::too_late)),
        }
    }

    /// What `word` comes to, if all that it needs of loading is to read on in the text.
    pub(super) fn read_on(&mut self, word: LoadingWord) -> Result<Option<Vec<Action>>, Diagnostic> {
        Ok(Some(match word {
            LoadingWord::Comment { closer: '\n' } => {
                self.reader.skip_line();
                Vec::new()
            }
            LoadingWord::Comment { closer } => {
                self.until(&[closer], true)?;
                Vec::new()
            }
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
}
