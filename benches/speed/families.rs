//! Families of problems that can be made in any size.

use fastrand::Rng;

use crate::random::{self, DECLARATIONS, Style};

#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub name: &'static str,
    declaration: &'static str,
    sides: fn(usize, &mut Rng) -> [String; 2],
}

impl Family {
    pub fn sides(&self, size: usize, seed: u64) -> [String; 2] {
        (self.sides)(size, &mut Rng::with_seed(seed))
    }

    /// The same with a unit for its symbol.
    pub fn with_unit(self) -> Self {
        let declaration = match self.declaration {
            "assoc seq" => "assoc seq\nunit seq e",
            "ac sum" => "ac sum\nunit sum e",
            other => panic!("`{other}` declares no one associative symbol"),
        };
        Self { declaration, ..self }
    }

    pub fn has_unit(&self) -> bool {
        self.declaration.contains("unit")
    }

    /// A script that poses one problem of the family.
    pub fn problem(&self, size: usize, seed: u64) -> String {
        let [left, right] = self.sides(size, seed);
        format!("{}\nproblem {left} =^= {right}\n", self.declaration)
    }
}

/// Binary trees of free symbols with about n nodes, which differ at one leaf in five.
pub const TREE: Family =
    Family { name: "tree", declaration: "", sides: |size, rng| trees(size, 0, rng) };

/// The same under six binders, so that Mer has renamings to find.
pub const BINDERS: Family = Family {
    name: "binders",
    declaration: "",
    sides: |size, rng| trees(size, 6, rng).map(|tree| format!("\\x0, x1, x2, x3, x4, x5. {tree}")),
};

/// Two lists of length n.
pub const DEEP: Family = Family {
    name: "deep",
    declaration: "",
    sides: |size, rng| {
        [(); 2].map(|()| {
            (0..size).map(|_| format!("cons(c{}, ", rng.u8(..4))).collect::<String>()
                + "nil"
                + &")".repeat(size)
        })
    },
};

/// Under an associative symbol, n distinct heads in one order, with strays after every third.
pub const A_DETERMINED: Family = Family {
    name: "a-determined",
    declaration: "assoc seq",
    sides: |size, rng| {
        ["u", "v"].map(|stray| {
            let mut args = Vec::new();
            for i in 0..size {
                args.push(format!("g{i}({})", rng.char('a'..='c')));
                let strays = if i % 3 == 1 && i + 1 < size { rng.usize(1..=2) } else { 0 };
                args.extend(vec![format!("{stray}{i}"); strays]);
            }
            applied("seq", &args)
        })
    },
};

/// Under an associative symbol, n arguments over eight heads, and a copy with n/4 edits.
pub const A_EDITED: Family = Family {
    name: "a-edited",
    declaration: "assoc seq",
    sides: |size, rng| {
        let item = |rng: &mut Rng| format!("g{}({})", rng.u8(..8), rng.char('a'..='c'));
        let original: Vec<String> = (0..size).map(|_| item(rng)).collect();
        let mut edited = original.clone();
        for edit in 0..(size / 4).max(1) {
            let place = rng.usize(..edited.len());
            match edit % 3 {
                0 => edited.insert(place + 1, item(rng)),
                1 => drop(edited.remove(place)),
                _ => edited[place] = item(rng),
            }
        }
        [original, edited].map(|args| applied("seq", &args))
    },
};

/// A balanced commutative tree with n leaves, and a shuffled copy with every fourth leaf renamed.
pub const C_TREE: Family =
    Family { name: "c-tree", declaration: "comm eq", sides: |size, rng| mirrored(0..size, rng) };

/// Sums of n distinct constants, half of them in common.
pub const AC_DISTINCT: Family = Family {
    name: "ac-distinct",
    declaration: "ac sum",
    sides: |size, rng| {
        ["u", "v"].map(|own| {
            shuffled_sum(
                (0..size).map(|i| format!("{}{i}", if i < size / 2 { "c" } else { own })).collect(),
                rng,
            )
        })
    },
};

/// Sums of n facts. Each head occurs twice, and the facts are about three subjects.
pub const AC_RECORDS: Family = Family {
    name: "ac-records",
    declaration: "ac sum",
    sides: |size, rng| {
        let subjects: Vec<u8> = (0..size).map(|_| rng.u8(..3)).collect();
        ["u", "v"].map(|own| {
            shuffled_sum(
                (0..size).map(|i| format!("g{}({own}{}, k{i})", i / 2, subjects[i])).collect(),
                rng,
            )
        })
    },
};

/// The same with the subjects drawn anew on each side, so that no answer is the only least one.
pub const AC_UNRELATED: Family = Family {
    name: "ac-unrelated",
    declaration: "ac sum",
    sides: |size, rng| {
        ["u", "v"].map(|own| {
            let facts =
                (0..size).map(|i| format!("g{}({own}{}, k{i})", i / 2, rng.u8(..3))).collect();
            shuffled_sum(facts, rng)
        })
    },
};

/// As ac-records, beside a bound variable that differs.
pub const AC_RECORDS_BOUND: Family = Family {
    name: "ac-records-bound",
    declaration: "ac sum",
    sides: |size, rng| {
        let [left, right] = (AC_RECORDS.sides)(size, rng);
        [format!("\\x, y. p({left}, x)"), format!("\\x, y. p({right}, y)")]
    },
};

/// One sum of n constants, twice on each side, beside a bound variable that differs.
pub const AC_TWICE: Family = Family {
    name: "ac-twice",
    declaration: "ac sum",
    sides: |size, rng| {
        let mut sum = || shuffled_sum((0..size).map(|i| format!("c{i}")).collect(), rng);
        ["x", "y"].map(|own| format!("\\x, y. p({}, {}, {own})", sum(), sum()))
    },
};

/// Two balanced commutative trees with n leaves over four constants.
pub const C_REPEATED: Family = Family {
    name: "c-repeated",
    declaration: "comm eq",
    sides: |size, rng| [(); 2].map(|()| balanced(size, rng)),
};

/// Sums of n and n + 2 arguments over three constants and two bound variables.
pub const AC_REPEATED: Family = Family {
    name: "ac-repeated",
    declaration: "ac sum",
    sides: |size, rng| {
        let mut item = |_| match (["a", "b", "c", "x", "y"][rng.usize(..5)], rng.u8(..5)) {
            (leaf, 0) => format!("g({leaf})"),
            (leaf, 1) => format!("h({leaf})"),
            (leaf, _) => leaf.into(),
        };
        [size, size + 2].map(|size| {
            format!("\\x, y. {}", applied("sum", &Vec::from_iter((0..size).map(&mut item))))
        })
    },
};

/// Formulas of about n symbols over few atoms, whose subterms recur, and an edited copy.
pub const FORMULAS: Family =
    Family { name: "formulas", declaration: DECLARATIONS, sides: random::formulas };

/// 30 to 60 symbols a side, of all three theories, with applications of up to n arguments.
pub const RANDOM: Family = Family {
    name: "random",
    declaration: DECLARATIONS,
    sides: |arity, rng| {
        let constants = &["a", "b", "c", "d", "e"];
        random::sides(rng.get_seed(), Style { size: (30, 60), arity, constants, ..Style::MIXED })
    },
};

/// n independent places with two answers each.
pub const PLACES: Family = Family {
    name: "places",
    declaration: "assoc seq",
    sides: |size, _| {
        ["abcd", "ad"].map(|letters| {
            let place =
                |i| applied("seq", &Vec::from_iter(letters.chars().map(|it| format!("{it}{i}"))));
            applied("p", &Vec::from_iter((0..size).map(place)))
        })
    },
};

/// Words of n and n - 1 letters out of four, with the empty word as a unit.
pub const WORDS: Family = Family {
    name: "words",
    declaration: "assoc seq\nunit seq empty",
    sides: |size, rng| {
        [size, size - 1].map(|length| {
            applied("seq", &Vec::from_iter((0..length).map(|_| rng.char('a'..='d').into())))
        })
    },
};

/// Sums of n monomials, each with up to three of x, y and z. Two in five have a coefficient.
pub const POLYNOMIALS: Family = Family {
    name: "polynomials",
    declaration: "ac sum, prod\nunit sum zero",
    sides: |size, rng| {
        let mut monomial = |_| {
            let coefficient = (rng.u8(..5) < 2).then(|| ["two", "three"][rng.usize(..2)].into());
            let mut factors: Vec<String> = coefficient.into_iter().collect();
            factors.extend((0..rng.u8(1..=3)).map(|_| rng.char('x'..='z').to_string()));
            if factors.len() > 1 { applied("prod", &factors) } else { factors.remove(0) }
        };
        [(); 2].map(|()| applied("sum", &Vec::from_iter((0..size).map(&mut monomial))))
    },
};

/// So many copies of one binary tree with about `size` nodes, each with one leaf in five drawn anew.
pub fn variations(count: usize, size: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(0);
    let [original, _] = trees(size, 0, &mut rng);
    let mut vary = |word: &str| match word.strip_prefix('c').filter(|_| rng.u8(..5) == 0) {
        Some(rest) => format!("c{}{}", rng.u8(..50), rest.trim_start_matches(char::is_numeric)),
        None => word.into(),
    };
    (0..count).map(|_| original.split_inclusive(['(', ' ']).map(&mut vary).collect()).collect()
}

fn balanced(leaves: usize, rng: &mut Rng) -> String {
    match leaves {
        1 => rng.char('a'..='d').into(),
        _ => applied("eq", &[leaves / 2, leaves - leaves / 2].map(|half| balanced(half, rng))),
    }
}

fn applied(head: &str, args: &[String]) -> String {
    format!("{head}({})", args.join(", "))
}

fn shuffled_sum(mut args: Vec<String>, rng: &mut Rng) -> String {
    rng.shuffle(&mut args);
    applied("sum", &args)
}

fn trees(size: usize, variables: usize, rng: &mut Rng) -> [String; 2] {
    if size > 2 {
        let (head, first) = (format!("f{}", rng.u8(..20)), rng.usize(size / 4..=size / 2));
        let [a, b] = [first, size - 1 - first].map(|part| trees(part, variables, rng));
        return [0, 1].map(|side| format!("{head}({}, {})", a[side], b[side]));
    }
    let differs = rng.u8(..5) == 0;
    let mut leaf = || match rng.usize(..50 + 10 * variables) {
        constant @ ..50 => format!("c{constant}"),
        other => format!("x{}", other % variables),
    };
    if differs {
        return ["l", "r"].map(|head| format!("{head}({}, {})", leaf(), leaf()));
    }
    let same = leaf();
    [same.clone(), same]
}

fn mirrored(leaves: std::ops::Range<usize>, rng: &mut Rng) -> [String; 2] {
    let (low, middle) = (leaves.start, leaves.start.midpoint(leaves.end));
    if leaves.len() == 1 {
        return [format!("c{low}"), format!("{}{low}", if low % 4 == 0 { "d" } else { "c" })];
    }
    let ([a, mirrored_a], [b, mirrored_b]) =
        (mirrored(low..middle, rng), mirrored(middle..leaves.end, rng));
    let mut other = [mirrored_a, mirrored_b];
    rng.shuffle(&mut other);
    [applied("eq", &[a, b]), applied("eq", &other)]
}
