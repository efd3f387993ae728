//! Joins the work on a course, which may come in a folder or a zip for each exercise.

use std::collections::{BTreeMap, BTreeSet};

use super::content::without_extensions;
use super::file_names::{FileNames, Fit};
use super::listing::Entry;
use super::owners::{Layout, namesakes, wrappers};
use super::platform::{canvas, moodle};
use super::student::{HandIn, Platform, Student};
use super::words::name_key;

/// A folder that holds the work of many students on one exercise.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Export {
    folder: String,
    /// `None` if its name does not tell which.
    exercise: Option<usize>,
}

/// What each student handed in, in no order.
pub(super) fn hand_ins(entries: Vec<Entry>, exercises: &[&FileNames]) -> Vec<HandIn> {
    let mut layout = Layout {
        wrappers: wrappers(&entries),
        is_course: exercises.len() > 1,
        exercises,
    };
    if !layout.is_course {
        return layout.sorted_by_student(entries);
    }
    let is_named_so = |name: &str| exercises.iter().any(|names| names.is_name(name));
    let wrapped = entries.iter().find(|entry| entry.folders.len() >= layout.wrappers);
    if let Some(depth) = wrapped.and_then(|it| it.folders[..layout.wrappers].iter().position(|it| is_named_so(it))) {
        layout.wrappers = depth;
    }
    let mut exports = BTreeMap::<_, Vec<_>>::new();
    let mut loose = Vec::new();
    for mut entry in entries {
        match Export::of(&entry, layout) {
            Some(export) => {
                entry.folders.drain(..=layout.wrappers);
                exports.entry(export).or_default().push(entry);
            }
            None => loose.push(entry),
        }
    }
    if exports.is_empty() {
        let is_bare = |it: &Entry| it.folders.len() == layout.wrappers && is_named_so(without_extensions(&it.name));
        // Then the last wrapper is the only student's folder.
        if layout.wrappers > 0 && loose.iter().all(is_bare) {
            layout.wrappers -= 1;
        }
        return joined_by_name(layout.sorted_by_student(loose));
    }
    let mut all = without_moodle_numbers(layout.sorted_by_student(loose));
    let people = people_in(exports.values());
    for (Export { exercise, .. }, entries) in exports {
        let is_a_person = entries[0]
            .folders
            .first()
            .is_some_and(|it| people.contains(&name_key(it)));
        let layout = Layout {
            wrappers: if is_a_person { 0 } else { wrappers(&entries) },
            exercises: exercise.map_or(exercises, |index| &exercises[index..=index]),
            ..layout
        };
        for mut hand_in in without_moodle_numbers(layout.sorted_by_student(entries)) {
            for upload in &mut hand_in.uploads {
                upload.exercise = exercise;
            }
            all.push(hand_in);
        }
    }
    all.retain(|hand_in| !hand_in.student.name.is_empty());
    joined_by_name(all)
}

impl Export {
    /// It bears the exercise's name, or a platform made it, and may have put that name among other words.
    fn of(entry: &Entry, layout: Layout<'_>) -> Option<Self> {
        let (folder, inside) = entry.folders.get(layout.wrappers..)?.split_first()?;
        let is_label = |part: &String| moodle(part).is_some() || canvas(part).is_some();
        let mut exercise = layout.exercises.iter().position(|names| names.is_name(folder));
        if exercise.is_none() {
            if is_label(folder) || !inside.iter().chain([&entry.name]).any(is_label) {
                return None;
            }
            let fits: Vec<_> = layout.exercises.iter().map(|it| it.fit_among_words(folder)).collect();
            let is_alone = |fit: &Fit| fits.iter().filter(|&other| other >= fit).count() == 1;
            exercise = fits.iter().position(is_alone);
        }
        Some(Self {
            folder: folder.clone(),
            exercise,
        })
    }
}

/// The students of the exports in which no folder could be a wrapper.
fn people_in<'e>(exports: impl Iterator<Item = &'e Vec<Entry>>) -> BTreeSet<String> {
    let entries = exports.filter(|entries| wrappers(entries) == 0).flatten();
    entries
        .map(|entry| {
            name_key(
                entry
                    .folders
                    .first()
                    .map_or(without_extensions(&entry.name), String::as_str),
            )
        })
        .collect()
}

/// People do not write their names the same way each time.
fn joined_by_name(hand_ins: Vec<HandIn>) -> Vec<HandIn> {
    let mut all = BTreeMap::<Student, HandIn>::new();
    for hand_in in hand_ins {
        let key = Student {
            name: name_key(&hand_in.student.name),
            ..hand_in.student.clone()
        };
        all.entry(key)
            .or_insert_with(|| HandIn::new(hand_in.student.clone(), Vec::new()))
            .absorb(hand_in);
    }
    all.into_values().collect()
}

/// Moodle numbers the students anew for each assignment, so only their names can join two exports.
fn without_moodle_numbers(mut hand_ins: Vec<HandIn>) -> Vec<HandIn> {
    let mut bearers = BTreeMap::<String, usize>::new();
    for hand_in in &hand_ins {
        *bearers.entry(name_key(&hand_in.student.name)).or_default() += 1;
    }
    for hand_in in hand_ins
        .iter_mut()
        .filter(|it| it.student.platform == Some(Platform::Moodle))
    {
        if bearers[&name_key(&hand_in.student.name)] == 1 {
            hand_in.student.id = None;
        } else {
            hand_in.doubts.push(namesakes());
        }
    }
    hand_ins
}
