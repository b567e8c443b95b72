//! Files that are compiled into the program.

use crate::base::progress::Progress;
use crate::import::{Dataset, ImportError, Item, Purpose, SourceFile};

/// The first of the files, read as any other would be, with the rest beside it.
pub fn built_in(
    files: &[(&str, &[u8])],
    purpose: Purpose,
    progress: &Progress,
) -> Result<Item, ImportError> {
    Ok(Item::new(
        Dataset::parse(SourceFile::in_memory(files), progress)?,
        Some(purpose),
    ))
}
