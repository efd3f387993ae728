//! Reads a Stage world file, with its includes, into a tree of models.

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while, take_while1};
use nom::character::complete::{char, satisfy, u32 as index};
use nom::combinator::{opt, recognize};
use nom::multi::{many0, many0_count};
use nom::number::complete::recognize_float;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};
use rustc_hash::FxHashMap;

use super::includes::{Includes, Origin, beside};
use crate::text::words::{closest, shortened};
use crate::text::{Diagnostic, Problem, Source, phrase};

/// Limits on how deep models and includes nest, and on how many items a world may expand to.
const MAX_NESTING: usize = 200;
const MAX_INCLUDES: usize = 100;
const MAX_ITEMS: usize = 200_000;

/// The types that Stage itself provides, and Donnie, whose body is known here.
const BUILT_IN: [&str; 16] = [
    "model",
    "position",
    "block",
    "window",
    "ranger",
    "sensor",
    "bumper",
    "blobfinder",
    "camera",
    "fiducial",
    "gripper",
    "actuator",
    "laser",
    "blinkenlight",
    "lightindicator",
    "donnie",
];

#[derive(Clone)]
pub(super) enum Value {
    Number(f64),
    Text(String),
}

pub(super) struct Property {
    pub(super) name: String,
    pub(super) index: Option<u32>,
    pub(super) values: Vec<Value>,
    pub(super) origin: Origin,
}

/// An instance, with all that it inherits.
#[derive(Clone)]
pub(super) struct Model {
    /// The built-in type that it descends from. A definition of `donnie` counts as one.
    pub(super) base: &'static str,
    pub(super) kind: String,
    /// A later one overrides an earlier one.
    pub(super) properties: Vec<Rc<Property>>,
    pub(super) children: Vec<Rc<Model>>,
    pub(super) origin: Origin,
    items: usize,
    depth: usize,
}

impl Model {
    pub(super) fn property(&self, name: &str) -> Option<&Property> {
        self.properties
            .iter()
            .rev()
            .find(|property| property.name == name)
            .map(Rc::as_ref)
    }
}

pub(super) fn read(source: &Source, files: &Includes<'_>) -> Result<Vec<Rc<Model>>, Diagnostic> {
    let mut reader = Reader {
        files,
        definitions: FxHashMap::default(),
        open_files: Vec::new(),
        includes: 0,
        items: 0,
        models: Vec::new(),
    };
    reader.file(&Rc::new(source.clone()))?;
    Ok(reader.models)
}

struct Reader<'f> {
    files: &'f Includes<'f>,
    definitions: FxHashMap<String, Model>,
    open_files: Vec<PathBuf>,
    includes: usize,
    items: usize,
    models: Vec<Rc<Model>>,
}

impl Reader<'_> {
    fn file(&mut self, source: &Rc<Source>) -> Result<(), Diagnostic> {
        self.open_files.push(normalised(Path::new(source.name())));
        let mut input = skip(source.text());
        while !input.is_empty() {
            let (rest, first) = word(input).map_err(|_| unexpected(source, input))?;
            input = match first {
                "include" => {
                    let (rest, name) = text(rest).map_err(|_| unexpected(source, rest))?;
                    self.include(source, name)?;
                    rest
                }
                "define" => {
                    let (rest, (name, base)) = (word, word).parse(rest).map_err(|_| unexpected(source, rest))?;
                    let (rest, model) = self.model(source, base, rest, 0)?;
                    let base = if name == "donnie" { "donnie" } else { model.base };
                    self.definitions.insert(name.to_owned(), Model { base, ..model });
                    rest
                }
                _ if rest.starts_with('(') => {
                    let (rest, model) = self.model(source, first, rest, 0)?;
                    self.models.push(Rc::new(model));
                    rest
                }
                _ => property(source, first, rest)?.0,
            };
        }
        self.open_files.pop();
        Ok(())
    }

    fn include(&mut self, source: &Rc<Source>, name: &str) -> Result<(), Diagnostic> {
        let origin = origin(source, name);
        self.includes += 1;
        if self.open_files.contains(&normalised(&beside(source, name))) {
            let message = phrase!(
                "\"{name}\" ends up including itself.",
                "\"{name}\" acaba incluindo a si mesmo."
            );
            return Err(origin.error(Problem::new("include-cycle", message)));
        }
        if self.includes > MAX_INCLUDES {
            let message = phrase!(
                "A world may include at most {MAX_INCLUDES} files.",
                "Um mundo pode incluir no máximo {MAX_INCLUDES} arquivos."
            );
            return Err(origin.error(Problem::new("world-too-large", message)));
        }
        let bytes = self.files.read(&origin, name)?;
        self.file(&Rc::new(Source::new(&beside(source, name).to_string_lossy(), bytes)?))
    }

    /// The model of type `kind` whose brackets open at `input`.
    fn model<'s>(
        &mut self,
        source: &Rc<Source>,
        kind: &str,
        input: &'s str,
        depth: usize,
    ) -> Result<(&'s str, Model), Diagnostic> {
        let origin = origin(source, kind);
        let mut model = Model {
            kind: kind.to_owned(),
            origin: origin.clone(),
            ..self.template(kind, &origin)?
        };
        let (mut input, _) = sign('(').parse(input).map_err(|_| unexpected(source, input))?;
        self.items += model.items;
        loop {
            if depth + model.depth > MAX_NESTING || self.items > MAX_ITEMS {
                let message = phrase!(
                    "This world has more than {MAX_ITEMS} parts, or nests them more than {MAX_NESTING} deep.",
                    "Este mundo tem mais de {MAX_ITEMS} partes, ou mais de {MAX_NESTING} níveis de partes."
                );
                return Err(origin.error(Problem::new("world-too-large", message)));
            }
            if let Ok((rest, _)) = sign(')').parse(input) {
                return Ok((rest, model));
            }
            if input.is_empty() {
                let message = phrase!(
                    "The bracket of \"{kind}\" is never closed.",
                    "O parêntese de \"{kind}\" nunca é fechado."
                );
                return Err(origin.error(Problem::new("unclosed-bracket", message)));
            }
            let (rest, name) = word(input).map_err(|_| unexpected(source, input))?;
            if rest.starts_with('(') {
                let (rest, child) = self.model(source, name, rest, depth + 1)?;
                model.items += child.items;
                model.depth = model.depth.max(child.depth + 1);
                model.children.push(Rc::new(child));
                input = rest;
            } else {
                let (rest, property) = property(source, name, rest)?;
                model.properties.push(Rc::new(property));
                model.items += 1;
                self.items += 1;
                input = rest;
            }
        }
    }

    fn template(&self, kind: &str, origin: &Origin) -> Result<Model, Diagnostic> {
        let plain = |base| Model {
            base,
            kind: String::new(),
            properties: Vec::new(),
            children: Vec::new(),
            origin: origin.clone(),
            items: 1,
            depth: 0,
        };
        self.definitions
            .get(kind)
            .cloned()
            .or_else(|| BUILT_IN.into_iter().find(|&base| base == kind).map(plain))
            .ok_or_else(|| {
                let mut known: Vec<_> = self.definitions.keys().map(String::as_str).chain(BUILT_IN).collect();
                known.sort_unstable();
                let message = phrase!(
                    "The type \"{kind}\" is not defined. An include may be missing.",
                    "O tipo \"{kind}\" não foi definido. Pode faltar um include."
                );
                origin.error(Problem::new("unknown-model", message).suggesting(closest(kind, known)))
            })
    }
}

fn origin(source: &Rc<Source>, part: &str) -> Origin {
    Origin {
        source: Rc::clone(source),
        span: source.span_of(part),
    }
}

/// The path without `.` and `..`, to compare.
fn normalised(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if clean.file_name().is_some() => {
                clean.pop();
            }
            other => clean.push(other),
        }
    }
    clean
}

/// The index and the values after a property's `name`.
fn property<'s>(source: &Rc<Source>, name: &str, input: &'s str) -> Result<(&'s str, Property), Diagnostic> {
    let number =
        lexeme(recognize_float).map_opt(|digits: &str| digits.parse().ok().filter(|number: &f64| number.is_finite()));
    let mut scalar = alt((number.map(Value::Number), text.map(|text| Value::Text(text.to_owned()))));
    // `point[3] [x y]` has an index; in `size [3]` the brackets hold the value.
    let starts_a_value = nom::combinator::peek(satisfy(|c| c.is_ascii_digit() || "[\"-.".contains(c)));
    let subscript = terminated(delimited(sign('['), lexeme(index), sign(']')), starts_a_value);
    let (input, index) = opt(subscript).parse(input).unwrap_or((input, None));
    let (rest, values) = match sign('[').parse(input) {
        Ok((inside, _)) => {
            let (rest, values) = many0(scalar).parse(inside).map_err(|_| unexpected(source, inside))?;
            (sign(']').parse(rest).map_err(|_| unexpected(source, rest))?.0, values)
        }
        Err(_) => scalar
            .parse(input)
            .map(|(rest, value)| (rest, vec![value]))
            .map_err(|_| unexpected(source, input))?,
    };
    Ok((
        rest,
        Property {
            name: name.to_owned(),
            index,
            values,
            origin: origin(source, name),
        },
    ))
}

type Failure<'s> = nom::error::Error<&'s str>;

fn blanks(input: &str) -> IResult<&str, usize> {
    many0_count(alt((
        take_while1(char::is_whitespace),
        preceded(char('#'), take_till(|c| c == '\n')),
    )))
    .parse(input)
}

fn skip(input: &str) -> &str {
    blanks(input).map_or(input, |(rest, _)| rest)
}

fn lexeme<'s, T>(
    token: impl Parser<&'s str, Output = T, Error = Failure<'s>>,
) -> impl Parser<&'s str, Output = T, Error = Failure<'s>> {
    terminated(token, blanks)
}

fn sign<'s>(sign: char) -> impl Parser<&'s str, Output = char, Error = Failure<'s>> {
    lexeme(char(sign))
}

fn word(input: &str) -> IResult<&str, &str> {
    lexeme(recognize((
        satisfy(char::is_alphabetic),
        take_while(|c: char| c.is_alphanumeric() || "_-.".contains(c)),
    )))
    .parse(input)
}

fn text(input: &str) -> IResult<&str, &str> {
    let is_quote = |c| "\"“”".contains(c);
    lexeme(delimited(
        satisfy(is_quote),
        take_till(|c| is_quote(c) || c == '\n'),
        satisfy(is_quote),
    ))
    .parse(input)
}

fn unexpected(source: &Source, input: &str) -> Diagnostic {
    let token = &input[..input.find(char::is_whitespace).unwrap_or(input.len())];
    let shown = shortened(token, 40);
    let message = if token.is_empty() {
        phrase!(
            "The world file ends too soon.",
            "O arquivo do mundo termina cedo demais."
        )
    } else {
        phrase!(
            "\"{shown}\" does not belong here in a Stage world.",
            "\"{shown}\" não cabe neste ponto de um mundo do Stage."
        )
    };
    source.error_at(token, Problem::new("unexpected-text", message))
}
