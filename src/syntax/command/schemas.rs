//! What `schemas` is asked for.

/// Each number that is not given has a default.
#[derive(Clone, Copy, Debug, Default)]
pub struct SchemaOptions {
    pub top: Option<usize>,
    pub variables: Option<usize>,
    pub smallest: Option<usize>,
    pub members: Option<usize>,
    pub heads: bool,
}
