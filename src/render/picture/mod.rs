//! A picture of terms as trees: laid out once, and set as text, as SVG and as TikZ.

mod fold;
mod layout;
mod svg;
mod text;

pub use layout::{Graphic, GridLayout, Tone};
pub use svg::svg;

/// The colours of the variables, in turn, as grounds for dark type.
pub const HUES: [&str; 6] = ["ffe08a", "b5e3ff", "bfeec0", "ffcbdc", "dccbff", "ffd2ad"];
