//! The teacher's secret, and other things that cannot be guessed.

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use crate::text::{Diagnostic, Problem, phrase};

pub(crate) struct Secret {
    pub(crate) text: String,
    pub(crate) path: PathBuf,
    pub(crate) is_new: bool,
}

/// Takes the same time wherever the first difference is.
pub(super) fn is_same(known: &str, offered: &str) -> bool {
    let pairs = known.bytes().zip(offered.bytes());
    let difference = pairs.fold(known.len() ^ offered.len(), |sum, (one, other)| {
        sum | usize::from(one ^ other)
    });
    std::hint::black_box(difference) == 0
}

/// 128 random bits, in hexadecimal.
pub(super) fn unguessable() -> std::io::Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| std::io::Error::other(error.to_string()))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

pub(super) fn secret(path: PathBuf) -> Result<Secret, Diagnostic> {
    const SHORTEST: usize = 12;
    let is_new = !path.exists();
    if is_new {
        // A temporary file is readable by its owner alone, and is renamed whole.
        let create = || {
            let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
            writeln!(file, "{}", unguessable()?)?;
            file.as_file().sync_all()?;
            Ok(file.persist(&path)?)
        };
        create().map_err(|error| Diagnostic::unwritable(&path, &error))?;
    }
    let text = fs::read_to_string(&path)
        .map_err(|error| Diagnostic::unreadable(&path, &error))?
        .trim()
        .to_owned();
    if text.len() < SHORTEST
        || !text
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    {
        let message = phrase!(
            "The secret must be at least {SHORTEST} letters, digits or hyphens. Delete this file to have a new one made.",
            "O segredo deve ter pelo menos {SHORTEST} letras, dígitos ou hífens. Apague este arquivo para que outro seja criado."
        );
        return Err(Problem::new("weak-secret", message).at_path(&path));
    }
    Ok(Secret { text, path, is_new })
}
