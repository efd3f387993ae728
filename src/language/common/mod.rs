//! What ROBO and GoDonnie share: one syntax tree, and the way from it to the IR. A [`Dialect`] holds their differences.

pub(crate) mod ast;
pub(super) mod dialect;
pub(super) mod existence;
mod lower;
mod lower_expr;
pub(super) mod meanings;
mod procedures;
pub(super) mod scanner;
mod usage;
pub(super) mod warnings;

use super::front_end::Compiled;
use crate::ir::Builder;
use crate::text::{Diagnostic, Source};
use ast::Script;
use dialect::Dialect;
use procedures::Procedures;

pub(super) fn compile(
    script: &Script,
    source: &Source,
    dialect: &Dialect,
    builder: Builder,
) -> Result<Compiled, Diagnostic> {
    let procedures = Procedures::resolve(script, source, dialect.has_overloading)?;
    let mut warnings = warnings::collect(script, &procedures, source, &dialect.lints);
    let code = lower::lower(script, &procedures, source, dialect, builder, &mut warnings)?;
    let constructs = usage::constructs(script, &code);
    Ok(Compiled {
        code,
        warnings,
        constructs,
    })
}
