//! From bytes as people save them to one clean form of text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

/// The text that `bytes` hold, with LF line ends, composed accents and plain spaces; `None` if they are not text.
pub(crate) fn decode(bytes: &[u8]) -> Option<String> {
    decode_verbatim(bytes).map(|text| tidy(&text))
}

/// The same, with every character as it was written.
pub(super) fn decode_verbatim(bytes: &[u8]) -> Option<String> {
    if bytes.starts_with(b"%PDF-") || bytes.starts_with(b"{\\rtf") {
        return None;
    }
    let text = match Encoding::for_bom(bytes)
        .map(|(encoding, _)| encoding)
        .or_else(|| unmarked_utf16(bytes))
    {
        Some(encoding) => encoding.decode_with_bom_removal(bytes).0.into_owned(),
        None => utf8_or_legacy(bytes),
    };
    // DOS editors end a file with Ctrl-Z, and some tools pad it with NUL.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    let controls = text
        .bytes()
        .filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace())
        .count();
    let is_binary = text.contains('\0') || controls > 2 + text.len() / 40;
    let is_only_padding = text.is_empty() && bytes.len() > 4;
    (!is_binary && !is_only_padding).then(|| text.to_owned())
}

/// Programs and maps are mostly ASCII, so in UTF-16 most of every other byte is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros_from = |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (high_first, low_first) = (zeros_from(0), zeros_from(1));
    if !bytes.len().is_multiple_of(2) || high_first.max(low_first) * 4 <= bytes.len() {
        return None;
    }
    Some(if high_first > low_first { UTF_16BE } else { UTF_16LE })
}

/// Decides line by line, since a file edited on two machines can hold both.
fn utf8_or_legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) if is_mostly_utf8(line) => {
                for chunk in line.utf8_chunks() {
                    text.push_str(chunk.valid());
                    text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
                }
            }
            Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0),
        }
    }
    text
}

fn is_mostly_utf8(line: &[u8]) -> bool {
    const OPENING_QUOTES: [u8; 3] = [0x91, 0x93, 0xab];
    let (mut characters, mut strays) = (0, 0);
    for chunk in line.utf8_chunks() {
        characters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        // A Windows closing quote after an accented capital passes for UTF-8, so the opening one counts for both.
        for byte in chunk.invalid() {
            strays += if OPENING_QUOTES.contains(byte) { 2 } else { 1 };
        }
    }
    characters >= strays
}

fn tidy(text: &str) -> String {
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    if text.is_ascii() {
        return text;
    }
    let plain = text.chars().filter_map(|c| match c {
        '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{ad}' => None,
        '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{2212}' => Some('-'),
        c if !c.is_ascii() && c.is_whitespace() => Some(' '),
        c => Some(c),
    });
    plain.nfc().collect()
}

#[cfg(test)]
mod tests {
    use super::decode;

    const CLEAN: &str = "FALAR \"não\"\nPF 1\n";

    #[test]
    fn every_way_of_saving_gives_the_clean_text() {
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
        let marked = format!("\u{feff}{CLEAN}");
        for saved in [
            utf16(CLEAN, u16::to_be_bytes),
            utf16(CLEAN, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            marked.clone().into_bytes(),
            b"FALAR \"n\xe3o\"\r\nPF 1\r\n\x1a".to_vec(),
            "FALAR \"na\u{303}o\"\rPF\u{a0}1\r".into(),
        ] {
            assert_eq!(decode(&saved).as_deref(), Some(CLEAN), "{saved:?}");
        }
    }

    #[test]
    fn a_stray_byte_leaves_the_rest_of_its_line_alone() {
        let stray = ["FAÇA -- caf".as_bytes(), b"\xe9"].concat();
        assert_eq!(decode(&stray).as_deref(), Some("FAÇA -- café"));
        assert_eq!(decode(b"FALAR \x93CAF\xc9\x94").as_deref(), Some("FALAR “CAFÉ”"));
    }

    #[test]
    fn binary_files_are_not_text() {
        for bytes in [
            &b"PK\x03\x04\x14\0"[..],
            b"%PDF-1.7\n",
            b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
            &[0; 64],
        ] {
            assert_eq!(decode(bytes), None, "{bytes:?}");
        }
    }
}
