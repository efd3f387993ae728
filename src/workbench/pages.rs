//! The list of exercises, and the workbench. Both work without scripts, as plain forms.

use askama::Template;
use serde_json::{Map, json};

use super::{Arena, Catalogue, Findings, Offered, OwnMap, Upload};
use crate::language::Language;
use crate::report::grades::json::Reader;
use crate::report::html::View;
use crate::text::words::shortened;
use crate::text::{Lang, decode, tr};
use crate::world::WorldKind;

const EXAMPLE_PROGRAM: &str =
    "repeatWhile(not frontIsBeacon) {\n    if (frontIsClear) { forward } else { right }\n}\npickUp\n";
const EXAMPLE_MAP: &str = "goal:\ncarrying\n\nmap:\nAAAAAAAA\nA      A\nA  AA  A\nA@    *A\nAAAAAAAA\n";

/// What stands around every page.
#[derive(Clone, Default)]
pub(crate) struct Chrome {
    pub(crate) lang: Lang,
    /// In one file, with no site behind it.
    pub(crate) is_offline: bool,
    /// Who has given their code, where the class has a list.
    pub(crate) pupil: Option<String>,
}

impl Chrome {
    /// What stands before the path of each link.
    pub(crate) fn base(&self) -> &'static str {
        if self.is_offline { "#" } else { "" }
    }
}

#[derive(Template)]
#[template(path = "list.html")]
pub(crate) struct ListPage<'p> {
    pub(crate) chrome: Chrome,
    pub(crate) catalogue: &'p Catalogue,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// A pupil works on an exercise.
    Solving,
    /// A teacher tries things on all its maps, and can hand nothing in.
    Trying,
    Playing,
}

#[derive(Template)]
#[template(path = "bench.html")]
pub(crate) struct BenchPage<'p> {
    chrome: Chrome,
    purpose: Purpose,
    offered: Option<&'p Offered>,
    next: Option<&'p Offered>,
    views: Vec<View>,
    hidden_maps: usize,
    text: String,
    language: Option<Language>,
    /// Whether the text is one that was sent, which no draft may then replace.
    holds_work: bool,
    own: OwnMap,
    pub(crate) student: String,
    /// Of the submission that is shown.
    pub(crate) receipt: Option<String>,
    pub(crate) complaint: Option<String>,
    /// Missing beside a receipt, it is still to come.
    pub(crate) findings: Option<Findings>,
    pub(crate) model: Option<String>,
}

impl<'p> BenchPage<'p> {
    fn blank(chrome: Chrome, purpose: Purpose) -> Self {
        Self {
            chrome,
            purpose,
            offered: None,
            next: None,
            views: Vec::new(),
            hidden_maps: 0,
            text: String::new(),
            language: None,
            holds_work: false,
            own: OwnMap::default(),
            student: String::new(),
            receipt: None,
            complaint: None,
            findings: None,
            model: None,
        }
    }

    pub(crate) fn of_exercise(chrome: Chrome, catalogue: &'p Catalogue, offered: &'p Offered, reader: Reader) -> Self {
        let purpose = if reader == Reader::Teacher {
            Purpose::Trying
        } else {
            Purpose::Solving
        };
        let arena = Arena::of_exercise(offered, reader);
        let mut page = Self {
            offered: Some(offered),
            next: catalogue.after(&offered.id),
            hidden_maps: arena.hidden(),
            language: offered.exercise.language,
            ..Self::blank(chrome, purpose)
        };
        let (lang, language) = (page.chrome.lang, page.first_language());
        page.views = arena.views(lang, language);
        offered.exercise.starter(lang, language).clone_into(&mut page.text);
        page
    }

    /// With no map given, it shows an example.
    pub(crate) fn playground(chrome: Chrome, own: Option<OwnMap>) -> Self {
        let own = own.unwrap_or_else(|| OwnMap {
            map: EXAMPLE_MAP.to_owned(),
            ..OwnMap::default()
        });
        let views = Arena::of_own(&own, None).map(|arena| arena.views(chrome.lang, Language::USUAL));
        Self {
            text: EXAMPLE_PROGRAM.to_owned(),
            views: views.unwrap_or_default(),
            own,
            ..Self::blank(chrome, Purpose::Playing)
        }
    }

    pub(crate) fn holding(self, program: &Upload) -> Self {
        Self {
            text: decode(&program.bytes).unwrap_or_default(),
            language: program.source().ok().map(|source| Language::of(&source)),
            holds_work: true,
            ..self
        }
    }

    fn first_language(&self) -> Language {
        let Some(offered) = self.offered else {
            return self.language.unwrap_or(Language::USUAL);
        };
        let has_stage = offered
            .exercise
            .maps
            .iter()
            .any(|map| map.world.kind() == WorldKind::Stage);
        let kind = if has_stage { WorldKind::Stage } else { WorldKind::Map };
        self.language.unwrap_or(Language::first_for(self.chrome.lang, kind))
    }

    fn title(&self) -> &str {
        let lang = self.chrome.lang;
        self.offered.map_or(lang.pick("Playground", "Área de testes"), |it| {
            it.exercise.title_in(lang)
        })
    }

    fn statement(&self) -> &str {
        let lang = self.chrome.lang;
        let playing = lang.pick(
            "Try any program on any map. Nothing here is graded.",
            "Teste qualquer programa em qualquer mapa. Nada aqui vale nota.",
        );
        self.offered.map_or(playing, |it| it.exercise.statement_in(lang))
    }

    /// What a hand-in adds to a run.
    fn terms(&self) -> String {
        let (lang, hidden) = (self.chrome.lang, self.hidden_maps);
        let mut terms = Vec::new();
        if hidden > 0 {
            terms.push(tr!(
                lang,
                "Hidden maps tried when you hand in: {hidden}.",
                "Mapas ocultos testados na entrega: {hidden}."
            ));
        }
        if self.can_hand_in()
            && let Some(most) = self.offered.and_then(|it| it.exercise.max_submissions)
        {
            terms.push(tr!(lang, "Hand-ins allowed: {most}.", "Entregas permitidas: {most}."));
        }
        terms.join(" ")
    }

    fn can_hand_in(&self) -> bool {
        self.purpose == Purpose::Solving && !self.chrome.is_offline
    }

    /// For bench.js.
    fn setup(&self) -> String {
        let mut starters = Map::new();
        for language in Language::all() {
            let example = if language == Language::USUAL {
                EXAMPLE_PROGRAM
            } else {
                ""
            };
            let starter = self
                .offered
                .map_or(example, |it| it.exercise.starter(self.chrome.lang, language));
            starters.insert(language.id().to_owned(), starter.into());
        }
        let setup = json!({
            "exercise": self.offered.map(|it| &it.id),
            "is_teachers": self.purpose == Purpose::Trying,
            "language": self.first_language(),
            "is_language_set": self.language.is_some() || self.offered.is_none(),
            "starters": starters,
            "holds_work": self.holds_work,
            "receipt": self.receipt,
        });
        setup.to_string()
    }
}
