//! Words for what was found in place of what a goal wants.

use super::GoalWording;
use crate::goal::{Atom, Found, Shortfall, Unmet, Word};
use crate::report::wording::{at_most, output, place};
use crate::text::words::{Noun, count, fold, grouped, joined};
use crate::text::{Lang, tr};

impl GoalWording {
    /// What was so instead, as a clause.
    pub(crate) fn found(self, unmet: &Unmet) -> String {
        let mut findings: Vec<_> = unmet
            .shortfalls()
            .into_iter()
            .map(|shortfall| self.finding(shortfall))
            .collect();
        findings.dedup();
        self.joined(findings.into_iter(), true)
    }

    fn finding(self, Shortfall { atom, wanted, found }: &Shortfall) -> String {
        let lang = self.lang;
        let either =
            |english: [&str; 2], portuguese: [&str; 2]| lang.pick(english, portuguese)[usize::from(*wanted)].to_owned();
        match (found, atom) {
            (Found::Robot(cell), _) => tr!(lang, "it is {}", "ele está {}", place::at(lang, self.frame, *cell)),
            (Found::Heading(heading), _) => tr!(lang, "it is {}", "ele está {}", place::facing(lang, *heading)),
            (Found::Paint(Some(paint)), _) => tr!(lang, "it is {}", "está {}", paint.name(lang)),
            (Found::Paint(None), _) => tr!(lang, "it has no paint", "está sem tinta"),
            (Found::Number(number), _) => tr!(lang, "it is {}", "é {}", grouped(lang, number)),
            (Found::AtLeast(number), _) => tr!(lang, "it is {} or more", "é {} ou mais", grouped(lang, number)),
            (Found::Beacons(cells), _) if cells.is_empty() => tr!(lang, "none is left", "não resta nenhuma"),
            (Found::Beacons(cells), _) => {
                let places = joined(
                    at_most(lang, 5, cells.iter().map(|&cell| place::at(lang, self.frame, cell))),
                    "; ",
                );
                tr!(
                    lang,
                    "the map has {}: {places}",
                    "o mapa tem {}: {places}",
                    count(lang, cells.len(), Noun::Beacon)
                )
            }
            (Found::Stops(0), _) => {
                tr!(
                    lang,
                    "it never reaches the first of them",
                    "ele nunca chega ao primeiro deles"
                )
            }
            (Found::Stops(made), _) => {
                tr!(
                    lang,
                    "it makes only {made} of those stops in order",
                    "ele faz só {made} dessas paradas na ordem"
                )
            }
            (Found::Output(words), _) if words.is_empty() => tr!(lang, "it says nothing", "ele não fala nada"),
            (Found::Output(words), Atom::Said(meant)) if sound_alike(words, meant) => tr!(
                lang,
                "it says {}, which differs only in capital letters or accents{}",
                "ele fala {}, que difere só em maiúsculas ou acentos{}",
                output(lang, words),
                first_difference(lang, words, meant).unwrap_or_default()
            ),
            (Found::Output(words), _) => tr!(lang, "it says {}", "ele fala {}", output(lang, words)),
            (Found::Opposite, Atom::Beacon(_)) => {
                either(["there is one", "there is none"], ["há uma", "não há nenhuma"])
            }
            (Found::Opposite, Atom::Visited(_) | Atom::Route(_)) => either(
                ["it has been there", "it has not been there"],
                ["ele esteve lá", "ele não esteve lá"],
            ),
            (Found::Opposite, Atom::Bumped) => either(["it bumps", "it does not bump"], ["ele bate", "ele não bate"]),
            (Found::Opposite, Atom::Uses(construct)) => {
                let verb = either(["it uses", "it does not use"], ["ele usa", "ele não usa"]);
                format!("{verb} {}", construct.spelling(self.language))
            }
            (Found::Opposite, Atom::Believes(_)) => either(
                ["that is believed", "that is not believed"],
                ["ele acredita", "ele não acredita"],
            ),
            (Found::Opposite, Atom::Said(_)) => either(
                ["it says so", "it does not say so"],
                ["ele fala isso", "ele não fala isso"],
            ),
            (Found::Opposite, Atom::Carrying) => either(
                ["it carries one", "it carries none"],
                ["ele carrega uma", "ele não carrega nenhuma"],
            ),
            (Found::Opposite, _) => either(["it is", "it is not"], ["está", "não está"]),
        }
    }
}

fn sound_alike(said: &[Word], meant: &[Word]) -> bool {
    let sound = |word: &Word| fold(&word.to_string());
    said.iter().map(sound).eq(meant.iter().map(sound))
}

/// Names the letter, since a listener cannot hear the difference.
fn first_difference(lang: Lang, said: &[Word], meant: &[Word]) -> Option<String> {
    let (said, meant) = said.iter().zip(meant).find(|(said, meant)| said != meant)?;
    let (said, meant) = (said.to_string(), meant.to_string());
    let mut letters = said.chars().zip(meant.chars()).zip(1..);
    let ((written, wanted), place) = letters.find(|((written, wanted), _)| written != wanted)?;
    let remedy = if !written.to_lowercase().eq(wanted.to_lowercase()) {
        if wanted.is_ascii() {
            lang.pick("have no accent", "ficar sem acento")
        } else {
            lang.pick("have its accent", "levar seu acento")
        }
    } else if wanted.is_uppercase() {
        lang.pick("be a capital", "ser maiúscula")
    } else {
        lang.pick("be a small letter", "ser minúscula")
    };
    Some(tr!(
        lang,
        ": letter {place}, {wanted}, should {remedy}",
        ": a letra {place}, {wanted}, deve {remedy}"
    ))
}
