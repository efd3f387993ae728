//! Names of people, exercises and files, compared as people compare them.

use crate::text::words::fold;

/// The words and numbers of a name, without case, accents, punctuation or leading zeros.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Words(Vec<String>);

impl Words {
    pub(super) fn of(name: &str) -> Self {
        let mut words: Vec<String> = Vec::new();
        let mut last = ' ';
        for character in name.chars() {
            if character.is_alphanumeric() || unicode_normalization::char::is_combining_mark(character) {
                let is_camel = last.is_lowercase() && character.is_uppercase();
                let goes_on = last != ' ' && last.is_ascii_digit() == character.is_ascii_digit() && !is_camel;
                match words.last_mut() {
                    Some(word) if goes_on => word.push(character),
                    _ => words.push(character.into()),
                }
                last = character;
            } else {
                last = ' ';
            }
        }
        let plain = |word: &String| match word.parse::<u64>() {
            Ok(number) => number.to_string(),
            Err(_) => fold(word),
        };
        Self(words.iter().map(plain).collect())
    }

    /// The same for all ways of spacing the name. Numbers stay apart, so that 1.2 is not 12.
    pub(super) fn key(&self) -> String {
        key_of(&self.0)
    }

    /// Whether the two are one name, in either order, as "Luz, Ana", "luzana" and "Ana Luz" are.
    pub(super) fn name_the_same(&self, other: &Self) -> bool {
        let is_turned = |one: &Self, other: &Self| one.turned_keys().any(|key| key == other.key());
        is_turned(self, other) || is_turned(other, self)
    }

    /// The key of the name with each of its words put first.
    pub(super) fn turned_keys(&self) -> impl Iterator<Item = String> {
        (0..self.0.len()).map(|first| key_of(&[&self.0[first..], &self.0[..first]].concat()))
    }

    /// The words that are left once `part` is taken out, if it stands in this name as whole words.
    pub(super) fn without(&self, part: &Self) -> Option<Self> {
        let wanted = part.key();
        for start in 0..self.0.len() {
            if !wanted.starts_with(&self.0[start]) {
                continue;
            }
            for end in start + 1..=self.0.len().min(start + wanted.len()) {
                if key_of(&self.0[start..end]) == wanted {
                    return Some(Self([&self.0[..start], &self.0[end..]].concat()));
                }
            }
        }
        None
    }

    pub(super) fn has_letters(&self) -> bool {
        self.0.iter().any(|word| !is_number(word))
    }
}

/// The key of a name, or the name itself if it has only signs.
pub(super) fn name_key(name: &str) -> String {
    let key = Words::of(name).key();
    if key.is_empty() { name.to_owned() } else { key }
}

fn key_of(words: &[String]) -> String {
    let mut key = String::new();
    for word in words {
        key += word;
        if is_number(word) {
            key.push('.');
        }
    }
    key
}

pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::Words;

    #[test]
    fn spacing_case_and_zeros_do_not_matter_but_whole_words_do() {
        let same = |one, other| Words::of(one).name_the_same(&Words::of(other));
        assert!(same("loop01", "Loop 1") && same("luzana", "Ana Luz") && same("Sá, João", "joao sa"));
        assert!(!same("ex1.2", "ex12") && !same("Ana", "Ana Luz") && !same("", "--"));
        let has = |whole, part| Words::of(whole).without(&Words::of(part)).is_some();
        assert!(has("ana_findspot (2)", "findSpot") && has("portaFinal", "porta"));
        assert!(!has("portal", "porta") && !has("loop10", "loop1"));
    }
}
