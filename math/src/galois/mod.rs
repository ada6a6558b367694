//! The image of Galois in GL₂(Ẑ) for a curve over Q, and what follows from it.
//!
//! Both bounds are proved for each curve. Without CM, `surjectivity` leaves a few primes, `descent` finds
//! the image at those, and `adelic` joins it to the rest. With CM, `cm` gives the image by a formula. Then
//! the division fields, the points on modular curves, the torsion over infinite fields and the degrees and
//! groups of torsion growth are orbits and stabilisers of one `action`.
//!
//! ```
//! use ecgrid_math::Curve;
//! use ecgrid_math::galois::{ModularCurve, Solver};
//!
//! let curve = Curve::new([0, -1, 1, -10, -20].map(Into::into))?; // 11a1
//! let mut solver = Solver::new();
//! let image = solver.image(&curve)?;
//! assert_eq!((image.index, image.genus), (1200, Some(37)));
//! assert_eq!(image.nonmaximal[0].modulo_label.as_deref(), Some("5Cs.1.1"));
//! assert_eq!(solver.point_degrees(&curve, ModularCurve::x0(5)?)?, [1, 1, 4]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod action;
mod adelic;
mod answer;
mod cm;
mod descent;
mod description;
mod entanglements;
mod factoring;
mod group;
mod image;
mod infinite;
mod isolated;
mod labels;
mod lattice;
#[cfg(test)]
mod listed;
mod local;
mod memory;
mod names;
pub(crate) mod patterns;
mod points;
mod questions;
mod solver;
mod square_classes;
mod surjectivity;
#[cfg(test)]
mod tests;
mod torsion_fields;
mod units;
mod values;
pub(crate) mod witnesses;

pub use self::answer::{
    Adelic, Entanglement, FiniteImage, Image, ImageError, MAX_MODULUS, PrimeImage,
};
pub use self::cm::cm_discriminant;
pub use self::infinite::{InfiniteField, InfiniteTorsion};
pub use self::points::{LevelError, MAX_LEVEL, ModularCurve};
pub use self::solver::Solver;
