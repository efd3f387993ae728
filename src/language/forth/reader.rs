//! Reads a text word by word.

use crate::text::Span;

pub(super) struct Reader<'t> {
    text: &'t str,
    pub(super) offset: usize,
}

impl<'t> Reader<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { text, offset: 0 }
    }

    pub(super) fn slice(&self, span: Span) -> &'t str {
        &self.text[span.start..span.end]
    }

    pub(super) fn word(&mut self) -> Option<Span> {
        let start = self.offset + self.text[self.offset..].find(|c: char| !c.is_whitespace())?;
        let length = self.text[start..].find(char::is_whitespace);
        self.offset = length.map_or(self.text.len(), |length| start + length);
        Some(Span {
            start,
            end: self.offset,
        })
    }

    /// A name must stand on the line of the word that wants it.
    pub(super) fn name(&mut self) -> Option<Span> {
        let before = self.offset;
        self.word().filter(|name| !self.text[before..name.start].contains('\n'))
    }

    /// What follows the space after the last word, up to one of `closers`. `None` if there is none before the end of
    /// the line, or of the text if it `may_span_lines`.
    pub(super) fn until(&mut self, closers: &[char], may_span_lines: bool) -> Option<&'t str> {
        let rest = &self.text[self.offset..];
        let (length, closer) = rest
            .char_indices()
            .find(|(_, c)| closers.contains(c) || (*c == '\n' && !may_span_lines))?;
        self.offset += length + closer.len_utf8();
        let mut inside = rest[..length].chars();
        inside.next();
        closers.contains(&closer).then_some(inside.as_str())
    }

    pub(super) fn skip_line(&mut self) {
        self.offset = self.text[self.offset..]
            .find('\n')
            .map_or(self.text.len(), |length| self.offset + length);
    }
}

/// The number that `word` spells. One of too many digits gives the largest that there is.
pub(super) fn number(word: &str, base: u32) -> Option<i64> {
    if let Some(character) = word.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''))
        && let Ok(character) = character.parse::<char>()
    {
        return Some(u32::from(character).into());
    }
    let unsigned = word.strip_prefix('-').unwrap_or(word);
    let (base, digits) = match unsigned.split_at_checked(1) {
        Some(("$", digits)) => (16, digits),
        Some(("#", digits)) => (10, digits),
        Some(("%", digits)) => (2, digits),
        _ => (base, word),
    };
    let is_negative = word.starts_with('-') || digits.starts_with('-');
    let digits = digits.strip_prefix('-').unwrap_or(digits);
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(base)) {
        return None;
    }
    let size = i64::from_str_radix(digits, base).unwrap_or(i64::MAX);
    Some(if is_negative { -size } else { size })
}
