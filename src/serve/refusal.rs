//! Why a request is not served. `guard` words it, since that knows the language and whether a script is asking.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

use crate::text::{Lang, tr};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Refusal {
    NotFound,
    BadRequest,
    BadName,
    NoProgram,
    TooLarge,
    NeedsSecret,
    NeedsCode,
    WrongCode,
    NotYours,
    CrossSite,
    NoHandInsLeft,
    SameName,
    TooSlow,
    TooManyGuesses,
    TooManyRequests,
    Busy,
    Storage,
    Crashed,
}

impl Refusal {
    pub(super) fn status(self) -> StatusCode {
        match self {
            Self::NotFound => StatusCode::NOT_FOUND,
            Self::BadRequest | Self::BadName | Self::NoProgram | Self::SameName => StatusCode::BAD_REQUEST,
            Self::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Self::NeedsSecret | Self::NeedsCode | Self::WrongCode => StatusCode::UNAUTHORIZED,
            Self::NotYours | Self::CrossSite | Self::NoHandInsLeft => StatusCode::FORBIDDEN,
            Self::TooSlow => StatusCode::REQUEST_TIMEOUT,
            Self::TooManyRequests | Self::TooManyGuesses => StatusCode::TOO_MANY_REQUESTS,
            Self::Busy => StatusCode::SERVICE_UNAVAILABLE,
            Self::Storage | Self::Crashed => StatusCode::INTERNAL_SERVER_ERROR,
        }
    }

    /// The refusal for a body that could not be read.
    pub(super) fn of_body(status: StatusCode) -> Self {
        if status == StatusCode::PAYLOAD_TOO_LARGE {
            Self::TooLarge
        } else {
            Self::BadRequest
        }
    }

    pub(super) fn message(self, lang: Lang) -> String {
        match self {
            Self::NotFound => tr!(lang, "There is nothing at this address.", "Não há nada neste endereço."),
            Self::BadRequest => tr!(lang, "The request could not be read.", "Não foi possível ler o pedido."),
            Self::BadName => tr!(
                lang,
                "Give your name, in at most 100 characters.",
                "Informe seu nome, com no máximo 100 caracteres."
            ),
            Self::NoProgram => {
                tr!(
                    lang,
                    "Type a program, or choose a file.",
                    "Digite um programa ou escolha um arquivo."
                )
            }
            Self::TooLarge => tr!(
                lang,
                "This is too large. A program may be at most 1 MiB.",
                "Isto é grande demais. Um programa pode ter no máximo 1 MiB."
            ),
            Self::NeedsSecret => {
                tr!(
                    lang,
                    "This needs the teacher's secret.",
                    "Isto exige o segredo de quem dá a aula."
                )
            }
            Self::NeedsCode => tr!(
                lang,
                "Give the code that your teacher gave you.",
                "Informe o código que você recebeu de quem dá a aula."
            ),
            Self::WrongCode => tr!(
                lang,
                "That is nobody's code. Look at it again.",
                "Esse código não é de ninguém. Confira de novo."
            ),
            Self::NotYours => tr!(lang, "This is someone else's work.", "Este trabalho é de outra pessoa."),
            Self::CrossSite => tr!(
                lang,
                "This request came from another site, and was not done.",
                "Este pedido veio de outro site, e não foi atendido."
            ),
            Self::NoHandInsLeft => tr!(
                lang,
                "You have handed this exercise in as often as it allows, so this was not saved. You can still run it.",
                "Você já entregou este exercício todas as vezes permitidas, então isto não foi salvo. Ainda dá para executar."
            ),
            Self::SameName => tr!(
                lang,
                "Two names are the same, so nothing was changed. Tell them apart, as with a surname.",
                "Dois nomes são iguais, então nada foi alterado. Diferencie-os, por exemplo com um sobrenome."
            ),
            Self::TooSlow => tr!(
                lang,
                "The request took too long to arrive.",
                "O pedido demorou demais para chegar."
            ),
            Self::TooManyGuesses => tr!(
                lang,
                "Too many wrong codes. Wait a minute, and try again.",
                "Códigos errados demais. Espere um minuto e tente de novo."
            ),
            Self::TooManyRequests => tr!(
                lang,
                "Too many requests. Wait a few seconds, and try again.",
                "Pedidos demais. Espere alguns segundos e tente de novo."
            ),
            Self::Busy => tr!(
                lang,
                "The site is busy, and saved nothing. Wait a few seconds, and try again.",
                "O site está ocupado e não salvou nada. Espere alguns segundos e tente de novo."
            ),
            Self::Storage => tr!(
                lang,
                "The site could not reach its database, and saved nothing. Tell your teacher.",
                "O site não conseguiu usar o banco de dados e não salvou nada. Avise quem dá a aula."
            ),
            Self::Crashed => tr!(
                lang,
                "robo2csp crashed on this. That is our bug, not yours.",
                "O robo2csp falhou aqui. O defeito é nosso, não seu."
            ),
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.status(), axum::Extension(self)).into_response()
    }
}
