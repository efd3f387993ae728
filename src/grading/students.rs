//! Works out whose each file is, and which of a student's files to grade.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use super::listing::{Content, Entry, extension, list, stem};
use crate::syntax::Language;
use crate::text::words::natural_order;
use crate::text::{Diagnostic, Problem, Source, phrase};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Student {
    pub(crate) name: String,
    /// The number that Moodle or Canvas knows the student by.
    pub(crate) id: Option<String>,
}

pub(crate) struct Submission {
    pub(crate) student: Student,
    /// The file to grade, by its path among the student's own.
    pub(crate) file: String,
    /// Other programs from the same student, but not earlier versions of this one.
    pub(crate) rivals: Vec<String>,
    content: Content,
}

impl Submission {
    pub(crate) fn source(&self) -> Result<Source, Diagnostic> {
        let name = if self.file.is_empty() { &self.student.name } else { &self.file };
        Source::new(name, self.content.read(name)?)
    }
}

struct Candidate {
    file: String,
    /// Canvas numbers each upload, so a higher one is later.
    upload: u64,
    content: Content,
}

impl Candidate {
    /// Lower is more likely to be the program.
    fn rank(&self) -> u8 {
        let name = self.file.to_lowercase();
        match (&self.content, extension(&name).as_str()) {
            (Content::EmptyFolder, _) => 5,
            (Content::Unread, _) => 4,
            (_, extension) if Language::from_extension(extension).is_some() => 0,
            (Content::Refused(_), _) => 3,
            _ if ["readme", "leiame", "leia-me"].iter().any(|notes| name.contains(notes)) => 2,
            _ => 1,
        }
    }
}

/// A submission for each student under `path`, by name. With `one_student`, all the files there are one student's.
pub(crate) fn submissions(path: &Path, one_student: bool) -> Result<Vec<Submission>, Diagnostic> {
    let entries = list(path)?;
    let wrappers = wrappers(&entries);
    let mut files = BTreeMap::<Student, Vec<Candidate>>::new();
    for entry in entries {
        let (student, file, upload) = owner(&entry, wrappers);
        let student = if one_student { Student { name: "student".to_owned(), id: None } } else { student };
        files.entry(student).or_default().push(Candidate { file, upload, content: entry.content });
    }
    if files.is_empty() && one_student {
        files.insert(
            Student { name: "student".to_owned(), id: None },
            vec![Candidate { file: String::new(), upload: 0, content: Content::EmptyFolder }],
        );
    }
    let mut submissions: Vec<_> = files.into_iter().map(|(student, candidates)| choose(student, candidates)).collect();
    if submissions.is_empty() {
        return Err(Problem::new(
            "no-submissions",
            phrase!("There are no submissions here.", "Não há nenhuma entrega aqui."),
        )
        .at_path(path));
    }
    submissions.sort_by_cached_key(|submission| natural_order(&submission.student.name));
    Ok(submissions)
}

/// How many folders wrap the whole class. One that holds just one program, and no folder, is a student's.
fn wrappers(entries: &[Entry]) -> usize {
    let entries: Vec<_> = entries
        .iter()
        .filter(|entry| !(entry.folders.is_empty() && matches!(entry.content, Content::Refused(_))))
        .collect();
    let wraps = |&depth: &usize| {
        let folder = entries.first().and_then(|first| first.folders.get(depth));
        let programs = entries.iter().filter(|entry| !matches!(entry.content, Content::Unread)).count();
        folder.is_some()
            && entries.iter().all(|entry| entry.folders.get(depth) == folder)
            && (programs > 1 || entries.iter().any(|entry| entry.folders.len() > depth + 1))
    };
    (0..).take_while(wraps).count()
}

/// The student, the file's path among theirs, and its upload number.
fn owner(Entry { folders, name, .. }: &Entry, wrappers: usize) -> (Student, String, u64) {
    let parts: Vec<&str> = folders.iter().chain([name]).map(String::as_str).collect();
    let path = |first: &str, rest: &[&str]| {
        std::iter::once(first).chain(rest.iter().copied()).filter(|part| !part.is_empty()).collect::<Vec<_>>().join("/")
    };
    for (index, part) in parts.iter().enumerate() {
        let is_file = index + 1 == parts.len();
        if let Some((student, file, upload)) =
            moodle(part).or_else(|| canvas(part).filter(|_| is_file || index >= wrappers))
        {
            return (student, path(file, &parts[index + 1..]), upload);
        }
    }
    let plain = |name: &str| Student { name: name.to_owned(), id: None };
    match parts[wrappers.min(parts.len() - 1)..] {
        [folder, ref rest @ ..] if !rest.is_empty() => (plain(folder), path("", rest), 0),
        _ => (plain(stem(name).trim_end_matches(".gd").trim_end_matches(".irobo")), name.clone(), 0),
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `Full Name_ID_assignsubmission_file`, perhaps followed by `_` and a file's name.
fn moodle(part: &str) -> Option<(Student, &str, u64)> {
    let (who, what) = part.split_once("_assignsubmission_")?;
    let (name, id) = who.rsplit_once('_').filter(|(_, id)| is_number(id))?;
    Some((
        Student { name: name.to_owned(), id: Some(id.to_owned()) },
        what.split_once('_').map_or("", |(_, file)| file),
        0,
    ))
}

/// `name[_LATE]_USERID_ATTACHMENTID_FILE`.
fn canvas(part: &str) -> Option<(Student, &str, u64)> {
    let (name, rest) = part.split_once('_')?;
    let (id, rest) = rest.strip_prefix("LATE_").or(rest.strip_prefix("late_")).unwrap_or(rest).split_once('_')?;
    let (upload, file) = rest.split_once('_')?;
    (is_number(id) && is_number(upload) && !is_number(file))
        .then(|| (Student { name: name.to_owned(), id: Some(id.to_owned()) }, file, upload.parse().unwrap_or(0)))
}

fn choose(student: Student, mut candidates: Vec<Candidate>) -> Submission {
    let resubmission = |candidate: &Candidate| {
        stem(&candidate.file)
            .rsplit_once('-')
            .and_then(|(_, number)| number.parse::<u32>().ok())
            .filter(|_| candidate.upload > 0)
    };
    candidates
        .sort_by_cached_key(|it| (it.rank(), Reverse(it.upload), Reverse(resubmission(it)), natural_order(&it.file)));
    let chosen = candidates.remove(0);
    let is_rival =
        |other: &Candidate| other.rank() == chosen.rank() && chosen.rank() <= 1 && resubmission(&chosen).is_none();
    let rivals = candidates.into_iter().filter(is_rival).map(|other| other.file).collect();
    Submission { student, file: chosen.file, rivals, content: chosen.content }
}
