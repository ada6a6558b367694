//! The orders found so far. Towers with the same relations share one.
//!
//! A maximal order does not depend on the curve that led to it. Twists and isogenous curves have many
//! towers in common and mostly come one after another, so a few small orders are kept between curves.

use std::collections::VecDeque;
use std::rc::Rc;

use super::order::Order;
use super::precision::Plan;
use crate::tower::{Element, Field};

/// How many orders outlast their curve, and the most words that the basis of each may hold.
const KEPT: usize = 32;
const MOST_WORDS: usize = 1000;

#[derive(Default)]
pub(crate) struct KnownOrders(VecDeque<Entry>);

struct Entry {
    fingerprint: u64,
    field: Field,
    plan: Plan,
    /// From an earlier curve. More words than are asked for would then be passed on for ever.
    is_old: bool,
    order: Rc<Order>,
}

fn relations(field: &Field) -> impl Iterator<Item = &Vec<Element>> {
    std::iter::successors(field.step(), |step| step.base.step()).map(|step| &step.relation)
}

/// It tells most towers apart by their top steps.
fn fingerprint(field: &Field) -> u64 {
    let top = relations(field).take(1).flatten();
    let words = top
        .flat_map(Element::coordinates)
        .map(|c| c.to_u64_wrapping());
    words.fold(field.degree() as u64, |sum, word| {
        sum.rotate_left(17).wrapping_add(word)
    })
}

impl KnownOrders {
    /// The order of a tower, if it was found with enough precision.
    pub(super) fn get(&mut self, field: &Field, plan: &Plan) -> Option<Rc<Order>> {
        let fingerprint = fingerprint(field);
        let position = self.0.iter().rposition(|entry| {
            entry.fingerprint == fingerprint
                && (entry.plan == *plan || !entry.is_old && entry.plan.serves(plan))
                && (entry.field.is(field) || relations(&entry.field).eq(relations(field)))
        })?;
        let entry = self.0.remove(position)?;
        let order = entry.order.clone();
        self.0.push_back(entry);
        Some(order)
    }

    pub(super) fn insert(&mut self, field: &Field, plan: Plan, order: Rc<Order>) {
        self.0.push_back(Entry {
            fingerprint: fingerprint(field),
            field: field.clone(),
            plan,
            is_old: false,
            order,
        });
    }

    /// Keeps the latest of the small orders. Towers of square roots alone seldom come again.
    pub fn forget_most(&mut self) {
        self.0.retain(
            |Entry {
                 field,
                 order,
                 is_old,
                 ..
             }| {
                *is_old
                    || field.degree().pow(2) * order.shape().width() <= MOST_WORDS
                        && (field.degree() <= 2
                            || relations(field).any(|relation| relation.len() > 2))
            },
        );
        self.0.drain(..self.0.len().saturating_sub(KEPT));
        self.0.iter_mut().for_each(|entry| entry.is_old = true);
    }
}
