//! The same field with its steps in another order.

use super::{Element, Embedding, Field};

impl Field {
    /// An isomorphic tower in which no square root is below a larger step that does not use it, as
    /// the maps to it and back; `None` if this tower is one. Each polynomial stays irreducible, since
    /// the degrees still multiply to that of the field.
    pub fn with_square_roots_last(&self) -> Option<(Embedding, Embedding)> {
        let from_top = std::iter::successors(self.step(), |step| step.base.step());
        if from_top.is_sorted_by_key(|step| step.degree() > 2) {
            return None;
        }
        let steps = self.steps();
        let mut early: Vec<bool> = steps.iter().map(|step| step.degree() > 2).collect();
        for upper in (0..steps.len()).rev() {
            let terms = steps[upper]
                .relation
                .iter()
                .flat_map(|c| c.coordinates().iter().enumerate());
            for (index, _) in terms.filter(|(_, c)| !c.is_zero()) {
                for lower in 0..upper {
                    let power = index / steps[lower].base.degree() % steps[lower].degree();
                    early[lower] |= early[upper] && power > 0;
                }
            }
        }
        if early.is_sorted_by_key(|early| !early) {
            return None;
        }
        let mut order: Vec<usize> = (0..steps.len()).collect();
        order.sort_by_key(|&i| !early[i]);
        let mut map = Embedding {
            target: steps[0].base.clone(),
            images: vec![Element::default(); steps.len()],
        };
        for &i in &order {
            (map.target, map.images[i]) = map.target.adjoin(&map.polynomial(steps[i]));
        }
        let images = order.iter().map(|&i| steps[i].generator()).collect();
        Some((
            map,
            Embedding {
                target: self.clone(),
                images,
            },
        ))
    }
}
