//! A map's `vary:` section: a family whose members differ in the robot's start, or in the cell of a numbered place.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::map_file::{ARROWS, Glyph, MapFile};
use super::{Cell, Robot, World};
use crate::robot::Compass;
use crate::text::words::{closest, shortened};
use crate::text::{Diagnostic, Problem, Source, phrase};

#[derive(Clone, Debug, Default)]
pub(crate) struct Variations {
    /// Empty if the start does not vary.
    pub(crate) starts: Vec<Robot>,
    pub(crate) places: Vec<VariedPlace>,
}

/// A numbered place that is exactly one of the cells drawn with its digit.
#[derive(Clone, Debug)]
pub(crate) struct VariedPlace {
    pub(crate) digit: char,
    pub(crate) cells: Vec<Cell>,
}

/// One choice of all that varies so.
pub(crate) struct Arrangement {
    pub(crate) start: Option<Robot>,
    /// A cell for each varied place.
    pub(crate) places: Vec<Cell>,
}

impl Variations {
    /// Also gives the start of a map that has only one, or else the last.
    pub(super) fn read(file: &mut MapFile<'_>, source: &Source) -> Result<(Self, Option<Robot>), Diagnostic> {
        let mut variations = Self::default();
        let (mut varies_start, mut varies_heading) = (false, false);
        for word in file.varied.clone() {
            let mut choices = 4;
            match word.to_lowercase().as_bytes() {
                b"heading" => varies_heading = true,
                b"start" => {
                    varies_start = true;
                    choices = file.glyphs().filter(|glyph| glyph.is_robot()).count();
                }
                &[digit @ b'1'..=b'9'] => choices = variations.add_place(file, digit.into()),
                _ => return Err(source.error_at(word, cannot_vary(word))),
            }
            if choices < 2 {
                file.warnings
                    .push(source.warning(source.span_of(word), no_choice(word)));
            }
        }
        let drawn: Vec<_> = if varies_start {
            file.glyphs().filter(|glyph| glyph.is_robot()).collect()
        } else {
            Vec::from_iter(file.robot(source))
        };
        for &glyph in &drawn {
            if varies_heading {
                variations
                    .starts
                    .extend(Compass::ALL.map(|point| Robot::on(glyph.cell, point)));
            } else if drawn.len() > 1 {
                variations.starts.push(as_drawn(glyph));
            }
        }
        Ok((variations, drawn.last().copied().map(as_drawn)))
    }

    /// Returns how many cells the place has.
    fn add_place(&mut self, file: &MapFile<'_>, digit: char) -> usize {
        let drawn = file.glyphs().filter(|glyph| glyph.character == digit);
        let cells: Vec<_> = drawn.map(|glyph| glyph.cell).collect();
        let count = cells.len();
        if count > 1 && self.places.iter().all(|place| place.digit != digit) {
            self.places.push(VariedPlace { digit, cells });
        }
        count
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.starts.is_empty() && self.places.is_empty()
    }

    pub(crate) fn place(&self, name: &str) -> Option<&VariedPlace> {
        self.places.iter().find(|place| name.chars().eq([place.digit]))
    }

    pub(super) fn count(&self) -> BigUint {
        let places = self.places.iter().map(|place| BigUint::from(place.cells.len()));
        places.product::<BigUint>() * self.starts.len().max(1)
    }

    /// The arrangement with this number, counting from 0.
    fn arrangement(&self, number: usize) -> Option<Arrangement> {
        let starts = self.starts.len().max(1);
        let mut rest = number / starts;
        let mut places = Vec::new();
        for VariedPlace { cells, .. } in &self.places {
            places.push(cells[rest % cells.len()]);
            rest /= cells.len();
        }
        let start = self.starts.get(number % starts).copied();
        (rest == 0).then_some(Arrangement { start, places })
    }
}

fn as_drawn(glyph: Glyph<'_>) -> Robot {
    Robot::on(glyph.cell, glyph.arrow().unwrap_or(Compass::North))
}

impl World {
    /// A world for each arrangement, in which only `?` and `+` are left open.
    pub(crate) fn arrangements(&self) -> impl Iterator<Item = Cow<'_, Self>> {
        (0..)
            .map_while(|number| self.family.variations.arrangement(number))
            .map(|arrangement| self.arranged(&arrangement))
    }

    pub(crate) fn arranged(&self, arrangement: &Arrangement) -> Cow<'_, Self> {
        if self.family.variations.is_empty() {
            return Cow::Borrowed(self);
        }
        let member = self.member(&self.arranged_text(arrangement));
        Cow::Owned(member.expect("a map with some of its choices made is still a map"))
    }

    fn arranged_text(&self, Arrangement { start, places }: &Arrangement) -> String {
        let file = MapFile::parse(&self.source).unwrap_or_default();
        let mut text = self.source.text().as_bytes().to_vec();
        for glyph in file.glyphs() {
            let written = &mut text[self.source.span_of(glyph.written).start];
            match start {
                Some(start) if start.cell() == glyph.cell => {
                    *written = ARROWS[start.heading.compass().unwrap_or(Compass::North) as usize] as u8;
                }
                Some(_) if glyph.is_robot() => *written = b' ',
                _ if self.family.variations.place(glyph.written).is_some() && !places.contains(&glyph.cell) => {
                    *written = b' ';
                }
                _ => {}
            }
        }
        for line in file.vary_lines.iter().rev() {
            let span = self.source.span_of(line);
            text.drain(span.start..=span.end);
        }
        String::from_utf8_lossy(&text).into_owned()
    }
}

fn cannot_vary(word: &str) -> Problem {
    let word = shortened(word, 40);
    let message = phrase!(
        "\"{word}\" cannot vary. Write start, heading, or the digit of a place.",
        "\"{word}\" não pode variar. Escreva start, heading ou o dígito de um lugar."
    );
    Problem::new("unknown-variation", message).suggesting(closest(&word, ["start", "heading"]))
}

fn no_choice(word: &str) -> Problem {
    let message = phrase!(
        "\"{word}\" does not vary, since the map does not draw it in two or more cells.",
        "\"{word}\" não varia, porque o mapa não o desenha em duas ou mais casas."
    );
    Problem::new("nothing-to-vary", message)
}
