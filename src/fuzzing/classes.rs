//! Grades a class's download. Blind changes to a zip only break its checksums, so other bytes are first packed in one.

use std::collections::BTreeMap;

use super::{LANGS, is_accepted};
use crate::files::archive::packed;
use crate::grading::Status;
use crate::{Class, Diagnostic, MemoryFiles, ReportFormat};

const ZIP_MARK: &[u8] = b"PK";
const FORM_FEED: u8 = 12;
const SETTINGS: &str = "[limits]\nsteps = 5000\nstates = 100\ncalls = 100";

/// A zip, or else its files: each is a name on one line and then its bytes, and a form feed parts them.
pub fn archive(bytes: &[u8]) -> bool {
    if bytes.starts_with(ZIP_MARK) {
        return someone_passes(bytes.to_vec());
    }
    let mut files = BTreeMap::new();
    for file in bytes.split(|&byte| byte == FORM_FEED) {
        let (name, content) = file.split_at(file.iter().take_while(|&&byte| byte != b'\n').count());
        files.insert(String::from_utf8_lossy(name).into_owned(), content);
    }
    someone_passes(packed(files))
}

/// The page of a student who typed into Moodle's form, and into Canvas's.
pub fn html(bytes: &[u8]) -> bool {
    let names = ["Ana_1_assignsubmission_onlinetext/onlinetext.html", "bia_2_text.html"];
    someone_passes(packed(names.map(|name| (name.to_owned(), bytes))))
}

/// A Word document, or else the markup of one.
pub fn docx(bytes: &[u8]) -> bool {
    let document = if bytes.starts_with(ZIP_MARK) {
        bytes.to_vec()
    } else {
        packed([("word/document.xml".to_owned(), bytes)])
    };
    someone_passes(packed([("ana.docx".to_owned(), document)]))
}

fn someone_passes(download: Vec<u8>) -> bool {
    let mut files = MemoryFiles::new();
    files.insert("hall/hall.map", "goal:\nat(2,0)\nmap:\n>  *");
    files.insert("hall/exercise.toml", SETTINGS);
    files.insert("class.zip", download);
    let mut has_a_pass = false;
    let mut grade = || -> Result<(), Diagnostic> {
        let class = Class::grade(&files, "hall", "class.zip")?;
        for (format, lang) in [ReportFormat::Text, ReportFormat::Html].into_iter().zip(LANGS) {
            class.report(format, lang);
            class.spreadsheet(lang);
        }
        has_a_pass = class.marks.iter().any(|mark| mark.status == Status::Pass);
        Ok(())
    };
    is_accepted(grade()) && has_a_pass
}
