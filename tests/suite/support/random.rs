//! Seeded random problems, well typed, with all three theories and binders.

use fastrand::Rng;

/// What every random problem assumes.
pub const DECLARATIONS: &str = "assoc seq\ncomm eq\nac sum, prod\nconst bind : (i -> i) -> i\n";

/// What problems are to be like.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// Symbols a side, at least and at most.
    pub size: (usize, usize),
    /// Heads to draw from. A repeated one is likelier.
    pub heads: &'static [&'static str],
    pub constants: &'static [&'static str],
    /// The most binders at the top.
    pub binders: usize,
    /// The most arguments that one `seq`, `sum` or `prod` is given.
    pub arity: usize,
}

impl Style {
    pub const MIXED: Self = Self {
        size: (4, 12),
        heads: &[
            "seq", "seq", "eq", "eq", "sum", "sum", "sum", "prod", "p", "p", "g", "g", "h", "bind",
            "k", "Z",
        ],
        constants: &["a", "b", "c", "d"],
        binders: 3,
        arity: 4,
    };
}

#[derive(Clone, Debug)]
struct Tree {
    head: String,
    args: Vec<Tree>,
}

impl Tree {
    fn size(&self) -> usize {
        1 + self.args.iter().map(Self::size).sum::<usize>()
    }

    fn text(&self, depth: usize) -> String {
        match (self.head.as_str(), &self.args[..]) {
            (head, []) => head.into(),
            ("bind", [body]) => format!("bind(\\x{depth}. {})", body.text(depth + 1)),
            (head, args) => format!(
                "{head}({})",
                args.iter().map(|arg| arg.text(depth)).collect::<Vec<_>>().join(", ")
            ),
        }
    }
}

struct Grower {
    rng: Rng,
    style: Style,
    /// Whether the function `k` is bound.
    functional: bool,
}

impl Grower {
    fn pick(&mut self, options: &[&str]) -> String {
        options[self.rng.usize(..options.len())].into()
    }

    fn grow(&mut self, size: usize, depth: usize) -> Tree {
        if size <= 1 {
            let bound = depth > 0 && self.rng.usize(..5) < 2;
            let head = if bound {
                format!("x{}", self.rng.usize(..depth))
            } else {
                self.pick(self.style.constants)
            };
            return Tree { head, args: Vec::new() };
        }
        let mut head = self.pick(self.style.heads);
        let arity = match head.as_str() {
            "seq" | "sum" | "prod" => self.rng.usize(2..=self.style.arity.min(size - 1).max(2)),
            "eq" | "p" => 2,
            _ => 1,
        };
        if head == "k" && !self.functional {
            head = "g".into();
        }
        let mut sizes = vec![1; arity];
        (arity + 1..size).for_each(|_| sizes[self.rng.usize(..arity)] += 1);
        let depth = depth + usize::from(head == "bind");
        Tree { head, args: sizes.into_iter().map(|size| self.grow(size, depth)).collect() }
    }

    /// A copy with some subterms replaced, and arguments moved, added, dropped and repeated.
    fn vary(&mut self, tree: &Tree, depth: usize, is_root: bool) -> Tree {
        if !is_root && self.rng.usize(..4 * tree.size().min(3)) == 0 {
            return self.grow(tree.size(), depth);
        }
        let inner = depth + usize::from(tree.head == "bind");
        let mut args: Vec<Tree> =
            tree.args.iter().map(|arg| self.vary(arg, inner, false)).collect();
        if matches!(tree.head.as_str(), "seq" | "sum" | "prod") {
            let place = self.rng.usize(..args.len());
            match self.rng.usize(..6) {
                0 if args.len() > 2 => drop(args.remove(place)),
                1 => args.insert(place, self.grow(1, depth)),
                2 => args.push(args[place].clone()),
                _ => {}
            }
        }
        if matches!(tree.head.as_str(), "eq" | "sum" | "prod")
            || (tree.head == "seq" && self.rng.usize(..4) == 0)
        {
            self.rng.shuffle(&mut args);
        }
        Tree { head: tree.head.clone(), args }
    }
}

/// Two η-long terms of one type. The right is a variation of the left, or for every third seed has
/// only its head in common with it.
pub fn sides(seed: u64, style: Style) -> [String; 2] {
    let mut grower = Grower { rng: Rng::with_seed(seed), style, functional: false };
    let depth = grower.rng.usize(..=style.binders);
    grower.functional =
        style.binders > 0 && style.heads.contains(&"k") && grower.rng.usize(..4) == 0;
    let fits = |tree: &Tree| (style.size.0..=style.size.1).contains(&tree.size());
    let trees = loop {
        let size = grower.rng.usize(style.size.0..=style.size.1);
        let left = grower.grow(size, depth);
        let right = if seed.is_multiple_of(3) {
            grower.grow(size, depth)
        } else {
            grower.vary(&left, depth, true)
        };
        if left.head == right.head && fits(&left) && fits(&right) {
            break [left, right];
        }
    };
    let binders: Vec<String> = grower
        .functional
        .then(|| "k:i -> i".into())
        .into_iter()
        .chain((0..depth).map(|level| format!("x{level}")))
        .collect();
    let lambda =
        if binders.is_empty() { String::new() } else { format!("\\{}. ", binders.join(", ")) };
    trees.map(|tree| lambda.clone() + &tree.text(depth))
}

/// A script that poses the problem of [`sides`].
pub fn problem(seed: u64, style: Style) -> String {
    let [left, right] = sides(seed, style);
    format!("{DECLARATIONS}problem {left} =^= {right}\n")
}

/// Formulas over few atoms, whose subterms recur.
struct Formulas {
    rng: Rng,
    /// Each subterm so far, with the size that it was asked to have.
    made: Vec<(Tree, usize)>,
}

impl Formulas {
    fn atom(&mut self) -> Tree {
        let head = ["a", "b", "c", "d", "x", "y"][self.rng.usize(..6)].into();
        Tree { head, args: Vec::new() }
    }

    fn grow(&mut self, size: usize) -> Tree {
        if size <= 1 {
            return self.atom();
        }
        let known: Vec<_> =
            self.made.iter().filter(|it| (size / 2..=size).contains(&it.1)).collect();
        if !known.is_empty() && self.rng.usize(..5) < 2 {
            return known[self.rng.usize(..known.len())].0.clone();
        }
        let head = ["sum", "sum", "prod", "seq", "eq", "p", "g"][self.rng.usize(..7)];
        let arity = match head {
            "g" => 1,
            "eq" | "p" => 2,
            _ => self.rng.usize(2..=(size - 1).clamp(2, 6)),
        };
        let each = ((size - 1) as f64 / arity as f64).round_ties_even() as usize;
        let tree = Tree { head: head.into(), args: (0..arity).map(|_| self.grow(each)).collect() };
        self.made.push((tree.clone(), size));
        tree
    }

    /// A reordered copy, with about one atom in seven drawn anew.
    fn edit(&mut self, tree: &Tree) -> Tree {
        if tree.args.is_empty() && self.rng.usize(..100) < 15 {
            return self.atom();
        }
        let mut args: Vec<Tree> = tree.args.iter().map(|arg| self.edit(arg)).collect();
        if matches!(tree.head.as_str(), "sum" | "prod" | "eq") {
            self.rng.shuffle(&mut args);
        }
        Tree { head: tree.head.clone(), args }
    }
}

/// A formula of about so many symbols, and an edited copy.
pub fn formulas(size: usize, rng: &mut Rng) -> [String; 2] {
    let mut maker = Formulas { rng: rng.fork(), made: Vec::new() };
    let left = Tree { head: "p".into(), args: vec![maker.grow(size / 2), maker.grow(size / 2)] };
    let right = maker.edit(&left);
    [left, right].map(|tree| format!("\\x, y. {}", tree.text(0)))
}
