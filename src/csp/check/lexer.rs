//! CSPm's tokens, as FDR reads them.
//!
//! A line break ends a declaration, unless the token before it cannot end one or the token after it cannot start one.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while};
use nom::character::complete::{anychar, char, digit1, satisfy};
use nom::combinator::{opt, recognize};
use nom::{IResult, Parser};

use super::fault::{Reason, Refusal};
use crate::text::Line;

/// The token for a line break that ends a declaration.
pub(super) const BREAK: &str = "\n";

/// Longer signs first. Those that the parser has no use for are here so that it can refuse them by name.
#[rustfmt::skip]
const SIGNS: &[&str] = &[
    "[FD=", "[T=", "[F=", "|~|", "|||", "<->", "(| ", "=>*", "[[", "]]", "[|", "|]", "[]", "[>", "[+", "|>", "/\\",
    "/+", "|\\", "||", "{|", "|}", "|)", "::", "..", "->", "<-", "=>", "==", "!=", "<=", ">=", "@@", "(", ")", "{", "}",
    "[", "]", "<", ">", "=", ",", ".", "|", "\\", "@", ":", ";", "?", "!", "+", "-", "*", "/", "%", "^", "#", "&", "$",
    "_",
];

/// The keywords that stand inside a term.
const INNER_KEYWORDS: [&str; 8] = ["and", "or", "not", "if", "then", "else", "let", "within"];
#[rustfmt::skip]
const OPENING_KEYWORDS: [&str; 14] = [
    "assert", "channel", "datatype", "nametype", "include", "subtype", "external", "transparent", "module", "exports",
    "endmodule", "instance", "Timed", "print",
];

pub(crate) fn is_keyword(word: &str) -> bool {
    INNER_KEYWORDS.contains(&word)
        || OPENING_KEYWORDS.contains(&word)
        || ["true", "false", "True", "False", "Proc"].contains(&word)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'s> {
    /// Empty at the end of the text. A property such as `:[deadlock free [F]]` is one token.
    pub(super) text: &'s str,
    pub(super) line: Line,
}

impl Token<'_> {
    pub(super) fn is_name(self) -> bool {
        is_word(self.text) && !INNER_KEYWORDS.contains(&self.text) && !OPENING_KEYWORDS.contains(&self.text)
    }

    fn joins_previous_line(self) -> bool {
        if is_word(self.text) {
            return INNER_KEYWORDS.contains(&self.text) || ["true", "false"].contains(&self.text);
        }
        !["-", "<", "(", "{", "{|", "(| ", "#", "include"].contains(&self.text)
    }

    fn joins_next_line(self) -> bool {
        let ends_a_term = self.is_name()
            || self.text.starts_with(|c: char| c.is_ascii_digit() || "\"'".contains(c))
            || [")", "}", "|}", "|)", "]]", ">"].contains(&self.text);
        !ends_a_term && !self.text.starts_with(":[")
    }
}

fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
}

pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>, Refusal> {
    let mut tokens: Vec<Token<'_>> = Vec::with_capacity(text.len() / 4);
    let mut cursor = Cursor {
        rest: text,
        line: Line(1),
    };
    loop {
        let is_on_new_line = cursor.skip_blanks()?;
        let line = cursor.line;
        if cursor.rest.is_empty() {
            tokens.push(Token {
                text: "",
                line: tokens.last().map_or(line, |last| last.line),
            });
            return Ok(tokens);
        }
        let stray = || Reason::Syntax(cursor.rest.chars().take(1).collect()).on(line);
        let mut token = Token {
            text: lexeme(cursor.rest).ok_or_else(stray)?,
            line,
        };
        let before = &text[..text.len() - cursor.rest.len()];
        cursor.advance(token.text.len());
        if token.text == "::" && !before.ends_with(' ') && !cursor.rest.starts_with(' ') {
            // With no space beside it, it reaches into a module.
            token.text = "module";
        }
        if let Some(&last) = tokens.last()
            && is_on_new_line
            && !last.joins_next_line()
            && !token.joins_previous_line()
        {
            tokens.push(Token {
                text: BREAK,
                line: last.line,
            });
        }
        tokens.push(token);
    }
}

struct Cursor<'s> {
    rest: &'s str,
    line: Line,
}

impl Cursor<'_> {
    fn advance(&mut self, length: usize) {
        self.line.0 += self.rest.bytes().take(length).filter(|&byte| byte == b'\n').count() as u32;
        self.rest = &self.rest[length..];
    }

    /// Whether a line break was passed. One that is inside a block comment, or just before it, does not count.
    fn skip_blanks(&mut self) -> Result<bool, Refusal> {
        let mut has_break = false;
        loop {
            match self.rest.as_bytes() {
                [b'-', b'-', ..] => self.advance(self.rest.find('\n').unwrap_or(self.rest.len())),
                [b'{', b'-', ..] => {
                    let unclosed = || Reason::Syntax("{-".to_owned()).on(self.line);
                    self.advance(block_comment_length(self.rest).ok_or_else(unclosed)?);
                    has_break = false;
                }
                [blank, ..] if blank.is_ascii_whitespace() => {
                    has_break |= *blank == b'\n';
                    self.advance(1);
                }
                _ => return Ok(has_break),
            }
        }
    }
}

/// Block comments nest.
fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"{-" => (depth, at) = (depth + 1, at + 2),
            b"-}" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

fn lexeme(input: &str) -> Option<&str> {
    if let Ok((_, text)) = word_or_literal(input) {
        return Some(text);
    }
    let first = input.as_bytes()[0];
    SIGNS
        .iter()
        .find(|sign| sign.as_bytes()[0] == first && input.starts_with(**sign))
        .copied()
}

fn word_or_literal(input: &str) -> IResult<&str, &str> {
    // A prime may stand only at the end of a name.
    let word = (
        satisfy(|c| c.is_ascii_alphabetic()),
        take_while(|c: char| c.is_ascii_alphanumeric() || c == '_'),
        take_while(|c| c == '\''),
    );
    let string = (char('"'), take_till(|c| c == '"' || c == '\n'), char('"'));
    let character = (char('\''), opt(char('\\')), anychar, char('\''));
    let plain = || take_till(|c| "[]\n".contains(c));
    let property = (
        tag(":["),
        plain(),
        opt((char('['), plain(), char(']'), plain())),
        char(']'),
        opt(char(':')),
    );
    alt((
        recognize(word),
        digit1,
        recognize(string),
        recognize(character),
        recognize(property),
    ))
    .parse(input)
}
