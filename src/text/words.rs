//! Small helpers for comparing words and building sentences.

use std::fmt::{Display, Write};

use unicode_normalization::UnicodeNormalization;

use super::Lang;

/// Those of the Latin, Greek and Cyrillic scripts. The marks of other scripts tell words apart.
const ACCENTS: std::ops::RangeInclusive<char> = '\u{300}'..='\u{36f}';

/// The word in lower case and without accents.
pub(crate) fn fold(word: &str) -> String {
    if word.is_ascii() {
        return word.to_ascii_lowercase();
    }
    word.nfd()
        .filter(|c| !ACCENTS.contains(c))
        .collect::<String>()
        .to_lowercase()
        .replace('ß', "ss")
}

/// The text with its accents composed, as macOS does not store them.
pub(crate) fn composed(text: &str) -> String {
    if text.is_ascii() {
        text.to_owned()
    } else {
        text.nfc().collect()
    }
}

/// A key that sorts names as people do: without regard to case or accents, and with 2 before 10.
pub(crate) fn natural_order(name: &str) -> String {
    let folded = fold(name);
    let runs = folded
        .as_bytes()
        .chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit())
        .map(String::from_utf8_lossy);
    let padded = runs.map(|run| {
        if run.starts_with(|c: char| c.is_ascii_digit()) {
            format!("{run:0>20}")
        } else {
            run.into_owned()
        }
    });
    padded.chain(["\0".to_owned(), name.to_owned()]).collect()
}

/// The candidate that `word` is most likely a misspelling of. The earliest wins a tie.
pub(crate) fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = fold(word);
    let allowed = (word.len() / 3).min(3);
    let mut best = None;
    let mut to_beat = allowed + 1;
    for candidate in candidates {
        if candidate.len().abs_diff(word.len()) < to_beat {
            let distance = strsim::osa_distance(&word, &fold(candidate));
            if distance < to_beat {
                (best, to_beat) = (Some(candidate), distance);
            }
        }
    }
    best
}

/// The text on one line, without the characters that could steer a terminal or reorder what is shown.
pub(crate) fn printable(text: &str) -> String {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return text.to_owned();
    }
    let tame = |c: char| match c {
        '\t' | '\n' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        c if c.is_control() => '\u{fffd}',
        c => c,
    };
    text.chars().map(tame).collect()
}

/// The first `limit` characters, with an ellipsis if there were more.
pub(crate) fn shortened(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    }
}

pub(crate) fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let mut text = String::new();
    for (index, item) in items.into_iter().enumerate() {
        let _ = write!(text, "{}{item}", if index > 0 { separator } else { "" });
    }
    text
}

/// "a, b and c".
pub(crate) fn list(lang: Lang, items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<_> = items.into_iter().collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {} {last}", joined(rest, ", "), lang.pick("and", "e")),
        _ => joined(items, ""),
    }
}

/// A whole number with its thousands marked: 1,225,194 or 1.225.194.
pub(crate) fn grouped(lang: Lang, number: impl Display) -> String {
    let digits = number.to_string();
    let mut marked = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if (digits.len() - index).is_multiple_of(3) && marked.ends_with(|c: char| c.is_ascii_digit()) {
            marked.push(lang.pick(',', '.'));
        }
        marked.push(digit);
    }
    marked
}

/// A number with at most `places` decimals, and the language's decimal mark.
pub(crate) fn decimal(lang: Lang, number: f64, places: usize) -> String {
    let fixed = format!("{number:.places$}");
    let short = if places > 0 {
        fixed.trim_end_matches('0').trim_end_matches('.')
    } else {
        &fixed
    };
    short.replace('.', lang.pick(".", ","))
}

/// Things that messages count.
#[derive(Clone, Copy)]
pub(crate) enum Noun {
    Step,
    Degree,
    Time,
    Second,
    Cell,
    Column,
    Row,
    Beacon,
    Value,
    State,
    Map,
    Student,
    Exercise,
    Program,
    Sentence,
}

/// "1 step", "3 steps".
pub(crate) fn count(lang: Lang, number: impl Display, noun: Noun) -> String {
    let [one, many] = match noun {
        Noun::Step => lang.pick(["step", "steps"], ["passo", "passos"]),
        Noun::Degree => lang.pick(["degree", "degrees"], ["grau", "graus"]),
        Noun::Time => lang.pick(["time", "times"], ["vez", "vezes"]),
        Noun::Second => lang.pick(["second", "seconds"], ["segundo", "segundos"]),
        Noun::Cell => lang.pick(["cell", "cells"], ["casa", "casas"]),
        Noun::Column => lang.pick(["column", "columns"], ["coluna", "colunas"]),
        Noun::Row => lang.pick(["row", "rows"], ["fileira", "fileiras"]),
        Noun::Beacon => lang.pick(["beacon", "beacons"], ["baliza", "balizas"]),
        Noun::Value => lang.pick(["value", "values"], ["valor", "valores"]),
        Noun::State => lang.pick(["state", "states"], ["estado", "estados"]),
        Noun::Map => lang.pick(["map", "maps"], ["mapa", "mapas"]),
        Noun::Student => lang.pick(["student", "students"], ["estudante", "estudantes"]),
        Noun::Exercise => lang.pick(["exercise", "exercises"], ["exercício", "exercícios"]),
        Noun::Program => lang.pick(["program", "programs"], ["programa", "programas"]),
        Noun::Sentence => lang.pick(["sentence", "sentences"], ["sentença", "sentenças"]),
    };
    let number = grouped(lang, number);
    format!("{number} {}", if number == "1" { one } else { many })
}

/// The text with a capital first letter and a full stop.
pub(crate) fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    let mut sentence = String::with_capacity(text.len() + 1);
    sentence.extend(characters.next().into_iter().flat_map(char::to_uppercase));
    sentence.push_str(characters.as_str());
    if !sentence.ends_with(['.', '?', '!', ':']) {
        sentence.push('.');
    }
    sentence
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_follow_the_language() {
        assert_eq!(count(Lang::En, 1_225_194, Noun::Map), "1,225,194 maps");
        assert_eq!(count(Lang::Pt, 1, Noun::Time), "1 vez");
        assert_eq!(grouped(Lang::Pt, -123_456), "-123.456");
        assert_eq!(decimal(Lang::Pt, 6.666, 2), "6,67");
        assert_eq!(decimal(Lang::En, 10.0, 2), "10");
    }

    #[test]
    fn a_suggestion_must_be_close() {
        assert_eq!(closest("foward", ["backward", "forward"]), Some("forward"));
        assert_eq!(closest("x", ["if", "y"]), None);
    }

    #[test]
    fn terminal_escapes_are_tamed() {
        assert_eq!(printable("a\u{1b}[2J\nb"), "a\u{fffd}[2J b");
    }
}
