//! The `#map:` line of a program: reading it, and finding the map that it names.

use std::path::{Path, PathBuf};

use crate::construct::{Builtin, Construct};
use crate::files::Files;
use crate::program::Program;
use crate::robot::{Feature, Grip, Paint};
use crate::text::words::{composed, shortened};
use crate::text::{Diagnostic, Phrase, Problem, Source, phrase};

/// The maps that come with RoboMind, as far as pupils' programs name them.
const STOCK_MAPS: [&str; 11] = [
    "castle",
    "changeBelt12",
    "changeBeltExtra2",
    "copyLine1",
    "default",
    "findSpot1",
    "followLine",
    "goRightAtWhite1",
    "maze1",
    "openArea",
    "passBeacons",
];

pub(crate) struct MapLine<'s> {
    source: &'s Source,
    /// As written, perhaps with folders and perhaps with no extension.
    name: &'s str,
}

impl<'s> MapLine<'s> {
    pub(crate) fn of(source: &'s Source) -> Option<Self> {
        comments(source).find_map(|comment| {
            let (key, name) = comment.split_once(':')?;
            let name = name.trim();
            (key.trim().eq_ignore_ascii_case("map") && !name.is_empty()).then_some(Self { source, name })
        })
    }

    fn file_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or(self.name)
    }

    /// Whether the line could mean a file of this name.
    pub(crate) fn names(&self, file_name: &str) -> bool {
        let (wanted, found) = (self.file_name().to_lowercase(), composed(file_name).to_lowercase());
        found == wanted || found.strip_suffix(".map") == Some(&wanted)
    }

    /// Looks in the program's `folder`, in a `maps` folder within or beside that, and then in `elsewhere`.
    pub(crate) fn find(
        &self,
        files: &dyn Files,
        folder: &Path,
        elsewhere: &[PathBuf],
    ) -> Result<Option<PathBuf>, Diagnostic> {
        // An exact name in any usual place comes before a loose match in a nearer one.
        if let Some(path) = self.find_exactly(files, folder) {
            return Ok(Some(path));
        }
        let mut folders = vec![folder.to_owned()];
        for parent in [folder.to_owned(), folder.join("..")] {
            folders.extend(entries(files, &parent, |name| name.eq_ignore_ascii_case("maps")));
        }
        for folder in folders.iter().chain(elsewhere) {
            if let Some(path) = self.find_in(files, folder)? {
                return Ok(Some(path));
            }
        }
        Ok(None)
    }

    fn find_exactly(&self, files: &dyn Files, folder: &Path) -> Option<PathBuf> {
        let written = self.name.replace('\\', "/");
        let file_name = self.file_name();
        let paths = [
            written.clone(),
            format!("{written}.map"),
            file_name.to_owned(),
            format!("maps/{file_name}"),
            format!("../maps/{file_name}"),
        ];
        paths
            .into_iter()
            .map(|path| folder.join(path))
            .find(|path| files.is_file(path))
    }

    /// The file of that very name, or else the only one that the line could mean.
    fn find_in(&self, files: &dyn Files, folder: &Path) -> Result<Option<PathBuf>, Diagnostic> {
        let exact = folder.join(self.file_name());
        if files.is_file(&exact) {
            return Ok(Some(exact));
        }
        let mut found = entries(files, folder, |name| self.names(name));
        found.retain(|path| files.is_file(path));
        if let [one, other, ..] = found.as_slice() {
            let (one, other) = (one.display(), other.display());
            let message = phrase!(
                "This could mean \"{one}\" or \"{other}\".",
                "Isto pode ser \"{one}\" ou \"{other}\"."
            );
            let problem = Problem::new("ambiguous-map", message).help(phrase!(
                "Write the name exactly as the file has it.",
                "Escreva o nome exatamente como está no arquivo."
            ));
            return Err(self.source.error_at(self.name, problem));
        }
        Ok(found.pop())
    }

    pub(crate) fn is_stock(&self) -> bool {
        STOCK_MAPS.iter().any(|stock| self.names(&format!("{stock}.map")))
    }

    pub(crate) fn missing(&self, help: Phrase) -> Diagnostic {
        let name = shortened(self.name, 200);
        let message = if self.is_stock() {
            phrase!(
                "The map \"{name}\" comes with RoboMind, and no copy of it was found.",
                "O mapa \"{name}\" vem com o RoboMind, e nenhuma cópia dele foi encontrada."
            )
        } else {
            phrase!(
                "The map \"{name}\" was not found.",
                "O mapa \"{name}\" não foi encontrado."
            )
        };
        self.source
            .error_at(self.name, Problem::new("missing-file", message).help(help))
    }
}

/// What follows the `#` on each line that starts with one. It may stand inside a comment of the program's own language.
fn comments(source: &Source) -> impl Iterator<Item = &str> {
    source.text().lines().filter_map(|line| {
        let comment = line.trim_start().trim_start_matches("--").trim_start_matches("//");
        let comment = comment.trim_start_matches(['\\', '%']).trim_start();
        comment.strip_prefix('#').map(str::trim)
    })
}

/// The paths in `folder` whose last part is wanted, in order. A folder that cannot be read has none.
fn entries(files: &dyn Files, folder: &Path, is_wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
    let listed = if folder == Path::new("") {
        Path::new(".")
    } else {
        folder
    };
    let mut paths = Vec::new();
    for entry in files.list(listed).unwrap_or_default() {
        if is_wanted(&entry.name.to_string_lossy()) {
            paths.push(folder.join(entry.name));
        }
    }
    paths.sort();
    paths
}

/// The signs that a program which is about to run in the empty room was written for a map.
pub(crate) fn signs_of_a_forgotten_map(program: &Program) -> Vec<Diagnostic> {
    let mut warnings = Vec::from_iter(near_miss(program.source()));
    if let Some(Phrase { en, pt }) = lacked_by_the_empty_room(program) {
        let message = phrase!(
            "No map was given. The program looks for {en}, and the empty room has none.",
            "Nenhum mapa foi dado. O programa procura {pt}, e a sala vazia não tem isso."
        );
        let problem = Problem::new("needs-a-map", message).help(phrase!(
            "Give the map that the program was written for, before you trust the result.",
            "Indique o mapa para o qual o programa foi escrito, antes de confiar no resultado."
        ));
        warnings.push(problem.warning_in(program.source().name()));
    }
    warnings
}

fn near_miss(source: &Source) -> Option<Diagnostic> {
    let comment = comments(source).find(|comment| {
        let lower = comment.to_ascii_lowercase();
        lower.starts_with("map") && lower.ends_with(".map")
    })?;
    let after_key = comment
        .trim_start_matches(char::is_alphabetic)
        .trim_start_matches(|c: char| !c.is_alphanumeric());
    let name = shortened(if after_key.contains('.') { after_key } else { comment }, 200);
    let message = phrase!(
        "This line is only a comment, so it names no map.",
        "Esta linha é só um comentário, por isso não indica um mapa."
    );
    let problem = Problem::new("map-line-ignored", message).help(phrase!("Write #map: {name}", "Escreva #map: {name}"));
    Some(source.warning(source.span_of(comment), problem))
}

fn lacked_by_the_empty_room(program: &Program) -> Option<Phrase> {
    let paints = |paint| program.uses(Construct::Builtin(Builtin::Brush(Some(paint))));
    program.builtins().find_map(|builtin| match builtin {
        Builtin::Look(_, Feature::Beacon) | Builtin::Grip(Grip::PickUp | Grip::EatUp) => {
            Some(phrase!("a beacon", "uma baliza"))
        }
        Builtin::Look(_, Feature::White) if !paints(Paint::White) => Some(phrase!("white paint", "tinta branca")),
        Builtin::Look(_, Feature::Black) if !paints(Paint::Black) => Some(phrase!("black paint", "tinta preta")),
        Builtin::Objects(_) => Some(phrase!("a coloured object", "um objeto colorido")),
        _ => None,
    })
}
