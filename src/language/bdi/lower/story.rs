//! Tells what an agent does, from what is in the heap at that moment.

use super::census::Predicate;
use super::layout::{SCALAR, Tag};
use crate::ir::{Expr, Narrator};
use crate::language::bdi::syntax::Change;
use crate::text::Phrase;
use crate::text::words::{joined, shortened};

/// A function's payload is its place times this, plus its owner.
pub(super) const OWNERS: i32 = 64;

/// What fills a gap in a tale. Each is given by its address, but an agent by its number.
#[derive(Clone, Debug)]
pub(super) enum Part {
    Agent(Expr),
    Value(Expr),
    Fact(Expr),
    Event(Expr),
    Text(String),
}

#[derive(Debug)]
pub(super) struct Tale {
    /// In English and in Portuguese, with `{}` for each part in turn.
    pub(super) words: [&'static str; 2],
    pub(super) parts: Vec<Part>,
}

#[derive(Debug)]
pub(super) struct Story {
    pub(super) tales: Vec<Tale>,
    pub(super) symbols: Vec<String>,
    pub(super) predicates: Vec<Predicate>,
    pub(super) functions: Vec<String>,
}

impl Part {
    pub(super) fn expr(&self) -> Expr {
        match self {
            Self::Agent(expr) | Self::Value(expr) | Self::Fact(expr) | Self::Event(expr) => expr.clone(),
            Self::Text(_) => Expr::Const(0),
        }
    }
}

impl Narrator for Story {
    fn tell(&self, tale: usize, values: &[i32], heap: &[i32]) -> Phrase {
        let Tale { words, parts } = &self.tales[tale];
        let spell = |(part, &value): (&Part, &i32)| match part {
            Part::Agent(_) => self.symbols[value as usize + 1].clone(),
            Part::Value(_) => self.value(&heap[value as usize..]),
            Part::Fact(_) => self.fact(&heap[value as usize..]),
            Part::Event(_) => {
                let event = &heap[value as usize..];
                format!("{} {}", Change::ALL[event[0] as usize].sign(), self.fact(&event[1..]))
            }
            Part::Text(text) => text.clone(),
        };
        let spelt: Vec<_> = parts
            .iter()
            .zip(values)
            .map(|part| shortened(&spell(part), 120))
            .collect();
        Phrase::new(|lang| {
            let fillings = spelt.iter().map(String::as_str).chain([""]);
            lang.pick(words[0], words[1])
                .split("{}")
                .zip(fillings)
                .flat_map(<[_; 2]>::from)
                .collect()
        })
    }
}

impl Story {
    fn value(&self, words: &[i32]) -> String {
        let (is, payload) = (|tag: Tag| words[0] == tag as i32, words[1]);
        if is(Tag::Number) {
            payload.to_string()
        } else if is(Tag::Truth) {
            (payload != 0).to_string()
        } else if is(Tag::Text) {
            let text = &self.symbols[payload as usize];
            let is_a_name =
                text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || c == '_');
            if is_a_name { text.clone() } else { format!("'{text}'") }
        } else if is(Tag::Function) {
            self.functions[(payload / OWNERS - 1) as usize].clone()
        } else if is(Tag::List) {
            format!("[{}]", self.values(&words[SCALAR as usize..], payload as usize))
        } else if is(Tag::Range) {
            format!("range({}, {})", words[2], i64::from(words[2]) + i64::from(payload))
        } else {
            "_".to_owned()
        }
    }

    fn values(&self, words: &[i32], count: usize) -> String {
        joined(
            words
                .chunks(SCALAR as usize)
                .take(count)
                .map(|scalar| self.value(scalar)),
            ", ",
        )
    }

    /// Without its annotations.
    fn fact(&self, words: &[i32]) -> String {
        match &self.predicates[words[0] as usize - 1] {
            Predicate { name, arity: 0 } => name.clone(),
            Predicate { name, arity } => format!("{name}({})", self.values(&words[1..], *arity)),
        }
    }
}
