//! Integers of any size, one after another, in the encoding that `curve.proto` defines.

use ecgrid_input::algebraic::polynomial_in_a;
use prost::encoding::{decode_varint, encode_varint};
use rug::integer::Order;
use rug::{Integer, Rational};

/// The bytes of `integers`.
pub fn pack<'a>(integers: impl IntoIterator<Item = &'a Integer>) -> Vec<u8> {
    let mut out = Vec::new();
    for integer in integers {
        if let Some(small) = integer
            .to_i64()
            .filter(|small| small.unsigned_abs() < 1 << 62)
        {
            let zigzag = ((small << 1) ^ (small >> 63)) as u64;
            encode_varint(zigzag << 1, &mut out);
        } else {
            let magnitude = integer.to_digits::<u8>(Order::Lsf);
            encode_varint(
                (magnitude.len() as u64) << 2 | u64::from(integer.is_negative()) << 1 | 1,
                &mut out,
            );
            out.extend(magnitude);
        }
    }
    out
}

/// Takes the first integer off `bytes`, or gives `None` if they do not start with a whole one.
pub fn take(bytes: &mut &[u8]) -> Option<Integer> {
    let head = decode_varint(bytes).ok()?;
    if head & 1 == 0 {
        let zigzag = head >> 1;
        return Some(Integer::from((zigzag >> 1) as i64 ^ -((zigzag & 1) as i64)));
    }
    let magnitude = Integer::from_digits(
        bytes.split_off(..usize::try_from(head >> 2).ok()?)?,
        Order::Lsf,
    );
    Some(if head & 2 == 0 { magnitude } else { -magnitude })
}

/// Takes `count` integers.
pub fn take_several(bytes: &mut &[u8], count: usize) -> Option<Vec<Integer>> {
    let mut integers = Vec::with_capacity(count.min(bytes.len()));
    for _ in 0..count {
        integers.push(take(bytes)?);
    }
    Some(integers)
}

/// Takes a numerator and its denominator.
pub fn take_rational(bytes: &mut &[u8]) -> Option<Rational> {
    Some((take(bytes)?, take(bytes).filter(Integer::is_positive)?).into())
}

/// The inverse of [`pack`].
pub fn unpack(mut bytes: &[u8]) -> Option<Vec<Integer>> {
    std::iter::from_fn(|| (!bytes.is_empty()).then(|| take(&mut bytes))).collect()
}

/// Reads no integer or one; the outer `None` is for anything else.
pub fn optional(mut bytes: &[u8]) -> Option<Option<Integer>> {
    if bytes.is_empty() {
        return Some(None);
    }
    take(&mut bytes).filter(|_| bytes.is_empty()).map(Some)
}

/// An element of a field: how many coefficients it has, and each one's numerator and denominator.
pub fn pack_element(coefficients: &[Rational]) -> Vec<u8> {
    let length = Integer::from(coefficients.len());
    let parts = coefficients.iter().flat_map(|c| [c.numer(), c.denom()]);
    pack([&length].into_iter().chain(parts))
}

/// Takes what [`pack_element`] made.
pub fn take_element(bytes: &mut &[u8]) -> Option<Vec<Rational>> {
    let length = take(bytes)?.to_u32()?;
    (0..length).map(|_| take_rational(bytes)).collect()
}

/// Points of a curve: x and then y of each, as elements.
pub fn pack_points(points: &[[Vec<Rational>; 2]]) -> Vec<u8> {
    points
        .iter()
        .flatten()
        .flat_map(|c| pack_element(c))
        .collect()
}

/// The inverse of [`pack_points`].
pub fn unpack_points(mut bytes: &[u8]) -> Option<Vec<[Vec<Rational>; 2]>> {
    let mut points = Vec::new();
    while !bytes.is_empty() {
        points.push([take_element(&mut bytes)?, take_element(&mut bytes)?]);
    }
    Some(points)
}

/// The points whose coordinates a value holds as text.
pub(crate) fn read_points(points: &[[String; 2]]) -> Result<Vec<[Vec<Rational>; 2]>, String> {
    let point = |[x, y]: &[String; 2]| Ok([polynomial_in_a(x)?, polynomial_in_a(y)?]);
    points.iter().map(point).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_around_every_power_of_two_come_back() {
        let integers: Vec<Integer> = (0..200u32)
            .flat_map(|bits| [-1, 0, 1].map(|offset| (Integer::from(1) << bits) + offset))
            .flat_map(|n: Integer| [-n.clone(), n])
            .collect();
        assert_eq!(unpack(&pack(&integers)), Some(integers));
    }

    #[test]
    fn a_cut_integer_is_refused() {
        let bytes = pack([&(Integer::from(1) << 100)]);
        for length in 1..bytes.len() {
            assert_eq!(optional(&bytes[..length]), None);
        }
    }
}
