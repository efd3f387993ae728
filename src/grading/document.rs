//! The text of a program that was typed into a web form or a word processor.

use std::io::{Cursor, Read};

use html5gum::{Token, Tokenizer};
use zip::ZipArchive;

use crate::text::{Problem, decode, phrase};

/// A document may hold pictures, and its markup is many times as long as its text.
pub(super) const MOST_BYTES: u64 = 16 << 20;

/// Tags that start a line and end one. Those with a prefix are Word's and LibreOffice's.
const BLOCKS: [&str; 13] = [
    "p", "div", "li", "tr", "pre", "h1", "h2", "h3", "h4", "h5", "w:p", "text:p", "text:h",
];
const BREAKS: [&str; 4] = ["br", "w:br", "w:cr", "text:line-break"];
const SPACES: [&str; 5] = ["td", "w:tab", "text:tab", "text:s", "th"];
/// What the reader of the document does not see as its text.
const UNSEEN: [&str; 10] = [
    "head",
    "style",
    "script",
    "w:deltext",
    "w:movefrom",
    "w:instrtext",
    "w:drawing",
    "w:pict",
    "text:tracked-changes",
    "office:annotation",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Document {
    Word,
    LibreOffice,
    MoodleText,
    /// A page that opens with a heading of Canvas's own.
    CanvasText,
}

impl Document {
    /// `path` is the file's whole path in the class.
    pub(super) fn at(path: &str, extension: &str) -> Option<Self> {
        match extension {
            "docx" => Some(Self::Word),
            "odt" => Some(Self::LibreOffice),
            "html" if path.contains("_assignsubmission_onlinetext") => Some(Self::MoodleText),
            "html" if path.ends_with("_text.html") => Some(Self::CanvasText),
            _ => None,
        }
    }

    pub(super) fn is_online_text(self) -> bool {
        matches!(self, Self::MoodleText | Self::CanvasText)
    }

    pub(super) fn text(self, bytes: &[u8]) -> Result<String, Problem> {
        let markup = match self {
            Self::Word => part(bytes, "word/document.xml"),
            Self::LibreOffice => part(bytes, "content.xml"),
            Self::MoodleText | Self::CanvasText => decode(bytes),
        };
        let message = phrase!(
            "This document is damaged, too large, or has a password.",
            "Este documento está danificado, é grande demais ou tem senha."
        );
        markup
            .map(|markup| self.strip(&markup))
            .ok_or_else(|| Problem::new("bad-document", message))
    }

    fn strip(self, markup: &str) -> String {
        let mut text = String::new();
        let mut unseen = None::<String>;
        let mut awaits_heading = self == Self::CanvasText;
        for Ok(token) in Tokenizer::new(markup) {
            let is_mid_line = !text.is_empty() && !text.ends_with('\n');
            match token {
                Token::StartTag(tag) if unseen.is_none() => {
                    let name = String::from_utf8_lossy(&tag.name).into_owned();
                    let is_heading = name == "h1" && std::mem::take(&mut awaits_heading);
                    if is_heading || UNSEEN.contains(&name.as_str()) {
                        unseen = (!tag.self_closing).then_some(name);
                    } else if BREAKS.contains(&name.as_str())
                        || (BLOCKS.contains(&name.as_str()) && (tag.self_closing || is_mid_line))
                    {
                        text.push('\n');
                    } else if name == "w:nobreakhyphen" {
                        text.push('-');
                    } else if SPACES.contains(&name.as_str()) && is_mid_line {
                        text.push(' ');
                    }
                }
                Token::EndTag(tag) => {
                    let name = String::from_utf8_lossy(&tag.name);
                    if unseen.is_some() {
                        unseen.take_if(|open| *open == name);
                    } else if BLOCKS.contains(&&*name) && is_mid_line {
                        text.push('\n');
                    }
                }
                Token::String(words) if unseen.is_none() => {
                    let words = String::from_utf8_lossy(&words);
                    if is_mid_line || !words.trim().is_empty() {
                        text += &words;
                    }
                }
                _ => {}
            }
        }
        text
    }
}

fn part(archive: &[u8], name: &str) -> Option<String> {
    let mut archive = ZipArchive::new(Cursor::new(archive)).ok()?;
    let mut markup = String::new();
    archive
        .by_name(name)
        .ok()?
        .take(MOST_BYTES)
        .read_to_string(&mut markup)
        .ok()?;
    ((markup.len() as u64) < MOST_BYTES).then_some(markup)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_the_pupil_typed_is_kept_line_by_line() {
        let canvas = "<html><head><title>a</title><style>p{}</style></head><body>\n<h1>Door: Ana</h1>\n\
                      <div><p>SE a &lt; 2<br>ENT&Atilde;O</p>\n<p><b>P</b>F&nbsp;1</p></div></body></html>";
        assert_eq!(Document::CanvasText.strip(canvas), "SE a < 2\nENTÃO\nPF\u{a0}1\n");
        let word = "<?xml version=\"1.0\"?><w:body><w:p><w:r><w:t>P</w:t></w:r><w:del><w:delText>T</w:delText></w:del>\
                    <w:r><w:t>F</w:t><w:tab/><w:t>1</w:t></w:r></w:p><w:p/><w:p><w:t>GD 90</w:t></w:p></w:body>";
        assert_eq!(Document::Word.strip(word), "PF 1\n\nGD 90\n");
        let moved =
            "<w:moveFrom><w:t>PF</w:t></w:moveFrom><w:t>a</w:t><w:noBreakHyphen/><w:moveTo><w:t>1</w:t></w:moveTo>";
        assert_eq!(Document::Word.strip(moved), "a-1");
    }
}
