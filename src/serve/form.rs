//! A posted form, with or without files.

use std::collections::HashMap;

use axum::extract::{FromRequest, Multipart, Request};
use axum::http::header;

use super::refusal::Refusal;
use crate::language::Language;
use crate::workbench::Upload;

const MOST_FIELDS: usize = 120;

#[derive(Default)]
pub(super) struct Form {
    fields: HashMap<String, String>,
    files: Vec<(String, Upload)>,
}

impl Form {
    pub(super) fn text(&self, field: &str) -> &str {
        self.fields.get(field).map_or("", String::as_str)
    }

    pub(super) fn take_files(&mut self, field: &str) -> Vec<Upload> {
        self.files
            .extract_if(.., |(name, _)| name == field)
            .map(|(_, upload)| upload)
            .collect()
    }

    pub(super) fn language(&self) -> Option<Language> {
        Language::from_extension(self.text("language"))
    }

    /// The uploaded program, or else the typed one.
    pub(super) fn take_program(&mut self) -> Upload {
        self.take_files("file")
            .pop()
            .unwrap_or_else(|| Upload::typed(self.text("program"), self.language()))
    }
}

impl<S: Send + Sync> FromRequest<S> for Form {
    type Rejection = Refusal;

    async fn from_request(request: Request, state: &S) -> Result<Self, Refusal> {
        if !request
            .headers()
            .get(header::CONTENT_TYPE)
            .is_some_and(|kind| kind.as_bytes().starts_with(b"multipart/"))
        {
            let axum::Form(fields) = axum::Form::from_request(request, state)
                .await
                .map_err(|rejection| Refusal::of_body(rejection.status()))?;
            return Ok(Self {
                fields,
                files: Vec::new(),
            });
        }
        let mut parts = Multipart::from_request(request, state)
            .await
            .map_err(|_| Refusal::BadRequest)?;
        let mut form = Self::default();
        for _ in 0..=MOST_FIELDS {
            let Some(part) = parts
                .next_field()
                .await
                .map_err(|error| Refusal::of_body(error.status()))?
            else {
                return Ok(form);
            };
            let field = part.name().unwrap_or_default().to_owned();
            let file = part
                .file_name()
                .map(|name| name.rsplit(['/', '\\']).next().unwrap_or(name).to_owned());
            let bytes = part.bytes().await.map_err(|error| Refusal::of_body(error.status()))?;
            match file {
                // A browser sends a nameless file for a chooser that was left alone.
                Some(name) if name.is_empty() => {}
                Some(name) => {
                    let bytes = bytes.into();
                    form.files.push((field, Upload { name, bytes }));
                }
                None => {
                    form.fields.insert(field, String::from_utf8_lossy(&bytes).into_owned());
                }
            }
        }
        Err(Refusal::TooLarge)
    }
}
