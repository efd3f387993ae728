//! Names that every system can give to a file.

use crate::text::words::fold;

/// Windows keeps these for devices, whatever extension follows.
pub(crate) fn is_reserved(name: &str) -> bool {
    let stem = fold(name.split('.').next().unwrap_or_default().trim_end());
    let port = ["com", "lpt"].iter().find_map(|kind| stem.strip_prefix(kind));
    ["con", "prn", "aux", "nul", "conin$", "conout$"].contains(&stem.as_str())
        || port.is_some_and(|number| number.chars().count() == 1 && number.chars().all(char::is_numeric))
}

/// Whether `name` is one plain part of a path, and not hidden.
pub(crate) fn is_safe(name: &str) -> bool {
    (1..=150).contains(&name.len())
        && !name.starts_with(['.', ' '])
        && !name.ends_with(['.', ' '])
        && !name.contains(|c: char| c.is_control() || "<>:\"/\\|?*".contains(c))
        && !is_reserved(name)
}

#[cfg(test)]
mod tests {
    use super::is_safe;

    #[test]
    fn a_name_cannot_leave_its_folder_or_be_a_device() {
        for name in [
            "", "..", "../a", "a/b", "a\\b", "C:a", "a.", "NUL", "com1.txt", "Lpt²", "con .map", "a\n",
        ] {
            assert!(!is_safe(name), "{name}");
        }
        assert!(["Até a porta", "com10", "conta.map", "1.goal"].into_iter().all(is_safe));
    }
}
