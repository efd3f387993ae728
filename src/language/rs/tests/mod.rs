//! The engines share the lowering, so generated programs hold it to an interpreter that shares only the parser.

mod agreement;
mod plain;
mod writer;
