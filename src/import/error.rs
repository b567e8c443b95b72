//! What went wrong, in which file, and where.

use std::cell::Cell;
use std::fmt;
use std::panic::{self, AssertUnwindSafe};

use crate::base::wording::with_flag;

/// Why a file could not be used. It is shown as one sentence: "file, place: cause."
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ImportError {
    /// Its name or path, as the message shows it.
    pub file: String,
    /// A row, line or feature.
    pub place: Option<String>,
    /// A clause for the user, such as "it holds no roads".
    pub cause: String,
    /// The flag that does what the cause advises. Only the commands show it.
    pub flag: Option<String>,
}

impl ImportError {
    /// The message as the commands give it.
    pub fn with_its_flag(&self) -> String {
        with_flag(&self.to_string(), self.flag.as_deref())
    }
}

impl fmt::Display for ImportError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let place = self
            .place
            .as_ref()
            .map(|place| format!(", {place}"))
            .unwrap_or_default();
        write!(
            formatter,
            "{}{place}: {}.",
            self.file,
            self.cause.trim_end_matches('.')
        )
    }
}

impl std::error::Error for ImportError {}

/// An [`ImportError`] that does not know its file yet.
#[derive(Debug)]
pub struct Fault {
    place: Option<String>,
    cause: String,
    flag: Option<String>,
}

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self {
            place: None,
            cause: cause.into(),
            flag: None,
        }
    }

    /// The file is not a valid `what`, a format's name. `why` is its decoder's complaint.
    pub fn damaged(what: &str, why: impl fmt::Display) -> Self {
        Self::new(format!("it is cut short or is not valid {what} ({why})"))
    }

    /// Names the flag, such as `--crs EPSG:N`, that does what the last sentence advises.
    pub fn flag(self, flag: impl Into<String>) -> Self {
        Self {
            flag: Some(flag.into()),
            ..self
        }
    }

    /// Adds where it happened, before any place already named: a layer goes before its feature.
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self {
            place: Some(
                self.place
                    .map_or_else(|| place.to_string(), |inner| format!("{place}, {inner}")),
            ),
            ..self
        }
    }

    pub fn in_file(self, file: impl fmt::Display) -> ImportError {
        ImportError {
            file: file.to_string(),
            place: self.place,
            cause: self.cause,
            flag: self.flag,
        }
    }
}

impl From<crate::base::progress::Cancelled> for Fault {
    fn from(_: crate::base::progress::Cancelled) -> Self {
        Self::new("cancelled")
    }
}

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
    /// Whether the last guarded panic was in our own code, and not in a third party's.
    static IS_OURS: Cell<bool> = const { Cell::new(false) };
}

/// Runs decoders that were not all written with damaged files in mind, and reports a panic in one as damage.
pub fn guarded<T>(decode: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    static QUIETEN: std::sync::Once = std::sync::Once::new();
    QUIETEN.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            // Cargo names our files from the package's root, and all others in full.
            let is_ours = panic
                .location()
                .is_some_and(|at| at.file().starts_with("src"));
            IS_OURS.set(is_ours);
            if is_ours || !GUARDED.get() {
                report(panic);
            }
        }));
    });
    let outer = GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(decode));
    GUARDED.set(outer);
    result.unwrap_or_else(|_| {
        Err(Fault::new(if IS_OURS.get() {
            OUR_FAULT
        } else {
            UNDECODABLE
        }))
    })
}

pub const OUR_FAULT: &str =
    "reading it ran into a fault in Cornerlot. Please report that, with the file if you can";

const UNDECODABLE: &str = "it is damaged in a way that its decoder cannot describe";
