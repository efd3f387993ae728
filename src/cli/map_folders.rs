//! Where the command line looks for the map that a program names.

use std::env;
use std::path::{Path, PathBuf};

use super::files::folder_of;
use crate::files::Disk;
use crate::map_line::MapLine;
use crate::program::Program;
use crate::text::{Diagnostic, phrase};

/// The map on the program's `#map:` line, if it has such a line.
pub(super) fn named_map(program: &Program, given_folders: &[PathBuf]) -> Result<Option<PathBuf>, Diagnostic> {
    let Some(line) = MapLine::of(program.source()) else {
        return Ok(None);
    };
    let mut folder = folder_of(Path::new(program.source().name()));
    // Or the map would be named with a "./" that nobody typed.
    if folder == Path::new(".") {
        folder = Path::new("");
    }
    let mut elsewhere = given_folders.to_vec();
    if let Some(listed) = env::var_os("ROBO2CSP_MAPS") {
        elsewhere.extend(env::split_paths(&listed));
    }
    elsewhere.extend(robomind_folders());
    if let Some(path) = line.find(&Disk, folder, &elsewhere)? {
        return Ok(Some(path));
    }
    Err(line.missing(if line.is_stock() {
        phrase!(
            "Name RoboMind's maps folder with --map-dir or ROBO2CSP_MAPS, or copy the map beside the program.",
            "Indique a pasta maps do RoboMind com --map-dir ou ROBO2CSP_MAPS, ou copie o mapa para junto do programa."
        )
    } else {
        phrase!(
            "Put it beside the program. Or name it with --map, or its folder with --map-dir.",
            "Coloque-o ao lado do programa. Ou indique-o com --map, ou a pasta dele com --map-dir."
        )
    }))
}

fn robomind_folders() -> Vec<PathBuf> {
    let mut parents = Vec::new();
    if let Some(home) = env::var_os(if cfg!(windows) { "USERPROFILE" } else { "HOME" }).map(PathBuf::from) {
        parents.extend([home.join("Documents"), home]);
    }
    if cfg!(windows) {
        let variables = ["ProgramFiles", "ProgramFiles(x86)"];
        parents.extend(variables.into_iter().filter_map(env::var_os).map(PathBuf::from));
    } else {
        parents.extend(["/Applications", "/opt", "/usr/share"].map(PathBuf::from));
    }
    parents
        .iter()
        .flat_map(|parent| ["My RoboMind", "RoboMind"].map(|name| parent.join(name).join("maps")))
        .collect()
}
