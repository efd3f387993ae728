//! A controller's model, in which each signal has the name that the program gives it, wherever CSPm allows.

use std::collections::{BTreeMap, BTreeSet};

use super::check::{Script, is_built_in, is_keyword};
use super::emit::{self, Model, Opening, StandIn};
use crate::ir::Controller;
use crate::program::Program;
use crate::text::{Diagnostic, Source};

pub(crate) struct ControllerModel {
    pub(crate) model: Model,
    pub(crate) input_channels: Vec<String>,
}

/// A name that CSPm or the model has taken gets a prime. A mere parameter makes way instead.
pub(crate) fn model(
    program: &Program,
    controller: &Controller,
    opening: Option<&Opening<'_>>,
) -> Result<ControllerModel, Diagnostic> {
    let stand_ins = emit::stand_ins(controller);
    let mut kept = opening.map(|it| it.names.clone()).unwrap_or_default();
    kept.retain(|name| stand_ins.iter().all(|it| it.wanted != *name));
    let mut model = emit::controller_model(program, controller, &kept);

    let script = Script::of(Source::new("", &model.text)?);
    let ours = script.outline()?;
    let mut taken: BTreeSet<_> = ours.declared.iter().map(|it| it.name.to_owned()).collect();
    let mut new_names = BTreeMap::new();
    for StandIn { name, wanted } in &stand_ins {
        let mut free = wanted.clone();
        while is_built_in(&free) || is_keyword(&free) || !taken.insert(free.clone()) {
            free.push('\'');
        }
        if let Some(&parameter) = ours.mentioned.get(free.as_str()) {
            new_names.insert(parameter, format!("{parameter}_of_ours"));
        }
        new_names.insert(name, free);
    }
    model.text = script.with_new_names(&new_names);
    let inputs = &stand_ins[..controller.interface.inputs.len()];
    Ok(ControllerModel {
        model,
        input_channels: inputs.iter().map(|it| new_names[it.name.as_str()].clone()).collect(),
    })
}
