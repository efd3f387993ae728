//! The list of who is expected to hand in, and the matching of the work to it.

use rustc_hash::FxHashMap;

use super::file_names::FileNames;
use super::owners::namesakes;
use super::student::{HandIn, Platform, Student};
use super::words::{Words, is_number};
use crate::text::words::{fold, joined, shortened};
use crate::text::{Diagnostic, Problem, Source, phrase};

const MOST_STUDENTS: usize = 5_000;
/// A title may stand above the heading.
const MOST_TITLE_LINES: usize = 10;

const FULL_NAME: [&str; 14] = [
    "student",
    "name",
    "full name",
    "student name",
    "nome",
    "nome completo",
    "estudante",
    "aluno",
    "aluna",
    "aluno(a)",
    "nome do aluno",
    "nome do(a) aluno(a)",
    "nome do estudante",
    "nombre",
];
const FIRST_NAME: [&str; 4] = ["first name", "nome", "primeiro nome", "nombre"];
const LAST_NAME: [&str; 5] = ["last name", "surname", "sobrenome", "apellido", "apellidos"];

pub(crate) struct Roster {
    name: String,
    students: Vec<Student>,
}

/// Who a hand-in is from.
enum Finding {
    Certain(usize),
    /// The name stands among other words, which may make it someone else's.
    Likely(usize),
    /// The roster has the very same name more than once.
    Namesakes(Vec<usize>),
    Several,
    Nobody,
}

impl Roster {
    /// Reads a name on each line, or a table with a heading over the names.
    pub(crate) fn read(source: &Source) -> Result<Self, Diagnostic> {
        let text = source.text();
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1));
        let table_at = |start: usize| {
            [b',', b';', b'\t']
                .into_iter()
                .find_map(|it| from_table(&text[start..], it))
        };
        let mut students = match line_starts.take(MOST_TITLE_LINES).find_map(table_at) {
            Some(students) => students,
            None => text
                .lines()
                .map(|line| Student::named(without_numbering(line.trim().trim_matches('"'))))
                .collect(),
        };
        students.retain(|student| !student.name.is_empty());
        if students.is_empty() || students.len() > MOST_STUDENTS {
            let message = phrase!(
                "A roster must name from 1 to {MOST_STUDENTS} students, one on each line.",
                "A lista da turma deve ter de 1 a {MOST_STUDENTS} nomes, um em cada linha."
            );
            return Err(Problem::new("bad-roster", message).in_file(source.name()));
        }
        Ok(Self {
            name: source.name().to_owned(),
            students,
        })
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.students.iter().map(|student| student.name.as_str())
    }

    /// A hand-in for everyone on the roster, and those from nobody on it, of which it warns.
    pub(super) fn assign(&self, hand_ins: Vec<HandIn>, exercises: &[&FileNames]) -> (Vec<HandIn>, Option<Diagnostic>) {
        let matcher = Matcher::new(&self.students, exercises);
        let mut listed: Vec<_> = self
            .students
            .iter()
            .map(|it| HandIn::new(it.clone(), Vec::new()))
            .collect();
        let (mut others, mut strangers) = (Vec::new(), Vec::new());
        for mut hand_in in hand_ins {
            let is_identified = hand_in.student.id.is_some();
            let place = match matcher.find(&hand_in.student) {
                Finding::Certain(place) => Some(place),
                Finding::Likely(place) if !is_identified => {
                    hand_in.doubt_once(likely_owner(&hand_in.student.name));
                    Some(place)
                }
                // The platform has told the namesakes apart.
                Finding::Namesakes(places) if is_identified => {
                    places.into_iter().find(|&place| listed[place].uploads.is_empty())
                }
                Finding::Namesakes(_) | Finding::Several => {
                    hand_in.doubt_once(namesakes());
                    None
                }
                Finding::Likely(_) | Finding::Nobody => {
                    strangers.push(hand_in.student.name.clone());
                    if !is_identified {
                        hand_in.doubt_once(stranger());
                    }
                    None
                }
            };
            match place.map(|place| &mut listed[place]) {
                Some(own) if !is_identified => own.absorb(hand_in),
                Some(own) if own.uploads.is_empty() || own.student.id.is_none() => {
                    if hand_in.student.platform == Some(Platform::Moodle) {
                        own.student.name.clone_from(&hand_in.student.name);
                    }
                    (own.student.id, own.student.platform) = (hand_in.student.id.take(), hand_in.student.platform);
                    own.absorb(hand_in);
                }
                _ => others.push(hand_in),
            }
        }
        listed.append(&mut others);
        let names = shortened(&joined(&strangers, ", "), 400);
        let message = phrase!(
            "These names fit nobody on the roster: {names}.",
            "Estes nomes não correspondem a ninguém da lista da turma: {names}."
        );
        (
            listed,
            (!strangers.is_empty()).then(|| Problem::new("not-on-roster", message).warning_in(&self.name)),
        )
    }
}

/// Takes the number off `12. Ana Luz`.
fn without_numbering(line: &str) -> &str {
    let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
    match rest.trim_start_matches(' ').strip_prefix(['.', ')', '-', '\t']) {
        Some(name) if rest.len() < line.len() && name.contains(char::is_alphabetic) => name.trim(),
        _ => line,
    }
}

/// Takes the number off `Ana Luz (2)`, as a second file of one name is called.
fn without_copy_number(name: &str) -> &str {
    let numbered = name.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    numbered
        .filter(|(_, number)| is_number(number))
        .map_or(name, |(name, _)| name)
}

/// `None` if the first line has no heading that we know.
fn from_table(text: &str, delimiter: u8) -> Option<Vec<Student>> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .flexible(true)
        .from_reader(text.as_bytes());
    let header: Vec<_> = reader.headers().ok()?.iter().map(|cell| fold(cell.trim())).collect();
    let column = |names: &[&str]| header.iter().position(|cell| names.contains(&cell.as_str()));
    let columns = match (column(&FIRST_NAME), column(&LAST_NAME)) {
        (Some(first), Some(last)) => vec![first, last],
        _ => vec![column(&FULL_NAME)?],
    };
    let canvas_id = column(&["id"]).filter(|_| column(&["section"]).is_some());
    let mut students = Vec::new();
    for record in reader.records().flatten() {
        let cell = |column: usize| record.get(column).unwrap_or_default().trim();
        let name = match header.len() {
            1 => joined(&record, &char::from(delimiter).to_string()),
            _ => joined(columns.iter().map(|&column| cell(column)), " "),
        };
        let mut student = Student::named(name.trim());
        if let Some(id) = canvas_id.map(cell) {
            // Canvas puts the points possible in a row with no number.
            if !is_number(id) {
                continue;
            }
            (student.id, student.platform) = (Some(id.to_owned()), Some(Platform::Canvas));
        }
        students.push(student);
    }
    Some(students)
}

struct Matcher<'r> {
    students: &'r [Student],
    names: Vec<Words>,
    /// Under each order of their names.
    by_key: FxHashMap<String, Vec<usize>>,
    exercises: &'r [&'r FileNames],
}

impl<'r> Matcher<'r> {
    fn new(students: &'r [Student], exercises: &'r [&'r FileNames]) -> Self {
        let as_spoken = |student: &Student| match student.name.split_once(',') {
            Some((last, first)) => Words::of(&format!("{first} {last}")),
            None => Words::of(&student.name),
        };
        let names: Vec<_> = students.iter().map(as_spoken).collect();
        let mut by_key = FxHashMap::<_, Vec<_>>::default();
        for (place, name) in names.iter().enumerate() {
            for key in name.turned_keys() {
                let places = by_key.entry(key).or_default();
                if places.last() != Some(&place) {
                    places.push(place);
                }
            }
        }
        Self {
            students,
            names,
            by_key,
            exercises,
        }
    }

    /// Those who have the name in this order, or else in any. Canvas's order is its own, and tells nothing.
    fn fitting(&self, name: &str, platform: Option<Platform>) -> Vec<usize> {
        let key = Words::of(name).key();
        let mut places = self.by_key.get(&key).cloned().unwrap_or_default();
        let is_in_order = |&place: &usize| self.names[place].key() == key;
        if platform != Some(Platform::Canvas) && places.iter().any(is_in_order) {
            places.retain(is_in_order);
        }
        places
    }

    fn find(&self, student: &Student) -> Finding {
        if let Some(id) = student.id_on(Platform::Canvas)
            && self.students[0].id.is_some()
        {
            let place = self.students.iter().position(|listed| listed.id.as_deref() == Some(id));
            return place.map_or(Finding::Nobody, Finding::Certain);
        }
        let mut places = self.fitting(&student.name, student.platform);
        if places.is_empty() {
            let parts = student.name.split(" - ").map(without_copy_number);
            places = parts.flat_map(|part| self.fitting(part, student.platform)).collect();
            places.dedup();
        }
        match places[..] {
            [only] => Finding::Certain(only),
            [] => self.find_among_words(&Words::of(&student.name)),
            _ if places.iter().all(|&place| self.names[place] == self.names[places[0]]) => Finding::Namesakes(places),
            _ => Finding::Several,
        }
    }

    fn find_among_words(&self, words: &Words) -> Finding {
        let present: Vec<_> = (0..self.names.len())
            .filter(|&place| words.without(&self.names[place]).is_some())
            .collect();
        let Some(&longest) = present.iter().max_by_key(|&&place| self.names[place].key().len()) else {
            return Finding::Nobody;
        };
        let name = &self.names[longest];
        let is_part_of_it = |other: &Words| name.without(other).is_some_and(|rest| rest.has_letters());
        if present
            .iter()
            .any(|&place| place != longest && !is_part_of_it(&self.names[place]))
        {
            return Finding::Several;
        }
        let rest = words.without(name).unwrap_or_default();
        if !rest.has_letters() || self.exercises.iter().any(|names| names.is_all_of(&rest)) {
            Finding::Certain(longest)
        } else {
            Finding::Likely(longest)
        }
    }
}

fn likely_owner(written: &str) -> Problem {
    let message = phrase!(
        "The name \"{written}\" is only partly this student's, so it is not certain whose work this is.",
        "O nome \"{written}\" coincide só em parte com o da lista, então não se sabe ao certo de quem é este trabalho."
    );
    Problem::new("unknown-owner", message)
}

fn stranger() -> Problem {
    let message = phrase!(
        "This name fits nobody on the roster.",
        "Este nome não corresponde a ninguém da lista da turma."
    );
    Problem::new("unknown-owner", message)
}
