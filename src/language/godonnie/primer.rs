//! GoDonnie for an editor.

use super::keywords::{self, Keyword, Spelling};
use crate::construct::{Builtin, Control};
use crate::language::common::meanings::{is_basic, meaning};
use crate::language::primer::{Entry, Primer, PrimerWord, Role};
use crate::robot::{Bearing, Gear, Rotation};
use crate::text::{Lang, tr};

pub(super) fn primer(lang: Lang) -> Primer {
    let is_usual = |spelling: &&Spelling, lang| spelling.text == spelling.keyword.spelled(lang);
    let mut all: Vec<_> = keywords::all().collect();
    all.sort_by_key(|spelling| !is_usual(spelling, lang));
    let word = |spelling: &&'static Spelling| PrimerWord {
        spelling: &spelling.text,
        role: spelling.keyword.construct().map_or(Role::Control, Role::from),
        is_offered: is_usual(spelling, lang) || spelling.is_portuguese,
    };
    let entry = |spelling: &&'static Spelling| {
        let construct = spelling.keyword.construct()?;
        let unit = match spelling.keyword {
            Keyword::Builtin(Builtin::Turn(_)) => {
                lang.pick(" 90 degrees make a corner.", " 90 graus fazem uma esquina.")
            }
            _ => "",
        };
        Some(Entry {
            name: &spelling.text,
            role: construct.into(),
            example: example(lang, spelling.keyword),
            meaning: meaning(lang, construct) + unit,
            is_basic: is_basic(construct),
        })
    };
    Primer {
        comment: "--.*",
        words: all.iter().map(word).collect(),
        entries: all.iter().filter(|it| is_usual(it, lang)).filter_map(entry).collect(),
    }
}

fn example(lang: Lang, keyword: Keyword) -> String {
    let spelled = |keyword: Keyword| keyword.spelled(lang);
    let builtin = |builtin| spelled(Keyword::Builtin(builtin));
    let word = spelled(keyword);
    let [go, turn] = [Builtin::Drive(Gear::Forward), Builtin::Turn(Rotation::Right)].map(builtin);
    let is_clear = format!("{} > 1", builtin(Builtin::Distance(Bearing::Front)));
    let [then, otherwise, times, does, create] = [
        Keyword::Then,
        Keyword::Else,
        Keyword::Times,
        Keyword::Do,
        Keyword::Declare,
    ]
    .map(spelled);
    let block = |control, head: String, body: String| {
        let [open, close] = [Keyword::Open(control), Keyword::Close(control)].map(spelled);
        format!("{open} {head}\n    {body}\n{close}")
    };
    match keyword {
        Keyword::Builtin(Builtin::Turn(_)) => format!("{word} 90"),
        Keyword::Builtin(Builtin::Say) => tr!(lang, "{word} \"hello\"", "{word} \"oi\""),
        Keyword::Builtin(command) if command.takes_a_value() => format!("{word} 1"),
        Keyword::Builtin(Builtin::Distance(_) | Builtin::Position(Some(_)) | Builtin::Objects(_)) => {
            format!("{} {word}", builtin(Builtin::Say))
        }
        Keyword::Declare => format!("{word} n = 2\n{go} n"),
        Keyword::Else => block(
            Control::If,
            format!("{is_clear} {then}"),
            format!("{go} 1\n{otherwise}\n    {turn} 90"),
        ),
        Keyword::Open(control @ Control::If) => block(control, format!("{is_clear} {then}"), format!("{go} 1")),
        Keyword::Open(control @ Control::While) => block(control, format!("{is_clear} {does}"), format!("{go} 1")),
        Keyword::Open(control @ Control::Repeat) => block(control, format!("4 {times}"), format!("{go} 1")),
        Keyword::Open(control @ Control::For) => block(
            control,
            format!("{create} i = 1; i < 4; i = i + 1 {does}"),
            format!("{go} i"),
        ),
        Keyword::Open(control) => {
            let name = tr!(lang, "corner", "esquina");
            block(control, format!("{name}: n {does}"), format!("{go} n\n    {turn} 90")) + &format!("\n{name} [2]")
        }
        _ => word.to_owned(),
    }
}
