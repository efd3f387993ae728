//! A file that came from a browser.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::language::Language;
use crate::program::Program;
use crate::text::{Diagnostic, Source};

#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct Upload {
    /// Never used as a path on a disk.
    pub(crate) name: String,
    #[serde(deserialize_with = "from_base64", serialize_with = "to_base64")]
    pub(crate) bytes: Vec<u8>,
}

impl Upload {
    /// A typed program, named so that its language is known if the pupil said which it is.
    pub(crate) fn typed(text: &str, language: Option<Language>) -> Self {
        Self {
            name: format!("program.{}", language.map_or("txt", Language::extension)),
            bytes: text.into(),
        }
    }

    pub(crate) fn source(&self) -> Result<Source, Diagnostic> {
        Source::new(&self.name, &self.bytes)
    }

    pub(crate) fn compile(&self) -> Result<Program, Diagnostic> {
        Program::compile(self.source()?, None)
    }
}

fn from_base64<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    BASE64_STANDARD
        .decode(String::deserialize(deserializer)?)
        .map_err(serde::de::Error::custom)
}

fn to_base64<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&BASE64_STANDARD.encode(bytes))
}
