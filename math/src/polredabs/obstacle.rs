//! Why the fast route to a polynomial can stop.

use ecgrid_pari::PariError;

#[derive(Debug, thiserror::Error)]
pub(super) enum Obstacle {
    #[error("more precision is needed")]
    Precision,
    #[error("more words before the point are needed")]
    Size,
    #[error("the field is beyond floating point, or only PARI's own rounding can decide")]
    Unsuitable,
    #[error(transparent)]
    Pari(#[from] PariError),
}

pub(super) type Attempt<T> = Result<T, Obstacle>;

/// Unlike `collect`, this allocates once.
#[inline]
pub(super) fn collect_all<T>(attempts: impl Iterator<Item = Attempt<T>>) -> Attempt<Vec<T>> {
    let mut all = Vec::with_capacity(attempts.size_hint().0);
    for attempt in attempts {
        all.push(attempt?);
    }
    Ok(all)
}
