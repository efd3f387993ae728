//! Pupils' names.

use unicode_normalization::char::is_combining_mark;

use super::refusal::Refusal;
use crate::text::words::{composed, fold, joined, printable};

const LONGEST_NAME: usize = 100;

/// As it is kept and shown. It must have something that can be seen.
pub(super) fn tidied(typed: &str) -> Result<String, Refusal> {
    let name = composed(&printable(&joined(typed.split_whitespace(), " ")));
    let shows =
        identity(&name).contains(|c: char| !is_combining_mark(c) && c != char::REPLACEMENT_CHARACTER && c != ' ');
    if shows && name.chars().count() <= LONGEST_NAME {
        Ok(name)
    } else {
        Err(Refusal::BadName)
    }
}

/// The same for two names that differ only in case, accents, or what cannot be seen.
pub(super) fn identity(name: &str) -> String {
    joined(fold(&name.replace(is_invisible, "")).split_whitespace(), " ")
}

/// Unicode's default-ignorable characters, and the blank braille pattern.
fn is_invisible(character: char) -> bool {
    matches!(character,
        '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{115f}' | '\u{1160}' | '\u{17b4}' | '\u{17b5}' | '\u{180b}'..='\u{180f}'
        | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{2800}' | '\u{3164}'
        | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{ffa0}' | '\u{fff0}'..='\u{fffb}' | '\u{1bca0}'..='\u{1bca3}'
        | '\u{1d173}'..='\u{1d17a}' | '\u{e0000}'..='\u{e0fff}')
}
