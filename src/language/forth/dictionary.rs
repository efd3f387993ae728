//! The words and their code, which no program can read or overwrite.

use rustc_hash::FxHashMap;

use super::cell::Cell;
use super::words::{LoadingWord, Primitive};
use crate::text::{Phrase, Span};

/// An execution token is a word's number plus this, so that a small number is none.
const FIRST_TOKEN: usize = 1000;
pub(super) const MOST_WORDS: usize = 20_000;
pub(super) const MOST_INSTRUCTIONS: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct WordId(pub(super) usize);

/// A place in the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Address(pub(super) usize);

#[derive(Clone, Copy, Debug)]
pub(super) struct TextId(usize);

#[derive(Clone, Default)]
pub(super) struct Dictionary {
    pub(super) words: Vec<Entry>,
    by_name: FxHashMap<String, WordId>,
    pub(super) code: Vec<Instruction>,
    texts: Vec<Phrase>,
    /// How many of the words are not the program's own.
    pub(super) built_in: usize,
}

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) name: String,
    pub(super) meaning: Meaning,
    pub(super) is_immediate: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning {
    Primitive(Primitive),
    Loading(LoadingWord),
    Colon { entry: Address, is_recursive: bool },
    Constant(Cell),
    Created { data: Cell, does: Option<Address> },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub(super) action: Action,
    /// `None` in the prelude, whose errors belong to its caller.
    pub(super) span: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Literal(Cell),
    Word(WordId),
    Primitive(Primitive),
    Exit,
    Jump(Condition, Address),
    Print(TextId),
    AbortIf(TextId),
    /// Gives the code that follows to the newest word, and exits.
    Does,
    Compile(WordId),
}

/// When a jump is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Condition {
    Always,
    IsZero,
    /// The index of a `?DO` is its limit already.
    HasNoPass,
    /// These three move the loop's index on, and jump if it has another pass.
    Next,
    Loop,
    PlusLoop,
}

impl WordId {
    pub(super) fn token(self) -> Cell {
        Cell::from((FIRST_TOKEN + self.0) as i16)
    }
}

impl Address {
    pub(super) fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// Case is ignored, and so is a word processor's way with quotes.
pub(super) fn key(name: &str) -> String {
    name.to_uppercase().replace(['“', '”'], "\"").replace(['‘', '’'], "'")
}

impl Dictionary {
    /// The word cannot be found until it is revealed.
    pub(super) fn add(&mut self, name: &str, meaning: Meaning) -> WordId {
        self.words.push(Entry {
            name: name.to_owned(),
            meaning,
            is_immediate: matches!(meaning, Meaning::Loading(word) if word.is_immediate()),
        });
        WordId(self.words.len() - 1)
    }

    pub(super) fn reveal(&mut self, word: WordId) {
        self.by_name.insert(key(&self.words[word.0].name), word);
    }

    pub(super) fn find(&self, name: &str) -> Option<WordId> {
        self.by_name.get(&key(name)).copied()
    }

    pub(super) fn meaning(&self, word: WordId) -> Meaning {
        self.words[word.0].meaning
    }

    pub(super) fn of_token(&self, token: i16) -> Option<WordId> {
        let index = usize::try_from(token).ok()?.checked_sub(FIRST_TOKEN)?;
        (index < self.words.len()).then_some(WordId(index))
    }

    /// Where the next instruction will go.
    pub(super) fn end(&self) -> Address {
        Address(self.code.len())
    }

    pub(super) fn keep_text(&mut self, text: Phrase) -> TextId {
        self.texts.push(text);
        TextId(self.texts.len() - 1)
    }

    pub(super) fn text(&self, id: TextId) -> &Phrase {
        &self.texts[id.0]
    }

    pub(super) fn loading_word(&self, action: Action) -> Option<LoadingWord> {
        let Action::Word(word) = action else { return None };
        match self.meaning(word) {
            Meaning::Loading(word) => Some(word),
            _ => None,
        }
    }

    /// Whether `action` is a word that, before its first exit or jump, takes a name and defines it.
    pub(super) fn defines_a_word(&self, action: Action) -> bool {
        let Action::Word(word) = action else { return false };
        let Meaning::Colon { entry, .. } = self.meaning(word) else {
            return false;
        };
        for instruction in &self.code[entry.0..] {
            if matches!(instruction.action, Action::Exit | Action::Jump(..)) {
                break;
            }
            if let Some(LoadingWord::Create | LoadingWord::Constant) = self.loading_word(instruction.action) {
                return true;
            }
        }
        false
    }

    /// The built-in word that has this instruction in its code.
    pub(super) fn built_in_at(&self, address: Address) -> Option<&str> {
        let starts_before = |word: &&Entry| matches!(word.meaning, Meaning::Colon { entry, .. } if entry <= address);
        let word = self.words[..self.built_in].iter().rev().find(starts_before)?;
        self.code.get(address.0)?.span.is_none().then_some(&word.name)
    }
}
