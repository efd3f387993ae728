//! The types of the names that every model starts with.

use crate::csp::check::syntax::UNION_OF_ALL;

const TYPES: [(&str, &str); 36] = [
    ("true", "Bool"),
    ("false", "Bool"),
    ("True", "Bool"),
    ("False", "Bool"),
    ("Bool", "{Bool}"),
    ("Int", "{Int}"),
    ("Events", "{Event}"),
    ("STOP", "Proc"),
    ("SKIP", "Proc"),
    ("DIV", "Proc"),
    ("RUN", "({Event}) -> Proc"),
    ("CHAOS", "({Event}) -> Proc"),
    ("member", "Eq a => (a, {a}) -> Bool"),
    ("card", "Eq a => ({a}) -> Int"),
    ("empty", "Eq a => ({a}) -> Bool"),
    ("seq", "Eq a => ({a}) -> <a>"),
    ("union", "Set a => ({a}, {a}) -> {a}"),
    ("inter", "Set a => ({a}, {a}) -> {a}"),
    ("diff", "Set a => ({a}, {a}) -> {a}"),
    ("Union", "Set a => ({{a}}) -> {a}"),
    (UNION_OF_ALL, "Set a => ({{a}}) -> {a}"),
    ("Set", "Set a => ({a}) -> {{a}}"),
    ("set", "Set a => (<a>) -> {a}"),
    ("head", "(<a>) -> a"),
    ("tail", "(<a>) -> <a>"),
    ("null", "(<a>) -> Bool"),
    ("length", "(<a>) -> Int"),
    ("concat", "(<<a>>) -> <a>"),
    ("elem", "Eq a => (a, <a>) -> Bool"),
    ("emptyMap", "Set k => (| k => v |)"),
    ("mapLookup", "Set k => ((| k => v |), k) -> v"),
    ("mapMember", "Set k => ((| k => v |), k) -> Bool"),
    ("mapUpdate", "Set k => ((| k => v |), k, v) -> (| k => v |)"),
    ("mapDelete", "Set k => ((| k => v |), k) -> (| k => v |)"),
    ("mapFromList", "Set k => (<(k, v)>) -> (| k => v |)"),
    ("mapToList", "Set k => ((| k => v |)) -> <(k, v)>"),
];

pub(super) fn written_type(name: &str) -> Option<&'static str> {
    TYPES
        .iter()
        .find(|(known, _)| *known == name)
        .map(|&(_, written)| written)
}

pub(crate) fn is_built_in(name: &str) -> bool {
    written_type(name).is_some()
}
