//! Zip files: how much one may hold, how its names are written, and how we make one.

use std::borrow::Cow;
use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;

use crate::text::words::composed;
use crate::text::{Problem, phrase};

#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub(crate) bytes: u64,
    pub(crate) entries: usize,
}

pub(crate) const CLASS_BUDGET: Budget = Budget {
    bytes: 256 << 20,
    entries: 200_000,
};
/// For an archive inside the class's, unless it is the only thing there.
pub(crate) const STUDENT_BUDGET: Budget = Budget {
    bytes: 16 << 20,
    entries: 2_000,
};

/// Older tools write file names in Windows-1252 or in the DOS code page 850. The likelier has more everyday accents.
pub(crate) fn decode_name(bytes: &[u8]) -> String {
    let everyday = |name: &str| {
        name.to_lowercase()
            .chars()
            .filter(|&c| "áàâãçéêíóôõúüñ".contains(c))
            .count()
    };
    composed(&str::from_utf8(bytes).map(Cow::from).unwrap_or_else(|_| {
        let windows = encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0;
        let dos = yore::code_pages::CP850.decode(bytes);
        if everyday(&dos) > everyday(&windows) {
            dos
        } else {
            windows
        }
    }))
}

pub(crate) fn bad_archive() -> Problem {
    let message = phrase!(
        "This zip file is damaged, has a password, or is packed in an unusual way.",
        "Este arquivo zip está danificado, tem senha ou foi compactado de um jeito incomum."
    );
    Problem::new("bad-archive", message)
}

pub(crate) fn archive_too_large() -> Problem {
    let [class, student] = [CLASS_BUDGET, STUDENT_BUDGET].map(|budget| budget.bytes >> 20);
    let message = phrase!(
        "This zip file holds too much. A class's may unpack to {class} MiB of programs, and a student's to {student} MiB.",
        "Este arquivo zip tem conteúdo demais. O da turma pode ter {class} MiB de programas, e o de um estudante, {student} MiB."
    );
    Problem::new("archive-too-large", message)
}

/// A zip of these paths and contents. No path may come twice.
pub(crate) fn packed(files: impl IntoIterator<Item = (String, impl AsRef<[u8]>)>) -> Vec<u8> {
    let pack = || -> ZipResult<_> {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for (path, bytes) in files {
            archive.start_file(path, SimpleFileOptions::default())?;
            archive.write_all(bytes.as_ref())?;
        }
        Ok(archive.finish()?.into_inner())
    };
    pack().expect("memory can be written to")
}
