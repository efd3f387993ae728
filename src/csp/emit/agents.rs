//! The channels and constants that a system of agents adds to its model.

use std::fmt::Write;

use super::names::Texts;
use super::notation::{comment, numbered, paragraph};
use crate::goal::Word;
use crate::ir::{Agents, Bound, Code, Op, Speech};
use crate::text::words::joined;

/// `has_pass` says whether the model declares that channel already.
pub(super) fn declarations(agents: &Agents, code: &Code, texts: &Texts, has_pass: bool) -> String {
    let mut text = paragraph(
        "The agents are data, in one heap. The environment picks who takes each turn, among those that are ready. \
         A run that needs more room than a bound gives does beyond, and stops.",
    );
    for (number, name) in agents.names.iter().enumerate() {
        text += &comment(&format!("turn.{number} is {name}"));
    }
    let bounds = joined(Bound::ALL.map(Bound::name_in_models), " | ");
    let _ = writeln!(text, "channel turn : {{0..{}}}", agents.names.len().max(1) - 1);
    let _ = writeln!(text, "datatype Bound = {bounds}\nchannel beyond : Bound");
    if !has_pass {
        text += "channel pass\n";
    }
    let words = code.nodes.iter().find_map(|node| match &node.op {
        Op::Say {
            speech: Speech::OneOf(_, words),
            ..
        } => Some(words),
        _ => None,
    });
    if let Some(words) = words {
        let _ = writeln!(
            text,
            "WORDS = {}",
            numbered(words.iter().map(|word| texts.word(&Word::from_text(word))))
        );
    }
    text + &format!("HEAP = {}\n\n", code.variables.len())
}
