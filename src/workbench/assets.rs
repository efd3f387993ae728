//! The pages' scripts and style.

use crate::report::html::{DRAWING_SCRIPT, STYLE_SHEET};

macro_rules! scripts {
    ($($name:literal),* $(,)?) => {
        &[$((concat!($name, ".js"), include_str!(concat!("../../web/", $name, ".js")))),*]
    };
}

const SCRIPTS: &[(&str, &str)] = scripts![
    "backend",
    "bench",
    "camera",
    "completion",
    "dom",
    "editor",
    "explorer",
    "files",
    "hand-in",
    "list",
    "maps",
    "memory",
    "page",
    "pages",
    "playground",
    "reference",
    "replay",
    "results",
    "sound",
    "terminal",
    "words",
    "class-view",
    "conditions",
    "exercise",
    "grade",
    "grid",
    "notice",
    "shelf",
    "writing"
];

pub(crate) fn script(name: &str) -> Option<&'static str> {
    let mut all = SCRIPTS.iter().chain(&[("drawing.js", DRAWING_SCRIPT)]);
    all.find(|(known, _)| *known == name).map(|&(_, text)| text)
}

pub(crate) fn style_sheet() -> String {
    [
        STYLE_SHEET,
        include_str!("../../web/site.css"),
        include_str!("../../web/bench.css"),
        include_str!("../../web/teacher.css"),
    ]
    .concat()
}
