//! The zip that Moodle's "Upload multiple feedback files" takes.

use std::collections::BTreeMap;

use super::feedback;
use crate::files::archive::packed;
use crate::grading::{Course, Platform, Worksheet};
use crate::report::Style;

/// `None` if it would be empty. Moodle goes by the number in a folder's name, which must be a participant's and not a
/// group's, so the worksheet's rows are used where there is one.
pub(crate) fn archive(style: Style, course: &Course, worksheet: Option<&Worksheet>) -> Option<Vec<u8>> {
    let mut folders = BTreeMap::new();
    if let Some(worksheet) = worksheet {
        for row in worksheet.rows.iter().filter(|row| !row.id.is_empty()) {
            if let Some(owner) = row.owner {
                folders.insert(folder(&row.name, &row.id), course.standing(owner));
            }
        }
    } else {
        for standing in course
            .standings()
            .filter(|it| it.student().platform == Some(Platform::Moodle))
        {
            // Only a default group has no number, so the others' numbers are groups' too.
            folders.insert(
                folder(&standing.student().name, standing.student().id.as_ref()?),
                standing,
            );
        }
    }
    folders.retain(|_, standing| !standing.is_withheld() && !standing.is_absent());
    let letter = |(folder, standing)| (format!("{folder}/feedback.txt"), feedback::letters(style, standing));
    (!folders.is_empty()).then(|| packed(folders.into_iter().map(letter)))
}

fn folder(name: &str, id: &str) -> String {
    let name: String = name
        .chars()
        .map(|c| if c.is_control() || "_/\\:".contains(c) { ' ' } else { c })
        .collect();
    format!("{name}_{id}_assignsubmission_file")
}
