//! What `schemas` has found.

use std::sync::Arc;

use super::Abridged;
use crate::schemas::{Reservation, SchemaVariable};
use crate::term::Expr;
use crate::watch::Stop;

#[derive(Clone, Debug)]
pub struct SchemaList {
    /// How many were read.
    pub terms: usize,
    pub files: Vec<Arc<str>>,
    /// How many terms could not be read, and those that are still to be named, each with the cause.
    pub unread: usize,
    pub skipped: Vec<(FilePlace, String)>,
    pub schemas: Vec<SchemaView>,
    pub doubt: Option<Reservation>,
    pub stop: Option<Stop>,
}

/// A place in a file. Lines and columns count from 1.
#[derive(Clone, Debug)]
pub struct FilePlace {
    pub file: Arc<str>,
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Debug)]
pub struct SchemaView {
    pub term: Expr,
    pub saving: usize,
    pub variables: Vec<SchemaVariable>,
    /// Each with the values of the variables.
    pub members: Abridged<(FilePlace, Vec<Expr>)>,
    /// The files of the members that are left out.
    pub further_files: Vec<Arc<str>>,
}
