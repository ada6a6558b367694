//! The primes from 5 to 2¹⁶, with tables that are built when first used.

use std::ops::Deref;
use std::sync::{LazyLock, OnceLock};

use super::Modulus;

#[derive(Debug)]
pub(crate) struct SmallPrime {
    modulus: Modulus,
    /// A square root of each residue, and 0 where there is none.
    square_roots: OnceLock<Box<[u16]>>,
}

pub(crate) fn small_primes() -> &'static [SmallPrime] {
    static PRIMES: LazyLock<Vec<SmallPrime>> = LazyLock::new(|| {
        const END: usize = 1 << 16;
        let mut composite = vec![false; END];
        let mut primes = Vec::new();
        for p in (3..END).step_by(2) {
            if !composite[p] {
                (p * p..END)
                    .step_by(2 * p)
                    .for_each(|n| composite[n] = true);
                primes.extend(Modulus::new(p as u32).filter(|_| p >= 5));
            }
        }
        let tabled = |modulus| SmallPrime {
            modulus,
            square_roots: OnceLock::new(),
        };
        primes.into_iter().map(tabled).collect()
    });
    &PRIMES
}

impl SmallPrime {
    #[inline]
    pub fn square_root(&self, x: u64) -> Option<u64> {
        let table = self.square_roots.get_or_init(|| {
            let mut table = vec![0; self.get() as usize];
            for root in 1..=u64::from(self.get() / 2) {
                table[self.reduce(root * root) as usize] = root as u16;
            }
            table.into()
        });
        let root = table[x as usize];
        (root != 0 || x == 0).then_some(root.into())
    }
}

impl Deref for SmallPrime {
    type Target = Modulus;

    fn deref(&self) -> &Modulus {
        &self.modulus
    }
}
