//! The library's enums as the values of flags. Their names and docs come from strum, so the engine does not know clap.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use strum::{EnumMessage, VariantArray};

/// Takes any of the enum's names, and lists them in the help with their docs.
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
