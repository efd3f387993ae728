//! Names in the model. A pupil's are prefixed and made ASCII, so that none can clash with CSPm's or the prelude's.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::notation::{comment, integer};
use crate::goal::Word;
use crate::ir::{Code, Op, Speech};
use crate::text::words::fold;

/// Hands out names that differ from each other.
#[derive(Default)]
pub(super) struct Namer {
    uses: FxHashMap<String, usize>,
    taken: FxHashSet<String>,
}

impl Namer {
    /// `wanted` itself the first time, then with a prime or two, then with a number. A prime may only end a name.
    pub(super) fn unique(&mut self, wanted: String) -> String {
        let uses = self.uses.entry(wanted.clone()).or_default();
        loop {
            *uses += 1;
            let name = match *uses {
                few @ 1..=3 => format!("{wanted}{}", "'".repeat(few - 1)),
                many => format!("{wanted}_{many}"),
            };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

pub(super) fn ascii(name: &str) -> String {
    fold(name)
        .chars()
        .take(40)
        .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' })
        .collect()
}

/// The texts that programs can say, numbered from 1. Their characters appear in the model only in comments.
pub(super) struct Texts(BTreeMap<String, usize>);

impl Texts {
    pub(super) fn of<'a>(codes: impl IntoIterator<Item = &'a Code>) -> Self {
        let mut texts = BTreeMap::new();
        for node in codes.into_iter().flat_map(|code| &code.nodes) {
            let said = match &node.op {
                Op::Say {
                    speech: Speech::Text(text),
                    ..
                } => std::slice::from_ref(text),
                Op::Say {
                    speech: Speech::OneOf(_, texts),
                    ..
                } => texts,
                _ => &[],
            };
            for text in said {
                let number = texts.len() + 1;
                texts.entry(text.clone()).or_insert(number);
            }
        }
        Self(texts)
    }

    /// A text that no program says is number 0.
    pub(super) fn word(&self, word: &Word) -> String {
        match word {
            Word::Number(number) => format!("number({})", integer(*number)),
            Word::Text(text) => format!("text({})", self.0.get(text).unwrap_or(&0)),
        }
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    /// A comment on each.
    pub(super) fn listing(&self) -> String {
        let by_number: BTreeMap<_, _> = self.0.iter().map(|(text, number)| (number, text)).collect();
        by_number
            .iter()
            .map(|(number, text)| comment(&format!("text({number}) is \"{text}\"")))
            .collect()
    }
}
