//! A world and its goal, drawn and told.

use askama::Template;

use super::{Facts, svg};
use crate::goal::Goal;
use crate::language::Language;
use crate::report::Fact;
use crate::report::wording::describe;
use crate::report::wording::goal::GoalWording;
use crate::text::Lang;
use crate::text::words::sentence;
use crate::world::World;

#[derive(Template)]
#[template(path = "scene.html")]
pub(crate) struct Scene {
    lang: Lang,
    pub(super) name: String,
    pub(super) width: i32,
    pub(super) height: i32,
    pub(super) margin: f64,
    pub(super) rulers: String,
    pub(super) ground: String,
    pub(super) start: String,
    /// Empty if the goal has nothing to draw.
    pub(super) wanted: String,
    pub(super) demands: Vec<String>,
    pub(super) description: Vec<Fact>,
}

impl askama::filters::HtmlSafe for Scene {}

impl Scene {
    pub(crate) fn new(lang: Lang, world: &World, goal: Option<&Goal>, language: Language) -> Self {
        Self {
            lang,
            name: world.name().to_owned(),
            width: world.grid.width,
            height: world.grid.height,
            margin: svg::ruler_margin(world),
            rulers: svg::rulers(world),
            ground: svg::ground(world),
            start: svg::start(world),
            wanted: goal.map(svg::goal).unwrap_or_default(),
            demands: goal
                .map(|goal| {
                    GoalWording {
                        lang,
                        frame: world.frame,
                        language,
                    }
                    .demands(goal)
                })
                .unwrap_or_default(),
            description: describe::world(lang, world),
        }
    }
}
