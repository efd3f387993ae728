//! The definitions that a model may draw on, of which it gets only those that it uses.
//!
//! A definition starts at the margin, and takes with it the comment just above it. A comment that stands alone is a
//! heading. Of two definitions of one name, the one that was added first counts.

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct Library<'t> {
    definitions: Vec<Definition<'t>>,
    by_name: FxHashMap<&'t str, usize>,
}

struct Definition<'t> {
    section: &'static str,
    heading: Vec<&'t str>,
    /// Those with one number have no blank line between them.
    paragraph: usize,
    lines: Vec<&'t str>,
    is_used: bool,
}

/// The names in `text`, but for those in its comments.
pub(super) fn names(text: &str) -> impl Iterator<Item = &str> {
    let words = text
        .lines()
        .flat_map(|line| code(line).split(|c: char| !c.is_ascii_alphanumeric() && !"_'".contains(c)));
    words.filter(|word| word.starts_with(|c: char| c.is_ascii_alphabetic()))
}

fn code(line: &str) -> &str {
    line.split_once("--").map_or(line, |(code, _)| code)
}

impl<'t> Library<'t> {
    pub(super) fn add(&mut self, section: &'static str, text: &'t str) {
        let mut heading = Vec::new();
        let mut comment = Vec::new();
        let mut last_name = None;
        let mut paragraph = self.definitions.last().map_or(0, |last| last.paragraph + 1);
        for line in text.lines() {
            if line.is_empty() {
                paragraph += 1;
                if !comment.is_empty() {
                    heading = std::mem::take(&mut comment);
                }
            } else if line.starts_with("--") {
                comment.push(line);
            } else {
                let name = if line.starts_with(' ') {
                    last_name
                } else {
                    names(line).next()
                };
                let is_new = name != last_name || line.starts_with("channel ") || line.starts_with("datatype ");
                if is_new {
                    let (heading, lines) = (heading.clone(), std::mem::take(&mut comment));
                    self.definitions.push(Definition {
                        section,
                        heading,
                        paragraph,
                        lines,
                        is_used: false,
                    });
                }
                last_name = name;
                self.add_line(name.unwrap_or_default(), line);
            }
        }
    }

    /// Adds `line` to the last definition, whose first word is `first`.
    fn add_line(&mut self, first: &'t str, line: &'t str) {
        let index = self.definitions.len() - 1;
        self.definitions[index].lines.push(line);
        let defined: Vec<_> = match first {
            "datatype" => {
                let alternatives = code(line).trim_start_matches("datatype").split(['=', '|']);
                alternatives
                    .filter_map(|alternative| names(alternative).next())
                    .collect()
            }
            "channel" => names(line.split(':').next().unwrap_or(line)).skip(1).collect(),
            name => vec![name],
        };
        for name in defined {
            self.by_name.entry(name).or_insert(index);
        }
    }

    /// Takes every channel, whether or not it is used.
    pub(super) fn take_channels(&mut self) {
        let is_channel = |&index: &usize| {
            self.definitions[index]
                .lines
                .iter()
                .any(|line| line.starts_with("channel "))
        };
        self.take_with_needs((0..self.definitions.len()).filter(is_channel).collect());
    }

    pub(super) fn take<'w>(&mut self, wanted: impl Iterator<Item = &'w str>) {
        let found: FxHashSet<_> = wanted.filter_map(|name| self.by_name.get(name).copied()).collect();
        self.take_with_needs(Vec::from_iter(found));
    }

    fn take_with_needs(&mut self, mut pending: Vec<usize>) {
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut self.definitions[index].is_used, true) {
                let used = self.definitions[index].lines.iter().flat_map(|line| names(line));
                pending.extend(used.filter_map(|name| self.by_name.get(name)));
            }
        }
    }

    /// What has been taken from `section`.
    pub(super) fn text(&self, section: &str) -> String {
        let (mut lines, mut last) = (Vec::new(), None::<&Definition<'_>>);
        for definition in self.definitions.iter().filter(|it| it.is_used && it.section == section) {
            let stands_apart = |last: &Definition<'_>| {
                let are_one_liners =
                    last.lines.len() == 1 && definition.lines.len() == 1 && last.heading == definition.heading;
                last.paragraph != definition.paragraph && !are_one_liners
            };
            if last.is_some_and(stands_apart) {
                lines.push("");
            }
            if last.is_none_or(|last| last.heading != definition.heading) {
                lines.extend(&definition.heading);
            }
            lines.extend(&definition.lines);
            last = Some(definition);
        }
        lines.into_iter().flat_map(|line| [line, "\n"]).collect()
    }
}
