//! `robo2csp describe`.

use std::path::PathBuf;

use serde_json::json;

use super::Exit;
use super::console::{Console, Format, FormatOption};
use super::help::say;
use crate::files::Disk;
use crate::goal::Goal;
use crate::language::Language;
use crate::report::wording::describe;
use crate::report::wording::goal::GoalWording;
use crate::report::{Fact, json};
use crate::text::{Diagnostic, tr};
use crate::world::World;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[arg(value_name = say!("MAP", "MAPA"), required_unless_present = "named_map", help = say!("A .map, or a Stage .world", "Um .map, ou um .world do Stage"))]
    map: Option<PathBuf>,
    // Every other command takes its map this way.
    #[arg(long = "map", hide = true, conflicts_with = "map")]
    named_map: Option<PathBuf>,
    #[command(flatten)]
    pub(super) result: FormatOption,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Exit, Diagnostic> {
    let lang = console.lang;
    let path = arguments
        .map
        .clone()
        .or(arguments.named_map.clone())
        .unwrap_or_default();
    let world = World::read(&path)?;
    let mut facts = describe::world(lang, &world);
    let language = Language::usual_in(world.kind());
    if let Some(goal) = Goal::of_map(&Disk, &path, &world)? {
        let wording = GoalWording {
            lang,
            frame: world.frame,
            language,
        };
        let items = wording.demands(&goal);
        if !items.is_empty() {
            facts.push(Fact::List {
                intro: tr!(lang, "The goal:", "O objetivo:"),
                items,
            });
        }
    }
    if arguments.result.format == Format::Json {
        let (description, diagnostics) = (json::sentences(lang, &facts), json::diagnostics(lang, world.warnings()));
        console.print_json(json!({ "map": world.name(), "description": description, "diagnostics": diagnostics }));
    } else {
        console.print(&console.style.facts(&facts, ""));
        console.diagnose(world.warnings());
    }
    Ok(Exit::Pass)
}
