//! How often one address may ask.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

const MOST_ADDRESSES: usize = 10_000;

/// A token bucket for each address.
pub(super) struct RateLimiter {
    per_second: f64,
    at_once: f64,
    buckets: Mutex<HashMap<IpAddr, Bucket>>,
}

struct Bucket {
    tokens: f64,
    filled_at: Instant,
}

impl RateLimiter {
    pub(super) fn new(per_second: f64, at_once: f64) -> Self {
        Self {
            per_second,
            at_once,
            buckets: Mutex::default(),
        }
    }

    pub(super) fn allows(&self, address: IpAddr, now: Instant) -> bool {
        let capacity = self.at_once;
        let mut buckets = self.buckets.lock().unwrap_or_else(PoisonError::into_inner);
        if buckets.len() >= MOST_ADDRESSES {
            buckets.clear();
        }
        let bucket = buckets.entry(address).or_insert(Bucket {
            tokens: capacity,
            filled_at: now,
        });
        let tokens = capacity.min(bucket.tokens + now.duration_since(bucket.filled_at).as_secs_f64() * self.per_second);
        *bucket = Bucket {
            tokens: if tokens >= 1.0 { tokens - 1.0 } else { tokens },
            filled_at: now,
        };
        tokens >= 1.0
    }

    /// Takes back the cost of a request that turned out to be free.
    pub(super) fn refund(&self, address: IpAddr) {
        if let Some(bucket) = self
            .buckets
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .get_mut(&address)
        {
            bucket.tokens += 1.0;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn an_address_gets_its_burst_and_then_its_rate() {
        let (limiter, start) = (RateLimiter::new(2.0, 40.0), Instant::now());
        let allowed = |last: u8, at| {
            (0..100)
                .filter(|_| limiter.allows(IpAddr::from([127, 0, 0, last]), at))
                .count()
        };
        assert_eq!(
            [
                allowed(1, start),
                allowed(1, start + Duration::from_secs(3)),
                allowed(2, start)
            ],
            [40, 6, 40]
        );
    }
}
