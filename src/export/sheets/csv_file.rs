//! Writing CSV that a spreadsheet cannot be tricked by.

use std::borrow::Cow;

/// A text cell. A leading quote keeps a spreadsheet from running it as a formula.
pub fn inert(text: &str) -> Cow<'_, str> {
    let is_formula =
        text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err();
    if is_formula {
        format!("'{text}").into()
    } else {
        text.into()
    }
}
