//! Decides what each call puts on the stack, so that recursion which needs no memory takes none.

use super::analysis::Exits;
use super::{Code, Expr, Op};
use crate::graph::Graph;

/// Marks recursive calls, and takes the return address from those that have no use for one.
pub(super) fn classify(code: &mut Code) {
    if code.calls().next().is_none() {
        return;
    }
    let component = code.call_graph().components();
    let mut value_is_used = vec![false; code.procedures.len()];
    for (_, call) in code.calls() {
        value_is_used[call.callee.index()] |= call.result.is_some();
    }
    let exits = Exits::of(code, None);

    for id in code.node_ids() {
        let (caller, Some(call)) = (code[id].procedure, code.call_at(id)) else {
            continue;
        };
        let is_reentrant = component[caller.index()] == component[call.callee.index()];
        // The callee's value takes the place of the caller's, so they must be equal or go unread.
        let is_tail = call.next.is_some_and(|next| match code[next].op {
            Op::Return(Expr::Var(returned)) => call.result == Some(returned) || !value_is_used[caller.index()],
            Op::Return(Expr::Const(_)) => !value_is_used[caller.index()],
            _ => false,
        });
        let never_returns = !exits.can_return(code[call.callee].entry);
        code.procedures[caller.index()].is_recursive |= is_reentrant;
        if let Op::Call(call) = &mut code.nodes[id.index()].op {
            call.is_reentrant = is_reentrant;
            if is_reentrant && (is_tail || never_returns) {
                (call.next, call.result) = (None, None);
            }
        }
    }
}

/// A recursive call saves the caller's variables that are still needed after it.
pub(super) fn choose_what_to_save(code: &mut Code) {
    for id in code.node_ids() {
        let Some(call) = code.call_at(id).filter(|call| call.is_reentrant) else {
            continue;
        };
        let live_after = call.next.map_or(&[][..], |next| code.liveness.at(next)).iter().copied();
        let saved = live_after
            .filter(|&variable| code[variable].owner == Some(code[id].procedure) && call.result != Some(variable))
            .collect();
        if let Op::Call(call) = &mut code.nodes[id.index()].op {
            call.saved = saved;
        }
    }
}
