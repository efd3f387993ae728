//! What a script declares and mentions, from its tokens alone. So it holds for CSPm outside the subset too.

use std::collections::BTreeSet;

use super::fault::Refusal;
use super::lexer::{BREAK, Token, tokens};
use crate::text::Line;

#[derive(Default)]
pub(crate) struct Outline<'s> {
    pub(crate) declared: Vec<Declaration<'s>>,
    pub(crate) mentioned: BTreeSet<&'s str>,
    pub(crate) assertions: Vec<Line>,
}

pub(crate) struct Declaration<'s> {
    pub(crate) name: &'s str,
    pub(crate) line: Line,
    /// A channel or a constructor, which makes a pattern of every parameter by its name.
    pub(crate) is_tag: bool,
}

impl<'s> Outline<'s> {
    pub(crate) fn of(text: &'s str) -> Result<Self, Refusal> {
        let tokens = tokens(text)?;
        let mentioned = tokens
            .iter()
            .filter(|token| token.is_name())
            .map(|token| token.text)
            .collect();
        let mut outline = Self {
            mentioned,
            ..Self::default()
        };
        let mut open_lets = 0;
        let ends_a_declaration = |token: &Token<'_>| {
            open_lets += i32::from(token.text == "let") - i32::from(token.text == "within");
            token.text == BREAK && open_lets <= 0
        };
        for declaration in tokens.split(ends_a_declaration) {
            outline.add(declaration);
        }
        Ok(outline)
    }

    fn add(&mut self, tokens: &[Token<'s>]) {
        let Some((first, rest)) = tokens.split_first() else {
            return;
        };
        let mut declare = |token: &Token<'s>, is_tag| {
            if token.is_name() {
                self.declared.push(Declaration {
                    name: token.text,
                    line: token.line,
                    is_tag,
                });
            }
        };
        match first.text {
            "assert" => self.assertions.push(first.line),
            "channel" => {
                for name in rest.iter().take_while(|token| token.text != ":") {
                    declare(name, true);
                }
            }
            "datatype" | "nametype" => {
                let mut open_braces = 0;
                for pair in tokens.windows(2) {
                    open_braces += i32::from(pair[0].text == "{") - i32::from(pair[0].text == "}");
                    match pair[0].text {
                        "datatype" | "nametype" => declare(&pair[1], false),
                        "=" | "|" if first.text == "datatype" && open_braces == 0 => declare(&pair[1], true),
                        _ => {}
                    }
                }
            }
            _ => declare(first, false),
        }
    }
}
