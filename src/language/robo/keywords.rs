//! ROBO's keywords in English, Dutch, Portuguese, Spanish, German and French. `translations` has the rest.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::translations;
use crate::construct::Construct::{self, Builtin as builtin, Control as control};
use crate::construct::{Builtin, Control};
use crate::robot::{Compass, Feature, Gear, Grip, Paint, Rotation, Side};
use crate::text::words::fold;

const fn look(side: Side, feature: Feature) -> Construct {
    builtin(Builtin::Look(side, feature))
}

/// Each construct with its spellings, English first. The Portuguese one is marked.
#[rustfmt::skip]
const KEYWORDS: &[(Construct, &str)] = &[
    (builtin(Builtin::Drive(Gear::Forward)), "forward vooruit pt:andarFrente adelante vorwärts avance avantce"),
    (builtin(Builtin::Drive(Gear::Backward)), "backward achteruit pt:andarTrás atrás rückwärts recule"),
    (builtin(Builtin::Turn(Rotation::Left)), "left links pt:virarEsquerda izquierda tourneGauche"),
    (builtin(Builtin::Turn(Rotation::Right)), "right rechts pt:virarDireita derecha tourneDroite"),
    (builtin(Builtin::Go(Compass::North)), "north noord pt:andarNorte norte norden nord"),
    (builtin(Builtin::Go(Compass::South)), "south zuid pt:andarSul sur süden sud"),
    (builtin(Builtin::Go(Compass::East)), "east oost pt:andarLeste este osten est"),
    (builtin(Builtin::Go(Compass::West)), "west pt:andarOeste oeste westen ouest"),
    (builtin(Builtin::Brush(Some(Paint::White))), "paintWhite verfWit pt:pintarBranco pintarBlanco maleWeiß peindreEnBlanc"),
    (builtin(Builtin::Brush(Some(Paint::Black))), "paintBlack verfZwart pt:pintarPreto pintarNegro maleSchwarz peindreEnNoir"),
    (builtin(Builtin::Brush(None)), "stopPainting stopVerven pt:pararPintar detenerPintar beendeMalen stopPeindre"),
    (builtin(Builtin::Grip(Grip::PickUp)), "pickUp pakOp pt:pegar tomar nimmAuf prendre"),
    (builtin(Builtin::Grip(Grip::PutDown)), "putDown zetNeer pt:soltar poner gibAb poser"),
    (builtin(Builtin::FlipCoin), "flipCoin kopOfMunt pt:sortear lanzarMoneda wirfMünze hasard"),
    (look(Side::Left, Feature::Obstacle), "leftIsObstacle linksIsObstakel pt:temObstáculoEsquerda izquierdaEsObstáculo linksIstEinHindernis obstacleAGauche"),
    (look(Side::Left, Feature::Clear), "leftIsClear linksIsVrij pt:vazioEsquerda izquierdaEsClaro linksIstFrei rienAGauche"),
    (look(Side::Left, Feature::Beacon), "leftIsBeacon linksIsBaken pt:temObjetoEsquerda izquierdaEsBaliza linksIstEineSonde beaconAGauche"),
    (look(Side::Left, Feature::White), "leftIsWhite linksIsWit pt:brancoEsquerda izquierdaEsBlanco linksIstWeiß blancAGauche"),
    (look(Side::Left, Feature::Black), "leftIsBlack linksIsZwart pt:pretoEsquerda izquierdaEsNegro linksIstSchwarz noirAGauche"),
    (look(Side::Front, Feature::Obstacle), "frontIsObstacle voorIsObstakel pt:temObstáculoFrente frenteEsObstáculo vorneIstEinHindernis obstacleDevant"),
    (look(Side::Front, Feature::Clear), "frontIsClear voorIsVrij pt:vazioFrente frenteEsClaro vorneIstFrei rienDevant"),
    (look(Side::Front, Feature::Beacon), "frontIsBeacon voorIsBaken pt:temObjetoFrente frenteEsBaliza vorneIstEineSonde beaconDevant"),
    (look(Side::Front, Feature::White), "frontIsWhite voorIsWit pt:brancoFrente frenteEsBlanco vorneIstWeiß blancDevant"),
    (look(Side::Front, Feature::Black), "frontIsBlack voorIsZwart pt:pretoFrente frenteEsNegro vorneIstSchwarz noirDevant"),
    (look(Side::Right, Feature::Obstacle), "rightIsObstacle rechtsIsObstakel pt:temObstáculoDireita derechaEsObstáculo rechtsIstEinHindernis obstacleADroite"),
    (look(Side::Right, Feature::Clear), "rightIsClear rechtsIsVrij pt:vazioDireita derechaEsClaro rechtsIstFrei rienADroite"),
    (look(Side::Right, Feature::Beacon), "rightIsBeacon rechtsIsBaken pt:temObjetoDireita derechaEsBaliza rechtsIstEineSonde beaconADroite"),
    (look(Side::Right, Feature::White), "rightIsWhite rechtsIsWit pt:brancoDireita derechaEsBlanco rechtsIstWeiß blancADroite"),
    (look(Side::Right, Feature::Black), "rightIsBlack rechtsIsZwart pt:pretoDireita derechaEsNegro rechtsIstSchwarz noirADroite"),
    (control(Control::Repeat), "repeat herhaal pt:repetir wiederhole refaire"),
    (control(Control::While), "repeatWhile herhaalZolang pt:repetirEnquanto repetirMientras wiederholeSolange refaireTantque"),
    (control(Control::If), "if als pt:se si wenn"),
    (control(Control::Else), "else anders pt:senão sino otro sonst"),
    (control(Control::Break), "break doorbreekLus pt:sair interrumpir brecheAb pause"),
    (control(Control::End), "end einde pt:fim final"),
    (control(Control::Procedure), "procedure pt:procedimento procedimiento"),
    (control(Control::Return), "return retourneer pt:voltar"),
    (control(Control::Not), "not niet no"),
    (control(Control::And), "and en y"),
    (control(Control::Or), "or of"),
    (builtin(Builtin::Truth(true)), "true waar verdadero"),
    (builtin(Builtin::Truth(false)), "false onwaar falso"),
    (builtin(Builtin::Grip(Grip::EatUp)), "eatUp eetOp"),
    (builtin(Builtin::Say), "show"),
];

#[derive(Clone, Copy)]
pub(super) struct Keyword {
    pub(super) construct: Construct,
    pub(super) is_english: bool,
    pub(super) is_portuguese: bool,
    pub(super) spelling: &'static str,
}

pub(super) fn all() -> impl Iterator<Item = Keyword> {
    KEYWORDS.iter().flat_map(|&(construct, spellings)| {
        let keyword = move |(index, spelling): (usize, &'static str)| Keyword {
            construct,
            is_english: index == 0,
            is_portuguese: spelling.starts_with("pt:"),
            spelling: spelling.trim_start_matches("pt:"),
        };
        spellings.split(' ').enumerate().map(keyword)
    })
}

pub(super) fn lookup(word: &str) -> Option<Keyword> {
    listed(word).or_else(|| translated(word))
}

fn listed(word: &str) -> Option<Keyword> {
    static BY_SPELLING: LazyLock<FxHashMap<String, Keyword>> =
        LazyLock::new(|| all().map(|keyword| (fold(keyword.spelling), keyword)).collect());
    BY_SPELLING.get(&fold(word)).copied()
}

fn translated(word: &str) -> Option<Keyword> {
    let translation = translations::lookup(word)?;
    Some(Keyword {
        construct: listed(translation.english)?.construct,
        is_english: false,
        is_portuguese: false,
        spelling: translation.spelling,
    })
}

pub(super) fn takes_a_number(word: &str) -> bool {
    construct(word).is_some_and(|construct| match construct {
        Construct::Builtin(command) => command.takes_a_value(),
        other => other == control(Control::Repeat),
    })
}

pub(super) fn construct(word: &str) -> Option<Construct> {
    lookup(word).map(|keyword| keyword.construct)
}

pub(super) fn is_keyword(word: &str) -> bool {
    lookup(word).is_some()
}

pub(super) fn is_english_keyword(word: &str) -> bool {
    listed(word).is_some_and(|keyword| keyword.is_english)
}

pub(super) fn spelling(construct: Construct) -> Option<String> {
    static KEYWORDS: LazyLock<Vec<Keyword>> = LazyLock::new(|| all().collect());
    KEYWORDS
        .iter()
        .find(|keyword| keyword.construct == construct)
        .map(|keyword| keyword.spelling.to_owned())
}

/// Every spelling, the English ones first.
pub(super) fn spellings() -> impl Iterator<Item = &'static str> {
    let english = all().filter(|keyword| keyword.is_english);
    english
        .chain(all().filter(|keyword| !keyword.is_english))
        .map(|keyword| keyword.spelling)
}

#[cfg(test)]
mod tests {
    use super::{construct, translations};
    use crate::language::common::scanner::is_word_character;

    #[test]
    fn each_translation_is_one_word_with_one_meaning() {
        for translation in translations::all() {
            let (spelling, meaning) = (translation.spelling, construct(translation.english));
            assert!(
                meaning.is_some() && spelling.chars().all(is_word_character),
                "{spelling}"
            );
            assert_eq!(construct(spelling), meaning, "{spelling}");
            assert_eq!(construct(&spelling.to_uppercase()), meaning, "{spelling}");
        }
    }
}
