//! Which nodes get a process in the model, and what each is called.

use super::commands::opening_of;
use super::names::{Namer, ascii};
use crate::ir::{Code, Head, NodeId, Op};

/// By node. A loop's head shares the process of the test that follows it, which then has no name of its own.
pub(super) fn process_names(code: &Code, prefix: &str) -> Vec<Option<String>> {
    let mut is_merged = vec![false; code.nodes.len()];
    for test in code.node_ids().filter_map(|id| merged_test(code, id)) {
        is_merged[test.index()] = true;
    }
    let mut namer = Namer::default();
    let mut names = vec![None; code.nodes.len()];
    for id in code.node_ids().filter(|id| !is_merged[id.index()]) {
        let wanted = match code[id].line.0 {
            0 => format!("{prefix}CYCLE_{}", kind(code, id)),
            line => format!("{prefix}{}_{line}", kind(code, id)),
        };
        names[id.index()] = Some(namer.unique(wanted));
    }
    names
}

/// The test that follows the loop head `id` on its line.
pub(super) fn merged_test(code: &Code, id: NodeId) -> Option<NodeId> {
    let Op::Head {
        head: Head::Counted | Head::Open,
        next,
        ..
    } = code[id].op
    else {
        return None;
    };
    let is_test = matches!(code[next].op, Op::Branch { .. } | Op::Toss { .. });
    (is_test && code[next].line == code[id].line && code[next].enclosing_loop == Some(id)).then_some(next)
}

fn kind(code: &Code, id: NodeId) -> String {
    let kind = match &code[id].op {
        Op::Head {
            head: Head::Procedure, ..
        } => {
            return format!("PROCEDURE_{}", ascii(&code[code[id].procedure].name));
        }
        Op::Head {
            head: Head::Counted, ..
        } => "REPEAT",
        Op::Head { head: Head::Open, .. } => "WHILE",
        Op::Assign { .. } | Op::Store(_) | Op::Heap(_) | Op::Attest { .. } => "SET",
        Op::Turn(_) => "SCHEDULE",
        Op::Exceed(_) => "BEYOND",
        Op::Act { command, .. } => return opening_of(command, "").split('(').next().unwrap_or_default().to_owned(),
        Op::Branch { .. } => "IF",
        Op::Toss { .. } => "TOSS",
        Op::Choose(_) => "AWAIT",
        Op::Emit(_) => "EMIT",
        Op::Say { .. } => "SAY",
        Op::Note { .. } | Op::Tell(_) => "NOTE",
        Op::Mark { .. } => "LINE",
        Op::Call(_) => "CALL",
        Op::Return(_) => "RETURN",
        Op::Fail { .. } => "FAIL",
        Op::End => "END",
    };
    kind.to_owned()
}
