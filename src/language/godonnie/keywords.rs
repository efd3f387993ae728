//! GoDonnie's keywords, in Portuguese and English. Many are two words.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::construct::{Builtin, Construct, Control};
use crate::robot::{Axis, Bearing, Colour, Gear, Rotation};
use crate::text::Lang;
use crate::text::words::fold;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Builtin(Builtin),
    Open(Control),
    Close(Control),
    Declare,
    Then,
    Else,
    Do,
    Times,
}

#[derive(Clone, Copy)]
pub(super) struct WrittenKeyword<'s> {
    pub(super) keyword: Keyword,
    pub(super) written: &'s str,
}

/// Keywords that stand alone, each with its spellings. A bar parts the Portuguese from the English. The first is the
/// one that messages and the printer use.
const WORDS: &[(Keyword, &str)] = &[
    (
        Keyword::Builtin(Builtin::Drive(Gear::Forward)),
        "PF,PARA FRENTE|FW,FORWARD",
    ),
    (
        Keyword::Builtin(Builtin::Drive(Gear::Backward)),
        "PT,PARA TRÁS|BW,BACKWARD,BACWARD",
    ),
    (
        Keyword::Builtin(Builtin::Turn(Rotation::Right)),
        "GD,GIRAR DIREITA|TR,RIGHT TURN",
    ),
    (
        Keyword::Builtin(Builtin::Turn(Rotation::Left)),
        "GE,GIRAR ESQUERDA|TL,LEFT TURN",
    ),
    (Keyword::Builtin(Builtin::Say), "FALAR|SPEAK"),
    (Keyword::Builtin(Builtin::Wait), "ESPERAR|WAIT"),
    (Keyword::Builtin(Builtin::Quit), "SAIR|QUIT,EXIT"),
    (Keyword::Builtin(Builtin::Scan), "ESPIAR|SCAN"),
    (Keyword::Builtin(Builtin::State), "ESTADO|STATE"),
    (Keyword::Builtin(Builtin::History), "HISTÓRICO|HISTORY"),
    (Keyword::Builtin(Builtin::Position(None)), POSITION),
    (Keyword::Declare, "CRIAR|VAR"),
    (Keyword::Open(Control::If), "SE|IF"),
    (Keyword::Then, "ENTÃO|THEN"),
    (Keyword::Else, "SENÃO|ELSE"),
    (Keyword::Close(Control::If), "FIM SE|END IF"),
    (Keyword::Open(Control::For), "PARA|FOR"),
    (Keyword::Do, "FAÇA|DO"),
    (Keyword::Close(Control::For), "FIM PARA|END FOR"),
    (Keyword::Open(Control::While), "ENQUANTO|WHILE"),
    (Keyword::Close(Control::While), "FIM ENQUANTO|END WHILE"),
    (Keyword::Open(Control::Repeat), "REPITA|REPEAT"),
    (Keyword::Times, "VEZES|TIMES"),
    (Keyword::Close(Control::Repeat), "FIM REPITA|END REPEAT"),
    (Keyword::Open(Control::Procedure), "APRENDER|PROCEDURE"),
    (Keyword::Close(Control::Procedure), "FIM APRENDER|END PROCEDURE"),
];

const SEPARATORS: [char; 2] = [',', '|'];

const DISTANCE: &str = "DISTÂNCIA|DISTANCE";
const COLOUR: &str = "COR|COLOR";
const POSITION: &str = "POS,POSIÇÃO|POSITION";

const BEARINGS: [(Bearing, &str); 6] = [
    (Bearing::Front, "F"),
    (Bearing::FrontRight, "FD|FR"),
    (Bearing::FrontLeft, "FE|FL"),
    (Bearing::Back, "T|B"),
    (Bearing::BackRight, "TD|BR"),
    (Bearing::BackLeft, "TE|BL"),
];
const AXES: [(Axis, &str); 3] = [(Axis::X, "X"), (Axis::Y, "Y"), (Axis::Angle, "A")];
const COLOURS: [(Colour, &str); 3] = [
    (Colour::Blue, "AZUL|BLUE"),
    (Colour::Green, "VERDE|GREEN,GREN"),
    (Colour::Red, "VERMELHO|RED"),
];
const SWITCHES: [(bool, &str); 2] = [(true, "LIGADO|ON"), (false, "DESLIGADO|OFF")];

pub(super) struct Spelling {
    pub(super) keyword: Keyword,
    pub(super) text: String,
    /// Both, where a word is the same in each. Neither, where it mixes the two.
    pub(super) is_portuguese: bool,
    pub(super) is_english: bool,
}

struct Table {
    entries: Vec<Spelling>,
    by_spelling: FxHashMap<String, Keyword>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut entries: Vec<_> = WORDS.iter().flat_map(|&(keyword, row)| read(keyword, row)).collect();
    entries.extend(pairs(DISTANCE, &BEARINGS, Builtin::Distance));
    entries.extend(pairs("VIBRAR|VIBRATE", &BEARINGS, Builtin::Vibrate));
    entries.extend(pairs(POSITION, &AXES, |axis| Builtin::Position(Some(axis))));
    entries.extend(pairs(COLOUR, &COLOURS, Builtin::Objects));
    entries.extend(pairs("SOM|SOUND", &SWITCHES, Builtin::Sound));
    entries.extend(pairs("CINTO|BELT", &SWITCHES, Builtin::Belt));
    let by_spelling = entries.iter().map(|it| (fold(&it.text), it.keyword)).collect();
    Table { entries, by_spelling }
});

fn read(keyword: Keyword, row: &str) -> impl Iterator<Item = Spelling> {
    let (portuguese, english) = row.split_once('|').unwrap_or((row, row));
    row.split(SEPARATORS).map(move |text| Spelling {
        keyword,
        text: text.to_owned(),
        is_portuguese: portuguese.split(',').any(|it| it == text),
        is_english: english.split(',').any(|it| it == text),
    })
}

/// Each of the first words with each of the second, since the languages mix freely.
fn pairs<T: Copy>(firsts: &str, seconds: &[(T, &str)], builtin: fn(T) -> Builtin) -> Vec<Spelling> {
    let mut entries = Vec::new();
    for first in read(Keyword::Do, firsts) {
        for &(choice, row) in seconds {
            entries.extend(read(Keyword::Builtin(builtin(choice)), row).map(|second| Spelling {
                text: format!("{} {}", first.text, second.text),
                is_portuguese: first.is_portuguese && second.is_portuguese,
                is_english: first.is_english && second.is_english,
                ..second
            }));
        }
    }
    entries
}

pub(super) fn all() -> impl Iterator<Item = &'static Spelling> {
    TABLE.entries.iter()
}

pub(super) fn lookup(words: &str) -> Option<Keyword> {
    TABLE.by_spelling.get(&fold(words)).copied()
}

pub(super) fn is_half_a_sensor(word: &str) -> bool {
    static HALVES: LazyLock<Vec<String>> = LazyLock::new(|| {
        DISTANCE
            .split(SEPARATORS)
            .chain(COLOUR.split(SEPARATORS))
            .map(fold)
            .collect()
    });
    HALVES.contains(&fold(word))
}

/// The real Donnie's spelling of a keyword that it would refuse as `written`.
pub(super) fn as_donnie_spells(written: &str) -> Option<String> {
    let written = written.to_uppercase();
    let words: Vec<_> = written.split_whitespace().collect();
    match words.as_slice() {
        ["BACKWARD"] => Some("BW".to_owned()),
        [.., "GREEN"] => Some("COLOR GREN".to_owned()),
        ["DISTANCE", .., direction] => BEARINGS.iter().find_map(|(_, spellings)| {
            let (portuguese, english) = spellings.split_once('|')?;
            (portuguese == *direction).then(|| format!("DISTANCE {english}"))
        }),
        _ => None,
    }
}

/// The keywords of two words that start with `first`, a spelling each.
pub(super) fn completions(first: &str) -> Vec<&'static str> {
    let prefix = format!("{} ", fold(first));
    let mut found: Vec<_> = all().filter(|it| fold(&it.text).starts_with(&prefix)).collect();
    found.dedup_by_key(|it| it.keyword);
    found.into_iter().map(|it| it.text.as_str()).collect()
}

impl Keyword {
    pub(super) fn spelling(self) -> &'static str {
        self.spelled(Lang::Pt)
    }

    pub(super) fn spelled(self, lang: Lang) -> &'static str {
        let found = all().find(|it| it.keyword == self && lang.pick(it.is_english, it.is_portuguese));
        found.map_or("", |it| &it.text)
    }

    pub(super) fn construct(self) -> Option<Construct> {
        match self {
            Self::Builtin(builtin) => Some(Construct::Builtin(builtin)),
            Self::Open(control) => Some(Construct::Control(control)),
            Self::Declare => Some(Construct::Control(Control::Variable)),
            Self::Else => Some(Construct::Control(Control::Else)),
            Self::Close(_) | Self::Then | Self::Do | Self::Times => None,
        }
    }
}

pub(super) fn construct(words: &str) -> Option<Construct> {
    lookup(words)?.construct()
}

pub(super) fn is_keyword(word: &str) -> bool {
    lookup(word).is_some()
}

pub(super) fn spelling(construct: Construct) -> Option<String> {
    all()
        .find(|it| it.keyword.construct() == Some(construct))
        .map(|it| it.text.clone())
}

pub(super) fn spellings() -> impl Iterator<Item = &'static str> {
    all().map(|it| it.text.as_str())
}
