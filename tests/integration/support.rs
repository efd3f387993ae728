//! Runs the binary in a folder of its own.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_robo2csp");

/// A room of 5 by 3 free cells, with a beacon in its far corner.
pub const ROOM: &str = "map:\nAAAAAAA\nA    *A\nA     A\nA@    A\nAAAAAAA\n";

pub fn example(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("maps").join(path)
}

pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn names_in(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = std::fs::read_dir(self.path(folder))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        command_in(self.0.path(), arguments)
    }

    pub fn run(&self, arguments: &str) -> Output {
        Output::of(&mut self.command(arguments))
    }
}

pub fn command_in(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(BINARY);
    command
        .args(arguments.split(' '))
        .current_dir(folder)
        .env_clear()
        .env("LANG", "en_US.UTF-8")
        .env("PATH", "/usr/bin:/bin");
    command
}

impl Output {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self {
            status: output
                .status
                .code()
                .unwrap_or_else(|| panic!("killed by a signal: {stderr}")),
            stdout,
            stderr,
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// Everything that the user sees, for a snapshot.
    pub fn transcript(&self) -> String {
        format!("{}{}[exit {}]\n", self.stdout, self.stderr, self.status)
    }

    /// Asserts that the input was refused, in words that include `words`.
    #[track_caller]
    pub fn assert_refused(&self, words: &str) {
        assert!(
            self.status == 2 && self.stderr.contains(words),
            "expected a refusal with {words:?}: {self:?}"
        );
    }
}

/// The JSON of checking `program`, saved as `name`, on `map`.
pub fn check(name: &str, program: &str, map: &str) -> Value {
    Folder::new()
        .with(name, program)
        .with("room.map", map)
        .run(&format!("check {name} --map room.map --format json"))
        .json()
}

/// The one result of a check that must compile.
#[track_caller]
pub fn result(name: &str, program: &str, map: &str) -> Value {
    let report = check(name, program, map);
    assert!(report["results"][0].is_object(), "{program}: {report}");
    report["results"][0].clone()
}

/// What a program that must end says, with spaces between.
#[track_caller]
pub fn said(name: &str, program: &str, map: &str) -> String {
    let result = result(name, program, map);
    let words = result["final"]["said"]
        .as_array()
        .unwrap_or_else(|| panic!("{program}: {result}"));
    words
        .iter()
        .map(|word| word.as_str().unwrap())
        .collect::<Vec<_>>()
        .join(" ")
}

/// The rows of a CSV file in the results, each as its cells under `columns`, with bars between.
pub fn table(folder: &Folder, name: &str, columns: &[&str]) -> Vec<String> {
    let text = folder.read(&format!("results/{name}"));
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let header = reader.headers().unwrap().clone();
    let place = |column: &&str| {
        header
            .iter()
            .position(|cell| cell == *column)
            .unwrap_or_else(|| panic!("{text}"))
    };
    let places: Vec<_> = columns.iter().map(place).collect();
    let cells = |row: csv::StringRecord| places.iter().map(|&place| &row[place]).collect::<Vec<_>>().join("|");
    reader.records().map(|row| cells(row.unwrap())).collect()
}

pub fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
