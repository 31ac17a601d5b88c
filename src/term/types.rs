//! Simple types, interned.

use rustc_hash::FxHashMap;

use crate::limits::deep;
use crate::notation::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

impl TypeId {
    /// `i`, the type of whatever nothing constrains.
    pub const DEFAULT: Self = Self(0);

    pub fn number(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Base(Name),
    Arrow(TypeId, TypeId),
}

#[derive(Clone, Debug)]
pub struct Types {
    /// Each type with its size when written out.
    all: Vec<(Type, u32)>,
    ids: FxHashMap<Type, TypeId>,
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Self { all: Vec::new(), ids: FxHashMap::default() };
        types.intern(Type::Base("i".into()));
        types
    }
}

impl Types {
    pub fn intern(&mut self, new: Type) -> TypeId {
        let size = match new {
            Type::Base(_) => 1,
            Type::Arrow(from, to) => self.size(from).saturating_add(self.size(to)),
        };
        *self.ids.entry(new).or_insert_with_key(|new| {
            self.all.push((new.clone(), size));
            TypeId(self.all.len() as u32 - 1)
        })
    }

    pub fn get(&self, id: TypeId) -> &Type {
        &self.all[id.0 as usize].0
    }

    pub fn size(&self, id: TypeId) -> u32 {
        self.all[id.0 as usize].1
    }

    /// The types of the arguments that a term of this type takes.
    pub fn parameters(&self, mut id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::from_fn(move || {
            let &Type::Arrow(from, to) = self.get(id) else { return None };
            id = to;
            Some(from)
        })
    }

    /// The base type that the type ends in.
    pub fn result(&self, mut id: TypeId) -> TypeId {
        while let &Type::Arrow(_, to) = self.get(id) {
            id = to;
        }
        id
    }

    /// For a -> b -> c, these three.
    pub fn as_binary(&self, id: TypeId) -> Option<[TypeId; 3]> {
        let &Type::Arrow(first, rest) = self.get(id) else { return None };
        let &Type::Arrow(second, result) = self.get(rest) else { return None };
        Some([first, second, result])
    }

    /// For b -> b -> b with a base type b, that.
    pub fn as_operation(&self, id: TypeId) -> Option<TypeId> {
        let [first, second, result] = self.as_binary(id)?;
        (first == result && second == result && self.size(result) == 1).then_some(result)
    }

    /// b -> b -> b
    pub fn operation(&mut self, base: TypeId) -> TypeId {
        let unary = self.intern(Type::Arrow(base, base));
        self.intern(Type::Arrow(base, unary))
    }

    /// Whether the type is `i -> ... -> i`, which goes without saying.
    pub fn is_plain(&self, mut id: TypeId) -> bool {
        while let &Type::Arrow(TypeId::DEFAULT, to) = self.get(id) {
            id = to;
        }
        id == TypeId::DEFAULT
    }

    /// The type as it is written, cut short after about `most` bytes.
    pub fn show(&self, id: TypeId, most: usize) -> String {
        write_type(id, most, &|id| match self.get(id) {
            Type::Base(name) => TypeView::Name(name.to_string()),
            &Type::Arrow(from, to) => TypeView::Arrow(from, to),
        })
    }
}

pub(super) enum TypeView<T> {
    Name(String),
    Arrow(T, T),
}

/// Writes a type of any representation, cut short after about `most` bytes.
pub(super) fn write_type<T>(root: T, most: usize, view: &impl Fn(T) -> TypeView<T>) -> String {
    fn write<T>(
        written: TypeView<T>,
        most: usize,
        view: &impl Fn(T) -> TypeView<T>,
        out: &mut String,
    ) {
        match written {
            _ if out.len() > most => out.push_str("..."),
            TypeView::Name(name) => out.push_str(&name),
            TypeView::Arrow(from, to) => deep(|| {
                let from = view(from);
                let brackets =
                    if matches!(from, TypeView::Arrow(..)) { ["(", ")"] } else { ["", ""] };
                out.push_str(brackets[0]);
                write(from, most, view, out);
                out.push_str(brackets[1]);
                out.push_str(" -> ");
                write(view(to), most, view, out);
            }),
        }
    }
    let mut out = String::new();
    write(view(root), most, view, &mut out);
    out
}
