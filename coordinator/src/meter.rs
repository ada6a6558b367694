//! A recent rate, from running totals.

use std::collections::VecDeque;
use std::time::Duration;

use crate::scheduler::Time;

/// A rate covers the last minute, or the last few results if those took longer.
const WINDOW: Duration = Duration::from_secs(60);
const FEWEST_MARKS: usize = 8;
const MARK_SPACING: Duration = Duration::from_secs(5);

/// Items and their expected cost.
pub(crate) type Amount = [u64; 2];

pub(crate) struct Meter {
    total: Amount,
    /// Earlier totals, oldest first. Never empty.
    marks: VecDeque<(Time, Amount)>,
}

impl Meter {
    pub fn new(now: Time) -> Self {
        Self {
            total: [0; 2],
            marks: [(now, [0; 2])].into(),
        }
    }

    pub fn add(&mut self, now: Time, amount: Amount) {
        self.total = [0, 1].map(|n| self.total[n] + amount[n]);
        if now >= self.marks[self.marks.len() - 1].0 + MARK_SPACING {
            self.marks.push_back((now, self.total));
        }
        while self.marks.len() > FEWEST_MARKS && self.marks[0].0 + WINDOW < now {
            self.marks.pop_front();
        }
    }

    /// Whether nothing has been added for longer than a rate usually covers.
    pub fn is_stale(&self, now: Time) -> bool {
        self.marks[self.marks.len() - 1].0 + WINDOW < now
    }

    pub fn total(&self) -> Amount {
        self.total
    }

    pub fn per_second(&self, now: Time) -> [f64; 2] {
        let (since, before) = self.marks[0];
        let seconds = now.saturating_sub(since).as_secs_f64().max(0.1);
        [0, 1].map(|n| (self.total[n] - before[n]) as f64 / seconds)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rate_forgets_the_distant_past_but_not_rare_results() {
        let at = Duration::from_secs;
        let (mut quick, mut slow) = (Meter::new(at(0)), Meter::new(at(0)));
        for second in 1..=600 {
            quick.add(at(second), if second < 300 { [99, 99] } else { [2, 10] });
            slow.add(at(1000 * second), [500, 1000]);
        }
        assert_eq!(quick.per_second(at(600)), [2.0, 10.0]);
        assert_eq!(slow.per_second(at(600_000)), [0.5, 1.0]);
    }
}
