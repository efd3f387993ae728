//! The names and declarations of a program's variables, arrays and tables.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::names::{Namer, ascii};
use super::notation::{comment, integer, map};
use crate::ir::analysis::{Finite, Relaxation};
use crate::ir::{Array, Code, Expr, Op, ProcId, Row, Var, VarKind};

pub(super) struct Storage {
    variables: Vec<String>,
    rows: FxHashMap<Row, String>,
    pub(super) declarations: String,
}

impl Storage {
    pub(super) fn of(finite: &Finite, prefix: &str) -> Self {
        let (code, mut namer) = (&finite.code, Namer::default());
        let mut storage = Self {
            variables: Vec::new(),
            rows: FxHashMap::default(),
            declarations: String::new(),
        };
        for variable in code.vars() {
            if code[variable].kind == VarKind::Element {
                storage.variables.push(format!("Var.{}", variable.0));
                continue;
            }
            let name = namer.unique(format!("{prefix}{}", variable_name(code, variable)));
            let note = match finite.relaxed[variable.index()] {
                Some(Relaxation::Dropped) => "  -- not counted, since nothing depends on it",
                Some(Relaxation::Capped { .. }) => "  -- capped where going further would change nothing",
                Some(Relaxation::Wrapped { .. }) | None => "",
            };
            let _ = writeln!(storage.declarations, "{name} = Var.{}{note}", variable.0);
            storage.variables.push(name);
        }
        if finite.leaves_out_counters() {
            storage.declarations +=
                &comment("The assertions cannot see those counters overflow. robo2csp check says whether that");
            storage.declarations += &comment("is an error, or takes so many passes of a loop that it is excused.");
        }
        for node in &code.nodes {
            if let Op::Store(store) = &node.op {
                storage.declare(&Row::Array(store.array), code, prefix, &mut namer);
            }
            for expr in node.op.expressions() {
                expr.walk(&mut |part| {
                    if let Expr::Element(element) = part {
                        storage.declare(&element.row, code, prefix, &mut namer);
                    }
                });
            }
        }
        if !storage.declarations.is_empty() {
            storage.declarations.push('\n');
        }
        storage
    }

    fn declare(&mut self, row: &Row, code: &Code, prefix: &str, namer: &mut Namer) {
        if self.rows.contains_key(row) {
            return;
        }
        let (name, value) = match row {
            Row::Array(Array { first, length }) => (variable_name(code, *first), format!("({}, {length})", first.0)),
            Row::Heap => return,
            Row::Table(table) => {
                let entries = table.entries.iter().enumerate().filter(|(_, entry)| **entry != 0);
                let entries = map(entries.map(|(index, &entry)| format!("{index} => {}", integer(entry))));
                (format!("table_{}", ascii(&table.name)), entries)
            }
        };
        let name = namer.unique(format!("{prefix}{name}"));
        let _ = writeln!(self.declarations, "{name} = {value}");
        self.rows.insert(row.clone(), name);
    }

    pub(super) fn variable(&self, variable: Var) -> &str {
        &self.variables[variable.index()]
    }

    pub(super) fn row(&self, row: &Row) -> &str {
        &self.rows[row]
    }
}

fn variable_name(code: &Code, variable: Var) -> String {
    let owner = code[variable].owner.filter(|&owner| owner != ProcId::MAIN);
    let name = owner.map(|owner| ascii(&code[owner].name) + "_").unwrap_or_default() + &ascii(&code[variable].name);
    match code[variable].kind {
        VarKind::Named => format!("v_{name}"),
        VarKind::Signal => format!("s_{name}"),
        VarKind::Exists => format!("exists_{name}"),
        VarKind::Element => format!("array_{name}"),
        VarKind::Counter | VarKind::Temporary => format!("t_{name}"),
    }
}
