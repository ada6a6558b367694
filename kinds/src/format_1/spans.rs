//! The spans of a sweep of format 1. A span was one item that stood for consecutive curves, and its
//! one value held all their answers. It is now a shard like any other.

use ecgrid_proto::v1::curve_source::{self, Curves};
use ecgrid_proto::v1::{self, record::Outcome};
use prost::Message;

use super::messages::{Span, SpanAnswer, SpanValue, SweepSource, SweepSpec};
use super::options::Options;
use crate::curves::source;

pub(super) fn items(options: &Options, sweep: &SweepSpec, span: &[u8]) -> Option<v1::Items> {
    let (span, growth) = (Span::decode(span).ok()?, options.growth());
    let range = |curves, first, count| v1::Range {
        source: source::encode(curves, options.field.as_ref()).into(),
        first,
        count,
    };
    let mut items = v1::Items::default();
    match sweep.source() {
        SweepSource::Listed => items
            .items
            .extend(span.listed.into_iter().map(|it| it.curve.into())),
        SweepSource::Heights => {
            let conductors = growth.is_some_and(|job| job.has_only_patterns() && !job.census);
            let curves = Curves::Heights(curve_source::Heights { conductors });
            items.ranges.push(range(curves, span.first, span.curves));
        }
        SweepSource::Family => {
            let polynomials = sweep.family.clone();
            let curves = Curves::Family(curve_source::Family { polynomials });
            items.ranges.push(range(curves, span.first, span.curves));
        }
        SweepSource::Twists => {
            let degrees = growth.map(|job| (job.growth.degree, job.growth.divisors_only));
            let (degree, divisors_only) = degrees.unwrap_or((1, false));
            let (mut first, mut left) = (span.first, span.curves);
            for listed in span.listed {
                let count = listed.count.checked_sub(first)?.min(left.into()) as u32;
                let twists = curve_source::Twists {
                    curve: listed.curve,
                    degree,
                    divisors_only,
                    known_primes: sweep.known_primes.clone(),
                    count: listed.count,
                };
                items
                    .ranges
                    .push(range(Curves::Twists(twists), first, count));
                (first, left) = (0, left - count);
            }
        }
    }
    Some(items)
}

/// The records of the `curves` of a span that had this one. They share its time.
pub(super) fn records(sweep: &SweepSpec, span: v1::Record, curves: u32) -> Option<Vec<v1::Record>> {
    let Some(value) = span.value() else {
        let more = curves - 1;
        return Some(vec![v1::Record { more, ..span }]);
    };
    let value = SpanValue::decode(&value[..]).ok()?;
    let mut records = match sweep.census {
        true => counted(value.answers, curves)?,
        false => {
            let runs = value.runs.as_chunks().0.iter();
            let runs = runs
                .map(|&[place, curves]| run(outcome(value.answers.get(place as usize)?), curves));
            runs.collect::<Option<_>>()?
        }
    };
    for record in &mut records {
        record.nanos =
            (u128::from(span.nanos) * u128::from(record.items()) / u128::from(curves)) as u64;
    }
    Some(records)
}

fn outcome(answer: &SpanAnswer) -> Outcome {
    match &answer.failure {
        Some(reason) => Outcome::Failure(reason.clone()),
        None => Outcome::Value(answer.value.clone().into()),
    }
}

fn run(outcome: Outcome, curves: u32) -> Option<v1::Record> {
    Some(v1::Record {
        more: curves.checked_sub(1)?,
        ..outcome.into()
    })
}

/// The records of a census. Its failures now part the counts, and how the curves of a pattern were
/// spread between them was not kept. So each run takes the first curves that lie in it, and is filled
/// up from the patterns met so far. Every total and every first curve stays as it was.
fn counted(answers: Vec<SpanAnswer>, curves: u32) -> Option<Vec<v1::Record>> {
    let (failures, mut patterns): (Vec<_>, Vec<_>) =
        answers.into_iter().partition(|it| it.failure.is_some());
    let (mut records, mut start) = (Vec::new(), 0);
    for failure in failures.iter().map(Some).chain([None]) {
        let end = failure.map_or(curves, |failure| failure.first);
        let firsts = patterns
            .iter()
            .filter(|it| (start..end).contains(&it.first))
            .count();
        let mut room = end.checked_sub(start)?.checked_sub(firsts as u32)?;
        let mut counts = Vec::new();
        for pattern in patterns.iter_mut().filter(|pattern| pattern.first < end) {
            let own = u32::from(pattern.first >= start);
            let others = room.min(pattern.curves.checked_sub(own)?);
            (room, pattern.curves) = (room - others, pattern.curves - own - others);
            counts.extend((own + others > 0).then(|| v1::Count {
                value: pattern.value.clone().into(),
                items: own + others,
                first: pattern.first.saturating_sub(start),
            }));
        }
        records.extend(run(
            Outcome::Value(v1::Counts { counts }.encode_to_vec().into()),
            end - start,
        ));
        if let Some(failure) = failure {
            records.push(run(outcome(failure), failure.curves)?);
            start = end.checked_add(failure.curves)?;
        }
    }
    patterns
        .iter()
        .all(|pattern| pattern.curves == 0)
        .then_some(records)
}

#[cfg(test)]
mod tests {
    use ecgrid_shared::runs::{counts, with_positions};

    use super::*;

    #[test]
    fn failures_part_a_census_and_leave_its_totals_and_first_curves() {
        // The curves are a a ! b a ! a b.
        let answer = |value: &str, curves, first| SpanAnswer {
            value: value.into(),
            failure: value.is_empty().then(|| "too hard".into()),
            curves,
            first,
        };
        let answers = vec![
            answer("a", 4, 0),
            answer("", 1, 2),
            answer("b", 2, 3),
            answer("", 1, 5),
        ];
        let (records, mut totals, mut failed) =
            (counted(answers, 8).unwrap(), [(0, 8); 2], Vec::new());
        for (run, record) in with_positions(&records) {
            let Some(value) = record.value() else {
                failed.push(run);
                continue;
            };
            for count in counts(value, record.items()).unwrap() {
                let (total, first) = &mut totals[usize::from(count.value[0] - b'a')];
                (*total, *first) = (*total + count.items, (run.start + count.first).min(*first));
            }
        }
        assert_eq!((totals, failed), ([(4, 0), (2, 3)], vec![2..3, 5..6]));
    }
}
