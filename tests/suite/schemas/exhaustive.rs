//! The first schema of a small collection, against trying every schema.

use std::collections::BTreeMap;

use crate::support::{Folder, seeds};

/// A Lisp form. A variable of the input is `?a`. In a schema, `?X` stands for any term, `?N` for a
/// variable of the input, and `?F` for a head, each with a number.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Form(String, Vec<Form>);

type Values = BTreeMap<String, Form>;

impl Form {
    fn random(rng: &mut fastrand::Rng, size: usize, leaves: &[&str]) -> Self {
        let sizes = match size {
            ..2 => return Self(rng.choice(leaves).unwrap().to_string(), Vec::new()),
            _ if size == 2 || rng.usize(..3) == 0 => vec![size - 1],
            _ => [rng.usize(1..size - 1)].into_iter().flat_map(|it| [it, size - 1 - it]).collect(),
        };
        let head = rng.choice(["f", "f", "g"]).unwrap().into();
        Self(head, sizes.into_iter().map(|size| Self::random(rng, size, leaves)).collect())
    }

    /// A copy with some subterms drawn anew.
    fn varied(&self, rng: &mut fastrand::Rng, leaves: &[&str]) -> Self {
        match rng.usize(..16) {
            size @ 1..4 if self.size() < 4 => Self::random(rng, size, leaves),
            4 if !self.1.is_empty() => Self("h".into(), self.1.clone()),
            _ => Self(self.0.clone(), self.1.iter().map(|it| it.varied(rng, leaves)).collect()),
        }
    }

    fn text(&self) -> String {
        let members: String = self.1.iter().map(|it| format!(" {}", it.text())).collect();
        if members.is_empty() { self.0.clone() } else { format!("({}{members})", self.0) }
    }

    fn subterms(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.1.iter().flat_map(Self::subterms)).collect()
    }

    fn size(&self) -> i64 {
        self.subterms().len() as i64
    }

    fn is_variable(&self) -> bool {
        self.0.starts_with('?')
    }

    fn shape(&self) -> Self {
        let head = if self.is_variable() { "?" } else { &self.0 };
        Self(head.into(), self.1.iter().map(Self::shape).collect())
    }

    fn matches(&self, form: &Self, values: &mut Values) -> bool {
        let mut bind =
            |value: Self| *values.entry(self.0.clone()).or_insert(value.clone()) == value;
        let is_alike = self.1.len() == form.1.len();
        let head_matches = match self.0.get(..2) {
            Some("?X") => return bind(form.clone()),
            Some("?N") => return form.is_variable() && bind(form.clone()),
            Some("?F") => {
                is_alike && bind(Self(format!("{}/{}", form.0, form.1.len()), Vec::new()))
            }
            _ => is_alike && self.0 == form.0,
        };
        head_matches && self.1.iter().zip(&form.1).all(|(part, it)| part.matches(it, values))
    }

    fn values_in(&self, form: &Self) -> Option<Values> {
        let mut values = Values::new();
        self.matches(form, &mut values).then_some(values)
    }

    /// The symbols of a form once this schema has been used in it, and how often it is used.
    fn cost(&self, form: &Self) -> (i64, usize) {
        let sum = |uses, parts: &mut dyn Iterator<Item = &Self>| {
            parts.map(|it| self.cost(it)).fold((1, uses), |sum, it| (sum.0 + it.0, sum.1 + it.1))
        };
        let replaced = self.values_in(form).map(|values| sum(1, &mut values.values()));
        replaced.into_iter().fold(sum(0, &mut form.1.iter()), std::cmp::min)
    }

    /// Every schema that matches the form, each with its variables and their values. `known` are
    /// those to the left.
    fn schemas(&self, known: &Values, most: usize, heads: bool) -> Vec<(Self, Values)> {
        let variables = |kind: &str, value: &Self| {
            let new = format!("{kind}{}", known.len());
            let counted = known.keys().chain([&new]).filter(|it| !it.starts_with("?N")).count();
            let again = known.iter().filter(|it| it.0.starts_with(kind) && it.1 == value);
            let names = again.map(|it| it.0.clone()).chain((counted <= most).then_some(new));
            let with = |name: String| {
                let mut known = known.clone();
                known.insert(name.clone(), value.clone());
                (Self(name, Vec::new()), known)
            };
            names.map(with).collect::<Vec<_>>()
        };
        if self.is_variable() {
            return [variables("?X", self), variables("?N", self)].concat();
        }
        let mut rigid = vec![(Self(self.0.clone(), Vec::new()), known.clone())];
        if heads && !self.1.is_empty() {
            rigid
                .extend(variables("?F", &Self(format!("{}/{}", self.0, self.1.len()), Vec::new())));
        }
        for argument in &self.1 {
            let longer = |(schema, known): (Self, Values)| {
                argument.schemas(&known, most, heads).into_iter().map(move |(last, known)| {
                    (Self(schema.0.clone(), [&schema.1[..], &[last]].concat()), known)
                })
            };
            rigid = rigid.into_iter().flat_map(longer).collect();
        }
        [rigid, variables("?X", self)].concat()
    }

    /// `None` if it has fewer than two members, or a variable that stands for the same in all.
    fn saving(&self, forms: &[Self]) -> Option<i64> {
        let gainful = |form: &Self| {
            let kept = |values: &Values| values.values().map(Self::size).sum::<i64>();
            self.values_in(form).filter(|values| 1 + kept(values) < form.size())
        };
        let all: Vec<Values> = forms.iter().flat_map(Self::subterms).filter_map(gainful).collect();
        let is_idle = |name: &String| {
            !name.starts_with("?N") && all.iter().all(|it| it[name].shape() == all[0][name].shape())
        };
        if all.first()?.keys().any(is_idle) {
            return None;
        }
        let costs: Vec<_> = forms.iter().map(|form| self.cost(form)).collect();
        let saved: i64 = forms.iter().zip(&costs).map(|(form, cost)| form.size() - cost.0).sum();
        (costs.iter().map(|cost| cost.1).sum::<usize>() > 1).then(|| saved - self.size())
    }
}

fn most_saved(forms: &[Form], variables: usize, smallest: usize, heads: bool) -> Option<i64> {
    let subterms = forms.iter().flat_map(Form::subterms);
    let all = subterms.flat_map(|form| form.schemas(&Values::new(), variables, heads));
    let all: std::collections::BTreeSet<Form> = all.map(|(schema, _)| schema).collect();
    let rigid = |schema: &Form| schema.subterms().iter().filter(|it| !it.is_variable()).count();
    let large = all.iter().filter(|schema| !schema.1.is_empty() && rigid(schema) >= smallest);
    large.filter_map(|schema| schema.saving(forms)).max().filter(|&saving| saving > 0)
}

#[test]
fn no_schema_saves_more_than_the_first() {
    let (folder, mut script, mut expected) = (Folder::new(), String::new(), Vec::new());
    for seed in seeds(200) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let leaves = if rng.bool() { &["a", "b", "c"][..] } else { &["a", "?u", "?v"] };
        let size = rng.usize(5..10);
        let model = Form::random(rng, size, leaves);
        let forms: Vec<Form> = (0..rng.usize(2..7)).map(|_| model.varied(rng, leaves)).collect();
        let (variables, smallest, heads) = (rng.usize(..4), rng.usize(..5), rng.usize(..3) == 0);
        let text: String = forms.iter().map(|form| form.text() + "\n").collect();
        folder.write(&format!("{seed}.lisp"), &text);
        let command = format!(
            "schemas {seed}.lisp --top 1 --variables {variables} --smallest {smallest}{}\n",
            if heads { " --heads" } else { "" }
        );
        script += &command;
        expected.push((most_saved(&forms, variables, smallest, heads), command + &text));
    }
    let replies = folder.hopau(&["run", "--json", "-"], script).replies();
    assert_eq!(replies.len(), expected.len());
    for (reply, (saving, case)) in replies.iter().zip(&expected) {
        let first = &reply["schemas"][0];
        assert_eq!(first["saving"].as_i64(), *saving, "{case}{reply}");
        assert!(saving.is_none() || first["best"] == true, "{case}{reply}");
    }
    assert!(2 * expected.iter().filter(|it| it.0.is_some()).count() > expected.len());
}
