//! A subgroup of the torsion of order ℓᵉ, in Hermite's normal form.

use super::action::Part;
use super::group::{Matrices, Matrix, Vector};
use crate::TorsionGroup;
use crate::arith::small::gcd;

/// The span of (a, 0) and (b, d), as a lattice that contains ℓᵉZ². Both a and d are powers of ℓ, and b < a.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Lattice {
    a: u64,
    b: u64,
    d: u64,
}

impl Lattice {
    pub const EVERYTHING: Self = Self { a: 1, b: 0, d: 1 };

    pub fn nothing(part: &Part) -> Self {
        let n = part.ring.modulus();
        Self { a: n, b: 0, d: n }
    }

    fn spanned_by([u, v]: [Vector; 2], part: &Part) -> Self {
        let (ring, n) = (part.ring, part.ring.modulus());
        let (pivot, other) = if gcd(u[1], n) <= gcd(v[1], n) {
            (u, v)
        } else {
            (v, u)
        };
        let d = gcd(pivot[1], n);
        if d == n {
            return Self {
                a: gcd(gcd(u[0], v[0]), n),
                b: 0,
                d,
            };
        }
        let b = ring.times(pivot[0], ring.unit_inverse(pivot[1] / d));
        let cleared = ring.dot(other[0], 1, ring.negative(b), other[1] / d);
        let a = gcd(gcd(cleared, b * (n / d)), n);
        Self { a, b: b % a, d }
    }

    pub fn generators(&self, part: &Part) -> [Vector; 2] {
        [[self.a, 0], [self.b, self.d]].map(|v| v.map(|x| part.ring.residue(x)))
    }

    pub fn contains(&self, [x, y]: Vector) -> bool {
        y.is_multiple_of(self.d) && x % self.a == y / self.d * self.b % self.a
    }

    pub fn includes(&self, other: &Self) -> bool {
        self.contains([other.a, 0]) && self.contains([other.b, other.d])
    }

    pub fn moved(&self, g: &Matrix, part: &Part) -> Self {
        let before = self.generators(part);
        let after = before.map(|v| part.ring.apply(g, &v));
        if after == before || after.iter().all(|&v| self.contains(v)) {
            *self
        } else {
            Self::spanned_by(after, part)
        }
    }

    /// Its points that a matrix fixes.
    pub fn fixed_by(self, g: &Matrix, part: &Part) -> Self {
        if self
            .generators(part)
            .iter()
            .all(|v| part.ring.apply(g, v) == *v)
        {
            return self;
        }
        let minus_one = part.ring.modulus() - 1;
        let rows = [[g[0] + minus_one, g[1]], [g[2], g[3] + minus_one]];
        rows.iter()
            .fold(self, |points, row| points.solving(row, part))
    }

    /// Its points that lie in another. That is where two linear forms vanish.
    pub fn meet(self, &Self { a, b, d }: &Self, part: &Part) -> Self {
        let n = part.ring.modulus();
        let rows = [[0, n / d], [n / a, n - n * b / (a * d) % n]];
        rows.iter()
            .fold(self, |points, row| points.solving(row, part))
    }

    /// Its points (x, y) with `row[0]`·x + `row[1]`·y = 0.
    fn solving(self, row: &Vector, part: &Part) -> Self {
        let (ring, n) = (part.ring, part.ring.modulus());
        let row = row.map(|x| ring.residue(x));
        let [u, v] = self
            .generators(part)
            .map(|v| (v, ring.dot(row[0], v[0], row[1], v[1])));
        if u.1 == 0 && v.1 == 0 {
            return self;
        }
        let ((pivot, value), (other, rest)) = if gcd(u.1, n) <= gcd(v.1, n) {
            (u, v)
        } else {
            (v, u)
        };
        let divisor = gcd(value, n);
        let times = ring.negative(ring.times(rest / divisor, ring.unit_inverse(value / divisor)));
        let cleared = [0, 1].map(|i| ring.dot(other[i], 1, pivot[i], times));
        Self::spanned_by(
            [cleared, pivot.map(|x| ring.residue(x * (n / divisor)))],
            part,
        )
    }

    pub fn group(&self, part: &Part) -> TorsionGroup {
        let (n, least) = (part.ring.modulus(), gcd(gcd(self.a, self.b), self.d));
        TorsionGroup::new((n * least / (self.a * self.d)) as u32, (n / least) as u32)
    }

    /// One point P outside it with ℓP inside, for each of the ℓ + 1 groups that such a point adds. It
    /// must have no point of full order.
    pub fn divisions(&self, l: u64) -> impl Iterator<Item = Vector> + use<> {
        assert!(
            [self.a, self.b, self.d].iter().all(|x| x % l == 0),
            "the torsion is too short"
        );
        let [a, b, d] = [self.a, self.b, self.d].map(|x| x / l);
        (0..l).map(move |k| [b + k * a, d]).chain([[a, 0]])
    }

    /// The group that one of those points adds.
    pub fn with(self, [x, y]: Vector) -> Self {
        match y {
            0 => Self {
                a: x,
                b: self.b % x,
                ..self
            },
            _ => Self { b: x, d: y, ..self },
        }
    }

    /// The position among them of the one that adds the same group as a point P with ℓP inside.
    pub fn direction(&self, [x, y]: Vector, l: u64) -> u64 {
        let field = Matrices::new(l);
        let up = y * l / self.d;
        let along = ((x * l) as i64 - (up * self.b) as i64) / self.a as i64;
        match field.residue(up) {
            0 => l,
            up => field.times(field.signed(along), field.unit_inverse(up)),
        }
    }
}
