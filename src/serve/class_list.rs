//! The optional class list, by which a name comes to prove something.

use std::net::{IpAddr, Ipv4Addr};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{identity, tidied};
use super::rate_limit::RateLimiter;
use super::refusal::Refusal;
use super::secret::{is_same, unguessable};
use super::store::{Pupil, Store};

/// No two of these look alike, and with no vowel they spell no word.
const LETTERS: &[u8] = b"23456789BCDFGHJKLMPQRSTVWXZ";
const CODE_LENGTH: usize = 6;
/// Stands for all addresses together.
const ANYONE: IpAddr = IpAddr::V4(Ipv4Addr::UNSPECIFIED);

pub(super) struct ClassList {
    pupils: RwLock<Arc<Vec<Pupil>>>,
    /// Held while the list changes.
    changing: tokio::sync::Mutex<()>,
    guesses_from_one: RateLimiter,
    guesses_from_all: RateLimiter,
}

impl ClassList {
    pub(super) fn new(pupils: Vec<Pupil>) -> Self {
        Self {
            pupils: RwLock::new(Arc::new(pupils)),
            changing: tokio::sync::Mutex::new(()),
            guesses_from_one: RateLimiter::new(0.1, 20.0),
            guesses_from_all: RateLimiter::new(1.0, 200.0),
        }
    }

    pub(super) fn pupils(&self) -> Arc<Vec<Pupil>> {
        Arc::clone(&self.pupils.read().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn is_on(&self) -> bool {
        !self.pupils().is_empty()
    }

    pub(super) fn with_token(&self, token: &str) -> Option<Pupil> {
        self.pupils().iter().find(|pupil| is_same(&pupil.token, token)).cloned()
    }

    /// Only wrong codes count, but past the limit even a right one is refused, or guessing would go on.
    pub(super) fn with_code(&self, typed: &str, address: IpAddr) -> Result<Pupil, Refusal> {
        let now = Instant::now();
        if !self.guesses_from_one.allows(address, now) || !self.guesses_from_all.allows(ANYONE, now) {
            return Err(Refusal::TooManyGuesses);
        }
        let code = typed.replace(|c: char| !c.is_alphanumeric(), "").to_uppercase();
        let pupil = self
            .pupils()
            .iter()
            .find(|pupil| is_same(&pupil.code, &code))
            .cloned()
            .ok_or(Refusal::WrongCode)?;
        self.guesses_from_one.refund(address);
        self.guesses_from_all.refund(ANYONE);
        Ok(pupil)
    }

    pub(super) async fn rename(&self, store: &Store, old: &str, typed: &str) -> Result<(), Refusal> {
        let _changing = self.changing.lock().await;
        let (mut pupils, new) = (self.pupils().to_vec(), tidied(typed)?);
        if pupils
            .iter()
            .any(|pupil| pupil.name != old && identity(&pupil.name) == identity(&new))
        {
            return Err(Refusal::SameName);
        }
        let pupil = pupils
            .iter_mut()
            .find(|pupil| pupil.name == old)
            .ok_or(Refusal::NotFound)?;
        store.rename_pupil(old.to_owned(), new.clone()).await?;
        pupil.name = new;
        *self.pupils.write().unwrap_or_else(PoisonError::into_inner) = Arc::new(pupils);
        Ok(())
    }

    /// Whoever stays keeps their code, but for the one to `renew`. Two names that are alike cannot be told apart.
    pub(super) async fn replace(
        &self,
        store: &Store,
        names: Option<Vec<String>>,
        renew: Option<&str>,
    ) -> Result<(), Refusal> {
        let _changing = self.changing.lock().await;
        let before = self.pupils();
        let names = names.unwrap_or_else(|| before.iter().map(|pupil| pupil.name.clone()).collect());
        let mut known: FxHashMap<_, _> = before.iter().map(|pupil| (identity(&pupil.name), pupil)).collect();
        if let Some(name) = renew {
            known.remove(&identity(name));
        }
        let mut codes: FxHashSet<_> = before.iter().map(|pupil| pupil.code.clone()).collect();
        let (mut pupils, mut listed) = (Vec::new(), FxHashSet::default());
        for name in names {
            let name = tidied(&name)?;
            if !listed.insert(identity(&name)) {
                return Err(Refusal::SameName);
            }
            pupils.push(match known.get(&identity(&name)) {
                Some(&old) => Pupil { name, ..old.clone() },
                None => newcomer(name, &mut codes).map_err(|_| Refusal::Storage)?,
            });
        }
        store.replace_pupils(pupils.clone()).await?;
        *self.pupils.write().unwrap_or_else(PoisonError::into_inner) = Arc::new(pupils);
        Ok(())
    }
}

fn newcomer(name: String, taken: &mut FxHashSet<String>) -> std::io::Result<Pupil> {
    loop {
        let mut code = String::new();
        for _ in 0..CODE_LENGTH {
            let number = getrandom::u32().map_err(|error| std::io::Error::other(error.to_string()))?;
            code.push(LETTERS[number as usize % LETTERS.len()].into());
        }
        if taken.insert(code.clone()) {
            return Ok(Pupil {
                name,
                code,
                token: unguessable()?,
            });
        }
    }
}
