//! What has been done for the open study without being asked, so that none of it is done twice.

#[derive(Default)]
pub struct Unasked {
    pub has_limited_the_search: bool,
    pub has_set_a_reach: bool,
    /// How many places to avoid there were then, or 0 once the analyst has set a reach of their own.
    pub negatives_then: usize,
}

impl Unasked {
    /// For a study that is to be left as it was saved.
    pub const NONE_LEFT: Self = Self {
        has_limited_the_search: true,
        has_set_a_reach: true,
        negatives_then: 0,
    };
}
