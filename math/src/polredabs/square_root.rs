//! The square roots of the conjugates of an element.
//!
//! The larger part of √z is the root of (|z| + |re z|)/2, in which nothing cancels. The other part is
//! im z over twice that.

use rug::ops::NegAssign;
use rug::{Assign, Integer};

use super::conjugates::{Conjugates, Shape};
use super::limbs;
use super::obstacle::{Attempt, Obstacle};

impl Shape {
    /// A square root at each complex place, and the root of the absolute value at each real one.
    pub fn square_root(&self, d: &Conjugates) -> Attempt<Conjugates> {
        let (bits, width, mut least, mut i) = (self.bits(), self.width(), u32::MAX, 0);
        let room = 2 * 64 * (width + 1);
        let [mut re, mut im, mut larger] = [room; 3].map(Integer::with_capacity);
        let mut words = self.zeros();
        while i < self.degree {
            let parts = if i < self.real { 1 } else { 2 };
            let size = (i..i + parts).map(|j| limbs::size(self.value(d, j))).max();
            least = least.min(size.unwrap_or(0));
            let repeats =
                |j: &usize| (0..parts).all(|k| self.value(d, j + k) == self.value(d, i + k));
            let mut earlier = (if i < self.real { 0 } else { self.real }..i).step_by(parts);
            let mut set =
                |j: usize, n: &Integer| limbs::add_integer(&mut words[j * width..][..width], n);
            if least < d.noise + 16 {
                return Err(Obstacle::Precision);
            } else if let Some(j) = earlier.find(repeats) {
                words.copy_within(j * width..(j + parts) * width, i * width);
            } else {
                let is_negative = limbs::assign_magnitude(&mut re, self.value(d, i));
                if i < self.real || self.value(d, i + 1).iter().all(|&word| word == 0) {
                    re <<= bits;
                    larger.assign(re.sqrt_ref());
                    set(i + usize::from(is_negative && i >= self.real), &larger);
                } else {
                    if limbs::assign_magnitude(&mut im, self.value(d, i + 1)) {
                        im.neg_assign();
                    }
                    larger.assign(re.square_ref());
                    larger += im.square_ref();
                    larger.sqrt_mut();
                    re += &larger;
                    re <<= bits - 1;
                    larger.assign(re.sqrt_ref());
                    im <<= bits - 1;
                    re.assign(&im / &larger);
                    set(i + usize::from(is_negative), &larger);
                    set(i + usize::from(!is_negative), &re);
                }
            }
            i += parts;
        }
        // The derivative of √z is 1/(2√z), and |z| is at least 2^(least - 1) units.
        let noise = (2 * d.noise + bits).saturating_sub(least) / 2 + 4;
        self.checked(words, (d.size + bits) / 2 + 2, noise)
    }
}
