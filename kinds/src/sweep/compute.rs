//! Turns a span into its value. A curve that fails does so inside that value.

use std::rc::Rc;

use ecgrid_math::growth::{Degrees, Fields, Screen, Solver};
use ecgrid_math::sources::heights;
use ecgrid_proto::v1::SweepSource;

use super::answers::Answers;
use super::source::{Member, Source, past_the_end};
use super::span::Span;
use crate::growth::value::Growth;
use crate::{ComputeError, Computer, Kind, answer_of, record};

pub(super) fn computer(source: Rc<Source>, task: Rc<dyn Kind>) -> Result<Computer, ComputeError> {
    if let Some(options) = source.options.only_patterns() {
        let degrees = options.checked_degrees()?;
        let mut patterns = None;
        return Ok(Box::new(move |item| {
            let patterns = patterns.get_or_insert_with(|| Patterns::new(degrees));
            patterns.of_span(&source, &Span::decode(item)?)
        }));
    }
    // A task that this version cannot do is refused here, and not curve by curve.
    drop(task.computer(&Default::default())?);
    let mut computer = None;
    Ok(Box::new(move |item| {
        let computer = match &mut computer {
            Some(computer) => computer,
            none => none.insert(task.computer(source.known_primes()?)?),
        };
        let mut answers = Answers::new(false);
        source.for_each(&Span::decode(item)?, |member| {
            let item = task
                .item_of(member.curve)
                .ok_or("this job does not take curves over Q".into());
            add(&mut answers, item.and_then(|item| computer(&item)));
            Ok(())
        })?;
        Ok(answers.encode())
    }))
}

fn add(answers: &mut Answers, value: Result<Vec<u8>, ComputeError>) {
    answers.add(
        answer_of(Some(&record(value, 0))).expect("a new record has an outcome"),
        1,
    );
}

/// Finds degrees and groups, and nothing else.
struct Patterns {
    solver: Solver,
    screen: Screen,
}

impl Patterns {
    fn new(degrees: Degrees) -> Self {
        Self {
            solver: Solver::new(degrees, Fields::None),
            screen: Screen::new(degrees),
        }
    }

    fn of_span(&mut self, source: &Source, span: &Span) -> Result<Vec<u8>, ComputeError> {
        let mut answers = Answers::new(source.options.census);
        if source.options.source == SweepSource::Heights {
            self.add_heights(span, &mut answers)?;
        } else {
            source.for_each(span, |member| {
                add(&mut answers, self.of_curve(member));
                Ok(())
            })?;
        }
        Ok(answers.encode())
    }

    fn of_curve(&mut self, member: Member) -> Result<Vec<u8>, ComputeError> {
        let growth = self
            .solver
            .growth(&ecgrid_math::Curve::new(member.curve.ainvs)?)?;
        Ok(Growth::of(growth).encode(None))
    }

    /// Nearly every curve is generic, and costs a few look-ups and no allocation.
    fn add_heights(&mut self, span: &Span, answers: &mut Answers) -> Result<(), ComputeError> {
        let generic = Growth::of(self.screen.generic_growth()).encode(None);
        let (mut curves, mut in_a_row) = (heights::starting_at(span.0.first), 0);
        for _ in 0..span.curves() {
            let (a, b) = curves.next().ok_or_else(past_the_end)?;
            if self.screen.is_generic(a.try_into()?, b.try_into()?) {
                in_a_row += 1;
            } else {
                answers.add(Ok(&generic), std::mem::take(&mut in_a_row));
                add(answers, self.of_curve(Member::of_height((a, b))));
            }
        }
        answers.add(Ok(&generic), in_a_row);
        Ok(())
    }
}
