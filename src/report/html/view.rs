//! A map as the workbench shows it: with its goal drawn on it, in words, and in tiles.

use askama::Template;

use super::frames::{pose, starting_floor, whole_floor};
use super::tiles::Tiles;
use super::{Facts, Scene};
use crate::goal::Goal;
use crate::language::Language;
use crate::report::wording::verdict;
use crate::text::Lang;
use crate::text::words::sentence;
use crate::world::World;

/// A goal of more clauses than this has the rest folded away.
const OPEN_DEMANDS: usize = 4;

#[derive(Template)]
#[template(path = "view.html")]
pub(crate) struct View {
    lang: Lang,
    scene: Scene,
    /// Only a teacher is shown such a map.
    is_hidden: bool,
    data: String,
}

impl askama::filters::HtmlSafe for View {}

impl View {
    pub(crate) fn new(lang: Lang, world: &World, goal: Option<&Goal>, language: Language, is_hidden: bool) -> Self {
        let data = serde_json::json!({
            "tiles": Tiles::of(lang, world, goal),
            "floor": whole_floor(&starting_floor(world)),
            "pose": pose(&world.start, 0),
        });
        Self {
            lang,
            scene: Scene::new(lang, world, goal, language),
            is_hidden,
            data: data.to_string(),
        }
    }

    fn name(&self) -> String {
        let hidden = if self.is_hidden {
            self.lang.pick(" (hidden)", " (oculto)")
        } else {
            ""
        };
        verdict::short_map_name(self.lang, &self.scene.name) + hidden
    }

    fn demands(&self) -> [&[String]; 2] {
        let all = &self.scene.demands;
        let open = if all.len() > OPEN_DEMANDS + 1 {
            OPEN_DEMANDS
        } else {
            all.len()
        };
        [&all[..open], &all[open..]]
    }
}
