//! Reads the fuzzy inputs, sets and outputs off the objects that the prelude has made. `fuzzy.fs` has their layout.

use super::cell::{ObjectId, Origin};
use super::loader::Loader;
use super::prelude::PRELUDE;
use super::system::System;
use crate::language::charts::{Charts, FULL_DEGREE, FuzzyInput, FuzzySet, Singleton};
use crate::text::Source;

pub(super) fn charts(source: &Source) -> Charts {
    let mut loader = Loader::new(PRELUDE.clone(), source, None);
    if loader.load(source.text().len()).is_err() {
        return Charts::default();
    }
    let System { machine, creations, .. } = &loader.system;
    let made_by = |maker: &'static str| creations.iter().filter(move |it| it.maker == maker);
    let name = |object: ObjectId| machine.memory.object(object).name.clone();
    let cell = |object: ObjectId, offset: usize| {
        let bytes = machine.memory.bytes(object).get(offset..)?.first_chunk()?;
        Some(i32::from(i16::from_le_bytes(*bytes)))
    };
    let set = |object: ObjectId| {
        let table = machine
            .memory
            .bytes(object)
            .get(6..)?
            .get(..usize::try_from(cell(object, 4)?).ok()?)?;
        Some(FuzzySet {
            name: name(object),
            degrees: table.iter().map(|&degree| degree.min(FULL_DEGREE)).collect(),
        })
    };
    let input = |object: ObjectId| {
        let members = made_by("MEMBER").filter(|member| member.given == Origin::Object(object));
        Some(FuzzyInput {
            name: name(object),
            high: cell(object, 6)?,
            low: cell(object, 8)?,
            sets: members.filter_map(|member| set(member.object)).collect(),
        })
    };
    let singleton = |object: ObjectId| {
        Some(Singleton {
            name: name(object),
            value: cell(object, 2)?,
        })
    };
    Charts {
        inputs: made_by("FVARIN").filter_map(|it| input(it.object)).collect(),
        outputs: made_by("FVAROUT").map(|it| name(it.object)).collect(),
        singletons: made_by("SINGLETON").filter_map(|it| singleton(it.object)).collect(),
    }
}
