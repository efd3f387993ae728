//! The sections of a RoboMind map file, which goals share.

use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::character::complete::{char, i32 as integer, one_of, space0};
use nom::combinator::value;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::Cell;
use crate::robot::{Compass, MAX_SIDE, Paint};
use crate::text::words::{closest, shortened};
use crate::text::{Diagnostic, Problem, Source, phrase};

const SECTIONS: [&str; 5] = ["goal", "paint", "extra", "vary", "map"];
pub(super) const MOST_WARNINGS: usize = 20;

/// The arrow that shows the robot facing each of [`Compass::ALL`].
pub(crate) const ARROWS: [char; 4] = ['^', '>', 'v', '<'];

/// Each part is a slice of the source.
#[derive(Default)]
pub(crate) struct MapFile<'s> {
    pub(crate) goal_lines: Vec<&'s str>,
    /// In order: a later entry for a cell wins.
    pub(crate) paint: Vec<PaintedCell<'s>>,
    pub(crate) extras: Vec<Extra<'s>>,
    /// The words of the `vary:` section, and the whole lines that it takes up.
    pub(crate) varied: Vec<&'s str>,
    pub(super) vary_lines: Vec<&'s str>,
    pub(crate) has_picture: bool,
    pub(crate) rows: Vec<&'s str>,
    pub(crate) warnings: Vec<Diagnostic>,
}

pub(crate) struct PaintedCell<'s> {
    pub(crate) cell: Cell,
    pub(crate) paint: Paint,
    pub(crate) written: &'s str,
}

pub(crate) struct Extra<'s> {
    pub(crate) name: &'s str,
    pub(crate) cell: Cell,
}

/// A character of the picture.
#[derive(Clone, Copy)]
pub(crate) struct Glyph<'s> {
    pub(crate) cell: Cell,
    pub(crate) character: char,
    pub(crate) written: &'s str,
}

impl Glyph<'_> {
    pub(crate) fn arrow(self) -> Option<Compass> {
        ARROWS
            .iter()
            .position(|&arrow| arrow == self.character)
            .map(|index| Compass::ALL[index])
    }

    pub(crate) fn is_robot(self) -> bool {
        self.character == '@' || self.arrow().is_some()
    }
}

impl<'s> MapFile<'s> {
    pub(crate) fn parse(source: &'s Source) -> Result<Self, Diagnostic> {
        let mut file = Self::default();
        let mut section = None;
        for line in source.text().lines().filter(|line| !line.trim_start().starts_with('#')) {
            if file.has_picture {
                file.add_row(source, line)?;
                continue;
            }
            let mut content = line.trim();
            if let Some((name, rest)) = header(source, content)? {
                (section, content) = (Some(name), rest.trim());
            }
            match section {
                Some("map") if content.is_empty() || content.starts_with('#') => file.has_picture = true,
                Some("map") => return Err(source.error_at(content, text_after_map())),
                Some("goal") if !content.is_empty() => file.goal_lines.push(content),
                Some("paint") => file.add_items(source, content, Self::stroke),
                Some("extra") => file.add_items(source, content, Self::extra),
                Some("vary") => {
                    let words = content.split('#').next().unwrap_or_default().split([',', ' ', '\t']);
                    file.varied.extend(words.filter(|word| !word.is_empty()));
                    file.vary_lines.push(line);
                }
                None if !content.is_empty() && file.warnings.is_empty() => file
                    .warnings
                    .push(source.warning(source.span_of(content), text_before_sections())),
                _ => {}
            }
        }
        Ok(file)
    }

    fn add_row(&mut self, source: &Source, row: &'s str) -> Result<(), Diagnostic> {
        let row = row.trim_end_matches('\t');
        if let Ok(Some((name, _))) = header(source, row.trim()) {
            let message = phrase!(
                "The section \"{name}:\" must come before \"map:\".",
                "A seção \"{name}:\" deve vir antes de \"map:\"."
            );
            return Err(source.error_at(row, Problem::new("section-after-map", message)));
        }
        let is_known = |c: char| c.is_ascii_uppercase() || " *@^>v<rgb123456789?+".contains(c);
        if let Some((at, unknown)) = row.char_indices().find(|&(_, c)| !is_known(c)) {
            return Err(source.error_at(&row[at..at + unknown.len_utf8()], unknown_cell(unknown)));
        }
        if row.len() > MAX_SIDE as usize || self.rows.len() == MAX_SIDE as usize {
            if row.is_empty() {
                return Ok(());
            }
            let message = phrase!(
                "A map may have at most {MAX_SIDE} by {MAX_SIDE} cells.",
                "Um mapa pode ter no máximo {MAX_SIDE} por {MAX_SIDE} casas."
            );
            return Err(source.error_at(row, Problem::new("map-too-large", message)));
        }
        self.rows.push(row);
        Ok(())
    }

    /// Reads the strokes or extras on a line, and warns of what stands between them.
    fn add_items(&mut self, source: &Source, mut line: &'s str, item: fn(&mut Self, &'s str) -> Option<&'s str>) {
        loop {
            line = line.trim_start_matches(|c: char| c.is_whitespace() || "{},;".contains(c));
            if line.is_empty() || line.starts_with('#') {
                return;
            }
            line = item(self, line).unwrap_or_else(|| {
                let end = line
                    .char_indices()
                    .skip(1)
                    .find(|&(_, c)| "( }".contains(c))
                    .map_or(line.len(), |(at, _)| at);
                if self.warnings.len() < MOST_WARNINGS {
                    self.warnings
                        .push(source.warning(source.span_of(&line[..end]), malformed(&line[..end])));
                }
                &line[end..]
            });
        }
    }

    fn stroke(&mut self, input: &'s str) -> Option<&'s str> {
        let colour = alt((value(Paint::White, one_of("wW")), value(Paint::Black, one_of("bB"))));
        let parts = (
            preceded(sign('('), colour),
            preceded(sign(','), one_of(".-|")),
            preceded(sign(','), coordinates),
            sign(')'),
        );
        let (rest, (paint, kind, cell, _)) = { parts }.parse(input).ok()?;
        let written = input[..input.len() - rest.len()].trim_end();
        let second = cell.moved((kind == '-').into(), (kind == '|').into());
        self.paint
            .extend([cell, second].map(|cell| PaintedCell { cell, paint, written }));
        Some(rest)
    }

    fn extra(&mut self, input: &'s str) -> Option<&'s str> {
        let (rest, (name, _, cell)) = (take_while1(char::is_alphanumeric), sign('@'), coordinates)
            .parse(input)
            .ok()?;
        self.extras.push(Extra { name, cell });
        Some(rest)
    }

    pub(crate) fn glyphs(&self) -> impl Iterator<Item = Glyph<'s>> {
        self.rows.iter().zip(0..).flat_map(|(&row, y)| {
            row.char_indices().map(move |(x, character)| Glyph {
                cell: Cell { x: x as i32, y },
                character,
                written: &row[x..=x],
            })
        })
    }

    /// The last robot in the picture, with a warning if there is another.
    pub(crate) fn robot(&mut self, source: &Source) -> Option<Glyph<'s>> {
        let robot = self.glyphs().filter(|glyph| glyph.is_robot()).last()?;
        let other = self.glyphs().find(|glyph| glyph.is_robot() && glyph.cell != robot.cell);
        if let Some(other) = other {
            let message = phrase!(
                "The map has more than one robot. Only the last one counts.",
                "O mapa tem mais de um robô. Só o último vale."
            );
            let help = phrase!(
                "To make each of them a possible start, put the line vary: start above map:",
                "Para que cada um seja um início possível, ponha a linha vary: start acima de map:"
            );
            let problem = Problem::new("several-starts", message).help(help);
            self.warnings
                .push(source.warning(source.span_of(other.written), problem));
        }
        Some(robot)
    }
}

fn sign<'s>(sign: char) -> impl Parser<&'s str, Output = char, Error = nom::error::Error<&'s str>> {
    delimited(space0, char(sign), space0)
}

fn coordinates(input: &str) -> IResult<&str, Cell> {
    (integer, sign(','), integer)
        .map(|(x, _, y)| Cell { x, y })
        .parse(input)
}

/// The section that `line` opens, and the rest of the line.
fn header<'s>(source: &Source, line: &'s str) -> Result<Option<(&'static str, &'s str)>, Diagnostic> {
    if ["goal", "Goal"].contains(&line) {
        let message = phrase!(
            "A colon is missing: write goal:",
            "Faltam os dois-pontos: escreva goal:"
        );
        return Err(source.error_at(line, Problem::new("unknown-section", message)));
    }
    let Some((name, rest)) = line.split_once(':') else {
        return Ok(None);
    };
    let name = name.trim_end();
    if let Some(section) = SECTIONS.into_iter().find(|section| section.eq_ignore_ascii_case(name)) {
        return Ok(Some((section, rest)));
    }
    let suggestion = closest(name, SECTIONS);
    if name.is_empty() || !name.chars().all(char::is_alphabetic) || !(rest.is_empty() || suggestion.is_some()) {
        return Ok(None);
    }
    let shown = shortened(name, 40);
    let message = phrase!(
        "There is no section \"{shown}:\". The sections are goal, paint, extra, vary and map.",
        "Não existe a seção \"{shown}:\". As seções são goal, paint, extra, vary e map."
    );
    Err(source.error_at(name, Problem::new("unknown-section", message).suggesting(suggestion)))
}

fn text_before_sections() -> Problem {
    let message = phrase!(
        "The text before the first section is ignored.",
        "O texto antes da primeira seção é ignorado."
    );
    let help = phrase!(
        "Conditions go under a line that says goal: and a comment starts with #",
        "As condições ficam sob uma linha com goal: e um comentário começa com #"
    );
    Problem::new("ignored-text", message).help(help)
}

fn text_after_map() -> Problem {
    Problem::new(
        "text-after-map",
        phrase!(
            "The picture must start on the line after \"map:\".",
            "O desenho deve começar na linha seguinte a \"map:\"."
        ),
    )
}

fn unknown_cell(character: char) -> Problem {
    let message = match character {
        '\t' => phrase!(
            "A tab cannot stand in a map. Use spaces.",
            "Um mapa não pode ter tabulação. Use espaços."
        ),
        _ => phrase!(
            "\"{character}\" is not a cell of a map.",
            "\"{character}\" não é uma casa de mapa."
        ),
    };
    Problem::new("unknown-cell", message).help(phrase!(
        "A space is free, a capital letter is a wall, * is a beacon and @ is the robot.",
        "Um espaço é casa livre, uma letra maiúscula é parede, * é uma baliza e @ é o robô."
    ))
}

fn malformed(text: &str) -> Problem {
    let text = shortened(text, 40);
    let message = phrase!(
        "\"{text}\" is malformed, and is left out.",
        "\"{text}\" está mal escrito e foi deixado de fora."
    );
    Problem::new("malformed-item", message).help(phrase!(
        "A paint stroke looks like (w,.,3,4) and an extra like tree@3,4",
        "Um traço de tinta tem a forma (w,.,3,4) e um extra, a forma tree@3,4"
    ))
}
