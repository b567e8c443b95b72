//! What every connection shares.

/// The services ask that a program names itself.
pub const USER_AGENT: &str = concat!(
    "Cornerlot/",
    env!("CARGO_PKG_VERSION"),
    " (desktop site-selection map)"
);
