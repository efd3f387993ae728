//! Text on its way in and out: decoding, places in a file, diagnostics, and the two human languages.

mod decode;
mod diagnostic;
mod lang;
mod source;
pub(crate) mod words;

pub(crate) use decode::decode;
pub(crate) use diagnostic::Problem;
pub use diagnostic::{Diagnostic, Position, Severity};
pub use lang::Lang;
pub(crate) use lang::{Phrase, phrase, tr};
pub use source::Source;
pub(crate) use source::{FileKind, Import, Line, Span};
