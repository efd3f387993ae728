//! The class as it stands now. The page asks for it anew every few seconds.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use askama::Template;
use axum::Extension;
use axum::extract::{Query, State};
use axum::http::StatusCode;
use axum::response::IntoResponse;
use serde::Deserialize;

use super::hand_ins::{self, Paging};
use super::standings::{Effort, Standing, standings};
use crate::report::grades::common_failures::tallied;
use crate::report::grades::{grade_cell, status};
use crate::serve::caller::Teacher;
use crate::serve::pages::{Page, html};
use crate::serve::site::Site;
use crate::serve::store::Health;
use crate::text::Lang;
use crate::workbench::{Catalogue, Chrome, Offered, tone_of};

const MOST_FAILURES: usize = 3;

#[derive(Template)]
#[template(path = "class-view.html")]
struct ClassPage {
    chrome: Chrome,
    class_addresses: Vec<String>,
    live: Live,
}

#[derive(Template)]
#[template(path = "live.html")]
struct Live {
    lang: Lang,
    version: u64,
    health: Health,
    catalogue: Arc<Catalogue>,
    standings: Vec<Standing>,
}

impl askama::filters::HtmlSafe for Live {}

struct Stuck<'s> {
    name: &'s str,
    offered: &'s Offered,
    effort: &'s Effort,
}

impl Live {
    /// If the database cannot be read, its health says so.
    async fn of(site: &Site, lang: Lang) -> Self {
        let (version, standings) = (version(site), standings(site).await.unwrap_or_default());
        Self {
            lang,
            version,
            health: site.store.health(),
            catalogue: site.catalogue(),
            standings,
        }
    }

    /// The latest to have tried come first.
    fn stuck(&self) -> Vec<Stuck<'_>> {
        let mut stuck = Vec::new();
        for standing in &self.standings {
            for offered in &self.catalogue.exercises {
                if let Some(effort) = standing.on(offered).filter(|effort| effort.is_stuck()) {
                    stuck.push(Stuck {
                        name: &standing.name,
                        offered,
                        effort,
                    });
                }
            }
        }
        stuck.sort_by_key(|it| std::cmp::Reverse(it.effort.tries[0].id));
        stuck
    }

    /// Among the last tries of those who have not passed.
    fn failures(&self, offered: &Offered) -> Vec<String> {
        let efforts = self.standings.iter().filter_map(|standing| standing.on(offered));
        let failures = efforts
            .filter(|effort| !effort.has_passed())
            .filter_map(|effort| effort.tries[0].failure(self.lang));
        tallied(self.lang, failures, MOST_FAILURES)
    }

    fn passes(&self, offered: &Offered) -> usize {
        self.standings
            .iter()
            .filter_map(|standing| standing.on(offered))
            .filter(|it| it.has_passed())
            .count()
    }
}

/// Changes whenever the view would.
fn version(site: &Site) -> u64 {
    let mut hasher = DefaultHasher::new();
    (std::process::id(), site.store.health().revision).hash(&mut hasher);
    for offered in &site.catalogue().exercises {
        (&offered.id, &offered.exercise.title, offered.edition).hash(&mut hasher);
    }
    hasher.finish()
}

/// With `before`, it is the list of hand-ins.
pub(in crate::serve) async fn page(
    teacher: Teacher,
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    paging: Query<Paging>,
) -> Page {
    if paging.before.is_some() {
        return hand_ins::page(teacher, State(site), Extension(chrome), paging).await;
    }
    let live = Live::of(&site, chrome.lang).await;
    let class_addresses = site.class_addresses.get().cloned().unwrap_or_default();
    site.pool
        .briefly(move || {
            html(&ClassPage {
                chrome,
                class_addresses,
                live,
            })
        })
        .await
}

#[derive(Deserialize)]
pub(in crate::serve) struct Shown {
    version: Option<u64>,
}

pub(in crate::serve) async fn live(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    Query(shown): Query<Shown>,
) -> Page {
    if shown.version == Some(version(&site)) {
        return Ok(StatusCode::NO_CONTENT.into_response());
    }
    let live = Live::of(&site, lang).await;
    site.pool.briefly(move || html(&live)).await
}
