//! One map with its goal, as the exercise editor holds it.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::Parts;
use crate::grading::ExerciseMap;
use crate::robot::Paint;
use crate::text::words::{joined, printable};
use crate::text::{Line, Source};
use crate::world::map_file::MapFile;
use crate::world::{Cell, WorldKind};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct DraftMap {
    /// Empty for a new one.
    pub(super) file: String,
    pub(super) is_hidden: bool,
    pub(super) weight: f64,
    /// `None` for a Stage world, which stays as it is.
    drawing: Option<Drawing>,
    pub(super) goal: DraftGoal,
    /// Whether it has a goal in a form that the editor cannot change.
    #[serde(skip)]
    pub(super) has_unseen_goal: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Drawing {
    rows: Vec<String>,
    paint: Vec<Spot>,
    /// Comments and sections that the editor does not show.
    preamble: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Spot {
    x: i32,
    y: i32,
    is_white: bool,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct DraftGoal {
    conditions: Vec<Condition>,
    /// The rest of a goal's file: how the world must look at the end.
    picture: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Condition {
    text: String,
    hint: String,
}

impl DraftMap {
    pub(super) fn of(map: &ExerciseMap, parts: &Parts) -> Self {
        let (file, source) = (map.world.name(), map.world.source());
        let sections = MapFile::parse(source)
            .ok()
            .filter(|_| map.world.kind() == WorldKind::Map);
        let goal = match &sections {
            Some(own) if !own.goal_lines.is_empty() => DraftGoal {
                picture: String::new(),
                ..DraftGoal::of(source)
            },
            _ => goal_files(file)
                .iter()
                .find_map(|name| parts.source(name))
                .map(|it| DraftGoal::of(&it))
                .unwrap_or_default(),
        };
        Self {
            file: file.to_owned(),
            is_hidden: map.is_hidden,
            weight: map.weight,
            drawing: sections.map(|sections| Drawing::of(source, &sections)),
            has_unseen_goal: map.goal.is_some() && goal == DraftGoal::default(),
            goal,
        }
    }

    /// Files are left as their author wrote them, unless the map or its goal differs from `before`.
    pub(super) fn write(&self, before: Option<&Self>, parts: &mut Parts) {
        if before.is_some_and(|it| it.drawing == self.drawing && it.goal == self.goal) {
            return;
        }
        if let Some(drawing) = &self.drawing {
            parts.put(&self.file, drawing.text());
        }
        let [usual, other] = goal_files(&self.file);
        parts.remove(&other);
        match self.goal.text() {
            text if text.trim().is_empty() => parts.remove(&usual),
            text => parts.put(&usual, text),
        }
    }
}

pub(super) fn remove_map(file: &str, parts: &mut Parts) {
    parts.remove(file);
    for goal in goal_files(file) {
        parts.remove(&goal);
    }
}

fn goal_files(map: &str) -> [String; 2] {
    let stem = map.rsplit_once('.').map_or(map, |(stem, _)| stem);
    ["goal", "GOAL"].map(|extension| format!("{stem}.{extension}"))
}

impl Drawing {
    fn of(source: &Source, sections: &MapFile<'_>) -> Self {
        let comments = source.text().lines().filter(|line| line.trim_start().starts_with('#'));
        let mut preamble: Vec<_> = comments.map(str::to_owned).collect();
        if !sections.extras.is_empty() {
            preamble.push("extra:".to_owned());
            preamble.extend(
                sections
                    .extras
                    .iter()
                    .map(|it| format!("{}@{},{}", it.name, it.cell.x, it.cell.y)),
            );
        }
        if !sections.varied.is_empty() {
            preamble.push(format!("vary: {}", sections.varied.join(", ")));
        }
        let paint: BTreeMap<_, _> = sections.paint.iter().map(|it| (it.cell, it.paint)).collect();
        let spot = |(cell, paint): (Cell, Paint)| Spot {
            x: cell.x,
            y: cell.y,
            is_white: paint == Paint::White,
        };
        Self {
            rows: sections.rows.iter().map(|&row| row.to_owned()).collect(),
            paint: paint.into_iter().map(spot).collect(),
            preamble: preamble.join("\n"),
        }
    }

    fn text(&self) -> String {
        let mut lines: Vec<_> = self.preamble.lines().map(str::to_owned).collect();
        if !self.paint.is_empty() {
            lines.push("paint:".to_owned());
            let stroke = |Spot { x, y, is_white }: &Spot| format!("({},.,{x},{y})", if *is_white { 'w' } else { 'b' });
            lines.extend(self.paint.iter().map(stroke));
        }
        lines.push("map:".to_owned());
        lines.extend(self.rows.iter().map(|row| printable(row)));
        lines.join("\n") + "\n"
    }
}

impl DraftGoal {
    pub(super) fn of(source: &Source) -> Self {
        let written = MapFile::parse(source).map(|file| file.goal_lines).unwrap_or_default();
        let taken: BTreeSet<_> = written
            .iter()
            .map(|line| source.line_of(source.span_of(line)))
            .collect();
        let is_left = |&(line, number): &(&str, u32)| {
            !taken.contains(&Line(number)) && !line.trim().eq_ignore_ascii_case("goal:")
        };
        let rest = source.text().lines().zip(1..).filter(is_left).map(|(line, _)| line);
        let picture = joined(rest, "\n");
        Self {
            conditions: written.into_iter().map(Condition::of).collect(),
            picture: if picture.trim().is_empty() {
                String::new()
            } else {
                picture + "\n"
            },
        }
    }

    fn text(&self) -> String {
        let lines: Vec<_> = self
            .conditions
            .iter()
            .filter(|it| !it.text.trim().is_empty())
            .map(Condition::line)
            .collect();
        if lines.is_empty() {
            return self.picture.clone();
        }
        format!("goal:\n{}\n{}", lines.join("\n"), self.picture)
    }
}

impl Condition {
    fn of(line: &str) -> Self {
        let straight = line.strip_suffix('"').and_then(|rest| rest.rsplit_once('"'));
        let curly = line.strip_suffix('”').and_then(|rest| rest.rsplit_once('“'));
        let (text, hint) = straight.or(curly).unwrap_or((line, ""));
        Self {
            text: text.trim().to_owned(),
            hint: hint.to_owned(),
        }
    }

    /// A hint stays one text on one line, whatever it holds.
    fn line(&self) -> String {
        let text = printable(self.text.trim());
        let hint = printable(self.hint.trim()).replace('"', "”");
        if hint.is_empty() {
            text
        } else {
            format!("{text}    \"{hint}\"")
        }
    }
}
