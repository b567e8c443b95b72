//! The values of flags that are more than a word or a number.

use std::str::FromStr;

use crate::base::quantity::{TypedLength, Weight};
use crate::engine::customers::AttributeKind;
use crate::engine::network::Extent;
use crate::import::Meaning;
use crate::study::Filter;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use strum::{EnumMessage, VariantArray};

/// What `--reach` takes.
#[derive(Debug, Clone, Copy)]
pub enum TypedReach {
    None,
    Auto,
    Fixed(TypedLength),
}

impl FromStr for TypedReach {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "none" => Ok(Self::None),
            "auto" => Ok(Self::Auto),
            _ => text
                .parse()
                .map(Self::Fixed)
                .map_err(|why| format!("{why}, or auto or none")),
        }
    }
}

/// The places of a rule, and what follows its last colon, since a column or a value may hold one too.
fn rule(text: &str) -> Option<(Filter, &str)> {
    let (filter, value) = text.rsplit_once(':')?;
    Some((filter.parse().ok()?, value.trim()))
}

pub fn weight_rule(text: &str) -> Result<(Filter, Weight), &'static str> {
    let parsed =
        rule(text).and_then(|(filter, weight)| Some((filter, Weight(weight.parse().ok()?))));
    parsed
        .filter(|(_, weight)| weight.is_size())
        .ok_or("expected COL=VALUE:W with W at least 0, such as brand=Acme:2")
}

pub fn length_rule(text: &str) -> Result<(Filter, TypedLength), String> {
    let (filter, length) = rule(text).ok_or("expected COL=VALUE:D, such as brand=Acme:3km")?;
    Ok((
        filter,
        length
            .parse()
            .map_err(|why| format!("after the colon, {why}"))?,
    ))
}

pub fn extent(text: &str) -> Result<Extent, &'static str> {
    let numbers: Option<Vec<f64>> = text
        .split(',')
        .map(|part| {
            part.trim()
                .parse()
                .ok()
                .filter(|number: &f64| number.is_finite())
        })
        .collect();
    match numbers.as_deref() {
        // A west that is east of the east is a slip, unless the box lies across the date line.
        Some(&[west, south, east, north])
            if south <= north && (west <= east || (west > 90.0 && east < -90.0)) =>
        {
            Ok(Extent([west, south, east, north]))
        }
        _ => Err("expected west,south,east,north, such as -117.8,32.4,-116,33.5"),
    }
}

pub fn column_kind(text: &str) -> Result<(String, AttributeKind), String> {
    let parsed = text
        .split_once('=')
        .and_then(|(column, kind)| Some((column.to_owned(), named(kind)?)));
    parsed.ok_or_else(|| {
        format!(
            "expected COL=KIND, where KIND is one of {}",
            AttributeKind::ALL.map(AttributeKind::label).join(", ")
        )
    })
}

pub fn size(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|&size| Weight(size).is_size())
        .ok_or("expected a number of 0 or more")
}

pub fn column_meaning(text: &str) -> Result<(String, Meaning), String> {
    let parsed = text
        .rsplit_once('=')
        .and_then(|(column, meaning)| Some((column.to_owned(), named(meaning.trim())?)));
    parsed.ok_or_else(|| {
        format!(
            "expected COL=MEANING, where MEANING is one of {}",
            Meaning::VARIANTS
                .iter()
                .map(<&str>::from)
                .collect::<Vec<_>>()
                .join(", ")
        )
    })
}

pub fn share(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("expected a share from 0 to 1, such as 0.25")
}

/// Takes any of the enum's names, and lists them in the help with their docs. Those come from
/// strum, so the engine does not know clap.
pub fn choice<T>() -> impl TypedValueParser<Value = T>
where
    T: VariantArray + EnumMessage + Into<&'static str> + Copy + Send + Sync,
{
    let listed = |&variant: &T| {
        let value = PossibleValue::new(variant.into());
        match variant.get_documentation() {
            Some(doc) => value.help(doc.trim().trim_end_matches('.')),
            None => value,
        }
    };
    PossibleValuesParser::new(T::VARIANTS.iter().map(listed))
        .try_map(|name| named(&name).ok_or("there is no such value"))
}

/// The value with this name, in any letter case.
pub fn named<T: VariantArray + Into<&'static str> + Copy>(name: &str) -> Option<T> {
    T::VARIANTS
        .iter()
        .copied()
        .find(|&variant| name.eq_ignore_ascii_case(variant.into()))
}

/// `COL:W`.
pub fn weighted_column(text: &str) -> Result<(String, f64), &'static str> {
    let pair = text.rsplit_once(':').and_then(|(column, weight)| {
        Some((column.trim().to_owned(), weight.trim().parse::<f64>().ok()?))
    });
    pair.filter(|(column, weight)| !column.is_empty() && weight.abs() < 1e12)
        .ok_or("expected COL:W, such as rent:-1")
}

/// A length, or `None` for 0.
#[derive(Debug, Clone, Copy)]
pub struct LengthOrZero(pub Option<TypedLength>);

impl std::str::FromStr for LengthOrZero {
    type Err = <TypedLength as std::str::FromStr>::Err;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_zero = TypedLength::split(text).0.parse() == Ok(0.0);
        Ok(Self(if is_zero { None } else { Some(text.parse()?) }))
    }
}
