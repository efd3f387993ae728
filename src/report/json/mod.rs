//! The JSON that scripts read. These types are the contract, and are kept apart from the ones that the engines use.

mod assertion;
mod check;
pub(crate) mod controller;
mod diagnostic;
mod equiv;
mod limit;
mod run;
mod trace;

pub(crate) use assertion::assertion;
pub(crate) use check::{Check, JsonResult, result};
pub(crate) use diagnostic::{JsonDiagnostic, diagnostics};
pub(crate) use equiv::{Equiv, equivalence};
pub(crate) use run::run;

use serde::Serialize;

use super::{Fact, Style};
use crate::text::Lang;

const SCHEMA: u32 = 1;

/// `body`, with the schema's version first.
#[derive(Serialize)]
pub(crate) struct Document<T> {
    schema: u32,
    #[serde(flatten)]
    body: T,
}

pub(crate) fn document<T: Serialize>(body: T) -> Document<T> {
    Document { schema: SCHEMA, body }
}

pub(crate) fn to_text(body: impl Serialize) -> String {
    serde_json::to_string(&document(body)).expect("these types have only string keys") + "\n"
}

pub(crate) fn sentences(lang: Lang, facts: &[Fact]) -> Vec<String> {
    Style::plain(lang).facts(facts, "").lines().map(str::to_owned).collect()
}
