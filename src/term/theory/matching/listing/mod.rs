//! Listing the ways in which a pattern matches a term, up to symmetry.
//!
//! X + X + Y + Z matches a + a + b + c + d in six ways, but they all give X the value a. They are listed
//! as one [`Frame`]: X ↦ a, with the *pool* b + c + d for Y and Z to divide.
//!
//! A search asks this millions of times of small patterns. So nothing here makes a term, and two cores
//! can share the arena. Listing can take exponential time where [matching](super) does not, and
//! it knows no orderless symbols and only the innermost 32 binders. So it has a [`Budget`], and its
//! callers another way.

mod arguments;
mod budget;
mod division;
mod frame;
mod lister;
mod propagation;
mod template;

pub use arguments::Arguments;
pub use budget::{Budget, GaveUp, Tried};
pub use division::Division;
pub use frame::{Frame, Value};
pub use lister::Lister;
pub use template::{Template, VariableId};
