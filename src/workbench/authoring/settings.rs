//! Edits an `exercise.toml` in place.

use toml_edit::visit_mut::{self, VisitMut};
use toml_edit::{DocumentMut, Item, KeyMut, Table, TableLike, Value, value};

use super::Parts;
use crate::language::Language;
use crate::text::Lang;

const STARTER: &str = "starter";

pub(super) fn edit(parts: &mut Parts, change: impl FnOnce(&mut DocumentMut)) {
    let name = parts.settings_file();
    let mut settings = parts.source(&name).map_or_else(DocumentMut::new, |source| {
        let with_straight_quotes = |_| source.text().replace(['“', '”'], "\"").parse();
        source.text().parse().or_else(with_straight_quotes).unwrap_or_default()
    });
    change(&mut settings);
    parts.put(&name, settings.to_string());
}

pub(super) fn set(table: &mut dyn TableLike, key: &str, item: Option<Item>) {
    match item {
        Some(item) => table.insert(key, item),
        None => table.remove(key),
    };
}

/// The translation into `lang` if that has `key`, since that is what the teacher was shown.
pub(super) fn table_with<'t>(settings: &'t mut Table, lang: Lang, key: &str) -> &'t mut dyn TableLike {
    if settings.get(lang.code()).and_then(|it| it.get(key)).is_none() {
        return settings;
    }
    settings[lang.code()]
        .as_table_like_mut()
        .expect("only a table has keys")
}

/// `usual` is the exercise's language.
pub(super) fn set_starter(settings: &mut Table, lang: Lang, usual: Option<Language>, language: Language, text: &str) {
    let table = table_with(settings, lang, STARTER);
    if usual == Some(language) && !table.get(STARTER).is_some_and(Item::is_table_like) {
        table.insert(STARTER, value(text));
        return;
    }
    name_starter(table, usual);
    table.entry(STARTER).or_insert(dotted())[language.id()] = value(text);
}

/// A starter that names no language is in the exercise's, and must stay in that one when the exercise's changes.
pub(super) fn name_starters(settings: &mut Table, usual: Language) {
    for lang in [Lang::En, Lang::Pt] {
        name_starter(table_with(settings, lang, STARTER), Some(usual));
    }
    name_starter(settings, Some(usual));
}

fn name_starter(table: &mut dyn TableLike, usual: Option<Language>) {
    let Some(text) = table.get(STARTER).and_then(Item::as_str) else {
        return;
    };
    let mut starters = dotted();
    for language in Language::all().filter(|&it| usual.is_none_or(|usual| usual == it)) {
        starters[language.id()] = value(text);
    }
    table.remove(STARTER);
    table.insert(STARTER, starters);
}

fn dotted() -> Item {
    let mut table = Table::new();
    table.set_dotted(true);
    Item::Table(table)
}

pub(super) fn remove_comments(settings: &mut DocumentMut) {
    settings.set_trailing("");
    Uncommenter.visit_document_mut(settings);
}

struct Uncommenter;

impl VisitMut for Uncommenter {
    fn visit_table_mut(&mut self, table: &mut Table) {
        table.decor_mut().clear();
        visit_mut::visit_table_mut(self, table);
    }

    fn visit_table_like_kv_mut(&mut self, mut key: KeyMut<'_>, item: &mut Item) {
        key.fmt();
        visit_mut::visit_table_like_kv_mut(self, key, item);
    }

    fn visit_value_mut(&mut self, value: &mut Value) {
        value.decor_mut().clear();
        match value {
            Value::Array(array) => array.fmt(),
            Value::InlineTable(table) => table.fmt(),
            _ => {}
        }
        visit_mut::visit_value_mut(self, value);
    }
}
