//! The Eisenstein series of weight 1 at the torsion points of one curve.
//!
//! For a point P of order n, let λ(P) be the sum of the slopes of the lines through P and kP, for
//! k = 1, …, n - 2. The square of a slope is a sum of three abscissae. These are algebraic integers if
//! n is a power of 2, and become so when multiplied by ℓ if n is a power of ℓ. So λ(P), times ℓ for odd
//! ℓ, is an algebraic integer, and Galois permutes the values as it does the points. The values
//! generate the functions of the points (Khuri-Makdisi, "Moduli interpretation of Eisenstein series").
//!
//! With the [`Periods`] M and q, take P = (aτ + b)/n and u = exp(2πiP). Up to a factor i,
//!
//! λ(P) = 2Mn · (1/2 - a/n - uθ′(u)/θ(u)), where θ(u) = Σ (-1)ᵐ q^(m(m-1)/2) uᵐ.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use rug::{Complete, Integer};

use super::fixed::Fixed;
use super::periods::Periods;
use super::roots_of_unity;
use super::table::{Coordinate, Source, Table};
use super::theta::Theta;
use crate::arith::small::bit_length;
use crate::curve::model::Model;

/// The tables of so many curves are kept, for their quadratic twists.
const KEPT_CURVES: usize = 64;

type SharedTables = Rc<RefCell<Tables>>;

thread_local! {
    /// By a and |b|, the latest last.
    static KEPT: RefCell<VecDeque<([i128; 2], SharedTables)>> = RefCell::default();
}

#[derive(Default)]
struct Tables {
    periods: Option<Periods>,
    /// By coordinate and number of places.
    made: Vec<((Coordinate, u32), Rc<dyn Any>)>,
}

/// The tables of one curve with j ≠ 1728, each made when it is first needed.
pub(crate) struct TorsionValues<'a> {
    model: &'a Model,
    tables: OnceCell<SharedTables>,
}

impl<'a> TorsionValues<'a> {
    pub fn new(model: &'a Model) -> Self {
        let tables = OnceCell::new();
        Self { model, tables }
    }

    /// The curve's own values of λ are those of the tables times the square root of this.
    pub fn twist(&self) -> Integer {
        match self.model.b.is_positive() {
            true => self.model.twist.clone(),
            false => (-&self.model.twist).complete(),
        }
    }

    /// The values are below 2 to this power. The roots of the cubic are below R, so M ≤ √(2R); and the
    /// factor in brackets is below n/2.
    pub fn size(&self, coordinate: &Coordinate) -> u32 {
        let Coordinate { order: n, .. } = *coordinate;
        let (a, b) = (
            self.model.a.significant_bits(),
            self.model.b.significant_bits(),
        );
        let mean = (a.div_ceil(2).max(b.div_ceil(3)) + 2).div_ceil(2);
        match coordinate.is_root_of_unity {
            true => 1,
            false => (mean + bit_length(n * multiplier(coordinate))) * coordinate.power,
        }
    }

    /// A table with so many places, of which [`doubtful_places`] are not to be trusted.
    pub fn table<T: Fixed>(&self, coordinate: Coordinate, places: u32) -> Rc<Table<T>> {
        let tables = self.tables.get_or_init(|| shared_tables(self.model));
        let is_it = |(key, _): &&(_, _)| *key == (coordinate, places);
        if let Some((_, table)) = tables.borrow().made.iter().find(is_it) {
            return table.clone().downcast().expect("the places fix the type");
        }
        let source = if coordinate.is_root_of_unity {
            Source::Roots(roots_of_unity::scaled(coordinate.order, places - 1))
        } else if coordinate.power > 1 {
            let power = 1;
            Source::Power(self.table(
                Coordinate {
                    power,
                    ..coordinate
                },
                places,
            ))
        } else {
            Source::Theta(self.theta(coordinate, places, &mut tables.borrow_mut().periods))
        };
        let table = Rc::new(Table::new(coordinate, source, places));
        tables
            .borrow_mut()
            .made
            .push(((coordinate, places), table.clone()));
        table
    }

    fn theta<T: Fixed>(&self, at: Coordinate, places: u32, kept: &mut Option<Periods>) -> Theta<T> {
        kept.take_if(|periods| periods.precision < places);
        let periods = kept.get_or_insert_with(|| Periods::new(self.model, places));
        let factor = periods.mean.times_word(multiplier(&at) / at.order);
        let numbers = [
            periods.root_of_nome(at.order),
            factor.shifted(-i64::from(self.size(&at))),
        ];
        let has_negative_nome = self.model.discriminant().is_positive();
        let numbers = numbers.map(|x| x.fixed(places));
        Theta::new(at.order as usize, has_negative_nome, numbers, places)
    }
}

/// An entry in a table of first powers of this order, with at most so many places, has an error below 2 to
/// this power in its last places. That of a [`Theta`] is 2⁹n²·places.
pub(crate) fn doubtful_places(order: u64, places: u32) -> u32 {
    10 + bit_length(order.pow(2) * u64::from(places))
}

/// The tables depend on a and |b| alone. Those of long coefficients are not kept.
fn shared_tables(model: &Model) -> SharedTables {
    let Some(key) = model.a.to_i128().zip(model.b.as_abs().to_i128()) else {
        return Rc::default();
    };
    KEPT.with_borrow_mut(|kept| {
        if let Some((_, tables)) = kept.iter().rfind(|(other, _)| *other == [key.0, key.1]) {
            return tables.clone();
        }
        if kept.len() == KEPT_CURVES {
            kept.pop_front();
        }
        let tables = Rc::<RefCell<Tables>>::default();
        kept.push_back((key.into(), tables.clone()));
        tables
    })
}

fn multiplier(coordinate: &Coordinate) -> u64 {
    match coordinate.prime {
        2 => coordinate.order,
        l => coordinate.order * l,
    }
}
