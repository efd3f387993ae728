//! Reads a program's modules and declarations.

use super::cursor::{Cursor, Parsed};
use super::rules::{BRACKETS, actions, body, pattern, rule};
use super::syntax::{Branch, Declaration, Kind, MAIN_BOX, Module, Pattern, Rule, Script, Subsumption, Trigger};
use crate::text::words::closest;
use crate::text::{Problem, Source, phrase};

pub(super) const DECLARATIONS: [(&str, Kind); 6] = [
    ("input", Kind::Input),
    ("output", Kind::Output),
    ("signal", Kind::Permanent),
    ("p_signal", Kind::Permanent),
    ("t_signal", Kind::Temporary),
    ("var", Kind::Variable),
];

pub(super) fn parse(source: &Source) -> Parsed<Script<'_>> {
    let cursor = &mut Cursor::new(source);
    let mut script = Script::default();
    if cursor.takes("rs_prog") {
        whole_program(cursor, &mut script)?;
    }
    while script.modules.is_empty() || cursor.token() == "module" {
        script.modules.push(module(cursor)?);
        cursor.expect(".")?;
    }
    if cursor.takes("environment") {
        for word in [":-", "subsumption", "."] {
            cursor.expect(word)?;
        }
        while !cursor.rest.is_empty() {
            script.drops.push(subsumption(cursor)?);
        }
    }
    if !cursor.rest.is_empty() {
        return Err(cursor.lacks(phrase!(
            "\"module\" or \"environment:-subsumption.\"",
            "\"module\" ou \"environment:-subsumption.\""
        )));
    }
    Ok(script)
}

fn whole_program<'s>(cursor: &mut Cursor<'s>, script: &mut Script<'s>) -> Parsed<()> {
    cursor.name()?;
    cursor.expect(":")?;
    cursor.expect("[")?;
    let mut heading = Vec::new();
    while !cursor.takes("]") {
        match cursor.token() {
            "input" | "output" => heading.extend(declarations(cursor)?),
            "module" => script.modules.push(module(cursor)?),
            _ => return Err(cursor.lacks(phrase!("a module or \"]\"", "um módulo ou \"]\""))),
        }
        if !cursor.takes(",") {
            cursor.takes(".");
        }
    }
    script.heading = Some(heading);
    cursor.expect(".")
}

fn module<'s>(cursor: &mut Cursor<'s>) -> Parsed<Module<'s>> {
    let example = "module m: [input: [tick], output: [beep], tick ===> [emit(beep)]].";
    cursor
        .expect("module")
        .map_err(|error| error.with_help(phrase!("For example: {example}", "Por exemplo: {example}")))?;
    let mut module = Module {
        name: cursor.name()?,
        ..Module::default()
    };
    cursor.expect(":")?;
    cursor.list(BRACKETS, |cursor| part_of(&mut module, cursor))?;
    Ok(module)
}

fn part_of<'s>(module: &mut Module<'s>, cursor: &mut Cursor<'s>) -> Parsed<()> {
    let start = cursor.token();
    if start == "box" && !["#", "(", "="].iter().any(|sign| cursor.follows_token(sign)) {
        cursor.name()?;
        let name = cursor.name()?;
        cursor.expect(":")?;
        let pattern = Pattern {
            name,
            fields: Vec::new(),
        };
        module.declarations.push(Declaration {
            kind: Kind::Box,
            pattern,
        });
        module.rules.extend(cursor.list(BRACKETS, |cursor| rule(cursor, name))?);
    } else if !cursor.follows_token(":") {
        module.rules.push(rule(cursor, MAIN_BOX)?);
    } else if cursor.takes("initially") {
        cursor.expect(":")?;
        let branch = Branch {
            guard: start,
            conditions: Vec::new(),
            actions: actions(cursor)?,
        };
        module.rules.push(Rule {
            start,
            trigger: Trigger::Initially,
            is_case: false,
            branches: vec![branch],
        });
    } else if cursor.takes("on_exception") {
        cursor.expect(":")?;
        cursor.list(BRACKETS, |cursor| {
            let pattern = pattern(cursor)?;
            module
                .rules
                .push(body(cursor, pattern.name, Trigger::Exception(pattern.clone()))?);
            module.declarations.push(Declaration {
                kind: Kind::Exception,
                pattern,
            });
            Ok(())
        })?;
    } else {
        module.declarations.extend(declarations(cursor)?);
    }
    Ok(())
}

fn declarations<'s>(cursor: &mut Cursor<'s>) -> Parsed<Vec<Declaration<'s>>> {
    let word = cursor.name()?;
    let Some(&(_, kind)) = DECLARATIONS.iter().find(|(known, _)| *known == word) else {
        let known = DECLARATIONS
            .iter()
            .map(|(known, _)| *known)
            .chain(["initially", "on_exception"]);
        let message = phrase!(
            "A module has no part called \"{word}\".",
            "Um módulo não tem uma parte chamada \"{word}\"."
        );
        return Err(cursor.error_at(
            word,
            Problem::new("unknown-word", message).suggesting(closest(word, known)),
        ));
    };
    cursor.expect(":")?;
    cursor.list(BRACKETS, |cursor| {
        Ok(Declaration {
            kind,
            pattern: pattern(cursor)?,
        })
    })
}

fn subsumption<'s>(cursor: &mut Cursor<'s>) -> Parsed<Subsumption<'s>> {
    const LONGEST: i32 = 1_000_000;
    let dominant = cursor.name()?;
    if !["supress", "suppress", "inhibit"].iter().any(|word| cursor.takes(word)) {
        return Err(cursor.lacks(phrase!("\"suppress\" or \"inhibit\"", "\"supress\" ou \"inhibit\"")));
    }
    let dropped = cursor.name()?;
    cursor.expect("for")?;
    let (start, instants) = (cursor.rest, cursor.number()?);
    if !(0..=LONGEST).contains(&instants) {
        let message = phrase!(
            "This must be from 0 to {LONGEST} instants.",
            "Isto deve ser de 0 a {LONGEST} instantes."
        );
        return Err(cursor.error_at(cursor.since(start), Problem::new("bad-range", message)));
    }
    cursor.expect(".")?;
    Ok(Subsumption {
        dominant,
        dropped,
        instants,
    })
}
