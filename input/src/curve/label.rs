//! Labels of curves and of isogeny classes, in Cremona's numbering (`11a1`) and the LMFDB's
//! (`11.a2`).

use std::fmt::{self, Write};
use std::str::FromStr;

/// The label of a curve. It starts with a digit and holds only digits, letters, dots and hyphens,
/// so it is safe in every output format.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label(String);

impl Label {
    /// `text` as the label of one curve over Q, if it is one.
    pub fn new(text: String) -> Option<Self> {
        (!number_of(&text)?.is_empty()).then_some(Self(text))
    }

    /// A label of either kind above, or the LMFDB's for a curve over a number field.
    #[doc(hidden)]
    pub fn of_any_field(text: String) -> Option<Self> {
        Self::over_field(&text).or_else(|| Self::new(text))
    }

    /// The field's label, the conductor's, and then the class and the number: `2.2.5.1-31.1-a1`.
    pub(crate) fn over_field(text: &str) -> Option<Self> {
        let (field, rest) = text.split_once('-')?;
        let (conductor, rest) = rest.split_once('-')?;
        let numbers = |text: &str| {
            text.split('.').try_fold(0, |count, n| {
                (!n.is_empty() && leading_digits(n) == n).then_some(count + 1)
            })
        };
        let is_curve = |rest: &str| !rest.contains('.') && Self::new(format!("1{rest}")).is_some();
        // The classes with CM by the field itself are CMa, CMb, ….
        let (mark, class) = rest
            .strip_prefix("CM")
            .map_or(("", rest), |class| ("CM", class));
        let class = class.to_ascii_lowercase();
        let fits = numbers(field) == Some(4)
            && numbers(conductor).is_some()
            && class.starts_with(char::is_alphabetic)
            && is_curve(&class);
        // The LMFDB has the classes over this one field in upper case, and looks labels up exactly.
        let class = match field {
            "3.1.23.1" => class.to_ascii_uppercase(),
            _ => class,
        };
        fits.then(|| Self(format!("{field}-{conductor}-{mark}{class}")))
    }

    /// The LMFDB's label of the curve of the same conductor with this number, in the class of this rank.
    /// The rank is written in base 26, with a for 0.
    pub(crate) fn in_lmfdb(&self, [rank, number]: [usize; 2]) -> Self {
        let mut text = String::with_capacity(16);
        text.push_str(self.conductor());
        text.push('.');
        for place in (0..=rank.checked_ilog(26).unwrap_or(0)).rev() {
            text.push(char::from(b'a' + (rank / 26usize.pow(place) % 26) as u8));
        }
        write!(text, "{number}").expect("a string takes any text");
        Self(text)
    }

    /// The label of the field, if that is not Q.
    pub(crate) fn field(&self) -> Option<&str> {
        Some(self.0.split_once('-')?.0)
    }

    /// Its text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether this is in the LMFDB's numbering.
    pub fn is_lmfdb(&self) -> bool {
        self.0.contains('.')
    }

    /// The label of the isogeny class, such as `11a`.
    pub fn class(&self) -> &str {
        self.0.trim_end_matches(|c: char| c.is_ascii_digit())
    }

    /// The digits of the conductor, or over a number field of its norm.
    pub fn conductor(&self) -> &str {
        leading_digits(self.0.split_once('-').map_or(&self.0, |(_, rest)| rest))
    }
}

/// The label of a curve or of a whole isogeny class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LabelPattern(String);

impl LabelPattern {
    pub(crate) fn new(text: &str) -> Option<Self> {
        if !text.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let text = text.to_ascii_lowercase();
        number_of(&text)?;
        Some(Self(text))
    }

    /// Whether `label` is this curve, or in this class, in the same numbering.
    pub fn matches(&self, label: &Label) -> bool {
        self.0 == label.0 || self.0 == label.class()
    }

    /// Whether this is in the LMFDB's numbering.
    pub fn is_lmfdb(&self) -> bool {
        self.0.contains('.')
    }

    /// The conductor, or `u64::MAX` if it is larger.
    pub fn conductor(&self) -> u64 {
        self.conductor_digits().parse().unwrap_or(u64::MAX)
    }

    pub(crate) fn conductor_digits(&self) -> &str {
        leading_digits(&self.0)
    }

    /// The label, unless this is a class.
    pub(crate) fn curve(&self) -> Option<Label> {
        Label::new(self.0.clone())
    }
}

impl From<Label> for LabelPattern {
    fn from(label: Label) -> Self {
        Self(label.0)
    }
}

impl FromStr for LabelPattern {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        let class = || Some(Self(Label::over_field(&format!("{text}1"))?.class().into()));
        (Self::new(text)
            .or_else(|| Label::over_field(text).map(Self::from))
            .or_else(class))
        .ok_or("expected a label such as 11a1 or 11.a2, or a class such as 11a")
    }
}

impl fmt::Display for LabelPattern {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.0)
    }
}

fn leading_digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

/// The curve's number in a well-formed label: empty for a class.
fn number_of(text: &str) -> Option<&str> {
    let conductor = leading_digits(text);
    let rest = &text[conductor.len()..];
    let class = rest.strip_prefix('.').unwrap_or(rest);
    let number = class.trim_start_matches(|c: char| c.is_ascii_lowercase());
    let has_parts = !conductor.is_empty() && number.len() < class.len();
    let is_padded = conductor.starts_with('0') || number.starts_with('0');
    (has_parts && !is_padded && leading_digits(number) == number).then_some(number)
}
