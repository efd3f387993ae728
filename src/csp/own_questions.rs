//! A lecturer's own CSPm, put after a model.

use std::collections::BTreeMap;

use super::check::{Bounds, Outline, Place, Script, Unanswered, is_built_in, with_model};
use super::emit::{self, Model, Observed, Opening};
use crate::goal::Goal;
use crate::ir::{Controller, Marks};
use crate::program::Program;
use crate::text::{Diagnostic, Lang, Problem, Source, phrase};
use crate::world::World;

pub(crate) const MODEL_NAME: &str = "model.csp";

#[derive(Default)]
pub(crate) struct OwnQuestions {
    pub(crate) script: Script,
    pub(crate) observed: Observed,
}

pub(crate) struct OpenModel {
    /// Our part.
    pub(crate) model: Model,
    /// Our part, and then the lecturer's.
    pub(crate) script: Script,
    /// Where each of the lecturer's assertions stands. They follow ours.
    pub(crate) assertions: Vec<Place>,
}

impl OwnQuestions {
    pub(crate) fn model(&self, program: &Program, world: &World, goal: Option<&Goal>) -> Result<OpenModel, Diagnostic> {
        self.after(|opening| {
            if !self.has_script() && self.observed == Observed::default() {
                return Ok(emit::model(program, world, goal));
            }
            Ok(emit::open_model(
                &program.with_marks(Marks::Statements)?,
                world,
                goal,
                Some(opening),
            ))
        })
    }

    pub(crate) fn model_of_controller(
        &self,
        program: &Program,
        controller: &Controller,
    ) -> Result<OpenModel, Diagnostic> {
        self.after(|opening| Ok(super::controller::model(program, controller, Some(opening))?.model))
    }

    fn after(&self, our_part: impl FnOnce(&Opening<'_>) -> Result<Model, Diagnostic>) -> Result<OpenModel, Diagnostic> {
        let own = self.script.outline()?;
        let mut names = own.mentioned.clone();
        for declaration in &own.declared {
            names.remove(declaration.name);
        }
        let opening = Opening {
            observed: self.observed,
            names: names.into_iter().collect(),
        };
        let mut model = our_part(&opening)?;
        if self.has_script() {
            model.text = self.without_name_clashes(&model.text, &own)? + &emit::heading("Further questions");
        }
        let mut script = Script::of(Source::new(MODEL_NAME, &model.text)?);
        script.append(&self.script);
        let assertions = own.assertions.iter().map(|&line| self.script.place(line)).collect();
        Ok(OpenModel {
            model,
            script,
            assertions,
        })
    }

    pub(crate) fn has_script(&self) -> bool {
        self.script.files().next().is_some()
    }

    /// CSPm has one scope for all. A channel or constructor would make a pattern of our parameters by its name, so those
    /// are renamed. A name that means something in all of our part is refused.
    fn without_name_clashes(&self, text: &str, own: &Outline<'_>) -> Result<String, Diagnostic> {
        let script = Script::of(Source::new(MODEL_NAME, text)?);
        let ours = script.outline()?;
        let mut new_names = BTreeMap::new();
        for declaration in own.declared.iter().filter(|it| ours.mentioned.contains(it.name)) {
            let name = declaration.name;
            if is_built_in(name) || name == "Proc" || ours.declared.iter().any(|other| other.name == name) {
                let message = phrase!(
                    "The model already uses the name \"{name}\".",
                    "O modelo já usa o nome \"{name}\"."
                );
                let problem =
                    Problem::new("csp-name-taken", message).help(phrase!("Choose another.", "Escolha outro."));
                return Err(self.script.place(declaration.line).error(problem));
            }
            if declaration.is_tag {
                let mut new_name = format!("{name}'");
                while own.mentioned.contains(new_name.as_str()) || ours.mentioned.contains(new_name.as_str()) {
                    new_name.push('\'');
                }
                new_names.insert(name, new_name);
            }
        }
        Ok(script.with_new_names(&new_names))
    }
}

/// `error`, with the option that declares the name, if it is about an event that was not asked for.
pub(crate) fn with_advice(error: Diagnostic) -> Diagnostic {
    let lacks = |names: &[&str]| {
        error.code() == "csp-undefined"
            && names
                .iter()
                .any(|name| error.message(Lang::En).contains(&format!("\"{name}\"")))
    };
    let what = if lacks(&["said", "saidLarge", "saidText"]) {
        "output"
    } else if lacks(&["at", "facing"]) {
        "position"
    } else {
        return error;
    };
    error.with_help(phrase!(
        "The option --observe {what} adds that event.",
        "A opção --observe {what} acrescenta esse evento."
    ))
}

impl OpenModel {
    /// What the built-in checker has against it. FDR reads more, and may still take it.
    pub(crate) fn objection(&self) -> Option<Diagnostic> {
        match with_model(&self.script, Bounds { states: 0, steps: 0 }, |_| Ok(())) {
            Err(Unanswered::Refused(error)) => Some(with_advice(error).into_warning()),
            _ => None,
        }
    }
}
