//! Tests of hopau from outside: through its library, its program and its prompt.

mod searches;
mod support;
