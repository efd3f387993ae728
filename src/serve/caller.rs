//! Who a request is from, and what they may do.

use std::net::IpAddr;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderMap, Method, header};

use super::names::{identity, tidied};
use super::refusal::Refusal;
use super::secret::is_same;
use super::site::Site;
use super::store::Work;

pub(super) const SECRET_COOKIE: &str = "robo2csp-teacher";
pub(super) const PUPIL_COOKIE: &str = "robo2csp-pupil";

#[derive(Clone)]
pub(super) struct Caller {
    pub(super) address: IpAddr,
    pub(super) is_teacher: bool,
    /// Who on the class list has signed in.
    pub(super) pupil: Option<String>,
    /// Whether a page of another site asks for a change. Its cookies then prove nothing.
    pub(super) is_cross_site: bool,
}

/// Whose work a hand-in is.
pub(super) struct Author {
    pub(super) name: String,
    pub(super) is_proved: bool,
}

impl Caller {
    pub(super) fn of(site: &Site, address: IpAddr, method: &Method, headers: &HeaderMap) -> Self {
        let is_cross_site = !method.is_safe() && is_from_elsewhere(headers);
        let trusted_cookie = |name| cookie(headers, name).filter(|_| !is_cross_site);
        let bearer = text(headers, header::AUTHORIZATION.as_str()).and_then(|value| value.strip_prefix("Bearer "));
        let pupil = trusted_cookie(PUPIL_COOKIE).and_then(|token| site.class_list.with_token(token));
        Self {
            address,
            is_teacher: bearer
                .or(trusted_cookie(SECRET_COOKIE))
                .is_some_and(|it| is_same(&site.secret.text, it)),
            pupil: pupil.map(|pupil| pupil.name),
            is_cross_site,
        }
    }

    /// With a class list, the typed name counts for nothing.
    pub(super) fn author(&self, site: &Site, typed_name: &str, code: Option<&str>) -> Result<Author, Refusal> {
        if !site.class_list.is_on() {
            return Ok(Author {
                name: tidied(typed_name)?,
                is_proved: false,
            });
        }
        let name = match code {
            Some(code) => site.class_list.with_code(code, self.address)?.name,
            None => self.pupil.clone().ok_or(Refusal::NeedsCode)?,
        };
        Ok(Author { name, is_proved: true })
    }

    pub(super) fn lacks_a_code(&self, site: &Site) -> bool {
        self.pupil.is_none() && site.class_list.is_on()
    }

    /// With a class list, a receipt opens work only to its author and the teacher.
    pub(super) async fn work(&self, site: &Site, receipt: String) -> Result<Work, Refusal> {
        let work = site.store.work(receipt).await?;
        match &self.pupil {
            _ if self.is_teacher || !site.class_list.is_on() => Ok(work),
            Some(name) if identity(name) == identity(&work.student) => Ok(work),
            Some(_) => Err(Refusal::NotYours),
            None => Err(Refusal::NeedsCode),
        }
    }
}

/// A browser says where a request comes from, and another port of the same host is elsewhere too.
fn is_from_elsewhere(headers: &HeaderMap) -> bool {
    match (text(headers, "sec-fetch-site"), text(headers, header::ORIGIN.as_str())) {
        (Some(relation), _) => !["same-origin", "none"].contains(&relation),
        (None, Some(origin)) => origin
            .split_once("://")
            .is_none_or(|(_, host)| Some(host) != text(headers, header::HOST.as_str())),
        (None, None) => false,
    }
}

fn text<'h>(headers: &'h HeaderMap, name: &str) -> Option<&'h str> {
    Some(headers.get(name)?.to_str().unwrap_or_default())
}

pub(super) fn cookie<'h>(headers: &'h HeaderMap, name: &str) -> Option<&'h str> {
    let mut pairs = headers
        .get_all(header::COOKIE)
        .iter()
        .filter_map(|value| value.to_str().ok())
        .flat_map(|value| value.split(';'));
    pairs.find_map(|pair| pair.trim().strip_prefix(name)?.strip_prefix('='))
}

/// Proof that the request carries the secret, in a cookie or as a bearer token.
pub(super) struct Teacher;

impl<S: Sync> FromRequestParts<S> for Teacher {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Refusal> {
        match parts.extensions.get::<Caller>() {
            Some(caller) if caller.is_teacher => Ok(Self),
            Some(caller) if caller.is_cross_site => Err(Refusal::CrossSite),
            _ => Err(Refusal::NeedsSecret),
        }
    }
}
