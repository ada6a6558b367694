//! The image at a few primes of a curve without CM, by descent through maximal subgroups.
//!
//! Hold a group that contains the image. Its subgroups of index 2 are decided together: each character
//! of order 2 has a quadratic field, and the relations among those say which kernels hold the image. Any
//! other maximal subgroup is excluded by a Frobenius element, or else decided by a [`Resolvent`]. When
//! none holds the image, the group is the image. This ends by Serre's open image theorem.
//!
//! Each prime is descended alone, and then their product. The groups that curves have passed through
//! form a tree, so the group theory of each is done once. A curve's way depends on that curve alone.

mod arguments;
mod cyclic_field;
mod invariant;
mod node;
mod polynomials;
mod probe;
mod resolvent;

use rug::Integer;
use rustc_hash::FxHashMap;

pub(crate) use self::cyclic_field::CyclicField;
use self::node::Step;
#[cfg(test)]
pub(crate) use self::node::maximal_beyond_index_2;
pub(crate) use self::node::{Node, NodeId};
pub(crate) use self::probe::Probe;
pub(crate) use self::resolvent::Resolvent;
use super::group::{
    Character, Factor, IDENTITY, Kind, Matrix, Multiplication, Split, Subgroup, Tops,
};
use super::{ImageError, square_classes, surjectivity};

/// Where a curve stands in the tree.
#[derive(Clone)]
pub(crate) struct Position {
    pub node: NodeId,
    /// For each of the node's quadratic characters, an integer whose square root generates its field.
    pub classes: Vec<Integer>,
    /// In the coordinates of the complex lattice, a basis in which the image lies in the node's group.
    pub basis: Matrix,
}

#[derive(Default)]
pub(crate) struct Tree {
    pub tops: Tops,
    nodes: Vec<Node>,
    /// By prime, kind and exponent.
    roots: FxHashMap<(u64, Kind, u32), NodeId>,
    products: FxHashMap<Vec<NodeId>, NodeId>,
    /// For the maximal subgroups of GL₂(F_ℓ), each with its cosets.
    entrances: FxHashMap<(u64, Kind), (Resolvent, Vec<Matrix>)>,
}

impl Tree {
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }

    /// The ℓ-adic image; or `None` if ℓ ≥ 5 and the image modulo ℓ is everything. Then so is the ℓ-adic
    /// one (Serre, "Abelian ℓ-adic representations and elliptic curves", IV.3.4).
    pub fn at_prime(&mut self, l: u64, probe: &mut Probe) -> Result<Option<Position>, ImageError> {
        if l < 5 {
            let start = self.root(l, Kind::Whole, if l == 2 { 3 } else { 2 }, probe);
            return self.descend(start, probe).map(Some);
        }
        for kind in surjectivity::possible_kinds(l, &probe.traces) {
            let (resolvent, cosets) = self.entrances.entry((l, kind)).or_insert_with(|| {
                let top = self.tops.get(l, kind);
                let split = Split {
                    cosets: top.cosets(),
                    subgroup: Subgroup::whole(Factor::new(top, 1)),
                };
                (Resolvent::in_general_group(&split), split.cosets)
            });
            if let Some(coset) = resolvent.fixed_coset(&IDENTITY, probe)? {
                let basis = cosets[coset];
                let start = Position {
                    basis,
                    ..self.root(l, kind, 2, probe)
                };
                return self.descend(start, probe).map(Some);
            }
        }
        Ok(None)
    }

    /// The determinants modulo ℓᵉ, for an odd ℓ.
    pub fn determinants(&mut self, l: u64, exponent: u32, probe: &Probe) -> Position {
        self.root(l, Kind::Determinant, exponent, probe)
    }

    /// The image at several primes together, from that at each, in rising order.
    pub fn joint(&mut self, parts: &[Position], probe: &mut Probe) -> Result<Position, ImageError> {
        if let [only] = parts {
            return Ok(only.clone());
        }
        let ids = Vec::from_iter(parts.iter().map(|part| part.node));
        let node = self
            .products
            .get(&ids)
            .copied()
            .unwrap_or_else(|| self.product(ids));
        let ambient = &self.node(node).group.ambient;
        let start = Position {
            node,
            classes: parts.iter().flat_map(|part| part.classes.clone()).collect(),
            basis: ambient
                .compose(|f| parts[ambient.factor_at(f.prime()).expect("it is one")].basis),
        };
        self.descend(start, probe)
    }

    fn product(&mut self, ids: Vec<NodeId>) -> NodeId {
        let parts = Vec::from_iter(ids.iter().map(|&id| self.node(id)));
        let group = Subgroup::product(&Vec::from_iter(parts.iter().map(|part| &part.group)));
        let mut known = Vec::new();
        for part in parts {
            known.extend(
                part.quadratic
                    .iter()
                    .map(|c| c.pulled_back(&part.group, &group)),
            );
        }
        let id = self.add(Node::new(group, known, true));
        self.products.insert(ids, id);
        id
    }

    /// A whole ambient group, with the characters whose fields [`Tree::root`] knows.
    fn whole(&mut self, l: u64, kind: Kind, exponent: u32) -> NodeId {
        if let Some(&id) = self.roots.get(&(l, kind, exponent)) {
            return id;
        }
        let group = Subgroup::whole(Factor::new(self.tops.get(l, kind), exponent));
        let (ring, field) = (group.ring(), group.ambient.factors[0].top.field);
        let character =
            |is_odd: &dyn Fn(&Matrix) -> bool| Character::new(&group, 2, |g| is_odd(g).into());
        let known = match l {
            2 => vec![
                character(&|g| ring.determinant(g) % 4 == 3),
                character(&|g| matches!(ring.determinant(g), 3 | 5)),
                character(&|g| ring.trace(g) % 2 == 0 && field.reduce(g) != IDENTITY),
            ],
            _ => vec![character(&|g| {
                field.unit_power(ring.determinant(g) % l, l / 2) != 1
            })],
        };
        let id = self.add(Node::new(group, known, false));
        self.roots.insert((l, kind, exponent), id);
        id
    }

    /// The position at a whole ambient group. The characters of the determinant have the fields of √-1
    /// and √2, or of √±ℓ; and the sign of the permutation of E\[2\] has that of √Δ.
    fn root(&mut self, l: u64, kind: Kind, exponent: u32, probe: &Probe) -> Position {
        let node = self.whole(l, kind, exponent);
        let classes = match l % 4 {
            2 => vec![(-1).into(), 2.into(), -probe.model.discriminant()],
            1 => vec![l.into()],
            _ => vec![-Integer::from(l)],
        };
        Position {
            node,
            classes,
            basis: IDENTITY,
        }
    }

    fn descend(
        &mut self,
        mut position: Position,
        probe: &mut Probe,
    ) -> Result<Position, ImageError> {
        loop {
            let Position {
                node: id,
                classes,
                basis,
            } = &mut position;
            let node = &mut self.nodes[id.0];
            node.complete(classes, basis, probe)?;
            let step = if let Some((maximal, coset)) = node.holder(basis, probe)? {
                *basis = node.group.ring().product(basis, &coset);
                Step::Maximal(maximal)
            } else {
                let relations = square_classes::relations(&Vec::from_iter(classes.iter()));
                if relations.iter().all(|&relation| relation == 0) {
                    return Ok(position);
                }
                let mut is_independent = relations.iter().map(|&relation| relation == 0);
                classes.retain(|_| is_independent.next() == Some(true));
                Step::Relations(relations)
            };
            let child = node.children.get(&step).copied();
            let child = child.unwrap_or_else(|| self.child(*id, step));
            let [from, to] = [*id, child].map(|id| &self.node(id).group.ambient);
            (*basis, *id) = (to.import(from, basis), child);
        }
    }

    fn child(&mut self, parent: NodeId, step: Step) -> NodeId {
        let Node {
            group,
            quadratic,
            maximal,
            ..
        } = self.node(parent);
        let (subgroup, kept) = match &step {
            Step::Maximal(position) => (
                maximal[*position].split.subgroup.clone(),
                Vec::from_iter(quadratic),
            ),
            Step::Relations(relations) => {
                let mut subgroup = group.clone();
                for relation in relations.iter().filter(|&&relation| relation != 0) {
                    let members = || (0..quadratic.len()).filter(|i| relation >> i & 1 == 1);
                    let sum =
                        |g: &Matrix| members().map(|i| quadratic[i].at(group, g)).sum::<u64>() % 2;
                    subgroup = Character::new(&subgroup, 2, sum).kernel(&subgroup).subgroup;
                }
                let independent = quadratic
                    .iter()
                    .zip(relations)
                    .filter(|(_, relation)| **relation == 0);
                (
                    subgroup,
                    independent.map(|(character, _)| character).collect(),
                )
            }
        };
        let subgroup = subgroup.beyond_level();
        let known = kept
            .iter()
            .map(|c| c.pulled_back(group, &subgroup))
            .collect();
        let id = self.add(Node::new(subgroup, known, false));
        self.nodes[parent.0].children.insert(step, id);
        id
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() - 1)
    }
}
