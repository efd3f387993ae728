//! CSPm's way of writing values, with its traps avoided.

use std::fmt::Display;

use crate::text::words::{fold, shortened};
use crate::world::{Area, Cell, Rect};

const LINE_WIDTH: usize = 100;

/// A negative number is bracketed: `-7/2` parses as `-(7/2)`, and `{-1` opens a comment.
pub(super) fn integer(value: i32) -> String {
    if value < 0 {
        format!("({value})")
    } else {
        value.to_string()
    }
}

pub(super) fn cell(Cell { x, y }: Cell) -> String {
    format!("({}, {})", integer(x), integer(y))
}

pub(super) fn cells(cells: impl IntoIterator<Item = Cell>) -> String {
    set(cells.into_iter().map(cell))
}

pub(super) fn area(area: &Area) -> String {
    let rectangle = |&Rect { min, max }: &Rect| format!("({})", [min.x, min.y, max.x, max.y].map(integer).join(", "));
    set(area.stacked().iter().map(rectangle))
}

pub(super) fn set(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("{{{}}}", list(items))
}

pub(super) fn span(low: i32, high: i32) -> String {
    format!("{{{}..{}}}", integer(low), integer(high))
}

pub(super) fn sequence(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("<{}>", list(items))
}

/// The map from 0, 1, 2 and so on to `items`.
pub(super) fn numbered(items: impl IntoIterator<Item = impl Display>) -> String {
    map(items
        .into_iter()
        .enumerate()
        .map(|(index, item)| format!("{index} => {item}")))
}

pub(super) fn map(entries: impl IntoIterator<Item = String>) -> String {
    let entries = list(entries);
    if entries.is_empty() {
        "emptyMap".to_owned()
    } else {
        format!("(| {entries} |)")
    }
}

/// Lines are broken only after a comma, where CSPm cannot take the break for the end of a definition.
fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let (mut text, mut line_start) = (String::new(), 0);
    for item in items.into_iter().map(|item| item.to_string()) {
        if text.len() - line_start + item.len() > LINE_WIDTH && !text.is_empty() {
            text += ",\n  ";
            line_start = text.len();
        } else if !text.is_empty() {
            text += ", ";
        }
        text += &item;
    }
    text
}

/// A line of comment that holds `text`, in ASCII, and can neither open nor close a block comment.
pub(super) fn comment(text: &str) -> String {
    let plain = |c: char| match c {
        ' '..='~' => c,
        _ if c.is_whitespace() => ' ',
        _ => {
            let base = fold(&c.to_string())
                .chars()
                .next()
                .filter(char::is_ascii_alphabetic)
                .unwrap_or('?');
            if c.is_uppercase() {
                base.to_ascii_uppercase()
            } else {
                base
            }
        }
    };
    let text: String = shortened(text, 2 * LINE_WIDTH).chars().map(plain).collect();
    format!("-- {}", text.replace("{-", "{ -").replace("-}", "- }"))
        .trim_end()
        .to_owned()
        + "\n"
}

/// Our own words, as lines of comment.
pub(super) fn paragraph(words: &str) -> String {
    let (mut text, mut line) = (String::new(), String::new());
    for word in words.split(' ') {
        if line.len() + word.len() > LINE_WIDTH {
            text += &comment(&std::mem::take(&mut line));
        }
        line.extend([word, " "]);
    }
    text + &comment(&line)
}
