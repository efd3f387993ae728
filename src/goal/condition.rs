//! The lines of a `goal:` section.

use super::notation::{self, Argument, Mistake, Term};
use super::{Atom, Formula, Goal, Ignored, Place, PlaceName, Quantity, Requirement, Word};
use crate::construct::Construct;
use crate::ir::{Query, QueryArgument};
use crate::robot::{Compass, Paint};
use crate::text::words::{closest, fold, shortened};
use crate::text::{Diagnostic, Problem, Source, phrase};
use crate::world::{Rect, Solvability, Spot, World};

/// Each word of a goal, with an example of its use.
const FORMS: [(&str, &str); 19] = [
    ("at", "at(6,1)"),
    ("near", "near(6,1)"),
    ("visited", "visited(6,1)"),
    ("route", "route(1,2,3)"),
    ("facing", "facing(east)"),
    ("carrying", "carrying"),
    ("bumped", "bumped"),
    ("beacon", "beacon(6,1)"),
    ("white", "white(6,1)"),
    ("black", "black(6,1)"),
    ("steps", "steps <= 20"),
    ("turns", "turns <= 4"),
    ("beacons", "beacons == 0"),
    ("said", "said(3, \"oi\")"),
    ("uses", "uses(repeat)"),
    ("believes", "believes(Ana, parent(ana, bia))"),
    ("ignore", "ignore(robot, paint, beacons)"),
    ("allow", "allow(endless)"),
    ("assume", "assume(solvable)"),
];

/// The goal that `lines` state, and the parts of a picture that they leave out.
pub(super) fn parse(source: &Source, lines: &[&str], world: &World) -> Result<(Goal, Ignored), Diagnostic> {
    let mut goal = Goal {
        name: source.name().to_owned(),
        ..Goal::default()
    };
    let mut ignored = Ignored::default();
    for line in lines {
        add_line(line, world, &mut goal, &mut ignored)
            .map_err(|Mistake { at, problem }| source.error_at(at, problem))?;
        if goal.allows_endless && !goal.queries().is_empty() {
            let message = phrase!(
                "Beliefs are judged only at an end, so they cannot go with allow(endless).",
                "Crenças só são julgadas em um fim, por isso não combinam com allow(endless)."
            );
            return Err(source.error_at(line, Problem::new("bad-condition", message)));
        }
    }
    Ok((goal, ignored))
}

fn add_line<'s>(line: &'s str, world: &World, goal: &mut Goal, ignored: &mut Ignored) -> Result<(), Mistake<'s>> {
    let rest = match notation::term(line) {
        Ok((rest, term)) if ["ignore", "allow", "assume"].contains(&fold(term.word).as_str()) => {
            setting(&term, goal, ignored).ok_or_else(|| Mistake {
                at: line,
                problem: misused(term.word),
            })?;
            // Every program would pass on all of no maps.
            if goal.assumes_solvable && !world.family.is_single_map() && !Solvability::is_possible(world) {
                return Err(Mistake {
                    at: line,
                    problem: never_solvable(world),
                });
            }
            rest
        }
        _ => {
            let (rest, formula) = notation::formula(line, &|term| atom(term, world).map(Formula::from))?;
            let (rest, hint) =
                notation::quoted(rest).map_or((rest, None), |(rest, hint)| (rest, Some(hint.to_owned())));
            goal.requirements.push(Requirement { formula, hint });
            rest
        }
    };
    if rest.is_empty() || rest.starts_with('#') {
        Ok(())
    } else {
        Err(notation::unexpected(rest))
    }
}

fn never_solvable(world: &World) -> Problem {
    let map = world.name();
    let message = phrase!(
        "No member of {map} is solvable: walls always cut off a beacon or a numbered place.",
        "Nenhum membro de {map} tem solução: as paredes sempre isolam uma baliza ou um lugar numerado."
    );
    Problem::new("empty-family", message)
}

fn setting(term: &Term<'_>, goal: &mut Goal, ignored: &mut Ignored) -> Option<()> {
    for argument in &term.arguments {
        let Argument::Name(name) = argument else { return None };
        *match (fold(term.word).as_str(), fold(name).as_str()) {
            ("ignore", "robot") => &mut ignored.robot,
            ("ignore", "heading") => &mut ignored.heading,
            ("ignore", "paint") => &mut ignored.paint,
            ("ignore", "beacons") => &mut ignored.beacons,
            ("allow", "endless") => &mut goal.allows_endless,
            ("assume", "solvable") => &mut goal.assumes_solvable,
            _ => return None,
        } = true;
    }
    (!term.arguments.is_empty() && term.comparison.is_none()).then_some(())
}

fn atom(term: &Term<'_>, world: &World) -> Result<Atom, Problem> {
    let place = |arguments| place(arguments, world)?.ok_or_else(|| misused(term.word));
    Ok(match (fold(term.word).as_str(), &term.arguments[..], term.comparison) {
        ("steps", [], Some((comparison, bound))) => Atom::Count(Quantity::Steps, comparison, bound),
        ("beacons", [], Some((comparison, bound))) => Atom::Count(Quantity::Beacons, comparison, bound),
        ("turns", [], Some((comparison, bound))) => Atom::Count(Quantity::Turns, comparison, bound),
        ("at", arguments, None) => Atom::At(place(arguments)?),
        ("near", arguments, None) => {
            let Place { area, name } = place(arguments)?;
            Atom::At(Place {
                area: area.grown(world.body.near),
                name: PlaceName::Near(Box::new(name)),
            })
        }
        ("visited", arguments, None) => Atom::Visited(place(arguments)?),
        ("beacon", arguments, None) => Atom::Beacon(place(arguments)?),
        ("route", stops @ [_, ..], None) => Atom::Route(stops.chunks(1).map(place).collect::<Result<_, _>>()?),
        (colour @ ("white" | "black"), arguments @ [Argument::Number(_), Argument::Number(_)], None) => {
            let cell = place(arguments)?.area.0[0].middle();
            Atom::Painted(if colour == "white" { Paint::White } else { Paint::Black }, cell)
        }
        ("facing", [Argument::Name(name)], None) => {
            Atom::Facing(compass(name).ok_or_else(|| misused(term.word))?.heading())
        }
        ("carrying", [], None) => Atom::Carrying,
        ("bumped", [], None) => Atom::Bumped,
        ("said", words, None) => Atom::Said(
            words
                .iter()
                .map(word)
                .collect::<Option<_>>()
                .ok_or_else(|| misused(term.word))?,
        ),
        ("uses", [Argument::Name(name) | Argument::Text(name)], None) => Atom::Uses(construct(name)?),
        ("believes", [Argument::Name(agent), fact], None) => {
            Atom::Believes(Box::new(query(agent, fact).ok_or_else(|| misused(term.word))?))
        }
        (_, [], Some((comparison, bound))) => Atom::Count(runs_of(term.word)?, comparison, bound),
        _ => return Err(misused(term.word)),
    })
}

fn query(agent: &str, fact: &Argument<'_>) -> Option<Query> {
    let (predicate, arguments) = match fact {
        Argument::Name(name) => (name, &[][..]),
        Argument::Fact(name, arguments) => (name, &arguments[..]),
        _ => return None,
    };
    let argument = |argument: &Argument<'_>| match *argument {
        Argument::Number(number) => Some(QueryArgument::Number(number)),
        Argument::Name("_") => Some(QueryArgument::Any),
        Argument::Name(name) => Some(QueryArgument::Name(name.to_owned())),
        Argument::Text(text) => Some(QueryArgument::Text(text.to_owned())),
        _ => None,
    };
    Some(Query {
        agent: agent.to_owned(),
        predicate: (*predicate).to_owned(),
        arguments: arguments.iter().map(argument).collect::<Option<_>>()?,
    })
}

fn runs_of(word: &str) -> Result<Quantity, Problem> {
    match Construct::named(word) {
        Some(Construct::Builtin(builtin)) if builtin.is_command() => Ok(Quantity::Runs(builtin)),
        Some(_) => {
            let message = phrase!(
                "\"{word}\" is not a command, so a goal cannot count it.",
                "\"{word}\" não é um comando, por isso um objetivo não pode contá-lo."
            );
            Err(Problem::new("bad-condition", message).help(phrase!(
                "To ask whether the program has it, write uses({word})",
                "Para saber se o programa o contém, escreva uses({word})"
            )))
        }
        None => Err(misused(word)),
    }
}

fn compass(name: &str) -> Option<Compass> {
    let names = [
        ["north", "norte"],
        ["east", "leste"],
        ["south", "sul"],
        ["west", "oeste"],
    ];
    names
        .iter()
        .position(|names| names.contains(&fold(name).as_str()))
        .map(|index| Compass::ALL[index])
}

fn word(argument: &Argument<'_>) -> Option<Word> {
    match argument {
        Argument::Number(number) => Some(Word::Number(*number)),
        Argument::Text(text) => Some(Word::from_text(text)),
        _ => None,
    }
}

fn construct(name: &str) -> Result<Construct, Problem> {
    Construct::named(name).ok_or_else(|| {
        let name = shortened(name, 40);
        let message = phrase!(
            "\"{name}\" is not a command or construct.",
            "\"{name}\" não é um comando nem uma construção."
        );
        Problem::new("unknown-condition", message).suggesting(closest(&name, Construct::names()))
    })
}

/// The cell, rectangle or named place that `arguments` give; `None` if they have no such form.
fn place(arguments: &[Argument<'_>], world: &World) -> Result<Option<Place>, Problem> {
    let numbers: Option<Vec<i32>> = match arguments {
        [Argument::Number(digit)] => return named_place(&digit.to_string(), world).map(Some),
        [Argument::Name(name) | Argument::Text(name)] => return named_place(name, world).map(Some),
        [Argument::Group(numbers)] => Some(numbers.clone()),
        _ => arguments
            .iter()
            .map(|argument| {
                if let Argument::Number(number) = argument {
                    Some(*number)
                } else {
                    None
                }
            })
            .collect(),
    };
    let spot = |x, y| Spot {
        kind: world.kind(),
        x,
        y,
    };
    Ok(match numbers.as_deref() {
        Some(&[x, y]) => Some(Place {
            area: cells_at(x, y, world)?.into(),
            name: PlaceName::Spot(spot(x, y)),
        }),
        Some(&[x, y, far_x, far_y]) => {
            let area = cells_at(x, y, world)?.hull(cells_at(far_x, far_y, world)?).into();
            Some(Place {
                area,
                name: PlaceName::Region(spot(x, y), spot(far_x, far_y)),
            })
        }
        _ => None,
    })
}

pub(super) fn cells_at(x: i32, y: i32, world: &World) -> Result<Rect, Problem> {
    let bounds = world.grid.bounds();
    let inside = world.frame.cells_at(x, y).clipped(bounds);
    if inside.min.x <= inside.max.x && inside.min.y <= inside.max.y {
        return Ok(inside);
    }
    let (Spot { x: west, y: north, .. }, Spot { x: east, y: south, .. }) =
        (world.frame.spot(bounds.min), world.frame.spot(bounds.max));
    let (low, high, map) = (north.min(south), north.max(south), world.name());
    Err(Problem::new(
        "off-the-map",
        phrase!(
            "The cell {x},{y} is outside {map}.",
            "A casa {x},{y} fica fora de {map}."
        ),
    )
    .help(phrase!(
        "There x goes from {west} to {east}, and y from {low} to {high}.",
        "Lá x vai de {west} a {east}, e y vai de {low} a {high}."
    )))
}

fn named_place(name: &str, world: &World) -> Result<Place, Problem> {
    let place = world.place(name).ok_or_else(|| {
        let (name, map) = (shortened(name, 40), world.name());
        let known = world.places.iter().map(|place| place.name.as_str());
        let message = phrase!(
            "{map} has no place or object called \"{name}\".",
            "{map} não tem lugar nem objeto chamado \"{name}\"."
        );
        Problem::new("unknown-place", message).suggesting(closest(&name, known))
    })?;
    Ok(Place {
        area: place.area.clone(),
        name: PlaceName::Named(place.name.clone()),
    })
}

fn misused(word: &str) -> Problem {
    let word = shortened(word, 40);
    let is_command = matches!(Construct::named(&word), Some(Construct::Builtin(builtin)) if builtin.is_command());
    let form = match FORMS.into_iter().find(|(known, _)| *known == fold(&word)) {
        Some((_, form)) => Some(form.to_owned()),
        None => is_command.then(|| format!("{word} <= 3")),
    };
    match form {
        Some(form) => Problem::new(
            "bad-condition",
            phrase!(
                "\"{word}\" cannot be written this way.",
                "\"{word}\" não pode ser escrito assim."
            ),
        )
        .help(phrase!("For example: {form}", "Por exemplo: {form}")),
        None => Problem::new(
            "unknown-condition",
            phrase!(
                "\"{word}\" is not a condition of a goal.",
                "\"{word}\" não é uma condição de objetivo."
            ),
        )
        .suggesting(closest(&word, FORMS.map(|(known, _)| known))),
    }
}
