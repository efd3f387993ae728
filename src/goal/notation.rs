//! The notation that `goal:` lines and Academy formulas share: terms joined by `not`, `and`, `or` and brackets.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while1};
use nom::character::complete::{i32 as integer, multispace0, satisfy};
use nom::combinator::{not, opt, peek, value};
use nom::multi::{many0, separated_list0};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::Formula;
use crate::ir::Comparison;
use crate::text::words::shortened;
use crate::text::{Problem, phrase};

const MAX_NESTING: usize = 200;

/// A word, with the values in its brackets or the comparison after it.
pub(super) struct Term<'s> {
    pub(super) word: &'s str,
    pub(super) arguments: Vec<Argument<'s>>,
    pub(super) comparison: Option<(Comparison, i32)>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Argument<'s> {
    Number(i32),
    /// One or more words.
    Name(&'s str),
    Text(&'s str),
    /// Numbers in brackets of their own.
    Group(Vec<i32>),
    /// A word with values in brackets of its own.
    Fact(&'s str, Vec<Argument<'s>>),
}

/// A problem, and the text that it is in.
pub(super) struct Mistake<'s> {
    pub(super) at: &'s str,
    pub(super) problem: Problem,
}

pub(super) type Reading<'s, T> = Result<(&'s str, T), Mistake<'s>>;

/// Reads as much of `input` as is a formula. `meaning` says what each term stands for.
pub(super) fn formula<'s>(
    input: &'s str,
    meaning: &impl Fn(&Term<'s>) -> Result<Formula, Problem>,
) -> Reading<'s, Formula> {
    disjunction(input.trim_start(), 0, meaning)
}

fn disjunction<'s>(
    input: &'s str,
    depth: usize,
    meaning: &impl Fn(&Term<'s>) -> Result<Formula, Problem>,
) -> Reading<'s, Formula> {
    list(input, ["or", "|"], Formula::Any, |input| {
        list(input, ["and", "&"], Formula::All, |input| {
            operand(input, depth, meaning)
        })
    })
}

fn list<'s>(
    mut input: &'s str,
    [joiner, joining_sign]: [&'static str; 2],
    combine: fn(Vec<Formula>) -> Formula,
    part: impl Fn(&'s str) -> Reading<'s, Formula>,
) -> Reading<'s, Formula> {
    let mut parts = Vec::new();
    loop {
        let (rest, formula) = part(input)?;
        match alt((word, sign(joining_sign))).parse(rest) {
            Ok((after, word)) if word.eq_ignore_ascii_case(joiner) || word == joining_sign => input = after,
            _ if parts.is_empty() => return Ok((rest, formula)),
            _ => return Ok((rest, combine(parts.into_iter().chain([formula]).collect()))),
        }
        parts.push(formula);
    }
}

fn operand<'s>(
    input: &'s str,
    depth: usize,
    meaning: &impl Fn(&Term<'s>) -> Result<Formula, Problem>,
) -> Reading<'s, Formula> {
    if depth > MAX_NESTING {
        let message = phrase!(
            "This condition is nested more than {MAX_NESTING} deep.",
            "Esta condição tem mais de {MAX_NESTING} níveis."
        );
        return Err(Mistake {
            at: input,
            problem: Problem::new("too-deep", message),
        });
    }
    if let Ok((inside, _)) = sign("(").parse(input) {
        let (rest, inner) = disjunction(inside, depth + 1, meaning)?;
        return sign(")")
            .parse(rest)
            .map(|(rest, _)| (rest, inner))
            .map_err(|_| unexpected(rest));
    }
    match word(input) {
        Ok((rest, word)) if word.eq_ignore_ascii_case("not") => {
            operand(rest, depth + 1, meaning).map(|(rest, inner)| (rest, Formula::Not(Box::new(inner))))
        }
        _ => {
            let (rest, term) = term(input)?;
            let at = input[..input.len() - rest.len()].trim_end();
            meaning(&term)
                .map(|formula| (rest, formula))
                .map_err(|problem| Mistake { at, problem })
        }
    }
}

pub(super) fn term(input: &str) -> Reading<'_, Term<'_>> {
    let (mut rest, word) = word(input).map_err(|_| unexpected(input))?;
    let mut arguments = Vec::new();
    if let Ok((inside, _)) = sign("(").parse(rest) {
        (rest, arguments) = separated_list0(sign(","), argument)
            .parse(inside)
            .map_err(|_| unexpected(inside))?;
        (rest, _) = sign(")").parse(rest).map_err(|_| unexpected(rest))?;
    }
    let (rest, comparison) = opt((comparison, number)).parse(rest).map_err(|_| unexpected(rest))?;
    Ok((
        rest,
        Term {
            word,
            arguments,
            comparison,
        },
    ))
}

fn argument(input: &str) -> IResult<&str, Argument<'_>> {
    let values = delimited(sign("("), separated_list0(sign(","), flat_argument), sign(")"));
    alt((
        (word, values).map(|(word, values)| Argument::Fact(word, values)),
        flat_argument,
    ))
    .parse(input)
}

fn flat_argument(input: &str) -> IResult<&str, Argument<'_>> {
    let words =
        nom::combinator::recognize(preceded(word, many0(word))).map(|words: &str| Argument::Name(words.trim_end()));
    let group = delimited(sign("("), separated_list0(sign(","), number), sign(")")).map(Argument::Group);
    alt((number.map(Argument::Number), quoted.map(Argument::Text), group, words)).parse(input)
}

fn comparison(input: &str) -> IResult<&str, Comparison> {
    alt((
        value(Comparison::AtMost, alt((sign("<="), sign("≤")))),
        value(Comparison::AtLeast, alt((sign(">="), sign("≥")))),
        value(Comparison::NotEqual, alt((sign("!="), sign("<>"), sign("~=")))),
        value(Comparison::Equal, alt((sign("=="), sign("=")))),
        value(Comparison::Less, sign("<")),
        value(Comparison::Greater, sign(">")),
    ))
    .parse(input)
}

fn sign<'s>(sign: &'static str) -> impl Parser<&'s str, Output = &'s str, Error = nom::error::Error<&'s str>> {
    terminated(tag(sign), multispace0)
}

fn word(input: &str) -> IResult<&str, &str> {
    terminated(
        take_while1(|c: char| c.is_alphanumeric() || "_-".contains(c)),
        multispace0,
    )
    .parse(input)
}

fn number(input: &str) -> IResult<&str, i32> {
    let whole = terminated(integer, peek(not(satisfy(char::is_alphabetic))));
    terminated(whole, multispace0)
        .map_opt(|number| (number != i32::MIN).then_some(number))
        .parse(input)
}

/// Text in straight or curly quotes.
pub(super) fn quoted(input: &str) -> IResult<&str, &str> {
    let straight = delimited(tag("\""), take_till(|c| c == '"'), tag("\""));
    let is_quote = |c| "\"“”".contains(c);
    let curly = delimited(satisfy(is_quote), take_till(is_quote), satisfy(is_quote));
    terminated(alt((straight, curly)), multispace0).parse(input)
}

pub(super) fn unexpected(input: &str) -> Mistake<'_> {
    let shown = shortened(input, 30);
    let message = if input.is_empty() {
        phrase!("This condition is not finished.", "Esta condição está incompleta.")
    } else {
        phrase!(
            "The condition cannot be read from \"{shown}\" on.",
            "A condição não pode ser lida a partir de \"{shown}\"."
        )
    };
    let help = phrase!(
        "A line looks like this: at(6,1) and not bumped \"Stop before the wall.\"",
        "Uma linha tem esta forma: at(6,1) and not bumped \"Pare antes da parede.\""
    );
    Mistake {
        at: input,
        problem: Problem::new("bad-condition", message).help(help),
    }
}
