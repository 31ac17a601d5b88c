//! Higher-order pattern anti-unification modulo associativity and commutativity, after David M. Cerna
//! and Temur Kutsia, *Higher-Order Equational Pattern Anti-Unification* (FSCD 2018).
//!
//! A [`Query`] takes [`Term`]s as data, and gives its answers as data:
//!
//! ```
//! use hopau::{Query, Signature, Term, Theory};
//!
//! let sum = |names: [&str; 2]| Term::apply("+", names.map(Term::constant));
//! let signature = Signature::new().symbol("+", Theory::AC);
//! let answer = Query::new(&signature, [sum(["a", "b"]), sum(["c", "a"])]).best()?;
//! assert_eq!(answer.term, Term::apply("+", [Term::constant("a"), Term::variable("X1", [])]));
//! assert_eq!(answer.substitutions[1]["X1"], Term::constant("c"));
//! # Ok::<(), hopau::Error>(())
//! ```
//!
//! A [`Problem`] takes them as text:
//!
//! ```
//! use hopau::{Mode, Problem};
//!
//! let reply = Problem::new(r"\x. g(x) + a", r"\x. a + g(b)").ac("+").solve(Mode::All)?;
//! let [least] = &reply.generalizations()[..] else { panic!("there is one answer") };
//! assert_eq!(least.term, r"\x. +(g(X1(x)), a)");
//! assert_eq!(least.left["X1"], r"\x. x");
//! assert_eq!(least.right["X1"], r"\x. b");
//! # Ok::<(), hopau::Error>(())
//! ```
//!
//! A [`Session`] takes every command of the prompt:
//!
//! ```
//! let mut session = hopau::Session::new();
//! session.run("comm f\nf(a, b) =^= f(c, a)")?;
//! let replies = session.run("apply Dec-C i=2\nnext\nresult")?;
//! assert_eq!(replies[1].position(), Some((3, true)));
//! assert_eq!(replies[2].generalizations()[0].term, "f(a, X3)");
//! assert!(session.script().contains("apply Dec-C at X0 i=2"));
//! # Ok::<(), hopau::Error>(())
//! ```

// Much of the shell is there for the prompt.
#![cfg_attr(not(feature = "terminal"), allow(dead_code, unused_imports))]

// What every layer uses.
mod english;
mod error;
mod hash;
mod limits;
mod parallel;
mod version;
mod watch;

// Each layer uses only those above it.
mod notation;

mod term;

mod syntax;

mod calculus;

mod search;

mod schemas;

mod session;

mod render;

mod shell;

mod api;
#[cfg(feature = "terminal")]
mod console;
#[doc(hidden)]
pub mod page;

#[cfg(feature = "terminal")]
mod repl;

#[cfg(feature = "terminal")]
mod classroom;
#[cfg(feature = "terminal")]
mod cli;

pub use api::{
    Answer, Answers, Error, Generalization, Judgement, Mode, Problem, Query, Reply, Session,
    Signature, Substitution, Term, Theory, Type, View,
};
#[cfg(feature = "terminal")]
#[doc(hidden)]
pub use cli::main;
pub use notation::Notation;

#[cfg(doctest)]
#[doc = include_str!("../docs/programs.md")]
struct ManualExamples;
