//! The exercises on offer. One that cannot be read keeps no other from pupils.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::files::Files;
use crate::grading::{Exercise, exercises_in, file_name, maps_in, skipped_in};
use crate::text::Diagnostic;

#[derive(Default)]
pub(crate) struct Catalogue {
    pub(crate) exercises: Vec<Arc<Offered>>,
    /// Why each folder that seems to be an exercise is not on offer.
    pub(crate) left_out: Vec<Diagnostic>,
    /// Whether the folder is itself an exercise, and so has no room for others.
    pub(crate) is_single: bool,
}

pub(crate) struct Offered {
    /// Its folder's name.
    pub(crate) id: String,
    pub(crate) folder: PathBuf,
    pub(crate) exercise: Exercise,
    /// Changes with anything that could change a grade. If it changes needlessly, the same grades are worked out again.
    pub(crate) edition: i64,
}

impl Catalogue {
    /// The folders in `root` that hold maps, or else `root` itself if it does.
    pub(crate) fn read(files: &dyn Files, root: &Path) -> Result<Self, Diagnostic> {
        let folders = exercises_in(files, root)?;
        let mut catalogue = Self::default();
        if folders.is_empty() && maps_in(files, root).is_ok() {
            catalogue
                .exercises
                .push(Offered::read(files, root, file_name(&files.resolve(root)))?);
            catalogue.is_single = true;
            return Ok(catalogue);
        }
        for folder in folders {
            match Offered::read(files, &folder, file_name(&folder)) {
                Ok(offered) => catalogue.exercises.push(offered),
                Err(error) => catalogue.left_out.push(error.into_warning()),
            }
        }
        catalogue.left_out.extend(skipped_in(files, root));
        Ok(catalogue)
    }

    pub(crate) fn get(&self, id: &str) -> Option<&Arc<Offered>> {
        self.exercises.iter().find(|offered| offered.id == id)
    }

    pub(crate) fn after(&self, id: &str) -> Option<&Offered> {
        self.exercises
            .iter()
            .skip_while(|offered| offered.id != id)
            .nth(1)
            .map(Arc::as_ref)
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        let own = self.exercises.iter().flat_map(|offered| &offered.exercise.warnings);
        self.left_out.iter().chain(own)
    }
}

impl Offered {
    fn read(files: &dyn Files, folder: &Path, id: String) -> Result<Arc<Self>, Diagnostic> {
        let exercise = Exercise::read(files, folder)?;
        Ok(Arc::new(Self {
            id,
            folder: folder.to_owned(),
            edition: edition(&exercise),
            exercise,
        }))
    }
}

fn edition(
    Exercise {
        max_grade,
        language,
        limits,
        maps,
        ..
    }: &Exercise,
) -> i64 {
    let mut hasher = DefaultHasher::new();
    format!("{} {max_grade} {language:?} {limits:?}", env!("CARGO_PKG_VERSION")).hash(&mut hasher);
    for map in maps {
        let world = &map.world;
        format!(
            "{} {:?} {:?} {}",
            map.weight,
            map.goal,
            world.start,
            world.source().text()
        )
        .hash(&mut hasher);
        for cell in world.grid.cells_where(|square| square.is_solid()) {
            cell.hash(&mut hasher);
        }
    }
    hasher.finish() as i64
}
