//! Remembers the verdicts on an exercise, so that equal programs are checked once.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::construct::Construct;
use crate::engine::Verdict;
use crate::ir::{Op, Var, VarKind};
use crate::language::Language;
use crate::program::Program;
use crate::text::Line;

/// All that a verdict depends on, but for the lines and the names that a failure is told by.
#[derive(PartialEq, Eq, Hash)]
struct Behaviour {
    language: Language,
    constructs: BTreeSet<Construct>,
    ops: Vec<Op>,
    variables: Vec<VarKind>,
    parameters: Vec<Vec<Var>>,
}

#[derive(PartialEq, Eq, Hash)]
struct Labels {
    lines: Vec<Line>,
    names: Vec<String>,
}

struct Known {
    labels: Labels,
    verdicts: Vec<Verdict>,
}

#[derive(Default)]
pub(super) struct Checked(Mutex<FxHashMap<Behaviour, Arc<OnceLock<Known>>>>);

impl Checked {
    /// What `check` gives for `program`. Only one that tosses can take long enough to be worth remembering.
    pub(super) fn verdicts(&self, program: &Program, check: impl Fn() -> Vec<Verdict>) -> Vec<Verdict> {
        let code = &program.code;
        if !code.tosses() {
            return check();
        }
        let behaviour = Behaviour {
            language: program.language(),
            constructs: program.constructs.clone(),
            ops: code.nodes.iter().map(|node| node.op.clone()).collect(),
            variables: code.variables.iter().map(|variable| variable.kind).collect(),
            parameters: code
                .procedures
                .iter()
                .map(|procedure| procedure.parameters.clone())
                .collect(),
        };
        let labels = || Labels {
            lines: code.nodes.iter().map(|node| node.line).collect(),
            names: code
                .variables
                .iter()
                .map(|it| &it.name)
                .chain(code.procedures.iter().map(|it| &it.name))
                .cloned()
                .collect(),
        };
        let slot = Arc::clone(
            self.0
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(behaviour)
                .or_default(),
        );
        let known = slot.get_or_init(|| Known {
            labels: labels(),
            verdicts: check(),
        });
        let names_nothing = known
            .verdicts
            .iter()
            .all(|verdict| verdict.witness.is_none() && verdict.error().is_none());
        if names_nothing || known.labels == labels() {
            known.verdicts.clone()
        } else {
            check()
        }
    }
}
