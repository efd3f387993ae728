//! Works out whose each file is.

use std::collections::{BTreeMap, BTreeSet};

use super::content::{Likeness, is_document, without_extensions};
use super::file_names::FileNames;
use super::listing::Entry;
use super::platform::{Label, canvas, moodle};
use super::student::{HandIn, Student, Upload};
use crate::text::words::joined;
use crate::text::{Problem, phrase};

#[derive(Clone, Copy)]
pub(super) struct Layout<'n> {
    /// How many folders wrap the whole class.
    pub(super) wrappers: usize,
    pub(super) is_course: bool,
    pub(super) exercises: &'n [&'n FileNames],
}

pub(super) fn namesakes() -> Problem {
    let message = phrase!(
        "More than one student fits this name, so it is not certain whose work this is.",
        "Mais de uma pessoa corresponde a este nome, então não se sabe ao certo de quem é este trabalho."
    );
    Problem::new("unknown-owner", message)
}

fn unknown_owner() -> Problem {
    let message = phrase!(
        "The file's name does not say whose work it is.",
        "O nome do arquivo não diz de quem é o trabalho."
    );
    Problem::new("unknown-owner", message).help(phrase!(
        "Put the student's name in it, or move it to a folder that has their name.",
        "Ponha nele o nome de quem o fez, ou mova-o para uma pasta com esse nome."
    ))
}

/// A folder wraps the class if it holds more than one piece of work, and beside it there is at most a stray document.
/// Beside a folder of folders, that may be plain text, such as a list of names.
pub(super) fn wrappers(entries: &[Entry]) -> usize {
    let wraps = |&depth: &usize| {
        let (inside, beside): (Vec<_>, Vec<_>) = entries.iter().partition(|entry| entry.folders.len() > depth);
        let likeness = |entry: &Entry| Likeness::of(&entry.name, &entry.content);
        let is_work = |entry: &Entry| likeness(entry) != Likeness::Other || is_document(&entry.name);
        let subfolders: BTreeSet<_> = inside.iter().filter_map(|entry| entry.folders.get(depth + 1)).collect();
        let is_stray = |entry: &&Entry| match likeness(entry) {
            Likeness::Program => false,
            Likeness::Text => is_document(&entry.name) || subfolders.len() > 1,
            _ => true,
        };
        inside
            .iter()
            .all(|entry| entry.folders[depth] == inside[0].folders[depth])
            && beside.iter().all(is_stray)
            && (inside.iter().filter(|entry| is_work(entry)).count() > 1 || !subfolders.is_empty())
    };
    (0..).take_while(wraps).count()
}

/// Canvas never gives two uploads one number, so names such as `class_2024_1_name.gd` are not its own.
fn has_distinct_uploads(entries: &[Entry]) -> bool {
    let parts: BTreeSet<_> = entries
        .iter()
        .flat_map(|entry| entry.folders.iter().chain([&entry.name]))
        .collect();
    let mut uploads = BTreeSet::new();
    parts
        .into_iter()
        .filter_map(|part| canvas(part)?.upload)
        .all(|upload| uploads.insert(upload))
}

impl Layout<'_> {
    pub(super) fn sorted_by_student(self, entries: Vec<Entry>) -> Vec<HandIn> {
        let may_be_canvas = has_distinct_uploads(&entries);
        let is_one_file = !self.is_course && matches!(&entries[..], [only] if only.folders.is_empty());
        let mut by_student = BTreeMap::<Student, Vec<Upload>>::new();
        for entry in entries {
            let (student, upload) = self.owner(entry, may_be_canvas);
            by_student.entry(student).or_default().push(upload);
        }
        let mut hand_ins = Vec::new();
        for (student, uploads) in by_student {
            let mut hand_in = HandIn::new(student, uploads);
            if !is_one_file && hand_in.student.platform.is_none() && self.is_impersonal(&hand_in.student.name) {
                hand_in.doubts.push(unknown_owner());
            }
            hand_ins.push(hand_in);
        }
        hand_ins
    }

    fn owner(self, Entry { folders, name, content }: Entry, may_be_canvas: bool) -> (Student, Upload) {
        let parts: Vec<&str> = folders.iter().chain([&name]).map(String::as_str).collect();
        let path = |first: &str, rest: &[&str]| {
            joined(
                [&[first], rest].concat().into_iter().filter(|part| !part.is_empty()),
                "/",
            )
        };
        let mut upload = Upload {
            file: name.clone(),
            number: 0,
            is_late: false,
            names_its_owner: false,
            exercise: None,
            content,
        };
        for (index, part) in parts.iter().enumerate() {
            let may_be_canvas = may_be_canvas && (index + 1 == parts.len() || index >= self.wrappers);
            let label = moodle(part)
                .or_else(|| canvas(part).filter(|it| may_be_canvas && !self.is_impersonal(&it.student.name)));
            if let Some(Label {
                student,
                file,
                upload: number,
                is_late,
            }) = label
            {
                upload.file = path(file, &parts[index + 1..]);
                (upload.number, upload.is_late) = (number.unwrap_or(0), is_late);
                return (student, upload);
            }
        }
        if let [folder, ref rest @ ..] = parts[self.wrappers.min(parts.len() - 1)..]
            && !rest.is_empty()
        {
            upload.file = path("", rest);
            return (Student::named(folder), upload);
        }
        upload.names_its_owner = true;
        (Student::named(&self.person_in(without_extensions(&name))), upload)
    }

    /// Google Classroom names a file `Exercise - Full Name`, or the other way round.
    fn person_in(self, stem: &str) -> String {
        let personal: Vec<_> = stem.split(" - ").filter(|part| !self.is_impersonal(part)).collect();
        if !personal.is_empty() && personal.len() <= stem.matches(" - ").count() {
            return personal.join(" - ");
        }
        // In a course, one student's files must differ in name, as `ana_door` and `ana_maze` do.
        if !self.is_course || personal.is_empty() {
            return stem.to_owned();
        }
        let mut people = Vec::new();
        for (at, _) in stem.match_indices(['_', '-', ' ', '.']) {
            let (before, after) = (&stem[..at], &stem[at + 1..]);
            for (person, rest) in [(before, after), (after, before)] {
                if self.exercises.iter().any(|names| names.is_name(rest)) {
                    people.push(person.trim_matches(['_', '-', ' ', '.']));
                }
            }
        }
        people
            .into_iter()
            .filter(|person| !person.is_empty())
            .min_by_key(|person| person.len())
            .unwrap_or(stem)
            .to_owned()
    }

    fn is_impersonal(self, text: &str) -> bool {
        self.exercises.iter().any(|names| names.is_impersonal(text))
    }
}
