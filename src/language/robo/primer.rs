//! ROBO for an editor.

use super::keywords::{self, Keyword};
use super::translations;
use crate::construct::{Builtin, Construct, Control};
use crate::language::common::meanings::{is_basic, meaning};
use crate::language::primer::{Entry, Primer, PrimerWord};
use crate::robot::{Feature, Gear, Rotation, Side};
use crate::text::{Lang, tr};

pub(super) fn primer(lang: Lang) -> Primer {
    let mut all: Vec<_> = keywords::all().collect();
    all.extend(translations::all().filter_map(|it| keywords::lookup(it.spelling)));
    let is_own = |keyword: &Keyword| keyword.spelling == spelled(lang, keyword.construct);
    all.sort_by_cached_key(|keyword| !is_own(keyword));
    let word = |keyword: &Keyword| PrimerWord {
        spelling: keyword.spelling,
        role: keyword.construct.into(),
        is_offered: keyword.is_english || is_own(keyword),
    };
    let entry = |construct: Construct, name| Entry {
        name,
        role: construct.into(),
        example: example(lang, construct),
        meaning: meaning(lang, construct),
        is_basic: is_basic(construct),
    };
    let own = keywords::all().filter(is_own);
    let mut entries: Vec<_> = own.map(|keyword| entry(keyword.construct, keyword.spelling)).collect();
    entries.push(entry(Construct::Control(Control::Variable), "="));
    Primer {
        comment: "#.*",
        words: all.iter().map(word).collect(),
        entries,
    }
}

/// In English where the language has no spelling of its own.
fn spelled(lang: Lang, construct: Construct) -> &'static str {
    let suits = |it: &Keyword| it.construct == construct && (it.is_english || (it.is_portuguese && lang == Lang::Pt));
    keywords::all().filter(suits).last().map_or("", |it| it.spelling)
}

fn example(lang: Lang, construct: Construct) -> String {
    let builtin = |builtin| spelled(lang, Construct::Builtin(builtin));
    let control = |control| spelled(lang, Construct::Control(control));
    let word = spelled(lang, construct);
    let [go, turn] = [Builtin::Drive(Gear::Forward), Builtin::Turn(Rotation::Right)].map(builtin);
    let [clear, aside] = [Side::Front, Side::Left].map(|side| builtin(Builtin::Look(side, Feature::Clear)));
    let when = |condition: &str, action: &str| format!("{} ({condition}) {{\n    {action}\n}}", control(Control::If));
    let name = tr!(lang, "corner", "esquina");
    match construct {
        Construct::Builtin(Builtin::Drive(_) | Builtin::Go(_) | Builtin::Say) => format!("{word}(1)"),
        Construct::Builtin(command) if command.is_command() => word.to_owned(),
        Construct::Control(Control::Repeat) => format!("{word}(4) {{\n    {go}(1)\n}}"),
        Construct::Control(Control::While) => format!("{word}({clear}) {{\n    {go}(1)\n}}"),
        Construct::Control(Control::If) => when(clear, &format!("{go}(1)")),
        Construct::Control(Control::Else) => format!("{} {word} {{\n    {turn}\n}}", when(clear, &format!("{go}(1)"))),
        Construct::Control(Control::Break) => format!("{} {{\n    {turn}\n    {word}\n}}", control(Control::Repeat)),
        Construct::Control(Control::End) => word.to_owned(),
        Construct::Control(Control::Procedure) => {
            format!("{word} {name}(n) {{\n    {go}(n)\n    {turn}\n}}\n{name}(2)")
        }
        Construct::Control(Control::Return) => {
            let twice = tr!(lang, "twice", "dobro");
            format!(
                "{} {twice}(n) {{\n    {word}(n + n)\n}}\n{go}({twice}(2))",
                control(Control::Procedure)
            )
        }
        Construct::Control(Control::Not) => when(&format!("{word} {clear}"), turn),
        Construct::Control(Control::And | Control::Or) => when(&format!("{clear} {word} {aside}"), turn),
        Construct::Control(_) => format!("n = 2\n{go}(n)"),
        _ => when(word, turn),
    }
}
