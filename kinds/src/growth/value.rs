//! The value that a growth job records for a curve over any field.

use ecgrid_input::Group;
use ecgrid_math::growth::{FieldInvariants, Growth, GrowthField};
use ecgrid_proto::v1;
use ecgrid_shared::Unreadable;
use prost::Message;
use rug::Integer;

use crate::curves::packed;

/// A curve's growth, and what is stored beside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrowthValue {
    /// Its degrees are over the curve's field.
    pub growth: Growth,
    /// The degree of that field, unless it is Q.
    pub base_degree: Option<u32>,
    /// The curve's conductor, if its item lacks it and it is easy to find.
    pub conductor: Option<Integer>,
    /// The polynomials may not be the canonical ones that the job asks for.
    pub unconfirmed: bool,
}

/// The value of a curve over Q.
impl From<Growth> for GrowthValue {
    fn from(growth: Growth) -> Self {
        Self {
            growth,
            base_degree: None,
            conductor: None,
            unconfirmed: false,
        }
    }
}

impl GrowthValue {
    /// The value of a record.
    pub fn encode(&self) -> Vec<u8> {
        let fields = &self.growth.fields;
        let triple = |field: &GrowthField| {
            let [m, n] = field.torsion.pair();
            [field.degree * self.base_degree.unwrap_or(1), m, n]
        };
        let polynomials = fields.iter().flat_map(|field| &field.polynomial);
        let roots = fields.iter().flat_map(|field| &field.base_root);
        v1::GrowthValue {
            conductor: packed::pack(&self.conductor),
            torsion: self.growth.torsion.pair().to_vec(),
            fields: fields.iter().flat_map(triple).collect(),
            polynomials: packed::pack(polynomials.flatten()),
            generators: pack_generators(&self.growth),
            invariants: (fields.iter().flat_map(|field| &field.invariants))
                .map(invariants_message)
                .collect(),
            base_degree: self.base_degree.unwrap_or(0),
            base_roots: (roots.filter(|_| self.base_degree.is_some()))
                .map(|root| packed::pack_element(root))
                .collect(),
            unconfirmed: self.unconfirmed,
        }
        .encode_to_vec()
    }

    /// The inverse of [`Self::encode`].
    pub fn decode(bytes: &[u8]) -> Result<Self, Unreadable> {
        let message = v1::GrowthValue::decode(bytes).ok();
        (message.and_then(Self::read)).ok_or(Unreadable("a growth record"))
    }

    fn read(value: v1::GrowthValue) -> Option<Self> {
        let (triples, []) = value.fields.as_chunks() else {
            return None;
        };
        let base_degree = Some(value.base_degree).filter(|&degree| degree > 0);
        let (mut coefficients, mut roots) = (&value.polynomials[..], value.base_roots.iter());
        let mut fields = Vec::with_capacity(triples.len());
        for &[degree, m, n] in triples {
            let over =
                Some(base_degree.unwrap_or(1)).filter(|&base| degree.is_multiple_of(base))?;
            let mut field = GrowthField::new(degree / over, Group::from_invariants(&[m, n])?);
            if !value.polynomials.is_empty() {
                field.polynomial = Some(packed::take_several(
                    &mut coefficients,
                    degree as usize + 1,
                )?);
                if base_degree.is_some() {
                    field.base_root = Some(packed::take_element(&mut &roots.next()?[..])?);
                }
            }
            if !value.invariants.is_empty() {
                field.invariants = Some(read_invariants(
                    value.invariants.get(fields.len())?,
                    degree,
                )?);
            }
            fields.push(field);
        }
        let torsion =
            Group::from_invariants(&value.torsion).filter(|_| value.torsion.len() == 2)?;
        let mut growth = Growth::new(torsion, fields);
        add_generators(&mut growth, &value.generators)?;
        (coefficients.is_empty() && roots.next().is_none()).then_some(Self {
            growth,
            base_degree,
            conductor: packed::optional(&value.conductor)?,
            unconfirmed: value.unconfirmed,
        })
    }
}

/// The bytes of a value that lacks a conductor, with this one. It is the message's first field.
pub(super) fn with_conductor(value: &[u8], conductor: Option<Integer>) -> Vec<u8> {
    let Some(conductor) = conductor else {
        return value.to_vec();
    };
    let first = v1::GrowthValue {
        conductor: packed::pack([&conductor]),
        ..Default::default()
    };
    [&first.encode_to_vec(), value].concat()
}

pub(crate) fn invariants_message(invariants: &FieldInvariants) -> v1::FieldInvariants {
    v1::FieldInvariants {
        discriminant: packed::pack([&invariants.discriminant]),
        real_places: invariants.signature[0],
        galois: invariants.galois,
        abelian: invariants.abelian,
    }
}

/// Those of a field of this degree over Q.
pub(crate) fn read_invariants(
    message: &v1::FieldInvariants,
    degree: u32,
) -> Option<FieldInvariants> {
    Some(FieldInvariants {
        discriminant: packed::optional(&message.discriminant)??,
        signature: [
            message.real_places,
            degree.checked_sub(message.real_places)? / 2,
        ],
        galois: message.galois,
        abelian: message.abelian,
    })
}

/// The generators over the curve's field and then over each field, if it has them.
pub(super) fn pack_generators(growth: &Growth) -> Vec<Vec<u8>> {
    let over_fields = growth.fields.iter().flat_map(|field| &field.generators);
    let groups = growth.generators.iter().chain(over_fields);
    groups.map(|points| packed::pack_points(points)).collect()
}

/// Gives `growth` what [`pack_generators`] made, which is for all its groups or for none.
pub(super) fn add_generators(growth: &mut Growth, packed: &[Vec<u8>]) -> Option<()> {
    if let [own, over_fields @ ..] = packed {
        growth.generators = Some(packed::unpack_points(own)?);
        for (field, points) in growth.fields.iter_mut().zip(over_fields) {
            field.generators = Some(packed::unpack_points(points)?);
        }
    }
    (packed.is_empty() || packed.len() == 1 + growth.fields.len()).then_some(())
}

/// The torsion, and the degree and group of each field.
pub(crate) fn pattern(growth: &Growth) -> Growth {
    let bare = |field: &GrowthField| GrowthField::new(field.degree, field.torsion);
    Growth::new(growth.torsion, growth.fields.iter().map(bare).collect())
}
