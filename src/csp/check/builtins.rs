//! What CSPm's built-in functions and strict operators give.

use std::rc::Rc;

use super::fault::Reason;
use super::syntax::{Builtin, Collection, Operation};
use super::value::Value;

impl Builtin {
    /// How many values the result would hold, where that can be far more than the arguments do.
    pub(super) fn result_size(self, arguments: &[Value]) -> u64 {
        match (self, arguments) {
            (Self::Powerset, [set]) => 1 << set.size().min(60),
            (Self::UnionOfAll, [Value::Set(parts)]) | (Self::Concat, [Value::Sequence(parts)]) => {
                parts.iter().map(|part| part.size() as u64).sum()
            }
            _ => 0,
        }
    }

    pub(super) fn apply(self, arguments: &[Value]) -> Result<Value, Reason> {
        let find = |map: &Value, key: &Value| Ok(map.entries()?.binary_search_by(|entry| entry.0.cmp(key)));
        let filtered = |set: &Value, other: &Value, keep: bool| {
            let other = other.members()?;
            Ok(Value::Set(
                set.members()?
                    .iter()
                    .filter(|member| other.binary_search(member).is_ok() == keep)
                    .cloned()
                    .collect(),
            ))
        };
        Ok(match (self, arguments) {
            (Self::Member, [member, set]) => Value::Bool(set.contains(member)?),
            (Self::Union, [one, other]) => Value::set([&one.members()?[..], other.members()?].concat()),
            (Self::Inter, [one, other]) => return filtered(one, other, true),
            (Self::Diff, [one, other]) => return filtered(one, other, false),
            (Self::Card, [set]) => Value::Integer(set.members()?.len() as i32),
            (Self::Empty, [set]) => Value::Bool(set.members()?.is_empty()),
            (Self::Powerset, [set]) => powerset(set.members()?),
            (Self::Seq, [set]) => Value::Sequence(set.members()?.clone()),
            (Self::Head, [sequence]) => sequence.items()?.first().ok_or(Reason::EmptySequence)?.clone(),
            (Self::Tail, [sequence]) => {
                Value::Sequence(sequence.items()?.get(1..).ok_or(Reason::EmptySequence)?.into())
            }
            (Self::Null, [sequence]) => Value::Bool(sequence.items()?.is_empty()),
            (Self::MapLookup, [map, key]) => map.entries()?[find(map, key)?.map_err(|_| Reason::MissingKey)?]
                .1
                .clone(),
            (Self::MapMember, [map, key]) => Value::Bool(find(map, key)?.is_ok()),
            (Self::MapUpdate, [map, key, value]) => {
                let (entries, found) = (map.entries()?, find(map, key)?);
                let (Ok(index) | Err(index)) = found;
                let after = entries[index + usize::from(found.is_ok())..].iter().cloned();
                Value::Map(
                    entries[..index]
                        .iter()
                        .cloned()
                        .chain([(key.clone(), value.clone())])
                        .chain(after)
                        .collect(),
                )
            }
            (Self::MapDelete, [map, key]) => match (map.entries()?, find(map, key)?) {
                (entries, Ok(index)) => {
                    Value::Map(entries[..index].iter().chain(&entries[index + 1..]).cloned().collect())
                }
                _ => map.clone(),
            },
            (Self::MapFromList, [pairs]) => Value::map(pairs.items()?.iter().map(pair).collect::<Result<_, _>>()?),
            (Self::MapToList, [map]) => {
                let pairs = map
                    .entries()?
                    .iter()
                    .cloned()
                    .map(|(key, value)| Value::Tuple([key, value].into()));
                Value::Sequence(pairs.collect())
            }
            (Self::Length, [sequence]) => Value::Integer(sequence.items()?.len() as i32),
            (Self::Elem, [item, sequence]) => Value::Bool(sequence.items()?.contains(item)),
            (Self::SetOf, [sequence]) => Value::set(sequence.items()?.to_vec()),
            (Self::UnionOfAll, [sets]) => Value::set(flattened(sets.members()?, Value::members)?),
            (Self::Concat, [sequences]) => Value::Sequence(flattened(sequences.items()?, Value::items)?.into()),
            _ => return Err(Reason::WrongType),
        })
    }
}

fn flattened(
    collections: &[Value],
    contents: fn(&Value) -> Result<&Rc<[Value]>, Reason>,
) -> Result<Vec<Value>, Reason> {
    let mut all = Vec::new();
    for collection in collections {
        all.extend_from_slice(contents(collection)?);
    }
    Ok(all)
}

fn pair(value: &Value) -> Result<(Value, Value), Reason> {
    match value {
        Value::Tuple(parts) if parts.len() == 2 => Ok((parts[0].clone(), parts[1].clone())),
        _ => Err(Reason::WrongType),
    }
}

fn powerset(members: &[Value]) -> Value {
    let subset = |bits: u64| {
        members
            .iter()
            .enumerate()
            .filter(move |(index, _)| bits >> index & 1 == 1)
            .map(|(_, member)| member.clone())
    };
    Value::set(
        (0..1 << members.len())
            .map(|bits| Value::Set(subset(bits).collect()))
            .collect(),
    )
}

impl Collection {
    pub(super) fn of(self, items: Vec<Value>) -> Value {
        match self {
            Self::Set => Value::set(items),
            Self::Sequence => Value::Sequence(items.into()),
        }
    }
}

/// Division rounds down, and a remainder takes the sign of the divisor.
#[inline]
pub(super) fn on_integers(operation: Operation, left: i32, right: i32) -> Result<Value, Reason> {
    let (left, right) = (i64::from(left), i64::from(right));
    let floor = || {
        if right == 0 {
            Err(Reason::DivisionByZero)
        } else {
            Ok((left * right.signum()).div_euclid(right.abs()))
        }
    };
    let exact = match operation {
        Operation::Add => left + right,
        Operation::Subtract | Operation::Negate => left - right,
        Operation::Multiply => left * right,
        Operation::Divide => floor()?,
        Operation::Modulo => left - floor()? * right,
        Operation::Equal => return Ok(Value::Bool(left == right)),
        Operation::NotEqual => return Ok(Value::Bool(left != right)),
        Operation::Less => return Ok(Value::Bool(left < right)),
        Operation::AtMost => return Ok(Value::Bool(left <= right)),
        Operation::Greater => return Ok(Value::Bool(left > right)),
        Operation::AtLeast => return Ok(Value::Bool(left >= right)),
        _ => return Err(Reason::WrongType),
    };
    if exact.abs() <= i32::MAX.into() {
        Ok(Value::Integer(exact as i32))
    } else {
        Err(Reason::OutOfRange)
    }
}

/// An operator on two values that are not both integers.
pub(super) fn on_values(operation: Operation, left: &Value, right: &Value) -> Result<Value, Reason> {
    let is_comparable = std::mem::discriminant(left) == std::mem::discriminant(right)
        && !matches!(left, Value::Function(_) | Value::Process(_));
    match operation {
        Operation::Equal | Operation::NotEqual if is_comparable => {
            Ok(Value::Bool((left == right) == (operation == Operation::Equal)))
        }
        Operation::Less | Operation::AtMost => Ok(Value::Bool(
            is_included(left, right)? && (operation == Operation::AtMost || left != right),
        )),
        Operation::Greater => on_values(Operation::Less, right, left),
        Operation::AtLeast => on_values(Operation::AtMost, right, left),
        Operation::Concatenate => Ok(Value::Sequence(
            left.items()?.iter().chain(right.items()?.iter()).cloned().collect(),
        )),
        _ => Err(Reason::WrongType),
    }
}

/// A subset, or a prefix.
fn is_included(part: &Value, whole: &Value) -> Result<bool, Reason> {
    match (part, whole) {
        (Value::Set(part), Value::Set(whole)) => Ok(part.iter().all(|member| whole.binary_search(member).is_ok())),
        (Value::Sequence(part), Value::Sequence(whole)) => Ok(whole.starts_with(part)),
        _ => Err(Reason::Unsupported("(a, b) < (c, d)".to_owned())),
    }
}
