//! Shows a job's progress on standard error: a bar on a terminal, and a plain line now and then in
//! a log.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use ecgrid_proto::v1::Progress;
use ecgrid_shared::Tally;
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::failure::{Result, note};

const BAR_PERIOD: Duration = Duration::from_millis(200);
const LOG_PERIOD: Duration = Duration::from_secs(10);

/// Follows a job until every item has a record. `wait` returns the progress at that moment or after
/// the time given.
pub async fn follow(mut wait: impl AsyncFnMut(Duration) -> Result<Progress>) -> Result<Progress> {
    let (started, first) = (Instant::now(), wait(Duration::ZERO).await?);
    if Tally::from(first).missing == 0 {
        return Ok(first);
    }
    if first.cost_recorded > 0 {
        note(format!(
            "carrying on from {} of {} curves",
            recorded(first),
            first.items
        ));
    }
    let on_terminal = io::stderr().is_terminal();
    // Made when first needed, so that a short run prints nothing.
    let mut bar: Option<ProgressBar> = None;
    let mut logged = false;
    loop {
        let progress = wait(if on_terminal { BAR_PERIOD } else { LOG_PERIOD }).await?;
        if Tally::from(progress).missing == 0 {
            if let Some(bar) = &bar {
                bar.finish_and_clear();
            }
            if logged || bar.is_some() {
                note(format!(
                    "{} after {:.1} s",
                    Tally::from(progress),
                    started.elapsed().as_secs_f64()
                ));
            }
            return Ok(progress);
        }
        let line = describe(first, progress, started.elapsed());
        if on_terminal {
            let bar = bar.get_or_insert_with(|| new_bar(progress.cost));
            bar.set_position(progress.cost_recorded);
            bar.set_message(line);
        } else {
            note(line);
            logged = true;
        }
    }
}

fn new_bar(length: u64) -> ProgressBar {
    let style =
        ProgressStyle::with_template("[{bar:20}] {wide_msg}").expect("the template is valid");
    ProgressBar::new(length).with_style(style.progress_chars("=> "))
}

fn recorded(progress: Progress) -> u64 {
    progress.done + progress.failed
}

/// The time left goes by expected cost, since curves are far from equally hard.
fn describe(first: Progress, now: Progress, elapsed: Duration) -> String {
    let mut line = format!("{} of {} curves", recorded(now), now.items);
    if now.failed > 0 {
        line += &format!(", {} failed", now.failed);
    }
    let pace = now.cost_recorded.saturating_sub(first.cost_recorded) as f64 / elapsed.as_secs_f64();
    match Duration::try_from_secs_f64((now.cost - now.cost_recorded) as f64 / pace) {
        Ok(left) => {
            let rate = recorded(now).saturating_sub(recorded(first)) as f64 / elapsed.as_secs_f64();
            let decimals = if rate < 10.0 { 2 } else { 0 };
            line + &format!(", {rate:.decimals$} a second, {} left", HumanDuration(left))
        }
        Err(_) => line,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rate_and_time_left_ignore_earlier_runs() {
        let first = Progress {
            items: 1000,
            done: 500,
            cost: 90,
            cost_recorded: 50,
            ..Default::default()
        };
        let now = Progress {
            done: 699,
            failed: 1,
            cost_recorded: 60,
            ..first
        };
        let elapsed = Duration::from_secs(10);
        assert_eq!(describe(first, first, elapsed), "500 of 1000 curves");
        assert_eq!(
            describe(first, now, elapsed),
            "700 of 1000 curves, 1 failed, 20 a second, 30 seconds left"
        );
    }
}
