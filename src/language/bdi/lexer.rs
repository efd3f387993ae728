//! Cuts a text into lines of tokens. Brackets and strings may span lines.

use crate::text::{Diagnostic, Problem, Source, phrase};

const SIGNS: [&str; 22] = [
    "...", ":-", "==", "!=", "<=", ">=", "(", ")", "[", "]", ",", ".", ":", "=", "<", ">", "+", "-", "*", "/", "%", "@",
];
const TAB_STOP: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    Real,
    /// Without its quotes.
    Text,
    Sign,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'s> {
    pub(super) kind: Kind,
    pub(super) text: &'s str,
}

/// It has at least one token.
pub(super) struct Row<'s> {
    pub(super) indent: usize,
    pub(super) tokens: Vec<Token<'s>>,
}

/// `text` is a slice of `source`.
pub(super) fn rows<'s>(source: &Source, text: &'s str) -> Result<Vec<Row<'s>>, Diagnostic> {
    let (mut rows, mut open_brackets) = (Vec::<Row<'s>>::new(), Vec::new());
    // `None` once the line has a token.
    let (mut rest, mut indent) = (text, Some(0));
    while let Some(first) = rest.chars().next() {
        if rest.starts_with("//") {
            rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
            continue;
        }
        if first.is_whitespace() {
            indent = match first {
                '\n' if open_brackets.is_empty() => Some(0),
                '\t' => indent.map(|width| (width / TAB_STOP + 1) * TAB_STOP),
                _ => indent.map(|width| width + 1),
            };
            rest = &rest[first.len_utf8()..];
            continue;
        }
        let token;
        (token, rest) = next_token(rest, first).map_err(|(at, problem)| source.error_at(at, problem))?;
        match (token.kind, token.text) {
            (Kind::Sign, "(" | "[") => open_brackets.push(token.text),
            (Kind::Sign, ")" | "]") => {
                open_brackets.pop();
            }
            _ => {}
        }
        if let Some(indent) = indent.take() {
            rows.push(Row {
                indent,
                tokens: Vec::new(),
            });
        }
        if let Some(row) = rows.last_mut() {
            row.tokens.push(token);
        }
    }
    match open_brackets.last() {
        Some(bracket) => {
            let message = phrase!(
                "This bracket is never closed.",
                "Este parêntese ou colchete nunca é fechado."
            );
            Err(source.error_at(bracket, Problem::new("unclosed-bracket", message)))
        }
        None => Ok(rows),
    }
}

fn is_in_a_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The token, and what follows it. The error has the text that it is about.
fn next_token(text: &str, first: char) -> Result<(Token<'_>, &str), (&str, Problem)> {
    let cut = |kind, length: usize| {
        let (text, rest) = text.split_at(length);
        Ok((Token { kind, text }, rest))
    };
    let run = |from: usize, test: fn(char) -> bool| from + text[from..].find(|c| !test(c)).unwrap_or(text.len() - from);
    let digits = |from| run(from, |c| c.is_ascii_digit());
    let opener = &text[..first.len_utf8()];
    if let Some(closers) = ["'‘’", "\"“”"].into_iter().find(|quotes| quotes.contains(first)) {
        let inside = &text[opener.len()..];
        let closes = |c: char| {
            if first.is_ascii() {
                c == first
            } else {
                closers.contains(c)
            }
        };
        let message = phrase!("This string is never closed.", "Este texto nunca é fechado.");
        let (text, rest) = inside
            .split_once(closes)
            .ok_or((opener, Problem::new("unclosed-text", message)))?;
        return Ok((Token { kind: Kind::Text, text }, rest));
    }
    let whole = digits(0);
    if text[whole..].starts_with('.') && digits(whole + 1) > 1 {
        return cut(Kind::Real, digits(whole + 1));
    }
    match run(0, is_in_a_word) {
        0 => {}
        length if whole == 0 => return cut(Kind::Word, length),
        length if whole == length => return cut(Kind::Number, length),
        length => {
            let message = phrase!(
                "A name cannot start with a digit.",
                "Um nome não pode começar com um algarismo."
            );
            return Err((&text[..length], Problem::new("bad-name", message)));
        }
    }
    if let Some(sign) = SIGNS.iter().find(|sign| text.starts_with(**sign)) {
        return cut(Kind::Sign, sign.len());
    }
    let shown = if first.is_control() {
        format!("U+{:04X}", u32::from(first))
    } else {
        opener.to_owned()
    };
    let problem = Problem::new(
        "unknown-character",
        phrase!(
            "The character {shown} means nothing here.",
            "O caractere {shown} não significa nada aqui."
        ),
    );
    match first {
        '#' => Err((
            opener,
            problem.help(phrase!("A comment starts with //", "Um comentário começa com //")),
        )),
        _ => Err((opener, problem)),
    }
}
