//! Tests of hopau from outside: through its library, its program and its prompt.

mod cases;
mod classroom;
mod collapsing;
#[cfg(unix)]
mod course;
mod exploring;
mod exports;
mod files;
mod heads;
mod language;
mod layers;
mod library;
mod limits;
mod manual;
mod maude;
mod notations;
mod orderless;
mod program;
#[cfg(unix)]
mod prompt;
mod rounds;
mod schemas;
mod searches;
mod stepping;
mod support;
mod swipl;
mod views;
mod written;
