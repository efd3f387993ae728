//! The names that Moodle and Canvas give to what they export.

use super::student::{Platform, Student};
use super::words::is_number;

/// What a platform's name for a file or a folder says.
pub(super) struct Label<'n> {
    pub(super) student: Student,
    /// The student's own name for it, if any.
    pub(super) file: &'n str,
    pub(super) upload: Option<u64>,
    pub(super) is_late: bool,
}

/// `Full Name_ID_assignsubmission_file`, perhaps followed by `_` and a file's name. The default group has no number.
pub(super) fn moodle(part: &str) -> Option<Label<'_>> {
    let (who, what) = part.split_once("_assignsubmission_")?;
    let numbered = who.rsplit_once('_').filter(|(_, id)| is_number(id));
    Some(Label {
        student: Student {
            name: numbered.map_or(who, |(name, _)| name).to_owned(),
            id: numbered.map(|(_, id)| id.to_owned()),
            platform: Some(Platform::Moodle),
        },
        file: what.split_once('_').map_or("", |(_, file)| file),
        upload: None,
        is_late: false,
    })
}

/// `name[_LATE]_USERID_WORK`, or `[LATE_]anon_CODE_WORK` where grading is anonymous.
pub(super) fn canvas(part: &str) -> Option<Label<'_>> {
    let (rest, is_late) = without_late(part);
    if let Some((code, work)) = rest.strip_prefix("anon_").and_then(|rest| rest.split_once('_'))
        && code.len() == 5
    {
        return canvas_work(&format!("anon_{code}"), None, work, is_late);
    }
    part.match_indices('_').find_map(|(at, _)| {
        let (rest, is_late) = without_late(&part[at + 1..]);
        let (id, work) = rest.split_once('_').filter(|(id, _)| is_number(id))?;
        canvas_work(&part[..at], Some(id), work, is_late)
    })
}

fn without_late(text: &str) -> (&str, bool) {
    match text.strip_prefix("LATE_").or(text.strip_prefix("late_")) {
        Some(rest) => (rest, true),
        None => (text, false),
    }
}

/// `work` is `ATTACHMENTID_FILE`, or the page that stands for a text entry or a link.
fn canvas_work<'n>(name: &str, id: Option<&str>, work: &'n str, is_late: bool) -> Option<Label<'n>> {
    let (upload, file) = match work.split_once('_') {
        Some((upload, file)) if is_number(upload) && !upload.starts_with('0') && !is_number(file) => {
            (upload.parse().ok(), file)
        }
        None if ["text.html", "link.html"].contains(&work) => (None, work),
        _ => return None,
    };
    let student = Student {
        name: name.to_owned(),
        id: id.map(str::to_owned),
        platform: Some(Platform::Canvas),
    };
    Some(Label {
        student,
        file,
        upload,
        is_late,
    })
}
