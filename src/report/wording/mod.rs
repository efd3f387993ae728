//! Every sentence about a result, in both languages.

mod agents;
pub(crate) mod assertion;
pub(crate) mod caveat;
pub(crate) mod charts;
pub(crate) mod controller;
pub(crate) mod describe;
pub(crate) mod ending;
mod endless;
pub(crate) mod equivalence;
pub(crate) mod error;
pub(crate) mod goal;
pub(crate) mod mending;
pub(crate) mod moment;
pub(crate) mod narration;
pub(crate) mod place;
mod quotation;
mod supposition;
pub(crate) mod verdict;

use crate::goal::Word;
use crate::text::words::{joined, shortened};
use crate::text::{Lang, tr};

/// An output as it would be read out, or "nothing".
fn output(lang: Lang, words: &[Word]) -> String {
    const MOST_WORDS: usize = 20;
    let shown = joined(words.iter().take(MOST_WORDS).map(quoted), ", ");
    match words.len() {
        0 => lang.pick("nothing", "nada").to_owned(),
        1..=MOST_WORDS => shown,
        _ => tr!(lang, "{shown} and more", "{shown} e mais"),
    }
}

fn quoted(word: &Word) -> String {
    match word {
        Word::Number(number) => number.to_string(),
        Word::Text(text) => format!("\"{}\"", shortened(text, 200)),
    }
}

/// The first `most` items, and a last one that counts the rest.
fn at_most(lang: Lang, most: usize, items: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(most).collect();
    let more = items.count();
    if more > 0 {
        shown.push(tr!(lang, "and {more} more", "e mais {more}"));
    }
    shown
}
