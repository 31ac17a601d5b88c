//! What the axioms cannot change. A search asks these hashes before it compares two terms.
//!
//! | it is the same, or grows | under | in |
//! | --- | --- | --- |
//! | the place where a subterm can meet another | any derivation | [`path`] |
//! | the shape of a term | a renaming of bound variables | [`shapes`] |
//! | the hash of a pattern | a renaming of its variables | [`variants`], by [`colouring`] |
//! | the fingerprint of a pattern | instantiation | [`fingerprint`], and with units [`features`] |

pub(super) mod colouring;
mod features;
mod fingerprint;
pub mod path;
mod shapes;
mod variants;

pub use features::Features;
pub use fingerprint::{Fingerprint, Index};
pub use path::Path;
pub use shapes::{Shape, Shapes};
pub use variants::{Variants, invariant};
