//! The pages in which pupils work, and the answers to what their scripts ask. A site or a browser gives it files.

mod arena;
mod assets;
pub(crate) mod authoring;
mod catalogue;
mod findings;
mod offline;
mod pages;
mod question;
mod replays;
mod terminal;
mod upload;

pub(crate) use arena::{Arena, OwnMap};
pub(crate) use assets::{script, style_sheet};
pub(crate) use catalogue::{Catalogue, Offered};
pub(crate) use findings::{Findings, Run, tone_of};
pub use offline::OfflinePage;
pub(crate) use pages::{BenchPage, Chrome, ListPage};
pub(crate) use question::{Answer, Patience, Question};
pub(crate) use upload::Upload;
