//! The robot languages, and telling them apart.

use super::{godonnie, robo};
use crate::text::Source;

/// A language that robots are programmed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Language {
    /// ROBO, the language of RoboMind.
    Robo,
    /// GoDonnie, the language of the Donnie robot.
    GoDonnie,
}

impl Language {
    pub(crate) fn from_extension(extension: &str) -> Option<Self> {
        match extension {
            "gd" => Some(Self::GoDonnie),
            "irobo" | "robo" | "rob" => Some(Self::Robo),
            _ => None,
        }
    }

    /// By the file's extension; else the language that it parses in; else the one whose keywords it uses more.
    pub(crate) fn of(source: &Source) -> Self {
        Self::from_extension(&source.extension()).unwrap_or_else(|| {
            if robo::parse(source).is_ok() {
                Self::Robo
            } else if godonnie::parse(source).is_ok() || Self::looks_like_godonnie(source.text()) {
                Self::GoDonnie
            } else {
                Self::Robo
            }
        })
    }

    fn looks_like_godonnie(text: &str) -> bool {
        let words = || text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let robo_signs = words().filter(|word| robo::is_keyword(word)).count() + text.matches('{').count();
        words().filter(|word| godonnie::is_keyword(word)).count() > robo_signs
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Robo => "irobo",
            Self::GoDonnie => "gd",
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Robo => "ROBO",
            Self::GoDonnie => "GoDonnie",
        }
    }
}
